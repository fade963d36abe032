// No job may recurse on a tree's depth, or be quadratic in its size. Speed itself is in the benchmarks.
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { LARGE } from './support/cases.js';

const times = (make) => Array.from({ length: LARGE }, (_, index) => make(index));
const nested = (inner, ...beside) =>
  times(() => 0).reduce((child) => P.element('e', {}, child, beside), inner);
const leaf = () => P.element('leaf', { id: 'it' }, 'a', 'b');

const SHAPES = {
  deep: { build: () => nested(leaf()), path: times(() => 0), elements: LARGE },
  wide: {
    build: () =>
      P.element(
        'e',
        {},
        times(() => P.element('e')),
        leaf(),
      ),
    path: [LARGE],
    elements: LARGE + 1,
  },
  'with many attributes': {
    build: () => P.element('e', Object.fromEntries(times((n) => [`a${n}`, `${n}`])), leaf()),
    path: [0],
    elements: 1,
  },
};

describe.each(Object.entries(SHAPES))('a large tree, %s', (_, { build, path, elements }) => {
  const tree = build();
  const normal = P.normalize(tree);
  const same = (a, b) => expect(P.isEqualNode(a, b)).toBe(true);

  it('is read', () => {
    const cursor = P.cursorAt(tree, path);
    expect(P.textContent(tree)).toBe('ab');
    expect(P.getElementsByTagName(tree, '*').length).toBe(elements);
    expect(P.getElementById(tree, 'it')).toBe(cursor.node);
    expect([...P.walk(tree)].length).toBe(elements + 3);
    expect(P.pathOf(cursor)).toEqual(path);
    expect(P.compareDocumentPosition(P.cursorAt(tree), cursor)).toBe(20);
    expect([
      P.lookupNamespaceURI(cursor, 'p'),
      P.lookupPrefix(cursor, 'u'),
      P.baseURI(cursor),
      P.ownerDocument(cursor),
    ]).toEqual([null, null, null, null]);
    same(tree, build());
  });

  it('is changed and normalized', () => {
    expect(P.nodeAt(normal, path)).toEqual(P.element('leaf', { id: 'it' }, 'ab'));
    same(
      P.updateAt(tree, path, (node) => P.normalize(node)),
      normal,
    );
    same(
      P.transform(tree, (node) => (P.nodeName(node) === 'leaf' ? P.normalize(node) : node)),
      normal,
    );
    same(
      P.updateAll(tree, 'e leaf', (node) => P.normalize(node)),
      normal,
    );
    same(P.normalizeDocument(P.stripIndentation(tree)), normal);
    same(P.normalize(tree, { characters: true }), normal);
  });

  it('is searched', () => {
    expect(P.select(tree, 'none *, none ~ *, :has(none), :nth-last-of-type(1):is(leaf)').length).toBe(1);
  });

  it('is written and read back', () => {
    same(P.documentElement(P.parseXml(P.serializeXml(tree), { maxDepth: Infinity })), normal);
    expect(P.serializeHtml(tree)).toContain('<leaf id="it">ab</leaf>');
    expect(P.checkRoundTrip(tree)).toEqual([]);
    same(P.unpack(JSON.stringify(P.pack(tree))), tree);
  });

  it('is diffed', () => {
    same(P.apply(tree, P.normalizeOperations(tree)), normal);
    same(P.apply(build(), P.diff(build(), normal)), normal);
  });
});

it('merges a long run of Text siblings', () => {
  const run = P.element(
    'p',
    {},
    times(() => 'x'),
  );
  const merged = P.element('p', {}, 'x'.repeat(LARGE));
  expect(P.normalize(run)).toEqual(merged);
  expect(P.apply(run, P.normalizeOperations(run))).toEqual(merged);
});

it('diffs a shuffle, new attributes and a change at every depth within bounds', () => {
  const items = times((n) => P.element('i', {}, `${n}`));
  const named = (prefix) => P.element('e', Object.fromEntries(times((n) => [prefix + n, ''])));
  for (const [a, b] of [
    [
      P.element('l', {}, items),
      P.element(
        'l',
        {},
        times((n) => items[(n * 7919) % LARGE]),
      ),
    ],
    [named('a'), named('b')],
    [nested('x', 'old'), nested('x', 'new')],
  ]) {
    expect(P.isEqualNode(P.apply(a, P.diff(a, b)), b)).toBe(true);
  }
});
