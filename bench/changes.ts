// Changes that meet, and what follows them.

import * as P from 'persistent-dom';
import { rootOf } from './documents.js';
import { load } from './inputs.js';
import { parse } from './loop.js';
import { type Job, sample, time } from './measure.js';

/** Two small edits at random places: an element is added, and an attribute is set. */
export function merge(subject: string, input: string): number {
  if (subject !== 'ours') return parse(input);
  const base = rootOf(load(input));
  const paths = sample(P.select(base, '*'), 100).map(P.pathOf);
  const pairs = paths
    .slice(50)
    .map((path, index) => [
      P.updateAt(base, paths[index], (element) => P.appendChild(element, P.element('added'))),
      P.updateAt(base, path, (element: P.ElementNode) => P.setAttribute(element, 'added', '')),
    ]);
  return time({
    run: () => pairs.map(([ours, theirs]) => P.merge(base, ours, theirs)),
    check: (results) =>
      results.every(({ root, conflicts }) => conflicts.length === 0 && P.diff(base, root).length === 2),
    per: pairs.length,
  });
}

/** Both sides add the same 4,000 rows, or ten times as many, and one of them a row more. */
export function sameRows(scale: string): number {
  const table = (count: number): P.TreeNode =>
    P.parseXml(
      `<table>${Array.from({ length: count }, (_, index) => `\n  <row id="r${index}">A row</row>`).join('')}\n</table>`,
    );
  const count = 4000 * Number(scale);
  const [base, ours, theirs] = [2, count + 2, count + 3].map(table);
  return time({
    run: () => P.merge(base, ours, theirs),
    check: ({ root, conflicts }) => conflicts.length === 0 && P.isEqualNode(root, theirs),
  });
}

const isChanged =
  (doc: P.TreeNode) =>
  (result: unknown): boolean =>
    P.diff(doc, result as P.TreeNode).length > 0;

/** Every hundredth element, which is as many changes as the document is large. */
const spread = (
  root: P.ElementNode,
  start: number,
  change: (element: P.ElementNode) => P.ElementNode,
): P.ElementNode => {
  let count = 0;
  return P.updateAll(root, '*', (element) => (count++ % 100 === start ? change(element) : element));
};
const marked = (element: P.ElementNode): P.ElementNode => P.setAttribute(element, 'marked', '');
const filled = (element: P.ElementNode): P.ElementNode => P.appendChild(element, P.element('added'));

/** For the growth rows. */
export const CHANGE_JOBS: Record<string, (root: P.ElementNode, text: string) => Job<unknown, unknown>> = {
  'a range over all': (root) => ({
    run: () =>
      P.edit(root, (draft) => {
        const range = P.toRange(draft, {
          start: { path: [], offset: 0 },
          end: { path: [], offset: root.childNodes.length },
        });
        range.insertNode(P.element('w', {}, P.snapshot(range.extractContents())));
      }),
    check: (result) => (result as P.ElementNode).childNodes.length === 1,
  }),
  keepLayout(root) {
    const after = spread(root, 0, filled);
    return { run: () => P.keepLayout(root, after), check: isChanged(root) };
  },
  'lossless HTML': (_, text) => ({
    run: () => P.serializeHtml(P.parseHtml(text, { spelling: true })),
    check: (saved) => saved === text,
  }),
  rebase(root) {
    const [mine, theirs] = [P.diff(root, spread(root, 0, filled)), P.diff(root, spread(root, 50, filled))];
    return {
      run: () => P.rebase(root, mine, theirs),
      check: (result) => (result as unknown[]).length === mine.length,
    };
  },
  merge(root) {
    const [ours, theirs] = [spread(root, 0, filled), spread(root, 50, marked)];
    return { run: () => P.merge(root, ours, theirs).root, check: isChanged(ours) };
  },
};

const keystroke = (path: P.Path): P.Operation[] => [
  { type: 'splice', path, offset: 0, remove: '', insert: 'x' },
];
const textPaths = (root: P.TreeNode, count: number): P.Path[] =>
  sample(
    [...P.walk(root)].filter(({ node }) => P.isText(node)),
    count,
  ).map(P.pathOf);

/** A keystroke over another's, at the very same place or elsewhere. */
export function rebaseKeystroke(where: 'same' | 'apart', subject: string, input: string): number {
  if (subject !== 'ours') return parse(input);
  const base = rootOf(load(input));
  const keystrokes = textPaths(base, 2000).map(keystroke);
  return time({
    run: () =>
      keystrokes.map((ours, i) =>
        P.rebase(base, ours, where === 'same' ? ours : (keystrokes.at(i - 1) as P.Operation[])),
      ),
    check: (results) => results.every(({ length }) => length === 1),
    per: keystrokes.length,
  });
}

/** One of 100 steps is undone, after others have typed at 10,000 places. With `'commit'` it is one of their commits. */
export function pastOthers(job: 'undo' | 'commit', input: string): number {
  const root = rootOf(load(input));
  const keystrokes = textPaths(root, 10_100).map(keystroke);
  const mine = keystrokes
    .splice(0, 100)
    .reduce((history, operations) => P.commit(history, operations), P.createHistory(root));
  const receive = () =>
    keystrokes.reduce((history, operations) => P.commit(history, operations, { undoable: false }), mine);
  if (job === 'commit')
    return time({ run: receive, check: ({ past }) => past.length === 100, per: keystrokes.length });
  const history = receive();
  const length = P.textContent(root).length + keystrokes.length;
  const run = () => mine.past.reduce((earlier) => P.undo(earlier), history);
  return time({ run, check: ({ present }) => P.textContent(present).length === length, per: 100 });
}
