/** Decides whether the white space among a node's children is layout. */

import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { BLOCK } from '../../core/node/html-elements.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { holdsOnlyMarkup, holdsText, preservesSpace } from '../../core/tree/indentation.js';
import { closingIndent, stepIn } from '../../core/tree/lines.js';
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
 * alone.
 */
function cameLaidOut({ after, before, indent }: LayoutTask): boolean {
  return !before && indent !== null && closingIndent(after) === indent && stepIn(after) !== null;
}

/**
 * Whether a node holds only markup and the white space around it, which XML calls element content. An inline HTML
 * element counts as text.
 */
function isElementContent({ after, before }: LayoutTask): boolean {
  if (holdsText(after)) return false;
  // The edit may have left white space anywhere, so the node as it was is the better witness, unless it was empty.
  if (before && !childrenOf(before).every(isBlank)) return holdsOnlyMarkup(before);
  return childrenOf(after).every(isBlank) || holdsOnlyMarkup(after);
}

function isHtmlBlock(node: TreeNode): boolean {
  return isElement(node) && node.namespaceURI === HTML_NAMESPACE && BLOCK.has(node.localName);
}
