/** Whether two subtrees are the same. What a comparison learned before it failed is kept for the way down. */

import { ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { hasSameAttributeFields, hasSameFields, isEqual, isIdentical } from '../../core/node/equality.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { EMPTY, isTemplate } from '../../core/node/records.js';
import type { ElementNode, TextNode, TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { sharedEnds } from '../../core/util/sequences.js';

/** A list of more children is worth a shortcut. */
export const LONG_LIST = 32;

function hasIdenticalAttributes(
  { attributes: ours }: ElementNode,
  { attributes: theirs }: ElementNode,
): boolean {
  if (ours === theirs || ours.length !== theirs.length) return ours === theirs;
  for (let i = 0; i < ours.length; i++) {
    const a = ours[i];
    const b = theirs[i];
    if (!(a.childNodes || b.childNodes ? isIdentical(a, b) : hasSameAttributeFields(a, b))) return false;
  }
  return true;
}

export class EqualityCache {
  /** For a node that differs from another, that other one and how many of their first children are the same. */
  private readonly mismatches = new Map<TreeNode, [other: TreeNode, count: number]>();

  /** With `isLoose`, only what `isEqualNode` compares counts. */
  constructor(readonly isLoose: boolean) {}

  private isEqual(a: TreeNode, b: TreeNode): boolean {
    return this.isLoose ? isEqual(a, b, { level3: true, content: false }) : isIdentical(a, b);
  }

  /** Whether two nodes are the same but for the children that are their own. */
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
  knownPrefix(a: TreeNode, b: TreeNode): number {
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
    const open: [TreeNode, TreeNode, number][] = [[a, b, 0]];
    descent: while (open.length > 0) {
      const frame = open[open.length - 1];
      const ours = this.partsOf(frame[0]);
      const theirs = this.partsOf(frame[1]);
      if (ours.length !== theirs.length) break;
      if (frame[2] === 0 && ours.length > LONG_LIST && ours !== theirs && ours[0] === theirs[0])
        [frame[2]] = sharedEnds(ours, theirs);
      for (; ours !== theirs && frame[2] < ours.length; frame[2]++) {
        const left = ours[frame[2]];
        const right = theirs[frame[2]];
        if (left === right) continue;
        if (!this.isSameWithoutChildren(left, right)) break descent;
        if (!hasOwnChildren(left)) continue;
        open.push([left, right, 0]);
        continue descent;
      }
      open.pop();
      if (open.length > 0) open[open.length - 1][2]++;
    }
    for (const [left, right, count] of open) this.mismatches.set(left, [right, count]);
    return open.length === 0;
  }

  /** Whether operations can turn one node into the other in its place. */
  canBecome(a: TreeNode, b: TreeNode): boolean {
    if (a.nodeType !== b.nodeType) return false;
    if (a.nodeType === ELEMENT_NODE) return isTemplate(a) === isTemplate(b as ElementNode);
    if ('data' in a) return nodeNameOf(a) === nodeNameOf(b);
    return hasOwnChildren(a) || this.isEqual(a, b);
  }
}
