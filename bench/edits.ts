// Jobs of many small edits. An edit adds a Text node at the end of an element that is chosen at random.
import { queryObjects } from 'node:v8';
import { produce } from 'immer';
import * as P from 'persistent-dom';
import type { Node as ProseNode } from 'prosemirror-model';
import { rootOf } from './documents.js';
import { load } from './inputs.js';
import { memory, sample, time } from './measure.js';

const EDITS = 2000;
/** The element at a path, in any DOM. */
const at = (root: unknown, path: P.Path): Element =>
  path.reduce((node, index) => node.childNodes[index as number] as Element, root as Element);

interface Edits {
  readonly text: string;
  readonly root: P.ElementNode;
  readonly paths: P.Path[];
  /** The length of the text after all of them. */
  readonly length: number;
}

function setUp(input: string, count = EDITS): Edits {
  const text = load(input);
  const root = rootOf(text);
  const paths = sample(P.select(root, '*'), count).map((cursor) => [...P.pathOf(cursor)]);
  return { text, root, paths, length: P.textContent(root).length + count };
}

export type Change = (root: P.ElementNode, path: P.Path) => P.ElementNode;

export const append: Change = (root, path) =>
  P.updateAt(root, path, (element) => P.appendChild(element, P.text('x')));

export const ON_RECORDS: Record<string, Change> = {
  'updateAt and normalize': (root, path) => P.normalize(append(root, path)),
  updateAt: append,
  edit: (root, path) => P.edit(root, (draft) => at(draft, path).append('x')),
  immer: (root, path) =>
    produce(
      root,
      (draft) =>
        void (at(draft, path).childNodes as unknown as P.TextNode[]).push({ nodeType: 3, data: 'x' }),
    ),
};

async function prosemirror({ root, paths, length }: Edits): Promise<number> {
  const [{ Schema }, { Transform }] = [
    await import('prosemirror-model'),
    await import('prosemirror-transform'),
  ];
  const element = { content: 'inline*', group: 'inline', inline: true, attrs: { name: {}, attributes: {} } };
  const schema = new Schema({ nodes: { doc: { content: 'inline*' }, element, text: { group: 'inline' } } });
  const convert = (node: P.TreeNode): ProseNode =>
    P.isText(node)
      ? schema.text(node.data)
      : schema.node(
          'element',
          { name: P.nodeName(node), attributes: P.isElement(node) ? node.attributes : [] },
          P.childNodes(node).map(convert),
        );
  const start = schema.node('doc', null, root.childNodes.map(convert));
  const endOf = (path: P.Path): number => {
    let [node, position] = [start, 0];
    for (const index of path as number[]) {
      for (let before = 0; before < index; before++) position += node.child(before).nodeSize;
      [node, position] = [node.child(index), position + 1];
    }
    return position + node.content.size;
  };
  // Positions are worked out beforehand, as paths are for the others.
  const positions = paths
    .map(endOf)
    .map((end, n, ends) => end + ends.slice(0, n).filter((other) => other <= end).length);
  const run = () =>
    positions.reduce((doc, position) => new Transform(doc).insert(position, schema.text('x')).doc, start);
  return time({ run, check: (doc) => doc.textContent.length === length, per: EDITS });
}

async function inPlace({ text, paths, length }: Edits): Promise<number> {
  const { parseXmlDocument } = await import('slimdom');
  const run = (root: unknown): Element => {
    for (const path of paths) at(root, path).append('x');
    return at(root, []);
  };
  return time({
    prepare: () => parseXmlDocument(text).documentElement,
    run,
    check: (root) => root.textContent.length === length,
    per: EDITS,
  });
}

export function edit(subject: string, input: string): number | Promise<number> {
  const job = setUp(input);
  if (subject === 'ProseMirror') return prosemirror(job);
  if (subject === 'slimdom in place') return inPlace(job);
  const { root, paths, length } = job;
  return time({
    run: () => paths.reduce(ON_RECORDS[subject], root),
    check: (result) => P.textContent(result).length === length,
    per: EDITS,
  });
}

export function versionsHeap(subject: string, input: string): number {
  const { root, paths, length } = setUp(input, 100);
  const run = () => {
    const kept = [root];
    for (const path of paths) kept.push(ON_RECORDS[subject](kept[kept.length - 1], path));
    return kept;
  };
  return memory({ run, check: (kept) => P.textContent(kept[100]).length === length });
}

export function compare(subject: string, input: string): number {
  const { root, paths } = setUp(input, 200);
  if (subject === 'ours') {
    const edited = paths.map((path) => append(root, path));
    return time({
      run: () => edited.map((after) => P.diff(root, after)),
      check: (all) => all.every(({ length }) => length === 1),
      per: paths.length,
    });
  }
  const copy = P.fromJSON(JSON.parse(JSON.stringify(root)));
  return time({ run: () => P.isEqualNode(root, copy), check: (isEqual) => isEqual });
}

/** How many nodes a draft has made after one edit, or how many are on the way to it, the new one included. */
export function draftNodes(subject: string, input: string): number {
  const { root, paths } = setUp(input, 1);
  if (subject !== 'ours') return paths[0].length + 2;
  const draft = P.createDraft(root);
  const Working = Reflect.get(draft, Object.getOwnPropertySymbols(draft)[0]).working.constructor;
  const before = queryObjects(Working, { format: 'count' });
  at(draft, paths[0]).append('x');
  const made = queryObjects(Working, { format: 'count' }) - before + 1;
  return P.finishDraft(draft) === root ? Number.NaN : made;
}

export function wide(length: number): P.ElementNode {
  const children = Array.from({ length }, () => P.element('i'));
  return P.element('r', {}, children);
}

export function wideEdit(): number {
  const root = P.normalize(wide(100_000));
  const paths = sample([...root.childNodes.keys()], 200).map((index) => [index]);
  return time({
    run: () => paths.reduce(ON_RECORDS['updateAt and normalize'], root),
    check: (result) => P.textContent(result).length === 200,
    per: 200,
  });
}
