/** A three-way merge of a node's name, attributes and other own fields. Where both changed one, theirs stands. */

import { ELEMENT_NODE } from '../../core/node/constants.js';
import { expandedName, isSameName, nameOf } from '../../core/node/names.js';
import { list, revise } from '../../core/node/records.js';
import type { AttributeNode, ElementNode, Name, TreeNode } from '../../core/node/types.js';
import { actsAsId } from '../../core/tree/read.js';
import { isSameList } from '../../core/util/sequences.js';
import { settableFields } from '../operations/apply.js';
import type { BySide } from '../three-way/sides.js';
import { bySide } from '../three-way/sides.js';
import { merge3, mergeAttribute, mergeKeys } from '../three-way/values.js';

/** One side's version of a node. If it is not the heir, it is a further piece of that, and has no right to its ID. */
interface Version {
  readonly record: TreeNode;
  readonly isHeir: boolean;
}

/** The part of a node that an attribute is, as `onLoss` hears of it. */
export const partFor = (attribute: AttributeNode): string => `@${expandedName(attribute)}`;

function mergeAttributes(
  base: ElementNode,
  versions: BySide<Version>,
  onLoss: (part: string) => void,
): AttributeNode[] {
  const lists = bySide((side) => (versions[side].record as ElementNode).attributes);
  const byName = (attributes: readonly AttributeNode[]): Map<string, AttributeNode> =>
    new Map(attributes.map((one) => [partFor(one), one]));
  const [old, ours, theirs] = [base.attributes, lists.ours, lists.theirs].map(byName);
  // They are in their order unless only we changed it, and what only the other side has comes last.
  const names = isSameList([...old.keys()], [...theirs.keys()])
    ? [...ours.keys(), ...theirs.keys()]
    : [...theirs.keys(), ...ours.keys()];
  return [...new Set(names)].flatMap((name) => {
    const [was, our, their] = [old, ours, theirs].map((attributes) => attributes.get(name) ?? null);
    const isId = actsAsId((their ?? our) as AttributeNode);
    let result: AttributeNode | null | undefined;
    if (isId && !(versions.ours.isHeir && versions.theirs.isHeir)) {
      result = versions.theirs.isHeir ? their : versions.ours.isHeir ? our : null;
    } else {
      result = mergeAttribute(was, their, our);
      if (result === undefined) onLoss(name);
    }
    if (result === undefined) result = their;
    return result ?? [];
  });
}

/** `base` with the changes of both sides. */
export function mergeOwnFields(
  base: TreeNode,
  versions: BySide<Version>,
  onLoss: (part: string) => void,
): TreeNode {
  const [ours, theirs] = [versions.ours.record, versions.theirs.record];
  const changes: Record<string, unknown> = {};
  for (const field of settableFields(base)) {
    const [was, our, their] = [base, ours, theirs].map((node) => Reflect.get(node, field));
    const whole = merge3(was, their, our);
    const keyed =
      !whole && (field === 'spelling' || field === 'userData') ? mergeKeys(was, their, our) : null;
    changes[field] = whole ? whole.value : keyed ? keyed.value : their;
    if (!whole && keyed?.clashes !== false && field !== 'spelling') onLoss(field);
  }
  if (base.nodeType !== ELEMENT_NODE) return revise(base, changes);
  const name = merge3<Name>(base, theirs as ElementNode, ours as ElementNode, isSameName);
  if (!name) onLoss('name');
  const attributes = list(mergeAttributes(base, versions, onLoss));
  return revise(base, { ...changes, ...nameOf(name?.value ?? (theirs as ElementNode)), attributes });
}
