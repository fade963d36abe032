import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { describeNode } from '../../core/node/errors.js';
import { checkName, unsplitName, validateAndExtract } from '../../core/node/names.js';
import { makeText } from '../../core/node/records.js';
import type { AttributeNode, ElementNode } from '../../core/node/types.js';
import { resolveUri } from '../../core/tree/base-uri.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { sibling } from '../../core/working/navigation.js';
import { findAbove } from '../../query/search.js';
import {
  attributeByName,
  attributeByNamespace,
  attributeOf,
  foldCase,
  markId,
  plainValue,
  removeAttribute,
  setAttributeValue,
  setPlainValue,
} from '../algorithms/attribute-list.js';
import { toData, toHandle, toNewNode, toNullable, toText } from '../algorithms/conversions.js';
import { HANDLE } from '../algorithms/handle.js';
import { adjacentPlace, joinText, markupOf, parentForMarkup, parseMarkup } from '../algorithms/markup.js';
import { parentHandle, preInsert, replace, replaceAll } from '../algorithms/mutation.js';
import { rename } from '../algorithms/rename.js';
import { setAttributeNode } from '../algorithms/set-attribute.js';
import { type DraftAttr, type DraftTypeInfo, typeInfo } from './attr.js';
import { DraftChild } from './child.js';
import { type DraftNamedNodeMap, removeExistingAttribute } from './lists.js';
import { DraftNode } from './node.js';
import { type DraftFragment, DraftParent, selectorFor } from './parent.js';
import { ClassSource, type DraftStyle, DraftTokenList, datasetOf, styleOf } from './reflection.js';
import { defineInterface } from './web-idl.js';

type AdjacentPosition = 'beforebegin' | 'afterbegin' | 'beforeend' | 'afterend';

export interface DraftElement extends DraftParent, DraftChild {
  /** A live map of the attributes, with namespace declarations and the DTD's defaults. */
  get attributes(): DraftNamedNodeMap<DraftAttr>;
  /** A template's content. */
  readonly content: DraftFragment | undefined;
}

/** The DOM's Element. */
export class DraftElement extends DraftNode {
  /** The name with its prefix, in capitals for an HTML element in a page. `localName` keeps its case. */
  get tagName(): string {
    return this.nodeName;
  }

  /** A DTD gives an element no type. */
  get schemaTypeInfo(): DraftTypeInfo {
    return typeInfo(null);
  }

  /** The attributes' names with their prefixes, in order, as a new array. */
  getAttributeNames(): string[] {
    return this[HANDLE].working.attributes.all().map((attribute) => attributeOf(attribute).nodeName);
  }

  /** The attribute with this name, prefix included, or `null`. */
  getAttributeNode(name: string): DraftAttr | null {
    return this[HANDLE].draftNodeOf(attributeByName(this[HANDLE], toText(name)));
  }

  /** The attribute with this namespace and local name, or `null`. */
  getAttributeNodeNS(namespace: string | null, localName: string): DraftAttr | null {
    return this[HANDLE].draftNodeOf(
      attributeByNamespace(this[HANDLE], toNullable(namespace), toText(localName)),
    );
  }

  /** The value for a name, prefix included. If there is none: `null`, or `''` with `standard: 'level3'`. */
  getAttribute(name: string): string | null {
    return this.getAttributeNode(name)?.value ?? this[HANDLE].standard.absentAttribute;
  }

  /** Like `getAttribute`, whatever the prefix. An attribute without a prefix has the namespace `null`. */
  getAttributeNS(namespace: string | null, localName: string): string | null {
    return this.getAttributeNodeNS(namespace, localName)?.value ?? this[HANDLE].standard.absentAttribute;
  }

  /** Whether there is an attribute with this name, prefix included. A DTD's default counts. */
  hasAttribute(name: string): boolean {
    return this.getAttributeNode(name) !== null;
  }

