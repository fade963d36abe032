// Undo and redo with the selection. It is kept as relative positions, which follow what others change meanwhile.

import { type CommitOptions, mapRange, type Operation, type PointRange } from 'persistent-dom';
import type { YBinding } from 'persistent-dom/yjs';

type RelativeRange = readonly object[];

/** What goes with one step of the binding. */
interface Step {
  before: RelativeRange;
  after: RelativeRange;
  /** If the step only inserted at a caret, where that begins. It ends at `after`. */
  insertedFrom?: object;
}

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export class SelectionHistory {
  private past: Step[] = [];
  private future: Step[] = [];
  /** The group of the last step, while further commits can join it. */
  private group: CommitOptions['group'] = null;

  constructor(private readonly binding: YBinding) {}

  commit(operations: readonly Operation[], { selectionBefore, selection, group }: CommitOptions): void {
    const { present } = this.binding;
    const before = this.toRelative(selectionBefore);
    this.binding.commit(operations, { group });
    if (this.binding.present === present) return;
    const step: Step = { before, after: this.toRelative(selection) };
    if (selectionBefore && isSame(selectionBefore.start, selectionBefore.end)) {
      const [from] = this.toRelative(mapRange(selectionBefore, operations, { followMoves: true }));
      if (!this.isEmpty(from, step.after[1])) step.insertedFrom = from;
    }
    const joined = group && group === this.group ? this.past.pop() : undefined;
    this.past.push(joined ? { ...joined, after: step.after } : step);
    this.future = [];
    this.group = group;
  }

  /** Gives the selection from before the step. */
  undo(): PointRange | null {
    let step = this.past.pop();
    // The binding passes over a step of which others have left nothing.
    while (step?.insertedFrom && this.past.length > 0 && this.isEmpty(step.insertedFrom, step.after[1]))
      step = this.past.pop();
    this.binding.undo();
    if (!step) return null;
    this.future.push(step);
    this.group = null;
    if (!this.binding.canUndo()) this.past = [];
    return this.fromRelative(step.before);
  }

  /** Gives the selection from after the step. */
  redo(): PointRange | null {
    const step = this.future.pop();
    this.binding.redo();
    if (!step) return null;
    this.past.push(step);
    if (!this.binding.canRedo()) this.future = [];
    return this.fromRelative(step.after);
  }

  private toRelative(range: PointRange | null | undefined): RelativeRange {
    return range ? [range.start, range.end].map(this.binding.toRelativePosition) : [];
  }

  private fromRelative(range: RelativeRange): PointRange | null {
    const [start, end] = range.map(this.binding.fromRelativePosition);
    return start && end ? { start, end } : null;
  }

  private isEmpty(...range: RelativeRange): boolean {
    const points = range.every(Boolean) ? this.fromRelative(range) : null;
    return points !== null && isSame(points.start, points.end);
  }
}
