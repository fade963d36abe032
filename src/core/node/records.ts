/** Making and copying records from parts that are known to be valid. Nothing here checks. */
import {
  ATTRIBUTE_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_NODE,
  ENTITY_REFERENCE_NODE,
  HTML_NAMESPACE,
  NOTATION_NODE,
  TEXT_NODE,
} from './constants.js';
import { NORMAL, type NormalState, normalStateOf, seal, UNKNOWN } from './seal.js';
import type {
  AttributeNode,
  ContentNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  EntityNode,
  EntityReferenceNode,
  FragmentNode,
  List,
  Name,
  NotationNode,
  Spelling,
  TextNode,
  TreeNode,
} from './types.js';

export const EMPTY = Object.freeze([]) as unknown as List<never>;

/** Freezes an array that the caller made and gives up. */
export function list<T>(items: readonly T[]): List<T> {
  return items.length === 0 ? EMPTY : (Object.freeze(items) as List<T>);
}

/** New values for some fields of a record. `undefined` removes a field. */
export type Changes<T> = { readonly [K in keyof T]?: T[K] | undefined };

/** An unfrozen copy of a record with some fields changed. */
export function changed<T extends object>(record: T, changes: Changes<T>): T {
  const copy: Record<string, unknown> = {};
  const merged: Record<string, unknown> = { ...(record as object), ...changes };
  for (const key in merged) if (merged[key] !== undefined) copy[key] = merged[key];
  return copy as T;
}

/** Freezes a new record, and seals it if it has children. */
export function finish<N extends TreeNode>(record: N, state: NormalState = UNKNOWN): N {
  return 'childNodes' in record || 'entities' in record ? seal(record, state) : Object.freeze(record);
}

/** A copy of a node with some fields changed. */
export function revise<N extends TreeNode>(node: N, changes: Changes<N>): N {
  const keepsParts = !('childNodes' in changes || 'attributes' in changes || 'content' in changes);
  return finish(changed(node, changes), keepsParts ? normalStateOf(node) : UNKNOWN);
}

export function makeText(data: string): TextNode {
  return Object.freeze({ nodeType: TEXT_NODE, data });
}

/** Whether a text looks like the start of an indented line. Parsers let all equal ones be one record. */
export const isIndent = (data: string): boolean =>
  data.length < 64 && data.charCodeAt(0) === 0x0a && data.charCodeAt(data.length - 1) <= 0x20;

export function makeAttribute(name: Name, value: string): AttributeNode {
  const { nodeName, namespaceURI, prefix, localName } = name;
  return Object.freeze({ nodeType: ATTRIBUTE_NODE, nodeName, namespaceURI, prefix, localName, value });
}

export function isTemplate(name: Name): boolean {
  return name.localName === 'template' && name.namespaceURI === HTML_NAMESPACE;
}

function ElementRecord(
  this: Changes<ElementNode>,
  name: Name,
  namespaceURI: string | null,
  attributes: unknown,
  childNodes: unknown,
): void {
  const record = this as Record<keyof ElementNode, unknown>;
  record.nodeType = ELEMENT_NODE;
  record.nodeName = name.nodeName;
  record.namespaceURI = namespaceURI;
  record.prefix = name.prefix;
  record.localName = name.localName;
  record.attributes = attributes;
  record.childNodes = childNodes;
}
// What it makes is a plain object, but unlike a literal it has room in itself for the seal, which
// saves an allocation and 40 bytes. Nor does V8 learn from the parser to allocate an edit's records as old.
ElementRecord.prototype = Object.prototype;

/** An element with only the usual fields, from lists that are frozen already. */
export function plainElement(
  name: Omit<Name, 'namespaceURI'>,
  namespaceURI: string | null,
  attributes: readonly AttributeNode[],
  childNodes: readonly TreeNode[],
  state: NormalState,
): ElementNode {
  const Element = ElementRecord as unknown as new (...fields: unknown[]) => ElementNode;
  return seal(new Element(name, namespaceURI, attributes, childNodes), state);
}

/** The same with a spelling. */
export function spelledElement(
  { nodeName, prefix, localName }: Omit<Name, 'namespaceURI'>,
  namespaceURI: string | null,
  attributes: readonly AttributeNode[],
  childNodes: readonly TreeNode[],
  spelling: Spelling,
  state: NormalState,
): ElementNode {
  const element = {
    nodeType: ELEMENT_NODE,
    nodeName,
    namespaceURI,
    prefix,
    localName,
    attributes,
    childNodes,
    spelling,
  };
  return seal(element as ElementNode, state);
}

/** An element. The children of an HTML template go into its `content`. */
export function makeElement(
  name: Name,
  attributes: readonly AttributeNode[],
  children: readonly ContentNode[],
  state: NormalState = UNKNOWN,
): ElementNode {
  if (!isTemplate(name))
    return plainElement(name, name.namespaceURI, list(attributes), list(children), state);
  const blank = plainElement(name, name.namespaceURI, list(attributes), EMPTY, state);
  return seal({ ...blank, content: makeFragment(children, state) }, state);
}

