import { ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { hasSameAttributeFields, hasSameFields, isEqual, isIdentical } from '../../core/node/equality.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { childrenOf, EMPTY, isTemplate } from '../../core/node/records.js';
import type { ElementNode, TextNode, TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { sharedEnds } from '../../core/util/sequences.js';

/** From this many children on, comparing the ends of two lists first is worth its cost. */
export const LONG_LIST = 32;

function hasIdenticalAttributes(
  { attributes: left }: ElementNode,
  { attributes: right }: ElementNode,
): boolean {
  if (left === right || left.length !== right.length) return left === right;
  for (let i = 0; i < left.length; i++) {
    const a = left[i];
    const b = right[i];
    if (!(a.childNodes || b.childNodes ? isIdentical(a, b) : hasSameAttributeFields(a, b))) return false;
  }
  return true;
}

/**
 * Tells whether two subtrees are the same. The matcher asks that of a pair, then of the children that differ, and so
 * on down, which would be quadratic in depth. So a comparison that fails remembers each pair on its way to the difference.
 */
export class EqualityCache {
  /** For a node that differs from another, that other one and how many of their first children are the same. */
  private readonly mismatches = new Map<TreeNode, [other: TreeNode, count: number]>();

  /** With `isLoose`, only what `isEqualNode` compares counts. */
  constructor(readonly isLoose: boolean) {}

  private isEqual(a: TreeNode, b: TreeNode): boolean {
    return this.isLoose ? isEqual(a, b, { level3: true, content: false }) : isIdentical(a, b);
  }

  /** Whether two nodes are the same, attributes included, but for the children that operations can change. */
  isSameWithoutChildren(a: TreeNode, b: TreeNode): boolean {
    const { nodeType } = a;
    if (nodeType !== b.nodeType) return false;
    if (nodeType === TEXT_NODE) return this.isLoose ? a.data === (b as TextNode).data : hasSameFields(a, b);
    if (nodeType !== ELEMENT_NODE && !hasOwnChildren(a)) return this.isEqual(a, b);
    if (hasSameFields(a, b) && (nodeType !== ELEMENT_NODE || hasIdenticalAttributes(a, b as ElementNode)))
      return true;
    return (
      this.isLoose &&
      this.isEqual({ ...a, childNodes: EMPTY } as TreeNode, { ...b, childNodes: EMPTY } as TreeNode)
    );
  }

  /** How many of two nodes' first children are known to be the same. */
  private knownPrefix(a: TreeNode, b: TreeNode): number {
    const [other, count] = this.mismatches.get(a) ?? [];
    return other === b && !(a as ElementNode).content ? (count as number) : 0;
  }

  private partsOf(node: TreeNode): readonly TreeNode[] {
    const { content, childNodes } = node as ElementNode;
    return content && !this.isLoose ? [content, ...childNodes] : childNodes;
  }

  isSame(a: TreeNode, b: TreeNode): boolean {
    if (a === b || !this.isSameWithoutChildren(a, b)) return a === b;
    if (!hasOwnChildren(a)) return true;
    if (this.mismatches.get(a)?.[0] === b) return false;
    /** The pairs on the way down, each with the index of the children that are compared next. */
    const open: [TreeNode, TreeNode, number][] = [[a, b, 0]];
    descent: while (open.length > 0) {
      const frame = open[open.length - 1];
      const left = this.partsOf(frame[0]);
      const right = this.partsOf(frame[1]);
      if (left.length !== right.length) break;
      if (frame[2] === 0 && left.length > LONG_LIST && left !== right && left[0] === right[0])
        [frame[2]] = sharedEnds(left, right);
      for (; left !== right && frame[2] < left.length; frame[2]++) {
        const x = left[frame[2]];
        const y = right[frame[2]];
        if (x === y) continue;
        if (!this.isSameWithoutChildren(x, y)) break descent;
        if (!hasOwnChildren(x)) continue;
        open.push([x, y, 0]);
        continue descent;
      }
      open.pop();
      if (open.length > 0) open[open.length - 1][2]++;
    }
    for (const [left, right, count] of open) this.mismatches.set(left, [right, count]);
    return open.length === 0;
  }

  /** How many children are the same at each end. Shared records count first, since a merely equal one may be a copy. */
  sameEnds(a: TreeNode, b: TreeNode): [start: number, end: number] {
    const [before, after] = [childrenOf(a), childrenOf(b)];
    const shorter = Math.min(before.length, after.length);
    let [start, end] = sharedEnds(before, after, this.knownPrefix(a, b));
    while (start + end < shorter && this.isSame(before[start], after[start])) start++;
    while (
      start + end < shorter &&
      this.isSame(before[before.length - 1 - end], after[after.length - 1 - end])
    )
      end++;
    return [start, end];
  }

  /** Whether operations can turn one node into the other in its place. */
  canBecome(a: TreeNode, b: TreeNode): boolean {
    if (a.nodeType !== b.nodeType) return false;
    if (a.nodeType === ELEMENT_NODE) return isTemplate(a) === isTemplate(b as ElementNode);
    if ('data' in a) return nodeNameOf(a) === nodeNameOf(b);
    return hasOwnChildren(a) || this.isEqual(a, b);
  }
}
