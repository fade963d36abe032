/**
 * A record may stand in many places, so a few dozen records can be a tree of millions of nodes, as in the "billion
 * laughs". A working tree makes an object for each place that it reaches, and has to stop before the heap is full.
 */

import { partOf } from '../node/equality.js';
import { LimitError } from '../node/errors.js';
import type { TreeNode } from '../node/types.js';

/** So many working nodes, with a cursor each, fit in a heap of 512 MB. */
const CHECK_INTERVAL = 2 ** 20;
/** How many working nodes there may be, beyond that, for each child of a distinct record. */
const MAX_RATIO = 100;

/** Whether the distinct records of a tree have at least `count` children among them. */
function hasDistinctChildren(root: TreeNode, count: number): boolean {
  const seen = new Set([root]);
  let missing = count;
  for (const node of seen) {
    const parts = [partOf(node, 'attributes'), partOf(node, 'content'), partOf(node, 'childNodes')];
    for (const items of parts) missing -= items.length;
    if (missing <= 0) return true;
    for (const part of parts.flat()) seen.add(part);
  }
  return false;
}

/** Counts the working nodes of one tree, and throws once they far outnumber its distinct records. */
export class ExpansionGuard {
  private places = 0;

  constructor(private readonly root: TreeNode) {}

  count(): void {
    if (++this.places % CHECK_INTERVAL > 0 || hasDistinctChildren(this.root, this.places / MAX_RATIO)) return;
    throw new LimitError(
      `The shared nodes of this tree unfold into more than ${this.places} places, over ${MAX_RATIO} times what it holds`,
      'maxNodes',
      'Work on a part of it, or have unpack refuse such a tree with the option maxNodes',
    );
  }
}
