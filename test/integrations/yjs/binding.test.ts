import * as P from 'persistent-dom';
import { bindYDoc, seedYDoc } from 'persistent-dom/yjs';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { cases } from '../../support/cases.js';
import { alphabet, charactersIn, KINDS, randomChanges, randomTree } from '../../support/changes.js';
import { expectError, isDeepFrozen, newNodes, viaJson } from '../../support/helpers.js';
import { peerOf, peersOf, seeded, sync } from '../../support/peers.js';
import { randomness } from '../../support/random.js';

const { element: e } = P;

/** What two peers both have after each has made an edit. */
function together(source, one, other) {
  const peers = peersOf(P.parseXml(source));
  for (const [index, recipe] of [one, other].entries()) peers[index].edit(recipe);
  sync(peers);
  expect(peers[0].binding.present).toEqual(peers[1].binding.present);
  return peers[0].xml();
}

describe('seedYDoc', () => {
  it.each([
    P.text('half \uD83D a pair'),
    P.comment('a--b'),
    P.attribute('k', 'v'),
    P.fragment('a', '', P.setUserData(P.text('b'), '__proto__', { n: 1 })),
    P.parseHtml('<!doctype html><P a:b=c>d&nbsp;<template><i></template>', { spelling: true }),
  ])('keeps a tree exactly (%#)', (root) => {
    const { present } = peerOf(seeded(root), 1).binding;
    expect([present, isDeepFrozen(present)]).toEqual([root, true]);
  });

  it('refuses a second seed, and never doubles two that were made apart', () => {
    const [a, b, c] = [e('r', {}, 'ab'), e('r', {}, 'ab'), e('other')].map((root, index) =>
      peerOf(seeded(root), index + 1),
    );
    expectError(() => seedYDoc(a.ydoc, e('r')), 'InvalidStateError');
    a.edit((r) => r.firstChild.appendData('A'));
    b.edit((r) => r.firstChild.insertData(0, 'B'));
    sync([a, b]);
    expect(a.xml()).toBe('<r>BabA</r>');
    sync([a, c]);
    expect([a.xml() === c.xml(), /^(?:<r>BabA<\/r>|<other\/>)$/.test(a.xml())]).toEqual([true, true]);
  });
});

describe('a remote change', () => {
  it('makes new records only along its spine, and is heard as just what it was', () => {
    const [a, b] = peersOf(e('r', {}, e('p', {}, 'aaa'), e('p', {}, 'b')));
    const [before, heard] = [b.binding.present, [] as unknown[]];
    b.binding.subscribe((operations, { isLocal }) => heard.push([operations, isLocal]));
    const typing: any = [{ type: 'splice', path: [0, 0], offset: 1, remove: '', insert: 'a' }];
    a.binding.commit(typing);
    sync([a, b]);
    expect([heard, newNodes(before, b.binding.present).length]).toEqual([[[typing, false]], 3]);
  });

  it('brings the tree to a binding that was made before it', () => {
    const ydoc = new Y.Doc();
    const binding = bindYDoc(ydoc);
    expectError(() => binding.commit([]), 'InvalidStateError', 'no tree yet');
    Y.applyUpdate(ydoc, seeded(e('r')));
    expect(binding.present).toEqual(e('r'));
    binding.destroy();
    expectError(() => binding.commit([]), 'InvalidStateError', 'destroyed');
  });

  it('keeps a pair that is split in the middle', () => {
    const [a, b] = peersOf(e('p', {}, 'a😀b'));
    a.edit((p) => p.firstChild.splitText(2));
    sync([a, b]);
    expect(b.binding.present).toEqual(e('p', {}, 'a\uD83D', '\uDE00b'));
  });
});

