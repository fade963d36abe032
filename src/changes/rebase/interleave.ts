/**
 * Puts the tokens of two changes into the base, and nests them into pieces.
 *
 * Each change is well nested by itself, but one's wrapper may overlap the other's, or a split. As in HTML's parser, what
 * is still open inside something that ends is closed there and opened again: at once after an `end`, and after the
 * matching `resume` after a `pause`. So bold across another's Enter is `<p><b>a</b></p><p><b>b</b></p>`.
 */

import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { childrenOf, EMPTY, list } from '../../core/node/records.js';
import { isTextual } from '../../core/node/text.js';
import { inDocumentOrder } from '../../core/tree/position.js';
import { ancestry, enterAndLeave } from '../../core/util/walk.js';
import type { BoundaryChange, Enclosure, Fate, Gap, Kept, NodeChange, Token } from '../boundaries/types.js';
import { type MatchNode, pairedContent } from '../diff/match-node.js';
import type { BySide, Side } from '../three-way/sides.js';
import { bySide, SIDES } from '../three-way/sides.js';
import type { Characters, Item, NodePiece, Whole } from './pieces.js';

/** One side's change, and the root of the base in its matching. */
export interface SideChange {
  readonly base: MatchNode;
  readonly change: BoundaryChange;
}

/**
 * The order of what the two sides put into one gap. So typing continues the text before it, and a node that is put
 * beside what another wraps stays outside. Of equals, theirs comes first.
 */
const RANKS = { text: 0, end: 1, node: 2, split: 3, start: 4 };

/** Tokens of one side that nothing may come between: one token, a `pause` up to its `resume`, or a new element. */
interface Group {
  readonly tokens: readonly Token[];
  rank: number;
}

/** A side's tokens in one gap as groups, the last first. */
function groupsOf(tokens: readonly Token[]): Group[] {
  const ended = new Set(tokens.flatMap((token) => (token.type === 'end' ? token.enclosure : [])));
  const started = new Set(tokens.flatMap((token) => (token.type === 'start' ? token.enclosure : [])));
  const groups: Group[] = [];
  let [start, depth] = [0, 0];
  tokens.forEach((token, index) => {
    const isWhole = 'enclosure' in token && started.has(token.enclosure) && ended.has(token.enclosure);
    if (token.type === 'pause' || (token.type === 'start' && isWhole)) depth++;
    if (token.type === 'resume' || (token.type === 'end' && isWhole)) depth--;
    if (depth > 0) return;
    const { type } = token;
    const rank =
      type === 'resume' || type === 'pause'
        ? RANKS.split
        : type === 'slot' || isWhole
          ? RANKS.node
          : RANKS[type];
    groups.push({ tokens: tokens.slice(start, index + 1), rank });
    start = index + 1;
  });
  // What a side put inside its own wrapper goes with that wrapper's tag.
  const lastEnd = groups.findLastIndex(({ rank }) => rank === RANKS.end);
  const firstStart = groups.findIndex(({ rank }) => rank === RANKS.start);
  groups.forEach((group, index) => {
    if (index < lastEnd) group.rank = RANKS.end;
    else if (firstStart >= 0 && index > firstStart) group.rank = RANKS.start;
  });
  return groups.reverse();
}

/** The enclosure that a group starts or ends, if it is such a token. */
const enclosureOf = ({ tokens: [token, more] }: Group): Enclosure | null =>
  !more && 'enclosure' in token ? token.enclosure : null;

const nextEnd = (groups: readonly Group[]): Enclosure =>
  enclosureOf(groups.findLast(enclosureOf) as Group) as Enclosure;

/** Whether our enclosure goes around theirs, where both start in one gap: the one that ends later does. */
function isOuter(ours: Enclosure, theirs: Enclosure): boolean {
  const [first, second] = [ours, theirs].map(({ end }) => {
    const { parent, offset } = end as Gap;
    return list([...ancestry(parent).map(({ index }) => index), offset]);
  });
  const order = inDocumentOrder(first, second);
  if (order !== 0) return order > 0;
  // Both enclose the same. From the inside out they nest as a wrapper of one text, a move, and any other wrapper. So moved
  // words take their bold along, and a moved element leaves its new wrapper, which might not fit where it goes.
  // Of two moves of one node the inner one takes it, so that has to be theirs.
  const isMark = ({ after }: Kept): boolean =>
    childrenOf(after.node).length === 1 && isTextual(childrenOf(after.node)[0]);
  const outwardness = ({ wrapper }: Enclosure): number => (!wrapper ? 1 : isMark(wrapper) ? 0 : 2);
  return outwardness(ours) >= outwardness(theirs);
}

