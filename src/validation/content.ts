/** A node's children as a schema sees them: with the content of entity references, and of a template, in place. */

import { ENTITY_REFERENCE_NODE } from '../core/node/constants.js';
import { childrenOf, EMPTY } from '../core/node/records.js';
import { isKnownEmpty } from '../core/node/spelling.js';
import type { ElementNode, PathStep, TreeNode } from '../core/node/types.js';
import { visitPreorder } from '../core/util/walk.js';

export interface Content {
  /** The only references among them are to entities that were not read. */
  readonly nodes: readonly TreeNode[];
  /** The steps from the parent to each, or `null` if those are just the indexes. */
  readonly paths: readonly (readonly PathStep[])[] | null;
}

export function contentOf(parent: TreeNode): Content {
  const { content } = parent as ElementNode;
  const children = childrenOf(content ?? parent);
  let isPlain = !content;
  for (let i = 0; isPlain && i < children.length; i++)
    isPlain = children[i].nodeType !== ENTITY_REFERENCE_NODE;
  if (isPlain) return { nodes: children, paths: null };

  const nodes: TreeNode[] = [];
  const paths: PathStep[][] = [];
  const placed = (list: readonly TreeNode[], above: PathStep[]): [TreeNode, PathStep[]][] =>
    list.map((node, index) => [node, [...above, index]]);
  visitPreorder(placed(children, content ? ['content'] : []), ([node, path]) => {
    if (node.nodeType === ENTITY_REFERENCE_NODE && (node.childNodes.length > 0 || isKnownEmpty(node))) {
      return placed(node.childNodes, path);
    }
    nodes.push(node);
    paths.push(path);
    return EMPTY;
  });
  return { nodes, paths };
}
