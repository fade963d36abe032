// Two peers edit a real file, and all that they hear of each other has been through Yrs.

import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { seeded } from '../support/peers.js';
import { randomness } from '../support/random.js';
import { yrsServer } from '../support/yrs.js';
import { inCorpora, realXmlFiles, withData } from './corpora.js';

const textsOf = (element) => [...element.childNodes].filter(P.isText);

/** A range around the second half of a text of the element, cut between characters. */
function halfOfText(element, { pick }) {
  const text =
    pick(textsOf(element)) ?? element.appendChild(element.ownerDocument.createTextNode('new text'));
  const characters = [...text.data];
  const range = element.ownerDocument.createRange();
  range.selectNodeContents(text);
  range.setStart(text, characters.slice(0, characters.length >> 1).join('').length);
  return range;
}

/** Each changes an element below the root, in a draft. */
const EDITS = {
  type(element, random) {
    const { startContainer, startOffset } = halfOfText(element, random);
    startContainer.insertData(startOffset, 'typed <&> ');
  },
  delete: (element, random) => halfOfText(element, random).deleteContents(),
  split(element, random) {
    const range = halfOfText(element, random);
    range.setEnd(element, element.childNodes.length);
    element.insertAdjacentElement('afterend', element.cloneNode()).append(range.extractContents());
  },
  join(element) {
    const next = element.nextElementSibling ?? element.previousElementSibling;
    if (!next) return;
    const [first, second] = next === element.nextElementSibling ? [element, next] : [next, element];
    first.append(...second.childNodes);
    second.remove();
  },
  wrap: (element, random) =>
    halfOfText(element, random).surroundContents(
      element.ownerDocument.createElementNS(element.namespaceURI, 'mark'),
    ),
  unwrap: (element) => element.replaceWith(...element.childNodes),
  move: (element) => element.ownerDocument.documentElement.append(element),
  remove: (element) => element.remove(),
  setAttribute: (element, { pick }) =>
    element.setAttribute(
      pick(['probe', ...element.getAttributeNames().filter((name) => !/^xml/.test(name))]),
      'a "b"',
    ),
  removeAttribute: (element) => element.removeAttribute(element.getAttributeNames().at(-1) ?? 'probe'),
};

/** Any element below the root, by a walk down. */
function elementIn(doc, { below, pick }) {
  const root = doc.documentElement;
  let element = pick([...root.children]) ?? root.appendChild(doc.createElement('new'));
  while (element.firstElementChild && below(5) > 0) element = pick([...element.children]);
  return element;
}

/** A short report, where a diff of two files would be long. */
function firstDifference(actual: Buffer, expected: Buffer) {
  if (actual.equals(expected)) return null;
  const at = actual.findIndex((byte, index) => byte !== expected[index]);
  const around = (bytes: Buffer) => JSON.stringify(bytes.toString('utf8', Math.max(at - 100, 0), at + 200));
  return { actual: around(actual), expected: around(expected) };
}

withData(['real'], () => {
  it.each(realXmlFiles())('%s comes back byte for byte through Yrs', (name) => {
    const bytes = readFileSync(inCorpora('real', name));
    const file = P.parseXml(bytes);
    const saved = (root) => Buffer.from(P.encodeXml(root, { encoding: file.inputEncoding as any }));
    const server = yrsServer(seeded(file));
    const peers = [server.join(1), server.join(2 ** 32 - 1)];
    const expectSaved = (expected: Buffer, when: string, all = peers) => {
      for (const { binding } of all)
        expect(firstDifference(saved(binding.present), expected), when).toBe(null);
    };
    expectSaved(bytes, 'unedited');

    const random = randomness(bytes.length);
    const rounds = bytes.length > 1e6 ? 1 : cases(1);
    const kinds = Array.from({ length: rounds }, () => Object.keys(EDITS)).flat();
    /** Gives the tree that the writer made, which has not been through Yjs, or `null` if nothing changed. */
    function write({ binding }, kind) {
      const { present } = binding;
      const { root, operations } = P.editWithOperations(
        present,
        (doc) => void EDITS[kind](elementIn(doc, random), random),
      );
      binding.commit(operations);
      if (binding.present !== present) return root;
      expect(P.isEqualNode(root, present)).toBe(true);
      return null;
    }

    // In turn, so that what each has to save is known. Then back, the last step first.
    const steps: { writer; kind: string; before: Buffer }[] = [];
    let before: Buffer = bytes;
    for (const kind of kinds) {
      const writer = random.pick(peers);
      const made = write(writer, kind);
      if (!made) continue;
      steps.push({ writer, kind, before });
      before = saved(made);
      server.sync(...peers);
      expectSaved(before, `after ${kind}`);
    }
    expect(before.equals(bytes)).toBe(false);
    for (const { writer, kind, before } of steps.reverse()) {
      writer.binding.undo();
      server.sync(...peers);
      expectSaved(before, `after the undo of ${kind}`);
    }

    function writeAtOnce(afterEach = () => {}) {
      for (const kind of kinds) {
        for (const peer of peers) write(peer, kind);
        if (random.below(4) === 0) random.pick(peers).binding.undo();
        afterEach();
      }
      server.sync(...peers);
      expectSaved(saved(peers[0].binding.present), 'after edits at once', [peers[1]]);
    }

    writeAtOnce();
    for (const { binding } of peers) while (binding.canUndo()) binding.undo();
    server.sync(...peers);
    expectSaved(bytes, 'all undone');

    // These can't all be undone in any order: to undo a deletion restores what the other had typed there.
    writeAtOnce(() => random.below(3) === 0 && server.sync(...peers));
    expectSaved(saved(peers[0].binding.present), 'for a newcomer', [server.join(3)]);
  });
});
