import { readFileSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { startExample, useChromium } from './chromium.js';

const chromium = useChromium();
const { address, stop } = await startExample('outline/serve.ts');
afterAll(stop);

/** Opens a file, whose bytes are given as the characters of a string. */
async function openFile(bytes) {
  const { page, errors } = await chromium.open(address);
  await page.setInputFiles('input', {
    name: 'own.xml',
    mimeType: 'text/xml',
    buffer: Buffer.from(bytes, 'latin1'),
  });
  await page.getByRole('heading', { name: 'own.xml' }).waitFor();
  const saved = async () => {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Save', { exact: true }).click(),
    ]);
    return readFileSync(await download.path(), 'latin1');
  };
  return { page, errors, saved };
}

it.each([
  ['Shift_JIS', '<?xml version="1.0" encoding="Shift_JIS"?><a>\x93\xfa\x96\x7b</a>', '日本'],
  ['UTF-8 with a mark', '\xef\xbb\xbf<a>\xc3\xa9</a>', 'é'],
  ['UTF-16', '\xff\xfe<\0a\0>\0x\0<\0/\0a\0>\0', 'x'],
])('saves a file in %s as it came', async (_, bytes, text) => {
  const { page, saved } = await openFile(bytes);
  expect(await page.getByLabel('text').inputValue()).toBe(text);
  expect(await saved()).toBe(bytes);
});

it('opens a near miss, and says that it mended it', async () => {
  const { page, saved } = await openFile('<a>\nQ&A&nbsp;1</a>');
  expect(await page.getByRole('status').textContent()).toContain('line 2.');
  expect(await saved()).toBe('<a>\nQ&amp;A&#160;1</a>');
});

it('puts the caret back on undo and redo, also in another field', async () => {
  const { page, errors } = await openFile('<r><a k="hello">world</a></r>');
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const expectCaret = (expected) =>
    expect
      .poll(() =>
        page.evaluate(() => {
          const {
            value,
            selectionStart: start,
            selectionEnd: end,
          } = document.activeElement as HTMLTextAreaElement;
          return `${value.slice(0, start)}[${value.slice(start, end)}]${value.slice(end)}`;
        }),
      )
      .toBe(expected);
  await page.getByLabel('k', { exact: true }).focus();
  await press('Home', 'ArrowRight', 'ArrowRight', 'l', 'l');
  await page.getByLabel('text').focus();
  await press('Home', 'ArrowRight', 'Shift+ArrowRight', 'Backspace');
  for (const [key, expected] of [
    ['Control+z', 'w[o]rld'],
    ['Control+z', 'he[]llo'],
    ['Control+y', 'hell[]llo'],
    ['Control+y', 'w[]rld'],
  ]) {
    await press(key);
    await expectCaret(expected);
  }
  expect(errors).toEqual([]);
});
