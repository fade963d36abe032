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
import { cursorAt } from '../core/tree/cursor.js';
import { inDocumentOrder } from '../core/tree/position.js';
import { isHtmlTree } from '../core/tree/read.js';
import { partsBelow, transform } from '../core/tree/update.js';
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
import { Comparison, itemsOf, LABEL } from './comparison.js';

/** Options of `checkRoundTrip`. */
export interface RoundTripOptions extends SerializeHtmlOptions {
  /** By default HTML for an HTML document or element, and otherwise XML. */
  readonly format?: 'xml' | 'html';
  /** The resolver that the XML will be loaded with. */
  readonly resolveEntity?: EntityResolver;
}

/** A tree with an empty comment in place of each node that can't be written, so that the rest can be tried. */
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
  if (root.nodeType === DOCUMENT_NODE || name === 'html') return parseHtml(text, { ...ANY_SIZE, scripting });
  const read = parseHtmlFragment(text, /^(?:head|body|frameset)$/.test(name) ? 'html' : null, {
    ...ANY_SIZE,
    scripting,
  });
  // In the context of html, the parser adds whichever of head and body is missing.
  return /^(?:head|body|frameset)$/.test(name)
    ? makeFragment(read.childNodes.filter((node) => !isElement(node) || node.attributes.length > 0))
    : read;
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
  const asHtml =
    expectOneOf(settings.format ?? (isHtmlTree(root) ? 'html' : 'xml'), ['xml', 'html'], 'format') === 'html';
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
  if (second.refused.length > 0 || [ATTRIBUTE_NODE, DOCUMENT_TYPE_NODE].includes(root.nodeType)) {
    return list(refused);
  }

  const [savedRoot, readRoot] = [
    cursorAt(saved),
    cursorAt((asHtml ? readHtml : readXml)(second.text, root, settings)),
  ];
  const top = itemsOf(root.nodeType === DOCUMENT_NODE ? partsBelow(savedRoot) : [savedRoot]);
  const { problems } = new Comparison(savedRoot, top, readRoot, itemsOf(partsBelow(readRoot)));
  return list([...refused, ...problems].sort((a, b) => inDocumentOrder(a.path, b.path)));
}
