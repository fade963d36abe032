import { readdirSync } from 'node:fs';
import { defineConfig } from 'tsup';

export default defineConfig({
  // A file for each module, so that `sideEffects` lets a bundler drop the ones it doesn't need.
  entry: ['src/**/*.ts'],
  bundle: false,
  dts: { entry: readdirSync('src').flatMap((name) => (name.endsWith('.ts') ? `src/${name}` : [])) },
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  clean: true,
});
