/**
 * Which element is which, by what the file itself shows and by no knowledge of its vocabulary.
 *
 * `diff` pairs two elements whenever that makes its operations fewer. A merge would then carry the other side's edit into
 * what may be another thing, so here a pair needs evidence, and the rest counts as removed and added.
 */

import { isComment, isElement } from '../../core/node/guards.js';
import { childrenOf, EMPTY, makeFragment } from '../../core/node/records.js';
import { isBlank, isTextual, textIn } from '../../core/node/text.js';
import type { ContentNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { append, getOrCreate, isSameList } from '../../core/util/sequences.js';
import { visitPreorder } from '../../core/util/walk.js';
import { hasSeveralWords, wordsIn } from '../../core/util/words.js';
import { EqualityCache } from '../diff/equality-cache.js';
import type { KeyOf, Propose } from '../diff/heuristics.js';
import { Heuristics } from '../diff/heuristics.js';
import type { MatchNode } from '../diff/match-node.js';
import { isDistinctive, leadingText } from '../diff/similarity.js';
import { hasSameName, hasSameTag } from '../diff/wrappers.js';

/** An attribute, or a child that holds only text and has no sibling of its name. */
export interface Field {
  readonly name: string;
  readonly value: string;
  readonly isAttribute: boolean;
}

const holdsOnlyText = (node: TreeNode): node is ElementNode =>
  isElement(node) &&
  node.attributes.length === 0 &&
  node.childNodes.length === 1 &&
  isTextual(node.childNodes[0]);

/** Whether an element holds only text, or only such an element: `<dt><code>name</code></dt>`. */
const isTerm = (element: ElementNode): boolean =>
  holdsOnlyText(element as TreeNode) ||
  (element.attributes.length === 0 &&
    element.childNodes.length === 1 &&
    holdsOnlyText(element.childNodes[0]));

/** A record has few children. Of more, only the first are read. */
const MAX_FIELDS = 32;

export function fieldsOf({ attributes, childNodes }: ElementNode): Field[] {
  const children = childNodes.slice(0, 2 * MAX_FIELDS).filter(isElement);
  const isOnly = (child: ElementNode): boolean =>
    children.every((other) => other === child || other.nodeName !== child.nodeName);
  return [
    ...attributes
      .filter(({ nodeName }) => !/^xmlns(?::|$)/.test(nodeName))
      .map(({ nodeName, value }) => ({ name: `@${nodeName}`, value, isAttribute: true })),
    ...children
      .filter((child) => holdsOnlyText(child) && isOnly(child))
      .map((child) => ({ name: child.nodeName, value: textIn([child]).trim(), isAttribute: false })),
  ];
}

/** Whether a value could name something. A number, a version, a truth value and a placeholder can't. */
export const isName = (value: string): boolean =>
  /\p{L}/u.test(value) && !/^(?:[-+.v[(^~#]?\d|\$[({]|(?:true|false)$)/i.test(value);

export const ownText = ({ childNodes }: ElementNode): string => textIn(childNodes.filter(isTextual));

/**
 * The names and values of a list in which they take turns, such as `<key>A</key><true/><key>B</key><string/>`, or `null`
 * for any other list. The names are elements of one kind that hold different texts.
 */
export function entriesIn<T>(
  items: readonly T[],
  nodeOf: (item: T) => TreeNode,
): Map<string, [name: T, value: T]> | null {
  const entries = new Map<string, [T, T]>();
  let [kind, name]: [string | undefined, T | undefined] = [undefined, undefined];
  for (const item of items) {
    const node = nodeOf(item);
    if (isTextual(node) && !isBlank(node)) return null;
    if (!isElement(node)) continue;
    kind ??= node.nodeName;
    if (
      name === undefined
        ? node.nodeName !== kind || !isTerm(node) || entries.has(textIn([node]))
        : node.nodeName === kind
    )
      return null;
    if (name !== undefined) entries.set(textIn([nodeOf(name)]), [name, item]);
    name = name === undefined ? item : undefined;
  }
  return name === undefined ? entries : null;
}

/** Whether any element of a name has two children of another. The versions are searched at the first question. */
function repeatsIn(versions: readonly TreeNode[]): (parent: string, child: string) => boolean {
  let pairs: Set<string> | undefined;
  const search = (): Set<string> => {
    const found = new Set<string>();
    const seen = new Set<TreeNode>();
    visitPreorder(versions, (node) => {
      if (seen.size === seen.add(node).size) return EMPTY;
      const [children, names] = [childrenOf(node).filter(isElement), new Set<string>()];
      for (const { nodeName } of children)
        if (names.size === names.add(nodeName).size) found.add(`${nodeNameOf(node)} ${nodeName}`);
      return children;
    });
    return found;
  };
  return (parent, child) => {
    pairs ??= search();
    return pairs.has(`${parent} ${child}`);
  };
}

/** The text that an element begins with, if that is in a child, as a row's first cell is. */
export function labelOf(element: ElementNode): string | undefined {
  let node: TreeNode | undefined = element;
  while (isElement(node)) {
    const first: TreeNode | undefined = node.childNodes.find((child) => !isBlank(child));
    if (node !== element && first && isTextual(first)) return first.data.trim();
    node = first;
  }
  return undefined;
}

/** The elements of one name in a list. */
interface Namesakes {
  readonly count: number;
  readonly elements: readonly ElementNode[];
  /** How many of them have each field with each value, by `fieldKey`. */
  readonly values: () => Map<string, number>;
  /** Whether they are several and most of their list, all with the same number of children. */
  readonly isTable: () => boolean;
  /** Whether each begins with a name that no other begins with. */
  readonly hasLabels: () => boolean;
}

const cellsOf = (row: TreeNode): TreeNode[] => childrenOf(row).filter((child) => !isBlank(child));

function namesakesOf(elements: readonly ElementNode[], siblingCount: number): Namesakes {
  let counts: Map<string, number> | undefined;
  let isTable: boolean | undefined;
  let hasLabels: boolean | undefined;
  const labels = (): Set<string> => new Set(elements.map((element) => labelOf(element) ?? '').filter(isName));
  const countValues = (): Map<string, number> => {
    const found = new Map<string, number>();
    for (const key of elements.flatMap(fieldsOf).map(fieldKey)) found.set(key, (found.get(key) ?? 0) + 1);
    return found;
  };
  return {
    count: elements.length,
    elements,
    hasLabels: () => (hasLabels ??= labels().size === elements.length),
    values: () => (counts ??= countValues()),
    isTable: () =>
      (isTable ??=
        elements.length > Math.max(1, siblingCount / 2) &&
        new Set(elements.map((row) => cellsOf(row).length)).size === 1),
  };
}

/** The heuristics of `diff`, made strict. */
export class MergeHeuristics extends Heuristics {
  private readonly lists = new Map<TreeNode, Map<string, Namesakes>>();

  readonly repeats: ReturnType<typeof repeatsIn>;

  private keyCounts: Map<string, number>[] | undefined;

  constructor(
    private readonly versions: readonly TreeNode[],
    key: KeyOf | undefined,
  ) {
    super(new EqualityCache(false), key);
    this.repeats = repeatsIn(versions);
  }

  /** For each version, how many elements have each key. */
  countKeys(): Map<string, number>[] {
    this.keyCounts ??= this.versions.map((version) => {
      const counts = new Map<string, number>();
      const seen = new Set<TreeNode>();
      visitPreorder([version], (node) => {
        const key = this.keyOf(node);
        if (key !== undefined) counts.set(key, (counts.get(key) ?? 0) + 1);
        return seen.size === seen.add(node).size ? EMPTY : childrenOf(node);
      });
      return counts;
    });
    return this.keyCounts;
  }

  /**
   * Whether `a` was given the key of `b`, while the other side kept `a` and gave that key to something else. Then `b`
   * counts as added, so that the two are compared.
   */
  private takesRivalKey(a: ElementNode, b: ElementNode): boolean {
    const [old, now] = [a, b].map((element) =>
      this.countKeys().map((counts) => counts.get(this.keyOf(element) as string) ?? 0),
    );
    return now[1] > now[0] && now[2] > now[0] && old[1] + old[2] > 0;
  }

  /** Whether some versions of an element are all lists of names and values. A single pair needs more to show that. */
  override areEntryLists(...versions: readonly TreeNode[]): boolean {
    const lists = versions.map((node) => entriesIn(childrenOf(node), (child) => child));
    if (lists.includes(null)) return false;
    const entries = lists.flatMap((list) => [...(list as Map<string, [TreeNode, TreeNode]>)]);
    if (lists.some((list) => (list?.size as number) > 1)) return true;
    return (
      entries.some(([name]) => name !== entries[0][0]) &&
      this.repeats(nodeNameOf(versions[0]), nodeNameOf(entries[0][1][0]))
    );
  }

  namesakes(parent: TreeNode, name: string): Namesakes {
    const byName = getOrCreate(this.lists, parent, () => {
      const groups = new Map<string, ElementNode[]>();
      const children = [...childrenOf(parent)].filter(isElement);
      for (const child of children) append(groups, child.nodeName, child);
      return new Map(
        [...groups].map(([nodeName, elements]) => [nodeName, namesakesOf(elements, children.length)]),
      );
    });
    return byName.get(name) ?? namesakesOf(EMPTY, 0);
  }

  /**
   * Whether two versions of an element are a row of a table: short cells of one name, as many as its namesakes have.
   * A cell is then known by its column, even if it now holds what its neighbour held. A row that was only sorted is not one.
   */
  override areRows({ node: a, parent }: MatchNode, { node: b }: MatchNode): boolean {
    if (!parent || !isElement(a) || a.childNodes.length > 2 * MAX_FIELDS) return false;
    const [old, now] = [a, b].map(cellsOf);
    const isCell = (node: TreeNode, index: number): boolean =>
      isElement(node) &&
      hasSameName(node, old[0]) &&
      hasSameTag(node, old[index]) &&
      node.childNodes.every(isTextual) &&
      !isDistinctive({ node });
    if (old.length < 2 || old.length !== now.length || !old.every(isCell) || !now.every(isCell)) return false;
    const sorted = (cells: readonly TreeNode[]): string[] => cells.map((cell) => textIn([cell])).sort();
    return !isSameList(sorted(old), sorted(now)) && this.namesakes(parent.node, a.nodeName).isTable();
  }

  /** A value is the one that follows the same name, and no other, however alike they are. */
  override pairEntries(before: readonly MatchNode[], after: readonly MatchNode[], accept: Propose): void {
    const [old, now] = [before, after].map(
      (places) => entriesIn(places, ({ node }) => node) as Map<string, [MatchNode, MatchNode]>,
    );
    for (const [name, entry] of old) {
      entry.forEach((place, i) => {
        const other = now.get(name)?.[i];
        if (
          other &&
          !place.partner &&
          !other.partner &&
          hasSameName(place.node, other.node) &&
          this.equality.canBecome(place.node, other.node)
        )
          accept(place, other);
      });
    }
    // A long value may still show that only its name was edited, as a heading may be.
    for (const [name, value] of [...old.values(), ...now.values()])
      if (!value.partner && !isDistinctive(value))
        for (const place of [name, value]) place.isWrapper = !place.partner;
  }

  /** Whether a row of a table now begins with another name, where the rows are told apart by those. */
  private isOtherRow(a: ElementNode, b: ElementNode, table: TreeNode): boolean {
    const label = labelOf(a);
    if (label === undefined || label === labelOf(b) || hasSeveralWords(label) || cellsOf(a).length < 2)
      return false;
    const rows = this.namesakes(table, a.nodeName);
    return rows.isTable() && rows.hasLabels() && !hasBody(a);
  }

  /** Whether there is evidence enough that two nodes are versions of one. */
  override canPair(before: MatchNode, after: MatchNode): boolean {
    if (!super.canPair(before, after)) return false;
    const [a, b] = [before.node, after.node];
    if (isComment(a))
      return (
        this.similarity.between(a, b) >= 0.5 ||
        ((nextElement(before)?.partner ?? null) === nextElement(after) &&
          !nextElement(before) === !nextElement(after))
      );
    if (!isElement(a) || !isElement(b) || a === b || !isElement(before.parent?.node as TreeNode)) return true;
    // A wrapper looks like what it holds.
    const holdsKindOf = (outer: ElementNode, inner: ElementNode): boolean =>
      outer.childNodes.some((child) => hasSameName(child, inner));
    if (!hasSameName(a, b) && (holdsKindOf(a, b) || holdsKindOf(b, a))) return false;
    if (this.keyOf(a) !== undefined && this.keyOf(b) !== undefined)
      return !this.keysDiffer(a, b) || (hasBody(a) && !this.takesRivalKey(a, b));
    const isList = (entriesIn(a.childNodes, (child) => child)?.size ?? 0) > 1;
    const [fields, others] = [a, b].map((element) =>
      fieldsOf(element).filter(({ isAttribute }) => isAttribute || !isList),
    );
    const parent = (before.parent as MatchNode).node;
    if (fields.length === 0 && this.isOtherRow(a, b, parent)) return false;
    const changedNames = fields
      .slice(0, 2)
      .filter(
        ({ name, value }) =>
          isName(value) && others.some((other) => other.name === name && other.value !== value),
      );
    const kept = keptParts(a, b, fields, others);
    const share = kept.length === 0 ? 1 : kept.filter(Boolean).length / kept.length;
    const isAlike = share >= 1 / 2;
    if (isAlike && changedNames.length === 0) return true;
    const namesakes = this.namesakes(parent, a.nodeName);
    const isRepeated =
      namesakes.count > 1 || this.namesakes((after.parent as MatchNode).node, b.nodeName).count > 1;
    if (share <= 1 / 4 && kept.length > 2 && a.attributes.length > 0) return false;
    // An element that has siblings, and none of its name, is known by that name.
    if (!isRepeated && childrenOf(parent).some((child) => child !== a && isElement(child))) return true;
    const isRecord = (): boolean => fields[0].isAttribute || !this.repeats(a.nodeName, fields[0].name);
    const isRenamed =
      changedNames.some((field) => namesakes.values().get(fieldKey(field)) === 1) &&
      !hasBody(a) &&
      !hasSeveralWords(ownText(a)) &&
      isRecord();
    return !isRenamed && (isAlike || !isRepeated);
  }
}

/** The element that a comment stands before, unless that is among the children that are the same in both versions. */
function nextElement({ parent, index }: MatchNode): MatchNode | null {
  const { changed, start } = parent as MatchNode;
  for (let at = index - start + 1; changed && at < changed.length; at++)
    if (isElement(changed[at].node)) return changed[at];
  return null;
}

export const fieldKey = ({ name, value }: Field): string => `${name} ${value}`;

/** Whether an element holds so much besides its fields that it can be known by that. */
const hasBody = (element: ElementNode): boolean =>
  isDistinctive({
    node: makeFragment(
      childrenOf(element.content ?? element).filter((child) => !holdsOnlyText(child)) as ContentNode[],
    ),
  });

/** For each field and other child of `a`, whether `b` has it. Its text counts if a quarter of its words are there. */
function keptParts(
  a: ElementNode,
  b: ElementNode,
  fields: readonly Field[],
  others: readonly Field[],
): boolean[] {
  const keys = new Set(others.map(fieldKey));
  const names = new Set(fields.map(({ name }) => name));
  const kept = fields.map((field) => keys.has(fieldKey(field)));
  const hasSameEnd = (find: 'find' | 'findLast'): boolean => {
    const [end, other] = [a, b].map(({ childNodes }) => childNodes[find](isElement));
    return end !== undefined && other !== undefined && hasSameTag(end, other);
  };
  // A long list is not read whole at each small edit.
  if (a.childNodes.length > 2 * MAX_FIELDS && (hasSameEnd('find') || hasSameEnd('findLast'))) return [true];
  const traitsOf = ({ nodeName, attributes }: ElementNode): string[] => [
    nodeName,
    ...attributes.map((one) => `${nodeName} ${one.nodeName} ${one.value}`),
  ];
  const traits = new Set(b.childNodes.filter(isElement).flatMap(traitsOf));
  const children = a.childNodes.filter(
    (child): child is ElementNode => isElement(child) && !names.has(child.nodeName),
  );
  // A bare group of one or two is still that group if they are replaced by others of their kind.
  const isBare = a.attributes.length === 0 && children.length < 3;
  for (const [name, ...values] of children.map(traitsOf))
    kept.push(
      traits.has(name) && (isBare || 2 * values.filter((value) => traits.has(value)).length >= values.length),
    );
  const words = new Set(wordsIn(ownText(a).slice(0, 500)).filter((word) => /[\p{L}\d]/u.test(word)));
  if (words.size > 0) {
    const text = leadingText(b, 2000);
    kept.push([...words].filter((word) => text.includes(word)).length >= words.size / 4);
  }
  return kept;
}
