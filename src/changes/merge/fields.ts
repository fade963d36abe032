/** Merging what a node has besides its children: its name, attributes, data and other fields. */

import { ELEMENT_NODE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { checkAttributes, checkRename } from '../../core/node/hierarchy.js';
import { byExpandedName, isSameName } from '../../core/node/names.js';
import { ownAttribute } from '../../core/node/own.js';
import { revise, withAttributes } from '../../core/node/records.js';
import type { AttributeNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { withName } from '../../core/tree/node.js';
import { settableFields } from '../operations/apply.js';
import type { Three } from '../three-way/values.js';
import { merge3, mergeAttribute, mergeKeys } from '../three-way/values.js';
import type { Conflict, Versions } from './conflicts.js';

type Decide = (kind: Conflict['kind'], versions: Versions) => TreeNode | null;

/** The names in our order, or in theirs if only they changed it, with the other's new ones after what they follow. */
function orderOf([base, ours, theirs]: readonly string[][]): string[] {
  const common = (names: string[]): string =>
    names.filter((name) => [base, ours, theirs].every((all) => all.includes(name))).join(' ');
  const [leading, other] =
    common(base) === common(ours) && common(base) !== common(theirs) ? [theirs, ours] : [ours, theirs];
  const order = [...leading];
  other.forEach((name, index) => {
    if (order.includes(name)) return;
    let place = index === 0 ? 0 : order.indexOf(other[index - 1]) + 1;
    while (place < order.length && !other.includes(order[place])) place++;
    order.splice(place, 0, name);
  });
  return order;
}

function mergeAttributes(elements: Three<ElementNode>, decide: Decide): readonly AttributeNode[] {
  const [base, ours, theirs] = elements.map(({ attributes }) => attributes);
  const whole = merge3(base, ours, theirs, (a, b) => a === b);
  if (whole) return whole.value;
  const byName = [base, ours, theirs].map(byExpandedName);
  return orderOf(byName.map((map) => [...map.keys()])).flatMap((name) => {
    const versions = byName.map((map) => map.get(name) ?? null) as unknown as Versions<AttributeNode>;
    const merged = mergeAttribute(...versions);
    const chosen = merged === undefined ? decide('attribute', versions) : merged;
    return chosen ? ownAttribute(chosen as AttributeNode) : [];
  });
}

/** Ours, with their changes to it. Its children are still ours, and data is not merged here. */
export function mergeOwnFields(versions: Three<TreeNode>, decide: Decide): TreeNode {
  const [base, ours, theirs] = versions;
  const changes: Record<string, unknown> = {};
  const fieldsOf = (field: string) =>
    versions.map((node) => Reflect.get(node, field)) as [never, never, never];
  for (const field of settableFields(ours)) {
    const { value, clashes } =
      field === 'spelling' || field === 'userData'
        ? mergeKeys(...fieldsOf(field))
        : { clashes: !merge3(...fieldsOf(field)), ...merge3(...fieldsOf(field)) };
    // How a file is spelled, where it lies and what it was read as are not what it says.
    const isConflict = clashes && !/^(?:spelling|documentURI|inputEncoding)$/.test(field);
    const chosen = isConflict ? decide('field', versions) : ours;
    changes[field] =
      chosen !== ours || (clashes && value === undefined) ? Reflect.get(chosen ?? ours, field) : value;
  }
  const isSame = Object.entries(changes).every(([field, value]) => value === Reflect.get(ours, field));
  const revised = isSame ? ours : revise(ours, changes);
  if (revised.nodeType !== ELEMENT_NODE) return revised;
  let element = revised;

  const elements = [base, ours, theirs] as unknown as Three<ElementNode>;
  const named = merge3(...elements, isSameName)?.value ?? decide('name', versions);
  if (isElement(named) && !isSameName(named, element)) {
    checkRename(element, named);
    element = withName(element, named) as ElementNode;
  }
  const attributes = mergeAttributes(elements, decide);
  checkAttributes(element, attributes);
  return attributes === element.attributes ? element : withAttributes(element, attributes);
}
