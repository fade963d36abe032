/** Merges the two lists of children that a node of the base has become. */

import { isIdentical, partOf } from '../../core/node/equality.js';
import { isDocumentType, isElement, isFragment } from '../../core/node/guards.js';
import { childrenOf, EMPTY, makeFragment, makeText } from '../../core/node/records.js';
import { isBlank, textIn } from '../../core/node/text.js';
import type { ContentNode, DocumentTypeNode, PathStep, TreeNode } from '../../core/node/types.js';
import type { Shift } from '../../core/tree/lines.js';
import { indentAfter, withIndent } from '../../core/tree/lines.js';
import { getOrCreate, isSameList } from '../../core/util/sequences.js';
import { hasSeveralWords } from '../../core/util/words.js';
import type { MatchNode } from '../diff/match-node.js';
import { isDistinctive } from '../diff/similarity.js';
import type { BySide } from '../three-way/sides.js';
import { bySide, otherSide } from '../three-way/sides.js';
import type { Three } from '../three-way/values.js';
import { merge3 } from '../three-way/values.js';
import type { BaseNode } from './base-node.js';
import type { ChildDiff, ChildHunk, Unit } from './child-diff.js';
import { gapAt } from './child-diff.js';
import type { Choice, Conflict, Versions } from './conflicts.js';
import { type ConflictResolver, VERSION_INDEX } from './conflicts.js';
import type { Addition } from './duplicates.js';
import { findAdditions, findDuplicateAdds } from './duplicates.js';
import type { MergeHeuristics } from './identity.js';
import { mergeDoctype } from './meaning.js';
import type { Contest, Move, Moves } from './moves.js';
import { mergeProse } from './prose.js';
import type { Region } from './regions.js';
import { areIndependent, continuesGroup, isDisputed, regionsIn, sharedUnits } from './regions.js';
import { hasSameSubstance } from './substance.js';

/** What one pass over the tree works with. */
export interface Context {
  readonly heuristics: MergeHeuristics;
  readonly root: BaseNode;
  readonly moves: Moves;
  readonly resolver: ConflictResolver;
  /** The choice for each conflict that has several places, once the first of them was reached. */
  readonly choices: Map<Contest, Choice>;
  readonly keepsBoth: boolean;
  diffsOf(parent: BaseNode): BySide<ChildDiff>;
}

/** A merged child. If it has a unit, it is still to be merged inside. */
export interface MergedChild {
  readonly node: TreeNode;
  readonly unit?: Unit;
  /** By how much it has to be indented further. */
  readonly shift?: Shift;
}

const indentOf = (gap: readonly TreeNode[]): string | null => indentAfter(textIn(gap));
const withGaps = (units: readonly Pick<Unit, 'gap' | 'node'>[]): TreeNode[] =>
  units.flatMap(({ gap, node }) => [...gap, node]);

/** Some siblings as one side of a conflict. A fragment can't hold a document type. */
function sideOf(units: readonly Pick<Unit, 'gap' | 'node'>[], kind: Conflict['kind']): TreeNode | null {
  if (kind !== 'insertion' && units.length < 2) return units[0]?.node ?? null;
  const nodes = kind === 'text' ? withGaps(units).slice(units[0].gap.length) : units.map(({ node }) => node);
  return makeFragment(nodes.filter((node) => !isDocumentType(node)) as ContentNode[]);
}

/** Contests a move if the other side has removed or moved the same thing, or changed what can't take the change along. */
export function checkMove({ root, moves, diffsOf }: Context, move: Move, takesChanges: boolean): void {
  const [base, other] = [root.at(move.before), otherSide(move.side)];
  const parent = base.parent as BaseNode;
  // A change of order is only found when its list is diffed.
  if (!parent.isRemoved(other)) diffsOf(parent);
  const rival = move.text === null ? moves.of(base, other) : undefined;
  const version = base.version(other);
  if (rival) moves.contest([move, rival], { kind: 'move', versions: base.versions });
  else if (
    move.text !== null
      ? !version || !textIn([version]).includes(move.text)
      : !version || (!takesChanges && base.isChanged(other))
  )
    moves.contest([move], { kind: move.text === null ? 'removal' : 'text', versions: base.versions });
}

