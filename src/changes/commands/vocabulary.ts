/**
 * What commands take an element for. No schema is at hand, so this goes by HTML's own rules, by the names that
 * TEI, DocBook, JATS, DITA, OpenDocument and Office Open XML use, and otherwise by where the text stands.
 *
 * A *block* stands on lines of its own, and an *inline* element in a line of text. *Properties* are children that
 * describe their parent, as Word's `w:pPr` and `w:rPr` do.
 */

import { HTML_NAMESPACE, SVG_NAMESPACE } from '../../core/node/constants.js';
import { isElement, isText } from '../../core/node/guards.js';
import { BLOCK, VOID } from '../../core/node/html-elements.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { holdsOnlyMarkup } from '../../core/tree/indentation.js';
import { parentElement } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';

function named(names: string): (node: TreeNode | undefined) => boolean {
  const set = new Set(names.split(' '));
  return (node) => node !== undefined && isElement(node) && set.has(node.localName);
}

/** Blocks whose children are inline, even with no text between them. */
export const isParagraph = /* @__PURE__ */ named('p para simpara ab l h h1 h2 h3 h4 h5 h6');
/** Blocks even where text stands beside them. */
const isStructure = /* @__PURE__ */ named(
  'div ul ol li list item list-item itemizedlist orderedlist listitem lg blockquote',
);
const isPhrase = /* @__PURE__ */ named('hi emph emphasis phrase span em strong bold italic i sub sup');
/** Inline in a list item or a cell, but also anybody's names for data. */
const isPlainTag = /* @__PURE__ */ named('a b u code');
const isHeading = /* @__PURE__ */ named('head title term');
const isAside = /* @__PURE__ */ named('teiHeader info note footnote fn');
export const isTable = /* @__PURE__ */ named('table informaltable tbl');
export const isPicture = /* @__PURE__ */ named('graphic media mediaobject imageobject imagedata image');
export const isRowGroup = /* @__PURE__ */ named('thead tbody tfoot tgroup table-header-rows table-rows');
const hasCellName = /* @__PURE__ */ named('td th tc cell entry table-cell covered-table-cell');
export const isRow = /* @__PURE__ */ named('tr row table-row');
const isMarkerName = /* @__PURE__ */ named(
  'pb cb lb milestone anchor soft-page-break bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd proofErr',
);
export const isColumn = /* @__PURE__ */ named('col colgroup colspec spanspec table-column table-columns');
const isControlName = /* @__PURE__ */ named('sdt sdtContent customXml');
const isClosingName = /* @__PURE__ */ named('sectPr endParaRPr');

export const isHtml = (node: TreeNode): boolean => isElement(node) && node.namespaceURI === HTML_NAMESPACE;

export const isVoid = (node: TreeNode): boolean => isHtml(node) && VOID.has((node as ElementNode).localName);

/** Whether an element of HTML or SVG shows nothing, and so doesn't part the text around it either. */
export const isHidden = (node: TreeNode): boolean =>
  (isHtml(node) || (node as ElementNode).namespaceURI === SVG_NAMESPACE) &&
  /^(?:script|style|template|iframe|noembed|noframes|link|meta)$/.test((node as ElementNode).localName);

/** Whether a node is an element in which HTML reads no tags, or drops them. */
export const holdsNoTags = (node: TreeNode): boolean =>
  isHidden(node) ||
  (isHtml(node) &&
    /^(?:title|textarea|select|optgroup|option|xmp|plaintext)$/.test((node as ElementNode).localName));

const endsParagraph = /* @__PURE__ */ named(
  'address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure footer form ' +
    'h1 h2 h3 h4 h5 h6 header hgroup hr li listing main menu nav ol p pre search section summary table ul xmp',
);

/** Whether HTML's parser ends an element where a node in it starts, as for a link in a link or a `div` in a `p`. */
export function isEndedBy(element: TreeNode, node: TreeNode): boolean {
  if (!isHtml(element)) return false;
  const { localName } = element as ElementNode;
  if (localName === 'p') return endsParagraph(node);
  return localName === (node as ElementNode).localName && /^(?:a|button|nobr)$/.test(localName);
}

