import * as P from 'persistent-dom';
import { bindYDoc, seedYDoc } from 'persistent-dom/yjs';
import * as Y from 'yjs';

/** A binding whose updates wait in `outbox`, and whose `heard` is the tree that its listener's operations lead to. */
export function peerOf(update: Uint8Array, clientID: number, options?) {
  const ydoc = Object.assign(new Y.Doc(), { clientID });
  Y.applyUpdate(ydoc, update);
  const binding = bindYDoc<any>(ydoc, options);
  const peer = {
    ydoc,
    binding,
    heard: binding.present,
    outbox: [] as Uint8Array[],
    edit: (recipe, commitOptions?) =>
      binding.commit(
        P.editWithOperations(binding.present, (root) => void recipe(root)).operations,
        commitOptions,
      ),
    xml: () => P.serializeXml(binding.present),
  };
  binding.subscribe((operations) => {
    peer.heard = P.apply(peer.heard, operations);
  });
  ydoc.on('update', (made, _origin, _doc, { local }) => local && peer.outbox.push(made));
  return peer;
}

export function seeded(root) {
  const ydoc = new Y.Doc();
  seedYDoc(ydoc, root);
  return Y.encodeStateAsUpdate(ydoc);
}

export function peersOf(root, count = 2, options?) {
  const update = seeded(root);
  return Array.from({ length: count }, (_, index) => peerOf(update, index + 1, options));
}

export function sync(peers) {
  for (const { ydoc } of peers)
    for (const other of peers)
      Y.applyUpdate(other.ydoc, Y.encodeStateAsUpdate(ydoc, Y.encodeStateVector(other.ydoc)));
}
