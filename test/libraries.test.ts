// Other people's DOM code, unmodified, and a live DOM beside ours.
import { select } from 'd3-selection';
import { JSDOM } from 'jsdom';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { expectError } from './support/helpers.js';
import { onBoth, readArticle } from './support/libraries.js';

it('runs @mozilla/readability as jsdom does', () => {
  const paragraph = `<p>${'The tide comes in twice a day, and goes out as often. '.repeat(6)}<a href="../more">More</a><br><br>Then it turns.</p>`;
  const html = `<title>Tides | Almanac</title><meta name="author" content="The Almanac"><nav class="menu"><a href="/">Home</a></nav>
    <article><h1>Tides</h1>${paragraph.repeat(4)}<p style="display: none">Hidden</p><img class="lazy" data-src="sea.jpg">
    <noscript><img src="sea.jpg"></noscript><font>Old</font><table><tr><th>High<td>6:10</table></article><script>track()</script>`;
  const [ours, theirs]: any[] = onBoth(html, readArticle);
  expect(ours).toEqual(theirs);
  expect(ours.content).toContain('https://example.org/more');
  expect(ours.content).not.toContain('Hidden');
});

it('runs d3-selection as jsdom does', () => {
  const [ours, theirs] = onBoth('<ul></ul>', (document) => {
    const body = select(document.body);
    const show = (data) =>
      body
        .select('ul')
        .selectAll('li')
        .data(data, String)
        .join('li')
        .classed('odd', (n) => n % 2)
        .text(String);
    show([1, 2, 3]);
    show([3, 4, 1]).style('color', 'red').filter(':first-child').clone(true).raise().html('<b>copy</b>');
    body.insert('svg', 'ul').append('use').attr('href', '#a').attr('viewBox', '0 0 1 1');
    return document.body.innerHTML;
  });
  expect(ours).toBe(theirs);
  expect(ours).toContain('<li class="odd" style="color: red;">3</li>');
});

describe('a live DOM', () => {
  const html =
    '<!DOCTYPE html><p @click="go" id="a">one<!--c--></p><template><b>t</b></template><svg xlink:href="x"><a:b/></svg><o:p>x</o:p>';
  const { document } = new JSDOM(html).window;

  it('is captured and built as the parser has it', () => {
    expect(P.fromDom(document)).toEqual(P.parseHtml(html));
    expect(P.fromDom(P.toDom(P.parseHtml(html), document))).toEqual(P.parseHtml(html));
  });

  it('is patched in place, but for a renamed root', () => {
    const before = P.parseHtmlFragment('<ul><li>1</li><li>2</li></ul>').childNodes[0] as P.ElementNode;
    const live: any = P.toDom(before, document);
    const [first, second] = live.childNodes;
    const after = P.insertBefore(
      P.updateAt(before, [1, 0], () => '2nd'),
      P.comment('new'),
      0,
    );
    expect(P.patchDom(live, before, after)).toBe(live);
    expect([live.innerHTML, live.children[0] === first, live.lastChild === second]).toEqual([
      '<!--new--><li>1</li><li>2nd</li>',
      true,
      true,
    ]);
    expect(P.patchDom(live, after, P.renameNode(after, P.HTML_NAMESPACE, 'ol')).outerHTML).toMatch(
      /^<ol><!--new-->/,
    );
  });

  it('is not patched blindly after something else changed it', () => {
    expectError(
      () => P.patchDom(document.createElement('p'), P.fragment('a'), P.fragment('b')),
      'InvalidStateError',
      'at [0]',
    );
    expectError(() => P.normalize(document as any), 'TypeError', 'fromDom');
  });
});
