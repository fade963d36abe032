/** Matching a text, of an element or of an attribute, against the leaves for text. */

import { isSpace } from '../core/node/text.js';
import type { Automaton, State } from './automaton.js';
import type { Datatype, IdType, ValueContext } from './datatype.js';
import { type AttributePattern, type Pattern, TEXT, type TextPattern } from './patterns.js';

export const tokensOf = (text: string): string[] => text.match(/[^ \t\n\r]+/g) ?? [];

export const idTypeOf = ({ value }: AttributePattern): IdType | null =>
  'datatype' in value ? value.datatype.idType : null;

function matchesList(automaton: Automaton, items: Pattern, text: string, context: ValueContext): boolean {
  let state: State | null = automaton.stateOf(items);
  for (const token of tokensOf(text)) state &&= afterText(automaton, state, token, context);
  return state?.pattern.isNullable ?? false;
}

/** The state after a text, or `null` if it can't stand there. */
export function afterText(
  automaton: Automaton,
  state: State,
  text: string,
  context: ValueContext,
): State | null {
  const steps = automaton.textSteps(state);
  if (steps.leaves.length === 1 && steps.leaves[0] === TEXT) return automaton.target(steps, 0);
  // The values of an enumeration have one datatype, which reads the text once for them all.
  let datatype: Datatype | null = null;
  let key: string | null = null;
  return automaton.targetWhere(steps, (leaf: TextPattern): boolean => {
    if (leaf.type === 'text') return true;
    if (leaf.type === 'list') return matchesList(automaton, leaf.items, text, context);
    if (leaf.datatype !== datatype) [datatype, key] = [leaf.datatype, leaf.datatype.keyOf(text, context)];
    if (leaf.type === 'value') return key === leaf.key;
    return key !== null && !(leaf.except && matchesWhole(automaton, leaf.except, text, context));
  });
}

function matchesWhole(automaton: Automaton, pattern: Pattern, text: string, context: ValueContext): boolean {
  return afterText(automaton, automaton.stateOf(pattern), text, context)?.pattern.isNullable ?? false;
}

/** Whether a text may be an attribute's value. One of white space alone also counts as none. */
export function isValueOf(
  automaton: Automaton,
  { value }: AttributePattern,
  text: string,
  context: ValueContext,
): boolean {
  return (
    value === TEXT || (value.isNullable && isSpace(text)) || matchesWhole(automaton, value, text, context)
  );
}
