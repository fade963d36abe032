// The source pane. It has no history of its own: it sends each change to the store, and follows the store.

import { insertNewlineKeepIndent, standardKeymap } from '@codemirror/commands';
import { xmlLanguage } from '@codemirror/lang-xml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, Transaction } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, type ViewUpdate } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useEffect, useRef } from 'react';
import { diagnosticsOf, isLocked, problemsIn } from './problems.js';
import { changesBetween, pathAt, rangeOf, textOf, withTyping } from './source.js';
import { type Selection, select, store, typeSource } from './store.js';

const colors = HighlightStyle.define([
  { tag: tags.tagName, color: 'var(--element)', fontWeight: '600' },
  { tag: [tags.attributeName, tags.character], color: 'var(--attribute)' },
  { tag: [tags.angleBracket, tags.comment, tags.meta], color: 'var(--faint)' },
]);

const setup = [
  lineNumbers(),
  lintGutter(),
  xmlLanguage,
  syntaxHighlighting(colors),
  keymap.of([{ key: 'Enter', run: insertNewlineKeepIndent }, ...standardKeymap]),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
];

const selectedSource = Decoration.mark({ class: 'selected-source' });

/** Makes the editor, and gives a function that removes it. */
function mount(parent: HTMLElement): () => void {
  const { file } = store.getState();
  /** The document whose text the editor has. */
  let shown = store.getState().doc.present;
  /** Counts what ends a run of typing, which is one step of the history. */
  let pauses = 0;
  const [highlight, lock] = [new Compartment(), new Compartment()];

  function send({ state, startState, changes, docChanged, selectionSet, transactions }: ViewUpdate) {
    if (transactions.some((made) => made.annotation(Transaction.remote))) return;
    const selectionIn = ({ selection: { main } }: EditorState): Selection => ({
      pane: 'source',
      nodePath: pathAt(shown, main.head),
      range: [main.anchor, main.head],
    });
    if (docChanged) {
      const kind = ['input.type', 'delete'].find((event) => transactions[0].isUserEvent(event));
      const selectionBefore = selectionIn(startState);
      shown = withTyping(shown, changes, state.doc, file.lineEnd);
      const meta = { selectionBefore, selection: selectionIn(state), group: kind && `${kind} ${pauses}` };
      store.dispatch({ ...typeSource(shown), meta });
    } else if (selectionSet) {
      pauses++;
      store.dispatch(select(selectionIn(state)));
    }
  }

  function follow() {
    const { present, selection } = store.getState().doc;
    const problems = problemsIn(present, store.getState().schema);
    const isBehind = isLocked(problems, 'source');
    const annotations = Transaction.remote.of(true);

    if (present !== shown && !isBehind) {
      const changes = changesBetween(shown, present, view.state.doc);
      shown = present;
      // CodeMirror carries its caret over the changes. But to undo typing is to go back to where it was done.
      view.dispatch({ changes, annotations });
      if (selection?.pane === 'source' && selection.range) {
        const [anchor, head] = selection.range;
        view.dispatch({ selection: { anchor, head }, scrollIntoView: true, annotations });
        view.focus();
      }
    }

    const path = selection?.pane === 'outline' && !isBehind && selection.nodePath;
    const range = path && rangeOf(shown, path);
    const marks = range && range.from < range.to ? [selectedSource.range(range.from, range.to)] : [];
    view.dispatch(setDiagnostics(view.state, diagnosticsOf(problems, shown, view.state.doc.length)), {
      effects: [
        lock.reconfigure(EditorState.readOnly.of(isBehind)),
        highlight.reconfigure(EditorView.decorations.of(Decoration.set(marks))),
        ...(range ? [EditorView.scrollIntoView(range.from, { yMargin: 80 })] : []),
      ],
      annotations,
    });
  }

  const view = new EditorView({
    parent,
    doc: textOf(shown),
    extensions: [setup, highlight.of([]), lock.of([]), EditorView.updateListener.of(send)],
  });
  follow();
  // Another file gets another editor.
  const unsubscribe = store.subscribe(() => store.getState().file === file && follow());
  return () => {
    unsubscribe();
    view.destroy();
  };
}

export function SourcePane() {
  const ref = useRef<HTMLElement>(null);
  useEffect(() => mount(ref.current as HTMLElement), []);
  return <section ref={ref} className="source" />;
}
