import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { alphabet, charactersIn, randomChanges, randomTree } from '../../support/changes.js';
import { expectError, viaJson } from '../../support/helpers.js';
import { RACES, race } from '../../support/races.js';
import { randomness } from '../../support/random.js';

function concurrent(seed, options?) {
  const random = randomness(seed);
  const tree = randomTree(random, alphabet(0));
  const base = seed % 2 ? tree : P.xmlDocument(tree);
  const [mine, theirs] = [1, 2].map((number) => randomChanges(base, random, alphabet(number), options));
  const result = P.apply(theirs.root, P.rebase(base, mine.operations, theirs.operations));
  const about = `seed ${seed}: ${[base, mine.root, theirs.root, result].map((root) => P.serializeXml(root)).join('\n')}`;
  return { base, mine, theirs, result, about };
}

describe('for any concurrent operations', () => {
  it('gives some that apply, and each character that neither side removed stands once', () => {
    for (let seed = 0; seed < cases(600); seed++) {
      const { base, mine, theirs, result, about } = concurrent(seed);
      const [old, ours, others] = [base, mine.root, theirs.root].map(charactersIn);
      const expected = new Set(
        [...ours, ...others].filter(
          (one) => !old.includes(one) || (ours.includes(one) && others.includes(one)),
        ),
      );
      expect(
        charactersIn(P.fromJSON(viaJson(result)))
          .sort()
          .join(''),
        about,
      ).toBe([...expected].sort().join(''));
    }
  });

  it('keeps the order of characters where neither side reorders any', () => {
    const kinds = 'type delete replace split normalize wrap unwrap enter join'.split(' ');
    for (let seed = 0; seed < cases(600); seed++) {
      const { mine, theirs, result, about } = concurrent(seed, { kinds, count: 1 });
      for (const side of [mine, theirs].map(({ root }) => charactersIn(root))) {
        const all = charactersIn(result);
        expect(all.filter((one) => side.includes(one)).join(''), about).toBe(
          side.filter((one) => all.includes(one)).join(''),
        );
      }
    }
  });

  it('lets changes to separate places commute', () => {
    for (let seed = 0; seed < cases(200); seed++) {
      const random = randomness(seed);
      const parts = [0, 1].map((number) => randomTree(random, alphabet(number)));
      const changes = parts.map((part, index) => randomChanges(part, random, alphabet(2 + index)));
      const below = (index) => (operation) =>
        Object.fromEntries(
          Object.entries<any>(operation).map(([key, value]) => [
            key,
            /^(?:path|from|to)$/.test(key) ? [index, ...value] : value,
          ]),
        );
      const [first, second]: any[] = changes.map(({ operations }, index) => operations.map(below(index)));
      const base = P.element('r', {}, parts);
      const expected = P.element(
        'r',
        {},
        changes.map(({ root }) => root),
      );
      expect(P.apply(base, [...first, ...P.rebase(base, second, first)]), `seed ${seed}`).toEqual(expected);
      expect(P.apply(base, [...second, ...P.rebase(base, first, second)]), `seed ${seed}`).toEqual(expected);
    }
  });
});

it.each(RACES)('wins the race of %s, in both orders', (...row) => {
  const { base, first, second, expected } = race(row);
  for (const [mine, theirs] of [
    [first, second],
    [second, first],
  ]) {
    expect(expected).toContain(P.serializeXml(P.apply(base, [...theirs, ...P.rebase(base, mine, theirs)])));
  }
});

describe('where both changed one thing', () => {
  const outcome = (source, mine, theirs) => {
    const base = P.parseXml(source);
    const [operations, over] = [mine, theirs].map(
      (recipe) =>
        P.editWithOperations(base, (doc) => void recipe((name) => doc.querySelector(name))).operations,
    );
    const dropped: string[] = [];
    const rebased = P.rebase(base, operations, over, { onDrop: ({ type }) => dropped.push(type) });
    return [P.serializeXml(P.apply(base, [...over, ...rebased])), ...dropped];
  };

  it('lets the other value stand, and says so', () => {
    const set = (value) => ($) => $('r').setAttribute('k', value);
    expect(outcome('<r/>', set('mine'), set('theirs'))).toEqual(['<r k="theirs"/>', 'attribute']);
    expect(outcome('<r/>', set('same'), set('same'))).toEqual(['<r k="same"/>']);
  });

  it('leaves an ID on the element that replaced one which comes back around typing', () => {
    const source = '<r><p id="x">old</p></r>';
    const replace = ($) => $('p').replaceWith(P.element('div', {}, P.element('h', { id: 'x' })));
    const type = ($) => $('p').firstChild.appendData('er');
    for (const [result] of [outcome(source, replace, type), outcome(source, type, replace)])
      expect(result.match(/<\w+ id="x"/g)).toEqual(['<h id="x"']);
  });

  it('says so if a new element is left out with its attributes', () => {
    const link = ($) => {
      $('p').append(P.element('a', { href: 'u' }));
      $('a').append($('p').firstChild);
    };
    expect(outcome('<r><p>word</p></r>', link, ($) => $('p').remove())).toEqual(['<r/>', 'insert']);
  });

  it('takes an item that goes into the one before it for moved, also if that has text', () => {
    expect(
      outcome(
        '<r><a>1</a><b>2</b></r>',
        ($) => $('a').append($('b')),
        ($) => $('b').append($('a')),
      ),
    ).toEqual(['<r><b>2<a>1</a></b></r>', 'move']);
  });

  it('makes no cycle and no second root', () => {
    expect(
      outcome(
        '<r><a/><b/></r>',
        ($) => $('a').append($('b')),
        ($) => $('b').append($('a')),
      ),
    ).toEqual(['<r><b><a/></b></r>', 'move']);
    const replace = (name) => ($) => $('r').replaceWith(P.element(name));
    expect(outcome('<r/>', replace('mine'), replace('theirs'))).toEqual(['<theirs/>', 'insert']);
  });

  it('keeps a removed element around what the other side put in', () => {
    const [remove, type] = [($) => $('a').remove(), ($) => $('a').firstChild.appendData('new')];
    expect(outcome('<r><a>old<b/></a></r>', remove, type)).toEqual(['<r><a>new</a></r>', 'remove']);
    expect(outcome('<r><a>old<b/></a></r>', type, remove)).toEqual(['<r><a>new</a></r>', 'splice']);
    expect(outcome('<r><a/></r>', ($) => $('a').setAttribute('k', 'v'), remove)).toEqual([
      '<r/>',
      'attribute',
    ]);
  });
});

it("says which operations don't fit", () => {
  const stale: any = [{ type: 'splice', path: [3], offset: 0, remove: '', insert: 'a' }];
  expectError(
    () => P.rebase(P.element('r'), [], stale),
    'NotFoundError',
    "over doesn't fit the base: Operation 0",
  );
});
