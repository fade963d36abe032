/** Building nodes, with every name and child checked. */
import { expectNullable, expectOptions, expectString, isObject, wrongType } from './arguments.js';
import {
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  HTML_NAMESPACE,
  MATHML_NAMESPACE,
  PROCESSING_INSTRUCTION_NODE,
  SVG_NAMESPACE,
  XLINK_NAMESPACE,
} from './constants.js';
import { fail } from './errors.js';
import { checkAttributes, checkChildren } from './hierarchy.js';
import {
  attributeName,
  attributeRule,
  checkName,
  declaredPrefix,
  LOOSE_ELEMENT_NAMES,
  prefixOf,
  unsplitName,
  validateAndExtract,
  XML_NAMES,
} from './names.js';
import { own, ownAttribute } from './own.js';
import {
  childrenOf,
  finish,
  list,
  makeAttribute,
  makeDocument,
  makeDocumentType,
  makeElement,
  makeEntity,
  makeEntityReference,
  makeFragment,
  makeNotation,
  makeText,
} from './records.js';
import { withValueNodes } from './text.js';
import type {
  AttributeNode,
  CdataNode,
  CommentNode,
  ContentNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  EntityNode,
  EntityReferenceNode,
  ExternalId,
  FragmentNode,
  Name,
  NotationNode,
  ProcessingInstructionNode,
  TextNode,
  TreeNode,
} from './types.js';

/** What can be given for children: strings become Text nodes, arrays and fragments are flattened. */
export type Children = TreeNode | string | null | undefined | false | readonly Children[];

/** Attributes by name, where `null`, `undefined` and `false` leave one out, or a list of attribute nodes. */
export type Attributes =
  Readonly<Record<string, string | number | null | undefined | false>> | readonly AttributeNode[] | null;

/** The nodes that a `Children` value stands for. */
export function flatten(children: Children): TreeNode[] {
  // Most edits give one node, which needs no stack.
  if (isObject(children) && children.nodeType !== DOCUMENT_FRAGMENT_NODE)
    return [own(children as TreeNode, 'a child')];
  const nodes: TreeNode[] = [];
  const pending = [children];
  while (pending.length > 0) {
    const next = pending.pop();
    if (next === null || next === undefined || next === false) continue;
    if (typeof next === 'string') {
      nodes.push(makeText(next));
    } else if (Array.isArray(next)) {
      for (let i = next.length - 1; i >= 0; i--) pending.push(next[i]);
    } else {
      const node = own(next as TreeNode, 'a child');
      if (node.nodeType !== DOCUMENT_FRAGMENT_NODE) nodes.push(node);
      else for (const child of node.childNodes) nodes.push(child);
    }
  }
  return nodes;
}

/** Checks the children of a record that was just made. */
function checked<N extends TreeNode>(node: N): N {
  checkChildren(node, childrenOf(('content' in node && node.content) || node));
  return node;
}

function contentOf(children: Children): ContentNode[] {
  return flatten(children) as ContentNode[];
}

/** The namespace that some attributes declare for a prefix. */
function declaredIn(attributes: Attributes | undefined, prefix: string | null): string | null {
  const value = Array.isArray(attributes)
    ? attributes.find((node) => declaredPrefix(ownAttribute(node)) === (prefix ?? ''))?.value
    : Reflect.get(Object(attributes), prefix === null ? 'xmlns' : `xmlns:${prefix}`);
  return typeof value === 'string' && value !== '' ? value : null;
}

function attributeNodes(owner: Name, attributes: Attributes | undefined): AttributeNode[] {
  if (attributes === undefined || attributes === null) return [];
  if (Array.isArray(attributes)) return attributes.map((node) => ownAttribute(node));
  if (!isObject(attributes) || typeof attributes.nodeType === 'number' || Symbol.iterator in attributes) {
    return wrongType(
      `the attributes of <${owner.nodeName}>`,
      'a plain object (children come third)',
      attributes,
    );
  }
  const rule = attributeRule(owner.namespaceURI);
  const lookup = (prefix: string): string | null =>
    prefix === owner.prefix ? owner.namespaceURI : declaredIn(attributes, prefix);
  return Object.entries(attributes).flatMap(([name, value]) => {
    if (value === null || value === undefined || value === false) return [];
    const data = typeof value === 'number' ? String(value) : expectString(value, `the attribute ${name}`);
    return makeAttribute(attributeName(name, rule, lookup), data);
  });
}

function buildElement(name: Name, attributes: Attributes | undefined, children: Children): ElementNode {
  const nodes = attributeNodes(name, attributes);
  checkAttributes(name, nodes);
  return checked(makeElement(name, nodes, contentOf(children)));
}

