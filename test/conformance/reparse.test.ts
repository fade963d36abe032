import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { randomness } from '../support/random.js';
import { checkedReparse, randomTextEdit } from '../support/text-edits.js';
import { inCorpora, realXmlFiles, withData } from './corpora.js';

const EDITS = 300;

withData(['real'], () => {
  it.each(realXmlFiles())('%s follows random edits of its text', { timeout: 400_000 }, (name) => {
    const random = randomness(name.length);
    let text = P.serializeXml(P.parseXml(readFileSync(inCorpora('real', name))));
    let tree = P.parseXml(text);
    let refused = 0;
    for (let step = 0; step < EDITS; step++) {
      const edited = randomTextEdit(text, random);
      const next = checkedReparse(tree, edited);
      if (!next) {
        refused++;
        continue;
      }
      const patched = P.sourceEdits(tree, next).reduceRight(
        (result, { from, to, insert }) => result.slice(0, from) + insert + result.slice(to),
        text,
      );
      // An expanded entity with markup is saved as that markup. All else is saved as it was typed.
      const saved = edited.includes('&m;') ? P.serializeXml(next) : edited;
      expect(patched === saved, `edit ${step}`).toBe(true);
      [tree, text] = [saved === edited ? next : P.reparse(next, saved), saved];
    }
    expect(refused).toBeGreaterThan(EDITS / 30);
    expect(refused).toBeLessThan(EDITS / 2);
  });
});
