// Validation by XML Schema with libxml2-wasm, with errors in the form that `validate` gives.

import { ParseOption, XmlDocument, XmlValidateError, type XsdValidator } from 'libxml2-wasm';
import {
  type Cursor,
  childCursors,
  cursorAt,
  type DocumentNode,
  documentElement,
  type ElementNode,
  isElement,
  isEntityReference,
  normalizeDocument,
  pathOf,
  serializeXml,
} from 'persistent-dom';
import type { ValidationError } from 'persistent-dom/validate';

/** The child elements, also those inside a reference to an entity. */
const elementsIn = (parent: Cursor): Cursor[] =>
  childCursors(parent).flatMap((child) =>
    isEntityReference(child.node) ? elementsIn(child) : isElement(child.node) ? [child] : [],
  );

/** libxml2 writes a prefix as the document does, and `*` for an element in a default namespace. */
const hasName = ({ nodeName, namespaceURI }: ElementNode, name: string): boolean =>
  name === '*' || (nodeName === name && (name.includes(':') || namespaceURI === null));

/** Follows libxml2's path to an element, such as `/shelf/p:book[2]/*[3]`. */
function follow(doc: DocumentNode, xpath: string): Cursor {
  let cursor: Cursor = cursorAt(doc, []);
  for (const [, name, position = 1] of xpath.matchAll(/\/([^/[]+)(?:\[(\d+)\])?/g)) {
    const named = elementsIn(cursor).filter(({ node }) => hasName(node as ElementNode, name));
    cursor = named[Number(position) - 1] ?? cursor;
  }
  return cursor;
}

export function validateXsd(doc: DocumentNode, validator: XsdValidator): ValidationError[] {
  // With entities expanded and defaults written out, libxml2 needs no DTD.
  const root = documentElement(normalizeDocument(doc, { entities: false })) as ElementNode;
  const text = serializeXml(root, { spelling: false });
  const copy = XmlDocument.fromString(text, { option: ParseOption.XML_PARSE_HUGE });
  try {
    validator.validate(copy);
    return [];
  } catch (error) {
    if (!(error instanceof XmlValidateError)) throw error;
    return error.details.map(({ xpath = '/*', message }) => ({
      path: pathOf(follow(doc, xpath)),
      message: message.trim(),
    }));
  } finally {
    copy.dispose();
  }
}
