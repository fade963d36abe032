import fc from 'fast-check';
import * as P from 'persistent-dom';
import { keyedChildren } from 'persistent-dom';
import { expect, it } from 'vitest';
import { check, richElements } from '../../support/arbitraries.js';
import { randomEdit } from '../../support/edits.js';
import { expectError, viaJson } from '../../support/helpers.js';
import { randomness } from '../../support/random.js';

const row = (text) => P.element('li', {}, text);
const listOf = (...children) => P.element('ul', {}, children);
const [a, b, c] = ['a', 'b', 'c'].map(row);

/** For each child of the last version, the index of the child of the first that had its key. */
function origins(first, ...later) {
  const start = keyedChildren(first);
  const end = later.reduce((previous, parent) => keyedChildren(parent, previous), start);
  return end.map(({ key }) => start.findIndex((child) => child.key === key));
}

it.each([
  ['an edit inside', [listOf(a, b, c), listOf(a, row('other'), c)], [0, 1, 2]],
  ['an insertion', [listOf(a, b), listOf(c, a, b)], [-1, 0, 1]],
  ['reordering', [listOf(a, b, c), listOf(c, a, b)], [2, 0, 1]],
  [
    'an edit and a move at once',
    [listOf(a, b, row('one two three')), listOf(row('one two three four'), a, b)],
    [2, 0, 1],
  ],
  ['an edit of one value that stands thrice', [listOf(a, a, a), listOf(a, b, a)], [0, 1, 2]],
  ['the same after JSON', [listOf(a, a, a), viaJson(listOf(a, b, a))], [0, 1, 2]],
  ['a swap of equal rows', ((twin) => [listOf(a, twin), listOf(twin, a)])(row('a')), [1, 0]],
  [
    'an edit, a removal and their undoing',
    [listOf(a, b), listOf(a, c), listOf(a), listOf(a, c), listOf(a, b)],
    [0, 1],
  ],
  ['emptying and undo', [listOf(a, a), listOf(b, a), listOf(), listOf(b, a)], [0, 1]],
  ['typing in its name', ['x', 'xy'].map((name) => listOf(a, P.element('li', { name }))), [0, 1]],
  ['typing in a text', [listOf('x', a, 'y'), listOf(b, 'x', a, 'yz')], [-1, 0, 1, 2]],
])('keeps keys through %s', (_, [first, ...later], expected) =>
  expect(origins(first, ...later)).toEqual(expected),
);

it('keeps keys when its own result went through JSON', () => {
  const edited = keyedChildren(listOf(a, c), keyedChildren(listOf(a, b)));
  expect(keyedChildren(viaJson(listOf(a, c)), viaJson(edited))).toEqual(edited);
});

it('gives its last result again if nothing changed', () => {
  const previous = keyedChildren(listOf(a, b));
  expect(keyedChildren(listOf(a, b), previous)).toBe(previous);
  expect(keyedChildren(listOf(a, c), previous)[0]).toBe(previous[0]);
});

it('gives each child a key of its own, and the same on a second call', () => {
  check(richElements, fc.nat(), (first, seed) => {
    const random = randomness(seed);
    let [parent, previous] = [first, keyedChildren(first)];
    for (let count = 0; count < 6; count++) {
      parent = random.below(4) ? randomEdit(parent, random) : first;
      const children = keyedChildren(parent, previous);
      expect(children.map(({ node }) => node)).toEqual(parent.childNodes);
      expect(new Set(children.map(({ key }) => key)).size).toBe(children.length);
      expect(keyedChildren(parent, previous)).toEqual(children);
      previous = children;
    }
  });
});

it('refuses what is not a result', () => {
  expectError(() => keyedChildren(a, [a] as any), 'TypeError', 'a key');
});
