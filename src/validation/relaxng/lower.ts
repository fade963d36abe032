/**
 * Turns the terms that the start leads to into patterns, each term once. `Patterns` drops `empty` and `notAllowed` as it
 * goes, so the result is the simplified schema of sections 4.19 to 4.21 of RELAX NG.
 */

import { enterAndLeave } from '../../core/util/walk.js';
import { type ElementPattern, EMPTY, NOT_ALLOWED, type Pattern, type Patterns, TEXT } from '../patterns.js';
import type { Effort } from './effort.js';
import type { Term } from './resolve.js';
import { type Place, schemaError } from './syntax.js';

export interface Lowered {
  readonly start: Pattern;
  /** Where each pattern was first written. Those that the whole schema shares, such as `text`, have no place. */
  readonly places: ReadonlyMap<Pattern, Place>;
}

function patternOf(term: Term, parts: readonly Pattern[], patterns: Patterns, effort: Effort): Pattern {
  const [first] = parts;
  // A choice copies the alternatives of the choices in it.
  if (term.type === 'optional' || (term.type === 'choice' && parts.length > 1)) {
    for (const part of parts) if (part.type === 'choice') effort.spend(part.parts.length);
  }
  switch (term.type) {
    case 'element':
      return patterns.element(term.names);
    case 'attribute':
      return patterns.attribute(term.names, first);
    case 'data':
      return patterns.data(term.datatype, first);
    case 'value':
      return patterns.value(term.datatype, term.key, term.text);
    case 'choice':
      return parts.length === 1 ? first : patterns.choice(parts);
    case 'group':
    case 'interleave':
      return patterns.join(term.type, parts);
    case 'mixed':
      return patterns.join('interleave', [first, TEXT]);
    case 'optional':
    case 'zeroOrMore':
    case 'oneOrMore':
    case 'list':
      return patterns[term.type](first);
    case 'ref':
      return first;
    case 'empty':
      return EMPTY;
    case 'text':
      return TEXT;
    case 'notAllowed':
      return NOT_ALLOWED;
  }
}

export function lower(start: Term, patterns: Patterns, effort: Effort): Lowered {
  /** `null` while a term's parts are being lowered. */
  const lowered = new Map<Term, Pattern | null>();
  const places = new Map<Pattern, Place>();
  /** An element's content waits until the element is made, which is what allows recursion. */
  const waiting: [ElementPattern, Term][] = [];
  const openReferences: (Term & { type: 'ref' })[] = [];
  const partsOf = (term: Term): Term[] => (term.type === 'element' ? [] : term.parts);

  function enter(term: Term): Term[] {
    const known = lowered.get(term);
    if (known) return [];
    if (known === null) {
      const { place, name } = openReferences[openReferences.length - 1];
      throw schemaError(place, `"${name}" refers to itself with no element in between`);
    }
    lowered.set(term, null);
    if (term.type === 'ref') openReferences.push(term);
    return partsOf(term);
  }

  function leave(term: Term): void {
    if (lowered.get(term)) return;
    const firstNewId = patterns.count;
    const parts = partsOf(term).map((part) => lowered.get(part) as Pattern);
    const pattern = patternOf(term, parts, patterns, effort);
    lowered.set(term, pattern);
    if (pattern.id >= firstNewId) places.set(pattern, term.place);
    if (term.type === 'element') waiting.push([pattern as ElementPattern, term.parts[0]]);
    if (term.type === 'ref') openReferences.pop();
  }

  function lowerAll(term: Term): Pattern {
    enterAndLeave([term], enter, leave);
    return lowered.get(term) as Pattern;
  }

  const result = { start: lowerAll(start), places };
  for (const [element, content] of waiting) element.content = lowerAll(content);
  return result;
}
