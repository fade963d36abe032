/** The part of a tree that operations change. Two changes whose footprints are apart only shift each other's paths. */

import { EMPTY, list } from '../../core/node/records.js';
import type { Path, PathStep } from '../../core/node/types.js';
import { startsWith } from '../../core/util/sequences.js';
import { pathBeforeRemoval } from './apply.js';
import type { Operation } from './operation.js';

/** The children or characters from `from` up to `to` of the node at `path`, with all that is in them. */
export interface Footprint {
  readonly path: readonly PathStep[];
  readonly from: number;
  readonly to: number;
  /** How many more of them there are afterwards. */
  readonly growth: number;
}

/** What holds the root itself, and so everything. */
export const EVERYTHING: Footprint = { path: EMPTY, from: -Infinity, to: Infinity, growth: 0 };

/** That of `count` nodes from the one at a path on. A template's content is no child, and counts as its template. */
function around(path: readonly PathStep[], count = 1, growth = 0): Footprint {
  const depth = path.findLastIndex((step) => typeof step === 'number');
  const from = path[depth] as number;
  return depth < 0 ? EVERYTHING : { path: path.slice(0, depth), from, to: from + count, growth };
}

/** The smallest that holds two of the same tree, with the growth of both. */
export function union(a: Footprint, b: Footprint): Footprint {
  let depth = 0;
  while (depth < a.path.length && a.path[depth] === b.path[depth]) depth++;
  if (a.path[depth] === 'content' || b.path[depth] === 'content') return around(a.path.slice(0, depth));
  const [first, second] = [a, b].map((one) =>
    one.path.length === depth ? one : around(one.path.slice(0, depth + 1)),
  );
  return {
    path: first.path,
    from: Math.min(first.from, second.from),
    to: Math.max(first.to, second.to),
    growth: first.growth + second.growth,
  };
}

export function footprintOf(operation: Operation): Footprint {
  switch (operation.type) {
    case 'insert':
      return {
        path: operation.path,
        from: operation.index,
        to: operation.index,
        growth: operation.nodes.length,
      };
    case 'remove': {
      const { path, index, nodes } = operation;
      return { path, from: index, to: index + nodes.length, growth: -nodes.length };
    }
    case 'splice': {
      const { path, offset, remove, insert, marks } = operation;
      // A mark may reach beyond the characters that change.
      return marks
        ? around(path)
        : { path, from: offset, to: offset + remove.length, growth: insert.length - remove.length };
    }
    case 'split':
      return around(operation.path, 1, 1);
    case 'merge':
      return around(operation.path, 2, -1);
    case 'move':
      return union(
        around(operation.from, 1, -1),
        around(pathBeforeRemoval(operation.to, operation.from), 0, 1),
      );
    case 'attribute':
    case 'rename':
    case 'set':
      return around(operation.path);
    case 'replace':
      return EVERYTHING;
  }
}

/** The same part in the tree that the change leads to: the footprint of the inverse. */
export const inverted = ({ path, from, to, growth }: Footprint): Footprint => ({
  path,
  from,
  to: to + growth,
  growth: -growth,
});

/** The footprint of one change and then another, which is given in the tree that the first leads to. */
export function compose(first: Footprint, second: Footprint): Footprint {
  const between = inverted(first);
  const { path, from, to } = union(between, second);
  const growthOf = (one: Footprint): number => (one.path.length === path.length ? one.growth : 0);
  return { path, from, to: to - growthOf(first), growth: growthOf(first) + growthOf(second) };
}

/** That of some operations, of which there is at least one. */
export const footprintOfAll = (operations: readonly Operation[]): Footprint =>
  operations.map(footprintOf).reduce(compose);

/** Whether two of the same tree overlap or are neighbours, or one is inside the other. */
export function touches(a: Footprint, b: Footprint): boolean {
  const [outer, inner] = a.path.length <= b.path.length ? [a, b] : [b, a];
  if (outer.to === Infinity || inner.to === Infinity) return true;
  if (!startsWith(inner.path, outer.path)) return false;
  if (inner.path.length === outer.path.length) return a.from <= b.to && b.from <= a.to;
  const step = inner.path[outer.path.length];
  return typeof step === 'number' && outer.from <= step && step < outer.to;
}

/** Whether a footprint that doesn't touch `other` lies after it in the same list, so that its growth shifts it. */
export function follows({ path, from }: Footprint, other: Footprint): boolean {
  const step = path[other.path.length] ?? from;
  return typeof step === 'number' && step >= other.to && startsWith(path, other.path);
}

/** Where a footprint is after a change that doesn't touch it. */
export function after(footprint: Footprint, change: Footprint): Footprint {
  const { path, from, to } = footprint;
  const [depth, by] = [change.path.length, change.growth];
  if (by === 0 || !follows(footprint, change)) return footprint;
  if (depth === path.length) return { ...footprint, from: from + by, to: to + by };
  return { ...footprint, path: path.with(depth, (path[depth] as number) + by) };
}

/** An operation inside the part that begins at `source`, as it is for the same part at `target`. */
export function relocated(
  operation: Operation,
  source: Pick<Footprint, 'path' | 'from'>,
  target: Pick<Footprint, 'path' | 'from'>,
): Operation {
  const [depth, by] = [source.path.length, target.from - source.from];
  const move = (path: Path): Path =>
    list([...target.path, ...path.slice(depth).map((step, i) => (i === 0 ? (step as number) + by : step))]);
  if (operation.type === 'replace') return operation;
  if (operation.type === 'move')
    return Object.freeze({ ...operation, from: move(operation.from), to: move(operation.to) });
  const shift = operation.path.length === depth ? by : 0;
  const place =
    'nodes' in operation
      ? { index: operation.index + shift }
      : operation.type === 'splice' && { offset: operation.offset + shift };
  return Object.freeze({ ...operation, path: move(operation.path), ...place });
}
