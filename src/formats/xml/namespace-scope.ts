/** The namespaces in scope during a walk down a tree, and the declarations that an element needs there. */

import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../core/node/constants.js';
import { findDuplicate } from '../../core/node/hierarchy.js';
import { declaredPrefix, joinName, prefixOf } from '../../core/node/names.js';
import { list, makeAttribute, revise } from '../../core/node/records.js';
import { unsliced, withValue } from '../../core/node/text.js';
import type { AttributeNode, ElementNode, Name } from '../../core/node/types.js';
import type { Cursor } from '../../core/tree/cursor.js';
import { bindingsAt, bindingsOf } from '../../core/tree/namespaces.js';
import { isSameList } from '../../core/util/sequences.js';

/** An entry of the undo log: one declaration, and what it hid. */
interface UndoEntry {
  readonly prefix: string;
  readonly hidden: string | null;
  readonly namespace: string | null;
  readonly hiddenPrefix: string | undefined;
  /** This declaration and all before it, as text. */
  readonly bindings: string;
  /** `bindings` interned, once it was asked for. */
  signature: string | null;
}

/**
 * The prefixes that are bound at the current place of a walk. The prefix `''` stands for the default namespace.
 *
 * It is one map with an undo log: take `mark` on entering an element, `bind` its declarations, and `restore` on
 * leaving it. So a lookup costs the same at any depth.
 */
export class NamespaceScope {
  defaultNamespace: string | null = null;
  /** As in Chromium's `innerHTML`: an undeclared prefix is part of a name, and no attribute hides an outer prefix. */
  readonly isLikeBrowser: boolean;
  private readonly namespaces = new Map<string, string | null>([['xml', XML_NAMESPACE]]);
  private readonly prefixes = new Map<string | null, string | undefined>([[XML_NAMESPACE, 'xml']]);
  private readonly log: UndoEntry[] = [];
  /** How many prefixes were made up. */
  generated = 0;

  constructor({ isLikeBrowser = false } = {}) {
    this.isLikeBrowser = isLikeBrowser;
  }

  /** What to hand to `restore` on leaving the element that is entered next. */
  get mark(): number {
    return this.log.length;
  }

  /** The same value whenever the same bindings are in force. */
  get identity(): object {
    return this.log.at(-1) ?? this;
  }

  /**
   * The same text whenever the same bindings were made, also in another scope, or `null` unless `isComparable`.
   * It is interned, so it is quick to compare and keeps no source alive.
   */
  get signature(): string | null {
    const last = this.log.at(-1);
    if (!last) return '';
    if (this.isComparable) last.signature ??= unsliced(last.bindings);
    return last.signature;
  }

  /** Under very many declarations, comparing signatures would cost more than the work that it may save. */
  get isComparable(): boolean {
    return this.log.length <= 256;
  }

  lookup(prefix: string): string | null {
    return prefix === '' ? this.defaultNamespace : (this.namespaces.get(prefix) ?? null);
  }

  bind(prefix: string, namespace: string | null): void {
    const hiddenPrefix = this.prefixes.get(namespace);
    const bindings = `${this.log.at(-1)?.bindings ?? ''}${prefix}\0${namespace ?? ''}\0`;
    this.log.push({
      prefix,
      hidden: this.lookup(prefix),
      namespace,
      hiddenPrefix,
      bindings,
      signature: null,
    });
    this.set(prefix, namespace, namespace, prefix || hiddenPrefix);
  }

  restore(mark: number): void {
    while (this.log.length > mark) {
      const { prefix, hidden, namespace, hiddenPrefix } = this.log.pop() as UndoEntry;
      this.set(prefix, hidden, namespace, hiddenPrefix);
    }
  }

  private set(
    prefix: string,
    bound: string | null,
    namespace: string | null,
    itsPrefix: string | undefined,
  ): void {
    if (prefix === '') this.defaultNamespace = bound;
    else this.namespaces.set(prefix, bound);
    this.prefixes.set(namespace, itsPrefix);
  }

