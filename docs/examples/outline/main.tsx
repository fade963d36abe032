import { canRedo, canUndo, encodeXml, isElement, parseXml, type Repair } from 'persistent-dom';
import 'persistent-dom/encodings';
import { useKeyedChildren } from 'persistent-dom/react';
import { clear, redo, undo } from 'persistent-dom/redux';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider, useSelector } from 'react-redux';
import { Row } from './outline.js';
import { open, type State, store } from './store.js';

function describeRepairs(repairs: Repair[]): string {
  if (repairs.length === 0) return '';
  const lines = [...new Set(repairs.map(({ line }) => line))];
  const shown = `${lines.slice(0, 10).join(', ')}${lines.length > 10 ? ' and more' : ''}`;
  return `This file is not quite XML, in line ${shown}. It was mended, and will be saved so.`;
}

function App() {
  const history = useSelector((state: State) => state.doc);
  const root = useKeyedChildren(history.present).find(({ node }) => isElement(node));
  const [file, setFile] = useState({ name: 'plan.xml', count: 0, note: '' });
  const [problem, setProblem] = useState('');

  const attempt = async (job: () => unknown) => {
    try {
      await job();
      setProblem('');
    } catch (error) {
      setProblem((error as Error).message);
    }
  };
  const load = async (chosen: File | undefined) => {
    if (!chosen) return;
    const repairs: Repair[] = [];
    const doc = parseXml(await chosen.arrayBuffer(), {
      recover: true,
      onRepair: (repair) => repairs.push(repair),
    });
    store.dispatch(open(doc));
    store.dispatch(clear());
    setFile({ name: chosen.name, count: file.count + 1, note: describeRepairs(repairs) });
  };
  const save = () => {
    const bytes = encodeXml(history.present, { encoding: history.present.inputEncoding });
    const href = URL.createObjectURL(new Blob([bytes]));
    Object.assign(document.createElement('a'), { href, download: file.name }).click();
    URL.revokeObjectURL(href);
  };

  return (
    <>
      <header>
        <h1>{file.name}</h1>
        <label>
          Open
          <input type="file" onChange={({ target }) => attempt(() => load(target.files?.[0]))} />
        </label>
        <button type="button" onClick={() => attempt(save)}>
          Save
        </button>
        <button type="button" disabled={!canUndo(history)} onClick={() => store.dispatch(undo())}>
          Undo
        </button>
        <button type="button" disabled={!canRedo(history)} onClick={() => store.dispatch(redo())}>
          Redo
        </button>
      </header>
      {problem && <pre role="alert">{problem}</pre>}
      {file.note && <p role="status">{file.note}</p>}
      <ul key={file.count}>{root && <Row node={root.node} getPath={root.getPath} depth={0} />}</ul>
    </>
  );
}

addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  store.dispatch(key === 'y' || event.shiftKey ? redo() : undo());
});

createRoot(document.getElementById('app') as HTMLElement).render(
  <StrictMode>
    <Provider store={store}>
      <App />
    </Provider>
  </StrictMode>,
);
