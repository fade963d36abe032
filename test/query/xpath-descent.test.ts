import fc from 'fast-check';
import * as P from 'persistent-dom';
import { evaluate } from 'persistent-dom/xpath';
import { expect, it } from 'vitest';
import { withQuickDescents } from '../../src/query/xpath-descent.js';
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

it('takes the quick step for the usual predicates', () => {
  expect(withQuickDescents('count(//a[@b="1"]/c | .//p:d[e or not(@f)])')).toBe(
    'count(/descendant::a[@b="1"]/c | ./descendant::p:d[e or not(@f)])',
  );
});

it('leaves strings, namespace names and comments alone', () => {
  expect(evaluate(doc, 'count(//a[. = "//a"]), "//a", \'//b\'')).toEqual([1, '//a', '//b']);
  expect(evaluate(P.parseXml('<a xmlns="x://a/"/>'), 'count(/Q{x://a/}a)')).toEqual([1]);
  expect(evaluate(doc, '(: " :) "//a"')).toEqual(['//a']);
});

it("refuses a wrong expression in the user's own words", () => {
  expect(() => evaluate(doc, 'r///a')).toThrow(/XPST0003/);
  expect(() => evaluate(doc, '//a/[')).toThrow(/^(?![\s\S]*descendant::a)[\s\S]*XPST0003/);
});
