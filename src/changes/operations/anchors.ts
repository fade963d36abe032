/**
 * Places in a working tree that follow its changes, as the ends of a live range do.
 *
 * The invariant: a node has an `anchorIndex` exactly if something is anchored in it or below it. So a change only looks
 * at the anchors that it can move, a tree without any pays nothing, and anchors are collected with their nodes.
 */

import { EMPTY } from '../../core/node/records.js';
import { parentOf } from '../../core/working/navigation.js';
import type { AnchorIndex, Working } from '../../core/working/working.js';

/**
 * Places in a working tree that follow its changes, as the ends of a live range do.
 *
 * The invariant: a node has `moorings` exactly if something is anchored in it or below it. So a change only looks
 * at the anchors that it can move, a tree without any pays nothing, and they die with their nodes.
 */

const anchorsIn = (node: Working): Anchor[] => [...(node.anchorIndex?.anchors ?? EMPTY)] as Anchor[];

/** The index of a node, which is made and linked to those of its ancestors if it has none. */
function indexFor(node: Working): AnchorIndex {
  for (let at: Working | null = node, child: Working | null = null; at; child = at, at = parentOf(at)) {
    const wasIndexed = at.anchorIndex !== null;
    at.anchorIndex ??= { anchors: new Set(), below: new Set() };
    if (child) at.anchorIndex.below.add(child);
    if (wasIndexed) break;
  }
  return node.anchorIndex as AnchorIndex;
}

/** Drops the index of a node and of its ancestors, for as long as they are empty. */
function prune(node: Working): void {
  for (
    let at: Working | null = node;
    at?.anchorIndex?.anchors.size === 0 && at.anchorIndex.below.size === 0;
    at = parentOf(at)
  ) {
    at.anchorIndex = null;
    at.parent?.anchorIndex?.below.delete(at);
  }
}

/** A boundary point that the editor keeps up to date. */
export class Anchor {
  constructor(
    public node: Working,
    public offset: number,
  ) {
    indexFor(node).anchors.add(this);
  }

  moveTo(node: Working, offset: number): void {
    this.offset = offset;
    if (node === this.node) return;
    // The new place first, so that the ancestors of both keep their indexes.
    indexFor(node).anchors.add(this);
    this.release();
    this.node = node;
  }

  release(): void {
    this.node.anchorIndex?.anchors.delete(this);
    prune(this.node);
  }

  /** It is in a child that is about to be removed. */
  leave(child: Working): void {
    this.moveTo(child.parent as Working, child.index);
  }

  /** It is in a text that is about to be merged into `first`, whose length is `offset`. */
  join(first: Working, offset: number): void {
    this.moveTo(first, offset + this.offset);
  }
}

/** Where an offset is after `removed` characters or children from `start` on gave way to `added` others. */
export function spliceOffset(offset: number, start: number, removed: number, added: number): number {
  return offset > start + removed ? offset + added - removed : Math.min(offset, start);
}

export function afterSplice(node: Working, start: number, removed: number, added: number): void {
  if (node.anchorIndex)
    for (const anchor of anchorsIn(node)) anchor.offset = spliceOffset(anchor.offset, start, removed, added);
}

export function afterInsertion(child: Working, index: number): void {
  const parent = child.parent as Working;
  afterSplice(parent, index, 0, 1);
  if (child.anchorIndex) indexFor(parent).below.add(child);
}

export function beforeRemoval(parent: Working, index: number): void {
  if (!parent.anchorIndex) return;
  const child = parent.children.at(index) as Working;
  const indexed = [child];
  for (const node of indexed) for (const part of node.anchorIndex?.below ?? EMPTY) indexed.push(part);
  for (const anchor of indexed.flatMap(anchorsIn)) anchor.leave(child);
  afterSplice(parent, index, 1, 0);
  parent.anchorIndex?.below.delete(child);
  prune(parent);
}

export function afterSplit(first: Working, second: Working, offset: number): void {
  const parent = first.parent as Working;
  if (!parent.anchorIndex) return;
  afterSplice(parent, first.index, 0, 1);
  for (const anchor of anchorsIn(first))
    if (anchor.offset > offset) anchor.moveTo(second, anchor.offset - offset);
}

export function beforeMerge(first: Working, second: Working, offset: number): void {
  const parent = first.parent as Working;
  if (!parent.anchorIndex) return;
  const between = anchorsIn(parent).filter(({ offset }) => offset === second.index);
  for (const anchor of anchorsIn(second)) anchor.join(first, offset);
  for (const anchor of between) anchor.moveTo(first, offset);
  beforeRemoval(parent, second.index);
}
