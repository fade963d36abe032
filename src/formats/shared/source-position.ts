/** Lines and columns in a source, for errors and for `locate`. */

import { ParseError } from '../../core/node/errors.js';
import { partitionPoint } from '../../core/util/sequences.js';

/** A place in a text. Lines and columns count from 1, and a column is a whole character. */
export interface SourcePosition {
  /** The index in the string, from 0. */
  readonly offset: number;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1, in characters, so a surrogate pair takes one. */
  readonly column: number;
}

/** An index of a text, so that the position of an offset costs no scan. */
export class LineIndex {
  /** The offset at which each line begins. */
  private readonly starts: number[];
  /** The offsets of the second halves of surrogate pairs, which take no column. */
  private readonly lowSurrogates: number[] = [];

  constructor(source: string) {
    this.starts = [source.startsWith('\uFEFF') ? 1 : 0];
    for (const { 0: found, index } of source.matchAll(/\r\n?|[\n\uDC00-\uDFFF]/g)) {
      if (found >= '\uDC00') this.lowSurrogates.push(index);
      else this.starts.push(index + found.length);
    }
  }

  startOf(line: number): number {
    return this.starts[line - 1];
  }

  positionOf(offset: number): SourcePosition {
    const { starts, lowSurrogates } = this;
    const linesBegun = partitionPoint(starts, (start) => start <= offset);
    // A byte-order mark comes before the first line's start.
    const line = Math.max(1, linesBegun);
    const start = Math.min(offset, this.startOf(line));
    const halves =
      partitionPoint(lowSurrogates, (at) => at < offset) - partitionPoint(lowSurrogates, (at) => at < start);
    return Object.freeze({ offset, line, column: 1 + offset - start - halves });
  }
}

/** How many characters an error quotes on each side of its position. */
const EXCERPT_RADIUS = 40;

/** An error that points at an offset in a source. */
export function errorAt(source: string, offset: number, reason: string): ParseError {
  const lines = new LineIndex(source.slice(0, offset + 1));
  const { line, column } = lines.positionOf(offset);
  const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}]/gu, ' ');
  const before = printable(source.slice(Math.max(lines.startOf(line), offset - EXCERPT_RADIUS), offset));
  const after = printable(source.slice(offset, offset + EXCERPT_RADIUS).split(/[\r\n]/)[0]);
  return new ParseError(reason, line, column, `${before}${after}\n${' '.repeat([...before].length)}^`);
}

/** How often a text has each kind of line end. */
export type LineEndCounts = Record<'\n' | '\r\n' | '\r', number>;

/** Adds the line ends of a text to some counts, or with the `step` -1 takes them off. */
export function countLineEnds(text: string, counts: LineEndCounts, step = 1): LineEndCounts {
  for (const [lineEnd] of text.matchAll(/\r\n?|\n/g)) counts[lineEnd as keyof LineEndCounts] += step;
  return counts;
}

export const noLineEnds = (): LineEndCounts => ({ '\n': 0, '\r\n': 0, '\r': 0 });

export const mostUsed = (counts: LineEndCounts): string =>
  Object.entries(counts).reduce((best, next) => (next[1] > best[1] ? next : best))[0];

/** The line end that a source uses most. */
export function commonLineEnd(source: string): string {
  return source.includes('\r') ? mostUsed(countLineEnds(source, noLineEnds())) : '\n';
}
