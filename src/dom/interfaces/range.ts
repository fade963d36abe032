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

const CONSTANTS = { START_TO_START: 0, START_TO_END: 1, END_TO_END: 2, END_TO_START: 3 } as const;

/** The DOM's AbstractRange. */
export class DraftAbstractRange<Ends extends Bounds = Bounds> {
  declare readonly [BOUNDS]: Ends;

  constructor(bounds: Ends) {
    checkConstruction(new.target, bounds?.start?.handle, Handle);
    this[BOUNDS] = bounds;
  }

  get startContainer(): DraftNode {
    return this[BOUNDS].start.handle.draftNode as DraftNode;
  }

  get startOffset(): number {
    return this[BOUNDS].start.offset;
  }

  get endContainer(): DraftNode {
    return this[BOUNDS].end.handle.draftNode as DraftNode;
  }

  get endOffset(): number {
    return this[BOUNDS].end.offset;
  }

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
  get commonAncestorContainer(): DraftNode {
    return commonAncestor(this[BOUNDS]).draftNode as DraftNode;
  }

  setStart(node: DraftNode, offset: number): void {
    this[BOUNDS].set('start', boundaryIn(toHandle(node), offset >>> 0));
  }

  setEnd(node: DraftNode, offset: number): void {
    this[BOUNDS].set('end', boundaryIn(toHandle(node), offset >>> 0));
  }

  setStartBefore(node: DraftNode): void {
    this[BOUNDS].set('start', pointBeside(toHandle(node), 0));
  }

  setStartAfter(node: DraftNode): void {
    this[BOUNDS].set('start', pointBeside(toHandle(node), 1));
  }

  setEndBefore(node: DraftNode): void {
    this[BOUNDS].set('end', pointBeside(toHandle(node), 0));
  }

  setEndAfter(node: DraftNode): void {
    this[BOUNDS].set('end', pointBeside(toHandle(node), 1));
  }

  collapse(toStart = false): void {
    this[BOUNDS].select(this[BOUNDS][toStart ? 'start' : 'end']);
  }

  selectNode(node: DraftNode): void {
    this[BOUNDS].select(pointBeside(toHandle(node), 0), pointBeside(toHandle(node), 1));
  }

  selectNodeContents(node: DraftNode): void {
    const handle = toHandle(node);
    this[BOUNDS].select(boundaryIn(handle, 0), { handle, offset: lengthOf(handle.working) });
  }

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

  comparePoint(node: DraftNode, offset: number): number {
    checkSameTree(this[BOUNDS], toHandle(node));
    return sideOf(this[BOUNDS], boundaryIn(node[HANDLE], offset >>> 0));
  }

  isPointInRange(node: DraftNode, offset: number): boolean {
    return isSameTree(this[BOUNDS].start.handle, toHandle(node)) && this.comparePoint(node, offset) === 0;
  }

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

  deleteContents(): void {
    this[BOUNDS].delete();
  }

  extractContents(): DraftFragment {
    return this[BOUNDS].extract().draftNode as DraftFragment;
  }

  cloneContents(): DraftFragment {
    return this[BOUNDS].clone().draftNode as DraftFragment;
  }

  insertNode(node: DraftNode | TreeNode): void {
    this[BOUNDS].insert(toNewNode(this[BOUNDS].start.handle, node));
  }

  surroundContents(newParent: DraftNode | TreeNode): void {
    this[BOUNDS].surround(toNewNode(this[BOUNDS].start.handle, newParent));
  }

  createContextualFragment(markup: string): DraftFragment {
    const { handle } = this[BOUNDS].start;
    const context =
      'data' in handle.record ? (parentElement(handle.working) ?? handle.working) : handle.working;
    return parseMarkup(handle.handleOf(context), toText(markup), { avoidsRoot: true })
      .draftNode as DraftFragment;
  }

  cloneRange(): DraftRange {
    return new DraftRange(new LiveRange(this[BOUNDS].start, this[BOUNDS].end));
  }

  /** Does nothing, as in a browser. */
  detach(): void {}

  override toString(): string {
    return this[BOUNDS].text();
  }
}
defineInterface(DraftRange, 'Range', { constants: CONSTANTS });
