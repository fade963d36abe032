import { diff } from '../../changes/diff/diff.js';
import { Anchor } from '../../changes/operations/anchors.js';
import { applyTo } from '../../changes/operations/apply.js';
import { Editor } from '../../changes/operations/editor.js';
import { type ChildrenOperation, invert, type Operation } from '../../changes/operations/operation.js';
import { mapPoint, type Point } from '../../changes/operations/points.js';
import { ATTRIBUTE_NODE, DOCUMENT_NODE } from '../../core/node/constants.js';
import { isEqualJson } from '../../core/node/json.js';
import { list, makeFragment } from '../../core/node/records.js';
import { isTextual } from '../../core/node/text.js';
import type { ContentNode, FragmentNode, Path, TreeNode } from '../../core/node/types.js';
import { inDocumentOrder } from '../../core/tree/position.js';
import { ancestry, rootOf } from '../../core/util/walk.js';
import { sibling } from '../../core/working/navigation.js';
import { Working } from '../../core/working/working.js';

/**
 * Content that a range takes out of a tree and that is put back in, told as splits and moves.
 *
 * The DOM Standard has it go through a fragment, and cuts text by copying it, so the log has removals and an
 * insertion, which no selection can follow. Once the edit is over, those are replaced in a replay of the log.
 */

/** The characters or children of one node that a range covers. */
export interface Stretch {
  readonly node: Working;
  readonly start: number;
  readonly end: number;
  /** Whether the range begins, or ends, in this very node. A text stays on that side, also if it is left empty. */
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

/** A stretch by its path, and what it became. */
type Cut = Omit<Stretch, 'node'> & { readonly path: Path; readonly pieces: readonly Working[] };

interface Departure {
  /** Where its removals are in the log. */
  readonly from: number;
  readonly to: number;
  /** The last first, so that none disturbs the path of the next. */
  readonly cuts: readonly Cut[];
  readonly records: ReadonlyMap<Working, TreeNode>;
  /** What was inserted next, and where that is in the log. The pieces may come in it, or into it. */
  site?: { readonly nodes: readonly Working[]; readonly at: number };
}

interface Detour extends Departure {
  readonly end: number;
  /** Where the site was inserted, before any split that made room for it. */
  readonly place: Point;
  readonly inserted: FragmentNode;
  /** The path in `inserted` of each piece that came back unchanged. */
  readonly landings: ReadonlyMap<Working, Path>;
}

const changesOnlySpelling = (operation: Operation): boolean =>
  operation.type === 'set'
    ? operation.field === 'spelling'
    : operation.type === 'splice' && operation.remove + operation.insert === '';

/** A document can't hold a node and its successor at once, and what is in an attribute has no operations. */
const canHoldMoves = (node: Working): boolean =>
  node.record.nodeType !== DOCUMENT_NODE &&
  ancestry(node).every(({ record }) => record.nodeType !== ATTRIBUTE_NODE);

/** Where an insertion went, if nothing but the split that made room for it came first. */
function placeOf({ path, index }: ChildrenOperation, before: readonly Operation[]): Point | null {
  const [split, ...others] = before.filter((operation) => !changesOnlySpelling(operation));
  if (!split) return { path, offset: index };
  return split.type === 'split' && others.length === 0 && isEqualJson(split.path, [...path, index - 1])
    ? split
    : null;
}

export class Detours {
  private departure: Departure | null = null;
  private readonly detours: Detour[] = [];
  private readonly log: readonly Operation[];

  constructor(private readonly editor: Editor) {
    this.log = editor.log as Operation[];
  }

  /** Runs `take`, which has to remove the stretches from the last to the first, and gives what each became. */
  noteExtraction(stretches: readonly Stretch[], take: () => Working[][]): Working[][] {
    const from = this.log.length;
    const matters = ({ node, start, end }: Stretch): boolean => start < end || isTextual(node.record);
    const paths = stretches.map((stretch) => (matters(stretch) ? stretch.node.path : null));
    const canMove =
      stretches.length > 0 &&
      ancestry(stretches[0].node)[0] === this.editor.root &&
      stretches.filter(matters).every(({ node }) => canHoldMoves(node));
    const taken = take();
    const cuts = stretches
      .flatMap((stretch, i) => (paths[i] ? { ...stretch, path: paths[i], pieces: taken[i] } : []))
      .reverse();
    const records = new Map(taken.flat().map((piece) => [piece, piece.snapshot()]));
    if (canMove && records.size > 0) this.departure = { from, to: this.log.length, cuts, records };
    return taken;
  }

