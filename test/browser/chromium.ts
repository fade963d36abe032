import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { type Browser, chromium, type Page } from 'playwright-core';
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

async function bundle(name: string, alias: Record<string, string> = {}) {
  const entryPoints = [fileURLToPath(new URL(`page/${name}`, import.meta.url))];
  const { outputFiles } = await build({
    entryPoints,
    alias,
    bundle: true,
    write: false,
    globalName: 'subject',
  });
  return outputFiles[0].text;
}

const runIn = (page: Page, args: unknown[]): Promise<any> =>
  page.evaluate((values) => (globalThis as any).subject.run(...values), args);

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
      const content = await bundle(name);
      const page = await browser.newPage();
      await page.addScriptTag({ content });
      return runIn(page, args).finally(() => page.close());
    },
    /**
     * Gives a module's `run` to call many times, in a page that has a document type and loads nothing.
     * `alias` names packages to bundle in the place of others.
     */
    async load(name: string, alias: Record<string, string>) {
      const content = await bundle(name, alias);
      const page = await browser.newPage({ offline: true });
      await page.route('**/*', (route) => route.abort());
      const policy = "default-src 'unsafe-inline' 'unsafe-eval'";
      await page.setContent(`<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="${policy}">`);
      await page.addScriptTag({ content });
      return (...args: unknown[]) => runIn(page, args);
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
