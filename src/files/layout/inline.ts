/** White space among HTML's inline elements. A browser shows whether there is any between two, but not how much. */

import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { isComment, isElement } from '../../core/node/guards.js';
import { BLOCK } from '../../core/node/html-elements.js';
import { childrenOf } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import { holdsInlineElements, isInlineIn } from '../../core/tree/indentation.js';
import { isLineBreak } from '../../core/tree/lines.js';
import type { GapRange } from './gaps.js';

const UNSHOWN = /^(?:base|link|meta|noscript|param|script|source|style|template|track)$/;

export const isHtmlBlock = (node: TreeNode): boolean =>
  isElement(node) && node.namespaceURI === HTML_NAMESPACE && BLOCK.has(node.localName);

/** Whether a node takes room on the page. One that doesn't, as a comment or a script, parts no two others. */
export const isShown = (node: TreeNode): boolean =>
  isElement(node) && !(isHtmlBlock(node) && UNSHOWN.test(node.localName));

/**
 * For each place in a list of children that is between two inline elements, whether those are on different lines.
 * A place is the index of the child after it.
 */
function placesBetweenInlines(parent: TreeNode): Map<number, boolean> {
  const places = new Map<number, boolean>();
  let lastInline = -1;
  let hasLineBreak = false;
  childrenOf(parent).forEach((child, index) => {
    hasLineBreak ||= isLineBreak(child);
    if (!isShown(child)) return;
    const isInline = isInlineIn(parent, child);
    if (isInline && lastInline >= 0) for (let at = index; at > lastInline; at--) places.set(at, hasLineBreak);
    [lastInline, hasLineBreak] = [isInline ? index : -1, false];
  });
  return places;
}

/** Whether two inline elements among a node's children are neighbours on one line. */
export const holdsInlinesOnOneLine = (parent: TreeNode): boolean =>
  holdsInlineElements(parent) && [...placesBetweenInlines(parent).values()].includes(false);

/** The `wanted` texts of some gaps, but for those that would part two inline elements on a line, or join two. */
export function keepingWordSpaces(
  parent: TreeNode,
  gaps: readonly GapRange[],
  wanted: readonly string[],
): readonly string[] {
  if (!holdsInlineElements(parent)) return wanted;
  const places = placesBetweenInlines(parent);
  const sharesLines = holdsInlinesOnOneLine(parent);
  return gaps.map(({ text, end }, position) => {
    // Here a line comment was not put back after its element, so it at least stays on the line.
    if (sharesLines && /^[ \t]+$/.test(text) && isComment(childrenOf(parent)[end])) return text;
    const mayChange = !places.has(end) || (places.get(end) && wanted[position] !== '');
    return mayChange ? wanted[position] : text;
  });
}
