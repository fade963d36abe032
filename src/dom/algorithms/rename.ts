/** Renaming draft elements and attributes. */

import { ATTRIBUTE_NODE } from '../../core/node/constants.js';
import { checkRename } from '../../core/node/hierarchy.js';
import type { ElementNode, Name } from '../../core/node/types.js';
import { attachAttribute, refreshDefaults, removeAttribute } from './attribute-list.js';
import type { Handle } from './handle.js';

export function rename(node: Handle, name: Name): void {
  const editor = node.edit();
  const { working, record } = node;
  const before = record as ElementNode;
  node.isLevel1 = false;
  if (record.nodeType !== ATTRIBUTE_NODE) {
    checkRename(before, name);
    editor.rename(working, name);
    if (node.dtd) refreshDefaults(node);
    return;
  }
  const element = working.parent && node.handleOf(working.parent);
  // If only its prefix changes, an attribute keeps its place. Otherwise it is removed and set again, which replaces
  // any attribute that has the new name already.
  const keepsPlace =
    !element || (before.localName === name.localName && before.namespaceURI === name.namespaceURI);
  if (!keepsPlace) removeAttribute(element, working);
  editor.rename(working, name);
  if (!keepsPlace) attachAttribute(element, node, 'namespace');
}
