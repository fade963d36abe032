import * as P from 'persistent-dom';
import { parseHtml, parseHtmlFragment, serializeHtml } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { expectError } from '../../support/helpers.js';
import { forgeries } from '../../support/html-trees.js';

const h = P.inNamespace(P.HTML_NAMESPACE);
const first = (source, context?) => parseHtmlFragment(source, context).childNodes[0] as P.ElementNode;

describe('parseHtml', () => {
  it('builds the records that the builders do', () => {
    const expected = P.htmlDocument(
      P.documentType('html'),
      h('html', {}, h('head'), h('body', {}, h('p', { id: 'x' }, 'a'))),
    );
    expect(parseHtml('<!doctype HTML><P ID=x>a')).toEqual(expected);
  });

  it('reads a fragment in its context, and foreign content in its namespace', () => {
    expect([first('<td>x', 'tr'), first('<td>x', h('div'))]).toEqual([h('td', {}, 'x'), P.text('x')]);
    const svg = first('<svg viewbox="0" xlink:href="a"/>');
    expect([
      svg.namespaceURI,
      P.getAttribute(svg, 'viewBox'),
      P.getAttributeNS(svg, P.XLINK_NAMESPACE, 'href'),
    ]).toEqual([P.SVG_NAMESPACE, '0', 'a']);
  });

  it("keeps a template's content apart", () => {
    const [template, other] = [first('<template><b>x</b></template>'), first('<template>y</template>')];
    expect(template).toMatchObject({ childNodes: [], content: { childNodes: [h('b', {}, 'x')] } });
    expect(serializeHtml(P.cloneNode(template, true))).toBe('<template><b>x</b></template>');
    expect(P.isEqualNode(template, other)).toBe(true);
    expect(P.apply(template, P.diff(template, other))).toEqual(other);
  });

  it('keeps the order of attributes and ignores their case', () => {
    const changed = P.setAttribute(P.setAttribute(first('<p b="1" 2="x" a="3">'), 'B', '9'), 'C', '4');
    expect(serializeHtml(changed)).toBe('<p b="9" 2="x" a="3" c="4"></p>');
    expect(P.getElementsByTagName(P.fragment(changed), 'P')).toEqual([changed]);
  });

  it.each([
    ['undeclared UTF-8', Buffer.from('<p>é€')],
    ['undeclared windows-1252', Buffer.from('<p>é\x80', 'latin1')],
    ['a mark over a meta', Buffer.from('\uFEFF<meta charset=koi8-r><p>é€', 'utf16le')],
    [
      'a meta in capitals',
      Buffer.from(
        '<META HTTP-EQUIV=Content-Type CONTENT="text/html; CHARSET=ISO-8859-15"><p>é\xA4',
        'latin1',
      ),
    ],
    ['a late meta', Buffer.from(`<!--${' '.repeat(2000)}--><meta charset=iso-8859-15><p>é\xA4`, 'latin1')],
  ])('reads %s', (_, bytes) => expect(P.selectOne(parseHtml(bytes), 'p')?.node).toEqual(h('p', {}, 'é€')));

  it('refuses bytes that are not the UTF-8 they declare, unless asked to replace them', () => {
    const bytes = Buffer.from('<meta charset=utf-8><p>é.', 'latin1');
    expectError(() => parseHtml(bytes), 'ParseError', 'option encoding');
    expect(serializeHtml(parseHtml(bytes, { invalidBytes: 'replace' }))).toContain('\uFFFD.');
  });
});

describe('serializeHtml', () => {
  it.each([
    '<pre>\n\nx</pre>',
    '<p title="&quot;&amp;">&lt;&nbsp;<br></p>',
    '<script>if (a < b && "<!--") {}</script>',
    '<svg><style>&lt;a</style></svg>',
  ])('writes %j as it was', (source) => expect(serializeHtml(first(source))).toBe(source));

  it.each([
    h('script', {}, '</script><b>'),
    h('script', {}, '</scr', 'IPT >'),
    h('script', {}, '<!--<script>'),
    h('style', {}, '</style>'),
    h('textarea', {}, P.comment('</textarea><b>')),
    h('noscript', {}, h('style', {}, '</noscript><b>')),
    h('select', {}, h('style', {}, '<script>')),
    P.comment('--><b>'),
    P.comment('><b>'),
    h('br', {}, 'lost'),
  ])('refuses case %#, where text would turn into markup or be lost', (node) => {
    expectError(() => serializeHtml(h('div', {}, node)), 'InvalidStateError', 'at [0');
  });

  it('escapes text that the parser will not read as raw', () => {
    expect(serializeHtml(P.elementNS(P.SVG_NAMESPACE, 'svg', {}, h('style', {}, '<img>')))).toBe(
      '<svg><style>&lt;img&gt;</style></svg>',
    );
  });
});

describe('text in foreign content', () => {
  const [s, m] = [P.SVG_NAMESPACE, P.MATHML_NAMESPACE].map(P.inNamespace);

  it('is raw only where the parser reads it so', () => {
    const inner = s('svg', {}, s('foreignObject', {}, h('style', {}, '<img id=x>')));
    expect(serializeHtml(inner)).toContain('<style><img id=x></style>');
    expect(serializeHtml(m('math', {}, inner))).toContain('<style>&lt;img id=x&gt;</style>');
  });

  it('is refused in a comment that the parser would read as raw text', () => {
    const style = s('style', {}, P.comment('</style><img id=x>'));
    expect(serializeHtml(s('svg', {}, style))).toContain('<!--</style><img id=x>-->');
    expectError(() => serializeHtml(s('svg', {}, h('p'), style)), 'InvalidStateError', 'at [1, 0]');
  });

  it('never turns into markup', () => {
    const count = cases(1000);
    const { failures, written } = forgeries(count);
    expect(failures).toEqual([]);
    expect(written).toBeGreaterThan(count / 2);
  });
});
