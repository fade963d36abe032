import { createDraft } from 'immer';
import * as P from 'persistent-dom';
import { findText, replaceRanges, unwrapRanges, wrapRanges } from 'persistent-dom/commands';
import { describe, expect, it } from 'vitest';

const xml = (source) => P.parseXml(source, { spelling: true });
const html = (source) => P.parseHtml(`<!DOCTYPE html>${source}`);
const word = (body) => xml(`<w:body xmlns:w="urn:w">${body}</w:body>`);
const range = (path, from, to, endPath = path) => ({
  start: { path, offset: from },
  end: { path: endPath, offset: to },
});
const m = P.element('m');

/** The markup after operations, without what the helpers above put around it. Their inverse has to restore the source. */
function after(doc, operations) {
  const save = doc.contentType === 'text/html' ? P.serializeHtml : P.serializeXml;
  const result = P.apply(doc, operations);
  expect(save(P.apply(result, P.invert(operations)))).toBe(save(doc));
  return save(result).replace(/<!DOCTYPE (?:html>|.*\]>)|<\/?(?:html|head|body|w:body)\b[^>]*>/g, '');
}
const marked = (doc, pattern, options?, wrapper = m) =>
  after(doc, wrapRanges(doc, findText(doc, pattern, options), wrapper));
const replaced = (doc, pattern, replacement, options?) =>
  after(doc, replaceRanges(doc, findText(doc, pattern, options), replacement));
const unmarked = (doc, pattern, selector) => after(doc, unwrapRanges(doc, findText(doc, pattern), selector));

describe('findText', () => {
  it('gives plain ranges with paths from the root, also from a cursor', () => {
    const doc = xml('<r><p>ab</p><p>a<![CDATA[b]]></p></r>');
    expect(findText(P.cursorAt(doc, [0, 1]), 'ab')).toStrictEqual([range([0, 1, 0], 0, 1, [0, 1, 1])]);
    expect(findText(P.text('abab'), 'b')).toStrictEqual([range([], 1, 2), range([], 3, 4)]);
  });

  it.each([/a+/, /a+/g, /a+/y, /a+/u, /a*/, /a*/gu])(
    'finds all that %s matches and is not empty',
    (pattern) => {
      pattern.lastIndex = 3;
      expect(marked(xml('<p>b😀aa a</p>'), pattern)).toBe('<p>b😀<m>aa</m> <m>a</m></p>');
      expect(pattern.lastIndex).toBe(3);
    },
  );

  it('keeps surrogate pairs whole', () => {
    expect(marked(xml('<p>😀😀</p>'), /./)).toBe('<p><m>😀</m><m>😀</m></p>');
    expect(findText(xml('<p>😀</p>'), '\ud83d')).toEqual([]);
  });

  it.each([
    ['İİ Straße x', 'STRASSE', 'İİ <m>Straße</m> x'],
    ['ß İstanbul', 'istanbul', 'ß <m>İstanbul</m>'],
    ['ß strasse', 'Straße', 'ß <m>strasse</m>'],
    ['ßs', 's', 'ß<m>s</m>'],
    ['ΟΔΟΣ', 'οδος', '<m>ΟΔΟΣ</m>'],
    ['\xadti\xad\u200bde\xad', 'TIDE', '\xad<m>ti\xad\u200bde</m>\xad'],
  ])('in %j, leniently finds %j', (text, query, result) => {
    expect(marked(xml(`<p>${text}</p>`), query, { ignoreCase: true, ignoreInvisible: true })).toBe(
      `<p>${result}</p>`,
    );
  });

  it('reads HTML as it is shown', () => {
    const count = (source, pattern, options?) => findText(html(source), pattern, options).length;
    expect(
      count('<p>a</p><p>b</p>a<br>b<div>a<p>b</p></div><script>ab</script><style>ab</style>', 'ab'),
    ).toBe(0);
    expect(count('<p>\n  a \n<b> b</b>\n</p><p>a<script>x</script> b</p>', /^a b$/)).toBe(2);
    expect(count('<pre>a\n b</pre>', 'a b')).toBe(0);
    expect(count('<pre>a\n b</pre><p>a\n b', 'a\n b')).toBe(2);
    expect(count('<p>a\n b', 'a b', { collapseSpace: false })).toBe(0);
  });

  it('collapses white space in XML on request, and never joins indented blocks', () => {
    expect(findText(xml('<p>a\n  b</p>'), 'a b')).toEqual([]);
    expect(marked(xml('<p>a\n  b</p>'), 'a b', { collapseSpace: true })).toBe('<p><m>a\n  b</m></p>');
    expect(findText(xml('<r>\n <x>a</x>\n <x>b</x>\n</r>'), /^\w$/)).toHaveLength(2);
  });

  it('refuses a wrong pattern or option', () => {
    expect(() => findText(m, 1 as any)).toThrow('a string or a regular expression');
    expect(() => findText(m, 'a', { blocks: 'w:p' })).toThrow('write w|p');
  });
});

