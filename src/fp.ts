/**
 * The pure API with the data last, for `pipe` and `flow`. A call that can fail gives an `Either`, and a
 * thing that may be absent an `Option`. A function with nothing but options takes its data at once, and
 * most have a variant ending in `With` that takes the options first.
 *
 * @module persistent-dom/fp
 */
import type * as E from 'fp-ts/lib/Either.js';
import type * as O from 'fp-ts/lib/Option.js';
import * as C from './commands.js';
import * as P from './index.js';
import {
  attempt,
  dataLast,
  type Failure,
  fallible,
  fallibleEdit,
  optional,
  optionalAtPath,
  optionalOf,
  type Result,
  type RewriteResult,
  rewriting,
  toOption,
  totalEdit,
} from './integrations/fp/lift.js';

// These need no lifting: they build a node, or take only their data and always have a result.
export {
  attribute,
  attributeNS,
  canRedo,
  canUndo,
  cdata,
  checkRoundTrip,
  checkSpelling,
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
export { Eq, foldMap, Monoid, Ord, traverse, traverseTaskEither } from './integrations/fp/instances.js';
export type { Failure } from './integrations/fp/lift.js';

// In and out

/** Parses an XML document, with options. */
export const parseXmlWith = /* @__PURE__ */ fallible(P.parseXml);
/** Parses an XML document. */
export const parseXml = /* @__PURE__ */ parseXmlWith();

/** Parses XML content in a context, with options. */
export const parseXmlFragmentWith = /* @__PURE__ */ fallible(P.parseXmlFragment);
/** Parses XML content. */
export const parseXmlFragment = /* @__PURE__ */ parseXmlFragmentWith();
/** Parses an HTML document, with options. */
export const parseHtmlWith = /* @__PURE__ */ fallible(P.parseHtml);
/** Parses an HTML document. */
export const parseHtml = /* @__PURE__ */ parseHtmlWith();
/** A node as XML text, with options. */
export const serializeXmlWith = /* @__PURE__ */ fallible(P.serializeXml);
/** A node as XML text. */
export const serializeXml = /* @__PURE__ */ serializeXmlWith();
/** A document as the bytes of a file, with options. */
export const encodeXmlWith = /* @__PURE__ */ fallible(P.encodeXml);
/** A document as the bytes of a file. */
export const encodeXml = /* @__PURE__ */ encodeXmlWith();
/** A node as HTML, with options. */
export const serializeHtmlWith = /* @__PURE__ */ fallible(P.serializeHtml);
/** A node as HTML. */
export const serializeHtml = /* @__PURE__ */ serializeHtmlWith();

/** An HTML page as the bytes of a file, with options. */
export const encodeHtmlWith = /* @__PURE__ */ fallible(P.encodeHtml);
/** An HTML page as the bytes of a file. */
export const encodeHtml = /* @__PURE__ */ encodeHtmlWith();
/** Where the node at a path stands in the tree's text. */
export const locate = /* @__PURE__ */ fallible(P.locate);
/** The path of the node at an offset in the tree's text, or `null`. */
export const pathAtOffset = /* @__PURE__ */ fallible(P.pathAtOffset);
/** The tree of an edited text, which shares what is unchanged with the data. */
export const reparse = /* @__PURE__ */ fallibleEdit<
  P.DocumentNode | P.FragmentNode,
  [text: string, options?: P.ReparseOptions]
>(P.reparse);
/** The changes that turn the data's saved text into that of the given tree. */
export const sourceEdits = /* @__PURE__ */ fallible(P.sourceEdits);
/** Parses HTML in a context, with options. */
export const parseHtmlFragmentWith = /* @__PURE__ */ fallible(P.parseHtmlFragment);
/** Parses HTML as the content of a template. */
export const parseHtmlFragment = /* @__PURE__ */ parseHtmlFragmentWith();
/** Checks and freezes a tree that went through JSON. */
export const fromJSON = <N extends P.TreeNode = P.TreeNode>(value: unknown): Result<N> =>
  attempt(() => P.fromJSON<N>(value));
/** Writes trees or a history as JSON, with options. */
export const packWith =
  (options?: P.PackOptions) =>
  (value: P.Packable): P.Packed<1 | 2> =>
    P.pack(value, options);
/** Restores what `pack` wrote, with a limit on its nodes. */
export const unpackWith = /* @__PURE__ */ fallible(P.unpack<P.Packable>);
/** Restores what `pack` wrote. */
export const unpack = <T extends P.Packable = P.Packable>(packed: unknown): Result<T> =>
  attempt(() => P.unpack<T>(packed));

// Reading

/** The text in a node. A document has none. */
export const textContent = /* @__PURE__ */ optionalOf(P.textContent);
/** An attribute's value, or a node's data. */
export const nodeValue = /* @__PURE__ */ optionalOf(P.nodeValue);
/** A document's root element. */
export const documentElement = /* @__PURE__ */ optionalOf(P.documentElement);
/** A document's document type. */
export const doctype = /* @__PURE__ */ optionalOf(P.doctype);
/** A cursor's parent. */
export const parentNode = /* @__PURE__ */ optionalOf(P.parentNode);
/** The cursor at the first child. */
export const firstChild = /* @__PURE__ */ optionalOf(P.firstChild);
/** The cursor at the last child. */
export const lastChild = /* @__PURE__ */ optionalOf(P.lastChild);
/** The cursor before this one. */
export const previousSibling = /* @__PURE__ */ optionalOf(P.previousSibling);
/** The cursor after this one. */
export const nextSibling = /* @__PURE__ */ optionalOf(P.nextSibling);
/** The document at the root. */
export const ownerDocument = /* @__PURE__ */ optionalOf(P.ownerDocument);
/** The base URI at a place. */
export const baseURI = /* @__PURE__ */ optionalOf(P.baseURI);
/** An attribute's value, by its qualified name. */
export const getAttribute = /* @__PURE__ */ optional(P.getAttribute);
/** An attribute's value, by its namespace and local name. */
export const getAttributeNS = /* @__PURE__ */ optional(P.getAttributeNS);
/** An attribute, by its qualified name. */
export const getAttributeNode = /* @__PURE__ */ optional(P.getAttributeNode);
/** An attribute, by its namespace and local name. */
export const getAttributeNodeNS = /* @__PURE__ */ optional(P.getAttributeNodeNS);
/** An attribute, by its index. */
export const attributeAt = /* @__PURE__ */ optional(P.attributeAt);
/** The first element with an ID. */
export const getElementById = /* @__PURE__ */ optional(P.getElementById);
/** The user data under a key. */
export const getUserData = /* @__PURE__ */ optional(P.getUserData);
/** The namespace that a prefix has at a place. */
export const lookupNamespaceURI = /* @__PURE__ */ optional(P.lookupNamespaceURI);
/** A prefix for a namespace at a place. */
export const lookupPrefix = /* @__PURE__ */ optional(P.lookupPrefix);
/** The node at a path. */
export const nodeAt = /* @__PURE__ */ optionalAtPath(P.nodeAt);
/** The cursor at a path. */
export const cursorAt = /* @__PURE__ */ optionalAtPath(P.cursorAt);
/** Whether an element has an attribute. */
export const hasAttribute = /* @__PURE__ */ dataLast(P.hasAttribute);
/** The same, by namespace and local name. */
export const hasAttributeNS = /* @__PURE__ */ dataLast(P.hasAttributeNS);
/** The elements with a qualified name. */
export const getElementsByTagName = /* @__PURE__ */ dataLast(P.getElementsByTagName);
/** The elements with a namespace and local name. */
export const getElementsByTagNameNS = /* @__PURE__ */ dataLast(P.getElementsByTagNameNS);
/** Whether the data equals the given node. */
export const isEqualNode = /* @__PURE__ */ dataLast(P.isEqualNode);
/** Whether a namespace is the default one at a place. */
export const isDefaultNamespace = /* @__PURE__ */ dataLast(P.isDefaultNamespace);
/** Where the given cursor stands as seen from the data. */
export const compareDocumentPosition = /* @__PURE__ */ dataLast(P.compareDocumentPosition);
/** What would not survive being saved and loaded, with options. */
export const checkRoundTripWith = /* @__PURE__ */ dataLast(P.checkRoundTrip);
/** What would not be kept of a page's source, with options. */
export const checkSpellingWith = /* @__PURE__ */ dataLast(P.checkSpelling);
/** A part of a node's data. */
export const substringData = /* @__PURE__ */ fallible(P.substringData);
/** The matches of a selector. */
export const select = /* @__PURE__ */ fallible(P.select);
/** Whether a place matches a selector. */
export const matches = /* @__PURE__ */ fallible(P.matches);
/** The first match of a selector. */
export const selectOne =
  (selector: string) =>
  (place: P.TreeNode | P.Cursor): Result<O.Option<P.Cursor<P.ElementNode>>> =>
    attempt(() => toOption(P.selectOne(place, selector)));
/** The nearest match, from a place upwards. */
export const closest =
  (selector: string) =>
  (place: P.TreeNode | P.Cursor): Result<O.Option<P.Cursor<P.ElementNode>>> =>
    attempt(() => toOption(P.closest(place, selector)));

// Changing

/** Adds a last child. */
export const appendChild = /* @__PURE__ */ fallibleEdit(P.appendChild<P.TreeNode>);
/** Inserts a child at an index. */
export const insertBefore = /* @__PURE__ */ fallibleEdit(P.insertBefore<P.TreeNode>);
/** Replaces the child at an index. */
export const replaceChild = /* @__PURE__ */ fallibleEdit(P.replaceChild<P.TreeNode>);
/** Removes the child at an index. */
export const removeChild = /* @__PURE__ */ fallibleEdit(P.removeChild<P.TreeNode>);
/** Sets an attribute by its qualified name. */
export const setAttribute = /* @__PURE__ */ fallibleEdit(P.setAttribute<P.ElementNode>);
/** Sets an attribute by its namespace and name. */
export const setAttributeNS = /* @__PURE__ */ fallibleEdit(P.setAttributeNS<P.ElementNode>);
/** Sets an attribute node. */
export const setAttributeNode = /* @__PURE__ */ fallibleEdit(P.setAttributeNode<P.ElementNode>);
/** Removes an attribute that has to be there. */
export const removeAttributeNode = /* @__PURE__ */ fallibleEdit(P.removeAttributeNode<P.ElementNode>);
/** Marks an attribute as an ID. */
export const setIdAttribute = /* @__PURE__ */ fallibleEdit(P.setIdAttribute<P.ElementNode>);
/** The same, by namespace and local name. */
export const setIdAttributeNS = /* @__PURE__ */ fallibleEdit(P.setIdAttributeNS<P.ElementNode>);
/** Replaces a node's children by text. */
export const setTextContent = /* @__PURE__ */ fallibleEdit(P.setTextContent<P.TreeNode>);
/** Inserts data at an offset. */
export const insertData = /* @__PURE__ */ fallibleEdit(P.insertData<P.DataNode>);
/** Deletes a part of the data. */
export const deleteData = /* @__PURE__ */ fallibleEdit(P.deleteData<P.DataNode>);
/** Replaces a part of the data. */
export const replaceData = /* @__PURE__ */ fallibleEdit(P.replaceData<P.DataNode>);
/** Renames an element or attribute. */
export const renameNode = /* @__PURE__ */ fallibleEdit(P.renameNode<P.ElementNode | P.AttributeNode>);
/** Sets the prefix of an element or attribute. */
export const setPrefix = /* @__PURE__ */ fallibleEdit(P.setPrefix<P.ElementNode | P.AttributeNode>);
/** Stores a JSON value with a node. */
export const setUserData = /* @__PURE__ */ fallibleEdit(P.setUserData<P.TreeNode>);
/** Replaces each match of a selector. `fn` may give an `Either`, and the first `Left` is the result. */
export const updateAll =
  <Err = never>(
    selector: string,
    fn: (node: P.ElementNode, cursor: P.Cursor<P.ElementNode>) => RewriteResult<Err>,
  ) =>
  <Root extends P.TreeNode>(root: Root): E.Either<Err | Failure, Root> =>
    rewriting(fn, (rewriter) => P.updateAll(root, selector, rewriter));
/** Replaces every node, from the bottom up. `fn` may give an `Either`. */
export const transform =
  <Err = never>(fn: (node: P.TreeNode, cursor: P.Cursor) => RewriteResult<Err>) =>
  <Root extends P.TreeNode>(root: Root): E.Either<Err | Failure, Root> =>
    rewriting(fn, (rewriter) => P.transform(root, rewriter));
/** Applies operations, all or none. */
export const apply = /* @__PURE__ */ fallibleEdit(P.apply<P.TreeNode>);
/** Removes an attribute, if it is there. */
export const removeAttribute = /* @__PURE__ */ totalEdit(P.removeAttribute<P.ElementNode>);
/** The same, by namespace and local name. */
export const removeAttributeNS = /* @__PURE__ */ totalEdit(P.removeAttributeNS<P.ElementNode>);
/** Adds data at the end. */
export const appendData = /* @__PURE__ */ totalEdit(P.appendData<P.DataNode>);
/** Sets an attribute's value or a node's data. */
export const setNodeValue = /* @__PURE__ */ totalEdit(P.setNodeValue<P.TreeNode>);
/** `normalize`, with options. */
export const normalizeWith = /* @__PURE__ */ totalEdit(P.normalize<P.TreeNode>);
/** Level 3's `normalizeDocument`, with parameters. */
export const normalizeDocumentWith = /* @__PURE__ */ fallibleEdit(P.normalizeDocument<P.TreeNode>);
/** Level 3's `normalizeDocument`, whose defaults can't fail. */
export const normalizeDocument = <N extends P.TreeNode>(document: N): N => P.normalizeDocument(document);
/** The two halves of a text. */
export const splitText = /* @__PURE__ */ fallible(P.splitText<P.TextNode | P.CdataNode>);
/** Replaces the node at a path. `fn` may give an `Either`. */
export const updateAt =
  <N extends P.TreeNode = P.TreeNode, Err = never>(
    path: readonly P.PathStep[],
    fn: (node: N) => RewriteResult<Err>,
  ) =>
  <Root extends P.TreeNode>(root: Root): E.Either<Err | Failure, Root> =>
    rewriting(fn, (rewriter) => P.updateAt(root, path, rewriter));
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

// Commands

/** The ranges where a string or a regular expression is in the data's text. */
export const findText = /* @__PURE__ */ fallible(C.findText);
/** The operations that replace the text in ranges. */
export const replaceRanges = /* @__PURE__ */ fallible(C.replaceRanges);
/** The operations that put the text in ranges into copies of an element. */
export const wrapRanges = /* @__PURE__ */ fallible(C.wrapRanges);
/** The operations that take the text in ranges out of the elements that a selector names. */
export const unwrapRanges = /* @__PURE__ */ fallible(C.unwrapRanges);
/** The operations that delete a range, and join the blocks at its ends. */
export const deleteRange = /* @__PURE__ */ fallible(C.deleteRange);
/** The operations that split at a point, up to the ancestor that a selector names. */
export const splitAt = /* @__PURE__ */ fallible(C.splitAt);
/** The operations that join the element at a path to the one before it. */
export const joinAt = /* @__PURE__ */ fallible(C.joinAt);

// Operations and history

/** The operations that turn the data into the given tree. */
export const diff = /* @__PURE__ */ dataLast(P.diff);

/** The first operations, changed so that they apply to the data after the second. */
export const rebase = /* @__PURE__ */ fallible(P.rebase);

/** Ours and theirs, merged on the data as their base. */
export const merge = /* @__PURE__ */ fallible(P.merge<P.TreeNode>);

/** The data, laid out as the given older version is. */
export const keepLayout =
  (before: P.TreeNode) =>
  <Root extends P.TreeNode>(after: Root): Root =>
    P.keepLayout(before, after);
/** The data's children with keys, given the last result. */
export const keyedChildren = /* @__PURE__ */ dataLast(P.keyedChildren);
/** The operations that undo the given ones. */
export const invert = P.invert;
/** Where a point is after operations. */
export const mapPoint = /* @__PURE__ */ dataLast(P.mapPoint);
/** Where a range is after operations. */
export const mapRange = /* @__PURE__ */ dataLast(P.mapRange);
/** A node's path after operations, unless it is gone. */
export const mapPath = /* @__PURE__ */ optional(P.mapPath);
/** Applies operations as a step that can be undone. */
export const commit = /* @__PURE__ */ fallibleEdit(P.commit<P.TreeHistory<P.TreeNode, unknown>>);
/** Undoes `-steps` steps or redoes `steps`. */
export const jump = /* @__PURE__ */ totalEdit(P.jump<P.TreeHistory<P.TreeNode, unknown>>);
