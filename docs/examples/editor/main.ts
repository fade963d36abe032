// Joins the view, the store and the buttons.

import { canRedo, canUndo, fragment, isNormalized, normalizeOperations, patchDom } from 'persistent-dom';
import { applyOperations, redo, undo } from 'persistent-dom/redux';
import { reset, store } from './store.js';
import { treeView } from './tree-view.js';
import { type Model, View } from './view.js';

const byId = (id: string) => document.getElementById(id) as HTMLButtonElement;
const history = () => store.getState().page;

const model: Model = {
  present: () => history().present,
  commit: (operations, options) => store.dispatch(applyOperations(operations, options)),
  undo: () => store.dispatch(undo()),
  redo: () => store.dispatch(redo()),
};
const view = new View(byId('page'), model);

const buttons = {
  bold: () => view.toggleBold(),
  // With no selection given, the history carries the old one through the operations.
  normalize: () => model.commit(normalizeOperations(history().present), { selectionBefore: view.selection }),
  undo: model.undo,
  redo: model.redo,
  reset: () => store.dispatch({ ...reset(), meta: { selection: null } }),
};
for (const [id, action] of Object.entries(buttons)) {
  byId(id).onmousedown = (event) => event.preventDefault();
  byId(id).onclick = action;
}

let previous = history().present;
let panel = fragment();

function render(): void {
  const { present, selection } = history();
  view.show(selection);
  if (present !== previous || panel.childNodes.length === 0) {
    const next = fragment(treeView(present, previous));
    patchDom(byId('tree'), panel, next);
    [previous, panel] = [present, next];
  }
  byId('undo').disabled = !canUndo(history());
  byId('redo').disabled = !canRedo(history());
  byId('normalize').disabled = isNormalized(present);
}

store.subscribe(render);
byId('page').focus();
render();
