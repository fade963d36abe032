// The two recipes of docs/commands.md, taken from that page, on real files.

import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import * as C from 'persistent-dom/commands';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { randomness } from '../support/random.js';
import { inCorpora, pageFiles, realHtmlFiles, realXmlFiles, withData } from './corpora.js';

function recipe(name: string) {
  const [source] = readFileSync('docs/commands.md', 'utf8').match(
    new RegExp(`^function ${name}\\(.*?^}`, 'ms'),
  ) ?? [''];
  const { apply, element } = P;
  const scope = { apply, element, ...C };
  const code = ts.transpile(source, { target: ts.ScriptTarget.ES2022 });
  return new Function(...Object.keys(scope), `${code}; return ${name};`)(...Object.values(scope));
}

const read = (...path: string[]) => readFileSync(inCorpora(...path));
const textsOf = (root, selector) => P.select(root, selector).map(({ node }) => P.textContent(node));

withData(['real', 'pages'], () => {
  // The file has pictures and no text, so each of its paragraphs gets a sentence, cut into runs around its own.
  it.each(['', '\n  '])(
    'fills placeholders around the runs of a Word document, with %j between runs',
    (gap) => {
      const { below } = randomness(1);
      const run = (text) =>
        `${gap}<w:r>${gap}<w:rPr><w:b/></w:rPr>${gap}<w:t${/^ | $/.test(text) ? ' xml:space="preserve"' : ''}>${text}</w:t>${gap}</w:r>`;
      const runs = (text) =>
        text
          .split(new RegExp(`(.{${1 + below(4)}})`))
          .filter(Boolean)
          .map(run)
          .join('');
      const deleted = '<w:del><w:r><w:delText>old</w:delText></w:r></w:del>';
      const source = read('real', 'ooxml-word-document.xml')
        .toString()
        .replace(
          /(<w:p [^>]*[^/]>(?:<w:pPr>.*?<\/w:pPr>)?)(.*?)<\/w:p>/g,
          (_, start, content) =>
            `${start}${runs('To {{ti')}${content}${deleted}${runs('tle}}{{name}}.')}</w:p>`,
        );
      const doc = P.parseXml(source, { spelling: true });
      const filled = P.parseXml(P.serializeXml(recipe('fill')(doc, { title: 'Dr ', name: 'A & <B>' })));

      const paragraphs = P.select(filled, 'w|p:has(w|t)');
      expect(paragraphs.length).toBeGreaterThan(1);
      for (const paragraph of paragraphs) expect(textsOf(paragraph, 'w|t').join('')).toBe('To Dr A & <B>.');
      expect(textsOf(filled, 'w|t:not([xml|space])').filter((text) => text !== text.trim())).toEqual([]);
      const rest = (root) => P.serializeXml(P.updateAll(root, 'w|t', () => null));
      expect(rest(filled)).toBe(rest(P.parseXml(source)));
    },
  );

  const pages = [
    ...realHtmlFiles().map((name) => ['real', name]),
    ...pageFiles().map((name) => ['pages', name]),
  ];
  it.each(pages)('highlights in %s/%s, and the saved page reads back the same', (folder, name) => {
    // A page as it reads back, since not every tree that the parser makes can be written.
    const page = P.parseHtml(P.serializeHtml(P.parseHtml(read(folder, name))));
    for (const query of ['THE', 'e t', ' ']) {
      const result = recipe('highlight')(page, query);
      const saved = P.serializeHtml(result);
      const reread = P.parseHtml(saved);
      expect(P.serializeHtml(reread) === saved).toBe(true);
      const withoutMarks = (markup) => markup.replace(/<\/?mark>/g, '');
      expect(withoutMarks(saved) === withoutMarks(P.serializeHtml(page))).toBe(true);
      expect(textsOf(reread, 'mark')).toEqual(textsOf(result, 'mark'));
      if (query !== 'THE') continue;
      const unmarked = P.select(
        reread,
        'body, body *:not(script, style, textarea, option, iframe, svg *, mark, mark *)',
      );
      expect(
        unmarked.flatMap(({ node }) =>
          node.childNodes.filter((child) => P.isText(child) && /the/i.test(child.data)),
        ),
      ).toEqual([]);
    }
  });

  it.each(realXmlFiles())('wraps and unwraps a word in %s, and the inverse restores the file', (name) => {
    const doc = P.parseXml(read('real', name), { spelling: true });
    const found = C.findText(doc, /\bth\w+/);
    const operations = C.wrapRanges(doc, found, P.element('found'));
    const wrapped = P.apply(doc, operations);
    expect(P.select(wrapped, 'found').length).toBeGreaterThanOrEqual(found.length);
    const source = P.serializeXml(doc);
    expect(P.serializeXml(P.apply(wrapped, P.invert(operations))) === source).toBe(true);
    const unwrapped = P.apply(wrapped, C.unwrapRanges(wrapped, C.findText(wrapped, /\bth\w+/), 'found'));
    // The halves of a CDATA section stay two sections.
    const plain = (root) => P.normalizeDocument(root, { 'cdata-sections': false });
    expect(P.isEqualNode(plain(unwrapped), plain(doc))).toBe(true);
  });
});