  noteInsertion(nodes: readonly Working[]): void {
    const { departure, log } = this;
    if (!departure || nodes.length === 0 || rootOf(nodes[0]) !== this.editor.root) return;
    departure.site ??= { nodes, at: log.length - 1 };
    const { nodes: site, at } = departure.site;
    const insertion = log[at] as ChildrenOperation;
    const place = canHoldMoves(nodes[0].parent as Working) && placeOf(insertion, log.slice(departure.to, at));
    const depth = insertion.path?.length;
    const inSite = (path: Path): Path | null => {
      const index = (path[depth] as number) - insertion.index;
      const isIn = index >= 0 && index < site.length && insertion.path.every((step, i) => step === path[i]);
      return isIn ? list([index, ...path.slice(depth + 1)]) : null;
    };
    this.departure = null;
    if (
      !place ||
      !log.slice(at + 1).every((operation) => operation.type === 'insert' && inSite(operation.path))
    )
      return;
    const landings = new Map<Working, Path>();
    for (const [piece, record] of departure.records) {
      const path = piece.snapshot() === record && rootOf(piece) === this.editor.root && inSite(piece.path);
      if (path) landings.set(piece, path);
    }
    if (landings.size === 0) {
      if (site === nodes) this.departure = departure;
      return;
    }
    const inserted = makeFragment(site.map((node) => node.snapshot() as ContentNode));
    this.detours.push({ ...departure, end: log.length, place, inserted, landings });
  }

  /** The operations of the edit that began at `root`. */
  operationsFrom(root: TreeNode): readonly Operation[] {
    if (this.detours.length === 0) return this.log;
    const replay = new Editor(root, { isLogged: true });
    let done = 0;
    for (const detour of this.detours) {
      applyTo(replay, this.log.slice(done, detour.from));
      new Shortcut(replay).take(detour, this.log.slice(detour.from, detour.to));
      done = detour.end;
    }
    applyTo(replay, this.log.slice(done));
    // What is left is spelling and user data, which a copy and a split don't hand on alike.
    return [...(replay.log as Operation[]), ...diff(replay.root.snapshot(), this.editor.root.snapshot())];
  }
}

/** Makes the change of one detour without anything leaving the tree. */
class Shortcut {
  /** The node in the replay for each piece. */
  private readonly standIns = new Map<Working, Working>();
  /** The rest of a text that lost its middle, which has to join the text before it again. */
  private tail: Working | null = null;

  constructor(private readonly editor: Editor) {}

  take({ cuts, place, inserted, landings }: Detour, removals: readonly Operation[]): void {
    const { editor } = this;
    const { path, offset } = mapPoint(place, invert(removals));
    const anchor = new Anchor(editor.root.descend(path), offset);
    for (const cut of cuts) this.cut(cut);
    anchor.release();
    const [parent, next] = this.open(anchor);
    for (const [piece, node] of this.standIns)
      if (!landings.has(piece)) editor.remove(node.parent as Working, node.index, 1);

    const holder = new Working(inserted);
    const copies = new Map(
      [...landings]
        .sort(([, a], [, b]) => inDocumentOrder(a, b))
        .flatMap(([piece, at]) =>
          this.standIns.has(piece) ? [[holder.descend(at), this.standIns.get(piece) as Working]] : [],
        ),
    );
    const moves = [...copies].map(([copy, node]) => ({ node, copy, into: copy.parent as Working }));
    const followers = new Map<Working, Working | null>();
    for (const { copy } of moves.toReversed()) {
      const follower = sibling(copy, 1);
      followers.set(
        copy,
        follower && followers.has(follower) ? (followers.get(follower) as Working | null) : follower,
      );
    }
    for (const copy of copies.keys()) copy.list?.remove(copy.index);
    // A wrapper goes before its content, as in a diff: there it keeps its place best among others' changes.
    let index = next?.index ?? parent.children.length;
    const leaving = new Set(moves.every(({ into }) => into !== holder) ? copies.values() : []);
    while (leaving.has(parent.children.at(index - 1) as Working)) index--;
    editor.insert(parent, index, editor.remove(holder, 0, holder.children.length));
    for (const { node, copy, into } of moves) {
      editor.moveBefore(
        node,
        into === holder ? parent : into,
        followers.get(copy) ?? (into === holder ? next : null),
      );
    }
    if (this.tail) editor.merge(sibling(this.tail, -1) as Working);
  }

  private cut({ path, start, end, isFirst, isLast, pieces }: Cut): void {
    const { editor } = this;
    const node = editor.root.descend(path);
    if (isTextual(node.record)) {
      const rest = isLast ? editor.split(node, end, node.record.userData) : null;
      this.standIns.set(pieces[0], isFirst ? editor.split(node, start, node.record.userData) : node);
      if (isFirst) this.tail = rest;
    } else if ('data' in node.record) {
      editor.splice(node, { offset: start, count: end - start, inserted: '' });
    } else {
      for (const [i, piece] of pieces.entries())
        this.standIns.set(piece, node.children.at(start + i) as Working);
    }
  }

  /** The parent at a place, and the next child that stays. A text is split there, unless a cut did that. */
  private open({ node, offset }: Anchor): [parent: Working, next: Working | null] {
    const leaving = new Set(this.standIns.values());
    if (!isTextual(node.record)) {
      let next = node.children.at(offset);
      while (next && leaving.has(next)) next = sibling(next, 1);
      return [node, next];
    }
    const { tail } = this;
    const isAtCut =
      tail?.parent === node.parent && tail.index === node.index + 2 && offset === node.record.data.length;
    if (isAtCut) this.tail = null;
    return [
      node.parent as Working,
      isAtCut ? tail : this.editor.split(leaving.has(node) ? (sibling(node, 1) as Working) : node, offset),
    ];
  }
}