  /** Whether there is an attribute with this namespace and local name, whatever its prefix. */
  hasAttributeNS(namespace: string | null, localName: string): boolean {
    return this.getAttributeNodeNS(namespace, localName) !== null;
  }

  /**
   * Sets a value, as plain text. A new attribute is in no namespace, even if its name has a colon. Throws an
   * `InvalidCharacterError` for an illegal name.
   */
  setAttribute(name: string, value: string): void {
    const handle = this[HANDLE];
    const nodeName = foldCase(handle, checkName(toText(name), handle.standard.attributeNames));
    const added = setAttributeValue(
      handle,
      attributeByName(handle, nodeName),
      unsplitName(nodeName),
      toText(value),
    );
    if (added) handle.handleOf(added).markLevel1();
  }

  /** Sets the value for a namespace and a name such as `xlink:href`. Throws a `NamespaceError` if they don't fit. */
  setAttributeNS(namespace: string | null, qualifiedName: string, value: string): void {
    const handle = this[HANDLE];
    const name = validateAndExtract(
      toNullable(namespace),
      toText(qualifiedName),
      handle.standard.attributeNames,
    );
    const existing = attributeByNamespace(handle, name.namespaceURI, name.localName);
    if (existing && handle.standard.replacesPrefixes) rename(handle.handleOf(existing), name);
    setAttributeValue(handle, existing, name, toText(value));
  }

  /**
   * Adds an attribute, and gives the one that it replaces, or `null`. Throws an `InUseAttributeError` if another
   * element has it.
   */
  setAttributeNode(attribute: DraftAttr | AttributeNode): DraftAttr | null {
    return this[HANDLE].draftNodeOf(setAttributeNode(this[HANDLE], attribute, 'nodeName'));
  }

  /** Like `setAttributeNode`, and always finds the one to replace by namespace and local name. */
  setAttributeNodeNS(attribute: DraftAttr | AttributeNode): DraftAttr | null {
    return this[HANDLE].draftNodeOf(setAttributeNode(this[HANDLE], attribute, 'namespace'));
  }

  /** Removes the attribute with this name, if there is one. A DTD's default comes back in its place. */
  removeAttribute(name: string): void {
    removeAttribute(this[HANDLE], attributeByName(this[HANDLE], toText(name)));
  }

  /** Like `removeAttribute`, by namespace and local name. */
  removeAttributeNS(namespace: string | null, localName: string): void {
    removeAttribute(
      this[HANDLE],
      attributeByNamespace(this[HANDLE], toNullable(namespace), toText(localName)),
    );
  }

  /** Removes an attribute and gives it. Throws a `NotFoundError` if this element doesn't have it. */
  removeAttributeNode(attribute: DraftAttr): DraftAttr {
    return removeExistingAttribute(this[HANDLE], attribute, nodeNameOf(toHandle(attribute).record));
  }

  /** Removes an attribute, or adds it empty, and gives whether it is there now. `force` says which to do. */
  toggleAttribute(name: string, force: boolean | undefined = undefined): boolean {
    const isThere = this.hasAttribute(checkName(toText(name), this[HANDLE].standard.attributeNames));
    const isWanted = force === undefined ? !isThere : Boolean(force);
    if (isWanted && !isThere) this.setAttribute(name, '');
    if (isThere && !isWanted) this.removeAttribute(name);
    return isWanted;
  }

  /** Marks or unmarks an attribute as an ID for `getElementById`. Throws a `NotFoundError` if it is absent. */
  setIdAttribute(name: string, isId: boolean): void {
    markId(this[HANDLE], attributeByName(this[HANDLE], toText(name)), name, isId);
  }

  /** Like `setIdAttribute`, by namespace and local name. */
  setIdAttributeNS(namespace: string | null, localName: string, isId: boolean): void {
    markId(
      this[HANDLE],
      attributeByNamespace(this[HANDLE], toNullable(namespace), toText(localName)),
      localName,
      isId,
    );
  }

