import { readFileSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { inCorpora, withData } from '../conformance/corpora.js';
import { startExample, useChromium } from './chromium.js';

const chromium = useChromium();
const { address, stop } = await startExample('outline/serve.ts');
afterAll(stop);

withData(['real'], () => {
  const file = inCorpora('real', 'rss-hugo-parquet.xml');
  const feed = readFileSync(file, 'utf8');

  it('renders only what changed, and keeps the focus', async () => {
    const { rows, title, keystroke, insertion, forward, back, undone, reloaded } = await chromium.run(
      'rows',
      feed,
    );
    expect(rows).toBeGreaterThan(50);
    const [spine, focus] = [['#document', 'rss', 'channel'], `${title}!`];
    expect(keystroke).toEqual({ rendered: [...spine, 'item', 'title'], mounted: [], focus });
    expect(insertion).toEqual({ rendered: [...spine, 'item', 'title'], mounted: ['title', 'item'], focus });
    for (const step of [forward, back, undone]) expect(step).toEqual({ rendered: spine, mounted: [], focus });
    expect(reloaded).toMatchObject({ mounted: [], focus });
  });

  it('opens, edits, reorders, undoes and saves a file in the outline editor', async () => {
    const { page, errors } = await chromium.open(address);
    const saved = async () => {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByText('Save', { exact: true }).click(),
      ]);
      return readFileSync(await download.path(), 'utf8');
    };
    await page.setInputFiles('input', {
      name: 'bad.xml',
      mimeType: 'text/xml',
      buffer: Buffer.from('<a></b>'),
    });
    expect(await page.getByRole('alert').textContent()).toContain('line 1');
    await page.setInputFiles('input', file);
    await page.getByRole('heading', { name: 'rss' }).waitFor();
    await page.getByLabel('text', { exact: true }).first().focus();
    await page.keyboard.press('End');
    await page.keyboard.type(' & more');
    expect(await saved()).toBe(feed.replace('</title>', ' &amp; more</title>'));

    await page.getByLabel('text', { exact: true }).first().focus();
    await page.keyboard.press('Alt+ArrowDown');
    await page.keyboard.type('!');
    expect(await saved()).toMatch(/<channel>\s*<link>.*?<\/link>\s*<title>[^<]* &amp; more!<\/title>/);
    for (let count = 0; count < 3; count++) await page.keyboard.press('Control+z');
    expect(await saved()).toBe(feed);
    expect(errors).toEqual([]);
  });
});
