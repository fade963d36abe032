/** Every point on which DOM Level 3 Core and today's DOM Standard contradict each other. */

import {
  LOOSE_ATTRIBUTE_NAMES,
  LOOSE_ELEMENT_NAMES,
  type NameRule,
  XML_NAMES,
} from '../../core/node/names.js';

export interface Standard {
  /** What `getAttribute` gives for an absent attribute. */
  readonly absentAttribute: null | '';
  /** What a document type gives for an absent identifier. */
  readonly absentIdentifier: '' | null;
  /** What a document without a URI gives for it. */
  readonly absentUri: 'about:blank' | null;
  readonly elementNames: NameRule;
  readonly attributeNames: NameRule;
  /** Whether a node of another document is adopted, or is a `WrongDocumentError`. */
  readonly adopts: boolean;
  /** Whether a document type belongs to a document from the start, and can be imported, or is read-only. */
  readonly ownsDoctypes: boolean;
  /** Whether `createElement` and `createAttribute` make nodes without a `localName`, which are set by `nodeName`. */
  readonly hasLevel1Nodes: boolean;
  /** Whether a document's root element or document type can be moved within it. */
  readonly movesWithinDocument: boolean;
  /** Whether a negative offset or count wraps around, or is an `IndexSizeError`. */
  readonly wrapsNegatives: boolean;
  /** Whether `]]>` in a new CDATA section, and `?>` in a new instruction, are refused. */
  readonly checksDelimiters: boolean;
  /** Whether `setAttributeNS` gives an existing attribute the new prefix. */
  readonly replacesPrefixes: boolean;
  /** Whether `lookupPrefix` passes over a prefix that a nearer declaration hides. */
  readonly skipsHiddenPrefixes: boolean;
  /** Whether lookups know `xml` undeclared, take `''` for no prefix, and answer outside any element. */
  readonly hasImpliedBindings: boolean;
  /** Whether `isEqualNode` compares the DTD, and an attribute's prefix and children. */
  readonly comparesDtd: boolean;
  /** Whether an attribute is an ID by being called `id`. */
  readonly hasIdsByName: boolean;
  /** Whether `textContent` has the white space in element content. */
  readonly hasAllSpaceInText: boolean;
  /** Whether `hasFeature` is true of anything. */
  readonly hasEveryFeature: boolean;
  /** Whether text and other nodes without a base of their own have their parent's `baseURI`. */
  readonly inheritsBaseUri: boolean;
}

export const BROWSER: Standard = {
  absentAttribute: null,
  absentIdentifier: '',
  absentUri: 'about:blank',
  elementNames: LOOSE_ELEMENT_NAMES,
  attributeNames: LOOSE_ATTRIBUTE_NAMES,
  adopts: true,
  ownsDoctypes: true,
  hasLevel1Nodes: false,
  movesWithinDocument: false,
  wrapsNegatives: true,
  checksDelimiters: true,
  replacesPrefixes: false,
  skipsHiddenPrefixes: false,
  hasImpliedBindings: true,
  comparesDtd: false,
  hasIdsByName: true,
  hasAllSpaceInText: true,
  hasEveryFeature: true,
  inheritsBaseUri: true,
};

export const LEVEL_3: Standard = {
  absentAttribute: '',
  absentIdentifier: null,
  absentUri: null,
  elementNames: XML_NAMES,
  attributeNames: XML_NAMES,
  adopts: false,
  ownsDoctypes: false,
  hasLevel1Nodes: true,
  movesWithinDocument: true,
  wrapsNegatives: false,
  checksDelimiters: false,
  replacesPrefixes: true,
  skipsHiddenPrefixes: true,
  hasImpliedBindings: false,
  comparesDtd: true,
  hasIdsByName: false,
  hasAllSpaceInText: false,
  hasEveryFeature: false,
  inheritsBaseUri: false,
};

export function isOurFeature(feature: unknown, version: unknown): boolean {
  const versions = /version$/i.test(String(feature)) ? /^(?:1\.[01])?$/ : /^(?:[123]\.0)?$/;
  return /^\+?(?:core|xml|xmlversion)$/i.test(String(feature)) && versions.test(String(version ?? ''));
}

export function hasFeature(standard: Standard, feature: unknown, version: unknown): boolean {
  return standard.hasEveryFeature || isOurFeature(feature, version);
}
