// The browser never edits the text itself: input becomes operations, and the page follows the store.
import {
  canRedo,
  canUndo,
  type DraftNode,
  editWithOperations,
  fragment,
  isNormalized,
  normalizeOperations,
  type PointRange,
  patchDom,
} from 'persistent-dom';
import { applyOperations, redo, undo } from 'persistent-dom/redux';
import { type Command, newParagraph, toggleBold, type } from './commands.js';
import { toRange, toSpan } from './places.js';
import { reset, store } from './store.js';
import { treeView } from './tree-view.js';

const byId = (id: string) => document.getElementById(id) as HTMLButtonElement;
const [editable, panel] = [byId('page'), byId('tree')];
const history = () => store.getState().page;

function rangeOf(range: AbstractRange | undefined): PointRange | null {
  if (!range || !editable.contains(range.startContainer) || !editable.contains(range.endContainer)) {
    return null;
  }
  const start = { node: range.startContainer, offset: range.startOffset };
  return toRange<Node>(editable, { start, end: { node: range.endContainer, offset: range.endOffset } });
}

function selection(): PointRange | null {
  const live = getSelection();
  return rangeOf(live?.rangeCount ? live.getRangeAt(0) : undefined);
}

function run(command: Command, range = selection(), group: string | null = null): void {
  if (!range) return;
  let next = range;
  const { operations } = editWithOperations(history().present, (page) => {
    next = toRange<DraftNode>(page, command(page, toSpan<DraftNode>(page, range)));
  });
  store.dispatch(applyOperations(operations, { selectionBefore: selection(), selection: next, group }));
}

const commands = {
  bold: () => getSelection()?.isCollapsed || run(toggleBold),
  // With no selection given, the history carries the old one through the operations.
  normalize: () =>
    store.dispatch(applyOperations(normalizeOperations(history().present), { selectionBefore: selection() })),
  undo: () => store.dispatch(undo()),
  redo: () => store.dispatch(redo()),
  reset: () => store.dispatch({ ...reset(), meta: { selection: null } }),
};

for (const [id, command] of Object.entries(commands)) {
  byId(id).onmousedown = (event) => event.preventDefault();
  byId(id).onclick = command;
}

editable.onkeydown = (event) => {
  const shortcuts = { b: commands.bold, y: commands.redo, z: event.shiftKey ? commands.redo : commands.undo };
  const command =
    (event.ctrlKey || event.metaKey) && shortcuts[event.key.toLowerCase() as keyof typeof shortcuts];
  if (!command) return;
  event.preventDefault();
  command();
};

/** Typing is one step for as long as it goes on where it stopped. */
let burst = 0;

editable.onbeforeinput = (event) => {
  event.preventDefault();
  const { inputType } = event;
  const target = rangeOf(event.getTargetRanges()[0]) ?? selection();
  if (JSON.stringify(selection()) !== JSON.stringify(history().selection)) burst = event.timeStamp;
  if (/^insert(Paragraph|LineBreak)$/.test(inputType)) {
    run(newParagraph, target);
  } else if (/^(insertText|insertReplacementText|insertFromPaste|delete(?!ByDrag))/.test(inputType)) {
    run(type(event.data ?? event.dataTransfer?.getData('text/plain') ?? ''), target, `${inputType} ${burst}`);
  }
};

let shown = fragment();
let shownView = fragment();

function render(previous = shown): void {
  const { present, selection: range } = history();
  patchDom(editable, shown, present);
  if (present !== shown) {
    const view = fragment(treeView(present, previous));
    patchDom(panel, shownView, view);
    [shown, shownView] = [present, view];
  }
  if (range) {
    const { start, end } = toSpan<Node>(editable, range);
    getSelection()?.setBaseAndExtent(start.node, start.offset, end.node, end.offset);
  }
  byId('undo').disabled = !canUndo(history());
  byId('redo').disabled = !canRedo(history());
  byId('normalize').disabled = isNormalized(present);
}

store.subscribe(() => render());
editable.focus();
render(history().present);
