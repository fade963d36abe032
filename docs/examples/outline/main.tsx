import { canRedo, canUndo } from 'persistent-dom';
import { redo, undo } from 'persistent-dom/redux';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider, useSelector } from 'react-redux';
import { read, save } from './files.js';
import { Outline } from './outline.js';
import { SourcePane } from './pane.js';
import { isLocked, Problems, problemsIn } from './problems.js';
import { open, type State, store } from './store.js';

function App() {
  const history = useSelector((state: State) => state.doc);
  const file = useSelector((state: State) => state.file);
  const [failure, setFailure] = useState('');
  const problems = problemsIn(history.present);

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

  return (
    <>
      <header>
        <h1>{file.name}</h1>
        <label>
          Open
          <input type="file" onChange={({ target }) => attempt(() => load(target.files?.[0]))} />
        </label>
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
        <Outline disabled={isLocked(problems, 'outline')} />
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
