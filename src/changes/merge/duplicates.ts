/** What both sides added to one list, wherever in it, and that is meant as the same thing. */

import { isElement } from '../../core/node/guards.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { textIn } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { holdsText } from '../../core/tree/indentation.js';
import { actsAsId, nodeNameOf } from '../../core/tree/read.js';
import { append, getOrCreate, isSameList } from '../../core/util/sequences.js';
import { preorder } from '../../core/util/walk.js';
import { hasSeveralWords } from '../../core/util/words.js';
import { expandedChildren, type MatchNode } from '../diff/match-node.js';
import type { BySide } from '../three-way/sides.js';
import { bySide, SIDES } from '../three-way/sides.js';
import type { BaseNode } from './base-node.js';
import type { ChildHunk, Unit } from './child-diff.js';
import { VERSION_INDEX } from './conflicts.js';
import type { Field } from './identity.js';
import { entriesIn, fieldKey, fieldsOf, isName, labelOf, type MergeHeuristics, ownText } from './identity.js';
import type { Moves } from './moves.js';
import { hasSameSubstance } from './substance.js';

/** An added element, or a name with its value. */
export interface Addition {
  readonly units: readonly Unit[];
  /** Two additions with one identity are the same thing. */
  readonly identity: string;
  /** Whether the identity is so sure that even two equal additions can't both be meant. */
  readonly isSure: boolean;
}

/** An element's fields in the order in which another has them, so that the order it was written in doesn't matter. */
function fieldsLike(element: ElementNode, model: ElementNode | undefined): Field[] {
  const fields = fieldsOf(element);
  const order = model ? fieldsOf(model).map(({ name }) => name) : [];
  const known = order.flatMap((name) => fields.find((field) => field.name === name) ?? []);
  return fields.map((field) => (order.includes(field.name) ? (known.shift() as Field) : field));
}

/** What a list shows about one field of its elements of one name. */
interface FieldUse {
  /** Whether two of them have one value in it. */
  readonly isShared: boolean;
  /** Whether the base has some, and all of those have a name in it. */
  readonly isEverywhere: boolean;
  /** Whether one has several words in it. Then it is no part of a compound name. */
  readonly hasPhrase: boolean;
}

/** Gives what tells an added element from the others in a list. `lists` are the three versions of their parent. */
function identifier(
  lists: readonly TreeNode[],
  heuristics: MergeHeuristics,
): (element: ElementNode) => Omit<Addition, 'units'> | null {
  const known = new Map<string, FieldUse>();
  const useOf = (nodeName: string, field: Field): FieldUse =>
    getOrCreate(known, `${nodeName} ${field.name}`, () => {
      const prefix = fieldKey({ ...field, value: '' });
      const valuesIn = (list: TreeNode): [string, number][] =>
        [...heuristics.namesakes(list, nodeName).values()].filter(([key]) => key.startsWith(prefix));
      const { count } = heuristics.namesakes(lists[0], nodeName);
      return {
        isShared: lists.some((list) => valuesIn(list).some(([, times]) => times > 1)),
        hasPhrase: lists.some((list) => valuesIn(list).some(([key]) => key.includes(' ', prefix.length))),
        isEverywhere:
          count > 0 &&
          valuesIn(lists[0]).filter(([key]) => isName(key.slice(prefix.length))).length === count,
      };
    });
  const hasLabels = (nodeName: string): boolean =>
    heuristics.namesakes(lists[0], nodeName).count > 1 &&
    lists.every((list) => heuristics.namesakes(list, nodeName).hasLabels());
  const isMixed = lists.some(holdsText);

  return (element) => {
    const { nodeName, attributes } = element;
    const key = heuristics.keyOf(element);
    if (key !== undefined) return { identity: `key ${key}`, isSure: true };
    if (isMixed) return null;
    const isRepeatable =
      lists.some((list) => heuristics.namesakes(list, nodeName).count > 1) ||
      heuristics.repeats(nodeNameOf(lists[0]), nodeName);
    if (!isRepeatable) return { identity: nodeName, isSure: attributes.length === 0 };
    const [first, second] = heuristics.hasUsualKey
      ? fieldsLike(element, heuristics.namesakes(lists[0], nodeName).elements[0])
      : EMPTY;
    if (!first && heuristics.hasUsualKey && hasLabels(nodeName))
      return { identity: `${nodeName} ${labelOf(element)}`, isSure: true };
    if (!first || !isName(first.value)) return null;
    const { isShared, isEverywhere, hasPhrase } = useOf(nodeName, first);
    if (
      hasSeveralWords(ownText(element)) &&
      !(isEverywhere && heuristics.namesakes(lists[0], nodeName).count > 1)
    )
      return null;
    // A group and a name in it, as children, are common. Of attributes the first is enough, unless the file shows otherwise.
    const isPair =
      second?.isAttribute === first.isAttribute &&
      (isShared || !first.isAttribute) &&
      isName(second.value) &&
      (isShared || !(hasPhrase || useOf(nodeName, second).isShared || useOf(nodeName, second).hasPhrase));
    if (isShared && !isPair) return null;
    return {
      identity: `${nodeName} ${fieldKey(first)} ${isPair ? fieldKey(second) : ''}`,
      isSure: isEverywhere || isPair,
    };
  };
}

