/** Turning our data-first functions that throw into data-last ones that don't. */
// Only types: these modules of fp-ts are CommonJS, which a bundler would have to keep whole.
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

/** Any other error is a bug in a callback, and is thrown on. */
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

export function dataLast<Data, Args extends unknown[], A>(
  fn: (data: Data, ...args: Args) => A,
): (...args: Args) => (data: Data) => A {
  return (...args) =>
    (data) =>
      fn(data, ...args);
}

export function fallible<Data, Args extends unknown[], A>(
  fn: (data: Data, ...args: Args) => A,
): (...args: Args) => (data: Data) => Result<A> {
  return (...args) =>
    (data) =>
      attempt(() => fn(data, ...args));
}

export function optional<Data, Args extends unknown[], A>(
  fn: (data: Data, ...args: Args) => A | null,
): (...args: Args) => (data: Data) => O.Option<A> {
  return (...args) =>
    (data) =>
      toOption(fn(data, ...args));
}

export function optionalOf<Data, A>(fn: (data: Data) => A | null): (data: Data) => O.Option<A> {
  return optional<Data, [], A>(fn)();
}

/** What a callback makes of a node. */
export type RewriteResult<Err> = Replacement | E.Either<Err | Failure, Replacement>;

/** Runs a rewrite whose callback may fail, up to the first failure. */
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

/** For an edit, whose result has the type of the very node that it gets. */
export function fallibleEdit<Data, Args extends unknown[]>(
  fn: (data: Data, ...args: Args) => Data,
): (...args: Args) => <D extends Data>(data: D) => Result<D> {
  return fallible(fn) as (...args: Args) => <D extends Data>(data: D) => Result<D>;
}

/** For a path, where leading nowhere is absence and not failure. */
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

/** For an edit that can't fail. */
export function totalEdit<Data, Args extends unknown[]>(
  fn: (data: Data, ...args: Args) => Data,
): (...args: Args) => <D extends Data>(data: D) => D {
  return dataLast(fn) as (...args: Args) => <D extends Data>(data: D) => D;
}
