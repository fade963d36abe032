/** XPath's axes and document order, on an unchanged working tree. An entity reference is looked through. */

import {
  ATTRIBUTE_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
} from '../core/node/constants.js';
import { mayHold } from '../core/node/name-filter.js';
import { declaredPrefix } from '../core/node/names.js';
import { childrenOf } from '../core/node/records.js';
import type { AttributeNode, TreeNode } from '../core/node/types.js';
import { ancestry, preorder } from '../core/util/walk.js';
import { adjacent, type Direction, domRootOf, holderOf } from '../core/working/navigation.js';
import type { Working } from '../core/working/working.js';
import { unsupported } from './xpath-syntax.js';

export interface NodeTest {
  readonly accepts: (record: TreeNode) => boolean;
  /** The bits of the name that it wants, for the name filter. */
  readonly names?: readonly number[] | undefined;
  /** Whether only elements pass, so that a subtree without any can be passed by. */
  readonly isForElements?: boolean;
}

/** Gives false to end the walk. */
type Visit = (node: Working) => boolean;
/** Visits the nodes that pass a test, nearest first. */
export type Axis = (from: Working, test: NodeTest, visit: Visit) => unknown;

/** XPath's data model has no document type. */
export const isInDataModel = ({ nodeType }: TreeNode): boolean => nodeType !== DOCUMENT_TYPE_NODE;
export const isAttribute = ({ record }: Working): boolean => record.nodeType === ATTRIBUTE_NODE;
export const parentIn = (node: Working): Working | null => (isAttribute(node) ? node.parent : holderOf(node));

export const rootIn = (node: Working): Working => domRootOf(isAttribute(node) ? (node.parent ?? node) : node);

/** Whether XPath's data model has a node, and all that is above it. */
export function isOrdinary(node: Working): boolean {
  const chain = ancestry(node);
  return (
    ![chain[0], node].some(({ record }) => record.nodeType === ENTITY_REFERENCE_NODE) &&
    chain.every((each) => isInDataModel(each.record) && (each === node || !isAttribute(each)))
  );
}

/**
 * Visits the children, or with `isDeep` the descendants. A working node is only made for what is a match or may hold
 * one. Gives false if the walk was ended.
 */
function below(
  top: Working,
  { accepts, names, isForElements }: NodeTest,
  visit: Visit,
  isDeep: boolean,
): boolean {
  if (isAttribute(top)) return true;
  let parent = top;
  let records = childrenOf(top.record);
  for (let index = 0; ; index++) {
    if (index === records.length) {
      if (parent === top) return true;
      index = parent.baseIndex;
      parent = parent.parent as Working;
      records = childrenOf(parent.record);
      continue;
    }
    const record = records[index];
    const { nodeType } = record;
    if (nodeType !== ENTITY_REFERENCE_NODE) {
      if (accepts(record) && !visit(parent.children.at(index) as Working)) return false;
      if (!isDeep || nodeType !== ELEMENT_NODE) continue;
    }
    if (isForElements ? !mayHold(record, names) : record.childNodes.length === 0) continue;
    parent = parent.children.at(index) as Working;
    records = record.childNodes;
    index = -1;
  }
}

const self = (from: Working, test: NodeTest, visit: Visit): boolean =>
  !test.accepts(from.record) || visit(from);
const subtree = (from: Working, test: NodeTest, visit: Visit): boolean =>
  self(from, test, visit) && below(from, test, visit, true);

function upward(from: Working | null, test: NodeTest, visit: Visit): void {
  let at = from;
  while (at && self(at, test, visit)) at = parentIn(at);
}

const siblings =
  (direction: Direction): Axis =>
  (from, { accepts }, visit) => {
    let at = adjacent(from, direction, accepts);
    while (at && visit(at)) at = adjacent(at, direction, accepts);
  };

function subtreeBackward(from: Working, test: NodeTest, visit: Visit): boolean {
  const found: Working[] = [];
  subtree(from, test, (node) => found.push(node) > 0);
  return found.reverse().every(visit);
}

/** The axes `following` and `preceding`: the subtrees of the siblings, of a node and of each ancestor. */
const beyond =
  (direction: Direction, walk: typeof subtree): Axis =>
  (from, test, visit) => {
    for (let level: Working | null = from; level; level = holderOf(level)) {
      for (
        let at = adjacent(level, direction, isInDataModel);
        at;
        at = adjacent(at, direction, isInDataModel)
      )
        if (!walk(at, test, visit)) return;
    }
  };

/** The attributes of a record that XPath sees: a namespace declaration is none. */
export const isVisible = (attribute: AttributeNode): boolean => declaredPrefix(attribute) === null;

export const AXES: Readonly<Record<string, Axis>> = {
  self,
  child: (from, test, visit) => below(from, test, visit, false),
  descendant: (from, test, visit) => below(from, test, visit, true),
  'descendant-or-self': subtree,
  parent(from, test, visit) {
    const parent = parentIn(from);
    if (parent) self(parent, test, visit);
  },
  ancestor: (from, test, visit) => upward(parentIn(from), test, visit),
  'ancestor-or-self': upward,
  'following-sibling': siblings(1),
  'preceding-sibling': siblings(-1),
  following: beyond(1, subtree),
  preceding: beyond(-1, subtreeBackward),
  attribute(from, { accepts }, visit) {
    if (from.record.nodeType !== ELEMENT_NODE) return;
    const { attributes } = from.record;
    for (let index = 0; index < attributes.length; index++) {
      const record = attributes[index];
      if (accepts(record) && isVisible(record) && !visit(from.attributes.at(index) as Working)) return;
    }
  },
};

/** Attributes come before children, and as in fontoxpath by their local names. */
export function compareParts(a: Working, b: Working): number {
  if (isAttribute(a) !== isAttribute(b)) return isAttribute(a) ? -1 : 1;
  if (!isAttribute(a)) return a.baseIndex - b.baseIndex;
  const [first, second] = [a, b].map(({ record }) => (record as AttributeNode).localName);
  return first === second ? unsupported() : first < second ? -1 : 1;
}

/** Nodes of one tree, each once and in order. It walks the tree of their ancestors, so only siblings are compared. */
export function inDocumentOrder(nodes: Working[]): Working[] {
  if (nodes.length < 2) return nodes;
  const wanted = new Set(nodes);
  /** For each ancestor, its children and attributes that are wanted or hold what is. */
  const parts = new Map<Working | null, Working[]>();
  for (const node of wanted) {
    for (let at: Working | null = node; at; at = at.parent) {
      const known = parts.get(at.parent);
      if (known) known.push(at);
      else parts.set(at.parent, [at]);
      // A wanted parent is entered in its own turn.
      if (known || wanted.has(at.parent as Working)) break;
    }
  }
  const partsOf = (node: Working | null): Working[] => parts.get(node)?.sort(compareParts) ?? [];
  return preorder(partsOf(null), partsOf).filter((node) => wanted.has(node));
}

/** Looking further up for each node would be quadratic in a deep tree. */
const MAX_CLIMB = 32;

/** False only if none of some nodes, which are in document order, is inside another. */
export function mayNest(nodes: readonly Working[]): boolean {
  for (let index = 1; index < nodes.length; index++) {
    const before = nodes[index - 1];
    let climbed = 0;
    for (let at = nodes[index].parent; at && at !== before.parent; at = at.parent)
      if (at === before || ++climbed > MAX_CLIMB) return true;
  }
  return false;
}
