import { expectObject, wrongType } from '../../core/node/arguments.js';
import { ATTRIBUTE_NODE, DOCUMENT_TYPE_NODE } from '../../core/node/constants.js';
import { describeNode, fail } from '../../core/node/errors.js';
import type { TreeNode } from '../../core/node/types.js';
import { parentElement } from '../../core/working/navigation.js';
import { toHandle, toNewNode, toText } from '../algorithms/conversions.js';
import { HANDLE, Handle } from '../algorithms/handle.js';
import { parseMarkup } from '../algorithms/markup.js';
import {
  type BoundaryPoint,
  type Bounds,
  boundaryIn,
  commonAncestor,
  compareBoundaries,
  isCollapsed,
  isSameTree,
  LiveRange,
  lengthOf,
  pointBeside,
} from '../algorithms/ranges.js';
import type { DraftNode } from './node.js';
import type { DraftFragment } from './parent.js';
import { checkConstruction, defineInterface } from './web-idl.js';

const BOUNDS = Symbol('bounds');

const CONSTANTS = {
  /** For `compareBoundaryPoints`: this range's start against the other's start. */
  START_TO_START: 0,
  /** For `compareBoundaryPoints`: this range's end against the other's start. */
  START_TO_END: 1,
  /** For `compareBoundaryPoints`: this range's end against the other's end. */
  END_TO_END: 2,
  /** For `compareBoundaryPoints`: this range's start against the other's end. */
  END_TO_START: 3,
} as const;

/** The DOM's AbstractRange. */
export class DraftAbstractRange<Ends extends Bounds = Bounds> {
  /** @hidden */
  declare readonly [BOUNDS]: Ends;

  constructor(bounds: Ends) {
    checkConstruction(new.target, bounds?.start?.handle instanceof Handle);
    this[BOUNDS] = bounds;
  }

  /** The node that the range starts in. */
  get startContainer(): DraftNode {
    return this[BOUNDS].start.handle.draftNode as DraftNode;
  }

  /** The code units before the start if its container has data, and otherwise the children before it. */
  get startOffset(): number {
    return this[BOUNDS].start.offset;
  }

  /** The node that the range ends in. */
  get endContainer(): DraftNode {
    return this[BOUNDS].end.handle.draftNode as DraftNode;
  }

  /** The code units before the end if its container has data, and otherwise the children before it. */
  get endOffset(): number {
    return this[BOUNDS].end.offset;
  }

  /** Whether the start and the end are one point, as for a caret. */
  get collapsed(): boolean {
    return isCollapsed(this[BOUNDS]);
  }
}
defineInterface(DraftAbstractRange, 'AbstractRange');

function staticBoundary(container: unknown, offset: unknown, side: string): BoundaryPoint {
  const handle = toHandle(container, `${side}Container`);
  if (offset === undefined) wrongType(`${side}Offset`, 'a number', offset);
  return { handle, offset: (offset as number) >>> 0 };
}

/** The DOM's StaticRange, which no change moves. */
export class DraftStaticRange extends DraftAbstractRange {
  constructor(init: Pick<DraftAbstractRange, `${'start' | 'end'}${'Container' | 'Offset'}`>) {
    expectObject(init, 'the ends of the range');
    const [start, end] = [
      staticBoundary(init.startContainer, init.startOffset, 'start'),
      staticBoundary(init.endContainer, init.endOffset, 'end'),
    ];
    for (const {
      handle: { record },
    } of [start, end]) {
      if (record.nodeType === DOCUMENT_TYPE_NODE || record.nodeType === ATTRIBUTE_NODE) {
        fail('InvalidNodeTypeError', `A static range can't end in ${describeNode(record)}`);
      }
    }
    super({ start, end });
  }
}
defineInterface(DraftStaticRange, 'StaticRange');

function checkSameTree({ start }: Bounds, node: Handle): void {
  if (!isSameTree(start.handle, node))
    fail(
      'WrongDocumentError',
      `Can't compare the range with ${describeNode(node.record)}, which is in another tree`,
    );
}

/** -1, 0 or 1, as a point is before, in or after a range. */
function sideOf({ start, end }: Bounds, point: BoundaryPoint): number {
  return compareBoundaries(point, start) < 0 ? -1 : Number(compareBoundaries(point, end) > 0);
}

export interface DraftRange extends Readonly<typeof CONSTANTS> {}

/** The DOM's Range. It is live: its ends follow the changes to the draft. */
export class DraftRange extends DraftAbstractRange<LiveRange> {
  /** The deepest node that holds both ends. It may be a Text node. */
  get commonAncestorContainer(): DraftNode {
    return commonAncestor(this[BOUNDS]).draftNode as DraftNode;
  }

  /**
   * Moves the start, and the end too if that would be before it. Throws an `IndexSizeError` for too large an offset.
   */
  setStart(node: DraftNode, offset: number): void {
    this[BOUNDS].set('start', boundaryIn(toHandle(node), offset >>> 0));
  }

  /** Moves the end, and the start too if that would be after it. Throws an `IndexSizeError` for too large an offset. */
  setEnd(node: DraftNode, offset: number): void {
    this[BOUNDS].set('end', boundaryIn(toHandle(node), offset >>> 0));
  }

  /** Starts in the node's parent, just before it. Throws an `InvalidNodeTypeError` if it has no parent. */
  setStartBefore(node: DraftNode): void {
    this[BOUNDS].set('start', pointBeside(toHandle(node), 0));
  }

