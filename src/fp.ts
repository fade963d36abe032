/**
 * The pure API with the data last, for `pipe` and `flow`. A call that can fail gives an `Either`, and a
 * thing that may be absent an `Option`. A function with nothing but options takes its data at once, and
 * most have a twin ending in `With` that takes the options first.
 */
import * as E from 'fp-ts/lib/Either.js';
import * as O from 'fp-ts/lib/Option.js';
import { attempt, editing, fallible, located, optional, plain, type Result, total } from './fp/lift.js';
import * as P from './index.js';

export { Eq, foldMap, Monoid, Ord, traverse, traverseTaskEither } from './fp/instances.js';
export type { Failure } from './fp/lift.js';
// These take no data to put last, or take nothing else and are never absent.
export {
  attribute,
  attributeNS,
  canRedo,
  canUndo,
  cdata,
  checkRoundTrip,
  childCursors,
  childNodes,
  cloneNode,
  comment,
  createHistory,
  documentType,
  element,
  elementNS,
  entity,
  entityReference,
  fragment,
  htmlDocument,
  inNamespace,
  isNormalized,
  nodeName,
  normalize,
  normalizeOperations,
  notation,
  pack,
  pathOf,
  processingInstruction,
  redo,
  stripIndentation,
  text,
  undo,
  view,
  walk,
  xmlDocument,
} from './index.js';

// In and out

/** Parses an XML document, with options. */
export const parseXmlWith = fallible(P.parseXml);
/** Parses an XML document. */
export const parseXml = parseXmlWith();
/** Parses an HTML document, with options. */
export const parseHtmlWith = fallible(P.parseHtml);
/** Parses an HTML document. */
export const parseHtml = parseHtmlWith();
/** A node as XML text, with options. */
export const serializeXmlWith = fallible(P.serializeXml);
/** A node as XML text. */
export const serializeXml = serializeXmlWith();
/** A document as the bytes of a file, with options. */
export const encodeXmlWith = fallible(P.encodeXml);
/** A document as the bytes of a file. */
export const encodeXml = encodeXmlWith();
/** A node as HTML, with options. */
export const serializeHtmlWith = fallible(P.serializeHtml);
/** A node as HTML. */
export const serializeHtml = serializeHtmlWith();
/** Parses HTML in a context, with options. */
export const parseHtmlFragmentWith = fallible(P.parseHtmlFragment);
/** Parses HTML as the content of a template. */
export const parseHtmlFragment = parseHtmlFragmentWith();
/** Checks and freezes a tree that went through JSON. */
export const fromJSON = <N extends P.TreeNode = P.TreeNode>(value: unknown): Result<N> =>
  attempt(() => P.fromJSON<N>(value));
/** Restores what `pack` wrote, with a limit on its nodes. */
export const unpackWith = fallible(P.unpack<P.Packable>);
/** Restores what `pack` wrote. */
export const unpack = <T extends P.Packable = P.Packable>(packed: unknown): Result<T> =>
  attempt(() => P.unpack<T>(packed));

// Reading