/** A whole that has begun, with the fates that its next piece will have. */
interface OpenWhole {
  readonly whole: Whole;
  readonly fates: BySide<Fate | null>;
  /** What was open inside it when it was paused. */
  suspended: readonly OpenWhole[];
}

/** Builds the tree of pieces from tags and tokens, in their order. */
class PieceBuilder {
  private readonly stack: { readonly open: OpenWhole; readonly piece: NodePiece }[] = [];
  private readonly wholes = new Map<MatchNode | Enclosure, OpenWhole>();

  get current(): NodePiece {
    return this.stack[this.stack.length - 1].piece;
  }

  add(item: Item): void {
    this.current.items?.push(item);
  }

  /** A node that is not looked into. */
  addLeaf(whole: Whole, fates: BySide<Fate | null>): void {
    this.add({ type: 'piece', whole, parent: this.current, fates, items: null });
  }

  private open(open: OpenWhole): void {
    const parent = this.stack.at(-1)?.piece ?? null;
    const piece: NodePiece = {
      type: 'piece',
      whole: open.whole,
      parent,
      fates: { ...open.fates },
      items: [],
    };
    parent?.items?.push(piece);
    this.stack.push({ open, piece });
  }

  /** Closes the piece of a whole, and gives those that were open inside it. */
  private close(key: MatchNode | Enclosure): OpenWhole[] {
    return this.stack
      .splice(this.depthOf(key))
      .slice(1)
      .map(({ open }) => open);
  }

  private depthOf(key: MatchNode | Enclosure): number {
    const whole = this.wholes.get(key);
    return this.stack.findLastIndex(({ open }) => open === whole);
  }

  begin(keys: readonly (MatchNode | Enclosure)[], whole: Whole, fates: BySide<Fate | null>): void {
    const open = { whole, fates, suspended: EMPTY };
    for (const key of keys) this.wholes.set(key, open);
    this.open(open);
  }

  end(key: MatchNode | Enclosure): void {
    for (const inner of this.close(key)) this.open(inner);
  }

  private pause(node: MatchNode): void {
    (this.wholes.get(node) as OpenWhole).suspended = this.close(node);
  }

  private resume(node: MatchNode, fates: Partial<BySide<Fate>>): void {
    const open = this.wholes.get(node) as OpenWhole;
    Object.assign(open.fates, fates);
    for (const whole of [open, ...open.suspended]) this.open(whole);
  }

  private write(side: Side, token: Token): void {
    const only = <T>(value: T): BySide<T | null> => bySide((one) => (one === side ? value : null));
    switch (token.type) {
      case 'text':
        return this.add({
          type: 'characters',
          length: token.to - token.from,
          isTyped: true,
          places: only({ text: token.after, offset: token.from }),
        });
      case 'node':
        return this.addLeaf(
          { record: token.after.node, side, place: null, move: null },
          only({ after: token.after, isJoined: false }),
        );
      case 'slot':
        return this.add({ type: 'slot', parent: this.current, side, move: token.move });
      case 'start': {
        const { wrapper, move } = token.enclosure;
        return this.begin(
          [token.enclosure],
          { record: wrapper?.after.node ?? null, side, place: null, move },
          only(wrapper),
        );
      }
      case 'end':
        return this.end(token.enclosure);
      case 'pause':
        return this.pause(token.before);
      case 'resume':
        return this.resume(token.before, { [side]: token.fate });
      default:
        return token satisfies never;
    }
  }

  private nextSide({ ours, theirs }: BySide<Group[]>): Side {
    const [ourRank, theirRank] = [ours, theirs].map((groups) => groups.at(-1)?.rank ?? Infinity);
    if (ourRank !== theirRank) return ourRank < theirRank ? 'ours' : 'theirs';
    if (ourRank === RANKS.end)
      return this.depthOf(nextEnd(ours)) > this.depthOf(nextEnd(theirs)) ? 'ours' : 'theirs';
    if (ourRank !== RANKS.start) return 'theirs';
    const [our, their] = [ours, theirs].map((groups) => enclosureOf(groups[groups.length - 1]));
    // What follows a side's `start` is inside that, and has to stay outside what the other side begins here.
    if (!our || !their) return their ? 'ours' : 'theirs';
    return isOuter(our, their) ? 'ours' : 'theirs';
  }

