import { expectArray, expectObject, expectOneOf, expectString } from '../../core/node/arguments.js';
import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from '../../core/node/constants.js';
import { partOf } from '../../core/node/equality.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { own, ownAttribute } from '../../core/node/own.js';
import { changed, childrenOf, EMPTY, isTemplate, makeFragment } from '../../core/node/records.js';
import { fittingMarks, marksOf, withMarks } from '../../core/node/spelling.js';
import { isTextual } from '../../core/node/text.js';
import type {
  Annotated,
  AttributeNode,
  DataNode,
  ElementNode,
  Mark,
  Name,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { delimiterFault } from '../../formats/xml/characters.js';
import { pack } from '../../storage/pack.js';

/** The stored format: what the tokens in the sequence say. `docs/formats.md` describes it. */

export const FORMAT_VERSION = 1;

/** The names of the Y.Text and the Y.Map. */
export const SEQUENCE = 'persistent-dom';
export const FIELDS = 'persistent-dom-fields';

export const OPEN = '<';
export const CLOSE = '>';
export const TEXT = 't';
export const CDATA = 'c';
export const WHOLE = 'w';
export const MARK = 'm';
export const HALF = 'h';
export const RANGE_START = '[';
export const RANGE_END = ']';
export const SLOT = '@';

export type Payload = readonly [kind: string, ...fields: unknown[]];

/** What goes into the sequence: characters and tokens. */
export type Content = string | Payload;

type Fields = Record<string, unknown>;

function nameFrom(nodeName: string, namespaceURI: string | null): Name {
  const colon = namespaceURI === null ? -1 : nodeName.indexOf(':');
  return {
    nodeName,
    namespaceURI,
    prefix: colon < 0 ? null : nodeName.slice(0, colon),
    localName: nodeName.slice(colon + 1),
  };
}

/** A list without what is empty at its end. */
function trimmed(items: unknown[]): unknown[] {
  const isEmpty = (item: unknown): boolean =>
    item === null || (typeof item === 'object' && Object.keys(item).length === 0);
  while (isEmpty(items.at(-1))) items.pop();
  return items;
}

/** The fields of a named record that don't follow from its name and namespace. */
function rareFields(node: ElementNode | AttributeNode, ...common: string[]): Fields {
  const usual: Fields = { ...nameFrom(node.nodeName, node.namespaceURI), nodeType: node.nodeType };
  return Object.fromEntries(
    Object.entries(node).filter(([key, value]) => !common.includes(key) && usual[key] !== value),
  );
}

export const writeAttribute = (node: AttributeNode): unknown[] =>
  trimmed([node.nodeName, node.value, node.namespaceURI, rareFields(node, 'value')]);

export function readAttribute(stored: unknown): AttributeNode {
  const [nodeName, value, namespace = null, rare] = expectArray(stored, 'an attribute');
  const name = nameFrom(expectString(nodeName, "an attribute's name"), namespace as string | null);
  return ownAttribute({ nodeType: ATTRIBUTE_NODE, ...name, value, ...(rare as Fields) } as AttributeNode);
}

/** A node without what is between its tokens. */
function writeHead(node: TreeNode): unknown {
  if (node.nodeType === ELEMENT_NODE) {
    return trimmed([
      node.nodeName,
      node.attributes.map(writeAttribute),
      node.namespaceURI,
      rareFields(node, 'attributes', 'childNodes', 'content'),
    ]);
  }
  return changed(
    node as ElementNode & TextNode,
    { childNodes: undefined, data: undefined, spelling: withMarks(node.spelling, []) } as never,
  );
}

export function readHead(stored: unknown): TreeNode {
  if (!Array.isArray(stored)) {
    const fields = expectObject(stored, 'a node');
    const { nodeType } = fields;
    expectOneOf(
      nodeType,
      [PROCESSING_INSTRUCTION_NODE, COMMENT_NODE, DOCUMENT_NODE, DOCUMENT_FRAGMENT_NODE],
      'its nodeType',
    );
    return own({
      ...fields,
      ...(hasOwnChildren({ nodeType } as TreeNode) ? { childNodes: EMPTY } : { data: '' }),
    } as TreeNode);
  }
  const [nodeName, attributes = [], namespace = null, rare] = stored;
  const name = nameFrom(expectString(nodeName, "an element's name"), namespace);
  const parts = {
    attributes: expectArray(attributes, 'attributes').map(readAttribute),
    childNodes: EMPTY,
    ...(isTemplate(name) && { content: makeFragment([]) }),
  };
  return own({ ...name, ...rare, nodeType: ELEMENT_NODE, ...parts });
}

export function textToken({ nodeType, userData, spelling }: TreeNode): Payload {
  const rare = changed<Annotated>({}, { userData, spelling: withMarks(spelling, []) });
  return trimmed([nodeType === TEXT_NODE ? TEXT : CDATA, rare]) as unknown as Payload;
}

export const markToken = ({ length, source }: Mark): Payload => [MARK, length, source];

/** Half a surrogate pair would not survive as a character, so it is a token. */
export const writeCharacters = (text: string): Content[] =>
  text
    .split(/(\p{Cs})/u)
    .flatMap((part, index): Content[] =>
      index % 2 === 1 ? [[HALF, part.charCodeAt(0)]] : part === '' ? [] : [part],
    );

function writeData(node: DataNode): Content[] {
  let done = 0;
  const marked = fittingMarks(marksOf(node), node.data.length).flatMap((mark) => {
    const before = node.data.slice(done, mark.offset);
    done = mark.offset;
    return [...writeCharacters(before), markToken(mark)];
  });
  return [...marked, ...writeCharacters(node.data.slice(done))];
}

/** Some nodes as the sequence has them. */
export function writeNodes(nodes: readonly TreeNode[], newId: () => string): Content[] {
  const contents: Content[] = [];
  const pending: (TreeNode | string)[] = nodes.toReversed();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (typeof node === 'string') {
      contents.push([CLOSE, node]);
    } else if (isTextual(node)) {
      contents.push(textToken(node));
    } else if ('data' in node || hasOwnChildren(node)) {
      const id = newId();
      contents.push(delimiterFault(node) ? [OPEN, id, writeHead(node), true] : [OPEN, id, writeHead(node)]);
      pending.push(id);
      for (const part of [...partOf(node, 'content'), ...childrenOf(node)].reverse()) pending.push(part);
    } else {
      contents.push([WHOLE, pack(node)]);
    }
    if (typeof node !== 'string' && 'data' in node)
      for (const content of writeData(node)) contents.push(content);
  }
  return contents;
}
