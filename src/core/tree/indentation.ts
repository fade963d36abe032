/** Telling white space that lays out markup from white space that is text. */

import {
  DOCUMENT_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  HTML_NAMESPACE,
  SVG_NAMESPACE,
  TEXT_NODE,
} from '../node/constants.js';
import { BLOCK } from '../node/html-elements.js';
import { childrenOf } from '../node/records.js';
import { isSpace, isTextual } from '../node/text.js';
import type { ElementNode, TreeNode } from '../node/types.js';
import { findAttribute } from './attributes.js';
import { setChildren } from './children.js';
import { type Cursor, cursorAt } from './cursor.js';
import { rewrite, writablePartsBelow } from './update.js';

const PREFORMATTED = new Set(['pre', 'textarea', 'listing', 'script', 'style']);

export function preservesSpace(node: TreeNode): boolean {
  if (node.nodeType !== ELEMENT_NODE) return false;
  if (node.namespaceURI === HTML_NAMESPACE && PREFORMATTED.has(node.localName)) return true;
  return findAttribute(node, 'xml:space')?.value === 'preserve';
}

/** Whether a child is an element that HTML sets in a line of text, so that white space beside it parts words. */
export function isInlineIn(parent: TreeNode, child: TreeNode): boolean {
  if (child.nodeType !== ELEMENT_NODE) return false;
  return child.namespaceURI === HTML_NAMESPACE
    ? !BLOCK.has(child.localName)
    : (parent as ElementNode).namespaceURI === HTML_NAMESPACE;
}

export function holdsInlineElements(node: TreeNode): boolean {
  const { namespaceURI, localName } = node as ElementNode;
  if (node.nodeType === DOCUMENT_NODE || localName === 'head' || namespaceURI === SVG_NAMESPACE) return false;
  return childrenOf(node).some((child) => isInlineIn(node, child));
}

/** Whether a node holds text other than white space, or is one of SVG's elements for text. */
export function holdsWords(node: TreeNode): boolean {
  const { namespaceURI, localName } = node as ElementNode;
  const isText = (child: TreeNode): boolean =>
    child.nodeType === TEXT_NODE
      ? !isSpace(child.data)
      : isTextual(child) || child.nodeType === ENTITY_REFERENCE_NODE;
  const isSvgText = namespaceURI === SVG_NAMESPACE && /^(?:text|tspan|textPath)$/.test(localName);
  return isSvgText || childrenOf(node).some(isText);
}

/** Whether a node holds text other than white space, or what is laid out as text. */
export const holdsText = (node: TreeNode): boolean => holdsWords(node) || holdsInlineElements(node);

/** Whether a node holds markup, no text but white space, and doesn't ask to have that kept. */
export function holdsOnlyMarkup(node: TreeNode): boolean {
  const children = childrenOf(node);
  if (holdsText(node) || children.every(isTextual) || preservesSpace(node)) return false;
  // In <p><b>two</b> <i>words</i></p> the space is text.
  const partsWords = (child: TreeNode): boolean => isTextual(child) && /^[ \t]+$/.test(child.data);
  return isTextual(children[0]) || !children.slice(1, -1).some(partsWords);
}

/**
 * Removes the white space that indents markup: blank Text nodes with a line break. Mixed content,
 * `xml:space="preserve"`, and HTML's `pre` and inline content are left alone, with all that is in them.
 */
export function stripIndentation<N extends TreeNode>(node: N): N {
  const isIndented = (parent: TreeNode): boolean => holdsOnlyMarkup(parent) || 'content' in parent;
  const below = (cursor: Cursor): Cursor[] => (isIndented(cursor.node) ? writablePartsBelow(cursor) : []);
  return rewrite(cursorAt(node), below, (parent) => {
    if (parent.nodeType === ENTITY_REFERENCE_NODE || !holdsOnlyMarkup(parent)) return parent;
    const children = childrenOf(parent);
    const kept = children.filter((child) => child.nodeType !== TEXT_NODE || !child.data.includes('\n'));
    return kept.length === children.length ? parent : setChildren(parent, kept);
  }) as N;
}
