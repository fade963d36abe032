import { afterAll, expect, it } from 'vitest';
import { startExample, useChromium } from './chromium.js';

const chromium = useChromium();
const { address, stop } = await startExample('editor/serve.ts');
afterAll(stop);

async function openEditor() {
  const { page, errors } = await chromium.open(address);
  await page.click('#page p');
  const press = async (key, times = 1) => {
    for (let count = 0; count < times; count++) await page.keyboard.press(key);
  };
  await press('End');
  return {
    page,
    errors,
    press,
    paragraph: () => page.innerHTML('#page p'),
    selected: () => page.evaluate(() => String(getSelection())),
    texts: () =>
      page
        .locator('#page p')
        .first()
        .evaluate((p) => p.childNodes.length),
  };
}

const START = 'Type here, or select some words and make them <b>bold</b>.';

it('types, makes bold, normalizes with the caret kept, undoes, redoes and reloads', async () => {
  const { page, errors, press, paragraph, selected, texts } = await openEditor();
  await page.keyboard.type(' It <works> well');
  const typed = `${START} It &lt;works&gt; well`;
  expect(await paragraph()).toBe(typed);
  expect(await page.locator('li > .made').allTextContents()).toEqual([
    '#document-fragment',
    'p',
    '". It <works> well"',
  ]);

  await press('Shift+ArrowLeft', 4);
  await press('Control+b');
  const bolded = typed.replace('well', '<b>well</b>');
  expect([await paragraph(), await selected()]).toEqual([bolded, 'well']);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await page.click('#bold');
  expect([await paragraph(), await texts()]).toEqual([typed, 4]);
  await press('ArrowRight');
  await press('ArrowLeft', 2);
  await page.click('#normalize');
  expect(await texts()).toBe(3);
  await page.keyboard.type('!');
  expect(await paragraph()).toBe(typed.replace('well', 'we!ll'));

  await press('Control+z', 3);
  expect([await paragraph(), await selected()]).toEqual([bolded, 'well']);
  await page.reload();
  expect([await paragraph(), await selected()]).toEqual([bolded, 'well']);
  await press('Control+z', 2);
  expect(await paragraph()).toBe(START);
  expect(await page.isDisabled('#undo')).toBe(true);
  await press('Control+Shift+z', 5);
  expect(await paragraph()).toBe(typed.replace('well', 'we!ll'));
  expect(errors).toEqual([]);
});

it('splits and joins paragraphs, and replaces everything', async () => {
  const { page, errors, press, paragraph } = await openEditor();
  const blocks = () => page.locator('#page > *').allTextContents();
  await press('Enter');
  await page.keyboard.type('new');
  expect((await blocks())[2]).toBe('new');
  await press('Backspace', 4);
  expect([(await blocks()).length, await paragraph()]).toEqual([4, START]);
  await press('ArrowLeft', 3);
  await press('Enter');
  expect(await page.innerHTML('#page')).toContain('<b>bo</b></p><p><b>ld</b>.</p>');
  await press('Control+a');
  await page.keyboard.type('only');
  expect(await blocks()).toEqual(['only']);
  expect(errors).toEqual([]);
});
