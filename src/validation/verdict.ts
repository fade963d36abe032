/** What was found in an element under one definition. It says nothing of where the element stands. */

import type { PathStep } from '../core/node/types.js';
import type { Finding } from './grammar.js';
import type { ElementPattern } from './patterns.js';

/** An ID, or a reference to one, in an attribute of `owner`. */
export interface IdUse {
  readonly path: readonly PathStep[];
  readonly id: string;
  readonly isReference: boolean;
  readonly owner: string;
}

/** A child that has errors or IDs. */
export interface Part {
  readonly path: readonly PathStep[];
  readonly verdict: Verdict;
  /** Whether the child has no place there. Then it was likely meant as another, and its own errors don't count. */
  readonly isMisplaced: boolean;
}

/** An error that is worded when it is first read. Most under a definition that the element doesn't have never are. */
export class LazyFinding implements Finding {
  constructor(
    readonly path: readonly PathStep[],
    private words: string | (() => string),
  ) {}

  get message(): string {
    if (typeof this.words === 'function') this.words = this.words();
    return this.words;
  }
}

/** A check stops once it has found more errors, and a tree with more is refused. */
export const MAX_ERRORS = 200_000;

export type Item = Finding | IdUse | Part;

export interface Verdict {
  /** `null` for an element that the schema doesn't know, of which only the children were checked. */
  readonly definition: ElementPattern | null;
  /** The IDs and parts among them are in document order. */
  readonly items: readonly Item[];
  /** How many errors it has, and how many of them are not inside a child. Those of IDs don't count. */
  readonly errors: number;
  readonly ownErrors: number;
  /** How many IDs and references are in it. */
  readonly ids: number;
  /** What it asked of the tree around it, and the answers. It only holds where those are the same. */
  readonly lookups: ReadonlyMap<string, string | null> | null;
}

export const errorsIn = ({ verdict, isMisplaced }: Part): number =>
  verdict.errors - (isMisplaced ? verdict.ownErrors : 0);

export function verdictOf(
  definition: Verdict['definition'],
  items: readonly Item[],
  lookups: Verdict['lookups'],
): Verdict {
  let [ownErrors, innerErrors, ids] = [0, 0, 0];
  for (const item of items) {
    if ('message' in item) ownErrors++;
    else if ('id' in item) ids++;
    else [innerErrors, ids] = [innerErrors + errorsIn(item), ids + item.verdict.ids];
  }
  return { definition, items, errors: ownErrors + innerErrors, ownErrors, ids, lookups };
}

/** A record that stands under many different namespace declarations keeps its verdicts for only so many. */
const MAX_CONTEXTS = 4;

/** The verdicts of one schema, by record. Each goes when its record does. */
export class VerdictCache {
  private readonly byRecord = new WeakMap<object, readonly Verdict[]>();
  /** Most elements have nothing to report. All of those with one definition share one list. */
  private readonly plain = new Map<Verdict['definition'], readonly Verdict[]>();

  get(record: object): readonly Verdict[] | undefined {
    return this.byRecord.get(record);
  }

  add(record: object, verdict: Verdict): void {
    const { definition, items, lookups } = verdict;
    const others = this.byRecord.get(record);
    if (others) {
      const alike = others.filter((other) => other.definition === definition);
      const oldest = alike.length >= MAX_CONTEXTS ? alike[0] : null;
      this.byRecord.set(record, [...others.filter((other) => other !== oldest), verdict]);
    } else if (items.length > 0 || lookups) {
      this.byRecord.set(record, [verdict]);
    } else {
      if (!this.plain.has(definition)) this.plain.set(definition, [verdict]);
      this.byRecord.set(record, this.plain.get(definition) as Verdict[]);
    }
  }
}
