/**
 * HTML's pseudo-classes, such as `:checked` and `:disabled`. They go by markup alone, as on a page that was just
 * loaded.
 */

import { HTML_NAMESPACE, SVG_NAMESPACE } from '../core/node/constants.js';
import { nameBits } from '../core/node/name-filter.js';
import { asciiLowerCase } from '../core/node/names.js';
import type { ElementNode } from '../core/node/types.js';
import { rootOf } from '../core/util/walk.js';
import { childElements, elementOf, parentElement } from '../core/working/navigation.js';
import type { Working } from '../core/working/working.js';
import { plainAttribute } from './record-tests.js';
import type { ElementMatcher } from './relations.js';
import { findBelow } from './search.js';

export const attributeIn = (element: Working, name: string): string | undefined =>
  plainAttribute(elementOf(element), name);

const has = (element: Working, name: string): boolean => attributeIn(element, name) !== undefined;

/** An HTML element's local name, and `''` for any other node. */
function htmlName(node: Working | null): string {
  const element = node?.record as ElementNode | undefined;
  return element?.namespaceURI === HTML_NAMESPACE ? element.localName : '';
}

function ancestorNamed(element: Working, name: string): Working | null {
  let at = parentElement(element);
  while (at && htmlName(at) !== name) at = parentElement(at);
  return at;
}

const descendantsNamed = (root: Working, name: string): Working[] =>
  findBelow(root, { test: (element) => htmlName(element) === name, names: [nameBits(name)] });

const inputType = (element: Working): string | null =>
  htmlName(element) === 'input' ? asciiLowerCase(attributeIn(element, 'type') ?? '') : null;

const canBeDisabled: ElementMatcher = (element) =>
  /^(?:button|input|select|textarea|optgroup|option|fieldset)$/.test(htmlName(element));

const isDisabledOption: ElementMatcher = (option) => {
  const parent = parentElement(option);
  return (
    has(option, 'disabled') || (parent !== null && htmlName(parent) === 'optgroup' && has(parent, 'disabled'))
  );
};

function isDisabled(element: Working): boolean {
  if (!canBeDisabled(element)) return false;
  if (htmlName(element).startsWith('opt')) {
    const select = ancestorNamed(element, 'select');
    return isDisabledOption(element) || (select !== null && isDisabled(select));
  }
  if (has(element, 'disabled')) return true;
  for (let child = element, at = parentElement(element); at; child = at, at = parentElement(at)) {
    if (htmlName(at) !== 'fieldset' || !has(at, 'disabled')) continue;
    if (
      htmlName(child) !== 'legend' ||
      childElements(at).find((other) => htmlName(other) === 'legend') !== child
    )
      return true;
  }
  return false;
}

function isEditable(element: Working): boolean {
  const type = inputType(element);
  if (type !== null || htmlName(element) === 'textarea') {
    const isTyped = !/^(?:hidden|range|color|checkbox|radio|file|submit|image|reset|button)$/.test(
      type ?? '',
    );
    return isTyped && !has(element, 'readonly') && !isDisabled(element);
  }
  for (let at: Working | null = element; at && htmlName(at) !== ''; at = parentElement(at)) {
    const value = asciiLowerCase(attributeIn(at, 'contenteditable') ?? 'inherit');
    if (/^(?:true|plaintext-only|false|)$/.test(value)) return value !== 'false';
  }
  return false;
}

const isRequired: ElementMatcher = (element) =>
  /^(?:input|select|textarea)$/.test(htmlName(element)) &&
  has(element, 'required') &&
  !/^(?:hidden|range|color|submit|image|reset|button)$/.test(inputType(element) ?? '');

function memoize<T>(find: (node: Working) => T): (node: Working) => T {
  const known = new Map<Working, T>();
  return (node) => (known.has(node) ? known : known.set(node, find(node))).get(node) as T;
}

/** Of the options of a `select` that takes one, the last that is selected wins, or else the first that can be. */
function selectedTest(): ElementMatcher {
  const choiceOf = memoize((select) => {
    const options = descendantsNamed(select, 'option');
    const isList = Number.parseInt(attributeIn(select, 'size') ?? '', 10) > 1;
    return (
      options.findLast((option) => has(option, 'selected')) ??
      (isList ? undefined : options.find((option) => !isDisabledOption(option)))
    );
  });
  return (element) => {
    if (htmlName(element) !== 'option') return false;
    const select = ancestorNamed(element, 'select');
    return select && !has(select, 'multiple') ? choiceOf(select) === element : has(element, 'selected');
  };
}

/** Of the radio buttons of one name in one form, the last that is checked wins. */
function checkedTest(): ElementMatcher {
  const isSelected = selectedTest();
  const ownerOf = (input: Working): Working => ancestorNamed(input, 'form') ?? rootOf(input);
  const choicesIn = memoize((owner) => {
    const checked = descendantsNamed(owner, 'input').filter(
      (input) => inputType(input) === 'radio' && has(input, 'checked') && ownerOf(input) === owner,
    );
    return new Map(checked.map((input) => [attributeIn(input, 'name'), input]));
  });
  return (element) => {
    const type = inputType(element);
    if (type !== 'checkbox' && type !== 'radio') return isSelected(element);
    const name = type === 'radio' && attributeIn(element, 'name');
    return (
      has(element, 'checked') && (!name || (choicesIn(ownerOf(element)).get(name) ?? element) === element)
    );
  };
}

function isLink(element: Working): boolean {
  const { namespaceURI, localName, attributes } = elementOf(element);
  if (namespaceURI !== SVG_NAMESPACE) return /^a(?:rea)?$/.test(htmlName(element)) && has(element, 'href');
  return localName === 'a' && attributes.some((attribute) => attribute.localName === 'href');
}

/** For each pseudo-class, a function that makes its matcher. Each query gets its own, since some have a cache. */
export const FORM_STATES: Readonly<Record<string, () => ElementMatcher>> = {
  link: () => isLink,
  'any-link': () => isLink,
  disabled: () => isDisabled,
  enabled: () => (element) => canBeDisabled(element) && !isDisabled(element),
  checked: checkedTest,
  selected: selectedTest,
  required: () => isRequired,
  optional: () => (element) =>
    /^(?:button|input|select|textarea)$/.test(htmlName(element)) && !isRequired(element),
  'read-write': () => isEditable,
  'read-only': () => (element) => htmlName(element) !== '' && !isEditable(element),
  open: () => (element) => /^(?:details|dialog)$/.test(htmlName(element)) && has(element, 'open'),
  defined: () => (element) => !htmlName(element).includes('-'),
};
