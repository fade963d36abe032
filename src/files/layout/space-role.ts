/** Decides whether the white space among a node's children is layout. */

import type { MatchNode } from '../../changes/diff/match-node.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import {
  holdsInlineElements,
  holdsOnlyMarkup,
  holdsWords,
  preservesSpace,
} from '../../core/tree/indentation.js';
import { closingIndent, gapBefore, isOnLines, stepIn } from '../../core/tree/lines.js';
import { isHtmlBlock, isShown } from './inline.js';
import type { LayoutTask, SpaceRole } from './task.js';

export function spaceRoleIn(task: LayoutTask): SpaceRole {
  const { after, before, outerSpace } = task;
  if (outerSpace === 'preserved' || preservesSpace(after) || cameLaidOut(task)) return 'preserved';
  if (!isElementContent(task)) return 'text';
  if (outerSpace === 'layout' || isHtmlBlock(after)) return 'layout';
  // Inside text, the space in `<b><i>x</i> </b>` may part words. It is layout only if the element was indented before.
  return before && stepIn(before) !== null ? 'layout' : 'text';
}

/**
 * Whether a node is new and already indented for its place. Then its maker laid it out, and we leave all of it
 * alone. One that holds old nodes may just look so, since the matching can't tell two nested `g` apart.
 */
function cameLaidOut({ after, before, indent, match }: LayoutTask): boolean {
  if (before || match?.holdsMatched) return false;
  return indent !== null && closingIndent(after) === indent && stepIn(after) !== null;
}

/**
 * Whether a node holds only markup and the white space around it, which XML calls element content. Inline HTML
 * elements count as text, unless there is a sign that they are meant to stand on lines.
 */
function isElementContent({ after, before, match }: LayoutTask): boolean {
  if (holdsWords(after)) return false;
  // The edit may have left white space anywhere, so the node as it was is the better witness, unless it was empty.
  if (before && !childrenOf(before).every(isBlank)) {
    if (!holdsInlineElements(before) && !holdsInlineElements(after)) return holdsOnlyMarkup(before);
    return !holdsWords(before) && isOnLines(before);
  }
  const children = childrenOf(after);
  if (!holdsInlineElements(after)) return children.every(isBlank) || holdsOnlyMarkup(after);
  return (
    children.some((child) => isHtmlBlock(child) && isShown(child)) || !!match?.changed?.some(hadOwnLines)
  );
}

/** Whether a node shared no line with a sibling before the edit. */
function hadOwnLines({ partner }: MatchNode): boolean {
  if (!partner?.parent) return false;
  const siblings = childrenOf(partner.parent.node);
  let next = partner.index + 1;
  while (isBlank(siblings[next])) next++;
  return [partner.index, next].every((index) => gapBefore(siblings, index).includes('\n'));
}
