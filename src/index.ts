export { apply } from './change/apply.js';
export { normalizeOperations } from './change/normalize-operations.js';
export { invert, type Operation } from './change/operation.js';
export {
  type MapOptions,
  mapPath,
  mapPoint,
  mapRange,
  type Point,
  type PointRange,
} from './change/points.js';
export { diff } from './diff/diff.js';
export { type KeyedChild, keyedChildren } from './diff/keys.js';
export type { DiffOptions } from './diff/matching.js';
export {
  type NormalizeError,
  type NormalizeParameters,
  normalizeDocument,
} from './document/normalize-document.js';
export { locate, pathAtOffset, type SourceRange } from './document/positions.js';
export { checkRoundTrip, type RoundTripOptions } from './document/round-trip.js';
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
export { fromRange, toRange } from './dom/interfaces/stored-ranges.js';
export type { DraftNodeIterator, DraftTreeWalker } from './dom/interfaces/traversal.js';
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
} from './history/history.js';
export type { HistoryStep, TreeHistory } from './history/record.js';
export { type EncodeHtmlOptions, encodeHtml } from './html/encode.js';
export {
  type ParseHtmlFragmentOptions,
  type ParseHtmlOptions,
  parseHtml,
  parseHtmlFragment,
} from './html/parse.js';
export { type SerializeHtmlOptions, serializeHtml } from './html/serialize.js';
export { keepLayout } from './layout/keep-layout.js';
export { fromDom } from './live/from-dom.js';
export { patchDom } from './live/patch-dom.js';
export { toDom } from './live/to-dom.js';
export type { Source } from './markup/encodings.js';
export type { Limits } from './markup/limits.js';
export type { Problem } from './markup/writer.js';
export type { Conflict, MergeOptions } from './merge/conflicts.js';
export { type Merged, merge } from './merge/merge.js';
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
} from './node/builders.js';
export * from './node/constants.js';
export { isEqualNode } from './node/equality.js';
export { LimitError, ParseError } from './node/errors.js';
export * from './node/guards.js';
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
} from './node/types.js';
export { closest, matches, select, selectOne, updateAll } from './query/select.js';
export { type RebaseOptions, rebase } from './rebase/rebase.js';
export { fromJSON, type Packable, type Packed, type PackOptions, pack, unpack } from './storage/pack.js';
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
} from './tree/attributes.js';
export { baseURI } from './tree/base-uri.js';
export { appendChild, insertBefore, type NewChildren, removeChild, replaceChild } from './tree/children.js';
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
} from './tree/cursor.js';
export {
  appendData,
  deleteData,
  insertData,
  replaceData,
  setNodeValue,
  setTextContent,
  splitText,
  substringData,
} from './tree/data.js';
export { stripIndentation } from './tree/indentation.js';
export { isDefaultNamespace, lookupNamespaceURI, lookupPrefix } from './tree/namespaces.js';
export { cloneNode, getUserData, renameNode, setPrefix, setUserData } from './tree/node.js';
export { isNormalized, type NormalizeOptions, normalize } from './tree/normalize.js';
export { compareDocumentPosition } from './tree/position.js';
export { produceNode } from './tree/produce.js';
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
} from './tree/read.js';
export { type Replacement, transform, updateAt } from './tree/update.js';
export { parseXmlFragment } from './xml/read/fragment.js';
export type { ParseXmlFragmentOptions } from './xml/read/options.js';
export { type ParseXmlOptions, parseXml } from './xml/read/parse.js';
export type { EntityRequest, EntityResolver } from './xml/read/reading.js';
export type { Repair } from './xml/read/repairs.js';
export {
  type EncodeXmlOptions,
  encodeXml,
  type SerializeXmlOptions,
  serializeXml,
} from './xml/write/serialize.js';
