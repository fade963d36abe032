/**
 * Finds out which node became which: first among the children of each pair, then among all that is left,
 * which may have moved, and last for text, which may have been cut and joined.
 */

import { expectBoolean, expectFunction, expectOptions } from '../../core/node/arguments.js';
import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { childrenOf, EMPTY, makeText } from '../../core/node/records.js';
import { keepSpecimens } from '../../core/node/specimens.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { sharedEnds } from '../../core/util/sequences.js';
import { EqualityCache, LONG_LIST } from './equality-cache.js';
import { Heuristics, type KeyOf, type Propose } from './heuristics.js';
import { expandedChildren, gapsBetween, MatchNode, matchNodesFrom, pair, unmatchedIn } from './match-node.js';
import { leadingText } from './similarity.js';
import { matchText } from './text-matching.js';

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

/** Each operation holds its path, so changes all the way down a very deep tree would be quadratic. */
const MAX_DEEP_STEPS = 1_000_000;
const SHALLOW = 64;
/** How often the search for moves runs. Pairs that it finds may have more inside them. */
const ROUNDS = 3;
/** With this many characters a node is no mere value, which an equal one elsewhere might be by chance. */
const DISTINCTIVE_SIZE = 64;

/** How many nodes of each list a small change may take. */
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

const isDistinctive = ({ node }: MatchNode): boolean =>
  leadingText(node, DISTINCTIVE_SIZE).length === DISTINCTIVE_SIZE;
const markupIn = (places: readonly MatchNode[]): MatchNode[] =>
  places.filter(({ node, partner }) => !partner && node.nodeType !== TEXT_NODE);

class Matcher {
  /** The new spots whose children were compared with their partner's. */
  readonly parents: MatchNode[] = [];
  private readonly pending: MatchNode[] = [];
  /** Large nodes that only their place speaks for. They wait, in case one of them turns up elsewhere. */
  private guesses: [MatchNode, MatchNode][] = [];
  private round = 0;
  private hasLeftovers = false;
  private deepSteps = 0;

  constructor(private readonly heuristics: Heuristics) {}

  private readonly accept: Propose = (old, fresh) => {
    pair(old, fresh);
    this.pending.push(fresh);
  };

  run(old: MatchNode, fresh: MatchNode): void {
    this.accept(old, fresh);
    for (this.descend(); this.round < ROUNDS && this.hasLeftovers; this.descend()) {
      this.round++;
      this.pairMoved();
      this.descend();
      const { guesses } = this;
      this.guesses = [];
      for (const [a, b] of guesses) if (this.heuristics.canPair(a, b)) this.accept(a, b);
      if (this.pending.length === 0 && this.round > 1) break;
    }
  }

  /** Level by level, so that the cost of deep paths shows before the descent has gone further. */
  private descend(): void {
    for (const fresh of this.pending) this.compare(fresh.partner as MatchNode, fresh);
    this.pending.length = 0;
  }

  private compare(old: MatchNode, fresh: MatchNode): void {
    const { equality } = this.heuristics;
    const isDisturbed = old.holdsMatched || fresh.holdsMatched;
    if (!isDisturbed) [old.changed, fresh.changed] = [null, null];
    if (!hasOwnChildren(old.node) || (!isDisturbed && equality.isSame(old.node, fresh.node))) return;
    const [ours, theirs] = [old.node, fresh.node].map((node) => (node as ElementNode).content);
    if (ours && theirs && !equality.isLoose) {
      [old.content, fresh.content] = [new MatchNode(ours, old, -1), new MatchNode(theirs, fresh, -1)];
      this.accept(old.content, fresh.content);
    }
    const ends = isDisturbed ? [0, 0] : this.sameEnds(old.node, fresh.node);
    const [before, after] = [old.expand(...ends), fresh.expand(...ends)];
    const changes =
      before.length + after.length - (equality.isSameWithoutChildren(old.node, fresh.node) ? 2 : 1);
    if (fresh.depth > SHALLOW) this.deepSteps += Math.max(0, changes) * fresh.depth;
    if (this.deepSteps > MAX_DEEP_STEPS) return;
    this.parents.push(fresh);
    this.pairChildren(before, after);
    this.hasLeftovers ||= markupIn(before).length + markupIn(after).length > 0;
  }

  /** How many children are the same at each end. Those that are shared go first: an equal one may be a twin. */
  private sameEnds(a: TreeNode, b: TreeNode): [start: number, end: number] {
    const { equality } = this.heuristics;
    const [old, fresh] = [childrenOf(a), childrenOf(b)];
    const shorter = Math.min(old.length, fresh.length);
    let [start, end] = sharedEnds(old, fresh, equality.knownPrefix(a, b));
    while (start + end < shorter && equality.isSame(old[start], fresh[start])) start++;
    while (start + end < shorter && equality.isSame(old[old.length - 1 - end], fresh[fresh.length - 1 - end]))
      end++;
    return [start, end];
  }

  private wraps(outer: TreeNode, inner: TreeNode): boolean {
    const [children, parts] = [childrenOf(outer), childrenOf(inner)];
    const sharesEnd = (end: 'find' | 'findLast'): boolean =>
      children[end](isElement) === (parts[end](isElement) ?? null);
    if (sharesEnd('find') || sharesEnd('findLast')) return false;
    if (parts.length === 0 || parts.length === children.length) return children.includes(inner);
    return children.some(
      (child) => childrenOf(child).length === parts.length && this.heuristics.equality.isSame(child, inner),
    );
  }

