import * as P from 'persistent-dom';
import { apply, attribute, element, invert, mapPath, mapPoint, text } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { expectError, isDeepFrozen, newNodes, viaJson } from '../../support/helpers.js';

const point = (path, offset) => ({ path, offset });
const name = (nodeName) => ({ nodeName, namespaceURI: null, prefix: null, localName: nodeName });
const tree = element('r', { k: '1' }, element('a', {}, 'one', 'two'), element('b', {}, 'three'));
const [a, b] = tree.childNodes;

describe('each operation', () => {
  it.each([
    [
      { type: 'insert', path: [], index: 1, nodes: [text('x'), text('y')] },
      element('r', { k: '1' }, a, 'x', 'y', b),
      [
        [point([1, 0], 2), point([3, 0], 2)],
        [point([], 1), point([], 1)],
        [point([], 2), point([], 4)],
      ],
    ],
    [
      { type: 'remove', path: [], index: 0, nodes: [a] },
      element('r', { k: '1' }, b),
      [
        [point([0, 1], 2), point([], 0)],
        [point([1], 1), point([0], 1)],
      ],
    ],
    [
      { type: 'move', from: [0], to: [0, 1] },
      element('r', { k: '1' }, element('b', {}, 'three', a)),
      [
        [point([0, 1], 2), point([], 0)],
        [point([1, 0], 1), point([0, 0], 1)],
      ],
    ],
    [
      { type: 'splice', path: [1, 0], offset: 1, remove: 'hr', insert: 'x' },
      P.replaceChild(tree, element('b', {}, 'txee'), 1),
      [
        [point([1, 0], 3), point([1, 0], 1)],
        [point([1, 0], 4), point([1, 0], 3)],
      ],
    ],
    [
      { type: 'split', path: [1, 0], offset: 2 },
      P.replaceChild(tree, element('b', {}, 'th', 'ree'), 1),
      [
        [point([1, 0], 2), point([1, 0], 2)],
        [point([1, 0], 3), point([1, 1], 1)],
        [point([1], 1), point([1], 2)],
      ],
    ],
    [
      { type: 'merge', path: [0, 0], offset: 3 },
      P.replaceChild(tree, element('a', {}, 'onetwo'), 0),
      [
        [point([0, 1], 1), point([0, 0], 4)],
        [point([0], 1), point([0, 0], 3)],
        [point([0], 2), point([0], 1)],
      ],
    ],
    [
      { type: 'attribute', path: [], index: 0, before: null, after: attribute('n', '2') },
      element('r', { n: '2', k: '1' }, a, b),
      [
        [point(['@0'], 0), point(['@1'], 0)],
        [point([], 1), point([], 1)],
      ],
    ],
    [
      { type: 'rename', path: [], before: name('r'), after: name('s') },
      element('s', { k: '1' }, a, b),
      [[point([0], 1), point([0], 1)]],
    ],
    [
      { type: 'set', path: [], field: 'userData', before: null, after: { n: 1 } },
      P.setUserData(tree, 'n', 1),
      [[point([], 2), point([], 2)]],
    ],
    [{ type: 'replace', before: tree, after: text('x') }, text('x'), [[point([0, 0], 1), point([], 0)]]],
  ] as any[])(
    '$type has its result, an inverse, a JSON form and moves points',
    (operation, expected, points) => {
      const result = apply(tree, [operation]);
      expect(result).toStrictEqual(expected);
      expect(apply(result, invert([operation]))).toStrictEqual(tree);
      expect(apply(tree, viaJson([operation]))).toStrictEqual(expected);
      expect([result, invert(viaJson([operation]))].every(isDeepFrozen)).toBe(true);
      for (const [before, after] of points) expect(mapPoint(before, [operation])).toEqual(after);
    },
  );
});

describe('apply', () => {
  const fine = { type: 'splice', path: [1, 0], offset: 0, remove: '', insert: '!' };

  it.each([
    [
      { type: 'splice', path: [0, 0], offset: 0, remove: 'two', insert: '' },
      'InvalidStateError',
      '"two" at offset 0, but the tree has "one"',
    ],
    [{ type: 'remove', path: [], index: 1, nodes: [b] }, 'InvalidStateError', 'other content'],
    [{ type: 'merge', path: [0, 0], offset: 2 }, 'InvalidStateError', 'length 2'],
    [{ type: 'insert', path: [], index: 3, nodes: [b] }, 'InvalidStateError', '3 children'],
    [{ type: 'insert', path: [7], index: 0, nodes: [b] }, 'NotFoundError', 'no child 7'],
    [{ type: 'insert', path: [], index: 0, nodes: [P.xmlDocument()] }, 'HierarchyRequestError', 'a document'],
    [{ type: 'move', from: [0], to: [0, 0, 0] }, 'HierarchyRequestError', 'no children'],
    [
      { type: 'attribute', path: [], index: 1, before: null, after: attribute('k') },
      'InUseAttributeError',
      'twice',
    ],
    [{ type: 'rename', path: [], before: name('r'), after: name('a b') }, 'InvalidCharacterError', '"a b"'],
    [{ type: 'set', path: [], field: '__proto__', before: null, after: {} }, 'TypeError', 'the field'],
    [{ type: 'split', path: [0, 0], offset: -1 }, 'TypeError', 'offset'],
    [{ type: 'jump' }, 'TypeError', '"jump"'],
    [null, 'TypeError', 'an object'],
  ])('refuses %j with its index and the reason', (operation, errorName, reason) => {
    expectError(() => apply(tree, [fine, operation] as any), errorName, /^Operation 1 /);
    expectError(() => apply(tree, [fine, operation] as any), errorName, reason);
  });

  it('keeps the rules of documents and entity references', () => {
    const doc = P.xmlDocument(element('r', {}, P.entityReference('e', 'v')));
    expectError(
      () => apply(doc, [{ type: 'insert', path: [], index: 1, nodes: [a] }]),
      'HierarchyRequestError',
      'second root',
    );
    expectError(() => apply(doc, [{ ...fine, path: [0, 0, 0] } as any]), 'NoModificationAllowedError');
  });

  it('shares what it did not touch, and all if the operations cancel out', () => {
    expect(newNodes(tree, apply(tree, [fine] as any)).map(P.nodeName)).toEqual(['r', 'b', '#text']);
    expect(apply(tree, [fine, ...invert([fine] as any)] as any)).toBe(tree);
  });
});

describe('selections', () => {
  it('stay on their character when text merges', () => {
    const operations = P.normalizeOperations(element('p', {}, 'ab', 'cd'));
    expect(P.mapRange({ start: point([], 0), end: point([], 1) }, operations)).toEqual({
      start: point([], 0),
      end: point([0], 2),
    });
  });

  it('lose a path when its node goes, and follow one that moves', () => {
    expect(mapPath([0, 1], [{ type: 'remove', path: [], index: 0, nodes: [a] }])).toBe(null);
    expect(mapPath([0, 1], [{ type: 'merge', path: [0, 0], offset: 3 }])).toBe(null);
    expect(mapPath([0, 1], [{ type: 'move', from: [0], to: [0, 1] }])).toEqual([0, 1, 1]);
  });
});
