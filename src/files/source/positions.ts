/**
 * Between paths and positions in the text that a tree is saved as. Records hold no positions, which each edit would
 * outdate. Instead the serializers tell how much they write for each node.
 */

import { expectInteger } from '../../core/node/arguments.js';
import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import type { Path, PathStep, TreeNode } from '../../core/node/types.js';
import { expectPath, nodeAt } from '../../core/tree/cursor.js';
import type { SourcePosition } from '../../formats/shared/source-position.js';
import { locateInHtml, pathInHtml } from './html-positions.js';
import { isSavedAsHtml, type SourceOptions } from './options.js';
import { locateInXml, pathInXml } from './xml-positions.js';

/** Where a node begins, and where it has ended. */
export interface SourceRange {
  /** The position of the node's first character. */
  readonly start: SourcePosition;
  /** The position just after its last character. */
  readonly end: SourcePosition;
}

/**
 * Where a node or attribute stands in the text that the tree is serialized to. One that is not written by itself,
 * such as a default attribute, has the place of what holds it.
 */
export function locate(root: TreeNode, path: readonly PathStep[], options?: SourceOptions): SourceRange {
  const tree = own(root, 'the root');
  // Throws if the path leads nowhere.
  nodeAt(tree, path);
  const [start, end] = (isSavedAsHtml(tree, options) ? locateInHtml : locateInXml)(
    tree,
    expectPath(path),
    options,
  );
  return Object.freeze({ start: Object.freeze(start), end: Object.freeze(end) });
}

/** The path of the innermost node or attribute that has the character at an offset, or `null` if there is none. */
export function pathAtOffset(root: TreeNode, offset: number, options?: SourceOptions): Path | null {
  const tree = own(root, 'the root');
  expectInteger(offset, 'the offset');
  const path = (isSavedAsHtml(tree, options) ? pathInHtml : pathInXml)(tree, offset, options);
  return path && list(path);
}
