import fc from 'fast-check';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { check, documents, markedElements } from '../../support/arbitraries.js';
import { cases } from '../../support/cases.js';
import { alphabet, charactersIn, randomChanges, randomTree } from '../../support/changes.js';
import { randomEdit } from '../../support/edits.js';
import { viaJson } from '../../support/helpers.js';
import { peerOf, peersOf, sync } from '../../support/peers.js';
import { RACES, race } from '../../support/races.js';
import { randomness } from '../../support/random.js';

it('seeds any tree exactly, and follows any edit of it', () => {
  check(fc.oneof(documents, markedElements), fc.nat(), (root, seed) => {
    const peers = peersOf(root);
    const random = randomness(seed);
    let expected = root;
    for (let step = 0; step < 4; step++) {
      expect(peers.map(({ binding }) => binding.present)).toEqual([expected, expected]);
      const next = randomEdit(expected, random);
      peers[step % 2].binding.commit(P.diff(expected, next));
      sync(peers);
      expected = next;
    }
  });
});

it('has three peers converge, with each character that nobody removed standing once', () => {
  for (let seed = 0; seed < cases(60); seed++) {
    const random = randomness(seed);
    const { below, pick } = random;
    const tree = randomTree(random, alphabet(0));
    const peers = peersOf(seed % 2 ? tree : P.xmlDocument(tree), 3);
    const alphabets = [1, 2, 3].map(alphabet);
    const [typed, removed] = [new Set(charactersIn(tree)), new Set()];
    for (let step = 0; step < 24; step++) {
      const index = below(3);
      const { binding, ydoc } = peers[index];
      if (below(2)) {
        const updates = peers.flatMap(({ outbox }) => outbox);
        for (let count = below(4); count > 0 && updates.length > 0; count--)
          Y.applyUpdate(ydoc, pick(updates));
        continue;
      }
      const before = binding.present;
      const { root, operations } = randomChanges(before, random, alphabets[index]);
      // A new root is shared as its diff, which may take a text that moved for one that was typed again.
      const isWhole = below(2) && operations.every(({ type }) => /attribute|rename|set/.test(type));
      binding.commit(isWhole ? [{ type: 'replace', before, after: root }] : operations);
      expect(binding.present, `seed ${seed}`).toEqual(root);
      const after = charactersIn(root);
      for (const one of after) typed.add(one);
      for (const one of charactersIn(before)) if (!after.includes(one)) removed.add(one);
    }
    sync(peers);
    const { present } = peerOf(Y.encodeStateAsUpdate(peers[0].ydoc), 9).binding;
    expect(P.fromJSON(viaJson(present))).toEqual(present);
    for (const { binding, heard } of peers)
      expect([binding.present, heard], `seed ${seed}`).toEqual([present, present]);
    expect(charactersIn(present).sort().join(''), `seed ${seed}`).toBe(
      [...typed]
        .filter((one) => !removed.has(one))
        .sort()
        .join(''),
    );
  }
});

it.each(RACES)('wins the race of %s, in both orders', (...row) => {
  const { base, first, second, expected } = race(row);
  for (const order of [
    [first, second],
    [second, first],
  ]) {
    const peers = peersOf(base);
    for (const [index, operations] of order.entries()) peers[index].binding.commit(operations);
    sync(peers);
    expect(peers[0].binding.present).toEqual(peers[1].binding.present);
    expect(expected).toContain(peers[0].xml());
  }
});
