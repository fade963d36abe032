import fc from 'fast-check';
import * as P from 'persistent-dom';
import { commit, createHistory, jump, redo, serializeXml, undo } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { check } from '../../support/arbitraries.js';
import { isDeepFrozen, viaJson } from '../../support/helpers.js';

const doc = P.parseXml('<r><p>a&#98;c</p><q/></r>');
const splice = (offset, remove, insert): P.Operation[] => [
  { type: 'splice', path: [0, 0, 0], offset, remove, insert },
];
const textOf = (history) => P.textContent(history.present.childNodes[0]);
const type = (history, text, options?) => commit(history, splice(textOf(history)?.length, '', text), options);

describe('history', () => {
  it('undoes to the same spelling, and shares what was untouched', () => {
    const edited = commit(createHistory(doc), splice(1, 'b', 'x'));
    expect(serializeXml(undo(edited).present)).toBe('<r><p>a&#98;c</p><q/></r>');
    expect(P.nodeAt(undo(edited).present, [0, 1])).toBe(P.nodeAt(doc, [0, 1]));
    expect(redo(undo(edited)).present).toEqual(edited.present);
    expect([P.canUndo(edited), P.canRedo(edited), P.canUndo(undo(edited)), P.canRedo(undo(edited))]).toEqual([
      true,
      false,
      false,
      true,
    ]);
    expect(isDeepFrozen(edited)).toBe(true);
  });

  it('adds no step for nothing, and empties redo for something', () => {
    const undone = undo(type(createHistory(doc), '1'));
    expect(commit(undone, [])).toBe(undone);
    expect(undo(undone)).toBe(undone);
    expect(P.canRedo(type(undone, '2'))).toBe(false);
  });

  it('keeps a field that was added to a frozen history', () => {
    const named = Object.freeze({ ...type(createHistory(doc), '1'), name: 'draft' });
    expect(type(undo(type(type(named, '2'), '3')), '4').name).toBe('draft');
  });

  it('checks a changed copy of a history that it made', () => {
    const history = type(createHistory(doc), '1');
    expect(() => type(Object.freeze({ ...history, limit: -1 }), '2')).toThrow('at least 0');
    expect(() => undo(history.past as never)).toThrow('a history');
  });

  it('drops the oldest step, and jumps as far as it can', () => {
    const history = ['1', '2', '3'].reduce(
      (before, text) => type(before, text),
      createHistory(doc, { limit: 2 }),
    );
    expect([textOf(jump(history, -9)), textOf(jump(jump(history, -2), 1))]).toEqual(['abc1', 'abc12']);
  });

  it('makes one step of a group, but not across an undo', () => {
    const history = ['x', 'y', 'y'].reduce(
      (before, group) => type(before, group, { group }),
      createHistory(doc),
    );
    expect(textOf(undo(history))).toBe('abcx');
    expect(textOf(undo(type(undo(history), '!', { group: 'x' })))).toBe('abcx');
  });

  it('merges any typing and deleting at a caret into one splice', () => {
    const start = P.parseXml('<r><p>0123456789</p></r>');
    check(fc.array(fc.tuple(fc.nat(2), fc.nat(2), fc.constantFrom('x', 'yz')), { minLength: 1 }), (keys) => {
      let history = createHistory(start);
      let caret = 5;
      for (const [back, ahead, typed] of keys) {
        const from = Math.max(0, caret - back);
        history = commit(history, splice(from, textOf(history)?.slice(from, caret + ahead), typed), {
          group: 'typing',
        });
        caret = from + typed.length;
      }
      expect(history.past.map((step) => step.operations.length)).toEqual([1]);
      expect(undo(history).present).toEqual(start);
      expect(redo(undo(history)).present).toEqual(history.present);
    });
  });

  it('restores the selection of each step', () => {
    const caret = (offset) => ({ path: [0, 0, 0], offset });
    const moved = commit(createHistory(doc, { selection: caret(0) }), [], { selection: caret(3) });
    const typed = type(moved, 'd', { selection: caret(4) });
    expect([undo(typed).selection, redo(undo(typed)).selection]).toEqual([caret(3), caret(4)]);
    expect(commit(typed, splice(0, 'a', '')).selection).toEqual(caret(3));
  });

  it('goes on after plain JSON', () => {
    expect(undo(viaJson(type(createHistory(doc), 'd'))).present).toEqual(doc);
  });
});

it('moves the points of a selection at any depth', () => {
  const at = (offset) => ({ path: [0], offset });
  const shape = (offset) => ({ list: [at(offset)], ranges: [{ start: at(0), end: at(offset), name: 'a' }] });
  const history = P.createHistory(P.element('p', {}, 'ab'), { selection: shape(2) });
  expect(
    P.commit(history, [{ type: 'splice', path: [0], offset: 1, remove: '', insert: 'x' }]).selection,
  ).toEqual(shape(3));
});

it('keeps one operation for a group that changes one attribute', () => {
  let history = P.createHistory(P.element('p', { x: 0 }));
  for (const x of ['1', '2', '3']) {
    history = P.commit(history, P.diff(history.present, P.setAttribute(history.present, 'x', x)), {
      group: 'drag',
    });
  }
  expect(history.past[0].operations).toMatchObject([{ before: { value: '0' }, after: { value: '3' } }]);
});

const prepend = (history, insert, group?) =>
  P.commit(history, [{ type: 'splice', path: [0], offset: 0, remove: '', insert }], { group });

it.each([
  ['joins the open group', 'g', 'ax'],
  ['adds a step', undefined, 'cbax'],
])('keeps to a limit that was lowered, when a commit %s', (_, group, undone) => {
  const three = prepend(prepend(prepend(P.createHistory(P.element('p', {}, 'x')), 'a'), 'b', 'g'), 'c', 'g');
  const history = prepend({ ...three, limit: 1 }, 'd', group);
  expect(history.past).toHaveLength(1);
  expect(P.textContent(P.undo(history).present)).toBe(undone);
});

it('follows a selected node, and says when that is gone', () => {
  const selection = { shapes: [{ nodePath: [1], handle: 'left' }, { nodePath: [2] }] };
  const start = P.createHistory<any, any>(P.parseXml('<svg><a/><b/><c/></svg>').childNodes[0], { selection });
  const { operations } = P.editWithOperations(start.present, ({ childNodes: [a, b, c] }: any) => {
    c.remove();
    a.append(b);
  });
  const history = P.commit(start, operations);
  expect(history.selection).toEqual({ shapes: [{ nodePath: [0, 0], handle: 'left' }, { nodePath: null }] });
  expect([P.undo(history).selection, P.redo(P.undo(history)).selection]).toEqual([
    selection,
    history.selection,
  ]);
});
