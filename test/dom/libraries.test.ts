// Other people's DOM code, unmodified.

import { createRequire } from 'node:module';
import { kml } from '@tmcw/togeojson';
import { select } from 'd3-selection';
import * as textQuote from 'dom-anchor-text-quote';
import createPurifier from 'dompurify';
import { jQueryFactory } from 'jquery/factory';
import Mark from 'mark.js';
import { DOMParser as ProseMirrorParser } from 'prosemirror-model';
import { schema } from 'prosemirror-schema-basic';
import Turndown from 'turndown';
import { afterEach, expect, it, vi } from 'vitest';
import { onBoth, purify, readArticle } from '../support/libraries.js';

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

const require = createRequire(import.meta.url);

const PAGE = `<!DOCTYPE html><main><h1>Tide tables</h1><p class="lead">High <b>water</b> at six, <span style="font-weight: 700">low</span>
  <em>wa</em>ter at <a href="/noon" title="Noon">noon</a>.</p><ul><li>Spring<li data-kind="neap">Neap</ul><pre><code>a &lt; b</code></pre></main>`;

/** Runs code on both DOMs, expects the same of them, and gives that. */
function same(html, code) {
  const [ours, theirs] = onBoth(html, code);
  expect(ours).toEqual(theirs);
  return ours;
}

function useGlobalsOf(window) {
  for (const name of ['window', 'document', 'Node', 'NodeList', 'NodeFilter', 'HTMLElement'])
    vi.stubGlobal(name, window[name]);
}
afterEach(() => vi.unstubAllGlobals());

it.each([
  PAGE,
  '<p onclick="run()">a<script>run()</script><img src=x onerror=run()><a href="javascript:run()">b</a><iframe srcdoc="run()"></iframe>',
  '<svg viewBox="0 0 1 1"><g onload="run()"><a xlink:href="javascript:run()">a</a></g><foreignObject><p>b</p></foreignObject></svg>',
  '<math><mi>x</mi><mtext><table><style>a{}</style></table></mtext></math><!-- run() --><blink>kept</blink>',
  '<template><b onclick="run()">{{a}}</b><template><script>run()</script></template></template><p id="body" name="cookie"><p id="content" name="value"><p id="submit">',
  ' <form><input name="attributes"><button formaction="javascript:run()">go</button></form><noscript><p title="a>b"></noscript>',
])('runs DOMPurify as jsdom does, on strings and in place (%#)', (html) => {
  expect(same(html, (_, window) => purify(html, window)).join()).not.toContain('run()');
});

it('gets a fragment and XHTML from DOMPurify', () => {
  const results = same('', (document, window) => {
    const purifier = createPurifier(window);
    document.body.append(purifier.sanitize('<b onclick="run()">a</b>', { RETURN_DOM_FRAGMENT: true }));
    return [
      document.body.innerHTML,
      purifier.sanitize('<b onclick="run()">a</b>', { PARSER_MEDIA_TYPE: 'application/xhtml+xml' }),
    ];
  });
  expect(results).toEqual(['<b>a</b>', '<b xmlns="http://www.w3.org/1999/xhtml">a</b>']);
});

it("runs ProseMirror's DOMParser as jsdom does", () => {
  const parsed = same(PAGE, (document) => String(ProseMirrorParser.fromSchema(schema).parse(document.body)));
  expect(parsed).toContain('strong("low")');
});

it('runs mark.js as jsdom does', () => {
  const [marked] = same(PAGE, (document, window) => {
    useGlobalsOf(window);
    const marker = new Mark(document.querySelectorAll('main'));
    marker.mark('water', { acrossElements: true });
    const html = document.body.innerHTML;
    marker.unmark();
    return [html, document.body.innerHTML, document.querySelector('p').childNodes.length];
  });
  expect(marked).toContain('<em><mark data-markjs="true">wa</mark></em><mark data-markjs="true">ter</mark>');
});

it('runs morphdom as jsdom does', () => {
  const target =
    '<div class="b"><i id="two">2!</i><b>new</b><i id="one">1</i><textarea>later</textarea><input value="b"><select><option>a</option></select></div>';
  const html =
    '<div title="a"><i id="one">1</i><i id="two">2</i><textarea>first</textarea><input value="a" disabled><select><option selected>b</select></div>';
  const result = same(html, (document, window) => {
    // It takes its document as it loads.
    useGlobalsOf(window);
    delete require.cache[require.resolve('morphdom')];
    const one = document.getElementById('one');
    require('morphdom')(document.body.firstChild, target);
    return [document.body.innerHTML, one.isConnected];
  });
  expect(result).toEqual([target, true]);
});

it('runs dom-anchor-text-quote as jsdom does', () => {
  const [quote] = same(PAGE, ({ body }, window) => {
    useGlobalsOf(window);
    const range = textQuote.toRange(body, { exact: 'water at six', prefix: 'High ' });
    return [textQuote.fromRange(body, range), range.startContainer.data, range.endOffset];
  });
  expect(quote.exact).toBe('water at six');
});

it("runs jQuery's finding and editing as jsdom does", () => {
  const [html] = same(PAGE, (document, window) => {
    const $ = jQueryFactory(window);
    $('li:contains(Neap)')
      .addClass('low')
      .attr('title', 'Small')
      .before('<li>Slack</li>')
      .clone()
      .prependTo('ul');
    $('p > b').wrap('<i>').parent().nextAll('em').contents().unwrap();
    $('h1').text('<Tides>').css('color', 'red').after($('<table>').append('<tr><td>6:10</td></tr>'));
    $('pre').replaceWith($.parseHTML('<hr>end'));
    $('li').first().remove();
    return [
      document.body.innerHTML,
      $('.low').data('kind'),
      $('a').closest('.lead').index(),
      $('main').find('li, a').length,
    ];
  });
  expect(html).toContain('<li>Slack</li><li data-kind="neap" class="low" title="Small">');
});

it('runs turndown as jsdom does', () => {
  expect(same(PAGE, ({ body }) => new Turndown().turndown(body))).toContain('High **water** at six');
});

it('runs togeojson as jsdom does', () => {
  const source = `<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Style id="s"><LineStyle><width>2</width></LineStyle></Style>
    <Placemark><name>Pier</name><description><![CDATA[<b>Old</b>]]></description><styleUrl>#s</styleUrl>
    <LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></Document></kml>`;
  const { features } = same('', (_, { DOMParser }) =>
    kml(new DOMParser().parseFromString(source, 'text/xml')),
  );
  expect(features[0].geometry.coordinates).toEqual([
    [1, 2],
    [3, 4],
  ]);
});
