/** What XML Schema's built-in types have in common, before facets narrow them. */

import type { IdType, ValueContext } from '../datatype.js';

/** A mistake in a schema's use of a datatype. The message is a sentence without its full stop. */
export class DatatypeError extends Error {
  override readonly name = 'DatatypeError';
}

/** Negative, zero or positive. It is `NaN` where the order is partial and neither value is the greater. */
export type Comparison = (a: string, b: string) => number;

/** A value is held as its key: a string that is the same for all ways to write it. */
export interface ValueSpace {
  /** Such as "a date". */
  readonly noun: string;
  readonly example?: string;
  /** What is done to white space before the text is read. The default is `collapse`. */
  readonly normalize?: (text: string) => string;
  /** The key of a normalized text, or `null` if it is no value. */
  readonly read: (text: string, context: ValueContext) => string | null;
  readonly idType?: IdType;
  /** For the length facets. `of` gives `null` where every length is met. */
  readonly length?: { readonly unit: string; readonly of: (key: string) => number | null };
  /** For the facets that set bounds. */
  readonly compare?: Comparison;
  /** The least and the greatest value, as keys. */
  readonly range?: readonly [string | null, string | null];
  /** For the facets that count digits. */
  readonly hasDigits?: boolean;
}

export const compareOrdered = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

export const replaceWhiteSpace = (text: string): string => text.replace(/[\t\n\r]/g, ' ');

export function collapse(text: string): string {
  return /[ \t\n\r]/.test(text) ? text.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, '') : text;
}

/** By a loop, since `/0+$/` takes quadratic time. */
export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}
