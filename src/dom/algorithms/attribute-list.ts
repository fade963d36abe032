/** Finding, setting and removing the attributes of a draft element. */

import { ATTRIBUTE_NODE, ELEMENT_NODE, HTML_NAMESPACE } from '../../core/node/constants.js';
import { describeNode, fail } from '../../core/node/errors.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { makeAttribute, revise } from '../../core/node/records.js';
import { withValue } from '../../core/node/text.js';
import type { AttributeNode, ElementNode, Name } from '../../core/node/types.js';
import { defaultFor, failNoAttribute, hasExpandedName } from '../../core/tree/attributes.js';
import { Working, type WorkingList } from '../../core/working/working.js';
import { asDeclared, defaultsOf } from './defaults.js';
import type { Handle } from './handle.js';

export const attributeOf = (attribute: Working): AttributeNode => attribute.snapshot() as AttributeNode;

/**
 * An index of each long list, which keeps a loop that sets many attributes from being quadratic. The key is what
 * follows a name's last colon, so that lookups of `xlink:href` and of `href` in a namespace both find it. An index
 * is valid while its `revision` is the list's.
 */
const indexes = new WeakMap<WorkingList, { revision: number; byKey: Map<string, Set<Working>> }>();
const MAX_UNINDEXED = 16;
const keyOf = (name: string): string => name.slice(name.lastIndexOf(':') + 1);

function addTo(byKey: Map<string, Set<Working>>, attribute: Working): void {
  const key = keyOf(attributeOf(attribute).localName);
  byKey.set(key, (byKey.get(key) ?? new Set<Working>()).add(attribute));
}

/** The first attribute that `accepts`. `name` is the qualified or local name that is looked for. */
function find(
  { working: { attributes } }: Handle,
  name: string,
  accepts: (name: Name) => boolean,
): Working | null {
  if (attributes.length <= MAX_UNINDEXED) {
    for (let i = 0; i < attributes.length; i++) {
      if (accepts(attributes.recordAt(i) as AttributeNode)) return attributes.at(i);
    }
    return null;
  }
  let index = indexes.get(attributes);
  if (index?.revision !== attributes.revision) {
    index = { revision: attributes.revision, byKey: new Map() };
    for (const attribute of attributes.all()) addTo(index.byKey, attribute);
    indexes.set(attributes, index);
  }
  const found = [...(index.byKey.get(keyOf(name)) ?? [])].filter((attribute) =>
    accepts(attributeOf(attribute)),
  );
  return found.sort((a, b) => a.index - b.index)[0] ?? null;
}

/** Puts `added` in the place of `replaced`, or at the end, and keeps the index valid. Either may be absent. */
export function swapAttribute(element: Handle, replaced: Working | null, added: Working | null): void {
  const { attributes } = element.working;
  const index = indexes.get(attributes);
  const isIndexed = index?.revision === attributes.revision;
  const editor = element.edit();
  if (replaced && added) editor.replaceAttribute(replaced, added);
  else if (replaced) editor.removeAttribute(replaced);
  else if (added) editor.addAttribute(element.working, added);
  if (!isIndexed) return;
  index.revision = attributes.revision;
  if (replaced) index.byKey.get(keyOf(attributeOf(replaced).localName))?.delete(replaced);
  if (added) addTo(index.byKey, added);
}

/** Whether an element is an HTML one in an HTML document, where names are taken in any case. */
export function isCaseless(element: Handle): boolean {
  const { record } = element;
  return record.nodeType === ELEMENT_NODE && record.namespaceURI === HTML_NAMESPACE && element.isInHtml;
}

export function foldCase(element: Handle, name: string): string {
  return isCaseless(element) ? asciiLowerCase(name) : name;
}

/** The DOM Standard's "get an attribute by name". */
export function attributeByName(element: Handle, name: string): Working | null {
  const wanted = foldCase(element, name);
  return find(element, wanted, ({ nodeName }) => nodeName === wanted);
}

/** The DOM Standard's "get an attribute by namespace and local name". */
export function attributeByNamespace(
  element: Handle,
  namespace: string | null,
  localName: string,
): Working | null {
  return find(element, localName, (name) => hasExpandedName(name, namespace, localName));
}

