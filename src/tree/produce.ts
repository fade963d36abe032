import { current, type Draft, Immer, original } from 'immer';
import { expectFunction, isObject } from '../node/arguments.js';
import { checkWritable } from '../node/hierarchy.js';
import { own } from '../node/own.js';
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
    // An arrow function may return what push or an assignment gave, which is no new root.
    return isObject(returned) && returned.nodeType === root.nodeType && isUntouched(draft)
      ? returned
      : undefined;
  });
  checkReadOnlyParts(result);
  return own(result as Root, 'the result', { strict: true });
}

function isUntouched(draft: object): boolean {
  return current(draft) === original(draft);
}
