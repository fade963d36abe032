/**
 * A *line* is a run of a block's children with no block among them. A paragraph is one line, and
 * `<li>a<ul>…</ul>b</li>` has two. To delete from one line into another makes one line of them.
 */

import { isComment, isProcessingInstruction } from '../../core/node/guards.js';
import { isSameName } from '../../core/node/names.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { partitionPoint } from '../../core/util/sequences.js';
import { ancestry, preorder } from '../../core/util/walk.js';
import { type Direction, isInclusiveAncestor } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import type { Editor } from '../operations/editor.js';
import { closingPropertiesOf, joinElements, removeNode } from './halves.js';
import { beside, type Place } from './places.js';
import { isBlock, isEndedBy, isFiller, isIsolated, isMarker, isProperties } from './vocabulary.js';

export interface Line {
  readonly block: Working;
  /** Its nodes from the one with the place on. */
  readonly rest: readonly Working[];
}

/** Whether a node would show nothing between two blocks. */
export const isUnseen = (node: TreeNode): boolean =>
  isBlank(node) || isComment(node) || isProcessingInstruction(node) || isMarker(node) || isProperties(node);

export const haveSameName = (a: Working, b: Working): boolean =>
  isSameName(a.record as ElementNode, b.record as ElementNode);

/** A place as seen from the nearest block around it, or else from the root: before the child that it is in. */
export function placeInBlock(place: Place): Place {
  let at = place;
  while (at.node.isChild && !isBlock(at.node)) at = beside(at.node, -1);
  return at;
}

/** The children on one side of a place up to the next block, the nearest first. */
function inlineNodes({ node, offset }: Place, direction: Direction): Working[] {
  const nodes: Working[] = [];
  for (let index = direction > 0 ? offset : offset - 1; ; index += direction) {
    const child = node.children.at(index);
    if (!child || isBlock(child)) return nodes;
    nodes.push(child);
  }
}

/** The line that a place is in, or `null` for a place between blocks. */
export function lineAt(place: Place): Line | null {
  const at = placeInBlock(place);
  const rest = inlineNodes(at, 1);
  const all = [...inlineNodes(at, -1), ...rest];
  const isLine = all.length === at.node.children.length || all.some(({ record }) => !isUnseen(record));
  return isLine ? { block: at.node, rest } : null;
}

/** The ancestors of each of two nodes below the last that they share, the outermost first. */
export function branchesOf(a: Working, b: Working): [Working[], Working[]] {
  const [first, second] = [ancestry(a), ancestry(b)];
  const shared = partitionPoint(first, (node, depth) => node === second[depth]);
  return [first.slice(shared), second.slice(shared)];
}

/** Whether a saved page would end an element, or one around it, before some nodes that were moved into it. */
export function wouldEnd(element: Working, nodes: readonly Working[]): boolean {
  if (nodes.length === 0) return false;
  const outside = ancestry(element).filter((node) => !isInclusiveAncestor(node, nodes[0]));
  const inside = preorder(
    nodes.map(({ record }) => record),
    childrenOf,
  );
  return outside.some(({ record }) => inside.some((node) => isEndedBy(record, node)));
}

/** Whether two lines are parts of one text. One in a table's cell or a footnote is a text of its own. */
export const canJoinLines = (first: Line, second: Line): boolean =>
  branchesOf(first.block, second.block)
    .flat()
    .every((node) => isBlock(node) && !isIsolated(node)) && !wouldEnd(first.block, second.rest);

/**
 * Makes one line of two that have no content between them. The elements around them are joined from the outside in,
 * for as long as they are of a kind, which takes back a split. Where they differ, the second line goes to the first,
 * and the elements that this empties go. `keepsSpace` leaves their indentation behind.
 */
export function joinLines(editor: Editor, first: Line, second: Line, { keepsSpace = false } = {}): void {
  if (first.block === second.block) return;
  const [left, right] = branchesOf(first.block, second.block);
  const moving = second.rest.filter(({ parent, record }) => parent && !isFiller(record, parent.record));
  const isAllOfBlock = !second.block.children.all().some(isBlock);
  let depth = 0;
  for (; depth < left.length && depth < right.length; depth++) {
    const areInnermost = left[depth] === first.block && right[depth] === second.block;
    if (!haveSameName(left[depth], right[depth]) && !(areInnermost && isAllOfBlock)) break;
    joinElements(editor, left[depth], right[depth]);
    if (areInnermost) return;
  }
  const next = depth === left.length ? right[depth] : closingPropertiesOf(first.block);
  for (const node of moving) editor.moveBefore(node, first.block, next);
  for (const emptied of right.slice(depth).reverse()) {
    const rest = emptied.children.all().filter(({ record }) => !isProperties(record));
    if (!rest.every(({ record }) => isBlank(record))) break;
    if (keepsSpace) for (const blank of rest) editor.moveBefore(blank, emptied.parent as Working, emptied);
    removeNode(editor, emptied);
  }
}
