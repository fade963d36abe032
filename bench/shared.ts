// A document that is shared through Yjs.

import * as P from 'persistent-dom';
import { findText, splitAt, wrapRanges } from 'persistent-dom/commands';
import { bindYDoc, seedYDoc } from 'persistent-dom/yjs';
import * as Y from 'yjs';
import { timeAt } from './growth.js';
import { load } from './inputs.js';
import { parse } from './loop.js';
import { type Job, memory, sample, time } from './measure.js';

function seeded(root: P.TreeNode): Uint8Array {
  const ydoc = new Y.Doc();
  seedYDoc(ydoc, root);
  return Y.encodeStateAsUpdate(ydoc);
}

function open(update: Uint8Array) {
  const ydoc = new Y.Doc();
  Y.applyUpdate(ydoc, update);
  return { ydoc, binding: bindYDoc(ydoc) };
}

const typing = (path: P.Path, insert: string): P.Operation[] => [
  { type: 'splice', path, offset: 0, remove: '', insert },
];
const textsIn = (root: P.TreeNode): P.Cursor[] => [...P.walk(root)].filter(({ node }) => P.isText(node));

/** From the arrival of an update to the new `present`, with a subscriber that gets its operations. */
export function keystroke(subject: string, input: string): number {
  if (subject !== 'ours') return parse(input);
  const update = seeded(P.parseXml(load(input)));
  const [writer, reader] = [open(update), open(update)];
  const paths = sample(textsIn(writer.binding.present), 200).map(P.pathOf);
  const updates: Uint8Array[] = [];
  let heard = 0;
  writer.ydoc.on('update', (made) => updates.push(made));
  reader.binding.subscribe((operations) => (heard += operations.length));
  return time({
    prepare() {
      heard = 0;
      for (const path of paths) writer.binding.commit(typing(path, 'x'));
      return updates.splice(0);
    },
    run(arriving) {
      for (const one of arriving) Y.applyUpdate(reader.ydoc, one);
    },
    check: () => heard === paths.length && P.isEqualNode(reader.binding.present, writer.binding.present),
    per: paths.length,
  });
}

/** Each of 50 peers types 10 times without hearing the others, and then gets all that they typed. */
export function crowd(): number {
  const root = P.element(
    'text',
    {},
    Array.from({ length: 20 }, () => P.element('p', {}, 'Some words.')),
  );
  const paths = sample(textsIn(root), 500).map(P.pathOf);
  const update = seeded(root);
  return time({
    prepare: () => Array.from({ length: 50 }, () => open(update)),
    run(peers) {
      const updates: Uint8Array[] = [];
      for (const { ydoc } of peers)
        ydoc.on('update', (made, _origin, _doc, { local }) => local && updates.push(made));
      for (const [index, path] of paths.entries())
        peers[index % 50].binding.commit(typing(path, `${index % 10}`));
      for (const { ydoc } of peers) for (const one of updates) Y.applyUpdate(ydoc, one);
      return new Set(peers.map(({ binding }) => P.serializeXml(binding.present)));
    },
    check: (texts) => texts.size === 1 && [...texts][0].match(/\d/g)?.length === paths.length,
  });
}

/** The same tree as Yjs's own XML types would hold it. They have no comments, so those are left out. */
function asXmlFragment(root: P.TreeNode): Uint8Array {
  const ydoc = new Y.Doc();
  const typesFor = (nodes: readonly P.TreeNode[]): (Y.XmlElement | Y.XmlText)[] =>
    nodes.flatMap((node): Y.XmlElement | Y.XmlText | never[] => {
      if (!P.isElement(node)) return P.isText(node) || P.isCdata(node) ? new Y.XmlText(node.data) : [];
      const element = new Y.XmlElement(node.nodeName);
      for (const { nodeName, value } of node.attributes) element.setAttribute(nodeName, value);
      element.insert(0, typesFor(node.childNodes));
      return element;
    });
  ydoc.getXmlFragment('tree').insert(0, typesFor((root as P.DocumentNode).childNodes));
  return Y.encodeStateAsUpdate(ydoc);
}

function openFragment(update: Uint8Array): Y.XmlFragment {
  const ydoc = new Y.Doc();
  Y.applyUpdate(ydoc, update);
  return ydoc.getXmlFragment('tree');
}

