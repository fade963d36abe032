/**
 * Patterns: regular expressions over elements, attributes and text, into which each schema language is compiled.
 *
 * Invariants:
 * - Equal patterns from one `Patterns` are one object ("hash consing"), so a pattern can be a key, and a schema whose
 *   definitions double at each step is still small. Leaves are the exception: each call makes a new one.
 * - `notAllowed` is never inside another pattern, but for an element's content.
 * - Only an element's content can lead back to a pattern. All else is at most `MAX_HEIGHT` high, so it may be recursed on.
 */

import { LimitError } from '../core/node/errors.js';
import { nameBits } from '../core/node/name-filter.js';
import type { Datatype } from './datatype.js';
import { alternativesOf, type NameClass } from './name-class.js';

interface Common {
  readonly id: number;
  /** Whether it matches when nothing more comes. */
  readonly isNullable: boolean;
  /** A Bloom filter of its leaves, by which a search for one passes a branch by. */
  readonly filter: number;
  readonly height: number;
}

/** One definition of an element. A name may have several. */
export interface ElementPattern extends Common {
  readonly type: 'element';
  readonly names: NameClass;
  /** Its attributes and children. It is set after the pattern is made, since it may hold the pattern. */
  content: Pattern;
}

export interface AttributePattern extends Common {
  readonly type: 'attribute';
  readonly names: NameClass;
  readonly value: Pattern;
}

/** One value. `key` is what the datatype makes of `text`. */
export interface ValuePattern extends Common {
  readonly type: 'value';
  readonly datatype: Datatype;
  readonly key: string;
  readonly text: string;
}

export type TextPattern =
  | ValuePattern
  | (Common & { readonly type: 'text' })
  | (Common & { readonly type: 'data'; readonly datatype: Datatype; readonly except: Pattern | null })
  | (Common & { readonly type: 'list'; readonly items: Pattern });

/** A pattern that matches one thing of a document. */
export type Leaf = ElementPattern | AttributePattern | TextPattern;

/** A choice has any number of parts, a group and an interleave two, `oneOrMore` one, and the others none. */
export interface Branch extends Common {
  readonly type: 'empty' | 'notAllowed' | 'choice' | 'group' | 'interleave' | 'oneOrMore';
  readonly parts: readonly Pattern[];
}

export type Pattern = Leaf | Branch;

export const isLeaf = (pattern: Pattern): pattern is Leaf => !('parts' in pattern);

/** The bits of a filter that say what kind of leaf there is. The lower ones are those of names. */
export const [TEXT_BIT, ATTRIBUTE_BIT] = [1 << 29, 1 << 28];
const ANY_NAME = ATTRIBUTE_BIT - 1;

export const filterOfName = (localName: string): number => nameBits(localName) & ANY_NAME || 1;

const filterOf = (names: NameClass): number =>
  alternativesOf(names).reduce(
    (bits, one) => bits | (one.type === 'name' ? filterOfName(one.localName) : ANY_NAME),
    0,
  );

const MAX_HEIGHT = 500;

export const EMPTY: Pattern = { type: 'empty', id: 0, isNullable: true, filter: 0, height: 0, parts: [] };
export const NOT_ALLOWED: Pattern = {
  type: 'notAllowed',
  id: 1,
  isNullable: false,
  filter: 0,
  height: 0,
  parts: [],
};
export const TEXT: Pattern = { type: 'text', id: 2, isNullable: true, filter: TEXT_BIT, height: 0 };

function heightAbove(parts: readonly (Pattern | null)[]): number {
  const height = 1 + parts.reduce((most, part) => Math.max(most, part?.height ?? 0), 0);
  if (height <= MAX_HEIGHT) return height;
  throw new LimitError(
    `The schema nests its patterns more than ${MAX_HEIGHT} deep within one element`,
    'schema',
    'Give the schema a flatter content model',
  );
}

/** Makes the patterns of one schema. */
export class Patterns {
  /** Every element that was made. */
  elements: ElementPattern[] = [];
  attributes: AttributePattern[] = [];
  /** How many patterns were made. */
  count = 3;
  private readonly branches = new Map<string, Branch>();

