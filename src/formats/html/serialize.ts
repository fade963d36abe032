import { expectBoolean, expectOptions } from '../../core/node/arguments.js';
import { own } from '../../core/node/own.js';
import type { TreeNode } from '../../core/node/types.js';
import type { NodeSpan } from '../shared/spans.js';
import { isLossless, writeLossless } from './speculation.js';
import { type HtmlSettings, HtmlWriter } from './writer.js';

/** Options of `serializeHtml`. */
export interface SerializeHtmlOptions {
  /** `true` writes the text in `noscript` unescaped, for a tree that was parsed with `scripting`. */
  readonly scripting?: boolean;
  /** `true` writes the document type's identifiers, which the standard drops though quirks mode depends on them. */
  readonly doctypeIds?: boolean;
  /** `false` ignores the spelling of a page or fragment that was parsed with it. */
  readonly spelling?: boolean;
}

export function htmlSettings(
  root: TreeNode,
  options: SerializeHtmlOptions | undefined,
): HtmlSettings & { usesHints: boolean } {
  const { scripting = false, doctypeIds = false, spelling = true } = expectOptions(options);
  const usesHints = expectBoolean(spelling, 'spelling') && isLossless(root);
  return {
    scripting: expectBoolean(scripting, 'scripting'),
    doctypeIds: expectBoolean(doctypeIds, 'doctypeIds') || usesHints,
    asBrowser: false,
    isInner: false,
    usesHints,
  };
}

export function writeHtml(
  root: TreeNode,
  options: SerializeHtmlOptions | undefined,
  { spans, lacking = null }: { spans?: NodeSpan; lacking?: string | null } = {},
): string {
  const settings = { ...htmlSettings(root, options), lacking };
  return settings.usesHints
    ? writeLossless(root, settings, spans)
    : new HtmlWriter(settings, { spans }).write(root);
}

/**
 * A node as HTML: as it was spelled if it is a page or fragment that was parsed with `spelling`, and otherwise by the
 * standard's algorithm. A leading newline in `pre` is kept, and text that would
 * end its comment or raw-text element is an `InvalidStateError`.
 */
export function serializeHtml(node: TreeNode, options?: SerializeHtmlOptions): string {
  return writeHtml(own(node), options);
}
