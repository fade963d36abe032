import { canRedo, canUndo } from 'persistent-dom';
import { redo, undo } from 'persistent-dom/redux';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider, useSelector } from 'react-redux';
import { read, save } from './files.js';
import { Outline } from './outline.js';
import { SourcePane } from './pane.js';
import { Problems, problemsIn } from './problems.js';
import { open, openSchema, type State, store } from './store.js';

function App() {
  const history = useSelector((state: State) => state.doc);
  const file = useSelector((state: State) => state.file);
  const [failure, setFailure] = useState('');
  const schema = useSelector((state: State) => state.schema);
  const problems = problemsIn(history.present, schema);

  const attempt = async (job: () => unknown) => {
    try {
      await job();
      setFailure('');
    } catch (error) {
      setFailure((error as Error).message);
    }
  };
  const load = async (chosen: File | undefined) => {
    if (chosen) store.dispatch(open(read(chosen.name, await chosen.arrayBuffer())));
  };
  const loadSchema = async (input: HTMLInputElement) => {
    const chosen = input.files?.[0];
    if (chosen) store.dispatch(openSchema({ name: chosen.name, text: await chosen.text() }));
    // Or the same file could not be opened again, after a change to it.
    input.value = '';
  };

  return (
    <>
      <header>
        <h1>{file.name}</h1>
        <label>
          Open
          <input type="file" onChange={({ target }) => attempt(() => load(target.files?.[0]))} />
        </label>
        <label>
          {schema ? `Schema: ${schema.name}` : 'Schema'}
          <input
            type="file"
            accept=".rng,.rnc,.dtd"
            onChange={({ target }) => attempt(() => loadSchema(target))}
          />
        </label>
        {schema && (
          <button type="button" title="Close the schema" onClick={() => store.dispatch(openSchema(null))}>
            ×
          </button>
        )}
        <button
          type="button"
          disabled={problems.some(({ locks }) => locks)}
          onClick={() => attempt(() => save(history.present, file))}
        >
          Save
        </button>
        <button type="button" disabled={!canUndo(history)} onClick={() => store.dispatch(undo())}>
          Undo
        </button>
        <button type="button" disabled={!canRedo(history)} onClick={() => store.dispatch(redo())}>
          Redo
        </button>
      </header>
      <main key={file.id}>
        <Outline problems={problems} />
        <SourcePane />
      </main>
      <footer>
        <Problems problems={failure ? [{ message: failure }, ...problems] : problems} />
        {file.note && <p role="status">{file.note}</p>}
      </footer>
    </>
  );
}

// Undo is the store's in both panes, whether it comes from a key or from the browser's menu.
addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  store.dispatch(key === 'y' || event.shiftKey ? redo() : undo());
});
addEventListener('beforeinput', (event) => {
  if (!event.inputType.startsWith('history')) return;
  event.preventDefault();
  store.dispatch(event.inputType === 'historyRedo' ? redo() : undo());
});

createRoot(document.getElementById('app') as HTMLElement).render(
  <StrictMode>
    <Provider store={store}>
      <App />
    </Provider>
  </StrictMode>,
);
