import * as P from 'persistent-dom';
import {
  deleteRange,
  findText,
  joinAt,
  replaceRanges,
  splitAt,
  unwrapRanges,
  wrapRanges,
} from 'persistent-dom/commands';
import { describe, expect, it } from 'vitest';
import { charactersOf, checkCommand, plainText } from '../../support/commands.js';
import { expectError } from '../../support/helpers.js';

const WORD = 'http://schemas.openxmlformats.org/wordprocessingml/2006/main';
const FORMATS = {
  html: { parse: P.parseHtmlFragment, write: P.serializeHtml },
  xml: { parse: (source) => P.parseXml(`<r>${source}</r>`), write: (doc) => inside(P.serializeXml(doc)) },
  /** Every name gets the prefix `w`. */
  word: {
    parse: (source) => P.parseXml(`<w:body xmlns:w="${WORD}">${source.replace(/<\/?/g, '$&w:')}</w:body>`),
    write: (doc) => inside(P.serializeXml(doc)).replaceAll('w:', ''),
  },
};
const inside = (source) => source.replace(/^<.*?>|<[^<]*$/g, '');

/** Reads a source in which each `|` is a point. One that is a whole text stands for a point between children. */
function read(format, source) {
  let root = FORMATS[format].parse(source);
  const points: any[] = [];
  for (;;) {
    const mark = charactersOf(root).find(({ unit }) => unit === '|');
    if (!mark) return { root, points };
    const { path, offset } = mark;
    const isAlone = P.nodeAt<any>(root, path).data === '|';
    points.push(isAlone ? { path: path.slice(0, -1), offset: path.at(-1) } : { path, offset });
    root = P.updateAt(root, path, (node: any) => (isAlone ? null : P.deleteData(node, offset, 1)));
  }
}

function expectResult(format, root, operations, expected) {
  const kept = plainText(FORMATS[format].parse(expected));
  expect(FORMATS[format].write(checkCommand(root, operations, { kept }))).toBe(expected);
}

const run = (data) => `<r><rPr><b/></rPr><t>${data}</t></r>`;
const cells = (...texts) => `<tr>${texts.map((text) => `<td>${text}</td>`).join('')}</tr>`;
const table = (...rows) => `<table><tbody>${rows.join('')}</tbody></table>`;

