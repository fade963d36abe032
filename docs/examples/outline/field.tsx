// A text or an attribute's value. Each change is committed with the caret, so undo and redo can put that back.

import { diff, mapPoint, text } from 'persistent-dom';
import type { GetPath } from 'persistent-dom/react';
import { type ChangeEvent, type FocusEvent, useEffect, useRef, useState } from 'react';
import { useStore } from 'react-redux';
import { type State, select, write } from './store.js';

const rangeIn = (field: HTMLTextAreaElement): [number, number] => [field.selectionStart, field.selectionEnd];

export function Field({ label, value, getPath }: { label: string; value: string; getPath: GetPath }) {
  const store = useStore<State>();
  const ref = useRef<HTMLTextAreaElement>(null);
  // React would put the caret at the end with each new value, so it gets only the first.
  const [firstValue] = useState(value);
  const rangeBefore = useRef<[number, number]>([0, 0]);

  // React's own onBeforeInput is silent on deletions.
  useEffect(() => {
    const field = ref.current as HTMLTextAreaElement;
    const remember = () => {
      rangeBefore.current = rangeIn(field);
    };
    field.addEventListener('beforeinput', remember);
    return () => field.removeEventListener('beforeinput', remember);
  }, []);

  // A value that was not typed here comes from the source pane, or from undo or redo.
  useEffect(() => {
    const field = ref.current as HTMLTextAreaElement;
    if (field.value === value.replace(/\r\n?/g, '\n')) return;
    const operations = diff(text(field.value), text(value));
    const [start, end] = rangeIn(field).map((offset) => mapPoint({ path: [], offset }, operations).offset);
    field.value = value;
    field.setSelectionRange(start, end);

    const { selection } = store.getState().doc;
    if (selection?.pane !== 'outline' || !selection.range) return;
    if (selection.nodePath?.join() !== getPath()?.join()) return;
    field.focus();
    field.setSelectionRange(...selection.range);
  });

  const onFocus = (event: FocusEvent) => {
    // Or the row would be selected, in place of its attribute.
    event.stopPropagation();
    store.dispatch(select({ pane: 'outline', nodePath: getPath() }));
  };
  const onChange = ({ target }: ChangeEvent<HTMLTextAreaElement>) => {
    const nodePath = getPath();
    if (!nodePath) return;
    const meta = {
      selectionBefore: { pane: 'outline', nodePath, range: rangeBefore.current },
      selection: { pane: 'outline', nodePath, range: rangeIn(target) },
    };
    store.dispatch({ ...write({ path: nodePath, value: target.value }), meta });
  };

  return (
    <textarea
      ref={ref}
      aria-label={label}
      rows={1}
      defaultValue={firstValue}
      onFocus={onFocus}
      onChange={onChange}
    />
  );
}
