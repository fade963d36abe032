/**
 * The DOM Standard's algorithms, run on a working tree.
 *
 * A draft node has three layers, split as jsdom splits a wrapper from its implementation:
 *
 *   DraftElement   What users hold (../interfaces). It has the DOM's members and no others.
 *     Handle       What the DOM knows of a node and a record doesn't: its owner document, its user data.
 *       Working    The mutable node: its parent, its children and its record (core/working).
 *
 * This folder is the middle layer. It takes and gives handles, and imports none of the classes that users see.
 *
 * Invariants:
 * - A working node has at most one handle, and a handle at most one draft node, each made at first need. That is
 *   why `p.firstChild === p.firstChild`.
 * - A node in a tree is only changed through the session's `Editor`, which logs operations and moves the ends of
 *   live ranges. The editor checks nothing, so an algorithm gets it from `handle.edit()`, which refuses a view, a
 *   finished draft and an entity's content.
 * - No algorithm asks which standard is in force. It asks `handle.standard` about one point, such as `adopts`.
 *
 * For example, `ul.appendChild(li)` calls `preInsert` with the two handles. That checks the hierarchy. If `li` has
 * a parent in the same document, it then calls `editor.move`. If not, it detaches `li`, adopts it and calls
 * `editor.insert`.
 *
 *   mutation.ts          Insert, remove and replace
 *   ownership.ts         Clone, import and adopt
 *   attribute-list.ts    Attributes, with set-attribute.ts for Attr nodes and defaults.ts for what the DTD adds
 *   ranges.ts            Range
 *   traversal.ts         NodeIterator and TreeWalker
 *   collection-cache.ts  The elements of a live HTMLCollection
 *   markup.ts            innerHTML and its kin
 *   standards.ts         Where Level 3 and the DOM Standard differ; rename.ts and whole-text.ts are Level 3's own
 *   conversions.ts       Web IDL's conversions of arguments
 */

import type { Parameters } from '../../changes/normalize/parameters.js';
import { checkUnlocked } from '../../changes/operations/apply.js';
import type { Editor } from '../../changes/operations/editor.js';
import { DOCUMENT_FRAGMENT_NODE, DOCUMENT_NODE, DOCUMENT_TYPE_NODE } from '../../core/node/constants.js';
import { describeNode, fail } from '../../core/node/errors.js';
import { checkWritable } from '../../core/node/hierarchy.js';
import { makeDocument } from '../../core/node/records.js';
import type { DocumentNode, DocumentTypeNode, TreeNode } from '../../core/node/types.js';
import { rootOf } from '../../core/util/walk.js';
import { Working } from '../../core/working/working.js';
import type { Limits } from '../../formats/shared/limits.js';
import type { CaseRules } from '../../query/record-tests.js';
import type { Standard } from './standards.js';

/** The key under which a draft node keeps its handle. */
export const HANDLE = Symbol('handle');

/** A `DraftNode`, as far as this folder knows it. */
export interface AnyDraftNode {
  readonly [HANDLE]: Handle;
}

type UserDataCallback<Node> = (
  operation: number,
  key: string,
  data: unknown,
  source: Node,
  copy: Node | null,
) => void;

/** The DOM's UserDataHandler. */
export type UserDataHandlerOf<Node> = UserDataCallback<Node> | { handle: UserDataCallback<Node> };

/** One edit, with all the documents and loose nodes that are made during it. */
export interface Session {
  readonly editor: Editor;
  readonly standard: Standard;
  /** The options of `edit`, for their limits on markup that is parsed into the draft. */
  readonly options: Limits;
  state: 'open' | 'finished' | 'view';
  /** Whether any handle has user data or is a Level 1 node, so that a copy has to look at each. */
  hasAnnotations: boolean;
  /** The window that the draft belongs to, if `createWindow` or one of a window's constructors started it. */
  readonly window: Readonly<Record<string, unknown>> | null;
  createDraftNode(handle: Handle): AnyDraftNode;
}

/** A linked list of what `sameObject` has made. A node has few, so this is smaller than a `Map`. */
interface SameObject {
  readonly member: string;
  readonly object: object;
  readonly next: SameObject | null;
}

