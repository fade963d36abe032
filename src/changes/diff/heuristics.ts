/**
 * The reasons to take two nodes for versions of one. Each `by...` method proposes the pairs that one reason gives, among
 * the nodes that have no partner yet. `pairSurely`, `pairLikely` and `guesses` try them from the surest and cheapest to the
 * weakest.
 */

import { ELEMENT_NODE } from '../../core/node/constants.js';
import { partOf } from '../../core/node/equality.js';
import { isElement } from '../../core/node/guards.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { AttributeNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { actsAsId, nodeNameOf } from '../../core/tree/read.js';
import { align } from '../../core/util/align.js';
import { diffSequences } from '../../core/util/diff-sequences.js';
import { append } from '../../core/util/sequences.js';
import { type EqualityCache, LONG_LIST } from './equality-cache.js';
import { type ChildHunk, type MatchNode, markupHunks, unpairedMarkup } from './match-node.js';
import { Similarity, shallowHash } from './similarity.js';
import { hasSameName, hasSameTag, type IsCounterpart } from './wrappers.js';

/** What tells an element from its siblings, if anything does. */
export type KeyOf = (element: ElementNode) => string | number | null | undefined;

const usualKeyAttribute = ({ attributes }: ElementNode): AttributeNode | undefined =>
  attributes.find(actsAsId) ?? attributes.find(({ localName }) => /^(?:id|key|name)$/i.test(localName));

const usualKey: KeyOf = (element) => usualKeyAttribute(element)?.value;

/** Whether `b` still has the attribute that is the key of `a`, as when it only got an `id` beside its `name`. */
function keepsKey(a: ElementNode, b: ElementNode): boolean {
  const key = usualKeyAttribute(a) as AttributeNode;
  return b.attributes.some((other) => hasSameName(other, key) && other.value === key.value);
}

/** The least similarity for two nodes in one hunk, and for two anywhere. */
const SIMILAR_IN_ORDER = 0.3;
const SIMILAR = 0.5;

const unpaired = (places: readonly MatchNode[]): MatchNode[] =>
  places.filter(({ partner }) => partner === null);
const nodesOf = (places: readonly MatchNode[]): TreeNode[] => places.map(({ node }) => node);

/** Takes a proposed pair, and makes it unless it knows a reason against it. */
export type Propose = (before: MatchNode, after: MatchNode) => void;

/** The heuristics under the options of one diff, with the caches that they share. */
export class Heuristics {
  readonly similarity = new Similarity();

  constructor(
    readonly equality: EqualityCache,
    private readonly key: KeyOf = usualKey,
  ) {}

  /** Whether two lists of children are paired by `pairEntries` first. Only a merge needs that, and overrides these two. */
  areEntryLists(..._versions: readonly TreeNode[]): boolean {
    return false;
  }

  pairEntries(_before: readonly MatchNode[], _after: readonly MatchNode[], _accept: Propose): void {}

  /** Whether the children of two nodes are paired by their positions. This too is only for a merge. */
  areRows(_before: MatchNode, _after: MatchNode): boolean {
    return false;
  }

  get hasUsualKey(): boolean {
    return this.key === usualKey;
  }

  /** An element's name and key together, so `<p id="a">` and `<q id="a">` have keys that differ. */
  keyOf(node: TreeNode): string | undefined {
    const key = node.nodeType === ELEMENT_NODE ? this.key(node) : undefined;
    return key === undefined || key === null ? undefined : `${nodeNameOf(node)} ${key}`;
  }

  /** Whether both nodes have a key, and these say that they are two elements. */
  keysDiffer(a: TreeNode, b: TreeNode): boolean {
    const [left, right] = [this.keyOf(a), this.keyOf(b)];
    if (left === undefined || right === undefined || left === right) return false;
    const [first, second] = [a, b] as ElementNode[];
    return !this.hasUsualKey || !(keepsKey(first, second) || keepsKey(second, first));
  }

  /**
   * Whether two elements are the same but for the value of the usual key, and have some other attribute or content
   * that shows it. Then the key was likely edited. A caller's own key is taken at its word.
   */
  private differOnlyInKey(a: TreeNode, b: TreeNode): boolean {
    if (!this.hasUsualKey || !hasSameName(a, b)) return false;
    const [left, right] = ([a, b] as ElementNode[]).map((element) => {
      const key = usualKeyAttribute(element);
      return {
        ...element,
        attributes: element.attributes.filter((attribute) => attribute !== key),
      } as ElementNode;
    });
    const isEmpty = left.attributes.length === 0 && childrenOf(left.content ?? left).every(isBlank);
    if (isEmpty || !hasSameTag(left, right)) return false;
    const isShared = left.childNodes === right.childNodes && left.content === right.content;
    return isShared || this.similarity.hash(left) === this.similarity.hash(right);
  }

