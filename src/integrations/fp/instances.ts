/** Type-class instances, folds and traversals. */

import type { HKT, Kind, Kind2, Kind3, URIS, URIS2, URIS3 } from 'fp-ts/HKT.js';
import type {
  Applicative,
  Applicative1,
  Applicative2,
  Applicative2C,
  Applicative3,
} from 'fp-ts/lib/Applicative.js';
import * as E from 'fp-ts/lib/Either.js';
import type { Eq as EqOf } from 'fp-ts/lib/Eq.js';
import type { Monoid as MonoidOf } from 'fp-ts/lib/Monoid.js';
import { fromCompare, type Ord as OrdOf } from 'fp-ts/lib/Ord.js';
import * as TE from 'fp-ts/lib/TaskEither.js';
import { fragment } from '../../core/node/builders.js';
import { DOCUMENT_POSITION_FOLLOWING } from '../../core/node/constants.js';
import { isEqualNode } from '../../core/node/equality.js';
import { own } from '../../core/node/own.js';
import type { ElementNode, FragmentNode, TreeNode } from '../../core/node/types.js';
import { type Cursor, walk } from '../../core/tree/cursor.js';
import { compareDocumentPosition } from '../../core/tree/position.js';
import type { Replacement } from '../../core/tree/update.js';
import { select, updateMatches } from '../../query/select.js';
import { attempt, type Failure, type Result } from './lift.js';

/** Nodes are equal as `isEqualNode` has it. */
export const Eq: EqOf<TreeNode> = { equals: (a, b) => isEqualNode(a, b) };

/** Cursors in document order. */
export const Ord: OrdOf<Cursor> = /* @__PURE__ */ fromCompare((a, b) => {
  const position = compareDocumentPosition(a, b);
  return position === 0 ? 0 : position & DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
});

/** Fragments, one after the other. */
export const Monoid: MonoidOf<FragmentNode> = {
  empty: /* @__PURE__ */ fragment(),
  concat: (a, b) => fragment(a, b),
};

/**
 * Combines items as a balanced tree. From left to right, joining lists would be quadratic, and effects would nest
 * too deep.
 */
function combine<A>(items: readonly A[], concat: (a: A, b: A) => A, empty: A): A {
  if (items.length <= 1) return items.length === 0 ? empty : items[0];
  const half = items.length >> 1;
  return concat(combine(items.slice(0, half), concat, empty), combine(items.slice(half), concat, empty));
}

/** Maps every node to a monoid, in document order, and combines the results. */
export function foldMap<M>(
  monoid: MonoidOf<M>,
): (fn: (node: TreeNode, cursor: Cursor) => M) => (root: TreeNode) => M {
  return (fn) => (root) =>
    combine(
      Array.from(walk(root), (cursor) => fn(cursor.node, cursor)),
      monoid.concat,
      monoid.empty,
    );
}

type MatchCallback<Effect> = (element: ElementNode, cursor: Cursor<ElementNode>) => Effect;

/**
 * Replaces the matches of a selector by the results of an effect, which are combined in document order.
 * Each effect sees the old tree, so a match that is replaced takes the matches inside it along.
 */
export function traverse<F extends URIS3>(
  F: Applicative3<F>,
): <R, Err>(
  selector: string,
  fn: MatchCallback<Kind3<F, R, Err, Replacement>>,
) => <Root extends TreeNode>(root: Root) => Kind3<F, R, Err, Result<Root>>;
export function traverse<F extends URIS2>(
  F: Applicative2<F>,
): <Err>(
  selector: string,
  fn: MatchCallback<Kind2<F, Err, Replacement>>,
) => <Root extends TreeNode>(root: Root) => Kind2<F, Err, Result<Root>>;
export function traverse<F extends URIS2, Err>(
  F: Applicative2C<F, Err>,
): (
  selector: string,
  fn: MatchCallback<Kind2<F, Err, Replacement>>,
) => <Root extends TreeNode>(root: Root) => Kind2<F, Err, Result<Root>>;
export function traverse<F extends URIS>(
  F: Applicative1<F>,
): (
  selector: string,
  fn: MatchCallback<Kind<F, Replacement>>,
) => <Root extends TreeNode>(root: Root) => Kind<F, Result<Root>>;
export function traverse<F>(
  F: Applicative<F>,
): (
  selector: string,
  fn: MatchCallback<HKT<F, Replacement>>,
) => (root: TreeNode) => HKT<F, Result<TreeNode>> {
  type Pairs = [Cursor, Replacement][];
  const concat = (a: HKT<F, Pairs>, b: HKT<F, Pairs>): HKT<F, Pairs> =>
    F.ap(
      F.map(a, (left) => (right: Pairs) => left.concat(right)),
      b,
    );
  return (selector, fn) => (given) => {
    const root = own(given);
    const found = attempt(() => select(root, selector));
    if (E.isLeft(found)) return F.of(found);
    const effects = found.right.map((cursor) =>
      F.map(fn(cursor.node, cursor), (result): Pairs => [[cursor, result]]),
    );
    return F.map(combine(effects, concat, F.of([])), (pairs) => {
      const results = new Map(pairs);
      return attempt(() =>
        updateMatches(root, found.right, (node, cursor) =>
          results.get(cursor) === cursor.node ? node : (results.get(cursor) as Replacement),
        ),
      );
    });
  };
}

/** `traverse` for `TaskEither`: one match at a time, up to the first failure, and with one kind of `Left`. */
export function traverseTaskEither<Err>(
  selector: string,
  fn: MatchCallback<TE.TaskEither<Err, Replacement>>,
): <Root extends TreeNode>(root: Root) => TE.TaskEither<Err | Failure, Root> {
  return (root) => TE.flatMapEither(traverse(TE.ApplicativeSeq)(selector, fn)(root), (result) => result);
}
