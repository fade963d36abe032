import { normalizeWorking } from '../../changes/normalize/normalize-operations.js';
import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_POSITION_CONTAINED_BY,
  DOCUMENT_POSITION_CONTAINS,
  DOCUMENT_POSITION_DISCONNECTED,
  DOCUMENT_POSITION_FOLLOWING,
  DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC,
  DOCUMENT_POSITION_PRECEDING,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_NODE,
  ENTITY_REFERENCE_NODE,
  NOTATION_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from '../../core/node/constants.js';
import { isEqual } from '../../core/node/equality.js';
import { asciiUpperCase, withPrefix } from '../../core/node/names.js';
import { own } from '../../core/node/own.js';
import { isSpace, textIn, textOf, withValue } from '../../core/node/text.js';
import type { BY_NODE_TYPE, DocumentNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { baseOf } from '../../core/tree/base-uri.js';
import type { Cursor } from '../../core/tree/cursor.js';
import { declaredNamespace, locateNamespace, locatePrefix } from '../../core/tree/namespaces.js';
import { userDataOf } from '../../core/tree/node.js';
import { isNormalized } from '../../core/tree/normalize.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { ancestry } from '../../core/util/walk.js';
import {
  cursorOf,
  domRootOf,
  edgeChild,
  isInclusiveAncestor,
  parentElement,
  parentOf,
  positionOf,
  sibling,
} from '../../core/working/navigation.js';
import { attributeOf, isCaseless } from '../algorithms/attribute-list.js';
import { handleIn, toHandle, toNewNode, toNullable, toText } from '../algorithms/conversions.js';
import { type AnyDraftNode, HANDLE, Handle, type UserDataHandlerOf } from '../algorithms/handle.js';
import { preInsert, preRemove, replace, replaceAllWithText } from '../algorithms/mutation.js';
import { copyInto, NODE_CLONED } from '../algorithms/ownership.js';
import { rename } from '../algorithms/rename.js';
import { hasFeature, isOurFeature } from '../algorithms/standards.js';
import type { DraftAttr } from './attr.js';
import type { DraftCharacterData, DraftProcessingInstruction, DraftText } from './character-data.js';
import type { DraftChild } from './child.js';
import type { DraftDocument } from './document.js';
import type { DraftDocumentType, DraftEntity, DraftNotation } from './document-type.js';
import type { DraftElement } from './element.js';
import { DraftNamedNodeMap, DraftNodeList, NamedNodeSource, NodeSource } from './lists.js';
import type { DraftContent, DraftFragment } from './parent.js';
import { checkConstruction, defineInterface } from './web-idl.js';

/** Hears when a node with user data is cloned (1), imported (2), renamed (4) or adopted (5). */
type UserDataHandler = UserDataHandlerOf<DraftNode>;

/** What a method gives back for a new child: the draft node that it was, or that a frozen node became. */
export type Inserted<Given> = Given extends DraftNode ? Given : DraftNode;

const CONSTANTS = {
  ELEMENT_NODE,
  ATTRIBUTE_NODE,
  TEXT_NODE,
  CDATA_SECTION_NODE,
  ENTITY_REFERENCE_NODE,
  ENTITY_NODE,
  PROCESSING_INSTRUCTION_NODE,
  COMMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  DOCUMENT_FRAGMENT_NODE,
  NOTATION_NODE,
  DOCUMENT_POSITION_DISCONNECTED,
  DOCUMENT_POSITION_PRECEDING,
  DOCUMENT_POSITION_FOLLOWING,
  DOCUMENT_POSITION_CONTAINS,
  DOCUMENT_POSITION_CONTAINED_BY,
  DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC,
} as const;

type Constants = typeof CONSTANTS;

/** Where namespace lookups start: at the node, or for a document at its root element. */
function namespaceScope({ working }: Handle): Cursor {
  return cursorOf(working.record.nodeType === DOCUMENT_NODE ? (edgeChild(working, 1) ?? working) : working);
}

/**
 * The DOM's ChildNode. Its types stand on every node, so that `firstChild` and `parentNode` can have one type
 * and `firstChild?.remove()` still compiles. A document, fragment or attribute doesn't have these methods.
 */
export interface DraftNode extends Constants {
  /** Inserts nodes and strings just before this node. Does nothing if it has no parent. */
  before(...nodes: DraftContent[]): void;
  /** Inserts nodes and strings just after this node. Does nothing if it has no parent. */
  after(...nodes: DraftContent[]): void;
  /** Puts nodes and strings in the place of this node. Does nothing if it has no parent. */
  replaceWith(...nodes: DraftContent[]): void;
  /** Takes this node out of its parent, if it has one. It can be inserted again. */
  remove(): void;
  /** @hidden Only a type: it tells `isElement` and its kin what to narrow a draft node to. */
  readonly [BY_NODE_TYPE]?: {
    1: DraftElement;
    2: DraftAttr;
    3: DraftText;
    4: DraftText;
    5: DraftChild;
    6: DraftEntity;
    7: DraftProcessingInstruction;
    8: DraftCharacterData;
    9: DraftDocument;
    10: DraftDocumentType;
    11: DraftFragment;
    12: DraftNotation;
  };
}

/** The DOM's Node. */
export class DraftNode {
  /** @hidden */
  declare readonly [HANDLE]: Handle;

  constructor(handle: Handle) {
    checkConstruction(new.target, handle instanceof Handle);
    this[HANDLE] = handle;
  }

  /** 1 for an element, 3 for text, and so on. Comparing it narrows no type: use `isElement` and its kin. */
  get nodeType(): TreeNode['nodeType'] {
    return this[HANDLE].record.nodeType;
  }

  /** The name with its prefix, in capitals for an HTML element in a page. `#text` and the like for nameless nodes. */
  get nodeName(): string {
    const name = nodeNameOf(this[HANDLE].record);
    return isCaseless(this[HANDLE]) ? asciiUpperCase(name) : name;
  }

  /** An attribute's value, or the data of text, a comment or an instruction. Otherwise `null`, and can't be set. */
  get nodeValue(): string | null {
    const { record, working } = this[HANDLE];
    return 'data' in record ? record.data : 'value' in record ? attributeOf(working).value : null;
  }

  set nodeValue(value: string | null) {
    const { record, working } = this[HANDLE];
    const inserted = toText(value ?? '');
    if ('data' in record)
      this[HANDLE].edit().splice(working, { offset: 0, count: record.data.length, inserted });
    else if ('value' in record)
      this[HANDLE].edit().resetAttribute(working, withValue(attributeOf(working), inserted));
  }

  /**
   * All the text below, without comments and instructions. Setting it replaces the children by one Text node. `null`
   * for a document or a document type.
   */
  get textContent(): string | null {
    const { working, standard } = this[HANDLE];
    const node = working.snapshot();
    const declared =
      standard.hasAllSpaceInText || node.nodeType === ATTRIBUTE_NODE
        ? undefined
        : this[HANDLE].dtd?.elementContent;
    const text = textOf(node);
    if (text === null || !declared?.length) return text;
    return 'data' in node
      ? text
      : textIn([node], ({ data }, parent) => isSpace(data) && declared.includes(nodeNameOf(parent)));
  }

  set textContent(value: string | null) {
    const { record } = this[HANDLE];
    if ('data' in record || 'value' in record) {
      this.nodeValue = value;
    } else if ('childNodes' in record && record.nodeType !== DOCUMENT_NODE) {
      replaceAllWithText(this[HANDLE], toText(value ?? ''));
    }
  }

  /** `null` for a name in no namespace, and for all but elements and attributes. `renameNode` changes it. */
  get namespaceURI(): string | null {
    return (this[HANDLE].record as ElementNode).namespaceURI ?? null;
  }

  /** The name without its prefix, in its own case. `null` for all but elements and attributes. */
  get localName(): string | null {
    return this[HANDLE].isLevel1 ? null : ((this[HANDLE].record as ElementNode).localName ?? null);
  }

  /** The part of the name before the colon, or `null`. Unlike in a browser, it can be set. */
  get prefix(): string | null {
    return (this[HANDLE].record as ElementNode).prefix ?? null;
  }

  set prefix(prefix: string | null) {
    const handle = this[HANDLE];
    if (!('localName' in handle.record)) return;
    handle.edit();
    rename(handle, withPrefix(handle.record, toNullable(prefix)));
  }

  /** An element's attributes as a live map, and `null` for any other node. */
  get attributes(): DraftNamedNodeMap<DraftAttr> | null {
    const handle = this[HANDLE];
    if (handle.record.nodeType !== ELEMENT_NODE) return null;
    return handle.sameObject(
      'attributes',
      () => new DraftNamedNodeMap(new NamedNodeSource<DraftAttr>(handle, handle.working.attributes)),
    );
  }

  /** What relative URIs here are resolved against: the document's URI, as `xml:base` or `<base>` changes it. */
  get baseURI(): string | null {
    const { working, owner, standard, record } = this[HANDLE];
    if (record.nodeType === ENTITY_NODE || record.nodeType === NOTATION_NODE) {
      return (record.nodeType === ENTITY_NODE && record.baseURI) || (this.ownerDocument?.baseURI ?? null);
    }
    if (
      !standard.inheritsBaseUri &&
      ![ELEMENT_NODE, ENTITY_REFERENCE_NODE, PROCESSING_INSTRUCTION_NODE, DOCUMENT_NODE].includes(
        record.nodeType,
      )
    ) {
      return null;
    }
    const document = (owner?.working.snapshot() ?? null) as DocumentNode | null;
    return (
      baseOf(
        ancestry(cursorOf(working)).map(({ node }) => node),
        document,
      ) ?? standard.absentUri
    );
  }

  /** The document that the node belongs to, even while it is not in the tree. `null` for a document. */
  get ownerDocument(): DraftDocument | null {
    const { owner } = this[HANDLE];
    return owner && owner !== this[HANDLE] ? (owner.draftNode as DraftDocument) : null;
  }

  /** `null` for a root, a removed node, an attribute and a template's content. */
  get parentNode(): DraftNode | null {
    return this[HANDLE].draftNodeOf(parentOf(this[HANDLE].working));
  }

  /** The parent if that is an element, so `null` for the root element. */
  get parentElement(): DraftElement | null {
    return this[HANDLE].draftNodeOf(parentElement(this[HANDLE].working));
  }

  /** A live list of all children, text and comments too. Copy it before a loop that removes some. */
  get childNodes(): DraftNodeList {
    return this[HANDLE].sameObject('childNodes', () => new DraftNodeList(new NodeSource(this[HANDLE])));
  }

  /** The first child of any type, which in an indented file is often white space. */
  get firstChild(): DraftNode | null {
    return this[HANDLE].draftNodeOf(this[HANDLE].working.children.at(0));
  }

  /** The last child of any type, which in an indented file is often white space. */
  get lastChild(): DraftNode | null {
    const { children } = this[HANDLE].working;
    return this[HANDLE].draftNodeOf(children.at(children.length - 1));
  }

  /** The node just before this one in its parent, of any type, or `null` at the start. */
  get previousSibling(): DraftNode | null {
    return this[HANDLE].draftNodeOf(sibling(this[HANDLE].working, -1));
  }

  /** The node just after this one in its parent, of any type, or `null` at the end. */
  get nextSibling(): DraftNode | null {
    return this[HANDLE].draftNodeOf(sibling(this[HANDLE].working, 1));
  }

  /** Whether the topmost ancestor is a document. */
  get isConnected(): boolean {
    return this.getRootNode().nodeType === DOCUMENT_NODE;
  }

  /** The topmost ancestor, or this node if it has no parent. */
  getRootNode(): DraftNode {
    return this[HANDLE].handleOf(domRootOf(this[HANDLE].working)).draftNode as DraftNode;
  }

  /** Whether there is a child of any type. White space counts, and a template's content doesn't. */
  hasChildNodes(): boolean {
    return this[HANDLE].working.children.length > 0;
  }

  /** Whether this is an element with an attribute. Namespace declarations and a DTD's defaults count. */
  hasAttributes(): boolean {
    return this[HANDLE].working.attributes.length > 0;
  }

  /** Whether `other` is this node or a descendant. An attribute is no descendant of its element. */
  contains(other: DraftNode | null): boolean {
    return (
      other !== null &&
      other !== undefined &&
      isInclusiveAncestor(this[HANDLE].working, toHandle(other).working)
    );
  }

  /**
   * Inserts `node` before `child`, or last for `null`, and gives it as a draft node. A node that is in the tree is
   * moved, and a fragment is emptied. Throws a `HierarchyRequestError` if it can't stand here, and a `NotFoundError`
   * if `child` is no child of this node.
   */
  insertBefore<Given extends DraftNode | TreeNode>(node: Given, child: DraftNode | null): Inserted<Given> {
    const added = toNewNode(this[HANDLE], node);
    preInsert(
      this[HANDLE],
      [added],
      child === null || child === undefined ? null : toHandle(child, 'the reference child').working,
    );
    return added.draftNode as Inserted<Given>;
  }

  /**
   * Makes a draft node or a frozen one the last child, and gives it as a draft node. A node that is in the tree is
   * moved, and a fragment is emptied. Throws a `HierarchyRequestError` if it can't stand here.
   */
  appendChild<Given extends DraftNode | TreeNode>(node: Given): Inserted<Given> {
    return this.insertBefore(node, null);
  }

  /** Puts `node` in the place of `child`, and gives `child`. Throws as `insertBefore` does. */
  replaceChild<Child extends DraftNode>(node: DraftNode | TreeNode, child: Child): Child {
    replace(this[HANDLE], [toNewNode(this[HANDLE], node)], toHandle(child, 'the old child'));
    return child;
  }

  /** Takes `child` out and gives it. Throws a `NotFoundError` if it is no child of this node. */
  removeChild<Child extends DraftNode>(child: Child): Child {
    preRemove(this[HANDLE], toHandle(child, 'the child'));
    return child;
  }

  /** A copy without a parent. It has the attributes, but the children only with `deep`. */
  cloneNode(deep = false): this {
    return copyInto(this[HANDLE], this[HANDLE], { deep: Boolean(deep), operation: NODE_CLONED })
      .draftNode as this;
  }

  /** Joins adjacent Text nodes and removes empty ones, at any depth. It leaves a template's content alone. */
  normalize(): void {
    const { working, owner } = this[HANDLE];
    const characters = owner?.parameters?.flags['normalize-characters'] ?? false;
    if (working.locksParts || (this[HANDLE].isInView && isNormalized(working.record, { characters }))) return;
    normalizeWorking(this[HANDLE].edit(), working, { characters, entersTemplates: false });
  }

  /** Whether `other` is this very node. One record that stands in a tree twice is two draft nodes. */
  isSameNode(other: DraftNode | null): boolean {
    return other !== null && other !== undefined && toHandle(other) === this[HANDLE];
  }

  /** Whether a draft node or a frozen one has the same names, values and children. Attributes may be in any order. */
  isEqualNode(other: DraftNode | TreeNode | null): boolean {
    if (other === null || other === undefined) return false;
    const { working, standard, isLevel1 } = this[HANDLE];
    const handle = handleIn(other);
    const node = handle?.working.snapshot() ?? own(other as TreeNode);
    return (
      isLevel1 === (handle?.isLevel1 ?? false) &&
      isEqual(working.snapshot(), node, { level3: standard.comparesDtd, content: false })
    );
  }

  /** Where `other` stands, as a sum of flags: 2 before this node, 4 after, 8 around, 16 inside, 1 in another tree. */
  compareDocumentPosition(other: DraftNode): number {
    return positionOf(this[HANDLE].working, toHandle(other).working);
  }

  /** The namespace that a prefix stands for here, or `null`. Pass `null` for the default namespace. */
  lookupNamespaceURI(prefix: string | null): string | null {
    const scope = namespaceScope(this[HANDLE]);
    if (this[HANDLE].standard.hasImpliedBindings) return locateNamespace(scope, toNullable(prefix));
    return prefix === '' ? null : declaredNamespace(scope, toNullable(prefix));
  }

  /** A prefix that stands for a namespace here, or `null`. Being the default namespace gives it none. */
  lookupPrefix(namespace: string | null): string | null {
    return locatePrefix(namespaceScope(this[HANDLE]), toNullable(namespace), this[HANDLE].standard);
  }

  /** Whether an element without a prefix would be in this namespace here. */
  isDefaultNamespace(namespace: string | null): boolean {
    const isInElement = ancestry(namespaceScope(this[HANDLE])).some(
      ({ node }) => node.nodeType === ELEMENT_NODE,
    );
    return (
      (isInElement || this[HANDLE].standard.hasImpliedBindings) &&
      this.lookupNamespaceURI(null) === toNullable(namespace)
    );
  }

  /** Always true by default. With `standard: 'level3'`, true only for Core, XML and XMLVersion. */
  isSupported(feature: string, version: string | null = null): boolean {
    return hasFeature(this[HANDLE].standard, feature, version);
  }

  /** This node for the features Core, XML and XMLVersion, and `null` for any other. */
  getFeature(feature: string, version: string | null = null): this | null {
    return isOurFeature(feature, version) ? this : null;
  }

  /** What was set during this draft, or else what the record has stored under the key. */
  getUserData(key: string): unknown {
    const entry = this[HANDLE].userData?.get(toText(key));
    return entry ? entry.data : userDataOf(this[HANDLE].record, toText(key));
  }

  /** Keeps any value for the life of the draft. It does not go into the record. */
  setUserData(key: string, data: unknown, handler: UserDataHandler | null = null): unknown {
    const old = this.getUserData(key);
    const handle = this[HANDLE];
    handle.userData ??= new Map();
    handle.userData.set(toText(key), {
      data,
      handler: data === null ? null : (handler as UserDataHandlerOf<AnyDraftNode> | null),
    });
    handle.session.hasAnnotations = true;
    return old;
  }
}

defineInterface(DraftNode, 'Node', { constants: CONSTANTS });
