/** Splitting one node in two, and making one of two. Children are moved, and so stay themselves. */

import { XML_NAMESPACE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { list, makeAttribute, revise } from '../../core/node/records.js';
import { respell, spellingWithEndTag } from '../../core/node/spelling.js';
import { isTextual, textIn } from '../../core/node/text.js';
import type { AttributeNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { findAttribute } from '../../core/tree/attributes.js';
import { actsAsId } from '../../core/tree/read.js';
import { edgeChild, elementOf } from '../../core/working/navigation.js';
import { Working } from '../../core/working/working.js';
import type { Editor } from '../operations/editor.js';
import { beside, lengthOf, type Place } from './places.js';
import { isClosingProperties, isFiller, isHtml, isProperties, isWordElement } from './vocabulary.js';

const ODF_TEXT = 'urn:oasis:names:tc:opendocument:xmlns:text:1.0';
const XML_SPACE = { nodeName: 'xml:space', namespaceURI: XML_NAMESPACE, prefix: 'xml', localName: 'space' };

/** Word drops the spaces at the ends of a `w:t` that doesn't ask to keep them. Call it on an element whose text changed. */
export function keepSpaces(editor: Editor, element: Working | null): void {
  if (!element || !isWordElement(element.record)) return;
  if (!/^(?:t|delText|instrText)$/.test((element.record as ElementNode).localName)) return;
  const record = element.snapshot() as ElementNode;
  if (findAttribute(record, 'xml:space') || !/^[ \t\n\r]|[ \t\n\r]$/.test(textIn([record]))) return;
  editor.addAttribute(element, new Working(makeAttribute(XML_SPACE, 'preserve')));
}

/** An element without children, and without what only one element may have: IDs, user data, its place in the source. */
function emptyCopy(element: ElementNode): ElementNode {
  const isUnique = (attribute: AttributeNode): boolean =>
    actsAsId(attribute) ||
    (attribute.namespaceURI !== null && attribute.localName === 'paraId') ||
    (attribute.namespaceURI === ODF_TEXT && attribute.localName === 'id') ||
    (isHtml(element) && element.localName === 'a' && attribute.nodeName === 'name');
  const { start, empty, end, name, endTag } = spellingWithEndTag(element) ?? {};
  const spelling = respell(undefined, { start, empty, end, name, endTag });
  const attributes = list(element.attributes.filter((attribute) => !isUnique(attribute)));
  return revise(element, { attributes, childNodes: list([]), spelling, userData: undefined });
}

/** Properties for a second half. Those of a content control have its ID as a child. */
function copyOfProperties(properties: ElementNode): ElementNode {
  const isId = (child: TreeNode): boolean =>
    isWordElement(child) && (child as ElementNode).localName === 'id';
  const { childNodes } = properties;
  return childNodes.some(isId)
    ? revise(properties, { childNodes: list(childNodes.filter((child) => !isId(child))) })
    : properties;
}

/** The index of an element's first child that is content, and that after its last. They are equal if it has none. */
export function contentBounds({ record, children }: Working): [from: number, to: number] {
  const isFillerAt = (index: number): boolean => isFiller(children.recordAt(index), record);
  let [from, to] = [0, children.length];
  while (from < to && isFillerAt(from) && !isClosingProperties(children.recordAt(from))) from++;
  while (from < to && isFillerAt(to - 1)) to--;
  return [from, to];
}

/** The children from one index up to another. */
export const childrenBetween = ({ children }: Working, from: number, to = children.length): Working[] =>
  Array.from({ length: Math.max(0, to - from) }, (_, index) => children.at(from + index) as Working);

/** Puts the children from an index on into a new next sibling, and gives that. Both halves have the properties. */
export function splitElement(editor: Editor, element: Working, index: number): Working {
  const [from] = contentBounds(element);
  const properties = childrenBetween(element, 0, from)
    .map((child): TreeNode => child.snapshot())
    .filter(isProperties);
  const half = new Working(
    revise(emptyCopy(elementOf(element)), {
      childNodes: list(properties.filter(isElement).map(copyOfProperties)),
    }),
  );
  editor.insert(element.parent as Working, element.index + 1, [half]);
  // A section of a Word document ends with the paragraph that has its properties, which is now the second half.
  for (const own of childrenBetween(element, 0, from)) {
    for (const child of own.children.all()) if (isClosingProperties(child.record)) removeNode(editor, child);
  }
  for (const child of childrenBetween(element, Math.max(index, from))) editor.moveBefore(child, half, null);
  keepSpaces(editor, element);
  keepSpaces(editor, half);
  return half;
}

/**
 * Splits the node of a place there, and gives the place between the halves. If one half would have no content,
 * nothing is split and the place is beside the node. A comment or an instruction is never split.
 */
function splitNode(editor: Editor, { node, offset }: Place): Place {
  const [from, to] = isElement(node.record) ? contentBounds(node) : [0, lengthOf(node)];
  if (offset <= from) return beside(node, -1);
  if (offset < to && isTextual(node.record)) editor.split(node, offset);
  else if (offset < to && isElement(node.record)) splitElement(editor, node, offset);
  return beside(node, 1);
}

/** Splits all between a place and an ancestor of it, leaving nothing empty. Gives the place's index in that ancestor. */
export function splitBelow(editor: Editor, place: Place, ancestor: Working): number {
  let at = place;
  while (at.node !== ancestor) at = splitNode(editor, at);
  return at.offset;
}

export function removeNode(editor: Editor, node: Working): void {
  editor.remove(node.parent as Working, node.index, 1);
}

/** The child that has to stay an element's last, if it has one. */
export function closingPropertiesOf(element: Working): Working | null {
  const last = edgeChild(element, -1);
  return last?.parent === element && isClosingProperties(last.record) ? last : null;
}

/** Moves what lies between two siblings, and the content of the second, to the end of the first. The second goes. */
export function joinElements(editor: Editor, first: Working, second: Working): void {
  const between = childrenBetween(first.parent as Working, first.index + 1, second.index);
  const next = closingPropertiesOf(first);
  const content = childrenBetween(second, contentBounds(second)[0]).filter(
    ({ record }) => !isProperties(record),
  );
  for (const node of [...between, ...content]) editor.moveBefore(node, first, next);
  removeNode(editor, second);
  keepSpaces(editor, first);
}
