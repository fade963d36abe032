import { fail } from '../../core/node/errors.js';
import { own } from '../../core/node/own.js';
import type { TreeNode } from '../../core/node/types.js';
import { pack } from '../../storage/pack.js';
import { FORMAT_VERSION, fitsFormat1, writeContent, writeNodes } from './format.js';
import type { Doc } from './internals.js';
import { expectYDoc, ItemStore } from './internals.js';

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
export function seedYDoc(ydoc: Doc, root: TreeNode): void {
  const tree = own(root, 'the root');
  const store = new ItemStore(expectYDoc(ydoc));
  if (store.first('sequence'))
    fail('InvalidStateError', "Can't seed a Y.Doc that has a tree already. Bind to it, and commit a change");
  const client = seedClientId(JSON.stringify(pack(tree, { compact: true })));
  let count = 0;
  const contents = writeNodes([tree], () => `${client.toString(36)}.${(count++).toString(36)}`);
  const stored = contents.map(writeContent);
  ydoc.transact(() => {
    store.insert('sequence', null, stored, client);
    store.setVersion(stored.every(fitsFormat1) ? 1 : FORMAT_VERSION, client);
  });
}