/** The value of an attribute in no namespace. */
export function plainValue(element: Handle, localName: string): string | null {
  const attribute = attributeByNamespace(element, null, localName);
  return attribute && attributeOf(attribute).value;
}

/** Sets the value of `existing`. If that is `null`, adds an attribute instead and gives it. */
export function setAttributeValue(
  element: Handle,
  existing: Working | null,
  name: Name,
  value: string,
): Working | null {
  if (existing) element.edit().resetAttribute(existing, withValue(attributeOf(existing), value));
  const added = existing ? null : new Working(asDeclared(element, makeAttribute(name, value)));
  if (added) swapAttribute(element, null, added);
  return added;
}

export function setPlainValue(element: Handle, localName: string, value: string): void {
  const name = { nodeName: localName, namespaceURI: null, prefix: null, localName };
  setAttributeValue(element, attributeByNamespace(element, null, localName), name, value);
}

/** Removes an attribute. If the DTD has a default for it, a new node with that takes its place. */
export function removeAttribute(element: Handle, attribute: Working | null): void {
  element.edit();
  if (!attribute) return;
  const fallback = defaultFor(asDeclared(element, attributeOf(attribute)));
  swapAttribute(element, attribute, fallback ? new Working(fallback) : null);
}

/** Makes an element's defaulted attributes those of the DTD that it is under now. */
export function refreshDefaults(element: Handle): void {
  const { editor } = element.session;
  const { working } = element;
  const wanted = new Map(defaultsOf(element).map((attribute) => [attribute.nodeName, attribute]));
  for (const attribute of working.attributes.all()) {
    const record = attributeOf(attribute);
    if (record.specified === false && wanted.get(record.nodeName)?.value !== record.value) {
      editor.removeAttribute(attribute);
      continue;
    }
    const defaultValue = wanted.get(record.nodeName)?.defaultValue;
    if (defaultValue !== record.defaultValue) editor.set(attribute, 'defaultValue', defaultValue ?? null);
    wanted.delete(record.nodeName);
  }
  for (const attribute of wanted.values()) {
    const isTaken = attributeByNamespace(element, attribute.namespaceURI, attribute.localName) !== null;
    if (!isTaken) editor.addAttribute(working, new Working(attribute));
  }
}

/** Refuses an attribute node that can't be set on an element. */
export function checkSettable(element: Handle, attribute: Handle): void {
  element.edit();
  if (attribute.record.nodeType !== ATTRIBUTE_NODE) {
    const message = `Can't set ${describeNode(attribute.record)} as an attribute`;
    if (element.standard.adopts) throw new TypeError(message);
    fail('HierarchyRequestError', message);
  }
  const { parent } = attribute.working;
  if (
    parent &&
    parent !== element.working &&
    (element.standard.adopts || attribute.owner === element.owner)
  ) {
    fail(
      'InUseAttributeError',
      `Can't set ${describeNode(attribute.record)}: it belongs to ${describeNode(parent.record)}. Clone it`,
    );
  }
}

/**
 * Puts an attribute node that has no element on one, in place of any of the same name. Gives the one that it
 * replaced.
 */
export function attachAttribute(
  element: Handle,
  attribute: Handle,
  by: 'nodeName' | 'namespace',
): Working | null {
  const record = attributeOf(attribute.working);
  const namesake = attributeByNamespace(element, record.namespaceURI, record.localName);
  const replaced = namesake ?? (by === 'nodeName' ? attributeByName(element, record.nodeName) : null);
  const declared = asDeclared(
    element,
    record.specified === false ? revise(record, { specified: undefined }) : record,
  );
  for (const field of ['specified', 'defaultValue', 'isId'] as const) {
    element.edit().set(attribute.working, field, declared[field] ?? null);
  }
  swapAttribute(element, replaced, attribute.working);
  return replaced;
}

export function markId(element: Handle, attribute: Working | null, name: string, isId: boolean): void {
  const editor = element.edit();
  if (attribute?.list !== element.working.attributes) failNoAttribute(element.record as ElementNode, name);
  editor.set(attribute, 'isId', isId ? true : null);
}
