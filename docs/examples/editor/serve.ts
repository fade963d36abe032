// npm run editor: serves this folder on loopback, at the port in PORT or else a free one.
import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));
const bundler = await context({
  entryPoints: [`${folder}main.ts`],
  bundle: true,
  format: 'esm',
  outdir: folder,
  write: false,
});
const { port } = await bundler.serve({
  host: '127.0.0.1',
  servedir: folder,
  ...(process.env.PORT && { port: Number(process.env.PORT) }),
});
console.log(`The editor is at http://127.0.0.1:${port}/`);
