/** What both formats do with the nodes that they list: order them for writing, and count them while reading. */

import { partOf } from '../core/node/equality.js';
import { describeValue } from '../core/node/errors.js';
import { type Shape, shapeOf } from '../core/node/shapes.js';
import type { TreeNode } from '../core/node/types.js';
import { failNodeLimit } from '../formats/shared/limits.js';

export type StoredObject = Readonly<Record<string, unknown>>;

/** The nodes that a packed value has listed so far. */
export class NodeTable {
  private readonly nodes: TreeNode[] = [];
  /** How many nodes each one stands for when nothing is shared. */
  private readonly sizes: number[] = [];
  /** The same for those that were taken since the last was added. */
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

/** Gives each distinct node the next index, its parts before it. */
export abstract class NodeWriter {
  protected readonly indexes = new Map<TreeNode, number>();

  protected abstract write(node: TreeNode): void;

  /** Hears of a part that was written before. */
  protected repeat(_index: number): void {}

  add(root: TreeNode): number {
    const { indexes } = this;
    // A node is ready to be written when it lies below a null.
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
