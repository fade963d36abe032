import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { viaJson } from '../../support/helpers.js';
import { bothReadings, editPage } from '../../support/html-edits.js';
import { copiesOf, sanitized, smuggledIn, tagSoup } from '../../support/html-pages.js';

const open = (source) => P.parseHtml(source, { spelling: true });
const saveAfter = (source, change) => P.serializeHtml(P.edit(open(source), (draft) => void change(draft)));
const seeds = (count) => Array.from({ length: cases(count) }, (_, seed) => seed);

const PIXEL = '<head><noscript><img src=a></noscript></head><body class=x><p>Hello';
const LOOP = '<table>{{#each r}}<tr><td>a</td></tr><tr><td>b</td></tr>{{/each}}</table>';

describe('a page that the parser had to repair', () => {
  it.each([
    PIXEL,
    LOOP,
    '{# n #}\n<!DOCTYPE html>\n<html lang=en>\n<head>\n<title>t</title>\n</head>\n<body>\n</body>\n</html>\n',
    '---\ntitle: t\n---\n<!DOCTYPE html><html><head></head><body id=b>x</body></html>',
    '<head>{{ meta }}<title>t</title></head><body class="b">',
    '<p {{#if a}} id="x"{{else}} id="y"{{/if}}>',
    '<html><head><div></div></head><body>y</body></html>\n',
    '<head></head><link rel=a><body>',
    '<body>a</body>\r\n<script>b</script>\r\n</html>\r\n',
    '<table><plaintext><td>',
    '<div><b>a<p>b</b>c</p></div>',
    '<image src=a`b>',
    '<p><a><b><a></a>a</b></a>',
  ])('is saved as it came, also after storage: %j', (source) => {
    for (const copy of copiesOf(open(source))) expect(P.serializeHtml(copy)).toBe(source);
    expect(P.checkSpelling(open(source))).toEqual([]);
  });

  it('is saved as it came, whatever the order of its tags', () => {
    for (const seed of seeds(1500)) {
      const source = tagSoup(seed, false);
      expect(P.serializeHtml(viaJson(open(source))), `seed ${seed}`).toBe(source);
    }
  });

  it('is saved otherwise just if checkSpelling says so', () => {
    for (const seed of seeds(1000)) {
      const source = tagSoup(seed, true);
      const page = open(source);
      const problems = P.checkSpelling(page);
      for (const { path } of problems) P.nodeAt(page, path);
      const isRefused = problems.some(({ reason }) => reason.startsWith("Can't write"));
      expect(!isRefused && P.serializeHtml(page) === source, source).toBe(problems.length === 0);
    }
  });

  it('reads back as it would without hints, after any edits', () => {
    for (const seed of seeds(500)) {
      const page = editPage(open(tagSoup(seed, false)), seed);
      const [hinted, unhinted] = bothReadings(page) ?? [];
      if (hinted === unhinted) continue;
      // Only the source's own repairs can give some trees, as a link in a link.
      const plain = { spelling: false, doctypeIds: true };
      expect(P.serializeHtml(JSON.parse(hinted as string), plain), `seed ${seed}`).toBe(
        P.serializeHtml(page, plain),
      );
    }
  });

  it('brings back nothing that is not in its tree, after edits or DOMPurify', () => {
    for (const seed of seeds(250)) {
      const page = open(tagSoup(seed, true));
      for (const tree of [page, editPage(page, seed), sanitized(page)])
        expect(smuggledIn(tree), `seed ${seed}`).toEqual([]);
    }
  });

  it.each<[string, string, (document) => unknown, string, string]>([
    ['a cell', LOOP, (d) => (d.querySelector('td').textContent = 'x'), '>a<', '>x<'],
    ['the first row', LOOP, (d) => d.querySelector('tr').remove(), '<tr><td>a</td></tr>', ''],
    ['the loop', LOOP, (d) => d.body.firstChild.replaceData(8, 1, 'rows'), 'each r', 'each rows'],
    ['the start of the loop', LOOP, (d) => d.body.firstChild.insertData(0, 'x'), '{{#', 'x{{#'],
    ['a new row', LOOP, (d) => d.querySelector('tbody').append(d.createElement('tr')), '{{/', '<tr></tr>{{/'],
    [
      'a first child of a late body',
      '<head>{{ m }}</head><body id=b>',
      (d) => d.body.prepend(d.createElement('hr')),
      '{{',
      '<hr>{{',
    ],
    ['the image', PIXEL, (d) => d.querySelector('img').setAttribute('src', 'b'), 'src=a', 'src=b'],
    ['the body', PIXEL, (d) => (d.body.className = 'y'), 'class=x', 'class=y'],
  ])('changes only at %s', (_, source, change, before, after) => {
    expect(saveAfter(source, change)).toBe(source.replace(before, after));
  });

  it.each<[string, (document) => unknown]>([
    ['the end of the head', (d) => d.head.append(Object.assign(d.createElement('link'), { id: 'new' }))],
    ['the start of the body', (d) => d.body.prepend(Object.assign(d.createElement('p'), { id: 'new' }))],
    [
      'the place of the text',
      (d) => d.querySelector('p').replaceWith(Object.assign(d.createElement('p'), { id: 'new' })),
    ],
  ])('does not hide in a noscript what is put at %s', (_, change) => {
    for (const source of [PIXEL, PIXEL.replace('<body class=x>', '')])
      expect(P.selectOne(P.parseHtml(saveAfter(source, change), { scripting: true }), '#new')).not.toBeNull();
  });

  it('gets back the </noscript> that an earlier release lost in parsing', () => {
    const hints = {
      html: { startTag: '', endTag: '' },
      head: { endTag: '' },
      noscript: { endTag: '', follower: '/head' },
    };
    let stored = P.parseHtml(PIXEL);
    for (const [name, spelling] of Object.entries({ ...hints, body: hints.html }))
      stored = P.updateAll(stored, name, (node) => ({ ...node, spelling }));
    expect(P.serializeHtml({ ...stored, spelling: { syntax: 'html' } })).toBe(
      '<head><noscript></noscript><body class="x"><img src="a"><p>Hello</p>',
    );
  });

  it('gets both tags of a tbody that has to be written', () => {
    const source = '<table>\n<tr><td>a</td></tr>\n<tr><td>b</td></tr>\n</table>';
    expect(saveAfter(source, (d) => d.querySelector('tr').remove())).toBe(
      '<table>\n<tbody>\n<tr><td>b</td></tr>\n</tbody></table>',
    );
  });

  it('has its nodes located where they are written', () => {
    const textAt = (source, path) => {
      const { start, end } = P.locate(open(source), path);
      expect(P.pathAtOffset(open(source), start.offset)).toEqual(path);
      return source.slice(start.offset, end.offset);
    };
    expect(textAt('<p a="1" a="2" b="3">', [0, 1, 0, '@1'])).toBe('b="3"');
    expect(textAt(LOOP, [0, 1, 1, 0, 1])).toBe('<tr><td>b</td></tr>');
    expect(textAt(LOOP, [0, 1, 1])).toBe(LOOP);
    expect(textAt(PIXEL, [0, 1, '@0'])).toBe('class=x');
  });
});

