import * as P from 'persistent-dom';
import { expect, it } from 'vitest';

const typed = (history, insert, group?) =>
  P.commit(history, [{ type: 'splice', path: [0], offset: 0, remove: '', insert }], { group });

it.each([
  ['joins the open group', 'g', 'ax'],
  ['adds a step', undefined, 'cbax'],
])('keeps to a limit that was lowered, when a commit %s', (_, group, undone) => {
  const three = typed(typed(typed(P.createHistory(P.element('p', {}, 'x')), 'a'), 'b', 'g'), 'c', 'g');
  const history = typed({ ...three, limit: 1 }, 'd', group);
  expect(history.past).toHaveLength(1);
  expect(P.textContent(P.undo(history).present)).toBe(undone);
});
