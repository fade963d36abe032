// Plain reducers on a document. `undoable` works out what each one changed.
import { configureStore, createSlice, type PayloadAction, type UnknownAction } from '@reduxjs/toolkit';
import {
  type DocumentNode,
  type ElementNode,
  insertBefore,
  isText,
  keepLayout,
  type Path,
  parseXml,
  removeChild,
  replaceChild,
  setNodeValue,
  setTextContent,
  type TreeNode,
  updateAt,
} from 'persistent-dom';
import { serializableCheck, undoable } from 'persistent-dom/redux';

const SAMPLE = `<plan title="A day at the coast">
  <stop time="09:00">Tide pools</stop>
  <stop time="12:30">Lunch at the harbour</stop>
  <stop time="15:00">Lighthouse</stop>
</plan>
`;

/** The selection in a field. By the name `nodePath`, a history knows that the path is to follow changes. */
export interface Caret {
  nodePath: Path;
  range: [start: number, end: number];
}

export const isIndentation = (node: TreeNode): boolean => isText(node) && /^\s*\n\s*$/.test(node.data);

/** Changes the parent of the node at a path. */
const around = (doc: DocumentNode, path: Path, change: (parent: ElementNode, index: number) => ElementNode) =>
  keepLayout(
    doc,
    updateAt(doc, path.slice(0, -1), (parent: ElementNode) => change(parent, path.at(-1) as number)),
  );

function swap(parent: ElementNode, index: number, by: number): ElementNode {
  const { childNodes } = parent;
  let other = index + by;
  while (childNodes[other] && isIndentation(childNodes[other])) other += by;
  if (!childNodes[other]) return parent;
  return replaceChild(replaceChild(parent, childNodes[other], index), childNodes[index], other);
}

const slice = createSlice({
  name: 'doc',
  initialState: parseXml(SAMPLE),
  reducers: {
    open: (_, { payload }: PayloadAction<DocumentNode>) => payload,
    write: (doc, { payload: { path, value } }: PayloadAction<{ path: Path; value: string }>) =>
      updateAt(doc, path, (node) =>
        'value' in node ? setNodeValue(node, value) : setTextContent(node, value),
      ),
    move: (doc, { payload: { path, by } }: PayloadAction<{ path: Path; by: number }>) =>
      around(doc, path, (parent, index) => swap(parent, index, by)),
    duplicate: (doc, { payload }: PayloadAction<Path>) =>
      around(doc, payload, (parent, index) => insertBefore(parent, parent.childNodes[index], index + 1)),
    remove: (doc, { payload }: PayloadAction<Path>) => around(doc, payload, removeChild),
  },
});

export const { open, write, move, duplicate, remove } = slice.actions;

export const store = configureStore({
  reducer: {
    // Typing in one field is one step.
    doc: undoable<DocumentNode, UnknownAction, Caret>(slice.reducer, {
      group: (action) => (write.match(action) ? action.payload.path.join() : null),
    }),
  },
  middleware: (defaults) => defaults({ serializableCheck }),
});

export type State = ReturnType<typeof store.getState>;
