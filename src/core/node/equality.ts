/** When two nodes are equal. */

import { ATTRIBUTE_NODE, DOCUMENT_TYPE_NODE, ELEMENT_NODE, TEXT_NODE } from './constants.js';
import { isEqualJson } from './json.js';
import { expandedName, isSameName } from './names.js';
import { own } from './own.js';
import { childrenOf } from './records.js';
import { type Shape, shapeOf } from './shapes.js';
import type { AttributeNode, DocumentTypeNode, ElementNode, TextNode, TreeNode } from './types.js';

/** Which differences count. */
export interface Strictness {
  /** What Level 3 compares and browsers don't: an attribute's prefix and children, and the DTD. */
  readonly level3: boolean;
  /** A template's content. */
  readonly content: boolean;
}

/** Whether two nodes are equal apart from the nodes that they hold. */
export function isShallowEqual(a: TreeNode, b: TreeNode, { level3 = true } = {}): boolean {
  if (a.nodeType !== b.nodeType) return false;
  if ('data' in a) {
    return a.data === (b as typeof a).data && (!('target' in a) || a.target === (b as typeof a).target);
  }
  switch (a.nodeType) {
    case ELEMENT_NODE:
      return isSameName(a, b as ElementNode);
    case ATTRIBUTE_NODE: {
      const other = b as AttributeNode;
      return a.value === other.value && isSameName(a, level3 ? other : { ...other, prefix: a.prefix });
    }
    case DOCUMENT_TYPE_NODE: {
      const { nodeName, publicId, systemId, internalSubset } = b as DocumentTypeNode;
      const hasEqualIds = a.nodeName === nodeName && a.publicId === publicId && a.systemId === systemId;
      return hasEqualIds && (!level3 || a.internalSubset === internalSubset);
    }
    default:
      return ['nodeName', 'publicId', 'systemId', 'notationName'].every(
        (key) => Reflect.get(a, key) === Reflect.get(b, key),
      );
  }
}

const keyOf = (node: TreeNode): string =>
  'localName' in node ? expandedName(node) : (node as DocumentTypeNode).nodeName;

/** Queues the items of two lists in pairs. False if they can't be paired. */
function pairInOrder(pending: TreeNode[], left: readonly TreeNode[], right: readonly TreeNode[]): boolean {
  if (left.length !== right.length) return false;
  if (left !== right) {
    for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) pending.push(left[i], right[i]);
  }
  return true;
}

function pairByName(pending: TreeNode[], left: readonly TreeNode[], right: readonly TreeNode[]): boolean {
  if (left === right || left.length !== right.length) return left === right;
  if (left.every((node, i) => keyOf(node) === keyOf(right[i]))) return pairInOrder(pending, left, right);
  const byName = new Map(right.map((node) => [keyOf(node), node]));
  return left.every((node) => {
    const other = byName.get(keyOf(node));
    return other !== undefined && pending.push(node, other) > 0;
  });
}

function pairParts(pending: TreeNode[], a: TreeNode, b: TreeNode, { level3, content }: Strictness): boolean {
  if (a.nodeType === DOCUMENT_TYPE_NODE) {
    const { entities, notations } = b as DocumentTypeNode;
    return (
      !level3 || (pairByName(pending, a.entities, entities) && pairByName(pending, a.notations, notations))
    );
  }
  if (a.nodeType === ATTRIBUTE_NODE && !(level3 && (a.childNodes || 'childNodes' in b))) return true;
  if (a.nodeType === ELEMENT_NODE) {
    const other = b as ElementNode;
    if (content && a.content && other.content) pending.push(a.content, other.content);
    if (!pairByName(pending, a.attributes, other.attributes)) return false;
  }
  return pairInOrder(pending, childrenOf(a), childrenOf(b));
}

export function isEqual(first: TreeNode, second: TreeNode, strictness: Strictness): boolean {
  const pending = [first, second];
  while (pending.length > 0) {
    const b = pending.pop() as TreeNode;
    const a = pending.pop() as TreeNode;
    if (a !== b && !(isShallowEqual(a, b, strictness) && pairParts(pending, a, b, strictness))) {
      return false;
    }
  }
  return true;
}

/**
 * The DOM's `isEqualNode`. Attribute order, spelling, user data and a template's content don't count.
 * Subtrees that the two share are skipped.
 */
export function isEqualNode(a: TreeNode, b: TreeNode | null): boolean {
  const first = own(a);
  return b !== null && isEqual(first, own(b), { level3: true, content: false });
}

export function hasSameAttributeFields(a: AttributeNode, b: AttributeNode): boolean {
  return (
    a.value === b.value &&
    isSameName(a, b) &&
    a.specified === b.specified &&
    a.defaultValue === b.defaultValue &&
    a.isId === b.isId &&
    isEqualJson(a.spelling, b.spelling) &&
    isEqualJson(a.userData, b.userData)
  );
}

/** Whether two nodes of one type agree in every field that holds no nodes, hints and user data too. */
export function hasSameFields(a: TreeNode, b: TreeNode): boolean {
  // Each common type has its own reads, even of the same fields: V8 is several times faster where it sees few shapes.
  const { nodeType } = a;
  if (nodeType === TEXT_NODE) {
    const { data, spelling, userData } = b as TextNode;
    return a.data === data && isEqualJson(a.spelling, spelling) && isEqualJson(a.userData, userData);
  }
  if (nodeType === ELEMENT_NODE) {
    const { caseSensitive, spelling, userData } = b as ElementNode;
    return (
      isSameName(a, b as ElementNode) &&
      a.caseSensitive === caseSensitive &&
      isEqualJson(a.spelling, spelling) &&
      isEqualJson(a.userData, userData)
    );
  }
  if (nodeType === ATTRIBUTE_NODE) return hasSameAttributeFields(a, b as AttributeNode);
  if (!isEqualJson(a.spelling, b.spelling) || !isEqualJson(a.userData, b.userData)) return false;
  for (const key in (shapeOf(a) as Shape).fields) {
    if (!isEqualJson(Reflect.get(a, key), Reflect.get(b, key))) return false;
  }
  return true;
}

/** The nodes in one part of a record, as a list. */
export function partOf(node: TreeNode, part: string): readonly TreeNode[] {
  const value: TreeNode | TreeNode[] | undefined = Reflect.get(node, part);
  return Array.isArray(value) ? value : value ? [value] : [];
}

/** Whether two trees hold the same data in every field, so that either can stand for the other. */
export function isIdentical(first: TreeNode, second: TreeNode): boolean {
  const pending = [first, second];
  while (pending.length > 0) {
    const b = pending.pop() as TreeNode;
    const a = pending.pop() as TreeNode;
    if (a === b) continue;
    if (a.nodeType !== b.nodeType || !hasSameFields(a, b)) return false;
    for (const part of (shapeOf(a) as Shape).parts) {
      if (!pairInOrder(pending, partOf(a, part), partOf(b, part))) return false;
    }
  }
  return true;
}
