// The law of the command's conflict markers.

import * as P from 'persistent-dom';
import { expect } from 'vitest';
import { formatFor } from '../../src/cli/file-formats.js';
import { mergeFiles } from '../../src/cli/merge-files.js';
import { randomness } from './random.js';

const STYLE = { size: 7, labels: { base: 'base', ours: 'ours', theirs: 'theirs' } };

const MARKED = /^<{7} ours\r?\n(.*?)^={7}\r?\n(.*?)^>{7} theirs\r?\n/gms;

/** The two sides of each set of markers. */
export const sidesIn = (text: string) => [...text.matchAll(MARKED)].map(([, ours, theirs]) => [ours, theirs]);

/** The command's merge of three texts or files. */
export function mergeAsFiles(versions, path = 'file.xml') {
  const [base, ours, theirs] = versions.map((version) => Buffer.from(version));
  const merged = mergeFiles({ base, ours, theirs }, formatFor(path, false), STYLE);
  return { ...merged, text: Buffer.from(merged.bytes).toString() };
}

/**
 * Each conflict is reported at a marker, and a choice of sides gives a well-formed file, which is what `resolve` gives.
 * It tries every choice for up to four sets of markers, and 16 for more. It gives the number of sets.
 */
export function expectMarkerLaw(versions) {
  const { bytes, isClean, notes } = mergeAsFiles(versions);
  const text = Buffer.from(bytes).toString('latin1');
  const [base, ours, theirs] = versions.map((one) =>
    P.parseXml(Buffer.from(one), { entityReferences: 'keep' }),
  );
  const { conflicts } = P.merge(base, ours, theirs);
  const starts = text.split('\n').flatMap((line, index) => (line.startsWith('<<<<<<< ') ? index + 1 : []));
  const markerOf = new Map(notes.map(({ conflict, line }) => [conflict, starts.indexOf(line as number)]));
  expect(isClean).toBe(conflicts.length === 0);
  expect(new Set(markerOf.keys())).toEqual(new Set(conflicts.keys()));
  expect(new Set(markerOf.values())).toEqual(new Set(starts.keys()));

  const { below } = randomness(starts.length);
  for (let mix = 0; mix < Math.min(2 ** starts.length, 16); mix++) {
    const isTheirs = starts.map((_, at) => (starts.length <= 4 ? (mix >> at) & 1 : mix < 2 ? mix : below(2)));
    let [marker, conflict] = [0, 0];
    const kept = text.replace(MARKED, (_, our, their) => (isTheirs[marker++] ? their : our));
    const resolve = () => (isTheirs[markerOf.get(conflict++) as number] ? 'theirs' : 'ours');
    const resolved = Buffer.from(P.encodeXml(P.merge(base, ours, theirs, { resolve }).root)).toString(
      'latin1',
    );
    // Markers on the last line have to end it.
    expect(resolved.endsWith('\n') ? kept : kept.replace(/\r?\n$/, '')).toBe(resolved);
    P.parseXml(Buffer.from(kept, 'latin1'));
  }
  return starts.length;
}
