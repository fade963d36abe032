/** Keys for children, found by the same evidence as a diff, so that nothing has to be put into the tree. */

import { expectArray, expectObject, expectString, wrongType } from '../../core/node/arguments.js';
import { TEXT_NODE } from '../../core/node/constants.js';
import { own } from '../../core/node/own.js';
import { EMPTY } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { undraft } from '../../core/util/immer.js';
import { append } from '../../core/util/sequences.js';
import { EqualityCache } from './equality-cache.js';
import { Heuristics, type Propose } from './heuristics.js';
import { childHunks, MatchNode, markupHunks, pair } from './match-node.js';
import { hashText, leadingText, shallowHash } from './similarity.js';
import { hasSameName } from './wrappers.js';

/** A child, and a key that no sibling has. */
export interface KeyedChild {
  /** Stays with the child through edits and moves among its siblings, as React's `key` should. */
  readonly key: string;
  /** The child as it is in this version of the parent. */
  readonly node: TreeNode;
}

/** A child that was removed, and may come back by an undo. Its signature is a hash of its start. */
interface Departed {
  readonly key: string;
  readonly signature: string;
}

/** For each result, the children that went before it was made, the latest last. */
const departures = new WeakMap<readonly KeyedChild[], readonly Departed[]>();
/** As many as a history can undo by default. */
const REMEMBERED = 1000;

const signatureOf = (node: TreeNode): string =>
  (hashText(shallowHash(node), leadingText(node, 64)) >>> 0).toString(36);

function ownKeyed(previous: unknown): readonly KeyedChild[] {
  if (departures.has(previous as KeyedChild[])) return previous as KeyedChild[];
  const keys = new Set<string>();
  return expectArray(undraft(previous), 'previous').map((item) => {
    const { key, node } = expectObject(item, 'each of previous');
    if (keys.size === keys.add(expectString(key, 'a key')).size) wrongType('a key', 'unique', key);
    return Object.freeze({ key: key as string, node: own(node as TreeNode) });
  });
}

/** Pairs the nodes at both ends of two lists, for as long as they are free and the same. */
function pairEnds(
  before: readonly MatchNode[],
  after: readonly MatchNode[],
  isSame: (a: TreeNode, b: TreeNode) => boolean,
): void {
  const pairs = (a: MatchNode | undefined, b: MatchNode | undefined): boolean => {
    if (!a || !b) return false;
    if (a.isUnmatched && b.isUnmatched && isSame(a.node, b.node)) pair(a, b);
    return a.partner === b;
  };
  for (let i = 0; pairs(before[i], after[i]); ) i++;
  for (let i = -1; pairs(before.at(i), after.at(i)); ) i--;
}

function pairChildren(before: readonly MatchNode[], after: readonly MatchNode[]): void {
  const heuristics = new Heuristics(new EqualityCache(false));
  const propose: Propose = (a, b) => heuristics.canPair(a, b) && pair(a, b);
  const isPaired = (): boolean => [before, after].some((places) => places.every(({ partner }) => partner));
  pairEnds(before, after, (a, b) => a === b);
  if (isPaired()) return;
  // Two rows may be equal, and still have changed places.
  heuristics.byIdentity(before, after, propose);
  pairEnds(before, after, (a, b) => heuristics.equality.isSame(a, b));
  heuristics.pairSurely(before, after, pair);
  heuristics.pairLikely(before, after, pair);
  if (isPaired()) return;
  for (const hunk of markupHunks(before, after)) {
    for (const [a, b] of heuristics.guesses(hunk)) pair(a, b);
    // Unlike in a diff, a row stays itself whatever becomes of its `id` or `name`: someone may be typing that in it.
    const [a, b] = [hunk.before[0], hunk.after[0]];
    if (hunk.before.length + hunk.after.length === 2 && hasSameName(a.node, b.node)) pair(a, b);
  }
  const hunks = childHunks(before, after);
  const inOrder = { inOrder: true };
  const ifText = (node: TreeNode): unknown => node.nodeType === TEXT_NODE || undefined;
  for (const hunk of [...hunks, { before, after }])
    heuristics.byEquality(hunk.before, hunk.after, propose, inOrder);
  for (const hunk of hunks) heuristics.byGroup(hunk.before, hunk.after, ifText, propose, inOrder);
}

/** Gives a new child the key that a removed one with its signature had, or else a new key made from that. */
function keyMaker(
  previous: readonly KeyedChild[],
  departed: readonly Departed[],
): (node: TreeNode) => string {
  const taken = new Set([...previous, ...departed].map(({ key }) => key));
  const waiting = new Map<string, string[]>();
  for (const { key, signature } of departed) append(waiting, signature, key);
  const counts = new Map<string, number>();
  return (node) => {
    const signature = signatureOf(node);
    let key = waiting.get(signature)?.pop();
    if (key !== undefined) return key;
    let count = counts.get(signature) ?? 0;
    do key = `${signature}-${count++}`;
    while (taken.has(key));
    counts.set(signature, count);
    return key;
  };
}

/**
 * A node's children, each with a key that lasts through edits in it and beside it, reordering, undo and JSON.
 * `previous` is the last result, for an earlier version of the node.
 */
export function keyedChildren(parent: TreeNode, previous: readonly KeyedChild[] = EMPTY): List<KeyedChild> {
  const owner = own(parent, 'the parent');
  const keyed = ownKeyed(previous);
  const oldParent = new MatchNode(owner, null, -1);
  const before = keyed.map(({ node }, index) => new MatchNode(node, oldParent, index));
  const after = new MatchNode(owner, null, -1).expand();
  pairChildren(before, after);

  let departed = departures.get(keyed) ?? [];
  let keyFor: ((node: TreeNode) => string) | undefined;
  const children = after.map(({ node, partner }): KeyedChild => {
    if (partner?.node === node) return keyed[partner.index];
    if (partner) return Object.freeze({ key: keyed[partner.index].key, node });
    keyFor ??= keyMaker(keyed, departed);
    return Object.freeze({ key: keyFor(node), node });
  });
  const isSame = children.length === keyed.length && children.every((child, i) => child === keyed[i]);
  if (isSame && departures.has(keyed)) return keyed as List<KeyedChild>;

  const gone = before.filter(({ partner }) => !partner).reverse();
  if (keyFor || gone.length > 0) {
    const present = new Set(children.map(({ key }) => key));
    departed = departed
      .filter(({ key }) => !present.has(key))
      .slice(-REMEMBERED)
      .concat(gone.map(({ node, index }) => ({ key: keyed[index].key, signature: signatureOf(node) })));
  }
  // Not `list`, whose one empty array couldn't stand for this result alone.
  departures.set(Object.freeze(children), departed);
  return children as List<KeyedChild>;
}
