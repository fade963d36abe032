/** A step of a location path, from nodes in document order to nodes in document order. */

import { holderOf } from '../core/working/navigation.js';
import type { Working } from '../core/working/working.js';
import { AXES, compareParts, inDocumentOrder, isAttribute, mayNest, type NodeTest } from './xpath-axes.js';
import { unsupported } from './xpath-syntax.js';
import type { Run } from './xpath-values.js';

export interface Predicate {
  readonly holds: Run<boolean>;
  /** Whether it reads the position or the size. */
  readonly isPositional: boolean;
  /** No node after this position passes. */
  readonly limit?: number | undefined;
}

export type Step = (from: Working[]) => Working[];

export function filtered(nodes: Working[], predicates: readonly Predicate[]): Working[] {
  let rest = nodes;
  for (const { holds } of predicates)
    rest = rest.filter((node, index, all) => holds(node, index + 1, all.length));
  return rest;
}

const arePositional = (predicates: readonly Predicate[]): boolean =>
  predicates.some((each) => each.isPositional);

/** The axes that we walk from an attribute. On the others fontoxpath departs from the standard, so they are left to it. */
const FROM_ATTRIBUTE = new Set(['parent', 'ancestor', 'child', 'attribute']);
const DOWNWARD = new Set(['child', 'descendant', 'descendant-or-self']);

/**
 * Only the first `needed` nodes of its result have to be right. With predicates it finds them all even so, since one
 * may raise an error at a later node.
 */
export function axisStep(
  name: string,
  test: NodeTest,
  predicates: readonly Predicate[],
  needed = Infinity,
): Step {
  const axis = AXES[name] ?? unsupported();
  const isReverse = /^(?:ancestor|preceding)/.test(name);
  const mayStop = predicates.length === 0 && !isReverse && name !== 'attribute';
  const limit = mayStop ? needed : (predicates[0]?.limit ?? Infinity);
  const isPositional = arePositional(predicates);
  const fromOne = (node: Working): Working[] => {
    const found: Working[] = [];
    axis(node, test, (each) => found.push(each) < limit);
    const kept = filtered(found, predicates);
    if (kept.length < 2) return kept;
    return isReverse ? kept.reverse() : name === 'attribute' ? kept.sort(compareParts) : kept;
  };
  return (from) => {
    if (!FROM_ATTRIBUTE.has(name) && from.some(isAttribute)) unsupported();
    if (from.length < 2) return from.length === 0 ? from : fromOne(from[0]);
    // All that precedes any of the nodes precedes the last.
    if (name === 'preceding' && !isPositional) return fromOne(from[from.length - 1]);
    const keepsOrder = name === 'attribute' || name === 'self' || (DOWNWARD.has(name) && !mayNest(from));
    if (keepsOrder) {
      const found: Working[] = [];
      for (const node of from) for (const each of fromOne(node)) found.push(each);
      return found;
    }
    const seen = new Set<Working>();
    if (isPositional) {
      for (const node of from) for (const each of fromOne(node)) seen.add(each);
      return inDocumentOrder([...seen]);
    }
    // A walk that meets a node of an earlier one would only repeat that walk from there on.
    const addIfNew = (node: Working): boolean => seen.size < seen.add(node).size;
    for (const node of from) axis(node, test, addIfNew);
    return inDocumentOrder(filtered([...seen], predicates));
  };
}

/** `//a[…]` in one walk. Positions count among the children of each parent. */
export function descentStep(test: NodeTest, predicates: readonly Predicate[], needed: number): Step {
  if (!arePositional(predicates)) return axisStep('descendant', test, predicates, needed);
  const descend = axisStep('descendant', test, []);
  return (from) => {
    const found = descend(from);
    const families = new Map<Working | null, Working[]>();
    for (const node of found) {
      const holder = holderOf(node);
      const family = families.get(holder);
      if (family) family.push(node);
      else families.set(holder, [node]);
    }
    const kept = new Set<Working>();
    for (const family of families.values()) for (const node of filtered(family, predicates)) kept.add(node);
    return found.filter((node) => kept.has(node));
  };
}
