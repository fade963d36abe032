import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { commonBlocks } from '../../src/core/util/common-blocks.js';
import { ReusingParser } from '../../src/formats/xml/read/element-reuse.js';
import { cases } from '../support/cases.js';
import { randomEdit } from '../support/edits.js';
import { expectError, isDeepFrozen, newNodes, viaJson } from '../support/helpers.js';
import { randomness } from '../support/random.js';
import { checkedReparse, randomTextEdit } from '../support/text-edits.js';

const rows = (count: number, row: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => row(i)).join('');

const BOOK = `<?xml version="1.0"?>
<!DOCTYPE book [<!ENTITY e "one"><!ENTITY m "a<p:i>b</p:i>"><!ENTITY none ""><!ATTLIST s id ID #IMPLIED kind CDATA "plain">]>
<!-- a book -->
<book xmlns:p="urn:p">
${rows(12, (i) => `  <s id='s${i}'>\n    <t>Part ${i}: &e; <p:b>and</p:b>&none;<br/>&m;</t>\n  </s>\n`)}</book>
`;
const PAGE = `<html xmlns="http://www.w3.org/1999/xhtml"><body>${rows(8, (i) => `<template><p>${i}</p><br/></template><p>a<b>${i}</b></p>`)}</body></html>`;
const LIST = `<?xml version='1.0'?>\r\n<list>\r\n${rows(6, () => '\t<row><a/>same</row>\n\t<row>same</row>\r\n')}</list>`;
const EXTERNAL = `<!DOCTYPE r SYSTEM "r.dtd"><r>${rows(10, (i) => `<a>${i} &e;</a>`)}</r>`;
const CHAPTERS = '<!DOCTYPE r [<!ENTITY e SYSTEM "e.xml">]><r><a>&e;</a><b>text</b><b/></r>';
const resolveEntity = ({ systemId }) =>
  systemId === 'r.dtd' ? '<!ENTITY e "far"><!ATTLIST a k CDATA "v">' : '<c>far</c>';

/** A tree that has been through `reparse`, so that the next call is incremental. */
const opened = (text: string, options?) => P.reparse(P.parseXml(text, options), text, options);

const withoutUserData = (tree) =>
  P.transform(tree, (node) => (node.userData ? P.setUserData(node, 'seen', null) : node));

describe('equals a parse, or throws its error', () => {
  it.each([
    ['a DTD', BOOK, {}],
    ['kept references', BOOK, { entityReferences: 'keep' }],
    ['no spelling', BOOK, { spelling: false }],
    ['repairs', BOOK, { recover: true }],
    [
      'tight limits',
      BOOK,
      { maxNodes: 190, maxDepth: 4, maxEntityExpansion: 1400, maxEntityExpansionRatio: 0 },
    ],
    ['templates', PAGE, {}],
    ['mixed line ends', LIST, {}],
    ['an external DTD', EXTERNAL, { resolveEntity }],
    ['an external entity', CHAPTERS, { resolveEntity }],
  ])('with %s, from any earlier version, also one edited as a tree', (_, source, options: any) => {
    let refused = 0;
    for (let seed = 0; seed < cases(12); seed++) {
      const random = randomness(seed);
      const versions = [P.parseXml(source, options)];
      let [good, text] = [source, source];
      for (let step = 0; step < 25; step++) {
        const previous = random.below(4) === 0 ? random.pick(versions) : versions.at(-1);
        text = randomTextEdit(random.below(8) === 0 ? text : good, random);
        const tree = checkedReparse(previous, text, options);
        if (!tree) refused++;
        else [good] = [text, versions.push(tree)];
        if (tree && random.below(5) === 0) versions.push(withoutUserData(randomEdit(tree, random)));
      }
      expect(isDeepFrozen(versions.at(-1))).toBe(true);
    }
    expect(refused).toBeGreaterThan(0);
    expect(refused).toBeLessThan(cases(12) * 20);
  });

  it('when the options change between calls', () => {
    const choices = [
      {},
      { entityReferences: 'keep' },
      { spelling: false },
      { maxNodes: 20 },
      { maxDepth: 2 },
    ];
    for (const first of choices.slice(0, 3))
      for (const second of choices) checkedReparse(opened(BOOK, first), BOOK, second);
  });

  it('when an external DTD has changed, though the text has not', () => {
    const file = new TextEncoder().encode('<!ENTITY e "one">');
    const options = { resolveEntity: () => file };
    const before = opened(EXTERNAL, options);
    file.set(new TextEncoder().encode('two'), 12);
    expect(P.textContent(P.selectOne(checkedReparse(before, EXTERNAL, options), 'a').node)).toBe('0 two');
  });

  it('and reports each repair again', () => {
    const text = '<r><a>x & y</a><b/></r>';
    const heard = [];
    P.reparse(opened(text, { recover: true }), text.replace('<b/>', '<c/>'), {
      recover: true,
      onRepair: ({ kind }) => heard.push(kind),
    });
    expect(heard).toEqual(['bare-ampersand']);
  });

  it('and is found by selectors', () => {
    const tree = P.reparse(opened('<r><a><rare/></a><b>1</b></r>'), '<r><n><a><rare/></a></n><b>1</b></r>');
    expect(P.select(tree, 'rare').map(P.pathOf)).toEqual([[0, 0, 0, 0]]);
  });

  it('when a node becomes one of another type with its name', () => {
    checkedReparse(opened('<r><?a?></r>'), '<r><a k="1"/></r>');
  });

  it('in a very deep document', () => {
    const deep = (inner) => `${'<a>'.repeat(4000)}${inner}${'</a>'.repeat(4000)}`;
    expect(P.serializeXml(P.reparse(opened(deep('x')), deep('xy'))) === deep('xy')).toBe(true);
  });
});

