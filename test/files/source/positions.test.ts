import fc from 'fast-check';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { check, checker, documents } from '../../support/arbitraries.js';
import { LARGE } from '../../support/cases.js';
import { errorOf, expectError, viaJson } from '../../support/helpers.js';
import { randomness } from '../../support/random.js';
import { DTD, nextVersion, randomFile, randomOptions, savedText } from '../../support/source-text.js';

const sourceAt = (text, root, path) => {
  const { start, end } = P.locate(root, path);
  return text.slice(start.offset, end.offset);
};

it('finds nodes and attributes in an XML file, and counts as ParseError does', () => {
  const text =
    '\uFEFF<?xml version="1.0"?>\r\n<!DOCTYPE r [<!ATTLIST b d CDATA "v">]>\r\n<r>\r\n😀<b  k = \'1\'/>&amp;</r>\r\n';
  const doc = P.parseXml(text);
  expect(
    [[], [1, 0], [1, 1], [1, 1, '@0'], [1, 1, '@1'], [1, 2]].map((path) => sourceAt(text, doc, path)),
  ).toEqual([text, '\r\n😀', "<b  k = '1'/>", "k = '1'", "<b  k = '1'/>", '&amp;']);
  const { line, column } = errorOf(() => P.parseXml(text.replace('<b', '< b')));
  expect(P.locate(doc, [1, 1]).start).toEqual({ offset: text.indexOf('<b'), line, column });
  expect(['<?', 'k =', '/>', 'amp', 'none'].map((part) => P.pathAtOffset(doc, text.indexOf(part)))).toEqual([
    [],
    [1, 1, '@0'],
    [1, 1],
    [1, 2],
    null,
  ]);
  expectError(() => P.locate(doc, [9]), 'NotFoundError');
});

it('finds them in an HTML page', () => {
  const text =
    '<!doctype html>\n<style>a{}</style><body>\n<p id=a>b<template><i>c</i></template></p>\n</body>\n';
  const page = P.parseHtml(text, { spelling: true });
  const paths = [
    [1, 0, 0, 0],
    [1, 1, 1, '@0'],
    [1, 1, 1, 1, 'content', 0],
    [1, 1, 2],
  ];
  expect(paths.map((path) => sourceAt(text, page, path))).toEqual(['a{}', 'id=a', '<i>c</i>', '\n']);
  expect(paths.map((path: any) => P.pathAtOffset(page, P.locate(page, path).start.offset))).toEqual(paths);
});

it('has pathAtOffset as the inverse of locate, in any tree', () => {
  check(documents, (doc) => {
    for (const cursor of [...P.walk(doc)].filter(({ node }) => node.nodeType === 1 || node.nodeType === 8)) {
      const { start } = P.locate(doc, P.pathOf(cursor));
      expect(P.pathAtOffset(doc, start.offset)).toEqual(P.pathOf(cursor));
    }
  });
});

it('locates each of many nodes on one line', () => {
  const root = P.element(
    'r',
    {},
    Array.from({ length: LARGE }, () => P.element('a', {}, '😀')),
  );
  expect(root.childNodes.every((_, index) => P.locate(root, [index]).start.column === 4 + 8 * index)).toBe(
    true,
  );
});

function positionIn(text, offset) {
  const lines = text
    .slice(0, offset)
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/);
  return { offset, line: lines.length, column: [...lines.at(-1)].length + 1 };
}

/** Checks that a text is the markup of a node. Of an element it checks the tags, and that its children fill the rest. */
function expectMarkup(doc, path, text, options) {
  const node: any = P.nodeAt(doc, path);
  const { start, end } = P.locate(doc, path, options);
  const markup = text.slice(start.offset, end.offset);
  expect([start, end]).toEqual([positionIn(text, start.offset), positionIn(text, end.offset)]);
  if (P.isElement(node)) {
    const ranges = node.childNodes.map((_, index) => P.locate(doc, [...path, index], options));
    const cuts = [start, ...ranges.flatMap((range) => [range.start, range.end]), end];
    const rest = cuts.map((cut, i) => (i % 2 ? text.slice(cuts[i - 1].offset, cut.offset) : '')).join('');
    const name = node.nodeName;
    expect(rest).toMatch(new RegExp(`^<${name}\\b[^<>]*(?:/>|>(?:&none;|\\s)*</${name}\\s*>)$`));
  } else if (P.isAttribute(node)) {
    if (node.specified === false && markup[0] === '<') return;
    expect(markup).toMatch(
      new RegExp(`^(?:\\w+:)?${node.localName.replace(/.*:/, '')}\\s*=\\s*(?:"[^"]*"|'[^']*')$`),
    );
  } else if (node.data?.isWellFormed() && !(options.indent && markup === '')) {
    const [read] = P.parseXml(`${DTD}<r>${markup}</r>`).childNodes.slice(1) as P.ElementNode[];
    expect(read.childNodes.map((child) => P.textContent(child)).join('')).toBe(node.data);
  }
}

it("gives the place of a node's markup after each edit, as in a copy that nothing has seen", () => {
  checker(6)(fc.nat(), (seed) => {
    const random = randomness(seed);
    let doc = P.parseXml(randomFile(random));
    const options = randomOptions(random);
    for (let step = 0; step < 5; step++, doc = nextVersion(doc, random)) {
      const [text, unseen] = [savedText(doc, options), P.fromJSON(viaJson(doc))];
      for (let count = 0; count < 8; count++) {
        const offset = random.below(text.length);
        const path = P.pathAtOffset(doc, offset, options) as P.Path;
        const range = P.locate(doc, path, options);
        expect([path, range]).toEqual([
          P.pathAtOffset(unseen, offset, options),
          P.locate(unseen, path, options),
        ]);
        const holds = ({ start, end }) => start.offset <= offset && offset < end.offset;
        const node = P.nodeAt(doc, path);
        const inner = (P.isElement(node) ? node.childNodes : []).map((_, index) =>
          P.locate(doc, [...path, index], options),
        );
        expect([range, ...inner].filter(holds)).toEqual([range]);
        expectMarkup(doc, path, text, options);
      }
      expect([-1, text.length].map((offset) => P.pathAtOffset(doc, offset, options))).toEqual([null, null]);
    }
  });
});

it("finds a template's content in XML", () => {
  const saved = `<template xmlns="${P.HTML_NAMESPACE}">a<br/></template>`;
  const root = P.documentElement(P.parseXml(saved)) as P.ElementNode;
  expect([['content'], ['content', 1]].map((path) => sourceAt(saved, root, path))).toEqual([
    'a<br/>',
    '<br/>',
  ]);
  expect(P.pathAtOffset(root, saved.indexOf('br/'))).toEqual(['content', 1]);
});

it('counts a line end as one character in HTML too', () => {
  const page = P.parseHtml('<p>\r\n\r<b>x</b>\r\n<i>', { spelling: true });
  const one = { lineEnds: 'one' } as const;
  expect(P.locate(page, [0, 1, 0, 3], one).start).toEqual({ offset: 14, line: 4, column: 1 });
  expect([13, 14].map((offset) => P.pathAtOffset(page, offset, one))).toEqual([
    [0, 1, 0, 2],
    [0, 1, 0, 3],
  ]);
});