/** The text in a node. A document has none. */
export const textContent = optional(P.textContent)();
/** An attribute's value, or a node's data. */
export const nodeValue = optional(P.nodeValue)();
/** A document's root element. */
export const documentElement = optional(P.documentElement)();
/** A document's document type. */
export const doctype = optional(P.doctype)();
/** A cursor's parent. */
export const parentNode = optional(P.parentNode)();
/** The cursor at the first child. */
export const firstChild = optional(P.firstChild)();
/** The cursor at the last child. */
export const lastChild = optional(P.lastChild)();
/** The cursor before this one. */
export const previousSibling = optional(P.previousSibling)();
/** The cursor after this one. */
export const nextSibling = optional(P.nextSibling)();
/** The document at the root. */
export const ownerDocument = optional(P.ownerDocument)();
/** The base URI at a place. */
export const baseURI = optional(P.baseURI)();
/** An attribute's value, by its qualified name. */
export const getAttribute = optional(P.getAttribute);
/** An attribute's value, by its namespace and local name. */
export const getAttributeNS = optional(P.getAttributeNS);
/** An attribute, by its qualified name. */
export const getAttributeNode = optional(P.getAttributeNode);
/** An attribute, by its namespace and local name. */
export const getAttributeNodeNS = optional(P.getAttributeNodeNS);
/** An attribute, by its index. */
export const attributeAt = optional(P.attributeAt);
/** The first element with an ID. */
export const getElementById = optional(P.getElementById);
/** The user data under a key. */
export const getUserData = optional(P.getUserData);
/** The namespace that a prefix has at a place. */
export const lookupNamespaceURI = optional(P.lookupNamespaceURI);
/** A prefix for a namespace at a place. */
export const lookupPrefix = optional(P.lookupPrefix);
/** The node at a path. */
export const nodeAt = located(P.nodeAt);
/** The cursor at a path. */
export const cursorAt = located(P.cursorAt);
/** Whether an element has an attribute. */
export const hasAttribute = plain(P.hasAttribute);
/** The same, by namespace and local name. */
export const hasAttributeNS = plain(P.hasAttributeNS);
/** The elements with a qualified name. */
export const getElementsByTagName = plain(P.getElementsByTagName);
/** The elements with a namespace and local name. */
export const getElementsByTagNameNS = plain(P.getElementsByTagNameNS);
/** Whether the data equals the given node. */
export const isEqualNode = plain(P.isEqualNode);
/** Whether a namespace is the default one at a place. */
export const isDefaultNamespace = plain(P.isDefaultNamespace);
/** Where the given cursor stands as seen from the data. */
export const compareDocumentPosition = plain(P.compareDocumentPosition);
/** What would not survive being saved and loaded, with options. */
export const checkRoundTripWith = plain(P.checkRoundTrip);
/** A stretch of a node's data. */
export const substringData = fallible(P.substringData);
/** The matches of a selector. */
export const select = fallible(P.select);
/** Whether a place matches a selector. */
export const matches = fallible(P.matches);
/** The first match of a selector. */
export const selectOne =
  (selector: string) =>
  (place: P.TreeNode | P.Cursor): Result<O.Option<P.Cursor<P.ElementNode>>> =>
    E.map(O.fromNullable<P.Cursor<P.ElementNode> | null>)(attempt(() => P.selectOne(place, selector)));
/** The nearest match, from a place upwards. */
export const closest =
  (selector: string) =>
  (place: P.TreeNode | P.Cursor): Result<O.Option<P.Cursor<P.ElementNode>>> =>
    E.map(O.fromNullable<P.Cursor<P.ElementNode> | null>)(attempt(() => P.closest(place, selector)));

// Changing

