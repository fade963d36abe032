/** The changes between the saved texts of two versions. */

import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { commonText } from '../../core/util/common-text.js';
import { writeHtml } from '../../formats/html/serialize.js';
import { xmlWriter } from '../../formats/xml/write/serialize.js';
import { countsLineEndsAsOne, isSavedAsHtml, type SourceOptions } from './options.js';

/** Replaces the characters from `from` up to `to` by `insert`. CodeMirror takes a list of these as `changes`. */
export interface SourceEdit {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** Whether an offset is inside a CRLF or a surrogate pair. */
const partsPair = (text: string, offset: number): boolean =>
  offset > 0 && /\r\n|[\uD800-\uDBFF][\uDC00-\uDFFF]/.test(text.slice(offset - 1, offset + 1));

function textEdits(before: string, after: string): SourceEdit[] {
  const edits: SourceEdit[] = [];
  let [oldEnd, newEnd] = [0, 0];
  const replaceUpTo = (from: number, to: number): void => {
    if (from > oldEnd || to > newEnd) edits.push({ from: oldEnd, to: from, insert: after.slice(newEnd, to) });
  };
  for (const { from, to, length } of commonText(before, after)) {
    const isInPair = (at: number): boolean => partsPair(before, from + at) || partsPair(after, to + at);
    const [start, end] = [isInPair(0) ? 1 : 0, isInPair(length) ? length - 1 : length];
    if (start >= end) continue;
    replaceUpTo(from + start, to + start);
    [oldEnd, newEnd] = [from + end, to + end];
  }
  replaceUpTo(before.length, after.length);
  return edits;
}

/**
 * The small changes that turn the saved text of `before` into that of `after`. They are in order and don't overlap,
 * and all offsets are in the old text.
 *
 * @example view.dispatch({ changes: sourceEdits(before, after, { lineEnds: 'one' }) });
 */
export function sourceEdits(before: TreeNode, after: TreeNode, options?: SourceOptions): List<SourceEdit> {
  const [oldText, newText] = [own(before, 'the old tree'), own(after, 'the new tree')].map((root) => {
    const text = isSavedAsHtml(root, options)
      ? writeHtml(root, options)
      : xmlWriter(root, options).write(root);
    return countsLineEndsAsOne(options) ? text.replace(/\r\n?/g, '\n') : text;
  });
  return list(textEdits(oldText, newText).map((edit) => Object.freeze(edit)));
}
