import { isIdentical } from '../../core/node/equality.js';
import { isEqualJson } from '../../core/node/json.js';
import { revise } from '../../core/node/records.js';
import { marksOf, withMarks } from '../../core/node/spelling.js';
import type { AttributeNode, Spelling, TreeNode } from '../../core/node/types.js';

/** Three versions of one value. */

export type Three<T> = readonly [base: T, ours: T, theirs: T];

/** The version that changed, `ours` if both did alike, and `undefined` if they differ. */
export function merge3<T>(
  base: T,
  ours: T,
  theirs: T,
  isSame: (a: T, b: T) => boolean = isEqualJson,
): { value: T } | undefined {
  if (isSame(base, theirs) || isSame(ours, theirs)) return { value: ours };
  return isSame(base, ours) ? { value: theirs } : undefined;
}

type Fields = Readonly<Record<string, unknown>> | null | undefined;

/** Spelling or user data, key by key. Where both changed a key it is ours, and `clashes` has it. */
export function mergeKeys(base: Fields, ours: Fields, theirs: Fields): { value: Fields; clashes: boolean } {
  const whole = merge3(base ?? null, ours ?? null, theirs ?? null);
  if (whole) return { value: whole.value ?? undefined, clashes: false };
  const at = (fields: Fields, key: string): unknown =>
    fields && Object.hasOwn(fields, key) ? fields[key] : undefined;
  const results = Object.keys({ ...ours, ...theirs }).map(
    (key) => [key, merge3(at(base, key), at(ours, key), at(theirs, key))] as const,
  );
  const entries = results
    .map(([key, result]) => [key, result ? result.value : at(ours, key)])
    .filter(([, value]) => value !== undefined);
  return {
    value: entries.length > 0 ? Object.freeze(Object.fromEntries(entries)) : undefined,
    clashes: results.some(([, result]) => !result),
  };
}

function mergeSpelling(base: TreeNode | null, ours: TreeNode, theirs: TreeNode): Spelling | undefined {
  return mergeKeys(base?.spelling as Fields, ours.spelling as Fields, theirs.spelling as Fields).value as
    | Spelling
    | undefined;
}

export const hasSameValue = (a: AttributeNode | null, b: AttributeNode | null): boolean =>
  a === b || (a !== null && b !== null && a.value === b.value && a.nodeName === b.nodeName);

/** An attribute with the value that changed and the spelling of both. `undefined` if both changed the value. */
export function mergeAttribute(
  base: AttributeNode | null,
  ours: AttributeNode | null,
  theirs: AttributeNode | null,
): AttributeNode | null | undefined {
  const identical = merge3(
    base,
    ours,
    theirs,
    (a, b) => a === b || (a !== null && b !== null && isIdentical(a, b)),
  );
  const chosen = (identical ?? merge3(base, ours, theirs, hasSameValue))?.value;
  if (identical || !chosen || !ours || !theirs) return chosen;
  return revise(chosen, { spelling: withMarks(mergeSpelling(base, ours, theirs), marksOf(chosen)) });
}
