/** Which pieces and runs an element shows as its children: this is where marks and moves take effect. */

import { DOCUMENT_FRAGMENT_NODE } from '../../core/node/constants.js';
import { EMPTY } from '../../core/node/records.js';
import { fittingMarks, makeMark } from '../../core/node/spelling.js';
import { isSpace } from '../../core/node/text.js';
import type { Mark, TreeNode } from '../../core/node/types.js';
import { computeBottomUp, visitPreorder } from '../../core/util/walk.js';
import type { FieldReader } from './fields.js';
import { CDATA, charactersOf, HALF, isBoundary, SLOT, SPELLING, TEXT, WHOLE } from './format.js';
import type { ItemStore } from './internals.js';
import { contentOf } from './internals.js';
import { JOIN, UNWRAP } from './mark-format.js';
import type { Moves } from './moves.js';
import type { PlacedRun } from './pieces.js';
import { Boundary, Piece } from './pieces.js';
import type { Restorations, Run } from './restorations.js';
import { isNextRun } from './restorations.js';

/** What a piece holds, as far as that decides whether it is shown. */
const NOTHING = 0;
const ONLY_SPACE = 1;
const CONTENT = 2;

/** A piece, or some of its items. */
type HasItems = Pick<Piece, 'items'>;

/** Pieces that are one node, or runs that are. */
export type Child = { readonly pieces: Piece[] } | { readonly runs: PlacedRun[] };

const kindOf = ({ content }: Run): string =>
  typeof content === 'string' || content[0] === HALF ? '' : content[0];
export const beginsText = (run: Run): boolean => kindOf(run) === TEXT || kindOf(run) === CDATA;

/** Whether a piece only passes on what is in it. */
export const isTransparent = (piece: Piece): boolean => piece.container.isRange || piece.has(UNWRAP);

/** Whether a piece goes on from one of some others that came just before it. */
function continues(piece: Piece, previous: readonly Piece[]): boolean {
  return previous.some(
    (other) =>
      (!piece.isExplicit && other.container === piece.container) ||
      piece.marks.some(
        (mark) => mark.kind === JOIN && mark.partner === other.container.id && mark.to === other.to,
      ),
  );
}

function addRun(runs: PlacedRun[], run: PlacedRun): void {
  const last = runs.length > 0 ? runs[runs.length - 1] : null;
  if (typeof last?.content === 'string' && typeof run.content === 'string' && isNextRun(last, run))
    runs[runs.length - 1] = { ...last, content: last.content + run.content };
  else runs.push(run);
}

/** Lists what is in the pieces of one document. */
export class Lister {
  constructor(
    private readonly store: ItemStore,
    private readonly restorations: Restorations,
    private readonly moves: Moves,
    private readonly fields: FieldReader,
  ) {}

  /** The content after a boundary. Characters with consecutive ids are one run, however Yjs has cut them into items. */
  runsAfter(boundary: Boundary): PlacedRun[] {
    const runs: PlacedRun[] = [];
    let item = boundary.item ? boundary.item.right : this.store.first('sequence');
    for (; item; item = item.right) {
      const content = contentOf(item);
      if (isBoundary(content)) break;
      if (content !== null) addRun(runs, { client: item.id.client, clock: item.id.clock, content, boundary });
      else for (const run of this.restorations.runsOf(item)) addRun(runs, { ...run, boundary });
    }
    return runs;
  }

  /** The runs and pieces in some pieces, in order. Slots and transparent pieces give way to what they show. */
  shownIn(
    pieces: readonly HasItems[],
    runsAfter = (boundary: Boundary): PlacedRun[] => this.runsAfter(boundary),
  ): (Piece | PlacedRun)[] {
    const shown: (Piece | PlacedRun)[] = [];
    const itemsOf = (list: readonly HasItems[]): readonly (Piece | Boundary)[] =>
      list.length === 1 ? list[0].items : list.flatMap(({ items }) => items);
    visitPreorder<Piece | Boundary | PlacedRun>(itemsOf(pieces), (item) => {
      if (item instanceof Boundary) return runsAfter(item);
      if (item instanceof Piece && isTransparent(item)) return this.moves.slotOf(item) ? EMPTY : item.items;
      if (!(item instanceof Piece) && kindOf(item) === SLOT)
        return itemsOf(this.moves.shownBy(item.content[1], item));
      shown.push(item);
      return EMPTY;
    });
    return shown;
  }

