/**
 * What we know about a record without looking inside it.
 *
 * A sealed record is valid and deeply frozen, and its seal says how much of it is known to be
 * normal. The seal is a private field, which JSON, spread and immer neither see nor copy, so it
 * can't go stale. Only records with children are sealed: the others are checked at a glance.
 */

/** The whole subtree is normal. */
export const NORMAL = -1;
/** Anything in the subtree may need normalizing. */
export const UNKNOWN = -2;
/** `NORMAL`, `UNKNOWN`, or the index of the one child element that may not be normal. */
export type Dirt = number;

export class Identity {
  constructor(record: object) {
    // biome-ignore lint/correctness/noConstructorReturn: lets a subclass add its field to a plain object
    return record;
  }
}

class Seal extends Identity {
  #dirt: Dirt;
  /** The summary of the names in the subtree, or 0 until that is known. */
  #names = 0;

  constructor(record: object, dirt: Dirt) {
    super(record);
    this.#dirt = dirt;
  }

  static read(record: object): Dirt | undefined {
    return #dirt in record ? record.#dirt : vouched.get(record);
  }

  static write(record: object, dirt: Dirt): void {
    if (#dirt in record) record.#dirt = dirt;
    else vouched.set(record, dirt);
  }

  static readNames(record: object): number {
    return #names in record ? record.#names : (summaries.get(record) ?? 0);
  }

  static writeNames(record: object, names: number): void {
    if (#names in record) record.#names = names;
    else summaries.set(record, names);
  }
}

/** Seals of records that someone else froze. Several times slower than the field. */
const vouched = new WeakMap<object, Dirt>();

const summaries = new WeakMap<object, number>();

/** Seals and freezes a new record, whose parts must be valid and frozen already. */
export function seal<T extends object>(record: T, dirt: Dirt): T {
  new Seal(record, dirt);
  return Object.freeze(record);
}

/** The seal of a record, if it has one. */
export function dirtOf(record: object): Dirt | undefined {
  return Seal.read(record);
}

/** Records what was learned about a record that is valid and deeply frozen. */
export function vouch(record: object, dirt: Dirt): void {
  Seal.write(record, dirt);
}

export const { readNames, writeNames } = Seal;
