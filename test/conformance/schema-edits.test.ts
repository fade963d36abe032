/** Random edits of real documents under real schemas, with jing and xmllint as judges. */

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as P from 'persistent-dom';
import { compileDtd, compileRelaxNg, validate } from 'persistent-dom/validate';
import { expect, it, onTestFinished } from 'vitest';
import { randomAuthorEdit } from '../support/mistakes.js';
import { randomness } from '../support/random.js';
import { inCorpora, withData } from './corpora.js';

const EDITS = 250;

const resolveEntity = ({ systemId, baseURI }) => readFileSync(new URL(systemId, baseURI ?? undefined));

/** The files that a judge finds fault with. */
function refusedBy(command: string, options: string[], files: string[]): Set<string> {
  const { stdout, stderr, error } = spawnSync(command, [...options, ...files], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error)
    throw new Error(`This test needs ${command}: install the Debian packages jing and libxml2-utils`);
  const output = stdout + stderr;
  expect(output).not.toMatch(/fatal|parser error|failed to load/);
  return new Set(files.filter((file) => output.includes(`${file}:`)));
}

function relaxNg(schemaFile: string, doc: P.DocumentNode) {
  const file = inCorpora('schemas', schemaFile);
  return {
    doc,
    compile: () =>
      compileRelaxNg(readFileSync(file), { documentURI: pathToFileURL(file).href, resolveEntity }),
    judge: (files: string[]) => refusedBy('jing', file.endsWith('.rnc') ? ['-c', file] : [file], files),
  };
}

const read = (...parts: string[]) => P.parseXml(readFileSync(inCorpora(...parts)));

const SUBJECTS = {
  TEI() {
    // The novel's header and its first pages, without the one part that is invalid.
    const excerpt = P.updateAll(
      read('real', 'large-tei-bleak-house.xml'),
      'textDesc, body > div ~ div, div > div ~ div, div > p:nth-of-type(n+12)',
      () => null,
    );
    return relaxNg('tei-all/schema/tei_all.rng', excerpt);
  },
  'DocBook 5': () => relaxNg('docbook5/schema/docbookxi.rng', read('schemas', 'docbook5/book.001.xml')),
  Vulkan: () => relaxNg('vulkan/schema/registry.rnc', read('schemas', 'vulkan/video.xml')),
  'DocBook 4'() {
    const dtd = pathToFileURL(inCorpora('schemas', 'docbook4/schema/docbookx.dtd')).href;
    const text = readFileSync(inCorpora('schemas', 'docbook4/docbook4-usage.xml'), 'utf8').replace(
      /"[^"]*docbookx\.dtd"/,
      `"${dtd}"`,
    );
    const doc = P.parseXml(text, { resolveEntity });
    return {
      doc,
      compile: () => compileDtd(doc, { resolveEntity }),
      judge: (files: string[]) => refusedBy('xmllint', ['--noout', '--nonet', '--valid'], files),
    };
  },
};

withData(['schemas', 'real'], () => {
  it.each(Object.keys(SUBJECTS))(
    '%s: each verdict is that of the judge, and warm equals cold',
    { timeout: 300_000 },
    (name) => {
      const { doc, compile, judge } = SUBJECTS[name]();
      const folder = mkdtempSync(join(tmpdir(), 'edits-'));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      const random = randomness(name.length);
      const warm = compile();
      let cold = compile();
      expect(validate(doc, warm)).toEqual([]);

      let valid = doc;
      const results = Array.from({ length: EDITS }, (_, step) => {
        const tree = randomAuthorEdit(step % 10 === 0 ? doc : valid, random);
        const errors = validate(tree, warm);
        if (errors.length === 0) valid = tree;
        // A copy shares no record. A new schema now and then has no states either.
        if (step % 25 === 0) cold = compile();
        expect(validate(P.unpack<P.DocumentNode>(JSON.stringify(P.pack(tree))), cold)).toEqual(errors);
        const file = join(folder, `${step}.xml`);
        writeFileSync(file, P.encodeXml(tree));
        return { file, errors };
      });
      const refused = judge(results.map(({ file }) => file));
      expect(results.filter(({ file, errors }) => refused.has(file) !== errors.length > 0)).toEqual([]);
      expect(Math.min(refused.size, EDITS - refused.size)).toBeGreaterThan(EDITS / 10);
    },
  );
});