/** Whether a node is surely the one that went from elsewhere, and doesn't only look like it, as `<true/>` may. */
export function isSureMove({ heuristics }: Context, { before, after }: Move): boolean {
  const { node } = before;
  if (
    heuristics.keyOf(node) !== undefined ||
    isDistinctive(before) ||
    partOf(node, 'attributes').length > 1 ||
    childrenOf(node).some(isElement)
  )
    return true;
  const isRegrouped = after.parent?.isWrapper || before.parent?.isWrapper;
  const isAlone = ({ parent, index }: MatchNode): boolean =>
    [-2, -1, 1, 2].every((step) => {
      const next = parent?.changed?.[index + step - parent.start];
      return !next?.isUnmatched || isBlank(next.node);
    });
  return (
    Boolean(isRegrouped) ||
    hasSeveralWords(textIn([node])) ||
    (before.parent?.partner === after.parent && isAlone(before) && isAlone(after))
  );
}

/** Merges one list. It goes through the base's children, and through the regions where a side changed the list. */
class ListMerger {
  readonly children: MergedChild[] = [];
  private readonly versions: Three<TreeNode>;
  private readonly old: readonly TreeNode[];
  private readonly diffs: BySide<ChildDiff>;
  private readonly regions: Region[];
  private readonly additions: Map<Unit, Addition>;
  /** For the regions where both sides put something in place of the same nodes, or of none, what they share. */
  private readonly pairs = new Map<Region, [number, number][] | null>();
  /** For the units of our additions that are in conflict with one of theirs, the two. Those of theirs have `null`. */
  private readonly duplicates = new Map<Unit, BySide<Addition> | null>();
  private hasEntries: boolean | undefined;

  constructor(
    private readonly context: Context,
    private readonly parent: BaseNode,
    private readonly path: () => PathStep[],
  ) {
    // V8 reads a copy of a frozen array many times as fast.
    this.old = [...childrenOf(parent.node)];
    this.diffs = context.diffsOf(parent);
    this.regions = regionsIn(parent, this.diffs);
    this.versions = parent.versions as Three<TreeNode>;
    this.additions = findAdditions(
      this.versions,
      bySide((side) => this.diffs[side].hunks),
      context,
    );
  }

  merge(): void {
    this.findDuplicates();
    const regions = this.regions.toReversed();
    let done = 0;
    const copyUpTo = (index: number): void => {
      for (const end = index - gapAt(this.old, index).length; done < end; done++)
        this.children.push({ node: this.old[done] });
    };
    for (const index of [...new Set([...this.diffs.ours.indexes, ...this.diffs.theirs.indexes])].sort(
      (a, b) => a - b,
    )) {
      if (index < done) continue;
      copyUpTo(index);
      for (; regions.at(-1)?.from === index; regions.pop()) {
        const region = regions.at(-1) as Region;
        this.addRegion(region);
        if (region.end > index) done = region.end - gapAt(this.old, region.end).length;
      }
      if (index < done) continue;
      const { ours, theirs } = bySide((side) => this.diffs[side].unitAt(index) as Unit);
      const gap =
        merge3(gapAt(this.old, index), ours.gap, theirs.gap, (a, b) => isSameList(a, b, isIdentical))
          ?.value ?? ours.gap;
      this.addFinal(gap);
      if (index < this.old.length) this.children.push({ node: ours.node, unit: ours });
      done = index + 1;
    }
    this.addFinal(this.old.slice(done));
  }

  private findDuplicates(): void {
    const shared = new Set<Unit>();
    for (const region of this.regions) {
      const [a, b, third] = region.hunks;
      if (
        !b ||
        third ||
        a.from !== b.from ||
        a.end !== b.end ||
        a.isProse ||
        b.isProse ||
        a.units.length === 0 ||
        b.units.length === 0
      )
        continue;
      const pairs = sharedUnits(region.units, this.additions, (node) =>
        this.context.heuristics.similarity.hash(node),
      );
      // Two versions of one entry that replace the same nodes are a conflict that has those nodes as its base.
      const identities = new Set(region.units.ours.map((unit) => this.additions.get(unit)?.identity));
      const rivals = region.units.theirs.filter(
        (unit) => this.additions.has(unit) && identities.has(this.additions.get(unit)?.identity),
      );
      const isReplacedTwice = region.from < region.end && pairs?.length === 0 && rivals.length > 0;
      this.pairs.set(region, isReplacedTwice ? null : pairs);
      if (isReplacedTwice) for (const unit of rivals) shared.add(unit);
      for (const [row, column] of pairs ?? EMPTY)
        shared.add(region.units.ours[row]).add(region.units.theirs[column]);
    }
    for (const [ours, theirs] of findDuplicateAdds(this.additions, shared)) {
      for (const unit of [...ours.units, ...theirs.units]) this.duplicates.set(unit, null);
      this.duplicates.set(ours.units[0], { ours, theirs });
    }
  }

