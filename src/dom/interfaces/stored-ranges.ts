/** Between a `PointRange`, which can be stored, and the range of a draft or of a live page. */

import { ownPath } from '../../changes/operations/operation.js';
import type { Point, PointRange } from '../../changes/operations/points.js';
import { expectCount, expectObject } from '../../core/node/arguments.js';
import { describePath, fail } from '../../core/node/errors.js';
import { list } from '../../core/node/records.js';
import type { Path } from '../../core/node/types.js';
import { indexOfStep } from '../../core/tree/cursor.js';
import { ancestry } from '../../core/util/walk.js';
import type { Working } from '../../core/working/working.js';
import { handleIn } from '../algorithms/conversions.js';
import { documentOf, expectLive, membersOf } from '../browser/members.js';
import type { LiveNode } from '../browser/types.js';

type AnyNode = Node & Pick<Element, 'attributes'> & Pick<HTMLTemplateElement, 'content'>;

function containerAt(root: Node, point: Point): Node {
  return ownPath(expectObject(point, 'each end of the range').path).reduce(
    (node: Node, step, depth, path) => {
      const members = membersOf(node) as AnyNode;
      const part =
        step === 'content'
          ? members.content
          : (typeof step === 'number' ? members.childNodes : members.attributes)?.[indexOfStep(step)];
      if (typeof part === 'object') return part;
      return fail(
        'NotFoundError',
        `There is no node at ${describePath(path)}: ${members.nodeName} has nothing at step ${depth}`,
      );
    },
    root,
  );
}

/**
 * The range that a stored one stands for, in a draft or under a live node. Throws if it doesn't fit. Its ends may be
 * in either order.
 */
export function toRange<R>(
  root: { createRange(): R } | { readonly ownerDocument: { createRange(): R } | null },
  stored: PointRange,
): R {
  const node = expectLive(root, 'the root');
  const { start, end } = expectObject(stored, 'the range') as unknown as PointRange;
  const range = documentOf(node).createRange();
  const [from, to] = [start, end].map((point): [Node, number] => [
    containerAt(node, point),
    expectCount(point.offset, 'an offset'),
  ]);
  range.setStart(...from);
  range.collapse(true);
  range[range.comparePoint(...to) < 0 ? 'setStart' : 'setEnd'](...to);
  return range as R;
}

function draftPath(root: Working, node: Working): Path | null {
  const depth = ancestry(node).indexOf(root);
  return depth < 0 ? null : list(node.path.slice(depth));
}

function livePath(root: Node, node: Node): Path | null {
  const steps: number[] = [];
  for (let at = node; at !== root; ) {
    const { parentNode } = membersOf(at);
    if (!parentNode) return null;
    steps.push(Array.prototype.indexOf.call(membersOf(parentNode).childNodes, at));
    at = parentNode;
  }
  return list(steps.reverse());
}

/** A range of a draft or a live page as paths from `root`, or `null` if an end of it is not under `root`. */
export function fromRange(
  root: LiveNode,
  range: Readonly<
    Record<`${'start' | 'end'}Container`, LiveNode> & Record<`${'start' | 'end'}Offset`, number>
  >,
): PointRange | null {
  const top = expectLive(root, 'the root');
  expectObject(range, 'the range');
  const [start, end] = (['start', 'end'] as const).map((side) => {
    const node = expectLive(range[`${side}Container`], `${side}Container`);
    const [outer, inner] = [handleIn(top), handleIn(node)];
    const path = outer && inner ? draftPath(outer.working, inner.working) : livePath(top, node);
    return path && Object.freeze({ path, offset: range[`${side}Offset`] });
  });
  return start && end && Object.freeze({ start, end });
}