/** Ours is `Y.applyUpdate` and `bindYDoc`, which builds the frozen tree. The heap is without that tree. */
export function opening(figure: 'time' | 'heap' | 'size', subject: string, input: string): number {
  const root = P.parseXml(load(input));
  const update = subject === 'ours' ? seeded(root) : asXmlFragment(root);
  if (figure === 'size') return update.length / 1e6;
  const measure = figure === 'time' ? time : memory;
  if (subject !== 'ours')
    return measure({ run: () => openFragment(update), check: ({ length }) => length > 0 });
  const whole = measure({
    run: () => open(update),
    check: ({ binding }) => P.isEqualNode(binding.present, root),
  });
  if (figure === 'time') return whole;
  return (
    whole - memory({ run: () => open(update).binding.present, check: (tree) => P.isEqualNode(tree, root) })
  );
}

/** Enter and Backspace in turn in one paragraph, at one place or all over it. Gives the time or the bytes of one pair. */
export function enterAndBackspace(figure: 'time' | 'size', where: 'same' | 'spread', count: string): number {
  const text = 'The tide comes in and goes out again. '.repeat(10);
  const offsets = sample(
    Array.from(text.slice(1), (_, index) => index + 1),
    Number(count) + 10,
  );
  const start = P.element('page', {}, P.element('p', {}, text));
  const pairAt = (offset: number): P.List<P.Operation>[] => {
    const halves = [text.slice(0, offset), text.slice(offset)].map((half) => P.element('p', {}, half));
    const enter = P.diff(start, P.element('page', {}, halves));
    return [enter, P.invert(enter)];
  };
  const pairs = offsets.map((offset) => pairAt(where === 'same' ? 100 : offset));
  const prepare = () => {
    const peer = open(seeded(start));
    for (const operations of pairs.slice(0, -10).flat()) peer.binding.commit(operations);
    return peer;
  };
  if (figure === 'size')
    return (Y.encodeStateAsUpdate(prepare().ydoc).length - seeded(start).length) / Number(count) / 1e6;
  return time({
    prepare,
    run({ binding }) {
      for (const operations of pairs.slice(-10).flat()) binding.commit(operations);
      return binding.present;
    },
    check: (present) => P.isEqualNode(present, start),
    per: 10,
  });
}

/** One commit that removes every fourth of 2,000 rows, or of ten times as many. */
export function removeRows(scale: string): number {
  const rows = Array.from({ length: 2000 * Number(scale) }, (_, index) =>
    P.element('row', { id: `r${index}` }, 'A row'),
  );
  const [before, after] = [rows, rows.filter((_, index) => index % 4 > 0)].map((kept) =>
    P.element('table', {}, kept),
  );
  const [update, operations] = [seeded(before), P.diff(before, after)];
  return time({
    prepare: () => open(update).binding,
    run(binding) {
      binding.commit(operations);
      return binding.present;
    },
    check: (present) => P.isEqualNode(present, after),
  });
}

/** Jobs on a shared text, given its tree and the paths of every tenth paragraph. */
export const SHARED_JOBS: Record<string, (root: P.ElementNode, paths: P.Path[]) => Job<P.TreeNode, unknown>> =
  {
    'load and bind'(root) {
      const update = seeded(root);
      return { run: () => open(update).binding.present, check: (present) => P.isEqualNode(present, root) };
    },
    'taking in splits and wraps made apart'(root, paths) {
      const update = seeded(root);
      const [splitter, wrapper] = [open(update), open(update)];
      for (const path of paths.toReversed())
        splitter.binding.commit(splitAt(splitter.binding.present, { path: [...path, 0], offset: 5 }, 'p'));
      wrapper.binding.commit(wrapRanges(root, findText(root, 'tenth'), P.element('b')));
      const updates = [splitter, wrapper].map(({ ydoc }) => Y.encodeStateAsUpdate(ydoc));
      return {
        prepare: () => open(updates[0]),
        run({ ydoc, binding }: ReturnType<typeof open>) {
          Y.applyUpdate(ydoc, updates[1]);
          return binding.present;
        },
        check: (present) =>
          P.select(present, 'p > b').length === paths.length &&
          P.select(present, 'p').length === root.childNodes.length + paths.length,
      };
    },
  };

/** A job on 2,000 paragraphs, or on ten times as many. */
export function growth(job: string, scale: string): number {
  const paragraphs = Array.from({ length: 2000 * Number(scale) }, (_, index) =>
    P.element('p', {}, index % 10 === 0 ? 'Some tenth words.' : 'Some words.'),
  );
  const paths = paragraphs.flatMap((_, index) => (index % 10 === 0 ? [[index]] : []));
  return timeAt(Number(scale), SHARED_JOBS[job](P.element('text', {}, paragraphs), paths));
}