describe('valid edits that together are not', () => {
  const $ = (root, name) => root.querySelector(name);

  it('loses one move of a cycle', () => {
    const result = together(
      '<r><a>1</a><b>2</b></r>',
      (d) => $(d, 'a').append($(d, 'b')),
      (d) => $(d, 'b').append($(d, 'a')),
    );
    expect(['<r><a>1<b>2</b></a></r>', '<r><b>2<a>1</a></b></r>']).toContain(result);
  });

  it('shows one of two roots, and one of two attributes', () => {
    expect(
      together(
        '<r/>',
        (d) => d.firstChild.replaceWith(e('a')),
        (d) => d.firstChild.replaceWith(e('b')),
      ),
    ).toMatch(/^<[ab]\/>$/);
    const set = (value) => (d) => ['k', value].map((name) => d.firstChild.setAttribute(name, value));
    expect(together('<r/>', set('a'), set('b'))).toMatch(/^<r k="[ab]" a="a" b="b"\/>$/);
  });

  it('parts two hyphens in a comment', () => {
    const cut = (offset) => (d) => d.firstChild.deleteData(offset, 1);
    expect(together('<!---ab-c--><r/>', cut(1), cut(2))).toBe('<!--- c--><r/>');
  });

  it('keeps a removed element around what another typed into it', () => {
    expect(
      together(
        '<r><p>a<b>b</b></p></r>',
        (d) => $(d, 'p').remove(),
        (d) => $(d, 'b').firstChild.appendData('new'),
      ),
    ).toBe('<r><p><b>new</b></p></r>');
  });
});

describe('what another client writes in the wrong shape', () => {
  const JUNK = [
    ['<'],
    ['<', 'x', 5],
    ['<', 'y', ['a b']],
    ['<', 'z', ['ok']],
    ['>', 'z'],
    ['>', 'none'],
    ['[', 1],
    [']', 1],
    ['@', 1],
    ['w', {}],
    ['w', P.pack([])],
    ['t', { userData: 3 }],
    ['m', -1],
    ['h', 'x'],
    ['constructor'],
    { not: 'a token' },
    ['<', 'd', { nodeType: 9 }],
  ];

  it('is left out, alike by a peer that followed it and one that came later', () => {
    const errors: Error[] = [];
    for (let seed = 0; seed < cases(60); seed++) {
      const { pick, below } = randomness(seed);
      const [stranger, peer] = peersOf(P.parseXml('<r k="v"><a>one</a><!--c--><b>two</b></r>'), 2, {
        onError: (error) => errors.push(error),
      });
      stranger.binding.destroy();
      const [text, fields] = [
        stranger.ydoc.getText('persistent-dom'),
        stranger.ydoc.getMap('persistent-dom-fields'),
      ];
      const id = (text.toDelta()[1].insert as string[])[1];
      for (let step = 0; step < 6; step++) {
        const at = below(text.length);
        pick([
          () => text.insertEmbed(at, pick(JUNK)),
          () => text.insertEmbed(at, pick(JUNK)),
          () => text.insertEmbed(at, new Y.Map()),
          () => text.insert(at, 'x', { bold: true }),
          () => text.delete(Math.max(1, at), 1),
          () =>
            fields.set(
              `${id} ${pick(['["name"]', '["attribute","k"]', '["childNodes"]', 'junk'])}`,
              pick(['5', '{}', '[0,["a b",""]]', 7]),
            ),
        ])();
        sync([stranger, peer]);
        const { present } = peer.binding;
        expect(P.fromJSON(viaJson(present)), `seed ${seed}`).toEqual(
          peerOf(Y.encodeStateAsUpdate(peer.ydoc), 3).binding.present,
        );
      }
    }
    expect(errors.filter(({ message }) => !message.includes('left out'))).toEqual([]);
    expect(errors).not.toEqual([]);
  });

  it('never passes the limits, and a newer format is refused', () => {
    const errors: string[] = [];
    const update = seeded(e('r'));
    const [free, limited] = [
      peerOf(update, 1),
      peerOf(update, 2, { maxDepth: 2, onError: ({ name }) => errors.push(name) }),
    ];
    expectError(() => limited.edit((r) => r.append(e('a', {}, e('b')))), 'LimitError');
    errors.length = 0;
    free.edit((r) => r.append(e('a', {}, e('b'))));
    sync([free, limited]);
    expect([limited.xml(), errors]).toEqual(['<r/>', ['LimitError']]);
    free.binding.undo();
    sync([free, limited]);
    limited.edit((r) => r.append('fine'));
    expect(limited.xml()).toBe('<r>fine</r>');
    free.ydoc.getMap('persistent-dom-fields').set('version', 3);
    expectError(() => bindYDoc(free.ydoc), 'NotSupportedError', 'version 3');
  });
});

