import * as P from 'persistent-dom';
import { bindYDoc } from 'persistent-dom/yjs';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { expectError } from '../../support/helpers.js';
import { MEETINGS, meeting } from '../../support/meetings.js';
import { expectConsistent, peerOf, peersOf, seeded, sync } from '../../support/peers.js';

const { element: e } = P;
const root = (xml) => P.parseXml(xml).childNodes[0];
const page = (text) => root(`<r><p>${text.replaceAll('|', '</p><p>')}</p></r>`);
const change = ({ binding }, goal) => binding.commit(P.diff(binding.present, goal));
const type = (offset, insert, remove = ''): any => [{ type: 'splice', path: [0], offset, remove, insert }];
const versionOf = ({ ydoc }) => ydoc.getMap('persistent-dom-fields').get('version');

it.each(MEETINGS)('gives what both meant where %s', (...row) => {
  const { base, first, second, expected } = meeting(row);
  for (const ids of [
    [1, 2],
    [2, 1],
    [3, 77],
  ]) {
    const peers = ids.map((id) => peerOf(seeded(base), id));
    peers[0].binding.commit(first);
    peers[1].binding.commit(second);
    sync(peers);
    expect(peers.map((peer) => peer.xml())).toEqual([expected, expected]);
  }
});

it('leaves an empty paragraph for the same Enter twice, and nests two wraps of one text', () => {
  for (const [goal, expected] of [
    ['a|b', '<r><p>a</p><p/><p>b</p></r>'],
    ['<b>ab</b>', '<r><p><b><b>ab</b></b></p></r>'],
  ]) {
    const peers = peersOf(page('ab'));
    for (const peer of peers) change(peer, page(goal));
    sync(peers);
    expect(peers[0].xml().replace('<p></p>', '<p/>')).toBe(expected);
  }
});

it('gives an ID that two people pass on to different halves to one of them', () => {
  const peers = peersOf(root('<r><p id="i">abc</p></r>'));
  for (const [index, peer] of peers.entries()) {
    peer.edit((r) => {
      const [p, half] = [r.firstChild, r.ownerDocument.createElement('p')];
      p.firstChild.splitText(index + 1);
      p.before(half);
      half.append(p.firstChild);
    });
  }
  sync(peers);
  expect([peers[0].xml().match(/id="i"/g)?.length, P.textContent(peers[0].binding.present)]).toEqual([
    1,
    'abc',
  ]);
});

it('keeps an element that another removed for whoever goes on editing in it', () => {
  const [a, b] = peersOf(root('<r><p id="i">a</p></r>'));
  a.edit((r) => r.firstChild.remove());
  b.edit((r) => r.firstChild.firstChild.appendData('b'));
  sync([a, b]);
  b.edit((r) => r.firstChild.firstChild.remove());
  a.binding.undo();
  sync([a, b]);
  expect(a.xml()).toBe('<r><p id="i">a</p></r>');
});

describe('undo', () => {
  it('takes back an Enter after another pressed one before it', () => {
    const [a, b] = peersOf(page('one two three'));
    change(a, page('one two |three'));
    sync([a, b]);
    change(b, page('one |two |three'));
    sync([a, b]);
    a.binding.undo();
    expect(a.binding.present).toEqual(page('one |two three'));
  });

  it('restores once what two have removed and both restore', () => {
    const peers = peersOf(root('<r><g><a/>text</g></r>'));
    for (const peer of peers) peer.edit((r) => r.firstChild.remove());
    for (const { binding } of peers) binding.undo();
    sync(peers);
    expect(peers[0].xml()).toBe('<r><g><a/>text</g></r>');
  });

  it('restores characters around what another typed among them, and the carets in them', () => {
    const [a, b] = peersOf(e('p', {}, 'abcdef'));
    const caret = a.binding.toRelativePosition({ path: [0], offset: 3 });
    a.binding.commit(type(1, '', 'bcde'));
    b.binding.commit(type(4, 'X'));
    expect(a.binding.fromRelativePosition(caret)).toEqual({ path: [0], offset: 1 });
    a.binding.undo();
    sync([a, b]);
    expect([a.xml(), a.binding.fromRelativePosition(caret)]).toEqual([
      '<p>abcdXef</p>',
      { path: [0], offset: 3 },
    ]);
  });

  it("gives back a step's meta, also past a step of which another has left nothing", () => {
    const [a, b] = peersOf(e('p', {}, '.'));
    a.binding.commit(type(0, 'a'), { group: 'g', meta: 1 });
    a.binding.commit(type(1, 'b'), { group: 'g', meta: 2 });
    a.binding.commit(type(2, 'c'), { meta: 3 });
    sync([a, b]);
    b.binding.commit(type(2, '', 'c'));
    sync([a, b]);
    const steps = ['undo', 'undo', 'redo'].map((direction) => [a.binding[direction](), a.xml()]);
    expect(steps).toEqual([
      [1, '<p>.</p>'],
      [undefined, '<p>.</p>'],
      [2, '<p>ab.</p>'],
    ]);
  });

  it('is of its own binding, also where two share a Y.Doc whose client id changes', () => {
    const [first] = peersOf(e('r'), 1);
    const second = bindYDoc(first.ydoc);
    first.edit((r) => r.append(e('a')));
    second.commit(P.diff(second.present, e('r', {}, e('a'), e('b'))));
    first.ydoc.clientID = 99;
    first.edit((r) => r.append(e('c')));
    first.binding.undo();
    first.binding.undo();
    expect([first.xml(), second.present, first.binding.canUndo()]).toEqual([
      '<r><b/></r>',
      e('r', {}, e('b')),
      false,
    ]);
    expectConsistent(first);
  });

  it('does nothing after destroy', () => {
    const [a] = peersOf(e('p', {}, 'a'), 1);
    a.binding.commit(type(0, 'b'));
    a.binding.destroy();
    a.binding.undo();
    expect([a.outbox.length, a.binding.canUndo()]).toEqual([1, false]);
  });
});

