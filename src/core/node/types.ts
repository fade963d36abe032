/**
 * A frozen array. Calling a method that would change it is a type error.
 *
 * It is not `ReadonlyArray` because that can't be assigned to a field of an immer draft, and
 * `state.doc = parseXml(source)` should compile.
 */
export interface List<T> extends Array<T> {
  readonly [index: number]: T;
  readonly length: number;
  push(this: never, ...items: T[]): number;
  unshift(this: never, ...items: T[]): number;
  pop(this: never): T | undefined;
  shift(this: never): T | undefined;
  splice(this: never, start: number, count?: number, ...items: T[]): T[];
  sort(this: never, compare?: (a: T, b: T) => number): this;
  reverse(this: never): T[];
  fill(this: never, value: T, start?: number, end?: number): this;
  copyWithin(this: never, target: number, start: number, end?: number): this;
}

/** A value that `JSON.stringify` keeps whole. */
export type Json = null | boolean | number | string | object;

/** Values that stay with a node through edits, and are not part of its XML or HTML. */
export interface UserData {
  readonly [key: string]: Json;
}

/** Says that `length` code units of a value, from `offset` on, were spelled as `source`. */
export interface Mark {
  readonly offset: number;
  readonly length: number;
  readonly source: string;
}

/** How a source spelled a node, where the serializer would spell it otherwise. Only ever a hint. */
export interface Spelling {
  /** References and line ends in character data or an attribute's value. */
  readonly marks?: List<Mark>;
  /** The space before an attribute or an instruction's data. In HTML also what the parser ignored before a node. */
  readonly before?: string;
  /** An attribute's `=` with the space around it. In HTML, `''` for a bare attribute. */
  readonly equals?: string;
  /** An attribute's quote. */
  readonly quote?: string;
  /** The space before a start tag's `>`. */
  readonly start?: string;
  /** The space before an empty-element tag's `/>`. On an entity reference it says that the entity is empty. */
  readonly empty?: string;
  /** The space before an end tag's `>`. On an element without children it asks for `<a></a>`. */
  readonly end?: string;
  /** References that expand to nothing and touch no text. Here `offset` counts children. */
  readonly silent?: List<Mark>;
  /** A document type's whole declaration, a document's XML declaration, or a whole HTML comment. */
  readonly source?: string;
  /** `'html'` on a page or fragment that was parsed with its spelling. Without it, HTML is written with no hints. */
  readonly syntax?: string;
  /** The element that an HTML fragment was parsed in. */
  readonly context?: string;
  /** The namespace of `context`. */
  readonly contextNamespace?: string;
  /** The name of an HTML element or attribute, in the case in which it was written. */
  readonly name?: string;
  /** `''` if an HTML element's start tag was left out. */
  readonly startTag?: string;
  /** An HTML element's whole end tag, or `''` if that was left out. */
  readonly endTag?: string;
  /** What came after an HTML element whose end tag was left out, where the standard doesn't allow that. */
  readonly follower?: string;
  /** The line end after the start tag of `pre`, which is not part of its text. */
  readonly lead?: string;
  /** What HTML's parser ignored before an end tag or the end of the input. */
  readonly last?: string;
  /** The space after `</body>`, which the parser adds to the body's last text. */
  readonly moved?: string;
  /** Where an HTML start tag or comment stood, if the parser changed the order. */
  readonly place?: string;
  /** Where an HTML end tag stood, if the parser changed the order. */
  readonly endPlace?: string;
  /** An outline of what a `noscript` hid from a browser with scripts, if its end tag was not where it ends. */
  readonly hidden?: string;
  /** What the source had in an HTML element or root that no hint may keep: a line with a position for each. */
  readonly lost?: string;
  /** A document's byte-order mark, or `''` if it came as UTF-16 without one. */
  readonly bom?: string;
  /** The encoding that a document declared, where it was read in another. */
  readonly overridden?: string;
  /** The pairs of bytes, in hexadecimal, that a document's file had where its encoding is written otherwise. */
  readonly pairs?: string;
  /** The line end that a document mostly uses. */
  readonly lineEnd?: string;
  /** The space before each child of a document, and after the last. */
  readonly gaps?: List<string>;
  /** A short label for each child that `gaps` was measured on, to find them again after an edit. */
  readonly labels?: List<string>;
}

