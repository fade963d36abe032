import fc from 'fast-check';
import * as P from 'persistent-dom';
import { evaluate } from 'persistent-dom/xpath';
import { expect, it } from 'vitest';
import { check } from '../support/arbitraries.js';

const doc = P.parseXml(
  '<r xmlns:p="urn:p"><a b="1">x<a b="2" p:b="3"/><b/></a><b><a>//a</a><p:a b="1"/><a b="1"><b>x</b></a></b></r>',
);
const PREDICATES = [
  '[@b]',
  '[@b="1"]',
  '[ @b > 1 or b ]',
  '[not(@p:b)]',
  '[contains(., "x")]',
  '[1]',
  ' [2]',
  '[$n]',
  '[@b = $n]',
  '[last()]',
  '[position() = 1]',
  '[@b and position() < 2]',
  '[count(b)]',
  '[@b + 0]',
];
const steps = fc
  .tuple(
    fc.constantFrom('a', 'b', '*', 'p:a', '*:a', 'text()', '@b'),
    fc.subarray(PREDICATES, { maxLength: 2 }),
  )
  .map(([name, predicates]) => name + predicates.join(''));

it('finds by // what the steps that it stands for find', () => {
  check(fc.array(steps, { minLength: 1, maxLength: 2 }), (path) => {
    const found = (separator) =>
      evaluate(doc, separator + path.join(separator), { variables: { n: 1 } }).map((item: any) =>
        P.pathOf(item),
      );
    expect(found('//')).toEqual(found('/descendant-or-self::node()/'));
  });
});

it('leaves strings, namespace names and comments alone', () => {
  expect(evaluate(doc, 'count(//a[. = "//a"]), "//a", \'//b\'')).toEqual([1, '//a', '//b']);
  expect(evaluate(P.parseXml('<a xmlns="x://a/"/>'), 'count(/Q{x://a/}a)')).toEqual([1]);
  expect(evaluate(doc, '(: " :) "//a"')).toEqual(['//a']);
  expect(evaluate(doc, `(: (: :) ' :) '(: //a', ")/a"`)).toEqual(['(: //a', ')/a']);
});

it("refuses a wrong expression in the user's own words", () => {
  expect(() => evaluate(doc, 'r///a')).toThrow(/XPST0003/);
  expect(() => evaluate(doc, '//a/[')).toThrow(/^(?![\s\S]*descendant::a)[\s\S]*XPST0003/);
});

it('gives each node of a path once and in order, whatever the path starts with', () => {
  const tree = P.parseXml(
    '<r><a><b><a/><a b="1"><b/></a></b><a><b/></a><b><b/><a/></b></a><b b="1"><a><a/><b/></a><a/></b><a/></r>',
  );
  const keyOf = (place) => P.pathOf(place).join();
  const inOrder = [...P.walk(tree)];
  const variables = { v: P.select(tree, 'a, b').toReversed(), one: P.cursorAt(tree, [0]) };
  /** Runs one step from one node at a time, so that no order is left to the engine. */
  const follow = (places, step) => {
    const found = new Set(places.flatMap((place) => evaluate(place, step, { variables }).map(keyOf)));
    return inOrder.filter((place) => found.has(keyOf(place)));
  };
  const starts = [
    '(//a|//b)',
    '(//b, //a)',
    '$v?*',
    '$v?*[*]',
    '$one',
    '$v?3',
    'reverse(//a)',
    '(//*)[a]',
    '//a',
    '*/*/*',
    '/r/*',
    'r/a/*/*[1]',
    '.',
  ];
  const axes = ['descendant', 'descendant-or-self', 'parent', 'ancestor', 'following', 'preceding'];
  const moves = [
    ...[
      'a',
      'b',
      '*',
      '*[@b]',
      'a[1]',
      'following::a[*]',
      '..',
      '(a|b)',
      '(.|*)',
      'following-sibling::*',
      'preceding-sibling::a',
    ],
    ...axes.map((axis) => `${axis}::*`),
  ];
  const path = fc.array(fc.tuple(fc.constantFrom('/', '//'), fc.constantFrom(...moves)), {
    minLength: 1,
    maxLength: 3,
  });
  check(fc.tuple(fc.constantFrom(...starts), path), ([start, rest]) => {
    const expected = rest.reduce(
      (places, [separator, step]) =>
        follow(separator === '//' ? follow(places, 'descendant-or-self::node()') : places, step),
      follow([tree], start),
    );
    expect(evaluate(tree, start + rest.flat().join(''), { variables }).map(keyOf)).toEqual(
      expected.map(keyOf),
    );
  });
  expect(evaluate(P.parseXml('<r><ul><ol><li/><li/></ol></ul></r>'), 'count((//ul|//ol)//li)')).toEqual([2]);
});

