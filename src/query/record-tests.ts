/** The selectors that look only at one element's record. */

import { HTML_NAMESPACE } from '../core/node/constants.js';
import { asciiLowerCase, ignoresCase } from '../core/node/names.js';
import type { AttributeNode, ElementNode, Name } from '../core/node/types.js';
import { hasExpandedName } from '../core/tree/attributes.js';
import type { ElementTest } from '../core/tree/read.js';
import { htmlTokens } from '../core/util/words.js';
import type { AttributeSelector, NameSelector } from './css-parser.js';

/** How a document takes letter case. */
export interface CaseRules {
  readonly isHtml: boolean;
  /** In quirks mode the case of classes and IDs doesn't count. */
  readonly isQuirks: boolean;
}

/** The attributes whose values HTML compares in any case. */
const CASELESS_VALUES =
  /^(?:accept(?:-charset)?|align|[av]?link|axis|bgcolor|charset|checked|clear|codetype|color|compact|declare|defer|dir(?:ection)?|disabled|enctype|face|frame|hreflang|http-equiv|lang(?:uage)?|media|method|multiple|no(?:href|resize|shade|wrap)|readonly|re[lv]|rules|scope|scrolling|selected|shape|target|text|type|valign|valuetype)$/;

export const tokensIn = (text: string | null): string[] => [...new Set(htmlTokens(text ?? ''))];

/** The value of an attribute in no namespace. */
export function plainAttribute({ attributes }: ElementNode, localName: string): string | undefined {
  for (let i = 0; i < attributes.length; i++) {
    if (hasExpandedName(attributes[i], null, localName)) return attributes[i].value;
  }
  return undefined;
}

/**
 * Compares the name of an element, or of one of its attributes. Like Chromium, it takes `viewbox` for `viewBox` in
 * HTML.
 */
function nameTest(wanted: string, { isHtml }: CaseRules): (name: string, element: ElementNode) => boolean {
  const lowerCase = asciiLowerCase(wanted);
  return (name, element) => {
    if (name.length !== wanted.length) return false;
    if (name === wanted || (name === lowerCase && ignoresCase(element))) return true;
    return isHtml && element.namespaceURI !== HTML_NAMESPACE && asciiLowerCase(name) === lowerCase;
  };
}

function hasPrefix(name: Name, prefix: string): boolean {
  return prefix === '' ? name.namespaceURI === null : prefix === '*' || name.prefix === prefix;
}

/** A name matches the local name, or with an escaped colon the qualified one. `p|a` asks for the prefix `p`. */
export function hasName({ prefix, name }: NameSelector, rules: CaseRules): ElementTest {
  const isName = nameTest(name, rules);
  return (element) =>
    (name === '*' || isName(element.localName, element) || element.nodeName === name) &&
    (prefix === null || hasPrefix(element, prefix));
}

const hasToken = (value: string, token: string): boolean =>
  value.includes(token) && tokensIn(value).includes(token);

const OPERATORS: Readonly<Record<string, (value: string, wanted: string) => boolean>> = {
  '=': (value, wanted) => value === wanted,
  '~=': hasToken,
  '|=': (value, wanted) => value === wanted || value.startsWith(`${wanted}-`),
  '^=': (value, wanted) => wanted !== '' && value.startsWith(wanted),
  '$=': (value, wanted) => wanted !== '' && value.endsWith(wanted),
  '*=': (value, wanted) => wanted !== '' && value.includes(wanted),
};

/** `[a]` asks for no namespace, `[p|a]` and `[p\:a]` for the prefix `p`, and `[*|a]` for any. */
export function hasAttributeLike(selector: AttributeSelector, rules: CaseRules): ElementTest {
  const { prefix, name, operator, value, flag } = selector;
  if (operator === '!=') {
    // As in jQuery, an absent attribute counts as an empty one.
    const isEqual = hasAttributeLike({ ...selector, operator: '=' }, rules);
    const isThere = hasAttributeLike({ ...selector, operator: null }, rules);
    return (element) => !isEqual(element) && (value !== '' || isThere(element));
  }
  const isName = nameTest(name, rules);
  const isCaselessInHtml = flag === null && prefix !== '*' && CASELESS_VALUES.test(asciiLowerCase(name));
  const lowerCase = asciiLowerCase(value);
  const isMatch = (attribute: AttributeNode, element: ElementNode): boolean => {
    const isNamed =
      prefix === null
        ? isName(attribute.nodeName, element) &&
          (attribute.namespaceURI === null ||
            attribute.prefix !== null ||
            (name === 'xmlns' && !rules.isHtml))
        : isName(attribute.localName, element) && hasPrefix(attribute, prefix);
    if (!isNamed || operator === null) return isNamed;
    const isCaseless = flag === 'i' || (isCaselessInHtml && ignoresCase(element));
    return isCaseless
      ? OPERATORS[operator](asciiLowerCase(attribute.value), lowerCase)
      : OPERATORS[operator](attribute.value, value);
  };
  return (element) => {
    for (let i = 0; i < element.attributes.length; i++)
      if (isMatch(element.attributes[i], element)) return true;
    return false;
  };
}

export function hasIdOrClass(name: 'id' | 'class', value: string, rules: CaseRules): ElementTest {
  const [operator, flag] = [name === 'id' ? '=' : '~=', rules.isQuirks ? 'i' : 's'];
  return hasAttributeLike(
    { type: 'attribute', prefix: '', name, operator, value, flag },
    { ...rules, isHtml: false },
  );
}
