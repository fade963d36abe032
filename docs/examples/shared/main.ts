// The editor's view and commands, on a shared document instead of a store.

import { HocuspocusProvider } from '@hocuspocus/provider';
import { type FragmentNode, mapRange, type PointRange } from 'persistent-dom';
import { bindYDoc } from 'persistent-dom/yjs';
import { View } from '../editor/view.js';
import { showCarets } from './carets.js';
import './style.css';

declare const SYNC_URL: string;

const byId = (id: string) => document.getElementById(id) as HTMLButtonElement;

const provider = new HocuspocusProvider({
  url: SYNC_URL,
  name: 'page',
  onStatus({ status }) {
    byId('status').textContent = status === 'connected' ? 'Online' : 'Offline: your changes are kept';
  },
});
const binding = bindYDoc<FragmentNode>(provider.document, { onError: console.error });

const view = new View(byId('page'), {
  present: () => binding.present,
  commit(operations, { selection, group }) {
    binding.commit(operations, { group });
    view.show(selection);
  },
  undo: binding.undo,
  redo: binding.redo,
});

function shareSelection(): void {
  const selection = view.isComposing ? null : view.selection;
  if (selection)
    provider.setAwarenessField('selection', [selection.start, selection.end].map(binding.toRelativePosition));
}

function drawCarets(): void {
  const others = [...(provider.awareness?.getStates() ?? [])].filter(
    ([id, state]) => id !== provider.document.clientID && state.selection,
  );
  const ranges = others.flatMap(([id, { selection }]) => {
    const [start, end] = selection.map(binding.fromRelativePosition);
    const range = start && end && view.rangeAt({ start, end } as PointRange);
    return range ? [{ id, range }] : [];
  });
  showCarets(byId('carets'), ranges);
}

binding.subscribe((operations) => {
  const { selection } = view;
  view.show(selection && mapRange(selection, operations, { followMoves: true }), { scrolls: false });
  byId('page').contentEditable = 'true';
  byId('undo').disabled = !binding.canUndo();
  byId('redo').disabled = !binding.canRedo();
  drawCarets();
});
provider.on('awarenessChange', drawCarets);
document.addEventListener('selectionchange', shareSelection);
addEventListener('resize', drawCarets);

const socket = provider.configuration.websocketProvider;
const buttons = {
  bold: () => view.toggleBold(),
  undo: binding.undo,
  redo: binding.redo,
  connection() {
    if (socket.shouldConnect) socket.disconnect();
    else socket.connect();
    byId('connection').textContent = socket.shouldConnect ? 'Go offline' : 'Go online';
  },
};
for (const [id, action] of Object.entries(buttons)) {
  byId(id).onmousedown = (event) => event.preventDefault();
  byId(id).onclick = action;
}
