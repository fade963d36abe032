import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'persistent-dom-'));
const project = join(folder, 'packed');
const tool = (name) => resolve('node_modules/.bin', name);
// A tsconfig.json somewhere above the temporary folder must not redirect the imports.
const BUNDLE = { bundle: true, format: 'esm', tsconfigRaw: '{}' } as const;
let tarball: string;

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch (error: any) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

function install(cwd, ...packages) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
}

function expectBothLoaders(cwd) {
  const use = "console.log(P.serializeXml(P.normalize(P.element('p', {}, 'a', 'b'))))";
  expect(run(cwd, 'node', '--input-type=module', '-e', `import * as P from 'persistent-dom'; ${use}`)).toBe(
    '<p>ab</p>',
  );
  expect(run(cwd, 'node', '--input-type=commonjs', '-e', `const P = require('persistent-dom'); ${use}`)).toBe(
    '<p>ab</p>',
  );
}

beforeAll(() => {
  tarball = join(
    folder,
    run('.', 'npm', 'pack', '--silent', '--pack-destination', folder).split('\n').at(-1) as string,
  );
  const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  install(
    project,
    tarball,
    ...['fp-ts', '@reduxjs/toolkit'].map((name) => `${name}@${devDependencies[name]}`),
  );
  copyFileSync('test/package/consumer.ts', join(project, 'consumer.ts'));
});
afterAll(() => rmSync(folder, { recursive: true }));

it('works from its tarball, by import and by require', () => expectBothLoaders(project));

it('works from a git URL, without fp-ts', () => {
  install(join(folder, 'cloned'), `git+${pathToFileURL('.').href}`);
  expectBothLoaders(join(folder, 'cloned'));
});

it('passes publint and arethetypeswrong', () => {
  expect(run('.', tool('publint'), 'run', '--strict', tarball)).toContain('All good');
  expect(() =>
    run('.', tool('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed'),
  ).not.toThrow();
});

it.each([
  ['nodenext', 'nodenext'],
  ['bundler', 'esnext'],
])('type-checks and runs all four entry points under %s resolution', (resolution, module) => {
  run(
    project,
    tool('tsc'),
    'consumer.ts',
    '--strict',
    '--target',
    'es2022',
    '--module',
    module,
    '--moduleResolution',
    resolution,
    '--outDir',
    resolution,
  );
  const compiled = join(project, resolution, 'consumer.js');
  if (resolution === 'bundler') {
    buildSync({ ...BUNDLE, entryPoints: [compiled], outfile: compiled, allowOverwrite: true });
  }
  expect(JSON.parse(run(project, 'node', compiled))).toEqual([
    '<p k="v"/>',
    '<r><p>ab</p></r>',
    '<p>x</p>',
    'HierarchyRequestError',
    'ab',
  ]);
});

it('has no `any` in its declarations', () => {
  const declarations = run(join(project, 'node_modules/persistent-dom/dist'), 'sh', '-c', 'cat *.d.ts');
  expect(declarations.replace(/\/\*.*?\*\//gs, '').match(/.*\bany\b.*/g)).toBe(null);
});

it('bundles element, text and normalize into 10 KB, with no parser, selector engine or fp-ts', () => {
  const stdin = {
    contents: "export { element, text, normalize } from 'persistent-dom'",
    resolveDir: project,
  };
  const { outputFiles, metafile } = buildSync({
    ...BUNDLE,
    stdin,
    minify: true,
    write: false,
    metafile: true,
  });
  const used = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  );
  const size = gzipSync(outputFiles[0].contents).length;
  process.stdout.write(`element, text and normalize: ${size} bytes gzipped\n`);
  expect(size).toBeLessThanOrEqual(10_000);
  expect(
    used.map(([file]) => file).filter((file) => !/persistent-dom\/dist\/(node|tree)\//.test(file)),
  ).toEqual([]);
});