describe('undo and redo', () => {
  it('take back only my own changes, by groups, and keep what another typed inside them', () => {
    const [a, b] = peersOf(e('r', {}, e('p', {}, 'one')));
    a.edit((r) => r.append(e('p', {}, 'mine')));
    for (const letter of 'xy') a.edit((r) => r.firstChild.firstChild.appendData(letter), { group: 'typing' });
    sync([a, b]);
    b.edit((r) => r.lastChild.firstChild.insertData(2, 'THEIRS'));
    sync([a, b]);
    const states = ['undo', 'undo', 'redo', 'redo'].map((direction) => a.binding[direction]() ?? a.xml());
    expect(states).toEqual([
      '<r><p>one</p><p>miTHEIRSne</p></r>',
      '<r><p>one</p><p>THEIRS</p></r>',
      states[0],
      '<r><p>onexy</p><p>miTHEIRSne</p></r>',
    ]);
  });

  it('go through each state of a peer that is alone', () => {
    for (let seed = 0; seed < cases(40); seed++) {
      const random = randomness(seed);
      const [{ binding }] = peersOf(randomTree(random, alphabet(0)), 1);
      const [fresh, states] = [alphabet(1), [binding.present]];
      while (states.length < 5) {
        const { root, operations } = randomChanges(binding.present, random, fresh);
        if (P.diff(binding.present, root).length === 0) continue;
        binding.commit(operations);
        states.push(root);
      }
      const seen = [...Array(4).fill('undo'), ...Array(4).fill('redo')].map(
        (direction) => binding[direction]() ?? binding.present,
      );
      expect(seen, `seed ${seed}`).toEqual([3, 2, 1, 0, 1, 2, 3, 4].map((index) => states[index]));
    }
  });

  it('leave what the other typed, in any session', () => {
    const kinds = KINDS.filter((kind) => !/delete|replace|remove|unwrap|join/.test(kind));
    for (let seed = 0; seed < cases(40); seed++) {
      const random = randomness(seed);
      const peers = peersOf(randomTree(random, alphabet(0)));
      const alphabets = [1, 2].map(alphabet);
      const expected = charactersIn(peers[0].binding.present);
      for (let step = 0; step < 8; step++) {
        const { binding } = peers[step % 2];
        const known = charactersIn(binding.present);
        binding.commit(
          randomChanges(binding.present, random, alphabets[step % 2], step % 2 ? { kinds } : {}).operations,
        );
        if (step % 2) expected.push(...charactersIn(binding.present).filter((one) => !known.includes(one)));
        if (random.below(2)) sync(peers);
      }
      sync(peers);
      while (peers[0].binding.canUndo()) peers[0].binding.undo();
      sync(peers);
      expect(peers[0].binding.present, `seed ${seed}`).toEqual(peers[1].binding.present);
      expect(charactersIn(peers[0].binding.present).sort().join(''), `seed ${seed}`).toBe(
        expected.sort().join(''),
      );
    }
  });
});

