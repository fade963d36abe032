import { combineReducers, configureStore, createSlice } from '@reduxjs/toolkit';
import * as P from 'persistent-dom';
import {
  applyOperations,
  clear,
  historyActions,
  jump,
  redo,
  serializableCheck,
  undo,
  undoable,
} from 'persistent-dom/redux';
import { describe, expect, it } from 'vitest';
import { viaJson } from './support/helpers.js';
import { checkedStore } from './support/store.js';

const doc = P.parseXml("<r><p k='1'>a</p><q/></r>");
const { reducer, actions } = createSlice({
  name: 'doc',
  initialState: doc,
  reducers: {
    type: (state, { payload }) =>
      P.updateAt(state, [0, 0, 0], (text: P.TextNode) => P.appendData(text, payload)),
    push: (state: any) => void state.childNodes[0].childNodes[0].childNodes.push(P.text('!')),
  },
});
const run = (options, steps, preloadedState?) => {
  const store = configureStore({ reducer: undoable(reducer, options), preloadedState });
  for (const step of steps) store.dispatch(step);
  return store.getState() as P.TreeHistory;
};
const textAfter = (options, ...steps) => P.textContent(P.nodeAt(run(options, steps).present, [0]));
const [b, c, d] = ['b', 'c', 'd'].map((letter) => actions.type(letter));

describe('undoable', () => {
  it('undoes, redoes, jumps and clears', () => {
    expect(textAfter({}, b, actions.push(), undo(), undo(), redo())).toBe('ab');
    expect(textAfter({}, b, c, d, jump(-2))).toBe('ab');
    expect(textAfter({}, b, clear(), undo())).toBe('ab');
    expect(run({}, [{ type: 'unrelated' }]).past).toEqual([]);
  });

  it('applies operations with a selection', () => {
    const selection = { path: [0], offset: 0 };
    const state = run({}, [applyOperations(P.diff(doc, P.parseXml('<r/>')), { selection })]);
    expect([P.serializeXml(state.present), state.selection]).toEqual(['<r/>', selection]);
  });

  it('groups and limits steps', () => {
    expect(textAfter({ group: (action) => action.type }, b, c, actions.push(), undo(), undo())).toBe('a');
    expect(textAfter({}, b, { ...c, meta: { group: 1 } }, { ...d, meta: { group: 1 } }, undo())).toBe('ab');
    expect(textAfter({ limit: 1 }, b, c, undo(), undo())).toBe('ab');
  });

  it('starts from a packed history, plain JSON or a bare tree', () => {
    const saved = run({}, [b]);
    for (const state of [P.unpack(viaJson(P.pack(saved))), viaJson(saved)]) {
      expect(run({}, [undo()], state).present).toEqual(doc);
    }
    expect(run({}, [], saved.present).present).toBe(saved.present);
  });

  it('keeps named histories apart', () => {
    const both: any = combineReducers({
      left: undoable(reducer, { name: 'left' }),
      right: undoable(reducer),
    });
    const state = [b, historyActions('left').undo()].reduce(
      (before, action) => both(before, action),
      both(undefined, { type: 'init' }),
    );
    expect([state.left.past.length, state.right.past.length]).toEqual([0, 1]);
  });
});

describe('serializableCheck', () => {
  it('skips trees, and still checks the rest', () => {
    const { store, actions: its, complaints } = checkedStore(doc);
    store.dispatch(its.change(1));
    expect([serializableCheck.getEntries(store.getState().doc.present), complaints()]).toEqual([[], []]);
    store.dispatch(its.spoil());
    expect(complaints()).toEqual([expect.stringContaining('other.callback')]);
  });
});

it("has action creators that Redux Toolkit's matchers know", async () => {
  const toolkit = await import('@reduxjs/toolkit');
  const { undo, redo, jump } = await import('persistent-dom/redux');
  expect([undo(), redo(), jump(1)].map(toolkit.isAnyOf(undo, redo))).toEqual([true, true, false]);

  const heard: unknown[] = [];
  const listener = toolkit.createListenerMiddleware();
  listener.startListening({ actionCreator: jump, effect: ({ payload }) => void heard.push(payload) });
  const store = toolkit.configureStore({
    reducer: toolkit.createReducer(0, (cases) => void cases.addCase(undo, (count) => count + 1)),
    middleware: (defaults) => defaults().prepend(listener.middleware),
  });
  for (const action of [undo(), jump(2)]) store.dispatch(action);
  expect([store.getState(), heard]).toEqual([1, [2]]);
});

it("ignores what an app keeps in an action's meta under the name of an option", () => {
  const reducer = undoable((state = P.element('p'), { type }) =>
    type === 'push' ? P.appendChild(state, '!') : state,
  );
  const action = { type: 'push', meta: { group: { id: 1 }, undoable: 'no', selection: new Map(), other: 1 } };
  const history = [action, action].reduce(reducer as any, P.element('p')) as any;
  expect([history.past.length, history.selection]).toEqual([2, null]);
});
