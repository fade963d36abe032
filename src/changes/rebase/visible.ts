/** Which pieces are shown, and where: moves are made, and what either side unwrapped, removed or deleted is taken out. */

import { DOCUMENT_FRAGMENT_NODE } from '../../core/node/constants.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isBlank, isSpace, isTextual } from '../../core/node/text.js';
import type { DataNode, TreeNode } from '../../core/node/types.js';
import { foldTree } from '../../core/util/walk.js';
import type { MatchNode } from '../diff/match-node.js';
import type { BySide, Side } from '../three-way/sides.js';
import { SIDES } from '../three-way/sides.js';
import { resolveMoves } from './moves.js';
import type { Characters, Item, NodePiece, Slot } from './pieces.js';
import { keptBy } from './pieces.js';

/** A piece that is shown. */
export interface VisiblePiece {
  readonly type: 'visible';
  readonly piece: NodePiece;
  readonly children: readonly VisibleItem[];
  /** Whether it is or holds something that a person put there, for which an element that was removed comes back. */
  readonly isContent: boolean;
  /** Whether it holds no character and no leaf. */
  readonly isEmpty: boolean;
  /** The sides that moved it here. */
  readonly movedBy: Set<Side>;
}

export type VisibleItem = VisiblePiece | Characters;

export interface Visibility {
  readonly root: VisiblePiece;
  /** The nodes of the sides' versions that the other side unwrapped a piece of. */
  readonly unwrapped: ReadonlySet<MatchNode>;
  /** Our slots that show nothing. */
  readonly emptySlots: readonly Slot[];
}

export function textOfCharacters({ places, length }: Characters): string {
  const { text, offset } = (places.theirs ?? places.ours) as NonNullable<Characters['places'][Side]>;
  return (text.node as DataNode).data.slice(offset, offset + length);
}

const isContent = (item: VisibleItem): boolean =>
  item.type === 'visible' ? item.isContent : !isSpace(textOfCharacters(item));

/** A piece with its visible children, or `null` if a side removed it and nothing that the other put in keeps it. */
function show(piece: NodePiece, children: readonly VisibleItem[]): VisiblePiece | null {
  const { record, side } = piece.whole;
  const isRemoved = SIDES.some((one) => piece.fates[one] === 'removed');
  const isText = isTextual(record as TreeNode);
  const holdsContent = children.some(isContent);
  if (isRemoved && !(isText ? children.length > 0 : holdsContent)) return null;
  // Whether it is content whatever it holds. A new wrapper, a text and a template's content are that only by what is in them.
  const isContentItself = piece.items
    ? !isText && side === null && (record as TreeNode).nodeType !== DOCUMENT_FRAGMENT_NODE
    : !isBlank(record as TreeNode);
  const isLeaf = !piece.items || (isContentItself && childrenOf(record as TreeNode).length === 0);
  const isEmpty = !isLeaf && children.every((child) => child.type === 'visible' && child.isEmpty);
  return {
    type: 'visible',
    piece,
    children,
    isContent: holdsContent || isContentItself,
    isEmpty,
    movedBy: new Set(),
  };
}

export function visibilityOf(root: NodePiece): Visibility {
  const { arrivals, departed, refused } = resolveMoves(root);
  const unwrapped = new Set<MatchNode>();
  const emptySlots: Slot[] = [];
  const itemsIn = (item: Item): readonly Item[] => {
    if (item.type === 'slot') return arrivals.get(item) ?? EMPTY;
    return (
      (item.type === 'piece' && item.items?.filter((inner) => !departed.has(inner as NodePiece))) || EMPTY
    );
  };
  const [visible] = foldTree<Item, readonly VisibleItem[]>(root, itemsIn, (item, results) => {
    if (item.type === 'characters')
      return item.isTyped || (item.places.ours && item.places.theirs) ? [item] : EMPTY;
    const children = results.flat();
    if (item.type === 'slot') {
      for (const child of children) (child as VisiblePiece).movedBy.add(item.side);
      if (item.side === 'ours' && (children.length === 0 || refused.includes(item))) emptySlots.push(item);
      return children;
    }
    const isUnwrapped = SIDES.some((side) => item.fates[side] === 'unwrapped');
    for (const side of isUnwrapped ? SIDES : EMPTY) {
      const kept = keptBy(side, item);
      if (kept) unwrapped.add(kept.after);
    }
    if (isUnwrapped || item.whole.move) return children;
    const shown = show(item, children);
    return shown ? [shown] : EMPTY;
  });
  return { root: visible as VisiblePiece, unwrapped, emptySlots };
}

/** A node of the merged tree: one visible piece, or several that were joined. */
export interface MergedNode {
  readonly pieces: readonly VisiblePiece[];
  children: readonly MergedNode[];
  record: TreeNode;
  /** The node that it is in each side's version. */
  readonly identities: BySide<MatchNode | null>;
}
