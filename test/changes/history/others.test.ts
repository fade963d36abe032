import * as P from 'persistent-dom';
import { applyOperations, undo, undoable } from 'persistent-dom/redux';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { alphabet, charactersIn, KINDS, randomChanges, randomTree } from '../../support/changes.js';
import { viaJson } from '../../support/helpers.js';
import { randomness } from '../../support/random.js';

const typing = (offset, insert, path = [0]): any[] => [{ type: 'splice', path, offset, remove: '', insert }];
const caret = (offset) => ({ path: [0], offset });
const OTHERS = { undoable: false };
const textOf = ({ present }) => P.textContent(present);
const start = () => P.createHistory<P.TreeNode, any>(P.element('p', {}, 'ab'), { selection: caret(1) });

it('takes back only my own text, also beside the very same text of another', () => {
  let history = P.commit(start(), typing(1, 'xx'), { selection: caret(3) });
  history = P.commit(history, [...typing(2, 'xx'), ...typing(0, 'xx')], OTHERS);
  expect([textOf(history), history.past.length, history.selection]).toEqual(['xxaxxxxb', 1, caret(7)]);
  history = P.undo(history);
  expect([textOf(history), history.selection]).toEqual(['xxaxxb', caret(3)]);
  history = P.commit(history, typing(0, '>'), OTHERS);
  history = P.redo(history);
  expect([textOf(history), history.selection]).toEqual(['>xxaxxxxb', caret(8)]);
});

it("keeps a group together through others' changes", () => {
  let history = start();
  for (const [index, letter] of [...'xyz'].entries()) {
    history = P.commit(
      P.commit(history, typing(1 + 2 * index, letter), { group: 1 }),
      typing(0, '-'),
      OTHERS,
    );
  }
  expect([textOf(history), history.past.length, textOf(P.undo(history))]).toEqual(['---axyzb', 1, '---ab']);
});

it('leaves a value that another set later, and what another typed in my element', () => {
  let history = change(
    start(),
    (p) => void [p.setAttribute('k', 'mine'), p.append(P.element('b', {}, 'mine'))],
  );
  history = change(
    history,
    (p) => void [p.setAttribute('k', 'theirs'), p.lastChild.firstChild.appendData('theirs')],
    OTHERS,
  );
  expect(P.serializeXml(P.undo(history).present)).toBe('<p k="theirs">ab<b>theirs</b></p>');
});

it("doesn't copy the steps, and keeps nothing if there are none", () => {
  const history = P.commit(start(), typing(0, 'x'));
  expect(P.commit(history, typing(0, 'y'), OTHERS).past).toBe(history.past);
  expect(Object.keys(P.commit(start(), typing(0, 'y'), OTHERS))).toEqual(Object.keys(start()));
});

it('works through a store', () => {
  const reducer = undoable((state = P.element('p', {}, 'ab'), { type }) =>
    type === 'push' ? P.appendChild(state, '!') : state,
  );
  const actions = [
    applyOperations(typing(1, 'x')),
    applyOperations(typing(0, '>'), OTHERS),
    { type: 'push', meta: OTHERS },
    undo(),
  ];
  expect(textOf(actions.reduce(reducer as any, undefined) as any)).toBe('>ab!');
});

it('never throws in a random session, and undoing everything leaves what the others typed', () => {
  const ADDING = KINDS.filter((kind) => !/delete|replace|remove/.test(kind));
  for (let seed = 0; seed < cases(100); seed++) {
    const random = randomness(seed);
    const base = randomTree(random, alphabet(0));
    const [mine, theirs] = [alphabet(1), alphabet(2)];
    const othersOnlyAdd = seed % 2 === 0;
    const typed: string[] = [];
    let history: any = P.createHistory(base);
    for (let step = 0; step < 14; step++) {
      const kind = random.below(8);
      if (kind < 3) {
        history = P.commit(history, randomChanges(history.present, random, mine).operations, {
          group: random.pick([null, 1]),
        });
      } else if (kind < 5) {
        const { root, operations } = randomChanges(
          history.present,
          random,
          theirs,
          othersOnlyAdd ? { kinds: ADDING } : {},
        );
        const known = charactersIn(history.present);
        typed.push(...charactersIn(root).filter((one) => !known.includes(one)));
        history = P.commit(history, operations, OTHERS);
      } else {
        history =
          kind < 7
            ? P.jump(history, random.pick([-2, -1, 1]))
            : P.unpack(viaJson(P.pack(history, { compact: seed % 3 === 0 })));
      }
    }
    const left = charactersIn(P.jump(history, -99).present);
    expect(new Set(left).size, `seed ${seed}`).toBe(left.length);
    if (othersOnlyAdd)
      expect(left.sort().join(''), `seed ${seed}`).toBe([...charactersIn(base), ...typed].sort().join(''));
  }
});

const change = (history, recipe, options?) =>
  P.commit(history, P.editWithOperations<any>(history.present, recipe).operations, options);

it('puts back what I deleted in its order, though another has since deleted around it', () => {
  let history: any = P.createHistory(P.parseXml('<r><p>abc</p><p>def</p></r>').childNodes[0]);
  history = change(history, (r) => r.firstChild.firstChild.deleteData(1, 1));
  const deleteThroughD = ({ firstChild: first, lastChild: second }) => {
    second.firstChild.deleteData(0, 1);
    first.replaceChildren(...second.childNodes);
    second.remove();
  };
  expect(textOf(P.undo(change(history, deleteThroughD, OTHERS)))).toBe('bef');
});

describe("with many of another's changes", () => {
  const countOf = (history) =>
    [history, ...history.past, ...history.future].flatMap(({ others = [] }) => others.flat()).length;
  const page = P.element(
    'r',
    {},
    Array.from({ length: 50 }, () => P.element('p', {}, '.')),
  );
  const scattered = (count) => Array.from({ length: count }, (_, i) => typing(0, '-', [(i * 7) % 50, 0]));
  const mine = (history) =>
    [0, 1, 2, 3, 4].reduce((one, i) => P.commit(one, typing(1, `${i}`, [i * 10, 0])), history);

  it('lets them go, and can still undo and redo every step', () => {
    let history = P.undo(mine(P.createHistory(page, { selection: { path: [0, 0], offset: 1 } })));
    for (const operations of scattered(3000)) {
      history = P.commit(history, operations, OTHERS);
      expect(countOf(history)).toBeLessThanOrEqual(1024);
    }
    const undone = P.jump(history, -9);
    expect([textOf(undone), undone.selection]).toEqual([
      `${'-'.repeat(60)}.`.repeat(50),
      { path: [0, 0], offset: 61 },
    ]);
    expect(textOf(P.jump(undone, 9)).replace(/[-.]/g, '')).toBe('01234');
  });

  it('pays for those of a stored history at the first undo', () => {
    const { present, ...stored } = mine(P.createHistory(page));
    const others = scattered(3000);
    const undone = P.undo({ ...stored, present: P.apply(present, others.flat()), others } as any);
    expect([countOf(undone), textOf(undone).replace(/[-.]/g, '')]).toEqual([0, '0123']);
  });
});
