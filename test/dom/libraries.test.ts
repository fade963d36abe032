// Other people's DOM code, unmodified.
import { select } from 'd3-selection';
import { expect, it } from 'vitest';
import { onBoth, readArticle } from '../support/libraries.js';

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
