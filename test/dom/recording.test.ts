// Law 8: by the operations of a draft, a node or character that it keeps is never removed and inserted again.

import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { nodesIn, perform, randomCall, randomToolCall } from '../support/dom-calls.js';
import { viaJson } from '../support/helpers.js';
import { randomness } from '../support/random.js';

function pathIn(root, node): P.PathStep[] | null {
  const path: P.PathStep[] = [];
  let at = node;
  for (; at !== root && at.parentNode; at = at.parentNode)
    path.unshift([...at.parentNode.childNodes].indexOf(at));
  return at === root ? path : null;
}

const dataIn = (root) =>
  [...P.walk(root)].map(({ node }: any) => (P.isText(node) || P.isCdata(node) ? node.data : '')).join('');

/** Each character of the text is used once, and is one that no random call types. */
const START = P.parseXml(
  '<r>一二<a>三四<b>五六七</b>八</a><!--c--><c><d/>九十<![CDATA[百千]]><e k="v">万<f>億兆</f></e></c>京垓</r>',
).childNodes[0];
const CHARACTERS = [...dataIn(START)];
/** These put in a copy, or a string that the random call has read from the tree. */
const COPIES = /clone|import|HTML|replaceWholeText/;

it('maps each node that random DOM calls keep to itself, and types no kept character again', () => {
  let reinsertions = 0;
  for (let seed = 0; seed < cases(400); seed++) {
    const random = randomness(seed);
    const kept: [P.PathStep[], P.PathStep[]][] = [];
    const { root, operations } = P.editWithOperations(START, (draft) => {
      const objects = nodesIn(draft);
      const places = objects.flatMap((node) =>
        node.nodeType === 2 ? [] : { node, path: pathIn(draft, node) },
      );
      for (let step = 0; step < 25; step++) {
        const call = (random.below(3) ? randomCall : randomToolCall)(objects, random);
        // A Text node that was merged into another has given up its characters, and is a copy if it is put back.
        if (!COPIES.test(`${call.path}`) && !(/normalize/.test(`${call.path}`) && step < 24))
          perform(objects, call);
      }
      for (const { node, path } of places)
        if (pathIn(draft, node)) kept.push([path as P.PathStep[], pathIn(draft, node) as P.PathStep[]]);
    });
    const about = `seed ${seed}`;
    expect(P.apply(START, viaJson(operations)), about).toStrictEqual(root);
    expect(P.apply(root, P.invert(operations)), about).toStrictEqual(START);
    expect(
      kept.map(([path]) => P.mapPath(path, operations)),
      about,
    ).toEqual(kept.map(([, path]) => path));
    const typed = operations
      .map((one: any) => (one.type === 'insert' ? one.nodes.map(dataIn).join('') : (one.insert ?? '')))
      .join('');
    expect(
      CHARACTERS.filter((one) => typed.includes(one) && dataIn(root).includes(one)),
      about,
    ).toEqual([]);
    reinsertions += Number(operations.some(({ type }) => type === 'move'));
  }
  expect(reinsertions).toBeGreaterThan(0);
});

it('records texts that are cut, carried about and joined again, with a caret in each character', () => {
  // Each character is two code units, so that a point between them belongs to it alone.
  const start = P.element('p', {}, '𠀀𠀁', P.element('b', {}, '𠀂𠀃'), '𠀄𠀅');
  const carets = (root) =>
    [...P.walk(root)]
      .flatMap((cursor: any) =>
        [...(cursor.node.data ?? '')].map((one, i) => ({ one, path: P.pathOf(cursor), offset: 2 * i + 1 })),
      )
      .sort((a, b) => (a.one < b.one ? -1 : 1))
      .map(({ path, offset }) => ({ path, offset }));
  for (let seed = 0; seed < cases(400); seed++) {
    const { below } = randomness(seed);
    const { root, operations } = P.editWithOperations(start, (p: any) => {
      const somewhere = () => {
        const texts = nodesIn(p).filter((node) => node.nodeType === 3 && p.contains(node));
        const text = texts[below(texts.length)];
        return text ? [text, 2 * below(text.length / 2 + 1)] : [p, 0];
      };
      for (let step = 0; step < 3; step++) {
        const range = p.ownerDocument.createRange();
        range.setStart(...somewhere());
        range.setEnd(...somewhere());
        const content = range.extractContents();
        range.setStart(...somewhere());
        range.insertNode(content);
        if (below(2)) p.normalize();
      }
    });
    expect(P.apply(start, operations), `seed ${seed}`).toStrictEqual(root);
    expect(
      carets(start).map((point) => P.mapPoint(point, operations, { followMoves: true })),
      `seed ${seed}`,
    ).toEqual(carets(root));
  }
});

