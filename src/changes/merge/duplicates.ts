/** What both sides added to one list, wherever in it, and that is meant as the same thing. */

import { isElement } from '../../core/node/guards.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { holdsText } from '../../core/tree/indentation.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { getOrCreate, isSameList } from '../../core/util/sequences.js';
import { hasSeveralWords } from '../../core/util/words.js';
import type { BySide } from '../three-way/sides.js';
import { bySide, SIDES } from '../three-way/sides.js';
import type { ChildHunk, Unit } from './child-diff.js';
import { VERSION_INDEX } from './conflicts.js';
import type { Field } from './identity.js';
import { entriesIn, fieldKey, fieldsOf, isName, type MergeHeuristics, ownText } from './identity.js';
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

/** Gives what tells an added element from the others in a list. `lists` are the three versions of their parent. */
function identifier(
  lists: readonly TreeNode[],
  heuristics: MergeHeuristics,
): (element: ElementNode) => Omit<Addition, 'units'> | null {
  const known = new Map<string, { isShared: boolean; isEverywhere: boolean }>();
  /** Whether two namesakes have one value in a field, and whether the base has some and all of those have a name in it. */
  const useOf = (nodeName: string, field: Field): { isShared: boolean; isEverywhere: boolean } =>
    getOrCreate(known, `${nodeName} ${field.name}`, () => {
      const prefix = fieldKey({ ...field, value: '' });
      const valuesIn = (list: TreeNode): [string, number][] =>
        [...heuristics.namesakes(list, nodeName).values()].filter(([key]) => key.startsWith(prefix));
      const { count } = heuristics.namesakes(lists[0], nodeName);
      return {
        isShared: lists.some((list) => valuesIn(list).some(([, times]) => times > 1)),
        isEverywhere:
          count > 0 &&
          valuesIn(lists[0]).filter(([key]) => isName(key.slice(prefix.length))).length === count,
      };
    });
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
    const [first, second] = heuristics.hasUsualKey ? fieldsOf(element) : EMPTY;
    if (!first || !isName(first.value)) return null;
    const { isShared, isEverywhere } = useOf(nodeName, first);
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
      (isShared || !useOf(nodeName, second).isShared);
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
      const [name, value] = entries?.get(ownText(element)) ?? EMPTY;
      const next = added[side][index + 1];
      const found = identify?.(element);
      if (found) additions.set(unit, { units: [unit], ...found });
      if (name === element && next?.node === value)
        additions.set(unit, { units: [unit, next], identity: ownText(element), isSure: true });
    });
  }
  return additions;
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
