import * as Y from 'yjs';
import { isObject, wrongType } from '../../core/node/arguments.js';
import { fail } from '../../core/node/errors.js';
import { own } from '../../core/node/own.js';
import type { TreeNode } from '../../core/node/types.js';
import { pack } from '../../storage/pack.js';
import { VERSION_KEY } from './fields.js';
import { FIELDS, FORMAT_VERSION, SEQUENCE, writeNodes } from './format.js';
import { Pen } from './sequence.js';

export function expectYDoc(ydoc: unknown): Y.Doc {
  if (ydoc instanceof Y.Doc) return ydoc;
  if (isObject(ydoc) && 'clientID' in ydoc)
    throw new TypeError(
      'This Y.Doc is from a second copy of Yjs. Install one version, and load it either by import or by require',
    );
  return wrongType('the document', 'a Y.Doc', ydoc);
}

/**
 * The client id that a seed is written under. This is part of the stored format and must never change: two peers that
 * seed the same tree, with different releases, have one document only if they get the same id.
 */
function seedClientId(packed: string): number {
  let hash = 0;
  for (let i = 0; i <= packed.length; i++) {
    const product = Math.imul(hash ^ (i < packed.length ? packed.charCodeAt(i) : packed.length), 0x9e3779b1);
    hash = product ^ (product >>> 15);
  }
  return (hash >> 2) >>> 0;
}

/**
 * Puts a tree into an empty Y.Doc. The same tree always gives the same items, so two peers that both seed it have
 * one document when they meet. Of two different trees, all peers show the same one.
 */
export function seedYDoc(ydoc: Y.Doc, root: TreeNode): void {
  const tree = own(root, 'the root');
  const text = expectYDoc(ydoc).getText(SEQUENCE);
  if (text._start)
    fail('InvalidStateError', "Can't seed a Y.Doc that has a tree already. Bind to it, and commit a change");
  const client = seedClientId(JSON.stringify(pack(tree, { compact: true })));
  let count = 0;
  const contents = writeNodes([tree], () => `${client.toString(36)}.${(count++).toString(36)}`);
  ydoc.transact((transaction) => {
    new Pen(text, transaction, () => {}).insert(null, contents, client);
    const { clientID } = ydoc;
    ydoc.clientID = client;
    ydoc.getMap(FIELDS).set(VERSION_KEY, FORMAT_VERSION);
    ydoc.clientID = clientID;
  });
}
