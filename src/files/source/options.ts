/** Which text of a tree is meant, and how its offsets count. */

import { expectOneOf, expectOptions } from '../../core/node/arguments.js';
import type { TreeNode } from '../../core/node/types.js';
import { isHtmlTree } from '../../core/tree/read.js';
import { hasHtmlSpelling, type SerializeHtmlOptions } from '../../formats/html/serialize.js';
import type { SerializeXmlOptions } from '../../formats/xml/write/serialize.js';

/** Options of `sourceEdits`, `locate` and `pathAtOffset`. Those of the serializers say how the tree is saved. */
export interface SourceOptions extends SerializeXmlOptions, SerializeHtmlOptions {
  /** By default HTML for an HTML document or element, and otherwise XML. */
  readonly format?: 'xml' | 'html';
  /** `'one'` takes each line end for one `\n`, as CodeMirror and a `textarea` do. The default is `'saved'`. */
  readonly lineEnds?: 'saved' | 'one';
}

export function isSavedAsHtml(root: TreeNode, options: SourceOptions | undefined): boolean {
  const { format = isHtmlTree(root) || hasHtmlSpelling(root) ? 'html' : 'xml' } = expectOptions(options);
  return expectOneOf(format, ['xml', 'html'], 'format') === 'html';
}

export const countsLineEndsAsOne = (options: SourceOptions | undefined): boolean =>
  expectOneOf(expectOptions(options).lineEnds ?? 'saved', ['saved', 'one'], 'lineEnds') === 'one';
