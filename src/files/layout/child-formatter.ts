/** Lays out one list of children. `keep-layout.ts` has the overview, and defines the words. */

import type { MatchNode } from '../../changes/diff/match-node.js';
import {
  CDATA_SECTION_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  HTML_NAMESPACE,
} from '../../core/node/constants.js';
import { isCdata, isComment, isElement, isText } from '../../core/node/guards.js';
import { RAW_TEXT } from '../../core/node/html-elements.js';
import { childrenOf, EMPTY, makeText, revise } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { CdataNode, TreeNode } from '../../core/node/types.js';
import {
  closingIndent,
  gapBefore,
  indentAfter,
  isLineBreak,
  isOnLines,
  shifted,
  stepIn,
  withIndent,
} from '../../core/tree/lines.js';
import { hunksOf } from '../../core/util/sequences.js';
import { type GapRange, gapsInHunk, type ItemsAndGaps, splitAtGaps } from './gaps.js';
import { inferIndentUnit, inferSeparator } from './inferred-style.js';
import { holdsInlinesOnOneLine, keepingWordSpaces } from './inline.js';
import { detachLineComments, type Lists } from './line-comments.js';
import { spaceRoleIn } from './space-role.js';
import type { LayoutTask, SpaceRole, Subtask } from './task.js';

/** The indent of a node's start tag, or `null` if that doesn't begin a line. A root goes by its end tag. */
export function indentOf({ parent, index, node }: MatchNode): string | null {
  if (!parent || parent.node.nodeType === DOCUMENT_NODE) return closingIndent(node) ?? '';
  return indentAfter(gapBefore(childrenOf(parent.node), index));
}

/**
 * Where a node was before the edit. An edited text has no `partner`, but `segments` that lead to the old texts. It has
 * a counterpart unless it was split or joined.
 */
function counterpartOf({ partner, segments }: MatchNode): MatchNode | undefined {
  const only = segments?.length === 1 ? segments[0].before : undefined;
  return partner ?? (only?.segments?.length === 1 ? only : undefined);
}

/** If text has taken the place of CDATA sections, as it does when `textContent` is set, it becomes CDATA again. */
function keepingCdata(before: readonly TreeNode[], after: readonly TreeNode[]): readonly TreeNode[] {
  const wasCdata = before.some(isCdata) && before.every((node) => isCdata(node) || isBlank(node));
  // A carriage return needs a reference, which a CDATA section can't hold.
  const canBeCdata = after.every((node) => isText(node) && !node.data.includes('\r'));
  if (!wasCdata || !canBeCdata) return after;
  return after.map((node) =>
    isBlank(node) ? node : revise(node as CdataNode, { nodeType: CDATA_SECTION_NODE, spelling: undefined }),
  );
}

/**
 * Whether a node's children stood on lines. A fragment has no tags to tell by, and HTML's parser drops the white space
 * inside those of `html`, so there any line break among the children counts.
 */
function wasOnLines(before: TreeNode): boolean {
  const hasNoEdges =
    before.nodeType === DOCUMENT_FRAGMENT_NODE || (isElement(before) && before.localName === 'html');
  return isOnLines(before) || (hasNoEdges && childrenOf(before).some(isLineBreak));
}

/** Whether a browser shows each run of white space in a node's text as one space, so that no indent shows. */
const collapsesSpace = (node: TreeNode): boolean =>
  isElement(node) && node.namespaceURI === HTML_NAMESPACE && !RAW_TEXT.has(node.localName);

/**
 * Whether a node is the root of a tree that shows no sign of having lines. A lone `<a/>` that gains children stays on
 * one line, but not one that has an XML declaration on the line above it.
 */
function isRootWithoutLines(match: MatchNode | undefined): boolean {
  if (!match) return false;
  if (!match.parent) return true;
  if (match.parent.node.nodeType !== DOCUMENT_NODE) return false;
  const gapsInDocument = match.parent.partner?.node.spelling?.gaps ?? [];
  return !gapsInDocument.slice(0, -1).some((gap) => /[\r\n]/.test(gap));
}

/** The range of a node's children that needs a look: those that may differ, with the rest of their lines. */
function windowOf({ after, before, match, shift }: LayoutTask): { start: number; end: number } {
  const children = childrenOf(after);
  if (!before || shift || !match?.changed) return { start: 0, end: children.length };
  let [start, end] = [match.start, match.start + match.changed.length];
  const takeInGaps = (): void => {
    while (isBlank(children[start - 1])) start--;
    while (isBlank(children[end])) end++;
  };
  takeInGaps();
  // A line comment is looked at together with its element.
  if (isComment(children[end])) end++;
  const firstItem = childrenOf(before).find((child, index) => index >= start && !isBlank(child));
  if (firstItem && isComment(firstItem) && start > 0) start--;
  takeInGaps();
  return { start, end };
}

/**
 * Lays out the children of one task's node: it works out their gaps, and a task for each child that needs one.
 *
 * It looks only at a window of the list, from `start` up to `end` in `after` and up to `beforeEnd` in `before`. The
 * children outside the window are the same in both.
 */
