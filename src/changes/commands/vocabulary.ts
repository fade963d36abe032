/**
 * What commands take an element for. No schema is at hand, so this goes by HTML's own rules, by the names that
 * TEI, DocBook, JATS, DITA, OpenDocument and Office Open XML use, and otherwise by where the text stands.
 *
 * A *block* stands on lines of its own, and an *inline* element in a line of text. *Properties* are children that
 * describe their parent, as Word's `w:pPr` and `w:rPr` do.
 */

import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { isElement, isText } from '../../core/node/guards.js';
import { BLOCK, VOID } from '../../core/node/html-elements.js';
import { childrenOf } from '../../core/node/records.js';
import { isSpace } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { holdsOnlyMarkup } from '../../core/tree/indentation.js';
import { parentElement } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';

function named(names: string): (node: TreeNode | undefined) => boolean {
  const set = new Set(names.split(' '));
  return (node) => node !== undefined && isElement(node) && set.has(node.localName);
}

/** Blocks whose children are inline, even with no text between them. */
const isParagraph = /* @__PURE__ */ named('p para simpara ab l h h1 h2 h3 h4 h5 h6');
/** Blocks even where text stands beside them. */
const isStructure = /* @__PURE__ */ named(
  'div ul ol li list item list-item itemizedlist orderedlist listitem lg blockquote table informaltable tbl',
);
const isPhrase = /* @__PURE__ */ named('hi emph emphasis phrase span em strong bold italic i u sub sup');
const hasCellName = /* @__PURE__ */ named('td th tc cell entry table-cell covered-table-cell');
export const isRow = /* @__PURE__ */ named('tr row table-row');
const isMarkerName = /* @__PURE__ */ named(
  'pb cb lb milestone anchor soft-page-break bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd proofErr',
);
const isClosingName = /* @__PURE__ */ named('sectPr endParaRPr');

export const isHtml = (node: TreeNode): boolean => isElement(node) && node.namespaceURI === HTML_NAMESPACE;

export const isVoid = (node: TreeNode): boolean => isHtml(node) && VOID.has((node as ElementNode).localName);

/** Whether it only marks a place, as a page break or a bookmark does. */
export const isMarker = (node: TreeNode): boolean => isMarkerName(node) && childrenOf(node).length === 0;

export const isCell = (node: Working): boolean => hasCellName(node.record) && isRow(node.parent?.record);

export const isProperties = (node: TreeNode): boolean =>
  isElement(node) && node.namespaceURI !== null && /.Pr$|^tbl(?:Grid|PrEx)$/.test(node.localName);

/** Properties that come after the content. */
export const isClosingProperties = (node: TreeNode): boolean => isClosingName(node) && isProperties(node);

export const isWordElement = (node: TreeNode): boolean =>
  isElement(node) &&
  (node.prefix === 'w' || /\/wordprocessingml\/(?:2006\/)?main$/.test(node.namespaceURI ?? ''));

export const isBlank = (node: TreeNode): boolean => isText(node) && isSpace(node.data);

/** Whether a child is no content: properties, an empty text, or the indentation between Word's elements. */
export function isFiller(child: TreeNode, parent: TreeNode): boolean {
  if (!isText(child)) return isProperties(child);
  return child.data === '' || (isBlank(child) && isWordElement(parent) && childrenOf(parent).some(isElement));
}

const markupOnly = new WeakMap<TreeNode, boolean>();

/** `holdsOnlyMarkup`, which costs all the children and is asked for each of them. */
function holdsNoText(node: TreeNode): boolean {
  if (!markupOnly.has(node)) markupOnly.set(node, holdsOnlyMarkup(node));
  return markupOnly.get(node) as boolean;
}

/** Whether a node is a block. Ask before the tree is changed, since the answer depends on the text around it. */
export function isBlock(node: Working): boolean {
  if (!isElement(node.record)) return false;
  if (isHtml(node.record)) return BLOCK.has(node.record.localName);
  const isNamedBlock = (at: Working): boolean =>
    isParagraph(at.record) || isStructure(at.record) || isCell(at);
  // An element of unknown name is inline if it, or such an element around it, stands in a line of text.
  for (let at = node; !isNamedBlock(at) && !isRow(at.record); ) {
    const parent = parentElement(at);
    if (!parent) break;
    if (isPhrase(at.record) || isParagraph(parent.record) || !holdsNoText(parent.record)) return false;
    at = parent;
  }
  return true;
}