describe('deleteRange', () => {
  it.each([
    ['html', '<p>a|b|c</p>', '<p>ac</p>'],
    ['html', '<p>|abc|</p>', '<p></p>'],
    ['html', '<h1 id="t">a|b</h1><hr><p>c|<i>d</i></p>', '<h1 id="t">a<i>d</i></h1>'],
    ['html', '<p>a|</p>\n<!--c-->\n<p>|b</p>', '<p>ab</p>'],
    ['html', '<p><b>a|b</b><b>c|d</b></p>', '<p><b>a</b><b>d</b></p>'],
    ['html', '<p>a<b><i>|b</i></b>c<u>d|</u>e</p>', '<p>ae</p>'],
    ['html', '<p>a|b</p><ul><li>c|d</li><li>e</li></ul>', '<p>ad</p><ul><li>e</li></ul>'],
    ['html', '<p>a|b</p><ul>\n<li><p>c|d</p></li>\n</ul>', '<p>ad</p>\n'],
    ['html', '<ul><li>a|b</li></ul><p>c|d</p>', '<ul><li>ad</li></ul>'],
    [
      'html',
      '<ul><li>a|b<ul><li>c|d</li><li>e</li></ul></li></ul>',
      '<ul><li>ad<ul><li>e</li></ul></li></ul>',
    ],
    ['html', '<p>a|</p><div>|b<p>c</p></div>', '<p>ab</p><div><p>c</p></div>'],
    ['html', '<div><p>a|b</p>c|d<p>e</p></div>', '<div><p>ad</p><p>e</p></div>'],
    ['html', '<ul><li>a|</li></ul><ul><li>|b</li><li>c</li></ul>', '<ul><li>ab</li><li>c</li></ul>'],
    ['html', '<p>a</p>|<p>b</p>|<p>c</p>', '<p>a</p><p>c</p>'],
    ['html', '<p>a</p>|<p>b|c</p>', '<p>a</p><p>c</p>'],
    ['html', '<p>a|b</p>|<p>c</p>', '<p>a</p><p>c</p>'],
    ['html', '<p>a<img>|<img>|<img></p>', '<p>a<img><img></p>'],
    ['html', table(cells('a|b', 'c', 'd|e')), table(cells('a', '', 'e'))],
    [
      'html',
      table(cells('a|', 'b'), cells('c', 'd'), cells('e', '|f')),
      table(cells('a', ''), cells('', 'f')),
    ],
    ['html', `<p>a|b</p>${table(cells('c', '<p>d|e</p>'))}`, `<p>a</p>${table(cells('', '<p>e</p>'))}`],
    ['html', `<p>a|b</p>${table(cells('c'))}<p>d|e</p>`, '<p>ae</p>'],
    ['html', table(cells('<p>a|</p><p>|b</p>')), table(cells('<p>ab</p>'))],
    [
      'html',
      table('<tr><td rowspan="2">a|</td><td>b</td></tr>', cells('c'), cells('d', '|e')),
      table('<tr><td rowspan="2">a</td><td></td></tr>', cells(''), cells('', 'e')),
    ],
    ['xml', '\n  <verse>a|b</verse>\n  <verse>c|d</verse>\n', '\n  <verse>ad</verse>\n'],
    ['xml', '<p><name>a|b</name><name>c|d</name></p>', '<p><name>a</name><name>d</name></p>'],
    ['xml', '<s>x<w>a|b</w><w>c|d</w></s>', '<s>x<w>a</w><w>d</w></s>'],
    ['xml', '<item><b>a|b</b><b>c|d</b></item>', '<item><b>a</b><b>d</b></item>'],
    ['xml', '<p>a<note><p>b|c</p></note></p><p>d|e</p>', '<p>a<note><p>b</p></note></p><p>e</p>'],
    ['xml', '<p><![CDATA[a|<]]></p><p><![CDATA[>|&]]></p>', '<p><![CDATA[a]]><![CDATA[&]]></p>'],
    ['xml', '<row><entry>a|b</entry><entry>c|d</entry></row>', '<row><entry>a</entry><entry>d</entry></row>'],
    [
      'word',
      `<p><pPr><x/></pPr>${run('a|b')}</p><p><pPr><y/></pPr>${run('c')}${run('d|e')}</p>`,
      `<p><pPr><x/></pPr>${run('a')}${run('e')}</p>`,
    ],
    [
      'word',
      `<p>${run('|a')}${run('b| c')}</p>`,
      '<p><r><rPr><b/></rPr><t xml:space="preserve"> c</t></r></p>',
    ],
    [
      'word',
      `<tr><tc><p>${run('a|')}</p></tc><tc><tcPr/><p>${run('b')}</p></tc><tc><p>${run('|c')}</p></tc></tr>`,
      `<tr><tc><p>${run('a')}</p></tc><tc><tcPr/><p/></tc><tc><p>${run('c')}</p></tc></tr>`,
    ],
  ])('in %s makes %j into %j, from either end', (format, source, expected) => {
    const { root, points } = read(format, source);
    const operations = deleteRange(root, { start: points[0], end: points[1] });
    expectResult(format, root, operations, expected);
    expect(deleteRange(root, { start: points[1], end: points[0] })).toEqual(operations);
  });

  const at = (offset, ...path) => ({ path, offset });

  it('does nothing for a collapsed range, even in a surrogate pair', () => {
    expect(deleteRange(P.element('p', {}, '😀'), { start: at(1, 0), end: at(1, 0) })).toEqual([]);
  });

  it('takes whole surrogate pairs, also one that two nodes share', () => {
    const p = P.element('p', {}, 'a😀b\ud83d', '\ude00c');
    checkCommand(p, deleteRange(p, { start: at(2, 0), end: at(2) }), { kept: 'a' });
    checkCommand(p, deleteRange(p, { start: at(3, 0), end: at(1) }), { kept: 'a😀c' });
  });

  it('deletes an entity reference whole, or not at all', () => {
    const p = P.element('p', {}, 'a', P.entityReference('e', 'bc'), 'd');
    checkCommand(p, deleteRange(p, { start: at(0, 1, 0), end: at(2, 1, 0) }), { kept: 'ad' });
    expectError(
      () => deleteRange(p, { start: at(0), end: at(1, 1, 0) }),
      'NoModificationAllowedError',
      '&e;',
    );
  });

  it('refuses a range that the tree does not have', () => {
    const p = P.element('p', { k: 'v' }, 'a');
    expectError(() => deleteRange(p, { start: at(0), end: at(2, 0) }), 'IndexSizeError', 'at [0]');
    expectError(() => deleteRange(p, { start: at(0), end: at(0, 1) }), 'NotFoundError', '[1]');
    expectError(
      () => deleteRange(p, { start: at(0), end: at(0, '@0') }),
      'InvalidNodeTypeError',
      'attribute',
    );
    expectError(() => deleteRange(p, { start: at(0) } as any), 'TypeError', "the range's end");
  });
});