  /** Lets go of the branches. Those that are in use stay right, but may now be made a second time. */
  forget(): void {
    this.branches.clear();
  }

  /** Takes the elements and attributes that turned out to be of no use off the lists. */
  keepOnly(isUsed: (leaf: Leaf) => boolean): void {
    this.elements = this.elements.filter(isUsed);
    this.attributes = this.attributes.filter(isUsed);
  }

  private leaf(filter: number, inner: Pattern | null = null): Common {
    return { id: this.count++, isNullable: false, filter, height: heightAbove([inner]) };
  }

  /** The caller has to set its `content`. */
  element(names: NameClass): ElementPattern {
    const element: ElementPattern = {
      type: 'element',
      ...this.leaf(filterOf(names)),
      names,
      content: NOT_ALLOWED,
    };
    this.elements.push(element);
    return element;
  }

  attribute(names: NameClass, value: Pattern): Pattern {
    if (value === NOT_ALLOWED) return value;
    const filter = ATTRIBUTE_BIT | filterOf(names);
    const attribute: AttributePattern = { type: 'attribute', ...this.leaf(filter, value), names, value };
    this.attributes.push(attribute);
    return attribute;
  }

  value(datatype: Datatype, key: string, text: string): Pattern {
    return { type: 'value', ...this.leaf(TEXT_BIT), datatype, key, text };
  }

  data(datatype: Datatype, except: Pattern | null = null): Pattern {
    return {
      type: 'data',
      ...this.leaf(TEXT_BIT, except),
      datatype,
      except: except === NOT_ALLOWED ? null : except,
    };
  }

  list(items: Pattern): Pattern {
    return items === NOT_ALLOWED ? items : { type: 'list', ...this.leaf(TEXT_BIT, items), items };
  }

  private branch(type: Branch['type'], parts: readonly Pattern[]): Branch {
    let key: string = type;
    for (const { id } of parts) key += ` ${id}`;
    let branch = this.branches.get(key);
    if (!branch) {
      const isNullable = parts[type === 'choice' ? 'some' : 'every']((part) => part.isNullable);
      const filter = parts.reduce((bits, part) => bits | part.filter, 0);
      branch = { type, id: this.count++, isNullable, filter, height: heightAbove(parts), parts };
      this.branches.set(key, branch);
    }
    return branch;
  }

  /** A choice is a sorted set. Without that, a pattern could have endlessly many derivatives. */
  choice(alternatives: readonly Pattern[]): Pattern {
    const parts = new Set<Pattern>();
    for (const one of alternatives) {
      if (one.type === 'choice') for (const part of one.parts) parts.add(part);
      else if (one !== NOT_ALLOWED) parts.add(one);
    }
    const sorted = [...parts].sort((a, b) => a.id - b.id);
    return sorted.length > 1 ? this.branch('choice', sorted) : (sorted[0] ?? NOT_ALLOWED);
  }

  /** A group or an interleave. A long one is a balanced tree, so that a derivative copies little of it. */
  join(type: 'group' | 'interleave', parts: readonly Pattern[]): Pattern {
    if (parts.length < 2) return parts[0] ?? EMPTY;
    const half = parts.length >> 1;
    const [a, b] =
      half === 1 && parts.length === 2
        ? parts
        : [this.join(type, parts.slice(0, half)), this.join(type, parts.slice(half))];
    if (a === NOT_ALLOWED || b === EMPTY) return a;
    return b === NOT_ALLOWED || a === EMPTY ? b : this.branch(type, [a, b]);
  }

  oneOrMore(pattern: Pattern): Pattern {
    const isSame =
      pattern === EMPTY || pattern === NOT_ALLOWED || pattern === TEXT || pattern.type === 'oneOrMore';
    return isSame ? pattern : this.branch('oneOrMore', [pattern]);
  }

  optional(pattern: Pattern): Pattern {
    return pattern.isNullable ? pattern : this.choice([pattern, EMPTY]);
  }

  zeroOrMore(pattern: Pattern): Pattern {
    return this.optional(this.oneOrMore(pattern));
  }
}
