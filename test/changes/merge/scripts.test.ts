import { element, merge, serializeXml } from 'persistent-dom';
import { describe, expect, it } from 'vitest';

/** The first of 28 letters in a row, in each script. */
const FIRST_LETTERS = {
  Thai: 0xe01,
  Khmer: 0x1780,
  Myanmar: 0x1000,
  Tibetan: 0xf49,
  Hiragana: 0x3042,
  Han: 0x4e00,
};

describe.each(Object.entries(FIRST_LETTERS))('a paragraph in %s, which has no spaces', (_, first) => {
  const letters = (from, to) =>
    String.fromCodePoint(...Array.from({ length: to - from }, (_, index) => first + from + index));
  const [start, middle, end, one, other] = [
    [0, 4],
    [4, 20],
    [20, 24],
    [24, 26],
    [26, 28],
  ].map(([from, to]) => letters(from, to));
  const merged = (ours, theirs) => {
    const { root, conflicts } = merge(
      ...[[start + middle + end], ours, theirs].map((children) => element('p', {}, children)),
    );
    return conflicts.length > 0 ? 'conflict' : serializeXml(root);
  };

  it('merges edits in two places', () =>
    expect(merged([one + middle + end], [start + middle + other])).toBe(`<p>${one + middle + other}</p>`));

  it('merges an edit with bold elsewhere', () =>
    expect(merged([one + middle + end], [start + middle, element('b', {}, end)])).toBe(
      `<p>${one + middle}<b>${end}</b></p>`,
    ));

  it('has a conflict for edits in one place', () =>
    expect(merged([one + middle + end], [other + middle + end])).toBe('conflict'));
});
