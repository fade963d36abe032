/**
 * Makes a page short enough to be read back after each edit. `serialize.ts` has the overview.
 *
 * The parser reads a node by its state, and in an *orderly* page that state follows from the node's ancestors and the
 * sibling before it. So a node that was read back rightly in an earlier version is read so again, if it has the same
 * siblings beside it and ancestors of the same names. The *abridged* page lacks such nodes.
 * It keeps all that the probe has to see, so that the probe's answer holds for the whole page too.
 *
 * A page is orderly if no node can leave a trace in the rest of the parser's state: the list of active formatting
 * elements, the form element pointer, and the insertion modes after `head` and `body`. Such a trace may show only far
 * away, as a `b` that stays in the list does at the next text. When in doubt a page is disorderly, which only costs time.
 *
 * Invariant: if the abridged page reads back with all its speculations, so does the page. The reverse need not hold.
 *
 * For example, an edit changes the text `d` in `<ul><li>a<li>b<li>c<li>d<li>e<li>f<li>g</ul>`. The abridged list has the
 * changed item, the two beside it, the first and the last: `<ul><li>a</li><!----><li>c<li>D<li>e</li><!----><li>g</ul>`.
 */

import { comment } from '../../core/node/builders.js';
import { COMMENT_NODE, ELEMENT_NODE, HTML_NAMESPACE } from '../../core/node/constants.js';
import { CHANGES_TOKENIZING, ESCAPABLE_TEXT, FORMATTING, RAW_TEXT } from '../../core/node/html-elements.js';
import { childrenOf, EMPTY, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { placeIn } from '../../core/node/spelling.js';
import { isTextual } from '../../core/node/text.js';
import type { DocumentNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { doctypeIn } from '../../core/tree/read.js';
import { computeBottomUp, foldTree } from '../../core/util/walk.js';
import { isEmptyText } from './writer.js';

/**
 * Like formatting elements, these stay in the parser's state unless their own end tag closes them. An open `select` or
 * `table` makes the parser ignore the end tag of such an element around it.
 */
const NEEDS_END_TAG = /^(?:form|applet|marquee|object|template|noscript|select|table)$/;
/**
 * These put a marker in the list of active formatting elements, and may leave one behind, as `<template><td></template>`
 * does. The end tag of a formatting element around them then fails to take it off the list.
 */
const MAY_LEAVE_MARKER = /^(?:applet|marquee|object|template)$/;
/**
 * Tags that change the parser's state, or depend on more than the open elements, even where they make no node. In the
 * probe's other readings that includes a `</noscript>`, and an `<svg>` or `<math>` in a `select`.
 */
const NEVER_QUITE_IGNORED = /<(?:\/(?:form|template|head|body|html|noscript)|frameset|svg|math)\b/i;

/** Whether a node's hints show that the parser moved it, or may remember it after its end. */
function isDisorderly(node: TreeNode): boolean {
  if (!node.spelling) return false;
  const {
    place,
    endPlace,
    startTag,
    endTag,
    before = '',
    last = '',
    source = '',
    marks = EMPTY,
  } = node.spelling;
  const lacksTag = node.nodeType === ELEMENT_NODE && (startTag === '' || endTag === '');
  return (
    place !== undefined ||
    endPlace !== undefined ||
    (lacksTag && (FORMATTING.has(node.localName) || NEEDS_END_TAG.test(node.localName))) ||
    NEVER_QUITE_IGNORED.test(before + last) ||
    // With scripts, the rest of such a comment is markup, and the probe's answer depends on all that follows.
    /<\/noscript/i.test(source) ||
    marks.some((mark) => placeIn(mark) !== undefined || NEVER_QUITE_IGNORED.test(mark.source))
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
  const disorder = isDisorderly(node) ? DISORDERLY : 0;
  if (node.nodeType === COMMENT_NODE && node.data.includes('<')) return disorder | UNESCAPED;
  if (node.nodeType !== ELEMENT_NODE) return disorder;
  if (CHANGES_TOKENIZING.has(node.localName)) return disorder | NEEDS_PROBE;
  if (MAY_LEAVE_MARKER.test(node.localName)) return disorder | HAS_MARKER;
  return RAW_TEXT.has(node.localName) ? disorder | UNESCAPED : disorder;
}

const traitsByParent = new WeakMap<TreeNode, number>();

const contentOf = (node: TreeNode): readonly TreeNode[] => childrenOf((node as ElementNode).content ?? node);
const knownTraits = (node: TreeNode): number | undefined =>
  contentOf(node).length === 0 ? ownTraits(node) : traitsByParent.get(node);

function traitsOf(root: TreeNode): number {
  computeBottomUp(
    root,
    contentOf,
    (node) => contentOf(node).length === 0 || traitsByParent.has(node),
    (node) => {
      const traits = contentOf(node).reduce(
        (all, child) => all | (knownTraits(child) as number),
        ownTraits(node),
      );
      const mayStayActive =
        (traits & HAS_MARKER) !== 0 && node.nodeType === ELEMENT_NODE && FORMATTING.has(node.localName);
      traitsByParent.set(node, mayStayActive ? traits | DISORDERLY : traits);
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