/** The fields that any node may have. */
export interface Annotated {
  /** How the source wrote this node, for the serializer. It doesn't count for equality. */
  readonly spelling?: Spelling;
  /** Your own JSON values by key, from `setUserData`. They are not written as XML or HTML. */
  readonly userData?: UserData;
}

/** The name of an element or attribute. */
export interface Name {
  /** The name as written, with its prefix and in its own case. */
  readonly nodeName: string;
  /** `null` for no namespace. An attribute without a prefix is not in its element's. */
  readonly namespaceURI: string | null;
  /** The part of the name before the colon, or `null`. */
  readonly prefix: string | null;
  /** The name without its prefix. */
  readonly localName: string;
}

/** An element. */
export interface ElementNode extends Name, Annotated {
  /** `ELEMENT_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 1;
  /** In order, with namespace declarations and the DTD's defaults. `getAttribute` finds a value by name. */
  readonly attributes: List<AttributeNode>;
  /** All children, text and comments too. What a template holds is in `content`. */
  readonly childNodes: List<ContentNode>;
  /** What an HTML `template` holds. */
  readonly content?: FragmentNode;
  /** Marks an HTML element from an XML document, where the case of names counts. */
  readonly caseSensitive?: true;
}

/** An attribute. */
export interface AttributeNode extends Name, Annotated {
  /** `ATTRIBUTE_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 2;
  /** The text, with references expanded. */
  readonly value: string;
  /** Present only where the value is not one plain text. */
  readonly childNodes?: List<TextNode | EntityReferenceNode>;
  /** Marks an attribute that the DTD supplied. */
  readonly specified?: false;
  /** The DTD's default, which comes back when the attribute is removed. */
  readonly defaultValue?: string;
  /** Marks an attribute that identifies its element. */
  readonly isId?: true;
}

/** A Text node. */
export interface TextNode extends Annotated {
  /** `TEXT_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 3;
  /** The characters, with nothing escaped: `<`, and not `&lt;`. */
  readonly data: string;
}

/** A CDATA section. */
export interface CdataNode extends Annotated {
  /** `CDATA_SECTION_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 4;
  /** What stands between `<![CDATA[` and `]]>`. */
  readonly data: string;
}

/** A reference to an entity. Its children are read-only, and absent if the entity was not read. */
export interface EntityReferenceNode extends Annotated {
  /** `ENTITY_REFERENCE_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 5;
  /** The entity's name, without `&` and `;`. */
  readonly nodeName: string;
  /** What the reference expands to. Edits can't reach into it. */
  readonly childNodes: List<ContentNode>;
}

/** The identifiers of something that may live in another file. */
export interface ExternalId {
  /** The identifier after `PUBLIC` in the declaration, or `null`. */
  readonly publicId: string | null;
  /** The URI in the declaration, as written, or `null`. */
  readonly systemId: string | null;
}

/** A general entity that a DTD declares. */
export interface EntityNode extends ExternalId, Annotated {
  /** `ENTITY_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 6;
  /** The name that references use, without `&` and `;`. */
  readonly nodeName: string;
  /** The name after `NDATA` for an unparsed entity, and `null` for a parsed one. */
  readonly notationName: string | null;
  /** What a reference to it is read as, or `null` if that is unknown. */
  readonly replacementText: string | null;
  /** The URI that `systemId` is relative to. */
  readonly baseURI: string | null;
  /** The version that an external entity's text declaration names, or `null`. */
  readonly xmlVersion: string | null;
  /** The encoding that an external entity's text declaration names, or `null`. */
  readonly xmlEncoding: string | null;
  /** The encoding that an external entity's bytes were read in, or `null`. */
  readonly inputEncoding: string | null;
  /** The replacement text as nodes. Empty if that is unknown. */
  readonly childNodes: List<ContentNode>;
}

/** A processing instruction. */
export interface ProcessingInstructionNode extends Annotated {
  /** `PROCESSING_INSTRUCTION_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 7;
  /** The name after `<?`, such as `xml-stylesheet`. */
  readonly target: string;
  /** All from the space after the target up to `?>`, as one string, even if it looks like attributes. */
  readonly data: string;
}

