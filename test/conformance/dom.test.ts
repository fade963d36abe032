import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { inCorpora, score } from './corpora.js';
import { Interpreter } from './dom-interpreter.js';
import { KNOWN_MISSES } from './dom-misses.js';

const NEEDS_SCHEMA_OR_JAVA =
  'test > implementationAttribute[name=schemaValidating][value=true], DOMImplementationRegistry\\.newInstance';

const tests = ['level1', 'level2', 'level3'].flatMap((level) =>
  readdirSync(inCorpora('domts', level))
    .filter((file) => file.endsWith('.xml'))
    .map((file) => {
      const url = pathToFileURL(inCorpora('domts', level, file));
      return { id: `${level}/${file.slice(0, -4)}`, url, doc: P.parseXml(readFileSync(url)) };
    }),
);

it('passes the W3C DOM Test Suite for Core Levels 1 to 3', () => {
  const runnable = tests.filter(({ doc }) => !P.selectOne(doc, NEEDS_SCHEMA_OR_JAVA));
  const cases = runnable.map(({ id, url, doc }) => ({
    id,
    run: () => new Interpreter(url).run(P.documentElement(doc)),
  }));
  const misses = score(
    `W3C DOM (of ${tests.length}, without XML Schema and Java's registry)`,
    cases,
    KNOWN_MISSES,
  );
  expect(misses.sort()).toEqual(Object.keys(KNOWN_MISSES).sort());
  expect(misses.length).toBeLessThan(0.03 * cases.length);
});