/** What the DOM knows of a node beyond its record and its place in the working tree. */
export class Handle {
  readonly working: Working;
  session: Session;
  /** The owner document. A document is its own, and a Level 3 document type may have none yet. */
  owner: Handle | null;
  /** Whether it is a "DOM Level 1 node", whose `localName` is `null`. Only under Level 3. */
  isLevel1 = false;
  userData: Map<string, { data: unknown; handler: UserDataHandlerOf<AnyDraftNode> | null }> | null = null;
  /** A document's `domConfig`, once that was asked for. */
  parameters: Parameters<unknown> | null = null;
  /** Whether a document was parsed in quirks mode. One that the DOM makes never is. */
  isQuirks = false;
  /** Whether an XML document is no XMLDocument, as one from `new Document` or a DOMParser isn't. */
  isPlainDocument = false;
  private cachedDraftNode: AnyDraftNode | null = null;
  private sameObjects: SameObject | null = null;
  private inertDocument: Handle | null = null;

  constructor(working: Working, session: Session, owner: Handle | null) {
    this.working = working;
    this.session = session;
    this.owner = working.record.nodeType === DOCUMENT_NODE ? this : owner;
    working.attachment = this;
  }

  /** The object that users see for this node. */
  get draftNode(): AnyDraftNode {
    this.cachedDraftNode ??= this.session.createDraftNode(this);
    return this.cachedDraftNode;
  }

  /** Web IDL's `[SameObject]`: a member such as `childNodes` gives the object that it gave the first time. */
  sameObject<T extends object>(member: string, create: () => T): T {
    for (let entry = this.sameObjects; entry; entry = entry.next)
      if (entry.member === member) return entry.object as T;
    const object = create();
    this.sameObjects = { member, object, next: this.sameObjects };
    return object;
  }

  get record(): TreeNode {
    return this.working.record;
  }

  get standard(): Standard {
    return this.session.standard;
  }

  get isInHtml(): boolean {
    return (this.owner?.record as DocumentNode | undefined)?.contentType === 'text/html';
  }

  get caseRules(): CaseRules {
    return { isHtml: this.isInHtml, isQuirks: this.owner?.isQuirks ?? false };
  }

  /** The document type of the owner document. */
  get doctype(): Working | null {
    const children = this.owner?.working.children;
    for (let index = 0; children && index < children.length; index++) {
      if (children.recordAt(index).nodeType === DOCUMENT_TYPE_NODE) return children.at(index);
    }
    return null;
  }

  get dtd(): DocumentTypeNode | undefined {
    return this.doctype?.record as DocumentTypeNode | undefined;
  }

  /** The document that owns the content of this node's templates: HTML's "template contents owner document". */
  get contentOwner(): Handle | null {
    const { owner } = this;
    if (!owner || !this.standard.adopts) return owner;
    if (!owner.inertDocument) {
      owner.inertDocument = this.create(
        makeDocument({ contentType: this.isInHtml ? 'text/html' : 'application/xml' }),
      );
      owner.inertDocument.inertDocument = owner.inertDocument;
    }
    return owner.inertDocument;
  }

  /** The handle of a node that was reached from this one. A new handle takes its session and owner from this one. */
  handleOf(working: Working): Handle {
    if (working.attachment) return working.attachment as Handle;
    const isContent = working.parent === this.working && working.record.nodeType === DOCUMENT_FRAGMENT_NODE;
    return new Handle(working, this.session, isContent ? this.contentOwner : this.owner);
  }

  /** The draft node of a node that was reached from this one, or `null` for none. */
  draftNodeOf<F extends AnyDraftNode>(working: Working | null | undefined): F | null {
    return working ? (this.handleOf(working).draftNode as F) : null;
  }

  /** A node without a parent, in the same document. */
  create(record: TreeNode): Handle {
    return this.handleOf(new Working(record));
  }

  /** Whether it is in the tree of a view. Copies and new nodes are not, and can be changed. */
  get isInView(): boolean {
    return this.session.state === 'view' && rootOf(this.working) === this.session.editor.root;
  }

  /**
   * Throws unless this node may be changed, and gives the editor to change it with. Also called for the check
   * alone.
   */
  edit(): Editor {
    const { state, editor } = this.session;
    if (this.isInView) {
      fail(
        'NoModificationAllowedError',
        `Can't change ${describeNode(this.record)}: a view is read-only. Use edit`,
      );
    }
    if (state === 'finished') {
      fail(
        'InvalidStateError',
        `Can't change ${describeNode(this.record)}: its draft is finished. Start another edit`,
      );
    }
    checkUnlocked(this.working);
    return editor;
  }

  /** The same for changing its children, which an entity and an entity reference refuse. */
  editChildren(): Editor {
    const editor = this.edit();
    checkWritable(this.record);
    return editor;
  }

  /** Notes that a method without a namespace, such as `createElement`, made this node. See `isLevel1`. */
  markLevel1(): this {
    this.isLevel1 = this.standard.hasLevel1Nodes && !this.isInHtml;
    this.session.hasAnnotations ||= this.isLevel1;
    return this;
  }
}
