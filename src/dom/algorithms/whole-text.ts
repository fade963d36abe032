/** Level 3's logically adjacent text, for `wholeText` and `replaceWholeText`. */

import { ENTITY_REFERENCE_NODE } from '../../core/node/constants.js';
import { checkWritable } from '../../core/node/hierarchy.js';
import { isTextual } from '../../core/node/text.js';
import { adjacent, childElements } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';

const anyType = (): boolean => true;

/** The text that touches a node, also through entity references, in order and with the node itself. */
export function logicallyAdjacent(node: Working): Working[] {
  const beside = (direction: 1 | -1): Working[] => {
    const run: Working[] = [];
    for (
      let at = adjacent(node, direction, anyType);
      at && isTextual(at.record);
      at = adjacent(at, direction, anyType)
    ) {
      run.push(at);
    }
    return run;
  };
  return [...beside(-1).reverse(), node, ...beside(1)];
}

/**
 * What to remove in order to remove a text: the text, or since an entity's content is read-only, the outermost
 * reference around it. Throws if that reference holds anything but text.
 */
export function removableFor(text: Working): Working {
  let node = text;
  while (node.parent?.record.nodeType === ENTITY_REFERENCE_NODE) node = node.parent;
  if (childElements(node, anyType).some(({ record }) => !isTextual(record))) checkWritable(node.record);
  return node;
}
