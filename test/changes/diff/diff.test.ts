import * as P from 'persistent-dom';
import { apply, diff, parseXml, serializeXml } from 'persistent-dom';
import { describe, expect, it } from 'vitest';

describe('diff', () => {
  const between = (before, after) => {
    const operations = diff(parseXml(before), parseXml(after));
    expect(serializeXml(apply(parseXml(before), operations))).toBe(after);
    return operations;
  };
  const page = (...items) => `<r>${items.map((item) => `\n  <p>${item}</p>`).join('')}\n</r>`;

  it('finds nothing between equal trees', () =>
    expect(between(page('a', 'a', 'b'), page('a', 'a', 'b'))).toEqual([]));

  it('sees one inserted paragraph, also among twins and beside a changed one', () => {
    expect(between(page('a', 'b'), page('a', 'new', 'b'))).toMatchObject([
      { type: 'insert', nodes: { length: 2 } },
    ]);
    expect(between(page('x', 'x', 'x'), page('x', 'new', 'x', 'x'))).toMatchObject([{ type: 'insert' }]);
    expect(between(page('the old words'), page('something else', 'the new words'))).toMatchObject([
      { type: 'insert' },
      { remove: 'old', insert: 'new' },
    ]);
  });

  it('sees changed words, and keeps surrogate pairs whole', () => {
    const middle = 'and a long stretch of words that stay just as they were';
    expect(between(page(`one ${middle} two`), page(`six ${middle} ten`))).toMatchObject([
      { insert: 'en' },
      { remove: 'one', insert: 'six' },
    ]);
    expect(between(page('a😀'), page('a😁'))).toMatchObject([{ offset: 1, remove: '😀', insert: '😁' }]);
  });

  it('sees a move, a new name and a new attribute', () => {
    expect(between('<r><a/><b/><c/><d/></r>', '<r><b/><c/><d/><a/></r>')).toEqual([
      { type: 'move', from: [0, 0], to: [0, 3] },
    ]);
    expect(between('<r><a>text</a></r>', '<r><b>text</b></r>')).toMatchObject([{ type: 'rename' }]);
    expect(between('<r a="1" c="3"/>', '<r a="1" b="2" c="3"/>')).toMatchObject([
      { type: 'attribute', index: 1, before: null },
    ]);
  });

  it("reaches a template's content", () => {
    const [before, after] = ['a', 'ab'].map((data) => P.elementNS(P.HTML_NAMESPACE, 'template', {}, data));
    expect(diff(before, after)).toEqual([
      { type: 'splice', path: ['content', 0], offset: 1, remove: '', insert: 'b' },
    ]);
  });
});
