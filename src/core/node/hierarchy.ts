/** Which node may hold which. */
import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_NODE,
  ENTITY_REFERENCE_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from './constants.js';
import { describeNode, fail } from './errors.js';
import { expandedName } from './names.js';
import { isTemplate } from './records.js';
import type { AttributeNode, Name, TreeNode } from './types.js';

const CONTENT = [
  ELEMENT_NODE,
  TEXT_NODE,
  CDATA_SECTION_NODE,
  ENTITY_REFERENCE_NODE,
  PROCESSING_INSTRUCTION_NODE,
  COMMENT_NODE,
];
const CHILD_TYPES: Readonly<Record<number, readonly number[] | undefined>> = {
  [ELEMENT_NODE]: CONTENT,
  [ATTRIBUTE_NODE]: [TEXT_NODE, ENTITY_REFERENCE_NODE],
  [ENTITY_REFERENCE_NODE]: CONTENT,
  [ENTITY_NODE]: CONTENT,
  [DOCUMENT_NODE]: [ELEMENT_NODE, PROCESSING_INSTRUCTION_NODE, COMMENT_NODE, DOCUMENT_TYPE_NODE],
  [DOCUMENT_FRAGMENT_NODE]: CONTENT,
};

/** Refuses a parent that can have no children at all. */
export function checkParent(parent: TreeNode): void {
  if (!CHILD_TYPES[parent.nodeType]) {
    fail('HierarchyRequestError', `Can't insert into ${describeNode(parent)}: it can have no children`);
  }
}

export const canHold = (parent: TreeNode, child: TreeNode): boolean =>
  CHILD_TYPES[parent.nodeType]?.includes(child.nodeType) ?? false;

/** Refuses a child of a type that the parent can't hold. */
export function checkChild(parent: TreeNode, child: TreeNode, index: number): void {
  if (canHold(parent, child)) return;
  const hint = child.nodeType === ATTRIBUTE_NODE ? ': an attribute is set, not inserted' : '';
  fail(
    'HierarchyRequestError',
    `Can't put ${describeNode(child)} in ${describeNode(parent)} at [${index}]${hint}`,
  );
}

/** Refuses a list of children that the parent can't have. */
export function checkChildren(parent: TreeNode, children: readonly TreeNode[]): void {
  for (let index = 0; index < children.length; index++) checkChild(parent, children[index], index);
  if (parent.nodeType === DOCUMENT_NODE) checkDocumentOrder(children);
}

function checkDocumentOrder(children: readonly TreeNode[]): void {
  let root: TreeNode | undefined;
  let doctype: TreeNode | undefined;
  children.forEach((child, index) => {
    const refuse = (what: string, other: TreeNode): never =>
      fail(
        'HierarchyRequestError',
        `Can't have ${what} ${describeNode(child)} at [${index}]: the document already has ${describeNode(other)}`,
      );
    if (child.nodeType === ELEMENT_NODE) {
      if (root) refuse('a second root element', root);
      root = child;
    } else if (child.nodeType === DOCUMENT_TYPE_NODE) {
      if (doctype) refuse('a second document type', doctype);
      if (root) refuse('a late document type', root);
      doctype = child;
    }
  });
}

/** Whether everything inside a node mirrors an entity's declaration, and so can't be changed. */
export function isReadOnly(node: TreeNode): boolean {
  return node.nodeType === ENTITY_REFERENCE_NODE || node.nodeType === ENTITY_NODE;
}

/** Whether a node's children are its own to edit, and not an attribute's value or an entity's read-only content. */
export function hasOwnChildren({ nodeType }: TreeNode): boolean {
  return nodeType === ELEMENT_NODE || nodeType === DOCUMENT_NODE || nodeType === DOCUMENT_FRAGMENT_NODE;
}

export function checkWritable(node: TreeNode): void {
  if (isReadOnly(node)) {
    fail('NoModificationAllowedError', `Can't change what is inside ${describeNode(node)}: it is read-only`);
  }
}

/** The first attribute that has the namespace and local name of an earlier one. */
export function findDuplicate(attributes: readonly AttributeNode[]): AttributeNode | undefined {
  if (attributes.length > 8) {
    const seen = new Set<string>();
    return attributes.find((attribute) => seen.size === seen.add(expandedName(attribute)).size);
  }
  for (let i = 1; i < attributes.length; i++) {
    const { localName, namespaceURI } = attributes[i];
    for (let j = 0; j < i; j++) {
      if (attributes[j].localName === localName && attributes[j].namespaceURI === namespaceURI) {
        return attributes[i];
      }
    }
  }
  return undefined;
}

export function checkAttributes(element: Name, attributes: readonly AttributeNode[]): void {
  const duplicate = findDuplicate(attributes);
  if (duplicate) {
    fail('InUseAttributeError', `<${element.nodeName}> can't have ${describeNode(duplicate)} twice`);
  }
}

/** Refuses a new name that would strand a template's content, or leave a template without any. */
export function checkRename(before: Name, after: Name): void {
  if (isTemplate(before) === isTemplate(after)) return;
  fail(
    'NotSupportedError',
    `Can't rename <${before.nodeName}> to <${after.nodeName}>: only an HTML template has content. Build a new element`,
  );
}
