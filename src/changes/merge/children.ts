import { DOCUMENT_FRAGMENT_NODE, DOCUMENT_TYPE_NODE } from '../../core/node/constants.js';
import { isIdentical } from '../../core/node/equality.js';
import { isDocumentType } from '../../core/node/guards.js';
import { childrenOf, makeFragment, makeText } from '../../core/node/records.js';
import { isBlank, textIn } from '../../core/node/text.js';
import type { ContentNode, FragmentNode, PathStep, TreeNode } from '../../core/node/types.js';
import { indentAfter, type Shift, withIndent } from '../../core/tree/lines.js';
import { align } from '../../core/util/align.js';
import type { Heuristics } from '../diff/heuristics.js';
import { merge3 } from '../three-way/values.js';
import type { Conflict, Referee, Versions } from './conflicts.js';
import { Doubles } from './doubles.js';
import type { Fates } from './fates.js';
import { gapAt, Listing, type Unit } from './listing.js';
import { type Origin, otherSide, SIDES } from './origins.js';
import { hasSameSubstance } from './substance.js';

/** Merging the two lists of children that a node of the base has become. */

export interface Context {
  readonly root: Origin;
  readonly fates: Fates;
  readonly referee: Referee;
  readonly evidence: Heuristics;
}

const versionsOf = (origin: Origin): Versions => [origin.node, origin.version(0), origin.version(1)];
const nodesOf = (units: readonly Unit[]): FragmentNode =>
  makeFragment(
    units.flatMap(({ node }) => (node?.nodeType === DOCUMENT_TYPE_NODE ? [] : (node as ContentNode))),
  );
const isSameGap = (a: readonly TreeNode[], b: readonly TreeNode[]): boolean =>
  a.length === b.length && a.every((node, i) => isIdentical(node, b[i]));
const indentOf = (gap: readonly TreeNode[]): string | null => indentAfter(textIn(gap));

/** Collects merged children, and decides the conflicts among them where they fall. */
export class ChildList {
  readonly nodes: TreeNode[] = [];
  /** The children that are still to be merged, by index. */
  readonly open = new Map<number, Unit>();
  /** By how much each of those has to be indented further. */
  readonly shifts = new Map<number, Shift>();

  constructor(
    protected readonly context: Context,
    protected readonly place: () => PathStep[],
  ) {}

  protected add(unit: Unit, gap = unit.gap): void {
    this.nodes.push(...gap);
    if (!unit.node) return;
    this.open.set(this.nodes.length, unit);
    this.nodes.push(unit.node);
  }

  protected decide(kind: Conflict['kind'], versions: Versions, gap: readonly TreeNode[]): TreeNode | null {
    const isThere = versions[1] !== null && kind !== 'insertion';
    return this.context.referee.decide(
      kind,
      isThere ? [...this.place(), this.nodes.length + gap.length] : this.place(),
      versions,
    );
  }

  protected addFinal(node: TreeNode | null, gap: readonly TreeNode[]): void {
    for (const one of node?.nodeType === DOCUMENT_FRAGMENT_NODE ? node.childNodes : node ? [node] : [])
      this.nodes.push(...gap, one);
  }

  /** Adds a node that one side removed and the other changed, if the decision is to have it. */
  protected addDisputed(origin: Origin, gap: readonly TreeNode[]): void {
    this.addFinal(this.decide('removal', versionsOf(origin), gap), gap);
  }

  /** Adds what one side has put here, unless it is a node of the base that ends up elsewhere. */
  addArrival(unit: Unit, gap = unit.gap): void {
    const { origin, side } = unit;
    const { fates, referee } = this.context;
    if (fates.isCopy(unit.spot) && !referee.prefersTheirs) return;
    if (!origin) this.add(unit, gap);
    else if (origin.isRemoved(otherSide(side))) this.addDisputed(origin, gap);
    else if (fates.mover(origin) === side || (fates.mover(origin) === null && !origin.isMoved(side)))
      this.add(unit, gap);
    else if (
      side === 1 &&
      !(
        origin.isMoved(0) &&
        origin.isMoved(1) &&
        fates.destination(origin, 0) === fates.destination(origin, 1)
      )
    ) {
      referee.insist('move', this.place(), versionsOf(origin));
    } else if (side === 0) this.add(unit, gap);
  }
}

export class MergedList extends ChildList {
  private readonly listings: readonly Listing[];
  private readonly base: readonly TreeNode[];
  private readonly doubles: Doubles;

  /** Our units for the children that we moved within the list, with their slots. */
  private readonly reordered = new Map<Origin, number>();

  constructor(
    context: Context,
    path: () => PathStep[],
    private readonly parent: Origin,
  ) {
    super(context, path);
    this.listings = SIDES.map((side) => new Listing(context.root, parent, side));
    // V8 reads a copy of a frozen array many times as fast.
    this.base = [...childrenOf(parent.node)];
    const units = this.listings.map(({ runs, stayed }) => [...[...runs.values()].flat(), ...stayed.values()]);
    this.doubles = new Doubles(this.base, units, context.evidence);
    for (const [slot, run] of this.listings[0].runs)
      for (const { origin } of run) if (origin) this.reordered.set(origin, slot);
    let done = 0;
    for (const index of [...new Set(this.listings.flatMap(({ indexes }) => indexes))].sort((a, b) => a - b)) {
      for (const end = index - gapAt(this.base, index).length; done < end; done++)
        this.nodes.push(this.base[done]);
      this.addRuns(2 * index, index);
      this.addRuns(2 * index + 1, index);
      this.addOld(index);
      done = index + 1;
    }
    for (; done < this.base.length; done++) this.nodes.push(this.base[done]);
  }

