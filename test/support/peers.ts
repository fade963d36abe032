import * as P from 'persistent-dom';
import { bindYDoc, seedYDoc } from 'persistent-dom/yjs';
import { expect } from 'vitest';
import * as Y from 'yjs';
import type { Pair, Team } from './sessions.js';

/** A binding whose updates wait in `outbox`, and whose `heard` is the tree that its listener's operations lead to. */
export function peerOf(update: Uint8Array, clientID: number, options?) {
  const ydoc = Object.assign(new Y.Doc(), { clientID });
  Y.applyUpdate(ydoc, update);
  const binding = bindYDoc<any, any>(ydoc, options);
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

/** Peers whose client ids are in any order. */
function randomPeers(start, { below }, count) {
  const update = seeded(start);
  return Array.from({ length: count }, (_, index) => peerOf(update, 1 + below(1e8) * count + index));
}

/** What each peer keeps up to date has to be what its listener heard, and what a newcomer reads. */
export function expectConsistent({ ydoc, binding, heard }) {
  expect(heard).toEqual(binding.present);
  expect(peerOf(Y.encodeStateAsUpdate(ydoc), 0).binding.present).toEqual(binding.present);
}

export function yjsTeam(start, random): Team & { peers } {
  const [server, ...peers] = randomPeers(start, random, 4);
  return {
    peers,
    present: (who) => peers[who].binding.present,
    commit: (who, operations) => peers[who].binding.commit(operations),
    sync(who) {
      sync([server, peers[who]]);
      expectConsistent(peers[who]);
    },
  };
}

export function yjsPair(start, random): Pair {
  const [me, other] = randomPeers(start, random, 2);
  return {
    present: () => me.binding.present,
    commit(operations, isMine) {
      (isMine ? me : other).binding.commit(operations);
      sync([me, other]);
    },
    undo: me.binding.undo,
    redo: me.binding.redo,
  };
}
