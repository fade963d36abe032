import { expandedChildren, type MatchNode } from '../../changes/diff/match-node.js';
import { heuristicsFor, match, matchAlongOnePath } from '../../changes/diff/matching.js';
import { releaseStrings } from '../../changes/operations/retention.js';
import { ELEMENT_NODE } from '../../core/node/constants.js';
import { hasSameFields, isIdentical } from '../../core/node/equality.js';
import { isText } from '../../core/node/guards.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { isSameName } from '../../core/node/names.js';
import { type Changes, changed, childrenOf, EMPTY, finish, list, revise } from '../../core/node/records.js';
import { NORMAL } from '../../core/node/seal.js';
import type { AttributeNode, ElementNode, TextNode, TreeNode } from '../../core/node/types.js';
import { doctypeIn } from '../../core/tree/read.js';
import { getOrCreate, isSameList } from '../../core/util/sequences.js';
import { foldTree } from '../../core/util/walk.js';
import { dtdOf } from '../../formats/xml/dtd.js';

/** Whether a tree's DTD makes an attribute an ID. Any other ID was set by the user. */
type IsDeclaredId = (element: ElementNode, attribute: AttributeNode) => boolean;

type DeclaredIds = Readonly<Record<'before' | 'after', IsDeclaredId>>;

function declaredIdsIn(root: TreeNode): IsDeclaredId {
  const doctype = doctypeIn(root);
  return (element, attribute) =>
    doctype !== undefined && dtdOf(doctype).attribute(element.nodeName, attribute.nodeName)?.type === 'ID';
}

/** The node that a new one was. Of the texts that one was split into, the first counts as that one. */
const counterpartOf = ({ partner, segments }: MatchNode): TreeNode | undefined =>
  partner?.node ?? (segments?.[0].from === 0 ? segments[0].before.node : undefined);

/** A record that the parser made. Its strings are slices of the whole text, which each version would keep alive. */
function released<N extends TreeNode>(node: N): N {
  releaseStrings(node, hasOwnChildren(node) ? 'childNodes' : null);
  return node;
}

/** A node without children of its own, with the user data of its counterpart, or that one if nothing else differs. */
function sharedLeaf<N extends TreeNode>(node: N, old: N | undefined, fields: Changes<N> = {}): N {
  const changes = { ...fields, userData: old?.userData };
  const isKept = Object.entries(changes).every(([key, value]) => Reflect.get(node, key) === value);
  const result = isKept ? node : revise(node, changes);
  return old && isIdentical(old, result) ? old : released(result);
}

/** The new children of a node: `visited` for those that were looked at, and the old records for the equal rest. */
function sharedChildren(
  { node, partner, start }: MatchNode,
  visited: readonly TreeNode[],
): readonly TreeNode[] {
  const count = childrenOf(node).length;
  if (visited.length === count) return visited;
  // Spread first: V8 slices a frozen array element by element.
  const ends = [...childrenOf(partner?.node ?? node)];
  return ends.slice(0, start).concat(visited, ends.slice(ends.length - (count - start - visited.length)));
}

/** `items` as a frozen list. If a candidate already has those very items, it is that list, which is then shared. */
const sharedList = <T>(items: readonly T[], ...candidates: (readonly T[] | undefined)[]): readonly T[] =>
  candidates.find((other) => other && isSameList(other, items)) ?? list(items);

/** An element's attributes, each with the user data of the old one of its name, and its ID if the user set that. */
function sharedAttributes(
  element: ElementNode,
  old: ElementNode | undefined,
  ids: DeclaredIds,
): readonly AttributeNode[] {
  const attributes = element.attributes.map((attribute, index) => {
    const isIt = (other: AttributeNode | undefined): boolean =>
      other !== undefined && isSameName(other, attribute);
    const before = isIt(old?.attributes[index]) ? old?.attributes[index] : old?.attributes.find(isIt);
    const isId = ids.after(element, attribute) || (old && before?.isId && !ids.before(old, before));
    return sharedLeaf(attribute, before, { isId: isId || undefined });
  });
  return sharedList(attributes, old?.attributes, element.attributes);
}

/** A node with its finished parts, content first. It is the old record, or else the parsed one, if that has it all. */
function sharedParent(place: MatchNode, parts: TreeNode[], ids: DeclaredIds): TreeNode {
  const node = place.node as ElementNode;
  const old = counterpartOf(place) as ElementNode | undefined;
  const result = changed(node, {
    userData: old?.userData,
    content: place.content ? parts.shift() : undefined,
    attributes: node.nodeType === ELEMENT_NODE ? sharedAttributes(node, old, ids) : undefined,
    childNodes: sharedList(sharedChildren(place, parts), old?.childNodes, node.childNodes),
  } as Changes<ElementNode>);
  const isResult = (other: ElementNode): boolean =>
    other.childNodes === result.childNodes &&
    other.attributes === result.attributes &&
    other.content === result.content &&
    hasSameFields(other, result);
  return old && isResult(old) ? old : released(isResult(node) ? node : finish(result, NORMAL));
}

const keyOf = ({ data, spelling, userData }: TextNode): string => JSON.stringify([data, spelling, userData]);

/** The Text nodes among each parent's old children, indexed at the first need. */
type OldTexts = Map<MatchNode, { all: Set<TextNode>; byKey: Map<string, TextNode> }>;

/** The matching says nothing of which of several equal texts is which, so any of them among the old siblings will do. */
function equalSibling({ parent }: MatchNode, node: TreeNode, oldTexts: OldTexts): TreeNode {
  if (!isText(node) || !parent?.partner?.changed) return node;
  const { changed: siblings } = parent.partner;
  const { all, byKey } = getOrCreate(oldTexts, parent, () => {
    const texts = siblings.map((sibling) => sibling.node).filter(isText);
    return { all: new Set(texts), byKey: new Map(texts.map((text) => [keyOf(text), text])) };
  });
  return all.has(node) ? node : (byKey.get(keyOf(node)) ?? node);
}

/**
 * A tree that equals `parsed`, and has the records of `previous` wherever they are the same. User data and the IDs
 * that the user set are those of each node's counterpart in `previous`, whatever `parsed` has.
 */
export function shareWith<N extends TreeNode>(previous: N, parsed: N): N {
  const heuristics = heuristicsFor(undefined);
  const ids = { before: declaredIdsIn(previous), after: declaredIdsIn(parsed) };
  const unchanged = new Set<MatchNode>();
  const oldTexts: OldTexts = new Map();

  const partsOf = (place: MatchNode): readonly MatchNode[] => {
    const { node, partner } = place;
    if (!hasOwnChildren(node)) return EMPTY;
    if (partner && !place.changed && heuristics.equality.isSame(partner.node, node)) {
      unchanged.add(place);
      return EMPTY;
    }
    place.expand();
    if ((node as ElementNode).content) place.expandContent();
    return expandedChildren(place);
  };

  const combine = (place: MatchNode, parts: TreeNode[]): TreeNode => {
    if (unchanged.has(place)) return counterpartOf(place) as TreeNode;
    if (hasOwnChildren(place.node)) return sharedParent(place, parts, ids);
    return equalSibling(place, sharedLeaf(place.node, counterpartOf(place)), oldTexts);
  };

  const top =
    matchAlongOnePath(previous, parsed, heuristics.equality) ?? match(previous, parsed, heuristics)[1];
  return foldTree(top, partsOf, combine) as N;
}
