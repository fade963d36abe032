/**
 * What two people meant by their edits to a file of entries. The oracle knows which item is which, so it needn't guess.
 * It looks only at the three versions, so an edit that a later one took back doesn't count.
 */

import { descendants, type Item, merge3, nodesOf, read, type Scenario, write } from './markup.js';

type Version = Map<string, { node: Item; parent?: string; entry: string }>;
type Versions = [base: Version, ours: Version, theirs: Version];

function index(node: Item, parent?: string, outer = node.id, version: Version = new Map()) {
  const entry = node.isEntry ? node.id : outer;
  version.set(node.id, { node, parent, entry });
  for (const child of node.children) index(child, node.id, node.isEntry ? entry : child.id, version);
  return version;
}

const childIds = (version: Version, id?: string) =>
  version.get(id ?? '')?.node.children.map((c) => c.id) ?? [];
const bothWays = ([, ours, theirs]: Versions) => [
  [ours, theirs],
  [theirs, ours],
];
const fieldsOf = ({ name, text, attributes }: Item): Record<string, string> => ({
  ...attributes,
  '#': `${name} ${text}`,
});
const ownFields = (node: Item) => JSON.stringify(Object.entries(fieldsOf(node)).sort());
const isGroup = (node: Item) => node.name === 'g';

function longestIncreasing(numbers: number[]) {
  const lengths: number[] = [];
  for (const number of numbers)
    lengths.push(1 + Math.max(0, ...lengths.filter((_, at) => numbers[at] < number)));
  return Math.max(0, ...lengths);
}

/** The children that some shortest account of the new order moves. Of two that changed places, that is both. */
function perhapsMoved(base: Version, side: Version, parent: string) {
  const before = childIds(base, parent);
  const kept = childIds(side, parent).filter((id) => before.includes(id));
  const inOrder = (ids: string[]) => longestIncreasing(ids.map((id) => before.indexOf(id)));
  return kept.filter((id) => inOrder(kept.filter((other) => other !== id)) === inOrder(kept));
}

/** The entries that a side changed, and the parents whose children it put in another order or in groups. */
function touchedBy(base: Version, side: Version) {
  const [entries, reordered, regrouped] = [
    new Set<string>(),
    new Set<string>(),
    new Set<string | undefined>(),
  ];
  for (const [id, { entry }] of [...base, ...side]) {
    const [was, now] = [base.get(id), side.get(id)];
    if (!was || !now || ownFields(was.node) !== ownFields(now.node) || was.parent !== now.parent)
      entries.add(entry);
    if (was && now && was.parent !== now.parent) regrouped.add(was.parent).add(now.parent);
    for (const moved of perhapsMoved(base, side, id)) {
      entries.add(moved);
      reordered.add(id);
    }
  }
  return { entries, reordered, regrouped };
}

/** Whether no result can hold what both meant. */
function clashes(versions: Versions) {
  const [base, ours, theirs] = versions;
  for (const [id, { node }] of ours) {
    const [was, other] = [base.get(id)?.node, theirs.get(id)?.node];
    if (!other) continue;
    if (!was && !isGroup(node) && ownFields(node) !== ownFields(other)) return true;
    const [before, one, two] = [was ?? node, node, other].map(fieldsOf);
    for (const name of Object.keys({ ...one, ...two }))
      if (new Set([before[name], one[name], two[name]]).size === 3) return true;
  }
  return bothWays(versions).some(([side, other]) =>
    [...side].some(([id, { node, parent = '' }]) => {
      const was = base.get(id);
      if (was) return !other.has(id) && ownFields(was.node) !== ownFields(node);
      const home = base.get(parent)?.node;
      // Put into something that the other removed, with all that was in it.
      return home && !isGroup(node) && descendants(home).every((inner) => !other.has(inner.id));
    }),
  );
}

/** Whether a group's making or unmaking meets other changes, so that the groups of the result are open to choice. */
function groupsMeet(versions: Versions) {
  const [base] = versions;
  return bothWays(versions).some(([side, other]) =>
    [...touchedBy(base, side).regrouped].some((id = '') => {
      if (!base.has(id)) return false;
      return !other.has(id) || `${childIds(base, id)}` !== `${childIds(other, id)}`;
    }),
  );
}

function areSeparate(versions: Versions) {
  const [base] = versions;
  return bothWays(versions).every(([side, other]) => {
    const [mine, yours] = [touchedBy(base, side), touchedBy(base, other)];
    if ([...mine.entries].some((id) => yours.entries.has(id))) return false;
    if ([...mine.reordered].some((id) => yours.reordered.has(id))) return false;
    return [...side].every(([id, { node, parent }]) => {
      if (base.has(id) || !base.has(parent ?? '')) return true;
      const siblings = childIds(side, parent);
      const isOld = (sibling: string) => base.has(sibling);
      const at = siblings.indexOf(id);
      const neighbours = [siblings.slice(0, at).findLast(isOld), siblings.slice(at).find(isOld)];
      // It would part what the other took away or moved as one.
      if (neighbours.every((old) => old && (!other.has(old) || yours.reordered.has(parent ?? ''))))
        return false;
      const namesakes = (version: Version) =>
        childIds(version, parent).filter((sibling) => version.get(sibling)?.node.name === node.name);
      return versions.some((version) => namesakes(version).length > 1) || namesakes(other).every(isOld);
    });
  });
}

