/** Which moves are made, where two sides' moves together would put something inside itself. */

import { EMPTY } from '../../core/node/records.js';
import { append } from '../../core/util/sequences.js';
import { enterAndLeave } from '../../core/util/walk.js';
import type { Item, NodePiece, Slot, Whole } from './pieces.js';

/** The pieces of enclosures that are shown at a slot, and not where they lie. */
export interface Moves {
  readonly arrivals: ReadonlyMap<Slot, readonly NodePiece[]>;
  readonly departed: ReadonlySet<NodePiece>;
  /** Our slots that stay empty, since they are inside what they would show. */
  readonly refused: readonly Slot[];
}

/**
 * Makes all moves, and then takes back one of ours from each cycle. Each cycle has one, since their moves alone give
 * their tree.
 */
export function resolveMoves(root: NodePiece): Moves {
  const slots = new Map<Whole['move'], Slot>();
  const enclosures: NodePiece[] = [];
  /** The nearest enclosure of a move around each slot and each such enclosure. */
  const outer = new Map<Slot | NodePiece, NodePiece | undefined>();
  const open: NodePiece[] = [];
  const isEnclosure = (item: Item): item is NodePiece => item.type === 'piece' && item.whole.move !== null;
  enterAndLeave<Item>(
    [root],
    (item) => {
      if (item.type === 'slot') slots.set(item.move, item);
      if (item.type === 'slot' || isEnclosure(item)) outer.set(item, open.at(-1));
      if (isEnclosure(item)) {
        enclosures.push(item);
        open.push(item);
      }
      return (item.type === 'piece' && item.items) || EMPTY;
    },
    (item) => isEnclosure(item) && open.pop(),
  );

  const refused: Slot[] = [];
  const slotOf = ({ whole }: NodePiece): Slot | undefined => slots.get(whole.move);
  const reachesRoot = new Set<NodePiece>();
  for (const enclosure of enclosures) {
    const way = new Set<NodePiece>();
    for (let at: NodePiece | undefined = enclosure; at && !reachesRoot.has(at); ) {
      if (!way.has(at)) {
        way.add(at);
        at = outer.get(slotOf(at) ?? at);
        continue;
      }
      const cycle = [...way].slice([...way].indexOf(at));
      const slot = cycle.map(slotOf).find((one) => one?.side === 'ours') as Slot;
      refused.push(slot);
      slots.delete(slot.move);
      way.clear();
      at = enclosure;
    }
    for (const piece of way) reachesRoot.add(piece);
  }

  const arrivals = new Map<Slot, NodePiece[]>();
  const departed = new Set(enclosures.filter(slotOf));
  for (const piece of departed) append(arrivals, slotOf(piece) as Slot, piece);
  return { arrivals, departed, refused };
}
