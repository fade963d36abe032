// A stored selection has paths. In the page and in a draft it has nodes, and these convert either way.
import type { Point, PointRange } from 'persistent-dom';

interface DomLike<N> {
  readonly parentNode: N | null;
  readonly childNodes: Iterable<N>;
}

export interface Place<N> {
  node: N;
  offset: number;
}

export interface Span<N> {
  start: Place<N>;
  end: Place<N>;
}

export function toSpan<N extends DomLike<N>>(root: N, { start, end }: PointRange): Span<N> {
  const toPlace = ({ path, offset }: Point): Place<N> => ({
    node: path.reduce((node: N, index) => [...node.childNodes][index as number], root),
    offset,
  });
  return { start: toPlace(start), end: toPlace(end) };
}

export function toRange<N extends DomLike<N>>(root: N, { start, end }: Span<N>): PointRange {
  const pathTo = (node: N): number[] =>
    node === root || !node.parentNode
      ? []
      : [...pathTo(node.parentNode), [...node.parentNode.childNodes].indexOf(node)];
  return {
    start: { path: pathTo(start.node), offset: start.offset },
    end: { path: pathTo(end.node), offset: end.offset },
  };
}
