import { readFileSync } from 'node:fs';
import { parseXml } from 'persistent-dom';
import { it } from 'vitest';
import { cases } from '../support/cases.js';
import { score } from '../support/misses.js';
import { proseTrials } from '../support/prose.js';
import { randomness } from '../support/random.js';
import { inCorpora, withData } from './corpora.js';

/** The number of edits of each file where CASES is 5. It is their seed too. */
const TRIALS = {
  'large-tei-bleak-house.xml': 50,
  'shakespeare-much-ado.xml': 200,
  'xhtml-epub-ulysses.xhtml': 200,
  'docbook5-guide.xml': 200,
  'dita-release-notes.dita': 150,
  'shiftjis-aozora.xhtml': 100,
  'odf-content.xml': 100,
};

withData(['real'], () => {
  it('keeps carets and copies no text in edits of prose', () => {
    const trials = Object.entries(TRIALS).map(([name, count]) =>
      proseTrials(name, parseXml(readFileSync(inCorpora('real', name))), cases(count / 5), randomness(count)),
    );
    const [copies, carets] = ['copies', 'carets'].map((kind) => trials.flatMap((ofFile) => ofFile[kind]));
    score('Prose, diffs that copy no text', copies);
    score('Prose, diffs that keep carets', carets);
  });
});