describe('the usual ways to wrap, unwrap and reorder', () => {
  const source = P.parseXml('<r><p>one <i>two</i> three</p><ul><li>c</li><li>a</li><li>b</li></ul></r>')
    .childNodes[0];
  const bold = (r) => r.ownerDocument.createElement('b');
  const ways: Record<string, [recipe: (r, p, ul) => unknown, expected: string]> = {
    'replace and append': [
      (r, p, _, [word, b] = [p.firstChild, bold(r)]) => [word.replaceWith(b), b.append(word)],
      '<p><b>one </b><i>',
    ],
    'append and insert': [
      (r, p, _, b = bold(r)) => [b.append(p.firstChild), p.firstChild.before(b)],
      '<p><b>one </b><i>',
    ],
    'replace by the children': [(_, p) => p.replaceWith(...p.childNodes), '<r>one <i>'],
    'replace the children': [
      (_, __, ul) => ul.replaceChildren(...[1, 2, 0].map((i) => ul.childNodes[i])),
      '<li>a</li><li>b</li><li>c</li>',
    ],
    'remove, and append later': [
      (r, p, ul) => [p.remove(), ul.setAttribute('k', ''), r.append(p)],
      '</ul><p>',
    ],
    'extract, change and put back': [
      (r, p, ul, range = r.ownerDocument.createRange()) => {
        range.setStart(p.firstChild, 1);
        range.setEnd(p.lastChild, 3);
        const content = range.extractContents();
        content.firstChild.appendData('!');
        ul.lastChild.append(content);
      },
      '<li>bne !<i>two</i> th</li>',
    ],
  };

  it.each(Object.entries(ways))('records moves to %s', (_, [recipe, expected]) => {
    const { root, operations } = P.editWithOperations<any>(
      source,
      (r: any) => void recipe(r, ...(r.childNodes as [any, any])),
    );
    expect(P.serializeXml(root)).toContain(expected);
    const copied = operations.flatMap((one) =>
      'nodes' in one ? one.nodes.map(dataIn) : one.type === 'splice' ? one.remove : [],
    );
    expect(copied.join('')).toBe('');
    expect(operations.map(({ type }) => type)).toContain('move');
  });

  it('moves only the node that was moved, of two that change places', () => {
    const { operations } = P.editWithOperations<any>(source, ({ firstChild: p, lastChild: ul }: any) =>
      ul.after(p),
    );
    expect(operations).toEqual([{ type: 'move', from: [0], to: [1] }]);
  });

  it("keeps all that is in a document's root when that is wrapped, which no operation can move", () => {
    const before = P.parseXml('<r k="v"><a>text</a></r>');
    const { root, operations } = P.editWithOperations(before, (doc: any) => {
      const old = doc.documentElement;
      old.replaceWith(doc.createElement('w'));
      doc.documentElement.append(old);
    });
    expect(P.serializeXml(P.apply(before, operations))).toBe(P.serializeXml(root));
    expect(P.mapPath([0, 0, 0], operations)).toEqual([0, 0, 0, 0]);
  });
});

it('records a text that was merged away and then put in again as a copy', () => {
  const base = P.element('r', {}, P.element('a', {}, 'one'), P.element('b', {}, 'two'));
  const { root, operations } = P.editWithOperations(base, (r: any) => {
    const text = r.firstChild.firstChild;
    r.lastChild.append(text);
    r.normalize();
    r.append(text);
  });
  expect(P.serializeXml(root)).toBe('<r><a/><b>twoone</b>one</r>');
  expect(P.apply(base, operations)).toEqual(root);
});