  /** Whether a piece is only shown if it holds something. */
  isConditional(piece: Piece): boolean {
    return !piece.isExplicit || this.fields.isRemoved(piece);
  }

  /** Whether a person put a piece there as content. The half of a split and a wrapper only count by what is in them. */
  private isContent(piece: Piece): boolean {
    const [, , stored] = piece.container.start.payload;
    const isTemplateContent = (stored as TreeNode | null)?.nodeType === DOCUMENT_FRAGMENT_NODE;
    return (
      piece.from === null && !piece.container.isWrapper && !isTemplateContent && !this.fields.isRemoved(piece)
    );
  }

  private fillOf(top: Piece): number {
    const fillOf = (item: Piece | PlacedRun): number => {
      if (!(item instanceof Piece))
        return kindOf(item) === WHOLE || kindOf(item) === CDATA || !isSpace(charactersOf(item.content))
          ? CONTENT
          : ONLY_SPACE;
      if (this.isContent(item)) return CONTENT;
      return this.isShown(item) ? Math.max(ONLY_SPACE, item.fill as number) : NOTHING;
    };
    computeBottomUp(
      top,
      (piece) =>
        this.shownIn([piece]).filter((item): item is Piece => item instanceof Piece && !this.isContent(item)),
      (piece) => piece.fill !== null,
      (piece) => {
        piece.fill = this.shownIn([piece]).reduce((most, item) => Math.max(most, fillOf(item)), NOTHING);
      },
    );
    return top.fill as number;
  }

  /** What was removed stays around content that its remover didn't see. What is left of a cut is shown if it holds anything. */
  isShown(piece: Piece): boolean {
    return (
      !this.isConditional(piece) ||
      this.fillOf(piece) >= (this.fields.isRemoved(piece) ? CONTENT : ONLY_SPACE)
    );
  }

  /** The children of an element. Characters without a token of their own go on from the text before them. */
  childrenOf(pieces: readonly HasItems[]): Child[] {
    const children: Child[] = [];
    let text: PlacedRun[] | null = null;
    let element: Piece[] | null = null;
    /** The last piece of the last child, and the hidden pieces after it that go on from it. */
    let previous: Piece[] = [];
    for (const item of this.shownIn(pieces)) {
      if (item instanceof Piece) {
        const isJoined =
          element !== null && (item.marks.length > 0 || !item.isExplicit) && continues(item, previous);
        if (!this.isShown(item)) {
          if (isJoined) previous.push(item);
          continue;
        }
        if (!element || !isJoined) {
          element = [];
          children.push({ pieces: element });
        }
        element.push(item);
        [text, previous] = [null, [item]];
        continue;
      }
      const kind = kindOf(item);
      if (kind === WHOLE || beginsText(item) || (kind === '' && !text)) {
        const runs = [item];
        children.push({ runs });
        [text, element] = [kind === WHOLE ? null : runs, null];
      } else if (kind === '' || kind === SPELLING) {
        text?.push(item);
      }
    }
    return children;
  }
}

/** The data in some runs, and its spelling. */
export function dataOf(runs: readonly Run[]): [data: string, marks: Mark[]] {
  const marks: Mark[] = [];
  let data = '';
  for (const { content } of runs) {
    if (typeof content !== 'string' && content[0] === SPELLING) {
      const [, length, source] = content;
      if (Number.isInteger(length) && (length as number) >= 0 && typeof source === 'string')
        marks.push(makeMark(data.length, length as number, source));
    }
    data += charactersOf(content);
  }
  return [data, marks.length > 0 ? fittingMarks(marks, data.length) : marks];
}
