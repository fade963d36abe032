// The editor's view and commands, on a shared document instead of a store.

import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider';
import { type FragmentNode, mapRange } from 'persistent-dom';
import { bindYDoc } from 'persistent-dom/yjs';
import { IndexeddbPersistence } from 'y-indexeddb';
import { directed, type Selected, View } from '../editor/view.js';
import { showCarets } from './carets.js';
import './style.css';

declare const SYNC_URL: string;

const byId = (id: string) => document.getElementById(id) as HTMLButtonElement;

// A window that was taken offline stays so through a reload.
const socket = new HocuspocusProviderWebsocket({
  url: SYNC_URL,
  autoConnect: !sessionStorage.getItem('offline'),
});
const provider = new HocuspocusProvider({ websocketProvider: socket, name: 'page' });
provider.attach();
new IndexeddbPersistence('persistent-dom-shared', provider.document);

/** A selection as Yjs's relative positions, which follow what others change meanwhile. A backward one has a mark. */
type RelativeRange = { ends: readonly object[]; isBackward?: boolean } | null;
type Selections = Record<'before' | 'after', RelativeRange>;

const binding = bindYDoc<FragmentNode, Selections>(provider.document, { onError: console.error });

const toRelative = (range?: Selected | null): RelativeRange =>
  range
    ? { ends: [range.start, range.end].map(binding.toRelativePosition), isBackward: range.isBackward }
    : null;

function fromRelative(range?: RelativeRange): Selected | null {
  const [start, end] = range?.ends.map(binding.fromRelativePosition) ?? [];
  return start && end ? directed({ start, end }, range?.isBackward) : null;
}

const undo = () => view.show(fromRelative(binding.undo()?.before));
const redo = () => view.show(fromRelative(binding.redo()?.after));

const view: View = new View(byId('page'), {
  present: () => binding.present,
  commit(operations, { group, selectionBefore, selection }) {
    const meta: Selections = { before: toRelative(selectionBefore), after: null };
    binding.commit(operations, { group, meta });
    meta.after = toRelative(selection);
    view.show(selection);
  },
  undo,
  redo,
});

function showConnection(): void {
  byId('status').textContent = socket.status === 'connected' ? 'Online' : 'Offline: your changes are kept';
  byId('connection').textContent = sessionStorage.getItem('offline') ? 'Go online' : 'Go offline';
}

function shareSelection(): void {
  const selection = view.isComposing ? null : view.selection;
  if (selection) provider.setAwarenessField('selection', toRelative(selection));
}

function drawCarets(): void {
  const others = [...(provider.awareness?.getStates() ?? [])].filter(
    ([id, state]) => id !== provider.document.clientID && state.selection,
  );
  const ranges = others.flatMap(([id, { selection }]) => {
    const points = fromRelative(selection);
    const range = points && view.rangeAt(points);
    return range ? [{ id, range }] : [];
  });
  showCarets(byId('carets'), ranges);
}

binding.subscribe((operations) => {
  const { selection } = view;
  const moved = selection && mapRange(selection, operations, { followMoves: true });
  view.show(directed(moved, selection?.isBackward), { scrolls: false });
  byId('page').contentEditable = 'true';
  byId('undo').disabled = !binding.canUndo();
  byId('redo').disabled = !binding.canRedo();
  drawCarets();
});
provider.on('awarenessChange', drawCarets);
document.addEventListener('selectionchange', shareSelection);
addEventListener('resize', drawCarets);
socket.on('status', showConnection);
showConnection();

const buttons = {
  bold: () => view.toggleBold(),
  undo,
  redo,
  connection() {
    if (sessionStorage.getItem('offline')) {
      sessionStorage.removeItem('offline');
      socket.connect();
    } else {
      sessionStorage.setItem('offline', 'true');
      socket.disconnect();
    }
    showConnection();
  },
};
for (const [id, action] of Object.entries(buttons)) {
  byId(id).onmousedown = (event) => event.preventDefault();
  byId(id).onclick = action;
}
