import * as P from 'persistent-dom';
import { evaluate } from 'persistent-dom/xpath';
import { describe, expect, it } from 'vitest';
import { expectError } from '../support/helpers.js';

const doc = P.parseXml(
  '<!DOCTYPE r [<!ENTITY e "<b id=\'5\'/>">]><r xmlns:w="u"><a id="1" class="x y"><B id="2" w:k="v"/></a><w:p id="3"> </w:p><p id="4">t</p>&e;</r>',
  { entityReferences: 'keep' },
);
const ids = (cursors) => cursors.map(({ node }) => P.getAttribute(node, 'id')).join('');

describe('selectors', () => {
  it.each([
    ['b', '5'],
    ['B', '2'],
    ['p', '34'],
    ['w|p', '3'],
    ['w\\:p', '3'],
    ['*|p', '34'],
    ['|p', '4'],
    ['[w|k=v]', '2'],
    ['[w\\:k]', '2'],
    ['[k]', ''],
    ['.y > *', '2'],
    ['r *', '12345'],
    ['a ~ *', '345'],
    ['p + b', '5'],
    [':empty', '25'],
    [':root > :nth-child(even)', '35'],
    [':nth-last-child(1 of p)', '4'],
    ['r > :only-of-type:not(a)', '345'],
    [':has(> B)', '1'],
    [':has(+ p ~ b)', '13'],
    ['[id="4"], a', '14'],
  ])('%s', (selector, expected) => expect(ids(P.select(doc, selector))).toBe(expected));

  it('ignore case in HTML, but not in XHTML', () => {
    expect(ids(P.select(P.parseHtml('<input id=1 type=TEXT>'), 'INPUT[TYPE=text]'))).toBe('1');
    expect(P.select(P.parseXml(`<p xmlns="${P.HTML_NAMESPACE}"/>`), 'P')).toEqual([]);
  });

  it('work from a cursor, and see its ancestors', () => {
    const inner = P.selectOne(doc, 'B') as P.Cursor;
    expect(P.pathOf(inner)).toEqual([1, 0, 0]);
    expect([P.matches(inner, 'r B'), P.matches(inner.node, 'r B')]).toEqual([true, false]);
    expect(P.closest(inner, '.x')).toEqual(inner.parent);
    expect(ids(P.select(inner.parent as P.Cursor, 'r :scope > *'))).toBe('2');
  });

  it.each(['', 'a >', '> a', '#1', '[a', 'w:p'])('refuse %j', (selector) =>
    expectError(() => P.select(doc, selector), 'SyntaxError', 'selector'),
  );

  it('drive updateAll, inner matches first', () => {
    const tree = P.parseXml('<r><i><i/></i><k/><i/></r>');
    let count = 0;
    const result = P.updateAll(tree, 'i', (node) =>
      ++count < 3 ? P.setAttribute(node, 'n', `${count}`) : null,
    );
    expect(P.serializeXml(result)).toBe('<r><i n="2"><i n="1"/></i><k/></r>');
    expect(P.nodeAt(result, [0, 1])).toBe(P.nodeAt(tree, [0, 1]));
    expect(P.updateAll(tree, 'i', (node) => node)).toBe(tree);
  });
});

describe('XPath', () => {
  it('gives cursors and values', () => {
    expect(evaluate(doc, '//B/@w:k | /r/b').map((item) => P.pathOf(item as P.Cursor))).toEqual([
      [1, 0, 0, '@1'],
      [1, 3, 0],
    ]);
    expect(evaluate(doc, 'sum(//@id), string(/r), count(/node()), count(/r/@*), map { "a": [1] }')).toEqual([
      15,
      ' t',
      1,
      0,
      { a: [1] },
    ]);
  });

  it('takes namespaces, variables and a cursor', () => {
    const a = P.cursorAt(doc, [1, 0]);
    expect(ids(evaluate(doc, '//x:p', { namespaces: { x: 'u' } }))).toBe('3');
    expect(ids(evaluate(a, '../*[@id = $id][$from << .]', { variables: { id: '4', from: a } }))).toBe('4');
    expect(evaluate(P.parseHtml('<p>a<p>b'), '//p ! string()')).toEqual(['a', 'b']);
  });

  it('tells one value in two places apart', () => {
    const twin = P.element('t');
    expect(evaluate(P.element('r', {}, twin, twin), 't').map((item) => P.pathOf(item as P.Cursor))).toEqual([
      [0],
      [1],
    ]);
  });

  it('knows every kind of ID, and HTML from inside an svg', () => {
    const ids = P.parseXml(
      '<!DOCTYPE r [<!ATTLIST b k ID #IMPLIED>]><r><a xml:id="x"/><b k="y"/><c id="z"/></r>',
    );
    expect(evaluate(ids, 'id("x y z") ! name(), count(//*[@id])')).toEqual(['a', 'b', 'c', 1]);
    expect(
      evaluate(P.selectOne(P.parseHtml('<div><svg><g>'), 'g') as P.Cursor, 'count(ancestor::div)'),
    ).toEqual([1]);
  });

  it('takes whole numbers as integers, and gives a duration as text', () => {
    expect(evaluate(doc, '1 to $n, $x, $big', { variables: { n: 3, x: 0.5, big: 2 ** 40 } })).toEqual([
      1,
      2,
      3,
      0.5,
      2 ** 40,
    ]);
    expect(evaluate(doc, 'xs:date("2020-01-03") - xs:date("2020-01-01"), [xs:duration("P14M")]')).toEqual([
      'P2D',
      ['P1Y2M'],
    ]);
  });

  it('names a bad expression', () => expectError(() => evaluate(doc, '//['), 'SyntaxError', 'XPST0003'));
});

describe('selectors in HTML', () => {
  const page =
    P.parseHtml(`<svg id=1 viewBox="0 0 1 1"></svg><ul><li id=2 class="h Foo"><li id=3 class=w-1/2><li id=hello></ul>
    <fieldset id=4 disabled><input id=5></fieldset><input id=6><select><optgroup><option id=7>a<option>b</select><p id=a\u00A0b>one two`);

  it.each([
    ['[viewBox]', '1'],
    ['li:nth-child(2n+1 of :not(.h))', '3'],
    [':nth-child(1 of .w-1\\/2)', '3'],
    ['#hel\\6C o, #hel\\6C\r\no', 'hello'],
    ['#a\u00A0b', 'a\u00A0b'],
    ['.foo', '2'],
    [':disabled', '45'],
    [':read-write', '6'],
    [':checked', '7'],
    ['p:contains(one two):icontains("ONE")', 'a\u00A0b'],
    [':text[id!=5]', '6'],
    [':is(:nope, [id=1])', '1'],
  ])('%s', (selector, expected) => expect(ids(P.select(page, selector))).toBe(expected));
});

it('compares the value of type in any case only on an HTML element', () => {
  const page = P.parseHtml('<svg type="TEXT"></svg><input type="TEXT">');
  expect(P.select(page, '[type=text]').map(({ node }) => node.localName)).toEqual(['input']);
});
