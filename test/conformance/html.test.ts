import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import * as parse5 from 'parse5';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { expectError, viaJson } from '../support/helpers.js';
import { attempt, score } from '../support/misses.js';
import { filesIn, inCorpora, withData } from './corpora.js';
import { REFUSED, RESPELLED, WRONG_TREES } from './html-misses.js';

function casesIn(folder, encoding) {
  return filesIn(folder, /^[^/]+\.dat$/)
    .filter((file) => !file.includes('unsafe'))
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
          return { id: `${file.slice(0, -4)}:${index + 1}`, data: data.slice(1), ...sections };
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

withData(['html5lib'], () => {
  const treeCases = casesIn('html5lib/tree-construction', 'utf8');

  it('builds every tree that parse5 builds rightly', () => {
    const outcomes = treeCases.map((test) => {
      const trees = parseBoth(test);
      const [ours, theirs] = trees.map((tree) => dump(tree).join('\n'));
      assert.equal(ours, theirs, `${test.id} is not the tree that parse5 builds`);
      assert.deepEqual(P.fromJSON(viaJson(trees[0])), trees[0], `${test.id} changes in JSON`);
      for (const { path } of P.checkRoundTrip(trees[0])) P.nodeAt(trees[0], path);
      return { id: test.id, fault: ours !== test.document.trimEnd() && `it builds ${ours}` };
    });
    score('html5lib trees', outcomes, WRONG_TREES);
    expect(outcomes.length).toBe(1709);
  });

  it('finds the declared encoding', () => {
    const outcomes = casesIn('html5lib/encoding', 'latin1').map(({ id, data, encoding }: any) =>
      attempt(id, () => {
        const expected = encoding.trim().toLowerCase();
        // With no usable declaration the suite expects windows-1252. One byte that isn't UTF-8 makes that our fallback too.
        const bytes = Buffer.from(expected === 'windows-1252' ? `${data}\xE9` : data, 'latin1');
        assert.equal(P.parseHtml(bytes).inputEncoding?.toLowerCase(), expected);
      }),
    );
    score('html5lib encodings', outcomes);
    expect(outcomes.length).toBe(82);
  });

  const hasErrors = (test) => `${test.errors}${test['new-errors'] ?? ''}`.trim() !== '';

  function saving(test) {
    const save = () => P.serializeHtml(parseBoth(test, true)[0], { scripting: 'script-on' in test });
    if (test.id in REFUSED) {
      expectError(save, 'InvalidStateError');
      return { id: test.id, fault: 'it is refused' };
    }
    const saved = save();
    return { id: test.id, fault: saved !== test.data && `it is saved as ${saved}` };
  }

  it('knows beforehand which cases are not saved as they came', () => {
    const reported = treeCases.filter(
      (test) => P.checkSpelling(parseBoth(test, true)[0], { scripting: 'script-on' in test }).length > 0,
    );
    expect(reported.map(({ id }) => id).sort()).toEqual(Object.keys({ ...RESPELLED, ...REFUSED }).sort());
  });

  it('saves every case without parse errors as it came', () => {
    score(
      'html5lib cases without errors, saved as they came',
      treeCases.filter((test) => !hasErrors(test)).map(saving),
    );
  });

  it('saves the others as they came, but for the known misses', () => {
    score('html5lib cases with errors, saved as they came', treeCases.filter(hasErrors).map(saving), {
      ...RESPELLED,
      ...REFUSED,
    });
  });
});
