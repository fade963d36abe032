/** Changes to a node itself: its name and its user data. */

import { expectBoolean, expectString } from '../node/arguments.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, HTML_NAMESPACE } from '../node/constants.js';
import { describeNode, fail } from '../node/errors.js';
import { checkRename, hasOwnChildren } from '../node/hierarchy.js';
import { isEqualJson, ownJson } from '../node/json.js';
import {
  isSameName,
  LOOSE_ELEMENT_NAMES,
  nameOf,
  validateAndExtract,
  withPrefix,
  XML_NAMES,
} from '../node/names.js';
import { own, ownShallow } from '../node/own.js';
import { EMPTY, makeFragment, revise, withAttributes } from '../node/records.js';
import { spellingWithEndTag } from '../node/spelling.js';
import type { AttributeNode, ElementNode, Json, Name, TreeNode } from '../node/types.js';

type NamedNode = ElementNode | AttributeNode;

export function expectNamed(node: TreeNode): NamedNode {
  if (node.nodeType === ELEMENT_NODE || node.nodeType === ATTRIBUTE_NODE) return node;
  return fail(
    'NotSupportedError',
    `Can't rename ${describeNode(node)}: only elements and attributes can be renamed`,
  );
}

/** A node under another name. An attribute loses what the DTD said about its old name. */
export function withName(node: NamedNode, name: Name): NamedNode {
  if (isSameName(node, name)) return node;
  if (node.nodeType === ATTRIBUTE_NODE) {
    return revise<AttributeNode>(withoutDefault(node), nameOf(name));
  }
  checkRename(node, name);
  return revise<ElementNode>(node, nameOf(name));
}

/** An attribute without what the DTD said of it under another name, or on another element. */
const withoutDefault = (attribute: AttributeNode): AttributeNode =>
  attribute.defaultValue === undefined && attribute.specified === undefined
    ? attribute
    : revise(attribute, { specified: undefined, defaultValue: undefined });

function renamed(node: NamedNode, name: Name): NamedNode {
  const result = withName(node, name);
  if (result.nodeType === ATTRIBUTE_NODE || result.nodeName === node.nodeName) return result;
  const attributes = result.attributes.map(withoutDefault);
  return attributes.every((one, index) => one === result.attributes[index])
    ? result
    : withAttributes(result, attributes);
}

/** Gives an element or attribute another namespace and qualified name. */
export function renameNode<N extends NamedNode>(node: N, namespace: string | null, name: string): N {
  const named = expectNamed(own(node));
  const isHtml = named.nodeType === ELEMENT_NODE && namespace === HTML_NAMESPACE;
  return renamed(named, validateAndExtract(namespace, name, isHtml ? LOOSE_ELEMENT_NAMES : XML_NAMES)) as N;
}

/** Gives an element or attribute another prefix, or none. Its namespace stays. */
export function setPrefix<N extends NamedNode>(node: N, prefix: string | null): N {
  const named = expectNamed(own(node));
  return renamed(named, withPrefix(named, prefix)) as N;
}

/** A node without its children, or with `deep` the node itself: a value needs no copy. */
export function cloneNode<N extends TreeNode>(node: N, deep = false): N {
  const owned: TreeNode = own(node);
  // Any other children are the node's value, which the DOM clones either way.
  if (expectBoolean(deep, 'deep') || !hasOwnChildren(owned)) return owned as N;
  const parent = owned as ElementNode;
  if (parent.childNodes.length === 0 && !parent.content?.childNodes.length) return owned as N;
  return revise(parent, {
    spelling: spellingWithEndTag(parent),
    childNodes: EMPTY,
    content: parent.content && makeFragment([]),
  }) as N;
}

export function userDataOf({ userData }: TreeNode, key: string): Json {
  return userData && Object.hasOwn(userData, key) ? userData[key] : null;
}

/** The user data under a key, or `null`. */
export function getUserData(node: TreeNode, key: string): Json {
  return userDataOf(ownShallow(node), expectString(key, 'the key'));
}

/** Stores a frozen copy of a JSON value under a key. `null` removes it. */
export function setUserData<N extends TreeNode>(node: N, key: string, value: Json): N {
  const owned: TreeNode = own(node);
  const stored = ownJson(value, 'user data');
  if (isEqualJson(getUserData(owned, key), stored)) return owned as N;
  const entries = Object.entries({ ...owned.userData, [key]: stored }).filter(([, item]) => item !== null);
  return revise(owned, {
    userData: entries.length > 0 ? Object.freeze(Object.fromEntries(entries)) : undefined,
  }) as N;
}
