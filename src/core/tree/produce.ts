import { current, type Draft, Immer, isDraft, original } from 'immer';
import { expectFunction, isObject } from '../node/arguments.js';
import { describeNode } from '../node/errors.js';
import { checkWritable } from '../node/hierarchy.js';
import { own } from '../node/own.js';
import { shapeOf } from '../node/shapes.js';
import type { TreeNode } from '../node/types.js';

// We freeze the result ourselves, and must not freeze what the recipe put into it.
const immer = /* @__PURE__ */ new Immer({ autoFreeze: false });

/** Refuses a change inside an entity reference. Whatever immer changed is what is not frozen. */
function checkReadOnlyParts(root: unknown): void {
  const changed = new Set([root]);
  for (const value of changed) {
    if (typeof value !== 'object' || value === null || Object.isFrozen(value)) continue;
    if (isObject(value) && !Object.isFrozen(value.childNodes)) checkWritable(value as unknown as TreeNode);
    for (const part of Object.values(value)) changed.add(part);
  }
}

/**
 * Changes the records themselves through an immer draft, and checks what changed against the DOM's
 * rules. As with immer, the recipe may instead return another node.
 */
export function produceNode<Root extends TreeNode>(
  root: Root,
  recipe: (draft: Draft<Root>) => unknown,
): Root {
  expectFunction(recipe, 'the recipe');
  const result = immer.produce(own(root, 'the root') as object, (draft: object) => {
    const returned = recipe(draft as Draft<Root>);
    if (returned instanceof Promise) throw new TypeError("A recipe can't be async");
    if (!isObject(returned) || !shapeOf(returned) || returned === draft) return undefined;
    if (current(draft) !== original(draft)) {
      if (isByProduct(returned, draft)) return undefined;
      throw new TypeError('The recipe changed its draft and returned another node. Do one or the other');
    }
    if (returned.nodeType === root.nodeType) return returned;
    throw new TypeError(
      `The recipe returned ${describeNode(returned as unknown as TreeNode)}, which is of another type than the root`,
    );
  });
  checkReadOnlyParts(result);
  return own(result as Root, 'the result', { strict: true });
}

/** Whether the recipe returned a node by accident, as `(d) => d.childNodes.pop()` does: one that it took out or put in. */
function isByProduct(returned: object, draft: object): boolean {
  // Unlike reading a field, asking for its descriptor makes no new draft.
  const values = new Set<object>([draft]);
  for (const value of values) {
    for (const { value: part } of Object.values(Object.getOwnPropertyDescriptors(value))) {
      if (part === returned) return !isDraft(returned);
      if (Object(part) === part && (isDraft(part) || !Object.isFrozen(part))) values.add(part);
    }
  }
  return isDraft(returned);
}
