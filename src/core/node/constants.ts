/** The `nodeType` of an element. */
export const ELEMENT_NODE = 1;
/** The `nodeType` of an attribute. */
export const ATTRIBUTE_NODE = 2;
/** The `nodeType` of a Text node. */
export const TEXT_NODE = 3;
/** The `nodeType` of a CDATA section. */
export const CDATA_SECTION_NODE = 4;
/** The `nodeType` of an entity reference. */
export const ENTITY_REFERENCE_NODE = 5;
/** The `nodeType` of an entity. */
export const ENTITY_NODE = 6;
/** The `nodeType` of a processing instruction. */
export const PROCESSING_INSTRUCTION_NODE = 7;
/** The `nodeType` of a comment. */
export const COMMENT_NODE = 8;
/** The `nodeType` of a document. */
export const DOCUMENT_NODE = 9;
/** The `nodeType` of a document type. */
export const DOCUMENT_TYPE_NODE = 10;
/** The `nodeType` of a fragment. */
export const DOCUMENT_FRAGMENT_NODE = 11;
/** The `nodeType` of a notation. */
export const NOTATION_NODE = 12;

/** The other node is in another tree. */
export const DOCUMENT_POSITION_DISCONNECTED = 1;
/** The other node comes earlier. */
export const DOCUMENT_POSITION_PRECEDING = 2;
/** The other node comes later. */
export const DOCUMENT_POSITION_FOLLOWING = 4;
/** The other node is an ancestor. */
export const DOCUMENT_POSITION_CONTAINS = 8;
/** The other node is a descendant. */
export const DOCUMENT_POSITION_CONTAINED_BY = 16;
/** The order is stable, but no standard defines it. */
export const DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC = 32;

/** The namespace of HTML and XHTML elements. */
export const HTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
/** The namespace of SVG elements. */
export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
/** The namespace of MathML elements. */
export const MATHML_NAMESPACE = 'http://www.w3.org/1998/Math/MathML';
/** The namespace of `xlink:href` and its kin. */
export const XLINK_NAMESPACE = 'http://www.w3.org/1999/xlink';
/** The namespace that the prefix `xml` always has. */
export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
/** The namespace of namespace declarations. */
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
