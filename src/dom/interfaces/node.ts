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
  before(...nodes: DraftContent[]): void;
  after(...nodes: DraftContent[]): void;
  replaceWith(...nodes: DraftContent[]): void;
  remove(): void;
  /** Only a type: it tells `isElement` and its kin what to narrow a draft node to. */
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
  declare readonly [HANDLE]: Handle;

  constructor(handle: Handle) {
    checkConstruction(new.target, handle, Handle);
    this[HANDLE] = handle;
  }

  get nodeType(): TreeNode['nodeType'] {
    return this[HANDLE].record.nodeType;
  }

  get nodeName(): string {
    const name = nodeNameOf(this[HANDLE].record);
    return isCaseless(this[HANDLE]) ? asciiUpperCase(name) : name;
  }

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

  get namespaceURI(): string | null {
    return (this[HANDLE].record as ElementNode).namespaceURI ?? null;
  }

  get localName(): string | null {
    return this[HANDLE].isLevel1 ? null : ((this[HANDLE].record as ElementNode).localName ?? null);
  }

  get prefix(): string | null {
    return (this[HANDLE].record as ElementNode).prefix ?? null;
  }

  set prefix(prefix: string | null) {
    const handle = this[HANDLE];
    if (!('localName' in handle.record)) return;
    handle.edit();
    rename(handle, withPrefix(handle.record, toNullable(prefix)));
  }

  get attributes(): DraftNamedNodeMap<DraftAttr> | null {
    const handle = this[HANDLE];
    if (handle.record.nodeType !== ELEMENT_NODE) return null;
    return handle.sameObject(
      'attributes',
      () => new DraftNamedNodeMap(new NamedNodeSource<DraftAttr>(handle, handle.working.attributes)),
    );
  }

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

  get ownerDocument(): DraftDocument | null {
    const { owner } = this[HANDLE];
    return owner && owner !== this[HANDLE] ? (owner.draftNode as DraftDocument) : null;
  }

  get parentNode(): DraftNode | null {
    return this[HANDLE].draftNodeOf(parentOf(this[HANDLE].working));
  }

  get parentElement(): DraftElement | null {
    return this[HANDLE].draftNodeOf(parentElement(this[HANDLE].working));
  }

  get childNodes(): DraftNodeList {
    return this[HANDLE].sameObject('childNodes', () => new DraftNodeList(new NodeSource(this[HANDLE])));
  }

  get firstChild(): DraftNode | null {
    return this[HANDLE].draftNodeOf(this[HANDLE].working.children.at(0));
  }

  get lastChild(): DraftNode | null {
    const { children } = this[HANDLE].working;
    return this[HANDLE].draftNodeOf(children.at(children.length - 1));
  }

  get previousSibling(): DraftNode | null {
    return this[HANDLE].draftNodeOf(sibling(this[HANDLE].working, -1));
  }

  get nextSibling(): DraftNode | null {
    return this[HANDLE].draftNodeOf(sibling(this[HANDLE].working, 1));
  }

  get isConnected(): boolean {
    return this.getRootNode().nodeType === DOCUMENT_NODE;
  }

  getRootNode(): DraftNode {
    return this[HANDLE].handleOf(domRootOf(this[HANDLE].working)).draftNode as DraftNode;
  }

  hasChildNodes(): boolean {
    return this[HANDLE].working.children.length > 0;
  }

  hasAttributes(): boolean {
    return this[HANDLE].working.attributes.length > 0;
  }

  contains(other: DraftNode | null): boolean {
    return (
      other !== null &&
      other !== undefined &&
      isInclusiveAncestor(this[HANDLE].working, toHandle(other).working)
    );
  }

  insertBefore<Given extends DraftNode | TreeNode>(node: Given, child: DraftNode | null): Inserted<Given> {
    const added = toNewNode(this[HANDLE], node);
    preInsert(
      this[HANDLE],
      [added],
      child === null || child === undefined ? null : toHandle(child, 'the reference child').working,
    );
    return added.draftNode as Inserted<Given>;
  }

  appendChild<Given extends DraftNode | TreeNode>(node: Given): Inserted<Given> {
    return this.insertBefore(node, null);
  }

  replaceChild<Child extends DraftNode>(node: DraftNode | TreeNode, child: Child): Child {
    replace(this[HANDLE], [toNewNode(this[HANDLE], node)], toHandle(child, 'the old child'));
    return child;
  }

  removeChild<Child extends DraftNode>(child: Child): Child {
    preRemove(this[HANDLE], toHandle(child, 'the child'));
    return child;
  }

  cloneNode(deep = false): this {
    return copyInto(this[HANDLE], this[HANDLE], { deep: Boolean(deep), operation: NODE_CLONED })
      .draftNode as this;
  }

  normalize(): void {
    const { working, owner } = this[HANDLE];
    const characters = owner?.parameters?.flags['normalize-characters'] ?? false;
    if (working.locksParts || (this[HANDLE].isInView && isNormalized(working.record, { characters }))) return;
    normalizeWorking(this[HANDLE].edit(), working, { characters, entersTemplates: false });
  }

  isSameNode(other: DraftNode | null): boolean {
    return other !== null && other !== undefined && toHandle(other) === this[HANDLE];
  }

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

  compareDocumentPosition(other: DraftNode): number {
    return positionOf(this[HANDLE].working, toHandle(other).working);
  }

  lookupNamespaceURI(prefix: string | null): string | null {
    const scope = namespaceScope(this[HANDLE]);
    if (this[HANDLE].standard.hasImpliedBindings) return locateNamespace(scope, toNullable(prefix));
    return prefix === '' ? null : declaredNamespace(scope, toNullable(prefix));
  }

  lookupPrefix(namespace: string | null): string | null {
    return locatePrefix(namespaceScope(this[HANDLE]), toNullable(namespace), this[HANDLE].standard);
  }

  isDefaultNamespace(namespace: string | null): boolean {
    const isInElement = ancestry(namespaceScope(this[HANDLE])).some(
      ({ node }) => node.nodeType === ELEMENT_NODE,
    );
    return (
      (isInElement || this[HANDLE].standard.hasImpliedBindings) &&
      this.lookupNamespaceURI(null) === toNullable(namespace)
    );
  }

  isSupported(feature: string, version: string | null = null): boolean {
    return hasFeature(this[HANDLE].standard, feature, version);
  }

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
