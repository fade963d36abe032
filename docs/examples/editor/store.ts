// The whole state of the editor is one history, whose present is the document.
import { configureStore, createSlice } from '@reduxjs/toolkit';
import { type FragmentNode, pack, parseHtmlFragment, type TreeHistory, unpack } from 'persistent-dom';
import { serializableCheck, undoable } from 'persistent-dom/redux';

export type Page = TreeHistory<FragmentNode>;

const KEY = 'persistent-dom-editor';
const WELCOME =
  '<h2>A document is a value</h2>' +
  '<p>Type here, or select some words and make them <b>bold</b>.</p>' +
  '<p>Each step makes a few new nodes and shares all the others.</p>' +
  '<p>Reload the page, and you can still undo.</p>';

const page = createSlice({
  name: 'page',
  initialState: parseHtmlFragment(WELCOME),
  reducers: { reset: () => parseHtmlFragment(WELCOME) },
});
export const { reset } = page.actions;

function restore(): { page: Page } | undefined {
  const saved = localStorage.getItem(KEY);
  try {
    return saved === null ? undefined : { page: unpack<Page>(saved) };
  } catch (error) {
    // Put aside, so that the next save doesn't overwrite it.
    localStorage.setItem(`${KEY}-unreadable`, saved as string);
    console.error(error);
    return undefined;
  }
}

export const store = configureStore({
  reducer: { page: undoable(page.reducer) },
  preloadedState: restore(),
  middleware: (defaults) => defaults({ serializableCheck }),
});

store.subscribe(() => localStorage.setItem(KEY, JSON.stringify(pack(store.getState().page))));
