// npm builds the package to install it from git. That takes long, so it has a file that runs beside the other.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, it } from 'vitest';
import { expectBothLoaders, install } from './project.js';

const folder = mkdtempSync(join(tmpdir(), 'persistent-dom-'));
afterAll(() => rmSync(folder, { recursive: true }));

it('works from a git URL, without fp-ts', () => {
  install(join(folder, 'cloned'), `git+${pathToFileURL('.').href}`);
  expectBothLoaders(join(folder, 'cloned'));
});
