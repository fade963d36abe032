/** Running fontoxpath, which reads a working tree through the callbacks in `FACADE`. */

import fontoxpath, { type EvaluableExpression, type IDomFacade } from 'fontoxpath';
import { DOCUMENT_FRAGMENT_NODE, DOCUMENT_NODE, ELEMENT_NODE } from '../core/node/constants.js';
import { isElement } from '../core/node/guards.js';
import { textOf } from '../core/node/text.js';
import type { AttributeNode, ElementNode, Name, TreeNode } from '../core/node/types.js';
import { findAttribute } from '../core/tree/attributes.js';
import { actsAsId, nodeNameOf } from '../core/tree/read.js';
import { adjacent, childElements, edgeChild } from '../core/working/navigation.js';
import type { Working } from '../core/working/working.js';
import { isInDataModel, isVisible, parentIn } from './xpath-axes.js';
import type { Scope } from './xpath-compiler.js';

/**
 * A working node as fontoxpath sees it. It reads names from these fields, and asks the facade for everything else.
 */
export class XPathNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly name: string;
  readonly localName: string | undefined;
  readonly namespaceURI: string | null | undefined;
  readonly prefix: string | null | undefined;
  readonly target: string;
  /** Cached, because fontoxpath asks for the children again for each pair of nodes that it sorts. */
  children: XPathNode[] | null = null;

  constructor(readonly working: Working) {
    const { record } = working;
    this.nodeType = record.nodeType === DOCUMENT_FRAGMENT_NODE ? DOCUMENT_NODE : record.nodeType;
    this.nodeName = this.name = this.target = nodeNameOf(record);
    ({
      localName: this.localName,
      namespaceURI: this.namespaceURI,
      prefix: this.prefix,
    } = record as Partial<ElementNode>);
  }
}

export function xpathNodeOf(working: Working): XPathNode;
export function xpathNodeOf(working: Working | null): XPathNode | null;
export function xpathNodeOf(working: Working | null): XPathNode | null {
  if (working) working.attachment ??= new XPathNode(working);
  return (working?.attachment ?? null) as XPathNode | null;
}

const isParent = ({ nodeType }: XPathNode): boolean =>
  nodeType === ELEMENT_NODE || nodeType === DOCUMENT_NODE;

const isNamedIn = (bucket: string, { localName }: Name): boolean =>
  bucket.length === 'name-'.length + localName.length && bucket.endsWith(localName);

/**
 * The nodes that fontoxpath asks for. Its "bucket" is a hint: `name-p` for those called `p`, or `type-1` for
 * elements.
 */
function wantedBy(bucket: string | null | undefined): (record: TreeNode) => boolean {
  if (!bucket) return isInDataModel;
  if (!bucket.startsWith('name-'))
    return bucket === 'type-1' || bucket === 'type-1-or-type-2' ? isElement : isInDataModel;
  return (record) => isElement(record) && isNamedIn(bucket, record as ElementNode);
}

function childrenIn(node: XPathNode): XPathNode[] {
  node.children ??= isParent(node)
    ? childElements(node.working, isInDataModel).map((child) => xpathNodeOf(child))
    : [];
  return node.children;
}

function attributesOf({ working: { attributes } }: XPathNode, bucket?: string | null): XPathNode[] {
  const found: XPathNode[] = [];
  for (let index = 0; index < attributes.length; index++) {
    const record = attributes.recordAt(index) as AttributeNode;
    if (isVisible(record) && (!bucket?.startsWith('name-') || isNamedIn(bucket, record)))
      found.push(xpathNodeOf(attributes.at(index) as Working));
  }
  return found;
}

/** fontoxpath only asks for `id` by name in the function `id()`, which should know every kind of ID. */
function attributeNamed(element: ElementNode, name: string): AttributeNode | undefined {
  return name === 'id' ? element.attributes.find(actsAsId) : findAttribute(element, name);
}

const FACADE = {
  getAllAttributes: attributesOf,
  getAttribute: ({ working: { record } }: XPathNode, name: string) =>
    record.nodeType === ELEMENT_NODE ? (attributeNamed(record, name)?.value ?? null) : null,
  getChildNodes: childrenIn,
  getData: ({ working }: XPathNode) => textOf(working.record) ?? '',
  getFirstChild: (node: XPathNode, bucket?: string) =>
    isParent(node) ? xpathNodeOf(edgeChild(node.working, 1, wantedBy(bucket))) : null,
  getLastChild: (node: XPathNode, bucket?: string) =>
    isParent(node) ? xpathNodeOf(edgeChild(node.working, -1, wantedBy(bucket))) : null,
  getNextSibling: ({ working }: XPathNode, bucket?: string) =>
    xpathNodeOf(adjacent(working, 1, wantedBy(bucket))),
  getPreviousSibling: ({ working }: XPathNode, bucket?: string) =>
    xpathNodeOf(adjacent(working, -1, wantedBy(bucket))),
  getParentNode: ({ working }: XPathNode) => xpathNodeOf(parentIn(working)),
} as unknown as IDomFacade;

/** A whole number is an `xs:integer`, as its literal would be. fontoxpath's have 32 bits. */
function withXPathType(value: unknown): unknown {
  const isInteger = typeof value === 'number' && Object.is(value | 0, value);
  return isInteger ? fontoxpath.createTypedValueFactory('xs:integer')(value, FACADE) : value;
}

/** An expression's result, with nodes as `XPathNode`s. `currentContext` is passed on to custom functions. */
export function runFontoxpath(
  expression: EvaluableExpression,
  context: Working,
  { variables, namespaceResolver }: Scope,
  currentContext?: unknown,
): unknown[] {
  const { evaluateXPath } = fontoxpath;
  return evaluateXPath(
    expression,
    xpathNodeOf(context),
    FACADE,
    Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, withXPathType(value)])),
    evaluateXPath.ALL_RESULTS_TYPE,
    { namespaceResolver, currentContext },
  );
}
