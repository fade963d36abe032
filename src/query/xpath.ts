/**
 * XPath 3.1. An expression is run in the first of three ways that gives a result:
 *
 * 1. Compiled as a whole, by `xpath-compiler.ts`: `count(//a[@k = 1])`.
 * 2. Mixed, by `xpath-mixed.ts`: fontoxpath runs `distinct-values(//a/@k)`, and calls compiled steps for the path.
 * 3. By fontoxpath alone, through `xpath-facade.ts`.
 *
 * The first two are shortcuts. They give what the third would give, or nothing, so each XPath error is fontoxpath's.
 */

import { expectObject, expectOptions, expectString, isObject } from '../core/node/arguments.js';
import { DOCUMENT_NODE, HTML_NAMESPACE } from '../core/node/constants.js';
import { fail, LimitError, quote } from '../core/node/errors.js';
import { ignoresCase } from '../core/node/names.js';
import { list } from '../core/node/records.js';
import type { ElementNode, List, TreeNode } from '../core/node/types.js';
import { type Cursor, pathTo, toCursor } from '../core/tree/cursor.js';
import { locateNamespace } from '../core/tree/namespaces.js';
import { isHtmlTree } from '../core/tree/read.js';
import { rootOf } from '../core/util/walk.js';
import { cursorFor, cursorOf, edgeChild } from '../core/working/navigation.js';
import { Working } from '../core/working/working.js';
import { runCompiled, type Scope } from './xpath-compiler.js';
import { runFontoxpath, XPathNode, xpathNodeOf } from './xpath-facade.js';
import { runMixed } from './xpath-mixed.js';
import { type Naming, originalPrefix, rewritten } from './xpath-rewrite.js';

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

const isPlace = (value: object): boolean =>
  'nodeType' in value || ('parent' in value && 'node' in value && isObject(value.node));

function toResult(leaf: object): unknown {
  if (leaf instanceof Working) return cursorFor(leaf);
  if (leaf instanceof XPathNode) return cursorFor(leaf.working);
  // A duration is an object of fontoxpath's own, and only its text is of use.
  return Object.getPrototypeOf(leaf) === Object.prototype ? undefined : `${leaf}`;
}

const isStaticError = (error: unknown): boolean => /\bXPST\d+/.test((error as Error).message);

/** What to write instead, for the errors that an expression of XPath 1.0 may meet. */
function cureFor(message: string): string {
  if (/XPTY0004.*(?:Multiplicity|single)/i.test(message))
    return '. XPath 3.1 wants one item here, where 1.0 took the first. Write . for all of the text, or (…)[1] for the first item';
  if (/FORG0001.*xs:(?:double|integer|decimal)/.test(message))
    return '. XPath 3.1 refuses text that is no number, where 1.0 made it NaN. Write number(n), or n[number() = 7] for several';
  if (/XPTY0004.*not available for.*xs:string/.test(message))
    return '. XPath 3.1 converts no string to a number, as 1.0 did. Write number(…) around it';
  if (message.includes('XPDY0050')) return '. Write .// for //, or put the element in a document';
  if (message.includes('Sequence Iterator has progressed'))
    return '. fontoxpath fails if a predicate skips last() for the first nodes. Call it first, as in [position() = last() and …]';
  return '';
}

function namingAt(context: Working, namespaces: Readonly<Record<string, string>>): Naming {
  const node = xpathNodeOf(context).nodeType === DOCUMENT_NODE ? (edgeChild(context, 1) ?? context) : context;
  const isInHtml = isHtmlTree(rootOf(node).record) || ignoresCase(node.record as ElementNode);
  const namespaceResolver = (prefix: string): string | null => {
    if (Object.hasOwn(namespaces, prefix)) return namespaces[prefix];
    if (prefix !== '') return locateNamespace(cursorOf(node), prefix);
    return isInHtml ? HTML_NAMESPACE : null;
  };
  return { namespaceResolver, isHtml: isInHtml && namespaceResolver('') === HTML_NAMESPACE };
}

/** Gives an expression's result, or `null` to leave it to the next way. */
export type Shortcut = (source: string, context: Working, scope: Scope) => unknown[] | null;

/** Evaluates an XPath 3.1 expression at a node or cursor, and gives the whole resulting sequence. */
export function evaluate(
  root: TreeNode | Cursor,
  expression: string,
  options?: XPathOptions,
): List<XPathItem> {
  return evaluateWith([runCompiled, runMixed], root, expression, options);
}

/** `evaluate`, with the shortcuts to try before fontoxpath alone. */
export function evaluateWith(
  shortcuts: readonly Shortcut[],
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
  const naming = namingAt(context, namespaces);
  const values = mapLeaves(expectObject(variables, 'variables'), (leaf) =>
    leaf !== variables && isPlace(leaf) ? xpathNodeOf(enter(leaf as Cursor)) : undefined,
  );
  const scope: Scope = {
    variables: values as Scope['variables'],
    namespaceResolver: (prefix) => naming.namespaceResolver(originalPrefix(prefix)),
  };
  const run = (source: string): unknown[] => {
    for (const shortcut of shortcuts) {
      const items = shortcut(source, context, scope);
      if (items) return items;
    }
    try {
      return runFontoxpath(source, context, scope);
    } catch (error) {
      // A syntax error quotes the expression. Run the user's own, so that the error is about what they wrote.
      if (isStaticError(error)) return runFontoxpath(expression, context, scope);
      throw error;
    }
  };
  try {
    return list(run(rewritten(expression, naming)).map((item) => mapLeaves(item, toResult) as XPathItem));
  } catch (error) {
    if (error instanceof LimitError) throw error;
    const { message } = error as Error;
    return fail(
      isStaticError(error) ? 'SyntaxError' : 'InvalidStateError',
      `Can't evaluate ${quote(expression)}: ${message.replace(/\.$/, '')}${cureFor(message)}`,
    );
  }
}
