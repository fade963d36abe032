import * as P from 'persistent-dom';
import { checkRoundTrip, element, parseXml } from 'persistent-dom';
import { describe, expect, it } from 'vitest';

describe('checkRoundTrip', () => {
  const h = P.inNamespace(P.HTML_NAMESPACE);
  const problem = (path, reason) => ({ path, reason: expect.stringContaining(reason) });

  it('ignores fragmented text and missing declarations', () => {
    expect(checkRoundTrip(P.elementNS('u', 'r', {}, 'a', '', 'b', P.cdata(']]>')))).toEqual([]);
    expect(checkRoundTrip(h('body', {}, h('pre', {}, '', '\n', 'x')))).toEqual([]);
  });

  it('lists each problem of an HTML tree once', () => {
    const tree = h(
      'section',
      {},
      h('p', {}, 'a', h('div')),
      h('p', {}, 'fine'),
      h('script', {}, '</script>'),
      h('table', {}, h('tr')),
      h('i', {}, '\r'),
    );
    expect(checkRoundTrip(tree)).toEqual([
      problem([0, 1], '<div> inside <p>'),
      problem([2], "Can't write <script>"),
      problem([3, 0], 'read back in <tbody>'),
      problem([4, 0], '"\\n"'),
    ]);
    expect(checkRoundTrip(P.htmlDocument(h('html', {}, h('body'))))).toEqual([
      problem([0], 'would gain <head>'),
    ]);
  });

  it('lists each problem of an XML tree', () => {
    const doc = P.updateAt(parseXml('<!DOCTYPE r [<!ATTLIST c d CDATA "1">]><r/>'), [1], (r) =>
      P.appendChild(r, [P.comment('--'), element('c', { a: '\0' })]),
    );
    expect(checkRoundTrip(doc)).toEqual([
      problem([1, 0], '"--"'),
      problem([1, 1], 'would gain the attribute d'),
      problem([1, 1, '@0'], 'U+0000'),
    ]);
  });
});
