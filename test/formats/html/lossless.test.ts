import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { expectError, viaJson } from '../../support/helpers.js';
import { bothReadings, editPage } from '../../support/html-edits.js';

const open = (source, options = {}) => P.parseHtml(source, { spelling: true, ...options });

const PAGE = `\uFEFF<!doctype HTML PUBLIC '-//W3C//DTD HTML 4.01//EN'>\r
<!-- top -->\r
<HTML lang=en>\r
<head>\r
  <meta charset = "utf-8" />\r
  <title>Tides &amp; <moon></title>\r
  <style>a > b {}\n</style>\r
</head>\r
<Body class='a&#39;b'title="1 > 0" hidden>\r
  <p id=one>High&nbsp;&copy &#x26; low & slack\r
  <ul><li>a<li id="two">b</ul>\r
  <table><tr><td>1<td>2</table></span>\r
  <pre>\r\n\r\nx</pre><a href=/a/b?c&d=e x=1 x=2>l</A ><?php ?>\r
  <svg viewbox="0 0 1 1"><path d=""/><text><![CDATA[a<b]]></text></svg><div/><br/></div>\r
</body>\r
<!-- end -->\r
</html>\r
`;

describe('a page that was parsed with its spelling', () => {
  const page = open(PAGE);

  it('is saved as it came, also after storage', () => {
    const copies = [
      page,
      P.fromJSON(viaJson(page)),
      P.unpack(viaJson(P.pack(page, { compact: true }))) as any,
    ];
    expect(copies.map((copy) => P.serializeHtml(copy))).toEqual([PAGE, PAGE, PAGE]);
    expect(P.serializeHtml(page, { spelling: false })).toBe(P.serializeHtml(P.parseHtml(PAGE)));
  });

  it.each<[string, (document) => unknown, string, string]>([
    ['a bare value', (d) => (d.querySelector('p').id = 'x'), 'id=one', 'id=x'],
    ['a value that needs quotes', (d) => (d.querySelector('p').id = 'x y'), 'id=one', 'id="x y"'],
    ['a bare attribute', (d) => d.body.setAttribute('hidden', 'x'), 'hidden', 'hidden="x"'],
    ['text', (d) => d.querySelector('p').firstChild.replaceData(0, 4, '<\n'), 'High', '&lt;\r\n'],
    ['an item', (d) => d.querySelector('ul').append(d.createElement('li')), 'b</ul>', 'b<li></li></ul>'],
    ['text after an item', (d) => d.querySelector('li').after('t'), '<li>a', '<li>a</li>t'],
    ['an implied element', (d) => (d.querySelector('tbody').id = 'x'), '<table>', '<table><tbody id="x">'],
    [
      'a self-closed element',
      (d) => d.querySelector('path').append('t'),
      '<path d=""/>',
      '<path d="">t</path>',
    ],
    ['an attribute that stood twice', (d) => d.querySelector('a').removeAttribute('x'), ' x=1 x=2', ''],
  ])('changes only the place of %s', (_, change, before, after) => {
    expect(P.serializeHtml(P.edit(page, (document) => void change(document)))).toBe(
      PAGE.replace(before, after),
    );
  });

  it('reads back as it would without hints, after any edits', () => {
    const pages = [
      page,
      open(
        '<title>t</title>x<p>a<b>b<p>c</b><dl><dt>d<dd>e</dl><select><option>f<option>g</select></body>\n',
      ),
    ];
    const edited = Array.from({ length: cases(600) }, (_, seed) => editPage(pages[seed % 2], seed));
    expect(edited.filter((one) => !pages.includes(one)).length).toBeGreaterThan(edited.length / 2);
    const readings = edited.map(bothReadings);
    expect(readings.flatMap((both, seed) => (both && both[0] !== both[1] ? seed : []))).toEqual([]);
    expect(readings.filter(Boolean).length).toBeGreaterThan((readings.length * 5) / 6);
  });
});

it('respells only the misnested stretch that an edit has changed', () => {
  const around = (middle) => `<P class=a>one<ul><li>x<li>y</ul>${middle}<ul><li>x<li>y</ul><p>two`;
  const page = open(around('<div><b>a<p>b</b>c</p></div>'));
  expect(P.serializeHtml(P.updateAll(page, 'p > b', (b) => P.setAttribute(b, 'id', 'x')))).toBe(
    around('<div><b>a</b><p><b id="x">b</b>c</p></div>'),
  );
});

it('keeps a fragment, in its context', () => {
  for (const [source, context] of [
    ['<TD>1<td>2', 'tr'],
    ["<li class='a'>b", undefined],
    ['a > b', 'style'],
  ]) {
    expect(P.serializeHtml(P.parseHtmlFragment(source as string, context, { spelling: true }))).toBe(source);
  }
});

it('lets no hint bring in markup that the tree lacks', () => {
  expect(P.serializeHtml(open('<select><img src=x onerror=run()><option>a</select>'))).not.toContain('run');
  const forged = { before: '<img>', start: ' onclick=run()', endTag: '</p><img>', last: '<hr>', name: 'img' };
  const page = P.updateAll(open('<p>a</p>'), 'p', (p) => ({ ...p, spelling: forged }));
  expect(P.serializeHtml(page)).toBe('<p>a</p>');
});

describe('encodeHtml', () => {
  const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');

  it.each([
    Buffer.from('<meta charset=windows-1252><p>\xE9\x80', 'latin1'),
    Buffer.from('<p>\xE9', 'latin1'),
    Buffer.from('<meta charset=Shift_JIS><p>\x93\xFA', 'latin1'),
    Buffer.from('\uFEFF<meta charset=windows-1252><p>é'),
    Buffer.from('\uFEFF<p>é', 'utf16le'),
  ])('gives the bytes that were read (%#)', (bytes) => {
    expect(latin1(P.encodeHtml(open(bytes)))).toBe(latin1(bytes));
  });

  it('follows the meta, with references for what the encoding lacks', () => {
    expect(latin1(P.encodeHtml(open('<meta charset=latin1><p title=日>é日')))).toBe(
      '<meta charset=latin1><p title=&#26085;>\xE9&#26085;',
    );
    expectError(
      () => P.encodeHtml(open('<meta charset=latin1><script>日</script>')),
      'InvalidStateError',
      'U+65E5',
    );
  });

  it.each([
    ['<meta charset=latin1>é', '<meta charset=euc-kr>&#233;'],
    [
      '<meta http-equiv=content-type content="text/html; charset=utf-8">',
      '<meta http-equiv=content-type content="text/html; charset=euc-kr">',
    ],
    ['<title>가</title>', '<meta charset="euc-kr"><title>\xB0\xA1</title>'],
  ])('declares the encoding that is asked for in %s', (source, expected) => {
    expect(latin1(P.encodeHtml(open(source), { encoding: 'EUC-KR' }))).toBe(expected);
  });
});
