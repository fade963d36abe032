import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { expectError, viaJson } from '../../support/helpers.js';

const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');
const doubled = (times, leaf, wrap) =>
  Array.from({ length: times }).reduce((node) => wrap(node, node), leaf) as any;
const pair = (...children) => P.element('e', {}, children);
const nested = (depth) => '<i>'.repeat(depth) + '</i>'.repeat(depth);

describe('shared nodes', () => {
  it('count in the whole of a packed value, once maxNodes is given', () => {
    const packed = P.pack(Array(1000).fill(doubled(9, P.element('e'), pair)));
    expectError(() => P.unpack(packed, { maxNodes: 2000 }), 'LimitError', 'maxNodes');
    expect(P.unpack(packed, { maxNodes: 1_023_000 })).toHaveLength(1000);
  });

  it("are read once for an attribute's value", () => {
    const reference = doubled(60, P.entityReference('e'), (...twins) => P.entityReference('e', twins));
    const attribute = { ...P.attribute('k'), childNodes: [reference] };
    expect(P.fromJSON<P.AttributeNode>(attribute).value).toBe('');
    const long = doubled(60, P.text('x'), (...twins) => P.entityReference('e', twins));
    expectError(() => P.fromJSON({ ...attribute, childNodes: [long] }), 'TypeError', 'not the text');
  });

  it('stop a query that would unfold millions of them', () => {
    expectError(() => P.select(doubled(22, P.element('e'), pair), 'e'), 'LimitError', 'unfold');
  });
});

describe('markup that is built again and again', () => {
  it('is refused in HTML', () => {
    const source = `<p>${repeat(2000, (n) => `<b id=${n}>`)}${'<p>x'.repeat(250_000)}`;
    expectError(() => P.parseHtml(source), 'LimitError', 'repeats');
  });

  it('is refused in an entity under ever new namespaces', () => {
    const uses = repeat(30_000, (n) => `<s xmlns="urn:${n}">&e;</s>`);
    const source = `<!DOCTYPE r [<!ENTITY e "${'<a/>'.repeat(50_000)}">]><r>${uses}</r>`;
    expectError(() => P.parseXml(source), 'LimitError', 'repeats');
  });
});

describe.each([
  ['XML', P.parseXml('<r><s/></r>')],
  ['HTML', P.parseHtml('')],
])('markup in an %s draft', (_, doc) => {
  const fill = (markup, options?) =>
    P.edit(
      doc,
      (draft: any) => draft.documentElement.lastChild.insertAdjacentHTML('beforeend', markup),
      options,
    );

  it('counts the depth that it goes in at', () => {
    expect(P.select(fill(nested(4998)), 'i')).toHaveLength(4998);
    expectError(() => fill(nested(4999)), 'LimitError', 'maxDepth');
  });

  it('takes its limits from the options', () => {
    expect(P.select(fill(nested(6000), { maxDepth: 7000 }), 'i')).toHaveLength(6000);
    expectError(() => fill('<i></i>'.repeat(20), { maxNodes: 10 }), 'LimitError', 'maxNodes');
  });
});

it('checks only the way and the result in nodeAt', () => {
  const plain = viaJson(P.parseXml('<r><a k="v">x</a><b/></r>'));
  plain.childNodes[0].childNodes[1].nodeName = 'broken';
  expect(P.nodeAt(plain, [0, 0])).toEqual(P.element('a', { k: 'v' }, 'x'));
  expect(P.nodeAt(plain, [0, 0, '@0', 0])).toEqual(P.text('v'));
  expectError(() => P.nodeAt(plain, [0, 1]), 'NamespaceError', 'Below [0, 1]');
  expectError(() => P.nodeAt(plain, [0, 2]), 'NotFoundError', 'no child 2');
});
