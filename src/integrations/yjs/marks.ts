/** The marks of a document, by the element that they are about. */

import { EMPTY } from '../../core/node/records.js';
import { append, getOrCreate } from '../../core/util/sequences.js';
import type { Id, Span } from './format.js';
import type { FieldMark, PieceMark, TokenName } from './mark-format.js';
import { FIELD, JOIN, readMarks } from './mark-format.js';
import type { Piece } from './pieces.js';
import type { Restorations, Run } from './restorations.js';

const keyOf = ({ client, clock }: Id): string => `${client} ${clock}`;

/** An index of the marks that are in force, kept in step with their Y.Text. */
export class Marks {
  private readonly byId = new Map<string, readonly PieceMark[]>();
  private readonly byElement = new Map<unknown, Set<PieceMark>>();

  /** The elements that ever claimed an ID, or had one claimed. */
  readonly claimed = new Set<unknown>();
  private readonly claims = new Map<string, Set<FieldMark>>();

  constructor(
    private readonly restorations: Restorations,
    private readonly report: (error: unknown) => void,
  ) {}

  about(element: unknown): ReadonlySet<PieceMark> | undefined {
    return this.byElement.get(element);
  }

  claimsTo(id: string): readonly FieldMark[] {
    return [...(this.claims.get(id) ?? EMPTY)];
  }

  /** Adds or deletes a mark. `changed` gets the elements that it may have an effect on. */
  private index(mark: PieceMark, action: 'add' | 'delete', changed: Set<unknown>): void {
    getOrCreate(this.byElement, mark.element, () => new Set())[action](mark);
    changed.add(mark.element);
    if (mark.kind !== FIELD || !mark.claim) return;
    const [id, source] = mark.claim;
    this.claimed.add(mark.element).add(source);
    getOrCreate(this.claims, id, () => new Set())[action](mark);
    for (const { element, claim } of [mark, ...this.claimsTo(id)]) changed.add(element).add(claim?.[1]);
  }

  private read({ client, clock, content }: Run): readonly PieceMark[] {
    try {
      return typeof content === 'string' ? EMPTY : readMarks(content, { client, clock });
    } catch (error) {
      this.report(error);
      return EMPTY;
    }
  }

  /** Takes in spans of the list of marks that have changed. Gives the ids of the elements whose marks did. */
  update(spans: readonly Span[]): Set<unknown> {
    const changed = new Set<unknown>();
    for (const span of spans) {
      const live = new Map(this.restorations.runsIn(span).map((run) => [keyOf(run), run]));
      // A deleted span may be far longer than the marks are many.
      const keys =
        span.length > this.byId.size
          ? [...this.byId].flatMap(([key, [{ id }]]) =>
              id.client === span.client && id.clock >= span.clock && id.clock < span.clock + span.length
                ? key
                : [],
            )
          : Array.from({ length: span.length }, (_, i) =>
              keyOf({ client: span.client, clock: span.clock + i }),
            );
      for (const key of keys) {
        if (live.has(key)) continue;
        for (const mark of this.byId.get(key) ?? EMPTY) this.index(mark, 'delete', changed);
        this.byId.delete(key);
      }
      for (const [key, run] of live) {
        const marks = this.byId.has(key) ? EMPTY : this.read(run);
        if (marks.length > 0) this.byId.set(key, marks);
        for (const mark of marks) this.index(mark, 'add', changed);
      }
    }
    return changed;
  }
}

/** The marks on each piece of an element. A mark covers the pieces from the one that it names first to the one that it names last. */
export function marksOnPieces(
  pieces: readonly Piece[],
  marks: ReadonlySet<PieceMark> | undefined,
): (readonly PieceMark[])[] {
  if (!marks?.size) return pieces.map(() => EMPTY);
  const byStart = new Map<TokenName, PieceMark[]>();
  for (const mark of marks) append(byStart, mark.from, mark);
  let active: readonly PieceMark[] = EMPTY;
  return pieces.map((piece) => {
    const covering = active.concat(byStart.get(piece.from) ?? EMPTY);
    active = covering.filter((mark) => mark.kind !== JOIN && mark.to !== piece.to);
    return covering;
  });
}
