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
  /** The element that an HTML fragment was parsed in, and the namespace of that. */
  readonly context?: string;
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
  /** Where an HTML start tag or comment stood, and where an end tag did, if the parser changed their order. */
  readonly place?: string;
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
  readonly spelling?: Spelling;
  readonly userData?: UserData;
}

/** The name of an element or attribute. */
export interface Name {
  /** The name as written, with its prefix and in its own case. */
  readonly nodeName: string;
  readonly namespaceURI: string | null;
  readonly prefix: string | null;
  readonly localName: string;
}

/** An element. */
export interface ElementNode extends Name, Annotated {
  readonly nodeType: 1;
  readonly attributes: List<AttributeNode>;
  readonly childNodes: List<ContentNode>;
  /** What an HTML `template` holds. */
  readonly content?: FragmentNode;
  /** Marks an HTML element from an XML document, where the case of names counts. */
  readonly caseSensitive?: true;
}

/** An attribute. */
export interface AttributeNode extends Name, Annotated {
  readonly nodeType: 2;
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
  readonly nodeType: 3;
  readonly data: string;
}

/** A CDATA section. */
export interface CdataNode extends Annotated {
  readonly nodeType: 4;
  readonly data: string;
}

/** A reference to an entity. Its children are read-only, and absent if the entity was not read. */
export interface EntityReferenceNode extends Annotated {
  readonly nodeType: 5;
  readonly nodeName: string;
  readonly childNodes: List<ContentNode>;
}

/** The identifiers of something that may live in another file. */
export interface ExternalId {
  readonly publicId: string | null;
  readonly systemId: string | null;
}

/** A general entity that a DTD declares. */
export interface EntityNode extends ExternalId, Annotated {
  readonly nodeType: 6;
  readonly nodeName: string;
  readonly notationName: string | null;
  /** What a reference to it is read as, or `null` if that is unknown. */
  readonly replacementText: string | null;
  /** The URI that `systemId` is relative to. */
  readonly baseURI: string | null;
  readonly xmlVersion: string | null;
  readonly xmlEncoding: string | null;
  readonly inputEncoding: string | null;
  readonly childNodes: List<ContentNode>;
}

/** A processing instruction. */
export interface ProcessingInstructionNode extends Annotated {
  readonly nodeType: 7;
  readonly target: string;
  readonly data: string;
}

/** A comment. */
export interface CommentNode extends Annotated {
  readonly nodeType: 8;
  readonly data: string;
}

/** An XML or HTML document. */
export interface DocumentNode extends Annotated {
  readonly nodeType: 9;
  readonly contentType: string;
  readonly documentURI: string | null;
  /** The version in the XML declaration, or `null` if there is no declaration. */
  readonly xmlVersion: string | null;
  readonly xmlEncoding: string | null;
  readonly xmlStandalone: boolean;
  /** The encoding that the document's bytes were read in, or `null` if it came as a string. */
  readonly inputEncoding: string | null;
  readonly childNodes: List<ElementNode | DocumentTypeNode | CommentNode | ProcessingInstructionNode>;
}

/** One attribute of an `<!ATTLIST>` declaration. */
export interface AttributeDeclaration {
  readonly element: string;
  readonly name: string;
  /** `CDATA`, `ID`, `NMTOKENS` and so on, or `ENUMERATION`. */
  readonly type: string;
  readonly defaultValue: string | null;
}

/** A document type, with what its DTD declares. */
export interface DocumentTypeNode extends Annotated {
  readonly nodeType: 10;
  readonly nodeName: string;
  /** Empty when absent, as in browsers. */
  readonly publicId: string;
  /** Empty when absent, as in browsers. */
  readonly systemId: string;
  readonly internalSubset: string | null;
  readonly entities: List<EntityNode>;
  readonly notations: List<NotationNode>;
  readonly attributeDeclarations: List<AttributeDeclaration>;
  /** The names of the elements that are declared to hold only elements. */
  readonly elementContent: List<string>;
}

/** A list of nodes without an element around it. */
export interface FragmentNode extends Annotated {
  readonly nodeType: 11;
  readonly childNodes: List<ContentNode>;
}

/** A notation that a DTD declares. */
export interface NotationNode extends ExternalId, Annotated {
  readonly nodeType: 12;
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