  /** Writes what both sides put into one gap. */
  writeGap(tokens: BySide<readonly Token[]>): void {
    const groups = bySide((side) => groupsOf(tokens[side]));
    while (groups.ours.length + groups.theirs.length > 0) {
      const next = bySide((side) => groups[side].at(-1)?.tokens ?? EMPTY);
      const [ours, theirs] = SIDES.map((side) => next[side].at(-1));
      if (ours?.type === 'resume' && theirs?.type === 'resume' && 'data' in ours.before.node) {
        // Both cut a text here. That is one cut, and what they put into it is one gap of its parent.
        for (const side of SIDES) groups[side].pop();
        this.pause(ours.before);
        this.writeGap(bySide((side) => next[side].slice(1, -1)));
        this.resume(ours.before, { ours: ours.fate, theirs: theirs.fate });
      } else {
        const side = this.nextSide(groups);
        for (const token of (groups[side].pop() as Group).tokens) this.write(side, token);
      }
    }
  }
}

/** A node of the base, by its place in each side's matching. */
type BaseNode = BySide<MatchNode>;

/** Where the characters of a text from an offset on are on one side. Offsets have to be asked for in order. */
function characterFinder({ partner, segments }: MatchNode): (offset: number) => Characters['places'][Side] {
  const runs = segments?.flatMap(({ after, runs }) => runs.map((run) => ({ ...run, after }))) ?? [];
  let next = 0;
  return (offset) => {
    if (partner) return { text: partner, offset };
    while (next < runs.length && runs[next].from + runs[next].length <= offset) next++;
    const run = runs.at(next);
    return run && run.from <= offset ? { text: run.after, offset: run.to + offset - run.from } : null;
  };
}

/** Walks the base where either side changed it, and writes its tags and characters with both sides' tokens between them. */
export function interleave(sides: BySide<SideChange>): NodePiece {
  const builder = new PieceBuilder();
  const changeOf = (side: Side, node: BaseNode): NodeChange | undefined => sides[side].change.get(node[side]);
  const isChanged = (node: BaseNode): boolean =>
    SIDES.some((side) => changeOf(side, node) || node[side].holdsMatched);

  function writeGap(parent: BaseNode, offset: number): void {
    const tokens = bySide((side) => changeOf(side, parent)?.tokens.get(offset) ?? EMPTY);
    if (tokens.ours.length + tokens.theirs.length > 0) builder.writeGap(tokens);
  }

  /** Cuts a text wherever a side put something in, or began or stopped deleting. */
  function writeText(text: BaseNode, length: number): void {
    const cuts = SIDES.flatMap((side) => [
      ...(changeOf(side, text)?.tokens.keys() ?? []),
      ...(text[side].segments ?? []).flatMap(({ runs }) =>
        runs.flatMap((run) => [run.from, run.from + run.length]),
      ),
    ]);
    const offsets = [...new Set([0, length, ...cuts])].sort((a, b) => a - b);
    const finders = bySide((side) => characterFinder(text[side]));
    offsets.forEach((offset, index) => {
      writeGap(text, offset);
      if (offset === length) return;
      const places = bySide((side) => finders[side](offset));
      builder.add({ type: 'characters', length: offsets[index + 1] - offset, isTyped: false, places });
    });
  }

  function partsOf(node: BaseNode): BaseNode[] {
    const children = bySide((side) => node[side].expandAll());
    const parts = children.ours.map((_, index) => bySide((side) => children[side][index]));
    return 'content' in node.ours.node ? [bySide((side) => pairedContent(node[side])), ...parts] : parts;
  }

  const base = bySide((side) => sides[side].base);
  let root: NodePiece | undefined;
  enterAndLeave(
    [base],
    (node) => {
      const { node: record } = node.ours;
      const whole = { record, side: null, place: node.ours, move: null };
      const fates = bySide((side): Fate | null => {
        const after = node[side].partner;
        return changeOf(side, node)?.fate ?? (after ? { after, isJoined: false } : 'removed');
      });
      if (node !== base && !isChanged(node)) {
        builder.addLeaf(whole, fates);
        return EMPTY;
      }
      builder.begin([node.ours, node.theirs], whole, fates);
      root ??= builder.current;
      if ('data' in record) writeText(node, record.data.length);
      if (!hasOwnChildren(record)) return EMPTY;
      if (!('content' in record)) writeGap(node, 0);
      return partsOf(node);
    },
    (node) => {
      if (node === base) return;
      if (isChanged(node)) builder.end(node.ours);
      writeGap(
        bySide((side) => node[side].parent as MatchNode),
        node.ours.index + 1,
      );
    },
  );
  return root as NodePiece;
}
