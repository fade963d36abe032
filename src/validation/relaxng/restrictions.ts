/**
 * The restrictions of section 7 of RELAX NG, which hold for a simplified schema.
 *
 * Each pattern is summed up once, from its parts, as a set of traits: the kinds of pattern that occur in it, down to
 * its leaves but not inside them. A rule such as "no list in a list" is then a test of bits.
 */

import { alternativesOf } from '../name-class.js';
import { type Branch, type ElementPattern, isLeaf, type Leaf, type Pattern } from '../patterns.js';
import type { Effort } from './effort.js';
import type { Lowered } from './lower.js';
import { NameSets } from './name-sets.js';
import { type Place, schemaError } from './syntax.js';

type Kind = Pattern['type'];

const BIT: Readonly<Record<Kind, number>> = {
  notAllowed: 0,
  choice: 0,
  element: 1 << 0,
  attribute: 1 << 1,
  text: 1 << 2,
  data: 1 << 3,
  value: 1 << 4,
  list: 1 << 5,
  group: 1 << 6,
  interleave: 1 << 7,
  oneOrMore: 1 << 8,
  empty: 1 << 9,
};
/** An attribute in a group or an interleave. */
const GROUPED_ATTRIBUTE = 1 << 10;
/** An attribute with a wildcard that is not in a `oneOrMore`. */
const SINGLE_WILDCARD = 1 << 11;
/** A datatype's pattern before, after or among other content. Only a list may have that. */
const DATA_IN_SEQUENCE = 1 << 12;

const DATA = BIT.data | BIT.value | BIT.list;
const CONTENT = DATA | BIT.element | BIT.text;

/** The prohibited paths of section 7.1. */
const PROHIBITED = {
  'An attribute': ['element', 'attribute'],
  'A list': ['list', 'element', 'attribute', 'text', 'interleave'],
  'The exception of a datatype': [
    'attribute',
    'element',
    'text',
    'list',
    'group',
    'interleave',
    'oneOrMore',
    'empty',
  ],
  'The start': ['attribute', 'data', 'value', 'text', 'list', 'group', 'interleave', 'oneOrMore', 'empty'],
} as const satisfies Record<string, readonly Kind[]>;

const WORDS: Partial<Record<Kind, string>> = {
  element: 'an element',
  attribute: 'an attribute',
  data: 'a datatype',
  value: 'a value',
  list: 'a list',
  group: 'a group',
  interleave: 'an interleave',
  oneOrMore: 'a repetition',
  empty: 'an empty or optional pattern',
};

class Checker {
  /** Has each pattern that was reached. */
  readonly traits = new Map<Pattern, number>();
  private readonly elements: ElementPattern[] = [];
  private readonly elementNames: NameSets;
  private readonly attributeNames: NameSets;

  constructor(
    private readonly places: Lowered['places'],
    effort: Effort,
  ) {
    this.elementNames = new NameSets('element', effort);
    this.attributeNames = new NameSets('attribute', effort);
  }

  checkAll(start: Pattern, place: Place): void {
    this.checkInside('The start', start, place);
    // The list grows as contents are checked.
    for (const element of this.elements) {
      const { content } = element;
      const at = this.places.get(element) ?? place;
      this.checkSequences(content, at);
      this.forbid(
        SINGLE_WILDCARD,
        content,
        at,
        'An attribute with a wildcard for its name has to be repeated',
      );
    }
  }

  /** Fails at the innermost pattern that has a trait, if `pattern` has it. */
  private forbid(trait: number, pattern: Pattern, outer: Place, reason: string): void {
    if (!(this.traitsOf(pattern, outer) & trait)) return;
    const place = this.places.get(pattern) ?? outer;
    if (!isLeaf(pattern)) for (const part of pattern.parts) this.forbid(trait, part, place, reason);
    throw schemaError(place, reason);
  }

  private checkInside(owner: keyof typeof PROHIBITED, pattern: Pattern, place: Place): void {
    const traits = this.traitsOf(pattern, place);
    const kind = PROHIBITED[owner].find((one) => traits & BIT[one]);
    if (kind) throw schemaError(place, `${owner} can't contain ${WORDS[kind] ?? kind}`);
  }

  private checkSequences(content: Pattern, place: Place): void {
    const reason = "A datatype or value can't be repeated, or stand beside other content, outside of a list";
    this.forbid(DATA_IN_SEQUENCE, content, place, reason);
  }

  /** `outer` is the nearest place around the pattern, for one that has none. */
  private traitsOf(pattern: Pattern, outer: Place): number {
    let traits = this.traits.get(pattern);
    if (traits === undefined) {
      const place = this.places.get(pattern) ?? outer;
      traits =
        BIT[pattern.type] |
        (isLeaf(pattern) ? this.checkLeaf(pattern, place) : this.checkBranch(pattern, place));
      this.traits.set(pattern, traits);
    }
    return traits;
  }

  private checkLeaf(leaf: Leaf, place: Place): number {
    if (leaf.type === 'element') this.elements.push(leaf);
    if (leaf.type === 'list') this.checkInside('A list', leaf.items, place);
    if (leaf.type === 'data' && leaf.except)
      this.checkInside('The exception of a datatype', leaf.except, place);
    if (leaf.type !== 'attribute') return 0;
    this.checkInside('An attribute', leaf.value, place);
    this.checkSequences(leaf.value, place);
    return alternativesOf(leaf.names).every(({ type }) => type === 'name') ? 0 : SINGLE_WILDCARD;
  }

  private checkBranch({ type, parts }: Branch, place: Place): number {
    let all = 0;
    for (const part of parts) all |= this.traitsOf(part, place);
    if (type === 'oneOrMore') {
      if (all & GROUPED_ATTRIBUTE) {
        throw schemaError(place, "A group or an interleave with an attribute in it can't be repeated");
      }
      return (all & ~SINGLE_WILDCARD) | (all & DATA ? DATA_IN_SEQUENCE : 0);
    }
    if (type !== 'group' && type !== 'interleave') return all;
    const [a, b] = parts.map((part) => this.traitsOf(part, place));
    if (a & b & BIT.attribute) this.checkDistinct(this.attributeNames, parts, place, `this ${type}`);
    if (type === 'interleave') {
      if (a & b & BIT.element) this.checkDistinct(this.elementNames, parts, place, 'this interleave');
      if (a & b & BIT.text) throw schemaError(place, 'Two parts of this interleave both allow text');
    }
    const isDataInSequence = all & DATA && a & CONTENT && b & CONTENT;
    return all | (all & BIT.attribute ? GROUPED_ATTRIBUTE : 0) | (isDataInSequence ? DATA_IN_SEQUENCE : 0);
  }

  private checkDistinct(names: NameSets, [a, b]: readonly Pattern[], place: Place, whole: string): void {
    const common = names.describeCommon(a, b);
    if (common) throw schemaError(place, `Two parts of ${whole} both allow ${common}`);
  }
}

/** Throws if a restriction is broken. Otherwise it tells which patterns the start leads to. `place` is the start's. */
export function checkRestrictions(
  { start, places }: Lowered,
  place: Place,
  effort: Effort,
): (pattern: Pattern) => boolean {
  const checker = new Checker(places, effort);
  checker.checkAll(start, place);
  return (pattern) => checker.traits.has(pattern);
}
