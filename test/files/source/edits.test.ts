import fc from 'fast-check';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { checker, documents } from '../../support/arbitraries.js';
import { LARGE } from '../../support/cases.js';
import { randomEdit } from '../../support/edits.js';
import { expectError } from '../../support/helpers.js';
import { randomness } from '../../support/random.js';
import { nextVersion, randomFile, randomOptions, savedText } from '../../support/source-text.js';

const check = checker(10);

it('counts a line end as it is saved, or as one character', () => {
  const before = P.parseXml('<r>\r\n<a/>\r<b>one</b>\n</r>\r\n');
  const after = P.updateAt(before, [0, 3, 0], (text: P.TextNode) => P.appendData(text, '\ntwo'));
  const one = { lineEnds: 'one' } as const;
  expect(P.sourceEdits(before, after)).toEqual([{ from: 16, to: 16, insert: '\r\ntwo' }]);
  expect(P.sourceEdits(before, after, one)).toEqual([{ from: 15, to: 15, insert: '\ntwo' }]);
  expect(P.locate(before, [0, 3], one).start).toEqual({ offset: 9, line: 3, column: 1 });
  expect([3, 4].map((offset) => P.pathAtOffset(before, offset, one))).toEqual([
    [0, 0],
    [0, 1],
  ]);
});

/** Checks all that is promised of the edits between two versions, and gives them. */
function checkedEdits(before, after, options: P.SourceOptions = {}) {
  const edits = P.sourceEdits(before, after, options);
  const [old, wanted] = [savedText(before, options), savedText(after, options)];
  const isInPair = (text, at) => at > 0 && /^(?:\r\n|[^\0-\uFFFF])/u.test(text.slice(at - 1, at + 1));
  let [text, done] = ['', 0];
  for (const [index, { from, to, insert }] of edits.entries()) {
    expect(from >= done + Math.min(index, 1) && to >= from && old.slice(from, to) !== insert).toBe(true);
    text += old.slice(done, from);
    const ends = [isInPair(old, from), isInPair(old, to), isInPair(wanted, text.length)];
    text += insert;
    expect([...ends, isInPair(wanted, text.length)]).not.toContain(true);
    done = to;
  }
  expect(text + old.slice(done)).toBe(wanted);
  return edits;
}

const sizeOf = (edits) => edits.reduce((sum, { from, to, insert }) => sum + to - from + insert.length, 0);

it('turns the text of any version of a file into that of any other', () => {
  check(fc.nat(), (seed) => {
    const random = randomness(seed);
    const versions = [
      P.parseXml(randomFile(random), { entityReferences: random.pick(['keep', 'expand'] as const) }),
    ];
    let options = randomOptions(random);
    for (let step = 0; step < 6; step++) {
      const before = random.below(4) ? versions[step] : random.pick(versions);
      if (random.below(5) === 0) options = randomOptions(random);
      versions.push(nextVersion(versions[step], random));
      checkedEdits(before, versions[step + 1], options);
    }
  });
});

it('does so for built trees, and for two that have nothing to do with each other', () => {
  check(documents, documents, fc.nat(), (one, other, seed) => {
    const random = randomness(seed);
    checkedEdits(one, nextVersion(one, random), randomOptions(random));
    checkedEdits(one, other, randomOptions(random));
  });
});

it('does so for HTML', () => {
  const PARTS = ['<p>', '<LI class=a>', '</p>', '\r\n', '\r', '\n', '😀', '😁', '&copy;', '<b>', 'word '];
  check(fc.array(fc.constantFrom(...PARTS)), fc.boolean(), fc.nat(), (parts, spelling, seed) => {
    const random = randomness(seed);
    const page = P.parseHtml(`<!doctype html>\r\n${parts.join('')}`, { spelling });
    checkedEdits(page, randomEdit(randomEdit(page, random), random), randomOptions(random));
  });
});

it('inserts only what was typed, in however distant places, also between trees that were parsed apart', () => {
  check(fc.nat(), (seed) => {
    const random = randomness(seed);
    // Typing may move a reference to an empty entity.
    const before = P.parseXml(randomFile(random).replaceAll('&none;', ''));
    const paths = [...P.walk(before)]
      .filter(({ node }) => P.isText(node) && /^\w/.test(node.data))
      .map(P.pathOf);
    const chosen = paths.filter(() => random.below(paths.length) < 3);
    const after = chosen.reduce(
      (doc, path) => P.updateAt(doc, path, (text: P.TextNode) => P.insertData(text, 0, '#')),
      before,
    );
    for (const version of [after, P.parseXml(P.serializeXml(after))])
      expect(sizeOf(checkedEdits(before, version))).toBe(savedText(after).length - savedText(before).length);
  });
});

it('leaves alone what is wrapped, split, or passed by a smaller node', () => {
  const rows = P.element(
    'rows',
    {},
    Array.from({ length: 300 }, (_, n) => P.element('row', { n }, 'text')),
  );
  const r = (...children) => P.element('r', {}, children);
  const note = P.element('note', {}, 'long enough to be kept in its place');
  expect(checkedEdits(r(rows), r(P.element('g', {}, rows))).map(({ insert }) => insert)).toEqual([
    '<g>',
    '</g>',
  ]);
  expect(sizeOf(checkedEdits(r(note, rows), r(rows, note)))).toBe(2 * savedText(note).length);
  expect(sizeOf(checkedEdits(r('a', rows, rows, 'b'), r('c', rows, rows, 'd')))).toBe(4);
  expect(
    checkedEdits(P.parseXml('<r><p>one two</p></r>'), P.parseXml('<r><p>one </p><p>two</p></r>')),
  ).toEqual([{ from: 10, to: 10, insert: '</p><p>' }]);
});

it('edits at any depth', () => {
  const [before, after] = ['a', 'b'].map((text) =>
    P.parseXml(`${'<e>'.repeat(LARGE / 2)}${text}${'</e>'.repeat(LARGE / 2)}`, { maxDepth: Infinity }),
  );
  expect(P.sourceEdits(before, after)).toEqual([{ from: 1.5 * LARGE, to: 1.5 * LARGE + 1, insert: 'b' }]);
});

it('takes a format, and refuses what the serializer does or an unknown option value', () => {
  const [before, after] = ['<p>a', '<p>a<br>'].map((text) => P.parseHtml(text));
  expect(
    P.sourceEdits(before, after, { format: 'xml' })
      .map(({ insert }) => insert)
      .join(''),
  ).toContain('br/>');
  expectError(() => P.sourceEdits(P.element('a'), P.element('a', {}, '\0')), 'InvalidStateError');
  expect(() => P.sourceEdits(before, after, { lineEnds: 1 as any })).toThrow('lineEnds');
});
