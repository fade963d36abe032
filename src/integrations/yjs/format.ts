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
import { enterAndLeave } from '../../core/util/walk.js';
import { delimiterFault } from '../../formats/xml/characters.js';
import { pack } from '../../storage/pack.js';

/** The stored format: what the tokens in the sequence say. `docs/formats.md` describes it. */

/** The newest that we read. A document says 1 until it has something that a reader of that version would misread. */
export const FORMAT_VERSION = 2;
export const VERSION_KEY = 'version';
/** The names of the Y.Texts: the tree, the marks on its elements, and the copies of what undo has restored. */
export const LISTS = {
  sequence: 'persistent-dom',
  marks: 'persistent-dom-marks',
  restored: 'persistent-dom-restored',
};
export const LIST_NAMES = /* @__PURE__ */ Object.keys(LISTS) as (keyof typeof LISTS)[];
/** The name of the Y.Map, which has the version, and in format 1 what has changed about each node. */
export const FIELDS = 'persistent-dom-fields';

export const OPEN = '<';
export const CLOSE = '>';
export const TEXT = 't';
export const CDATA = 'c';
export const WHOLE = 'w';
export const SPELLING = 'm';
export const HALF = 'h';
export const RANGE_START = '[';
export const RANGE_END = ']';
export const SLOT = '@';
export const PAUSE = '-';
export const RESUME = '+';
/** On a resume, that the element goes on as it was. The pause only made room for something beside it. */
export const CONTINUED = 1;
/** On a start, that the element was put around something that was there. */
export const WRAPPER = 1;
const RESTORATION = 'r';
const ESCAPED = 'e';

const BOUNDARIES: ReadonlySet<string> = /* @__PURE__ */ new Set([
  OPEN,
  CLOSE,
  PAUSE,
  RESUME,
  RANGE_START,
  RANGE_END,
]);

/** The id that Yjs gives a character or token. */
export interface Id {
  readonly client: number;
  readonly clock: number;
}

/** Consecutive ids. */
export interface Span extends Id {
  readonly length: number;
}

export type Payload = readonly [kind: string, ...fields: unknown[]];

/** What goes into the sequence: characters and tokens. */
export type Content = string | Payload;

type LooseRecord = Record<string, unknown>;

export const lengthOf = (content: Content): number => (typeof content === 'string' ? content.length : 1);

/** Whether a token is one of those that give the tree its shape. We never delete such a one. */
export const isBoundary = (content: Content | null): content is Payload =>
  typeof content === 'object' && content !== null && BOUNDARIES.has(content[0]);

/** The characters that some content stands for. */
export function charactersOf(content: Content): string {
  if (typeof content === 'string') return content;
  return content[0] === HALF && typeof content[1] === 'number' ? String.fromCharCode(content[1]) : '';
}

/** Some of Yjs's encodings would turn half a surrogate pair into U+FFFD, so a token with one is stored as JSON text. */
export function writeContent(content: Content): Content {
  const json = typeof content === 'string' ? '' : JSON.stringify(content);
  return /(?<!\\)(?:\\\\)*\\ud[89a-f]/.test(json) ? [ESCAPED, json] : content;
}

export function readPayload(embed: unknown): Payload | null {
  if (!Array.isArray(embed) || typeof embed[0] !== 'string') return null;
  if (embed[0] !== ESCAPED) return embed as unknown as Payload;
  try {
    return readPayload(JSON.parse(embed[1]));
  } catch {
    return null;
  }
}

/** Whether a reader of format 1 knows what some content in the sequence means. */
export const fitsFormat1 = (content: Content): boolean =>
  typeof content === 'string' ||
  (![PAUSE, RESUME, ESCAPED, RANGE_START].includes(content[0]) &&
    !(content[0] === OPEN && content[4] === WRAPPER));

export const restorationToken = ({ client, clock, length }: Span): Payload => [
  RESTORATION,
  client,
  clock,
  length,
];

/** No text of a real document is longer. */
const MAX_RESTORED = 2 ** 28;

export function readRestoration(content: Content | null): Span | null {
  if (typeof content === 'string' || content?.[0] !== RESTORATION) return null;
  const [client, clock, length] = content
    .slice(1)
    .map((value) => (Number.isSafeInteger(value) ? (value as number) : -1));
  return client >= 0 && clock >= 0 && length > 0 && length <= MAX_RESTORED ? { client, clock, length } : null;
}

export function nameFrom(nodeName: string, namespaceURI: string | null): Name {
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
function rareFields(node: ElementNode | AttributeNode, ...common: string[]): LooseRecord {
  const usual: LooseRecord = { ...nameFrom(node.nodeName, node.namespaceURI), nodeType: node.nodeType };
  return Object.fromEntries(
    Object.entries(node).filter(([key, value]) => !common.includes(key) && usual[key] !== value),
  );
}

export const writeAttribute = (node: AttributeNode): unknown[] =>
  trimmed([node.nodeName, node.value, node.namespaceURI, rareFields(node, 'value')]);

export function readAttribute(stored: unknown): AttributeNode {
  const [nodeName, value, namespace = null, rare] = expectArray(stored, 'an attribute');
  const name = nameFrom(expectString(nodeName, "an attribute's name"), namespace as string | null);
  return ownAttribute({
    nodeType: ATTRIBUTE_NODE,
    ...name,
    value,
    ...(rare as LooseRecord),
  } as AttributeNode);
}

/** A node without what is between its tokens. */
function writeShallow(node: TreeNode): unknown {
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

export function readShallow(stored: unknown): TreeNode {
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

export const spellingToken = ({ length, source }: Mark): Payload => [SPELLING, length, source];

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
    return [...writeCharacters(before), spellingToken(mark)];
  });
  return [...marked, ...writeCharacters(node.data.slice(done))];
}

/** The token that begins a node with two. */
export function startToken(id: string, node: TreeNode, { isWrapper = false } = {}): Payload {
  if (isWrapper) return [OPEN, id, writeShallow(node), false, WRAPPER];
  return delimiterFault(node) ? [OPEN, id, writeShallow(node), true] : [OPEN, id, writeShallow(node)];
}

/** Some nodes as the sequence has them. The seed is made of this, so it must not change for any tree. */
export function writeNodes(nodes: readonly TreeNode[], newId: () => string): Content[] {
  const contents: Content[] = [];
  const ids: (string | null)[] = [];
  enterAndLeave(
    nodes,
    (node) => {
      const id = !isTextual(node) && ('data' in node || hasOwnChildren(node)) ? newId() : null;
      ids.push(id);
      contents.push(id ? startToken(id, node) : isTextual(node) ? textToken(node) : [WHOLE, pack(node)]);
      if ('data' in node) for (const content of writeData(node)) contents.push(content);
      return id ? [...partOf(node, 'content'), ...childrenOf(node)] : EMPTY;
    },
    () => {
      const id = ids.pop();
      if (id) contents.push([CLOSE, id]);
    },
  );
  return contents;
}

export const isSameId = (a: Id, b: Id): boolean => a.client === b.client && a.clock === b.clock;
