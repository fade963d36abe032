/** Trees and histories as JSON, and back. */

import type { Operation } from '../change/operation.js';
import { isHistory, ownHistory, type TreeHistory } from '../history/history.js';
import { failNodeLimit, type Limits, limitOf } from '../markup/limits.js';
import { expectArray, expectObject, expectOptions, isObject, wrongType } from '../node/arguments.js';
import { partOf } from '../node/equality.js';
import { describeValue, fail, rethrow } from '../node/errors.js';
import { undraft } from '../node/immer.js';
import { own } from '../node/own.js';
import { list } from '../node/records.js';
import { shapeOf } from '../node/shapes.js';
import type { Json, List, TreeNode } from '../node/types.js';

/** Checks and freezes a tree that went through `JSON.stringify`. An error names the path of what is wrong. */
export function fromJSON<N extends TreeNode = TreeNode>(value: unknown): N {
  return own(value as N, 'the value', { strict: true });
}

/** What `pack` takes and `unpack` gives back. */
export type Packable = TreeNode | readonly TreeNode[] | TreeHistory<TreeNode, unknown>;

/** Flat JSON in which a node stands once, however often it is shared. */
export interface Packed {
  readonly format: 'persistent-dom';
  readonly version: 1;
  /** How many nodes there are, which gives away a list that was cut. */
  readonly count: number;
  /** Records in which each node is the index of an earlier entry. */
  readonly nodes: List<Json>;
  /** An index, a list of indexes, or a history with indexes for its nodes. */
  readonly value: Json;
}

const VERSION = 1;

type Fields = Readonly<Record<string, unknown>>;
/** Turns a node into an index, or an index into a node. */
type Convert = (value: never) => unknown;

function mapList(items: unknown, what: string, convert: Convert): readonly unknown[] {
  return list(expectArray(items, what).map((item) => convert(item as never)));
}

function mapParts(record: Fields, convert: Convert): Fields {
  const copy = { ...record };
  for (const part of shapeOf(record)?.parts ?? []) {
    if (record[part] !== undefined) {
      copy[part] = part === 'content' ? convert(record[part] as never) : mapList(record[part], part, convert);
    }
  }
  return Object.freeze(copy);
}

function mapOperation(value: unknown, convert: Convert): Fields {
  const operation = { ...expectObject(value, 'an operation') };
  const type = operation.type as Operation['type'];
  if (type === 'insert' || type === 'remove') operation.nodes = mapList(operation.nodes, 'nodes', convert);
  if (type === 'attribute' || type === 'replace') {
    for (const key of ['before', 'after']) {
      if (operation[key] !== null) operation[key] = convert(operation[key] as never);
    }
  }
  return Object.freeze(operation);
}

function mapHistory(history: Fields, convert: Convert): Fields {
  const mapStep = (step: unknown): Fields => {
    const fields = expectObject(step, 'a step');
    return Object.freeze({
      ...fields,
      operations: mapList(fields.operations, 'operations', (item) => mapOperation(item, convert)),
    });
  };
  const [past, future] = [mapList(history.past, 'past', mapStep), mapList(history.future, 'future', mapStep)];
  return Object.freeze({ ...history, present: convert(history.present as never), past, future });
}

/** Writes a tree, an array of trees or a history as a JSON value that is flat at any depth and keeps sharing. */
export function pack(value: Packable): Packed {
  const nodes: Fields[] = [];
  const indexes = new Map<TreeNode, number>();
  const add = (root: TreeNode): number => {
    const tree = own(root);
    const pending = [tree];
    for (let node = pending.at(-1); node; node = pending.at(-1)) {
      const waiting = pending.length;
      const parts = indexes.has(node)
        ? []
        : (shapeOf(node)?.parts ?? []).flatMap((part) => partOf(node, part));
      for (const part of parts.reverse()) if (!indexes.has(part)) pending.push(part);
      if (pending.length > waiting) continue;
      pending.pop();
      if (!indexes.has(node)) {
        indexes.set(node, nodes.push(mapParts({ ...node }, (part) => indexes.get(part))) - 1);
      }
    }
    return indexes.get(tree) as number;
  };
  const given = undraft(value);
  const packed = Array.isArray(given)
    ? mapList(given, 'the trees', add)
    : isHistory(given)
      ? mapHistory({ ...ownHistory(given) }, add)
      : add(given as TreeNode);
  return Object.freeze({
    format: 'persistent-dom',
    version: VERSION,
    count: nodes.length,
    nodes: list(nodes),
    value: packed,
  });
}

function readEnvelope(input: unknown): Fields {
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
  if (typeof version === 'number' && version > VERSION) {
    fail(
      'NotSupportedError',
      `This was packed in format version ${version}, and we read up to ${VERSION}. Use a newer persistent-dom`,
    );
  }
  if (version !== VERSION) wrongType('the format version', `${VERSION}`, version);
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
  const { nodes: entries, value } = readEnvelope(packed);
  if ((entries as unknown[]).length > maxNodes) failNodeLimit(maxNodes);
  const nodes: TreeNode[] = [];
  /** How many nodes each one stands for when nothing is shared. */
  const sizes: number[] = [];
  let size = 0;
  const resolve = (index: number): TreeNode => {
    if (!Number.isInteger(index) || !nodes[index]) {
      throw new TypeError(
        `${describeValue(index)} is not the index of an earlier node, so the packed value is cyclic or cut`,
      );
    }
    size += sizes[index];
    return nodes[index];
  };
  for (const entry of entries as unknown[]) {
    try {
      size = 1;
      const record = mapParts(expectObject(entry, 'it'), resolve);
      if (size > maxNodes) failNodeLimit(maxNodes);
      // An unfrozen copy, so that the node is made and sealed as one of ours.
      nodes.push(fromJSON({ ...record }));
      sizes.push(size);
    } catch (error) {
      rethrow(error, `Can't unpack node ${nodes.length}`);
    }
  }
  size = 0;
  const result = Array.isArray(value)
    ? mapList(value, 'the trees', resolve)
    : isHistory(value)
      ? ownHistory(mapHistory(value as Fields, resolve))
      : resolve(value as number);
  // The default holds for each tree alone, or a hundred versions of one large document could not be stored.
  if (limits.maxNodes !== undefined && size > maxNodes) failNodeLimit(maxNodes);
  return result as T;
}
