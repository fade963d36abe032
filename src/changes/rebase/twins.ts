import { ELEMENT_NODE } from '../../core/node/constants.js';
import { isTextual } from '../../core/node/text.js';
import type { TreeNode, UserData } from '../../core/node/types.js';
import { append } from '../../core/util/sequences.js';
import type { Working } from '../../core/working/working.js';
import { Tracker } from './tracker.js';
import type { Piece, Source } from './weave.js';

/**
 * Two versions side by side. `mine` is the base with the operations that were rebased so far, as their author saw it.
 * `target` is the base with all the other change, and with what those operations became.
 */

/** A place in a text of the target: before the piece with an index. */
export interface Seam {
  readonly text: Working;
  readonly index: number;
}

export class Twins {
  readonly mine: Tracker;
  readonly target: Tracker;
  /** What each of my nodes was born as in the target, and what stands for it there since that was removed. */
  private readonly twins = new Map<Working, Working>();
  private readonly standIns = new Map<Working, Working>();
  private readonly sources = new Map<Working, Source>();

  /** `goesFirst` puts my insertions before theirs at one place. */
  constructor(
    base: TreeNode,
    readonly goesFirst: boolean,
  ) {
    this.target = new Tracker(base, (text) => {
      const source = { isTheirs: this.target.isTheirs(text) };
      this.sources.set(text, source);
      return source;
    });
    this.mine = new Tracker(base, (text) => {
      const twin = this.bornAs(text);
      this.target.weave.piecesOf(twin);
      return this.sources.get(twin) as Source;
    });
    this.link(this.mine.root, this.target.root);
  }

  link(node: Working, twin: Working): void {
    this.twins.set(node, twin);
  }

  standIn(node: Working, other: Working): void {
    this.standIns.set(node, other);
  }

  private bornAs(node: Working): Working {
    const way: Working[] = [];
    let at = node;
    for (; !this.twins.has(at); at = this.mine.firstParentOf(at) as Working) way.push(at);
    return way.reduceRight((parent, inner) => {
      const twin = this.target.firstPartOf(parent, inner);
      this.link(inner, twin);
      return twin;
    }, this.twins.get(at) as Working);
  }

  /** The target's node for one of mine that is no text. It may have left the tree. */
  of(node: Working): Working {
    return this.standIns.get(node) ?? this.bornAs(node);
  }

  /** The pieces in the target's tree for some of my pieces. */
  piecesFor(pieces: readonly Piece[]): Piece[] {
    const holders = new Map<Working, boolean>();
    const isThere = ({ holder }: Piece): boolean =>
      holders.get(holder) ?? (holders.set(holder, this.target.has(holder)).get(holder) as boolean);
    return pieces.flatMap((piece) => this.target.weave.find(piece)).filter(isThere);
  }

  private piecesIn(text: Working): Piece[] {
    const mine = this.mine.weave.piecesOf(text);
    const pieces = this.piecesFor(mine.filter((piece, index) => piece.isLive || index === 0));
    // A Text node of theirs that holds only the mark of my start is not mine.
    const isMere =
      pieces.length > 1 &&
      !pieces[0].isLive &&
      pieces[0].holder !== pieces[1].holder &&
      this.target.weave.indexOf(pieces[0]) > 0;
    return isMere ? pieces.slice(1) : pieces;
  }

  /** The seam after a piece, and after what they inserted there, unless I go first. */
  private after(piece: Piece): Seam {
    const pieces = this.target.weave.piecesOf(piece.holder);
    let index = pieces.indexOf(piece) + 1;
    while (!this.goesFirst && pieces[index]?.source.isTheirs) index++;
    return { text: piece.holder, index };
  }

  private before(piece: Piece): Seam {
    return { text: piece.holder, index: Math.max(1, this.target.weave.indexOf(piece)) };
  }

