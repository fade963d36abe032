/** Following a place through operations, as the DOM Standard moves a live range. */

import { expectBoolean, expectCount, expectObject, expectOptions } from '../../core/node/arguments.js';
import { list } from '../../core/node/records.js';
import type { Path, PathStep } from '../../core/node/types.js';
import { indexOfStep } from '../../core/tree/cursor.js';
import { startsWith } from '../../core/util/sequences.js';
import { spliceOffset } from './anchors.js';
import type { MoveOperation, SpliceOperation, SplitOrMergeOperation } from './operation.js';
import { type Operation, ownOperations, ownPath } from './operation.js';

/** A DOM boundary point: an offset in a node's data, or among its children. */
export interface Point {
  /** The node that the point is in. */
  readonly path: Path;
  /** The UTF-16 code units before the point if the node has data, and otherwise the children before it. */
  readonly offset: number;
}

/** The stretch between two points. */
export interface PointRange {
  /** Where the stretch begins. For a caret it equals `end`. */
  readonly start: Point;
  /** The point just after the last thing in the stretch. */
  readonly end: Point;
}

/** A point or a path on its way through operations. */
class PointMapper {
  /** Whether the node that it began in has left the tree. */
  isGone = false;

  constructor(
    public path: PathStep[],
    public offset: number,
    /** A live range falls out of a node that moves. A caret and a node's path go with it. */
    readonly kind: 'range' | 'caret' | 'node',
  ) {}

  private isWithin(path: readonly PathStep[]): boolean {
    return startsWith(this.path, path);
  }

  private isAt(path: readonly PathStep[]): boolean {
    return path.length === this.path.length && this.isWithin(path);
  }

  private fallTo(path: readonly PathStep[], offset: number): void {
    this.path = [...path];
    this.offset = offset;
  }

  /** `removed` children of the node at `parent` gave way to `added` others. */
  private spliceChildren(parent: readonly PathStep[], index: number, removed: number, added: number): void {
    if (!this.isWithin(parent)) return;
    const step = this.path[parent.length];
    if (step === undefined) {
      this.offset = spliceOffset(this.offset, index, removed, added);
    } else if (typeof step !== 'number' || step < index) {
      return;
    } else if (step >= index + removed) {
      this.path[parent.length] = step + added - removed;
    } else {
      this.isGone = true;
      this.fallTo(parent, index);
    }
  }

  private split({ path, offset }: SplitOrMergeOperation): void {
    const [parent, index] = parentAndIndex(path);
    const isAfter = this.isAt(parent) && this.offset === index + 1;
    this.spliceChildren(parent, index + 1, 0, 1);
    if (isAfter) this.offset++;
    else if (this.isAt(path) && this.offset > offset)
      this.fallTo([...parent, index + 1], this.offset - offset);
  }

  private merge({ path, offset }: SplitOrMergeOperation): void {
    const [parent, index] = parentAndIndex(path);
    if (this.isAt([...parent, index + 1])) {
      this.isGone = true;
      this.fallTo(path, offset + this.offset);
    } else if (this.isAt(parent) && this.offset === index + 1 && this.kind !== 'node') {
      this.fallTo(path, offset);
    } else {
      this.spliceChildren(parent, index + 1, 1, 0);
    }
  }

  private move({ from, to }: MoveOperation): void {
    if (this.kind !== 'range' && this.isWithin(from)) {
      this.path = [...to, ...this.path.slice(from.length)];
    } else {
      this.spliceChildren(...parentAndIndex(from), 1, 0);
      this.spliceChildren(...parentAndIndex(to), 0, 1);
    }
  }

  private splice({ path, offset, remove, insert }: SpliceOperation): void {
    if (this.isAt(path)) this.offset = spliceOffset(this.offset, offset, remove.length, insert.length);
  }

  private replaceRoot(): void {
    this.isGone ||= this.path.length > 0;
    this.fallTo([], 0);
  }

  private attribute(element: Path, index: number, isRemoved: boolean, isAdded: boolean): void {
    const step = this.isWithin(element) ? this.path[element.length] : undefined;
    if (typeof step !== 'string' || indexOfStep(step) < index) return;
    const isHit = isRemoved && indexOfStep(step) === index;
    if (isHit && !(isAdded && this.path.length === element.length + 1)) {
      this.isGone = true;
      this.fallTo(element, 0);
    } else {
      this.path[element.length] = `@${indexOfStep(step) + Number(isAdded) - Number(isRemoved)}`;
    }
  }

  pass(operation: Operation): void {
    switch (operation.type) {
      case 'insert':
        return this.spliceChildren(operation.path, operation.index, 0, operation.nodes.length);
      case 'remove':
        return this.spliceChildren(operation.path, operation.index, operation.nodes.length, 0);
      case 'move':
        return this.move(operation);
      case 'splice':
        return this.splice(operation);
      case 'split':
        return this.split(operation);
      case 'merge':
        return this.merge(operation);
      case 'attribute':
        return this.attribute(operation.path, operation.index, !!operation.before, !!operation.after);
      case 'replace':
        return this.replaceRoot();
      case 'rename':
      case 'set':
        return;
      default:
        return operation satisfies never;
    }
  }
}

function parentAndIndex(path: Path): [parent: PathStep[], index: number] {
  return [path.slice(0, -1), Number(path.at(-1))];
}

function follow(
  path: readonly PathStep[],
  offset: number,
  operations: readonly Operation[],
  kind: PointMapper['kind'],
): PointMapper {
  const mapper = new PointMapper([...path], offset, kind);
  for (let i = 0; i < operations.length; i++) mapper.pass(operations[i]);
  return mapper;
}

/** A point after operations that are known to be well-formed. It goes along with a node that is moved. */
export function followPoint({ path, offset }: Point, operations: readonly Operation[]): Point {
  const mapper = follow(path, offset, operations, 'caret');
  return { path: mapper.path as Path, offset: mapper.offset };
}

/** The same for a node, which gives `null` once that is gone. */
export function followNode(path: readonly PathStep[], operations: readonly Operation[]): Path | null {
  const mapper = follow(path, 0, operations, 'node');
  return mapper.isGone ? null : list(mapper.path);
}

/** Options of `mapPoint` and `mapRange`. */
export interface MapOptions {
  /** `true` keeps a point in a node that is moved. By default it stays behind, as a live range does. */
  readonly followMoves?: boolean;
}

/** Where a point is after operations. If its node is removed, or by default moved, it ends up where the node was. */
export function mapPoint(
  point: { readonly path: readonly PathStep[]; readonly offset: number },
  operations: readonly Operation[],
  options?: MapOptions,
): Point {
  const kind = expectBoolean(expectOptions(options).followMoves ?? false, 'followMoves') ? 'caret' : 'range';
  const given = expectObject(point, 'the point');
  const { path, offset } = follow(
    ownPath(given.path),
    expectCount(given.offset, 'the offset'),
    ownOperations(operations),
    kind,
  );
  return Object.freeze({ path: list(path), offset });
}

/** Where both ends of a range are after operations. */
export function mapRange(
  range: PointRange,
  operations: readonly Operation[],
  options?: MapOptions,
): PointRange {
  expectObject(range, 'the range');
  return Object.freeze({
    start: mapPoint(range.start, operations, options),
    end: mapPoint(range.end, operations, options),
  });
}

/** The path of a node after operations, or `null` once it was removed or merged into another. */
export function mapPath(path: readonly PathStep[], operations: readonly Operation[]): Path | null {
  return followNode(ownPath(path), ownOperations(operations));
}
