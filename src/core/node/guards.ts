import type {
  AttributeNode,
  BY_NODE_TYPE,
  CdataNode,
  CommentNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  EntityNode,
  EntityReferenceNode,
  FragmentNode,
  NotationNode,
  ProcessingInstructionNode,
  TextNode,
  TreeNode,
} from './types.js';

type DraftLike = { readonly [BY_NODE_TYPE]?: Record<TreeNode['nodeType'], unknown>; cloneNode(): unknown };

/** Narrows a record to a type of record, and a draft node to a type of draft node. */
interface Guard<N extends TreeNode> {
  <D extends DraftLike>(
    value: D | null | undefined,
  ): value is D & NonNullable<D[typeof BY_NODE_TYPE]>[N['nodeType']];
  (value: unknown): value is N;
}

function guard<N extends TreeNode>(nodeType: N['nodeType']): Guard<N> {
  return ((value: unknown) => (value as TreeNode | null | undefined)?.nodeType === nodeType) as Guard<N>;
}

/** Whether a value is an element. */
export const isElement = /* @__PURE__ */ guard<ElementNode>(1);
/** Whether a value is an attribute. */
export const isAttribute = /* @__PURE__ */ guard<AttributeNode>(2);
/** Whether a value is a Text node. A CDATA section is not. */
export const isText = /* @__PURE__ */ guard<TextNode>(3);
/** Whether a value is a CDATA section. */
export const isCdata = /* @__PURE__ */ guard<CdataNode>(4);
/** Whether a value is an entity reference. */
export const isEntityReference = /* @__PURE__ */ guard<EntityReferenceNode>(5);
/** Whether a value is an entity. */
export const isEntity = /* @__PURE__ */ guard<EntityNode>(6);
/** Whether a value is a processing instruction. */
export const isProcessingInstruction = /* @__PURE__ */ guard<ProcessingInstructionNode>(7);
/** Whether a value is a comment. */
export const isComment = /* @__PURE__ */ guard<CommentNode>(8);
/** Whether a value is a document. */
export const isDocument = /* @__PURE__ */ guard<DocumentNode>(9);
/** Whether a value is a document type. */
export const isDocumentType = /* @__PURE__ */ guard<DocumentTypeNode>(10);
/** Whether a value is a fragment. */
export const isFragment = /* @__PURE__ */ guard<FragmentNode>(11);
/** Whether a value is a notation. */
export const isNotation = /* @__PURE__ */ guard<NotationNode>(12);
