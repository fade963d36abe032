/** Files of entries, and what people do to them: property lists, dependency lists, string tables and drawings. */

import { randomness } from '../random.js';
import {
  descendants,
  type Item,
  item,
  near,
  type Random,
  type Scenario,
  times,
  vocabulary,
} from './markup.js';
import { judged } from './oracle.js';

/** Edits `list` at the child `at`, which is missing if the list is empty. */
type Edit = (list: Item, at: number, root: Item) => unknown;
interface Genre {
  base: Item;
  isList(node: Item): boolean;
  edits: Edit[];
}

const entry = (node: Item, mayRepeat = false): Item => ({ ...node, isEntry: true, mayRepeat });

/** Adding, removing, reordering and replacing. What `make` gives twice stands in a version only once. */
function listEdits({ below }: Random, make: (list: Item) => Item) {
  const put = (list: Item, at: number, removed: number) => {
    const added = make(list);
    if (list.children.every(({ id }) => id !== added.id)) list.children.splice(at, removed, added);
  };
  const add: Edit = (list, at) => put(list, at + below(2), 0);
  const replace: Edit = (list, at) => put(list, at, 1);
  const remove: Edit = ({ children }, at) => children.splice(at, 1);
  const reorder: Edit = ({ children }, at) =>
    children.splice(below(children.length), 0, ...children.splice(at, 1));
  return { add, replace, remove, reorder };
}

/** Names for additions: few enough that two people sometimes choose the same. */
function newNames({ below, pick }: Random, word: () => string) {
  const likely = times(2, word);
  return () => (below(2) ? pick(likely) : word());
}

function propertyList(random: Random): Genre {
  const { below, pick } = random;
  const word = vocabulary(random);
  const newKey = newNames(random, word);
  const scalar = (id: string) =>
    pick([
      item(id, 'true'),
      item(id, 'true'),
      item(id, 'false'),
      item(id, 'integer', `${below(3)}`),
      item(id, 'string', pick(['yes', 'en', word()])),
    ]);
  const member = (text = word()) => entry(item(text, 'string', text));
  const pair = (parent: string, key: string, value: (id: string) => Item) => {
    const id = `${parent}/${key}`;
    return entry(item(id, '', [item(`${id} key`, 'key', key), value(`${id} value`)]), true);
  };
  const array = (id: string) =>
    item(
      id,
      'array',
      times(1 + below(3), () => member()),
    );
  const dict = (id: string, depth: number): Item => {
    const values =
      depth > 0 ? [scalar, scalar, scalar, array, (inner: string) => dict(inner, depth - 1)] : [scalar];
    return item(
      id,
      'dict',
      times(1 + below(3 + depth), () => pair(id, word(), pick(values))),
    );
  };
  const { add, remove, replace, reorder } = listEdits(random, (list) =>
    list.name === 'array' ? member() : pair(list.id, newKey(), scalar),
  );
  const isList = ({ name }: Item) => name === 'dict' || name === 'array';
  const change: Edit = (list, at) => {
    const parts = list.children[at]?.children;
    if (parts?.[1] && !isList(parts[1])) parts[1] = scalar(parts[1].id);
  };
  return {
    base: item('root', 'plist', [dict('top', 1 + below(2))], { version: '1.0' }),
    isList,
    edits: [add, add, remove, change, change, replace, reorder],
  };
}

function dependencyList(random: Random): Genre {
  const { below, pick } = random;
  const word = vocabulary(random);
  const isMaven = below(2) === 0;
  const groups = times(1 + below(3), () => `org.${word()}`);
  const newName = newNames(random, word);
  const set = (node: Item, name: string, value: string, asChild = isMaven) => {
    const child = node.children.find((found) => found.name === name);
    if (!asChild) node.attributes[name] = value;
    else if (child) child.text = value;
    else node.children.push(item(`${node.id} ${name}`, name, value));
  };
  const version = isMaven ? 'version' : 'Version';
  const dependency = (name: string) => {
    const node = entry(item(name, isMaven ? 'dependency' : 'PackageReference'), true);
    const group = groups[name.charCodeAt(0) % groups.length];
    if (isMaven) set(node, 'groupId', group);
    set(node, isMaven ? 'artifactId' : 'Include', isMaven ? name : `${group}.${name}`);
    set(node, version, pick(['1.0', '1.0', '4.12']));
    return node;
  };
  const { add, remove, replace } = listEdits(random, () => dependency(newName()));
  const setting =
    (name: string, values: string[]): Edit =>
    ({ children }, at) =>
      children[at] && set(children[at], name, pick(values));
  const raise = setting(version, ['5.0', '5.1', '6.0']);
  const scope = setting(isMaven ? 'scope' : 'PrivateAssets', ['test', 'runtime']);
  const addSingle: Edit = (_, __, root) => {
    const [parent, name] = isMaven ? [root, 'packaging'] : [root.children[0], 'OutputType'];
    const id = `${parent.id} ${name}`;
    if (parent.children.every((child) => child.id !== id))
      parent.children.splice(
        1 + below(parent.children.length),
        0,
        item(id, name, pick(['jar', 'war', 'exe'])),
      );
  };
  const entries = times(pick([1, 1, 2, 3, 5]), () => dependency(word()));
  const list = item('list', isMaven ? 'dependencies' : 'ItemGroup', entries);
  const head = isMaven
    ? item('head', 'artifactId', word())
    : item('head', 'PropertyGroup', [item('target', 'TargetFramework', 'net8.0')]);
  return {
    base: item('root', isMaven ? 'project' : 'Project', [head, list]),
    isList: ({ id }) => id === 'list',
    edits: [add, add, remove, raise, raise, replace, scope, addSingle],
  };
}