describe('shares', () => {
  it('all of a tree whose text is unchanged', () => {
    for (const text of [BOOK, PAGE, LIST]) {
      const tree = P.parseXml(text);
      expect(P.reparse(tree, text)).toBe(tree);
      expect(P.reparse(tree, text)).toBe(tree);
    }
  });

  it.each([
    ['the first time', P.parseXml],
    ['later', opened],
  ])('all but the way to each typed character, %s', (_, open) => {
    for (let seed = 0; seed < cases(60); seed++) {
      const { below, pick } = randomness(seed);
      const before = open(pick([BOOK.replaceAll('&m;', '<i>b</i>'), LIST]));
      const texts = [...P.walk(before)].filter(({ node }) => P.isText(node));
      let expected = before;
      for (let count = 1 + below(3); count > 0; count--)
        expected = P.updateAt(expected, P.pathOf(pick(texts)), (node: P.TextNode) => P.appendData(node, 'x'));
      const after = P.reparse(before, P.serializeXml(expected));
      expect(newNodes(before, after), `seed ${seed}`).toHaveLength(newNodes(before, expected).length);
    }
  });

  it('what was wrapped or moved', () => {
    const [a, b] = ['<a id="a">first <i>one</i></a>', '<b id="b">second</b>'];
    const before = P.parseXml(`<r>${a}${b}</r>`);
    const after = P.reparse(before, `<r>${b}<w>${a}</w></r>`);
    for (const name of ['a', 'b']) expect(P.selectOne(after, name).node).toBe(P.selectOne(before, name).node);
  });

  it('in a page, and in a fragment with its context', () => {
    const page = '<!doctype html><title>t</title><UL><li>a<li class=x>b</UL>';
    const before = P.parseHtml(page, { spelling: true });
    const after = P.reparse(before, page.replace('>b', '>bc'));
    expect(after).toStrictEqual(P.parseHtml(page.replace('>b', '>bc'), { spelling: true }));
    for (const name of ['head', 'li'])
      expect(P.selectOne(after, name).node).toBe(P.selectOne(before, name).node);
    expect(P.reparse(P.parseHtml('<p>a'), '<P>b')).toStrictEqual(P.parseHtml('<p>b'));

    const cells = P.parseHtmlFragment('<td>a<td>b', 'tr', { spelling: true });
    const edited = P.reparse(cells, '<td>a<td>c');
    expect(edited).toStrictEqual(P.parseHtmlFragment('<td>a<td>c', 'tr', { spelling: true }));
    expect(edited.childNodes[0]).toBe(cells.childNodes[0]);
    expect(P.reparse(P.parseXmlFragment('<A/>b'), '<A/>c')).toStrictEqual(P.parseXmlFragment('<A/>c'));
  });
});