export class ChildFormatter {
  private readonly before: readonly TreeNode[];
  private readonly after: readonly TreeNode[];
  private readonly start: number;
  private readonly end: number;
  private readonly beforeEnd: number;
  private readonly space: SpaceRole;

  constructor(private readonly task: LayoutTask) {
    const { start, end } = windowOf(task);
    this.before = task.before ? childrenOf(task.before) : EMPTY;
    this.after = childrenOf(task.after);
    this.start = start;
    this.end = end;
    this.beforeEnd = end + this.before.length - this.after.length;
    this.space = spaceRoleIn(task);
  }

  /** All the children with their new gaps, and the tasks for those that have to be laid out in turn. */
  format(): { children: TreeNode[]; subtasks: Subtask[] } {
    const { before, after, start, end } = this;
    const window = keepingCdata(before.slice(start, this.beforeEnd), after.slice(start, end));
    const lists = this.lists();
    // V8 copies a frozen array much faster by spread than by `slice`.
    const children = [...after];
    children.length = start;
    const subtasks: Subtask[] = [];

    const keep = (index: number, gapBeforeIt: string): void => {
      const child = window[index - start];
      const slot = children.push(child) - 1;
      const hasBecomeCdata = child !== after[index];
      if (hasBecomeCdata) return;
      const task = this.taskFor(index, gapBeforeIt);
      if (task.before !== child || task.shift) subtasks.push({ slot, task });
    };
    const addGap = (gap: GapRange, text: string): void => {
      // A gap that is right already keeps its Text nodes.
      const isRight = text === gap.text && gap.start < gap.end;
      if (isRight) for (let index = gap.start; index < gap.end; index++) keep(index, '');
      else if (text !== '') children.push(makeText(text));
    };
    const { gaps, items } = lists.after;
    this.newGaps(lists).forEach((text, position) => {
      addGap(gaps[position], text);
      if (position === items.length) return;
      keep(items[position], text);
      const comment = lists.comments.get(items[position]);
      if (!comment) return;
      addGap(comment.gap, comment.gap.text);
      keep(comment.index, comment.gap.text);
    });
    for (let index = end; index < after.length; index++) children.push(after[index]);
    return { children, subtasks };
  }

  /** The window in both versions. */
  private lists(): Lists {
    const before = splitAtGaps(this.before, this.start, this.task.before ? this.beforeEnd : 0);
    const after = splitAtGaps(this.after, this.start, this.end);
    // A comment takes its space along, which could part or join two words.
    return this.space === 'layout' && !holdsInlinesOnOneLine(this.task.after)
      ? detachLineComments(before, after, this.partnersOf(before, after))
      : { before, after, comments: new Map() };
  }

  /** For each item after the edit, its position among those before it, or -1. */
  private partnersOf(before: ItemsAndGaps, after: ItemsAndGaps): Int32Array {
    const positionOf = new Map(before.items.map((index, position) => [index, position]));
    return Int32Array.from(after.items, (index) => positionOf.get(this.indexBefore(index)) ?? -1);
  }

  /** The text that each gap of the window is to have. */
  private newGaps(lists: Lists): readonly string[] {
    const { after, before, match } = this.task;
    const { gaps, items } = lists.after;
    const unchanged = gaps.map(({ text }) => text);
    // The white space in a document is not in Text nodes, and the serializer sees to it.
    if (this.space !== 'layout' || after.nodeType === DOCUMENT_NODE) return unchanged;
    // An element with nothing at all in it was meant to be empty.
    if (this.after.length === 0) return unchanged;

    const ownIndent = isRootWithoutLines(match) ? null : this.task.indent;
    const indent = (before && this.closingIndentBefore(before)) ?? ownIndent;
    const gainsFirstItems = items.length > 0 && this.before.every(isBlank);
    let wanted: readonly string[] = unchanged;
    if (gainsFirstItems && indent !== null) wanted = this.gapsForFirstItems(lists.after, indent);
    else if (before) wanted = this.gapsAsBefore(lists, wasOnLines(before));
    wanted = wanted.map((text, position) => this.gapBroughtAlong(lists.after, position, text) ?? text);
    return keepingWordSpaces(after, gaps, wanted);
  }

  /** The indent that the node's end tag had, at the node's new depth. */
  private closingIndentBefore(before: TreeNode): string | null {
    const indent = closingIndent(before);
    return indent === null ? null : indentAfter(shifted(`\n${indent}`, this.task.shift));
  }

  /**
   * Two neighbours that came from another parent together, as in a wrap, keep a blank line between them, and a comment
   * stays on its line. `wanted` is the gap that they would get otherwise.
   */
  private gapBroughtAlong({ items, gaps }: ItemsAndGaps, position: number, wanted: string): string | null {
    const [left, right] = [position - 1, position].map((at) => this.matchAt(items[at])?.partner);
    const indent = indentAfter(wanted);
    if (indent === null || !left?.parent || left.parent !== right?.parent) return null;
    if (left.parent === this.task.match?.partner) return null;
    const siblings = childrenOf(left.parent.node);
    let next = left.index + 1;
    while (isBlank(siblings[next])) next++;
    const old = gapBefore(siblings, next);
    const { text } = gaps[position];
    const hasOtherLines = text !== '' && text.split('\n').length !== old.split('\n').length;
    if (next !== right.index || hasOtherLines) return null;
    if (old.includes('\n')) return withIndent(old, indent);
    return isComment(right.node) ? old : null;
  }

