/**
 * The edit script: the operations for a matching. Its phases are in this order so that nothing that stays is copied.
 *
 * 1. Remove what is unmatched and holds nothing matched.
 * 2. Split the old texts into their segments.
 * 3. From the top down, give each node its new name and attributes, and put its children in place: those in a longest
 *    increasing subsequence stay, the other matched ones move, and the unmatched are inserted.
 * 4. Remove what is unmatched and is empty by now, such as a wrapper that was taken away.
 * 5. Edit the characters of each segment, and join the segments of each new text.
 */

import { ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { expandedName } from '../../core/node/names.js';
import { EMPTY, list, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { marksNotIn, marksOf } from '../../core/node/spelling.js';
import { splicesAround } from '../../core/node/text.js';
import type {
  AttributeNode,
  DataNode,
  ElementNode,
  List,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import type { Run } from '../../core/util/diff-sequences.js';
import {
  groupAdjacent,
  longestIncreasingSubsequence,
  noPartners,
  pairUnique,
} from '../../core/util/sequences.js';
import { preorder } from '../../core/util/walk.js';
import { Working } from '../../core/working/working.js';
import { settableFields } from '../operations/apply.js';
import { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { EqualityCache } from './equality-cache.js';
import { expandedChildren, type MatchNode, type Segment } from './match-node.js';
import { keptText } from './text-matching.js';

/** One of the new children, or one segment of it. It has no `working` node if it is to be inserted. */
interface NewChild {
  readonly place: MatchNode;
  readonly working: Working | undefined;
}

const segmentEnd = (
  segments: readonly Segment[],
  index: number,
  side: 'from' | 'to',
  { node }: MatchNode,
): number => segments[index + 1]?.[side] ?? (node as TextNode).data.length;

/** Changes the old version into the new one on an editor, which writes the operations down. */
class ScriptWriter {
  /** The editor's node for each node of either version, and for each segment. */
  private readonly workings = new Map<MatchNode | Segment, Working>();

  constructor(
    private readonly editor: Editor,
    private readonly equality: EqualityCache,
  ) {}

  private of(source: MatchNode | Segment): Working {
    return this.workings.get(source) as Working;
  }

  write(beforeRoot: MatchNode, afterRoot: MatchNode): void {
    const below = (place: MatchNode): readonly MatchNode[] =>
      place.partner || place.holdsMatched ? expandedChildren(place) : EMPTY;
    const [before, after] = [preorder([beforeRoot], below), preorder([afterRoot], below)];
    const oldLists = before.flatMap(({ partner, changed }) => (partner && changed ? [changed] : []));
    for (const place of before) this.workings.set(place, this.locate(place));

    for (const children of oldLists) this.removeUnmatched(children.filter((child) => !child.holdsMatched));
    for (const place of before) if (place.segments) this.split(place, place.segments);
    for (const place of after) {
      if (place.partner) this.workings.set(place, this.of(place.partner));
      if (place.partner && place.partner.node !== place.node) this.revise(this.of(place), place.node);
      if (place.changed && (place.partner || place.holdsMatched)) this.arrange(place, place.changed);
    }
    for (const children of oldLists) this.removeUnmatched(children.filter((child) => child.holdsMatched));
    for (const place of after) if (place.segments) this.join(place, place.segments);
  }

  /** The editor's node for one of the old version, while nothing has changed yet. */
  private locate({ parent, index }: MatchNode): Working {
    if (!parent) return this.editor.root;
    return (index < 0 ? this.of(parent).content : this.of(parent).children.at(index)) as Working;
  }

  /** Removes neighbours by one operation. */
  private removeUnmatched(siblings: readonly MatchNode[]): void {
    const nodes = siblings.filter(({ isUnmatched }) => isUnmatched).map((place) => this.of(place));
    for (const run of groupAdjacent(nodes, (a, b) => a.index + 1 === b.index).reverse())
      this.editor.remove(run[0].parent as Working, run[0].index, run.length);
  }

  private split(place: MatchNode, segments: readonly Segment[]): void {
    const text = this.of(place);
    for (const segment of segments.toReversed()) {
      this.workings.set(segment, segment === segments[0] ? text : this.editor.split(text, segment.from));
    }
  }

  /** Makes a new text from its segments, which stand side by side by now. */
  private join(place: MatchNode, segments: readonly Segment[]): void {
    const { data } = place.node as TextNode;
    segments.forEach((segment, index) => {
      const text = this.of(segment);
      const runs = segment.runs.map(({ from, to, length }) => ({
        from: from - segment.from,
        to: to - segment.to,
        length,
      }));
      this.rewrite(text, runs, data.slice(segment.to, segmentEnd(segments, index, 'to', place)));
    });
    const first = this.of(segments[0]);
    for (let count = 1; count < segments.length; count++) this.editor.merge(first);
    this.annotate(first, place.node);
  }

  /** Gives a node other data, by splices around the `runs` that it keeps. */
  private rewrite(text: Working, runs: readonly Run[], data: string): void {
    for (const splice of splicesAround(runs, (text.record as DataNode).data.length, data))
      this.editor.splice(text, splice);
  }

  /** Makes all of a node but its children what they are in `goal`. */
  private revise(node: Working, goal: TreeNode): void {
    const { record } = node;
    if (this.equality.isSameWithoutChildren(record, goal)) return;
    if ('data' in goal) this.rewrite(node, keptText((record as DataNode).data, goal.data), goal.data);
    if (goal.nodeType === ELEMENT_NODE) {
      this.editor.rename(node, goal);
      this.reviseAttributes(node, (record as ElementNode).attributes, goal.attributes);
    }
    this.annotate(node, goal);
  }

  /** Gives a node the spelling, user data and other settable fields of `goal`. */
  private annotate(node: Working, goal: TreeNode): void {
    if (this.equality.isLoose) return;
    if ('data' in goal) {
      const [now, wanted] = [marksOf(node.snapshot()), marksOf(goal)];
      this.editor.respell(node, 0, { remove: marksNotIn(now, wanted), insert: marksNotIn(wanted, now) });
    }
    for (const field of settableFields(goal)) this.editor.set(node, field, Reflect.get(goal, field) ?? null);
  }

  /** An attribute that changes its place is removed and added again, since no operation moves one. */
  private reviseAttributes(
    element: Working,
    oldAttributes: readonly AttributeNode[],
    newAttributes: readonly AttributeNode[],
  ): void {
    const { editor, equality } = this;
    const partners = noPartners(newAttributes.length);
    pairUnique(oldAttributes, newAttributes, partners, expandedName);
    const staying = new Set(
      equality.isLoose
        ? [...partners.keys()].filter((index) => partners[index] >= 0)
        : longestIncreasingSubsequence(partners),
    );
    const kept = new Set([...staying].map((index) => partners[index]));
    const before = element.attributes.all();
    for (let index = oldAttributes.length - 1; index >= 0; index--)
      if (!kept.has(index)) editor.removeAttribute(before[index]);
    newAttributes.forEach((attribute, index) => {
      if (!staying.has(index))
        editor.addAttribute(element, new Working(attribute), Math.min(index, element.attributes.length));
      else if (!equality.isSameWithoutChildren(oldAttributes[partners[index]], attribute))
        editor.replaceAttribute(before[partners[index]], new Working(attribute));
    });
  }

  /**
   * The indexes of the items that needn't move: a longest increasing subsequence of the elements, then as many
   * comments and instructions as fit between those, then texts. A document's root and type must not have to move,
   * and moving an element costs a user interface more than moving a text.
   */
  private staying(parent: Working, items: readonly NewChild[]): Set<number> {
    const rank = ({ place: { node } }: NewChild): number =>
      node.nodeType === TEXT_NODE ? 2 : 'data' in node ? 1 : 0;
    const places = Int32Array.from(items, ({ working }) => (working?.parent === parent ? working.index : -1));
    const staying = new Set<number>();
    for (const turn of [0, 1, 2]) {
      const limits = new Int32Array(items.length + 1).fill(parent.children.length);
      for (let i = items.length - 1; i >= 0; i--) limits[i] = staying.has(i) ? places[i] : limits[i + 1];
      let floor = -1;
      const fitting = places.map((place, i) => {
        if (staying.has(i)) floor = place;
        return rank(items[i]) === turn && place > floor && place < limits[i] ? place : -1;
      });
      for (const index of longestIncreasingSubsequence(fitting)) staying.add(index);
    }
    return staying;
  }

  /** Puts the changed children of a node of the new version in place, from left to right. */
  private arrange(place: MatchNode, children: readonly MatchNode[]): void {
    const parent = this.of(place);
    const sourcesOf = (child: MatchNode): readonly (MatchNode | Segment | null)[] =>
      child.segments ?? [child.partner];
    const items = children.flatMap((child) =>
      sourcesOf(child).map(
        (source): NewChild => ({ place: child, working: source ? this.of(source) : undefined }),
      ),
    );
    const staying =
      items.length === 1 && items[0].working?.parent === parent ? new Set([0]) : this.staying(parent, items);
    let previous: Working | undefined;
    const nextIndex = (): number => (previous ? previous.index + 1 : place.start);
    for (let index = 0; index < items.length; ) {
      const { working } = items[index];
      if (working) {
        const goesForward = working.parent === parent && working.index < nextIndex();
        if (!staying.has(index++)) this.editor.move(working, parent, nextIndex() - Number(goesForward));
        previous = working;
        continue;
      }
      const added: Working[] = [];
      for (; index < items.length && !items[index].working; index++)
        added.push(this.create(items[index].place));
      this.editor.insert(parent, nextIndex(), added);
      previous = added.at(-1);
    }
  }

  /** A node to insert. A wrapper of matched nodes comes empty, and `arrange` fills it when the walk gets there. */
  private create(place: MatchNode): Working {
    const working = new Working(place.holdsMatched ? withChildren(place.node, EMPTY, UNKNOWN) : place.node);
    if (place.holdsMatched) this.workings.set(place, working);
    return working;
  }
}

/** The operations that turn one version into the other, given the nodes at their roots. */
export function operationsFor(
  before: MatchNode,
  after: MatchNode,
  equality = new EqualityCache(false),
): List<Operation> {
  const editor = new Editor(before.node, { isLogged: true });
  new ScriptWriter(editor, equality).write(before, after);
  return list(editor.log as Operation[]);
}
