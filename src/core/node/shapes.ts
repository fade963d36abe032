/** The fields that each type of record has, and the checks of one record that came from elsewhere. */
import { expectBoolean, expectObject, expectString, expectStringOrNull, wrongType } from './arguments.js';
import {
  ATTRIBUTE_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_NODE,
  NOTATION_NODE,
} from './constants.js';
import { describeNode, fail, quote } from './errors.js';
import { checkAttributes, checkChildren } from './hierarchy.js';
import { ownJson } from './json.js';
import { checkName, checkNamespace, LOOSE_ELEMENT_NAMES, PARSED_ATTRIBUTE_NAMES } from './names.js';
import { childrenOf, EMPTY, isTemplate } from './records.js';
import { ownSpelling } from './spelling.js';
import type { ElementNode, Name, TreeNode } from './types.js';

/** Checks a field's value and gives its frozen form, or `undefined` to leave the field out. */
type FieldCheck = (value: unknown, what: string) => unknown;

const optional =
  (field: FieldCheck, absent?: unknown): FieldCheck =>
  (value, what) =>
    value === undefined ? absent : field(value, what);
const nullable: FieldCheck = expectStringOrNull;
const nonEmpty: FieldCheck = (value, what) => nullable(value, what) || null;
const flag =
  (marked: boolean): FieldCheck =>
  (value, what) =>
    value !== undefined && expectBoolean(value, what) === marked ? marked : undefined;
const listOf = (check: FieldCheck): FieldCheck =>
  optional((value, what) => {
    const items = ownJson(value, what);
    if (!Array.isArray(items)) return wrongType(what, 'an array', value);
    for (const item of items) check(item, `each of ${what}`);
    return items;
  }, EMPTY);

const declaration: FieldCheck = (value, what) => {
  const { element, name, type, defaultValue } = expectObject(value, what);
  for (const part of [element, name, type, defaultValue === null ? '' : defaultValue]) {
    expectString(part, `a field of ${what}`);
  }
};
const userData: FieldCheck = optional((value, what) => {
  const data = expectObject(ownJson(value, what), what);
  return Object.keys(data).length > 0 ? data : undefined;
});

/** The fields of one type of record. */
export interface Shape {
  /** The fields that hold plain values. */
  readonly fields: Readonly<Record<string, FieldCheck>>;
  /** The fields that hold nodes: a list of them, or for `content` one. */
  readonly parts: readonly Part[];
}

export type Part = 'attributes' | 'childNodes' | 'content' | 'entities' | 'notations';

function shape(fields: Record<string, FieldCheck>, ...parts: Part[]): Shape {
  return { fields: { ...fields, spelling: ownSpelling, userData }, parts };
}

const data = { data: expectString };
const named = { nodeName: expectString };
const qualified = { ...named, namespaceURI: nonEmpty, prefix: nonEmpty, localName: expectString };
const external = { ...named, publicId: nullable, systemId: nullable };
const encoded = { xmlVersion: nullable, xmlEncoding: nullable, inputEncoding: nullable };

const SHAPES: readonly Shape[] = [
  shape({ ...qualified, caseSensitive: flag(true) }, 'attributes', 'childNodes', 'content'),
  shape(
    {
      ...qualified,
      value: expectString,
      specified: flag(false),
      defaultValue: optional(expectString),
      isId: flag(true),
    },
    'childNodes',
  ),
  shape(data),
  shape(data),
  shape(named, 'childNodes'),
  shape(
    { ...external, notationName: nullable, replacementText: nullable, baseURI: nullable, ...encoded },
    'childNodes',
  ),
  shape({ target: (value) => checkName(value), ...data }),
  shape(data),
  shape(
    {
      contentType: optional(expectString, 'application/xml'),
      documentURI: nullable,
      ...encoded,
      xmlStandalone: optional(expectBoolean, false),
    },
    'childNodes',
  ),
  shape(
    {
      ...named,
      publicId: (value, what) => nullable(value, what) ?? '',
      systemId: (value, what) => nullable(value, what) ?? '',
      internalSubset: nullable,
      attributeDeclarations: listOf(declaration),
      elementContent: listOf(expectString),
    },
    'entities',
    'notations',
  ),
  shape({}, 'childNodes'),
  shape(external),
];

/** The shape of a record, or `undefined` if its `nodeType` is none of the twelve. */
export function shapeOf(record: { readonly nodeType?: unknown }): Shape | undefined {
  return typeof record.nodeType === 'number' ? SHAPES[record.nodeType - 1] : undefined;
}

/** Refuses a name whose fields disagree, or that no parser or DOM call could have made. */
export function checkNameFields(name: Name, nodeType: number): void {
  const { nodeName, prefix, localName } = name;
  if (nodeName !== (prefix === null ? localName : `${prefix}:${localName}`)) {
    fail(
      'NamespaceError',
      `The nodeName ${quote(nodeName)} doesn't fit the prefix and localName ${quote(localName)}`,
    );
  }
  const rule = nodeType === ELEMENT_NODE ? LOOSE_ELEMENT_NAMES : PARSED_ATTRIBUTE_NAMES;
  checkName(localName, rule);
  if (prefix === null) return;
  checkName(prefix, PARSED_ATTRIBUTE_NAMES);
  checkNamespace(name);
}

/** Refuses an element whose parts are valid nodes, but can't stand where they do. */
export function checkParts(element: ElementNode): ElementNode {
  checkChildren(element, element.childNodes);
  checkTypes(element.attributes, ATTRIBUTE_NODE, 'attributes');
  checkAttributes(element, element.attributes);
  if (isTemplate(element) !== (element.content?.nodeType === DOCUMENT_FRAGMENT_NODE)) {
    throw new TypeError(
      `An HTML template, and no other element, has a fragment as content: see ${describeNode(element)}`,
    );
  }
  if (element.content) checkTypes([element.content], DOCUMENT_FRAGMENT_NODE, 'content');
  return element;
}

function checkTypes(nodes: readonly TreeNode[], nodeType: number, part: Part): void {
  for (let i = 0; i < nodes.length; i++) {
    if (nodes[i].nodeType !== nodeType) wrongType(`a nodeType in ${part}`, `${nodeType}`, nodes[i].nodeType);
  }
}

/** Applies the DOM's rules to one record whose fields have the right types and whose parts are valid. */
export function checkRules(node: TreeNode): void {
  if ('localName' in node) checkNameFields(node, node.nodeType);
  else if ('nodeName' in node && node.nodeType !== DOCUMENT_TYPE_NODE) checkName(node.nodeName);
  if (node.nodeType === ELEMENT_NODE) checkParts(node);
  else if ('childNodes' in node) checkChildren(node, childrenOf(node));
  if (node.nodeType === DOCUMENT_TYPE_NODE) {
    checkTypes(node.entities, ENTITY_NODE, 'entities');
    checkTypes(node.notations, NOTATION_NODE, 'notations');
  }
}
