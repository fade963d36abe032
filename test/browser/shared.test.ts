import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startExample, useChromium } from './chromium.js';

const chromium = useChromium();

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as any;
  await once(server.close(), 'close');
  return `${port}`;
}

it('loses and doubles nothing when two type at once, go offline, undo, and the server restarts', async () => {
  const env = { DATA: mkdtempSync(join(tmpdir(), 'shared-')), SYNC_PORT: await freePort() };
  let server = await startExample('shared/serve.ts', env);
  onTestFinished(async () => {
    await server.stop();
    rmSync(env.DATA, { recursive: true });
  });
  const windows = [await chromium.open(server.address), await chromium.open(server.address)];
  const [a, b] = windows.map(({ page }) => page);
  const paragraphs = (page) => page.locator('#page p').allTextContents();
  const bothShow = async (...expected) => {
    for (const page of [a, b])
      await expect.poll(() => paragraphs(page), { timeout: 40_000 }).toEqual(expected);
  };
  const [FIRST, SECOND] = [
    'Open this page in a second window, and type in both.',
    'Undo takes back only your own changes.',
  ];

  for (const [page, key] of [
    [a, 'Home'],
    [b, 'End'],
  ] as const) {
    await page.click('#page p');
    await page.keyboard.press(key);
  }
  await Promise.all([a.keyboard.type('From A: ', { delay: 20 }), b.keyboard.type(' From B.', { delay: 20 })]);
  await bothShow(`From A: ${FIRST} From B.`, SECOND);
  for (let count = 0; count < 4; count++) await a.keyboard.press('Shift+ArrowRight');
  await expect
    .poll(() => b.locator('#carets .selected').evaluateAll((boxes) => boxes[0]?.clientWidth))
    .toBeGreaterThan(20);
  expect(await a.locator('#carets .caret').count()).toBe(1);

  await b.click('#connection');
  await expect.poll(() => b.textContent('#status')).toContain('Offline');
  await a.keyboard.press('ArrowLeft');
  await a.keyboard.press('Enter');
  await b.keyboard.press('ArrowLeft');
  await b.keyboard.type(', offline');
  expect(await paragraphs(b)).toEqual([`From A: ${FIRST} From B, offline.`, SECOND]);
  await b.click('#connection');
  await bothShow('From A: ', `${FIRST} From B, offline.`, SECOND);

  await server.stop();
  await b.keyboard.press('Control+z');
  server = await startExample('shared/serve.ts', env);
  await bothShow('From A: ', `${FIRST} From B.`, SECOND);
  for (let count = 0; count < 2; count++) await a.keyboard.press('Control+z');
  await bothShow(`${FIRST} From B.`, SECOND);

  // What was stored is all that a newcomer has, once the others have left.
  await Promise.all([a.close(), b.close()]);
  await new Promise((resolve) => setTimeout(resolve, 500));
  await server.stop();
  server = await startExample('shared/serve.ts', env);
  const { page } = await chromium.open(server.address);
  await expect.poll(() => paragraphs(page)).toEqual([`${FIRST} From B.`, SECOND]);
  expect(windows.flatMap(({ errors }) => errors).filter((error) => !error.includes('WebSocket'))).toEqual([]);
});

const WORDS = 'one two three four five six';

