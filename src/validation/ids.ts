/**
 * Whether IDs are unique and references lead somewhere, at the cost of the edit.
 *
 * An index counts the IDs and references of the version that was validated last. The next version shares most of its
 * verdicts with that one. Both are walked a level at a time, the new counting +1 and the old -1, and what they share
 * cancels out and is not entered.
 */

import { EMPTY } from '../core/node/records.js';
import { getOrCreate } from '../core/util/sequences.js';
import { computeBottomUp } from '../core/util/walk.js';
import type { Verdict } from './verdict.js';

/** The index that each verdict was last counted in. So the versions of a document find theirs, and it goes with them. */
const indexes = new WeakMap<Verdict, IdIndex>();

/** A smaller verdict is not noted there. To count it again costs less than to note them all. */
const MANY_IDS = 8;

const partsWithIds = ({ items }: Verdict): Verdict[] =>
  items.flatMap((item) => ('verdict' in item && item.verdict.ids > 0 ? item.verdict : EMPTY));

const noUses = (): { ids: number; references: number } => ({ ids: 0, references: 0 });

export class IdIndex {
  private readonly counts = new Map<string, { ids: number; references: number }>();
  /** The IDs that are doubled, or referred to and absent. */
  private readonly faulty = new Set<string>();
  /** Which verdicts have one of those in them. It holds for as long as `faulty` is the same. */
  private marks = new WeakMap<Verdict, boolean>();
  private root: Verdict | null = null;

  /** The index of a whole tree's verdict. It is good until the next call. */
  static of(root: Verdict): IdIndex {
    // Level by level, since what an edit left alone is found right below the root.
    let found: IdIndex | undefined;
    const seen = new Set([root]);
    for (const verdict of seen) {
      found = indexes.get(verdict);
      if (found) break;
      for (const item of verdict.items)
        if ('verdict' in item && item.verdict.ids >= MANY_IDS) seen.add(item.verdict);
    }
    const index = found ?? new IdIndex();
    index.moveTo(root);
    return index;
  }

  private moveTo(root: Verdict): void {
    const touched: string[] = [];
    let level = new Map([[root, 1]]);
    if (this.root) level.set(this.root, -1);
    while (level.size > 0) {
      const below = new Map<Verdict, number>();
      for (const [verdict, times] of level) {
        if (times === 0) continue;
        if (times > 0 && verdict.ids >= MANY_IDS) indexes.set(verdict, this);
        for (const item of verdict.items) {
          if ('id' in item) {
            const count = getOrCreate(this.counts, item.id, noUses);
            if (item.isReference) count.references += times;
            else count.ids += times;
            touched.push(item.id);
          } else if ('verdict' in item && item.verdict.ids > 0) {
            below.set(item.verdict, (below.get(item.verdict) ?? 0) + times);
          }
        }
      }
      level = below;
    }
    this.root = root;
    for (const id of touched) this.review(id);
  }

  private review(id: string): void {
    const { ids = 0, references = 0 } = this.counts.get(id) ?? {};
    if (ids === 0 && references === 0) this.counts.delete(id);
    const isFaulty = ids > 1 || (ids === 0 && references > 0);
    if (isFaulty === this.faulty.has(id)) return;
    if (isFaulty) this.faulty.add(id);
    else this.faulty.delete(id);
    this.marks = new WeakMap();
  }

  /** How many elements have an ID. */
  count(id: string): number {
    return this.counts.get(id)?.ids ?? 0;
  }

  /** Whether a verdict has an ID that is doubled, or a reference to one that is doubled or absent. */
  hasFaultIn(verdict: Verdict): boolean {
    const { marks, faulty } = this;
    if (faulty.size === 0 || verdict.ids === 0) return false;
    computeBottomUp(
      verdict,
      partsWithIds,
      (one) => marks.has(one),
      (one) =>
        marks.set(
          one,
          one.items.some((item) =>
            'id' in item ? faulty.has(item.id) : 'verdict' in item && marks.get(item.verdict),
          ),
        ),
    );
    return marks.get(verdict) as boolean;
  }
}