it.each(['local', 'map', 'math', 'array', 'fn', 'xs', 'xsi', 'err', 'fontoxpath'])(
  "reads the prefix %s as the document's in a name test, and as XPath's elsewhere",
  (p) => {
    const tree = P.parseXml(`<r xmlns:${p}="urn:own"><${p}:a ${p}:k="1"/><a k="1"/><a k="2"/></r>`);
    for (const path of [
      `//${p}:a`,
      `r/child::${p}:*`,
      `//@${p}:k`,
      `//*[attribute::${p}:*]`,
      `//element(${p}:a)`,
    ])
      for (const call of [`count(${path})`, `count(reverse(${path}))`])
        expect(evaluate(tree, call), call).toEqual([1]);
    const builtIn = `fn:count(//${p}:a) cast as xs:string, 1 instance of xs:integer, map:size(map {}), math:sqrt#1(4),
      function($n as xs:integer) as xs:integer { $n }(3), "${p}:a"`;
    expect(evaluate(tree, builtIn)).toEqual(['1', true, 0, 2, 3, `${p}:a`]);
  },
);

it('names the cure for // outside a document', () => {
  expect(() => evaluate(P.element('r'), '//a')).toThrow('Write .//');
});

const page = P.parseHtml('<P><INPUT TYPE=Text></P><svg viewBox="0 0 1 1"><foreignObject/></svg>');

it.each([
  ['count(//INPUT)', 1],
  ['count(/HTML/Body/child::P[INPUT and not(DIV)])', 1],
  ['count(//input[@TYPE = "Text"][attribute::Type])', 1],
  ['string(//INPUT/@TYPE[1])', 'Text'],
  ['count(//*[@viewBox]/*:foreignObject)', 1],
  ['count(//*[@viewbox])', 0],
  ['count(//Q{http://www.w3.org/2000/svg}foreignObject)', 1],
  ['let $A := map { "K": 1, "k": 2 }, $a := 5 return $A?K + 1E1', 11],
  [`count((: it's :) //INPUT[@type = 'Text'])`, 1],
  ['local-name-from-QName(QName("urn:A", "B"))', 'B'],
])('takes HTML names in any case, and no other: %s', (expression, expected) => {
  expect(evaluate(page, expression)).toEqual([expected]);
});

it('keeps the case of names outside HTML', () => {
  expect(evaluate(P.parseXml('<r><A/><a/><a/></r>'), 'count(//A)')).toEqual([1]);
  expect(evaluate(page, 'count(//foreignObject)', { namespaces: { '': P.SVG_NAMESPACE } })).toEqual([1]);
});

it.each([
  ['//p[contains(text(), "a")]', 'Write . for all', '//p[contains(., "a")]'],
  ['//p[string(text()) = "a"]', '(…)[1]', '//p[string((text())[1]) = "a"]'],
  ['//p[n + 1 = 8]', '(…)[1]', '//p[(n)[1] + 1 = 8]'],
  ['//q[string(n) = 7]', 'number(…)', '//q[number(string(n)) = 7]'],
  ['//q[n = 7]', 'number(n)', '//q[number(n) = 7]'],
  ['//p[n = 8]', 'n[number() = 7]', '//p[n[number() = 7]]'],
])('names the cure for %s, which XPath 1.0 would take', (expression, cure, cured) => {
  const tree = P.parseXml('<r><p>a<n>7</n>b<n>x</n></p><q><n/></q><q><n>7</n></q></r>');
  expect(() => evaluate(tree, expression)).toThrow(cure);
  expect(evaluate(tree, cured)).toHaveLength(1);
});