describe("within the caller's transaction or a listener", () => {
  const places = {
    transaction: ({ ydoc }, act) => ydoc.transact(act),
    listener({ ydoc, binding }, act) {
      const stop = binding.subscribe(() => {
        stop();
        act();
      });
      bindYDoc(ydoc).commit(P.diff(binding.present, P.setAttribute(binding.present, 'k', 'v')));
    },
    observer({ ydoc }, act) {
      ydoc.getMap('other').observe(act);
      ydoc.getMap('other').set('k', 1);
    },
  };

  it.each(Object.keys(places))('commit, undo and redo work as outside (%s)', (place) => {
    const [a] = peersOf(e('p', {}, '.'), 1);
    const { binding } = a;
    const texts: unknown[] = [];
    const note = (direction) => texts.push(binding[direction]() ?? P.textContent(binding.present));
    binding.commit(type(0, 'a'));
    places[place](a, () => {
      binding.commit(type(1, 'b'));
      binding.commit(type(2, 'c'));
      for (const direction of ['undo', 'undo', 'redo']) note(direction);
    });
    for (const direction of ['redo', 'undo', 'undo', 'undo']) note(direction);
    expect(texts).toEqual(['ab.', 'a.', 'ab.', 'abc.', 'ab.', 'a.', '.']);
    expectConsistent(a);
  });

  it('a commit is made on what has just arrived', () => {
    const [a, b] = peersOf(e('p', {}, 'abc'));
    b.binding.commit(type(0, 'XX'));
    a.ydoc.transact(() => {
      Y.applyUpdate(a.ydoc, b.outbox[0]);
      expect(() => a.binding.commit(type(2, '', 'c'))).toThrow();
      a.binding.commit(type(4, '', 'c'));
    });
    expect(a.xml()).toBe('<p>XXab</p>');
    expectConsistent(a);
  });

  it.each([
    ['maxNodes', 4, (r) => r.append(e('a', { k: 'v' }, 'text'))],
    ['maxDepth', 2, (r) => r.firstChild.append(r.lastChild)],
  ])('a commit past %s writes nothing', (option, limit, recipe) => {
    const [a] = peersOf(e('r', {}, e('x'), e('y')), 1, { [option]: limit });
    places.transaction(a, () => expectError(() => a.edit(recipe), 'LimitError'));
    expect([a.outbox, a.xml(), a.binding.canUndo()]).toEqual([[], '<r><x/><y/></r>', false]);
  });
});

it("tells every listener, also another binding's, though one throws", () => {
  const [a] = peersOf(e('p', {}, 'a'), 1);
  const heard: string[] = [];
  a.binding.subscribe(() => {
    throw new Error('mine');
  });
  a.binding.subscribe(() => heard.push('later'));
  bindYDoc(a.ydoc).subscribe(() => heard.push('other'));
  expect(() => a.binding.commit(type(0, 'b'))).toThrow('mine');
  expect([heard, a.outbox.length, a.xml()]).toEqual([['later', 'other'], 1, '<p>ba</p>']);
});

it('keeps half a surrogate pair through the second encoding of updates', () => {
  const half = '\uD83D';
  const [a] = peersOf(e('r', { seeded: half }, half), 1);
  a.edit((r) => {
    r.setAttribute('set', half);
    r.append(e('a', { inserted: `\\${half}` }));
  });
  const ydoc = new Y.Doc();
  Y.applyUpdateV2(ydoc, Y.encodeStateAsUpdateV2(a.ydoc));
  expect(bindYDoc(ydoc).present).toEqual(a.binding.present);
});

describe('a long session stays small', () => {
  const growthOf = (start, act) => {
    const [a] = peersOf(start, 1);
    for (let i = 0; i < 100; i++) act(a, i);
    return (Y.encodeStateAsUpdate(a.ydoc).length - seeded(start).length) / 100;
  };

  it('with Enter and Backspace', () => {
    const text = 'word '.repeat(30);
    const pair = (peer, i) => {
      change(peer, page(`${text.slice(0, i + 1)}|${text.slice(i + 1)}`));
      change(peer, page(text));
    };
    expect(growthOf(page(text), pair)).toBeLessThan(300);
  });

  it('with an attribute that is dragged', () => {
    expect(growthOf(e('rect'), (peer, i) => peer.edit((rect) => rect.setAttribute('x', i)))).toBeLessThan(20);
  });
});

it('says format 1 until a document has what an older release would misread', () => {
  const [a, b] = peersOf(page('one two'));
  change(a, page('one, two|three'));
  sync([a, b]);
  expect(versionOf(b)).toBe(1);
  change(a, page('one,| two|three'));
  sync([a, b]);
  expect(versionOf(b)).toBe(2);
});
