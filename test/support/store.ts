import { configureStore, createSlice } from '@reduxjs/toolkit';
import { serializableCheck, undoable } from 'persistent-dom/redux';
import { onTestFinished, vi } from 'vitest';
import { randomEdit } from './edits.js';
import { randomness } from './random.js';

/** A store with Redux Toolkit's default middleware and our setting, and what that has complained of. */
export function checkedStore(initialState) {
  const doc = createSlice({
    name: 'doc',
    initialState,
    reducers: { change: (state, { payload }) => randomEdit(state, randomness(payload)) },
  });
  const other = createSlice({
    name: 'other',
    initialState: {},
    reducers: { spoil: () => ({ callback: () => {} }) },
  });
  const spies = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')].map((spy) =>
    spy.mockImplementation(() => {}),
  );
  onTestFinished(() => void vi.restoreAllMocks());
  return {
    store: configureStore({
      reducer: { doc: undoable(doc.reducer), other: other.reducer },
      middleware: (defaults) => defaults({ serializableCheck }),
    }),
    actions: { ...doc.actions, ...other.actions },
    complaints: () => spies.flatMap((spy) => spy.mock.calls.map(([message]) => String(message))),
  };
}
