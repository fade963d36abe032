/** The gaps around items that were inserted, removed or replaced, worked out from the gaps that were there. */

import { isBlank } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { gapBefore, indentAfter, joinGaps, withIndent } from '../../core/tree/lines.js';

/** The white space between two items or at an end of a list, and the range of children that it is made of. */
export interface GapRange {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A range of children as the indexes of its items, and the gaps around those: `gaps[i]` comes before `items[i]`. */
export interface ItemsAndGaps {
  readonly children: readonly TreeNode[];
  readonly items: number[];
  readonly gaps: GapRange[];
}

export function splitAtGaps(children: readonly TreeNode[], start: number, end: number): ItemsAndGaps {
  const split: ItemsAndGaps = { children, items: [], gaps: [] };
  let gapStart = start;
  for (let index = start; index <= end; index++) {
    if (index < end && isBlank(children[index])) continue;
    split.gaps.push({ text: gapBefore(children, index), start: gapStart, end: index });
    if (index < end) split.items.push(index);
    gapStart = index + 1;
  }
  return split;
}

/** What lies between two items that stayed, or between one and an end of the list, seen as its gaps. */
export interface GapHunk {
  /** The gaps before the edit: one more than the items that were removed here. */
  readonly before: readonly string[];
  /** The gaps as the edit left them: one more than the items that were inserted here. */
  readonly after: readonly string[];
  /** Whether it touches the parent's start tag, and its end tag. */
  readonly isAtStart: boolean;
  readonly isAtEnd: boolean;
  /** The gap that usually parts two items here. */
  separator(): string;
}

/** The gaps that a hunk is to have: as many as it has `after`. */
export function gapsInHunk(hunk: GapHunk): readonly string[] {
  const { before, after } = hunk;
  const [hasRemoved, hasInserted] = [before.length > 1, after.length > 1];
  if (hasRemoved && hasInserted) return gapsForReplacement(hunk);
  if (hasRemoved) return [gapForRemoval(hunk)];
  if (hasInserted) return gapsForInsertion(hunk);
  // Only white space may have changed. That stands, as a new blank line does, unless it spoils the indent.
  return hasIndent(after[0], indentAfter(before[0])) ? after : before;
}

/** Whether a gap is laid out for an indent. A line of spaces in it is what is left of an item that went elsewhere. */
const hasIndent = (gap: string, indent: string | null): boolean =>
  indentAfter(gap) === indent && !/\n[ \t]+\n/.test(gap);

/** The new items take the gaps of the old ones in order, and the last gap stays the last. */
function gapsForReplacement({ before, after, separator }: GapHunk): readonly string[] {
  const leading = before.slice(0, -1);
  return [...after.slice(0, -1).map((_, index) => leading[index] ?? separator()), before[before.length - 1]];
}

/** The removed items take their lines along. */
function gapForRemoval({ before, isAtStart, isAtEnd }: GapHunk): string {
  const [first, last] = [before[0], before[before.length - 1]];
  // An end tag that was on the line of the last item goes to the line of the new last item.
  if (isAtEnd && !last.includes('\n')) return last;
  // A blank line that parted two items doesn't come to stand beside the parent's tag.
  if (isAtEnd && !isAtStart) return last;
  const indent = indentAfter(last);
  const followsStartTag = isAtStart && !isAtEnd && indent !== null && first.includes('\n');
  return followsStartTag ? withIndent(first, indent) : joinGaps(first, last);
}

/** The new items go into one old gap. They get separators, and the old gap goes before or after them. */
function gapsForInsertion({
  before: [oldGap],
  after,
  isAtStart,
  isAtEnd,
  separator,
}: GapHunk): readonly string[] {
  const between = separator();
  const itemIndent = indentAfter(between) as string;
  /** The indent of what follows the new items, which is an item that stayed or the parent's end tag. */
  const nextIndent = indentAfter(oldGap);
  const last = after.length - 1;
  const gaps = after.map(() => between);

  if (nextIndent === null) {
    // If an item shared a line with the parent's tag, then the new first or last one does. Two items that shared
    // a line, as in `<a/> <!-- c -->`, no longer do.
    if (isAtStart) gaps[0] = oldGap;
    else if (isAtEnd) gaps[last] = oldGap;
    return gaps;
  }
  const isLaidOut = after.every((gap, index) => hasIndent(gap, index < last ? itemIndent : nextIndent));
  if (isLaidOut) return after;

  // The old gap may have a blank line, which stays on the side of the new items that the edit left it on.
  const wasInsertedBeforeGap = !isAtStart && after[0] === '' && after[last] !== '';
  if (isAtEnd || wasInsertedBeforeGap) {
    gaps[last] = oldGap;
  } else {
    gaps[0] = withIndent(oldGap, itemIndent);
    gaps[last] = withIndent(between, nextIndent);
  }
  return gaps;
}
