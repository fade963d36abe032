import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { check, documents } from '../support/arbitraries.js';
import { cases } from '../support/cases.js';
import { randomEdit } from '../support/edits.js';
import { newNodes } from '../support/helpers.js';
import { randomness } from '../support/random.js';

const { element: e } = P;

/** Lines are parted by `|`, to keep a case on one line. */
function laidOut(source, change, { parse = P.parseXml, serialize = P.serializeXml }: any = {}) {
  const before = parse(source.replaceAll('|', '\n'));
  const after = P.edit(
    before,
    (document: any) => void change((selector) => document.querySelector(selector), document),
  );
  const result = P.keepLayout(before, after);
  expect(serialize(P.keepLayout(before, result))).toBe(serialize(result));
  return serialize(result).replaceAll('\n', '|');
}

describe.each<[string, [string, string, (find: any, document: any) => unknown, string][]]>([
  [
    'gives what is added a line',
    [
      [
        'at the end',
        '<r>|  <a/>|</r>',
        ($) => $('r').append(e('b', {}, e('c', {}, 'x'))),
        '<r>|  <a/>|  <b>|    <c>x</c>|  </b>|</r>',
      ],
      [
        'at the start',
        '<r>|\t<a/>|</r>',
        ($) => $('r').prepend(P.comment('c'), P.processingInstruction('p', '')),
        '<r>|\t<!--c-->|\t<?p?>|\t<a/>|</r>',
      ],
      ['with CRLF', '<r>\r| <a/>\r|</r>', ($) => $('a').after(e('b')), '<r>\r| <a/>\r| <b/>\r|</r>'],
      [
        'among blank lines',
        '<r>| <a/>|| <b/>|</r>',
        ($) => $('r').append(e('c')),
        '<r>| <a/>|| <b/>|| <c/>|</r>',
      ],
      [
        'before a blank line',
        '<r>| <a/>| <b/>|| <c/>|</r>',
        ($) => $('b').after(e('x')),
        '<r>| <a/>| <b/>| <x/>|| <c/>|</r>',
      ],
      [
        'in an empty parent',
        '<r>|   <a/>|</r>',
        ($) => $('a').append(e('b')),
        '<r>|   <a>|      <b/>|   </a>|</r>',
      ],
      [
        'in an empty root',
        '<?xml version="1.0"?>|<r/>|',
        ($) => $('r').append(e('b')),
        '<?xml version="1.0"?>|<r>|  <b/>|</r>|',
      ],
      [
        'from a snippet',
        '<r>|  <a/>|</r>',
        ($) => $('a').after(P.parseXmlFragment('\n<b>\n\t<c/>\n\n\t<d/>\n</b>\n')),
        '<r>|  <a/>|  <b>|    <c/>||    <d/>|  </b>|</r>',
      ],
      [
        'in place of another',
        '<r>|  <a>|    <b>1</b>|  </a>|</r>',
        ($) => $('a').replaceWith(e('a', {}, e('b', {}, '2'), e('c'))),
        '<r>|  <a>|    <b>2</b>|    <c/>|  </a>|</r>',
      ],
    ],
  ],
  [
    'takes the line of what is removed',
    [
      ['in the middle', '<r>| <a/>| <b/>| <c/>|</r>', ($) => $('b').remove(), '<r>| <a/>| <c/>|</r>'],
      ['between blank lines', '<r>|<a/>||<b/>||<c/>|</r>', ($) => $('b').remove(), '<r>|<a/>||<c/>|</r>'],
      ['as the only child', '<r>| <a/>|</r>', ($) => $('a').remove(), '<r>|</r>'],
      [
        'before a comment on its line',
        '<r>| <a/> <!--c-->|</r>',
        ($) => $('a').remove(),
        '<r>| <!--c-->|</r>',
      ],
    ],
  ],
  [
    'indents what is moved',
    [
      [
        'inwards',
        '<r>| <a>|  <b x=""|     y=""/>| </a>| <c/>|</r>',
        ($) => $('c').append($('a')),
        '<r>| <c>|  <a>|   <b x=""|      y=""/>|  </a>| </c>|</r>',
      ],
      [
        'outwards',
        '<r>| <w>|  <a>|   <b><c/></b>|  </a>| </w>|</r>',
        ($) => $('w').replaceWith($('a')),
        '<r>| <a>|  <b><c/></b>| </a>|</r>',
      ],
      [
        'among its siblings',
        '<r>| <a/>| <b/>| <c/>|</r>',
        ($) => $('r').append($('a')),
        '<r>| <b/>| <c/>| <a/>|</r>',
      ],
    ],
  ],
  [
    'spells as the file does',
    [
      ['quotes', "<r a='1'/>", ($) => $('r').setAttribute('b', '2'), "<r a='1' b='2'/>"],
      [
        'attributes on lines',
        '<r a="1"|   b="2"/>',
        ($) => $('r').setAttribute('c', '3'),
        '<r a="1"|   b="2"|   c="3"/>',
      ],
      ['the first of those', '<r a="1"|   b="2"/>', ($) => $('r').removeAttribute('a'), '<r b="2"/>'],
      [
        'empty tags',
        "<r>| <a k='1' />|</r>",
        ($) => $('a').after(e('b', { k: '2' })),
        "<r>| <a k='1' />| <b k='2' />|</r>",
      ],
      [
        'CDATA',
        '<r><a><![CDATA[<b>]]></a></r>',
        ($) => ($('a').textContent = '<i>'),
        '<r><a><![CDATA[<i>]]></a></r>',
      ],
    ],
  ],
  [
    'leaves alone',
    [
      [
        'mixed content',
        '<p>|a <b/>|</p>',
        ($) => $('b').after(e('i', {}, e('u'))),
        '<p>|a <b/><i><u/></i>|</p>',
      ],
      [
        'preserved space',
        '<r xml:space="preserve">| <a>|  <b/>| </a>|</r>',
        ($) => $('b').remove(),
        '<r xml:space="preserve">| <a>|  | </a>|</r>',
      ],
      [
        'a file on one line',
        '<?xml version="1.0"?>|<r><a/></r>|',
        ($) => $('a').append(e('b', {}, e('c'))),
        '<?xml version="1.0"?>|<r><a><b><c/></b></a></r>|',
      ],
      [
        'what is away from the change',
        '<r>|<a/>  |     <b/>| <c/>| <d/>|</r>',
        ($) => $('d').remove(),
        '<r>|<a/>  |     <b/>| <c/>|</r>',
      ],
    ],
  ],
])('keepLayout %s', (_, rows) => {
  it.each(rows)('%s', (_, source, change, expected) => expect(laidOut(source, change)).toBe(expected));
});

