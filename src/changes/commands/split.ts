/** Splitting at a point, up to an ancestor. */

import { describeNode, describePath, fail, quote } from '../../core/node/errors.js';
import { isDocument } from '../../core/node/guards.js';
import { isBlank } from '../../core/node/text.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { pathTo } from '../../core/tree/cursor.js';
import { cursorFor, type Direction, isInclusiveAncestor } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { closest } from '../../query/select.js';
import type { Operation } from '../operations/operation.js';
import { runCommand } from './command.js';
import { childrenBetween, splitBelow, splitElement } from './halves.js';
import { lineAt, placeInBlock } from './lines.js';
import { beside, outsideEntities, outsidePair, type Place, type PointLike, placeAt } from './places.js';
import { isProperties, isVoid } from './vocabulary.js';

const DIRECTIONS: readonly Direction[] = [-1, 1];

function ancestorToSplit(root: Working, { node }: Place, selector: string): Working {
  const refusal = `Can't split at ${describePath(node.path)}`;
  const found = closest(cursorFor(node), selector);
  if (!found) fail('NotFoundError', `${refusal}: no element around it matches ${quote(selector)}`);
  if (!found.parent || isDocument(found.parent.node)) {
    fail(
      'HierarchyRequestError',
      `${refusal}: ${describeNode(found.node)} is the root, which can have no second half`,
    );
  }
  return root.descend(pathTo(found));
}

/** Whether a block has no content on one side of a place. */
function isAtEdge({ node, offset }: Place, direction: Direction): boolean {
  const side = direction > 0 ? childrenBetween(node, offset) : childrenBetween(node, 0, offset);
  return side.every(({ record }) => isBlank(record) || isProperties(record));
}

/** Whether an ancestor has none. */
function isAtEdgeOf(ancestor: Working, place: Place, direction: Direction): boolean {
  let at = place;
  while (at.node !== ancestor && isAtEdge(at, direction)) at = beside(at.node, direction);
  return isAtEdge(at, direction);
}

/**
 * The operations that split the nearest element around a point that matches a selector, and all in between, as Enter
 * does. The new half is the next sibling, with the same attributes but no ID. At the start or the end one half is
 * empty, and has no empty inline elements. Throws if no element matches, or only the root.
 *
 * @example
 * apply(doc, splitAt(doc, { path: [0, 0, 0], offset: 1 }, 'p')); // <r><p>ab</p></r> becomes <r><p>a</p><p>b</p></r>
 */
export function splitAt(root: TreeNode, point: PointLike, selector: string): List<Operation> {
  return runCommand(root, (editor) => {
    const given = outsideEntities(outsidePair(placeAt(editor.root, point), -1));
    const place = isVoid(given.node.record) && given.node.isChild ? beside(given.node, -1) : given;
    const ancestor = ancestorToSplit(editor.root, place, selector);
    const block = placeInBlock(place).node;
    const innermost = isInclusiveAncestor(ancestor, block) ? block : ancestor;
    const isInLine = lineAt(place) !== null;

    let at: Place = { node: innermost, offset: splitBelow(editor, place, innermost) };
    // The empty half of <li><p>a|</p></li> needs a paragraph for the caret.
    const needsLine = isInLine && DIRECTIONS.some((direction) => isAtEdgeOf(ancestor, at, direction));
    while (at.node !== ancestor) {
      const edge = !needsLine && DIRECTIONS.find((direction) => isAtEdge(at, direction));
      at = edge ? beside(at.node, edge) : beside(splitElement(editor, at.node, at.offset), -1);
    }
    splitElement(editor, ancestor, at.offset);
  });
}
