import { spawn } from 'node:child_process';
import { once } from 'node:events';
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
    /** Opens a page, and collects all that it throws or logs. */
    async open(address: string) {
      const page = await browser.newPage({ viewport: { width: 1180, height: 640 } });
      const errors: string[] = [];
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => message.type() !== 'info' && errors.push(message.text()));
      await page.goto(address);
      return { page, errors };
    },
    /** Bundles a module of the folder `page`, and gives what its function `run` returns in a blank page. */
    async run(name: string, ...args: unknown[]): Promise<any> {
      const entryPoints = [fileURLToPath(new URL(`page/${name}`, import.meta.url))];
      const { outputFiles } = await build({ entryPoints, bundle: true, write: false, globalName: 'subject' });
      const page = await browser.newPage();
      await page.addScriptTag({ content: outputFiles[0].text });
      return page
        .evaluate((values) => (globalThis as any).subject.run(...values), args)
        .finally(() => page.close());
    },
  };
}

/** Starts the server of an example, as its npm script does. */
export async function startExample(script: string, env = {}) {
  const server = spawn(process.execPath, ['--import', 'tsx', `docs/examples/${script}`], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, ...env },
  });
  const [address] = /http:\S+/.exec(String(await once(server.stdout, 'data'))) as string[];
  return { address, stop: () => server.kill() && once(server, 'exit') };
}
