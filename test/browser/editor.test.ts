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
    html: () => page.innerHTML('#page'),
    paste: (contents) =>
      page.evaluate((entries) => {
        const clipboardData = new DataTransfer();
        for (const [type, data] of entries) clipboardData.setData(type, data as string);
        document.activeElement?.dispatchEvent(
          new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
        );
      }, Object.entries(contents)),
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

it('composes text at the end, in the middle, over a selection and in an empty line, and undoes each', async () => {
  const { page, errors, press, paragraph, html } = await openEditor();
  const input = await page.context().newCDPSession(page);
  const pages = [await html()];
  const compose = async (result) => {
    for (const text of ['に', 'にほ', 'にほん'])
      await input.send('Input.imeSetComposition', {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      });
    await input.send('Input.insertText', { text: result });
    pages.push(await html());
  };
  await compose('日本');
  expect(await paragraph()).toBe(`${START}日本`);
  await press('ArrowLeft', 5);
  await compose('二本');
  expect(await paragraph()).toBe(`${START.replace('bold', 'bo二本ld')}日本`);
  await press('Shift+ArrowLeft', 6);
  await compose('本');
  expect(await paragraph()).toBe(`${START.replace('them <b>bold', 'the本<b>ld')}日本`);
  await press('End');
  await press('Enter');
  pages.push(await html());
  await compose('日');
  expect(await html()).toContain('日本</p><p>日</p>');

  await page.reload();
  for (const expected of pages.reverse()) {
    expect(await html()).toBe(expected);
    await press('Control+z');
  }
  expect(errors).toEqual([]);
});

it('pastes clean HTML and lines, leaves the selection to a paste of nothing, and undoes each', async () => {
  const { page, errors, press, html, paste, selected } = await openEditor();
  const pages = [await html()];
  await paste({
    'text/html':
      '<p onclick="run()"> One <strong>two</strong><img src="data:," onerror="run()"></p>\n<script>run()</script><ul><li><span style="font-weight:700">three</span></li></ul>',
    'text/plain': 'unused',
  });
  expect(await html()).toContain(`${START} One <b>two</b></p><p><b>three</b></p><p>Each`);
  pages.push(await html());
  await paste({ 'text/plain': ' <a>\r\n\nb' });
  expect(await html()).toContain('<p><b>three</b> &lt;a&gt;</p><p></p><p>b</p><p>Each');
  pages.push(await html());
  await page.keyboard.press('Shift+ArrowLeft');
  await paste({ 'text/html': '<img src="data:,">' });
  expect(await selected()).toBe('b');
  for (const expected of pages.reverse()) {
    expect(await html()).toBe(expected);
    await press('Control+z');
  }
  expect(errors).toEqual([]);
});

it('makes what is typed next bold, keeps a heading at Enter, and scrolls to the caret', async () => {
  const { page, errors, press, paragraph, html } = await openEditor();
  for (const text of ['ab', 'cd']) {
    await press('Control+b');
    await page.keyboard.type(text);
  }
  expect(await paragraph()).toBe(`${START}<b>ab</b>cd`);
  await press('Control+Home');
  await press('Enter', 25);
  expect(await html()).toMatch(/^(<p><\/p>){25}<h2>A document/);
  const { y } = (await page.locator('#page h2').boundingBox()) as any;
  expect([y > 0, y < 640, await page.evaluate(() => scrollY > 0)]).toEqual([true, true, true]);
  expect(errors).toEqual([]);
});

it("drops a stored selection that doesn't fit", async () => {
  const { page, errors, html } = await openEditor();
  await page.keyboard.type('!');
  await page.evaluate(() => {
    const saved = JSON.parse(localStorage['persistent-dom-editor']);
    const stale = JSON.stringify(saved).replaceAll('"path":[1,2],"offset":2', '"path":[9,9],"offset":2');
    if (stale === JSON.stringify(saved)) throw new Error('The selection was not found');
    localStorage['persistent-dom-editor'] = stale;
  });
  await page.reload();
  await page.keyboard.type('?');
  expect(await html()).toMatch(/^<h2>\?A document.*<\/b>\.!/);
  expect(errors).toEqual([]);
});

it('keeps a backward selection backward through a command, undo and a reload', async () => {
  const { page, press, selected } = await openEditor();
  await page.keyboard.type(' abcdef');
  await press('Shift+ArrowLeft', 2);
  await press('Control+b');
  await press('Shift+ArrowLeft');
  expect(await selected()).toBe('def');
  await page.keyboard.type('x');
  await press('Control+z');
  await page.reload();
  await press('Shift+ArrowLeft');
  expect(await selected()).toBe('cdef');
});
