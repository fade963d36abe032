/**
 * HTML serialization. Start here: this comment covers the folder.
 *
 * The HTML parser accepts any text, and what a tag means depends on all that came before it. So a serializer can't
 * tell by rules alone how its output will be read. This one follows the standard's fragment serialization algorithm,
 * and where it is in doubt it uses *generate and test*: it writes the markup, and has the real parser read it back.
 *
 * Words
 *
 * - A *hint* is a field of a node's `spelling`, which says how the source wrote the node: its quotes, the case of
 *   its name, an end tag that was left out. A *mark* is a hint for a range of a text or value, such as `&copy;` for ©.
 *   Edits don't keep hints right, and a tree from JSON may have any, so no hint is trusted.
 * - *Raw text* is the content of `script`, `style` and the like. The parser reads no references in it, so it can't
 *   be escaped. Neither can a comment.
 * - *Ambiguous text* is raw text or a comment that comes after a tag such as `<svg>`, where the parser might not take
 *   it for that. To *probe* is to parse the output with a harmless marker in its place, to see what the parser does.
 * - A *speculation* is one use of a hint that is right only in some surroundings, such as leaving out `</p>`. To
 *   *cancel* it is to write the standard form there.
 *
 * Invariants
 *
 * 1. Text stays text. What is in a text, value or comment is never read back as markup: it is escaped, or the node
 *    is refused with an error. The probe ensures this, with or without hints. Only `asBrowser` does without.
 * 2. Hints never change the meaning. Output with hints parses to the tree itself or, for a tree that no markup gives,
 *    to the same as output without hints. A hint is either checked where it is used, or is a speculation.
 *    One that fails either test is dropped, and `checkSpelling` lists it.
 *
 * Example
 *
 * `<p class=a>x<p>y` is parsed with its spelling. The attribute gets the hint `quote: ''`, and each `p` gets
 * `endTag: ''`. An edit then sets the class to `a b`, and puts the text `z` between the paragraphs.
 *
 * - `a b` can't stand without quotes, which the writer sees from the value alone. It adds them.
 * - Each omitted tag is a speculation. The rules for optional tags say that a text doesn't end a `p`, so the first
 *   `</p>` is written and the second is not: `<p class="a b">x</p>z<p>y`.
 * - That is parsed, gives the same tree, and is the result. Had the trees differed, the speculations nearest to the
 *   first difference would have been cancelled, and the page written again. Of a long page, only what differs from
 *   the last version that was read back is parsed.
 *
 * Files, each writing step calling the next
 *
 * - `encode.ts`: bytes. It chooses the encoding, and makes `<meta>` agree.
 * - `serialize.ts`: the options, and the choice between writing with hints and without.
 * - `speculation.ts`: with hints only. It writes, reads back and cancels until invariant 2 holds.
 *   First it tries the page as `abridge.ts` shortens it, against the version that `read-back.ts` remembers.
 * - `probe.ts`: runs a writer up to three times, to learn how to write ambiguous text.
 * - `writer.ts`: one pass in the standard form, with all that is refused. `spelled-writer.ts` extends it with hints.
 *
 * - `source-order.ts` puts back what the parser moved, and `noscript.ts` says what a browser with scripts won't show.
 *
 * For reading, `parse.ts` runs parse5 with `tree-adapter.ts` and `locations.ts`. `hint-recorder.ts` finds the hints,
 * where `standard-form.ts` says that there may be any. Both directions use `lexical.ts` (references, and markup that
 * the parser ignores), `optional-tags.ts` and `declared-encoding.ts`.
 * So a new kind of hint is a field of `Spelling` that is set in `hint-recorder.ts` and used in `spelled-writer.ts`.
 */

import { expectBoolean, expectOptions } from '../../core/node/arguments.js';
import { ELEMENT_NODE } from '../../core/node/constants.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { own } from '../../core/node/own.js';
import { EMPTY, list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import type { NodeSpan } from '../shared/spans.js';
import type { Problem } from '../shared/writer.js';
import { lossesOf, writeWithHints } from './speculation.js';
import { type HtmlSettings, writeWithoutHints } from './writer.js';

/** Options of `serializeHtml`. */
export interface SerializeHtmlOptions {
  /** `true` writes the text in `noscript` unescaped, for a tree that was parsed with `scripting`. */
  readonly scripting?: boolean;
  /** `true` writes the document type's identifiers, which the standard drops though quirks mode depends on them. */
  readonly doctypeIds?: boolean;
  /** `false` ignores the spelling of a page or fragment that was parsed with it. */
  readonly spelling?: boolean;
}

/** Whether a node is a page or fragment that was parsed with its spelling. Only such a root is written with hints. */
export const hasHtmlSpelling = (root: TreeNode): boolean =>
  root.spelling?.syntax === 'html' && root.nodeType !== ELEMENT_NODE && hasOwnChildren(root);

/** A user's options, checked and with their defaults. */
export function htmlSettings(
  root: TreeNode,
  options: SerializeHtmlOptions | undefined,
): HtmlSettings & { usesHints: boolean } {
  const { scripting = false, doctypeIds = false, spelling = true } = expectOptions(options);
  const usesHints = expectBoolean(spelling, 'spelling') && hasHtmlSpelling(root);
  return {
    scripting: expectBoolean(scripting, 'scripting'),
    doctypeIds: expectBoolean(doctypeIds, 'doctypeIds') || usesHints,
    asBrowser: false,
    isInner: false,
    usesHints,
  };
}

/** `serializeHtml` for our own callers, who may ask for spans or have an encoding that lacks characters. */
export function writeHtml(
  root: TreeNode,
  options: SerializeHtmlOptions | undefined,
  { spans, lacking = null }: { spans?: NodeSpan; lacking?: string | null } = {},
): string {
  const settings = { ...htmlSettings(root, options), lacking };
  return settings.usesHints
    ? writeWithHints(root, settings, spans)
    : writeWithoutHints(root, settings, { spans });
}

/**
 * A node as HTML: as it was spelled if it is a page or fragment that was parsed with `spelling`, and otherwise by the
 * standard's algorithm. A leading newline in `pre` is kept, and text that would
 * end its comment or raw-text element is an `InvalidStateError`.
 */
export function serializeHtml(node: TreeNode, options?: SerializeHtmlOptions): string {
  return writeHtml(own(node), options);
}

/**
 * Where and why `serializeHtml` would not keep the source of a page or fragment that was parsed with `spelling`, or
 * would refuse a node. If the list is empty, an unedited page is saved as it came.
 */
export function checkSpelling(node: TreeNode, options?: SerializeHtmlOptions): List<Problem> {
  const root = own(node);
  const settings = htmlSettings(root, options);
  const reason =
    "Can't keep the source: it takes an HTML page or fragment that was parsed with spelling: true";
  if (!settings.usesHints) return list([Object.freeze({ path: EMPTY, reason })]);
  try {
    return list(lossesOf(root, settings));
  } catch (error) {
    const problems: Problem[] = [];
    writeWithoutHints(root, settings, { problems });
    if (problems.length === 0) throw error;
    return list(problems);
  }
}