describe('replaceRanges', () => {
  it('leaves properties, indentation and what was left out, and keeps outer spaces in Word', () => {
    const runs = (first, last) =>
      `<w:p>\n <w:r><w:rPr/>${first}</w:r>\n <w:del><w:delText>x</w:delText></w:del>\n <w:r><w:t>${last}</w:t></w:r>\n</w:p>`;
    const doc = word(runs('<w:t>{a</w:t>', 'b}!'));
    const found = JSON.parse(JSON.stringify(findText(doc, /\{\w+\}/, { blocks: 'w|p', skip: 'w|delText' })));
    expect(
      after(
        doc,
        replaceRanges(doc, found, (text) => `${text} $& `),
      ),
    ).toBe(runs('<w:t xml:space="preserve">{ab} $&amp; </w:t>', '!'));
  });

  it('leaves images and scripts, and gives the function the text as it is shown', () => {
    expect(replaced(html('<p>a<img>\n <script>x</script>b.</p>'), 'a b', (text) => `(${text})`)).toBe(
      '<p>(a b)<img><script>x</script>.</p>',
    );
  });

  it('puts in nodes with one ID, and only their text into a title', () => {
    expect(replaced(xml('<p>aa-a</p>'), 'a', P.element('x', { id: 'k' }))).toBe(
      '<p><x id="k"/><x/>-<x/></p>',
    );
    expect(replaced(html('<title>a</title>'), 'a', P.element('b', {}, 'c'))).toBe('<title>c</title>');
  });

  it('inserts at empty ranges, also between children', () => {
    const doc = xml('<p>ab<i/></p>');
    const ranges = [range([0, 1], 0, 0), range([0, 0], 2, 0), range([0, 0], 0, 0), range([0], 1, 1)];
    let count = 0;
    expect(
      after(
        doc,
        replaceRanges(doc, ranges, () => P.element(`n${count++}`)),
      ),
    ).toBe('<p><n0/><n1/><n2/><i><n3/></i></p>');
  });

  it('refuses ranges that overlap, and a function that gives nothing', () => {
    const doc = xml('<p>abc</p>');
    expect(() => replaceRanges(doc, [range([0, 0], 0, 2), range([0, 0], 1, 3)], '')).toThrow('overlap');
    expect(() => replaceRanges(doc, [range([0], 0, 1), range([0, 0], 1, 1)], '')).toThrow('overlap');
    expect(() => replaced(doc, 'b', () => undefined)).toThrow(/replacement of .b./);
  });
});

describe('an entity reference', () => {
  const doc = P.parseXml('<!DOCTYPE p [<!ENTITY e "big">]><p>a &e; b</p>', { entityReferences: 'keep' });

  it('is wrapped or replaced whole', () => {
    expect(marked(doc, 'a big')).toBe('<p><m>a &e;</m> b</p>');
    expect(replaced(doc, 'big b', 'x')).toBe('<p>a x</p>');
    expect(replaced(doc, /a |big/, (text) => text.toUpperCase())).toBe('<p>A BIG b</p>');
  });

  it('is refused in part, with a cure that works', () => {
    expect(() => marked(doc, 'ig')).toThrow(/read-only.*entities: false/);
    expect(marked(P.normalizeDocument(doc, { entities: false }), 'ig')).toBe('<p>a b<m>ig</m> b</p>');
  });
});

