/** Changing a node's list of children. */

import { expectInteger, wrongType } from '../node/arguments.js';
import { type Children, flatten } from '../node/builders.js';
import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE } from '../node/constants.js';
import { describeNode, fail } from '../node/errors.js';
import { checkChild, checkChildren, checkParent, checkWritable } from '../node/hierarchy.js';
import { own } from '../node/own.js';
import { childrenOf, withChild, withChildren } from '../node/records.js';
import { UNKNOWN } from '../node/seal.js';
import { spellingWithEndTag } from '../node/spelling.js';
import { withValueNodes } from '../node/text.js';
import type { TreeNode } from '../node/types.js';

/** One node or several. A string is a Text node, and a fragment gives its children. */
export type NewChildren = TreeNode | string | readonly Children[];

/** A copy of any parent with other children, which are known to be legal. */
export function setChildren<N extends TreeNode>(parent: N, children: readonly TreeNode[]): N {
  if (parent.nodeType === ATTRIBUTE_NODE) return withValueNodes(parent, children) as N;
  const spelling =
    children.length === 0 && parent.nodeType === ELEMENT_NODE ? spellingWithEndTag(parent) : parent.spelling;
  return withChildren(spelling === parent.spelling ? parent : { ...parent, spelling }, children, UNKNOWN);
}

/** `toSpliced`, which like `slice` is slow on a frozen array. */
function spliced(
  items: readonly TreeNode[],
  index: number,
  count: number,
  inserted: readonly TreeNode[],
): TreeNode[] {
  const copy = [...items];
  if (inserted.length === 1) return copy.toSpliced(index, count, inserted[0]);
  return copy.slice(0, index).concat(inserted, copy.slice(index + count));
}

/** Replaces `count` children from `index` on, under the DOM's rules. */
export function spliceChildren<N extends TreeNode>(
  parent: N,
  index: number,
  count: number,
  nodes: readonly TreeNode[],
): N {
  const before = childrenOf(parent);
  if (nodes.length === count && nodes.every((node, i) => node === before[index + i])) return parent;
  checkWritable(parent);
  for (let i = 0; i < nodes.length; i++) checkChild(parent, nodes[i], index + i);
  let result: N;
  if (count === 1 && nodes.length === 1 && parent.nodeType !== ATTRIBUTE_NODE) {
    result = withChild(parent, index, nodes[0]);
  } else {
    result = setChildren(parent, spliced(before, index, count, nodes));
  }
  if (result.nodeType === DOCUMENT_NODE) checkChildren(result, result.childNodes);
  return result;
}

function newChildren(child: NewChildren): TreeNode[] {
  return child || child === '' ? flatten(child) : wrongType('the child', 'a node', child);
}

function checkIndex(parent: TreeNode, index: number, count: number): void {
  const { length } = childrenOf(parent);
  if (expectInteger(index, 'the index') >= 0 && index + count <= length) return;
  fail('NotFoundError', `There is no child ${index} in ${describeNode(parent)}, which has ${length}`);
}

/** Inserts before the child at `index`, or at the end if that is the number of children or `null`. */
export function insertBefore<N extends TreeNode>(parent: N, child: NewChildren, index: number | null): N {
  const owner = own(parent, 'the parent');
  const nodes = newChildren(child);
  const at = index === null ? childrenOf(owner).length : index;
  checkParent(owner);
  checkIndex(owner, at, 0);
  return spliceChildren(owner, at, 0, nodes);
}

/** Adds a last child. */
export function appendChild<N extends TreeNode>(parent: N, child: NewChildren): N {
  return insertBefore(parent, child, null);
}

/** Replaces the child at `index`. */
export function replaceChild<N extends TreeNode>(parent: N, child: NewChildren, index: number): N {
  const owner = own(parent, 'the parent');
  const nodes = newChildren(child);
  checkParent(owner);
  checkIndex(owner, index, 1);
  return spliceChildren(owner, index, 1, nodes);
}

/** Removes the child at `index`. */
export function removeChild<N extends TreeNode>(parent: N, index: number): N {
  const owner = own(parent, 'the parent');
  checkIndex(owner, index, 1);
  return spliceChildren(owner, index, 1, []);
}
