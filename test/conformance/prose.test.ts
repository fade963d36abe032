import { readFileSync } from 'node:fs';
import { parseXml } from 'persistent-dom';
import { expect, it } from 'vitest';
import { proseTrials } from '../support/prose.js';
import { randomness } from '../support/random.js';
import { inCorpora } from './corpora.js';

const TRIALS = {
  'large-tei-bleak-house.xml': 50,
  'shakespeare-much-ado.xml': 200,
  'xhtml-epub-ulysses.xhtml': 200,
  'docbook5-guide.xml': 200,
  'dita-release-notes.dita': 150,
  'shiftjis-aozora.xhtml': 100,
  'odf-content.xml': 100,
};

it('keeps carets and copies no text, over 1,000 edits of prose', () => {
  const tallies = Object.entries(TRIALS).map(([name, count]) =>
    proseTrials(parseXml(readFileSync(inCorpora('real', name))), count, randomness(count)),
  );
  const sum = (field) => tallies.reduce((total, tally) => total + tally[field], 0);
  process.stdout.write(
    `Prose: ${sum('kept')} of ${sum('carets')} carets kept, and ${sum('uncopied')} of ${sum('trials')} diffs copy no text\n`,
  );
  expect(sum('kept') / sum('carets')).toBeGreaterThanOrEqual(0.98);
  expect(sum('uncopied') / sum('trials')).toBeGreaterThanOrEqual(0.95);
});