  /** A prefix that is bound to a namespace, or else a new one, such as `ns1`, for the caller to declare. */
  prefixFor(namespace: string): string {
    let prefix = this.prefixes.get(namespace);
    if (prefix !== undefined && this.lookup(prefix) === namespace) return prefix;
    do prefix = `ns${++this.generated}`;
    while (this.lookup(prefix) !== null);
    return prefix;
  }
}

/** Why a declaration is illegal, or `null` if it is legal. */
export function bindingFault(prefix: string, namespace: string, isXml11: boolean): string | null {
  if (prefix === 'xmlns' || namespace === XMLNS_NAMESPACE) {
    return "the prefix xmlns and its namespace can't be declared";
  }
  if ((prefix === 'xml') !== (namespace === XML_NAMESPACE)) {
    return `the prefix xml, and no other, stands for ${XML_NAMESPACE}`;
  }
  return prefix !== '' && namespace === '' && !isXml11
    ? `the prefix ${prefix} can't be undeclared in XML 1.0`
    : null;
}

const undeclared = (prefix: string): string =>
  `the prefix ${prefix} is not declared. Give this element, or one above it, the attribute xmlns:${prefix}`;

/** Hears of a name or declaration that no fix-up can mend. `attribute` is its index, or -1 for the element. */
export type NamespaceFault = (reason: string, attribute: number) => void;

export function namespaceDeclaration(prefix: string, namespace: string | null): AttributeNode {
  const name =
    prefix === '' ? joinName(XMLNS_NAMESPACE, null, 'xmlns') : joinName(XMLNS_NAMESPACE, 'xmlns', prefix);
  return makeAttribute(name, namespace ?? '');
}

/**
 * An element that also declares the namespaces in scope at its place. Names alone don't tell which are needed:
 * a value may use a prefix too, as in `xsi:type="xs:string"`.
 */
export function withNamespacesInScope({ node, parent }: Cursor<ElementNode>): ElementNode {
  const settled = new Set([
    'xml',
    ...node.attributes.map(declaredPrefix),
    ...bindingsOf(node).map(([prefix]) => prefix),
  ]);
  if (node.namespaceURI === null) settled.add('');
  const added: AttributeNode[] = [];
  for (const [prefix, namespace] of parent ? bindingsAt(parent) : []) {
    if (!settled.has(prefix) && namespace !== '') added.push(namespaceDeclaration(prefix, namespace));
    settled.add(prefix);
  }
  return added.length > 0 ? revise(node, { attributes: list([...node.attributes, ...added]) }) : node;
}

const isPlain = (name: Name): boolean =>
  name.namespaceURI === null && name.nodeName !== 'xmlns' && !name.nodeName.includes(':');

/** The fast path: whether all of an element's names are bound already, and it declares nothing. */
function needsNothing(element: ElementNode, scope: NamespaceScope): boolean {
  const { prefix, namespaceURI, attributes } = element;
  if (scope.lookup(prefix ?? '') !== namespaceURI || (prefix === null && element.nodeName.includes(':'))) {
    return false;
  }
  for (let i = 0; i < attributes.length; i++) {
    const name = attributes[i];
    if (name.prefix === null ? !isPlain(name) : scope.lookup(name.prefix) !== name.namespaceURI) return false;
  }
  return true;
}

/**
 * Level 3's namespace fix-up for one element. Gives its attributes, with the declarations that its
 * names need at the end, and leaves all of them bound in `scope`.
 */
