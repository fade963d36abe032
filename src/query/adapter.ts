/** A working tree as css-select sees it. */
import type { Options } from 'css-select';
import { ELEMENT_NODE } from '../node/constants.js';
import { asciiLowerCase, ignoresCase } from '../node/names.js';
import { textOf } from '../node/text.js';
import type { ElementNode } from '../node/types.js';
import { adjacent, elementOf, holderOf } from '../tree/navigation.js';
import type { Working } from '../tree/working.js';

/** Parts an attribute's prefix from its local name, in the one string that css-select hands back. No name has it. */
export const PREFIX_MARK = ' ';

/** `[a]` asks for no namespace, `[p|a]` and `[p\:a]` for the prefix `p`, and `[*|a]` for any. */
function attributeValue(node: Working, name: string): string | undefined {
  const element = elementOf(node);
  const mark = name.indexOf(PREFIX_MARK);
  const prefix = name.slice(0, Math.max(0, mark));
  const given = name.slice(mark + 1);
  const wanted = ignoresCase(element) ? asciiLowerCase(given) : given;
  return element.attributes.find(({ nodeName, localName, namespaceURI, prefix: own }) => {
    if (prefix !== '') return localName === wanted && (prefix === '*' || own === prefix);
    return (
      (nodeName === wanted || nodeName === given) &&
      (namespaceURI === null || own !== null || nodeName === 'xmlns')
    );
  })?.value;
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