it('lays out the blocks of an HTML page, and not its inline content', () => {
  const page =
    '<body>|  text|  <ul>|    <li>a</li>|  </ul>|  <nav>|    <a>b</a>|  </nav>|  <pre><div>|<p></p>|</div></pre>|</body>|';
  const change = ($) => ['li', 'a', 'p'].map((name) => $(name).after($(name).cloneNode()));
  const html = { parse: (text) => P.parseHtml(text, { spelling: true }), serialize: P.serializeHtml };
  expect(laidOut(page, change, html)).toBe(
    page
      .replace('</li>', '</li>|    <li></li>')
      .replace('</a>', '</a><a></a>')
      .replace('</p>', '</p><p></p>'),
  );
});

it('gives back the spelling that another library lost', () => {
  const source = "<r>\r\n  <a  k='&#49;' />\r\n  <b>&#160;</b>\r\n</r>\r\n";
  const { document } = new JSDOM(source, { contentType: 'application/xml' }).window;
  document.documentElement.append(document.createElement('c'));
  expect(P.serializeXml(P.keepLayout(P.parseXml(source), P.fromDom(document)))).toBe(
    source.replace('</r>', '  <c />\r\n</r>'),
  );
});

it('makes new records only along the way to the change', () => {
  const before = P.parseXml(`<r>${'\n  <a>\n    <b/>\n  </a>'.repeat(100)}\n</r>`);
  const after = P.updateAt(before, [0, 101], (a) => P.appendChild(a, e('c')));
  expect(newNodes(before, P.keepLayout(before, after))).toHaveLength(6);
});

it('changes only ignorable white space and spelling, and is idempotent', () => {
  /** A tree without its blank text where there is no other text, and with CDATA as text. */
  const essence = (root) =>
    P.normalize(
      P.transform(
        P.transform(root, (node) => (P.isCdata(node) ? P.text(node.data) : node)),
        (node: any) => {
          const isBlank = (child) => P.isText(child) && /^[ \t\n]*$/.test(child.data);
          const hasText = node.childNodes?.some(
            (child) => (P.isText(child) && !isBlank(child)) || P.isEntityReference(child),
          );
          return P.isElement(node) && !hasText
            ? { ...node, childNodes: node.childNodes.filter((child) => !isBlank(child)) }
            : node;
        },
      ),
    );
  const indented = P.parseXml(
    `<r>\n  <a k='1'>\n    <b>x</b>\n    <b>y <i/></b>\n\n    <!--c-->\n    <c />\n  </a>\n  <d>\n    <e>\n      <f><![CDATA[z]]></f>\n    </e>\n  </d>\n</r>`,
  );
  let mended = 0;
  check(fc.oneof(documents, fc.constant(indented)), fc.nat(), (before, seed) => {
    const random = randomness(seed);
    let after = before;
    for (let count = random.below(3); count >= 0; count--) after = randomEdit(after, random);
    const result = P.keepLayout(before, after);
    if (!P.isEqualNode(result, after)) mended++;
    expect(P.isEqualNode(essence(result), essence(after))).toBe(true);
    expect(P.diff(result, P.keepLayout(before, result))).toEqual([]);
  });
  expect(mended).toBeGreaterThan(cases(2));
});
