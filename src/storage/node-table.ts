/** What both formats do with their table of nodes: put it in order for writing, and count it while reading. */

import { partOf } from '../core/node/equality.js';
import { describeValue } from '../core/node/errors.js';
import { type Shape, shapeOf } from '../core/node/shapes.js';
import type { TreeNode } from '../core/node/types.js';
import { failNodeLimit } from '../formats/shared/limits.js';

/** An object of a packed value, whose fields are not checked yet. */
export type StoredObject = Readonly<Record<string, unknown>>;

/**
 * The nodes that were read so far, by index. A reader calls `take` for each part of a node and then `add` for the
 * node, so the table knows how large each tree is and can hold it to `maxNodes`.
 */
export class NodeTable {
  private readonly nodes: TreeNode[] = [];
  /** The size of each node's tree, in which a shared node counts at each place where it stands. */
  private readonly sizes: number[] = [];
  /** The total size of the nodes that were taken since the last `add`. */
  takenSize = 0;

  constructor(private readonly maxNodes: number) {}

  get length(): number {
    return this.nodes.length;
  }

  expectIndex(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < this.length) return index;
    throw new TypeError(
      `${describeValue(index)} is not the index of an earlier node, so the packed value is cyclic or cut`,
    );
  }

  take(index: number): TreeNode {
    this.takenSize += this.sizes[this.expectIndex(index)];
    return this.nodes[index];
  }

  /** Adds a node that is made of those that were taken, and gives its index. */
  add(node: TreeNode): number {
    if (Math.max(this.takenSize, this.length) >= this.maxNodes) failNodeLimit(this.maxNodes);
    this.sizes.push(this.takenSize + 1);
    this.takenSize = 0;
    return this.nodes.push(node) - 1;
  }
}

/** Walks trees in postorder, and gives each distinct record the next index. A subclass writes it in its format. */
export abstract class NodeWriter {
  protected readonly indexes = new Map<TreeNode, number>();

  protected abstract write(node: TreeNode): void;

  /** Called in place of `write` for a part that was written before. */
  protected repeat(_index: number): void {}

  /** Writes what is new in a tree, and gives the index of its root. */
  add(root: TreeNode): number {
    const { indexes } = this;
    // Not `enterAndLeave`, which needs a node's parts in one list and makes `pack` a tenth slower. A node goes back on
    // the stack under a `null` and its parts, so when that `null` comes up, the parts are written.
    const pending: (TreeNode | null)[] = indexes.has(root) ? [] : [root];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const index = next && indexes.get(next);
      if (next === null) {
        const node = pending.pop() as TreeNode;
        this.write(node);
        indexes.set(node, indexes.size);
      } else if (typeof index === 'number') {
        this.repeat(index);
      } else {
        pending.push(next, null);
        const { parts } = shapeOf(next) as Shape;
        for (let i = parts.length - 1; i >= 0; i--) {
          const nodes = partOf(next, parts[i]);
          for (let j = nodes.length - 1; j >= 0; j--) pending.push(nodes[j]);
        }
      }
    }
    return indexes.get(root) as number;
  }
}
