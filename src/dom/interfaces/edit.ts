/**
 * Drafts: the DOM's interfaces over a frozen tree, for the length of one edit.
 *
 * This folder is what a browser calls its Web IDL bindings. It has a class for each interface, whose members
 * convert their arguments, call an algorithm in ../algorithms on the node's `Handle`, and give the result as a
 * draft node.
 *
 * Invariants:
 * - A draft node's state is its handle, under the symbol `HANDLE`. Helpers are `#private` or plain functions, so
 *   that a library that probes with `in` sees only the DOM's members.
 * - The frozen tree is never changed. As in immer, the result shares every record that the recipe didn't touch.
 * - Each class is passed to `defineInterface`, which gives it the DOM's name and copies the members of its mixins
 *   onto it. An `interface` of the same name as the class tells TypeScript of those members.
 *
 * For example, `edit(doc, (draft) => draft.body.append('x'))` starts a session and makes the document's draft node.
 * `body` makes one more. `append`, from the mixin `DraftParent`, calls `preInsert`. A snapshot at the end makes new
 * records for the body, `html` and the document, and keeps the one for `head`.
 *
 *   session.ts                                  Starts a draft, and picks the class for each node
 *   node.ts, element.ts, document.ts, ...       An interface, or a few close ones
 *   parent.ts, child.ts                         The mixins ParentNode and ChildNode
 *   indexed.ts, lists.ts, reflection.ts         Live lists; NodeList and its kin; classList, dataset and style
 *   web-idl.ts                                  What all interfaces have in common
 *   window.ts, parsing.ts, browser-names.ts     `createWindow`, for libraries that want a global object
 *   stored-ranges.ts                            `toRange` and `fromRange`
 */

import { recordedOperations } from '../../changes/diff/identity-matching.js';
import { rememberEdit } from '../../changes/operations/last-edit.js';
import type { Operation } from '../../changes/operations/operation.js';
import type { TrackingEditor } from '../../changes/operations/tracking-editor.js';
import { expectFunction } from '../../core/node/arguments.js';
import { element } from '../../core/node/builders.js';
import { fail } from '../../core/node/errors.js';
import { pinHiddenClasses } from '../../core/node/hidden-classes.js';
import { own } from '../../core/node/own.js';
import type {
  AttributeNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  FragmentNode,
  List,
  TreeNode,
} from '../../core/node/types.js';
import { toHandle } from '../algorithms/conversions.js';
import type { Handle } from '../algorithms/handle.js';
import type { DraftAttr } from './attr.js';
import type { DraftDocument } from './document.js';
import type { DraftDocumentType } from './document-type.js';
import type { DraftElement } from './element.js';
import type { DraftNode } from './node.js';
import type { DraftFragment } from './parent.js';
import { type DraftOptions, startSession } from './session.js';

/** The draft node that stands for a type of record. */
export type DraftOf<N extends TreeNode> = N extends { nodeType: 9 }
  ? DraftDocument
  : N extends { nodeType: 1 }
    ? DraftElement
    : N extends { nodeType: 11 }
      ? DraftFragment
      : DraftNode;

/** The record that a type of draft node stands for. */
export type RecordOf<D extends DraftNode> = D extends DraftDocument
  ? DocumentNode
  : D extends DraftElement
    ? ElementNode
    : D extends DraftFragment
      ? FragmentNode
      : D extends DraftAttr
        ? AttributeNode
        : D extends DraftDocumentType
          ? DocumentTypeNode
          : TreeNode;

function runRecipe(root: Handle, recipe: (draft: never) => unknown): TreeNode {
  expectFunction(recipe, 'the recipe');
  try {
    const result = recipe(root.draftNode as never) as PromiseLike<unknown> | undefined;
    if (typeof result?.then !== 'function') return root.working.snapshot();
    // The recipe's promise will reject when it goes on with a finished draft. The error below already reports that.
    result.then(undefined, () => {});
    throw new TypeError(
      "A recipe can't be async. To wait in the middle of an edit, use createDraft and finishDraft",
    );
  } finally {
    root.session.state = 'finished';
  }
}

/**
 * Runs ordinary DOM code on a draft of a tree. Gives a frozen tree that shares all that the recipe
 * didn't touch, or the root itself if nothing changed.
 */
export function edit<Root extends TreeNode>(
  root: Root,
  recipe: (draft: DraftOf<Root>) => void,
  options?: DraftOptions,
): Root {
  return runRecipe(startSession(root, options), recipe) as Root;
}

/** Like `edit`, and also gives the operations as they happened, for a history or a selection to follow. */
export function editWithOperations<Root extends TreeNode>(
  root: Root,
  recipe: (draft: DraftOf<Root>) => void,
  options?: DraftOptions,
): {
  /** The tree after the recipe, as `edit` gives it. */
  readonly root: Root;
  /** What turns the old tree into `root`. A node that was taken out and put back is a move. */
  readonly operations: List<Operation>;
} {
  const before = own(root, 'the root');
  const handle = startSession(before, options, { isLogged: true });
  const result = runRecipe(handle, recipe) as Root;
  const operations = recordedOperations(before, handle.session.editor as TrackingEditor);
  rememberEdit(before, operations, result);
  return Object.freeze({ root: result, operations });
}

/** Starts an edit that lasts until `finishDraft`. */
export function createDraft<Root extends TreeNode>(root: Root, options?: DraftOptions): DraftOf<Root> {
  return startSession(root, options).draftNode as DraftOf<Root>;
}

/** Ends the edit that `createDraft` started, and gives the frozen tree. */
export function finishDraft<D extends DraftNode>(draft: D): RecordOf<D> {
  const { session, working } = toHandle(draft, 'the draft');
  if (session.state !== 'open') {
    fail('InvalidStateError', `Can't finish ${session.state === 'view' ? 'a view' : 'a draft twice'}`);
  }
  if (working !== session.editor.root) {
    throw new TypeError('Expected the root that createDraft gave. For another node, use snapshot');
  }
  session.state = 'finished';
  return working.snapshot() as RecordOf<D>;
}

/** The frozen record that a draft node stands for now. The draft goes on. */
export function snapshot<D extends DraftNode>(node: D): RecordOf<D> {
  return toHandle(node, 'the node').working.snapshot() as RecordOf<D>;
}

/** The DOM's interfaces over a tree, read-only. */
export function view<Root extends TreeNode>(root: Root, options?: DraftOptions): DraftOf<Root> {
  return startSession(root, options, { state: 'view' }).draftNode as DraftOf<Root>;
}

for (const isLogged of [false, true]) {
  const sample = startSession(element('a', {}, element('b')), undefined, { isLogged })
    .draftNode as DraftElement;
  sample.append(sample.childNodes[0], 'c');
  pinHiddenClasses(sample, sample.lastChild);
}