describe('splitAt', () => {
  it.each([
    [
      'html',
      'p',
      '<p id="a" class="k">a<b id="b">b|c</b></p>',
      '<p id="a" class="k">a<b id="b">b</b></p><p class="k"><b>c</b></p>',
    ],
    ['html', 'p', '<p><b><i>a|</i></b></p>', '<p><b><i>a</i></b></p><p></p>'],
    ['html', 'p', '<p><b><i>|a</i></b></p>', '<p></p><p><b><i>a</i></b></p>'],
    ['html', 'p', '<p>|</p>', '<p></p><p></p>'],
    ['html', 'p', '<p><img>|<br></p>', '<p><img></p><p><br></p>'],
    ['html', 'b', '<p><b>a|b</b></p>', '<p><b>a</b><b>b</b></p>'],
    ['html', 'li', '<li><p><b>a|</b></p></li>', '<li><p><b>a</b></p></li><li><p></p></li>'],
    ['html', 'div', '<div><p>a</p><p>|b</p></div>', '<div><p>a</p></div><div><p>b</p></div>'],
    ['html', 'div', '<div><div>a|b</div></div>', '<div><div>a</div><div>b</div></div>'],
    ['xml', 'p', '<p xml:id="a" n="1">&#65;|&#66;</p>', '<p xml:id="a" n="1">&#65;</p><p n="1">&#66;</p>'],
    [
      'xml',
      'p',
      "<p n='1' ><![CDATA[<|>]]></p >",
      "<p n='1' ><![CDATA[<]]></p ><p n='1' ><![CDATA[>]]></p >",
    ],
    ['xml', 'div', '<div>\n<p>a|</p>\n</div>', '<div>\n<p>a</p></div><div><p/>\n</div>'],
    ['word', 'w|p', `<p><pPr/>${run('a|b')}</p>`, `<p><pPr/>${run('a')}</p><p><pPr/>${run('b')}</p>`],
    ['word', 'w|p', `<p><pPr/>${run('|a')}</p>`, `<p><pPr/></p><p><pPr/>${run('a')}</p>`],
    ['word', 'w|p', `<p>|<pPr/>${run('a')}</p>`, `<p><pPr/></p><p><pPr/>${run('a')}</p>`],
    ['word', 'w|p', '<p><pPr><sectPr/></pPr>|</p>', '<p><pPr/></p><p><pPr><sectPr/></pPr></p>'],
    [
      'word',
      'w|p',
      '<p><r><t>a |b</t></r></p>',
      '<p><r><t xml:space="preserve">a </t></r></p><p><r><t>b</t></r></p>',
    ],
  ])('in %s splits the %s of %j', (format, selector, source, expected) => {
    const { root, points } = read(format, source);
    expectResult(format, root, splitAt(root, points[0], selector), expected);
  });

  const split = (root, path, offset, selector = 'p') =>
    checkCommand(root, splitAt(root, { path, offset }, selector));

  it('copies no ID that a DTD or a program declared, and no user data', () => {
    const declared = P.parseXml('<!DOCTYPE r [<!ATTLIST p k ID #IMPLIED>]><r><p k="a">ab</p></r>');
    expect(P.serializeXml(P.nodeAt(split(declared, [1, 0, 0], 1), [1, 1]))).toBe('<p>b</p>');
    const p = P.setUserData(P.setIdAttribute(P.element('p', { k: 'a' }, 'ab'), 'k'), 'key', 1);
    expect(P.nodeAt(split(P.fragment(p), [0, 0], 1), [1])).toEqual(P.element('p', {}, 'b'));
  });

  it("keeps a page's spelling", () => {
    const page = P.parseHtmlFragment('<UL><LI class=a>ab<LI>c</UL>', undefined, { spelling: true });
    expect(P.serializeHtml(split(page, [0, 0, 0], 1, 'li'))).toBe('<UL><LI class=a>a<LI class=a>b<LI>c</UL>');
  });

  it('parts no surrogate pair, comment or entity reference', () => {
    const root = P.fragment(P.element('p', {}, 'a😀', P.comment('xy'), P.entityReference('e', 'bc')));
    expect(P.serializeXml(split(root, [0, 0], 2))).toBe('<p>a</p><p>😀<!--xy-->bc</p>');
    expect(P.serializeXml(split(root, [0, 1], 1))).toBe('<p>a😀<!--xy--></p><p>bc</p>');
    expect(P.serializeXml(split(root, [0, 2, 0], 0))).toBe('<p>a😀<!--xy--></p><p>bc</p>');
    expectError(() => split(root, [0, 2, 0], 1), 'NoModificationAllowedError', '&e;');
  });

  it('refuses when nothing matches, or the root', () => {
    const doc = P.parseXml('<p>ab</p>');
    expectError(() => split(doc, [0, 0], 1, 'li'), 'NotFoundError', 'no element around it matches');
    expectError(() => split(doc, [0, 0], 1), 'HierarchyRequestError', 'is the root');
    expectError(() => split(doc.childNodes[0], [0], 1), 'HierarchyRequestError', 'is the root');
  });
});