  private addFinal(nodes: readonly TreeNode[]): void {
    for (const node of nodes) this.children.push({ node });
  }

  /** Adds both sides' changes to a region, or one conflict over all of it. */
  private addRegion(region: Region): void {
    const { moves } = this.context;
    const { hunks, bases, units } = region;
    const all = [...units.ours, ...units.theirs];
    const crossing = [
      ...new Set([
        ...bases.flatMap((base) => moves.around(base)),
        ...all.flatMap(({ after, base }) => (base ? moves.around(base) : moves.at(after))),
      ]),
    ];
    const isProse = hunks.some((hunk) => hunk.isProse);
    const isInside = (move: Move): boolean => isProse && this.diffs[move.side].nearMoves.has(move);
    const isAgreed = isSameList(units.ours, units.theirs, (a, b) => hasSameSubstance(a.node, b.node));
    for (const move of crossing)
      if (
        move.before !== move.after &&
        (isProse || move.text !== null) &&
        !isInside(move) &&
        !(isAgreed && units.ours.length > 0)
      )
        checkMove(this.context, move, false);
    const conflict = (kind: Conflict['kind']): void => this.addConflict(region, kind, crossing);

    if (crossing.some((move) => moves.contestOf(move))) {
      if (isAgreed) this.addFinal(withGaps(units.ours));
      else conflict('move');
    } else if (isProse) {
      if (!this.addProse(region)) conflict('text');
    } else if (hunks.some(({ side, removed }) => removed.some((base) => isDisputed(base, side)))) {
      conflict('removal');
    } else if (this.pairs.has(region)) {
      if (!this.addDoctype(region) && !this.addBoth(region)) conflict('insertion');
    } else if (areIndependent(region, () => this.isEntryList())) {
      for (const hunk of hunks) for (const unit of hunk.units) this.addUnit(unit, hunk.from);
    } else {
      conflict(units.ours.length > 0 && units.theirs.length > 0 ? 'insertion' : 'removal');
    }
  }

  private isEntryList(): boolean {
    this.hasEntries ??= this.context.heuristics.areEntryLists(...this.versions);
    return this.hasEntries;
  }

  private baseUnits({ bases }: Region): Pick<Unit, 'gap' | 'node'>[] {
    return bases.map(({ index, node }) => ({ gap: gapAt(this.old, index), node }));
  }

  private addProse(region: Region): boolean {
    const { hunks, bases, units } = region;
    const { side } = hunks[0];
    const isOneSided =
      hunks.every((hunk) => hunk.side === side) && !bases.some((base) => base.isChanged(otherSide(side)));
    const merged = isOneSided
      ? withGaps(units[side])
      : mergeProse([this.baseUnits(region), units.ours, units.theirs].map(withGaps), this.parent);
    if (merged) this.addFinal(merged);
    return merged !== null;
  }

  private addDoctype({ bases, units }: Region): boolean {
    const versions = [bases, units.ours, units.theirs].map((list) => list.length === 1 && list[0].node);
    const merged =
      versions.every((node) => node && isDocumentType(node)) &&
      mergeDoctype(versions as unknown as Three<DocumentTypeNode>);
    if (merged) this.addFinal([...units.ours[0].gap, merged]);
    return Boolean(merged);
  }

