// A document that is shared through Yjs.

import * as P from 'persistent-dom';
import { bindYDoc, seedYDoc } from 'persistent-dom/yjs';
import * as Y from 'yjs';
import { load } from './inputs.js';
import { parse } from './loop.js';
import { memory, sample, time } from './measure.js';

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

export function opening(figure: 'time' | 'heap' | 'size', input: string): number {
  const root = P.parseXml(load(input));
  const update = seeded(root);
  const job = {
    run: () => open(update),
    check: ({ binding }: ReturnType<typeof open>) => P.isEqualNode(binding.present, root),
  };
  return figure === 'size' ? update.length / 1e6 : (figure === 'time' ? time : memory)(job);
}
