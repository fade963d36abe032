import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the Chromium on PATH for the tests of one file. */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => {
    const executablePath = (process.env.PATH ?? '')
      .split(delimiter)
      .flatMap((folder) => NAMES.map((name) => join(folder, name)))
      .find(existsSync);
    if (!executablePath) throw new Error(`None of ${NAMES.join(', ')} is on PATH`);
    browser = await chromium.launch({ executablePath, args: QUIET });
  });
  afterAll(() => browser?.close());
  return {
    newPage: () => browser.newPage({ viewport: { width: 1180, height: 640 } }),
    /** Bundles a module of the folder `page`, and gives what its function `run` returns in a blank page. */
    async run(name: string, ...args: unknown[]): Promise<any> {
      const entryPoints = [fileURLToPath(new URL(`page/${name}.ts`, import.meta.url))];
      const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: 'subject' });
      const page = await browser.newPage();
      await page.addScriptTag({ content: outputFiles[0].text });
      return page.evaluate((values) => (globalThis as any).subject.run(...values), args);
    },
  };
}
