/** An element's attributes as React wants them. */

import { find, hastToReact, html, svg } from 'property-information';
import styleToJs from 'style-to-js';
import { SVG_NAMESPACE } from '../../core/node/constants.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { textIn } from '../../core/node/text.js';
import type { AttributeNode, ElementNode } from '../../core/node/types.js';
import { findAttribute } from '../../core/tree/attributes.js';
import { elementsIn } from '../../core/tree/read.js';

/** Attributes that never become props: event handlers, which are code, and names that React itself acts on. */
const NOT_DATA = /^(?:on.+|ref|key|children|dangerouslySetInnerHTML|__proto__|__self|__source)$/i;
/** The inputs whose value the user doesn't type. */
const FIXED_VALUE = /^(?:button|checkbox|hidden|image|radio|reset|submit)$/i;

function styleOf(value: string): object | undefined {
  try {
    return styleToJs(value, { reactCompat: true });
  } catch {
    // A browser passes over what it can't read in a style, too.
    return undefined;
  }
}

function propOf(element: ElementNode, { nodeName, value }: AttributeNode): [name: string, value: unknown] {
  if (asciiLowerCase(nodeName) === 'style') return ['style', styleOf(value)];
  // On a custom element React sets any property of the same name, such as `innerHTML`. Lower case avoids those.
  if (element.localName.includes('-')) return [asciiLowerCase(nodeName), value];
  const info = find(element.namespaceURI === SVG_NAMESPACE ? svg : html, nodeName);
  const name = info.space ? (hastToReact[info.property] ?? info.property) : info.attribute;
  return [name, info.boolean || (info.overloadedBoolean && value === '') || value];
}

/** The values of the selected options. */
function chosenIn(select: ElementNode): string[] {
  return elementsIn(select, (option) => findAttribute(option, 'selected') !== undefined).map(
    (option) => findAttribute(option, 'value')?.value ?? textIn([option]).trim().replace(/\s+/g, ' '),
  );
}

export function propsOf(element: ElementNode): Record<string, unknown> {
  const entries = element.attributes
    .filter(({ nodeName }) => !NOT_DATA.test(nodeName))
    .map((attribute) => propOf(element, attribute));
  const { value, checked, selected: _, ...props } = Object.fromEntries(entries);
  const set = (name: string, to: unknown): void => {
    if (to !== undefined) props[name] = to;
  };
  // In markup `value` and `checked` are initial values. As props they would keep the user from changing the control.
  const isTyped = element.localName === 'input' && !FIXED_VALUE.test(String(props.type));
  set(isTyped ? 'defaultValue' : 'value', value);
  set(element.localName === 'input' ? 'defaultChecked' : 'checked', checked);
  if (element.localName === 'textarea') set('defaultValue', textIn([element]));
  if (element.localName === 'select')
    set('defaultValue', props.multiple ? chosenIn(element) : chosenIn(element).at(-1));
  if ('contentEditable' in props) props.suppressContentEditableWarning = true;
  return props;
}
