// Changes whose time and memory have to follow the change, and not the text or tree that it is made in.

import * as P from 'persistent-dom';
import { load, repeat } from './inputs.js';
import { memory, sample, time } from './measure.js';

const words = (length: number): string =>
  repeat(length / 20, (n) => `${`${n}`.padStart(7, 'w')} the sea at. `);
const splice = (path: P.Path, offset: number, remove: string, insert: string): P.Operation => ({
  type: 'splice',
  path,
  offset,
  remove,
  insert,
});

/** For a text and the number of the step, what is removed from its start and what is inserted. */
export const STEPS: Record<string, (data: string, step: number) => [remove: string, insert: string]> = {
  keystrokes: () => ['', 'x'],
  deletions: (data) => [data.slice(0, 20), ''],
  // Cut from a larger string, as text from a clipboard or another document is.
  pastes: (_, step) => ['', `${step} `.repeat(2000).slice(0, 100)],
};

export function history(kind: string): number {
  const doc = P.parseXml(load('Vulkan'));
  const texts = [...P.walk(doc)].filter(({ node }) => P.isText(node));
  const paths = sample(texts, 10_000).map(P.pathOf);
  const step = (before: P.TreeHistory, path: P.Path, index: number): P.TreeHistory =>
    P.commit(before, [
      splice(path, 0, ...STEPS[kind]((P.nodeAt(before.present, path) as P.TextNode).data, index)),
    ]);
  return memory({
    run: () => paths.reduce(step, P.createHistory(doc, { limit: Infinity })),
    check: (result) =>
      result.past.length > 9000 && P.serializeXml(P.jump(result, -10_000).present) === P.serializeXml(doc),
  });
}

function commits(
  count: number,
  start: P.TreeHistory,
  change: (root: P.ElementNode, step: number) => P.Operation[],
  group?: string,
): P.TreeHistory {
  let result = start;
  for (let step = 0; step < count; step++)
    result = P.commit(result, change(result.present as P.ElementNode, step), { group });
  return result;
}

function attributeCommits(nameAt: (step: number) => string, group?: string): number {
  const start = P.createHistory(P.element('e', { a: '', b: '' }), { limit: Infinity });
  return time({
    run: () =>
      commits(
        18_000,
        start,
        (root, step) => P.diff(root, P.setAttribute(root, nameAt(step), `${step}`)),
        group,
      ),
    check: (result) => P.isEqualNode(P.jump(result, -18_000).present, start.present),
  });
}

const rows = (count: number, word: string): P.ElementNode =>
  P.element(
    'r',
    {},
    Array.from({ length: count }, (_, n) => P.element('row', {}, `${word} ${n}`)),
  );

function timeDiff(before: P.TreeNode, after: P.TreeNode): number {
  return time({
    run: () => P.diff(before, after),
    check: (operations) => P.isEqualNode(P.apply(before, operations), after),
  });
}

export const SIZES: Record<string, () => number> = {
  '1,000 deletions from a text of 600 KB': () => {
    const start = P.createHistory(P.element('p', {}, words(600_000)));
    const cut = (root: P.ElementNode, step: number): P.Operation[] =>
      P.editWithOperations(root, (p) => (p.firstChild as P.DraftText).deleteData(500 * step, 20)).operations;
    return memory({ run: () => commits(1000, start, cut), check: ({ past }) => past.length === 1000 });
  },
  'A step that deletes one of 10,000 `&quot;`, as JSON': () => {
    const doc = P.parseXml(`<p>${'a&quot;'.repeat(10_000)}</p>`);
    return JSON.stringify(P.commit(P.createHistory(doc), [splice([0, 0], 1, '"', '')]).past).length / 1e6;
  },
};

export const TIMES: Record<string, () => number> = {
  '`diff` after `replaceAll` in a text of 500 KB': () =>
    timeDiff(P.text(words(500_000)), P.text(words(500_000).replaceAll(' the ', ' THE '))),
  '`diff` from 100 rows to 50,000 others': () => timeDiff(rows(100, 'old'), rows(50_000, 'new')),
  '`apply` of 2,000 splices to a text of 1 MB': () => {
    const text = P.text(words(1_000_000));
    const operations = Array.from({ length: 2000 }, (_, n) => splice([], 400 * n + 8, 'the', 'THE'));
    return time({
      run: () => P.apply(text, operations),
      check: ({ data }) => data.split('THE').length === 2001,
    });
  },
  '18,000 commits to one attribute, in one group': () => attributeCommits(() => 'a', 'drag'),
  '18,000 commits to two attributes in turn, in one group': () =>
    attributeCommits((step) => 'ab'[step % 2], 'drag'),
  '18,000 commits with `limit: Infinity`': () => attributeCommits(() => 'a'),
  '`nodeAt` of a leaf, fresh from `JSON.parse`': () => {
    const doc = P.parseXml(load('Vulkan'));
    const [plain, leaf] = [JSON.parse(JSON.stringify(doc)), P.select(doc, 'name').at(-1) as P.Cursor];
    return time({
      run: () => P.nodeAt(plain, P.pathOf(leaf)),
      check: (node) => P.isEqualNode(node, leaf.node),
    });
  },
  '`unpack` of 20 attributes that share a reference doubled 21 times': () => {
    const reference = Array.from({ length: 21 }).reduce<P.TreeNode>(
      (e) => P.entityReference('e', e, e),
      P.entityReference('e'),
    );
    const packed = P.pack(
      Array.from({ length: 20 }, (_, n) => ({
        ...P.attribute(`a${n}`),
        childNodes: [reference as P.EntityReferenceNode],
      })),
    );
    return time({ run: () => P.unpack<P.TreeNode[]>(packed), check: ({ length }) => length === 20 });
  },
};

export const cost = (name: string): number => (SIZES[name] ?? TIMES[name])();
