/** The sequence as a tree of pieces, before any mark or move is heeded, and the views that show those as nodes. */

import { EMPTY } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import type { Id, Payload } from './format.js';
import { CLOSE, CONTINUED, PAUSE, RANGE_END, RANGE_START, RESUME, WRAPPER } from './format.js';
import type { Item } from './internals.js';
import type { PieceMark, TokenName } from './mark-format.js';
import { nameOfToken } from './mark-format.js';
import type { Run } from './restorations.js';

/** A token that begins, ends, pauses or resumes an element or range. It stands for the content up to the next such, too. */
export class Boundary {
  /** The piece that the content after it is in. `null` until the sequence was read there. */
  owner: Piece | null = null;
  /** What it begins, if it is a start. */
  container: Container | null = null;
  /** The start or end with the same id that arrived before it. */
  previousWithId: Boundary | null = null;
  private knownName: string | null = null;

  /** The boundary before the whole sequence has no item. */
  constructor(
    readonly item: Item | null,
    readonly payload: Payload,
  ) {}

  get id(): Id {
    return (this.item as Item).id;
  }

  get name(): string {
    this.knownName ??= nameOfToken(this.id);
    return this.knownName;
  }
}

/** An element, comment, document or range as it was first written: all the pieces that it has been cut into since. */
export class Container {
  pieces: readonly Piece[] = EMPTY;
  /** Whether it is one piece, and all tokens in it pair up. It then reads the same whatever is around it. */
  isSelfContained = false;
  /** Whether it is a range that begins in an element and ends outside, or the reverse. An undo in format 1 can leave one. */
  isCrossed = false;

  constructor(readonly start: Boundary) {}

  /** The id in its tokens. */
  get id(): unknown {
    return this.start.payload[1];
  }

  get isWrapper(): boolean {
    return this.start.payload[4] === WRAPPER;
  }

  get isRange(): boolean {
    return this.start.payload[0] === RANGE_START;
  }
}

/** As much of a container as lies between two boundaries. Those may be another's, which closed it and opened it again. */
export class Piece {
  parent: Piece | null = null;
  close: Boundary | null = null;
  /** The pieces in it, and the boundaries whose content is directly in it. */
  items: readonly (Piece | Boundary)[] = EMPTY;
  marks: readonly PieceMark[] = EMPTY;
  /** The node that it was last shown as, or as a part of. */
  view: View | null = null;
  /** Whether it holds nothing, only white space or content, as `Lister` last found. `null` after a change in it. */
  fill: number | null = null;

  constructor(
    readonly container: Container,
    readonly open: Boundary,
  ) {}

  private isOwn(boundary: Boundary | null, ...kinds: string[]): boolean {
    return (
      boundary !== null && boundary.payload[1] === this.container.id && kinds.includes(boundary.payload[0])
    );
  }

  /** How a mark names its two ends. */
  get from(): TokenName {
    return this.open === this.container.start ? null : this.open.name;
  }

  get to(): TokenName {
    return !this.close || this.isOwn(this.close, CLOSE, RANGE_END) ? null : this.close.name;
  }

  /** Whether its own start or a split begins it. If not, it is the rest of an element that another boundary cut. */
  get isExplicit(): boolean {
    return (
      this.open === this.container.start ||
      (this.isOwn(this.open, RESUME) && this.open.payload[2] !== CONTINUED)
    );
  }

  /** Whether the content after its first boundary is directly in it, and that boundary is its own. */
  get opensPlainly(): boolean {
    return this.open.owner === this && (this.open === this.container.start || this.isOwn(this.open, RESUME));
  }

  /** Whether the content after its last boundary is directly in its parent. */
  get closesPlainly(): boolean {
    return this.isOwn(this.close, CLOSE, RANGE_END, PAUSE) && this.close?.owner === this.parent;
  }

  has(kind: PieceMark['kind']): boolean {
    return this.marks.length > 0 && this.marks.some((mark) => mark.kind === kind);
  }
}

/** A run of the sequence, and the boundary whose content it is in. */
export interface PlacedRun extends Run {
  readonly boundary: Boundary;
}

/**
 * A node of the tree, with what it is made of. A change makes new views, as it makes new records, so the old tree of
 * views can be compared with the new one.
 */
export class View {
  /** Whether something in it has changed. */
  isDirty = false;
  /** If that may also have changed which children it has, the items of its piece that changed within, or `'all'`. */
  changedItems: (Piece | Boundary)[] | 'all' | null = null;
  /** The items that its first piece had. */
  readonly items: Piece['items'];
  /** How many nodes it stands for, and how many elements deep it is. */
  size = 1;
  depth = 0;

  constructor(
    readonly record: TreeNode,
    /** More than one if they were joined. None for a text, and for a node that is stored whole. */
    readonly pieces: readonly Piece[],
    /** Its characters and the tokens that go with them, if it has data or is stored whole. */
    readonly runs: readonly PlacedRun[],
    readonly children: readonly View[] = EMPTY,
    readonly content: View | null = null,
  ) {
    this.items = pieces.length > 0 ? pieces[0].items : EMPTY;
  }

  /** Its child at an index, or with -1 its template content. */
  partAt(index: number): View | undefined {
    return index < 0 ? (this.content ?? undefined) : this.children[index];
  }
}
