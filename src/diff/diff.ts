/** The operations between two trees. It edits a working copy of the first until that is the second. */

import { settableFields } from '../change/apply.js';
import { Editor } from '../change/editor.js';
import type { Operation } from '../change/operation.js';
import { commonText } from '../node/common-text.js';
import { DOCUMENT_NODE, ELEMENT_NODE } from '../node/constants.js';
import { isIdentical } from '../node/equality.js';
import { hasOwnChildren } from '../node/hierarchy.js';
import { expandedName } from '../node/names.js';
import { own } from '../node/own.js';
import { childrenOf, list } from '../node/records.js';
import { longestRun, noPartners, pairUnique, type Run } from '../node/sequences.js';
import { marksNotIn, marksOf } from '../node/spelling.js';
import { splicesAround } from '../node/text.js';
import type { AttributeNode, DataNode, ElementNode, List, TreeNode } from '../node/types.js';
import { Working } from '../tree/working.js';
import { canBecome, Matcher, type Matching } from './matching.js';

/** More moves than this in one list are no reordering that a person would recognize. */
const MAX_MOVES = 2000;
/** Each operation holds its path, so changes all the way down a very deep tree would be quadratic. */
const MAX_DEEP_STEPS = 1_000_000;
const SHALLOW = 64;

/** A run this long is kept whatever changed around it. A shorter one between two changes is likely chance. */
const TELLING_LENGTH = 12;

/** What two texts have in common, without the scraps that a rewritten passage happens to share with the old one. */
export function keptText(before: string, after: string): Run[] {
  const edge = (from: number, to: number): Run => ({ from, to, length: 0 });
  const gap = (a: Run, b: Run): number => Math.max(b.from - a.from, b.to - a.to) - a.length;
  const kept = [edge(0, 0)];
  for (const run of [...commonText(before, after), edge(before.length, after.length)]) {
    for (; kept.length > 1; kept.pop()) {
      const [previous, last] = kept.slice(-2);
      if (last.length >= TELLING_LENGTH || last.length > Math.min(gap(previous, last), gap(last, run))) break;
    }
    kept.push(run);
  }
  return kept.slice(1, -1);
}

/** A node of the working copy, and what it has to become. */
interface Task {
  readonly node: Working;
  readonly goal: TreeNode;
  readonly depth: number;
}

class Differ {
  private readonly matcher = new Matcher();
  private readonly tasks: Task[] = [];
  private deepSteps = 0;

  constructor(private readonly editor: Editor) {}

  run(goal: TreeNode): void {
    const { editor, tasks } = this;
    tasks.push({ node: editor.root, goal, depth: 0 });
    // Level by level, so that the cost of deep paths shows before the descent has gone further.
    for (const task of tasks) {
      const { version } = editor;
      this.change(task);
      if (task.depth > SHALLOW) this.deepSteps += (editor.version - version) * task.depth;
    }
  }

  private change({ node, goal, depth }: Task): void {
    const { editor } = this;
    if ('data' in goal) {
      const { data } = node.record as DataNode;
      for (const splice of splicesAround(keptText(data, goal.data), data.length, goal.data))
        editor.splice(node, splice);
      const [now, wanted] = [marksOf(node.snapshot()), marksOf(goal)];
      editor.respell(node, 0, { remove: marksNotIn(now, wanted), insert: marksNotIn(wanted, now) });
    }
    if (goal.nodeType === ELEMENT_NODE) {
      editor.rename(node, goal);
      this.changeAttributes(node, (node.record as ElementNode).attributes, goal.attributes);
    }
    for (const field of settableFields(goal)) editor.set(node, field, Reflect.get(goal, field) ?? null);
    if (hasOwnChildren(goal)) this.changeChildren(node, goal, depth);
    const content = 'content' in goal && node.content;
    if (content && content.record !== goal.content) {
      this.tasks.push({ node: content, goal: goal.content as TreeNode, depth: depth + 1 });
    }
  }

