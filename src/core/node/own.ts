/**
 * The check that every node argument passes.
 *
 * A record may come from JSON, a spread or an immer draft. `own` gives an equal record that is
 * valid and deeply frozen: the same one if it is that already, and otherwise a copy that shares
 * every part that is. The caller's objects are never changed or frozen.
 */

import { undraft } from '../util/immer.js';
import { expectArray, isObject, wrongType } from './arguments.js';
import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  ELEMENT_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from './constants.js';
import { describeNode, describePath, quote, rethrow } from './errors.js';
import { FastPath } from './fast-path.js';
import { finish, list } from './records.js';
import { normalStateOf, UNKNOWN, updateSeal } from './seal.js';
import { checkRules, type Part, type Shape, shapeOf } from './shapes.js';
import { sharedText, withValue } from './text.js';
import type { AttributeNode, DataNode, ElementNode, PathStep, TreeNode } from './types.js';

type LooseRecord = Record<string, unknown>;

/** A record whose parts are being checked. */
interface OpenRecord {
  readonly source: LooseRecord;
  readonly shape: Shape;
  /** The nodes in all its parts, in a row. Those before `done` have been replaced by their owned form. */
  readonly nodes: unknown[];
  done: number;
}

/** Whether a value is known at a glance to be a valid, deeply frozen record. */
export function isTrusted(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if ((value as LooseRecord).nodeType !== TEXT_NODE) return normalStateOf(value) !== undefined;
  return (
    Object.isFrozen(value) &&
    Object.keys(value).length === 2 &&
    typeof (value as LooseRecord).data === 'string'
  );
}

function shapeOrThrow(value: unknown, what: string): Shape {
  const shape = isObject(value) ? shapeOf(value) : undefined;
  if (!shape) return wrongType(what, 'a node', value);
  if ('cloneNode' in (value as LooseRecord)) {
    throw new TypeError(
      `Expected ${what} to be a record, but got a live or draft node: see fromDom and snapshot`,
    );
  }
  return shape;
}

function nodesIn(source: LooseRecord, part: Part): readonly unknown[] {
  const value = source[part];
  if (part === 'content') return value === undefined ? [] : [value];
  const isOptional = source.nodeType === ATTRIBUTE_NODE || part === 'entities' || part === 'notations';
  return value === undefined && isOptional ? [] : expectArray(undraft(value), part);
}

function open(source: unknown): OpenRecord {
  const shape = shapeOrThrow(source, 'the value');
  const nodes: unknown[] = [];
  for (const part of shape.parts) {
    const items = nodesIn(source as LooseRecord, part);
    for (let i = 0; i < items.length; i++) nodes.push(items[i]);
  }
  return { source: source as LooseRecord, shape, nodes, done: 0 };
}

function ownPart(source: LooseRecord, part: Part, nodes: unknown[]): unknown {
  if (part === 'content') return nodes[0];
  if (source.nodeType === ATTRIBUTE_NODE && nodes.length === 0) return undefined;
  const given = source[part] as unknown[] | undefined;
  return given && Object.isFrozen(given) && nodes.every((node, i) => node === given[i]) ? given : list(nodes);
}

function close({ source, shape, nodes }: OpenRecord, strict: boolean): TreeNode {
  const copy: LooseRecord = { nodeType: source.nodeType };
  for (const key in shape.fields) {
    const value = shape.fields[key](source[key], key);
    if (value !== undefined) copy[key] = value;
  }
  let start = 0;
  for (const part of shape.parts) {
    const end = start + nodesIn(source, part).length;
    const value = ownPart(source, part, nodes.slice(start, end));
    if (value !== undefined) copy[part] = value;
    start = end;
  }
  const keys = Object.keys(source);
  for (const key of keys) {
    if (Object.hasOwn(copy, key) || Object.hasOwn(shape.fields, key) || source[key] === undefined) continue;
    if (!shape.parts.includes(key as Part)) {
      throw new TypeError(`${quote(key)} is no field of this node: use userData`);
    }
  }
  const node = copy as unknown as TreeNode;
  checkRules(node);
  if (node.nodeType === ATTRIBUTE_NODE && node.childNodes && sharedText(node.childNodes) !== node.value) {
    if (strict) throw new TypeError(`The value of ${describeNode(node)} is not the text of its children`);
    // Whoever copied the record with a new value meant the value.
    return withValue(node, node.value);
  }
  const isSame = keys.length === Object.keys(copy).length && keys.every((key) => source[key] === copy[key]);
  if (!isSame || !Object.isFrozen(source)) return finish(node);
  if (shape.parts.length > 0 && node.nodeType !== ATTRIBUTE_NODE) updateSeal(source, UNKNOWN);
  return source as unknown as TreeNode;
}

