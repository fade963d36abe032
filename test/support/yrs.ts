// Yrs is the Rust port of Yjs, on which many servers run. `ywasm` is its build for JavaScript.

import { onTestFinished } from 'vitest';
import * as Y from 'yjs';
import * as Yrs from 'ywasm';
import { peerOf } from './peers.js';

/** A server that starts with one update. Its peers get nothing but what Yrs has encoded. */
export function yrsServer(seed: Uint8Array) {
  const doc = new Yrs.YDoc({});
  onTestFinished(() => doc.free());
  Yrs.applyUpdate(doc, seed, null);
  return {
    join: (clientID: number) => peerOf(Yrs.encodeStateAsUpdate(doc), clientID),
    /** Takes what the peers have made, and then gives each what it lacks. */
    sync(...peers) {
      for (const update of peers.flatMap(({ outbox }) => outbox.splice(0)))
        Yrs.applyUpdate(doc, update, null);
      for (const { ydoc } of peers)
        Y.applyUpdate(ydoc, Yrs.encodeStateAsUpdate(doc, Y.encodeStateVector(ydoc)));
    },
  };
}