describe('joinAt', () => {
  const join = (root) => joinAt(root, P.pathOf(P.selectOne(root, '[j]') as any));

  it.each([
    ['html', '<h1 id="a">a</h1><p j>b<i>c</i></p>', '<h1 id="a">ab<i>c</i></h1>'],
    ['html', '<p></p> <p j>a</p>', '<p>a</p>'],
    ['html', '<p><b>a</b> <b j>b</b></p>', '<p><b>a b</b></p>'],
    ['html', '<ul><li>a</li></ul>\n<p j>b</p>', '<ul><li>ab</li></ul>'],
    ['html', '<p>a</p><ul j><li>b</li><li>c</li></ul>', '<p>ab</p><ul j=""><li>c</li></ul>'],
    ['html', '<ul>\n <li>a</li>\n</ul>\n<ol j>\n <li>b</li>\n</ol>', '<ul>\n <li>a</li>\n <li>b</li>\n</ul>'],
    ['xml', '\n <s>a</s>\n <!--c-->\n <s j="">b</s>\n', '\n <s>a<!--c-->b</s>\n'],
    ['xml', '<p>a</p><pb/><p j="">b</p>', '<p>a<pb/>b</p>'],
    [
      'word',
      `<p><pPr><x/></pPr></p><p j=""><pPr><y/></pPr>${run('b')}</p>`,
      `<p><pPr><x/></pPr>${run('b')}</p>`,
    ],
  ])('in %s makes %j into %j', (format, source, expected) => {
    const { root } = read(format, source);
    expectResult(format, root, join(root), expected);
  });

  it.each([
    ['<div>\n<p j>a</p></div>', 'there is no element before it'],
    ['<b>a</b>and<b j>b</b>', 'is before it, and not an element'],
    ['<hr><p j>a</p>', "<hr> can't hold text"],
    [`${table(cells('a'))}<p j>b</p>`, "<table> can't hold text"],
  ])('refuses %j', (source, reason) => {
    expectError(() => join(P.parseHtmlFragment(source)), 'HierarchyRequestError', reason);
  });

  it('refuses the root and a text', () => {
    expectError(() => joinAt(P.element('p'), []), 'HierarchyRequestError', 'no element before it');
    expectError(() => joinAt(P.element('p', {}, 'a', 'b'), [1]), 'HierarchyRequestError', 'not an element');
  });
});

