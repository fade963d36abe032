/** Drafts: the DOM's interfaces over a frozen tree, for the length of one edit. */

import type { Operation } from '../../changes/operations/operation.js';
import { noteOutcome } from '../../changes/operations/outcome.js';
import { expectFunction } from '../../core/node/arguments.js';
import { element } from '../../core/node/builders.js';
import { fail } from '../../core/node/errors.js';
import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import { keepSpecimens } from '../../core/node/specimens.js';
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
import type { Detours } from '../algorithms/detours.js';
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
    // The rest of the recipe will meet a finished draft. This error says why, so that one needn't.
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
): { readonly root: Root; readonly operations: List<Operation> } {
  const before = own(root, 'the root');
  const handle = startSession(before, options, { isLogged: true });
  const result = runRecipe(handle, recipe) as Root;
  const operations = list((handle.session.detours as Detours).operationsFrom(before));
  noteOutcome(before, operations, result);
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

const specimen = createDraft(element('a', {}, element('b')));
specimen.append(specimen.childNodes[0], 'c');
keepSpecimens(specimen);
