/** Where each node stands in the text that a serializer writes. */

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