export function fixNamespaces(
  element: ElementNode,
  scope: NamespaceScope,
  isXml11: boolean,
  onFault: NamespaceFault,
): readonly AttributeNode[] {
  if (needsNothing(element, scope)) return element.attributes;
  const attributes = [...element.attributes];
  /** The prefixes whose meaning on this element is settled, with the index of their declaration or -1. */
  const settled = new Map<string, number>();
  const declare = (prefix: string, namespace: string | null, at: number): void => {
    const fault = bindingFault(prefix, namespace ?? '', isXml11);
    if (fault) onFault(fault, at);
    else scope.bind(prefix, namespace);
  };
  // First the element's own declarations are bound.
  attributes.forEach((attribute, index) => {
    const prefix = declaredPrefix(attribute);
    if (prefix === null) return;
    settled.set(prefix, index);
    declare(prefix, attribute.value || null, index);
  });

  // Then its name. It keeps its prefix, and a declaration is added or corrected to fit.
  const own = prefixOf(element.nodeName) ?? '';
  const ownIndex = settled.get(own) ?? -1;
  settled.set(own, ownIndex);
  if (own !== (element.prefix ?? '')) {
    if (element.namespaceURI !== null) onFault('its local name has a colon', -1);
    else if (scope.lookup(own) === null) onFault(undeclared(own), -1);
  } else if (scope.lookup(own) !== element.namespaceURI) {
    if (ownIndex < 0) {
      attributes.push(namespaceDeclaration(own, element.namespaceURI));
    } else if (element.namespaceURI !== null) {
      attributes[ownIndex] = withValue(attributes[ownIndex], element.namespaceURI);
    } else {
      onFault('its element is in no namespace, and only renaming the element changes that', ownIndex);
    }
    declare(own, element.namespaceURI, -1);
  }

  // Then the attributes. One whose prefix means something else on this element has to take another.
  const unbound = element.attributes.flatMap((name, index) => {
    if (isPlain(name) || declaredPrefix(name) !== null) return [];
    const prefix = prefixOf(name.nodeName);
    const bound = prefix === null ? null : scope.lookup(prefix);
    if (prefix === null || bound === null || (name.namespaceURI ?? bound) !== bound) return [index];
    settled.set(prefix, -1);
    return [];
  });
  for (const index of unbound.filter((index) => attributes[index].namespaceURI !== null)) {
    const { prefix: wanted, localName } = attributes[index];
    const namespace = attributes[index].namespaceURI as string;
    const isTaken =
      wanted === null || settled.has(wanted) || (scope.isLikeBrowser && scope.lookup(wanted) !== null);
    const isFree = !isTaken && namespace !== XML_NAMESPACE;
    const prefix =
      wanted !== null && (isFree || scope.lookup(wanted) === namespace) ? wanted : scope.prefixFor(namespace);
    if (prefix !== wanted) {
      attributes[index] = revise(attributes[index], joinName(namespace, prefix, localName));
    }
    settled.set(prefix, -1);
    if (scope.lookup(prefix) === namespace) continue;
    attributes.push(namespaceDeclaration(prefix, namespace));
    declare(prefix, namespace, index);
  }
  checkUnsplitNames(attributes, scope, onFault);
  return isSameList(attributes, element.attributes) ? element.attributes : attributes;
}

/**
 * An attribute like `setAttribute('p:k')` has a colon but no namespace, and gets one when it is read back. So its
 * prefix has to be declared, and it must not then have the name of another attribute.
 */
function checkUnsplitNames(
  attributes: readonly AttributeNode[],
  scope: NamespaceScope,
  onFault: NamespaceFault,
): void {
  const asRead = attributes.map((attribute, index) => {
    const prefix = attribute.namespaceURI === null ? prefixOf(attribute.nodeName) : null;
    if (declaredPrefix(attribute) !== null) {
      return { ...attribute, namespaceURI: null, localName: attribute.nodeName };
    }
    if (prefix === null) return { ...attribute };
    const namespace = scope.lookup(prefix);
    if (namespace === null) onFault(undeclared(prefix), index);
    return {
      ...attribute,
      namespaceURI: namespace ?? prefix,
      localName: attribute.nodeName.slice(prefix.length + 1),
    };
  });
  const duplicate = findDuplicate(asRead);
  if (duplicate)
    onFault('another attribute would be read back under the same name', asRead.indexOf(duplicate));
}
