/** Narrows a built-in type by facets, and says in words what is left. */

import { quote } from '../../core/node/errors.js';
import type { Datatype, ValueContext } from '../datatype.js';
import { fractionDigitsOf, NUMBERS, totalDigitsOf } from './numbers.js';
import { RegexMatcher } from './regex.js';
import { collapse, DatatypeError, type ValueSpace } from './value-space.js';

export interface Param {
  readonly name: string;
  readonly value: string;
}

/** One end of a range. */
interface Bound {
  readonly key: string;
  readonly text: string;
  /** 1 for a lower bound, and -1 for an upper one. */
  readonly side: number;
  readonly isInclusive: boolean;
}

interface Facets {
  readonly patterns: string[];
  readonly bounds: Bound[];
  minLength: number;
  maxLength: number;
  totalDigits: number;
  fractionDigits: number;
}

/** No type with facets that hold values depends on a context. */
const NO_CONTEXT: ValueContext = {
  namespaceOf: () => null,
  isUnparsedEntity: () => false,
};

const BOUNDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'];

const facetNamesOf = (space: ValueSpace): string[] => [
  ...(space.length ? ['length', 'minLength', 'maxLength'] : []),
  ...(space.compare ? BOUNDS : []),
  ...(space.hasDigits ? ['totalDigits', 'fractionDigits'] : []),
  'pattern',
];

function keyOfParam({ name, value }: Param, space: ValueSpace): string {
  const key = space.read(collapse(value), NO_CONTEXT);
  if (key !== null) return key;
  throw new DatatypeError(
    `The parameter ${name} is ${quote(value)}, but must be ${restrict(name, space, []).description}`,
  );
}

function readFacets(typeName: string, space: ValueSpace, params: readonly Param[]): Facets {
  const facets: Facets = {
    patterns: [],
    bounds: [],
    minLength: 0,
    maxLength: Infinity,
    totalDigits: Infinity,
    fractionDigits: Infinity,
  };
  const names = facetNamesOf(space);
  for (const param of params) {
    const { name, value } = param;
    if (!names.includes(name)) {
      const cure = name === 'enumeration' ? 'Write a choice of values' : `It has ${names.join(', ')}`;
      throw new DatatypeError(`The datatype ${typeName} has no parameter ${quote(name)}. ${cure}`);
    }
    if (name === 'pattern') facets.patterns.push(value);
    else if (BOUNDS.includes(name)) {
      const [side, isInclusive] = [name.startsWith('min') ? 1 : -1, name.endsWith('Inclusive')];
      facets.bounds.push({ key: keyOfParam(param, space), text: collapse(value), side, isInclusive });
    } else {
      const count = Number(
        keyOfParam(param, name === 'totalDigits' ? NUMBERS.positiveInteger : NUMBERS.nonNegativeInteger),
      );
      if (name === 'length' || name === 'minLength') facets.minLength = Math.max(facets.minLength, count);
      if (name === 'length' || name === 'maxLength') facets.maxLength = Math.min(facets.maxLength, count);
      if (name === 'totalDigits' || name === 'fractionDigits') facets[name] = Math.min(facets[name], count);
    }
  }
  return facets;
}

function isWithin(key: string, bound: Bound, space: ValueSpace): boolean {
  const order = (space.compare?.(key, bound.key) ?? 0) * bound.side;
  return bound.isInclusive ? order >= 0 : order > 0;
}

function checkConsistent({ minLength, maxLength, bounds }: Facets, space: ValueSpace): void {
  if (minLength > maxLength)
    throw new DatatypeError(`The least length, ${minLength}, is more than the greatest, ${maxLength}`);
  const [lower, upper] = [1, -1].map((side) => bounds.find((bound) => bound.side === side));
  if (lower && upper && (space.compare?.(lower.key, upper.key) ?? 0) > 0)
    throw new DatatypeError(`The lower bound ${lower.text} is above the upper bound ${upper.text}`);
}

function describeRange({ bounds }: Facets, space: ValueSpace): string {
  const [lower, upper] = [1, -1].map((side, index): Bound | undefined => {
    const key = space.range?.[index];
    const builtIn = key ? { key, text: key, side, isInclusive: true } : undefined;
    return bounds.filter((bound) => bound.side === side).at(-1) ?? builtIn;
  });
  if (lower?.isInclusive && upper?.isInclusive) return `from ${lower.text} to ${upper.text}`;
  const ends = [
    lower && (lower.isInclusive ? `of at least ${lower.text}` : `greater than ${lower.text}`),
    upper && (upper.isInclusive ? `of at most ${upper.text}` : `less than ${upper.text}`),
  ];
  return ends.filter(Boolean).join(' and ');
}

function describeCount(min: number, max: number, unit: string): string {
  const counted = (count: number): string => `${count} ${unit}${count === 1 ? '' : 's'}`;
  if (max === Infinity) return min > 0 ? `with at least ${counted(min)}` : '';
  if (min === max) return `with ${counted(max)}`;
  return min > 0 ? `with ${min} to ${counted(max)}` : `with at most ${counted(max)}`;
}

function describe(facets: Facets, space: ValueSpace): string {
  const limits = [
    describeRange(facets, space),
    describeCount(facets.minLength, facets.maxLength, space.length?.unit ?? ''),
    describeCount(0, facets.totalDigits, 'digit'),
    describeCount(0, facets.fractionDigits, 'decimal place'),
    facets.patterns.map((pattern) => `matching the pattern ${pattern}`).join(' and '),
  ].filter(Boolean);
  // The example may not be within the limits.
  if (limits.length === 0 && space.example) return `${space.noun} such as ${space.example}`;
  return [space.noun, ...limits].join(' ');
}

export function restrict(typeName: string, space: ValueSpace, params: readonly Param[]): Datatype {
  const facets = readFacets(typeName, space, params);
  checkConsistent(facets, space);
  const { minLength, maxLength, totalDigits, fractionDigits } = facets;
  const { normalize = collapse, read, length } = space;
  const matchers = facets.patterns.map((pattern) => new RegexMatcher(pattern));
  const checks = facets.bounds.map((bound) => (key: string) => isWithin(key, bound, space));
  if (length && (minLength > 0 || maxLength < Infinity))
    checks.push((key) => {
      const count = length.of(key);
      return count === null || (count >= minLength && count <= maxLength);
    });
  if (totalDigits < Infinity) checks.push((key) => totalDigitsOf(key) <= totalDigits);
  if (fractionDigits < Infinity) checks.push((key) => fractionDigitsOf(key) <= fractionDigits);
  return {
    description: describe(facets, space),
    idType: space.idType ?? null,
    keyOf(text, context) {
      const normalized = normalize(text);
      const key = read(normalized, context);
      if (key === null) return null;
      for (const check of checks) if (!check(key)) return null;
      for (const matcher of matchers) if (!matcher.matches(normalized)) return null;
      return key;
    },
  };
}