/** An element in no namespace, or in the one that its own `xmlns` attributes give it. */
export function element(name: string, attributes?: Attributes, ...children: Children[]): ElementNode {
  const prefix = prefixOf(checkName(name));
  const namespace = declaredIn(attributes, prefix);
  const full = validateAndExtract(namespace ?? prefix, name);
  return buildElement(namespace === null ? unsplitName(name) : full, attributes, children);
}

function withXLink(node: AttributeNode): AttributeNode {
  return node.namespaceURI === null && prefixOf(node.nodeName) === 'xlink'
    ? makeAttribute(validateAndExtract(XLINK_NAMESPACE, node.nodeName), node.value)
    : node;
}

/** An element in a namespace. `name` may have a prefix. In SVG and MathML, the prefix `xlink` needs no declaration. */
export function elementNS(
  namespace: string | null,
  name: string,
  attributes?: Attributes,
  ...children: Children[]
): ElementNode {
  const rule = namespace === HTML_NAMESPACE ? LOOSE_ELEMENT_NAMES : XML_NAMES;
  const full = validateAndExtract(namespace, name, rule);
  const knowsXLink =
    (namespace === SVG_NAMESPACE || namespace === MATHML_NAMESPACE) && !Array.isArray(attributes);
  return buildElement(
    full,
    knowsXLink ? attributeNodes(full, attributes).map(withXLink) : attributes,
    children,
  );
}

/** A builder like `element` whose elements are all in one namespace. */
export function inNamespace(namespace: string | null): typeof element {
  expectNullable(namespace, 'the namespace');
  return (name, attributes, ...children) => elementNS(namespace, name, attributes, children);
}

function buildAttribute(name: Name, value: Children): AttributeNode {
  const blank = makeAttribute(name, '');
  const children = flatten(value);
  checkChildren(blank, children);
  return children.length === 1 && 'data' in children[0] && children[0].data === ''
    ? blank
    : withValueNodes(blank, children);
}

/** An attribute node. Its value is a string, or several texts and entity references. */
export function attribute(name: string, ...value: Children[]): AttributeNode {
  return buildAttribute(
    attributeName(name, XML_NAMES, () => null),
    value,
  );
}

/** An attribute node in a namespace. */
export function attributeNS(namespace: string | null, name: string, ...value: Children[]): AttributeNode {
  return buildAttribute(validateAndExtract(namespace, name), value);
}

/** A Text node. */
export function text(data: string): TextNode {
  return makeText(expectString(data, 'the data'));
}

/** A CDATA section. One that holds `]]>` is split when it is written. */
export function cdata(data: string): CdataNode {
  return finish({ nodeType: CDATA_SECTION_NODE, data: expectString(data, 'the data') });
}

/** A comment. */
export function comment(data: string): CommentNode {
  return finish({ nodeType: COMMENT_NODE, data: expectString(data, 'the data') });
}

/** A processing instruction. */
export function processingInstruction(target: string, data = ''): ProcessingInstructionNode {
  checkName(target);
  if (expectString(data, 'the data').includes('?>')) {
    fail('InvalidCharacterError', `The data of the instruction <?${target}?> can't contain "?>"`);
  }
  return finish({ nodeType: PROCESSING_INSTRUCTION_NODE, target, data });
}

/** A fragment. */
export function fragment(...children: Children[]): FragmentNode {
  return checked(makeFragment(contentOf(children)));
}

/** A reference to an entity, with what it stands for as its children. */
export function entityReference(name: string, ...children: Children[]): EntityReferenceNode {
  return checked(makeEntityReference(checkName(name), contentOf(children)));
}

/** An entity for a document type's `entities`. */
export function entity(
  name: string,
  fields?: Partial<Omit<EntityNode, 'nodeType' | 'nodeName' | 'childNodes'>>,
  ...children: Children[]
): EntityNode {
  const childNodes = list(contentOf(children));
  return own({ ...makeEntity(checkName(name), { childNodes }), ...expectOptions(fields) });
}

/** A notation for a document type's `notations`. */
export function notation(name: string, identifiers?: Partial<ExternalId>): NotationNode {
  return own({ ...makeNotation(name, null, null), ...expectOptions(identifiers) });
}

/** A document type. Of its DTD, only `internalSubset` is written. */
export function documentType(
  name: string,
  fields?: Partial<Omit<DocumentTypeNode, 'nodeType' | 'nodeName'>>,
): DocumentTypeNode {
  return own({ ...makeDocumentType(checkName(name), {}), ...expectOptions(fields) });
}

function buildDocument(contentType: string, children: Children): DocumentNode {
  return checked(
    makeDocument({ contentType, childNodes: list(flatten(children)) as DocumentNode['childNodes'] }),
  );
}

/** An XML document without an XML declaration. */
export function xmlDocument(...children: Children[]): DocumentNode {
  return buildDocument('application/xml', children);
}

/** An HTML document. */
export function htmlDocument(...children: Children[]): DocumentNode {
  return buildDocument('text/html', children);
}
