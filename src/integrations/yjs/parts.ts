/** The nodes of the tree, each with the tokens that it is made of. */

import type * as Y from 'yjs';
import { COMMENT_NODE, DOCUMENT_NODE } from '../../core/node/constants.js';
import { isDocumentType, isElement } from '../../core/node/guards.js';
import { canHold } from '../../core/node/hierarchy.js';
import { fittingMarks, makeMark } from '../../core/node/spelling.js';
import type { DataNode, Mark, PathStep, TreeNode } from '../../core/node/types.js';
import type { Head } from './fields.js';
import { CDATA, MARK, TEXT } from './format.js';
import type { Token } from './nesting.js';
import { charactersOf, isToken, runAfter } from './sequence.js';

export class Part {
  parent: Part | null = null;
  /** `null` while it is not shown. */
  record: TreeNode | null = null;
  /** How many nodes it stands for, and how many elements deep it is. */
  size = 1;
  depth = 0;
  /** Whether its record has to be made again. */
  isStale = true;
  /** The parts in it that are stale too. */
  staleParts: Part[] = [];
  /** Its place among its parent's children, if it is one. */
  index = -1;
  /** Whether its last refresh gave only another record, of the same size. */
  isAlike = false;

  /** For a text or a comment, the tokens whose characters it has. */
  runs: Token[] = [];
  /** For a node with tokens around it: its fields, what lies in it, and what of that is shown as children. */
  head: Head | null | undefined;
  parts: Part[] | null = null;
  children: Part[] = [];
  content: Part | null = null;

  /** A text has no token if its own was deleted, or if it was typed where there was none. */
  constructor(readonly token: Token | null) {}

  get isText(): boolean {
    return !this.token || this.token.kind === TEXT || this.token.kind === CDATA;
  }

  get path(): PathStep[] | null {
    const steps: PathStep[] = [];
    let at: Part = this;
    for (; at.parent?.parent; at = at.parent) {
      const index = at.parent.children[at.index] === at ? at.index : -1;
      if (index < 0 && at.parent.content !== at) return null;
      steps.push(index < 0 ? 'content' : index);
    }
    return at.parent?.children[0] === at ? steps.reverse() : null;
  }

  /** The items that hold its characters, and the deleted ones among them. */
  itemsIn(text: Y.Text): Y.Item[] {
    return this.runs.flatMap(({ item }) => runAfter(text, item));
  }
}

/** The data and the marks of a text or comment. */
export function readData(text: Y.Text, runs: readonly Token[]): [data: string, marks: Mark[]] {
  const marks: Mark[] = [];
  let data = '';
  for (const { item: token, payload } of runs) {
    const [kind, length, source] = payload;
    if (kind === MARK && Number.isInteger(length) && (length as number) >= 0 && typeof source === 'string')
      marks.push(makeMark(data.length, length as number, source));
    for (let item = token ? token.right : text._start; item && !isToken(item); item = item.right)
      if (!item.deleted) data += charactersOf(item);
  }
  return [data, fittingMarks(marks, data.length)];
}

/** Two edits can make a `--` or a `?>` that neither author wrote. A space takes the place of its last character. */
export function repairedData(node: DataNode): string {
  return node.nodeType === COMMENT_NODE
    ? node.data.replace(/--/g, '- ').replace(/-$/, ' ')
    : node.data.replaceAll('?>', '? ');
}

/** The parts that a node can hold, of those that lie in it. Of two roots or document types, the first counts. */
export function allowedIn(parent: TreeNode, parts: readonly Part[]): Part[] {
  const allowed = parts.filter(({ record }) => record && canHold(parent, record));
  if (parent.nodeType !== DOCUMENT_NODE) return allowed;
  const root = preferred(allowed.filter(({ record }) => isElement(record)));
  const doctype = allowed
    .slice(0, root && allowed.indexOf(root))
    .find(({ record }) => isDocumentType(record));
  return allowed.filter((part) => part === root || part === doctype || 'data' in (part.record as TreeNode));
}

export const preferred = (rivals: readonly Part[]): Part | undefined =>
  rivals.find(({ head }) => !head?.isRemoved) ?? rivals[0];
