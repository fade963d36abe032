/** The evidence that two nodes are versions of one another. Cheap evidence is tried before dear. */

import { ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { partOf } from '../../core/node/equality.js';
import { isElement } from '../../core/node/guards.js';
import { childrenOf } from '../../core/node/records.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { actsAsId, nodeNameOf } from '../../core/tree/read.js';
import { align } from '../../core/util/align.js';
import { diffSequences } from '../../core/util/diff-sequences.js';
import { append } from '../../core/util/sequences.js';
import { type EqualityCache, LONG_LIST } from './equality-cache.js';
import { type Gap, gapsBetween, type MatchNode } from './match-node.js';
import { Similarity, shallowHash } from './similarity.js';

/** What tells an element from its siblings, if anything does. */
export type KeyOf = (element: ElementNode) => string | number | null | undefined;

const usualKey: KeyOf = ({ attributes }) => {
  const key =
    attributes.find(actsAsId) ?? attributes.find(({ localName }) => /^(?:id|key|name)$/i.test(localName));
  return key?.value;
};

/** How alike two nodes have to be: in one list and in order, and otherwise. */
const SIMILAR_IN_ORDER = 0.3;
const SIMILAR = 0.5;

const unpaired = (places: readonly MatchNode[]): MatchNode[] =>
  places.filter(({ partner }) => partner === null);
const nodesOf = (places: readonly MatchNode[]): TreeNode[] => places.map(({ node }) => node);
const hasSameName = (a: TreeNode, b: TreeNode): boolean => nodeNameOf(a) === nodeNameOf(b);

/** Pairs the two if it sees fit. */
export type Propose = (old: MatchNode, fresh: MatchNode) => void;

export class Heuristics {
  readonly similarity = new Similarity();

  constructor(
    readonly equality: EqualityCache,
    private readonly key: KeyOf = usualKey,
  ) {}

  get hasUsualKey(): boolean {
    return this.key === usualKey;
  }

  keyOf(node: TreeNode): string | undefined {
    const key = node.nodeType === ELEMENT_NODE ? this.key(node) : undefined;
    return key === undefined || key === null ? undefined : `${nodeNameOf(node)} ${key}`;
  }

  private hasOtherKey(a: TreeNode, b: TreeNode): boolean {
    const [ours, theirs] = [this.keyOf(a), this.keyOf(b)];
    return ours !== undefined && theirs !== undefined && ours !== theirs;
  }

  /** A usual key may itself have been edited. The caller's is taken at its word. */
  canPair({ node: a, partner }: MatchNode, { node: b, partner: other }: MatchNode): boolean {
    return (
      !partner && !other && this.equality.canBecome(a, b) && (this.hasUsualKey || !this.hasOtherKey(a, b))
    );
  }

  /** Proposes the spots that have a trait in common. With `inOrder`, also where several have the same. */
  byGroup(
    old: readonly MatchNode[],
    fresh: readonly MatchNode[],
    groupOf: (node: TreeNode) => unknown,
    propose: Propose,
    { inOrder = false } = {},
  ): void {
    const sides = [unpaired(old), unpaired(fresh)];
    if (sides[0].length === 0 || sides[1].length === 0) return;
    const [ours, theirs] = sides.map((places) => {
      const groups = new Map<unknown, MatchNode[]>();
      for (const place of places) append(groups, groupOf(place.node), place);
      groups.delete(undefined);
      return groups;
    });
    for (const [value, group] of theirs) {
      const others = ours.get(value) ?? [];
      if (!inOrder && (group.length > 1 || others.length > 1)) continue;
      for (let i = 0; i < group.length && i < others.length; i++) propose(others[i], group[i]);
    }
  }

  byEquality(
    old: readonly MatchNode[],
    fresh: readonly MatchNode[],
    propose: Propose,
    options?: { inOrder: boolean },
  ): void {
    this.byGroup(old, fresh, (node) => this.similarity.hash(node), propose, options);
  }

  /** Elements that share most of their parts: an edit made one from the other. It spares hashing them. */
  private bySharedParts(old: readonly MatchNode[], fresh: readonly MatchNode[], propose: Propose): void {
    const partsOf = (part: 'attributes' | 'childNodes') => (node: TreeNode) =>
      partOf(node, part).length > 0 ? partOf(node, part) : undefined;
    const ifSameName: Propose = (a, b) => hasSameName(a.node, b.node) && propose(a, b);
    this.byGroup(old, fresh, partsOf('childNodes'), propose);
    this.byGroup(old, fresh, partsOf('attributes'), ifSameName);
    this.byGroup(
      old,
      fresh,
      (node) => childrenOf(node).find(isElement),
      (a, b) => {
        const [ours, theirs] = [childrenOf(a.node), new Set(childrenOf(b.node))];
        const shared = ours.filter((child) => child.nodeType === ELEMENT_NODE && theirs.has(child)).length;
        if (shared > 1) ifSameName(a, b);
      },
    );
  }

  /** Long lists with the same head and the same two ends. An equal one would have those too, so none needs hashing. */
  private byEnds(old: readonly MatchNode[], fresh: readonly MatchNode[], propose: Propose): void {
    const endsOf = (node: TreeNode): string | undefined => {
      const children = childrenOf(node);
      const ends =
        children.length > LONG_LIST ? [children.find(isElement), children.findLast(isElement)] : [];
      return ends[0] && `${shallowHash(node)} ${ends.map((end) => this.similarity.hash(end as TreeNode))}`;
    };
    this.byGroup(old, fresh, endsOf, propose);
  }

  bySimilarity(
    old: readonly MatchNode[],
    fresh: readonly MatchNode[],
    propose: Propose,
    least = SIMILAR,
  ): void {
    const [ours, theirs] = [unpaired(old), unpaired(fresh)];
    for (const [from, to, similarity] of this.similarity.candidates(nodesOf(ours), nodesOf(theirs))) {
      const [a, b] = [ours[from], theirs[to]];
      if (
        similarity >= (this.hasOtherKey(a.node, b.node) ? 1 - SIMILAR_IN_ORDER : least) &&
        hasSameName(a.node, b.node)
      )
        propose(a, b);
    }
  }

  /** Pairs the siblings for which there is good evidence. Text is left out. */
  pairSiblings(allOld: readonly MatchNode[], allFresh: readonly MatchNode[], accept: Propose): void {
    const markup = (places: readonly MatchNode[]): MatchNode[] =>
      places.filter(({ node, partner }) => !partner && node.nodeType !== TEXT_NODE);
    const propose: Propose = (a, b) => this.canPair(a, b) && accept(a, b);
    const [old, fresh] = [markup(allOld), markup(allFresh)];
    if (old.length === 0 || fresh.length === 0) return;
    this.byGroup(old, fresh, (node) => node, propose);
    this.byGroup(old, fresh, (node) => this.keyOf(node), propose);
    this.bySharedParts(old, fresh, propose);
    this.byEnds(old, fresh, propose);
    this.byEquality(old, fresh, propose);
    if (unpaired(old).length === 0 || unpaired(fresh).length === 0) return;
    const gaps = (): Gap[] =>
      gapsBetween(allOld, allFresh).map((gap) => ({ old: markup(gap.old), fresh: markup(gap.fresh) }));
    for (const gap of gaps()) this.pairRepeated(gap, propose);
    this.byEquality(old, fresh, propose, { inOrder: true });
    this.bySimilarity(old, fresh, propose);
    for (const gap of gaps()) this.bySimilarity(gap.old, gap.fresh, propose, SIMILAR_IN_ORDER);
  }

  /** Equal nodes that stand several times pair in their order, so that none has to move. */
  private pairRepeated({ old, fresh }: Gap, propose: Propose): void {
    if (old.length === 0 || fresh.length === 0) return;
    const [ours, theirs] = [old, fresh].map((places) => places.map(({ node }) => this.similarity.hash(node)));
    for (const { from, to, length } of diffSequences(ours, theirs)) {
      for (let i = 0; i < length; i++) propose(old[from + i], fresh[to + i]);
    }
  }

  /** What is left in a gap, paired by name and place alone, or as renamed if it is much alike. */
  guesses(gap: Gap): [MatchNode, MatchNode][] {
    const [old, fresh] = [gap.old, gap.fresh].map((places) =>
      places.filter(({ node, partner }) => !partner && node.nodeType !== TEXT_NODE),
    );
    const isOnlyChoice = old.length === 1 && fresh.length === 1;
    const score = (row: number, column: number): number => {
      const [a, b] = [old[row].node, fresh[column].node];
      if (!this.canPair(old[row], fresh[column])) return 0;
      if (hasSameName(a, b) && (isOnlyChoice || !this.hasOtherKey(a, b)))
        return isOnlyChoice ? 1 : 1 + this.similarity.between(a, b);
      const similarity = this.similarity.between(a, b);
      return similarity >= SIMILAR ? similarity : 0;
    };
    return align(old.length, fresh.length, score).map(([row, column]) => [old[row], fresh[column]]);
  }
}
