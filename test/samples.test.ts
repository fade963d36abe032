// What users stored with a release opens for good. Each file in `samples` was written by a release, and is never
// written again: a new format gets a new file.

import * as P from 'persistent-dom';
import { jump, serializeXml, unpack } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { cases } from './support/cases.js';
import { alphabet, randomChanges } from './support/changes.js';
import { expectConsistent, peerOf, seeded, sync } from './support/peers.js';
import { randomness } from './support/random.js';
import { sample } from './support/samples.js';

describe('what format version 1 stored', () => {
  const first = sample('version-1');

  it('opens as a packed history', () => {
    const history = unpack<P.TreeHistory>(first.packed);
    expect([serializeXml(jump(history, -99).present), serializeXml(jump(history, 99).present)]).toEqual([
      first.source,
      first.edited,
    ]);
  });

  it('opens with every type of node and every hint', () => {
    const stored = JSON.stringify(sample('version-1-records'));
    const hints = 'marks before equals quote start empty end silent source bom lineEnd gaps labels'.split(
      ' ',
    );
    expect(hints.filter((hint) => !stored.includes(`"${hint}":`))).toEqual([]);
    expect(new Set(stored.match(/"nodeType":\d+/g)).size).toBe(12);

    const { trees, texts, packed } = JSON.parse(stored);
    for (const opened of [trees.map(P.fromJSON), unpack(packed)]) {
      expect(opened).toEqual(trees);
      expect(opened.map((tree) => serializeXml(tree))).toEqual(texts);
    }
  });

  it('opens as a tree and operations', () => {
    expect(new Set(first.operations.map((operation) => operation.type)).size).toBe(10);
    expect(serializeXml(P.fromJSON(first.tree))).toBe(first.source);
    expect(serializeXml(P.apply(P.fromJSON(first.tree), first.operations))).toBe(first.edited);
  });
});

it('opens what format version 2 stored', () => {
  const { trees, history } = sample('version-2');
  expect(unpack(trees)).toEqual(sample('version-1-records').trees);
  expect(unpack(history)).toEqual(unpack(sample('version-1').packed));
});

it('opens a compact pack of two versions, with their spelling and what they share', () => {
  const { sources, trees, compact } = sample('compact-pack');
  const opened = unpack<P.TreeNode[]>(compact);
  expect(opened).toEqual(trees);
  expect(opened.map((tree) => serializeXml(tree))).toEqual(sources);
  expect(P.nodeAt(opened[1], [1, 3])).toBe(P.nodeAt(opened[0], [1, 3]));
});

describe("a history with others' changes", () => {
  const { plain, packed, compact, present, undone, redone } = sample('history-with-others');

  it('has them in the history, in its past and in its future', () => {
    expect([plain, plain.past[0], plain.future[0]].map(({ others }) => others.length > 0)).toEqual([
      true,
      true,
      true,
    ]);
  });

  it.each([
    ['JSON', () => plain],
    ['a pack', () => unpack(packed)],
    ['a compact pack', () => unpack(compact)],
  ])('is undone and redone past them, from %s', (_, open) => {
    const textsThrough = (steps: ((history: P.TreeHistory) => P.TreeHistory)[]) => {
      let history = open();
      return steps.map((step) => {
        history = step(history);
        return serializeXml(history.present);
      });
    };
    expect(serializeXml(open().present)).toBe(present);
    expect(textsThrough([...Array(3).fill(P.undo), ...Array(5).fill(P.redo)])).toEqual([
      ...undone,
      ...redone,
    ]);
    expect(textsThrough([P.redo, P.redo])).toEqual(redone.slice(-2));
  });
});

describe('HTML with its spelling', () => {
  const { sources, trees, compact } = sample('html-spelling');

  it('has the hints of pages and fragments', () => {
    const hints =
      `before bom context contextNamespace endTag equals follower last lead lineEnd marks moved name quote
      source start startTag syntax`.split(/\s+/);
    expect(hints.filter((hint) => !JSON.stringify(trees).includes(`"${hint}":`))).toEqual([]);
  });

  it.each([
    ['JSON', () => trees.map((tree) => P.fromJSON(tree))],
    ['a compact pack', () => unpack(compact)],
  ])('is saved as its source, from %s', (_, open) => {
    expect(open().map((tree) => P.serializeHtml(tree))).toEqual(sources);
  });
});

describe('a Y.Doc', () => {
  const bytesOf = (base64: string) => Buffer.from(base64, 'base64');

  it('opens in format 1', () => {
    const { update, tree } = sample('yjs-version-1');
    expect(peerOf(bytesOf(update), 9).binding.present).toEqual(tree);
  });

  // Two peers typed, wrapped, moved, split, removed, renamed, undid and redid, which gave `update`. Then each made
  // four more changes alone. `offline` has those of each peer, with what that peer saw after each.
  describe('that two peers edited in format 1', () => {
    const { source, seed, update, xml, tree, offline, merged } = sample('yjs-version-1-edited');
    const open = (clientID = 9) => peerOf(bytesOf(update), clientID);

    it('opens as they saw it', () => {
      expect([open().xml(), open().binding.present]).toEqual([xml, tree]);
    });

    it('comes as a change to a peer that has the stored seed, or that seeds the same file', () => {
      for (const start of [bytesOf(seed), seeded(P.parseXml(source))]) {
        const peer = peerOf(start, 9);
        expect(peer.xml()).toBe(source);
        Y.applyUpdate(peer.ydoc, bytesOf(update));
        expect([peer.xml(), serializeXml(peer.heard)]).toEqual([xml, xml]);
      }
    });

    it.each([0, 1])('follows what peer %i did offline, and then takes the changes of the other', (index) => {
      const peer = open();
      const receive = (change) => {
        Y.applyUpdate(peer.ydoc, bytesOf(change.update));
        return peer.xml();
      };
      expect(offline[index].map(receive)).toEqual(offline[index].map((change) => change.xml));
      expect(offline[1 - index].map(receive).at(-1)).toBe(merged);
    });

    it('takes edits from two peers, and then what was done offline, and converges', () => {
      for (let seed = 0; seed < cases(10); seed++) {
        const [random, peers] = [randomness(seed), [open(8), open(9)]];
        const alphabets = [1, 2].map(alphabet);
        for (let step = 0; step < 6; step++) {
          const { binding } = peers[step % 2];
          const { root, operations } = randomChanges(binding.present, random, alphabets[step % 2]);
          binding.commit(operations);
          expect(binding.present, `seed ${seed}`).toEqual(root);
          if (random.below(2)) sync(peers);
        }
        for (const [index, changes] of offline.entries())
          for (const change of changes) Y.applyUpdate(peers[index].ydoc, bytesOf(change.update));
        sync(peers);
        expect(peers[0].binding.present, `seed ${seed}`).toEqual(peers[1].binding.present);
        for (const peer of peers) expectConsistent(peer);
      }
    });
  });

  it('opens in format 1 with moves in a cycle, ranges that cross tags, and an empty CDATA section in what was removed', () => {
    const samples = sample('yjs-version-1-tangled');
    expect(samples.map(({ update }) => peerOf(bytesOf(update), 9).xml())).toEqual(
      samples.map(({ xml }) => xml),
    );
  });

  // Two peers made random changes of every kind, undid and redid, and synced now and then.
  it('opens in format 2', () => {
    const { update, tree } = sample('yjs-version-2');
    expect(peerOf(bytesOf(update), 9).binding.present).toEqual(tree);
  });
});
