/**
 * Makes a page short enough to be read back after each edit. `serialize.ts` has the overview.
 *
 * The parser reads a node by its state, and in an *orderly* page that state follows from the node's ancestors and the
 * sibling before it. So a node that was read back rightly in an earlier version is read so again, if it has the same
 * siblings beside it and ancestors of the same names. The *abridged* page lacks such nodes.
 * It keeps all that the probe has to see, so that the probe's answer holds for the whole page too.
 *
 * A page is orderly if its tags nest as the standard asks: the parser moved and ignored none, and only optional ones
 * are left out. A repair can leave a trace in the rest of the parser's state, such as its list of active formatting
 * elements, that shows only far away. So any other page is read back whole, which only costs time.
 *
 * Invariant: if the abridged page reads back with all its speculations, so does the page. The reverse need not hold.
 *
 * For example, an edit changes the text `d` in `<ul><li>a<li>b<li>c<li>d<li>e<li>f<li>g</ul>`. The abridged list has the
 * changed item, the two beside it, the first and the last: `<ul><li>a</li><!----><li>c<li>D<li>e</li><!----><li>g</ul>`.
 */

import { comment } from '../../core/node/builders.js';
import { COMMENT_NODE, ELEMENT_NODE, HTML_NAMESPACE } from '../../core/node/constants.js';
import { CHANGES_TOKENIZING, ESCAPABLE_TEXT, FORMATTING, RAW_TEXT } from '../../core/node/html-elements.js';
import { childrenOf, contentOf, EMPTY, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { isTextual } from '../../core/node/text.js';
import type { DocumentNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { doctypeIn, nodeNameOf } from '../../core/tree/read.js';
import { computeBottomUp, foldTree } from '../../core/util/walk.js';
import { hasOptionalStartTag } from './optional-tags.js';
import { isEmptyText } from './writer.js';

/**
 * These put a marker in the list of active formatting elements, and may leave one behind, as `<template><td></template>`
 * does. The end tag of a formatting element around them then fails to take it off the list.
 */
const MAY_LEAVE_MARKER = /^(?:applet|marquee|object|template)$/;
/** An ignored tag, or the start of a mark that holds a place. */
const TAG_OR_PLACE = /<[a-z/@]/i;

/** Whether a node's hints show that the parser had to repair the source there. */
function isRepaired(node: TreeNode): boolean {
  if (!node.spelling) return false;
  const {
    place,
    endPlace,
    startTag,
    follower,
    before = '',
    last = '',
    source = '',
    marks = EMPTY,
  } = node.spelling;
  return (
    (place ?? endPlace ?? follower) !== undefined ||
    (startTag === '' && !hasOptionalStartTag(nodeNameOf(node))) ||
    TAG_OR_PLACE.test(before + last) ||
    marks.some((mark) => TAG_OR_PLACE.test(mark.source)) ||
    // With scripts, the rest of such a comment is markup, and the probe's answer depends on all that follows.
    /<\/noscript/i.test(source)
  );
}

// The traits of a subtree, as bits.
const DISORDERLY = 1;
/** It has a tag after which the probe is needed. */
const NEEDS_PROBE = 2;
/** It has raw text or a comment, which the probe would then have to see. */
const UNESCAPED = 4;
/** It has an element that may leave a marker. */
const HAS_MARKER = 8;

function ownTraits(node: TreeNode): number {
  const disorder = isRepaired(node) ? DISORDERLY : 0;
  if (node.nodeType === COMMENT_NODE && node.data.includes('<')) return disorder | UNESCAPED;
  if (node.nodeType !== ELEMENT_NODE) return disorder;
  if (CHANGES_TOKENIZING.has(node.localName)) return disorder | NEEDS_PROBE;
  if (MAY_LEAVE_MARKER.test(node.localName)) return disorder | HAS_MARKER;
  return RAW_TEXT.has(node.localName) ? disorder | UNESCAPED : disorder;
}

const traitsByParent = new WeakMap<TreeNode, number>();

const knownTraits = (node: TreeNode): number | undefined =>
  contentOf(node).length === 0 ? ownTraits(node) : traitsByParent.get(node);

/** Whether an element's end tag may fail to end it, for what is in it. With scripts, `noscript` doesn't nest. */
function mayEndElsewhere(node: TreeNode, inner: number): boolean {
  if (node.nodeType !== ELEMENT_NODE) return false;
  if (node.localName === 'noscript') return (inner & NEEDS_PROBE) !== 0;
  return FORMATTING.has(node.localName) && (inner & HAS_MARKER) !== 0;
}

function traitsOf(root: TreeNode): number {
  computeBottomUp(
    root,
    contentOf,
    (node) => contentOf(node).length === 0 || traitsByParent.has(node),
    (node) => {
      const inner = contentOf(node).reduce((all, child) => all | (knownTraits(child) as number), 0);
      traitsByParent.set(node, ownTraits(node) | inner | (mayEndElsewhere(node, inner) ? DISORDERLY : 0));
    },
  );
  return knownTraits(root) as number;
}

export const isOrderly = (page: DocumentNode): boolean => (traitsOf(page) & DISORDERLY) === 0;

/**
 * Whether the parser reads each child of a node by nothing more than the names of its ancestors. That is not so of a
 * template's content, which is not among its children and so stays whole.
 */
function isPlainContainer(node: TreeNode | undefined): node is ElementNode {
  if (node?.nodeType !== ELEMENT_NODE || node.namespaceURI !== HTML_NAMESPACE) return false;
  return ![FORMATTING, RAW_TEXT, ESCAPABLE_TEXT, CHANGES_TOKENIZING].some((names) =>
    names.has(node.localName),
  );
}

/** A node that stays, and the node of the earlier version to hold its children against, if there is one. */
interface Pair {
  readonly node: TreeNode;
  readonly earlier: TreeNode | undefined;
  /** Whether a tag that needs the probe comes before it. */
  readonly isProbed: boolean;
}

/**
 * Stands for the nodes that are left out. Without it, the texts on its two sides would join, and a node too many on one
 * side could pass for one that is missing on the other.
 */
const GAP: Pair = { node: /* @__PURE__ */ comment(''), earlier: undefined, isProbed: false };

/** Whether a node shows by where it lands what state the parser was in. One that may be written as nothing doesn't. */
const showsState = (node: TreeNode): boolean => !isEmptyText(node) && node.spelling?.startTag !== '';

function remainingChildren({ node, earlier, isProbed }: Pair): readonly Pair[] {
  if (!earlier) return EMPTY;
  const [children, old] = [childrenOf(node), childrenOf(earlier)];
  const oldIndexes = new Map(old.map((child, index) => [child, index]));
  // Around `head` and `body`, the state also depends on which of them have gone by.
  const keepsAll = node.nodeType !== ELEMENT_NODE || node.localName === 'html';
  const remaining: Pair[] = [];
  let oldIndex = -1;
  children.forEach((child, index) => {
    // A changed child is taken for the one that stood after its previous sibling. A wrong guess only costs time.
    oldIndex = oldIndexes.get(child) ?? oldIndex + 1;
    const isSameAt = (offset: number): boolean => {
      const sibling: TreeNode | undefined = children[index + offset];
      return sibling !== undefined && sibling === old[oldIndex + offset] && showsState(sibling);
    };
    const traits = traitsOf(child);
    const isForProbe = (traits & (isProbed ? NEEDS_PROBE | UNESCAPED : NEEDS_PROBE)) !== 0;
    // The space after `</body>` is taken from the last texts together, so a run of texts is not cut short.
    const isInRun = isTextual(child) && index + 1 < children.length && isTextual(children[index + 1]);
    const isUnchanged = isSameAt(-1) && isSameAt(0) && isSameAt(1);
    if (isUnchanged && !keepsAll && !isForProbe && !isInRun) {
      if (remaining.at(-1) !== GAP) remaining.push(GAP);
      return;
    }
    const partner: TreeNode | undefined = old[oldIndex];
    const isAlike =
      isPlainContainer(child) && isPlainContainer(partner) && partner.localName === child.localName;
    remaining.push({ node: child, earlier: isAlike ? partner : undefined, isProbed });
    isProbed ||= (traits & NEEDS_PROBE) !== 0;
  });
  return remaining;
}

/** An orderly page without what it has in common with `earlier`, an orderly one that reads back with all its speculations. */
export function abridge(page: DocumentNode, earlier: DocumentNode): DocumentNode {
  // The document type decides on quirks mode, in which a table doesn't end a paragraph.
  if (doctypeIn(page) !== doctypeIn(earlier)) return page;
  return foldTree<Pair, TreeNode>(
    { node: page, earlier, isProbed: false },
    remainingChildren,
    ({ node, earlier }, children) => (earlier ? withChildren(node, children, UNKNOWN) : node),
  ) as DocumentNode;
}
