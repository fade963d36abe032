import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';

/** From the bottom up. Folders in one string stand side by side, and `''` is the entry points. */
const LAYERS = [
  'core/util',
  'core/node',
  'core/tree',
  'core/working',
  'formats/shared',
  'formats/xml',
  'formats/xml/read',
  'formats/xml/write formats/html',
  'query',
  'changes/operations',
  'changes/commands changes/normalize changes/diff changes/three-way',
  'changes/boundaries',
  'changes/rebase',
  'changes/merge changes/history',
  'storage',
  'validation',
  'validation/datatypes',
  'validation/relaxng validation/dtd',
  'files/layout files/source files',
  'dom/algorithms dom/browser',
  'dom/interfaces',
  'integrations/fp integrations/react integrations/yjs cli',
  '',
];

const folderOf = (file) => posix.dirname(file).replace('.', '');
const heightOf = (file) => LAYERS.findIndex((layer) => layer.split(' ').includes(folderOf(file)));

/** Every import and re-export, of types too. */
const imports = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [...readFileSync(`src/${file}`, 'utf8').matchAll(/(?: from |^import |\bimport\()'(.+?)'/gm)].map(
      ([, name]) => ({
        file: file.replaceAll('\\', '/'),
        name,
      }),
    ),
  );
const ownImports = imports
  .filter(({ name }) => name.startsWith('.'))
  .map(({ file, name }) => ({ file, target: posix.join(folderOf(file), name).replace(/js$/, 'ts') }));

it('imports only from its own folder and those below it', () => {
  const pointsDown = ({ file, target }) =>
    heightOf(target) >= 0 && (folderOf(target) === folderOf(file) || heightOf(target) < heightOf(file));
  expect(ownImports.filter((one) => !pointsDown(one))).toEqual([]);
});

it("has no circle of imports, but among the DOM's interfaces, whose types name each other", () => {
  let left = ownImports.filter(({ file }) => folderOf(file) !== 'dom/interfaces');
  for (let count = Infinity; left.length < count; ) {
    count = left.length;
    const [importers, imported] = [
      new Set(left.map(({ file }) => file)),
      new Set(left.map(({ target }) => target)),
    ];
    left = left.filter(({ file, target }) => importers.has(target) && imported.has(file));
  }
  expect(left).toEqual([]);
});

it('imports every declared dependency, and no other package', () => {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const packages = imports
    .filter(({ name }) => !name.startsWith('.') && !name.startsWith('node:'))
    .map(({ name }) => name.match(/^(@.+?\/)?[^/]+/)?.[0]);
  expect(new Set(packages)).toEqual(new Set(Object.keys({ ...dependencies, ...peerDependencies })));
});

it('imports from Node only in the command', () => {
  const folders = imports.filter(({ name }) => name.startsWith('node:')).map(({ file }) => folderOf(file));
  expect(new Set(folders)).toEqual(new Set(['cli']));
});
