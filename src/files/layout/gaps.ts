import { isBlank } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { gapBefore, indentAfter, joinGaps, withIndent } from '../../core/tree/lines.js';

/** The gaps among children that came and went, worked out from those that were there. */

/** Some children as items, which are all but white space, and the gaps around those. */
export interface Row {
  readonly items: number[];
  /** One more than there are items. Each has the indexes of its Text nodes. */
  readonly gaps: { readonly text: string; readonly start: number; readonly end: number }[];
}

export function rowOf(children: readonly TreeNode[], start: number, end: number): Row {
  const row: Row = { items: [], gaps: [] };
  for (let index = start, from = start; index <= end; index++) {
    if (index < end && isBlank(children[index])) continue;
    row.gaps.push({ text: gapBefore(children, index), start: from, end: index });
    if (index < end) row.items.push(index);
    from = index + 1;
  }
  return row;
}

/** What a stretch between two children that stayed, or an end of the list, has to go by. */
export interface Stretch {
  /** Its gaps before the change and after it. */
  readonly old: readonly string[];
  readonly fresh: readonly string[];
  readonly isAtStart: boolean;
  readonly isAtEnd: boolean;
  /** The gap that usually parts two siblings here. */
  separator(): string;
}

function afterInsertion({ old: [gap], fresh, isAtStart, isAtEnd, separator }: Stretch): readonly string[] {
  const between = separator();
  const indent = indentAfter(between) as string;
  const last = fresh.length - 1;
  const isTidy = (one: string, index: number): boolean =>
    indentAfter(one) === (index < last ? indent : indentAfter(gap));
  if (gap.includes('\n') && fresh.every(isTidy)) return fresh;
  const gaps = fresh.map(() => between);
  if (!gap.includes('\n')) {
    // What hugs the parent's tag goes on doing so.
    if (isAtStart) gaps[0] = gap;
    else if (isAtEnd) gaps[last] = gap;
  } else if (isAtEnd || (!isAtStart && fresh[0] === '' && fresh[last] !== '')) {
    gaps[last] = gap;
  } else {
    // A blank line stays on the side that the caller left it on.
    gaps[0] = withIndent(gap, indent);
    gaps[last] = withIndent(between, indentAfter(gap) as string);
  }
  return gaps;
}

export function gapsFor(stretch: Stretch): readonly string[] {
  const { old, fresh } = stretch;
  const [first, last] = [old[0], old[old.length - 1]];
  if (old.length === 1 && fresh.length === 1)
    return indentAfter(fresh[0]) === indentAfter(first) ? fresh : old;
  if (old.length === 1) return afterInsertion(stretch);
  if (fresh.length === 1) return [stretch.isAtEnd && !last.includes('\n') ? last : joinGaps(first, last)];
  return fresh.map((_, index) =>
    index === fresh.length - 1 ? last : index < old.length - 1 ? old[index] : stretch.separator(),
  );
}