function stepInto({ source, shape, done }: OpenRecord): PathStep {
  let index = done;
  for (const part of shape.parts) {
    const count = nodesIn(source, part).length;
    if (index < count) return part === 'content' ? part : part === 'attributes' ? `@${index}` : index;
    index -= count;
  }
  return index;
}

function ownTree(root: unknown, strict: boolean): TreeNode {
  const ancestors: OpenRecord[] = [];
  // Keeps what was shared shared, and finds cycles: a record that is still open maps to null.
  const seen = new Map<unknown, TreeNode | null>();
  const fastPath = new FastPath();
  let next = root;
  try {
    for (;;) {
      let owned = fastPath.leaf(next) ?? (isTrusted(next) ? (next as TreeNode) : seen.get(next));
      if (owned === null) throw new TypeError('The node contains itself');
      if (owned === undefined) {
        owned = fastPath.smallElement(next);
        if (!owned) ancestors.push(open(next));
        seen.set(next, owned ?? null);
      }
      for (;;) {
        if (ancestors.length === 0) return owned as TreeNode;
        const frame = ancestors[ancestors.length - 1];
        if (owned) frame.nodes[frame.done++] = owned;
        if (frame.done < frame.nodes.length) {
          next = undraft(frame.nodes[frame.done]);
          break;
        }
        ancestors.pop();
        const nodes = frame.nodes as TreeNode[];
        const count = (frame.source.attributes as unknown[] | undefined)?.length;
        owned = fastPath.element(frame.source, nodes.slice(0, count), nodes.slice(count));
        if (!owned) {
          owned = close(frame, strict);
          fastPath.learn(owned);
        }
        seen.set(frame.source, owned);
      }
    }
  } catch (error) {
    return rethrow(error, `The node at ${describePath(ancestors.map(stepInto))} is not valid`);
  }
}

/** The valid, deeply frozen form of a node. With `strict`, a record that contradicts itself is refused. */
export function own<N extends TreeNode>(node: N, what = 'the node', options?: { strict: boolean }): N {
  if (isTrusted(node)) return node;
  shapeOrThrow(node, what);
  return ownTree(undraft(node), options?.strict ?? false) as N;
}

/** Like `own`, for an argument that has to be of certain types. */
export function ownTyped<N extends TreeNode>(node: N, nodeTypes: readonly number[], expected: string): N {
  const owned = own(node, `the argument that should be ${expected}`);
  if (nodeTypes.includes(owned.nodeType)) return owned;
  throw new TypeError(`Expected ${expected}, but got ${describeNode(owned)}`);
}

export function ownElement<N extends ElementNode>(node: N): N {
  return ownTyped(node, [ELEMENT_NODE], 'an element');
}

export function ownAttribute(node: AttributeNode): AttributeNode {
  return ownTyped(node, [ATTRIBUTE_NODE], 'an attribute');
}

export function ownData<N extends DataNode>(node: N): N {
  return ownTyped(
    node,
    [TEXT_NODE, CDATA_SECTION_NODE, PROCESSING_INSTRUCTION_NODE, COMMENT_NODE],
    'a text, CDATA, comment or instruction node',
  );
}

/** Like `own`, but an unchecked node comes back without children, so that reading a name never costs the subtree. */
export function ownShallow<N extends TreeNode>(node: N): N {
  if (isTrusted(node)) return node;
  shapeOrThrow(node, 'the node');
  if (node.nodeType === ATTRIBUTE_NODE || !('childNodes' in node)) return own(node);
  const content = 'content' in node ? { content: { nodeType: DOCUMENT_FRAGMENT_NODE, childNodes: [] } } : {};
  return own({ ...node, childNodes: [], ...content });
}

/** The same for an argument that has to be an element. */
export function ownElementShallow(node: ElementNode): ElementNode {
  return ownElement(ownShallow(node));
}
