/** The merged tree: visible pieces that belong together are one node, which gets the fields of both sides. */

import { isFragment } from '../../core/node/guards.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { childrenOf, EMPTY, makeFragment, revise, withChildren } from '../../core/node/records.js';
import type { Rope } from '../../core/node/rope.js';
import { joinRopes, makeRope, ropeAfter, ropeBefore } from '../../core/node/rope.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { isTextual, ropeOf, withRope } from '../../core/node/text.js';
import type { DataNode, TreeNode } from '../../core/node/types.js';
import { getOrCreate, groupAdjacent } from '../../core/util/sequences.js';
import { preorder } from '../../core/util/walk.js';
import type { Kept } from '../boundaries/types.js';
import type { MatchNode } from '../diff/match-node.js';
import type { Side } from '../three-way/sides.js';
import { bySide, otherSide, SIDES } from '../three-way/sides.js';
import type { Surroundings } from './ids.js';
import { dropExtraIds } from './ids.js';
import { mergeOwnFields, partFor } from './own-fields.js';
import type { Characters, Whole } from './pieces.js';
import { keptBy } from './pieces.js';
import type { MergedNode, VisiblePiece } from './visible.js';

/** Hears of the name, attribute or field `part` of one of our nodes, where their value stands against ours. */
type OnLoss = (place: MatchNode, part: string) => void;

/**
 * For each node of a side's version, the one piece that carries its identity and its ID on. The other side may have cut
 * it in several. Where that side cut off a piece, its own new element stands there, so the heir is one that it didn't.
 */
function heirsAmong(pieces: readonly VisiblePiece[]): Map<MatchNode, VisiblePiece> {
  const heirs = new Map<MatchNode, VisiblePiece>();
  // Best is a piece that was not joined to another, then one that was not cut off, then a new one that isn't empty.
  const claim = (side: Side, { piece, isEmpty }: VisiblePiece): number => {
    const other = keptBy(otherSide(side), piece)?.after;
    const isCutOff = other !== undefined && !other.partner && !other.segments;
    return (
      4 * Number(!keptBy(side, piece)?.isJoined) +
      2 * Number(!isCutOff) +
      Number(piece.whole.side !== null && !isEmpty)
    );
  };
  for (const visible of pieces) {
    for (const side of SIDES) {
      const after = keptBy(side, visible.piece)?.after;
      const rival = after && heirs.get(after);
      if (after && (!rival || claim(side, visible) > claim(side, rival))) heirs.set(after, visible);
    }
  }
  return heirs;
}

/** Whether two adjacent pieces are one node: a three-way merge of "these two are the same node". */
function areJoined({ piece: first }: VisiblePiece, { piece: second }: VisiblePiece): boolean {
  const verdicts = SIDES.flatMap((side) => {
    const [a, b] = [keptBy(side, first), keptBy(side, second)];
    return a && b ? a.after === b.after : [];
  });
  return first.whole === second.whole ? verdicts.every(Boolean) : verdicts.some(Boolean);
}

const visibleIn = ({ children }: VisiblePiece): VisiblePiece[] =>
  children.filter((child) => child.type === 'visible');

/** The pieces to keep. Of the empty ones those are the heirs, and not what was left over by cutting at a tag. */
function meantPieces(
  pieces: readonly VisiblePiece[],
  isHeir: (side: Side, piece: VisiblePiece) => boolean,
): Set<VisiblePiece> {
  const meant = new Set<VisiblePiece>();
  const isMeant = (visible: VisiblePiece): boolean => {
    const { record, side } = visible.piece.whole as Whole & { record: TreeNode };
    const owners = SIDES.filter((one) => keptBy(one, visible.piece));
    if (isTextual(record)) return owners.every((one) => isHeir(one, visible));
    // Bold whose words the other side deleted has nothing left to say.
    if (side && childrenOf(record).some((child) => isTextual(child) && child.data !== '')) return false;
    return owners.some((one) => isHeir(one, visible));
  };
  for (const visible of pieces.toReversed()) {
    if (!visible.isEmpty || isMeant(visible) || visibleIn(visible).some((child) => meant.has(child)))
      meant.add(visible);
  }
  return meant;
}

