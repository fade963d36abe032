/** The datatype libraries that a schema can name. */

import { quote } from '../../core/node/errors.js';
import type { Datatype } from '../datatype.js';
import { CALENDAR } from './calendar.js';
import { type Param, restrict } from './facets.js';
import { NUMBERS } from './numbers.js';
import { STRINGS } from './strings.js';
import { DatatypeError, type ValueSpace } from './value-space.js';

export { DatatypeError };

export const XSD_LIBRARY = 'http://www.w3.org/2001/XMLSchema-datatypes';
export const DTD_LIBRARY = 'http://relaxng.org/ns/compatibility/datatypes/1.0';

const { string, token, ID, IDREF, IDREFS } = STRINGS;
const LIBRARIES = new Map<string, Readonly<Record<string, ValueSpace>>>([
  ['', { string, token }],
  [DTD_LIBRARY, { ID, IDREF, IDREFS }],
  [XSD_LIBRARY, { ...STRINGS, ...NUMBERS, ...CALENDAR }],
]);

function createDatatype(library: string, name: string, params: readonly Param[]): Datatype {
  const spaces = LIBRARIES.get(library);
  if (!spaces)
    throw new DatatypeError(
      `The datatype library ${quote(library)} is unknown. XML Schema's is ${XSD_LIBRARY}`,
    );
  const title = library ? `library ${library}` : 'built-in library';
  const cure = library === XSD_LIBRARY ? '' : `. For XML Schema's datatypes, use the library ${XSD_LIBRARY}`;
  if (!Object.hasOwn(spaces, name))
    throw new DatatypeError(`The ${title} has no datatype ${quote(name)}${cure}`);
  if (params.length > 0 && library !== XSD_LIBRARY)
    throw new DatatypeError(`The datatype ${name} of the ${title} takes no parameters${cure}`);
  return restrict(name, spaces[name], params);
}

/** Held weakly, so that a datatype and the caches of its patterns die with the last schema that uses it. */
const datatypes = new Map<string, WeakRef<Datatype>>();
const registry = new FinalizationRegistry<string>((key) => {
  if (!datatypes.get(key)?.deref()) datatypes.delete(key);
});

/** A datatype with its parameters applied. Equal requests give one object. Throws a `DatatypeError`. */
export function datatypeFor(library: string, name: string, params: readonly Param[]): Datatype {
  const key = JSON.stringify([library, name, ...params.map((param) => [param.name, param.value])]);
  let datatype = datatypes.get(key)?.deref();
  if (!datatype) {
    datatype = createDatatype(library, name, params);
    datatypes.set(key, new WeakRef(datatype));
    registry.register(datatype, key);
  }
  return datatype;
}
