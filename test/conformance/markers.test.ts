import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { expectMarkerLaw } from '../support/markers.js';
import { attempt, score } from '../support/misses.js';
import { filesIn, inCorpora, withData } from './corpora.js';

withData(['merges'], () => {
  it('gives what `resolve` gives for each choice at the markers, in real merges', () => {
    let markers = 0;
    const outcomes = filesIn('merges', /\/base\.xml$/)
      .map((file) => dirname(file))
      .map((id) =>
        attempt(id, () => {
          const read = (name) => readFileSync(inCorpora('merges', id, `${name}.xml`));
          markers += expectMarkerLaw(['base', 'ours', 'theirs'].map(read));
        }),
      );
    score(`Real merges by the command, with ${markers} sets of markers`, outcomes);
    expect(markers).toBeGreaterThan(0);
  });
});