describe('reads again', () => {
  /** The names of the elements that a call reads, and doesn't take over. */
  function namesRead(action) {
    const prototype = ReusingParser.prototype as any;
    const [{ close }, names] = [prototype, []];
    prototype.close = function (...args) {
      names.push(args[1].name.nodeName);
      return close.apply(this, args);
    };
    try {
      action();
    } finally {
      prototype.close = close;
    }
    return names;
  }
  const text = `<r><h/>${rows(200, (i) => `<s><t>row ${i};</t><u/></s>`)}</r>`;

  it('only the elements around each edit', () => {
    const before = opened(text);
    expect(
      namesRead(() => P.reparse(before, text.replace('row 7;', 'row!').replace('row 180;', 'row?'))),
    ).toEqual(['t', 's', 't', 's', 'r']);
  });

  it('no more after an edit of the tree, or after an error', () => {
    const before = P.updateAt(opened(text), [0, 0], (node: P.ElementNode) => P.setAttribute(node, 'k', 'v'));
    const now = P.serializeXml(before);
    expect(() => P.reparse(before, now.replace('row 7;', '<'))).toThrow(P.ParseError);
    expect(namesRead(() => P.reparse(before, now.replace('row 70;', 'row!')))).toEqual(['h', 't', 's', 'r']);
  });
});

describe('keeps what no text says', () => {
  it('the encoding, the URI and the content type', () => {
    const text = '<?xml version="1.0"?><a>é</a>';
    const bytes = (source) => Uint8Array.from(Buffer.from(source, 'utf16le').swap16());
    const before = {
      ...P.parseXml(bytes(text), { documentURI: 'file:///a.xml' }),
      contentType: 'image/svg+xml',
    };
    const after = P.reparse(before, text.replace('é', 'éü'));
    expect(after).toMatchObject({ documentURI: 'file:///a.xml', contentType: 'image/svg+xml' });
    expect(P.encodeXml(after)).toEqual(bytes(text.replace('é', 'éü')));
  });

  it("user data and the user's IDs, also at the edit, and gives none to another version", () => {
    const text = '<r><a k="1">x</a><b k="2">y</b></r>';
    const plain = opened(text);
    const marked = P.updateAll(plain, 'a, b', (node: P.ElementNode) =>
      P.setUserData(P.setIdAttribute(node, 'k', true), 'name', node.nodeName),
    );
    const edited = text.replace('x', 'xx');
    const after = P.reparse(marked, edited);
    expect(['1', '2'].map((id) => P.getUserData(P.getElementById(after, id), 'name'))).toEqual(['a', 'b']);
    expect(P.selectOne(after, 'b').node).toBe(P.selectOne(marked, 'b').node);
    expect(viaJson(P.reparse(plain, edited))).toEqual(viaJson(P.parseXml(edited)));
  });
});

it('names a wrong argument', () => {
  expectError(() => P.reparse(P.element('a') as any, '<a/>'), 'TypeError', /a document or a fragment/);
  expectError(() => P.reparse(P.parseXml('<a/>'), new Uint8Array() as any), 'TypeError', /the text/);
});

it('finds common blocks that are equal and in order, and misses little', () => {
  for (let seed = 0; seed < cases(40); seed++) {
    const { below } = randomness(seed);
    const before = rows(4000, () => `${below(1000)} `);
    let after = before;
    const count = below(5);
    for (let i = 0; i < count; i++) {
      const at = below(after.length);
      after = after.slice(0, at) + 'x'.repeat(below(20)) + after.slice(at + below(20));
    }
    let [fromEnd, toEnd, total] = [0, 0, 0];
    for (const { from, to, length } of commonBlocks(before, after)) {
      expect(from >= fromEnd && to >= toEnd && before.substr(from, length) === after.substr(to, length)).toBe(
        true,
      );
      [fromEnd, toEnd, total] = [from + length, to + length, total + length];
    }
    expect(before.length - total).toBeLessThanOrEqual(count * 532);
  }
});
