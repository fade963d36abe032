// A user's program. It is type-checked and run in a project that installed the package.
import { configureStore, createSlice, type PayloadAction } from '@reduxjs/toolkit';
import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import {
  commit,
  createHistory,
  cursorAt,
  type DocumentNode,
  diff,
  type ElementNode,
  edit,
  element,
  encodeXml,
  getAttribute,
  nodeAt,
  normalize,
  parseXml,
  produceNode,
  serializeXml,
  setAttribute,
  text,
  toDom,
  undo as undoStep,
  updateAll,
} from 'persistent-dom';
import * as F from 'persistent-dom/fp';
import { serializableCheck, undo, undoable } from 'persistent-dom/redux';
import { evaluate } from 'persistent-dom/xpath';

const doc = parseXml('<r><p>a</p></r>');

const nested = createSlice({
  name: 'nested',
  initialState: { doc, note: element('note'), history: createHistory(doc) },
  reducers: {
    load(state, action: PayloadAction<string>) {
      state.doc = parseXml(action.payload);
      state.doc = normalize(updateAll(state.doc, 'p', (p) => setAttribute(p, 'k', 'v')));
      state.note.childNodes.push(text('x'));
      state.history = createHistory(doc);
      state.history = undoStep(commit(state.history, diff(state.history.present, state.doc)));
    },
  },
});

const whole = createSlice({
  name: 'whole',
  initialState: doc,
  reducers: {
    type: (state, action: PayloadAction<string>) =>
      edit(state, (draft) => draft.querySelector('p')?.append(action.payload)),
  },
});

const store = configureStore({
  reducer: { nested: nested.reducer, whole: undoable(whole.reducer) },
  middleware: (defaults) => defaults({ serializableCheck }),
});
for (const action of [
  nested.actions.load('<p/>'),
  whole.actions.type('b'),
  whole.actions.type('c'),
  undo(),
]) {
  store.dispatch(action);
}

const present: DocumentNode = store.getState().whole.present;
const pushed: ElementNode = produceNode(element('p'), (p) => p.childNodes.push(text('x')));
const piped = pipe(
  F.parseXml('<r/>'),
  E.flatMap(F.appendChild(element('second'))),
  E.map(F.normalize),
  E.flatMap(F.serializeXml),
);

export function onlyTypeChecked(node: ElementNode): Node {
  // @ts-expect-error: a record's lists are read-only
  node.childNodes.push(text('x'));
  return toDom({ ...node, childNodes: [text('x')] }, document);
}

export function savedWithKey(): [Blob, string | null, string | null] {
  const blob = new Blob([encodeXml(doc)]);
  return [
    blob,
    getAttribute(nodeAt<ElementNode>(doc, [0]), 'k'),
    getAttribute(cursorAt<ElementNode>(doc, [0]).node, 'k'),
  ];
}

const results = [store.getState().nested.doc, present, pushed].map((node) => serializeXml(node));
console.log(
  JSON.stringify([...results, E.isLeft(piped) && piped.left.name, ...evaluate(present, 'string(//p)')]),
);
