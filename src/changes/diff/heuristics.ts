/** The evidence that two nodes are versions of one another. Cheap evidence is tried before dear. */

import { ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { partOf } from '../../core/node/equality.js';
import { isElement } from '../../core/node/guards.js';
import { childrenOf } from '../../core/node/records.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { actsAsId, nodeNameOf } from '../../core/tree/read.js';
import { align } from '../../core/util/align.js';
import { append, commonItems } from '../../core/util/sequences.js';
import { LONG, type Sameness } from './equality-cache.js';
import { type Gap, gapsBetween, type Spot } from './match-node.js';
import { hashHead, Likeness } from './similarity.js';

/** What tells an element from its siblings, if anything does. */
export type KeyOf = (element: ElementNode) => string | number | null | undefined;

const usualKey: KeyOf = ({ attributes }) => {
  const key =
    attributes.find(actsAsId) ?? attributes.find(({ localName }) => /^(?:id|key|name)$/i.test(localName));
  return key?.value;
};

/** How alike two nodes have to be: in one list and in order, and otherwise. */
const ALIKE_IN_ORDER = 0.3;
const ALIKE = 0.5;

const alone = (spots: readonly Spot[]): Spot[] => spots.filter(({ partner }) => partner === null);
const nodesOf = (spots: readonly Spot[]): TreeNode[] => spots.map(({ node }) => node);
const isNamesake = (a: TreeNode, b: TreeNode): boolean => nodeNameOf(a) === nodeNameOf(b);

/** Pairs the two if it sees fit. */
export type Propose = (old: Spot, fresh: Spot) => void;

export class Evidence {
  readonly likeness = new Likeness();

  constructor(
    readonly sameness: Sameness,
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
  canPair({ node: a, partner }: Spot, { node: b, partner: other }: Spot): boolean {
    return (
      !partner && !other && this.sameness.canBecome(a, b) && (this.hasUsualKey || !this.hasOtherKey(a, b))
    );
  }

  /** Proposes the spots that have a trait in common. With `inOrder`, also where several have the same. */
  byTrait(
    old: readonly Spot[],
    fresh: readonly Spot[],
    traitOf: (node: TreeNode) => unknown,
    propose: Propose,
    { inOrder = false } = {},
  ): void {
    const sides = [alone(old), alone(fresh)];
    if (sides[0].length === 0 || sides[1].length === 0) return;
    const [ours, theirs] = sides.map((spots) => {
      const groups = new Map<unknown, Spot[]>();
      for (const spot of spots) append(groups, traitOf(spot.node), spot);
      groups.delete(undefined);
      return groups;
    });
    for (const [trait, group] of theirs) {
      const others = ours.get(trait) ?? [];
      if (!inOrder && (group.length > 1 || others.length > 1)) continue;
      for (let i = 0; i < group.length && i < others.length; i++) propose(others[i], group[i]);
    }
  }

  byEquality(
    old: readonly Spot[],
    fresh: readonly Spot[],
    propose: Propose,
    options?: { inOrder: boolean },
  ): void {
    this.byTrait(old, fresh, (node) => this.likeness.hash(node), propose, options);
  }

  /** Elements that share most of their parts: an edit made one from the other. It spares hashing them. */
  private byKinship(old: readonly Spot[], fresh: readonly Spot[], propose: Propose): void {
    const partsOf = (part: 'attributes' | 'childNodes') => (node: TreeNode) =>
      partOf(node, part).length > 0 ? partOf(node, part) : undefined;
    const ofNamesakes: Propose = (a, b) => isNamesake(a.node, b.node) && propose(a, b);
    this.byTrait(old, fresh, partsOf('childNodes'), propose);
    this.byTrait(old, fresh, partsOf('attributes'), ofNamesakes);
    this.byTrait(
      old,
      fresh,
      (node) => childrenOf(node).find(isElement),
      (a, b) => {
        const [ours, theirs] = [childrenOf(a.node), new Set(childrenOf(b.node))];
        const shared = ours.filter((child) => child.nodeType === ELEMENT_NODE && theirs.has(child)).length;
        if (shared > 1) ofNamesakes(a, b);
      },
    );
  }

  /** Long lists with the same head and the same two ends. An equal one would have those too, so none needs hashing. */
  private byEnds(old: readonly Spot[], fresh: readonly Spot[], propose: Propose): void {
    const endsOf = (node: TreeNode): string | undefined => {
      const children = childrenOf(node);
      const ends = children.length > LONG ? [children.find(isElement), children.findLast(isElement)] : [];
      return ends[0] && `${hashHead(node)} ${ends.map((end) => this.likeness.hash(end as TreeNode))}`;
    };
    this.byTrait(old, fresh, endsOf, propose);
  }

  byLikeness(old: readonly Spot[], fresh: readonly Spot[], propose: Propose, least = ALIKE): void {
    const [ours, theirs] = [alone(old), alone(fresh)];
    for (const [from, to, likeness] of this.likeness.candidates(nodesOf(ours), nodesOf(theirs))) {
      const [a, b] = [ours[from], theirs[to]];
      if (
        likeness >= (this.hasOtherKey(a.node, b.node) ? 1 - ALIKE_IN_ORDER : least) &&
        isNamesake(a.node, b.node)
      )
        propose(a, b);
    }
  }

  /** Pairs the siblings for which there is good evidence. Text is left out. */
  pairSiblings(allOld: readonly Spot[], allFresh: readonly Spot[], accept: Propose): void {
    const markup = (spots: readonly Spot[]): Spot[] =>
      spots.filter(({ node, partner }) => !partner && node.nodeType !== TEXT_NODE);
    const propose: Propose = (a, b) => this.canPair(a, b) && accept(a, b);
    const [old, fresh] = [markup(allOld), markup(allFresh)];
    if (old.length === 0 || fresh.length === 0) return;
    this.byTrait(old, fresh, (node) => node, propose);
    this.byTrait(old, fresh, (node) => this.keyOf(node), propose);
    this.byKinship(old, fresh, propose);
    this.byEnds(old, fresh, propose);
    this.byEquality(old, fresh, propose);
    if (alone(old).length === 0 || alone(fresh).length === 0) return;
    const gaps = (): Gap[] =>
      gapsBetween(allOld, allFresh).map((gap) => ({ old: markup(gap.old), fresh: markup(gap.fresh) }));
    for (const gap of gaps()) this.pairTwins(gap, propose);
    this.byEquality(old, fresh, propose, { inOrder: true });
    this.byLikeness(old, fresh, propose);
    for (const gap of gaps()) this.byLikeness(gap.old, gap.fresh, propose, ALIKE_IN_ORDER);
  }

  /** Equal nodes that stand several times pair in their order, so that none has to move. */
  private pairTwins({ old, fresh }: Gap, propose: Propose): void {
    if (old.length === 0 || fresh.length === 0) return;
    const [ours, theirs] = [old, fresh].map((spots) => spots.map(({ node }) => this.likeness.hash(node)));
    for (const { from, to, length } of commonItems(ours, theirs)) {
      for (let i = 0; i < length; i++) propose(old[from + i], fresh[to + i]);
    }
  }

  /** What is left in a gap, paired by name and place alone, or as renamed if it is much alike. */
  guesses(gap: Gap): [Spot, Spot][] {
    const [old, fresh] = [gap.old, gap.fresh].map((spots) =>
      spots.filter(({ node, partner }) => !partner && node.nodeType !== TEXT_NODE),
    );
    const isOnlyChoice = old.length === 1 && fresh.length === 1;
    const score = (row: number, column: number): number => {
      const [a, b] = [old[row].node, fresh[column].node];
      if (!this.canPair(old[row], fresh[column])) return 0;
      if (isNamesake(a, b) && (isOnlyChoice || !this.hasOtherKey(a, b)))
        return isOnlyChoice ? 1 : 1 + this.likeness.between(a, b);
      const likeness = this.likeness.between(a, b);
      return likeness >= ALIKE ? likeness : 0;
    };
    return align(old.length, fresh.length, score).map(([row, column]) => [old[row], fresh[column]]);
  }
}
