/**
 * Tests that depend on an element's relatives. Each remembers what it found during one query: to search
 * the siblings or ancestors again for every element would be quadratic.
 */

import { expandedName } from '../core/node/names.js';
import type { ElementNode } from '../core/node/types.js';
import { adjacent, childElements, type Direction, holderOf } from '../core/working/navigation.js';
import type { Working } from '../core/working/working.js';

export type Matcher = (element: Working) => boolean;

/** A test, with what tells from records alone where it can't pass. */
export interface Query {
  readonly test: Matcher;
  /** The bits of the names of which a match has one. */
  readonly names?: readonly number[] | undefined;
  /** What a match's record passes too. */
  readonly prefilter?: (element: ElementNode) => boolean;
}
export type Axis = (element: Working) => Working | null;

export const previous: Axis = (element) => adjacent(element, -1);
export const next: Axis = (element) => adjacent(element, 1);

/** Passes if the element one step away passes `test`. */
export function firstOnAxis(axis: Axis, test: Matcher): Matcher {
  return (element) => {
    const relative = axis(element);
    return relative !== null && test(relative);
  };
}

/** Passes if an element any number of steps away passes `test`. */
export function anyOnAxis(axis: Axis, test: Matcher): Matcher {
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

/** Passes if a descendant passes `test`. */
export function anyDescendant(test: Matcher): Matcher {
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

/** Passes if `accepts` the element's index among the siblings of its kind. One of the kind `null` has none. */
export function atIndex(
  kindOf: (element: Working) => string | null,
  direction: Direction,
  accepts: (index: number) => boolean,
): Matcher {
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
