/** The white space between children, seen as lines. A gap is all of it between two children, or at an end. */

import { isElement } from '../node/guards.js';
import { childrenOf } from '../node/records.js';
import { isBlank } from '../node/text.js';
import type { TextNode, TreeNode } from '../node/types.js';

/** What a gap leaves at the start of the next line, or `null` if it has no line break. */
export const indentAfter = (gap: string): string | null =>
  gap.includes('\n') ? gap.slice(gap.lastIndexOf('\n') + 1) : null;

/** Whether a node is a Text node of nothing but white space, with a line break in it. */
export const isLineBreak = (node: TreeNode): boolean => isBlank(node) && node.data.includes('\n');

export const hasBlankLine = (gap: string): boolean => gap.indexOf('\n') !== gap.lastIndexOf('\n');

export const withIndent = (gap: string, indent: string): string =>
  gap.slice(0, gap.lastIndexOf('\n') + 1) + indent;

/** The gap that ends at an index. */
export function gapBefore(children: readonly TreeNode[], index: number): string {
  let gap = '';
  for (let at = index - 1; isBlank(children[at]); at--) gap = (children[at] as TextNode).data + gap;
  return gap;
}

/** What an element's end tag is indented by, if it has a line of its own. */
export const closingIndent = (node: TreeNode): string | null =>
  indentAfter(gapBefore(childrenOf(node), childrenOf(node).length));

/** Whether a node's first child or its end tag begins a line. */
export function isOnLines(node: TreeNode): boolean {
  const children = childrenOf(node);
  const first = children.findIndex((child) => !isBlank(child));
  return closingIndent(node) !== null || indentAfter(gapBefore(children, first)) !== null;
}

/** The one gap that is left when the lines between two are taken out. */
export function joinGaps(first: string, last: string): string {
  if (!last.includes('\n')) return first.includes('\n') ? first : last;
  if (!first.includes('\n')) return last;
  const rest = hasBlankLine(first) ? (indentAfter(last) as string) : last.slice(last.indexOf('\n') + 1);
  return withIndent(first, rest);
}

/** A change of depth: lines that began with `from` begin with `to`. */
export interface Shift {
  readonly from: string;
  readonly to: string;
}

export function shifted(gap: string, shift: Shift | null): string {
  const indent = indentAfter(gap);
  return shift && indent?.startsWith(shift.from)
    ? withIndent(gap, shift.to + indent.slice(shift.from.length))
    : gap;
}

/** How much further than its end tag an element's first child is indented, if both begin a line. */
export function stepIn(node: TreeNode): string | null {
  const children = childrenOf(node);
  const outer = closingIndent(node);
  const inner = outer === null ? null : indentAfter(gapBefore(children, children.findIndex(isElement)));
  return outer !== null && inner?.startsWith(outer) ? inner.slice(outer.length) : null;
}
