import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { attempt, score } from '../support/misses.js';
import { filesIn, inCorpora, withData } from './corpora.js';
import { Interpreter } from './dom-interpreter.js';
import { KNOWN_MISSES } from './dom-misses.js';

const NEEDS_SCHEMA_OR_JAVA =
  'test > implementationAttribute[name=schemaValidating][value=true], DOMImplementationRegistry\\.newInstance';

withData(['domts'], () => {
  function run(standard) {
    const tests = filesIn('domts', /^level[123]\/[^/]+\.xml$/).map((name) => {
      const url = pathToFileURL(inCorpora('domts', name));
      return { id: name.slice(0, -4), url, doc: P.parseXml(readFileSync(url)) };
    });
    const outcomes = tests
      .filter(({ doc }) => !P.selectOne(doc, NEEDS_SCHEMA_OR_JAVA))
      .map(({ id, url, doc }) =>
        attempt(id, () => new Interpreter(url, standard).run(P.documentElement(doc))),
      );
    expect([tests.length, outcomes.length]).toEqual([1151, 1067]);
    return outcomes;
  }

  it('passes the W3C DOM Test Suite for Core Levels 1 to 3', () => {
    score("W3C DOM (without XML Schema and Java's registry)", run('level3'), KNOWN_MISSES);
  });

  // By default a draft follows the DOM Standard, which contradicts Level 3. The browser tests hold it to that.
  it('passes as much of it by default as the manual says', () => {
    expect(run('browser').filter(({ fault }) => !fault).length).toBe(962);
  });
});
