import { DOCUMENT_FRAGMENT_NODE } from '../../core/node/constants.js';
import { isIdentical } from '../../core/node/equality.js';
import { EMPTY } from '../../core/node/records.js';
import { withData } from '../../core/node/spelling.js';
import { isBlank, isSpace, isTextual, textIn } from '../../core/node/text.js';
import type { AttributeNode, DataNode, TextNode, TreeNode } from '../../core/node/types.js';
import { cloneNode } from '../../core/tree/node.js';
import { ancestry, rootOf } from '../../core/util/walk.js';
import { sibling } from '../../core/working/navigation.js';
import { Working } from '../../core/working/working.js';
import { applyTo, checkInsertion, pathBeforeRemoval } from '../operations/apply.js';
import { Editor } from '../operations/editor.js';
import type {
  ChildrenOperation,
  Operation,
  SpliceOperation,
  SplitOrMergeOperation,
} from '../operations/operation.js';
import { type HeadOperation, reviseHead } from './heads.js';
import { type Place, Placement } from './placement.js';
import type { Tracker } from './tracker.js';
import { type Seam, Twins } from './twins.js';
import { widthOf } from './weave.js';

/** Makes each of my operations on the target as it was meant, and then on my own version, to stay in step. */

export interface Manner {
  /** Whether my insertions go first and my values win. */
  readonly prevails: boolean;
  /** Whether an element that they removed comes back, empty, around what I put into it. */
  readonly revives: boolean;
  /** Hears of an operation that could not be made as it was meant. */
  readonly onDrop: (index: number) => void;
}

/** What a first run of my operations shows. */
class Preview extends Editor {
  private count = 0;
  private readonly numbers = new Map<Working, number>();
  /** Which inserted nodes, counted in order, get something moved into them. */
  readonly wrappers = new Set<number>();
  /** The same for the moves that leave a parent which is removed later. */
  private readonly sources: Working[] = [];

  override insert(parent: Working, index: number, nodes: readonly Working[]): void {
    for (const node of nodes) this.numbers.set(node, this.count++);
    super.insert(parent, index, nodes);
  }

  override move(node: Working, parent: Working, index: number): void {
    const number = this.numbers.get(ancestry(parent).findLast((outer) => this.numbers.has(outer)) as Working);
    if (number !== undefined) this.wrappers.add(number);
    this.sources.push(node.parent as Working);
    super.move(node, parent, index);
  }

  emptiesParent(move: number): boolean {
    return rootOf(this.sources[move]) !== this.root;
  }
}

export class Rebaser {
  private readonly twins: Twins;
  private readonly placement: Placement;
  private readonly mine: Tracker;
  private readonly target: Tracker;
  private readonly preview: Preview;
  private readonly counts = { inserted: 0, moved: 0 };
  private isDropped = false;

  private readonly bothRemoved = new Map<Working, AttributeNode[]>();

  constructor(
    base: TreeNode,
    private readonly manner: Manner,
  ) {
    this.twins = new Twins(base, manner.prevails);
    this.placement = new Placement(this.twins);
    ({ mine: this.mine, target: this.target } = this.twins);
    this.preview = new Preview(base, { isLogged: true });
  }

  run(operations: readonly Operation[], over: readonly Operation[]): Operation[] {
    const { target } = this;
    applyTo(this.preview, operations);
    target.isTheirTurn = true;
    applyTo(target, over);
    target.isTheirTurn = false;
    const log = target.log as Operation[];
    log.length = 0;
    operations.forEach((operation, index) => {
      this.isDropped = false;
      this.translate(operation);
      if (this.isDropped) this.manner.onDrop(index);
    });
    for (const node of this.placement.waiting)
      if (this.mine.has(node) && holdsContent(node.snapshot())) this.establish(node);
    return log;
  }

  private drop(): void {
    this.isDropped = true;
  }

  private translate(operation: Operation): void {
    if (operation.type === 'replace') {
      this.replace(operation.after);
    } else if (operation.type === 'move') {
      const { from, to } = operation;
      this.move(
        this.mine.root.descend(from),
        this.mine.root.descend(pathBeforeRemoval(to.slice(0, -1), from)),
        to.at(-1) as number,
      );
    } else {
      const node = this.mine.root.descend(operation.path);
      if (operation.type === 'insert') this.insert(node, operation);
      else if (operation.type === 'remove') this.remove(node, operation);
      else if (operation.type === 'splice') this.splice(node, operation);
      else if (operation.type === 'split') this.split(node, operation as SplitOrMergeOperation);
      else if (operation.type === 'merge') this.merge(node);
      else this.revise(node, operation as HeadOperation);
    }
  }

