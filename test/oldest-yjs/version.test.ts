// The project `oldest-yjs` runs the tests of the binding once more, with this version in the place of Yjs.

import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as Y from 'yjs';
import * as oldest from 'yjs-oldest';

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

it('runs on the oldest Yjs that the peer range allows', () => {
  expect(Y.Doc).toBe(oldest.Doc);
  const { version } = readJson('node_modules/yjs-oldest/package.json');
  expect(readJson('package.json').peerDependencies.yjs).toBe(`^${version}`);
});
