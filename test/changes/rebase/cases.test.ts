import fc from 'fast-check';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { transform } from '../../../src/changes/rebase/transform.js';
import { check, documents, markedElements } from '../../support/arbitraries.js';
import { nodesIn, perform, randomCall, randomToolCall } from '../../support/dom-calls.js';
import { viaJson } from '../../support/helpers.js';
import { MEETINGS, meeting } from '../../support/meetings.js';
import { randomness } from '../../support/random.js';

it.each(MEETINGS)('gives what both meant where %s', (...row) => {
  const { base, first, second, expected } = meeting(row);
  for (const [ours, over] of [
    [first, second],
    [second, first],
  ]) {
    expect(P.serializeXml(P.apply(base, [...over, ...P.rebase(base, ours, over)]))).toBe(expected);
  }
});

it('makes none of ours if we replaced the root that they edited, and says so', () => {
  const base = P.parseXml('<r>old</r>');
  const ours = P.editWithOperations(base, (doc) =>
    doc.documentElement?.replaceWith(P.element('new')),
  ).operations;
  const dropped: number[] = [];
  const over = P.diff(base, P.parseXml('<r>older</r>'));
  expect([P.rebase(base, ours, over, { onDrop: (_, index) => dropped.push(index) }), dropped]).toEqual([
    [],
    [0, 1],
  ]);
});

describe('for any DOM calls on any tree', () => {
  const starts = fc.oneof(
    documents,
    markedElements,
    documents.map((doc) => P.documentElement(doc) as P.TreeNode),
  );
  function changeOf(start, random) {
    const steps = [0, 1, 2].map(() => (draft) => {
      const objects = nodesIn(draft);
      for (let step = 0; step < 6; step++)
        perform(objects, (random.below(3) ? randomCall : randomToolCall)(objects, random));
    });
    let root = start;
    const operations = steps.flatMap((recipe) => {
      const made = P.editWithOperations(root, recipe);
      root = made.root;
      return [...made.operations];
    });
    return { root, operations };
  }

  it('makes of a change that meets none exactly that change', () => {
    check(starts, fc.nat(), (start, seed) => {
      const { root, operations } = changeOf(start, randomness(seed));
      const made = transform(start, { ours: operations, theirs: [] }, () => []);
      expect(P.apply(start, made.ours())).toEqual(root);
      expect([made.theirs(), made.dropped()]).toEqual([[], []]);
    });
  });

  it('leads both sides to the same valid tree', () => {
    check(starts, fc.nat(), (start, seed) => {
      const random = randomness(seed);
      const [ours, theirs] = [changeOf(start, random), changeOf(start, random)];
      const made = transform(start, { ours: ours.operations, theirs: theirs.operations }, () => []);
      const result = P.apply(theirs.root, made.ours());
      expect(P.apply(ours.root, made.theirs())).toEqual(result);
      const rebased = P.apply(theirs.root, P.rebase(start, ours.operations, theirs.operations));
      expect(P.fromJSON(viaJson(rebased))).toEqual(rebased);
    });
  });
});
