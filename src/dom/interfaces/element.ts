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
  get attributes(): DraftNamedNodeMap<DraftAttr>;
  /** A template's content. */
  readonly content: DraftFragment | undefined;
}

/** The DOM's Element. */
export class DraftElement extends DraftNode {
  get tagName(): string {
    return this.nodeName;
  }

  /** A DTD gives an element no type. */
  get schemaTypeInfo(): DraftTypeInfo {
    return typeInfo(null);
  }

  getAttributeNames(): string[] {
    return this[HANDLE].working.attributes.all().map((attribute) => attributeOf(attribute).nodeName);
  }

  getAttributeNode(name: string): DraftAttr | null {
    return this[HANDLE].draftNodeOf(attributeByName(this[HANDLE], toText(name)));
  }

  getAttributeNodeNS(namespace: string | null, localName: string): DraftAttr | null {
    return this[HANDLE].draftNodeOf(
      attributeByNamespace(this[HANDLE], toNullable(namespace), toText(localName)),
    );
  }

  getAttribute(name: string): string | null {
    return this.getAttributeNode(name)?.value ?? this[HANDLE].standard.absentAttribute;
  }

  getAttributeNS(namespace: string | null, localName: string): string | null {
    return this.getAttributeNodeNS(namespace, localName)?.value ?? this[HANDLE].standard.absentAttribute;
  }

  hasAttribute(name: string): boolean {
    return this.getAttributeNode(name) !== null;
  }

  hasAttributeNS(namespace: string | null, localName: string): boolean {
    return this.getAttributeNodeNS(namespace, localName) !== null;
  }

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

  setAttributeNode(attribute: DraftAttr | AttributeNode): DraftAttr | null {
    return this[HANDLE].draftNodeOf(setAttributeNode(this[HANDLE], attribute, 'nodeName'));
  }

  setAttributeNodeNS(attribute: DraftAttr | AttributeNode): DraftAttr | null {
    return this[HANDLE].draftNodeOf(setAttributeNode(this[HANDLE], attribute, 'namespace'));
  }

  removeAttribute(name: string): void {
    removeAttribute(this[HANDLE], attributeByName(this[HANDLE], toText(name)));
  }

  removeAttributeNS(namespace: string | null, localName: string): void {
    removeAttribute(
      this[HANDLE],
      attributeByNamespace(this[HANDLE], toNullable(namespace), toText(localName)),
    );
  }

  removeAttributeNode(attribute: DraftAttr): DraftAttr {
    return removeExistingAttribute(this[HANDLE], attribute, nodeNameOf(toHandle(attribute).record));
  }

  toggleAttribute(name: string, force: boolean | undefined = undefined): boolean {
    const isThere = this.hasAttribute(checkName(toText(name), this[HANDLE].standard.attributeNames));
    const isWanted = force === undefined ? !isThere : Boolean(force);
    if (isWanted && !isThere) this.setAttribute(name, '');
    if (isThere && !isWanted) this.removeAttribute(name);
    return isWanted;
  }

  setIdAttribute(name: string, isId: boolean): void {
    markId(this[HANDLE], attributeByName(this[HANDLE], toText(name)), name, isId);
  }

  setIdAttributeNS(namespace: string | null, localName: string, isId: boolean): void {
    markId(
      this[HANDLE],
      attributeByNamespace(this[HANDLE], toNullable(namespace), toText(localName)),
      localName,
      isId,
    );
  }

  setIdAttributeNode(attribute: DraftAttr, isId: boolean): void {
    markId(this[HANDLE], toHandle(attribute).working, attribute.nodeName, isId);
  }

  get id(): string {
    return plainValue(this[HANDLE], 'id') ?? '';
  }

  set id(value: string) {
    setPlainValue(this[HANDLE], 'id', toText(value));
  }

  get className(): string {
    return this.classList.value;
  }

  set className(value: string) {
    this.classList.value = value;
  }

  get classList(): DraftTokenList {
    return this[HANDLE].sameObject('classList', () => new DraftTokenList(new ClassSource(this[HANDLE])));
  }

  set classList(value: string) {
    this.className = value;
  }

  get dataset(): Record<string, string | undefined> {
    return this[HANDLE].sameObject('dataset', () => datasetOf(this[HANDLE]));
  }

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

  get innerHTML(): string {
    return markupOf(this[HANDLE], 'inner');
  }

  set innerHTML(markup: string) {
    replaceAll(this[HANDLE].handleOf(this[HANDLE].working.content ?? this[HANDLE].working), [
      parseMarkup(this[HANDLE], toData(markup)),
    ]);
  }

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

  insertAdjacentHTML(position: AdjacentPosition, markup: string): void {
    const [place, child] = adjacentPlace(this[HANDLE], position);
    const parent = parentForMarkup(this[HANDLE], place);
    preInsert(parent, [parseMarkup(parent, toText(markup), { avoidsRoot: true })], child);
  }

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

  insertAdjacentText(position: AdjacentPosition, data: string): void {
    const [parent, child] = adjacentPlace(this[HANDLE], position);
    if (parent) preInsert(parent, [parent.create(makeText(toText(data)))], child);
  }

  matches(selector: string): boolean {
    return selectorFor(this[HANDLE], selector).test(this[HANDLE].working);
  }

  webkitMatchesSelector(selector: string): boolean {
    return this.matches(selector);
  }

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
