import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));
const project = (name: string, include: string) => ({
  extends: true as const,
  test: { name, include: [include] },
});

export default defineConfig({
  resolve: {
    alias: [
      { find: /^persistent-dom$/, replacement: `${source}/index.ts` },
      { find: /^persistent-dom\/(\w+)$/, replacement: `${source}/$1.ts` },
    ],
  },
  test: {
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      project('unit', 'test/*.test.ts'),
      project('conformance', 'test/conformance/*.test.ts'),
      project('browser', 'test/browser/*.test.ts'),
      project('package', 'test/package/*.test.ts'),
    ],
  },
});
