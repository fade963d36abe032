/** Which namespace a prefix has at a place, and the other way round. */

import { expectNullable } from '../node/arguments.js';
import {
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from '../node/constants.js';
import { declaredPrefix } from '../node/names.js';
import type { ElementNode } from '../node/types.js';
import { type Cursor, makeCursor, toCursor } from './cursor.js';

/** A prefix, `''` for the default, and its namespace, `''` for none. */
export type Binding = readonly [prefix: string, namespace: string];

/** What an element's own name and declarations bind, strongest first. */
export function bindingsOf(element: ElementNode): Binding[] {
  const bindings: Binding[] =
    element.namespaceURI === null ? [] : [[element.prefix ?? '', element.namespaceURI]];
  for (const attribute of element.attributes) {
    if (attribute.namespaceURI === XMLNS_NAMESPACE) {
      bindings.push([declaredPrefix(attribute) ?? '', attribute.value]);
    }
  }
  return bindings;
}

/** The bindings around a place, nearest first. Those that a nearer one hides are among them. */
export function* bindingsAt(place: Cursor): Generator<Binding, void> {
  for (let at: Cursor | null = place; at && at.node.nodeType !== DOCUMENT_FRAGMENT_NODE; at = at.parent) {
    if (at.node.nodeType === ELEMENT_NODE) yield* bindingsOf(at.node);
  }
}

/** The DOM Standard's "locate a namespace". */
export function locateNamespace(place: Cursor, prefix: string | null): string | null {
  if (prefix === 'xml' || prefix === 'xmlns') {
    let at: Cursor | null = place;
    while (at && at.node.nodeType !== ELEMENT_NODE && at.node.nodeType !== DOCUMENT_FRAGMENT_NODE) {
      at = at.parent;
    }
    if (at?.node.nodeType === ELEMENT_NODE) return prefix === 'xml' ? XML_NAMESPACE : XMLNS_NAMESPACE;
  }
  return declaredNamespace(place, prefix);
}

/** The same without the two prefixes that need no declaration. */
export function declaredNamespace(place: Cursor, prefix: string | null): string | null {
  for (const [bound, namespace] of bindingsAt(place)) if (bound === (prefix ?? '')) return namespace || null;
  return null;
}

/** The DOM Standard's "locate a namespace prefix". Unlike browsers, Level 3 passes over a hidden prefix. */
export function locatePrefix(
  place: Cursor,
  namespace: string | null,
  { skipsHiddenPrefixes }: { readonly skipsHiddenPrefixes: boolean },
): string | null {
  const hidden = new Set<string>();
  for (const [prefix, bound] of bindingsAt(place)) {
    if (prefix !== '' && bound === namespace && !hidden.has(prefix)) return prefix;
    if (skipsHiddenPrefixes) hidden.add(prefix);
  }
  return null;
}

/** A document answers through its root element. */
export function scopeOf(place: Cursor): Cursor {
  const cursor = toCursor(place);
  if (cursor.node.nodeType !== DOCUMENT_NODE) return cursor;
  const index = cursor.node.childNodes.findIndex((child) => child.nodeType === ELEMENT_NODE);
  return index < 0 ? cursor : makeCursor(cursor.node.childNodes[index], cursor, index);
}

/** The namespace that a prefix has at a place. The prefix `null` asks for the default namespace. */
export function lookupNamespaceURI(place: Cursor, prefix: string | null): string | null {
  return locateNamespace(scopeOf(place), expectNullable(prefix, 'the prefix'));
}

/** A prefix that stands for a namespace at a place. */
export function lookupPrefix(place: Cursor, namespace: string | null): string | null {
  return locatePrefix(scopeOf(place), expectNullable(namespace, 'the namespace'), {
    skipsHiddenPrefixes: true,
  });
}

/** Whether a namespace is the default one at a place. */
export function isDefaultNamespace(place: Cursor, namespace: string | null): boolean {
  return lookupNamespaceURI(place, null) === expectNullable(namespace, 'the namespace');
}
