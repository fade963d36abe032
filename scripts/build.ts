// Builds `dist`: a module for each source file, which bundlers take. In `dist/bundled` the same as a few files, which
// Node loads three times as fast. And in `dist/cjs` for Jest, whose `require` can't load ES modules.

import { execSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync, type Metafile } from 'esbuild';

const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));
const { dependencies, peerDependencies } = readJson('package.json');
const entryPoints = readdirSync('src').flatMap((name) => (name.endsWith('.ts') ? name.slice(0, -3) : []));
const ONLY_ES_MODULES = ['parse5', 'entities', '@exodus/bytes', 'property-information'];

function licencesOf({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const licences = [...new Set(folders)].map((folder) => {
    const { name, version } = readJson(`${folder}/package.json`);
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
  });
  return licences.join('\n\n');
}

const externalBut = (bundled: readonly string[]): string[] =>
  Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !bundled.includes(name));

function buildForNode(): void {
  const { metafile } = buildSync({
    entryPoints: [
      ...entryPoints.map((name) => ({ in: `dist/${name}.js`, out: name })),
      { in: 'dist/cli/main.js', out: 'cli' },
    ],
    outdir: 'dist/bundled',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    external: externalBut(['parse5', 'entities']),
    metafile: true,
  });
  writeFileSync('dist/bundled/LICENSES.txt', licencesOf(metafile));
  // The command is only run from its bundle.
  rmSync('dist/cli', { recursive: true });
}

/**
 * Yjs is two copies, one for `import` and one for `require`, and their documents don't mix. So `require` gets an
 * entry point of its own, which shares the core with all others and differs only in how it loads Yjs.
 */
function buildYjsForRequire(): void {
  const parts = readFileSync('dist/bundled/yjs.js', 'utf8').split('import * as Y from "yjs";');
  if (parts.length !== 2 || parts.some((part) => part.includes('from "yjs"')))
    throw new Error('dist/bundled/yjs.js must import Yjs exactly once, as Y');
  const load =
    'import { createRequire } from "node:module";\nconst Y = createRequire(import.meta.url)("yjs");';
  writeFileSync('dist/bundled/yjs-required.js', parts.join(load));
}

/** One bundle, so that the entry points share their classes. Each is only run once it is asked for. */
function buildCommonJs(): void {
  const contents = [
    ...entryPoints.map((name) => `exports.${name} = () => require('./dist/${name}.js');`),
    "require('./dist/formats/shared/codecs.js').provideCodecsLater(exports.encodings);",
  ].join('\n');
  const { metafile } = buildSync({
    stdin: { contents, resolveDir: '.' },
    outfile: 'dist/cjs/bundle.js',
    bundle: true,
    format: 'cjs',
    // Node's variants of the codecs need a TextDecoder, which Jest's jsdom lacks.
    platform: 'neutral',
    external: externalBut(ONLY_ES_MODULES),
    define: { 'import.meta.url': '__filename' },
    metafile: true,
  });
  for (const name of entryPoints) {
    const directive = name === 'react' ? "'use client';\n" : '';
    writeFileSync(`dist/cjs/${name}.js`, `${directive}module.exports = require('./bundle.js').${name}();\n`);
  }
  for (const name of readdirSync('dist'))
    if (name.endsWith('.d.ts')) copyFileSync(`dist/${name}`, `dist/cjs/${name}`);
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  writeFileSync('dist/cjs/LICENSES.txt', licencesOf(metafile));
}

rmSync('dist', { recursive: true, force: true });
execSync('tsup --silent', { stdio: 'inherit' });
buildForNode();
buildYjsForRequire();
buildCommonJs();
