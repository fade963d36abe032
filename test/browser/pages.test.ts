import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { inCorpora, pageFiles, withData } from '../conformance/corpora.js';
import { useChromium } from './chromium.js';

const chromium = useChromium();

const PIXEL = '<head><noscript><img src=a></noscript></head><body class=x><p>Hello';

/** Expects the same trees of each source before and after saving, and after an edit but for that edit. */
async function expectSameTrees(sources: string[]) {
  const pages = sources.map((source) => P.parseHtml(source, { spelling: true }));
  const edit = (page) => P.updateAll(page, 'body', (body) => P.setAttribute(body, 'data-edited', ''));
  const before = await chromium.run('pages', sources);
  expect(
    await chromium.run(
      'pages',
      pages.map((page) => P.serializeHtml(page)),
    ),
  ).toEqual(before);
  const edited = await chromium.run(
    'pages',
    pages.map((page) => P.serializeHtml(edit(page))),
  );
  expect(edited.map((trees) => trees.map((tree) => tree.replace(' data-edited=""', '')))).toEqual(before);
  return before;
}

it('shows a page with an image in a noscript in its head as before, once it is saved', async () => {
  const [[withScripts, without]] = await expectSameTrees([PIXEL]);
  expect(withScripts).toContain('<body class="x"><p>Hello');
  expect(without).toContain('<img src="a"><p>Hello');
});

withData(['pages'], () => {
  it('has the same tree for each real page before and after saving', async () => {
    await expectSameTrees(pageFiles().map((name) => readFileSync(inCorpora('pages', name), 'utf8')));
  });
});

it.each([
  '<meta charset="" http-equiv=content-type content="text/html;charset=koi8-r">',
  '<meta http-equiv=content-type content="text/html;charset=koi8-r" charset="">',
  '<meta charset=nonsense http-equiv=content-type content="text/html;charset=koi8-r">',
  '<meta charset=" " http-equiv=content-type content="text/html;charset=koi8-r">',
  '<meta charset="" content="text/html;charset=koi8-r">',
  '<meta http-equiv=content-type content="text/html;charset=koi8-r" charset=nonsense>',
  '<meta charset=iso-8859-2 http-equiv=content-type content="text/html;charset=koi8-r">',
  '<meta http-equiv=content-type content="text/html;charset=koi8-r" charset=iso-8859-2>',
])('finds the encoding that Chromium finds in %s', async (meta) => {
  const bytes = Buffer.from(`${meta}<meta charset=windows-1251>`);
  const { page } = await chromium.open(`data:text/html;base64,${bytes.toString('base64')}`);
  const found = await page.evaluate(() => document.characterSet);
  expect(P.parseHtml(bytes).inputEncoding?.toLowerCase()).toBe(found.toLowerCase());
  await page.close();
});
