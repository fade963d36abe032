import * as P from 'persistent-dom';
import { expect, it } from 'vitest';

it('moves none of several equal elements of which one was edited less than the others', () => {
  const section = '<section><a>one</a><b>two</b><c>three</c><d>four</d><e>five</e><f>six</f></section>';
  const mark = (element) => P.setAttribute(element, 'k', 'v');
  for (let count = 2; count <= 12; count++) {
    const before = P.parseXml(`<r>${section.repeat(count)}</r>`);
    const after = P.updateAll(before, 'a, section:not(:last-child) > b', mark);
    for (const version of [after, P.parseXml(P.serializeXml(after))]) {
      const types = P.diff(before, version).map(({ type }) => type);
      expect(types, `${count} sections`).toEqual(Array(2 * count - 1).fill('attribute'));
    }
  }
});
