import * as P from 'persistent-dom';
import { element, pack, unpack } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { check, documents } from '../support/arbitraries.js';
import { expectError, viaJson } from '../support/helpers.js';

const doc = P.parseXml('<r><p>a&#98;c</p><q/></r>');

describe('pack', () => {
  it('gives back any tree', () => {
    check(documents, (tree) => {
      expect(unpack(viaJson(pack(tree)))).toStrictEqual(tree);
    });
  });

  it('writes a shared node once and shares it again', () => {
    const edited = P.updateAt(doc, [0, 0, 0], () => 'x');
    expect(pack([doc, edited]).count).toBe(pack(doc).count + 4);
    const [first, second] = unpack<P.TreeNode[]>(JSON.stringify(pack([doc, edited])));
    expect(P.nodeAt(first, [0, 1])).toBe(P.nodeAt(second, [0, 1]));
  });

  it.each([
    ['cut text', (packed) => JSON.stringify(packed).slice(0, -9), 'TypeError', 'cut short'],
    ['a cut list', (packed) => ({ ...packed, nodes: packed.nodes.slice(1) }), 'TypeError', '4 of 5'],
    [
      'a cycle',
      (packed) => ({ ...packed, nodes: packed.nodes.with(1, { ...packed.nodes[1], childNodes: [1] }) }),
      'TypeError',
      'cyclic',
    ],
    [
      'a bad node',
      (packed) => ({ ...packed, nodes: packed.nodes.with(0, { nodeType: 3 }) }),
      'TypeError',
      'node 0',
    ],
    ['a newer version', (packed) => ({ ...packed, version: 3 }), 'NotSupportedError', 'version 3'],
    ['something else', () => doc, 'TypeError', 'what pack gives'],
  ])('refuses %s', (_, damage, name, message) => expectError(() => unpack(damage(pack(doc))), name, message));

  it('refuses shared nodes that unfold past the limit', () => {
    const doubled = Array.from({ length: 40 }).reduce(
      (node: any) => element('e', {}, node, node),
      element('e'),
    );
    expectError(() => unpack(pack(doubled as P.TreeNode)), 'LimitError', 'maxNodes');
  });
});

it.each([[{ doc, zoom: 1 }], [[doc, 1]], [[P.createHistory(doc)]], [P.cursorAt(doc)], ['<r/>'], [null]])(
  'says what can be packed (%#)',
  (value: any) => expectError(() => pack(value), 'TypeError', 'a node, an array of nodes or a history'),
);

it('checks a cloned history once, by a jump of no steps', () => {
  const history = P.commit(
    P.createHistory(doc),
    P.diff(
      doc,
      P.updateAt(doc, [0, 0, 0], () => 'x'),
    ),
  );
  const clone = structuredClone(history);
  const checked = P.jump(clone, 0);
  expect(checked).not.toBe(clone);
  expect(checked).toEqual(history);
  expect(P.jump(checked, 0)).toBe(checked);
});
