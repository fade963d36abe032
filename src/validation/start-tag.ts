/** Checking an element's attributes. */

import { isEntityReference } from '../core/node/guards.js';
import type { AttributeNode, ElementNode } from '../core/node/types.js';
import type { Automaton, State } from './automaton.js';
import { contentOf } from './content.js';
import type { IdType, ValueContext } from './datatype.js';
import { findingAt, type Messages } from './messages.js';
import { type AttributePattern, NOT_ALLOWED } from './patterns.js';
import { idTypeOf, isValueOf, tokensOf } from './values.js';
import type { Item } from './verdict.js';

function addIds(items: Item[], element: ElementNode, index: number, type: IdType | null): void {
  if (type === null) return;
  const { value } = element.attributes[index];
  const path = [`@${index}` as const];
  const tokens = /\s/.test(value) ? tokensOf(value) : [value];
  for (const id of tokens.length === 1 ? tokens : type === 'IDREFS' ? new Set(tokens) : [tokens.join(' ')]) {
    items.push({ path, id, isReference: type !== 'ID', owner: element.nodeName });
  }
}

/** An attribute with an error is still an ID if it could be one, or each reference to it would be an error too. */
const likelyIdType = (leaves: readonly AttributePattern[]): IdType | null =>
  leaves.some((leaf) => idTypeOf(leaf) === 'ID') ? 'ID' : null;

/** For an element that the schema doesn't know. */
export function addLikelyIds(automaton: Automaton, element: ElementNode, items: Item[]): void {
  element.attributes.forEach((attribute, index) => {
    addIds(items, element, index, likelyIdType(automaton.declarationsOf(attribute)));
  });
}

/** Where an element's attributes lead. */
export interface StartTag {
  /** The state after the attributes, before those that are missing count. */
  readonly opened: State;
  /** Whether an error says that some are missing. */
  readonly lacksSome: boolean;
}

/** The state after an attribute, or `null` if its name or its value doesn't fit. */
const afterAttribute = (
  automaton: Automaton,
  state: State,
  attribute: AttributeNode,
  context: ValueContext,
): State | null =>
  automaton.targetWhere(automaton.attributeSteps(state, attribute), (leaf) =>
    isValueOf(automaton, leaf, attribute.value, context),
  );

/**
 * The earlier attribute that rules one out, as `type="usb"` may rule out `slot`, and the state that is reached if
 * the earlier one had another value or were absent.
 */
function findConflict(
  automaton: Automaton,
  start: State,
  earlier: readonly AttributeNode[],
  attribute: AttributeNode,
  context: ValueContext,
): { rival: AttributeNode; state: State } | null {
  if (!afterAttribute(automaton, start, attribute, context)) return null;
  for (const rival of earlier) {
    const without = [...earlier.filter((other) => other !== rival), attribute].reduce<State | null>(
      (state, other) => state && afterAttribute(automaton, state, other, context),
      start,
    );
    if (without)
      return { rival, state: automaton.anyTarget(automaton.attributeSteps(without, rival)) ?? without };
  }
  return null;
}

/** Whether attributes are missing even if some that were refused, as by a misspelling, were meant as missing ones. */
function lacksMoreThan(automaton: Automaton, opened: State, refused: number): boolean {
  let state = opened;
  for (let left = refused; automaton.close(state).pattern === NOT_ALLOWED; left--) {
    if (left === 0) return true;
    state = automaton.after(state, automaton.missingAttributes(state.pattern));
  }
  return false;
}

/** Adds the errors and IDs of an element's attributes to `items`. */
export function checkAttributes(
  automaton: Automaton,
  element: ElementNode,
  start: State,
  context: ValueContext,
  items: Item[],
): StartTag {
  const { attributes } = element;
  let state = start;
  let refused = 0;
  /** The valid attributes that narrowed what may follow, until one is found in a conflict. */
  let earlier: AttributeNode[] | null = [];
  for (let index = 0; index < attributes.length; index++) {
    const attribute: AttributeNode = attributes[index];
    if (!automaton.isChecked(attribute)) continue;
    const steps = automaton.attributeSteps(state, attribute);
    const unread = attribute.childNodes && contentOf(attribute).nodes.find(isEntityReference);
    if (unread && steps.leaves.length > 0) {
      items.push(findingAt([`@${index}`], automaton, element, (messages) => messages.unread(unread)));
      state = automaton.anyTarget(steps) ?? state;
      continue;
    }
    let idType: IdType | null = null;
    let next = automaton.targetWhere(steps, (leaf) => {
      const isValid = isValueOf(automaton, leaf, attribute.value, context);
      if (isValid) idType ??= idTypeOf(leaf);
      return isValid;
    });
    if (!next) {
      const [{ leaves }, from] = [steps, state];
      const isUnknown = leaves.length === 0;
      const conflict = earlier && findConflict(automaton, start, earlier, attribute, context);
      const word = (messages: Messages): string =>
        conflict
          ? messages.conflict(attribute, conflict.rival, leaves)
          : isUnknown
            ? messages.unknownAttribute(attribute, from)
            : messages.invalidValue(attribute, leaves);
      items.push(findingAt([`@${index}`], automaton, element, word));
      idType = likelyIdType(isUnknown ? automaton.declarationsOf(attribute) : leaves);
      if (isUnknown && attribute.specified !== false) refused++;
      next = automaton.anyTarget(steps) ?? state;
      if (conflict) {
        // Either of the two may be the mistake, so what goes with either is no further one.
        next = automaton.stateOf(automaton.grammar.patterns.choice([next.pattern, conflict.state.pattern]));
        earlier = null;
      }
    } else if (next.pattern !== state.pattern) {
      earlier?.push(attribute);
    }
    addIds(items, element, index, idType);
    state = next;
  }
  const lacksSome = lacksMoreThan(automaton, state, refused);
  if (lacksSome)
    items.push(findingAt([], automaton, element, (messages) => messages.missingAttributes(state)));
  return { opened: state, lacksSome };
}
