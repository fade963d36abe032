/** Reading and changing an element's attributes. */
import { expectBoolean, expectInteger, expectNullable, expectString } from '../node/arguments.js';
import { describeNode, fail } from '../node/errors.js';
import {
  asciiLowerCase,
  attributeName,
  attributeRule,
  ignoresCase,
  validateAndExtract,
} from '../node/names.js';
import { ownAttribute, ownElement, ownElementShallow } from '../node/own.js';
import { makeAttribute, revise, withAttributes } from '../node/records.js';
import { withValue } from '../node/text.js';
import type { AttributeNode, ElementNode, Name } from '../node/types.js';
import { bindingsOf } from './namespaces.js';

export function findAttribute(element: ElementNode, name: string): AttributeNode | undefined {
  for (const attribute of element.attributes) if (attribute.nodeName === name) return attribute;
  const lowerCase = ignoresCase(element) ? asciiLowerCase(name) : name;
  return lowerCase === name ? undefined : findAttribute(element, lowerCase);
}

export function hasExpandedName(name: Name, namespace: string | null, localName: string): boolean {
  return name.localName === localName && name.namespaceURI === namespace;
}

function byName(element: ElementNode, name: string): AttributeNode | undefined {
  return findAttribute(element, expectString(name, 'the name'));
}

function byNamespace(
  element: ElementNode,
  namespace: string | null,
  localName: string,
): AttributeNode | undefined {
  const namespaceURI = expectNullable(namespace, 'the namespace');
  expectString(localName, 'the local name');
  return element.attributes.find((attribute) => hasExpandedName(attribute, namespaceURI, localName));
}

/** The attribute with a qualified name. On an HTML element its case doesn't count. */
export function getAttributeNode(element: ElementNode, name: string): AttributeNode | null {
  return byName(ownElementShallow(element), name) ?? null;
}

/** The attribute with a namespace and local name. */
export function getAttributeNodeNS(
  element: ElementNode,
  namespace: string | null,
  localName: string,
): AttributeNode | null {
  return byNamespace(ownElementShallow(element), namespace, localName) ?? null;
}

/** The attribute at an index, in source order. */
export function attributeAt(element: ElementNode, index: number): AttributeNode | null {
  return ownElementShallow(element).attributes[expectInteger(index, 'the index')] ?? null;
}

/** The value of the attribute with a qualified name, or `null` if there is none. */
export function getAttribute(element: ElementNode, name: string): string | null {
  return getAttributeNode(element, name)?.value ?? null;
}

/** The value of the attribute with a namespace and local name, or `null` if there is none. */
export function getAttributeNS(
  element: ElementNode,
  namespace: string | null,
  localName: string,
): string | null {
  return getAttributeNodeNS(element, namespace, localName)?.value ?? null;
}

/** Whether an element has an attribute with a qualified name. */
export function hasAttribute(element: ElementNode, name: string): boolean {
  return getAttributeNode(element, name) !== null;
}

/** Whether an element has an attribute with a namespace and local name. */
export function hasAttributeNS(element: ElementNode, namespace: string | null, localName: string): boolean {
  return getAttributeNodeNS(element, namespace, localName) !== null;
}

/** Puts `after` where `before` stands. Either may be absent. */
function swap<E extends ElementNode>(element: E, before?: AttributeNode, after?: AttributeNode): E {
  if (before === after) return element;
  const attributes = [...element.attributes];
  const index = before ? attributes.indexOf(before) : attributes.length;
  attributes.splice(index, 1, ...(after ? [after] : []));
  return withAttributes(element, attributes) as E;
}

/** Sets an attribute by its qualified name. It keeps its place, and a new one comes last. */
export function setAttribute<E extends ElementNode>(element: E, name: string, value: string): E {
  const owner = ownElement(element);
  const existing = byName(owner, name);
  expectString(value, `the value of ${name}`);
  if (existing) return swap(owner, existing, withValue(existing, value));
  const lookup = (prefix: string): string | null =>
    bindingsOf(owner).find(([bound]) => bound === prefix)?.[1] || null;
  const full = attributeName(
    ignoresCase(owner) ? asciiLowerCase(name) : name,
    attributeRule(owner.namespaceURI),
    lookup,
  );
  return setByName(owner, full, value);
}