/** Two windows on a new document, whose first paragraph has been typed over with WORDS. */
async function twoWindows() {
  const DATA = mkdtempSync(join(tmpdir(), 'shared-'));
  const server = await startExample('shared/serve.ts', { DATA, SYNC_PORT: '0' });
  const windows = [await chromium.open(server.address), await chromium.open(server.address)];
  const pages = windows.map(({ page }) => page);
  onTestFinished(async () => {
    await Promise.all(pages.map((page) => page.close()));
    await server.stop();
    rmSync(DATA, { recursive: true });
    expect(windows.flatMap(({ errors }) => errors)).toEqual([]);
  });
  await pages[0].click('#page p');
  await press(pages[0], 'Home', 'Shift+End');
  await pages[0].keyboard.insertText(WORDS);
  await expectShown(pages, WORDS);
  return pages;
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The paragraphs but the last, which these tests leave alone, with a `|` between them. */
const shownIn = (page) =>
  page.locator('#page p').evaluateAll((all) =>
    all
      .slice(0, -1)
      .map((p) => p.innerHTML)
      .join('|'),
  );

async function expectShown(pages, expected) {
  for (const page of pages) await expect.poll(() => shownIn(page), { timeout: 20_000 }).toBe(expected);
}

/** Selects a word, as a double click does. */
const select = (page, word) =>
  page.evaluate((wanted) => {
    const editable = document.getElementById('page') as HTMLElement;
    const texts = document.createTreeWalker(editable, NodeFilter.SHOW_TEXT);
    const pattern = new RegExp(`\\b${wanted}\\b`);
    while (texts.nextNode() && !pattern.test(texts.currentNode.nodeValue as string));
    const start = (texts.currentNode.nodeValue as string).search(pattern);
    editable.focus();
    getSelection()?.setBaseAndExtent(texts.currentNode, start, texts.currentNode, start + wanted.length);
  }, word);

async function pressAt(page, word, ...keys) {
  await select(page, word);
  await press(page, ...keys);
}

/** The text of the paragraph in which the selection starts, with the selection in brackets. */
const selectionIn = (page) =>
  page.evaluate(() => {
    const range = (getSelection() as Selection).getRangeAt(0);
    const paragraph = [...document.querySelectorAll('#page > *')].find((p) =>
      p.contains(range.startContainer),
    ) as Element;
    const before = range.cloneRange();
    before.collapse(true);
    before.setStart(paragraph, 0);
    return `${before}[${range}]${paragraph.textContent?.slice(`${before}${range}`.length)}`;
  });

async function switchConnection(page, status) {
  await page.click('#connection');
  await expect.poll(() => page.textContent('#status'), { timeout: 20_000 }).toContain(status);
}

it('keeps every word once and in order when two split, join and make bold in one paragraph', async () => {
  const [a, b] = await twoWindows();
  await pressAt(a, 'four', 'ArrowLeft', 'Enter');
  await expectShown([a, b], 'one two three |four five six');

  await switchConnection(b, 'Offline');
  await pressAt(a, 'three', 'ArrowLeft', 'Enter');
  await pressAt(a, 'five', 'Control+b');
  await pressAt(a, 'six', 'ArrowLeft', 'Enter', 'Backspace');
  await pressAt(b, 'two', 'ArrowLeft', 'Enter');
  await pressAt(b, 'four', 'ArrowLeft', 'Backspace');
  await pressAt(b, 'three', 'Control+b');
  await expectShown([a], 'one two |three |four <b>five</b> six');
  await expectShown([b], 'one |two <b>three</b> four five six');

  await switchConnection(b, 'Online');
  await expectShown([a, b], 'one |two |<b>three</b> four <b>five</b> six');
  if (process.env.SHARED_SCREENSHOT) await a.screenshot({ path: process.env.SHARED_SCREENSHOT });
});

it('restores the selection on undo and redo, wherever another has pushed it', async () => {
  const [a, b] = await twoWindows();
  await select(b, 'five');
  await b.keyboard.type('5');
  await pressAt(b, 'three', 'ArrowLeft', 'Enter');
  await expectShown([a, b], 'one two |three four 5 six');
  await pressAt(a, 'one', 'ArrowLeft');
  await a.keyboard.type('zero ');
  await expectShown([a, b], 'zero one two |three four 5 six');

  for (const [key, expected] of [
    ['Control+z', 'zero one two []three four 5 six'],
    ['Control+z', 'zero one two three four [five] six'],
    ['Control+y', 'zero one two three four 5[] six'],
    ['Control+y', '[]three four 5 six'],
  ]) {
    await pressAt(b, 'Undo', key);
    expect(await selectionIn(b)).toBe(expected);
  }

  // Undo passes over typing that another has deleted, and so does the caret.
  await pressAt(b, 'zero', 'ArrowLeft');
  await b.keyboard.type('oops ');
  await expectShown([a], 'oops zero one two |three four 5 six');
  await pressAt(a, 'oops', 'Backspace', 'Delete');
  await expectShown([a, b], 'zero one two |three four 5 six');
  await press(b, 'Control+z');
  expect(await selectionIn(b)).toBe('zero one two []three four 5 six');
});

it('keeps what was typed offline through a reload, and shares it later', async () => {
  const [a, b] = await twoWindows();
  await switchConnection(b, 'Offline');
  await pressAt(b, 'six', 'ArrowRight');
  await b.keyboard.type(' seven');
  await pressAt(a, 'one', 'Control+b');
  // A read waits for the writes that began before it.
  await b.evaluate(
    () =>
      new Promise((resolve) => {
        const request = indexedDB.open('persistent-dom-shared');
        request.onsuccess = () => {
          request.result.transaction('updates').objectStore('updates').count().onsuccess = () =>
            resolve(null);
        };
      }),
  );
  await b.reload();
  await expectShown([b], `${WORDS} seven`);
  await pressAt(b, 'seven', 'ArrowRight');
  await b.keyboard.type(' eight');
  await expectShown([a], '<b>one</b> two three four five six');

  await switchConnection(b, 'Online');
  await expectShown([a, b], '<b>one</b> two three four five six seven eight');
});

it("keeps a backward selection backward through another's change, and through undo", async () => {
  const [a, b] = await twoWindows();
  await pressAt(b, 'five', 'ArrowRight', 'Shift+ArrowLeft');
  await pressAt(a, 'one', 'Delete');
  await expectShown([b], ' two three four five six');
  await press(b, 'Shift+ArrowLeft', 'Delete', 'Control+z', 'Shift+ArrowLeft');
  expect(await selectionIn(b)).toBe(' two three four f[ive] six');
});
