// Between a document and its text in CodeMirror, which has no byte-order mark and only `\n` as a line end.
//
// Text that is not well-formed has no tree. It is kept as "unparsed" changes to the text of the last good tree, in
// that tree's user data. So one value says what both panes show, and one history undoes both.

import { ChangeSet, Text } from '@codemirror/state';
import {
  type DocumentNode,
  getUserData,
  locate,
  ParseError,
  type Path,
  pathAtOffset,
  reparse,
  serializeXml,
  setUserData,
  sourceEdits,
} from 'persistent-dom';

/** A reference stays as it was typed, also to an entity that holds markup. */
export const READING = { entityReferences: 'keep' } as const;
const COUNTING = { lineEnds: 'one' } as const;

type Unparsed = { changes: (number | (number | string)[])[]; message: string; offset: number };

export const unparsedIn = (doc: DocumentNode) => getUserData(doc, 'unparsed') as Unparsed | null;

function unparsedChanges(doc: DocumentNode): ChangeSet | null {
  const unparsed = unparsedIn(doc);
  return unparsed && ChangeSet.fromJSON(unparsed.changes);
}

const markLength = (doc: DocumentNode): number => doc.spelling?.bom?.length ?? 0;

export const textOf = (doc: DocumentNode): Text =>
  Text.of(
    serializeXml(doc)
      .slice(markLength(doc))
      .split(/\r\n?|\n/),
  );

/** The file's text after changes. Old line ends stay as they are, and new ones are `lineEnd`. */
function fileTextAfter(doc: DocumentNode, changes: ChangeSet, lineEnd: string): string {
  const old = serializeXml(doc);
  let shift = markLength(doc);
  let pair = old.indexOf('\r\n');
  /** Offsets must come in order. */
  const inFile = (offset: number): number => {
    for (; pair >= 0 && pair < offset + shift; shift++) pair = old.indexOf('\r\n', pair + 2);
    return offset + shift;
  };
  const pieces: string[] = [];
  let end = 0;
  changes.iterChanges((from, to, _from, _to, inserted) => {
    pieces.push(old.slice(end, inFile(from)), inserted.sliceString(0, inserted.length, lineEnd));
    end = inFile(to);
  });
  // A lone `\r` that comes to stand before a `\n` would make one line end of two.
  return [...pieces, old.slice(end)]
    .filter(Boolean)
    .map((piece, at, all) => (piece.startsWith('\n') && all[at - 1]?.endsWith('\r') ? `\n${piece}` : piece))
    .join('');
}

/** An error's column counts whole characters, and an offset counts UTF-16 units. */
function offsetOf({ line, column }: ParseError, text: Text): number {
  const { from, text: content } = text.line(Math.min(line, text.lines));
  return from + [...content].slice(0, column - 1).join('').length;
}

/** The document after changes in the pane, which have led to `text`. */
export function withTyping(doc: DocumentNode, typed: ChangeSet, text: Text, lineEnd: string): DocumentNode {
  const changes = unparsedChanges(doc)?.compose(typed) ?? typed;
  const fileText = fileTextAfter(doc, changes, lineEnd);
  try {
    return setUserData(reparse(doc, fileText, READING), 'unparsed', null);
  } catch (error) {
    // The message goes on with an excerpt, which the pane makes needless.
    const [message] = (error as Error).message.split('\n');
    const offset = error instanceof ParseError ? offsetOf(error, text) : 0;
    return setUserData(doc, 'unparsed', { changes: changes.toJSON(), message, offset });
  }
}

/** The changes that take the pane from `before`, whose text is `text`, to `after`. */
export function changesBetween(before: DocumentNode, after: DocumentNode, text: Text): ChangeSet {
  const back = unparsedChanges(before)?.invert(textOf(before)) ?? ChangeSet.empty(text.length);
  const mark = markLength(before);
  const edits = sourceEdits(before, after, COUNTING).map(({ from, to, insert }) => ({
    from: from - mark,
    to: to - mark,
    insert,
  }));
  const changes = back.compose(ChangeSet.of(edits, back.newLength));
  const onward = unparsedChanges(after);
  return onward ? changes.compose(onward) : changes;
}

/** Where a node stands in the pane. */
export function rangeOf(doc: DocumentNode, path: Path): { from: number; to: number } {
  const { start, end } = locate(doc, path, COUNTING);
  const changes = unparsedChanges(doc);
  const [from, to] = [start, end]
    .map(({ offset }) => Math.max(0, offset - markLength(doc)))
    .map((offset) => changes?.mapPos(offset) ?? offset);
  return { from, to };
}

/** The node at an offset in the pane. */
export function pathAt(doc: DocumentNode, offset: number): Path | null {
  const parsed = unparsedChanges(doc)?.invertedDesc.mapPos(offset) ?? offset;
  return pathAtOffset(doc, parsed + markLength(doc), COUNTING);
}
