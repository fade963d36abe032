/** Changes as plain JSON values. Each carries what it expects to find, which is also what its inverse needs. */

import {
  expectArray,
  expectCount,
  expectInteger,
  expectObject,
  expectOneOf,
  expectString,
  expectStringOrNull,
} from '../../core/node/arguments.js';
import { rethrow } from '../../core/node/errors.js';
import { ownJson } from '../../core/node/json.js';
import { nameOf } from '../../core/node/names.js';
import { own, ownAttribute } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import { makeMark } from '../../core/node/spelling.js';
import type {
  AttributeNode,
  Json,
  List,
  Mark,
  Name,
  Path,
  TreeNode,
  UserData,
} from '../../core/node/types.js';
import { expectPath } from '../../core/tree/cursor.js';
import { undraft } from '../../core/util/immer.js';

/** Inserts or removes `nodes` at `index` among the children of the node at `path`. */
export interface ChildrenOperation {
  readonly type: 'insert' | 'remove';
  readonly path: Path;
  readonly index: number;
  readonly nodes: List<TreeNode>;
}

/** Moves the node at `from`, so that its path is `to` afterwards. */
export interface MoveOperation {
  readonly type: 'move';
  readonly from: Path;
  readonly to: Path;
}

/** Replaces the text `remove` at `offset` in a node's data by `insert`. */
export interface SpliceOperation {
  readonly type: 'splice';
  readonly path: Path;
  readonly offset: number;
  readonly remove: string;
  readonly insert: string;
  /** The spelling that goes and comes. Without it, what the two texts have in common keeps its spelling. */
  readonly marks?: MarkChange;
}

/** Marks before and after a splice, with offsets from its own. */
export interface MarkChange {
  readonly remove: List<Mark>;
  readonly insert: List<Mark>;
}

/** Splits a Text or CDATA node at `offset`, or merges the next sibling into one whose length is `offset`. */
export interface SplitOrMergeOperation {
  readonly type: 'split' | 'merge';
  readonly path: Path;
  readonly offset: number;
  /** The second node's user data. */
  readonly userData?: UserData;
}

/** Adds, replaces or removes the attribute at `index` of the element at `path`. */
export interface AttributeOperation {
  readonly type: 'attribute';
  readonly path: Path;
  readonly index: number;
  readonly before: AttributeNode | null;
  readonly after: AttributeNode | null;
}

/** Renames an element. */
export interface RenameOperation {
  readonly type: 'rename';
  readonly path: Path;
  readonly before: Name;
  readonly after: Name;
}

/** Sets another field, such as `userData`, `spelling` or `xmlVersion`. `null` stands for an absent one. */
export interface SetOperation {
  readonly type: 'set';
  readonly path: Path;
  readonly field: string;
  readonly before: Json;
  readonly after: Json;
}

/** Replaces the root. */
export interface ReplaceOperation {
  readonly type: 'replace';
  readonly before: TreeNode;
  readonly after: TreeNode;
}

/** One change to a tree. */
export type Operation =
  | ChildrenOperation
  | MoveOperation
  | SpliceOperation
  | SplitOrMergeOperation
  | AttributeOperation
  | RenameOperation
  | SetOperation
  | ReplaceOperation;

type FieldCheck = (value: unknown, what: string) => unknown;

export function ownPath(value: unknown): Path {
  const steps = expectPath(value);
  return Object.isFrozen(steps) ? (steps as Path) : list([...steps]);
}

const node: FieldCheck = (value, what) => own(value as TreeNode, what, { strict: true });
const nodes: FieldCheck = (value, what) =>
  list(expectArray(value, what).map((item) => node(item, `each of ${what}`)));
const attribute: FieldCheck = (value) => (value === null ? null : ownAttribute(value as AttributeNode));
const userData: FieldCheck = (value, what) =>
  value === undefined ? undefined : expectObject(ownJson(value, what), what);
const name: FieldCheck = (value, what) => {
  const fields = expectObject(value, what);
  return nameOf({
    nodeName: expectString(fields.nodeName, `${what}.nodeName`),
    namespaceURI: expectStringOrNull(fields.namespaceURI, `${what}.namespaceURI`) || null,
    prefix: expectStringOrNull(fields.prefix, `${what}.prefix`),
    localName: expectString(fields.localName, `${what}.localName`),
  });
};

const markList = (value: unknown, what: string): List<Mark> =>
  list(
    expectArray(value, what).map((item) => {
      const { offset, length, source } = expectObject(item, `each of ${what}`);
      return makeMark(
        expectInteger(offset, "a mark's offset"),
        expectCount(length, "a mark's length"),
        expectString(source, "a mark's source"),
      );
    }),
  );
const marks: FieldCheck = (value, what) => {
  if (value === undefined) return undefined;
  const { remove, insert } = expectObject(value, what);
  return Object.freeze({
    remove: markList(remove, `${what}.remove`),
    insert: markList(insert, `${what}.insert`),
  });
};

const children = { path: ownPath, index: expectCount, nodes };
const splitOrMerge = { path: ownPath, offset: expectCount, userData };
const FIELDS: Readonly<Record<Operation['type'], Readonly<Record<string, FieldCheck>>>> = {
  insert: children,
  remove: children,
  move: { from: ownPath, to: ownPath },
  splice: { path: ownPath, offset: expectCount, remove: expectString, insert: expectString, marks },
  split: splitOrMerge,
  merge: splitOrMerge,
  attribute: { path: ownPath, index: expectCount, before: attribute, after: attribute },
  rename: { path: ownPath, before: name, after: name },
  set: { path: ownPath, field: expectString, before: ownJson, after: ownJson },
  replace: { before: node, after: node },
};

function ownOperation(value: unknown): Operation {
  const source = expectObject(undraft(value), 'an operation');
  const type = expectOneOf(source.type, Object.keys(FIELDS) as Operation['type'][], 'its type');
  const operation: Record<string, unknown> = { type };
  for (const key in FIELDS[type]) {
    const field = FIELDS[type][key](source[key], key);
    if (field !== undefined) operation[key] = field;
  }
  return Object.freeze(operation) as unknown as Operation;
}

/** Frozen, well-formed copies of operations from anywhere. */
export function ownOperations(operations: unknown): Operation[] {
  return Array.from(expectArray(undraft(operations), 'the operations'), (operation, index) => {
    try {
      return ownOperation(operation);
    } catch (error) {
      return rethrow(error, `Operation ${index} is malformed`);
    }
  });
}

const OPPOSITES = { insert: 'remove', remove: 'insert', split: 'merge', merge: 'split' } as const;

function inverseOf(operation: Operation): Operation {
  switch (operation.type) {
    case 'insert':
    case 'remove':
    case 'split':
    case 'merge':
      return { ...operation, type: OPPOSITES[operation.type] } as Operation;
    case 'move':
      return { ...operation, from: operation.to, to: operation.from };
    case 'splice': {
      const { remove, insert, marks } = operation;
      const swapped = marks && { marks: Object.freeze({ remove: marks.insert, insert: marks.remove }) };
      return { ...operation, remove: insert, insert: remove, ...swapped };
    }
    case 'attribute':
    case 'rename':
    case 'set':
    case 'replace':
      return { ...operation, before: operation.after, after: operation.before } as Operation;
  }
}

/** The operations that undo the given ones. */
export function invert(operations: readonly Operation[]): List<Operation> {
  return list(
    ownOperations(operations)
      .reverse()
      .map((operation) => Object.freeze(inverseOf(operation))),
  );
}
