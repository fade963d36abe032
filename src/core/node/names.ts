/** Which names are legal, and how a qualified name splits into namespace, prefix and local name. */

import { expectNullable, expectString } from './arguments.js';
import { HTML_NAMESPACE, XML_NAMESPACE, XMLNS_NAMESPACE } from './constants.js';
import { fail, quote } from './errors.js';
import type { AttributeNode, ElementNode, Name } from './types.js';

const START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NC_CHARACTERS = `\\u0300-\\u036F${START}\\-.0-9\\xB7\\u203F\\u2040`;
/** The source of a pattern for one character of an XML name. */
export const NAME_CHARACTER = `[${NC_CHARACTERS}:]`;
/** The source of a pattern for XML's `Name`. */
export const NAME = `[:${START}]${NAME_CHARACTER}*`;
/** The source of a pattern for such a name without a colon. */
export const NC_NAME = `[${START}][${NC_CHARACTERS}]*`;
const XML_NAME = new RegExp(`^${NAME}$`, 'u');

export function isXmlName(name: string): boolean {
  return XML_NAME.test(name);
}

/** Whether a name is an XML name without a colon. */
export function isNcName(name: string): boolean {
  return isXmlName(name) && !name.includes(':');
}

/** What a name has to look like. */
export interface NameRule {
  readonly isName: (name: string) => boolean;
  readonly isPrefix: (prefix: string) => boolean;
  readonly isLocalName: (localName: string) => boolean;
}

export const XML_NAMES: NameRule = { isName: isXmlName, isPrefix: isNcName, isLocalName: isNcName };

// The DOM Standard allows whatever the HTML parser can produce, which is far more than XML does.
const isLoosePrefix = (name: string): boolean => /^[^\t\n\f\r \0/>]+$/.test(name);
const isLooseAttribute = (name: string): boolean => isLoosePrefix(name) && !name.includes('=');
const isLooseElement = (name: string): boolean =>
  /^(?:[A-Za-z][^\t\n\f\r \0/>]*|[:_\x80-\uFFFF][-.:\w\x80-\uFFFF]*)$/.test(name);

function looseRule(isName: (name: string) => boolean): NameRule {
  return { isName, isPrefix: isLoosePrefix, isLocalName: isName };
}

export const LOOSE_ELEMENT_NAMES: NameRule = looseRule(isLooseElement);
export const LOOSE_ATTRIBUTE_NAMES: NameRule = looseRule(isLooseAttribute);
/** The HTML parser lets an attribute's name begin with `=`, so a record may have one. */
export const PARSED_ATTRIBUTE_NAMES: NameRule = looseRule(isLoosePrefix);

export function checkName(name: unknown, rule: NameRule = XML_NAMES): string {
  const text = expectString(name, 'the name');
  if (!rule.isName(text)) fail('InvalidCharacterError', `${quote(text)} is not a legal name`);
  return text;
}

/** A name that is not split at its colon, as `createElement` and `setAttribute` make it. */
export function unsplitName(name: string, namespaceURI: string | null = null): Name {
  return { nodeName: name, namespaceURI, prefix: null, localName: name };
}

export function joinName(namespaceURI: string | null, prefix: string | null, localName: string): Name {
  return {
    nodeName: prefix === null ? localName : `${prefix}:${localName}`,
    namespaceURI,
    prefix,
    localName,
  };
}

/** Only the name fields of an element or attribute. */
export function nameOf({ nodeName, namespaceURI, prefix, localName }: Name): Name {
  return Object.freeze({ nodeName, namespaceURI, prefix, localName });
}

export function isSameName(a: Name, b: Name): boolean {
  return a.localName === b.localName && a.namespaceURI === b.namespaceURI && a.prefix === b.prefix;
}

/** A key that two attributes of one element can't share. */
export function expandedName(name: Name): string {
  return name.namespaceURI === null ? name.localName : `${name.localName} ${name.namespaceURI}`;
}

export function prefixOf(qualifiedName: string): string | null {
  const colon = qualifiedName.indexOf(':');
  return colon < 0 ? null : qualifiedName.slice(0, colon);
}