/** What stands between a node's tags: its children, or for a template those of its content. */
export const contentOf = (node: TreeNode): readonly TreeNode[] =>
  childrenOf((node as ElementNode).content ?? node);

export function makeFragment(children: readonly ContentNode[], state: NormalState = UNKNOWN): FragmentNode {
  return seal({ nodeType: DOCUMENT_FRAGMENT_NODE, childNodes: list(children) }, state);
}

export function makeEntityReference(nodeName: string, children: readonly ContentNode[]): EntityReferenceNode {
  return finish({ nodeType: ENTITY_REFERENCE_NODE, nodeName, childNodes: list(children) });
}

/** A reference to an entity whose content is known, or with `null` to one that was not read. */
export function referenceWith(nodeName: string, content: readonly ContentNode[] | null): EntityReferenceNode {
  const reference = makeEntityReference(nodeName, content ?? EMPTY);
  return content?.length === 0 ? revise(reference, { spelling: Object.freeze({ empty: '' }) }) : reference;
}

export function makeEntity(nodeName: string, fields: Changes<EntityNode>): EntityNode {
  const blank: EntityNode = {
    nodeType: ENTITY_NODE,
    nodeName,
    publicId: null,
    systemId: null,
    notationName: null,
    replacementText: null,
    baseURI: null,
    xmlVersion: null,
    xmlEncoding: null,
    inputEncoding: null,
    childNodes: EMPTY,
  };
  return revise(blank, fields);
}

export function makeNotation(
  nodeName: string,
  publicId: string | null,
  systemId: string | null,
): NotationNode {
  return finish({ nodeType: NOTATION_NODE, nodeName, publicId, systemId });
}

export function makeDocumentType(nodeName: string, fields: Changes<DocumentTypeNode>): DocumentTypeNode {
  const blank: DocumentTypeNode = {
    nodeType: DOCUMENT_TYPE_NODE,
    nodeName,
    publicId: '',
    systemId: '',
    internalSubset: null,
    entities: EMPTY,
    notations: EMPTY,
    attributeDeclarations: EMPTY,
    elementContent: EMPTY,
  };
  return revise(blank, fields);
}

export function makeDocument(fields: Changes<DocumentNode>, state: NormalState = UNKNOWN): DocumentNode {
  const blank: DocumentNode = {
    nodeType: DOCUMENT_NODE,
    contentType: 'application/xml',
    documentURI: null,
    xmlVersion: null,
    xmlEncoding: null,
    xmlStandalone: false,
    inputEncoding: null,
    childNodes: EMPTY,
  };
  return seal(changed(blank, fields), state);
}

/** A node's children. A plain attribute value counts as one Text node. */
export function childrenOf(node: TreeNode): List<TreeNode> {
  const { childNodes } = node as ElementNode;
  if (childNodes) return childNodes as List<TreeNode>;
  if (node.nodeType !== ATTRIBUTE_NODE || node.value === '') return EMPTY;
  const marks = node.spelling?.marks;
  const text = makeText(node.value);
  return list([marks ? revise(text, { spelling: Object.freeze({ marks }) }) : text]);
}

/** A copy of a node other than an attribute, with other children. */
export function withChildren<N extends TreeNode>(
  node: N,
  children: readonly TreeNode[],
  state: NormalState,
): N {
  if (node.nodeType === ELEMENT_NODE) return withParts(node, node.attributes, list(children), state) as N;
  return seal({ ...node, childNodes: list(children) }, state);
}

/** A copy of an element with other attributes and children, from lists that are frozen already. */
export function withParts(
  element: ElementNode,
  attributes: readonly TreeNode[],
  childNodes: readonly TreeNode[],
  state: NormalState,
): ElementNode {
  if (element.spelling || element.userData || element.content || element.caseSensitive) {
    return seal({ ...element, attributes, childNodes } as ElementNode, state);
  }
  return plainElement(element, element.namespaceURI, attributes as AttributeNode[], childNodes, state);
}

/** A copy of a node with one child replaced. Its seal names that child, so that `normalize` can skip the siblings. */
export function withChild<N extends TreeNode>(node: N, index: number, child: TreeNode): N {
  // Spread, not slice(): V8 copies a frozen array element by element in slice().
  const children = [...childrenOf(node)];
  const before = normalStateOf(node);
  const swapsElements = child.nodeType === ELEMENT_NODE && children[index].nodeType === ELEMENT_NODE;
  children[index] = child;
  if (!swapsElements || (before !== NORMAL && before !== index)) return withChildren(node, children, UNKNOWN);
  return withChildren(node, children, normalStateOf(child) === NORMAL ? NORMAL : index);
}

export function withAttributes(element: ElementNode, attributes: readonly AttributeNode[]): ElementNode {
  const state = attributes.some((attribute) => attribute.childNodes) ? UNKNOWN : normalStateOf(element);
  return withParts(element, list(attributes), element.childNodes, state ?? UNKNOWN);
}