/** Whether `first` has to stand before `second`: somebody saw them so, and the other didn't move them. */
function mustPrecede(versions: Versions, parent: string, first: string, second: string) {
  const [base] = versions;
  const precedes = (version: Version) => {
    const [one, two] = [first, second].map((id) => childIds(version, parent).indexOf(id));
    return one < 0 || two < 0 ? undefined : one < two;
  };
  return bothWays(versions).some(([side, other]) => {
    if (!precedes(side)) return false;
    if (precedes(other) === false && precedes(base) !== false) return false;
    const moved = perhapsMoved(base, other, parent);
    if (moved.length === 0) return true;
    return precedes(base) !== undefined && !moved.includes(first) && !moved.includes(second);
  });
}

/** The merged item, with its children in no special order. */
function mergedItem(versions: Versions, id: string): Item {
  const [base, ours, theirs] = versions;
  const nodes = versions.map((version) => version.get(id)?.node);
  const node = (nodes[1] ?? nodes[2]) as Item;
  const [was, one, two] = nodes.map((found) => found ?? node);
  const { name, text } = fieldsOf(one)['#'] === fieldsOf(was)['#'] ? two : one;
  const attributes = Object.keys({ ...one.attributes, ...two.attributes })
    .map((key) => [key, merge3(was.attributes[key], one.attributes[key], two.attributes[key])])
    .filter(([, value]) => value !== undefined);
  const children = [...new Set([...childIds(ours, id), ...childIds(theirs, id)])]
    .filter((child) => !base.has(child) || (ours.has(child) && theirs.has(child)))
    .filter(
      (child) => merge3(base.get(child)?.parent, ours.get(child)?.parent, theirs.get(child)?.parent) === id,
    )
    .map((child) => mergedItem(versions, child));
  return { id, name, text, attributes: Object.fromEntries(attributes), children };
}

function fits(versions: Versions, meant: Item, found: Item): boolean {
  const texts = found.children.filter(({ name }) => name === '#text').map(({ text }) => text);
  if (ownFields(meant) !== ownFields({ ...found, text: found.text || texts.join('').trim() })) return false;
  const fitAll = (left: Item[], nodes: Item[]): boolean =>
    left.length === 0
      ? nodes.length === 0
      : left.some((next) => {
          const parts = nodesOf([next]);
          const rest = left.filter((other) => other !== next);
          return (
            parts.every((part, at) => nodes[at] && fits(versions, part, nodes[at])) &&
            !rest.some((other) => mustPrecede(versions, meant.id, other.id, next.id)) &&
            fitAll(rest, nodes.slice(parts.length))
          );
        });
  return fitAll(
    meant.children,
    found.children.filter(({ name }) => name !== '#text'),
  );
}

const withoutGroups = (node: Item): Item => ({
  ...node,
  children: node.children.map(withoutGroups).flatMap((child) => (isGroup(child) ? child.children : [child])),
});

/** Where both added the same in different places, and it may repeat, the versions also read as two additions. */
function asOwnAdditions([base, ours, theirs]: Versions, root: Item): Item {
  const copy = structuredClone(root);
  for (const added of descendants(copy)) {
    const { id, mayRepeat } = added;
    if (!mayRepeat || base.has(id) || !ours.has(id)) continue;
    const [one, two] = [ours, theirs].map((version) => {
      const siblings = childIds(version, version.get(id)?.parent);
      return siblings.slice(0, siblings.indexOf(id)).findLast((sibling) => base.has(sibling));
    });
    if (one !== two) for (const part of descendants(added)) part.id += ' again';
  }
  return copy;
}

/** The scenario of a base, ours and theirs. */
export function judged(roots: Item[], margin: string): Scenario {
  const indexed = (trees: Item[]) => trees.map((tree) => index(tree)) as Versions;
  const versions = indexed(roots);
  const isLoose = groupsMeet(versions);
  const view = (root: Item) => (isLoose ? withoutGroups(root) : root);
  const readings = [roots, [roots[0], roots[1], asOwnAdditions(versions, roots[2])]].map((trees) =>
    indexed(trees.map(view)),
  );
  const { id } = roots[0];
  const [base, ours, theirs] = roots.map((root) => write(root, margin));
  const conflict = clashes(versions)
    ? 'required'
    : !isLoose && areSeparate(versions)
      ? 'forbidden'
      : 'allowed';
  return {
    base,
    ours,
    theirs,
    conflict,
    meant: `${isLoose ? 'but for groups and ' : 'but for '}order, ${write(mergedItem(readings[0], id), '')}`,
    faultOf: (merged) =>
      readings.some((reading) => fits(reading, mergedItem(reading, id), view(read(merged))))
        ? undefined
        : 'another result',
  };
}
