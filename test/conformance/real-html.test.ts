import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { bothReadings, editPage } from '../support/html-edits.js';
import { among, byReason, expectMisses } from '../support/misses.js';
import { randomness } from '../support/random.js';
import { inCorpora, realHtmlFiles, withData } from './corpora.js';

/** The edited pages, by file and seed, that can't be written as HTML, with or without hints. */
const UNWRITABLE = byReason({
  'an edit gives a <meta> children': 'html-antora.html:1 large-html-mathml-core.html:1',
});

withData(['real'], () => {
  it.each(realHtmlFiles())('%s reads back as the same tree', (name) => {
    const doc = P.parseHtml(readFileSync(inCorpora('real', name)));
    expect(P.isEqualNode(P.parseHtml(P.serializeHtml(doc, { doctypeIds: true })), doc)).toBe(true);
    expect(P.checkRoundTrip(doc, { doctypeIds: true })).toEqual([]);
  });

  describe.each(realHtmlFiles())('%s, parsed with its spelling,', (name) => {
    const bytes = readFileSync(inCorpora('real', name));
    const page = P.parseHtml(bytes, { spelling: true });
    const source = bytes.toString();
    const tries = cases(bytes.length > 1e6 ? 6 / 5 : 8);

    it('comes back byte for byte', () => {
      expect(bytes.equals(P.encodeHtml(page))).toBe(true);
    });

    it('changes only the attribute or text that is edited', () => {
      const { pick } = randomness(1);
      const cursors = [...P.walk(page)];
      const texts = cursors.filter(({ node }) => P.isText(node) && node.data.trim()).map(P.pathOf);
      const attributes = cursors
        .filter(({ node }: any) => node.attributes?.length)
        .map((cursor) => [...P.pathOf(cursor), '@0']);
      for (let count = 0; count < tries; count++) {
        const path: any = pick(count % 2 ? texts : attributes);
        const { start, end } = P.locate(page, path);
        const saved = P.serializeHtml(
          P.updateAt(page, path, (node) => P.setNodeValue(node, `x${P.nodeValue(node)}`)),
        );
        const [head, tail] = [source.slice(0, start.offset), source.slice(end.offset)];
        expect([saved.startsWith(head), saved.endsWith(tail), saved.length - source.length <= 4]).toEqual([
          true,
          true,
          true,
        ]);
      }
    });

    it('reads back as it would without hints, after random edits', () => {
      const outcomes = Array.from({ length: tries }, (_, seed) => {
        const readings = bothReadings(editPage(page, seed));
        if (readings) expect(readings[0] === readings[1], `seed ${seed}`).toBe(true);
        return { id: `${name}:${seed}`, fault: !readings && "it can't be written" };
      });
      expectMisses(outcomes, among(UNWRITABLE, outcomes));
    });
  });
});