  /** Like `setIdAttribute`, for one of this element's attribute nodes. */
  setIdAttributeNode(attribute: DraftAttr, isId: boolean): void {
    markId(this[HANDLE], toHandle(attribute).working, attribute.nodeName, isId);
  }

  /** The attribute `id`, or `''` if there is none. */
  get id(): string {
    return plainValue(this[HANDLE], 'id') ?? '';
  }

  set id(value: string) {
    setPlainValue(this[HANDLE], 'id', toText(value));
  }

  /** The attribute `class`, or `''` if there is none. It is a string on an SVG element too. */
  get className(): string {
    return this.classList.value;
  }

  set className(value: string) {
    this.classList.value = value;
  }

  /** The words of the attribute `class` as a live list, to add to and remove from. */
  get classList(): DraftTokenList {
    return this[HANDLE].sameObject('classList', () => new DraftTokenList(new ClassSource(this[HANDLE])));
  }

  set classList(value: string) {
    this.className = value;
  }

  /** The `data-` attributes, to read, set and delete. `data-user-id` is `userId`. */
  get dataset(): Record<string, string | undefined> {
    return this[HANDLE].sameObject('dataset', () => datasetOf(this[HANDLE]));
  }

  /** The declarations in the attribute `style`, as text. Values are not checked, and shorthands not expanded. */
  get style(): DraftStyle {
    return this[HANDLE].sameObject('style', () => styleOf(this[HANDLE]));
  }

  set style(text: string) {
    this.style.cssText = text;
  }

  /** The resolved `src` of an HTML element that embeds something. */
  get src(): string | undefined {
    return this.#url('src', /^(?:img|source|video|audio|track|iframe|embed|script|input|frame)$/);
  }

  set src(value: string) {
    setPlainValue(this[HANDLE], 'src', toText(value));
  }

  /** The resolved `href` of an HTML link. */
  get href(): string | undefined {
    return this.#url('href', /^(?:a|area|link)$/);
  }

  set href(value: string) {
    setPlainValue(this[HANDLE], 'href', toText(value));
  }

  /** The `srcset` of an HTML image. */
  get srcset(): string | undefined {
    return this.#isHtml(/^(?:img|source)$/) ? (plainValue(this[HANDLE], 'srcset') ?? '') : undefined;
  }

  set srcset(value: string) {
    setPlainValue(this[HANDLE], 'srcset', toText(value));
  }