  /** Goes down two long lists side by side, and pairs the equal nodes between small changes. That spares hashing them. */
  private pairInStep(old: readonly MatchNode[], fresh: readonly MatchNode[]): void {
    const isSame = (i: number, j: number): boolean =>
      i < old.length && j < fresh.length && this.heuristics.equality.isSame(old[i].node, fresh[j].node);
    // Versions that share their nodes have better evidence.
    if (
      old.some(
        ({ node }, i) => node === fresh[i]?.node || node === fresh[i + fresh.length - old.length]?.node,
      )
    )
      return;
    for (let [i, j] = [0, 0]; i < old.length && j < fresh.length; i++, j++) {
      if (!isSame(i, j)) {
        const skip = SKIPS.find(([a, b]) => isSame(i + a, j + b) && isSame(i + a + 1, j + b + 1));
        if (!skip) return;
        [i, j] = [i + skip[0], j + skip[1]];
      }
      if (!old[i].holdsMatched && !fresh[j].holdsMatched) pair(old[i], fresh[j]);
    }
  }

  private pairChildren(old: MatchNode[], fresh: MatchNode[]): void {
    const { heuristics, accept } = this;
    if (old.length > LONG_LIST && fresh.length > LONG_LIST) this.pairInStep(markupIn(old), markupIn(fresh));
    const [ours, theirs] = [markupIn(old), markupIn(fresh)];
    if (ours.length === 0 || theirs.length === 0) return;
    const [a, b] = [ours[0], theirs[0]];
    if (a.parent?.node.nodeType === DOCUMENT_NODE) {
      const [from, to] = [ours, theirs].map((places) =>
        places.find(({ node }) => node.nodeType === ELEMENT_NODE),
      );
      if (from && to && heuristics.equality.canBecome(from.node, to.node)) accept(from, to);
    }
    // On the way down to a single change, there is nothing else that the two could be.
    const isOnlyChange =
      ours.length === 1 && theirs.length === 1 && !this.hasLeftovers && this.pending.at(-1) === b.parent;
    if (isOnlyChange && nodeNameOf(a.node) === nodeNameOf(b.node) && heuristics.canPair(a, b)) {
      if (!this.wraps(a.node, b.node) && !this.wraps(b.node, a.node)) accept(a, b);
    }
    heuristics.pairSiblings(old, fresh, accept);
    if (markupIn(ours).length === 0 || markupIn(theirs).length === 0) return;
    for (const [from, to] of gapsBetween(old, fresh).flatMap((gap) => heuristics.guesses(gap))) {
      if (this.round < ROUNDS - 1 && (isDistinctive(from) || isDistinctive(to)))
        this.guesses.push([from, to]);
      else accept(from, to);
    }
  }

  private pairMoved(): void {
    const { heuristics } = this;
    const tops = [this.parents.map(({ partner }) => partner as MatchNode), this.parents].map((parents) =>
      parents.flatMap(({ changed, node }) =>
        node.nodeType === DOCUMENT_NODE ? [] : markupIn(changed as MatchNode[]),
      ),
    );
    /** What is inside a node that found its partner is for their own comparison to pair. */
    const covered = new Set<MatchNode>();
    const propose: Propose = (a, b) => {
      if (covered.has(a) || covered.has(b) || !heuristics.canPair(a, b)) return;
      if (!a.parent?.partner && !b.parent?.partner && !isDistinctive(a)) return;
      this.accept(a, b);
      for (const place of matchNodesFrom([a, b], (at) => (covered.has(at) ? EMPTY : expandedChildren(at))))
        covered.add(place);
    };
    heuristics.byGroup(tops[0], tops[1], (node) => node, propose);
    if (tops.some((places) => markupIn(places).length === 0)) return;
    const all = tops.map((places) => markupIn(markupIn(places).flatMap(unmatchedIn)));
    const free = (sides: MatchNode[][]): [MatchNode[], MatchNode[]] =>
      sides.map((places) => places.filter((place) => !covered.has(place))) as [MatchNode[], MatchNode[]];
    // Whole nodes before the parts of others, or an edited one would lose its children one by one.
    for (const sides of [tops, [tops[0], all[1]], [all[0], tops[1]], all]) {
      heuristics.byEquality(...free(sides), propose, { inOrder: true });
      heuristics.byGroup(...free(sides), (node) => heuristics.keyOf(node), propose);
      const [old, fresh] = free(sides).map((places) => places.filter(isDistinctive));
      heuristics.bySimilarity(old, fresh, propose);
    }
  }
}

/** The spots at the roots of two versions, which have to be able to become one another. */
export function match(
  before: TreeNode,
  after: TreeNode,
  heuristics: Heuristics,
): [old: MatchNode, fresh: MatchNode] {
  const [old, fresh] = [new MatchNode(before, null, -1), new MatchNode(after, null, -1)];
  const matcher = new Matcher(heuristics);
  matcher.run(old, fresh);
  matchText(old, fresh, matcher.parents);
  return [old, fresh];
}

keepSpecimens(new Matcher(heuristicsFor(undefined)), new MatchNode(makeText(''), null, -1));