/** A comment. */
export interface CommentNode extends Annotated {
  /** `COMMENT_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 8;
  /** What stands between `<!--` and `-->`, spaces included. */
  readonly data: string;
}

/** An XML or HTML document. */
export interface DocumentNode extends Annotated {
  /** `DOCUMENT_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 9;
  /** The media type. With `'text/html'` the document follows HTML's rules for names, and else XML's. */
  readonly contentType: string;
  /** Where the document is from, which relative URIs are resolved against, or `null`. */
  readonly documentURI: string | null;
  /** The version in the XML declaration, or `null` if there is no declaration. */
  readonly xmlVersion: string | null;
  /** The encoding that the XML declaration names, or `null`. */
  readonly xmlEncoding: string | null;
  /** Whether the XML declaration says `standalone="yes"`. */
  readonly xmlStandalone: boolean;
  /** The encoding that the document's bytes were read in, or `null` if it came as a string. */
  readonly inputEncoding: string | null;
  /** The root element and what stands around it. That is never text, nor the XML declaration. */
  readonly childNodes: List<ElementNode | DocumentTypeNode | CommentNode | ProcessingInstructionNode>;
}

/** One attribute of an `<!ATTLIST>` declaration. */
export interface AttributeDeclaration {
  /** The name of the element that it is declared for, prefix included. */
  readonly element: string;
  /** The attribute's name, prefix included. */
  readonly name: string;
  /** `CDATA`, `ID`, `NMTOKENS` and so on, or `ENUMERATION`. */
  readonly type: string;
  /** The default or fixed value. `null` for `#IMPLIED` and `#REQUIRED`. */
  readonly defaultValue: string | null;
}

/** A document type, with what its DTD declares. */
export interface DocumentTypeNode extends Annotated {
  /** `DOCUMENT_TYPE_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 10;
  /** The name after `<!DOCTYPE`, which should be the root element's. */
  readonly nodeName: string;
  /** Empty when absent, as in browsers. */
  readonly publicId: string;
  /** Empty when absent, as in browsers. */
  readonly systemId: string;
  /** The declarations between the square brackets, as text, or `null`. */
  readonly internalSubset: string | null;
  /** The general entities that were declared. Parameter entities are not among them. */
  readonly entities: List<EntityNode>;
  /** The `<!NOTATION>` declarations that were read. */
  readonly notations: List<NotationNode>;
  /** The attributes of the `<!ATTLIST>` declarations that were read, which give defaults and IDs. */
  readonly attributeDeclarations: List<AttributeDeclaration>;
  /** The names of the elements that are declared to hold only elements. */
  readonly elementContent: List<string>;
}

/** A list of nodes without an element around it. */
export interface FragmentNode extends Annotated {
  /** `DOCUMENT_FRAGMENT_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 11;
  /** The nodes that take the fragment's place when it is inserted. */
  readonly childNodes: List<ContentNode>;
}

/** A notation that a DTD declares. */
export interface NotationNode extends ExternalId, Annotated {
  /** `NOTATION_NODE`. Comparing it narrows a `TreeNode` to this type. */
  readonly nodeType: 12;
  /** The name by which an unparsed entity refers to it. */
  readonly nodeName: string;
}

/** A node whose value is its `data`. */
export type DataNode = TextNode | CdataNode | CommentNode | ProcessingInstructionNode;

/** A node that an element can hold. */
export type ContentNode = ElementNode | DataNode | EntityReferenceNode;

/** A node that always has `childNodes`. */
export type ContainerNode = ElementNode | DocumentNode | FragmentNode | EntityReferenceNode | EntityNode;

/** Any node: a deeply frozen plain record, told apart by `nodeType`. */
export type TreeNode = ContainerNode | DataNode | AttributeNode | DocumentTypeNode | NotationNode;

/** A child's index, `'content'` for a template's content, or `'@0'` for the first attribute. */
export type PathStep = number | 'content' | `@${number}`;

/** The way from a root to one of its nodes. */
export type Path = List<PathStep>;

export declare const BY_NODE_TYPE: unique symbol;
