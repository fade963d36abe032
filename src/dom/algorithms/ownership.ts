/** Copying nodes, and moving them between documents. */

import { ATTRIBUTE_NODE, ELEMENT_NODE, ENTITY_REFERENCE_NODE } from '../../core/node/constants.js';
import { describeNode, fail } from '../../core/node/errors.js';
import { referenceWith, revise } from '../../core/node/records.js';
import type { DocumentTypeNode, EntityReferenceNode, TreeNode } from '../../core/node/types.js';
import { cloneNode } from '../../core/tree/node.js';
import { transform } from '../../core/tree/update.js';
import type { Working } from '../../core/working/working.js';
import { refreshDefaults } from './attribute-list.js';
import type { Handle } from './handle.js';

export const NODE_CLONED = 1;
export const NODE_IMPORTED = 2;
export const NODE_RENAMED = 4;
export const NODE_ADOPTED = 5;

/** Calls the handlers of a node's user data. */
export function callUserDataHandlers(operation: number, source: Handle, copy: Handle | null): void {
  for (const [key, { data, handler }] of source.userData ?? []) {
    const args = [operation, key, data, source.draftNode, copy?.draftNode ?? null] as const;
    if (typeof handler === 'function') handler(...args);
    else handler?.handle(...args);
  }
}

function partsOf({ working }: Handle): Working[] {
  const { attributes, content, children } = working;
  return [...attributes.all(), ...(content ? [content] : []), ...children.all()];
}

/** A node and everything in it, breadth first. User data handlers are called in this order. */
function subtree(root: Handle): Handle[] {
  const handles = [root];
  for (const handle of handles) for (const part of partsOf(handle)) handles.push(handle.handleOf(part));
  return handles;
}

/** A reference with the content that a DTD gives its entity. */
export function referenceIn(dtd: DocumentTypeNode | undefined, name: string): EntityReferenceNode {
  const entity = dtd?.entities.find(({ nodeName }) => nodeName === name);
  return referenceWith(
    name,
    entity?.childNodes.length || entity?.replacementText === '' ? entity.childNodes : null,
  );
}

/**
 * Whether a node's DTD declares attributes or entities. If neither of two does, a node needs no change to go
 * between them.
 */
const declaresAnything = ({ dtd }: Handle): boolean =>
  dtd !== undefined && dtd.attributeDeclarations.length + dtd.entities.length > 0;

function refreshAll(handles: readonly Handle[]): void {
  for (const handle of handles) {
    if (handle.record.nodeType === ELEMENT_NODE && !handle.working.isLocked) refreshDefaults(handle);
  }
}

/** A copy for `target`'s document. An imported one follows that document's DTD instead of its own. */
export function copyInto(
  target: Handle,
  source: Handle,
  { deep, operation }: { deep: boolean; operation: number },
): Handle {
  const changesDtd = target.owner !== source.owner && (declaresAnything(target) || declaresAnything(source));
  let record: TreeNode = cloneNode(source.working.snapshot(), deep);
  if (record.nodeType === ATTRIBUTE_NODE) record = revise(record, { specified: undefined });
  if (changesDtd && 'childNodes' in record) {
    record = transform(record, (node) =>
      node.nodeType === ENTITY_REFERENCE_NODE ? referenceIn(target.dtd, node.nodeName) : node,
    );
  }
  const copy = target.create(record);
  copy.isQuirks = source.isQuirks;
  copy.isPlainDocument = source.isPlainDocument;
  // Pairs each node with its copy. The list grows as the loop runs.
  const pairs = source.session.hasAnnotations ? [[source, copy]] : [];
  for (const [from, to] of pairs) {
    if (from.isLevel1) to.markLevel1();
    const parts = partsOf(from);
    partsOf(to).forEach((part, index) => {
      if (parts[index]) pairs.push([from.handleOf(parts[index]), to.handleOf(part)]);
    });
  }
  if (changesDtd) refreshAll(subtree(copy));
  for (const [from, to] of pairs) callUserDataHandlers(operation, from, to);
  return copy;
}

/** Refuses a node of another document where the standard doesn't adopt it. */
export function checkSameDocument(target: Handle, node: Handle): void {
  if (node.owner === target.owner || node.owner === null || target.standard.adopts) return;
  fail(
    'WrongDocumentError',
    `Can't use ${describeNode(node.record)}: it belongs to another document. Import or adopt it first`,
  );
}

/** The DOM Standard's "adopt", for a node that has no parent. */
export function adopt(target: Handle, node: Handle): void {
  if (node.owner === target.owner) return;
  const changesDtd = declaresAnything(target) || declaresAnything(node);
  target.session.hasAnnotations ||= node.session.hasAnnotations;
  const handles = subtree(node);
  for (const handle of handles) {
    const holder = handle === node ? target : handle.handleOf(handle.working.parent as Working);
    handle.session = target.session;
    handle.owner =
      holder !== target && holder.working.content === handle.working ? holder.contentOwner : holder.owner;
  }
  if (changesDtd) refreshAll(handles);
  for (const handle of handles) callUserDataHandlers(NODE_ADOPTED, handle, null);
}
