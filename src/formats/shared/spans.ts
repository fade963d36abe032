/** The offsets between which a serializer wrote a node, with those of its parts. */
export interface NodeSpan {
  start: number;
  end: number;
  /** By index. A part that is not written by itself, such as a default attribute, has none. */
  readonly children: NodeSpan[];
  readonly attributes: NodeSpan[];
}

export const spanOf = (start: number, end = start): NodeSpan => ({
  start,
  end,
  children: [],
  attributes: [],
});
