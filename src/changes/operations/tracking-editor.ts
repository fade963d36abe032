import { DOCUMENT_FRAGMENT_NODE } from '../../core/node/constants.js';
import { EMPTY } from '../../core/node/records.js';
import type { Splice } from '../../core/node/text.js';
import { isBlank } from '../../core/node/text.js';
import type { DataNode, UserData } from '../../core/node/types.js';
import { getOrCreate, sharedEnds } from '../../core/util/sequences.js';
import { ancestry } from '../../core/util/walk.js';
import type { Direction } from '../../core/working/navigation.js';
import { sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { Editor } from './editor.js';
import type { MarkChange } from './operation.js';
import type { Piece, Transfer } from './piece-table.js';
import { PieceTable } from './piece-table.js';

type TableOf = (text: Working, length: number) => PieceTable;

const lengthOf = ({ record }: Working): number => (record as DataNode).data.length;

/** A fragment that only carries nodes from one place to another. A template's content is a place of its own. */
const isInTransit = (parent: Working, root: Working): boolean =>
  parent.record.nodeType === DOCUMENT_FRAGMENT_NODE && !parent.parent && parent !== root;

/** The sibling on one side of a node, past indentation. */
function neighbour(node: Working, direction: Direction): Working | null {
  const next = sibling(node, direction);
  return next && isBlank(next.record) ? sibling(next, direction) : next;
}

/** Whether some other node stands between two in one tree, of which neither is in the other. */
function areApart(first: Working, second: Working): boolean {
  const ways = [ancestry(first), ancestry(second)];
  const [shared] = sharedEnds(ways[0], ways[1]);
  const [a, b] = ways.map((way) => way.slice(shared));
  if (shared === 0 || a.length === 0 || b.length === 0) return false;
  const direction = a[0].index < b[0].index ? 1 : -1;
  const isAtEdge = (way: Working[], side: Direction): boolean =>
    way.slice(1).every((node) => !neighbour(node, side));
  return !(
    neighbour(a[0], direction) === b[0] &&
    isAtEdge(a, direction) &&
    isAtEdge(b, -direction as Direction)
  );
}

/**
 * An editor that can say afterwards which node and which character became which. A working node is its own identity,
 * also while it is out of the tree, so what is left to track is where characters go, and which nodes were moved.
 */
export class TrackingEditor extends Editor {
  readonly transfers: Transfer[] = [];
  /** Whether something was taken out and put in again, which the log shows as a removal and an insertion. */
  hasReinserted = false;
  /** The texts that were merged into another. One that is put in again looks unchanged, but its data is a copy. */
  mergedAway: Set<Working> | null = null;
  private formerParents: Map<Working, Working> | null = null;
  /** The changes to texts. They are only replayed on piece tables if someone asks, which after typing nobody does. */
  private readonly textChanges: ((tableOf: TableOf) => void)[] = [];

  private noteTransfer(node: Working, from: Working, to: Working): void {
    const above = (parent: Working): Working | undefined => parent.parent ?? this.formerParents?.get(parent);
    const direction = above(from) === to ? 'up' : above(to) === from ? 'down' : 'across';
    const last = this.transfers.at(-1);
    const continues = last?.from === from && last.to === to && !last.isFar;
    const isFar = !continues && direction !== 'down' && areApart(from, direction === 'up' ? node : to);
    const transfer: Transfer = { node, from, to, direction, isFar };
    this.transfers.push(transfer);
    if (!('data' in node.record)) return;
    const length = lengthOf(node);
    this.textChanges.push((tableOf) => {
      const table = tableOf(node, length);
      table.insert(
        0,
        table.remove(0, length).map((piece) => ({ ...piece, transfers: [...piece.transfers, transfer] })),
      );
    });
  }

  private noteDeparture(node: Working, parent: Working): void {
    this.formerParents ??= new Map();
    if (!isInTransit(parent, this.root)) this.formerParents.set(node, parent);
  }

  override insert(parent: Working, index: number, nodes: readonly Working[]): void {
    super.insert(parent, index, nodes);
    for (const node of this.formerParents && !isInTransit(parent, this.root) ? nodes : EMPTY) {
      const from = this.formerParents?.get(node);
      if (!from) continue;
      this.hasReinserted = true;
      this.noteTransfer(node, from, parent);
    }
  }

  override remove(parent: Working, index: number, count: number): Working[] {
    const nodes = super.remove(parent, index, count);
    for (const node of nodes) this.noteDeparture(node, parent);
    return nodes;
  }

  override move(node: Working, parent: Working, index: number): void {
    const [from, count] = [node.parent as Working, this.transfers.length];
    super.move(node, parent, index);
    // A move that isn't logged as one goes through `remove` and `insert`, which have noted it.
    if (this.transfers.length === count && !isInTransit(parent, this.root))
      this.noteTransfer(node, from, parent);
  }

  override splice(node: Working, splice: Splice, marks?: MarkChange): void {
    const [length, { offset, count }, typed] = [lengthOf(node), splice, splice.inserted.length];
    this.textChanges.push((tableOf) => {
      const table = tableOf(node, length);
      table.remove(offset, count);
      table.insert(offset, [{ source: null, start: 0, length: typed, transfers: EMPTY }]);
    });
    super.splice(node, splice, marks);
  }

  override split(node: Working, offset: number, userData?: UserData): Working {
    const length = lengthOf(node);
    this.textChanges.push((tableOf) => tableOf(second, 0).append(tableOf(node, length).split(offset)));
    const second = super.split(node, offset, userData);
    const from = this.formerParents?.get(node);
    if (from && (!node.parent || isInTransit(node.parent, this.root))) this.noteDeparture(second, from);
    return second;
  }

  override merge(node: Working): void {
    const second = sibling(node, 1) as Working;
    const [length, added] = [lengthOf(node), lengthOf(second)];
    this.mergedAway ??= new Set();
    this.mergedAway.add(second);
    const copy = { source: null, start: 0, length: added, transfers: EMPTY };
    this.textChanges.push((tableOf) => {
      tableOf(node, length).append(tableOf(second, added).split(0));
      tableOf(second, added).insert(0, [copy]);
    });
    const from = this.formerParents?.get(second);
    if (from && isInTransit(node.parent as Working, this.root)) this.noteDeparture(node, from);
    super.merge(node);
  }

  /** Deletes the characters of a text from an offset on that `copy` is a copy of, and has them count as moved there. */
  extractText(node: Working, offset: number, copy: Working): void {
    const [length, count] = [lengthOf(node), lengthOf(copy)];
    this.textChanges.push((tableOf) =>
      tableOf(copy, 0).insert(0, tableOf(node, length).remove(offset, count)),
    );
    this.noteDeparture(copy, node.parent ?? node);
    super.splice(node, { offset, count, inserted: '' });
  }

  /** A function that gives the pieces of a text as it is now. */
  replayTexts(): (text: Working) => Piece[] {
    const tables = new Map<Working, PieceTable>();
    const tableOf: TableOf = (text, length) =>
      getOrCreate(
        tables,
        text,
        () => new PieceTable(length > 0 ? [{ source: text, start: 0, length, transfers: EMPTY }] : []),
      );
    for (const change of this.textChanges) change(tableOf);
    return (text) => tableOf(text, lengthOf(text)).pieces;
  }
}
