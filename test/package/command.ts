// The installed command under real git, set up by the lines in the manual.

import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';

const SET_UP = /```sh\n(.*?)```/s.exec(readFileSync('docs/command.md', 'utf8'))?.[1] as string;

const app = (version, attributes = '') => `<app>\n${version}\n  <lib id="é"${attributes}/>\n</app>\n`;
const v = (number) => `  <v>${number}</v>`;
const marked = (ours, theirs) => `<<<<<<< ours\n${v(ours)}\n=======\n${v(theirs)}\n>>>>>>> theirs`;
/** Newer versions of git supply labels of their own. */
const unlabelled = (text) => text.replace(/^(<{7}) .*/gm, '$1 ours').replace(/^(>{7}) .*/gm, '$1 theirs');

/** Declares the tests. By the time that they run, the package is installed in `project`. */
export function testCommand(project: string) {
  function folder() {
    const cwd = mkdtempSync(join(project, 'repository-'));
    const env = {
      PATH: `${join(project, 'node_modules/.bin')}${delimiter}${process.env.PATH}`,
      HOME: cwd,
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_EDITOR: 'true',
    };
    const sh = (script) => spawnSync('sh', ['-ec', script], { cwd, env, encoding: 'utf8' });
    const write = (content, name = 'app.xml') => writeFileSync(join(cwd, name), content);
    const read = (name = 'app.xml') => readFileSync(join(cwd, name));
    return { cwd, sh, write, read };
  }

  /** The branches `ours`, which is checked out, and `theirs`. */
  function repository([base, ours, theirs], { attributes = '', name = 'app.xml' } = {}) {
    const { cwd, sh, write, read } = folder();
    const must = (script) => expect(sh(script)).toMatchObject({ status: 0 });
    const commit = (content, then = '') => {
      write(content, name);
      must(`git add .; git commit -m change; ${then}`);
    };
    must(`git init -b ours; git config user.name test; git config user.email test@example.org\n${SET_UP}`);
    appendFileSync(join(cwd, '.gitattributes'), attributes);
    commit(base, 'git switch -c theirs');
    commit(theirs, 'git switch ours');
    commit(ours);
    const state = () => [sh('git status --short').stdout.trim(), unlabelled(read(name).toString())];
    return { sh, must, write, read, commit, state };
  }

  const CLEAN = [app(v(1)), app(v(1), ' a="1"'), app(v(2), ' b="2"')] as const;
  const CONFLICTING = [app(v(1)), app(v(2), ' a="1"'), app(v(3), ' b="2"')] as const;
  const BOTH = ' a="1" b="2"';

  it('has --help and --version, and refuses wrong arguments', () => {
    const { sh } = folder();
    expect(sh('persistent-dom --version').stdout.trim()).toBe(
      JSON.parse(readFileSync('package.json', 'utf8')).version,
    );
    for (const args of ['--help', 'merge -h'])
      expect(sh(`persistent-dom ${args}`)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining('BASE OURS THEIRS'),
      });
    for (const args of [
      '',
      'blend',
      'validate',
      'merge a b',
      'merge --fast a b c',
      'merge --marker-size=x a b c',
    ])
      expect(sh(`persistent-dom ${args}`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('Usage'),
      });
    expect(sh('persistent-dom merge absent b c')).toMatchObject({
      status: 255,
      stderr: expect.stringContaining('absent'),
    });
  });

  it('validates, with a catalog from the environment', () => {
    const { sh, write } = folder();
    write('<!ELEMENT app (v)><!ELEMENT v (#PCDATA)>', 'app.dtd');
    write('element app { element v { xsd:int } }', 'app.rnc');
    const entry = '<public publicId="-//App" uri="app.dtd"/>';
    write(`<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entry}</catalog>`, 'catalog.xml');
    write('<!DOCTYPE app PUBLIC "-//App" "absent.dtd">\r\n<app><v>one</v></app>');
    expect(sh('XML_CATALOG_FILES=catalog.xml persistent-dom validate app.xml')).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });
    expect(sh('persistent-dom validate app.xml --schema app.rnc --catalog catalog.xml')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^app\.xml:2:\d+: .*one.*\n$/),
    });
    expect(sh('persistent-dom validate app.xml')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('absent.dtd ("-//App") is not on disk'),
    });
  });

  it('loads the validator only to validate', () => {
    const bundled = join(project, 'node_modules/persistent-dom/dist/bundled');
    const loadedBy = (name: string): string[] => {
      const text = readFileSync(join(bundled, name), 'utf8');
      return [
        text,
        ...[...text.matchAll(/(?:from|^import) "(\.\/.+)";/gm)].flatMap(([, file]) => loadedBy(file)),
      ];
    };
    const hasValidator = (name: string) =>
      loadedBy(name).some((text) => text.includes('// dist/validation/'));
    expect(['cli.js', 'validate.js'].map(hasValidator)).toEqual([false, true]);
  });

  it('takes a size and labels for the markers, keeps the mode and leaves no other file', () => {
    const { cwd, sh, write, read } = folder();
    for (const [index, name] of ['a', 'b', 'c'].entries()) write(CONFLICTING[index], name);
    chmodSync(join(cwd, 'b'), 0o775);
    expect(sh('persistent-dom merge a b c --marker-size=9 --ours-label=é --theirs-label=topic').status).toBe(
      1,
    );
    expect(read('b').toString()).toBe(app(`<<<<<<<<< é\n${v(2)}\n=========\n${v(3)}\n>>>>>>>>> topic`, BOTH));
    expect(statSync(join(cwd, 'b')).mode & 0o777).toBe(0o775);
    expect(readdirSync(cwd)).toEqual(['a', 'b', 'c']);
  });

  it.each(['merge theirs', 'cherry-pick theirs'])('merges and marks in git %s', (command) => {
    const clean = repository(CLEAN);
    clean.must(`git ${command}`);
    expect(clean.state()).toEqual(['', app(v(2), BOTH)]);
    const { sh, state } = repository(CONFLICTING);
    expect(sh(`git ${command}`).stderr).toContain(
      'app.xml:2: text conflict: both sides changed the same text',
    );
    expect(state()).toEqual(['UU app.xml', app(marked(2, 3), BOTH)]);
  });

  it('leaves markers in a rebase, which then goes on with the commit', () => {
    const { sh, must, write, state } = repository([app(v(1)), app(v(2)), app(v(3))]);
    expect(sh('git rebase theirs').status).toBe(1);
    expect(state()).toEqual(['UU app.xml', app(marked(3, 2))]);
    write(app(v(2)));
    must('git add .; git rebase --continue');
    expect(sh('git rev-list --count HEAD').stdout.trim()).toBe('3');
  });

  it('merges and marks in git stash pop', () => {
    const { sh, must, write, state } = repository(CONFLICTING);
    must('git switch --detach ours^');
    write(CONFLICTING[2]);
    must('git stash; git switch ours');
    expect(sh('git stash pop').status).toBe(1);
    expect(state()).toEqual(['UU app.xml', app(marked(2, 3), BOTH)]);
  });

  it('has a conflict where each branch has merged the other and kept its own value', () => {
    const { sh, must, commit, state } = repository(CONFLICTING);
    sh('git tag first; git merge theirs');
    commit(app(v(2), BOTH), 'git switch theirs');
    sh('git merge first');
    commit(app(v(3), BOTH));
    must('git switch ours; test $(git merge-base --all ours theirs | wc -l) = 2');
    expect(sh('git merge theirs').status).toBe(1);
    expect(state()).toEqual(['UU app.xml', app(marked(2, 3), BOTH)]);
  });

  it('merges a page', () => {
    const { must, state } = repository(['<p>one\n', '<p class=a>one\n', '<p lang=en>one\n'], {
      name: '-a page.html',
    });
    must('git merge theirs');
    expect(state()).toEqual(['', '<p class=a lang=en>one\n']);
  });

  const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n${text}`;
  const crlf = (text) => Buffer.from(text.replaceAll('\n', '\r\n'));
  const utf16 = (text) => Buffer.from(`\uFEFF${declared('UTF-16', text)}`, 'utf16le');
  const latin1 = (text) => Buffer.from(declared('US-ASCII', text), 'latin1');

  it.each([
    ['CRLF', '', crlf],
    ['CRLF that git converts', 'text eol=crlf', crlf],
    ['UTF-16LE', '', utf16],
    ['UTF-16BE', '', (text) => utf16(text).swap16()],
    ['UTF-16 that git converts', 'working-tree-encoding=UTF-16LE-BOM', utf16],
    ['another encoding that git converts', 'working-tree-encoding=ISO-8859-1', latin1],
  ])('keeps %s', (_, attribute, encode) => {
    const options = { attributes: `*.xml ${attribute}\n` };
    const clean = repository(CLEAN.map(encode) as any, options);
    clean.must('git merge theirs');
    expect(clean.read()).toEqual(encode(app(v(2), BOTH)));
    const { sh, must, read } = repository(CONFLICTING.map(encode) as any, options);
    must("git config merge.xml.driver 'persistent-dom merge %O %A %B %P'");
    expect(sh('git merge theirs').status).toBe(1);
    expect(read()).toEqual(encode(app(marked(2, 3), BOTH)));
  });
}
