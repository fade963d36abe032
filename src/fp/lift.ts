/** Turning our data-first functions that throw into data-last ones that don't. */
import * as E from 'fp-ts/lib/Either.js';
import * as O from 'fp-ts/lib/Option.js';
import { LimitError, ParseError } from '../node/errors.js';

/** Whatever one of our functions can throw. `name` tells them apart. */
export type Failure = DOMException | ParseError | LimitError | TypeError;

export type Result<A> = E.Either<Failure, A>;

/** Any other error is a bug in a callback, and is thrown on. */
export function attempt<A>(run: () => A): Result<A> {
  try {
    return E.right(run());
  } catch (error) {
    if ([DOMException, ParseError, LimitError, TypeError].some((type) => error instanceof type)) {
      return E.left(error as Failure);
    }
    throw error;
  }
}

export function plain<Data, Args extends unknown[], A>(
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
      O.fromNullable(fn(data, ...args));
}

/** For an edit, whose result has the type of the very node that it gets. */
export function editing<Data, Args extends unknown[]>(
  fn: (data: Data, ...args: Args) => Data,
): (...args: Args) => <D extends Data>(data: D) => Result<D> {
  return fallible(fn) as (...args: Args) => <D extends Data>(data: D) => Result<D>;
}

/** For a path, where leading nowhere is absence and not failure. */
export function located<Data, Args extends unknown[], A>(
  fn: (data: Data, ...args: Args) => A,
): (...args: Args) => (data: Data) => O.Option<A> {
  return (...args) =>
    (data) => {
      const result = attempt(() => fn(data, ...args));
      if (E.isLeft(result) && result.left.name !== 'NotFoundError') throw result.left;
      return O.fromEither(result);
    };
}

/** For an edit that can't fail. */
export function total<Data, Args extends unknown[]>(
  fn: (data: Data, ...args: Args) => Data,
): (...args: Args) => <D extends Data>(data: D) => D {
  return plain(fn) as (...args: Args) => <D extends Data>(data: D) => D;
}
