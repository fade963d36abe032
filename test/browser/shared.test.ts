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
  if (process.env.SHARED_SCREENSHOT) await b.screenshot({ path: process.env.SHARED_SCREENSHOT });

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
