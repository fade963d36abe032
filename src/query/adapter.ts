/** A working tree as css-select sees it. */
import type { Options } from 'css-select';
import { ELEMENT_NODE } from '../node/constants.js';
import { asciiLowerCase, ignoresCase } from '../node/names.js';
import { textOf } from '../node/text.js';
import type { ElementNode } from '../node/types.js';
import { findAttribute } from '../tree/attributes.js';
import { adjacent, elementOf, holderOf } from '../tree/navigation.js';
import type { Working } from '../tree/working.js';

/** Parts an attribute's prefix from its local name, in the one string that css-select hands back. No name has it. */
export const PREFIX_MARK = ' ';

function attributeValue(node: Working, name: string): string | undefined {
  const element = elementOf(node);
  if (!name.includes(PREFIX_MARK)) {
    return findAttribute(element, name)?.value;
  }
  const [prefix, given] = name.split(PREFIX_MARK);
  const localName = ignoresCase(element) ? asciiLowerCase(given) : given;
  return element.attributes.find(
    (attribute) =>
      attribute.localName === localName && (prefix === '*' || (attribute.prefix ?? '') === prefix),
  )?.value;
}

export const adapter: NonNullable<Options<Working, Working>['adapter']> = {
  isTag: (node): node is Working => node.record.nodeType === ELEMENT_NODE,
  getName: (node) => (node.record as ElementNode).localName,
  getAttributeValue: attributeValue,
  hasAttrib: (node, name) => attributeValue(node, name) !== undefined,
  getParent: holderOf,
  getChildren: (node) => node.children.all(),
  getSiblings: (node) => node.list?.all() ?? [node],
  prevElementSibling: (node) => adjacent(node, -1),
  getText: (node) => textOf(node.snapshot()) ?? '',
  removeSubsets: (nodes) => nodes,
};