describe('checkSpelling', () => {
  it('names a tag that is dropped, and its place', () => {
    const page = open('<form id=a>\n<p></i><form id=b>x</p></form>');
    expect(P.serializeHtml(page)).toBe('<form id=a>\n<p></i>x</p></form>');
    expect(P.checkSpelling(page)).toEqual([
      { path: [0, 1, 0, 1], reason: expect.stringMatching(/<form> at line 2, column 8/) },
    ]);
  });

  it('names what an edit keeps from going back to its place', () => {
    const page = P.edit(open(LOOP), (d: any) => void d.querySelector('table').before(d.createComment('c')));
    expect(P.checkSpelling(page)).toEqual([{ path: [0, 1, 0], reason: expect.stringMatching(/moved/) }]);
  });

  it('says that a page has no spelling', () => {
    expect(P.checkSpelling(P.parseHtml('a'))).toEqual([
      { path: [], reason: expect.stringMatching(/spelling/) },
    ]);
  });
});

describe('a comment with </noscript>', () => {
  const comment = '<!-- </noscript><img onerror=x> -->';
  const outside = `<body><noscript></noscript>${comment}`;

  it.each([`<body><noscript>${comment}</noscript>`, outside])('stays in %s', (source) => {
    expect(P.serializeHtml(open(source))).toBe(source);
  });

  it('is refused once an edit moves it into a noscript, where it would turn into markup', () => {
    const move = ({ body }) => body.firstChild.append(body.lastChild);
    expect(() => saveAfter(outside, move)).toThrow("Can't write");
  });
});
