import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, expect, it } from 'vitest';

const scratch = mkdtempSync(join(tmpdir(), 'merge-driver-'));
const driver = join(scratch, 'driver.mjs').replaceAll('\\', '/');
buildSync({
  entryPoints: ['docs/examples/merge-driver.ts'],
  bundle: true,
  platform: 'node',
  format: 'esm',
  outfile: driver,
});
afterAll(() => rmSync(scratch, { recursive: true }));

function mergeWithGit(base, ours, theirs) {
  const cwd = mkdtempSync(join(scratch, 'repository-'));
  const settings = [
    'user.name=test',
    'user.email=test@example.org',
    'commit.gpgsign=false',
    `merge.xml.driver=node "${driver}" %O %A %B %P`,
  ];
  const git = (...args) =>
    spawnSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd, encoding: 'utf8' });
  const commit = (content) => {
    writeFileSync(join(cwd, 'list.xml'), content);
    git('add', '.');
    git('commit', '-m', 'change');
  };
  git('init', '-b', 'ours');
  writeFileSync(join(cwd, '.gitattributes'), '*.xml merge=xml\n');
  commit(base);
  git('switch', '-c', 'theirs');
  commit(theirs);
  git('switch', 'ours');
  commit(ours);
  const { stderr } = git('merge', '--no-edit', 'theirs');
  return {
    stderr,
    status: git('status', '--short').stdout.trim(),
    file: readFileSync(join(cwd, 'list.xml'), 'utf8'),
  };
}

const list = (...lines) => `<list>\n${lines.map((line) => `  ${line}\n`).join('')}</list>\n`;

it('merges what git alone would not', () => {
  expect(mergeWithGit(list('<a/>'), list('<a j="1"/>', '<b/>'), list('<a k="2"/>', '<c/>'))).toMatchObject({
    status: '',
    file: list('<a j="1" k="2"/>', '<b/>', '<c/>'),
  });
});

it('reports a conflict with its line, and leaves the file unmerged', () => {
  const { stderr, ...result } = mergeWithGit(list('<v>1</v>'), list('<v>2</v>'), list('<v>3</v>', '<c/>'));
  expect(result).toEqual({ status: 'UU list.xml', file: list('<v>2</v>', '<c/>') });
  expect(stderr).toContain('list.xml:2: text conflict. Ours is kept, and theirs has <v>3</v>');
});

it('leaves an ill-formed side to git', () => {
  const { status, file } = mergeWithGit(list('<v>1</v>'), list('<v>2</v>'), list('<v>3'));
  expect(status).toBe('UU list.xml');
  expect(file).toContain('<<<<<<< ours\n  <v>2</v>\n=======\n  <v>3\n>>>>>>> theirs');
});
