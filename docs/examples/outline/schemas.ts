// The schema for a document: a file that was opened, or else the document's own DTD.

import { type DocumentNode, doctype } from 'persistent-dom';
import { compileDtd, compileRelaxNg, type Schema } from 'persistent-dom/validate';

/** A compiled schema is not plain data, so the store has its source. */
export interface SchemaFile {
  name: string;
  text: string;
}

/** By the file or the document type. A schema that is used again checks only what has changed. */
const compiled = new WeakMap<object, Schema | Error>();

function compileOnce(key: object, compile: () => Schema): Schema | Error {
  try {
    if (!compiled.has(key)) compiled.set(key, compile());
  } catch (error) {
    compiled.set(key, error as Error);
  }
  return compiled.get(key) as Schema | Error;
}

function compileFile({ name, text }: SchemaFile): Schema {
  if (/\.dtd$/i.test(name)) return compileDtd(text, { documentURI: name });
  if (/\.rn[cg]$/i.test(name)) return compileRelaxNg(text, { documentURI: name, compact: /c$/i.test(name) });
  throw new Error(`${name} is not a .rng, .rnc or .dtd file`);
}

export function schemaFor(doc: DocumentNode, file: SchemaFile | null): Schema | Error | null {
  if (file) return compileOnce(file, () => compileFile(file));
  const type = doctype(doc);
  // Many a document type is only there for its entities.
  return type?.internalSubset?.includes('<!ELEMENT') ? compileOnce(type, () => compileDtd(doc)) : null;
}
