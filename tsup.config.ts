import { defineConfig } from 'tsup';

export default defineConfig({
  entry: ['src/index.ts', 'src/xpath.ts'],
  format: 'esm',
  target: 'es2022',
  platform: 'neutral',
  dts: true,
  clean: true,
});
