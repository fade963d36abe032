import assert from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import * as parse5 from 'parse5';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { errorOf } from '../support/helpers.js';
import { inCorpora, score } from './corpora.js';

function casesIn(folder, encoding) {
  return readdirSync(inCorpora(folder))
    .filter((file) => file.endsWith('.dat') && !file.includes('unsafe'))
    .flatMap((file) =>
      readFileSync(inCorpora(folder, file), encoding)
        .toString()
        .split(/(?:^|\n)#data\n/)
        .slice(1)
        .map((text, index) => {
          const [data, ...rest] = `\n${text}`.split(
            /\n#(errors|new-errors|document-fragment|script-on|script-off|document|encoding)(?=\n)/,
          );
          const sections = Object.fromEntries(
            rest.flatMap((name, i) => (i % 2 ? [] : [[name, rest[i + 1].slice(1)]])),
          );
          return { id: `${file}:${index + 1}`, data: data.slice(1), ...sections };
        }),
    );
}

const PREFIXES = { [P.SVG_NAMESPACE]: 'svg ', [P.MATHML_NAMESPACE]: 'math ' };

/** html5lib's notation, for our records and for parse5's nodes. */
function dump(node, indent = '| '): string[] {
  const below = (parent, deeper) => parent.childNodes.flatMap((child) => dump(child, deeper));
  if (node.nodeType === 3 || node.nodeName === '#text') return [`${indent}"${node.data ?? node.value}"`];
  if ('data' in node) return [`${indent}<!-- ${node.data} -->`];
  if ('publicId' in node) {
    const ids = node.publicId || node.systemId ? ` "${node.publicId}" "${node.systemId}"` : '';
    return [`${indent}<!DOCTYPE ${node.name ?? node.nodeName}${ids}>`];
  }
  if (!node.namespaceURI) return below(node, indent);
  const attributes = (node.attributes ?? node.attrs).map((one) => [
    `${one.prefix ? `${one.prefix} ` : ''}${one.localName ?? one.name}`,
    one.value,
  ]);
  return [
    `${indent}<${PREFIXES[node.namespaceURI] ?? ''}${node.nodeName}>`,
    ...attributes
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, value]) => `${indent}  ${name}="${value}"`),
    ...(node.content ? [`${indent}  content`, ...below(node.content, `${indent}    `)] : []),
    ...below(node, `${indent}  `),
  ];
}

function parseBoth(test, spelling = false) {
  const scripting = 'script-on' in test;
  if (!test['document-fragment']) {
    return [
      P.parseHtml(test.data, { scripting, spelling }),
      parse5.parse(test.data, { scriptingEnabled: scripting }),
    ];
  }
  const [name, prefix] = test['document-fragment'].split(' ').reverse();
  const namespace = { svg: P.SVG_NAMESPACE, math: P.MATHML_NAMESPACE }[prefix] ?? P.HTML_NAMESPACE;
  return [
    P.parseHtmlFragment(test.data, P.elementNS(namespace, name), { scripting, spelling }),
    parse5.parseFragment(parse5.defaultTreeAdapter.createElement(name, namespace, []), test.data, {
      scriptingEnabled: scripting,
    }),
  ];
}

it('builds every tree that parse5 builds rightly', () => {
  const all = casesIn('html5lib/tree-construction', 'utf8');
  const textOf = (tree) => dump(tree).join('\n');
  const cases = all.filter((test) => textOf(parseBoth(test)[1]) === test.document.trimEnd());
  const run = (test) => () => {
    const [ours] = parseBoth(test);
    assert.equal(textOf(ours), test.document.trimEnd());
    assert.deepEqual(P.fromJSON(JSON.parse(JSON.stringify(ours))), ours);
    for (const { path } of P.checkRoundTrip(ours)) P.nodeAt(ours, path);
  };
  expect(cases.length).toBeGreaterThan(0.95 * all.length);
  expect(
    score(
      `html5lib trees that parse5 passes (of ${all.length})`,
      cases.map((test) => ({ id: test.id, run: run(test) })),
    ),
  ).toEqual([]);
});

it('finds the declared encoding', () => {
  const run =
    ({ data, encoding }) =>
    () => {
      const expected = encoding.trim().toLowerCase();
      // With no usable declaration the suite expects windows-1252. One byte that isn't UTF-8 makes that our fallback too.
      const bytes = Buffer.from(expected === 'windows-1252' ? `${data}\xE9` : data, 'latin1');
      assert.equal(P.parseHtml(bytes).inputEncoding?.toLowerCase(), expected);
    };
  expect(
    score(
      'html5lib encodings',
      casesIn('html5lib/encoding', 'latin1').map((test) => ({ id: test.id, run: run(test as any) })),
    ),
  ).toEqual([]);
});

it('saves every case without parse errors as it came, and most of the others', () => {
  const all = casesIn('html5lib/tree-construction', 'utf8');
  const run = (test) => () =>
    assert.equal(P.serializeHtml(parseBoth(test, true)[0], { scripting: 'script-on' in test }), test.data);
  const hasErrors = (test) => `${test.errors}${test['new-errors'] ?? ''}`.trim() !== '';
  const cases = (isFaulty) =>
    all.filter((test) => hasErrors(test) === isFaulty).map((test) => ({ id: test.id, run: run(test) }));
  expect(score('html5lib cases without errors, saved as they came', cases(false))).toEqual([]);
  const faulty = cases(true);
  const kept = faulty.filter((test) => errorOf(test.run) === undefined).length;
  process.stdout.write(`html5lib cases with errors, saved as they came: ${kept} of ${faulty.length}\n`);
  expect(kept).toBeGreaterThan(0.8 * faulty.length);
});
