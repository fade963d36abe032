import { JSDOM } from 'jsdom';
import {
  apply,
  createDraft,
  edit,
  editWithOperations,
  element,
  fromRange,
  invert,
  mapPoint,
  nodeAt,
  parseXml,
  serializeXml,
  textContent,
  toRange,
  view,
  walk,
} from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases, LARGE } from '../support/cases.js';
import { expectError } from '../support/helpers.js';
import { randomness } from '../support/random.js';

const at = (...steps) => ({ path: steps.slice(0, -1), offset: steps.at(-1) });
const between = (start, end) => ({ start, end });
const typesOf = (operations) => operations.map(({ type }) => type).join(' ');

describe('the operations of a range', () => {
  const before = parseXml('<r><p>one <i>two</i> three</p><p>f&#111;ur</p></r>');

  it.each([
    [
      'surrounds words',
      between(at(0, 0, 2, 1), at(0, 0, 2, 4)),
      'split split insert move',
      '<p>one <i>two</i> <b>thr</b>ee</p>',
    ],
    [
      'surrounds nodes',
      between(at(0, 0, 0, 2), at(0, 0, 2)),
      'split insert move move',
      '<p>on<b>e <i>two</i></b> three</p>',
    ],
    [
      'keeps spelling',
      between(at(0, 1, 0, 1), at(0, 1, 0, 3)),
      'split split insert move',
      '<p>f<b>&#111;u</b>r</p>',
    ],
  ])('%s without copying', (_, range, types, markup) => {
    const { root, operations } = editWithOperations(before, (doc) =>
      toRange(doc, range).surroundContents(element('b')),
    );
    expect(typesOf(operations)).toBe(types);
    expect(serializeXml(root)).toContain(markup);
  });

  it('keeps each character through an extraction that is put back anywhere', () => {
    const source = '<r><p>abc<i>de<u>fg</u>h</i>ij</p><!--x--><p>klm<![CDATA[no]]></p><p><b>pq</b>rs</p></r>';
    const root = parseXml(source).childNodes[0];
    const pointsIn = (tree) =>
      [...walk(tree)].flatMap((cursor) => {
        const path: number[] = [];
        for (let up = cursor; up.parent; up = up.parent) path.unshift(up.index);
        const { data, childNodes } = cursor.node as any;
        return cursor.node.nodeType === 8
          ? []
          : Array.from({ length: (data ?? childNodes).length + 1 }, (_, offset) => ({ path, offset }));
      });
    const characterBefore = (tree, { path, offset }) => (nodeAt(tree, path) as any).data?.[offset - 1];
    const points = pointsIn(root);
    for (let seed = 0; seed < cases(600); seed++) {
      const { pick, below } = randomness(seed);
      const taken = between(pick(points), pick(points));
      const place = pick(pointsIn(edit(root, (draft) => toRange(draft, taken).deleteContents())));
      const way = below(3);
      const { root: after, operations } = editWithOperations(root, (draft) => {
        const content = toRange(draft, taken).extractContents();
        const wrapper = draft.ownerDocument?.createElement('w') as any;
        if (way === 1) wrapper.append(content);
        toRange(draft, between(place, place)).insertNode(way === 0 ? content : wrapper);
        if (way === 2) wrapper.append(content);
      });
      expect(apply(root, operations)).toEqual(after);
      expect(apply(after, invert(operations))).toEqual(root);
      const carets = points.filter((point) => characterBefore(root, point));
      const followed = carets.map((point) =>
        characterBefore(after, mapPoint(point, operations, { followMoves: true })),
      );
      expect(followed.join(''), `seed ${seed}`).toBe(textContent(root));
    }
  });
});

describe('toRange and fromRange', () => {
  const stored = between(at(0, 1), at(1, 0, 2));

  it.each([
    ['a draft', createDraft(element('p', {}, 'one', element('b', {}, 'two')))],
    ['a live page', new JSDOM('<p>one<b>two</b>').window.document.querySelector('p')],
  ])('go there and back in %s', (_, root: any) => {
    expect(String(toRange(root, stored))).toBe('netw');
    expect(fromRange(root, toRange(root, between(stored.end, stored.start)))).toEqual(stored);
    expect(fromRange(root.lastChild, toRange(root, stored))).toBe(null);
    expectError(() => toRange(root, between(at(5, 0), at(0))), 'NotFoundError', '[5]');
    expectError(() => toRange(root, between(at(0, 9), at(0))), 'IndexSizeError');
  });
});

it('reads and copies in a view, and changes nothing', () => {
  const range = toRange(view(element('p', {}, 'one')), between(at(0, 1), at(0, 2)));
  expect([range.cloneContents().textContent, range.createContextualFragment('x').textContent]).toEqual([
    'n',
    'x',
  ]);
  expectError(() => range.extractContents(), 'NoModificationAllowedError', 'read-only');
  expect(String(range)).toBe('n');
});

it('changes nothing if an end is inside an entity reference', () => {
  const before = parseXml('<!DOCTYPE r [<!ENTITY e "one">]><r>&e;two</r>', { entityReferences: 'keep' });
  const after = edit(before, (doc) => {
    const range = toRange(doc, between(at(1, 0, 0, 1), at(1, 1, 2)));
    expect(range.cloneContents().textContent).toBe('netw');
    expectError(() => range.deleteContents(), 'NoModificationAllowedError');
  });
  expect(after).toBe(before);
});

describe('at a large size', () => {
  let deep = element('a', {}, 'xy');
  for (let depth = 1; depth < LARGE; depth++) deep = element('a', {}, '(', deep, ')');
  const wide = element(
    'r',
    {},
    Array.from({ length: LARGE }, () => element('a', {}, 'xy')),
  );

  it('reads, copies, extracts and walks a deep tree', () => {
    edit(deep, (root) => {
      const range = toRange(root, between(at(0), { path: [...Array(LARGE - 1).fill(1), 0], offset: 1 }));
      const text = `${'('.repeat(LARGE - 1)}x`;
      expect([String(range), range.cloneContents().textContent, range.extractContents().textContent]).toEqual(
        [text, text, text],
      );
      const iterator = (root.ownerDocument as any).createNodeIterator(root, 4);
      let count = 0;
      while (iterator.nextNode()) count++;
      expect(count).toBe(LARGE);
    });
  });

  it('surrounds and removes in a wide tree, with a range left behind each time', () => {
    const after = edit(wide, (root) => {
      for (const child of root.childNodes)
        toRange(child, between(at(0, 0), at(0, 1))).surroundContents(element('b'));
      const iterator = (root.ownerDocument as any).createNodeIterator(root, 1);
      for (let node = iterator.nextNode(); node; node = iterator.nextNode())
        if (node.localName === 'b') node.remove();
    });
    expect(textContent(after)).toBe('y'.repeat(LARGE));
  });

  it('records one wrapper around all children as moves', () => {
    const { operations } = editWithOperations(wide, (root) =>
      toRange(root, between(at(0), at(LARGE))).surroundContents(element('b')),
    );
    expect(operations.filter(({ type }) => type === 'move')).toHaveLength(LARGE);
  });
});
