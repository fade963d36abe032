import * as P from 'persistent-dom';
import { expect, it } from 'vitest';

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
