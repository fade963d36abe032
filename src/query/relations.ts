/**
 * Matchers that depend on an element's relatives. Each caches what it found during one search: to go through the
 * siblings or ancestors again for every element would be quadratic.
 */

import { expandedName } from '../core/node/names.js';
import type { ElementNode } from '../core/node/types.js';
import { adjacent, childElements, type Direction, holderOf } from '../core/working/navigation.js';
import type { Working } from '../core/working/working.js';

export type ElementMatcher = (element: Working) => boolean;

/** A matcher, and shortcuts by which a search rules elements out from their frozen records alone. */
export interface Query {
  readonly test: ElementMatcher;
  /** Every match has one of these names, given as their `nameBits`. */
  readonly names?: readonly number[] | undefined;
  /** Every match's record passes this test. */
  readonly prefilter?: (element: ElementNode) => boolean;
}
/** A direction in the tree, as the function that gives the next element in it: the parent, or a sibling. */
export type Axis = (element: Working) => Working | null;

export const previous: Axis = (element) => adjacent(element, -1);
export const next: Axis = (element) => adjacent(element, 1);

/** Matches an element if the nearest one on an axis passes `test`, as for `>` and `+`. */
export function firstOnAxis(axis: Axis, test: ElementMatcher): ElementMatcher {
  return (element) => {
    const relative = axis(element);
    return relative !== null && test(relative);
  };
}

/** Matches an element if any on an axis passes `test`, as for the descendant combinator and `~`. */
export function anyOnAxis(axis: Axis, test: ElementMatcher): ElementMatcher {
  /** For each element, whether it or one further along the axis passes. */
  const known = new Map<Working, boolean>();
  return (element) => {
    const first = axis(element);
    let result = first ? known.get(first) : false;
    if (result !== undefined) return result;
    const visited: Working[] = [];
    for (let at = first; at && result === undefined; at = axis(at)) {
      result = known.get(at) ?? (test(at) || undefined);
      visited.push(at);
    }
    for (const passed of visited) known.set(passed, result ?? false);
    return result ?? false;
  };
}

/**
 * Matches an element if a descendant passes `test`. It works out the answer for the whole subtree, from the leaves
 * up.
 */
export function anyDescendant(test: ElementMatcher): ElementMatcher {
  const known = new Map<Working, boolean>();
  return (element) => {
    const unknown = known.has(element) ? [] : [element];
    for (const parent of unknown) {
      for (const child of childElements(parent)) if (!known.has(child)) unknown.push(child);
    }
    for (const parent of unknown.reverse()) {
      known.set(
        parent,
        childElements(parent).some((child) => known.get(child) || test(child)),
      );
    }
    return known.get(element) as boolean;
  };
}

export const typeOf = (element: Working): string => expandedName(element.record as ElementNode);

/**
 * Matches an element if `accepts` its index among the siblings of the same kind. The kind is the name for
 * `:nth-of-type()`, and the same for all for `:nth-child()`. An element whose kind is `null` is not counted and
 * never matches. All siblings are numbered when the first of them is asked for.
 */
export function atIndex(
  kindOf: (element: Working) => string | null,
  direction: Direction,
  accepts: (index: number) => boolean,
): ElementMatcher {
  const positions = new Map<Working, number>();
  return (element) => {
    if (!positions.has(element)) {
      const holder = holderOf(element);
      const siblings = holder ? childElements(holder) : [element];
      const counts = new Map<string | null, number>();
      for (const sibling of direction > 0 ? siblings : siblings.reverse()) {
        const kind = kindOf(sibling);
        const index = counts.get(kind) ?? 0;
        positions.set(sibling, kind === null ? -1 : index);
        counts.set(kind, index + 1);
      }
    }
    const position = positions.get(element) as number;
    return position >= 0 && accepts(position);
  };
}
