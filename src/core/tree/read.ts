/** Reading nodes, and finding elements without selectors. */

import { expectNullable, expectString } from '../node/arguments.js';
import { DOCUMENT_NODE, ELEMENT_NODE, ENTITY_REFERENCE_NODE, XML_NAMESPACE } from '../node/constants.js';
import { isDocumentType, isElement } from '../node/guards.js';
import { mayHold, nameBits } from '../node/name-filter.js';
import { asciiLowerCase, ignoresCase } from '../node/names.js';
import { own, ownShallow, ownTyped } from '../node/own.js';
import { childrenOf, EMPTY, list, withAttributes } from '../node/records.js';
import { textOf } from '../node/text.js';
import type {
  AttributeNode,
  ContainerNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  List,
  TreeNode,
} from '../node/types.js';
import { visitPreorder } from '../util/walk.js';
import { nodeAt } from './cursor.js';

const FIXED_NAMES: Readonly<Record<number, string>> = {
  3: '#text',
  4: '#cdata-section',
  8: '#comment',
  9: '#document',
  11: '#document-fragment',
};

export function nodeNameOf(node: TreeNode): string {
  return 'nodeName' in node ? node.nodeName : 'target' in node ? node.target : FIXED_NAMES[node.nodeType];
}

/** The DOM's `nodeName`, for every type of node. */
export function nodeName(node: TreeNode): string {
  return nodeNameOf(ownShallow(node));
}

/** The DOM's `nodeValue`: an attribute's value, the data of character data, and otherwise `null`. */
export function nodeValue(node: TreeNode): string | null {
  const head = ownShallow(node);
  return 'value' in head ? head.value : 'data' in head ? head.data : null;
}

/** The text in a node, without its comments and instructions. As in the DOM, `null` for a document. */
export function textContent(node: Exclude<TreeNode, { nodeType: 9 | 10 | 12 }>): string;
export function textContent(node: TreeNode): string | null;
export function textContent(node: TreeNode): string | null {
  return textOf(own(node));
}

/** The children of any node. An attribute's plain value is one Text node. */
export function childNodes(node: TreeNode): List<TreeNode> {
  return childrenOf(own(node));
}

function ownDocument<N extends DocumentNode>(document: N): N {
  return ownTyped(document, [DOCUMENT_NODE], 'a document');
}

/** A document's root element. */
export function documentElement(document: DocumentNode): ElementNode | null {
  return ownDocument(document).childNodes.find(isElement) ?? null;
}

export function doctypeIn(node: TreeNode): DocumentTypeNode | undefined {
  return node.nodeType === DOCUMENT_NODE ? node.childNodes.find(isDocumentType) : undefined;
}

/** A document's document type. */
export function doctype(document: DocumentNode): DocumentTypeNode | null {
  ownDocument(ownShallow(document));
  const index = document.childNodes.findIndex(isDocumentType);
  return index < 0 ? null : (nodeAt(document, [index]) as DocumentTypeNode);
}

/** Up to `limit` of the elements below a node that pass a test, in document order. A template's content is not below it. */
export function elementsIn(
  root: TreeNode,
  test: ElementTest,
  { name = '*', limit = Infinity } = {},
): ElementNode[] {
  const names = name === '*' ? null : [nameBits(name)];
  const found: ElementNode[] = [];
  visitPreorder([root], (node) => {
    if (node.nodeType === ELEMENT_NODE) {
      if (node !== root && test(node) && found.push(node) >= limit) return null;
    } else if (node !== root && node.nodeType !== ENTITY_REFERENCE_NODE) {
      return EMPTY;
    }
    return names && 'childNodes' in node && !mayHold(node as ContainerNode, names) ? EMPTY : childrenOf(node);
  });
  return found;
}

export type ElementTest = (element: ElementNode) => boolean;

export function hasTagName(name: string, isCaseless: ElementTest = ignoresCase): ElementTest {
  const lowerCase = asciiLowerCase(name);
  return (element) => name === '*' || element.nodeName === (isCaseless(element) ? lowerCase : name);
}

export function hasTagNameNS(namespace: string | null, localName: string): ElementTest {
  return (element) =>
    (localName === '*' || element.localName === localName) &&
    (namespace === '*' || element.namespaceURI === namespace);
}

/** Whether an attribute is an ID by its mark, or by being called `id` or `xml:id`. */
export function actsAsId({ isId, localName, namespaceURI }: AttributeNode): boolean {
  return isId || (localName === 'id' && (namespaceURI === null || namespaceURI === XML_NAMESPACE));
}

export function hasId(id: string, isId = actsAsId): ElementTest {
  return (element) =>
    id !== '' && element.attributes.some((attribute) => attribute.value === id && isId(attribute));
}

/** The elements below a node with a qualified name, or all for `'*'`. */
export function getElementsByTagName(root: TreeNode, name: string): List<ElementNode> {
  return list(elementsIn(own(root), hasTagName(expectString(name, 'the name')), { name }));
}

/** The elements below a node with a namespace and local name. Either may be `'*'`. */
export function getElementsByTagNameNS(
  root: TreeNode,
  namespace: string | null,
  localName: string,
): List<ElementNode> {
  const test = hasTagNameNS(
    expectNullable(namespace, 'the namespace'),
    expectString(localName, 'the local name'),
  );
  return list(elementsIn(own(root), test, { name: localName }));
}

/** The first element below a node whose `id`, `xml:id` or other ID attribute has a value. */
export function getElementById(root: TreeNode, id: string): ElementNode | null {
  const test = hasId(expectString(id, 'the ID'));
  return elementsIn(own(root), test, { limit: 1 })[0] ?? null;
}

/** Whether a node is an HTML document, or is or begins with an element from one. */
export function isHtmlTree(node: TreeNode): boolean {
  if (node.nodeType === DOCUMENT_NODE) return node.contentType === 'text/html';
  const element = isElement(node) ? node : childrenOf(node).find(isElement);
  return element !== undefined && ignoresCase(element);
}

export const idsOf = (node: TreeNode): AttributeNode[] =>
  isElement(node) ? node.attributes.filter(actsAsId) : [];

export const withoutIds = <Node extends TreeNode>(node: Node): Node =>
  isElement(node) && node.attributes.some(actsAsId)
    ? (withAttributes(
        node,
        node.attributes.filter((attribute) => !actsAsId(attribute)),
      ) as Node)
    : node;