  private replace(after: TreeNode): void {
    const { mine, target, twins } = this;
    const isTheirRoot = twins.of(mine.root) !== target.root;
    mine.replaceRoot(after);
    if (isTheirRoot) this.drop();
    else target.replaceRoot(after);
    twins.link(mine.root, isTheirRoot ? new Working(after) : target.root);
  }

  /** Puts a node that has no parent at a place, or moves it there, if the DOM allows that. */
  private put(node: Working, place: Place | null): boolean {
    if (!place || ancestry(place[0]).includes(node)) return false;
    const [parent, next] = place;
    const index = next?.index ?? parent.children.length;
    try {
      checkInsertion(
        parent,
        node.parent === parent && node.index < index ? index - 1 : index,
        [node.record],
        node,
      );
    } catch {
      return false;
    }
    if (node.parent) this.target.moveBefore(node, parent, next);
    else this.target.insert(parent, index, [node]);
    return true;
  }

  /** Makes sure that a node of mine is in the target, with all that is around it. */
  private establish(node: Working, { revives } = this.manner): boolean {
    const { twins, target, placement } = this;
    const way = ancestry(node);
    const first = way.findLastIndex((outer) => target.has(twins.of(outer))) + 1;
    return (
      first > 0 &&
      way.slice(first).every((inner) => {
        const isWaiting = placement.waiting.has(inner);
        if (target.has(twins.of(inner))) return true;
        if (inner.record.nodeType === DOCUMENT_FRAGMENT_NODE)
          twins.standIn(inner, twins.of(inner.parent as Working).content as Working);
        else if (!isWaiting && revives) twins.standIn(inner, new Working(cloneNode(inner.snapshot(), false)));
        else if (!isWaiting) return false;
        if (!isWaiting) this.drop();
        const place = inner.isChild ? placement.of(inner) : null;
        placement.waiting.delete(inner);
        return !inner.isChild || this.put(twins.of(inner), place);
      })
    );
  }

  /** The place for something of mine. Only content is worth bringing back what they removed. */
  private placeFor(parent: Working, find: () => Place | null, isContent: boolean): Place | null {
    return (
      find() ??
      (this.establish(parent, { ...this.manner, revives: this.manner.revives && isContent }) ? find() : null)
    );
  }

  private insert(parent: Working, { index, nodes }: ChildrenOperation): void {
    const { mine, twins, placement } = this;
    const added = nodes.map((node) => new Working(node));
    mine.insert(parent, index, added);
    for (const node of added) {
      twins.link(node, new Working(node.record));
      placement.waiting.add(node);
    }
    const right = sibling(added[added.length - 1], 1);
    let left = added.length > 0 ? sibling(added[0], -1) : null;
    for (const node of added) {
      if (this.preview.wrappers.has(this.counts.inserted++)) continue;
      const place = this.placeFor(
        parent,
        () => placement.between(parent, left, right, node),
        !isBlank(node.record),
      );
      placement.waiting.delete(node);
      if (!this.put(twins.of(node), place) && !isBlank(node.record)) this.drop();
      left = node;
    }
  }

  private move(node: Working, parent: Working, index: number): void {
    const { twins, placement, target, manner } = this;
    const home = twins.of(node.parent as Working);
    const emptiesParent = this.preview.emptiesParent(this.counts.moved++);
    const isFirst = node.index === 0;
    if (placement.waiting.has(node)) this.establish(node);
    const all = placement.lifted(twins.partsOf(node), home);
    const wrapper = ancestry(parent).findLast((outer) => placement.waiting.has(outer));
    const place = wrapper && placement.besideContent(wrapper, node, all);
    if (place && this.put(twins.of(wrapper), place)) placement.waiting.delete(wrapper);
    const { source, isSplitOff } = placement.originAround(parent) ?? {};
    const isFree = (part: Working): boolean =>
      (placement.isIn(home, part) && !target.reordered.has(part)) || placement.isIn(source, part);
    const parts = manner.prevails && !isTextual(node.record) ? all : all.filter(isFree);
    this.mine.move(node, parent, index);
    const isAstray = (part: Working): boolean =>
      !parts.includes(part) && !placement.isIn(twins.of(parent), part);
    if ((all.length === 0 || all.some(isAstray)) && !isBlank(node.record)) this.drop();
    if (parts.length === 0) return;

    const [destination, start] = this.placeFor(parent, () => placement.of(node), !isBlank(node.record)) ?? [];
    const moving = placement.withNeighbours(parts, {
      leading: isFirst && emptiesParent,
      trailing: emptiesParent || isSplitOff ? 'all' : source ? 'new' : 'none',
    });
    let next = start ?? null;
    while (next && moving.includes(next)) next = sibling(next, 1);
    for (const part of moving) {
      if (destination && this.put(part, [destination, next])) target.reordered.delete(part);
      else this.drop();
    }
  }