/** The characters in the pieces of a text. */
export const charactersOf = ({ pieces }: MergedNode): { characters: Characters; piece: VisiblePiece }[] =>
  pieces.flatMap((piece) =>
    piece.children.flatMap((characters) => (characters.type === 'characters' ? { characters, piece } : [])),
  );

/** The data of a text, with the spelling that each stretch has on a side. That is theirs, unless only we edited it. */
function mergedText(node: MergedNode, fields: DataNode): DataNode {
  const stretches = charactersOf(node).map(({ characters: { places, length } }) => {
    const { text, offset } = (
      places.theirs?.text.segments || !places.ours ? places.theirs : places.ours
    ) as NonNullable<Characters['places'][Side]>;
    return { text: text.node as DataNode, start: offset, end: offset + length };
  });
  const ropes = new Map<DataNode, Rope>();
  const parts = groupAdjacent(stretches, (a, b) => a.text === b.text && a.end === b.start).map((run) => {
    const [{ text, start }, { end }] = [run[0], run[run.length - 1]];
    const rope = getOrCreate(ropes, text, () => ropeOf(text));
    const prefix = end < text.data.length ? ropeBefore(rope, end) : rope;
    return start > 0 ? ropeAfter(prefix, start) : prefix;
  });
  return withRope(fields, parts.length > 0 ? parts.reduce(joinRopes) : makeRope('', EMPTY));
}

function withMergedChildren(fields: TreeNode, children: readonly MergedNode[]): TreeNode {
  const records = children.map(({ record }) => record);
  const content = records.find(isFragment);
  const node = withChildren(
    fields,
    records.filter((record) => record !== content),
    UNKNOWN,
  );
  return 'content' in node ? revise(node, { content: content ?? makeFragment(EMPTY) }) : node;
}

/** Makes the merged tree: groups pieces into nodes from the top down, merges their fields, and builds records bottom up. */
export function mergePieces(root: VisiblePiece, surroundings: Surroundings, onLoss: OnLoss): MergedNode {
  const pieces = preorder([root], visibleIn);
  const heirs = heirsAmong(pieces);
  const isHeir = (side: Side, visible: VisiblePiece): boolean =>
    heirs.get(keptBy(side, visible.piece)?.after as MatchNode) === visible;
  const meant = meantPieces(pieces, isHeir);

  /** The piece that a node has its name and attributes from. */
  const mainOf = (group: readonly VisiblePiece[]): VisiblePiece => {
    const joins = ({ piece }: VisiblePiece): number =>
      SIDES.filter((side) => keptBy(side, piece)?.isJoined).length;
    return group.reduce((best, visible) => (joins(visible) < joins(best) ? visible : best));
  };
  const nodeOf = (group: readonly VisiblePiece[]): MergedNode => {
    const main = mainOf(group);
    const identities = bySide((side) => {
      const heir = isHeir(side, main) ? main : group.find((visible) => isHeir(side, visible));
      return heir ? (keptBy(side, heir.piece) as Kept).after : null;
    });
    return { pieces: group, children: EMPTY, record: main.piece.whole.record as TreeNode, identities };
  };

  const top = nodeOf([root]);
  const nodes = preorder([top], (node) => {
    const children = node.pieces.flatMap(visibleIn).filter((child) => meant.has(child));
    node.children = groupAdjacent(children, areJoined).map(nodeOf);
    return node.children;
  });

  const lose = ({ identities: { ours } }: MergedNode, part: string): unknown => ours && onLoss(ours, part);
  for (const node of nodes) {
    const main = mainOf(node.pieces);
    if (!main.piece.items) continue;
    const fields = bySide((side) => {
      const kept = keptBy(side, main.piece);
      return kept && !kept.isJoined
        ? { record: kept.after.node, isHeir: node.identities[side] === kept.after }
        : { record: node.record, isHeir: false };
    });
    node.record = mergeOwnFields(node.record, fields, (part) => lose(node, part));
  }
  dropExtraIds(nodes, surroundings, (node, id) => lose(node, partFor(id)));
  for (const node of nodes.reverse()) {
    const { record } = node;
    if (!node.pieces[0].piece.items) continue;
    if ('data' in record) node.record = mergedText(node, record);
    else if (hasOwnChildren(record)) node.record = withMergedChildren(record, node.children);
  }
  return top;
}
