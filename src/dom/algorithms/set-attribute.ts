/** Setting an attribute node, which may first have to come from another document. */

import type { Working } from '../../core/working/working.js';
import { attachAttribute, checkSettable } from './attribute-list.js';
import { toNewNode } from './conversions.js';
import type { Handle } from './handle.js';
import { adopt, checkSameDocument } from './ownership.js';

/** The DOM Standard's "set an attribute". Gives the node that was replaced. */
export function setAttributeNode(
  element: Handle,
  value: unknown,
  by: 'nodeName' | 'namespace',
): Working | null {
  const attribute = toNewNode(element, value);
  checkSettable(element, attribute);
  checkSameDocument(element, attribute);
  if (attribute.working.parent) return attribute.working;
  attribute.edit();
  adopt(element, attribute);
  // Only in Level 3 do `setAttributeNode` and `setAttributeNodeNS` differ.
  return attachAttribute(element, attribute, element.standard.hasLevel1Nodes ? by : 'namespace');
}
