// React's build for server components lacks most hooks, so importing them by name would fail there.
import * as React from 'react';
import { type KeyedChild, keyedChildren } from '../../changes/diff/keys.js';
import { EMPTY, list } from '../../core/node/records.js';
import type { List, Path, TreeNode } from '../../core/node/types.js';

/** Gives the path of a node in the tree that is on the screen, or `null` if it isn't there. For events and effects. */
export type GetPath = () => Path | null;

/** A child with its key. `getPath` is the same function for as long as the key lasts. */
export interface Row extends KeyedChild {
  /** Gives the child's path at the time of the call, for an event handler to edit by. */
  readonly getPath: GetPath;
}

/** The result of one render: the keyed children, their rows, and the index of each key. */
interface Rendered {
  readonly children: List<KeyedChild>;
  readonly rows: List<Row>;
  readonly indexes: ReadonlyMap<string, number>;
}

const atRoot: GetPath = () => EMPTY;

/** The `getPath` of a root: the empty path, until the component unmounts. */
export function useRootPath(): GetPath {
  const isGone = React.useRef(false);
  React.useInsertionEffect(() => {
    isGone.current = false;
    return () => {
      isGone.current = true;
    };
  }, []);
  return React.useCallback(() => (isGone.current ? null : EMPTY), []);
}

/** The rows for a node's children. `getParentPath` is the `getPath` of that node, and can be left out at the root. */
export function useKeyedChildren(parent: TreeNode, getParentPath: GetPath = atRoot): List<Row> {
  // Only a commit writes here, so a render that React repeats or throws away leaves no trace.
  const committed = React.useRef<(Rendered & { readonly getParentPath: GetPath }) | null>(null);

  const rendered = React.useMemo((): Rendered => {
    const last = committed.current;
    const children = keyedChildren(parent, last?.children);
    if (children === last?.children) return last;
    const pathFinder =
      (key: string): GetPath =>
      () => {
        const index = committed.current?.indexes.get(key);
        const above = committed.current?.getParentPath();
        return above && index !== undefined ? list([...above, index]) : null;
      };
    const rows = children.map(({ key, node }): Row => {
      const row = last?.rows[last.indexes.get(key) ?? -1];
      return row?.node === node
        ? row
        : Object.freeze({ key, node, getPath: row?.getPath ?? pathFinder(key) });
    });
    return { children, rows: list(rows), indexes: new Map(children.map(({ key }, index) => [key, index])) };
  }, [parent]);

  // An insertion effect runs before any layout effect, so the effects of a row's component find the new paths.
  React.useInsertionEffect(() => {
    committed.current = { ...rendered, getParentPath };
    return () => {
      committed.current = null;
    };
  });
  return rendered.rows;
}