  protected override add(unit: Unit, gap = unit.gap): void {
    const rival = this.doubles.rivals.get(unit);
    if (rival)
      this.addFinal(this.decide('key', [null, unit.node as TreeNode, rival.node as TreeNode], gap), gap);
    else if (!this.doubles.needless.has(unit)) super.add(unit, gap);
  }

  /** Adds a unit at the indentation that the other side has given the list, if it changed that. */
  private addIndented(unit: Unit, index: number): void {
    const [from, to] = [
      indentOf(gapAt(this.base, index)),
      indentOf(this.listings[otherSide(unit.side)].at(index)?.gap ?? []),
    ];
    const own = indentOf(unit.gap);
    const near = index < this.base.length ? null : this.base.findLastIndex((child) => !isBlank(child));
    if (near !== null && near >= 0) {
      this.addIndented(unit, near);
    } else if (from === null || to === null || from === to || own !== from) {
      this.addArrival(unit);
    } else {
      if (!unit.origin) this.shifts.set(this.nodes.length + 1, { from, to });
      this.addArrival(unit, [makeText(withIndent(textIn(unit.gap), to))]);
    }
  }

  /** Whether their move within the list stands. Ours does, if both moved the node. */
  private isOverruled({ side, origin }: Unit, slot: number): boolean {
    const ours = origin && this.reordered.get(origin);
    if (side === 0 || ours === undefined || origin?.parent !== this.parent) return false;
    if (ours >> 1 !== slot >> 1) this.context.referee.insist('move', this.place(), versionsOf(origin));
    return true;
  }

  /** Whether what one side put at a slot doesn't go with what the other did there. */
  private clashes(slot: number, [ours, theirs]: readonly Unit[][]): boolean {
    const { referee } = this.context;
    const isNew = (run: readonly Unit[]): boolean =>
      run.some((unit) => !unit.origin && !this.doubles.rivals.has(unit));
    if (isNew(ours) && isNew(theirs) && (slot % 2 === 1 || !referee.keepsBoth)) return true;
    return SIDES.some((side) => {
      if (!isNew([ours, theirs][side])) return false;
      const other = otherSide(side);
      const replaced = this.listings[side].replaced.get(slot)?.map((index) => this.parent.part(index)) ?? [];
      // Text that was only cut or wrapped would come back, and what goes between two nodes that left has no place.
      if (
        replaced.some(
          (origin) =>
            origin.spots[side]?.segments && !origin.spots[other]?.segments && origin.isRemoved(other),
        )
      )
        return true;
      const next = slot >> 1;
      const previous = next - 1 - gapAt(this.base, next).length;
      return (
        slot % 2 === 0 &&
        previous >= 0 &&
        next < this.base.length &&
        [previous, next].every((index) => this.parent.part(index).isMoved(other))
      );
    });
  }

  private addRuns(slot: number, index: number): void {
    const [ours, theirs] = this.listings.map(({ runs }) =>
      (runs.get(slot) ?? []).filter(
        (unit) => !this.doubles.needless.has(unit) && !this.isOverruled(unit, slot),
      ),
    );
    if (ours.length + theirs.length === 0) return;
    const pairs = align(ours.length, theirs.length, (row, column) => {
      const [a, b] = [ours[row], theirs[column]];
      return Number(
        a.origin || b.origin
          ? a.origin === b.origin
          : hasSameSubstance(a.node as TreeNode, b.node as TreeNode),
      );
    });
    const [oursAlone, theirsAlone] = [ours, theirs].map((run, side) =>
      run.filter((_, at) => !pairs.some((pair) => pair[side] === at)),
    );
    if (this.clashes(slot, [oursAlone, theirsAlone])) {
      const replaced = this.listings
        .flatMap((listing) => listing.replaced.get(slot) ?? [])
        .map((at) => this.base[at] as ContentNode);
      const versions: Versions = [
        makeFragment([...new Set(replaced)].filter((node) => !isDocumentType(node))),
        nodesOf(ours),
        nodesOf(theirs),
      ];
      const { gap } = ours[0] ?? theirs[0];
      const chosen = this.decide('insertion', versions, gap);
      const run = chosen === versions[1] ? ours : chosen === versions[2] ? theirs : [];
      if (run.length === 0) this.addFinal(chosen, gap);
      // What was only moved here has nowhere else to be.
      for (const unit of [...ours, ...theirs]) if (run.includes(unit) || unit.origin) this.addArrival(unit);
      return;
    }
    let [from, to] = [0, 0];
    for (const [row, column] of [...pairs, [ours.length, theirs.length]]) {
      for (const unit of [...ours.slice(from, row), ...theirs.slice(to, column)])
        this.addIndented(unit, index);
      // What both made the same is taken whole, whatever each matching thinks it was made from.
      if (ours[row])
        this.addIndented(ours[row].origin ? ours[row] : { ...ours[row], spot: undefined }, index);
      [from, to] = [row + 1, column + 1];
    }
  }

  private addOld(index: number): void {
    const { fates } = this.context;
    const [ours, theirs] = this.listings.map((listing) => listing.at(index));
    const old = gapAt(this.base, index);
    if (ours && theirs) {
      if (this.doubles.needless.has(theirs) && !this.doubles.rivals.has(ours))
        this.addFinal(ours.node ?? null, ours.gap);
      else this.add(ours, merge3<readonly TreeNode[]>(old, ours.gap, theirs.gap, isSameGap)?.value);
      return;
    }
    const origin = this.parent.part(index);
    const unit = ours ?? theirs;
    if (!unit) return;
    if (fates.isDisputed(origin)) this.addDisputed(origin, unit.gap);
    else if (ours && origin.isMoved(1) && fates.mover(origin) === null) this.add(ours);
  }
}
