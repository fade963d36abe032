import { JSDOM } from 'jsdom';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { expectError } from '../support/helpers.js';

describe('nodeIn and pathIn', () => {
  const page = P.parseHtml('<p k="v">a<b>c</b></p><template><i>d</i></template>');

  it('lead to each node of a draft and back', () => {
    const draft = P.view(page);
    for (const path of [...[...P.walk(page)].map(P.pathOf), [0, 1, 0, '@0'] as const]) {
      const node = P.nodeIn(draft, path);
      expect(P.snapshot(node)).toBe(P.nodeAt(page, path));
      expect(P.pathIn(draft, node)).toEqual(path);
    }
  });

  it('go by the draft as it stands, from any node of it', () => {
    P.edit(page, (draft) => {
      const [p, b] = [draft.querySelector('p'), draft.querySelector('b')] as any[];
      p.prepend(b);
      expect(P.pathIn(p, b)).toEqual([0]);
      expect(P.nodeIn(p, [0])).toBe(b);
      expect([P.pathIn(b, p), P.pathIn(P.view(page), b)]).toEqual([null, null]);
      expectError(() => P.nodeIn(p, [2]), 'NotFoundError', '[2]');
    });
  });

  it('work on a live page', () => {
    const { body } = new JSDOM('<p>a<b>c</b></p>').window.document;
    expect(P.nodeIn(body, [0, 1])).toBe(body.querySelector('b'));
    expect(P.pathIn(body, body.querySelector('b') as any)).toEqual([0, 1]);
  });

  it('refuse a frozen node', () => {
    expectError(() => P.nodeIn(page as any, [0]), 'TypeError', 'the root');
  });
});
