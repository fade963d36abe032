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
export type NormalState = number;

/** A base class whose `this` is the given object, so that a subclass stamps its private fields on that. */
export class PrivateFieldBase {
  constructor(record: object) {
    // biome-ignore lint/correctness/noConstructorReturn: lets a subclass add its field to a plain object
    return record;
  }
}

/** The private fields of a sealed record. */
class Seal extends PrivateFieldBase {
  #state: NormalState;
  /** The filter of the names in the subtree (`name-filter.ts`), or 0 until that is known. */
  #nameFilter = 0;

  constructor(record: object, state: NormalState) {
    super(record);
    this.#state = state;
  }

  static read(record: object): NormalState | undefined {
    return #state in record ? record.#state : externalStates.get(record);
  }

  static write(record: object, state: NormalState): void {
    if (#state in record) record.#state = state;
    else externalStates.set(record, state);
  }

  static readNameFilter(record: object): number {
    return #nameFilter in record ? record.#nameFilter : (externalFilters.get(record) ?? 0);
  }

  static writeNameFilter(record: object, filter: number): void {
    if (#nameFilter in record) record.#nameFilter = filter;
    else externalFilters.set(record, filter);
  }
}

/** Seals of records that someone else froze. Several times slower than the field. */
const externalStates = new WeakMap<object, NormalState>();

const externalFilters = new WeakMap<object, number>();

/** Seals and freezes a new record, whose parts must be valid and frozen already. */
export function seal<T extends object>(record: T, state: NormalState): T {
  new Seal(record, state);
  return Object.freeze(record);
}

/** What a record's seal says of its being normal, or `undefined` if it has no seal. */
export function normalStateOf(record: object): NormalState | undefined {
  return Seal.read(record);
}

/** Records what was learned about a record that is valid and deeply frozen. */
export function updateSeal(record: object, state: NormalState): void {
  Seal.write(record, state);
}

export const { readNameFilter, writeNameFilter } = Seal;
