/** Whether a tree survives being saved and loaded, found out by doing both. */

import { Editor } from '../changes/operations/editor.js';
import { expectOneOf, expectOptions } from '../core/node/arguments.js';
import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
} from '../core/node/constants.js';
import { isElement } from '../core/node/guards.js';
import { unsplitName } from '../core/node/names.js';
import { own } from '../core/node/own.js';
import { list, makeAttribute, makeFragment, withAttributes } from '../core/node/records.js';
import type { List, TreeNode } from '../core/node/types.js';
import { inDocumentOrder } from '../core/tree/position.js';
import { isHtmlTree } from '../core/tree/read.js';
import { transform } from '../core/tree/update.js';
import { Working } from '../core/working/working.js';
import { parseHtml, parseHtmlFragment } from '../formats/html/parse.js';
import { htmlSettings, type SerializeHtmlOptions } from '../formats/html/serialize.js';
import { writeWithoutHints } from '../formats/html/writer.js';
import { ANY_SIZE, Budget } from '../formats/shared/limits.js';
import type { Problem } from '../formats/shared/writer.js';
import { NamespaceScope } from '../formats/xml/namespace-scope.js';
import type { EntityResolver } from '../formats/xml/read/context.js';
import { parseXmlContent } from '../formats/xml/read/fragment.js';
import { parseXml } from '../formats/xml/read/parse.js';
import { xmlWriter } from '../formats/xml/write/serialize.js';
import { findDifferences, LABEL } from './comparison.js';

/** Options of `checkRoundTrip`. */
export interface RoundTripOptions extends SerializeHtmlOptions {
  /** By default HTML for an HTML document or element, and otherwise XML. */
  readonly format?: 'xml' | 'html';
  /** The resolver that the XML will be loaded with. */
  readonly resolveEntity?: EntityResolver;
}

/**
 * A tree with a harmless stand-in for each node or attribute that can't be written, so that the rest can be tried and
 * keeps its paths.
 */
function withoutRefused(root: TreeNode, refused: readonly Problem[]): TreeNode {
  const editor = new Editor(root);
  for (const node of new Set(refused.map(({ path }) => editor.root.descend(path)))) {
    const { parent, index } = node;
    if (!parent || node.isLocked) continue;
    if (node.isChild) {
      editor.remove(parent, index, 1);
      editor.insert(parent, index, [new Working(Object.freeze({ nodeType: COMMENT_NODE, data: '' }))]);
    } else {
      editor.resetAttribute(node, makeAttribute(unsplitName(`refused-${index}`), ''));
    }
  }
  return editor.root.snapshot();
}

/** A tree in which each element has a label, for `findDifferences` to find it by. */
function labelled(root: TreeNode): TreeNode {
  let count = 0;
  return transform(root, (node) =>
    isElement(node)
      ? withAttributes(node, [...node.attributes, makeAttribute(unsplitName(LABEL), `${count++}`)])
      : node,
  );
}

function readHtml(text: string, root: TreeNode, { scripting = false }: RoundTripOptions): TreeNode {
  const name = root.nodeType === ELEMENT_NODE ? root.localName : '';
  const options = { ...ANY_SIZE, scripting };
  if (root.nodeType === DOCUMENT_NODE || name === 'html') return parseHtml(text, options);
  if (!/^(?:head|body|frameset)$/.test(name)) return parseHtmlFragment(text, null, options);
  // In the context of `html`, the parser adds whichever of `head` and `body` is missing. That one has no label.
  const { childNodes } = parseHtmlFragment(text, 'html', options);
  return makeFragment(childNodes.filter((node) => !isElement(node) || node.attributes.length > 0));
}

function readXml(text: string, root: TreeNode, { resolveEntity }: RoundTripOptions): TreeNode {
  if (root.nodeType !== DOCUMENT_NODE)
    return makeFragment(parseXmlContent(text, new NamespaceScope(), new Budget(ANY_SIZE)));
  return parseXml(text, {
    ...ANY_SIZE,
    documentURI: root.documentURI,
    ...(resolveEntity && { resolveEntity }),
  });
}

/**
 * What would not survive saving a tree and loading it again: each node that can't be written, and each
 * difference in what is read back. Fragmented text and added namespace declarations are no difference.
 */
export function checkRoundTrip(node: TreeNode, options?: RoundTripOptions): List<Problem> {
  const root = own(node);
  const settings = expectOptions(options);
  const usualFormat = isHtmlTree(root) ? 'html' : 'xml';
  const asHtml = expectOneOf(settings.format ?? usualFormat, ['xml', 'html'], 'format') === 'html';
  const write = (tree: TreeNode): { text: string; refused: Problem[] } => {
    const problems: Problem[] = [];
    const text = asHtml
      ? writeWithoutHints(tree, htmlSettings(root, settings), { problems })
      : xmlWriter(tree, {}, { problems }).write(tree);
    return { text, refused: problems };
  };
  const { refused } = write(root);
  const writable = withoutRefused(root, refused);
  const saved = asHtml ? labelled(writable) : writable;
  const second = write(saved);
  // No stand-in can replace the root or a read-only node, and an attribute or document type can't be parsed alone.
  const canReadBack =
    second.refused.length === 0 && root.nodeType !== ATTRIBUTE_NODE && root.nodeType !== DOCUMENT_TYPE_NODE;
  if (!canReadBack) return list(refused);

  const read = asHtml ? readHtml(second.text, root, settings) : readXml(second.text, root, settings);
  const problems = findDifferences(saved, read);
  return list([...refused, ...problems].sort((a, b) => inDocumentOrder(a.path, b.path)));
}
