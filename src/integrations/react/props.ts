/** An element's attributes as React wants them. What no prop can say is left to `attributesRef`. */

import { find, hastToReact, html, svg } from 'property-information';
import * as React from 'react';
import { asciiLowerCase, asciiUpperCase } from '../../core/node/names.js';
import { textIn } from '../../core/node/text.js';
import type { ElementNode } from '../../core/node/types.js';
import { findAttribute } from '../../core/tree/attributes.js';
import { elementsIn } from '../../core/tree/read.js';
import { htmlTokens } from '../../core/util/words.js';
import type { Attributes } from './attributes.js';
import { styleOf } from './style.js';
import { nameIn, type Scope } from './tags.js';

export type Props = Record<string, unknown>;
type Prop = [name: string, value: unknown];

const isReact18 = (): boolean => React.version.startsWith('18.');

/** The names that React itself acts on. */
const RESERVED =
  /^(?:ref|key|children|dangerouslySetInnerHTML|innerHTML|default(?:Value|Checked)|suppress\w+Warning|__self|__source)$/i;
/** The attributes for which React wants `true`. Of any other it drops a `true`. */
const BOOLEAN =
  /^(?:allowfullscreen|async|autofocus|autoplay|checked|controls|default|defer|disabled|disablepictureinpicture|disableremoteplayback|formnovalidate|hidden|itemscope|loop|multiple|muted|nomodule|novalidate|open|playsinline|readonly|required|reversed|scoped|seamless)$/;
const BOOLEAN_SINCE_19 = /^(?:inert|credentialless)$/;
/** The attributes that have a name in camel case which React doesn't know. */
const UNKNOWN =
  /^(?:allow(?:paymentrequest|usermedia|transparency)|closedby|colorspace|commandfor|dirname|ismap|shadowroot.*|typemustmatch|writingsuggestions|[av]link|(?:bg|border)color|(?:top|right|bottom|left)margin|charoff|code(?:base|type)|[hv]space|longdesc|lowsrc|no(?:resize|href|shade|wrap)|valuetype|valign|exportparts|horiz-origin-y|panose-1|nav-.*|playbackorder|timelinebegin)$/;
const UNKNOWN_TO_18 = /^(?:fetchpriority|popovertarget.*|mask-type|transform-origin)$/;
/** The names that React sets as attributes without a complaint. */
const PLAIN_NAME = /^(?!on.)[a-z_:][\w:.-]*$/i;
/** The names with a hyphen that SVG and MathML had before there were custom elements. */
const NOT_CUSTOM = /^(?:annotation-xml|color-profile|font-face(?:-src|-uri|-format|-name)?|missing-glyph)$/;
/** The properties of every element that just hold their attribute's text. */
const REFLECTED = /^(?:id|title|lang|dir|slot|role|part)$/;
/** The inputs whose value the user doesn't type. */
const FIXED_VALUE = /^(?:button|checkbox|hidden|image|radio|reset|submit)$/i;

/**
 * On a custom element React 19 assigns to a property of the same name, if there is one: `hidden=""` would be false, and
 * `prefix` would throw. In upper case the name is no property, and HTML reads it as the same attribute.
 */
function customPropOf(tag: string, scope: Scope, name: string, value: string): Prop | null {
  const lower = asciiLowerCase(name);
  const type = globalThis.customElements?.get(tag) ?? globalThis.HTMLElement ?? Object;
  if (scope !== 'html') return lower in type.prototype && !REFLECTED.test(lower) ? null : [lower, value];
  const isProperty = !isReact18() && lower in type.prototype && !REFLECTED.test(lower);
  return [isProperty ? asciiUpperCase(lower) : lower, value];
}

function standardPropOf(scope: Scope, name: string, value: string, isForComponent: boolean): Prop | null {
  const lower = asciiLowerCase(name);
  if (lower in {}) return null;
  const info = find(scope === 'svg' ? svg : html, name);
  const isKnown = info.space !== undefined && info.attribute === (scope === 'svg' ? name : lower);
  const camelCase = info.space ? (hastToReact[info.property] ?? info.property) : info.attribute;
  if (BOOLEAN.test(lower) || (!isReact18() && BOOLEAN_SINCE_19.test(lower))) return [camelCase, true];
  const isUnknown = UNKNOWN.test(lower) || (isReact18() && UNKNOWN_TO_18.test(lower));
  // A component may read these by their camel case. It only costs a warning, but in SVG, where case counts.
  if (isForComponent)
    return isUnknown && scope === 'svg'
      ? [name, value]
      : [camelCase, (lower === 'download' && !value) || value];
  // `classname` and `strokeWidth` mean nothing to a browser.
  if ((info.space && !isKnown) || !PLAIN_NAME.test(name)) return null;
  // Outside HTML case counts, and React writes `hrefLang` as it stands.
  const keepsName = scope !== 'html' && !/[:-]|^(?:class|tabindex|crossorigin)$/.test(name);
  return [isKnown && !isUnknown && !keepsName ? camelCase : name, value];
}

