/** Whether an HTML document is in quirks mode, which its document type decides. */

import { DOCUMENT_TYPE_NODE } from '../node/constants.js';
import type { DocumentNode, DocumentTypeNode } from '../node/types.js';
import { edgeChild } from './navigation.js';
import type { Working } from './working.js';

/** The public identifiers of HTML before version 4.01 in its strict form, by their owners. */
const OLD_DTDS =
  /^(?:\+\/\/silmaril|-\/\/(?:as|advasoft ltd|ietf|metrius|microsoft|netscape comm\. corp\.|o'reilly and associates|sq|softquad(?: software)?|spyglass|sun microsystems corp\.|w3o|webtechs))\/\/dtd |^-\/\/w3c\/\/dtd (?:html (?:3|4\.0 (?:frameset|transitional)\/\/|experimental)|w3 html\/\/)|^(?:-\/w3c\/dtd html 4\.0 transitional\/en|html)$/i;
const LOOSE_DTDS = /^-\/\/w3c\/\/dtd html 4\.01 (?:frameset|transitional)\/\//i;

export function isInQuirksMode(root: Working): boolean {
  if ((root.record as DocumentNode).contentType !== 'text/html') return false;
  const doctype = edgeChild(root, 1, ({ nodeType }) => nodeType === DOCUMENT_TYPE_NODE)?.record as
    | DocumentTypeNode
    | undefined;
  if (doctype?.nodeName !== 'html') return true;
  const { publicId, systemId } = doctype;
  return (
    OLD_DTDS.test(publicId) ||
    (systemId === '' && LOOSE_DTDS.test(publicId)) ||
    /\/ibmxhtml1-transitional\.dtd$/i.test(systemId)
  );
}
