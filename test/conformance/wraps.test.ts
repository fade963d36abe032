import { readFileSync } from 'node:fs';
import { parseXml } from 'persistent-dom';
import { it } from 'vitest';
import { cases } from '../support/cases.js';
import { score } from '../support/misses.js';
import { randomness } from '../support/random.js';
import { innerElements, randomWrapping, sample, WRAPPER_NAMES, wrapFault } from '../support/wraps.js';
import { inCorpora, realXmlFiles, withData } from './corpora.js';

withData(['real'], () => {
  const inEachFile = (trials) =>
    realXmlFiles().flatMap((file) => {
      const doc = parseXml(readFileSync(inCorpora('real', file)));
      const faults = trials(doc, innerElements(doc), randomness(file.length));
      return faults.map((fault, index) => ({ id: `${file}:${index + 1}`, fault }));
    });

  it('finds an element that was wrapped or unwrapped', () => {
    const trials = (doc, paths, random) =>
      Array.from({ length: cases(40) }, () => wrapFault(doc, [random.pick(paths)], randomWrapping(random)));
    score('Diffs that see a wrap and an unwrap', inEachFile(trials));
  });

  it('finds 200 that were wrapped or unwrapped at once', () => {
    const trials = (doc, paths, random) =>
      WRAPPER_NAMES.flatMap((name) =>
        [false, true].map((isParsedApart) =>
          wrapFault(doc, sample(paths, 200, random), { ...randomWrapping(random), name, isParsedApart }),
        ),
      );
    score('Diffs that see 200 wraps and unwraps', inEachFile(trials));
  });
});
