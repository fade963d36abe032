import fc from 'fast-check';
import * as P from 'persistent-dom';
import { element, unpack } from 'persistent-dom';
import { expect, it } from 'vitest';
import { check, documents, markedElements } from '../support/arbitraries.js';
import { randomEdit } from '../support/edits.js';
import { errorOf, expectError, isDeepFrozen, viaJson } from '../support/helpers.js';
import { randomness } from '../support/random.js';
import { sample } from '../support/samples.js';

const compact = (value): any => viaJson(P.pack(value, { compact: true }));

it('gives back any history, frozen and with the same sharing', () => {
  check(fc.oneof(documents, markedElements), fc.nat(), (tree, seed) => {
    const random = randomness(seed);
    let history = P.createHistory(tree);
    for (let count = 0; count < 4; count++)
      history = P.commit(history, P.diff(history.present, randomEdit(history.present, random)));
    history = P.undo(history);
    const opened = unpack(compact(history));
    expect(opened).toStrictEqual(history);
    expect([isDeepFrozen(opened), P.pack(opened).count]).toEqual([true, P.pack(history).count]);
  });
});

const packed = compact(P.parseXml('<r k="v"><p>a&#98;c</p><q/></r>'));
const listing = (nodes) => ({ ...packed, nodes, count: nodes.length });

it.each([
  ['a cut list', { ...packed, nodes: packed.nodes.slice(1) }, 'TypeError', 'cut'],
  ['a list without its start', listing(packed.nodes.slice(2)), 'TypeError', 'cut'],
  ['a list without its end', listing(packed.nodes.slice(0, -2)), 'TypeError', 'cut'],
  ['a cycle', listing([-1, ...packed.nodes]), 'TypeError', 'cyclic'],
  ['a text for an attribute', listing(['x', ...packed.nodes.slice(2)]), 'TypeError', 'node 4'],
  ['an unknown pattern', listing([99]), 'TypeError', 'a pattern'],
])('refuses %s', (_, damaged, name, message) => expectError(() => unpack(damaged), name, message));

it('gives a valid tree or a clear error, whatever item is damaged', () => {
  const whole = compact(sample('version-1-records').trees);
  const junk = fc.oneof(fc.integer({ min: -20, max: 40 }), fc.jsonValue({ maxDepth: 1 }));
  check(fc.nat(whole.count - 1), junk, (index, item) => {
    const open = () => unpack<P.TreeNode[]>({ ...whole, nodes: whole.nodes.with(index, item) });
    const error = errorOf(open);
    if (error) expect(error.message).toMatch(/^Can't unpack node|cyclic or cut/);
    else expect(viaJson(open()).map(P.fromJSON)).toEqual(open());
  });
});

it('refuses too many nodes, shared or not', () => {
  const doubled: any = Array.from({ length: 40 }).reduce(
    (node: any) => element('e', {}, node, node),
    element('e'),
  );
  expectError(() => unpack(compact(doubled)), 'LimitError', 'maxNodes');
  expectError(() => unpack(packed, { maxNodes: 5 }), 'LimitError', 'maxNodes');
  expect(unpack(packed, { maxNodes: 6 })).toBeDefined();
});
