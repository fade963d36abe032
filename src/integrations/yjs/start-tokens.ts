/** Reads the nodes in start tokens. To check every field of each would be a third of the time that loading takes. */

import { findDuplicate } from '../../core/node/hierarchy.js';
import { EMPTY, makeAttribute, withAttributes } from '../../core/node/records.js';
import type { AttributeNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { readAttribute, readShallow } from './format.js';

const MAX_TEMPLATES = 4096;

/**
 * The checked record for a name, a namespace and a spelling. Another element or attribute with the same three differs
 * from it only in its attributes or its value. `stored` is a list that begins as both of those do.
 */
function templateFor<Node extends ElementNode | AttributeNode>(
  templates: Map<string, Node>,
  stored: unknown,
  read: (blank: unknown[]) => Node,
): Node | null {
  if (!Array.isArray(stored)) return null;
  const [nodeName, , namespace = null, rare] = stored;
  if (
    typeof nodeName !== 'string' ||
    (rare && (!rare.spelling || rare.spelling.marks || Object.keys(rare).length > 1))
  )
    return null;
  const key = rare || namespace !== null ? JSON.stringify([nodeName, namespace, rare]) : nodeName;
  let template = templates.get(key);
  if (template?.nodeName !== nodeName) {
    if (templates.size >= MAX_TEMPLATES) templates.clear();
    template = read([nodeName, undefined, namespace, rare]);
    templates.set(key, template);
  }
  return template;
}

/** Gives a function that does what `readShallow` does. */
export function cachingReader(): (stored: unknown) => TreeNode {
  const [elements, attributes] = [new Map<string, ElementNode>(), new Map<string, AttributeNode>()];
  const blankElement = (blank: unknown[]): ElementNode => readShallow(blank) as ElementNode;
  const blankAttribute = (blank: unknown[]): AttributeNode => readAttribute(blank.with(1, ''));

  function attributeFrom(stored: unknown): AttributeNode {
    const value = Array.isArray(stored) && stored[1];
    const template = typeof value === 'string' && templateFor(attributes, stored, blankAttribute);
    if (!template) return readAttribute(stored);
    return template.spelling ? Object.freeze({ ...template, value }) : makeAttribute(template, value);
  }

  return (stored) => {
    const template = templateFor(elements, stored, blankElement);
    const list = template && ((stored as unknown[])[1] ?? EMPTY);
    if (!template || !Array.isArray(list)) return readShallow(stored);
    const own = list.map(attributeFrom);
    return findDuplicate(own) ? readShallow(stored) : withAttributes(template, own);
  };
}
