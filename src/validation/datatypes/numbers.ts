/** XML Schema's numbers. A decimal stays a string of digits, so it is exact at any length. */

import { compareOrdered, type ValueSpace, withoutTrailingZeros } from './value-space.js';

/** The key has no plus sign, no needless zero and no needless point: `+01.50` is `1.5`. */
function readDecimal(text: string): string | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text);
  if (!match) return null;
  const fraction = withoutTrailingZeros(match[3] ?? '');
  const size = (match[2].replace(/^0+/, '') || '0') + (fraction && `.${fraction}`);
  return match[1] === '-' && size !== '0' ? `-${size}` : size;
}

const pointOf = (key: string): number => (key.includes('.') ? key.indexOf('.') : key.length);

function compareDecimals(a: string, b: string): number {
  const sign = a[0] === '-' ? -1 : 1;
  if ((a[0] === '-') !== (b[0] === '-')) return sign;
  return sign * (pointOf(a) - pointOf(b) || compareOrdered(a, b));
}

export const totalDigitsOf = (key: string): number => key.replace(/^-?0?|\./g, '').length;
export const fractionDigitsOf = (key: string): number => Math.max(0, key.length - pointOf(key) - 1);

function integers(min: bigint | null, max: bigint | null): ValueSpace {
  const [least, greatest] = [min?.toString() ?? null, max?.toString() ?? null];
  return {
    noun: 'an integer',
    compare: compareDecimals,
    range: [least, greatest],
    hasDigits: true,
    read(text) {
      const key = text.includes('.') ? null : readDecimal(text);
      if (key === null || (least !== null && compareDecimals(key, least) < 0)) return null;
      return greatest !== null && compareDecimals(key, greatest) > 0 ? null : key;
    },
  };
}

const signed = (bits: bigint): ValueSpace => integers(-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n);
const unsigned = (bits: bigint): ValueSpace => integers(0n, (1n << bits) - 1n);

function floats(round: (value: number) => number): ValueSpace {
  return {
    noun: 'a number',
    compare: (a, b) => (a === b ? 0 : Number(a) - Number(b)),
    read(text) {
      if (!/^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/.test(text)) return null;
      return String(round(Number(text.replace('INF', 'Infinity'))));
    },
  };
}

export const NUMBERS: Readonly<Record<string, ValueSpace>> = {
  decimal: { noun: 'a decimal number', read: readDecimal, compare: compareDecimals, hasDigits: true },
  float: floats(Math.fround),
  double: floats((value) => value),
  integer: integers(null, null),
  positiveInteger: integers(1n, null),
  nonNegativeInteger: integers(0n, null),
  nonPositiveInteger: integers(null, 0n),
  negativeInteger: integers(null, -1n),
  long: signed(64n),
  int: signed(32n),
  short: signed(16n),
  byte: signed(8n),
  unsignedLong: unsigned(64n),
  unsignedInt: unsigned(32n),
  unsignedShort: unsigned(16n),
  unsignedByte: unsigned(8n),
};