describe('what a command must leave whole', () => {
  const cell = (content) => `<tc>${content}</tc>`;
  const line = (data) => `<p><r><t>${data}</t></r></p>`;
  const grid = (...content) => `<tbl><tr>${content.join('')}</tr></tbl>`;
  const control = (content) => `<sdt><sdtContent>${content}</sdtContent></sdt>`;
  const [a, d] = [cell(line('a')), cell(line('d'))];
  const [from, to] = [cell(line('a|b')), cell(line('c|d'))];
  const written = (format, root, operations) => FORMATS[format].write(P.apply(root, operations));

  const text = (data) => `<r><t>${data}</t></r>`;
  const [begin, separate, end] = ['begin', 'separate', 'end'].map(
    (type) => `<r><fldChar fldCharType="${type}"/></r>`,
  );
  const field = (content) => `${begin}<r><instrText>PAGE</instrText></r>${separate}${content}${end}`;
  const [opening, closing] = ['<bookmarkStart id="1"/>', '<bookmarkEnd id="1"/>'];

  it.each([
    ['word', `<p>${text('a|b')}${field(text('c|d'))}</p>`, `<p>${text('a')}${field(text('d'))}</p>`],
    ['word', `<p>${field(text('a|b'))}</p>${line('c|d')}`, `<p>${field(text('a'))}${text('d')}</p>`],
    [
      'word',
      `<p>${text('a|b')}${opening}${field(text('x'))}${closing}${text('c|d')}</p>`,
      `<p>${text('a')}${text('d')}</p>`,
    ],
    [
      'word',
      `${line('a|b')}<p>${opening}</p><p>${text('c|d')}${closing}</p>`,
      `<p>${text('a')}${opening}${text('d')}${closing}</p>`,
    ],
    ['word', `|<p>${opening}</p><p>${text('c|d')}${closing}</p>`, `<p>${opening}${text('d')}${closing}</p>`],
    ['word', `<p> | ${opening}${text('c|d')}${closing}</p>`, `<p> ${opening}${text('d')}${closing}</p>`],
    ['word', ` | ${opening} | ${line('d')}${closing}`, ` ${opening} ${line('d')}${closing}`],
    ['word', grid(cell(grid(from) + line('x'))) + line('c|d'), grid(cell(`${grid(a)}<p></p>`)) + line('d')],
    ['word', grid(cell(line('a|b') + line('x')), to), grid(a, d)],
    ['word', grid(from, control(cell(line('x'))), to), grid(a, control(cell('<p></p>')), d)],
    ['word', grid(from, cell(control(line('x'))), to), grid(a, cell(control('<p></p>')), d)],
    ['html', '<p>a|b</p><div>c|d<x-y><p>e</p></x-y></div>', '<p>a</p><div>d<x-y><p>e</p></x-y></div>'],
    ['html', '<title>a|b</title><div>c|<b>d</b></div>', '<title>a</title><div><b>d</b></div>'],
    ['html', '<p>x<textarea>|ab|</textarea></p>', '<p>x<textarea></textarea></p>'],
  ])('deletes in %s %s', (format, source, expected) => {
    const { root, points } = read(format, source);
    const result = written(format, root, deleteRange(root, { start: points[0], end: points[1] }));
    expect(result.replaceAll('<p/>', '<p></p>')).toBe(expected);
  });

  it.each([
    ['<p>a</p><div>b<p>c</p></div>', '<p>ab</p><div><p>c</p></div>'],
    ['<ul><li>a</li></ul><div><p>b</p><p>c</p></div>', '<ul><li>ab</li></ul><div><p>c</p></div>'],
    ['<p>a</p><script>x</script><p>b</p>', '<p>a<script>x</script>b</p>'],
  ])('joins %s', (source, expected) => {
    const page = P.parseHtmlFragment(source);
    expect(written('html', page, joinAt(page, [page.childNodes.length - 1]))).toBe(expected);
  });

  it.each([
    ['<template>a</template><template>b</template>', [1]],
    ['<p>a</p><style>b</style>', [1]],
    ['<textarea>a</textarea><p>b</p>', [1]],
    ['<svg></svg><p>b</p>', [1]],
    ['<a>a</a><p><a>b</a></p>', [1]],
    ['<table><caption>a</caption><tr><td>b</table>', [0, 1]],
  ])('refuses to join %s', (source, path) => {
    expectError(() => joinAt(P.parseHtmlFragment(source), path), 'HierarchyRequestError', "Can't join");
  });

  it.each([
    ['<hi>a<note>x|y|z</note></hi>', '<hi>a<note>xyz</note></hi>'],
    ['<hi>a<note>|xy|</note></hi>', '<hi>a</hi><note>xy</note>'],
    ['<hi>a|b<note><hi>x|y</hi></note></hi>', '<hi>a</hi>b<hi><note>x<hi>y</hi></note></hi>'],
  ])('unwraps %s', (source, expected) => {
    const { root, points } = read('xml', source);
    expect(written('xml', root, unwrapRanges(root, [{ start: points[0], end: points[1] }], 'hi'))).toBe(
      expected,
    );
  });

  it('joins no text into a picture', () => {
    const doc = P.parseXml('<r><graphic url="x"/><p>b</p></r>');
    expectError(() => joinAt(doc, [0, 1]), 'HierarchyRequestError', "can't hold text");
  });

  it('wraps no block inside a paragraph of HTML', () => {
    const page = P.parseHtmlFragment('<p>a</p>a');
    expect(written('html', page, wrapRanges(page, findText(page, 'a'), P.element('div')))).toBe(
      '<p>a</p><div>a</div>',
    );
  });

  it('doubles no ID of OpenDocument, of a content control, or of a node that a function gives twice', () => {
    const odf = '<p xmlns:t="urn:oasis:names:tc:opendocument:xmlns:text:1.0" t:id="k">a|b</p>';
    const word = `<p><sdt><sdtPr><id val="k"/></sdtPr><sdtContent>${run('a|b')}</sdtContent></sdt></p>`;
    for (const [format, source] of [
      ['xml', odf],
      ['word', word],
    ]) {
      const { root, points } = read(format, source);
      expect(written(format, root, splitAt(root, points[0], '*|p')).match(/"k"/g)).toHaveLength(1);
    }
    const [doc, node] = [P.parseXml('<r>a a</r>'), P.element('x', { id: 'k' })];
    expect(
      written(
        'xml',
        doc,
        replaceRanges(doc, findText(doc, 'a'), () => node),
      ),
    ).toBe('<x id="k"/> <x/>');
  });
});