  private remove(parent: Working, { index, nodes }: ChildrenOperation): void {
    for (let i = 0; i < nodes.length; i++) this.erase(parent.children.at(index + i) as Working);
    this.mine.remove(parent, index, nodes.length);
  }

  private detach(node: Working): void {
    this.target.remove(node.parent as Working, node.index, 1);
  }

  /** Removes all that I saw in a node, wherever it is now. An element stays around what they put into it. */
  private erase(root: Working): void {
    const { twins, target } = this;
    const opened: Working[] = [];
    const pending = [root];
    for (const node of pending) {
      this.placement.waiting.delete(node);
      if (isTextual(node.record)) {
        this.eraseText(node);
        continue;
      }
      const twin = twins.of(node);
      if (!target.isTouched(twin) && isIdentical(twin.snapshot(), node.snapshot())) {
        if (twin.isChild && target.has(twin)) this.detach(twin);
        if (node.isChild) continue;
      }
      opened.push(twin);
      if ('data' in node.record) this.cut(node, 0, node.record.data.length);
      if (node.locksParts) continue;
      for (const child of node.children.all()) pending.push(child);
      if (node.content) pending.push(node.content);
    }
    for (const twin of opened.reverse().filter((one) => one.isChild && target.has(one))) {
      if (this.holdsOthers(twin)) this.drop();
      else this.detach(twin);
    }
  }

  /** Whether anything is left in a node but white space and emptied wrappers. */
  private holdsOthers(node: Working): boolean {
    if ('data' in node.record) return !isSpace(node.record.data);
    const pending = node.locksParts ? [] : [node];
    for (const outer of pending) {
      for (const inner of [...outer.children.all(), ...(outer.content?.children.all() ?? [])]) {
        if (this.target.theirWrappers.has(inner)) pending.push(inner);
        else if (!isBlank(inner.record)) return true;
      }
    }
    return false;
  }

  private eraseText(text: Working): void {
    const { weave } = this.target;
    const pieces = this.twins.piecesFor(this.mine.weave.piecesOf(text));
    const own = new Set(pieces);
    for (const holder of new Set(pieces.map((piece) => piece.holder))) {
      const isAllMine = weave
        .piecesOf(holder)
        .every(
          (piece) =>
            own.has(piece) ||
            (!piece.isLive &&
              (piece.source.isTheirs ||
                (holder.record !== text.record && (holder.record as TextNode).data !== ''))),
        );
      if (isAllMine) this.detach(holder);
    }
    this.cut(text, 0, (text.record as TextNode).data.length);
  }

  /** What is left of a stretch of my text, as stretches of the target's, the last first. */
  private stretchesOf(
    text: Working,
    offset: number,
    count: number,
  ): { text: Working; offset: number; count: number }[] {
    const { weave } = this.mine;
    const start = weave.indexAt(text, offset);
    const mine = weave.piecesOf(text).slice(start, count > 0 ? weave.indexAt(text, offset + count) : start);
    const pieces = this.twins.piecesFor(mine.filter(({ isLive }) => isLive)).filter(({ isLive }) => isLive);
    const wanted = new Set(pieces);
    return [...new Set(pieces.map(({ holder }) => holder))].flatMap((holder) => {
      const stretches: { text: Working; offset: number; count: number }[] = [];
      let at = 0;
      for (const piece of this.target.weave.piecesOf(holder)) {
        const last = stretches.at(-1);
        if (wanted.has(piece) && last && last.offset + last.count === at) last.count += widthOf(piece);
        else if (wanted.has(piece)) stretches.push({ text: holder, offset: at, count: widthOf(piece) });
        at += widthOf(piece);
      }
      return stretches.reverse();
    });
  }

