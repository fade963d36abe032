/** XML's attribute types, as datatypes. */

import { isNcName, NAME_CHARACTER } from '../../core/node/names.js';
import { type Dtd, normalizeValue } from '../../formats/xml/dtd.js';
import type { Datatype, IdType, ValueContext } from '../datatype.js';

const NAME_TOKEN = new RegExp(`^${NAME_CHARACTER}+$`, 'u');
const isNameToken = (text: string): boolean => NAME_TOKEN.test(text);

/** With namespaces, the names that these types hold may have no colon. */
const NAME_TYPES = /^(?:ID|ENTIT)/;
const LIST_TYPES = /S$/;

/** Whether a normalized value looks as its type demands, whatever it refers to. */
export function hasSyntaxOf(type: string, value: string): boolean {
  if (type === 'CDATA') return true;
  const tokens = LIST_TYPES.test(type) ? value.split(' ') : [value];
  return tokens.every(NAME_TYPES.test(type) ? isNcName : isNameToken);
}

const NAME_RULE = 'begins with a letter or "_" and has no space or colon';

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  CDATA: 'any text',
  ID: `an ID, which ${NAME_RULE}`,
  IDREF: `the ID of an element, which ${NAME_RULE}`,
  IDREFS: 'one or more IDs of elements, with spaces between them',
  ENTITY: 'the name of an unparsed entity that the DTD declares',
  ENTITIES: 'one or more names of unparsed entities that the DTD declares',
  NMTOKENS: 'one or more name tokens, with spaces between them',
};

export const describeType = (type: string): string =>
  DESCRIPTIONS[type] ?? 'a name token: letters, digits, ".", "-", "_" and ":"';

export const isUnparsedIn = (dtd: Dtd, name: string): boolean =>
  Boolean(dtd.entities.get(name)?.notationName);

export function datatypeOf(type: string, dtd: Dtd): Datatype {
  const namesEntities = type.startsWith('ENTIT');
  return {
    description: describeType(type),
    idType: type.startsWith('ID') ? (type as IdType) : null,
    keyOf(text: string, context: ValueContext): string | null {
      // A document that was parsed without its DTD has the values as they were written.
      const value = normalizeValue(text, type);
      const isUnparsed = (name: string): boolean => isUnparsedIn(dtd, name) || context.isUnparsedEntity(name);
      return hasSyntaxOf(type, value) && (!namesEntities || value.split(' ').every(isUnparsed))
        ? value
        : null;
    },
  };
}
