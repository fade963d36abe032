import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { onBoth, purify, readArticle } from '../support/libraries.js';
import { inCorpora, realHtmlFiles, withData } from './corpora.js';

withData(['real'], () => {
  it.each(realHtmlFiles())('%s gives @mozilla/readability what jsdom gives it', (name) => {
    const [ours, theirs] = onBoth(readFileSync(inCorpora('real', name), 'utf8'), readArticle);
    expect(JSON.stringify(ours) === JSON.stringify(theirs)).toBe(true);
    expect(ours).not.toBe(null);
  });

  it.each(realHtmlFiles())('%s gives DOMPurify what jsdom gives it', (name) => {
    const html = readFileSync(inCorpora('real', name), 'utf8');
    const [ours, theirs] = onBoth(html, (_, window) => purify(html, window));
    expect(ours.map((result, index) => result === theirs[index] && result.length > 1000)).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });
});
