/** Finds a name that two patterns both allow. */

import { getOrCreate } from '../../core/util/sequences.js';
import { alternativesOf, contains, type ExactName, type NameClass } from '../name-class.js';
import { isLeaf, type Pattern } from '../patterns.js';
import type { Effort } from './effort.js';

/** Stands for each name or namespace that the schema doesn't mention. No real one has this character. */
const OTHER = '\0';

/**
 * One name for each set of names that a class can tell apart. If two classes have a name in common, one of their
 * representatives is such a name. This is James Clark's test for overlap.
 */
function representativesOf(names: NameClass): ExactName[] {
  return alternativesOf(names).flatMap((one): ExactName[] => {
    if (one.type === 'name') return [one];
    const namespace = one.type === 'nsName' ? one.namespace : OTHER;
    return [
      { type: 'name', namespace, localName: OTHER },
      ...(one.except ? representativesOf(one.except) : []),
    ];
  });
}

interface NameSet {
  /** By local name and namespace. */
  readonly exact: Map<string, ExactName>;
  /** Each with its representatives. */
  readonly wildcards: Map<NameClass, readonly ExactName[]>;
}

const sizeOf = ({ exact, wildcards }: NameSet): number => exact.size + wildcards.size;

/** The names of the elements, or of the attributes, that occur in patterns. */
export class NameSets {
  private readonly sets = new Map<Pattern, NameSet>();

  constructor(
    readonly type: 'element' | 'attribute',
    private readonly effort: Effort,
  ) {}

  /** Words for a name that occurs in both patterns, or `null` if there is none. */
  describeCommon(a: Pattern, b: Pattern): string | null {
    const [first, second] = [this.namesIn(a), this.namesIn(b)].sort((x, y) => sizeOf(x) - sizeOf(y));
    const name =
      this.findExact(first, second) ??
      this.findByWildcard(first, second) ??
      this.findByWildcard(second, first);
    if (!name) return null;
    return name.localName === OTHER
      ? `an ${this.type} of the same name`
      : `the ${this.type} "${name.localName}"`;
  }

  private findExact(a: NameSet, b: NameSet): ExactName | undefined {
    this.effort.spend(a.exact.size / 4);
    for (const [key, name] of a.exact) if (b.exact.has(key)) return name;
    return undefined;
  }

  private findByWildcard(a: NameSet, b: NameSet): ExactName | undefined {
    for (const [wildcard, own] of a.wildcards) {
      const rivals = [...b.exact.values()].map((name): [NameClass, readonly ExactName[]] => [name, [name]]);
      for (const [rival, theirs] of [...rivals, ...b.wildcards]) {
        this.effort.spend(theirs.length * (own.length + theirs.length));
        // The wildcard's own representatives get their turn when the two sets are swapped.
        const common = theirs.find(
          ({ namespace, localName }) =>
            contains(wildcard, namespace, localName) && contains(rival, namespace, localName),
        );
        if (common) return common;
      }
    }
    return undefined;
  }

  private namesIn(pattern: Pattern): NameSet {
    return getOrCreate(this.sets, pattern, () => {
      const parts = isLeaf(pattern) ? [] : pattern.parts.map((part) => this.namesIn(part)).filter(sizeOf);
      if (parts.length === 1) return parts[0];
      const set: NameSet = { exact: new Map(), wildcards: new Map() };
      this.effort.spend(10);
      for (const part of parts) {
        this.effort.spend(sizeOf(part));
        for (const [key, name] of part.exact) set.exact.set(key, name);
        for (const [wildcard, names] of part.wildcards) set.wildcards.set(wildcard, names);
      }
      for (const one of pattern.type === this.type && 'names' in pattern
        ? alternativesOf(pattern.names)
        : []) {
        if (one.type === 'name') set.exact.set(`${one.localName} ${one.namespace}`, one);
        else set.wildcards.set(one, representativesOf(one));
      }
      return set;
    });
  }
}
