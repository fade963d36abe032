// A consumer's project, in which programs are run.

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch (error: any) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

export function install(cwd, ...packages) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
}

export function expectBothLoaders(cwd) {
  const use = "console.log(P.serializeXml(P.normalize(P.element('p', {}, 'a', 'b'))))";
  expect(run(cwd, 'node', '--input-type=module', '-e', `import * as P from 'persistent-dom'; ${use}`)).toBe(
    '<p>ab</p>',
  );
  expect(run(cwd, 'node', '--input-type=commonjs', '-e', `const P = require('persistent-dom'); ${use}`)).toBe(
    '<p>ab</p>',
  );
}