describe('wrapRanges', () => {
  const all = (doc) => after(doc, wrapRanges(doc, [range([], 0, doc.childNodes.length)], m));

  it('wraps the space between words, and not that between cells, items or blocks', () => {
    expect(all(html('<p><b>a</b> <i>b</i><img></p> <ul> <li>c</li> </ul>'))).toBe(
      '<p><b><m>a</m></b><m> </m><i><m>b</m></i><m><img></m></p> <ul> <li><m>c</m></li> </ul>',
    );
    const row = (a, b) => `<table><tbody><tr><td>${a}</td> <td>${b}</td></tr></tbody></table>`;
    for (const parse of [html, xml]) expect(all(parse(row('a', 'b')))).toBe(row('<m>a</m>', '<m>b</m>'));
  });

  it('puts nothing where HTML would read it differently', () => {
    const source =
      '<title>a</title><textarea>a</textarea><select><option>a</option></select><svg><text>a</text></svg><script>a</script>';
    expect(all(html(source))).toBe(source);
    expect(marked(html('<a href="x">a</a>a'), 'a', {}, P.element('a'))).toBe('<a href="x">a</a><a>a</a>');
  });

  it('gives the ID to the first copy, and wraps nothing twice', () => {
    expect(marked(xml('<p>a<i>a</i></p>'), 'a', {}, P.element('m', { id: 'k' }))).toBe(
      '<p><m id="k">a</m><i><m>a</m></i></p>',
    );
    expect(marked(xml('<p>a<m>b</m>c</p>'), 'abc')).toBe('<p><m>a</m><m>b</m><m>c</m></p>');
  });

  it("puts the text after the wrapper's own children", () => {
    expect(marked(xml('<p>ab</p>'), 'b', {}, P.element('m', {}, P.element('first')))).toBe(
      '<p>a<m><first/>b</m></p>',
    );
  });

  it("wraps in a template's content, from a cursor there", () => {
    const page = html('<template>ab</template>');
    const found = findText(P.cursorAt(page, [1, 0, 0, 'content']), 'b');
    expect(after(page, wrapRanges(page, found, m))).toBe('<template>a<m>b</m></template>');
  });

  it('takes immer drafts', () => {
    const doc = xml('<p>ab</p>');
    const state = createDraft({ doc, m, ranges: findText(doc, 'b') }) as any;
    expect(findText(state.doc, 'b')).toEqual(findText(doc, 'b'));
    expect(after(doc, wrapRanges(state.doc, state.ranges, state.m))).toBe('<p>a<m>b</m></p>');
    expect(after(doc, replaceRanges(state.doc, state.ranges, state.m))).toBe('<p>a<m/></p>');
    expect(unwrapRanges(state.doc, state.ranges, 'm')).toEqual([]);
  });

  it('keeps the spelling of references, and restores one that it had to cut', () => {
    expect(marked(xml('<p>&#97;&#98;&#99;</p>'), 'b')).toBe('<p>&#97;<m>&#98;</m>&#99;</p>');
    const doc = xml('<!DOCTYPE p [<!ENTITY e "big">]><p>&e;</p>');
    expect(marked(doc, 'i')).toBe('<p>b<m>i</m>g</p>');
  });
});

describe('unwrapRanges', () => {
  it.each([
    ['<b>abc</b>', 'b', '<b>a</b>b<b>c</b>'],
    ['<b>a<i>cd</i></b>', 'c', '<b>a</b><i>c</i><b><i>d</i></b>'],
    ['<b>a<b>cd</b></b>', 'c', '<b>a</b>c<b><b>d</b></b>'],
    ['<b id="k">aca</b>', 'c', '<b id="k">a</b>c<b>a</b>'],
    ['<b id="k">aca</b>', 'a', 'a<b id="k">c</b>a'],
    ['<b>aa</b><i>a</i>', 'a', 'aa<i>a</i>'],
  ])('in %s, unbolds %j', (source, pattern, result) => {
    expect(unmarked(xml(`<p>${source}</p>`), pattern, 'b')).toBe(`<p>${result}</p>`);
  });

  it('gives both halves of a Word run its properties', () => {
    const run = (text) => `<w:r><w:rPr/><w:t>${text}</w:t></w:r>`;
    expect(unmarked(word(`<w:hyperlink>${run('ab')}</w:hyperlink>`), 'a', 'w|hyperlink')).toBe(
      `${run('a')}<w:hyperlink>${run('b')}</w:hyperlink>`,
    );
  });
});