  private changeAttributes(
    element: Working,
    before: readonly AttributeNode[],
    after: readonly AttributeNode[],
  ): void {
    if (before === after) return;
    const partners = noPartners(after.length);
    pairUnique(before, after, partners, expandedName);
    const staying = new Set(longestRun(partners));
    const kept = new Set([...staying].map((index) => partners[index]));
    for (let index = before.length - 1; index >= 0; index--) {
      if (!kept.has(index)) this.editor.removeAttribute(element.attributes.at(index) as Working);
    }
    after.forEach((attribute, index) => {
      if (!staying.has(index)) this.editor.addAttribute(element, new Working(attribute), index);
      else if (!isIdentical(before[partners[index]], attribute)) {
        this.editor.replaceAttribute(element.attributes.at(index) as Working, new Working(attribute));
      }
    });
  }

  private changeChildren(parent: Working, goal: TreeNode, depth: number): void {
    if (childrenOf(parent.record) === childrenOf(goal)) return;
    const [before, after] = [[...childrenOf(parent.record)], [...childrenOf(goal)]];
    const shorter = Math.min(before.length, after.length);
    let start = 0;
    while (start < shorter && before[start] === after[start]) start++;
    let end = 0;
    while (end < shorter - start && before[before.length - 1 - end] === after[after.length - 1 - end]) end++;
    const [old, fresh] = [before.slice(start, before.length - end), after.slice(start, after.length - end)];

    const { partners, staying } = this.match(parent, old, fresh);
    const nodes = Array.from(partners, (partner, index) => {
      const isIdle = partner < 0 || (staying.has(index) && old[partner] === fresh[index]);
      return isIdle ? null : parent.children.at(start + partner);
    });
    this.removeUnpaired(parent, start, old.length, new Set(partners));
    this.arrange(parent, start, fresh, { partners, staying }, nodes);
    for (let index = 0; index < fresh.length; index++) {
      const node = nodes[index];
      if (node && node.record !== fresh[index])
        this.tasks.push({ node, goal: fresh[index], depth: depth + 1 });
    }
  }

  private match(parent: Working, old: TreeNode[], fresh: TreeNode[]): Matching {
    if (this.deepSteps > MAX_DEEP_STEPS) return { partners: noPartners(fresh.length), staying: new Set() };
    const { partners, staying } = this.matcher.match(old, fresh);
    // A document's children can't pass each other without breaking its rules on the way.
    const maxMoves = parent.record.nodeType === DOCUMENT_NODE ? 0 : MAX_MOVES;
    const moves = partners.filter((partner) => partner >= 0).length - staying.size;
    return {
      partners:
        moves > maxMoves ? partners.map((partner, index) => (staying.has(index) ? partner : -1)) : partners,
      staying,
    };
  }

  private removeUnpaired(parent: Working, start: number, count: number, paired: ReadonlySet<number>): void {
    for (let end = count; end > 0; end--) {
      let first = end;
      while (first > 0 && !paired.has(first - 1)) first--;
      this.editor.remove(parent, start + first, end - first);
      end = first;
    }
  }

  /** Moves each child that has to behind the one that comes before it, and then inserts the new ones. */
  private arrange(
    parent: Working,
    start: number,
    fresh: TreeNode[],
    { partners, staying }: Matching,
    nodes: (Working | null)[],
  ): void {
    const order = [...partners].filter((partner) => partner >= 0);
    if (order.length > staying.size) {
      const ranks = new Map(
        [...order].sort((a, b) => a - b).map((partner, rank) => [partner, parent.children.at(start + rank)]),
      );
      let previous: Working | null | undefined;
      partners.forEach((partner, index) => {
        if (partner < 0) return;
        if (!staying.has(index)) {
          const node = nodes[index] as Working;
          this.editor.move(
            node,
            parent,
            previous ? previous.index + Number(previous.index < node.index) : start,
          );
        }
        previous = ranks.get(partner);
      });
    }
    for (let first = 0; first < fresh.length; first++) {
      let end = first;
      while (partners[end] < 0) end++;
      this.editor.insert(
        parent,
        start + first,
        fresh.slice(first, end).map((node) => new Working(node)),
      );
      first = end;
    }
  }
}

/**
 * Operations that turn `before` into `after`, spelling and user data included. Subtrees that the two
 * share are skipped, so after a small edit it costs the way down to it.
 */
export function diff(before: TreeNode, after: TreeNode): List<Operation> {
  const [start, goal] = [own(before, 'before'), own(after, 'after')];
  const editor = new Editor(start, { isLogged: true });
  if (!canBecome(start, goal)) editor.replaceRoot(goal);
  else if (start !== goal) new Differ(editor).run(goal);
  return list(editor.log as Operation[]);
}