function stringTable(random: Random): Genre {
  const { below, pick } = random;
  const word = vocabulary(random);
  const newName = newNames(random, word);
  const phrase = () => pick(['OK', 'Cancel', word(), `${word()} ${word()}`]);
  const note = () => ` ${word()} ${word()} `;
  const string = (name: string) => {
    const value = item(`${name} value`, 'string', phrase(), { name });
    const hasComment = name.charCodeAt(0) % 2 === 0;
    return entry(item(name, '', hasComment ? [item(`${name} note`, '#comment', note()), value] : [value]));
  };
  const { add, remove, replace, reorder } = listEdits(random, () => string(newName()));
  const change: Edit = ({ children }, at) => {
    const part = children[at] && pick(children[at].children);
    if (part) part.text = part.name === 'string' ? phrase() : note();
  };
  return {
    base: item(
      'root',
      'resources',
      times(1 + below(6), () => string(word())),
    ),
    isList: ({ id }) => id === 'root',
    edits: [add, add, remove, change, change, change, replace, reorder],
  };
}

function drawing(random: Random): Genre {
  const { below, pick } = random;
  const word = vocabulary(random);
  const hasIds = below(2) === 0;
  let last = 0;
  // No two shapes share a measure, so three versions show which is which even without IDs.
  const measure = () => {
    last += 1 + below(9);
    return `${last}`;
  };
  const colour = () => pick(['red', 'blue', 'none', 'black']);
  const named = (id: string, name: string, children: Item[], attributes = {}) =>
    entry(item(id, name, children, hasIds ? { id, ...attributes } : attributes));
  const shape = () => {
    const [name, ...measures] = pick(['rect x y width height', 'ellipse cx cy rx ry']).split(' ');
    return named(word(), name, [], {
      ...Object.fromEntries(measures.map((key) => [key, measure()])),
      fill: colour(),
    });
  };
  const layer = () =>
    named(word(), 'g', times(1 + below(3), shape), { transform: `translate(${measure()})` });
  const { add, remove, reorder } = listEdits(random, shape);
  const set: Edit = ({ children }, at) => {
    if (!children[at]) return;
    const { attributes } = children[at];
    const key = pick(['fill', 'stroke', ...['x', 'cx'].filter((name) => name in attributes)]);
    attributes[key] = key.endsWith('x') ? measure() : colour();
  };
  const group: Edit = ({ children }, at) => {
    const members = children.splice(at, 1 + below(2));
    if (members.length > 0) children.splice(at, 0, named(word(), 'g', members));
  };
  const ungroup: Edit = ({ children }) => {
    const at = children.findIndex(({ name }) => name === 'g');
    if (at >= 0) children.splice(at, 1, ...children[at].children);
  };
  return {
    base: item(
      'root',
      'svg',
      times(1 + below(5), () => (below(4) ? shape() : layer())),
    ),
    isList: ({ name }) => name === 'svg' || name === 'g',
    edits: [add, add, remove, set, set, set, reorder, group, ungroup],
  };
}

/** A group with no ID, made of members of one that is gone, also reads as that group, changed. */
function hasDoubtfulGroup(base: Item, side: Item) {
  const [before, after] = [base, side].map((root) => descendants(root).filter(({ name }) => name === 'g'));
  const members = (groups: Item[], others: Item[]) =>
    groups
      .filter(({ id, attributes }) => !attributes.id && others.every((other) => other.id !== id))
      .flatMap(descendants)
      .map(({ id }) => id);
  return members(before, after).some((id) => members(after, before).includes(id));
}

const scenarioOf =
  (genre: (random: Random) => Genre) =>
  (seed: number): Scenario => {
    const random = randomness(seed);
    const { below, pick } = random;
    const { base, isList, edits } = genre(random);
    const focus = below(100) / 100;
    const favourite = pick(descendants(base).filter(isList)).id;
    const edited = (): Item => {
      const root = structuredClone(base);
      for (let left = pick([1, 1, 2, 3]); left > 0; left--) {
        const lists = descendants(root).filter(isList);
        const list = (below(4) > 0 && lists.find(({ id }) => id === favourite)) || pick(lists);
        pick(edits)(list, near(random, focus, list.children.length), root);
      }
      return hasDoubtfulGroup(base, root) ? edited() : root;
    };
    return judged([base, edited(), edited()], pick(['', '\n']));
  };

export const propertyLists = scenarioOf(propertyList);
export const dependencyLists = scenarioOf(dependencyList);
export const stringTables = scenarioOf(stringTable);
export const drawings = scenarioOf(drawing);