  /** For a node that is new or was empty, and whose tags are at `indent`: each item gets a line. */
  private gapsForFirstItems({ gaps, items }: ItemsAndGaps, indent: string): readonly string[] {
    const cameOnLines = isOnLines(this.task.after);
    return gaps.map(({ text }, position) => {
      const isLast = position === items.length;
      const hasLineBreak = text.includes('\n');
      // If its maker gave it lines, then items that share one are meant to.
      if (cameOnLines && position > 0 && !isLast && !hasLineBreak) return text;
      return withIndent(hasLineBreak ? text : '\n', isLast ? indent : indent + this.task.indentUnit());
    });
  }

  /**
   * The items that stayed in order cut the list into hunks, each formatted alone. Among children that were not on
   * lines, no item gets or loses one.
   */
  private gapsAsBefore({ before, after }: Lists, hadLines: boolean): readonly string[] {
    const hunks = hunksOf(this.partnersOf(before, after), before.items.length);
    return hunks.flatMap(({ from, fromEnd, to, toEnd }) => {
      const hunk = {
        before: before.gaps.slice(from, fromEnd + 1).map(({ text }) => shifted(text, this.task.shift)),
        after: after.gaps.slice(to, toEnd + 1).map(({ text }) => text),
        isAtStart: from === 0 && this.start === 0,
        isAtEnd: before.gaps[fromEnd].end === this.before.length,
        separator: () => this.separatorNear(before.gaps[from].end),
      };
      const isOldLineBreak = from === fromEnd && to === toEnd && hunk.before[0].includes('\n');
      return hadLines || isOldLineBreak ? gapsInHunk(hunk) : hunk.after;
    });
  }

  /** The gap to put between two items, near an index of `before`. */
  private separatorNear(index: number): string {
    const { after, before, indentUnit, shift } = this.task;
    const { indent, hasBlankLines } = inferSeparator(this.before, index);
    const oneLevelIn = (): string =>
      after.nodeType === ELEMENT_NODE ? (closingIndent(before as TreeNode) ?? '') + indentUnit() : '';
    return shifted((hasBlankLines ? '\n\n' : '\n') + (indent ?? oneLevelIn()), shift);
  }

  /** The place in the matching of the child at an index of `after`, if it is among those that may differ. */
  private matchAt(index: number): MatchNode | undefined {
    const { match } = this.task;
    return match?.changed?.[index - match.start];
  }

  /** The index in `before` of the child at an index of `after`, or -1 if it is new or came from another parent. */
  private indexBefore(index: number): number {
    const { match, before } = this.task;
    const child = this.matchAt(index);
    if (child) return child.partner && child.partner.parent === match?.partner ? child.partner.index : -1;
    if (!before) return -1;
    // It is unchanged, and as far from the start or from the end as it was.
    return index < (match?.start ?? 0) ? index : index + this.before.length - this.after.length;
  }

  /** The task for the child at an index of `after`, which will stand after `gap`. */
  private taskFor(index: number, gap: string): LayoutTask {
    const parent = this.task;
    const after = this.after[index];
    const match = this.matchAt(index);
    const counterpart = match && counterpartOf(match);
    // A child that the diff didn't look at is unchanged, or new if its parent is.
    const before = match ? counterpart?.node : parent.before && after;
    const indent = parent.after.nodeType === DOCUMENT_NODE ? '' : indentAfter(gap);

    const hasSameParent =
      before !== undefined && (!counterpart || counterpart.parent === parent.match?.partner);
    let shift = parent.shift;
    if (!hasSameParent) {
      // A new node may come with lines too, as a copy does. Its end tag tells how deep they are.
      const from = counterpart ? indentOf(counterpart) : closingIndent(after);
      shift = from !== null && indent !== null && from !== indent ? { from, to: indent } : null;
    }
    // Where white space is layout, the gaps are shifted already.
    const mayShift =
      this.space === 'layout' ? !isText(after) : this.space === 'text' && collapsesSpace(parent.after);
    return {
      after,
      before,
      match,
      indent,
      indentUnit: () => this.indentUnitNear(Math.min(index, this.before.length)),
      styleSource: parent.before ?? parent.styleSource,
      shift: mayShift ? shift : null,
      outerSpace: this.space,
    };
  }

  /**
   * The indent unit for a child near an index of `before`: that of its siblings, or of its parent, or from further
   * up.
   */
  private indentUnitNear(index: number): string {
    const { before, indentUnit } = this.task;
    return inferIndentUnit(this.before, index) ?? ((before && stepIn(before)) || indentUnit());
  }
}