/** The DOM Standard's "validate and extract". */
export function validateAndExtract(namespace: unknown, qualifiedName: unknown, rule = XML_NAMES): Name {
  const namespaceURI = expectNullable(namespace, 'the namespace');
  const nodeName = rule === XML_NAMES ? checkName(qualifiedName) : expectString(qualifiedName, 'the name');
  const prefix = prefixOf(nodeName);
  const localName = prefix === null ? nodeName : nodeName.slice(prefix.length + 1);
  if ((prefix !== null && !rule.isPrefix(prefix)) || !rule.isLocalName(localName)) {
    const error = rule === XML_NAMES ? 'NamespaceError' : 'InvalidCharacterError';
    fail(error, `${quote(nodeName)} is not a legal qualified name`);
  }
  const name = { nodeName, namespaceURI, prefix, localName };
  checkNamespace(name);
  return name;
}

export function checkNamespace({ nodeName, namespaceURI, prefix }: Name): void {
  const refuse = (reason: string): never => fail('NamespaceError', `The name ${quote(nodeName)} ${reason}`);
  if (prefix !== null && namespaceURI === null) refuse('has a prefix, so it needs a namespace');
  if (prefix === 'xml' && namespaceURI !== XML_NAMESPACE) refuse(`must be in the namespace ${XML_NAMESPACE}`);
  if (((prefix ?? nodeName) === 'xmlns') !== (namespaceURI === XMLNS_NAMESPACE)) {
    refuse(`${namespaceURI === XMLNS_NAMESPACE ? "can't" : 'must'} be in the namespace ${XMLNS_NAMESPACE}`);
  }
}

/** The name that a node has after its prefix is set. */
export function withPrefix(name: Name, newPrefix: unknown): Name {
  const prefix = expectNullable(newPrefix, 'the prefix');
  if (prefix !== null) checkName(prefix);
  if (name.nodeName === 'xmlns' && prefix !== null) {
    fail('NamespaceError', "The name xmlns can't take a prefix");
  }
  return validateAndExtract(name.namespaceURI, joinName(null, prefix, name.localName).nodeName);
}

/** The prefix that an attribute declares, `''` for the default namespace, or `null` if it declares none. */
export function declaredPrefix({ nodeName }: Name): string | null {
  if (nodeName === 'xmlns') return '';
  return nodeName.startsWith('xmlns:') ? nodeName.slice(6) : null;
}

/** Whether the case of this element's name, and of its attributes' names, doesn't count. */
export function ignoresCase(element: ElementNode): boolean {
  return element.namespaceURI === HTML_NAMESPACE && !element.caseSensitive;
}

export function asciiLowerCase(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function asciiUpperCase(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/**
 * The name of an attribute that was given without a namespace. A prefix counts where its meaning is
 * certain: it is `xml` or `xmlns`, or `lookup` knows it.
 */
export function attributeName(name: string, rule: NameRule, lookup: (prefix: string) => string | null): Name {
  checkName(name, rule);
  if (name === 'xmlns') return unsplitName(name, XMLNS_NAMESPACE);
  const prefix = prefixOf(name);
  if (prefix === null) return unsplitName(name);
  const namespace = prefix === 'xml' ? XML_NAMESPACE : prefix === 'xmlns' ? XMLNS_NAMESPACE : lookup(prefix);
  if (namespace !== null) return validateAndExtract(namespace, name, rule);
  // Only the form is checked: the prefix may be declared where the element will stand.
  if (rule === XML_NAMES) validateAndExtract(prefix, name);
  return unsplitName(name);
}

/** The rule for the names of the attributes of an element in some namespace. */
export function attributeRule(elementNamespace: string | null): NameRule {
  return elementNamespace === HTML_NAMESPACE ? LOOSE_ATTRIBUTE_NAMES : XML_NAMES;
}

/** Attributes by their `expandedName`, in their order. */
export const byExpandedName = (attributes: readonly AttributeNode[]): Map<string, AttributeNode> =>
  new Map(attributes.map((attribute) => [expandedName(attribute), attribute]));
