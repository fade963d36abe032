import fc from 'fast-check';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { check, markedElements } from '../../support/arbitraries.js';
import { viaJson } from '../../support/helpers.js';
import { randomness } from '../../support/random.js';

const DTD = '<!DOCTYPE p [<!ENTITY v "1.2 beta">]>';
const setters = {
  setTextContent: (doc, data) => P.updateAll(doc, 'p', (p) => P.setTextContent(p, data)),
  replaceData: (doc, data) =>
    P.updateAt(doc, [1, 0], (node: P.TextNode) => P.replaceData(node, 0, 999, data)),
  'a draft': (doc, data) => P.edit(doc, (draft: any) => Object.assign(draft.lastChild.firstChild, { data })),
};

describe.each(Object.entries(setters))('text that is changed at both ends by %s', (_, set) => {
  it.each([
    ['Open &quot;%1&quot; if it&apos;s new', `Load "%1" if it's old`, 'Load &quot;%1&quot; if it&apos;s old'],
    ['Tool &v; is old', 'App 1.2 beta is new', 'App &v; is new'],
    ['one\r\ntwo\nthree\nfour', 'uno\ntwo\nthree\nvier', 'uno\r\ntwo\nthree\nvier'],
  ])('keeps the spelling in the middle of %j', (source, data, expected) => {
    expect(P.serializeXml(set(P.parseXml(`${DTD}<p>${source}</p>`), data))).toBe(`${DTD}<p>${expected}</p>`);
  });
});

it("keeps the spelling in the middle of an attribute's value", () => {
  const doc = P.updateAll(P.parseXml('<p k="a &#98; c"/>'), 'p', (p) => P.setAttribute(p, 'k', 'x b y'));
  expect(P.serializeXml(doc)).toBe('<p k="x &#98; y"/>');
});

it('records a step the size of the edit, however many marks a text has', () => {
  const source = `<p>${'a&quot;'.repeat(10_000)}</p>`;
  const doc = P.parseXml(source);
  const edited = P.updateAt(doc, [0, 0], (node: P.TextNode) => P.deleteData(node, 1, 1));
  const cut = P.editWithOperations(doc, (draft: any) =>
    draft.lastChild.firstChild.splitText(9).deleteData(0, 1),
  );
  for (const operations of [P.diff(doc, edited), cut.operations]) {
    const history = P.commit(P.createHistory(doc), operations);
    expect(JSON.stringify(history.past).length).toBeLessThan(400);
    expect(P.serializeXml(P.undo(viaJson(history)).present)).toBe(source);
  }
});

it('splices, splits and merges marked text as the pure functions do, and undoes it exactly', () => {
  check(markedElements, fc.nat(), (doc, seed) => {
    const { below, pick } = randomness(seed);
    let pure = doc;
    const { root, operations } = P.editWithOperations(doc, (draft: any) => {
      for (let count = 0; count < 12; count++) {
        const index = below(draft.lastChild.childNodes.length);
        const node = draft.lastChild.childNodes[index];
        const [offset, length, data] = [below(node.length + 1), 1 + below(9), pick(['', 'Z', 'Z"'])];
        const isSplit = below(3) === 0;
        if (isSplit) node.splitText(offset);
        else node.replaceData(offset, length, data);
        pure = P.updateAt(pure, [1, index], (text: P.TextNode) =>
          isSplit ? P.splitText(text, offset) : P.replaceData(text, offset, length, data),
        );
      }
    });
    expect(root).toStrictEqual(pure);
    const all = viaJson([...operations, ...P.normalizeOperations(root)]);
    expect(P.apply(P.apply(doc, all), P.invert(all))).toStrictEqual(doc);
  });
});

it('diffs any two marked texts, and back', () => {
  check(markedElements, markedElements, (a, b) => {
    const operations = viaJson(P.diff(a, b));
    expect(P.apply(a, operations)).toStrictEqual(b);
    expect(P.apply(b, P.invert(operations))).toStrictEqual(a);
  });
});

it('brings back marks that a spread left out of date', () => {
  const doc = P.updateAt(P.parseXml('<p>long &#98;</p>'), [0, 0], (node: P.TextNode) => ({
    ...node,
    data: 'ab',
  }));
  const history = P.commit(P.createHistory(doc), [
    { type: 'splice', path: [0, 0], offset: 0, remove: 'a', insert: '' },
  ]);
  expect(P.undo(history).present).toStrictEqual(doc);
});

it('changes many places in a long text by small splices', () => {
  const data = Array.from({ length: 20_000 }, (_, n) => `word${n % 700} and the rest`).join(' ');
  const [before, after] = [data, data.replaceAll(' the ', ' THE ')].map((text) => P.element('p', {}, text));
  const operations = P.diff(before, after);
  expect(operations.map(({ remove, insert }: any) => remove + insert)).toEqual(Array(20_000).fill('theTHE'));
  expect(P.apply(before, operations)).toEqual(after);
});
