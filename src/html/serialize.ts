import { expectBoolean, expectOptions } from '../node/arguments.js';
import { own } from '../node/own.js';
import type { TreeNode } from '../node/types.js';
import { HtmlWriter } from './writer.js';

/** Options of `serializeHtml`. */
export interface SerializeHtmlOptions {
  /** `true` writes the text in `noscript` unescaped, for a tree that was parsed with `scripting`. */
  readonly scripting?: boolean;
  /** `true` writes the document type's identifiers, which the standard drops though quirks mode depends on them. */
  readonly doctypeIds?: boolean;
}

export function htmlWriter(options: SerializeHtmlOptions | undefined): HtmlWriter {
  const { scripting = false, doctypeIds = false } = expectOptions(options);
  return new HtmlWriter({
    scripting: expectBoolean(scripting, 'scripting'),
    doctypeIds: expectBoolean(doctypeIds, 'doctypeIds'),
    asBrowser: false,
    isInner: false,
  });
}

/**
 * A node as HTML, by the standard's algorithm. A leading newline in `pre` is kept, and text that would
 * end its comment or raw-text element is an `InvalidStateError`.
 */
export function serializeHtml(node: TreeNode, options?: SerializeHtmlOptions): string {
  return htmlWriter(options).write(own(node));
}
