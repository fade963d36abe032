/**
 * Lifting our functions, which take their data first and throw, to fp-ts's style: `f(data, a)` becomes
 * `f(a)(data)`, an error a `Left`, and `null` a `None`.
 */

// Only types are imported, and values are built by hand: these modules are CommonJS, which a bundler would keep whole.
import type * as E from 'fp-ts/lib/Either.js';
import type * as O from 'fp-ts/lib/Option.js';
import { type DomErrorName, LimitError, ParseError } from '../../core/node/errors.js';
import type { Replacement } from '../../core/tree/update.js';

/** Whatever one of our functions can throw. `name` tells them apart. */
export type Failure =
  | (DOMException & { readonly name: DomErrorName })
  | ParseError
  | LimitError
  | (TypeError & { readonly name: 'TypeError' });

export const toOption = <A>(value: A | null): O.Option<A> =>
  value === null ? { _tag: 'None' } : { _tag: 'Some', value };

export type Result<A> = E.Either<Failure, A>;

/**
 * Runs a function, and gives a `Failure` that it throws as a `Left`. Any other error is a bug in a callback, and is
 * thrown on.
 */
export function attempt<A>(run: () => A): Result<A> {
  try {
    return { _tag: 'Right', right: run() };
  } catch (error) {
    if ([DOMException, ParseError, LimitError, TypeError].some((type) => error instanceof type)) {
      return { _tag: 'Left', left: error as Failure };
    }
    throw error;
  }
}

/** For a function that can't fail. */
export function dataLast<Data, Args extends unknown[], A>(
  fn: (data: Data, ...args: Args) => A,
): (...args: Args) => (data: Data) => A {
  return (...args) =>
    (data) =>
      fn(data, ...args);
}

/** For a function that can throw. */
export function fallible<Data, Args extends unknown[], A>(
  fn: (data: Data, ...args: Args) => A,
): (...args: Args) => (data: Data) => Result<A> {
  return (...args) =>
    (data) =>
      attempt(() => fn(data, ...args));
}

/** For a function that can give `null`. */
export function optional<Data, Args extends unknown[], A>(
  fn: (data: Data, ...args: Args) => A | null,
): (...args: Args) => (data: Data) => O.Option<A> {
  return (...args) =>
    (data) =>
      toOption(fn(data, ...args));
}

/** The same, for one that takes nothing but its data. */
export function optionalOf<Data, A>(fn: (data: Data) => A | null): (data: Data) => O.Option<A> {
  return optional<Data, [], A>(fn)();
}

/** What a callback gives for a node: its replacement, bare or in an `Either`. */
export type RewriteResult<Err> = Replacement | E.Either<Err | Failure, Replacement>;

/**
 * Runs a rewrite whose callback may give a `Left`. The first one stops the rewrite, by a throw, and is the result.
 */
export function rewriting<Args extends unknown[], Err, A>(
  fn: (...args: Args) => RewriteResult<Err>,
  run: (rewriter: (...args: Args) => Replacement) => A,
): E.Either<Err | Failure, A> {
  let failure: E.Left<Err | Failure> | undefined;
  const rewriter = (...args: Args): Replacement => {
    const returned = fn(...args);
    if (typeof returned !== 'object' || returned === null || !('_tag' in returned)) return returned;
    if (returned._tag === 'Right') return returned.right;
    failure = returned;
    throw new TypeError('The callback failed');
  };
  const result = attempt(() => run(rewriter));
  return failure ?? result;
}

/** `fallible` for an edit, typed so that an element goes in and an element comes out. */
export function fallibleEdit<Data, Args extends unknown[]>(
  fn: (data: Data, ...args: Args) => Data,
): (...args: Args) => <D extends Data>(data: D) => Result<D> {
  return fallible(fn) as (...args: Args) => <D extends Data>(data: D) => Result<D>;
}

/** For a function of a path. A path that leads nowhere gives `None`, and is no failure. */
export function optionalAtPath<Data, Args extends unknown[], A>(
  fn: (data: Data, ...args: Args) => A,
): (...args: Args) => (data: Data) => O.Option<A> {
  return (...args) =>
    (data) => {
      const result = attempt(() => fn(data, ...args));
      if (result._tag === 'Right') return toOption(result.right);
      if (result.left.name === 'NotFoundError') return toOption<A>(null);
      throw result.left;
    };
}

/** `dataLast` for an edit that can't fail, typed as `fallibleEdit` is. */
export function totalEdit<Data, Args extends unknown[]>(
  fn: (data: Data, ...args: Args) => Data,
): (...args: Args) => <D extends Data>(data: D) => D {
  return dataLast(fn) as (...args: Args) => <D extends Data>(data: D) => D;
}
