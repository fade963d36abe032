/** Between a path or a `PointRange`, which can be stored, and the node or range of a draft or of a live page. */

import { ownPath } from '../../changes/operations/operation.js';
import type { PointRange } from '../../changes/operations/points.js';
import { expectCount, expectObject } from '../../core/node/arguments.js';
import { describePath, fail } from '../../core/node/errors.js';
import { list } from '../../core/node/records.js';
import type { Path, PathStep } from '../../core/node/types.js';
import { indexOfStep } from '../../core/tree/cursor.js';
import { ancestry } from '../../core/util/walk.js';
import type { Working } from '../../core/working/working.js';
import { handleIn } from '../algorithms/conversions.js';
import { documentOf, expectLive, membersOf } from '../browser/members.js';
import type { LiveNode } from '../browser/types.js';
import type { DraftNode } from './node.js';

type AnyNode = Node & Pick<Element, 'attributes'> & Pick<HTMLTemplateElement, 'content'>;

/**
 * The node at a path in a draft or under a live node. Throws if there is none. `N` is the type that you know it to
 * have, and is not checked.
 */
export function nodeIn<N extends DraftNode = DraftNode>(root: DraftNode, path: readonly PathStep[]): N;
/** The node at a path under a live node. */
export function nodeIn<N extends LiveNode = LiveNode>(root: LiveNode, path: readonly PathStep[]): N;
export function nodeIn(root: LiveNode, path: readonly PathStep[]): LiveNode {
  const steps = ownPath(path);
  return steps.reduce(
    (node: Node, step, depth) => {
      const members = membersOf(node) as AnyNode;
      const part =
        step === 'content'
          ? members.content
          : (typeof step === 'number' ? members.childNodes : members.attributes)?.[indexOfStep(step)];
      if (typeof part === 'object') return part;
      return fail(
        'NotFoundError',
        `There is no node at ${describePath(steps)}: ${members.nodeName} has nothing at step ${depth}`,
      );
    },
    expectLive(root, 'the root'),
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
    nodeIn<Node>(node, expectObject(point, 'each end of the range').path as Path),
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

/** The path from `root` to a node of a draft or a live page as it stands now, or `null` if it is not under `root`. */
export function pathIn(root: LiveNode, node: LiveNode): Path | null {
  const [top, bottom] = [expectLive(root, 'the root'), expectLive(node, 'the node')];
  const [outer, inner] = [handleIn(top), handleIn(bottom)];
  return outer && inner ? draftPath(outer.working, inner.working) : livePath(top, bottom);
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
    const path = pathIn(top, node);
    return path && Object.freeze({ path, offset: range[`${side}Offset`] });
  });
  return start && end && Object.freeze({ start, end });
}