function setByName<E extends ElementNode>(owner: E, name: Name, value: string): E {
  const existing = byNamespace(owner, name.namespaceURI, name.localName);
  return swap(owner, existing, existing ? withValue(existing, value) : makeAttribute(name, value));
}

/** Sets an attribute by its namespace and local name. As in browsers, one that exists keeps its prefix. */
export function setAttributeNS<E extends ElementNode>(
  element: E,
  namespace: string | null,
  name: string,
  value: string,
): E {
  const owner = ownElement(element);
  const full = validateAndExtract(namespace, name, attributeRule(owner.namespaceURI));
  return setByName(owner, full, expectString(value, `the value of ${name}`));
}

/** Sets an attribute node, in place of the one with its namespace and local name. */
export function setAttributeNode<E extends ElementNode>(element: E, attribute: AttributeNode): E {
  const owner = ownElement(element);
  const node = ownAttribute(attribute);
  const existing =
    byNamespace(owner, node.namespaceURI, node.localName) ??
    (node.namespaceURI === null
      ? owner.attributes.find(({ nodeName }) => nodeName === node.nodeName)
      : undefined);
  // The default is the element's, and doesn't come along from another.
  const defaultValue = existing?.defaultValue;
  return swap(
    owner,
    existing,
    defaultValue === node.defaultValue ? node : revise(node, { defaultValue, specified: undefined }),
  );
}

/** What takes the place of a removed attribute: the DTD's default, if it has one. */
export function defaultFor(attribute: AttributeNode): AttributeNode | undefined {
  const { defaultValue, isId } = attribute;
  if (defaultValue === undefined) return undefined;
  if (attribute.specified === false) return attribute;
  return revise(makeAttribute(attribute, defaultValue), { specified: false, defaultValue, isId });
}

function remove<E extends ElementNode>(owner: E, attribute: AttributeNode | undefined): E {
  return swap(owner, attribute, attribute && defaultFor(attribute));
}

/** Removes the attribute with a qualified name, if there is one. A default from the DTD comes back. */
export function removeAttribute<E extends ElementNode>(element: E, name: string): E {
  const owner = ownElement(element);
  return remove(owner, byName(owner, name));
}

/** The same, by namespace and local name. */
export function removeAttributeNS<E extends ElementNode>(
  element: E,
  namespace: string | null,
  localName: string,
): E {
  const owner = ownElement(element);
  return remove(owner, byNamespace(owner, namespace, localName));
}

export function failNoAttribute(owner: ElementNode, name: string): never {
  return fail('NotFoundError', `${describeNode(owner)} has no attribute ${name}`);
}

/** Removes the attribute with this node's namespace and local name, which has to be there. */
export function removeAttributeNode<E extends ElementNode>(element: E, attribute: AttributeNode): E {
  const owner = ownElement(element);
  const { namespaceURI, localName, nodeName } = ownAttribute(attribute);
  return remove(owner, byNamespace(owner, namespaceURI, localName) ?? failNoAttribute(owner, nodeName));
}

function markId<E extends ElementNode>(owner: E, attribute: AttributeNode, isId: boolean): E {
  if (expectBoolean(isId, 'isId') === (attribute.isId ?? false)) return owner;
  return swap(owner, attribute, revise(attribute, { isId: isId || undefined }));
}

/** Marks an attribute as one that identifies its element, or takes the mark away. */
export function setIdAttribute<E extends ElementNode>(element: E, name: string, isId = true): E {
  const owner = ownElement(element);
  return markId(owner, byName(owner, name) ?? failNoAttribute(owner, name), isId);
}

/** The same, by namespace and local name. */
export function setIdAttributeNS<E extends ElementNode>(
  element: E,
  namespace: string | null,
  localName: string,
  isId = true,
): E {
  const owner = ownElement(element);
  return markId(owner, byNamespace(owner, namespace, localName) ?? failNoAttribute(owner, localName), isId);
}