/** Whether it is a cell, or a cell's properties, that reaches over several rows. */
export const spansRows = (node: TreeNode): boolean =>
  isElement(node) &&
  (node.localName === 'vMerge' ||
    node.attributes.some(({ localName }) =>
      /^(?:rowspan|rows|morerows|number-rows-spanned)$/i.test(localName),
    ));

/** Whether it only marks a place, as a page break or a bookmark does. */
export const isMarker = (node: TreeNode): boolean => isMarkerName(node) && childrenOf(node).length === 0;

export const isCell = (node: Working): boolean =>
  hasCellName(node.record) && (isRow(node.parent?.record) || isWordElement(node.record));

export const isProperties = (node: TreeNode): boolean =>
  isElement(node) && node.namespaceURI !== null && /.Pr$|^tbl(?:Grid|PrEx)$/.test(node.localName);

/** Properties that come after the content. */
export const isClosingProperties = (node: TreeNode): boolean => isClosingName(node) && isProperties(node);

export const isWordElement = (node: TreeNode): boolean =>
  isElement(node) &&
  (node.prefix === 'w' || /\/wordprocessingml\/(?:2006\/)?main$/.test(node.namespaceURI ?? ''));

/** Whether it is a content control of Word, which may stand around runs, paragraphs, cells or rows. */
export const isControl = (node: TreeNode): boolean => isControlName(node) && isWordElement(node);

/** Whether a child is no content: properties, an empty text, or the indentation between Word's elements. */
export function isFiller(child: TreeNode, parent: TreeNode): boolean {
  if (!isText(child)) return isProperties(child);
  return child.data === '' || (isBlank(child) && isWordElement(parent) && childrenOf(parent).some(isElement));
}

const markupOnly = new WeakMap<TreeNode, boolean>();

/** Whether the children of a node stand in no line of text. It costs all of them, and is asked for each. */
function holdsBlocks(node: TreeNode): boolean {
  if (!markupOnly.has(node)) {
    const isLine = isParagraph(node) || isHeading(node) || childrenOf(node).some(isPhrase);
    markupOnly.set(node, !isLine && holdsOnlyMarkup(node));
  }
  return markupOnly.get(node) as boolean;
}

/** Whether a node is a block by its name alone. */
export function isNamedBlock(node: Working): boolean {
  const { record } = node;
  if (isHtml(record)) return BLOCK.has((record as ElementNode).localName);
  return isParagraph(record) || isStructure(record) || isTable(record) || isRow(record) || isCell(node);
}

const blocks = new WeakMap<Working, boolean>();

/**
 * Whether a node is a block. An element of unknown name is inline if it, or such an element around it, stands in a
 * line of text. Ask before the tree is changed, since the answer depends on that text.
 */
export function isBlock(node: Working): boolean {
  if (!isElement(node.record) || isProperties(node.record)) return false;
  const asked: Working[] = [];
  let answer: boolean | undefined;
  for (let at = node; answer === undefined; at = parentElement(at) as Working) {
    const parent = parentElement(at);
    asked.push(at);
    if (isHtml(at.record)) answer = isNamedBlock(at);
    else if (isNamedBlock(at) || !parent) answer = true;
    else if (isPlainTag(at.record) && isNamedBlock(parent)) answer = false;
    else answer = holdsBlocks(parent.record) && blocks.get(parent);
  }
  for (const at of asked) blocks.set(at, answer);
  return answer;
}

/** Whether text must not be joined across an element's tags, since it is no part of the text around it. */
export const isIsolated = (node: Working): boolean =>
  isCell(node) ||
  isTable(node.record) ||
  isAside(node.record) ||
  holdsNoTags(node.record) ||
  (isHtml(node.record) && (node.record as ElementNode).localName === 'head');
