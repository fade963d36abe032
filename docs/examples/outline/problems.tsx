// All that is wrong with the document: found here, listed here, and marked in the source from here.

import type { Diagnostic } from '@codemirror/lint';
import { type DocumentNode, isElement, nodeAt, type Path, serializeXml } from 'persistent-dom';
import { validate } from 'persistent-dom/validate';
import { useDispatch } from 'react-redux';
import { type SchemaFile, schemaFor } from './schemas.js';
import { rangeOf, unparsedIn } from './source.js';
import { select } from './store.js';

export interface Problem {
  message: string;
  /** Where it is in the source pane, if that is known. */
  offset?: number;
  /** The node that breaks the schema. */
  path?: Path;
  /** The pane that is behind until this is mended. It can't be edited, or one edit would overwrite the other. */
  locks?: 'outline' | 'source';
}

/** How many of the schema's errors are marked, and how many problems are listed below the panes. */
const [MARKED, LISTED] = [200, 3];

export function problemsIn(doc: DocumentNode, file: SchemaFile | null): Problem[] {
  const unparsed = unparsedIn(doc);
  if (unparsed) return [{ message: unparsed.message, offset: unparsed.offset, locks: 'outline' }];
  try {
    // A tree can hold what XML can't, such as `--` in a comment.
    serializeXml(doc);
  } catch (error) {
    return [{ message: (error as Error).message, locks: 'source' }];
  }
  const schema = schemaFor(doc, file);
  if (schema instanceof Error) return [{ message: `The schema can't be used: ${schema.message}` }];
  return schema ? [...validate(doc, schema)] : [];
}

export const isLocked = (problems: Problem[], pane: Problem['locks']): boolean =>
  problems.some(({ locks }) => locks === pane);

/** Of an element only the name is marked, or a fault in the root would mark the whole text. */
function markFor(doc: DocumentNode, path: Path): { from: number; to: number } {
  const [node, { from, to }] = [nodeAt(doc, path), rangeOf(doc, path)];
  return { from, to: isElement(node) ? Math.min(to, from + 1 + node.nodeName.length) : to };
}

export const diagnosticsOf = (problems: Problem[], doc: DocumentNode, textLength: number): Diagnostic[] =>
  problems.slice(0, MARKED).flatMap(({ message, offset, path }) => {
    if (path) return { message, severity: 'error', ...markFor(doc, path) };
    if (offset === undefined) return [];
    return { message, severity: 'error', from: offset, to: Math.min(offset + 1, textLength) };
  });

export function Problems({ problems }: { problems: Problem[] }) {
  const dispatch = useDispatch();
  const unlisted = problems.length - LISTED;
  return (
    <>
      {problems.slice(0, LISTED).map(({ message, path, locks }) => (
        <p key={`${path} ${message}`} role="alert">
          {message}
          {path && (
            <button type="button" onClick={() => dispatch(select({ pane: 'outline', nodePath: path }))}>
              Show
            </button>
          )}
          {locks && <small>Mend or undo this to edit the {locks} and to save.</small>}
        </p>
      ))}
      {unlisted > 0 && <p role="alert">And {unlisted} more</p>}
    </>
  );
}
