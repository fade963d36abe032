/**
 * Brzozowski derivatives, as James Clark applied them to RELAX NG. The derivative of a pattern by a leaf is the
 * pattern for what may follow once that leaf has matched.
 *
 * For example, the derivative of `(title, (p | list)+)` by `title` is `(p | list)+`. That of this by `p` is
 * `(p | list)*`, which is nullable: the element may end there. That of the first by `p` is `notAllowed`.
 *
 * Unlike Clark's, these derive by a leaf and not by a tag. Whether an element matches a leaf is then a question about
 * that element alone, whose answer can be kept with its record.
 *
 * Patterns share their parts, so each function here visits a part once, however often it occurs.
 */

import { LimitError } from '../core/node/errors.js';
import {
  ATTRIBUTE_BIT,
  type Branch,
  EMPTY,
  isLeaf,
  type Leaf,
  NOT_ALLOWED,
  type Pattern,
  type Patterns,
  TEXT,
} from './patterns.js';

/** How many parts more than the whole schema one derivative may have. Only an ambiguous schema comes near. */
const MAX_GROWTH = 20_000;
/** How many parts one call may visit, and how many more for each derivative that it takes. */
const [FREE_VISITS, VISITS_PER_DERIVATIVE] = [5_000_000, 300];

const byId = (a: Pattern, b: Pattern): number => a.id - b.id;

export class Derivatives {
  private readonly maxSize: number;
  private allowance = FREE_VISITS;

  constructor(readonly patterns: Patterns) {
    this.maxSize = patterns.count + MAX_GROWTH;
  }

  /** Begins a call, which has its own allowance of work. */
  restart(): void {
    this.allowance = FREE_VISITS;
  }

  /** Counts work, in visits of parts. `size` is that of the derivative so far. */
  spend(work: number, size = 0): void {
    this.allowance -= work;
    if (this.allowance >= 0 && size + work <= this.maxSize) return;
    throw new LimitError(
      'The schema can match this content in too many ways to try them all',
      'schema',
      'Make its content models less ambiguous, so that a name stands at one place in each',
    );
  }

  /** A function of patterns that is worked out once for each branch. `shortcut` has to answer for each leaf. */
  private rewrite(
    root: Pattern,
    shortcut: (pattern: Pattern) => Pattern | null,
    rule: (branch: Branch, of: (part: Pattern) => Pattern) => Pattern,
  ): Pattern {
    const known = new Map<Pattern, Pattern>();
    const of = (pattern: Pattern): Pattern => {
      let result = shortcut(pattern) ?? known.get(pattern);
      if (!result) {
        this.spend((pattern as Branch).parts.length, known.size);
        result = rule(pattern as Branch, of);
        known.set(pattern, result);
      }
      return result;
    };
    return of(root);
  }

  /**
   * What may follow once any of some leaves has matched. They are all attributes, which come in any order, or none
   * is. With `maySkip`, what should have come before the leaf is passed over.
   */
  derive(root: Pattern, leaves: readonly Leaf[], { maySkip = false } = {}): Pattern {
    this.allowance += VISITS_PER_DERIVATIVE;
    const { patterns } = this;
    const matched = new Set<Pattern>(leaves);
    const any = leaves.reduce((bits, { filter }) => bits | filter, 0);
    const all = leaves.reduce((bits, { filter }) => bits & filter, any);
    const isAttribute = (any & ATTRIBUTE_BIT) !== 0;
    const shortcut = (pattern: Pattern): Pattern | null => {
      if ((pattern.filter & any) === 0 || (pattern.filter & all) !== all) return NOT_ALLOWED;
      if (!isLeaf(pattern)) return null;
      return !matched.has(pattern) ? NOT_ALLOWED : pattern === TEXT ? TEXT : EMPTY;
    };
    return this.rewrite(root, shortcut, (branch, of) => {
      const { type, parts } = branch;
      const [a, b] = parts;
      if (type === 'choice') return patterns.choice(parts.map(of));
      if (type === 'oneOrMore') return patterns.join('group', [of(a), patterns.optional(branch)]);
      const join = type as 'group' | 'interleave';
      const inFirst = patterns.join(join, [of(a), b]);
      if (join === 'interleave' || isAttribute)
        return patterns.choice([inFirst, patterns.join(join, [a, of(b)])]);
      return a.isNullable || maySkip ? patterns.choice([inFirst, of(b)]) : inFirst;
    });
  }

  /** A pattern with other patterns for those of its leaves that have one of some bits. */
  substitute(root: Pattern, bits: number, replace: (leaf: Leaf) => Pattern): Pattern {
    const { patterns } = this;
    return this.rewrite(
      root,
      (pattern) => ((pattern.filter & bits) === 0 ? pattern : isLeaf(pattern) ? replace(pattern) : null),
      ({ type, parts }, of) => {
        if (type === 'choice') return patterns.choice(parts.map(of));
        if (type === 'oneOrMore') return patterns.oneOrMore(of(parts[0]));
        return patterns.join(type as 'group' | 'interleave', parts.map(of));
      },
    );
  }

  /** The leaves that are reached through the parts that `partsOf` picks, in the order of the schema. */
  private reach(root: Pattern, bits: number, partsOf: (branch: Branch) => readonly Pattern[]): Leaf[] {
    const seen = new Set([root]);
    const leaves: Leaf[] = [];
    for (const pattern of seen) {
      if ((pattern.filter & bits) !== bits) continue;
      if (isLeaf(pattern)) {
        leaves.push(pattern);
        continue;
      }
      this.spend(pattern.parts.length);
      for (const part of partsOf(pattern))
        if (part.filter !== 0 && (part.filter & bits) === bits) seen.add(part);
    }
    return leaves.sort(byId);
  }

  /** The leaves with all of some bits, wherever they stand. */
  allLeaves(root: Pattern, bits = 0): Leaf[] {
    return this.reach(root, bits, ({ parts }) => parts);
  }

  /** The leaves with all of some bits that may match next. */
  firstLeaves(root: Pattern, bits = 0): Leaf[] {
    return this.reach(root, bits, ({ type, parts }) =>
      type === 'group' && !parts[0].isNullable ? [parts[0]] : parts,
    );
  }

  /** The leaves that are not optional. Where order counts, only the first of those. */
  requiredLeaves(root: Pattern, { isOrdered = true } = {}): Leaf[] {
    if (root.isNullable) return [];
    return this.reach(root, 0, ({ type, parts }) => {
      const required = parts.filter((part) => !part.isNullable);
      return type === 'group' && isOrdered ? required.slice(0, 1) : required;
    });
  }
}