describe('undo of a group', () => {
  it.each([
    ['a typo that was corrected', ['<p>a</p>', '<p>abc</p>', '<p>ab</p>']],
    ['dragging', ['<p x="0"/>', '<p x="1"/>', '<p x="2"/>', '<p x="3"/>']],
    ['an element that came and went', ['<r/>', '<r><p>x</p></r>', '<r>y</r>']],
  ])('takes back all of %s', (_, versions) => {
    const [peer] = peersOf(P.parseXml(versions[0]), 1);
    for (const xml of versions.slice(1))
      peer.binding.commit(P.diff(peer.binding.present, P.parseXml(xml)), { group: 'g' });
    peer.binding.undo();
    expect(peer.xml()).toBe(versions[0]);
    peer.binding.redo();
    expect(peer.xml()).toBe(versions.at(-1));
  });

  it('gives back the tree from before it, and redo the one after', () => {
    for (let seed = 0; seed < cases(40); seed++) {
      const random = randomness(seed);
      const [{ binding }] = peersOf(randomTree(random, alphabet(0)), 1);
      const [before, letters] = [binding.present, alphabet(1)];
      for (let i = 0; i < 4; i++)
        binding.commit(randomChanges(binding.present, random, letters, { count: 2 }).operations, {
          group: 'g',
        });
      const after = binding.present;
      for (let round = 0; round < 2; round++) {
        binding.undo();
        expect(binding.present, `seed ${seed}`).toEqual(before);
        binding.redo();
        expect(binding.present, `seed ${seed}`).toEqual(after);
      }
    }
  });
});

describe('relative positions', () => {
  it('give back every point', () => {
    for (let seed = 0; seed < cases(40); seed++) {
      const random = randomness(seed);
      const [{ binding }] = peersOf(randomTree(random, alphabet(0)), 1);
      binding.commit(randomChanges(binding.present, random, alphabet(1), { count: 6 }).operations);
      const points = [...P.walk(binding.present)].flatMap((cursor: any) =>
        Array.from({ length: (cursor.node.data ?? cursor.node.childNodes).length + 1 }, (_, offset) => ({
          path: P.pathOf(cursor),
          offset,
        })),
      );
      expect(
        points.map((point) => binding.fromRelativePosition(viaJson(binding.toRelativePosition(point)))),
        `seed ${seed}`,
      ).toEqual(points);
    }
  });

  it('keep a caret between the same characters after people have cut across each other', () => {
    const textBefore = (root, { path, offset }) =>
      P.toRange(P.view(root), { start: { path: [], offset: 0 }, end: { path, offset } }).toString();
    for (let seed = 0; seed < cases(30); seed++) {
      const random = randomness(seed);
      const peers = peersOf(randomTree(random, alphabet(0)), 3);
      for (const [index, { binding }] of peers.entries())
        binding.commit(randomChanges(binding.present, random, alphabet(index + 1), { count: 6 }).operations);
      sync(peers);
      const [{ binding }] = peers;
      const root = binding.present;
      for (const cursor of P.walk(root) as any) {
        for (const offset of cursor.node.childNodes ? [...cursor.node.childNodes, null].keys() : []) {
          const point = { path: P.pathOf(cursor), offset };
          const back = binding.fromRelativePosition(binding.toRelativePosition(point));
          expect(textBefore(root, back), `seed ${seed}`).toBe(textBefore(root, point));
        }
      }
    }
  });

  it("follow a character into another's bold, and stay where it was when it is gone", () => {
    const [a, b] = peersOf(e('p', {}, 'low tide'));
    const position = a.binding.toRelativePosition({ path: [0], offset: 6 });
    b.binding.commit(P.diff(b.binding.present, e('p', {}, 'low ', e('b', {}, 'tide'))));
    expect(b.binding.fromRelativePosition(position)).toEqual({ path: [1, 0], offset: 2 });
    b.edit((p) => p.lastChild.remove());
    expect(b.binding.fromRelativePosition(position)).toEqual({ path: [], offset: 1 });
    expect(b.binding.fromRelativePosition({ item: { client: 77, clock: 0 } })).toBe(null);
  });
});
