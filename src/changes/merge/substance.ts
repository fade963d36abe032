/** What counts as a change, and what is only layout. */

import { isEqual, partOf } from '../../core/node/equality.js';
import { isCdata, isText } from '../../core/node/guards.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { isEqualJson } from '../../core/node/json.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isBlank, isTextual, textOf } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { preservesSpace } from '../../core/tree/indentation.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { isSameList } from '../../core/util/sequences.js';

/** The words of a text. The first and the last are empty if it has white space at that end. */
const wordsOf = (text: string): string[] => text.split(/[ \t\r\n]+/);

/** Whether two texts differ only in how they are wrapped and indented. `Name:` and `Name: ` differ in more. */
export function hasSameWords(a: string, b: string): boolean {
  if (a === b) return true;
  const isInLines = a.includes('\n') || b.includes('\n');
  const [left, right] = [a, b].map((text) => wordsOf(text).filter((word) => word || !isInLines));
  return isSameList(left, right);
}

export function hasSameOwnSubstance(a: TreeNode, b: TreeNode): boolean {
  if ('data' in a)
    return (
      'data' in b &&
      (isTextual(a) ? isTextual(b) : nodeNameOf(a) === nodeNameOf(b)) &&
      hasSameWords(a.data, b.data)
    );
  const bare = (node: TreeNode): TreeNode =>
    hasOwnChildren(node) ? ({ ...node, childNodes: EMPTY } as TreeNode) : node;
  return isEqualJson(a.userData, b.userData) && isEqual(bare(a), bare(b), { level3: true, content: false });
}

/** Whether two nodes differ in no more than layout, spelling and the order of attributes. */
export function hasSameSubstance(
  first: TreeNode,
  second: TreeNode,
  around = { preservesSpace: false },
): boolean {
  const partsOf = (node: TreeNode): TreeNode[] => [
    ...partOf(node, 'content'),
    ...childrenOf(node).filter((child) => !isBlank(child)),
  ];
  const pending: [TreeNode, TreeNode, isPreserved: boolean][] = [[first, second, around.preservesSpace]];
  for (const [a, b, isPreserved] of pending) {
    if (a === b) continue;
    if (!hasSameOwnSubstance(a, b)) return false;
    if ((isPreserved || isCdata(a)) && isTextual(a) && textOf(a) !== textOf(b)) return false;
    const [ours, theirs] = hasOwnChildren(a) ? [partsOf(a), partsOf(b)] : [EMPTY, EMPTY];
    if (ours.length !== theirs.length) return false;
    const preserves = isPreserved || preservesSpace(a);
    ours.forEach((part, index) => void pending.push([part, theirs[index], preserves]));
  }
  return true;
}

/** Whether a node is a Text node with more than white space. */
export const isWords = (node: TreeNode | undefined): boolean =>
  node !== undefined && isText(node) && !isBlank(node);
