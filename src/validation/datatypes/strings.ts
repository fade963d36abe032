/** XML Schema's types that have no order: strings, names, lists, binary data and booleans. */

import { XML_NAMESPACE } from '../../core/node/constants.js';
import { isNcName, isXmlName, NAME_CHARACTER, prefixOf } from '../../core/node/names.js';
import type { ValueContext } from '../datatype.js';
import { replaceWhiteSpace, type ValueSpace } from './value-space.js';

function countCodePoints(text: string): number {
  let count = 0;
  for (const _ of text) count++;
  return count;
}

function strings(
  noun: string,
  isValid: (text: string, context: ValueContext) => boolean = () => true,
): ValueSpace {
  return {
    noun,
    read: (text, context) => (isValid(text, context) ? text : null),
    length: { unit: 'character', of: countCodePoints },
  };
}

function listOf(item: ValueSpace, plural: string): ValueSpace {
  return {
    noun: `a space-separated list of ${plural}`,
    read: (text, context) => (text.split(' ').every((one) => item.read(one, context) !== null) ? text : null),
    length: { unit: 'item', of: (key) => key.split(' ').length },
  };
}

const isLanguage = (text: string): boolean =>
  text.split('-').every((part, index) => (index ? /^[a-z\d]{1,8}$/i : /^[a-z]{1,8}$/i).test(part));

/** RFC 2396 and 2732, where a character that no URI has, such as a space, counts as escaped. */
export function isUri(text: string): boolean {
  if (/%(?![\da-f]{2})/i.test(text) || text.indexOf('#') !== text.lastIndexOf('#')) return false;
  const [, scheme, authority, path, rest] = /^(?:([^/?#:]*):)?(?:\/\/([^/?#]*))?([^?#]*)(.*)/s.exec(
    text,
  ) as string[];
  if (scheme !== undefined && !/^[a-z][a-z\d+.-]*$/i.test(scheme)) return false;
  // Such as mailto:a@b, where anything may follow the colon, but something must.
  if (scheme && authority === undefined && path[0] !== '/') return path !== '' || rest[0] === '?';
  if (authority === '' && path === '' && rest === '') return false;
  const isIpv6 = /^(?:[^@[\]]*@)?\[[\da-f]*:[\da-f:.]+\](?::\d*)?$/i.test(authority ?? '');
  return !/[[\]]/.test(isIpv6 ? path : (authority ?? '') + path);
}

function readQName(text: string, context: ValueContext): string | null {
  const prefix = prefixOf(text);
  const localName = text.slice(text.indexOf(':') + 1);
  if (!isNcName(localName) || (prefix !== null && !isNcName(prefix))) return null;
  const namespace = prefix === 'xml' ? XML_NAMESPACE : context.namespaceOf(prefix ?? '');
  return prefix !== null && !namespace ? null : `${localName} ${namespace ?? ''}`;
}

function readBase64(text: string): string | null {
  const key = text.replaceAll(' ', '');
  // Before padding, the bits that belong to no byte are zero.
  return key.length % 4 === 0 && /^[A-Za-z\d+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/.test(key) ? key : null;
}

const NOT_NAME_CHARACTER = new RegExp(`[^${NAME_CHARACTER.slice(1)}`, 'u');
const BOOLEANS = new Map(Object.entries({ true: 'true', 1: 'true', false: 'false', 0: 'false' }));

const string: ValueSpace = { ...strings('text'), normalize: (text) => text };
const NCName = strings('an XML name without a colon', isNcName);
const NMTOKEN = strings(
  'a name token (letters, digits, ".", "-", "_" or ":")',
  (text) => text !== '' && !NOT_NAME_CHARACTER.test(text),
);
const ENTITY = strings(
  'the name of an unparsed entity',
  (text, context) => isNcName(text) && context.isUnparsedEntity(text),
);
const QName: ValueSpace = {
  noun: 'an XML name with a declared prefix or none',
  read: readQName,
  length: { unit: 'character', of: () => null },
};

export const STRINGS: Readonly<Record<string, ValueSpace>> = {
  string,
  // These two are XPath's, and jing has them.
  untypedAtomic: string,
  anyAtomicType: string,
  normalizedString: { ...string, normalize: replaceWhiteSpace },
  token: strings('text'),
  language: { ...strings('a language tag', isLanguage), example: 'en-GB' },
  anyURI: strings('a URI', isUri),
  Name: strings('an XML name', isXmlName),
  NCName,
  NMTOKEN,
  NMTOKENS: listOf(NMTOKEN, 'name tokens'),
  ID: { ...NCName, noun: 'an ID (an XML name without a colon)', idType: 'ID' },
  IDREF: { ...NCName, noun: 'a reference to an ID (an XML name without a colon)', idType: 'IDREF' },
  IDREFS: { ...listOf(NCName, 'references to IDs'), idType: 'IDREFS' },
  ENTITY,
  ENTITIES: listOf(ENTITY, 'names of unparsed entities'),
  QName,
  // XML Schema's notations are declared in the schema, not in a DTD, and RELAX NG has no way to declare one.
  NOTATION: QName,
  boolean: { noun: 'a boolean (true, false, 1 or 0)', read: (text) => BOOLEANS.get(text) ?? null },
  hexBinary: {
    noun: 'hexadecimal data',
    example: '0FB7',
    read: (text) => (text.length % 2 === 0 && !/[^\da-f]/i.test(text) ? text.toUpperCase() : null),
    length: { unit: 'byte', of: (key) => key.length / 2 },
  },
  base64Binary: {
    noun: 'Base64 data',
    read: readBase64,
    length: { unit: 'byte', of: (key) => Math.floor((key.replaceAll('=', '').length * 3) / 4) },
  },
};
