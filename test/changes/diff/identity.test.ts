import fc from 'fast-check';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { check, documents, richElements } from '../../support/arbitraries.js';
import { cases } from '../../support/cases.js';
import { randomEdit } from '../../support/edits.js';
import { among, expectMisses } from '../../support/misses.js';
import { proseTrials } from '../../support/prose.js';
import { randomness } from '../../support/random.js';

const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');

function between(before, after, options?) {
  const [start, goal] = [P.parseXml(`<r>${before}</r>`), P.parseXml(`<r>${after}</r>`)];
  const operations = P.diff(start, goal, options);
  expect(P.apply(start, operations)).toEqual(goal);
  expect(P.apply(goal, P.invert(operations))).toEqual(start);
  return operations as any[];
}
const typesOf = (...args: [string, string, object?]) =>
  between(...args)
    .map(({ type }) => type)
    .join(' ');

describe('diff says what a person did', () => {
  it.each([
    ['one two three', 'one <b>two</b> three', 'split split insert move'],
    ['one <b>two</b> three', 'one two three', 'move remove merge merge'],
    ['<p>one two</p>', '<p>one</p><p> two</p>', 'split insert move'],
    ['<p>one</p><p> two</p>', '<p>one two</p>', 'move remove merge'],
    ['<p>a</p>', '<div><p>a</p></div>', 'insert move'],
    ['<a><v>1.2</v></a><b><v>1.3</v></b>', '<a><v>1.3</v></a><b><v>1.4</v></b>', 'splice splice'],
    [
      '<p>one two three</p><p>x</p>',
      '<p>one <b>two</b> four</p><p>y</p>',
      'split split insert move splice splice',
    ],
  ])('from %s to %s', (before, after, types) => expect(typesOf(before, after)).toBe(types));

  it('moves a section to another parent, also if it was edited', () => {
    const section = (word) =>
      `<s>${repeat(40, (n) => `<p>Paragraph ${n} of the ${n === 7 ? word : 'long'} section.</p>`)}</s>`;
    const book = (first, second) => `<ch><t>One</t>${first}</ch><ch><t>Two</t>${second}</ch>`;
    expect(typesOf(book(section('long'), ''), book('', section('long')))).toBe('move');
    expect(typesOf(book(section('long'), ''), book('', section('brief')))).toBe('move splice');
  });

  it('makes small splices in text without spaces, and parts no grapheme', () => {
    const middle = '海は月に引かれて満ち、また引いていく。'.repeat(5);
    expect(between(`朝の${middle}👩‍🔬です`, `夜の${middle}👩‍🚀です`)).toMatchObject([
      { remove: '👩‍🔬', insert: '👩‍🚀' },
      { remove: '朝', insert: '夜' },
    ]);
  });

  it.each([
    (n, mark) => `<row>row ${n}${mark}</row>`,
    (n, mark) => `<tr><td>cell${n}${mark}</td></tr>`,
    (n, mark) => `<row name="r${n}">same${mark}</row>`,
  ])('pairs 1,000 edited rows with themselves behind 110 new ones: %#', (row) => {
    const operations = between(
      repeat(1000, (n) => row(n, '')),
      repeat(1110, (n) => (n < 110 ? row(5000 + n, '') : row(n - 110, '!'))),
    );
    expect(operations.map(({ type, insert }) => insert ?? type)).toEqual([
      'insert',
      ...Array(1000).fill('!'),
    ]);
  });

  it("pairs by the caller's key", () => {
    const rows = ['<i sku="1">a</i><i sku="2">b</i>', '<i sku="2">a</i><i sku="1">b</i>'] as const;
    expect(typesOf(...rows, { key: (node) => P.getAttribute(node, 'sku') })).toBe('move splice splice');
  });

  it('ignores what isEqualNode does, if asked to', () => {
    const [a, b] = [
      P.parseXml('<r a="1" b="2"><s>&#98;</s></r>'),
      P.parseXml("<?xml version='1.0'?><r b='2' a='1' ><s>b</s></r>"),
    ];
    expect(P.diff(a, b, { loose: true })).toEqual([]);
    check(documents, documents, (before, after) => {
      expect(P.isEqualNode(P.apply(before, P.diff(before, after, { loose: true })), after)).toBe(true);
    });
  });

  it('keeps carets in prose', () => {
    const doc = P.parseXml(
      `<r>${repeat(3, (s) => `<s>${repeat(5, (n) => `\n<p>Words ${s} of <i>part ${n}</i>, and then ${n + s} more.</p>`)}</s>`)}</r>`,
    );
    const { copies, carets } = proseTrials('edit', doc, cases(40), randomness(1));
    const known = { 'edit:165': 'an element moves beside an equal one, so either may be the one that moved' };
    expectMisses(copies);
    expectMisses(carets, among(known, carets));
  });

  it('leads there and back after any moves and edits', () => {
    check(richElements, fc.nat(), (before, seed) => {
      const random = randomness(seed);
      let after = P.edit(before, (draft: any) => {
        const elements = [draft, ...draft.querySelectorAll('*')];
        const nodes = elements.flatMap((element) => [...element.childNodes]);
        for (const node of nodes.filter(() => random.below(3) === 0)) {
          const parent = random.pick(elements);
          if (!node.contains(parent)) parent.prepend(node);
        }
      });
      for (let count = random.below(4); count > 0; count--) after = randomEdit(after, random);
      const operations = P.diff(before, after);
      expect(P.apply(before, operations)).toEqual(after);
      expect(P.apply(after, P.invert(operations))).toEqual(before);
    });
  });
});

it("takes a history's selection along with its text, and mapPoint's on request", () => {
  const before = P.parseXml('<p>one two three</p>');
  const operations = P.diff(before, P.parseXml('<p>one <b>two</b> three</p>'));
  const caret = { path: [0, 0], offset: 5 };
  expect(P.commit(P.createHistory(before, { selection: caret }), operations).selection).toEqual({
    path: [0, 1, 0],
    offset: 1,
  });
  expect(P.mapPoint(caret, operations).path).toEqual([0]);
});
