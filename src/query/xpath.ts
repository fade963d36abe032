/**
 * XPath 3.1. What `xpath-compiler.ts` doesn't run goes to fontoxpath, which reads a working tree through the callbacks
 * in `FACADE`.
 */

import fontoxpath, { type IDomFacade } from 'fontoxpath';
import { expectObject, expectOptions, expectString, isObject } from '../core/node/arguments.js';
import {
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  HTML_NAMESPACE,
} from '../core/node/constants.js';
import { fail, quote } from '../core/node/errors.js';
import { isElement } from '../core/node/guards.js';
import { ignoresCase } from '../core/node/names.js';
import { list } from '../core/node/records.js';
import { textOf } from '../core/node/text.js';
import type { AttributeNode, ElementNode, List, Name, TreeNode } from '../core/node/types.js';
import { findAttribute } from '../core/tree/attributes.js';
import { type Cursor, pathTo, toCursor } from '../core/tree/cursor.js';
import { locateNamespace } from '../core/tree/namespaces.js';
import { actsAsId, isHtmlTree, nodeNameOf } from '../core/tree/read.js';
import { rootOf } from '../core/util/walk.js';
import { adjacent, childElements, cursorFor, cursorOf, edgeChild } from '../core/working/navigation.js';
import { Working } from '../core/working/working.js';
import { isInDataModel, isVisible, parentIn } from './xpath-axes.js';
import { runCompiled } from './xpath-compiler.js';
import { rewritten } from './xpath-rewrite.js';

/** An item of a result: a node comes as its cursor, a duration as its text, an XPath array or map as a frozen array or object. */
export type XPathItem =
  | Cursor
  | string
  | number
  | boolean
  | Date
  | null
  | readonly XPathItem[]
  | { readonly [key: string]: XPathItem };

/** Options of `evaluate`. */
export interface XPathOptions {
  /** Namespaces by prefix, besides those in scope at the context. The prefix `''` is for unprefixed elements. */
  readonly namespaces?: Readonly<Record<string, string>>;
  /** The values of `$variables`. */
  readonly variables?: Readonly<Record<string, XPathItem | TreeNode>>;
}

/**
 * A working node as fontoxpath sees it. It reads names from these fields, and asks the facade for everything else.
 */
class XPathNode {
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

function xpathNodeOf(working: Working): XPathNode;
function xpathNodeOf(working: Working | null): XPathNode | null;
function xpathNodeOf(working: Working | null): XPathNode | null {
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

/** A whole number is an `xs:integer`, as its literal would be. fontoxpath's have 32 bits. */
function withXPathType(value: unknown): unknown {
  const isInteger = typeof value === 'number' && Object.is(value | 0, value);
  return isInteger ? fontoxpath.createTypedValueFactory('xs:integer')(value, FACADE) : value;
}

/** A duration is an object of fontoxpath's own, and only its text is of use. */
const textOfOpaque = (value: object): string | undefined =>
  Object.getPrototypeOf(value) === Object.prototype ? undefined : `${value}`;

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

/** Converts the leaves of a value that may be nested in arrays and plain objects. */
function mapLeaves(value: unknown, convert: (leaf: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return Object.freeze(value.map((item) => mapLeaves(item, convert)));
  return (
    convert(value) ??
    Object.freeze(
      Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLeaves(item, convert)])),
    )
  );
}

const isStaticError = (error: unknown): boolean => /\bXPST\d+/.test((error as Error).message);

/** What to write instead, for the errors that XPath 3.1 raises where XPath 1.0 gave a result. */
function cureFor(message: string): string {
  if (/XPTY0004.*(?:Multiplicity|single)/i.test(message))
    return '. XPath 3.1 wants one item here, where 1.0 took the first. Write . for all of the text, or (…)[1] for the first item';
  if (/FORG0001.*xs:(?:double|integer|decimal)/.test(message))
    return '. XPath 3.1 refuses text that is no number, where 1.0 made it NaN. Write number(n), or n[number() = 7] for several';
  return '';
}

function runRewritten(run: (source: string) => unknown[], expression: string, source: string): unknown[] {
  try {
    return run(source);
  } catch (error) {
    // A syntax error quotes the expression. Run the user's own, so that the error is about what they wrote.
    if (isStaticError(error)) return run(expression);
    throw error;
  }
}

/** Evaluates an XPath 3.1 expression at a node or cursor, and gives the whole resulting sequence. */
export function evaluate(
  root: TreeNode | Cursor,
  expression: string,
  options?: XPathOptions,
): List<XPathItem> {
  return evaluateWith(runCompiled, root, expression, options);
}

/** `evaluate`, with the engine to try before fontoxpath. */
export function evaluateWith(
  tryFirst: typeof runCompiled,
  root: TreeNode | Cursor,
  expression: string,
  options?: XPathOptions,
): List<XPathItem> {
  const { namespaces = {}, variables = {} } = expectOptions(options);
  expectString(expression, 'the expression');
  expectObject(namespaces, 'namespaces');
  const trees = new Map<TreeNode, Working>();
  const enter = (place: TreeNode | Cursor): Working => {
    const cursor = toCursor(place);
    const { node } = rootOf(cursor);
    if (!trees.has(node)) trees.set(node, new Working(node));
    return (trees.get(node) as Working).descend(pathTo(cursor));
  };
  const context = enter(root);
  const scope =
    xpathNodeOf(context).nodeType === DOCUMENT_NODE ? (edgeChild(context, 1) ?? context) : context;
  const isHtml = isHtmlTree(rootOf(scope).record) || ignoresCase(scope.record as ElementNode);
  const namespaceResolver = (prefix: string): string | null => {
    if (Object.hasOwn(namespaces, prefix)) return namespaces[prefix];
    if (prefix !== '') return locateNamespace(cursorOf(scope), prefix);
    return isHtml ? HTML_NAMESPACE : null;
  };
  const isPlace = (value: object): boolean =>
    'nodeType' in value || ('parent' in value && 'node' in value && isObject(value.node));
  const values = mapLeaves(expectObject(variables, 'variables'), (leaf) =>
    leaf !== variables && isPlace(leaf) ? xpathNodeOf(enter(leaf as Cursor)) : undefined,
  ) as Record<string, unknown>;
  const { evaluateXPath } = fontoxpath;
  const run = (source: string): unknown[] =>
    evaluateXPath(
      source,
      xpathNodeOf(context),
      FACADE,
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, withXPathType(value)])),
      evaluateXPath.ALL_RESULTS_TYPE,
      { namespaceResolver },
    );
  try {
    const source = rewritten(expression, { isHtml: isHtml && namespaceResolver('') === HTML_NAMESPACE });
    const found = tryFirst(source, { context, variables: values, namespaceResolver });
    if (found) return list(found.map((item) => (item instanceof Working ? cursorFor(item) : item)));
    const items = runRewritten(run, expression, source);
    return list(
      items.map(
        (item) =>
          mapLeaves(item, (leaf) =>
            leaf instanceof XPathNode ? cursorFor(leaf.working) : textOfOpaque(leaf),
          ) as XPathItem,
      ),
    );
  } catch (error) {
    const { message } = error as Error;
    return fail(
      isStaticError(error) ? 'SyntaxError' : 'InvalidStateError',
      `Can't evaluate ${quote(expression)}: ${message.replace(/\.$/, '')}${cureFor(message)}`,
    );
  }
}
