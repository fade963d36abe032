/** Drafts: the DOM's interfaces over a frozen tree, for the length of one edit. */

import { Editor } from '../../change/editor.js';
import type { Operation } from '../../change/operation.js';
import type { Limits } from '../../markup/limits.js';
import { expectFunction, expectOneOf, expectOptions } from '../../node/arguments.js';
import { element } from '../../node/builders.js';
import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_NODE,
  ENTITY_REFERENCE_NODE,
  NOTATION_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from '../../node/constants.js';
import { fail } from '../../node/errors.js';
import { own } from '../../node/own.js';
import { list, makeDocument } from '../../node/records.js';
import { keepSpecimens } from '../../node/specimens.js';
import type {
  AttributeNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  FragmentNode,
  List,
  TreeNode,
} from '../../node/types.js';
import { isInQuirksMode } from '../../tree/quirks.js';
import { isHtmlTree } from '../../tree/read.js';
import { Working } from '../../tree/working.js';
import { Handle, type Session } from '../handle.js';
import { toHandle } from '../idl.js';
import { BROWSER, LEVEL_3 } from '../standards.js';
import { DraftAttr } from './attr.js';
import { DraftCdata, DraftComment, DraftProcessingInstruction, DraftText } from './character-data.js';
import { DraftEntityReference } from './child.js';
import { DraftDocument, DraftXmlDocument } from './document.js';
import { DraftDocumentType, DraftEntity, DraftNotation } from './document-type.js';
import { DraftElement, elementInterface } from './element.js';
import type { DraftNode } from './node.js';
import { DraftFragment } from './parent.js';

/** Options of `edit`, `createDraft` and `view`. The limits are on `innerHTML` and its kin. */
export interface DraftOptions extends Limits {
  /** Where the two contradict each other: `'browser'`, the default, or `'level3'`. */
  readonly standard?: 'browser' | 'level3';
}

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

const FACES: Readonly<Record<TreeNode['nodeType'], new (handle: Handle) => DraftNode>> = {
  [ELEMENT_NODE]: DraftElement,
  [ATTRIBUTE_NODE]: DraftAttr,
  [TEXT_NODE]: DraftText,
  [CDATA_SECTION_NODE]: DraftCdata,
  [ENTITY_REFERENCE_NODE]: DraftEntityReference,
  [ENTITY_NODE]: DraftEntity,
  [PROCESSING_INSTRUCTION_NODE]: DraftProcessingInstruction,
  [COMMENT_NODE]: DraftComment,
  [DOCUMENT_NODE]: DraftDocument,
  [DOCUMENT_TYPE_NODE]: DraftDocumentType,
  [DOCUMENT_FRAGMENT_NODE]: DraftFragment,
  [NOTATION_NODE]: DraftNotation,
};

function createFace(handle: Handle): DraftNode {
  const { record } = handle;
  if (record.nodeType === ELEMENT_NODE) return new (elementInterface(record))(handle);
  const isXmlDocument = record.nodeType === DOCUMENT_NODE && !handle.isInHtml && !handle.isPlainDocument;
  return new (isXmlDocument ? DraftXmlDocument : FACES[record.nodeType])(handle);
}

function start(
  root: TreeNode,
  options: DraftOptions | undefined,
  { state = 'open', isLogged = false }: { state?: Session['state']; isLogged?: boolean } = {},
): Handle {
  const record = own(root, 'the root');
  const isLevel3 =
    expectOneOf(expectOptions(options).standard ?? 'browser', ['browser', 'level3'], 'standard') === 'level3';
  const editor = new Editor(record, { isLogged });
  const session = {
    editor,
    standard: isLevel3 ? LEVEL_3 : BROWSER,
    limits: { ...expectOptions(options) },
    state,
    hasAnnotations: false,
    createFace,
  };
  if (record.nodeType === DOCUMENT_NODE) {
    return Object.assign(new Handle(editor.root, session, null), { isQuirks: isInQuirksMode(editor.root) });
  }
  // A lone node gets an empty document, so that `ownerDocument.createElement` works.
  const owner = makeDocument({ contentType: isHtmlTree(record) ? 'text/html' : 'application/xml' });
  return new Handle(editor.root, session, new Handle(new Working(owner), session, null));
}

function run(root: Handle, recipe: (draft: never) => unknown): TreeNode {
  expectFunction(recipe, 'the recipe');
  try {
    const result = recipe(root.face as never) as PromiseLike<unknown> | undefined;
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
  return run(start(root, options), recipe) as Root;
}

/** Like `edit`, and also gives the operations as they happened, for a history or a selection to follow. */
export function editWithOperations<Root extends TreeNode>(
  root: Root,
  recipe: (draft: DraftOf<Root>) => void,
  options?: DraftOptions,
): { readonly root: Root; readonly operations: List<Operation> } {
  const handle = start(root, options, { isLogged: true });
  const result = run(handle, recipe) as Root;
  return Object.freeze({ root: result, operations: list(handle.session.editor.log as Operation[]) });
}

/** Starts an edit that lasts until `finishDraft`. */
export function createDraft<Root extends TreeNode>(root: Root, options?: DraftOptions): DraftOf<Root> {
  return start(root, options).face as DraftOf<Root>;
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
  return start(root, options, { state: 'view' }).face as DraftOf<Root>;
}

const specimen = createDraft(element('a', {}, element('b')));
specimen.append(specimen.childNodes[0], 'c');
keepSpecimens(specimen);
