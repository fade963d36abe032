import fc from 'fast-check';
import { createDraft, isDraft, produce } from 'immer';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { check, documents, richElements } from './support/arbitraries.js';
import { cases } from './support/cases.js';
import { randomEdit, randomPlace } from './support/edits.js';
import { isDeepFrozen, newNodes, viaJson } from './support/helpers.js';
import { randomness } from './support/random.js';

describe('the laws', () => {
  it('1: arguments are neither changed nor frozen, and results are deeply frozen', () => {
    check(documents, fc.nat(), (doc, seed) => {
      const loose = viaJson(doc);
      for (const result of [
        P.normalize(loose),
        randomEdit(loose, randomness(seed)),
        P.cursorAt(loose),
        P.select(loose, '*'),
      ]) {
        expect(isDeepFrozen(result)).toBe(true);
      }
      expect(loose).toStrictEqual(doc);
      expect(Object.isFrozen(loose) || Object.isFrozen(loose.childNodes)).toBe(false);
    });
  });

  it('2: an edit of nothing returns its argument, and a real one is new only from the change up', () => {
    check(documents, fc.nat(), (doc, seed) => {
      const path = P.pathOf(randomPlace(doc, randomness(seed)));
      expect(P.updateAt(doc, path, (node) => node)).toBe(doc);
      expect(P.transform(doc, (node) => node)).toBe(doc);
      const edited = P.updateAt(doc, path, (node) => P.setUserData(node, 'edited', true));
      expect(newNodes(doc, edited)).toEqual(
        [...path.keys(), path.length].map((depth) => P.nodeAt(edited, path.slice(0, depth))),
      );
    });
  });

  it('2: normalize reuses every subtree that was normal', () => {
    check(richElements, (tree) => {
      const kept = new Set([...P.walk(P.normalize(tree))].map(({ node }) => node));
      for (const { node } of P.select(tree, '*')) expect(kept.has(node)).toBe(P.isNormalized(viaJson(node)));
    });
  });

  it('3: normalize is idempotent and keeps the text, also after edits', () => {
    check(richElements, fc.nat(), (tree, seed) => {
      const random = randomness(seed);
      const edited = randomEdit(randomEdit(P.normalize(tree), random), random);
      const normal = P.normalize(edited);
      expect(normal).toStrictEqual(P.normalize(viaJson(edited)));
      expect(P.normalize(normal)).toBe(normal);
      expect(P.textContent(normal)).toBe(P.textContent(edited));
    });
  });

  it('4: what is written reads back as the same document', () => {
    const plain = (node) => ({
      ...P.cloneNode(node),
      userData: undefined,
      spelling: undefined,
      caseSensitive: undefined,
      content: node.content?.childNodes.map(plain),
      childNodes: node.childNodes?.map(plain),
      attributes: node.attributes
        ?.filter((one) => one.namespaceURI !== P.XMLNS_NAMESPACE)
        .map((one) => [one.namespaceURI, one.localName, one.value]),
    });
    check(documents, (doc) => {
      const read = P.parseXml(P.serializeXml(doc), { entityReferences: 'keep' });
      expect(plain(P.normalize(read))).toEqual(plain(P.normalize(doc)));
      expect(P.checkRoundTrip(doc)).toEqual([]);
    });
  });

  it('5: operations lead from any tree to any other, and back', () => {
    check(documents, documents, (a, b) => {
      const operations = viaJson(P.diff(a, b));
      expect(P.apply(a, operations)).toStrictEqual(b);
      expect(P.apply(b, P.invert(operations))).toStrictEqual(a);
    });
  });

  it('5: and likewise between versions of one tree, spelling included', () => {
    check(documents, fc.nat(), (doc, seed) => {
      const random = randomness(seed);
      const source = P.serializeXml(doc).replaceAll('&amp;', '&#38;').replaceAll('/>', ' />');
      const before = P.parseXml(source, { entityReferences: random.pick(['keep', 'expand']) });
      let after = before;
      for (let count = random.below(8); count >= 0; count--) after = randomEdit(after, random);
      const operations = [...P.diff(before, after), ...P.normalizeOperations(after)];
      const result = P.apply(before, viaJson(operations));
      expect(result).toStrictEqual(P.normalize(after));
      expect(P.serializeXml(P.apply(result, P.invert(operations)))).toBe(source);
    });
  });

  it('6: a draft does for a node, and no result holds one', () => {
    const holdsDraft = (value) =>
      isDraft(value) || (typeof value === 'object' && Object.values(value ?? {}).some(holdsDraft));
    check(documents, fc.nat(), (doc, seed) => {
      const result = randomEdit(createDraft(doc), randomness(seed));
      expect(holdsDraft(result)).toBe(false);
      expect(result).toStrictEqual(randomEdit(doc, randomness(seed)));
      const state = produce({ doc, wrapped: null as any }, (draft) => {
        draft.wrapped = P.element('w', {}, draft.doc.childNodes.filter(P.isElement));
      });
      expect(state.wrapped.childNodes[0]).toBe(P.documentElement(doc));
    });
  });

  it('7: a random tree far below the root is treated as it is at the root', () => {
    const depth = 20_000;
    const property = fc.property(richElements, (tree) => {
      let buried = tree;
      for (let level = 0; level < depth; level++) buried = P.element('e', {}, buried);
      const normal = P.normalize(buried);
      expect(P.nodeAt(normal, Array(depth).fill(0))).toStrictEqual(P.normalize(tree));
      expect(P.textContent(normal)).toBe(P.textContent(tree));
      expect(P.serializeXml(buried)).toBe('<e>'.repeat(depth) + P.serializeXml(tree) + '</e>'.repeat(depth));
    });
    fc.assert(property, { seed: 7, numRuns: cases(2) });
  });
});
