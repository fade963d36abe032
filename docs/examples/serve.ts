import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

/** Bundles an example and serves its folder on loopback, at the port in PORT or else a free one. */
export async function serve(main: URL, define: Record<string, string> = {}): Promise<void> {
  const folder = fileURLToPath(new URL('.', main));
  const bundler = await context({
    entryPoints: [fileURLToPath(main)],
    bundle: true,
    format: 'esm',
    outdir: folder,
    write: false,
    define,
  });
  const { port } = await bundler.serve({
    host: '127.0.0.1',
    servedir: folder,
    ...(process.env.PORT && { port: Number(process.env.PORT) }),
  });
  // esbuild serves from a process of its own, which could outlive this one.
  process.once('SIGTERM', () => bundler.dispose().then(() => process.exit()));
  console.log(`The editor is at http://127.0.0.1:${port}/`);
}
