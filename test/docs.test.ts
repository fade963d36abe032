import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { JSDOM } from 'jsdom';
import { createDraft, parseXml } from 'persistent-dom';
import ts from 'typescript';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { programOf } from './support/typescript.js';

const root = process.cwd();
// Inside the project, so that the examples find its packages.
const scratch = resolve('test/.examples');
const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: readFileSync(page, 'utf8') }));

/** Turns `statement; // => value` and `statement; // throws 'message'` into assertions. */
function withAssertions(code: string) {
  const asserted = code
    .replace(/^(.+);\s\/\/ => (.+(?:\n\/\/ {3,}.+)*)/gm, (_, actual, expected) => {
      return `expect(${actual}).toEqual(${expected.replaceAll('\n//', '\n')});`;
    })
    .replace(/^(.+); \/\/ throws (.+)/gm, 'expect(() => $1).toThrow($2);');
  return `import { expect } from 'vitest';\n${asserted}`;
}

const examples = pages.flatMap(({ page, text }) =>
  [...text.matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(([, extension, code], index) => ({
    title: `example ${index + 1} of ${page}`,
    file: join(scratch, `${basename(page, '.md')}-${index + 1}.${extension}`),
    code: withAssertions(code),
  })),
);

beforeAll(() => {
  mkdirSync(scratch, { recursive: true });
  for (const { file, code } of examples) writeFileSync(file, code);
  copyFileSync('docs/examples/sample.xml', join(scratch, 'sample.xml'));
  const { window } = new JSDOM();
  const globals = {
    window,
    document: window.document,
    navigator: window.navigator,
    IS_REACT_ACT_ENVIRONMENT: true,
  };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  process.chdir(scratch);
});
afterAll(() => {
  vi.unstubAllGlobals();
  process.chdir(root);
  rmSync(scratch, { recursive: true });
});

it('finds examples in the README and in the manual', () => {
  expect(new Set(examples.map(({ title }) => title.endsWith('README.md')))).toEqual(new Set([true, false]));
});

it.each(examples)('runs $title', async ({ file, code }) => {
  expect(code).toContain('expect(');
  expect(code, 'an assertion is in a form that is not run').not.toMatch(/\/\/ (=>|throws)/);
  await import(file);
});

it('compiles the examples, and the tests of types', () => {
  const programs = readdirSync(join(root, 'docs/examples'), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => join(root, 'docs/examples', name));
  programs.push(...['dom', 'integrations/fp'].map((folder) => join(root, 'test', folder, 'types.test.ts')));
  const program = programOf([...examples.map(({ file }) => file), ...programs]);
  // The source itself is left to `npm run typecheck`.
  const errors = program
    .getSourceFiles()
    .filter(({ fileName }) => !resolve(fileName).startsWith(join(root, 'src')))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .concat(program.getOptionsDiagnostics(), program.getGlobalDiagnostics());
  expect(
    errors.map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    ),
  ).toEqual([]);
});

it.each(pages)('has no dead link in $page', ({ page, text }) => {
  const anchorsIn = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const isDead = ([, path, anchor]) => {
    const file = resolve(root, dirname(page), path || basename(page));
    return !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor));
  };
  expect(
    [...text.matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(isDead).map(([link]) => link),
  ).toEqual([]);
});

it('lists only members that drafts have', () => {
  const source = '<!DOCTYPE r [<!ENTITY e "">]><r k="">t<?p?></r>';
  const doc: any = createDraft(parseXml(source));
  const { documentElement: r, doctype } = doc;
  const drafts = [doc, doc.domConfig, doc.implementation, doctype, doctype.entities[0], r, r.schemaTypeInfo];
  drafts.push(
    doc.createElementNS('http://www.w3.org/1999/xhtml', 'template'),
    r.attributes,
    r.attributes[0],
    ...r.childNodes,
  );
  const table = readFileSync(join(root, 'docs/w3c-members.md'), 'utf8');
  const members = table.match(/^\| `[^|]+/gm)?.flatMap((cell) => cell.match(/(?<=`)\w+(?=`)/g) ?? []) ?? [];
  expect(members.length).toBeGreaterThan(100);
  expect(members.filter((member) => !drafts.some((draft) => member in draft))).toEqual([]);
});
