/**
 * The operations for a matching. They cut the texts, put each node in its place from the top down, and
 * only then remove the wrappers that were emptied and join the texts. So nothing that stays is copied.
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
import { longestIncreasingSubsequence, noPartners, pairUnique } from '../../core/util/sequences.js';
import { Working } from '../../core/working/working.js';
import { settableFields } from '../operations/apply.js';
import { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { EqualityCache } from './equality-cache.js';
import { expandedChildren, type MatchNode, matchNodesFrom, type Segment } from './match-node.js';
import { keptText } from './text-matching.js';

/** What takes one place among the new children: a node or a segment of text that is there, or else a new node. */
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

class Script {
  private readonly workings = new Map<MatchNode | Segment, Working>();

  constructor(
    private readonly editor: Editor,
    private readonly equality: EqualityCache,
  ) {}

  private of(source: MatchNode | Segment): Working {
    return this.workings.get(source) as Working;
  }

  run(oldRoot: MatchNode, freshRoot: MatchNode): void {
    const kept = (place: MatchNode): readonly MatchNode[] =>
      place.partner || place.holdsMatched ? expandedChildren(place) : EMPTY;
    const [old, fresh] = [matchNodesFrom([oldRoot], kept), matchNodesFrom([freshRoot], kept)];
    for (const place of old) {
      const parent = place.parent && this.of(place.parent);
      this.workings.set(
        place,
        (parent
          ? place.index < 0
            ? parent.content
            : parent.children.at(place.index)
          : this.editor.root) as Working,
      );
    }
    for (const place of old)
      if (place.partner && place.changed) this.removeRuns(place.changed, (child) => !child.holdsMatched);
    for (const place of old) if (place.segments) this.split(place, place.segments);
    for (const place of fresh) {
      if (place.partner) this.workings.set(place, this.of(place.partner));
      if (place.partner && place.partner.node !== place.node) this.revise(this.of(place), place.node);
      if (place.changed && (place.partner || place.holdsMatched)) this.arrange(place, place.changed);
    }
    for (const place of old)
      if (place.partner && place.changed) this.removeRuns(place.changed, (child) => child.holdsMatched);
    for (const place of fresh) if (place.segments) this.join(place, place.segments);
  }

  private removeRuns(places: readonly MatchNode[], isDue: (place: MatchNode) => boolean): void {
    const due = places.filter((place) => place.isUnmatched && isDue(place)).map((place) => this.of(place));
    for (let end = due.length; end > 0; ) {
      let first = end - 1;
      while (first > 0 && due[first - 1].index === due[first].index - 1) first--;
      this.editor.remove(due[first].parent as Working, due[first].index, end - first);
      end = first;
    }
  }

  private split(place: MatchNode, segments: readonly Segment[]): void {
    const text = this.of(place);
    for (const segment of segments.toReversed()) {
      this.workings.set(segment, segment === segments[0] ? text : this.editor.split(text, segment.from));
    }
  }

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

  private annotate(node: Working, goal: TreeNode): void {
    if (this.equality.isLoose) return;
    if ('data' in goal) {
      const [now, wanted] = [marksOf(node.snapshot()), marksOf(goal)];
      this.editor.respell(node, 0, { remove: marksNotIn(now, wanted), insert: marksNotIn(wanted, now) });
    }
    for (const field of settableFields(goal)) this.editor.set(node, field, Reflect.get(goal, field) ?? null);
  }

  private reviseAttributes(
    element: Working,
    before: readonly AttributeNode[],
    after: readonly AttributeNode[],
  ): void {
    const { editor, equality } = this;
    const partners = noPartners(after.length);
    pairUnique(before, after, partners, expandedName);
    const staying = new Set(
      equality.isLoose
        ? [...partners.keys()].filter((index) => partners[index] >= 0)
        : longestIncreasingSubsequence(partners),
    );
    const kept = new Set([...staying].map((index) => partners[index]));
    const old = element.attributes.all();
    for (let index = before.length - 1; index >= 0; index--)
      if (!kept.has(index)) editor.removeAttribute(old[index]);
    after.forEach((attribute, index) => {
      if (!staying.has(index))
        editor.addAttribute(element, new Working(attribute), Math.min(index, element.attributes.length));
      else if (!equality.isSameWithoutChildren(before[partners[index]], attribute))
        editor.replaceAttribute(old[partners[index]], new Working(attribute));
    });
  }

  /** The items that needn't move. Markup stays before text does, and a document's root and type before all. */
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

  /** A new node. One that holds some of the old comes empty, and is filled when its turn comes. */
  private create(place: MatchNode): Working {
    const working = new Working(place.holdsMatched ? withChildren(place.node, EMPTY, UNKNOWN) : place.node);
    if (place.holdsMatched) this.workings.set(place, working);
    return working;
  }
}

/** The operations that turn one version into the other, given the spots at their roots. */
export function operationsFor(
  old: MatchNode,
  fresh: MatchNode,
  equality = new EqualityCache(false),
): List<Operation> {
  const editor = new Editor(old.node, { isLogged: true });
  new Script(editor, equality).run(old, fresh);
  return list(editor.log as Operation[]);
}