  /** Whether two nodes are free and may be a pair. The roots, a document's root elements and equal nodes don't ask. */
  canPair({ node: a, partner }: MatchNode, { node: b, partner: other }: MatchNode): boolean {
    if (partner || other || !this.equality.canBecome(a, b)) return false;
    return !this.keysDiffer(a, b) || this.differOnlyInKey(a, b);
  }

  /** How many elements `b` has more than `a`, if the two are the same but for wrappers and indentation. Or else `null`. */
  addedWrappers(a: TreeNode, b: TreeNode): number | null {
    if (a === b) return 0;
    if (!hasSameTag(a, b)) return null;
    const [left, right] = [this.similarity.leavesOf(a), this.similarity.leavesOf(b)];
    return left.hash === right.hash ? right.elements - left.elements : null;
  }

  /** A node that was wrapped is unchanged, but for its indentation and more wrappers inside it. */
  readonly isCounterpart: IsCounterpart = (bare, wrapped) => (this.addedWrappers(bare, wrapped) ?? -1) >= 0;

  /** Or it was edited a little. */
  readonly isEditedCounterpart: IsCounterpart = (bare, wrapped) => {
    const added = this.addedWrappers(bare, wrapped);
    if (added !== null) return added >= 0;
    return hasSameName(bare, wrapped) && this.similarity.between(bare, wrapped) >= SIMILAR;
  };

  /** Whether one of two nodes is a child of the other. Then they look alike, and are not versions of one node. */
  private isOneInOther(a: TreeNode, b: TreeNode): boolean {
    const { similarity } = this;
    const holds = (outer: TreeNode, inner: TreeNode): boolean =>
      childrenOf(outer).some(
        (child) => hasSameName(child, inner) && similarity.hash(child) === similarity.hash(inner),
      );
    return holds(a, b) || holds(b, a);
  }

  /** Proposes two nodes that are the only ones of their group on each side. `inOrder` pairs larger groups too. */
  byGroup(
    before: readonly MatchNode[],
    after: readonly MatchNode[],
    groupOf: (node: TreeNode) => unknown,
    propose: Propose,
    { inOrder = false } = {},
  ): void {
    const sides = [unpaired(before), unpaired(after)];
    if (sides[0].length === 0 || sides[1].length === 0) return;
    const [left, right] = sides.map((places) => {
      const groups = new Map<unknown, MatchNode[]>();
      for (const place of places) append(groups, groupOf(place.node), place);
      groups.delete(undefined);
      return groups;
    });
    for (const [value, group] of right) {
      const others = left.get(value) ?? [];
      if (!inOrder && (group.length > 1 || others.length > 1)) continue;
      for (let i = 0; i < group.length && i < others.length; i++) propose(others[i], group[i]);
    }
  }

  byIdentity(before: readonly MatchNode[], after: readonly MatchNode[], propose: Propose): void {
    this.byGroup(before, after, (node) => node, propose);
  }

  byEquality(
    before: readonly MatchNode[],
    after: readonly MatchNode[],
    propose: Propose,
    options?: { inOrder: boolean },
  ): void {
    this.byGroup(before, after, (node) => this.similarity.hash(node), propose, options);
  }

  /** Elements that share their child list, their attribute list or several children: an edit made one from the other. */
  private bySharedParts(before: readonly MatchNode[], after: readonly MatchNode[], propose: Propose): void {
    const partsOf = (part: 'attributes' | 'childNodes') => (node: TreeNode) =>
      partOf(node, part).length > 0 ? partOf(node, part) : undefined;
    const ifSameName: Propose = (a, b) => hasSameName(a.node, b.node) && propose(a, b);
    this.byGroup(before, after, partsOf('childNodes'), propose);
    this.byGroup(before, after, partsOf('attributes'), ifSameName);
    this.byGroup(
      before,
      after,
      (node) => childrenOf(node).find(isElement),
      (a, b) => {
        const [left, right] = [childrenOf(a.node), new Set(childrenOf(b.node))];
        const shared = left.filter((child) => child.nodeType === ELEMENT_NODE && right.has(child)).length;
        if (shared > 1) ifSameName(a, b);
      },
    );
  }

