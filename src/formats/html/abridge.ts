/**
 * Makes a page short enough to be read back after each edit. `serialize.ts` has the overview.
 *
 * The parser reads a node by its state, and in an *orderly* page that state follows from the node's ancestors and the
 * sibling before it. So a node that was read back rightly in an earlier version is read so again, if it has the same
 * siblings beside it and ancestors of the same names. The *abridged* page lacks such nodes.
 *
 * Invariant: if the abridged page reads back with all its speculations, so does the page. The reverse need not hold.
 *
 * For example, an edit changes the text `d` in `<ul><li>a<li>b<li>c<li>d<li>e<li>f<li>g</ul>`. The abridged list is
 * `<ul><li>a<li>c<li>D<li>e<li>g</ul>`: the changed item, the two beside it, the first and the last.
 */

import { COMMENT_NODE, ELEMENT_NODE, HTML_NAMESPACE } from '../../core/node/constants.js';
import { CHANGES_TOKENIZING, ESCAPABLE_TEXT, FORMATTING, RAW_TEXT } from '../../core/node/html-elements.js';
import { childrenOf, EMPTY, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { placeIn } from '../../core/node/spelling.js';
import type { DocumentNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { doctypeIn } from '../../core/tree/read.js';
import { enterAndLeave, foldTree } from '../../core/util/walk.js';
import { isEmptyText } from './writer.js';

/** Like formatting elements, these stay in the parser's state unless their own end tag closes them. */
const NEEDS_END_TAG = /^(?:form|applet|marquee|object|template|noscript)$/;
/** Tags that change the parser's state, or depend on more than the open elements, even where they make no node. */
const NEVER_QUITE_IGNORED = /<\/(?:form|body|html)|<frameset/i;

/** Whether a node's hints show that the parser moved it, or may remember it after its end. */
function isDisorderly(node: TreeNode): boolean {
  if (!node.spelling) return false;
  const { place, endPlace, startTag, endTag, before = '', last = '', marks = EMPTY } = node.spelling;
  const lacksTag = node.nodeType === ELEMENT_NODE && (startTag === '' || endTag === '');
  return (
    place !== undefined ||
    endPlace !== undefined ||
    (lacksTag && (FORMATTING.has(node.localName) || NEEDS_END_TAG.test(node.localName))) ||
    NEVER_QUITE_IGNORED.test(before + last) ||
    marks.some((mark) => placeIn(mark) !== undefined || NEVER_QUITE_IGNORED.test(mark.source))
  );
}

/** The nodes that the probe has to see, with their ancestors, or `null` if the page is not orderly. */
export function probedIn(page: DocumentNode): ReadonlySet<TreeNode> | null {
  const probed = new Set<TreeNode>();
  /** How many such nodes were met so far, and before each open node. */
  let count = 0;
  const countsBefore: number[] = [];
  let isOrderly = true;
  const enter = (node: TreeNode): readonly TreeNode[] => {
    countsBefore.push(count);
    if (isDisorderly(node)) isOrderly = false;
    if (node.nodeType === ELEMENT_NODE) {
      if (CHANGES_TOKENIZING.has(node.localName) || (count > 0 && RAW_TEXT.has(node.localName))) count++;
      return (node.content ?? node).childNodes;
    }
    if (count > 0 && node.nodeType === COMMENT_NODE && node.data.includes('<')) count++;
    return childrenOf(node);
  };
  enterAndLeave<TreeNode>([page], enter, (node) => {
    if (countsBefore.pop() !== count) probed.add(node);
  });
  return isOrderly ? probed : null;
}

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
}

function remainingChildren({ node, earlier }: Pair, probed: ReadonlySet<TreeNode>): readonly Pair[] {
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
      return sibling !== undefined && sibling === old[oldIndex + offset] && !isEmptyText(sibling);
    };
    if (!keepsAll && isSameAt(0) && isSameAt(-1) && isSameAt(1) && !probed.has(child)) return;
    const partner: TreeNode | undefined = old[oldIndex];
    const isAlike =
      isPlainContainer(child) && isPlainContainer(partner) && partner.localName === child.localName;
    remaining.push({ node: child, earlier: isAlike ? partner : undefined });
  });
  return remaining;
}

/**
 * A page without what it has in common with `earlier`, an orderly page that is known to read back with all its
 * speculations. `probed` is what `probedIn` gives for the page.
 */
export function abridge(
  page: DocumentNode,
  earlier: DocumentNode,
  probed: ReadonlySet<TreeNode>,
): DocumentNode {
  // The document type decides on quirks mode, in which a table doesn't end a paragraph.
  if (doctypeIn(page) !== doctypeIn(earlier)) return page;
  return foldTree<Pair, TreeNode>(
    { node: page, earlier },
    (pair) => remainingChildren(pair, probed),
    ({ node, earlier }, children) => (earlier ? withChildren(node, children, UNKNOWN) : node),
  ) as DocumentNode;
}
