import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const enginesIn = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')).engines;

// Legacy encodings are loaded by `require` of an ES module, which Node 21 and 22 before 22.12 can't do.
it('allows the versions of Node that the library of encodings allows', () => {
  expect(enginesIn('.')).toEqual(enginesIn('node_modules/@exodus/bytes'));
});
