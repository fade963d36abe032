// Jobs of many small edits. An edit adds a Text node at the end of an element that is chosen at random.
import { queryObjects } from 'node:v8';
import { produce } from 'immer';
import * as P from 'persistent-dom';
import { load } from './inputs.js';
import { memory, sample, time } from './measure.js';

const EDITS = 2000;
const at = (root, path) => path.reduce((node, index) => node.childNodes[index], root);

function setUp(input, count = EDITS) {
  const text = load(input);
  const root = P.documentElement(P.parseXml(text));
  const paths = sample(P.select(root, '*'), count).map((cursor) => [...P.pathOf(cursor)]);
  return { text, root, paths, length: P.textContent(root).length + count };
}

const append = (root, path) => P.updateAt(root, path, (element) => P.appendChild(element, P.text('x')));

export const ON_RECORDS = {
  'updateAt and normalize': (root, path) => P.normalize(append(root, path)),
  updateAt: append,
  edit: (root, path) => P.edit(root, (draft) => at(draft, path).append('x')),
  immer: (root, path) =>
    produce(root, (draft) => void at(draft, path).childNodes.push({ nodeType: 3, data: 'x' })),
};

async function prosemirror({ root, paths, length }) {
  const [{ Schema }, { Transform }] = [
    await import('prosemirror-model'),
    await import('prosemirror-transform'),
  ];
  const element = { content: 'inline*', group: 'inline', inline: true, attrs: { name: {}, attributes: {} } };
  const schema = new Schema({ nodes: { doc: { content: 'inline*' }, element, text: { group: 'inline' } } });
  const convert = (node) =>
    P.isText(node)
      ? schema.text(node.data)
      : schema.node(
          'element',
          { name: P.nodeName(node), attributes: node.attributes ?? [] },
          P.childNodes(node).map(convert),
        );
  const start = schema.node('doc', null, root.childNodes.map(convert));
  const endOf = (path) => {
    let [node, position] = [start, 0];
    for (const index of path) {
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

async function inPlace({ text, paths, length }) {
  const { parseXmlDocument } = await import('slimdom');
  const run = (root) => {
    for (const path of paths) at(root, path).append('x');
    return root;
  };
  return time({
    prepare: () => parseXmlDocument(text).documentElement,
    run,
    check: (root) => root.textContent.length === length,
    per: EDITS,
  });
}

export function edit(subject, input) {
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

async function versions(measure, subject, input) {
  const { text, root, paths, length } = setUp(input, 100);
  const isOurs = subject === 'ours';
  const first = isOurs ? root : (await import('slimdom')).parseXmlDocument(text).documentElement;
  const next = (version, path) => {
    if (isOurs) return append(version, path);
    const copy = version.cloneNode(true);
    at(copy, path).append('x');
    return copy;
  };
  const run = () => {
    const kept = [first];
    for (const path of paths) kept.push(next(kept.at(-1), path));
    return kept;
  };
  return measure({
    run,
    check: (kept) => (kept[100].textContent ?? P.textContent(kept[100])).length === length,
  });
}

export const versionsTime = (subject, input) => versions(time, subject, input);
export const versionsHeap = (subject, input) => versions(memory, subject, input);

export function history(_, input) {
  const doc = P.parseXml(load(input));
  const paths = sample(
    [...P.walk(doc)].filter(({ node }) => P.isText(node)),
    10_000,
  ).map(P.pathOf);
  const type = (before, path) =>
    P.commit(before, [{ type: 'splice', path: [...path], offset: 0, remove: '', insert: 'x' }]);
  return memory({
    run: () => paths.reduce(type, P.createHistory(doc, { limit: Infinity })),
    check: (result) =>
      P.serializeXml(P.jump(result, -10_000).present) === P.serializeXml(doc) &&
      result.past.length === 10_000,
  });
}

export function compare(subject, input) {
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
export async function draftNodes(subject, input) {
  const { root, paths } = setUp(input, 1);
  if (subject !== 'ours') return paths[0].length + 2;
  const { Working } = await import('../dist/tree/working.js');
  const draft = P.createDraft(root);
  const before = queryObjects(Working, { format: 'count' });
  at(draft, paths[0]).append('x');
  const made = queryObjects(Working, { format: 'count' }) - before + 1;
  return P.finishDraft(draft) === root ? Number.NaN : made;
}

export function wide(length) {
  const children = Array.from({ length }, () => P.element('i'));
  return P.element('r', {}, children);
}

export function wideEdit() {
  const root = P.normalize(wide(100_000));
  const paths = sample([...root.childNodes.keys()], 200).map((index) => [index]);
  return time({
    run: () => paths.reduce(ON_RECORDS['updateAt and normalize'], root),
    check: (result) => P.textContent(result).length === 200,
    per: 200,
  });
}
