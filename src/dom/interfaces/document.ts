import { cdata, comment, processingInstruction, text } from '../../core/node/builders.js';
import {
  ATTRIBUTE_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  HTML_NAMESPACE,
  SVG_NAMESPACE,
} from '../../core/node/constants.js';
import { describeNode, fail, quote } from '../../core/node/errors.js';
import { asciiLowerCase, checkName, unsplitName, validateAndExtract } from '../../core/node/names.js';
import { childrenOf, makeAttribute, makeElement, makeFragment } from '../../core/node/records.js';
import { asXhtml } from '../../core/node/spelling.js';
import { isTextual, setData, textIn } from '../../core/node/text.js';
import type { DocumentNode, ElementNode, Name, TreeNode } from '../../core/node/types.js';
import { expectNamed } from '../../core/tree/node.js';
import { htmlTokens } from '../../core/util/words.js';
import { childElements } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { findBelow } from '../../query/search.js';
import { refreshDefaults, removeAttribute } from '../algorithms/attribute-list.js';
import { toHandle, toNewNode, toNullable, toText } from '../algorithms/conversions.js';
import { HANDLE, type Handle } from '../algorithms/handle.js';
import { checkRemovable, remove } from '../algorithms/mutation.js';
import {
  adopt,
  callUserDataHandlers,
  copyInto,
  NODE_ADOPTED,
  NODE_IMPORTED,
  NODE_RENAMED,
  referenceIn,
} from '../algorithms/ownership.js';
import { LiveRange } from '../algorithms/ranges.js';
import { rename } from '../algorithms/rename.js';
import { NodeIteratorState, TreeWalkerState } from '../algorithms/traversal.js';
import type { DraftAttr } from './attr.js';
import type { DraftCharacterData, DraftProcessingInstruction, DraftText } from './character-data.js';
import type { DraftChild } from './child.js';
import { DraftConfiguration, normalizeDraft } from './configuration.js';
import type { DraftDocumentType } from './document-type.js';
import { type DraftElement, elementInterface } from './element.js';
import { DraftImplementation } from './implementation.js';
import { DraftNode, type Inserted } from './node.js';
import { type DraftFragment, DraftParent } from './parent.js';
import { DraftRange } from './range.js';
import {
  type DraftNodeFilter,
  DraftNodeIterator,
  DraftTreeWalker,
  SHOW_ALL,
  toTraversal,
} from './traversal.js';
import { defineInterface } from './web-idl.js';

function isNamed(node: Working | undefined, namespace: string, ...localNames: string[]): boolean {
  const element = node?.record as ElementNode | undefined;
  return element?.namespaceURI === namespace && localNames.includes(element.localName);
}

/** A node that `document` is to import or adopt, if it is of a type that can change documents. */
function toTransferable(document: Handle, value: unknown, verb: string): Handle {
  const node = toNewNode(document, value);
  const { nodeType } = node.record;
  if (nodeType === DOCUMENT_NODE || (nodeType === DOCUMENT_TYPE_NODE && !document.standard.ownsDoctypes)) {
    fail('NotSupportedError', `Can't ${verb} ${describeNode(node.record)}`);
  }
  return node;
}

export interface DraftDocument extends DraftParent {}

/** The DOM's Document. */
export class DraftDocument extends DraftNode {
  /** Errors are always checked, whatever this is set to. */
  strictErrorChecking = true;

