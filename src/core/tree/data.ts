/** Changing text: the DOM's CharacterData, `nodeValue` and `textContent`. Offsets count UTF-16 code units. */
import { expectInteger, expectString } from '../node/arguments.js';
import { ATTRIBUTE_NODE, CDATA_SECTION_NODE, DOCUMENT_NODE, TEXT_NODE } from '../node/constants.js';
import { own, ownData, ownTyped } from '../node/own.js';
import { childrenOf, makeText } from '../node/records.js';
import { checkOffset, setData, spliceData, splitData, withValue } from '../node/text.js';
import type { CdataNode, DataNode, TextNode, TreeNode } from '../node/types.js';
import { spliceChildren } from './children.js';

function ownStretch<N extends DataNode>(node: N, offset: number, count: number): N {
  const owned = ownData(node);
  checkOffset(owned, expectInteger(offset, 'the offset'), expectInteger(count, 'the count'));
  return owned;
}

/** Up to `count` code units of a node's data, from `offset` on. */
export function substringData(node: DataNode, offset: number, count: number): string {
  return ownStretch(node, offset, count).data.slice(offset, offset + count);
}

/** Replaces up to `count` code units from `offset` on. */
export function replaceData<N extends DataNode>(node: N, offset: number, count: number, data: string): N {
  return spliceData(ownStretch(node, offset, count), {
    offset,
    count,
    inserted: expectString(data, 'the data'),
  });
}

/** Inserts data at an offset. */
export function insertData<N extends DataNode>(node: N, offset: number, data: string): N {
  return replaceData(node, offset, 0, data);
}

/** Deletes up to `count` code units from `offset` on. */
export function deleteData<N extends DataNode>(node: N, offset: number, count: number): N {
  return replaceData(node, offset, count, '');
}

/** Adds data at the end. */
export function appendData<N extends DataNode>(node: N, data: string): N {
  return replaceData(node, ownData(node).data.length, 0, data);
}

/** The two halves of a Text node or CDATA section. Return them from `updateAt` to split it in its tree. */
export function splitText<N extends TextNode | CdataNode>(node: N, offset: number): readonly [N, N] {
  const owned = ownTyped(node, [TEXT_NODE, CDATA_SECTION_NODE], 'a Text node or CDATA section');
  return Object.freeze(splitData(ownStretch(owned, offset, 0), offset));
}

/** Sets an attribute's value or a node's data. As in the DOM, any other node stays as it is. */
export function setNodeValue<N extends TreeNode>(node: N, value: string): N {
  const owned: TreeNode = own(node);
  expectString(value, 'the value');
  if (owned.nodeType === ATTRIBUTE_NODE) return withValue(owned, value) as N;
  return ('data' in owned ? setData(owned, value) : owned) as N;
}

/** Replaces a node's children by one Text node, or by none for `''`. As in the DOM, a document stays as it is. */
export function setTextContent<N extends TreeNode>(node: N, text: string): N {
  const owned = own(node);
  expectString(text, 'the text');
  if (!('childNodes' in owned) || owned.nodeType === ATTRIBUTE_NODE || owned.nodeType === DOCUMENT_NODE) {
    return setNodeValue(owned, text);
  }
  const children = childrenOf(owned);
  const only = children.length === 1 && children[0].nodeType === TEXT_NODE ? children[0] : undefined;
  return spliceChildren(
    owned,
    0,
    children.length,
    text === '' ? [] : [only ? setData(only, text) : makeText(text)],
  );
}