/** The additions of each side that have an identity, by their first unit. */
export function findAdditions(
  lists: readonly TreeNode[],
  hunks: BySide<readonly ChildHunk[]>,
  { heuristics, moves }: { heuristics: MergeHeuristics; moves: Moves },
): Map<Unit, Addition> {
  const additions = new Map<Unit, Addition>();
  const added = bySide((side) =>
    hunks[side].flatMap(({ units, isProse }) =>
      isProse
        ? []
        : units.filter(({ node, base, after }) => isElement(node) && !base && moves.at(after).length === 0),
    ),
  );
  if (added.ours.length === 0 || added.theirs.length === 0) return additions;
  const identify = heuristics.areEntryLists(...lists) ? null : identifier(lists, heuristics);
  for (const side of SIDES) {
    const entries = identify ? null : entriesIn(childrenOf(lists[VERSION_INDEX[side]]), (node) => node);
    added[side].forEach((unit, index) => {
      const element = unit.node as ElementNode;
      const [name, value] = entries?.get(textIn([element])) ?? EMPTY;
      const next = added[side][index + 1];
      const found = identify?.(element);
      if (found) additions.set(unit, { units: [unit], ...found });
      if (name === element && next?.node === value)
        additions.set(unit, { units: [unit, next], identity: textIn([element]), isSure: true });
    });
  }
  return additions;
}

/**
 * Contests the elements to which both sides gave one key, where the additions to one list don't show it: one of the two
 * was moved there or made of old parts, or they are in different lists and the key is an ID.
 */
export function contestRivalKeys(root: BaseNode, moves: Moves, heuristics: MergeHeuristics): void {
  const arrivals = bySide((side) => {
    const byKey = new Map<string, MatchNode[]>();
    for (const place of preorder([root.after(side) as MatchNode], expandedChildren)) {
      const { node, parent, partner } = place;
      const key = parent?.partner && parent.partner !== partner?.parent ? heuristics.keyOf(node) : undefined;
      if (key !== undefined) append(byKey, key, place);
    }
    return byKey;
  });
  const listOf = ({ parent }: MatchNode): BaseNode => root.at(parent?.partner as MatchNode);
  const originOf = ({ partner }: MatchNode): BaseNode | null => partner && root.at(partner);
  let areKeysUnique: boolean | undefined;
  function isId({ node }: MatchNode): boolean {
    const { attributes } = node as ElementNode;
    if (!heuristics.hasUsualKey || !attributes.some((one) => actsAsId(one) || one.nodeName === 'id'))
      return false;
    // A file may number the items of each list by themselves.
    areKeysUnique ??= heuristics
      .countKeys()
      .every((counts) => [...counts.values()].every((count) => count === 1));
    return areKeysUnique;
  }

  for (const [key, places] of arrivals.ours) {
    const others = arrivals.theirs.get(key) ?? EMPTY;
    const byList = new Map(others.map((place) => [listOf(place), place]));
    for (const ours of places) {
      const sibling = byList.get(listOf(ours));
      const theirs = sibling ?? (others.length === 1 && isId(ours) ? others[0] : undefined);
      if (!theirs || (ours.partner && originOf(ours) === originOf(theirs))) continue;
      const arePlainAdditions = moves.at(ours).length + moves.at(theirs).length === 0;
      if (
        !sibling ||
        !(arePlainAdditions || hasSameSubstance(ours.node, theirs.node)) ||
        ours.partner ||
        theirs.partner
      )
        moves.contestPlaces({ ours, theirs }, { kind: 'key', versions: [null, ours.node, theirs.node] });
    }
  }
}

export const areEqual = (a: readonly Unit[], b: readonly Unit[]): boolean =>
  isSameList(a, b, (one, other) =>
    one.base || other.base ? one.base === other.base : hasSameSubstance(one.node, other.node),
  );

/** Our additions that are in conflict with one of theirs. `shared` are the units that both have put at one place. */
export function findDuplicateAdds(
  additions: ReadonlyMap<Unit, Addition>,
  shared: ReadonlySet<Unit>,
): Map<Addition, Addition> {
  const ours = new Map<string, Addition>();
  const duplicates = new Map<Addition, Addition>();
  for (const [unit, addition] of additions) {
    if (shared.has(unit)) continue;
    const rival = ours.get(addition.identity);
    if (unit.side === 'ours' && !rival) ours.set(addition.identity, addition);
    if (unit.side === 'ours' || !rival || duplicates.has(rival)) continue;
    if (addition.isSure || !areEqual(rival.units, addition.units)) duplicates.set(rival, addition);
  }
  return duplicates;
}