  #isHtml(names: RegExp): boolean {
    return this.namespaceURI === HTML_NAMESPACE && names.test(this.localName ?? '');
  }

  #url(name: string, elements: RegExp): string | undefined {
    if (!this.#isHtml(elements)) return undefined;
    const value = plainValue(this[HANDLE], name);
    return value === null ? '' : resolveUri(value, this.baseURI === 'about:blank' ? null : this.baseURI);
  }

  /**
   * The children as markup, which is XML in an XML document. Setting it parses and replaces them, and doesn't
   * sanitize. XML that is not well-formed throws a `SyntaxError`.
   */
  get innerHTML(): string {
    return markupOf(this[HANDLE], 'inner');
  }

  set innerHTML(markup: string) {
    replaceAll(this[HANDLE].handleOf(this[HANDLE].working.content ?? this[HANDLE].working), [
      parseMarkup(this[HANDLE], toData(markup)),
    ]);
  }

  /**
   * The element as markup, as a browser writes it. Setting it replaces the element, and doesn't sanitize. To save a
   * document, use `serializeHtml` or `encodeXml` on the finished tree.
   */
  get outerHTML(): string {
    return markupOf(this[HANDLE], 'outer');
  }

  set outerHTML(markup: string) {
    const handle = this[HANDLE];
    const parent = parentHandle(handle);
    if (!parent) return;
    const [previous, next] = [sibling(handle.working, -1), sibling(handle.working, 1)];
    replace(parent, [parseMarkup(parentForMarkup(handle, parent), toData(markup))], handle);
    // Chromium joins the text at both ends, though the standard doesn't ask for it.
    for (const seam of [next && sibling(next, -1), previous]) {
      if (seam) joinText(handle.handleOf(seam));
    }
  }

  /** Parses markup, and inserts it beside this element or at either end of its children. It doesn't sanitize. */
  insertAdjacentHTML(position: AdjacentPosition, markup: string): void {
    const [place, child] = adjacentPlace(this[HANDLE], position);
    const parent = parentForMarkup(this[HANDLE], place);
    preInsert(parent, [parseMarkup(parent, toText(markup), { avoidsRoot: true })], child);
  }

  /**
   * Inserts an element beside or inside this one, and gives it. `null` if the position needs a parent that is
   * absent.
   */
  insertAdjacentElement(
    position: AdjacentPosition,
    element: DraftElement | ElementNode,
  ): DraftElement | null {
    const added = toNewNode(this[HANDLE], element);
    if (!(added.draftNode instanceof DraftElement)) {
      throw new TypeError(`Expected an element, but got ${describeNode(added.record)}`);
    }
    const [parent, child] = adjacentPlace(this[HANDLE], position);
    if (parent) preInsert(parent, [added], child);
    return parent && added.draftNode;
  }

  /** Inserts a new Text node beside this element or at either end of its children. */
  insertAdjacentText(position: AdjacentPosition, data: string): void {
    const [parent, child] = adjacentPlace(this[HANDLE], position);
    if (parent) preInsert(parent, [parent.create(makeText(toText(data)))], child);
  }

  /** Whether this element matches a CSS selector. Throws a `SyntaxError` for a bad selector. */
  matches(selector: string): boolean {
    return selectorFor(this[HANDLE], selector).test(this[HANDLE].working);
  }

  /** An old name of `matches`, which some libraries still call. */
  webkitMatchesSelector(selector: string): boolean {
    return this.matches(selector);
  }

  /** This element or its nearest ancestor that matches a CSS selector, or `null`. */
  closest(selector: string): DraftElement | null {
    return this[HANDLE].draftNodeOf(findAbove(this[HANDLE].working, selectorFor(this[HANDLE], selector)));
  }
}

defineInterface(DraftElement, 'Element', { includes: [DraftParent, DraftChild] });

/** HTML's HTMLElement, for `instanceof`. It adds no members. */
export class DraftHtmlElement extends DraftElement {}
defineInterface(DraftHtmlElement, 'HTMLElement');

/** HTML's HTMLTextAreaElement, with only `value`. */
class DraftTextArea extends DraftHtmlElement {
  /** The text that it starts with. morphdom copies `value` into the text, and would erase that if there were none. */
  get value(): unknown {
    return this.textContent;
  }

  /** A draft has no form state, so the value is only kept on this object, and doesn't reach the tree. */
  set value(value: unknown) {
    Object.defineProperty(this, 'value', { value, writable: true, enumerable: true, configurable: true });
  }
}
defineInterface(DraftTextArea, 'HTMLTextAreaElement');

/**
 * The mixin that gives a template `content`. Other elements must not have that member: DOMPurify removes an `id`
 * that is the name of a form's member, and would remove every `id="content"`.
 */
class TemplateContent extends DraftNode {
  get content(): DraftFragment | null {
    return this[HANDLE].draftNodeOf(this[HANDLE].working.content);
  }
}

/** HTML's HTMLTemplateElement. */
export class DraftTemplate extends DraftHtmlElement {}
defineInterface(DraftTemplate, 'HTMLTemplateElement', { includes: [TemplateContent] });

/** The class of an element's draft node. */
export function elementInterface(element: ElementNode): typeof DraftElement {
  if (element.namespaceURI !== HTML_NAMESPACE) return DraftElement;
  return element.content
    ? DraftTemplate
    : element.localName === 'textarea'
      ? DraftTextArea
      : DraftHtmlElement;
}
