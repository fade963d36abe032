/** Format version 1: each node is its record, with indexes for the nodes in it. */

import { expectArray, expectObject } from '../core/node/arguments.js';
import { own } from '../core/node/own.js';
import { list } from '../core/node/records.js';
import { shapeOf } from '../core/node/shapes.js';
import type { Json, List, TreeNode } from '../core/node/types.js';
import { type NodeTable, NodeWriter, type StoredObject } from './node-table.js';

/** Turns a node into an index, or an index into a node. */
export type Convert = (value: never) => unknown;

export function mapList(items: unknown, what: string, convert: Convert): readonly unknown[] {
  return list(expectArray(items, what).map((item) => convert(item as never)));
}

/** A copy of a record with each of its attributes, children and other parts converted. */
function mapParts(record: object, convert: Convert): StoredObject {
  const copy: Record<string, unknown> = { ...record };
  for (const part of shapeOf(record)?.parts ?? []) {
    if (copy[part] !== undefined) {
      copy[part] = part === 'content' ? convert(copy[part] as never) : mapList(copy[part], part, convert);
    }
  }
  return copy;
}

/** Writes format version 1. */
export class PlainWriter extends NodeWriter {
  private readonly nodes: Json[] = [];

  protected write(node: TreeNode): void {
    this.nodes.push(Object.freeze(mapParts(node, (part) => this.indexes.get(part))));
  }

  finish(): { nodes: List<Json> } {
    return { nodes: list(this.nodes) };
  }
}

export function readPlain({ nodes }: StoredObject, table: NodeTable): void {
  for (const entry of nodes as unknown[]) {
    table.add(
      own(mapParts(expectObject(entry, 'it'), (index) => table.take(index)) as never, 'it', { strict: true }),
    );
  }
}
