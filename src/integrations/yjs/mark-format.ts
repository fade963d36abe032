/** The stored format of marks: what was done to pieces of an element. `docs/formats.md` describes it. */

import {
  expectCount,
  expectOneOf,
  expectString,
  expectStringOrNull,
  wrongType,
} from '../../core/node/arguments.js';
import { groupAdjacent } from '../../core/util/sequences.js';
import type { Id, Payload } from './format.js';

export const REMOVE = 'x';
/** Somebody edited in a removed element that stayed, and so wants it to stay even if it is empty. */
export const KEEP = 'k';
export const UNWRAP = 'u';
export const JOIN = 'j';
export const FIELD = 'f';
/** Stands for a `REMOVE` of each element in a row of ids. */
const REMOVE_ALL = 'X';
const MAX_ROW = 4096;

type PlainKind = typeof REMOVE | typeof KEEP | typeof UNWRAP;

/** How a mark names a boundary: by its id, or `null` for the element's own start or end. */
export type TokenName = string | null;

export const nameOfToken = ({ client, clock }: Id): string => `${client.toString(36)}.${clock.toString(36)}`;

/** The pieces of an element from one boundary to another. It takes in whatever others have cut them into since. */
export interface Extent {
  readonly element: unknown;
  readonly from: TokenName;
  readonly to: TokenName;
}

/**
 * An ID that a piece took over from an element, as the second half of a split may. Of all claims to one ID only the last
 * counts, and it takes the ID from its source. So two people can't give it to two pieces.
 */
export type Claim = readonly [value: string, source: unknown];

/** A new value for a field. The field is JSON text, such as `["attribute","id"]`. */
export type FieldChange = readonly [field: string, value: unknown];

export type FieldMark = PieceMark & { readonly kind: typeof FIELD };

export const inOrderOfWriting = (a: FieldMark, b: FieldMark): number =>
  a.version - b.version || a.id.client - b.id.client || a.id.clock - b.id.clock;

export type PieceMark = Extent & { readonly id: Id } & (
    | { readonly kind: PlainKind }
    /** The piece that begins at `from` goes on from the piece of `partner` that ends at `to`. */
    | { readonly kind: typeof JOIN; readonly partner: unknown }
    /** Of the marks for one field of a piece, that with the highest version counts. Field and value are JSON text. */
    | {
        readonly kind: typeof FIELD;
        readonly version: number;
        readonly field: string;
        readonly value: string;
        readonly claim: Claim | null;
      }
  );

export const extentMark = (kind: PlainKind, { element, from, to }: Extent): Payload => [
  kind,
  element,
  from,
  to,
];

export const joinMark = (first: Extent, second: Extent): Payload => [
  JOIN,
  second.element,
  second.from,
  first.to,
  first.element,
];

export const fieldMark = (
  { element, from, to }: Extent,
  version: number,
  [field, value]: FieldChange,
  claim?: Claim,
): Payload => [FIELD, element, from, to, version, field, JSON.stringify(value), ...(claim ?? [])];

/** The marks that remove some extents. Elements that were written together have ids in a row, and then need only one. */
export function removalMarks(extents: readonly Extent[]): Payload[] {
  const parsed = extents.map((extent) => {
    const found =
      extent.from === null && extent.to === null && typeof extent.element === 'string'
        ? /^(.*\.)(0|[1-9a-z][\da-z]{0,8})$/.exec(extent.element)
        : null;
    return { extent, prefix: found?.[1], number: found ? Number.parseInt(found[2], 36) : 0 };
  });
  const rows = groupAdjacent(
    parsed,
    (a, b) =>
      a.prefix !== undefined && a.prefix === b.prefix && a.number + 1 === b.number && b.number % MAX_ROW > 0,
  );
  return rows.map(([{ extent, prefix, number }, ...rest]) =>
    rest.length > 0 ? [REMOVE_ALL, prefix, number, rest.length + 1] : extentMark(REMOVE, extent),
  );
}

export function readMarks(payload: Payload, id: Id): PieceMark[] {
  const [kind, element, first, second, ...rest] = payload;
  if (kind === REMOVE_ALL) {
    const [prefix, start, length] = [
      expectString(element, 'a prefix'),
      expectCount(first, 'a number'),
      expectCount(second, 'a count'),
    ];
    if (length > MAX_ROW) wrongType('a count', `at most ${MAX_ROW}`, length);
    return Array.from({ length }, (_, i) => ({
      kind: REMOVE,
      id,
      element: prefix + (start + i).toString(36),
      from: null,
      to: null,
    }));
  }
  const extent = {
    id,
    element,
    from: expectStringOrNull(first, 'a boundary'),
    to: expectStringOrNull(second, 'a boundary'),
  };
  if (kind === JOIN) return [{ kind, ...extent, partner: rest[0] }];
  if (kind !== FIELD) return [{ kind: expectOneOf(kind, [REMOVE, KEEP, UNWRAP], 'a mark'), ...extent }];
  return [
    {
      kind,
      ...extent,
      version: expectCount(rest[0], 'a version'),
      field: expectString(rest[1], 'a field'),
      value: expectString(rest[2], 'a value'),
      claim: rest.length > 3 ? [expectString(rest[3], 'an ID'), rest[4]] : null,
    },
  ];
}
