// A text or an attribute's value. Each change is committed with the caret, so undo and redo can put that back.

import type { GetPath } from 'persistent-dom/react';
import { type ChangeEvent, useEffect, useRef } from 'react';
import { useStore } from 'react-redux';
import { type Caret, type State, write } from './store.js';

const rangeIn = (field: HTMLTextAreaElement): Caret['range'] => [field.selectionStart, field.selectionEnd];

export function Field({ label, value, getPath }: { label: string; value: string; getPath: GetPath }) {
  const store = useStore<State>();
  const ref = useRef<HTMLTextAreaElement>(null);
  const rangeBefore = useRef<Caret['range']>([0, 0]);
  /** The value as the person last left it. Any other comes from undo or redo. */
  const typed = useRef(value);

  // React's own onBeforeInput is silent on deletions.
  useEffect(() => {
    const field = ref.current as HTMLTextAreaElement;
    const remember = () => {
      rangeBefore.current = rangeIn(field);
    };
    field.addEventListener('beforeinput', remember);
    return () => field.removeEventListener('beforeinput', remember);
  }, []);

  useEffect(() => {
    if (typed.current === value) return;
    typed.current = value;
    const { selection } = store.getState().doc;
    if (!selection || selection.nodePath?.join() !== getPath()?.join()) return;
    ref.current?.focus();
    ref.current?.setSelectionRange(...selection.range);
  });

  const onChange = ({ target }: ChangeEvent<HTMLTextAreaElement>) => {
    const nodePath = getPath();
    if (!nodePath) return;
    typed.current = target.value;
    const meta = {
      selectionBefore: { nodePath, range: rangeBefore.current },
      selection: { nodePath, range: rangeIn(target) },
    };
    store.dispatch({ ...write({ path: nodePath, value: target.value }), meta });
  };

  return <textarea ref={ref} aria-label={label} rows={1} value={value} onChange={onChange} />;
}
