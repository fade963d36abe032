import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';

/** From the bottom up. `''` stands for the entry points. */
const LAYERS = [
  'node',
  'tree',
  'markup',
  'xml',
  'xml/read',
  'xml/write',
  'query html',
  'change',
  'diff',
  'document',
  'history',
  'storage',
  'live',
  'dom',
  'fp',
  '',
];

const folderOf = (file) => posix.dirname(file).replace('.', '');
const heightOf = (file) => LAYERS.findIndex((layer) => layer.split(' ').includes(folderOf(file)));

const imports = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [...readFileSync(`src/${file}`, 'utf8').matchAll(/ from '(.+)';$/gm)].map(([, name]) => ({
      file: file.replaceAll('\\', '/'),
      name,
    })),
  );

it('imports only from its own folder and those below it', () => {
  const pointsDown = ({ file, name }) => {
    const target = posix.join(folderOf(file), name);
    return (
      heightOf(target) >= 0 && (folderOf(target) === folderOf(file) || heightOf(target) < heightOf(file))
    );
  };
  expect(imports.filter((one) => one.name.startsWith('.') && !pointsDown(one))).toEqual([]);
});

it('imports every declared dependency, and no other package', () => {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const packages = imports.filter(({ name }) => !name.startsWith('.')).map(({ name }) => name.split('/')[0]);
  expect(new Set(packages)).toEqual(new Set(Object.keys({ ...dependencies, ...peerDependencies })));
});
