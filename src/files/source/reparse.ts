/** From an edited text to its tree, in two steps: an incremental parse, and then sharing with the previous tree. */

import { expectOptions, expectString, wrongType } from '../../core/node/arguments.js';
import { elementNS } from '../../core/node/builders.js';
import { DOCUMENT_FRAGMENT_NODE, DOCUMENT_NODE } from '../../core/node/constants.js';
import { own } from '../../core/node/own.js';
import { childrenOf, EMPTY, revise } from '../../core/node/records.js';
import { respell } from '../../core/node/spelling.js';
import type { DocumentNode, FragmentNode, TreeNode } from '../../core/node/types.js';
import { visitPreorder } from '../../core/util/walk.js';
import { type ParseHtmlFragmentOptions, parseHtml, parseHtmlFragment } from '../../formats/html/parse.js';
import { hasHtmlSpelling } from '../../formats/html/serialize.js';
import { parseXmlFragment } from '../../formats/xml/read/fragment.js';
import { parseIncrementally, type Reading } from '../../formats/xml/read/incremental.js';
import type { ParseXmlOptions } from '../../formats/xml/read/parse.js';
import { isSavedAsHtml, type SourceOptions } from './options.js';
import { shareWith } from './sharing.js';

/** Options of `reparse`: those of `parseXml` or of `parseHtml`. Pass the same as for the first parse. */
export interface ReparseOptions
  extends Omit<ParseXmlOptions, 'encoding'>,
    ParseHtmlFragmentOptions,
    Pick<SourceOptions, 'format'> {}

/** What all versions of a document share: the latest reading of any of them. So only one text is kept for them all. */
interface Versions {
  last: Reading | null;
}

/** By the first nodes of each result. Some of those outlive an edit of the tree, which the root never does. */
const versionsByNode = new WeakMap<TreeNode, Versions>();
const MARKED_NODES = 64;

function firstNodes(root: TreeNode): TreeNode[] {
  const nodes: TreeNode[] = [];
  visitPreorder([root], (node) => {
    if (nodes.push(node) === MARKED_NODES) return null;
    const children = childrenOf(node);
    return children.length > 0 ? children.slice(0, MARKED_NODES) : EMPTY;
  });
  return nodes;
}

/** A document with what `previous` knows of the file, and no text can say. */
function withFileFacts(document: DocumentNode, previous: DocumentNode): DocumentNode {
  const { contentType, inputEncoding, xmlEncoding, spelling } = previous;
  return revise(document, {
    contentType,
    inputEncoding,
    spelling: respell(document.spelling, {
      bom: document.spelling?.bom ?? (spelling?.bom === '' ? '' : undefined),
      pairs: spelling?.pairs,
      overridden: document.xmlEncoding === xmlEncoding ? spelling?.overridden : undefined,
    }),
  });
}

function reparseXml(previous: DocumentNode, text: string, options: ReparseOptions): DocumentNode {
  const known = firstNodes(previous).map((node) => versionsByNode.get(node));
  const versions = known.find(Boolean) ?? { last: null };
  const reading = parseIncrementally(text, options, versions.last);
  const document = shareWith(previous, withFileFacts(reading.document, previous));
  // With the shared records, so that the next tree has those too, and its matching has little to compare.
  if ('text' in reading) versions.last = { ...reading, document };
  for (const node of firstNodes(document)) versionsByNode.set(node, versions);
  return document;
}

function reparseTree(previous: TreeNode, text: string, given: ReparseOptions): TreeNode {
  const isHtml = isSavedAsHtml(previous, given);
  const options = isHtml ? { ...given, spelling: given.spelling ?? hasHtmlSpelling(previous) } : given;
  if (previous.nodeType === DOCUMENT_FRAGMENT_NODE) {
    const { context: name, contextNamespace } = previous.spelling ?? {};
    const context = name && contextNamespace ? elementNS(contextNamespace, name) : name;
    return shareWith(
      previous,
      isHtml ? parseHtmlFragment(text, context, options) : parseXmlFragment(text, null, options),
    );
  }
  if (previous.nodeType !== DOCUMENT_NODE) return wrongType('previous', 'a document or a fragment', previous);
  const { documentURI = previous.documentURI } = options;
  return isHtml
    ? shareWith(previous, withFileFacts(parseHtml(text, { ...options, documentURI }), previous))
    : reparseXml(previous, text, { ...options, documentURI });
}

/**
 * The tree of an edited text. It equals a parse of the text, or throws the same error, and shares all unchanged
 * nodes with `previous`. It keeps the encoding, the URI and user data, which no text says.
 *
 * For an XML document, each call after the first reads only what has changed.
 *
 * @example
 * const next = reparse(doc, editor.state.doc.toString());
 * history = commit(history, diff(doc, next));
 */
export function reparse<Root extends DocumentNode | FragmentNode>(
  previous: Root,
  text: string,
  options?: ReparseOptions,
): Root {
  return reparseTree(
    own(previous, 'previous'),
    expectString(text, 'the text'),
    expectOptions(options),
  ) as Root;
}
