import { isEqual, partOf } from '../../core/node/equality.js';
import { isText } from '../../core/node/guards.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { isEqualJson } from '../../core/node/json.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isBlank, isTextual } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';

/** What counts as a change, and what is only layout. */

const wordsOf = (text: string): string => text.trim().replace(/[ \t\r\n]+/g, ' ');

export const hasSameWords = (a: string, b: string): boolean => a === b || wordsOf(a) === wordsOf(b);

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

/** Whether two nodes differ in no more than white space, spelling and the order of attributes. */
export function hasSameSubstance(first: TreeNode, second: TreeNode): boolean {
  const partsOf = (node: TreeNode): TreeNode[] => [
    ...partOf(node, 'content'),
    ...childrenOf(node).filter((child) => !isBlank(child)),
  ];
  const pending = [[first, second]];
  for (const [a, b] of pending) {
    if (a === b) continue;
    if (!hasSameOwnSubstance(a, b)) return false;
    const [ours, theirs] = hasOwnChildren(a) ? [partsOf(a), partsOf(b)] : [EMPTY, EMPTY];
    if (ours.length !== theirs.length) return false;
    ours.forEach((part, index) => void pending.push([part, theirs[index]]));
  }
  return true;
}

export const isWords = (node: TreeNode | undefined): boolean =>
  node !== undefined && isText(node) && !isBlank(node);