  /** Starts in the node's parent, just after it. Throws an `InvalidNodeTypeError` if it has no parent. */
  setStartAfter(node: DraftNode): void {
    this[BOUNDS].set('start', pointBeside(toHandle(node), 1));
  }

  /** Ends in the node's parent, just before it. Throws an `InvalidNodeTypeError` if it has no parent. */
  setEndBefore(node: DraftNode): void {
    this[BOUNDS].set('end', pointBeside(toHandle(node), 0));
  }

  /** Ends in the node's parent, just after it. Throws an `InvalidNodeTypeError` if it has no parent. */
  setEndAfter(node: DraftNode): void {
    this[BOUNDS].set('end', pointBeside(toHandle(node), 1));
  }

  /** Shrinks the range to its end, or with `toStart` to its start. */
  collapse(toStart = false): void {
    this[BOUNDS].select(this[BOUNDS][toStart ? 'start' : 'end']);
  }

  /** Puts the ends around a node, in its parent. Throws an `InvalidNodeTypeError` if it has none. */
  selectNode(node: DraftNode): void {
    this[BOUNDS].select(pointBeside(toHandle(node), 0), pointBeside(toHandle(node), 1));
  }

  /** Puts the ends inside a node, around all its children or data. */
  selectNodeContents(node: DraftNode): void {
    const handle = toHandle(node);
    this[BOUNDS].select(boundaryIn(handle, 0), { handle, offset: lengthOf(handle.working) });
  }

  /**
   * -1, 0 or 1, as an end of this range is before, at or after one of the other. `how` is a constant such as
   * `START_TO_START`. Throws a `WrongDocumentError` if they are in different trees.
   */
  compareBoundaryPoints(how: number, sourceRange: DraftRange): number {
    const other =
      sourceRange instanceof DraftRange
        ? sourceRange[BOUNDS]
        : wrongType('the other range', 'a Range', sourceRange);
    const { start, end } = this[BOUNDS];
    const [point, otherPoint] =
      [
        [start, other.start],
        [end, other.start],
        [end, other.end],
        [start, other.end],
      ][how & 0xffff] ?? fail('NotSupportedError', `${how} is none of ${Object.keys(CONSTANTS).join(', ')}`);
    checkSameTree(this[BOUNDS], otherPoint.handle);
    return compareBoundaries(point, otherPoint);
  }

  /** -1, 0 or 1, as a point is before, in or after the range. Throws a `WrongDocumentError` for another tree. */
  comparePoint(node: DraftNode, offset: number): number {
    checkSameTree(this[BOUNDS], toHandle(node));
    return sideOf(this[BOUNDS], boundaryIn(node[HANDLE], offset >>> 0));
  }

  /** Whether a point is between the ends or at one. False for a point in another tree. */
  isPointInRange(node: DraftNode, offset: number): boolean {
    return isSameTree(this[BOUNDS].start.handle, toHandle(node)) && this.comparePoint(node, offset) === 0;
  }

  /** Whether any part of a node is in the range. Only touching its outside doesn't count. */
  intersectsNode(node: DraftNode): boolean {
    const { start, end } = this[BOUNDS];
    const handle = toHandle(node);
    if (!isSameTree(start.handle, handle)) return false;
    return (
      !handle.working.isChild ||
      (compareBoundaries(pointBeside(handle, 0), end) < 0 &&
        compareBoundaries(pointBeside(handle, 1), start) > 0)
    );
  }

  /** Removes what is in the range, and collapses it. Elements that are partly in it stay, and are not joined. */
  deleteContents(): void {
    this[BOUNDS].delete();
  }

  /**
   * Moves what is in the range into a fragment. An element that is partly in it stays, and the fragment gets a copy.
   */
  extractContents(): DraftFragment {
    return this[BOUNDS].extract().draftNode as DraftFragment;
  }

  /** A fragment with copies of what is in the range, and of the elements that are partly in it. */
  cloneContents(): DraftFragment {
    return this[BOUNDS].clone().draftNode as DraftFragment;
  }

  /** Inserts a node at the start, and splits the text there if needed. */
  insertNode(node: DraftNode | TreeNode): void {
    this[BOUNDS].insert(toNewNode(this[BOUNDS].start.handle, node));
  }

  /**
   * Wraps what is in the range in `newParent`, which loses its own children. Throws an `InvalidStateError` if an
   * element is only partly in the range.
   */
  surroundContents(newParent: DraftNode | TreeNode): void {
    this[BOUNDS].surround(toNewNode(this[BOUNDS].start.handle, newParent));
  }

  /** Parses markup as if it stood at the start of the range. It inserts nothing, and doesn't sanitize. */
  createContextualFragment(markup: string): DraftFragment {
    const { handle } = this[BOUNDS].start;
    const context =
      'data' in handle.record ? (parentElement(handle.working) ?? handle.working) : handle.working;
    return parseMarkup(handle.handleOf(context), toText(markup), { avoidsRoot: true })
      .draftNode as DraftFragment;
  }

  /** Another live range with the same ends, which can be moved on its own. */
  cloneRange(): DraftRange {
    return new DraftRange(new LiveRange(this[BOUNDS].start, this[BOUNDS].end));
  }

  /** Does nothing, as in a browser. */
  detach(): void {}

  /** The text that is in the range, without markup. */
  override toString(): string {
    return this[BOUNDS].text();
  }
}
defineInterface(DraftRange, 'Range', { constants: CONSTANTS });
