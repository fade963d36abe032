// Plain reducers on a document. `undoable` works out what each one changed.
import {
  configureStore,
  createAction,
  createSlice,
  type PayloadAction,
  type UnknownAction,
} from '@reduxjs/toolkit';
import {
  createHistory,
  type DocumentNode,
  type ElementNode,
  insertBefore,
  isText,
  keepLayout,
  type Path,
  removeChild,
  replaceChild,
  setAttributeNS,
  setNodeValue,
  setTextContent,
  type TreeHistory,
  type TreeNode,
  updateAt,
} from 'persistent-dom';
import { applyOperations, serializableCheck, undoable } from 'persistent-dom/redux';
import { type FileInfo, read } from './files.js';
import type { SchemaFile } from './schemas.js';

const SAMPLE = `<?xml version="1.0" encoding="UTF-8"?>
<plan title="A day at the coast">
  <!-- Low tide is at 09:40 -->
  <stop time="09:00">
    <place>Tide pools</place>
    <bring>Boots &amp; a bucket</bring>
  </stop>
  <stop time="12:30">
    <place>The harbour</place>
    <table seats='4' booked='yes'/>
  </stop>
  <stop time="15:00">
    <place>Lighthouse</place>
    <note>The last climb is at four.</note>
  </stop>
</plan>
`;
const sample = read('plan.xml', SAMPLE);
const SAMPLE_SCHEMA: SchemaFile = {
  name: 'plan.rnc',
  text: `start = element plan { attribute title { text }, stop+ }
stop = element stop {
  attribute time { xsd:string { pattern = "[0-2][0-9]:[0-5][0-9]" } },
  attribute by { "foot" | "bike" | "boat" }?,
  (element place { text } & element bring { text }* & table? & element note { text }?)
}
table = element table { attribute seats { xsd:positiveInteger }, attribute booked { "yes" | "no" }? }
`,
};

/** Where the person is. By the name `nodePath`, a history knows that the path is to follow changes. */
export interface Selection {
  pane: 'outline' | 'source';
  nodePath: Path | null;
  /** The caret, in a field of the outline or in the whole source. */
  range?: [number, number];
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

type NewAttribute = { path: Path; namespaceURI: string | null; nodeName: string; value: string };

const slice = createSlice({
  name: 'doc',
  initialState: sample.doc,
  reducers: {
    typeSource: (_, { payload }: PayloadAction<DocumentNode>) => payload,
    write: (doc, { payload: { path, value } }: PayloadAction<{ path: Path; value: string }>) =>
      updateAt(doc, path, (node) =>
        'value' in node ? setNodeValue(node, value) : setTextContent(node, value),
      ),
    move: (doc, { payload: { path, by } }: PayloadAction<{ path: Path; by: number }>) =>
      around(doc, path, (parent, index) => swap(parent, index, by)),
    duplicate: (doc, { payload }: PayloadAction<Path>) =>
      around(doc, payload, (parent, index) => insertBefore(parent, parent.childNodes[index], index + 1)),
    insert: (doc, { payload: { path, node } }: PayloadAction<{ path: Path; node: ElementNode }>) =>
      around(doc, path, (parent, index) => insertBefore(parent, node, index)),
    addAttribute: (doc, { payload: { path, namespaceURI, nodeName, value } }: PayloadAction<NewAttribute>) =>
      updateAt(doc, path, (node: ElementNode) => setAttributeNS(node, namespaceURI, nodeName, value)),
    remove: (doc, { payload }: PayloadAction<Path>) => around(doc, payload, removeChild),
  },
});

export const { typeSource, write, move, duplicate, insert, addAttribute, remove } = slice.actions;
export const open = createAction<typeof sample>('open');
export const openSchema = createAction<SchemaFile | null>('openSchema');
export const select = (selection: Selection) => applyOperations([], { selection });

const reduceHistory = undoable<DocumentNode, UnknownAction, Selection>(slice.reducer, {
  // Typing in one field is one step.
  group: (action) => (write.match(action) ? action.payload.path.join() : null),
});

export const store = configureStore({
  reducer: {
    file: (file: FileInfo = sample.file, action: UnknownAction): FileInfo =>
      open.match(action) ? action.payload.file : file,
    schema: (schema: SchemaFile | null = SAMPLE_SCHEMA, action: UnknownAction): SchemaFile | null => {
      if (openSchema.match(action)) return action.payload;
      // A schema that the person opened stays for their next file.
      return open.match(action) && schema === SAMPLE_SCHEMA ? null : schema;
    },
    doc: (history: TreeHistory<DocumentNode, Selection> | undefined, action: UnknownAction) =>
      reduceHistory(open.match(action) ? createHistory(action.payload.doc) : history, action),
  },
  middleware: (defaults) => defaults({ serializableCheck }),
});

export type State = ReturnType<typeof store.getState>;