  get #record(): DocumentNode {
    return this[HANDLE].record as DocumentNode;
  }

  #set(field: keyof DocumentNode, value: string | boolean | null): void {
    this[HANDLE].edit().set(this[HANDLE].working, field, value);
  }

  #checkIsXml(what: string): void {
    if (this[HANDLE].isInHtml) fail('NotSupportedError', `An HTML document has no ${what}`);
  }

  #create<Created extends DraftNode>(record: TreeNode): Created {
    return this[HANDLE].create(record).draftNode as Created;
  }

  /** Makes other documents and document types, which last as long as this draft. */
  get implementation(): DraftImplementation {
    return this[HANDLE].sameObject('implementation', () => new DraftImplementation(this[HANDLE]));
  }

  /** The parameters that `normalizeDocument` follows. They don't go into the record. */
  get domConfig(): DraftConfiguration {
    return this[HANDLE].sameObject('domConfig', () => new DraftConfiguration(this[HANDLE]));
  }

  /** The node for `<!DOCTYPE>`, or `null` if there is none. */
  get doctype(): DraftDocumentType | null {
    return this[HANDLE].draftNodeOf(this[HANDLE].doctype);
  }

  /** The root element, or `null` while there is none. */
  get documentElement(): DraftElement | null {
    return this.firstElementChild;
  }

  /** The media type. With `'text/html'` the document follows HTML's rules for names and markup, and else XML's. */
  get contentType(): string {
    return this.#record.contentType;
  }

  /** Where the document is from, for `baseURI`. If unknown: `'about:blank'`, or `null` with `standard: 'level3'`. */
  get documentURI(): string | null {
    return this.#record.documentURI ?? this[HANDLE].standard.absentUri;
  }

  set documentURI(uri: string | null) {
    this.#set('documentURI', uri === null ? null : toText(uri));
  }

  /** The same as `documentURI`, but read-only. */
  get URL(): string | null {
    return this.documentURI;
  }

  /** The encoding that the bytes were read in. After a string: `'UTF-8'`, or `null` with `standard: 'level3'`. */
  get inputEncoding(): string | null {
    return this.#record.inputEncoding ?? (this[HANDLE].standard.absentUri && 'UTF-8');
  }

  /** The browser's name for `inputEncoding`. */
  get characterSet(): string | null {
    return this.inputEncoding;
  }

  /** An old name for `inputEncoding`. */
  get charset(): string | null {
    return this.inputEncoding;
  }

  /** `'BackCompat'` for a page in quirks mode, where selectors ignore the case of classes and IDs. */
  get compatMode(): 'BackCompat' | 'CSS1Compat' {
    return this[HANDLE].isQuirks ? 'BackCompat' : 'CSS1Compat';
  }

  /** Always `'complete'`, so that a library doesn't wait for an event. */
  get readyState(): 'complete' {
    return 'complete';
  }

  /** The window, for the document that `createWindow` was given. */
  get defaultView(): object | null {
    const { window } = this[HANDLE].session;
    return window?.document === this ? window : null;
  }

  /** The location of `defaultView`, so `null` without a window. */
  get location(): {
    /** The document's URL when the window was made. */
    readonly href: string;
  } | null {
    return (this.defaultView as Pick<DraftDocument, 'location'> | null)?.location ?? null;
  }

  /** The encoding that the XML declaration names, or `null`. `inputEncoding` is the one that was used. */
  get xmlEncoding(): string | null {
    return this.#record.xmlEncoding;
  }

  /** `'1.0'` unless declared otherwise, and `null` in HTML. Setting any but 1.0 or 1.1 throws a `NotSupportedError`. */
  get xmlVersion(): string | null {
    return this[HANDLE].isInHtml ? null : (this.#record.xmlVersion ?? '1.0');
  }

  set xmlVersion(version: string | null) {
    this.#checkIsXml('XML version');
    if (version !== '1.0' && version !== '1.1') {
      fail('NotSupportedError', `The XML version ${quote(toText(version))} is neither 1.0 nor 1.1`);
    }
    this.#set('xmlVersion', version);
  }

  /** Whether the XML declaration says `standalone="yes"`. Setting it in HTML throws a `NotSupportedError`. */
  get xmlStandalone(): boolean {
    return this.#record.xmlStandalone;
  }

  set xmlStandalone(isStandalone: boolean) {
    this.#checkIsXml('XML declaration');
    this.#set('xmlStandalone', Boolean(isStandalone));
  }

  /** The first child of the root `html` element that has one of some names. */
  #section(...localNames: string[]): DraftElement | null {
    const [root] = childElements(this[HANDLE].working);
    const sections = isNamed(root, HTML_NAMESPACE, 'html') ? childElements(root) : [];
    return this[HANDLE].draftNodeOf(
      sections.find((section) => isNamed(section, HTML_NAMESPACE, ...localNames)),
    );
  }

  /** The first `head` in the root `html` element, or `null`. */
  get head(): DraftElement | null {
    return this.#section('head');
  }

  /** The first `body` or `frameset` in the root `html` element, or `null`. Setting it replaces that. */
  get body(): DraftElement | null {
    return this.#section('body', 'frameset');
  }

  set body(body: DraftElement | ElementNode) {
    const added = toNewNode(this[HANDLE], body);
    const { body: old, documentElement } = this;
    if (!isNamed(added.working, HTML_NAMESPACE, 'body', 'frameset') || !documentElement) {
      fail('HierarchyRequestError', `Can't make ${describeNode(added.record)} the body of this document`);
    }
    if (old) old.replaceWith(added.draftNode as DraftElement);
    else documentElement.appendChild(added.draftNode as DraftElement);
  }

  #titleElement(): DraftElement | null {
    const { working } = this[HANDLE];
    const [root] = childElements(working);
    const title = isNamed(root, SVG_NAMESPACE, 'svg')
      ? childElements(root).find((child) => isNamed(child, SVG_NAMESPACE, 'title'))
      : findBelow(working, { test: (element) => isNamed(element, HTML_NAMESPACE, 'title') }, 1)[0];
    return this[HANDLE].draftNodeOf(title);
  }

  /** The text of the HTML or SVG `title`, with its white space collapsed. Setting it adds one to `head` if needed. */
  get title(): string {
    const title = this.#titleElement()?.[HANDLE].working.snapshot();
    return htmlTokens(textIn(title ? childrenOf(title).filter(isTextual) : [])).join(' ');
  }

  set title(value: string) {
    const { documentElement: root, head } = this;
    const isSvg = isNamed(root?.[HANDLE].working, SVG_NAMESPACE, 'svg');
    if (!root || !(isSvg || root.namespaceURI === HTML_NAMESPACE)) return;
    const create = (): DraftElement => this.createElementNS(root.namespaceURI, 'title');
    const title =
      this.#titleElement() ??
      (isSvg ? root.insertBefore(create(), root.firstChild) : head?.appendChild(create()));
    if (title) title.textContent = toText(value);
  }

  #createElement(name: Name): Handle {
    const plain = makeElement(name, [], []);
    const isXhtml = name.namespaceURI === HTML_NAMESPACE && !this[HANDLE].isInHtml;
    const element = this[HANDLE].create(isXhtml ? asXhtml(plain) : plain);
    if (element.dtd?.attributeDeclarations.length) refreshDefaults(element);
    return element;
  }

  /**
   * A new element without a parent. In XML it is in no namespace, whatever the root's: see `createElementNS`. Throws
   * an `InvalidCharacterError` for an illegal name.
   */
  createElement(localName: string): DraftElement {
    const { standard, isInHtml } = this[HANDLE];
    const name = checkName(toText(localName), standard.elementNames);
    const isHtml = isInHtml || (this.contentType === 'application/xhtml+xml' && !standard.hasLevel1Nodes);
    return this.#createElement(
      unsplitName(isInHtml ? asciiLowerCase(name) : name, isHtml ? HTML_NAMESPACE : null),
    ).markLevel1().draftNode as DraftElement;
  }

  /** A new element in a namespace, under a name that may have a prefix. Throws a `NamespaceError` if they don't fit. */
  createElementNS(namespace: string | null, qualifiedName: string): DraftElement {
    const name = validateAndExtract(
      toNullable(namespace),
      toText(qualifiedName),
      this[HANDLE].standard.elementNames,
    );
    return this.#createElement(name).draftNode as DraftElement;
  }

  /** A new, empty attribute in no namespace, for `setAttributeNode`. */
  createAttribute(localName: string): DraftAttr {
    const { standard, isInHtml } = this[HANDLE];
    const name = checkName(toText(localName), standard.attributeNames);
    return this[HANDLE]
      .create(makeAttribute(unsplitName(isInHtml ? asciiLowerCase(name) : name), ''))
      .markLevel1().draftNode as DraftAttr;
  }

  /** A new, empty attribute in a namespace. Throws a `NamespaceError` if the prefix doesn't fit that. */
  createAttributeNS(namespace: string | null, qualifiedName: string): DraftAttr {
    const name = validateAndExtract(
      toNullable(namespace),
      toText(qualifiedName),
      this[HANDLE].standard.attributeNames,
    );
    return this.#create(makeAttribute(name, ''));
  }

  /** An empty fragment. Inserting a fragment moves its children, and leaves it empty. */
  createDocumentFragment(): DraftFragment {
    return this.#create(makeFragment([]));
  }

  /** A new Text node. `<` and `&` in it are plain characters, which are escaped when it is written. */
  createTextNode(data: string): DraftText {
    return this.#create(text(toText(data)));
  }

  /** A new comment. Its data is not checked here, though XML can't hold `--` in one. */
  createComment(data: string): DraftCharacterData {
    return this.#create(comment(toText(data)));
  }

  /** A new CDATA section. Throws a `NotSupportedError` in HTML, and by default an `InvalidCharacterError` for `]]>`. */
  createCDATASection(data: string): DraftText {
    this.#checkIsXml('CDATA sections');
    if (this[HANDLE].standard.checksDelimiters && toText(data).includes(']]>')) {
      fail('InvalidCharacterError', 'A CDATA section can\'t contain "]]>"');
    }
    return this.#create(cdata(toText(data)));
  }

  /** A new `<?target data?>`. Throws an `InvalidCharacterError` for an illegal target, and by default for `?>`. */
  createProcessingInstruction(target: string, data: string): DraftProcessingInstruction {
    const checked = this[HANDLE].standard.checksDelimiters ? toText(data) : '';
    return this.#create(setData(processingInstruction(toText(target), checked), toText(data)));
  }

  /** A new `&name;`, with the entity's content as read-only children. Throws a `NotSupportedError` in HTML. */
  createEntityReference(name: string): DraftChild {
    this.#checkIsXml('entity references');
    return this.#create(referenceIn(this[HANDLE].dtd, checkName(toText(name))));
  }

  /** A copy that belongs to this document and has no parent. It has the children only with `deep`. */
  importNode<Given extends DraftNode | TreeNode>(node: Given, deep = false): Inserted<Given> {
    const source = toTransferable(this[HANDLE], node, 'import');
    return copyInto(this[HANDLE], source, { deep: Boolean(deep), operation: NODE_IMPORTED })
      .draftNode as Inserted<Given>;
  }

  /** Takes a node out of its parent and makes it this document's, without copying it. */
  adoptNode<Given extends DraftNode | TreeNode>(node: Given): Inserted<Given> {
    const source = toTransferable(this[HANDLE], node, 'adopt');
    const { working, record } = source;
    this[HANDLE].edit();
    checkRemovable(source);
    if (record.nodeType === ATTRIBUTE_NODE && working.parent) {
      removeAttribute(source.handleOf(working.parent), working);
    } else {
      remove(source);
    }
    if (source.owner === this[HANDLE]) callUserDataHandlers(NODE_ADOPTED, source, null);
    else if (!working.parent) adopt(this[HANDLE], source);
    return source.draftNode as Inserted<Given>;
  }

  /**
   * Changes the name of an element or attribute in place, and gives it. Throws a `WrongDocumentError` for a node of
   * another document.
   */
  renameNode<Renamed extends DraftNode>(
    node: Renamed,
    namespace: string | null,
    qualifiedName: string,
  ): Renamed {
    const handle = toHandle(node);
    const { elementNames, attributeNames } = this[HANDLE].standard;
    const rule = expectNamed(handle.record).nodeType === ELEMENT_NODE ? elementNames : attributeNames;
    if (handle.owner !== this[HANDLE] && handle.owner !== this[HANDLE].contentOwner) {
      fail(
        'WrongDocumentError',
        `Can't rename ${describeNode(handle.record)}: it belongs to another document`,
      );
    }
    rename(handle, validateAndExtract(toNullable(namespace), toText(qualifiedName), rule));
    if (handle.record.nodeType === ELEMENT_NODE)
      Object.setPrototypeOf(node, elementInterface(handle.record).prototype);
    callUserDataHandlers(NODE_RENAMED, handle, null);
    return node;
  }

  /** A live range, collapsed at the start of the document. */
  createRange(): DraftRange {
    return new DraftRange(new LiveRange({ handle: this[HANDLE], offset: 0 }));
  }

  /** Goes through `root` and all below it in document order. `whatToShow` is a sum of `NodeFilter`'s `SHOW_` flags. */
  createNodeIterator(
    root: DraftNode,
    whatToShow: number = SHOW_ALL,
    filter: DraftNodeFilter | null = null,
  ): DraftNodeIterator {
    return new DraftNodeIterator(new NodeIteratorState(...toTraversal(root, whatToShow, filter)));
  }

  /** Moves in any direction below `root`. `whatToShow` is a sum of flags, such as 1 for elements and 4 for text. */
  createTreeWalker(
    root: DraftNode,
    whatToShow: number = SHOW_ALL,
    filter: DraftNodeFilter | null = null,
  ): DraftTreeWalker {
    return new DraftTreeWalker(new TreeWalkerState(...toTraversal(root, whatToShow, filter)));
  }

  /** Makes the tree what saving and loading would give, as `domConfig` says: it joins text and declares namespaces. */
  normalizeDocument(): void {
    normalizeDraft(this[HANDLE]);
  }
}

defineInterface(DraftDocument, 'Document', { includes: [DraftParent] });

/** The DOM's XMLDocument, which adds no members. */
export class DraftXmlDocument extends DraftDocument {}
defineInterface(DraftXmlDocument, 'XMLDocument');
