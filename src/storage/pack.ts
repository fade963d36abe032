/**
 * Trees and histories as JSON, and back.
 *
 * `JSON.stringify` writes a shared subtree once for each place where it stands, and overflows the stack on a deep
 * tree. `pack` writes the graph of records instead, as a flat table in postorder.
 *
 * Invariants:
 * - Each record is written once, after its parts (attributes, children and so on), and is known by its index.
 *   Records are told apart by identity, not by equality.
 * - A node only refers to earlier ones, so a reader needs one pass and can't meet a cycle.
 * - Nothing that is read is trusted. Each record is checked, and nodes are counted as if nothing were shared, since
 *   a few entries can stand for a huge tree.
 *
 * For `<a>` with the same record `<b k="v">x</b>` as both its children, `nodes` is, in short:
 *
 *   version 1   [k="v",  "x",  b { attributes: [0], childNodes: [1] },  a { childNodes: [2, 2] }]
 *   version 2   [0, "v",  "x",  1, 1,  -3,  2, 2]     with the patterns 0: k="", 1: b with one attribute, 2: a
 *
 * Version 2 reads: `k` with the value "v"; a text; `b` with one child; node 2 again; `a` with two children.
 *
 * plain.ts is version 1, compact.ts is version 2, and node-table.ts has what they share. This file adds the
 * envelope and histories. docs/formats.md specifies both versions, and what is stored has to stay readable.
 */

import { isHistory, ownHistory, type TreeHistory } from '../changes/history/record.js';
import type { Operation } from '../changes/operations/operation.js';
import {
  expectArray,
  expectBoolean,
  expectObject,
  expectOneOf,
  expectOptions,
  isObject,
  wrongType,
} from '../core/node/arguments.js';
import { describeValue, fail, rethrow } from '../core/node/errors.js';
import { own } from '../core/node/own.js';
import type { Json, List, TreeNode } from '../core/node/types.js';
import { undraft } from '../core/util/immer.js';
import { failNodeLimit, type Limits, limitOf } from '../formats/shared/limits.js';
import { CompactWriter, readCompact } from './compact.js';
import { NodeTable, type StoredObject } from './node-table.js';
import { type Convert, mapList, PlainWriter, readPlain } from './plain.js';

/** Checks and freezes a tree that went through `JSON.stringify`. An error names the path of what is wrong. */
export function fromJSON<N extends TreeNode = TreeNode>(value: unknown): N {
  return own(value as N, 'the value', { strict: true });
}

/** What `pack` takes and `unpack` gives back. */
export type Packable = TreeNode | readonly TreeNode[] | TreeHistory<TreeNode, unknown>;

/** Flat JSON in which a node stands once, however often it is shared. */
export interface Packed<Version extends 1 | 2 = 1> {
  /** Tells packed data from other JSON. */
  readonly format: 'persistent-dom';
  /** The layout of `nodes`. `unpack` reads both versions. */
  readonly version: Version;
  /** The length of `nodes`, which gives away a list that was cut. */
  readonly count: number;
  /** In version 1, records in which each node is the index of an earlier entry. */
  readonly nodes: List<Json>;
  /** An index, a list of indexes, or a history with indexes for its nodes. */
  readonly value: Json;
}

/** Options of `pack`. */
export interface PackOptions {
  /** `true` writes format version 2, which is about as small as the XML, and quick to read. */
  readonly compact?: boolean;
}

const NEWEST_VERSION = 2;

/** A copy of an operation with each node in it converted. It is not checked here: `ownHistory` does that. */
function mapOperation(value: unknown, convert: Convert): StoredObject {
  const operation = { ...expectObject(value, 'an operation') };
  const kind = operation.type as Operation['type'];
  switch (kind) {
    case 'insert':
    case 'remove':
      operation.nodes = mapList(operation.nodes, 'nodes', convert);
      break;
    case 'attribute':
    case 'replace':
      for (const key of ['before', 'after']) {
        if (operation[key] !== null) operation[key] = convert(operation[key] as never);
      }
      break;
    case 'move':
    case 'splice':
    case 'split':
    case 'merge':
    case 'rename':
    case 'set':
      break;
    default: {
      kind satisfies never;
    }
  }
  return Object.freeze(operation);
}

