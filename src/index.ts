/**
 * The main entry point. Each name here is public for good, and listed in docs/api.md.
 *
 * @module persistent-dom
 */

export { diff } from './changes/diff/diff.js';
export { type KeyedChild, keyedChildren } from './changes/diff/keys.js';
export type { DiffOptions } from './changes/diff/matching.js';
export {
  type CommitOptions,
  canRedo,
  canUndo,
  commit,
  createHistory,
  type HistoryOptions,
  jump,
  redo,
  undo,
} from './changes/history/history.js';
export type { HistoryStep, TreeHistory } from './changes/history/record.js';
export type { Conflict, MergeOptions } from './changes/merge/conflicts.js';
export { type Merged, merge } from './changes/merge/merge.js';
export {
  type NormalizeError,
  type NormalizeParameters,
  normalizeDocument,
} from './changes/normalize/normalize-document.js';
export { normalizeOperations } from './changes/normalize/normalize-operations.js';
export { apply } from './changes/operations/apply.js';
export { invert, type Operation } from './changes/operations/operation.js';
export {
  type MapOptions,
  mapPath,
  mapPoint,
  mapRange,
  type Point,
  type PointRange,
} from './changes/operations/points.js';
export { type RebaseOptions, rebase } from './changes/rebase/rebase.js';
export {
  type Attributes,
  attribute,
  attributeNS,
  type Children,
  cdata,
  comment,
  documentType,
  element,
  elementNS,
  entity,
  entityReference,
  fragment,
  htmlDocument,
  inNamespace,
  notation,
  processingInstruction,
  text,
  xmlDocument,
} from './core/node/builders.js';
export * from './core/node/constants.js';
export { isEqualNode } from './core/node/equality.js';
export { LimitError, ParseError } from './core/node/errors.js';
export * from './core/node/guards.js';
export type {
  AttributeDeclaration,
  AttributeNode,
  CdataNode,
  CommentNode,
  ContentNode,
  DataNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  EntityNode,
  EntityReferenceNode,
  FragmentNode,
  Json,
  List,
  NotationNode,
  Path,
  PathStep,
  ProcessingInstructionNode,
  Spelling,
  TextNode,
  TreeNode,
  UserData,
} from './core/node/types.js';
export {
  attributeAt,
  getAttribute,
  getAttributeNode,
  getAttributeNodeNS,
  getAttributeNS,
  hasAttribute,
  hasAttributeNS,
  removeAttribute,
  removeAttributeNode,
  removeAttributeNS,
  setAttribute,
  setAttributeNode,
  setAttributeNS,
  setIdAttribute,
  setIdAttributeNS,
} from './core/tree/attributes.js';
export { baseURI } from './core/tree/base-uri.js';
export {
  appendChild,
  insertBefore,
  type NewChildren,
  removeChild,
  replaceChild,
} from './core/tree/children.js';
export {
  type Cursor,
  childCursors,
  cursorAt,
  firstChild,
  lastChild,
  nextSibling,
  nodeAt,
  ownerDocument,
  parentNode,
  pathOf,
  previousSibling,
  walk,
} from './core/tree/cursor.js';
export {
  appendData,
  deleteData,
  insertData,
  replaceData,
  setNodeValue,
  setTextContent,
  splitText,
  substringData,
} from './core/tree/data.js';
export { stripIndentation } from './core/tree/indentation.js';
export { isDefaultNamespace, lookupNamespaceURI, lookupPrefix } from './core/tree/namespaces.js';
export { cloneNode, getUserData, renameNode, setPrefix, setUserData } from './core/tree/node.js';
export { isNormalized, type NormalizeOptions, normalize } from './core/tree/normalize.js';
export { compareDocumentPosition } from './core/tree/position.js';
export { produceNode } from './core/tree/produce.js';
export {
  childNodes,
  doctype,
  documentElement,
  getElementById,
  getElementsByTagName,
  getElementsByTagNameNS,
  nodeName,
  nodeValue,
  textContent,
} from './core/tree/read.js';
export { type Replacement, transform, updateAt } from './core/tree/update.js';
export { fromDom } from './dom/browser/from-dom.js';
export { patchDom } from './dom/browser/patch-dom.js';
export { toDom } from './dom/browser/to-dom.js';
export type { DraftAttr } from './dom/interfaces/attr.js';
export type {
  DraftCharacterData,
  DraftProcessingInstruction,
  DraftText,
} from './dom/interfaces/character-data.js';
export type { DraftError } from './dom/interfaces/configuration.js';
export type { DraftDocument } from './dom/interfaces/document.js';
export type { DraftDocumentType, DraftEntity, DraftNotation } from './dom/interfaces/document-type.js';
export {
  createDraft,
  type DraftOf,
  edit,
  editWithOperations,
  finishDraft,
  snapshot,
  view,
} from './dom/interfaces/edit.js';
export type { DraftElement } from './dom/interfaces/element.js';
export type { DraftNode } from './dom/interfaces/node.js';
export type { DraftFragment } from './dom/interfaces/parent.js';
export type { DraftRange } from './dom/interfaces/range.js';
export type { DraftOptions } from './dom/interfaces/session.js';
export { fromRange, nodeIn, pathIn, toRange } from './dom/interfaces/stored-ranges.js';
export type { DraftNodeIterator, DraftTreeWalker } from './dom/interfaces/traversal.js';
export { keepLayout } from './files/layout/keep-layout.js';
export { checkRoundTrip, type RoundTripOptions } from './files/round-trip.js';
export { type SourceEdit, sourceEdits } from './files/source/edits.js';
export type { SourceOptions } from './files/source/options.js';
export { locate, pathAtOffset, type SourceRange } from './files/source/positions.js';
export { type ReparseOptions, reparse } from './files/source/reparse.js';
export { type EncodeHtmlOptions, encodeHtml } from './formats/html/encode.js';
export {
  type ParseHtmlFragmentOptions,
  type ParseHtmlOptions,
  parseHtml,
  parseHtmlFragment,
} from './formats/html/parse.js';
export { checkSpelling, type SerializeHtmlOptions, serializeHtml } from './formats/html/serialize.js';
export type { Source } from './formats/shared/encodings.js';
export type { Limits } from './formats/shared/limits.js';
export type { Problem } from './formats/shared/writer.js';
export type { EntityRequest, EntityResolver } from './formats/xml/read/context.js';
export { parseXmlFragment } from './formats/xml/read/fragment.js';
export type { ParseXmlFragmentOptions } from './formats/xml/read/options.js';
export { type ParseXmlOptions, parseXml } from './formats/xml/read/parse.js';
export type { Repair } from './formats/xml/read/repairs.js';
export {
  type EncodeXmlOptions,
  encodeXml,
  type SerializeXmlOptions,
  serializeXml,
} from './formats/xml/write/serialize.js';
export { closest, matches, select, selectOne, updateAll } from './query/select.js';
export { fromJSON, type Packable, type Packed, type PackOptions, pack, unpack } from './storage/pack.js';
