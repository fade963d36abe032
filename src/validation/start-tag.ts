/** Checking an element's attributes. */

import { isEntityReference } from '../core/node/guards.js';
import type { AttributeNode, ElementNode } from '../core/node/types.js';
import type { Automaton, State } from './automaton.js';
import { contentOf } from './content.js';
import type { IdType, ValueContext } from './datatype.js';
import { Messages } from './messages.js';
import { ATTRIBUTE_BIT, type AttributePattern } from './patterns.js';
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

/** Adds the errors and IDs of an element's attributes to `items`, and gives the state after the last. */
export function checkAttributes(
  automaton: Automaton,
  element: ElementNode,
  start: State,
  context: ValueContext,
  items: Item[],
): State {
  const { attributes } = element;
  let state = start;
  let unknown = 0;
  for (let index = 0; index < attributes.length; index++) {
    const attribute: AttributeNode = attributes[index];
    if (!automaton.isChecked(attribute)) continue;
    const steps = automaton.attributeSteps(state, attribute);
    const unread = attribute.childNodes && contentOf(attribute).nodes.find(isEntityReference);
    if (unread && steps.leaves.length > 0) {
      items.push({ path: [`@${index}`], message: new Messages(automaton, element).unread(unread) });
      state = automaton.anyTarget(steps) ?? state;
      continue;
    }
    let idType: IdType | null = null;
    const next = automaton.targetWhere(steps, (leaf) => {
      const isValid = isValueOf(automaton, leaf, attribute.value, context);
      if (isValid) idType ??= idTypeOf(leaf);
      return isValid;
    });
    if (!next) {
      const messages = new Messages(automaton, element);
      const { leaves } = steps;
      const isUnknown = leaves.length === 0;
      const message = isUnknown
        ? messages.unknownAttribute(attribute, state)
        : messages.invalidValue(attribute, leaves);
      items.push({ path: [`@${index}`], message });
      idType = likelyIdType(isUnknown ? automaton.declarationsOf(attribute) : leaves);
      if (isUnknown) unknown++;
    }
    addIds(items, element, index, idType);
    state = next ?? automaton.anyTarget(steps) ?? state;
  }
  // An unknown attribute is taken for a missing one that was misspelled.
  for (; unknown > 0; unknown--) {
    const missing = state.pattern.filter & ATTRIBUTE_BIT ? automaton.missingAttributes(state.pattern) : [];
    if (missing.length === 0) break;
    state = automaton.after(state, missing);
  }
  return state;
}
