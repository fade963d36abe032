/** The DOM Standard's boundary points, and its algorithms on the content between two of them. */

import { Anchor } from '../../changes/operations/anchors.js';
import { TrackingEditor } from '../../changes/operations/tracking-editor.js';
import {
  ATTRIBUTE_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ENTITY_REFERENCE_NODE,
} from '../../core/node/constants.js';
import { describeNode, fail } from '../../core/node/errors.js';
import { makeFragment } from '../../core/node/records.js';
import { ropeAfter, ropeBefore } from '../../core/node/rope.js';
import { isTextual, textIn } from '../../core/node/text.js';
import { sharedEnds } from '../../core/util/sequences.js';
import { ancestry } from '../../core/util/walk.js';
import { domRootOf, sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import type { Handle } from './handle.js';
import {
  ensurePreInsertionValidity,
  parentHandle,
  preInsert,
  removeChildren,
  replaceAll,
} from './mutation.js';
import { copyInto, NODE_CLONED } from './ownership.js';

export interface BoundaryPoint {
  readonly handle: Handle;
  readonly offset: number;
}

/** The characters or children of one node that a range covers. */
interface Stretch {
  readonly node: Working;
  readonly start: number;
  readonly end: number;
}

export interface Bounds {
  readonly start: BoundaryPoint;
  readonly end: BoundaryPoint;
}

/** A boundary point that follows changes to the tree. It is an `Anchor` that also knows the handle of its node. */
export class HandleAnchor extends Anchor implements BoundaryPoint {
  handle: Handle;

  constructor({ handle, offset }: BoundaryPoint) {
    super(handle.working, offset);
    this.handle = handle;
  }

  override moveTo(node: Working, offset: number): void {
    this.handle = this.handle.handleOf(node);
    super.moveTo(node, offset);
  }

  set({ handle, offset }: BoundaryPoint): void {
    this.handle = handle;
    this.moveTo(handle.working, offset);
  }
}

/** The DOM's length of a node. An attribute has children only in Level 3, which has no ranges. */
export function lengthOf({ record, children }: Working): number {
  return 'data' in record ? record.data.length : record.nodeType === ATTRIBUTE_NODE ? 0 : children.length;
}

export const isSameTree = (a: Handle, b: Handle): boolean =>
  a === b || domRootOf(a.working) === domRootOf(b.working);

/**
 * The nearest common ancestor of two nodes of one tree, and each node's inclusive ancestors below that, innermost
 * first.
 */
function splitAtCommonAncestor(
  a: Working,
  b: Working,
): [common: Working, fromA: Working[], fromB: Working[]] {
  if (a === b) return [a, [], []];
  const [first, second] = [ancestry(a), ancestry(b)];
  const [shared] = sharedEnds(first, second, 1);
  return [first[shared - 1], first.slice(shared).reverse(), second.slice(shared).reverse()];
}

export const commonAncestor = ({ start, end }: Bounds): Handle =>
  start.handle.handleOf(splitAtCommonAncestor(start.handle.working, end.handle.working)[0]);

/** -1, 0 or 1, as `a` is before, at or after `b` in their tree. */
export function compareBoundaries(a: BoundaryPoint, b: BoundaryPoint): number {
  const [, fromA, fromB] = splitAtCommonAncestor(a.handle.working, b.handle.working);
  // In the common ancestor, a point that is inside child i lies between the offsets i and i + 1.
  const rank = (child: Working | undefined, offset: number): number => (child ? child.index + 0.5 : offset);
  return Math.sign(rank(fromA.at(-1), a.offset) - rank(fromB.at(-1), b.offset));
}

export const isCollapsed = ({ start, end }: Bounds): boolean =>
  start.handle === end.handle && start.offset === end.offset;

/**
 * What a range covers, for the standard's "clone the contents", "extract" and `deleteContents`.
 *
 * The standard recurses into the two partially contained children. Here the nodes on the way from the range's start
 * up to the common ancestor and down to its end are listed instead, each with the stretch of it that is covered.
 * For `<p><b>a[b</b>c<i>d]e</i></p>`, with the range in brackets:
 *
 *   node      "ab"   <b>    <p>    <i>    "de"
 *   stretch   1..2   1..1   1..2   0..0   0..1
 *   covers    "b"           "c"           "d"
 *
 * Each stretch but the common ancestor's goes into a shallow copy of its element, which gives `<b>b</b>c<i>d</i>`.
 */
class RangeContents {
  readonly stretches: Stretch[];
  /** The index of the common ancestor's stretch. The others are those of partially contained nodes. */
  readonly commonIndex: number;
  private readonly context: Handle;

  constructor({ start, end }: Bounds) {
    const [common, up, down] = splitAtCommonAncestor(start.handle.working, end.handle.working);
    const nodes = [...up, common, ...down.reverse()];
    this.context = start.handle;
    this.commonIndex = up.length;
    this.stretches = nodes.map((node, i) => ({
      node,
      start: i > up.length ? 0 : i === 0 ? start.offset : nodes[i - 1].index + 1,
      end: i < up.length ? lengthOf(node) : (nodes[i + 1]?.index ?? end.offset),
    }));
  }

  /** Where the range is once its content is gone. */
  get collapsePoint(): BoundaryPoint {
    const { node, start } = this.stretches[this.commonIndex];
    return { handle: this.context.handleOf(node), offset: start };
  }

  get partiallyContained(): Working[] {
    return this.stretches.flatMap(({ node }, i) => (i === this.commonIndex ? [] : node));
  }

  private childrenIn({ node, start, end }: Stretch): Working[] {
    return Array.from({ length: end - start }, (_, i) => node.children.at(start + i) as Working);
  }

  private copy(node: Working, deep: boolean): Working {
    return copyInto(this.context, this.context.handleOf(node), { deep, operation: NODE_CLONED }).working;
  }

  private copyData({ node, start, end }: Stretch): Working {
    const copy = this.copy(node, false);
    copy.text = ropeAfter(ropeBefore(copy.text, end), start);
    return copy;
  }

  private checkNoDoctype(): void {
    const stretch = this.stretches[this.commonIndex];
    const doctype =
      stretch.node.record.nodeType === DOCUMENT_NODE &&
      this.childrenIn(stretch).find(({ record }) => record.nodeType === DOCUMENT_TYPE_NODE);
    if (doctype)
      fail(
        'HierarchyRequestError',
        `Can't put ${describeNode(doctype.record)}, which the range covers, in a fragment`,
      );
  }

  /**
   * For each stretch, the node to put its content in: a shallow copy of its element, the resulting fragment for the
   * common ancestor, and `null` for text and references. They are all made before anything is removed, since a copy
   * takes a snapshot, which after each change would cost the depth.
   */
  private shallowCopies(): (Working | null)[] {
    return this.stretches.map(({ node }, i) => {
      if (i === this.commonIndex) return this.context.create(makeFragment([])).working;
      if (node.record.nodeType === ENTITY_REFERENCE_NODE) return null;
      return 'data' in node.record ? null : this.copy(node, false);
    });
  }

  /**
   * Puts the content of each stretch in its shallow copy, and each copy in the next outer one. Gives the fragment.
   */
  private assemble(shallowCopies: readonly (Working | null)[], contents: readonly Working[][]): Handle {
    const { editor } = this.context.session;
    const fill = (i: number, nodes: Working[]): Working[] => {
      const copy = shallowCopies[i];
      if (copy) editor.insert(copy, 0, nodes);
      return copy ? [copy] : nodes;
    };
    let [before, after]: Working[][] = [[], []];
    for (let i = 0; i < this.commonIndex; i++) before = fill(i, before.concat(contents[i]));
    for (let i = contents.length - 1; i > this.commonIndex; i--) after = fill(i, contents[i].concat(after));
    return this.context.handleOf(fill(this.commonIndex, before.concat(contents[this.commonIndex], after))[0]);
  }

  clone(): Handle {
    this.checkNoDoctype();
    const copies = (stretch: Stretch): Working[] =>
      'data' in stretch.node.record
        ? [this.copyData(stretch)]
        : this.childrenIn(stretch).map((child) => this.copy(child, true));
    return this.assemble(this.shallowCopies(), this.stretches.map(copies));
  }

  extract(): Handle {
    this.checkNoDoctype();
    const shallowCopies = this.shallowCopies();
    const contents = this.stretches.map((stretch) =>
      'data' in stretch.node.record ? [this.copyData(stretch)] : this.childrenIn(stretch),
    );
    this.delete(contents);
    return this.assemble(shallowCopies, contents);
  }

  /** The standard has `extracted` text be a copy. To a caret or another person's edit it is the same text, moved. */
  delete(extracted?: readonly Working[][]): void {
    const { stretches, context } = this;
    for (const { node } of [stretches[0], stretches[stretches.length - 1]])
      context.handleOf(node).editChildren();
    const { editor } = context.session;
    for (const [index, { node, start, end }] of [...stretches.entries()].reverse()) {
      if (start === end) continue;
      if (!('data' in node.record)) removeChildren(context.handleOf(node), start, end - start);
      else if (extracted && isTextual(node.record) && editor instanceof TrackingEditor)
        editor.extractText(node, start, extracted[index][0]);
      else editor.splice(node, { offset: start, count: end - start, inserted: '' });
    }
  }

  text(): string {
    const textOf = (stretch: Stretch): string => {
      const { record } = stretch.node;
      if ('data' in record) return isTextual(record) ? record.data.slice(stretch.start, stretch.end) : '';
      return textIn(this.childrenIn(stretch).map((child) => child.snapshot()));
    };
    return this.stretches.map(textOf).join('');
  }
}

/** The state of a `Range`, whose ends follow changes to the tree, and the standard's algorithms on it. */
export class LiveRange implements Bounds {
  readonly start: HandleAnchor;
  readonly end: HandleAnchor;

  constructor(start: BoundaryPoint, end = start) {
    this.start = new HandleAnchor(start);
    this.end = new HandleAnchor(end);
  }

  /** "Set the start or end". The other end comes along if it would be on the wrong side. */
  set(side: 'start' | 'end', point: BoundaryPoint): void {
    const [other, wrongSide] = side === 'start' ? [this.end, 1] : [this.start, -1];
    if (!isSameTree(point.handle, other.handle) || compareBoundaries(point, other) === wrongSide)
      other.set(point);
    this[side].set(point);
  }

  select(start: BoundaryPoint, end = start): void {
    this.start.set(start);
    this.end.set(end);
  }

  text(): string {
    return new RangeContents(this).text();
  }

  clone(): Handle {
    return isCollapsed(this) ? this.start.handle.create(makeFragment([])) : new RangeContents(this).clone();
  }

  private removeContents<Result>(how: (contents: RangeContents) => Result): Result {
    const contents = new RangeContents(this);
    const result = how(contents);
    this.select(contents.collapsePoint);
    return result;
  }

  extract(): Handle {
    return isCollapsed(this) ? this.clone() : this.removeContents((contents) => contents.extract());
  }

  delete(): void {
    if (!isCollapsed(this)) this.removeContents((contents) => contents.delete());
  }

  insert(node: Handle): void {
    const { handle: container, offset } = this.start;
    const isInText = isTextual(container.record);
    const parent = isInText ? parentHandle(container) : container;
    if (!parent || container === node || 'data' in parent.record || 'value' in parent.record) {
      fail(
        'HierarchyRequestError',
        `Can't insert ${describeNode(node.record)} in ${describeNode(container.record)}, where the range starts`,
      );
    }
    let next = isInText ? container.working : parent.working.children.at(offset);
    ensurePreInsertionValidity(parent, [node], next);
    if (isInText) next = container.edit().split(container.working, offset);
    if (next === node.working) next = sibling(next, 1);
    preInsert(parent, [node], next);
    if (isCollapsed(this))
      this.end.set({ handle: parent, offset: next?.index ?? parent.working.children.length });
  }

  surround(wrapper: Handle): void {
    const partial = new RangeContents(this).partiallyContained.find(({ record }) => !isTextual(record));
    if (partial)
      fail(
        'InvalidStateError',
        `Can't surround a range that covers only a part of ${describeNode(partial.record)}`,
      );
    // The standard refuses an attribute only once the content is gone. Like Chromium, we do so before.
    if (
      [ATTRIBUTE_NODE, DOCUMENT_NODE, DOCUMENT_TYPE_NODE, DOCUMENT_FRAGMENT_NODE].includes(
        wrapper.record.nodeType,
      )
    ) {
      fail('InvalidNodeTypeError', `Can't surround a range with ${describeNode(wrapper.record)}`);
    }
    const content = this.extract();
    if (lengthOf(wrapper.working) > 0 && !('data' in wrapper.record)) replaceAll(wrapper, []);
    this.insert(wrapper);
    preInsert(wrapper, [content], null);
    this.select(pointBeside(wrapper, 0), pointBeside(wrapper, 1));
  }
}

/** The point before a node, or with 1 the one after it. */
export function pointBeside(node: Handle, shift: 0 | 1): BoundaryPoint {
  const handle =
    parentHandle(node) ??
    fail('InvalidNodeTypeError', `There is no point beside ${describeNode(node.record)}: it has no parent`);
  return { handle, offset: node.working.index + shift };
}

/** A boundary point, checked to be within its node. */
export function boundaryIn(handle: Handle, offset: number): BoundaryPoint {
  const { record, working } = handle;
  if (record.nodeType === DOCUMENT_TYPE_NODE)
    fail('InvalidNodeTypeError', `There is no point in ${describeNode(record)}`);
  if (offset > lengthOf(working))
    fail(
      'IndexSizeError',
      `There is no offset ${offset} in ${describeNode(record)}, whose length is ${lengthOf(working)}`,
    );
  return { handle, offset };
}