/** Adds a last child. */
export const appendChild = editing(P.appendChild<P.TreeNode>);
/** Inserts a child at an index. */
export const insertBefore = editing(P.insertBefore<P.TreeNode>);
/** Replaces the child at an index. */
export const replaceChild = editing(P.replaceChild<P.TreeNode>);
/** Removes the child at an index. */
export const removeChild = editing(P.removeChild<P.TreeNode>);
/** Sets an attribute by its qualified name. */
export const setAttribute = editing(P.setAttribute<P.ElementNode>);
/** Sets an attribute by its namespace and name. */
export const setAttributeNS = editing(P.setAttributeNS<P.ElementNode>);
/** Sets an attribute node. */
export const setAttributeNode = editing(P.setAttributeNode<P.ElementNode>);
/** Removes an attribute that has to be there. */
export const removeAttributeNode = editing(P.removeAttributeNode<P.ElementNode>);
/** Marks an attribute as an ID. */
export const setIdAttribute = editing(P.setIdAttribute<P.ElementNode>);
/** The same, by namespace and local name. */
export const setIdAttributeNS = editing(P.setIdAttributeNS<P.ElementNode>);
/** Replaces a node's children by text. */
export const setTextContent = editing(P.setTextContent<P.TreeNode>);
/** Inserts data at an offset. */
export const insertData = editing(P.insertData<P.DataNode>);
/** Deletes a stretch of data. */
export const deleteData = editing(P.deleteData<P.DataNode>);
/** Replaces a stretch of data. */
export const replaceData = editing(P.replaceData<P.DataNode>);
/** Renames an element or attribute. */
export const renameNode = editing(P.renameNode<P.ElementNode | P.AttributeNode>);
/** Sets the prefix of an element or attribute. */
export const setPrefix = editing(P.setPrefix<P.ElementNode | P.AttributeNode>);
/** Stores a JSON value with a node. */
export const setUserData = editing(P.setUserData<P.TreeNode>);
/** Replaces each match of a selector. */
export const updateAll = editing(P.updateAll<P.TreeNode>);
/** Replaces every node, from the bottom up. */
export const transform = editing(P.transform<P.TreeNode>);
/** Applies operations, all or none. */
export const apply = editing(P.apply<P.TreeNode>);
/** Removes an attribute, if it is there. */
export const removeAttribute = total(P.removeAttribute<P.ElementNode>);
/** The same, by namespace and local name. */
export const removeAttributeNS = total(P.removeAttributeNS<P.ElementNode>);
/** Adds data at the end. */
export const appendData = total(P.appendData<P.DataNode>);
/** Sets an attribute's value or a node's data. */
export const setNodeValue = total(P.setNodeValue<P.TreeNode>);
/** `normalize`, with options. */
export const normalizeWith = total(P.normalize<P.TreeNode>);
/** Level 3's `normalizeDocument`, with parameters. */
export const normalizeDocumentWith = editing(P.normalizeDocument<P.TreeNode>);
/** Level 3's `normalizeDocument`, whose defaults can't fail. */
export const normalizeDocument = <N extends P.TreeNode>(document: N): N => P.normalizeDocument(document);
/** The two halves of a text. */
export const splitText = fallible(P.splitText<P.TextNode | P.CdataNode>);
/** Replaces the node at a path. */
export const updateAt =
  <N extends P.TreeNode = P.TreeNode>(path: readonly P.PathStep[], fn: (node: N) => P.Replacement) =>
  <Root extends P.TreeNode>(root: Root): Result<Root> =>
    attempt(() => P.updateAt(root, path, fn));
/** Runs DOM code on a draft. */
export const edit =
  <Root extends P.TreeNode = P.DocumentNode>(
    recipe: (draft: P.DraftOf<Root>) => void,
    options?: P.DraftOptions,
  ) =>
  (root: Root): Result<Root> =>
    attempt(() => P.edit(root, recipe, options));
/** The same, and gives the operations too. */
export const editWithOperations =
  <Root extends P.TreeNode = P.DocumentNode>(
    recipe: (draft: P.DraftOf<Root>) => void,
    options?: P.DraftOptions,
  ) =>
  (root: Root): Result<ReturnType<typeof P.editWithOperations<Root>>> =>
    attempt(() => P.editWithOperations(root, recipe, options));
/** Changes records through an immer draft. */
export const produceNode =
  <Root extends P.TreeNode>(recipe: Parameters<typeof P.produceNode<Root>>[1]) =>
  (root: Root): Result<Root> =>
    attempt(() => P.produceNode(root, recipe));

// Operations and history

/** The operations that turn the data into the given tree. */
export const diff = plain(P.diff);
/** The operations that undo the given ones. */
export const invert = P.invert;
/** Where a point is after operations. */
export const mapPoint = plain(P.mapPoint);
/** Where a range is after operations. */
export const mapRange = plain(P.mapRange);
/** A node's path after operations, unless it is gone. */
export const mapPath = optional(P.mapPath);
/** Applies operations as a step that can be undone. */
export const commit = editing(P.commit<P.TreeHistory<P.TreeNode, unknown>>);
/** Undoes `-steps` steps or redoes `steps`. */
export const jump = total(P.jump<P.TreeHistory<P.TreeNode, unknown>>);
