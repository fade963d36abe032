import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));
const project = (name: string, test: object = {}) => ({
  extends: true as const,
  test: { name, include: [`test/${name}/**/*.test.ts`], ...test },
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
    projects: [
      project('unit', {
        include: ['test/**/*.test.ts'],
        exclude: ['test/{conformance,browser,package,oldest-yjs}/**'],
      }),
      {
        ...project('oldest-yjs', {
          include: ['test/{oldest-yjs,integrations/yjs}/*.test.ts', 'test/samples.test.ts'],
        }),
        resolve: { alias: [{ find: /^yjs$/, replacement: 'yjs-oldest' }] },
      },
      project('conformance'),
      // One file at a time, since typing into a page needs a browser that isn't busy.
      project('browser', { maxWorkers: 1, sequence: { groupOrder: 1 } }),
      project('package'),
    ],
  },
});