  private cut(text: Working, offset: number, count: number): void {
    for (const stretch of this.stretchesOf(text, offset, count))
      this.target.splice(stretch.text, { ...stretch, inserted: '' });
  }

  /** A new, empty node for a text of mine of which nothing is left. */
  private renew(text: Working, isContent: boolean): Seam | null {
    const parent = text.parent;
    const place =
      parent &&
      (isTextual(text.record) || this.manner.revives) &&
      this.placeFor(parent, () => this.placement.of(text), isContent);
    const fresh = new Working(withData(text.record as DataNode, '', undefined));
    if (!place || !this.put(fresh, place)) return null;
    this.target.weave.begin(fresh);
    if (!isTextual(text.record)) this.twins.standIn(text, fresh);
    return { text: fresh, index: 1 };
  }

  private splice(text: Working, { offset, remove, insert: inserted, marks }: SpliceOperation): void {
    const { mine, target, twins } = this;
    const source = { isTheirs: false };
    const count = remove.length;
    const waiting = ancestry(text).findLast((outer) => this.placement.waiting.has(outer));
    if (waiting) this.establish(waiting);
    const [first, ...others] = this.stretchesOf(text, offset, count);
    if (count === 0 && inserted === '') {
      const twin = twins.edgeOf(text, 0);
      if (twin && (twin.record as DataNode).data === (text.record as DataNode).data)
        target.splice(twin, { offset, count, inserted }, marks);
    } else if (first?.count === count && others.length === 0) {
      target.next = { source };
      target.splice(first.text, { ...first, inserted }, marks);
    } else {
      this.cut(text, offset, count);
      const seam =
        inserted === '' ? null : (twins.seamAt(text, offset + count) ?? this.renew(text, !isSpace(inserted)));
      if (seam) {
        target.next = { source, index: seam.index };
        const spelled = marks && { remove: EMPTY, insert: marks.insert };
        target.splice(
          seam.text,
          { offset: target.weave.offsetOf(seam.text, seam.index), count: 0, inserted },
          spelled,
        );
      } else if (!isSpace(inserted)) {
        this.drop();
      }
    }
    mine.next = { source };
    mine.splice(text, { offset, count, inserted }, marks);
  }

  private split(text: Working, { offset, userData }: SplitOrMergeOperation): void {
    const { mine, target, twins } = this;
    const source = { isTheirs: false };
    const waiting = ancestry(text).findLast((outer) => this.placement.waiting.has(outer));
    if (waiting) this.establish(waiting);
    const seam = twins.seamAt(text, offset);
    const index = mine.weave.indexAt(text, offset);
    const [next] = twins.piecesFor(
      mine.weave
        .piecesOf(text)
        .slice(index)
        .filter(({ isLive }) => isLive),
    );
    // Where they split too, the second half is there already.
    if (next && next.holder !== seam?.text)
      target.weave.add(next.holder, Math.max(1, target.weave.indexOf(next)), source, 0);
    else if (seam) twins.split(seam, source, userData);
    mine.next = { source };
    mine.split(text, offset, userData);
  }

  private merge(text: Working): void {
    const [last, first] = [this.twins.edgeOf(text, -1), this.twins.edgeOf(sibling(text, 1) as Working, 0)];
    if (last && first && sibling(last, 1) === first && last.record.nodeType === first.record.nodeType)
      this.target.merge(last);
    this.mine.merge(text);
  }

  private revise(node: Working, operation: HeadOperation): void {
    const { twins, mine } = this;
    const isWaiting = ancestry(node).some((outer) => this.placement.waiting.has(outer));
    const twin = isTextual(node.record)
      ? twins.edgeOf(node, 0)
      : (isWaiting || this.target.has(twins.of(node))) && twins.of(node);
    const isMade =
      twin &&
      reviseHead(this.target, twin, node, operation, {
        prevails: this.manner.prevails,
        bothRemoved: this.bothRemoved,
      });
    if (!isMade && !(operation.type === 'set' && operation.field === 'spelling')) this.drop();
    applyTo(mine, [operation]);
  }
}

const holdsContent = (node: TreeNode): boolean => !isSpace(textIn([node]));
