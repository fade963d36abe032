import * as P from 'persistent-dom';
import { applyOperations, undo, undoable } from 'persistent-dom/redux';
import { expect, it } from 'vitest';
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
  const change = (history, recipe, options?) =>
    P.commit(history, P.editWithOperations<any>(history.present, recipe).operations, options);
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
