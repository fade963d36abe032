/**
 * A tree in a Yjs document, as a sequence CRDT with *boundaries in place*.
 *
 * The tree is one flat sequence of characters and tokens, in which Yjs keeps the order that anybody saw. A *boundary* is
 * a token that starts, ends, pauses or resumes an element. A *piece* is as much of an element as lies between two of
 * them, and a *mark* says of some pieces that they are joined, unwrapped or removed, or have another attribute.
 *
 *   Seeded             <p> one two three </p>
 *   Two press Enter    <p> one pause resume two pause resume three </p>       one | two | three
 *   One joins again    the same, and a join mark on the third piece           one | two three
 *
 * More words that this folder uses:
 * - A *container* is an element, comment, document or range as it was first written, with all its pieces.
 * - A *range* is a pair of boundaries around what was moved, and a *slot* is the token at the place where that is shown.
 * - A *run* is some characters with consecutive Yjs ids, or one token.
 * - A *view* is a node of the frozen tree, with the pieces and runs that it is made of.
 * - A *spelling* token, such as for `&amp;`, stands among the characters. Outside this folder, that too is called a mark.
 *
 * Invariants:
 * - To split, join, wrap or unwrap moves no character, so order holds whatever meets. A real move doesn't copy either.
 * - No boundary is ever deleted. Undo adds or deletes marks, and restores characters at their own places.
 * - The tree follows from the items alone, not from the order in which they came. So peers that have the same items agree.
 *
 * Reading (`reader.ts`): `nesting.ts` makes pieces of the boundaries, `listing.ts` heeds marks and moves, and
 * `view-builder.ts` makes the records. Writing (`commit.ts`): `recognize` tells a change as boundaries, `change-writer.ts`
 * turns those into tokens and marks, and `item-writer.ts` puts them in. `docs/formats.md` has the stored format.
 */

import type * as Y from 'yjs';
import type { CommitOptions } from '../../changes/history/history.js';
import { ownGroup } from '../../changes/history/record.js';
import type { Operation } from '../../changes/operations/operation.js';
import type { Point } from '../../changes/operations/points.js';
import { expectFunction, expectOptions } from '../../core/node/arguments.js';
import type { TreeNode } from '../../core/node/types.js';
import type { BindOptions, Listener } from './connection.js';
import { Connection } from './connection.js';
import { expectYDoc, ItemStore } from './internals.js';
import { fromRelative, toRelative } from './positions.js';

/** A Y.Doc as a frozen tree. Its functions can be passed around on their own. */
export interface YBinding<Root extends TreeNode = TreeNode, Meta = void> {
  /** The tree as it is now. Until the Y.Doc has one, an empty fragment. */
  readonly present: Root;
  /**
   * Applies operations to `present` and shares them. Consecutive commits with one `group` are undone together. `meta` is
   * any value, such as a selection, for `undo` and `redo` to give back. It is not shared.
   */
  commit(
    operations: readonly Operation[],
    options?: Pick<CommitOptions, 'group'> & { readonly meta?: Meta },
  ): void;
  /** Takes back this binding's last step, and nothing of anyone else's. Gives the `meta` of the step's first commit. */
  undo(): Meta | undefined;
  /** Makes the last undone step again. Gives the `meta` of its last commit. */
  redo(): Meta | undefined;
  /** Whether this binding has a step of its own to take back. */
  canUndo(): boolean;
  /** Whether there is an undone step to make again. */
  canRedo(): boolean;
  /** Gives a function that ends the subscription. */
  subscribe(listener: Listener): () => void;
  /**
   * A point in `present` as a Yjs position, which follows everyone's edits. Send it through awareness to show a
   * caret.
   */
  toRelativePosition(point: Point): Y.RelativePosition;
  /** Takes a position or its JSON. Gives `null` for one in a change that has not arrived. */
  fromRelativePosition(position: object): Point | null;
  /**
   * Stops following the Y.Doc, and drops the listeners and undo steps. The Y.Doc lives on, and `commit` then throws.
   */
  destroy(): void;
}

/** Follows the tree in a Y.Doc, and changes it by operations. */
export function bindYDoc<Root extends TreeNode = TreeNode, Meta = void>(
  ydoc: Y.Doc,
  options?: BindOptions,
): YBinding<Root, Meta> {
  const settings = { ...expectOptions(options) };
  if (settings.onError !== undefined) expectFunction(settings.onError, 'onError');
  const connection = new Connection(new ItemStore(expectYDoc(ydoc)), settings);
  const binding: YBinding<Root, Meta> = {
    get present() {
      return connection.present as Root;
    },
    commit: (operations, commitOptions) =>
      connection.commit(operations, ownGroup(expectOptions(commitOptions).group), commitOptions?.meta),
    undo: () => connection.travel('undo') as Meta,
    redo: () => connection.travel('redo') as Meta,
    canUndo: () => connection.steps.undo.length > 0,
    canRedo: () => connection.steps.redo.length > 0,
    subscribe(listener) {
      expectFunction(listener, 'the listener');
      connection.listeners.add(listener);
      return () => void connection.listeners.delete(listener);
    },
    toRelativePosition: (point) => toRelative(connection.root, point),
    fromRelativePosition: (position) => fromRelative(connection.reader, connection.root, position),
    destroy: () => connection.destroy(),
  };
  return Object.freeze(binding);
}
