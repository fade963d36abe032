// All that is wrong with the document: found here, listed here, and marked in the source from here.

import type { Diagnostic } from '@codemirror/lint';
import { type DocumentNode, serializeXml } from 'persistent-dom';
import { unparsedIn } from './source.js';

interface Problem {
  message: string;
  /** Where it is in the source pane, if that is known. */
  offset?: number;
  /** The pane that is behind until this is mended. It can't be edited, or one edit would overwrite the other. */
  locks?: 'outline' | 'source';
}

export function problemsIn(doc: DocumentNode): Problem[] {
  const unparsed = unparsedIn(doc);
  if (unparsed) return [{ message: unparsed.message, offset: unparsed.offset, locks: 'outline' }];
  try {
    // A tree can hold what XML can't, such as `--` in a comment.
    serializeXml(doc);
    return [];
  } catch (error) {
    return [{ message: (error as Error).message, locks: 'source' }];
  }
}

export const isLocked = (problems: Problem[], pane: Problem['locks']): boolean =>
  problems.some(({ locks }) => locks === pane);

export const diagnosticsOf = (problems: Problem[], textLength: number): Diagnostic[] =>
  problems.flatMap(({ message, offset }) =>
    offset === undefined
      ? []
      : { message, severity: 'error', from: offset, to: Math.min(offset + 1, textLength) },
  );

export function Problems({ problems }: { problems: Problem[] }) {
  return problems.map(({ message, locks }) => (
    <p key={message} role="alert">
      {message}
      {locks && <small>Mend or undo this to edit the {locks} and to save.</small>}
    </p>
  ));
}
