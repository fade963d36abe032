/** Git's conflict markers. */

import { type CodeUnits, type Lines, writeUnits } from './lines.js';
import type { Region } from './regions.js';

export interface MarkerStyle {
  readonly size: number;
  readonly labels: { readonly base: string; readonly ours: string; readonly theirs: string };
}

export const hasMarkers = (text: string): boolean => /^<{7,} /m.test(text) && /^>{7,} /m.test(text);

/** A file with markers around each region, and the number of the line on which each begins. */
export function writeMarkers(
  ours: Lines,
  regions: readonly Region[],
  { size, labels }: MarkerStyle,
  units: CodeUnits,
): { bytes: Uint8Array; starts: number[] } {
  const lineEnd = ours[0]?.endsWith('\r\n') ? '\r\n' : '\n';
  // A marker needs a line of its own, also after a last line that has no end.
  const ended = (line: string): string => (line.endsWith('\n') ? line : line + lineEnd);
  const [ourLabel, theirLabel] = [labels.ours, labels.theirs].map((label) =>
    units.id === 'bytes' ? Buffer.from(label).toString('latin1') : label,
  );
  const written: string[] = [];
  let at = 0;
  const starts = regions.map(({ from, to, theirs }) => {
    const marked = [
      `${'<'.repeat(size)} ${ourLabel}`,
      ...ours.slice(from, to),
      '='.repeat(size),
      ...theirs,
      `${'>'.repeat(size)} ${theirLabel}`,
    ];
    for (const line of ours.slice(at, from).concat(marked)) written.push(ended(line));
    at = to;
    return written.length - marked.length + 1;
  });
  return { bytes: writeUnits(written.concat(ours.slice(at)).join(''), units), starts };
}
