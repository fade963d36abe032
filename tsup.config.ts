import { defineConfig } from 'tsup';

export default defineConfig({
  // A file for each module, so that `sideEffects: false` lets a bundler drop the ones it doesn't need.
  entry: ['src/**/*.ts'],
  bundle: false,
  dts: { entry: ['src/index.ts', 'src/fp.ts', 'src/redux.ts', 'src/xpath.ts'] },
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  clean: true,
});
