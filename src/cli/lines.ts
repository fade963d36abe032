/** A file as lines, which can be compared and put together again without knowing what its characters mean. */

import { diffSequences } from '../core/util/diff-sequences.js';
import { getOrCreate, type Hunk, sharedEnds } from '../core/util/sequences.js';
import { encodingByBom, encodingByZeros, isUtf16 } from '../formats/shared/encodings.js';

/** Each line has its line end. */
export type Lines = readonly string[];

/** How a file's code units are stored. In all encodings but UTF-16, a line feed and a marker are ASCII bytes. */
export interface CodeUnits {
  /** `'bytes'`, or the byte order of UTF-16. */
  readonly id: string;
  /** UTF-16's byte-order mark, which has to stay before any marker. That of UTF-8 is part of the first line. */
  readonly bom: string;
}

export function codeUnitsOf(bytes: Uint8Array): CodeUnits {
  const marked = encodingByBom(bytes);
  const encoding = marked ?? encodingByZeros(bytes);
  return encoding && isUtf16(encoding) && bytes.length % 2 === 0
    ? { id: encoding.id, bom: marked ? '\uFEFF' : '' }
    : { id: 'bytes', bom: '' };
}

/** A string with one character for each code unit. */
export function readUnits(bytes: Uint8Array): string {
  const { id, bom } = codeUnitsOf(bytes);
  const copy = Buffer.from(bytes);
  if (id === 'bytes') return copy.toString('latin1');
  return (id === 'utf-16be' ? copy.swap16() : copy).toString('utf16le').slice(bom.length);
}

export function writeUnits(text: string, { id, bom }: CodeUnits): Buffer {
  const bytes = Buffer.from(bom + text, id === 'bytes' ? 'latin1' : 'utf16le');
  return id === 'utf-16be' ? bytes.swap16() : bytes;
}

export const splitLines = (text: string): Lines => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** The stretches of lines in which two texts differ. */
export function diffLines(before: Lines, after: Lines): Hunk[] {
  const [start, end] = sharedEnds(before, after);
  const numbers = new Map<string, number>();
  const [a, b] = [before, after].map((lines) =>
    lines.slice(start, lines.length - end).map((line) => getOrCreate(numbers, line, () => numbers.size)),
  );
  const hunks: Hunk[] = [];
  let [from, to] = [start, start];
  for (const run of [...diffSequences(a, b), { from: a.length, to: b.length, length: 0 }]) {
    const [fromEnd, toEnd] = [start + run.from, start + run.to];
    if (from < fromEnd || to < toEnd) hunks.push({ from, fromEnd, to, toEnd });
    [from, to] = [fromEnd + run.length, toEnd + run.length];
  }
  return hunks;
}
