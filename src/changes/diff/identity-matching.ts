/** The matching of an edit that a `TrackingEditor` made. Nothing is guessed: a node or character is matched with itself. */

import { ATTRIBUTE_NODE, DOCUMENT_FRAGMENT_NODE } from '../../core/node/constants.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { EMPTY } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { visitPreorder } from '../../core/util/walk.js';
import type { Working } from '../../core/working/working.js';
import type { Operation } from '../operations/operation.js';
import type { Piece } from '../operations/piece-table.js';
import type { TrackingEditor } from '../operations/tracking-editor.js';
import { operationsFor } from './edit-script.js';
import type { Matching, TextMatch } from './match-node.js';
import { addSegments, emptyMatch, MatchNode, pair } from './match-node.js';
import { Routes } from './routes.js';

/** A matching, and the places in it of the editor's nodes. */
export interface IdentityMatching extends Matching {
  readonly beforeOf: (node: Working) => MatchNode | null;
  readonly afterOf: (node: Working) => MatchNode | undefined;
}

/** Gives the place that a working node had at first, or `null` if it is new. It expands the places on the way. */
function placesIn(base: MatchNode, root: Working): (node: Working) => MatchNode | null {
  const places = new Map<Working, MatchNode | null>([[root, base]]);
  const placeOf = (node: Working): MatchNode | null => {
    const parent = node.baseParent && places.get(node.baseParent);
    if (!parent || !hasOwnChildren(parent.node) || node.record.nodeType === ATTRIBUTE_NODE) return null;
    if (node.record.nodeType === DOCUMENT_FRAGMENT_NODE) return parent.expandContent();
    const ends = parent.changed ? [] : (node.baseParent as Working).children.unchangedEnds();
    return parent.expand(...ends)[node.baseIndex - parent.start] ?? null;
  };
  return (node) => {
    const way: Working[] = [];
    for (let at: Working | null = node; at && !places.has(at); at = at.baseParent) way.push(at);
    for (const inner of way.reverse()) places.set(inner, placeOf(inner));
    return places.get(node) ?? null;
  };
}

/** The characters of a text that were in the old tree. */
function keptCharacters(
  after: MatchNode,
  pieces: readonly Piece[],
  beforeOf: IdentityMatching['beforeOf'],
  routes: Routes,
): TextMatch[] {
  let end = 0;
  return pieces.flatMap(({ source, start, length, transfers }) => {
    end += length;
    const before = source && beforeOf(source);
    // Characters that went into another type of node, as only a copy can, are not the same.
    const isKept = before?.node.nodeType === after.node.nodeType;
    return isKept
      ? { before, after, from: start, to: end - length, length, motion: routes.motionOf(transfers) }
      : [];
  });
}

/**
 * The matching of `base` with what an editor has made of it. A Text node that keeps none of its first characters is
 * still itself to a caret, and with `keepsTextNodes` it is that here too, by a segment of no length.
 */
export function matchByIdentity(
  base: TreeNode,
  editor: TrackingEditor,
  { keepsTextNodes = false } = {},
): IdentityMatching {
  const { root } = editor;
  const roots = { before: new MatchNode(base, null, -1), after: new MatchNode(root.snapshot(), null, -1) };
  const beforeOf = placesIn(roots.before, root);
  const afterPlaces = new Map([[root, roots.after]]);
  const piecesOf = editor.replayTexts();
  const routes = new Routes(editor, beforeOf);
  const matches: TextMatch[] = [];
  const editedTexts: Matching[] = [];

  visitPreorder([root], (node) => {
    const [before, after] = [beforeOf(node), afterPlaces.get(node) as MatchNode];
    if ('data' in node.record && (node.isTouched || !before || editor.mergedAway?.has(node))) {
      for (const match of keptCharacters(after, piecesOf(node), beforeOf, routes)) matches.push(match);
      if (before) editedTexts.push({ before, after });
      return EMPTY;
    }
    if (before) pair(before, after);
    if (!node.isTouched || !hasOwnChildren(node.record)) return EMPTY;
    const ends = before ? node.children.unchangedEnds() : [];
    before?.expand(...ends);
    const parts = after
      .expand(...ends)
      .map((place): [Working, MatchNode] => [node.children.at(place.index) as Working, place]);
    if (node.content?.isTouched) parts.unshift([node.content, after.expandContent()]);
    for (const [part, place] of parts) afterPlaces.set(part, place);
    return parts.map(([part]) => part);
  });

  addSegments(keepsTextNodes ? [...editedTexts.map(emptyMatch), ...matches] : matches, editedTexts);
  const matching = { ...roots, beforeOf, afterOf: (node: Working) => afterPlaces.get(node) };
  routes.annotate(matching.afterOf);
  return matching;
}

/** The operations of an edit in which nothing that stays is removed and inserted again (law 8). */
export function recordedOperations(base: TreeNode, editor: TrackingEditor): List<Operation> {
  if (!editor.hasReinserted || base.nodeType === ATTRIBUTE_NODE) return editor.operations;
  const { before, after } = matchByIdentity(base, editor, { keepsTextNodes: true });
  return operationsFor(before, after);
}
