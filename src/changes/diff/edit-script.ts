/**
 * The edit script: the operations for a matching. Its phases are in this order so that nothing that stays is copied.
 *
 * 1. Remove what is unmatched and holds nothing matched. This is first, since a document can't have two of its root or type.
 *    Unwrap what is known to have been unwrapped.
 * 2. Split the old texts into their segments.
 * 3. From the top down, give each node its new name and attributes, and put its children in place: those in a longest
 *    increasing subsequence stay, the other matched ones move, and the unmatched are inserted.
 * 4. Remove what is unmatched and is empty by now, such as a wrapper that was taken away.
 * 5. Edit the characters of each segment, and join the segments of each new text.
 */

import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { expandedName } from '../../core/node/names.js';
import { EMPTY, isTemplate, makeElement, revise, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { marksNotIn, marksOf } from '../../core/node/spelling.js';
import { splicesAround } from '../../core/node/text.js';
import type {
  AttributeNode,
  DataNode,
  ElementNode,
  FragmentNode,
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
import type { Motion } from './match-node.js';
import {
  DISPLACED,
  expandedChildren,
  type MatchNode,
  pair,
  pairedContent,
  type Segment,
  segmentEnd,
} from './match-node.js';
import { keptText } from './text-matching.js';

/** One of the new children, or one segment of it. It has no `working` node if it is to be inserted. */
interface NewChild {
  readonly place: MatchNode;
  readonly working: Working | undefined;
  readonly motion: Motion;
}

/** Whether an element's children go up to its place before they go anywhere else, as they did in the edit. */
const isToUnwrap = ({ isUnwrapped, holdsMatched, node, parent }: MatchNode): boolean =>
  isUnwrapped && holdsMatched && isElement(node) && !node.content && parent?.node.nodeType !== DOCUMENT_NODE;

/** Changes the old version into the new one on an editor, which writes the operations down. */
class ScriptWriter {
  /** The editor's node for each node of either version, and for each segment. */
  private readonly workings = new Map<MatchNode | Segment, Working>();

  /** The editor's nodes for those of the old version that have a partner. */
  private readonly kept = new Set<Working>();

  constructor(
    private readonly editor: Editor,
    private readonly equality: EqualityCache,
  ) {}

  private of(source: MatchNode | Segment): Working {
    return this.workings.get(source) as Working;
  }

  write(beforeRoot: MatchNode, afterRoot: MatchNode): void {
    const below = (place: MatchNode): readonly MatchNode[] => {
      if (isToUnwrap(place)) place.expandAll();
      return place.partner || place.holdsMatched ? expandedChildren(place) : EMPTY;
    };
    const [before, after] = [preorder([beforeRoot], below), preorder([afterRoot], below)];
    const unwrapped = new Set(before.filter(isToUnwrap));
    const oldLists = before.flatMap((place) =>
      place.changed && (place.partner || unwrapped.has(place)) ? [place.changed] : [],
    );
    for (const place of before) {
      this.workings.set(place, this.locate(place));
      if (place.partner) this.kept.add(this.of(place));
    }

    for (const children of oldLists) this.removeUnmatched(children.filter((child) => !child.holdsMatched));
    for (const place of unwrapped) this.unwrap(this.of(place));
    for (const place of before) if (place.segments) this.split(place, place.segments);
    for (const place of after) {
      if (place.partner) this.workings.set(place, this.of(place.partner));
      else if (place.index < 0 && place.holdsMatched) this.workings.set(place, this.locate(place));
      if (place.partner && place.partner.node !== place.node) this.revise(this.of(place), place.node);
      if (place.changed && (place.partner || place.holdsMatched)) this.arrange(place, place.changed);
    }
    for (const children of oldLists)
      this.removeUnmatched(children.filter((child) => child.holdsMatched && !unwrapped.has(child)));
    for (const place of after) if (place.segments) this.join(place, place.segments);
  }

  /** The editor's node for a template's content, or for any node of the old version while nothing has changed yet. */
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

  private unwrap(wrapper: Working): void {
    const parent = wrapper.parent as Working;
    for (const child of wrapper.children.all()) this.editor.moveBefore(child, parent, wrapper);
    this.editor.remove(parent, wrapper.index, 1);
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
      this.rewrite(text, runs, data.slice(segment.to, segmentEnd(segments, index, 'after')));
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
   * and moving an element costs a user interface more than moving a text. What is known to have moved comes last.
   */
  private staying(parent: Working, items: readonly NewChild[]): Set<number> {
    const rank = ({ place: { node }, motion }: NewChild): number =>
      (node.nodeType === TEXT_NODE ? 2 : 'data' in node ? 1 : 0) + 3 * motion;
    const indexes = Int32Array.from(items, ({ working }) =>
      working?.parent === parent ? working.index : -1,
    );
    const staying = new Set<number>();
    for (const turn of [...new Set(items.map(rank))].sort()) {
      const limits = new Int32Array(items.length + 1).fill(parent.children.length);
      for (let i = items.length - 1; i >= 0; i--) limits[i] = staying.has(i) ? indexes[i] : limits[i + 1];
      let floor = -1;
      const fitting = indexes.map((at, i) => {
        if (staying.has(i)) floor = at;
        return rank(items[i]) === turn && at > floor && at < limits[i] ? at : -1;
      });
      for (const index of longestIncreasingSubsequence(fitting)) staying.add(index);
    }
    return staying;
  }

  /** Puts the changed children of a node of the new version in place, from left to right. */
  private arrange(place: MatchNode, children: readonly MatchNode[]): void {
    const parent = this.of(place);
    const items = children.flatMap(
      (child): NewChild | NewChild[] =>
        child.segments?.map((segment) => ({
          place: child,
          working: this.of(segment),
          motion: segment.motion,
        })) ?? {
          place: child,
          working: child.partner ? this.of(child.partner) : undefined,
          motion: child.motion,
        },
    );
    const staying =
      items.length === 1 && items[0].working?.parent === parent ? new Set([0]) : this.staying(parent, items);
    let previous: Working | undefined;
    const nextIndex = (): number => (previous ? previous.index + 1 : place.start);
    for (let index = 0; index < items.length; ) {
      const { working } = items[index];
      if (working) {
        const looksRegrouped =
          working.parent !== parent && (!place.partner || !this.kept.has(working.parent as Working));
        if (!staying.has(index)) this.move(items[index], parent, nextIndex());
        // A move to where it is already changes nothing, but tells a later reader that this node was the one to go.
        if (items[index].motion === DISPLACED && (staying.has(index) || looksRegrouped))
          this.editor.move(working, parent, working.index);
        index++;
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

  /** Moves a node to before the child that has an index now. */
  private move({ place, working }: NewChild, parent: Working, index: number): void {
    const node = working as Working;
    const source = (node.parent as Working).record;
    if (
      !place.hadStopover ||
      node.parent === parent ||
      source.nodeType !== ELEMENT_NODE ||
      parent.record.nodeType === DOCUMENT_NODE
    ) {
      this.editor.move(node, parent, node.parent === parent && node.index < index ? index - 1 : index);
      return;
    }
    const stopover = new Working(makeElement(source, [], []));
    this.editor.insert(parent, index, [stopover]);
    this.editor.move(node, stopover, 0);
    this.unwrap(stopover);
  }

  /** A node to insert. A wrapper of matched nodes comes empty, and `arrange` fills it when the walk gets there. */
  private create(place: MatchNode): Working {
    if (!place.holdsMatched) return new Working(place.node);
    const emptied = <N extends TreeNode>(node: N): N => withChildren(node, EMPTY, UNKNOWN);
    const element = emptied(place.node as ElementNode);
    const content = place.content?.holdsMatched && emptied(place.content.node as FragmentNode);
    const working = new Working(content ? revise(element, { content }) : element);
    this.workings.set(place, working);
    return working;
  }
}

/**
 * A document can't hold two root elements at once, so nothing can be moved from an old root into a new one. Where
 * something has to be, the old root is made into the new one, and gives up any other partner that it had.
 */
function pairRootElements(before: MatchNode, after: MatchNode): void {
  if (before.node.nodeType !== DOCUMENT_NODE) return;
  const [old, root] = [before, after].map(({ changed }) => changed?.find(({ node }) => isElement(node)));
  if (!old || !root || old.partner === root || !(old.partner || old.holdsMatched)) return;
  // No operation makes a template of another element, so then the new root is a copy.
  if (isTemplate(old.node as ElementNode) !== isTemplate(root.node as ElementNode)) {
    for (const place of preorder([before, after], expandedChildren)) {
      if (place.parent) Object.assign(place, { partner: null, segments: null, holdsMatched: false });
    }
    return;
  }
  const contents = 'content' in old.node && [old, root].map(pairedContent);
  for (const places of contents ? [[old, root], contents] : [[old, root]]) {
    for (const place of places) {
      place.expandAll();
      place.isUnwrapped = false;
      if (place.partner) Object.assign(place.partner, { partner: null, holdsMatched: true });
    }
    pair(places[0], places[1]);
  }
}

/** The operations that turn one version into the other, given the nodes at their roots. */
export function operationsFor(
  before: MatchNode,
  after: MatchNode,
  equality = new EqualityCache(false),
): List<Operation> {
  const editor = new Editor(before.node, { isLogged: true });
  pairRootElements(before, after);
  new ScriptWriter(editor, equality).write(before, after);
  return editor.operations;
}
