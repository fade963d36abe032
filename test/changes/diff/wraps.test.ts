import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { randomness } from '../../support/random.js';
import { innerElements, randomWrapping, sample, wrapFault } from '../../support/wraps.js';

const times = (count, make) => Array.from({ length: count }, make).join('');

/** Documents with few names and values, so that many siblings and cousins are equal. */
const DOCUMENTS = {
  drawings({ below, pick }) {
    const shape = (depth) =>
      depth > 0 && below(3) === 0
        ? `<g${pick(['', '', ' fill="red"'])}>${times(below(4), () => shape(depth - 1))}</g>`
        : pick(['<path d="M0 0L9 9"/>', '<path d="M0 0L9 9"/>', '<path d="M1 1"/>', '<rect/>', '<g/>']);
    return `<svg><g/>${times(below(6), () => shape(3))}</svg>`;
  },
  data({ below, pick }) {
    const cell = () => pick(['<v>1</v>', '<v>1</v>', '<v>2</v>', '<v/>', '<!-- none -->']);
    const row = () => `\n  <row>${times(1 + below(2), () => `\n    ${cell()}`)}\n  </row>`;
    return `<table>${times(pick([1, 3, 6, 50]), row)}\n</table>`;
  },
  prose({ below, pick }) {
    const phrase = (depth) => {
      const name = pick(['b', 'i']);
      return depth > 0 && below(3) === 0
        ? `<${name}>${times(1 + below(2), () => phrase(depth - 1))}</${name}>`
        : pick(['low ', 'tide', ', ', '<br/>']);
    };
    return `<page>${times(1 + below(4), () => `\n<p>${times(below(6), () => phrase(2))}</p>`)}\n</page>`;
  },
};

describe.each(Object.entries(DOCUMENTS))('in %s, diff sees', (_, write) => {
  it.each([
    ['a wrap and an unwrap', 1],
    ['several at once', 6],
  ])('%s', (_, count) => {
    for (let seed = 0; seed < cases(200); seed++) {
      const random = randomness(seed);
      const source = write(random);
      const doc = P.parseXml(source);
      const paths = sample(innerElements(doc), count, random);
      const fault = wrapFault(doc, paths, randomWrapping(random));
      expect(fault, `Seed ${seed}, at ${paths.join(' and ')} in ${source}`).toBe(false);
    }
  });
});

const steps = (before, after) => P.diff(before, after).map(({ type }) => type);

it('inserts a group and moves the shape into it, whether or not that is the very same record', () => {
  const path = P.element('path', { d: 'M0 0L9 9' });
  const before = P.element('svg', {}, path);
  for (const inner of [path, P.element('path', { d: 'M0 0L9 9' })]) {
    const after = P.element('svg', {}, P.element('g', {}, inner));
    expect(steps(before, after)).toEqual(['insert', 'move']);
    expect(steps(after, before)).toEqual(['move', 'remove']);
  }
});

it('tells equal siblings apart by their records', () => {
  const [one, other] = [P.element('a'), P.element('a')];
  const operations = P.diff(
    P.element('r', {}, one, other),
    P.element('r', {}, P.element('w', {}, other), P.element('w', {}, one)),
  );
  expect(P.mapPath([0], operations)).toEqual([1, 0]);
});

it.each([
  [
    'is edited too',
    '<r><a x="1" y="2" z="3"/></r>',
    '<r><g><a x="1" y="2" z="4"/></g></r>',
    [0, 0],
    [0, 0, 0],
  ],
  [
    'is edited too, in its own name',
    '<r><p>at low tide</p></r>',
    '<r><p><p>at low tide now</p></p></r>',
    [0, 0],
    [0, 0, 0],
  ],
  ['gets a new sibling', '<r><s><a/><b/></s></r>', '<r><s><h/><s><a/><b/></s></s></r>', [0, 0], [0, 0, 1]],
  [
    'gets a new sibling and is indented',
    '<r><s>\n<a/>\n</s></r>',
    '<r><s><h/><s>\n  <a/>\n  </s></s></r>',
    [0, 0],
    [0, 0, 1],
  ],
  ['stands beside an insertion', '<r><a k="1"/></r>', '<r><n/><g><a k="1"/></g></r>', [0, 0], [0, 1, 0]],
  ['stands beside an unwrap', '<r><a/><g><b/></g></r>', '<r><h><a/></h><b/></r>', [0, 0], [0, 0, 0]],
  [
    'is in the root element, which is wrapped',
    '<r k="1"><a/>text</r>',
    '<w><r k="1"><a/>text</r></w>',
    [0, 0],
    [0, 0, 0],
  ],
  [
    'is the text of the root element, which is wrapped',
    '<r>text</r>',
    '<r><r>text</r></r>',
    [0, 0],
    [0, 0, 0],
  ],
])('finds a wrapped or unwrapped node that %s', (_, bare, wrapped, path, inside) => {
  const [before, after] = [P.parseXml(bare), P.parseXml(wrapped)];
  expect(P.mapPath(path, P.diff(before, after))).toEqual(inside);
  expect(P.mapPath(inside, P.diff(after, before))).toEqual(path);
});

it.each([
  ['a swap', '<r><g><a/></g><a/></r>', '<r><a/><g><a/></g></r>', ['move']],
  ['a move into a sibling', '<r><a/><g><b/></g></r>', '<r><g><a/><b/></g></r>', ['move']],
  ['a new name', '<r><g><a/></g></r>', '<r><h><a/></h></r>', ['rename']],
  ['a wrapped copy', '<r><a/></r>', '<r><g><a/></g><a/></r>', ['insert']],
])('does not take %s for a wrap', (_, before, after, expected) =>
  expect(steps(P.parseXml(before), P.parseXml(after))).toEqual(expected),
);
