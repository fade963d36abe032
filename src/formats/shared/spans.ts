/** Where each node stands in the text that a serializer writes. */

export interface Span {
  start: number;
  end: number;
  /** By index. A part that is not written by itself, such as a default attribute, has none. */
  readonly children: Span[];
  readonly attributes: Span[];
}

export const spanOf = (start: number, end = start): Span => ({ start, end, children: [], attributes: [] });
