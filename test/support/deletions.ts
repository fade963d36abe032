// Deletes across paragraphs, and checks that `diff` keeps what is left, and all of it on the way back.

import * as P from 'persistent-dom';

export interface Point {
  path: P.Path;
  offset: number;
}

/** Deletes what is between two points in texts, as an editor does: the rest of the last paragraph joins the first. */
export function deleteAcross(doc, start: Point, end: Point, paragraphs: string) {
  return P.editWithOperations(doc, (draft: any) => {
    const [from, to] = [start, end].map(({ path }) =>
      path.reduce((node, index) => node.childNodes[index], draft),
    );
    const [first, last] = [from, to].map((text) => text.parentElement.closest(paragraphs));
    const range = draft.createRange();
    range.setStart(from, start.offset);
    range.setEnd(to, end.offset);
    range.deleteContents();
    first.append(...last.childNodes);
    let emptied = last;
    while (emptied.parentNode.children.length === 1 && emptied.parentNode.textContent.trim() === '')
      emptied = emptied.parentNode;
    emptied.remove();
    draft.normalize();
  });
}

const wordsOf = (operation, side: 'insert' | 'remove') =>
  (operation.type === 'splice'
    ? operation[side]
    : operation.type === side
      ? operation.nodes.map(P.textContent).join('')
      : ''
  ).trim();

/** What is wrong with the diffs of a deletion and of its undoing, if anything is. */
export function deletionFault(before, after): string | false {
  const [there, back] = [P.diff(before, after), P.diff(after, before)];
  const typed = there.map((operation) => wordsOf(operation, 'insert')).find(Boolean);
  const deleted = back.map((operation) => wordsOf(operation, 'remove')).find(Boolean);
  if (!P.isEqualNode(P.apply(before, there), after) || !P.isEqualNode(P.apply(after, back), before))
    return 'A diff leads elsewhere';
  if (typed) return `The diff of the deletion types "${typed}"`;
  return Boolean(deleted) && `The diff of its undoing deletes "${deleted}"`;
}
