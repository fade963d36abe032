/**
 * A *line comment* ends the line of an element, as in `<a/> <!-- why -->`. To the tree it is just the next sibling, so
 * an insertion or a sort parts the two. We take it out of both versions of the list, lay out the rest, and put it back
 * after its element.
 */

import { isComment, isElement } from '../../core/node/guards.js';
import { isBlank } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { joinGaps } from '../../core/tree/lines.js';
import type { GapRange, ItemsAndGaps } from './gaps.js';

/** A comment's index among the children after the edit, and the gap that is to stand before it. */
export interface LineComment {
  readonly index: number;
  readonly gap: GapRange;
}

/** Two versions of a list without their line comments, and those by the index of their element after the edit. */
export interface Lists {
  readonly before: ItemsAndGaps;
  readonly after: ItemsAndGaps;
  readonly comments: ReadonlyMap<number, LineComment>;
}

const breaksLine = ({ text }: GapRange): boolean => text.includes('\n');

/** A gap that is made of none of the children. */
const newGap = (text: string, at: number): GapRange => ({ text, start: at, end: at });

function isLineComment({ children, items, gaps }: ItemsAndGaps, position: number): boolean {
  return (
    position > 0 &&
    isComment(children[items[position]]) &&
    isElement(children[items[position - 1]]) &&
    !breaksLine(gaps[position]) &&
    breaksLine(gaps[position + 1])
  );
}

function without({ children, items, gaps }: ItemsAndGaps, positions: ReadonlySet<number>): ItemsAndGaps {
  const rest: ItemsAndGaps = { children, items: [], gaps: [gaps[0]] };
  items.forEach((index, position) => {
    let next = gaps[position + 1];
    if (positions.has(position)) {
      const previous = rest.gaps.pop() as GapRange;
      // A comment that was alone on its line leaves it behind, as its element did, for `gapsInHunk` to clear away.
      const wasAlone = breaksLine(previous) && breaksLine(next);
      const text = wasAlone ? previous.text + next.text : joinGaps(previous.text, next.text);
      if (text !== next.text) next = newGap(text, next.end);
    } else rest.items.push(index);
    rest.gaps.push(next);
  });
  return rest;
}

/** Whether the gap before a comment still ends in the `space` that it had, though its element has left the line. */
function endsInOldSpace(
  children: readonly TreeNode[],
  gap: GapRange,
  indent: string,
  space: string,
): boolean {
  const last = children[gap.end - 1];
  return space !== '' && isBlank(last) && (last.data === space || last.data.endsWith(indent + space));
}

/**
 * Takes out the line comments that the edit kept along with their elements, unless it moved just the comment.
 * `partners` has the old position of each new item, or -1.
 */
export function detachLineComments(before: ItemsAndGaps, after: ItemsAndGaps, partners: Int32Array): Lists {
  const positionAfter = new Map(Array.from(partners, (partner, position) => [partner, position]));
  const keptElements = partners.filter((old, at) => old >= 0 && isElement(after.children[after.items[at]]));
  const isReordered = keptElements.some((old, at) => at > 0 && old < keptElements[at - 1]);
  const comments = new Map<number, LineComment>();
  const [oldPositions, newPositions] = [new Set<number>(), new Set<number>()];

  partners.forEach((old, position) => {
    const element = isLineComment(before, old) ? positionAfter.get(old - 1) : undefined;
    if (element === undefined) return;
    const [gap, space] = [after.gaps[position], before.gaps[old].text];
    const isAdjacent = element === position - 1;
    const belongsToElement = isAdjacent
      ? !breaksLine(gap)
      : isReordered ||
        (partners[position - 1] === -1 && !breaksLine(gap)) ||
        endsInOldSpace(after.children, gap, before.gaps[old - 1].text, space);
    if (!belongsToElement) return;
    const index = after.items[position];
    comments.set(after.items[element], {
      index,
      gap: isAdjacent && gap.text !== '' ? gap : newGap(space, index),
    });
    oldPositions.add(old);
    newPositions.add(position);
  });
  return { before: without(before, oldPositions), after: without(after, newPositions), comments };
}
