/**
 * The search for a matching, in three steps.
 *
 * 1. Down the tree. The roots are a pair, and each pair's children are matched among themselves, which gives new pairs.
 *    That looks through wrappers. Equal subtrees are not entered, so after a small edit this costs the way down to it.
 * 2. Across the tree. What is left over on both sides may have moved, so it is matched wherever it stands. The new
 *    pairs go through step 1.
 * 3. Text, once it is settled which elements are which.
 */

import { expectBoolean, expectFunction, expectOptions } from '../../core/node/arguments.js';
import { DOCUMENT_NODE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { pinHiddenClasses } from '../../core/node/hidden-classes.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { childrenOf, EMPTY, makeText } from '../../core/node/records.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { actsAsId } from '../../core/tree/read.js';
import { preorder } from '../../core/util/walk.js';
import { EqualityCache, LONG_LIST } from './equality-cache.js';
import { Heuristics, type KeyOf, type Propose } from './heuristics.js';
import { findJoins, type Join } from './joins.js';
import {
  addSegments,
  type ChildHunk,
  expandedChildren,
  MatchNode,
  markupHunks,
  pair,
  type TextMatch,
  unmatchedIn,
  unpairedMarkup,
} from './match-node.js';
import { isDistinctive } from './similarity.js';
import { matchText } from './text-matching.js';
import { reversed } from './text-slices.js';
import {
  findWrapping,
  firstMarkupIn,
  hasSameName,
  hasSameTag,
  type IsCounterpart,
  keepsIndentOf,
  repeatsTag,
} from './wrappers.js';

/** Options of `diff`. */
export interface DiffOptions {
  /** What tells an element from others of its name. By default its `id`, `xml:id`, `key` or `name`. */
  readonly key?: KeyOf | undefined;
  /** `true` ignores what `isEqualNode` does: attribute order, spelling, user data and a template's content. */
  readonly loose?: boolean;
}

export function heuristicsFor(options: DiffOptions | undefined): Heuristics {
  const { key, loose = false } = expectOptions(options);
  if (key !== undefined) expectFunction(key, 'key');
  return new Heuristics(new EqualityCache(expectBoolean(loose, 'loose')), key);
}

/**
 * Each operation holds its path, so changes all the way down a very deep tree would be quadratic. Once the paths
 * below the depth `SHALLOW` would have this many steps in all, what differs further down is replaced whole.
 */
const MAX_DEEP_STEPS = 1_000_000;
const SHALLOW = 64;
/** How often the search for moves runs. Pairs that it finds may have more inside them. */
const ROUNDS = 3;

/** How many old and new nodes `pairInStep` tries to skip at a difference, the likeliest first. */
const SKIPS = [
  [1, 1],
  [0, 1],
  [1, 0],
  [2, 2],
  [0, 2],
  [2, 0],
  [1, 2],
  [2, 1],
  [3, 3],
  [0, 3],
  [3, 0],
  [4, 4],
];

/** Whether two nodes are one record, or have one ID. */
function isSurelySame(a: TreeNode, b: TreeNode): boolean {
  const [id, other] = [a, b].map((node) =>
    isElement(node) ? node.attributes.find(actsAsId)?.value : undefined,
  );
  return a === b || (id !== undefined && id === other);
}

/** The state of steps 1 and 2. */
class Matcher {
  /** The nodes of the new version whose children were compared with their partner's. */
  readonly parents: MatchNode[] = [];
  /** Those that have a partner, and are yet to be compared with it. */
  private readonly pending: MatchNode[] = [];
  /** Pairs that rest on name and place, of nodes that are large or differ in key. They wait for step 2, which may do better. */
  private readonly deferredGuesses: [MatchNode, MatchNode][] = [];
  /** The characters that joins and splits kept in the texts that they cut. */
  readonly seams: TextMatch[] = [];
  private round = 0;
  /** Whether step 1 left an element, comment or instruction without a partner. */
  private hasLeftovers = false;
  private deepSteps = 0;

  constructor(private readonly heuristics: Heuristics) {}

  /** Makes a pair without asking `canPair`, and queues it for step 1. */
  private readonly accept: Propose = (before, after) => {
    pair(before, after);
    this.pending.push(after);
  };

  matchElements(before: MatchNode, after: MatchNode): void {
    this.accept(before, after);
    this.descend();
    while (this.round < ROUNDS && this.hasLeftovers) {
      this.round++;
      this.pairMoved();
      this.descend();
      for (const [a, b] of this.deferredGuesses.splice(0))
        if (this.heuristics.canPair(a, b)) this.accept(a, b);
      // Round 1 may defer more guesses, so round 2 always runs.
      if (this.pending.length === 0 && this.round > 1) break;
      this.descend();
    }
  }

  /** Step 1. It goes level by level, so that `MAX_DEEP_STEPS` cuts all branches at about one depth. */
  private descend(): void {
    for (const after of this.pending) if (after.partner) this.compare(after.partner, after);
    this.pending.length = 0;
  }

  /** Matches the children of a pair, unless the two are the same. */
  private compare(before: MatchNode, after: MatchNode): void {
    const { equality } = this.heuristics;
    // A part of one is matched with a node elsewhere, so the two must be compared in full even if they are equal.
    const hasMovedPart = before.holdsMatched || after.holdsMatched;
    if (!hasMovedPart) [before.changed, after.changed] = [null, null];
    if (!hasOwnChildren(before.node) || (!hasMovedPart && equality.isSame(before.node, after.node))) return;
    const [left, right] = [before.node, after.node].map((node) => (node as ElementNode).content);
    if (left && right && !equality.isLoose) {
      [before.content, after.content] = [new MatchNode(left, before, -1), new MatchNode(right, after, -1)];
      this.accept(before.content, after.content);
    }
    const hasEntries = this.heuristics.areEntryLists(before.node, after.node);
    const hasCells = !hasMovedPart && this.heuristics.areRows(before, after);
    const ends = hasMovedPart || hasEntries || hasCells ? [0, 0] : equality.sameEnds(before.node, after.node);
    const [oldChildren, newChildren] = [before.expand(...ends), after.expand(...ends)];
    // About how many operations this level takes: none if it only leads down to one changed child.
    const changes =
      oldChildren.length +
      newChildren.length -
      (equality.isSameWithoutChildren(before.node, after.node) ? 2 : 1);
    if (after.depth > SHALLOW) this.deepSteps += Math.max(0, changes) * after.depth;
    if (this.deepSteps > MAX_DEEP_STEPS) return;
    this.parents.push(after);
    if (hasEntries) this.heuristics.pairEntries(oldChildren, newChildren, this.accept);
    if (hasCells) {
      const [old, now] = [oldChildren, newChildren].map(unpairedMarkup);
      old.forEach((cell, column) => void this.accept(cell, now[column]));
    }
    this.pairChildren(oldChildren, newChildren);
    if (before.node.nodeType !== DOCUMENT_NODE) this.pairJoins(oldChildren, newChildren);
    this.guess(oldChildren, newChildren);
    this.hasLeftovers ||= unpairedMarkup(oldChildren).length + unpairedMarkup(newChildren).length > 0;
  }

  /** Whether `outer` may be a wrapper of `inner`, as when a `div` was put around a `div`. It reads little of either. */
  private mayWrap(outer: TreeNode, inner: TreeNode): boolean {
    const [children, parts] = [childrenOf(outer), childrenOf(inner)];
    // Two that share their first or last child element are versions of one. `?? null`: having none is not sharing.
    const sharesEnd = (end: 'find' | 'findLast'): boolean =>
      children[end](isElement) === (parts[end](isElement) ?? null);
    if (sharesEnd('find') || sharesEnd('findLast')) return false;
    if (repeatsTag(outer, inner)) return !keepsIndentOf(inner, outer, firstMarkupIn(outer));
    const [first, other] = [firstMarkupIn(outer), firstMarkupIn(inner)];
    if (children.length === parts.length && first && other && hasSameTag(first, other))
      return children.includes(inner);
    return children.some((child) => childrenOf(child).length === parts.length && hasSameTag(child, inner));
  }

  /** Pairs what was wrapped, or else what was unwrapped. What stands beside it is left to the other heuristics. */
  private pairWrapped({ before, after }: ChildHunk, isCounterpart: IsCounterpart): void {
    const wrap = findWrapping(before, after, isCounterpart);
    const found = wrap ?? findWrapping(after, before, isCounterpart);
    if (!found?.pairs.every(([a, b]) => this.heuristics.canPair(a, b))) return;
    for (const wrapper of found.wrappers) wrapper.isWrapper = true;
    for (const [bare, wrapped] of found.pairs) {
      if (wrapped.parent?.isWrapper) this.accept(wrap ? bare : wrapped, wrap ? wrapped : bare);
    }
  }

  /** Goes down two long lists side by side, and pairs the equal nodes between small changes. That spares hashing them. */
  private pairInStep({ before, after }: ChildHunk): void {
    const isSame = (i: number, j: number): boolean =>
      i < before.length && j < after.length && this.heuristics.equality.isSame(before[i].node, after[j].node);
    // Where the versions share records, those say more surely which node is which.
    if (
      before.some(
        ({ node }, i) => node === after[i]?.node || node === after[i + after.length - before.length]?.node,
      )
    )
      return;
    for (let [i, j] = [0, 0]; i < before.length && j < after.length; i++, j++) {
      if (!isSame(i, j)) {
        const skip = SKIPS.find(([a, b]) => isSame(i + a, j + b) && isSame(i + a + 1, j + b + 1));
        if (!skip) return;
        // Among equal rows any skip fits, so a row that only got a wrapper inside must not make the lists slip.
        if (skip[0] !== skip[1] && this.heuristics.addedWrappers(before[i].node, after[j].node)) continue;
        [i, j] = [i + skip[0], j + skip[1]];
      }
      if (before[i].holdsMatched || after[j].holdsMatched) continue;
      [before[i].changed, after[j].changed] = [null, null];
      pair(before[i], after[j]);
    }
  }

  private pairChildren(before: MatchNode[], after: MatchNode[]): void {
    const { heuristics, accept } = this;
    const rest = (): ChildHunk => ({ before: unpairedMarkup(before), after: unpairedMarkup(after) });
    const isDone = (): boolean => [before, after].some((places) => unpairedMarkup(places).length === 0);
    if (isDone()) return;
    if (before[0].parent?.node.nodeType === DOCUMENT_NODE) {
      // A document has room for one root element, so the two pair whatever their names and keys.
      const [from, to] = [before, after].map((places) => places.find(({ node }) => isElement(node)));
      if (from && to && heuristics.equality.canBecome(from.node, to.node)) accept(from, to);
    }
    this.pairWrapped(rest(), heuristics.isCounterpart);
    if (before.length > LONG_LIST && after.length > LONG_LIST) this.pairInStep(rest());
    this.pairOnlyChange(rest());
    if (isDone()) return;
    heuristics.pairSurely(before, after, accept);
    if (isDone()) return;
    for (const hunk of markupHunks(before, after)) this.pairWrapped(hunk, heuristics.isEditedCounterpart);
    heuristics.pairLikely(before, after, accept);
  }

  private guess(before: MatchNode[], after: MatchNode[]): void {
    const { heuristics, accept } = this;
    if ([before, after].some((places) => unpairedMarkup(places).length === 0)) return;
    for (const [from, to] of markupHunks(before, after).flatMap((hunk) => heuristics.guesses(hunk))) {
      const mayHaveMoved =
        isDistinctive(from) || isDistinctive(to) || heuristics.keysDiffer(from.node, to.node);
      if (this.round < ROUNDS - 1 && mayHaveMoved) this.deferredGuesses.push([from, to]);
      else accept(from, to);
    }
  }

  /** Pairs the elements that were joined, and those that were split. That overrules a pair that likeness made. */
  private pairJoins(before: MatchNode[], after: MatchNode[]): void {
    if (unpairedMarkup(before).length > 0)
      for (const join of findJoins(after, before, this.heuristics)) this.acceptJoin(join, false);
    if (unpairedMarkup(after).length > 0)
      for (const join of findJoins(before, after, this.heuristics)) this.acceptJoin(join, true);
  }

  private acceptJoin({ whole, half, pairs, texts }: Join, isSplit: boolean): void {
    const inOrder = (inHalf: MatchNode, inWhole: MatchNode): [MatchNode, MatchNode] =>
      isSplit ? [inWhole, inHalf] : [inHalf, inWhole];
    const [before, after] = inOrder(half, whole);
    const isPending = after.partner !== null;
    if (whole.partner) [whole.partner.partner, whole.partner] = [null, null];
    // From the inside out, so that each element knows that it holds matched nodes by the time that it is paired.
    const seams = isSplit ? texts.map(reversed) : texts;
    addSegments(seams);
    this.seams.push(...seams);
    for (const [inHalf, inWhole] of pairs.toReversed()) this.accept(...inOrder(inHalf, inWhole));
    (isPending ? pair : this.accept)(before, after);
  }

  /** If one element differs on each side, and nothing else in the tree so far, it is an ancestor of the one edit. */
  private pairOnlyChange({ before, after }: ChildHunk): void {
    if (before.length !== 1 || after.length !== 1 || this.hasLeftovers) return;
    const [a, b] = [before[0], after[0]];
    if (this.pending.at(-1) !== b.parent || !hasSameName(a.node, b.node) || !this.heuristics.canPair(a, b))
      return;
    if (!this.mayWrap(a.node, b.node) && !this.mayWrap(b.node, a.node)) this.accept(a, b);
  }

  /** Step 2. The `tops` are the leftovers of step 1 in each version. */
  private pairMoved(): void {
    const { heuristics } = this;
    const tops = [this.parents.map(({ partner }) => partner as MatchNode), this.parents].map((parents) =>
      parents.flatMap(({ changed, node }) =>
        node.nodeType === DOCUMENT_NODE ? [] : unpairedMarkup(changed as MatchNode[]),
      ),
    );
    /** The nodes inside a new pair, which are left to step 1. */
    const covered = new Set<MatchNode>();
    const propose: Propose = (a, b) => {
      if (covered.has(a) || covered.has(b) || !heuristics.canPair(a, b)) return;
      // A small node in a removed subtree is not taken for its like in an inserted one.
      if (!a.parent?.partner && !b.parent?.partner && !isDistinctive(a) && !isSurelySame(a.node, b.node))
        return;
      this.accept(a, b);
      for (const place of preorder([a, b], (at) => (covered.has(at) ? EMPTY : expandedChildren(at))))
        covered.add(place);
    };
    heuristics.byIdentity(tops[0], tops[1], propose);
    if (tops.some((places) => unpairedMarkup(places).length === 0)) return;
    const all = tops.map((places) => unpairedMarkup(unpairedMarkup(places).flatMap(unmatchedIn)));
    const free = (sides: MatchNode[][]): [MatchNode[], MatchNode[]] =>
      sides.map((places) => places.filter((place) => !covered.has(place))) as [MatchNode[], MatchNode[]];
    // Whole nodes before the parts of others, or an edited one would lose its children one by one.
    for (const sides of [tops, [tops[0], all[1]], [all[0], tops[1]], all]) {
      heuristics.byIdentity(...free(sides), propose);
      heuristics.byEquality(...free(sides), propose, { inOrder: true });
      heuristics.byGroup(...free(sides), (node) => heuristics.keyOf(node), propose);
      const [before, after] = free(sides).map((places) => places.filter(isDistinctive));
      heuristics.bySimilarity(before, after, propose);
    }
  }
}

/** The matching of two versions, as its two roots. `canBecome` has to hold for them. */
export function match(
  oldRoot: TreeNode,
  newRoot: TreeNode,
  heuristics: Heuristics,
): [before: MatchNode, after: MatchNode] {
  const [before, after] = [new MatchNode(oldRoot, null, -1), new MatchNode(newRoot, null, -1)];
  const matcher = new Matcher(heuristics);
  matcher.matchElements(before, after);
  matchText(before, after, matcher.parents, matcher.seams, heuristics);
  return [before, after];
}

/**
 * The matching of two trees that differ only along one path, in texts and attributes, as after most keystrokes.
 * It needs none of `match`'s search. Gives the new root, or `null` for any other two trees.
 */
export function matchAlongOnePath(
  oldRoot: TreeNode,
  newRoot: TreeNode,
  equality: EqualityCache,
): MatchNode | null {
  const top = new MatchNode(newRoot, null, -1);
  for (let [before, after] = [new MatchNode(oldRoot, null, -1), top]; after; ) {
    const [a, b] = [before.node, after.node];
    const count = childrenOf(a).length;
    if (a.nodeType !== b.nodeType || !hasSameName(a, b)) return null;
    if ('content' in a || 'content' in b || count !== childrenOf(b).length) return null;
    pair(before, after);
    if (!hasOwnChildren(a)) break;
    const [start, end] = equality.sameEnds(a, b);
    if (start + end + 1 < count) return null;
    [[before], [after]] = [before.expand(start, end), after.expand(start, end)];
  }
  return top;
}

pinHiddenClasses(new Matcher(heuristicsFor(undefined)), new MatchNode(makeText(''), null, -1));