  /** Where a place in a text of mine is: beside the nearest of its characters that the target still has a place for. */
  seamAt(text: Working, offset: number): Seam | null {
    const index = this.mine.weave.indexAt(text, offset);
    const pieces = this.mine.weave.piecesOf(text);
    for (let distance = 0; distance < pieces.length; distance++) {
      const [left, right] = [pieces[index - 1 - distance], pieces[index + distance]];
      const previous = left && this.piecesFor([left]).at(-1);
      if (previous) return this.after(previous);
      const next = right && this.piecesFor([right])[0];
      if (next) return this.before(next);
    }
    return null;
  }

  /** Splits a text of the target at a seam, and gives the second half. */
  split({ text, index }: Seam, source: Source = { isTheirs: false }, userData?: UserData): Working {
    this.target.next = { source, index };
    return this.target.split(text, this.target.weave.offsetOf(text, index), userData);
  }

  /** A node of mine, or if they unwrapped it, what it holds. */
  private unwrapped(node: Working): Working[] {
    const nodes: Working[] = [];
    const pending = [node];
    for (let at = pending.pop(); at; at = pending.pop()) {
      const twin = at.record.nodeType === ELEMENT_NODE && this.of(at);
      if (!twin || this.target.has(twin) || !this.target.isTouched(twin)) nodes.push(at);
      else for (const child of at.children.all().reverse()) pending.push(child);
    }
    return nodes;
  }

  private isThere(node: Working): boolean {
    return isTextual(node.record) ? this.piecesIn(node).length > 0 : this.target.has(this.of(node));
  }

  private outermost(node: Working, side: 0 | -1): Working | undefined {
    return this.unwrapped(node)
      .filter((inner) => this.isThere(inner))
      .at(side);
  }

  /** The node that the first or the last of what a node of mine holds is in. */
  edgeOf(node: Working, side: 0 | -1): Working | null {
    const inner = this.outermost(node, side);
    return !inner
      ? null
      : isTextual(inner.record)
        ? (this.piecesIn(inner).at(side) as Piece).holder
        : this.of(inner);
  }

  /** Where they merged a piece with what stood before it, it gets a node of its own again. */
  private cutBefore(piece: Piece): Working {
    const { index, text } = this.before(piece);
    const isJoined = this.target.weave
      .piecesOf(text)
      .slice(0, index)
      .some(
        (other) =>
          other !== piece && (other.isLive || !other.source.isTheirs) && other.source !== piece.source,
      );
    return isJoined && this.target.weave.indexOf(piece) > 0 ? this.split({ text, index }) : text;
  }

  private cutAfter(piece: Piece): Working {
    const { holder: text } = piece;
    const pieces = this.target.weave.piecesOf(text);
    let index = pieces.indexOf(piece) + 1;
    // What they typed beside characters that are deleted still belongs to this text.
    while (
      pieces[index] &&
      (pieces[index].source.isTheirs || (!pieces[index].isLive && pieces[index].start > 0))
    )
      index++;
    if (pieces.slice(index).some(({ isLive }) => isLive)) this.split({ text, index });
    return text;
  }

  /** Like `edgeOf`, but the node begins or ends just where mine does. */
  cutAt(node: Working, side: 0 | -1): Working | null {
    const inner = this.outermost(node, side);
    const piece = inner && isTextual(inner.record) && this.piecesIn(inner).at(side);
    return piece ? (side === 0 ? this.cutBefore(piece) : this.cutAfter(piece)) : this.edgeOf(node, side);
  }

  /** The nodes of the target that a node of mine has become, cut so that they hold no other text of mine. */
  partsOf(node: Working): Working[] {
    const there = this.unwrapped(node).filter((inner) => this.isThere(inner));
    return there.flatMap((inner) => (isTextual(inner.record) ? this.textsOf(inner) : this.of(inner)));
  }

  private textsOf(node: Working): Working[] {
    const byHolder = new Map<Working, Piece[]>();
    for (const piece of this.piecesIn(node)) append(byHolder, piece.holder, piece);
    return [...byHolder.values()].map((pieces) => {
      const { weave } = this.target;
      pieces.sort((a, b) => weave.indexOf(a) - weave.indexOf(b));
      this.cutBefore(pieces[0]);
      return this.cutAfter(pieces[pieces.length - 1]);
    });
  }
}