  /** Large elements that agree in name, attributes, first and last child. That spares hashing all that is in them. */
  private byEnds(before: readonly MatchNode[], after: readonly MatchNode[], propose: Propose): void {
    const endsOf = (node: TreeNode): string | undefined => {
      const children = childrenOf(node);
      const ends =
        children.length > LONG_LIST ? [children.find(isElement), children.findLast(isElement)] : [];
      return ends[0] && `${shallowHash(node)} ${ends.map((end) => this.similarity.hash(end as TreeNode))}`;
    };
    this.byGroup(before, after, endsOf, propose);
  }

  /**
   * Two lists that differ only in wrappers further down pair in order. Equality would be misled there: of three equal
   * rows of which two got a wrapper, it takes the one that is left for the first.
   */
  private byPosition(before: readonly MatchNode[], after: readonly MatchNode[], propose: Propose): void {
    const [left, right] = [unpaired(before), unpaired(after)];
    const fits = (a: TreeNode, b: TreeNode): boolean =>
      this.similarity.hash(a) === this.similarity.hash(b) || Boolean(this.addedWrappers(a, b));
    if (left.length === right.length && left.every(({ node }, i) => fits(node, right[i].node)))
      left.forEach((place, i) => void propose(place, right[i]));
  }

  bySimilarity(
    before: readonly MatchNode[],
    after: readonly MatchNode[],
    propose: Propose,
    least = SIMILAR,
  ): void {
    const [left, right] = [unpaired(before), unpaired(after)];
    for (const [from, to, similarity] of this.similarity.candidates(nodesOf(left), nodesOf(right))) {
      const [a, b] = [left[from], right[to]];
      if (similarity >= least && hasSameName(a.node, b.node) && !this.isOneInOther(a.node, b.node))
        propose(a, b);
    }
  }

  /** Pairs the siblings for which the evidence leaves no choice. Text is left out. */
  pairSurely(allBefore: readonly MatchNode[], allAfter: readonly MatchNode[], accept: Propose): void {
    const propose: Propose = (a, b) => this.canPair(a, b) && accept(a, b);
    const [before, after] = [unpairedMarkup(allBefore), unpairedMarkup(allAfter)];
    this.byIdentity(before, after, propose);
    this.byGroup(before, after, (node) => this.keyOf(node), propose);
    this.bySharedParts(before, after, propose);
    this.byEnds(before, after, propose);
    this.byPosition(before, after, propose);
    this.byEquality(before, after, propose);
  }

  /** Pairs the siblings that are equal to several, or are only alike. */
  pairLikely(allBefore: readonly MatchNode[], allAfter: readonly MatchNode[], accept: Propose): void {
    const propose: Propose = (a, b) => !this.keysDiffer(a.node, b.node) && this.canPair(a, b) && accept(a, b);
    const [before, after] = [unpairedMarkup(allBefore), unpairedMarkup(allAfter)];
    if (before.length === 0 || after.length === 0) return;
    for (const hunk of markupHunks(allBefore, allAfter)) this.pairRepeated(hunk, propose);
    this.byEquality(before, after, propose, { inOrder: true });
    this.bySimilarity(before, after, propose);
    for (const hunk of markupHunks(allBefore, allAfter))
      this.bySimilarity(hunk.before, hunk.after, propose, SIMILAR_IN_ORDER);
  }

  /** Equal nodes that stand several times pair in their order, so that none has to move. */
  private pairRepeated({ before, after }: ChildHunk, propose: Propose): void {
    if (before.length === 0 || after.length === 0) return;
    const [left, right] = [before, after].map((places) =>
      places.map(({ node }) => this.similarity.hash(node)),
    );
    for (const { from, to, length } of diffSequences(left, right)) {
      for (let i = 0; i < length; i++) propose(before[from + i], after[to + i]);
    }
  }

  /** The weakest reason: what is left in a hunk pairs by name and order alone, or as renamed if it is similar. */
  guesses({ before, after }: ChildHunk): [MatchNode, MatchNode][] {
    const isOnlyChoice = before.length === 1 && after.length === 1;
    const score = (row: number, column: number): number => {
      const [a, b] = [before[row].node, after[column].node];
      if (!this.canPair(before[row], after[column]) || this.isOneInOther(a, b)) return 0;
      if (hasSameName(a, b)) return isOnlyChoice ? 1 : 1 + this.similarity.between(a, b);
      const similarity = this.similarity.between(a, b);
      return similarity >= SIMILAR ? similarity : 0;
    };
    return align(before.length, after.length, score).map(([row, column]) => [before[row], after[column]]);
  }
}
