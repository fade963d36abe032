/** Web IDL's conversions of arguments: a browser takes `setAttribute('n', 1)` as the string "1", and so do drafts. */

import { wrongType } from '../../core/node/arguments.js';
import { fail } from '../../core/node/errors.js';
import { own } from '../../core/node/own.js';
import type { TreeNode } from '../../core/node/types.js';
import { HANDLE, type Handle } from './handle.js';

export const toText = (value: unknown): string => `${value}`;

/** For the few setters that take `null` as the empty string. */
export const toData = (value: unknown): string => (value === null ? '' : toText(value));

/** A namespace or prefix, which is absent if it is empty. */
export const toNullable = (value: unknown): string | null => toText(value ?? '') || null;

export function toCount({ standard }: Handle, value: number): number {
  if (value < 0 && !standard.wrapsNegatives) fail('IndexSizeError', `An offset or count can't be ${value}`);
  return value >>> 0;
}

export function handleIn(value: unknown): Handle | undefined {
  return (value as { [HANDLE]?: Handle } | null | undefined)?.[HANDLE];
}

export function toHandle(value: unknown, what = 'the argument'): Handle {
  return handleIn(value) ?? wrongType(what, 'a draft node', value);
}

/** A draft node, or a frozen one, which becomes a new draft node of `context`'s document without being copied. */
export function toNewNode(context: Handle, value: unknown): Handle {
  return handleIn(value) ?? context.create(own(value as TreeNode, 'the new node'));
}