  /** Adds what both sides put at one place, ours first. Two replacements go together only if one has all of the other. */
  private addBoth(region: Region): boolean {
    const { ours, theirs } = region.units;
    const pairs = this.pairs.get(region);
    if (!pairs || (pairs.length === 0 && (continuesGroup(theirs, ours) || continuesGroup(ours, theirs))))
      return false;
    const isUnshared = (units: readonly Unit[]): boolean =>
      units.filter((unit) => !this.duplicates.has(unit)).length > pairs.length;
    if (isUnshared(ours) && isUnshared(theirs) && (region.from < region.end || !this.context.keepsBoth))
      return false;
    let [from, to] = [0, 0];
    for (const [row, column] of [...pairs, [ours.length, theirs.length]]) {
      for (const unit of [...ours.slice(from, row), ...theirs.slice(to, column)])
        this.addUnit(unit, region.from);
      // What both made the same is taken whole, whatever each matching thinks it was made from.
      if (ours[row])
        this.addUnit(ours[row].base ? ours[row] : { ...ours[row], after: undefined }, region.from, {
          isShared: true,
        });
      [from, to] = [row + 1, column + 1];
    }
    return true;
  }

  /** Adds what one side has put before a child of the base. */
  private addUnit(unit: Unit, index: number, { isShared = false } = {}): void {
    const duplicate = this.duplicates.get(unit);
    if (duplicate) this.addChoice('key', [EMPTY, duplicate.ours.units, duplicate.theirs.units]);
    if (duplicate !== undefined) return;
    const move = unit.base && !isShared && this.context.moves.of(unit.base, unit.side);
    if (move) checkMove(this.context, move, isSureMove(this.context, move));
    const shift = this.shiftFor(unit, index);
    this.addFinal(shift ? [makeText(withIndent(textIn(unit.gap), shift.to))] : unit.gap);
    this.children.push(shift && !unit.base ? { node: unit.node, unit, shift } : { node: unit.node, unit });
  }

  /** A unit takes the indentation that the other side has given the list, if it changed that. */
  private shiftFor(unit: Unit, index: number): Shift | null {
    const near = index < this.old.length ? index : this.old.findLastIndex((child) => !isBlank(child));
    const [from, to] =
      near < 0
        ? [null, null]
        : [gapAt(this.old, near), this.diffs[otherSide(unit.side)].unitAt(near)?.gap ?? EMPTY].map(indentOf);
    return from !== null && to !== null && from !== to && indentOf(unit.gap) === from ? { from, to } : null;
  }

  private addConflict(region: Region, kind: Conflict['kind'], crossing: readonly Move[]): void {
    this.addChoice(
      kind,
      [this.baseUnits(region), region.units.ours, region.units.theirs],
      crossing,
      region.hunks[0],
    );
  }

  /** Adds one of three versions of a stretch, or what the caller has instead. */
  private addChoice(
    kind: Conflict['kind'],
    versions: Three<readonly Pick<Unit, 'gap' | 'node'>[]>,
    crossing: readonly Move[] = EMPTY,
    hunk?: ChildHunk,
  ): void {
    const { moves, resolver, choices } = this.context;
    const [base, ours, theirs] = versions;
    const clash = { kind, versions: versions.map((units) => sideOf(units, kind)) as unknown as Versions };
    const { gap } = ours[0] ?? theirs[0] ?? base[0];
    const path = (): PathStep[] =>
      ours.length > 0 && kind !== 'insertion'
        ? [...this.path(), this.children.length + gap.length]
        : this.path();
    const contest = hunk && crossing.length > 0 ? moves.contest(crossing, clash, hunk) : null;
    const allows = (choice: Choice): boolean => typeof choice === 'string' || contest?.places.size === 1;
    const choice = contest
      ? getOrCreate(choices, contest, () => resolver.choose(contest, path(), allows))
      : resolver.choose(clash, path());
    if (typeof choice === 'string') this.addFinal(withGaps(versions[VERSION_INDEX[choice]]));
    else if (choice)
      this.addFinal(
        isFragment(choice) && kind !== 'text'
          ? choice.childNodes.flatMap((node) => [...gap, node])
          : [...gap, ...(isFragment(choice) ? choice.childNodes : [choice])],
      );
  }
}

export function mergeChildren(context: Context, parent: BaseNode, path: () => PathStep[]): MergedChild[] {
  const merger = new ListMerger(context, parent, path);
  merger.merge();
  return merger.children;
}
