import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as P from 'persistent-dom';
import { compileDtd, validate } from 'persistent-dom/validate';
import { expect, it } from 'vitest';
import { errorOf } from '../support/helpers.js';
import { attempt, expectMisses, score } from '../support/misses.js';
import { inCorpora, withData } from './corpora.js';

function readCatalogue() {
  const catalogue = P.parseXml(readFileSync(inCorpora('xmlconf/cleaned/xmlconf-flattened.xml')), {
    documentURI: pathToFileURL(inCorpora('xmlconf/catalogue.xml')).href,
  });
  return P.select(catalogue, 'TEST')
    .map(
      (cursor) =>
        ({
          ...Object.fromEntries(cursor.node.attributes.map((one) => [one.nodeName, one.value])),
          base: P.baseURI(cursor),
        }) as any,
    )
    .filter(
      ({ base, TYPE, NAMESPACE, EDITION = '5' }) =>
        !base.endsWith('/xmltest/') && TYPE !== 'error' && NAMESPACE !== 'no' && EDITION.includes('5'),
    );
}

const is11 = (test) => test.VERSION === '1.1' || /1\.1/.test(test.RECOMMENDATION ?? '');
const isSelfContained = (test) => (test.ENTITIES ?? 'none') === 'none' && !is11(test);
const resolveEntity = ({ systemId, baseURI }) => readFileSync(new URL(systemId, baseURI));

/** The suite's canonical form, without the notations, which are compared apart. */
function canonical(node, isXml11): string {
  const escaped = (text) =>
    text.replace(
      isXml11 ? /[&<>"\p{Cc}]/gu : /[&<>"\t\n\r]/g,
      (c) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' })[c] ?? `&#${c.charCodeAt(0)};`,
    );
  if (node.nodeType === 7) return `<?${node.target} ${node.data}?>`;
  if (node.nodeType === 3 || node.nodeType === 4) return escaped(node.data);
  const content = P.childNodes(node)
    .map((child) => canonical(child, isXml11))
    .join('');
  if (node.nodeType !== 1) return content;
  const attributes = [...node.attributes].sort((a, b) => (a.nodeName < b.nodeName ? -1 : 1));
  return `<${node.nodeName}${attributes.map((one) => ` ${one.nodeName}="${escaped(one.value)}"`).join('')}>${content}</${node.nodeName}>`;
}

function checkOutput(doc, url) {
  const output = readFileSync(url, 'utf8').replace(/^<\?xml version="1.1"\?>/, '');
  // The second form has the DTD's notations, and before them its instructions, which the DOM doesn't keep.
  const [, before = '', doctype = '', rest] = /^(?:(.*?)(<!DOCTYPE.*?\]>\n))?(.*)$/s.exec(output) as string[];
  const subset = P.doctype(doc)?.internalSubset ?? '';
  const outside = (before + rest).replace(/^(?:<\?.*?\?>)+/s, (all) =>
    all.replace(/<\?(\S+) .*?\?>/gs, (one, target) => (subset.includes(`<?${target}`) ? '' : one)),
  );
  assert.equal(canonical(doc, doc.xmlVersion === '1.1'), outside, 'the canonical output differs');
  const notations = (type) =>
    (type?.notations ?? []).map((one) => `${one.nodeName} ${one.publicId} ${one.systemId}`).sort();
  if (doctype) {
    assert.deepEqual(notations(P.doctype(doc)), notations(P.doctype(P.parseXml(`${doctype}<a/>`))));
  }
}

function run(test) {
  const url = new URL(test.URI, test.base);
  const bytes = readFileSync(url);
  const options = { documentURI: url.href, ...(!isSelfContained(test) && { resolveEntity }) };
  if (test.TYPE === 'not-wf') {
    assert.equal(errorOf(() => P.parseXml(bytes, options))?.name, 'ParseError', 'it was accepted');
    return;
  }
  const doc = P.parseXml(bytes, options);
  if (test.OUTPUT) checkOutput(doc, new URL(test.OUTPUT, test.base));
}

function comesBack(test) {
  const url = new URL(test.URI, test.base);
  const bytes = readFileSync(url);
  for (const resolver of [{}, { resolveEntity }]) {
    const doc = P.parseXml(bytes, { documentURI: url.href, entityReferences: 'keep', ...resolver });
    assert(bytes.equals(P.encodeXml(doc)), 'it came back changed');
  }
}

/** Validates a case after `load` has parsed it. */
const hasVerdict = (load) => (test) => {
  const url = new URL(test.URI, test.base);
  const doc = load(readFileSync(url), { documentURI: url.href, resolveEntity });
  const errors = validate(doc, compileDtd(doc, { resolveEntity }));
  assert.equal(errors.length === 0, test.TYPE === 'valid', errors[0]?.message ?? 'it was found valid');
  for (const { path } of errors) P.nodeAt(doc, path);
};

withData(['xmlconf'], () => {
  const tests = readCatalogue();

  function passesAll(title, count, filter, check = run) {
    const outcomes = tests.filter(filter).map((test) => attempt(test.ID, () => check(test)));
    score(title, outcomes);
    expect(outcomes.length).toBe(count);
  }

  it('passes the XML 1.0 cases that need no external entity', () => {
    passesAll('XML 1.0, no external entities', 1420, isSelfContained);
  });

  it('passes the other XML 1.0 cases with a resolver', () => {
    passesAll('XML 1.0, with a resolver', 184, (test) => !is11(test) && !isSelfContained(test));
  });

  it('passes the XML 1.1 cases', () => {
    passesAll('XML 1.1, with a resolver', 261, is11);
  });

  it('saves every accepted document byte for byte', () => {
    passesAll('Saved unchanged', 874, (test) => test.TYPE !== 'not-wf', comesBack);
  });

  it('finds the valid cases valid', () => {
    passesAll('Valid by their DTD', 638, (test) => test.TYPE === 'valid', hasVerdict(P.parseXml));
  });

  it('finds the invalid cases invalid', () => {
    passesAll('Invalid by their DTD', 236, (test) => test.TYPE === 'invalid', hasVerdict(P.parseXml));
  });

  it('gives the same verdicts with entity references kept, and after JSON', () => {
    const check = hasVerdict((bytes, options) =>
      P.fromJSON(JSON.parse(JSON.stringify(P.parseXml(bytes, { ...options, entityReferences: 'keep' })))),
    );
    expectMisses(
      tests.filter((test) => test.TYPE !== 'not-wf').map((test) => attempt(test.ID, () => check(test))),
    );
  });
});
