import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));
const SLOW = ['conformance', 'browser', 'package'];
const project = (name: string, folder: string, without: string[] = []) => ({
  extends: true as const,
  test: { name, include: [`${folder}/**/*.test.ts`], exclude: without.map((other) => `test/${other}/**`) },
});

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic' } },
  resolve: {
    alias: [
      { find: /^persistent-dom$/, replacement: `${source}/index.ts` },
      { find: /^persistent-dom\/(\w+)$/, replacement: `${source}/$1.ts` },
    ],
  },
  test: {
    maxWorkers: '100%',
    // Files share a worker's modules, since loading them anew for each would take longer than the tests.
    // A file that changes a global must put it back.
    isolate: false,
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [project('unit', 'test', SLOW), ...SLOW.map((name) => project(name, `test/${name}`))],
  },
});