/** An option's value, as a browser finds it. */
function optionValue(option: ElementNode): string {
  return findAttribute(option, 'value')?.value ?? htmlTokens(textIn([option])).join(' ');
}

const isSelected = (option: ElementNode): boolean => findAttribute(option, 'selected') !== undefined;

/** The selected values, unless another option has one of them too: React would select that. */
function chosenIn(select: ElementNode, isMultiple: boolean): string | string[] | undefined {
  const options = elementsIn(select, ({ localName }) => localName === 'option');
  const chosen = new Set(options.filter(isSelected).map(optionValue));
  if (options.some((option) => !isSelected(option) && chosen.has(optionValue(option)))) return undefined;
  return isMultiple ? [...chosen] : [...chosen].at(-1);
}

/** In markup `value` and `checked` are initial values. As props they would keep the user from changing the control. */
function uncontrolled(element: ElementNode, tag: string, props: Props): Props {
  const { value, checked, selected: _, ...rest } = props;
  switch (tag) {
    case 'input': {
      const type = asciiLowerCase(String(props.type));
      // A browser throws when a file input is given a value.
      const initial = type === 'file' ? {} : FIXED_VALUE.test(type) ? { value } : { defaultValue: value };
      return { ...rest, ...initial, defaultChecked: checked };
    }
    case 'textarea':
      return { ...rest, defaultValue: textIn([element]) };
    case 'select':
      return { ...rest, defaultValue: chosenIn(element, 'multiple' in props) };
    case 'option': {
      // On a server React compares the text as it stands, with its white space.
      const needsValue = isSelected(element) && optionValue(element) !== textIn([element]);
      return { ...rest, value: needsValue ? optionValue(element) : value };
    }
    default:
      return tag.includes('-') ? props : { ...rest, value };
  }
}

/** Such a field takes the place of `form.style`, which React writes to. */
function hasFieldNamedStyle(form: ElementNode): boolean {
  const isNamedStyle = (field: ElementNode): boolean =>
    ['name', 'id'].some((name) => findAttribute(field, name)?.value === 'style');
  return elementsIn(form, isNamedStyle).length > 0;
}

/** Whether React 19 might move the element to the head of the page. It never does so with an `itemProp`. */
function isHoistable(tag: string, props: Props): boolean {
  if (tag === 'style') return 'precedence' in props;
  return tag === 'script' ? 'async' in props : /^(?:title|meta|link)$/.test(tag);
}

/** The props for an element in `scope`, whose parent is in `outer`. A component gets also those that React ignores. */
export function propsOf(
  element: ElementNode,
  attributes: Attributes,
  { scope, outer, isForComponent }: { scope: Scope; outer: Scope | undefined; isForComponent: boolean },
): Props {
  const tag = nameIn(element, scope);
  const isCustom = (tag.includes('-') && !NOT_CUSTOM.test(tag)) || (isReact18() && attributes.has('is'));
  const propOf = (name: string, value: string): Prop | null => {
    if (name === 'style')
      return tag === 'form' && hasFieldNamedStyle(element) ? null : [name, styleOf(value)];
    if (RESERVED.test(name) || name in {} || /^style$/i.test(name)) return null;
    return isCustom
      ? customPropOf(tag, scope, name, value)
      : standardPropOf(scope, name, value, isForComponent);
  };
  const given = Object.fromEntries([...attributes].map((entry) => propOf(...entry)).filter((prop) => !!prop));
  const props = uncontrolled(element, tag, given);
  if ('contentEditable' in props) props.suppressContentEditableWarning = true;
  if (!isReact18() && outer !== 'svg' && isHoistable(tag, props)) props.itemProp ??= '';
  return Object.fromEntries(Object.entries(props).filter(([, value]) => value !== undefined));
}
