import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { testCommand } from './command.js';
import { expectBothLoaders, install, run } from './project.js';

const folder = mkdtempSync(join(tmpdir(), 'persistent-dom-'));
const project = join(folder, 'packed');

const commonJs = join(project, 'common-js');
const tool = (name) => resolve('node_modules/.bin', name);
// A tsconfig.json somewhere above the temporary folder must not redirect the imports.
const BUNDLE = { bundle: true, format: 'esm', tsconfigRaw: '{}' } as const;
let tarball: string;

beforeAll(() => {
  tarball = join(
    folder,
    run('.', 'npm', 'pack', '--silent', '--pack-destination', folder).split('\n').at(-1) as string,
  );
  const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  install(
    project,
    '--ignore-scripts',
    tarball,
    ...['fp-ts', '@reduxjs/toolkit', 'typescript', 'yjs'].map((name) => `${name}@${devDependencies[name]}`),
    ...['jest@30', 'jest-environment-jsdom@30', 'ts-jest@29', '@types/jest@30', '@types/node@20'],
  );
  mkdirSync(commonJs);
  writeFileSync(join(commonJs, 'package.json'), '{}');
  for (const cwd of [project, commonJs]) copyFileSync('test/package/consumer.ts', join(cwd, 'consumer.ts'));
});
afterAll(() => rmSync(folder, { recursive: true }));

it('works from its tarball, by import and by require', () => expectBothLoaders(project));

describe('the command', () => testCommand(project));

it('passes publint and arethetypeswrong', () => {
  expect(run('.', tool('publint'), 'run', '--strict', tarball)).toContain('All good');
  expect(() => run('.', tool('attw'), tarball, '--no-definitely-typed')).not.toThrow();
});

it.each([
  ['nodenext', 'nodenext'],
  ['bundler', 'esnext'],
  ['node10', 'commonjs'],
  ['node16', 'node16'],
])('type-checks and runs a program under %s resolution', (resolution, module) => {
  const cwd = /^node1/.test(resolution) ? commonJs : project;
  const settings = [
    '--strict',
    '--skipDefaultLibCheck',
    '--target',
    'es2022',
    '--module',
    module,
    '--moduleResolution',
    resolution,
    '--types',
    'node',
  ];
  run(cwd, tool('tsc'), 'consumer.ts', ...settings, '--outDir', resolution);
  const compiled = join(cwd, resolution, 'consumer.js');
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

function bundleOf(contents) {
  const { outputFiles, metafile } = buildSync({
    ...BUNDLE,
    stdin: { contents, resolveDir: project },
    minify: true,
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    size: gzipSync(outputFiles[0].contents).length,
    files: inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? file : [])),
  };
}

it('bundles element, text and normalize into 10 KiB, with no parser, selector engine or fp-ts', () => {
  const { size, files } = bundleOf("export { element, text, normalize } from 'persistent-dom'");
  process.stdout.write(`element, text and normalize: ${size} bytes gzipped\n`);
  expect(size).toBeLessThanOrEqual(10 * 1024);
  expect(files).not.toEqual([]);
  expect(files.filter((file) => !/persistent-dom\/dist\/core\/(util|node|tree)\//.test(file))).toEqual([]);
});

it('bundles no validator into a program that never validates', () => {
  const inValidation = (contents) =>
    bundleOf(contents).files.filter((file) => file.includes('/dist/validation/'));
  expect(inValidation("export * from 'persistent-dom'")).toEqual([]);
  expect(inValidation("export { compileDtd } from 'persistent-dom/validate'")).not.toEqual([]);
});

it('bundles the commands with no parser', () => {
  const { files } = bundleOf("export * from 'persistent-dom/commands'");
  expect(files.filter((file) => file.includes('/changes/commands/'))).not.toEqual([]);
  expect(files.filter((file) => /parse5|dist\/formats\/(html|xml\/read)\//.test(file))).toEqual([]);
});

it.each(['normalize', 'setAttribute', 'getAttribute', 'parseXml'])(
  'bundles %s from /fp as small as from the main entry',
  (name) => {
    const [fp, main] = ['/fp', ''].map(
      (entry) => bundleOf(`export { ${name} } from 'persistent-dom${entry}'`).size,
    );
    expect(fp).toBeLessThan(main + 400);
  },
);

it('gives one process one copy', () => {
  const script =
    "import('persistent-dom').then((P) => console.log(P.ParseError === require('persistent-dom').ParseError))";
  expect(run(commonJs, 'node', '-e', script)).toBe('true');
});

it('carries the licences of what it bundles', () => {
  const licences = readFileSync(join(project, 'node_modules/persistent-dom/dist/cjs/LICENSES.txt'), 'utf8');
  expect(new Set(licences.match(/^\S+(?= \d+\.\d+\.\d+\n\n)/gm))).toEqual(
    new Set(['parse5', 'entities', '@exodus/bytes', 'property-information']),
  );
});

it.each([
  ['Jest', 'js', []],
  ['Jest with jsdom', 'js', ['--env', 'jsdom']],
  ['ts-jest', 'ts', ['--preset', 'ts-jest']],
])('loads under %s', (_, extension, flags) => {
  const load = (name, entry) =>
    extension === 'ts' ? `import * as ${name} from '${entry}';` : `const ${name} = require('${entry}');`;
  writeFileSync(
    join(commonJs, 'tsconfig.json'),
    '{ "compilerOptions": { "strict": true, "target": "es2022", "module": "commonjs" } }',
  );
  writeFileSync(
    join(commonJs, `use.test.${extension}`),
    `${load('P', 'persistent-dom')} ${load('F', 'persistent-dom/fp')} ${load('X', 'persistent-dom/xpath')}
    ${load('S', 'persistent-dom/yjs')} ${load('Y', 'yjs')}
    test('works', () => {
      expect(X.evaluate(P.parseHtml('<p>a'), 'string(//p)')).toEqual(['a']);
      expect(F.parseXml('<')).toEqual({ _tag: 'Left', left: expect.any(P.ParseError) });
      const korean = Buffer.from('<?xml version="1.0" encoding="EUC-KR"?><r>\\x8C\\x63</r>', 'latin1');
      expect(P.serializeXml(P.parseXml(korean))).toContain('똠');
      const ydoc = new Y.Doc();
      S.seedYDoc(ydoc, P.element('p', {}, 'a'));
      expect(P.serializeXml(S.bindYDoc(ydoc).present)).toBe('<p>a</p>');
      expect(() => S.bindYDoc(ydoc, { maxNodes: 1 })).toThrow(P.LimitError);
    });`,
  );
  const report = run(
    commonJs,
    join(project, 'node_modules/.bin/jest'),
    `use.test.${extension}$`,
    '--json',
    ...flags,
  );
  expect(JSON.parse(report).numPassedTests).toBe(1);
});

it.each([
  ['module', (name) => `await import('${name}')`],
  ['commonjs', (name) => `require('${name}')`],
])("shares a tree through the program's own Yjs and core, as a %s", (type, load) => {
  const script = `const [P, S, Y] = [${['persistent-dom', 'persistent-dom/yjs', 'yjs'].map(load)}];
    const ydoc = new Y.Doc();
    S.seedYDoc(ydoc, P.element('p', {}, 'a'));
    console.log(P.serializeXml(S.bindYDoc(ydoc).present));
    try { S.bindYDoc(ydoc, { maxNodes: 1 }); } catch (error) { console.log(error instanceof P.LimitError); }`;
  expect(run(project, 'node', `--input-type=${type}`, '-e', script)).toBe('<p>a</p>\ntrue');
});