/** A copy of a history with each node in it converted: to its index for packing, and back for unpacking. */
function mapHistory(history: StoredObject, convert: Convert): StoredObject {
  const mapOperations = (operations: unknown): unknown =>
    mapList(operations, 'operations', (item) => mapOperation(item, convert));
  const othersOf = ({ others }: StoredObject): StoredObject =>
    others === undefined ? {} : { others: mapList(others, 'others', mapOperations) };
  const mapStep = (step: unknown): StoredObject => {
    const fields = expectObject(step, 'a step');
    return Object.freeze({ ...fields, operations: mapOperations(fields.operations), ...othersOf(fields) });
  };
  const [past, future] = [mapList(history.past, 'past', mapStep), mapList(history.future, 'future', mapStep)];
  return Object.freeze({
    ...history,
    present: convert(history.present as never),
    past,
    future,
    ...othersOf(history),
  });
}

function expectNode(value: TreeNode): TreeNode {
  if (isObject(value) && 'nodeType' in value) return value;
  throw new TypeError(
    `pack takes a node, an array of nodes or a history, but found ${describeValue(value)}. ` +
      'Pack those parts alone, and store the rest beside them: { ...state, doc: pack(state.doc) }',
  );
}

/** Writes a tree, an array of trees or a history as a JSON value that is flat at any depth and keeps sharing. */
export function pack(value: Packable, options: PackOptions | undefined): Packed<1 | 2>;
/** The same in format version 1. */
export function pack(value: Packable): Packed;
export function pack(value: Packable, options?: PackOptions): Packed<1 | 2> {
  const isCompact = expectBoolean(expectOptions(options).compact ?? false, 'compact');
  const writer = isCompact ? new CompactWriter() : new PlainWriter();
  const add = (root: TreeNode): number => writer.add(own(expectNode(root)));
  const given = undraft(value);
  const packed = Array.isArray(given)
    ? mapList(given, 'the trees', add)
    : isHistory(given)
      ? mapHistory({ ...ownHistory(given) }, add)
      : add(given as TreeNode);
  const lists = writer.finish();
  return Object.freeze({
    format: 'persistent-dom',
    version: isCompact ? 2 : 1,
    count: lists.nodes.length,
    ...lists,
    value: packed,
  });
}

function readEnvelope(input: unknown): StoredObject {
  let packed = undraft(input);
  try {
    if (typeof packed === 'string') packed = JSON.parse(packed);
  } catch (error) {
    throw new TypeError(`The packed text is cut short, or is not JSON: ${(error as Error).message}`);
  }
  if (!isObject(packed) || packed.format !== 'persistent-dom') {
    return wrongType('the value', 'what pack gives', packed);
  }
  const { version, count, nodes } = packed;
  if (typeof version === 'number' && version > NEWEST_VERSION) {
    fail(
      'NotSupportedError',
      `This was packed in format version ${version}, and we read up to ${NEWEST_VERSION}. Use a newer persistent-dom`,
    );
  }
  expectOneOf(version, [1, 2], 'the format version');
  const { length } = expectArray(nodes, 'nodes');
  if (length !== count) {
    throw new TypeError(
      `The packed value is cut or damaged: it has ${length} of ${describeValue(count)} nodes`,
    );
  }
  return packed;
}

/** Restores what `pack` wrote, with its sharing. Takes the value or its JSON text, and checks all of it. */
export function unpack<T extends Packable = Packable>(
  packed: unknown,
  options?: Pick<Limits, 'maxNodes'>,
): T {
  const limits = expectOptions(options);
  const maxNodes = limitOf(limits, 'maxNodes');
  const envelope = readEnvelope(packed);
  const table = new NodeTable(maxNodes);
  try {
    (envelope.version === 1 ? readPlain : readCompact)(envelope, table);
  } catch (error) {
    rethrow(error, `Can't unpack node ${table.length}`);
  }
  const { value } = envelope;
  const resolve = (index: number): TreeNode => table.take(index);
  const result = Array.isArray(value)
    ? mapList(value, 'the trees', resolve)
    : isHistory(value)
      ? ownHistory(mapHistory(value as StoredObject, resolve))
      : resolve(value as number);
  // A `maxNodes` that was given limits all trees together. The default only limits each tree, or a hundred versions of
  // one large document could not be read back.
  if (limits.maxNodes !== undefined && table.takenSize > maxNodes) failNodeLimit(maxNodes);
  return result as T;
}
