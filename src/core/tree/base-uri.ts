/** The URI that relative references at a place are resolved against. */

import { DOCUMENT_NODE, ELEMENT_NODE, ENTITY_REFERENCE_NODE, HTML_NAMESPACE } from '../node/constants.js';
import type { DocumentNode, TreeNode } from '../node/types.js';
import { ancestry } from '../util/walk.js';
import { findAttribute } from './attributes.js';
import { type Cursor, toCursor } from './cursor.js';
import { doctypeIn, elementsIn, hasTagNameNS } from './read.js';

/** Resolves a reference. A base that is itself relative, such as a file's path, gives a relative result. */
export function resolveUri(reference: string, base: string | null): string {
  if (URL.canParse(reference, base ?? undefined)) return new URL(reference, base ?? undefined).href;
  if (base === null || reference.startsWith('/')) return reference;
  return reference === '' ? base : base.replace(/[^/]*$/, '') + reference;
}

function documentBase(document: DocumentNode): string | null {
  if (document.childNodes.some((child) => 'localName' in child && child.namespaceURI === HTML_NAMESPACE)) {
    for (const element of elementsIn(document, hasTagNameNS(HTML_NAMESPACE, 'base'), { name: 'base' })) {
      const href = findAttribute(element, 'href');
      if (href) return resolveUri(href.value, document.documentURI);
    }
  }
  return document.documentURI;
}

/** The base URI inside the last of some nested nodes, which belong to `document`. */
export function baseOf(nodes: readonly TreeNode[], document: DocumentNode | null): string | null {
  let base = document && documentBase(document);
  for (const node of nodes) {
    if (node.nodeType === ELEMENT_NODE) {
      const attribute = findAttribute(node, 'xml:base');
      if (attribute) base = resolveUri(attribute.value, base);
    } else if (node.nodeType === ENTITY_REFERENCE_NODE && document) {
      const entity = doctypeIn(document)?.entities.find(({ nodeName }) => nodeName === node.nodeName);
      const declaredAt = entity?.baseURI ?? document.documentURI;
      if (entity?.systemId) {
        base = node === nodes.at(-1) ? declaredAt : resolveUri(entity.systemId, declaredAt);
      }
    }
  }
  return base;
}

/** The base URI at a place: the document's URI, as changed by HTML's `<base>` and by `xml:base`. */
export function baseURI(place: TreeNode | Cursor): string | null {
  const nodes = ancestry(toCursor(place)).map(({ node }) => node);
  return baseOf(nodes, nodes[0].nodeType === DOCUMENT_NODE ? nodes[0] : null);
}
