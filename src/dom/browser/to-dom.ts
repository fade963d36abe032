import { wrongType } from '../../core/node/arguments.js';
import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  HTML_NAMESPACE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from '../../core/node/constants.js';
import { describeNode, fail } from '../../core/node/errors.js';
import { own } from '../../core/node/own.js';
import { childrenOf } from '../../core/node/records.js';
import type { AttributeNode, ElementNode, Name, TreeNode } from '../../core/node/types.js';
import { enterAndLeave } from '../../core/util/walk.js';
import { documentOf, expectLive, membersOf } from './members.js';
import type { LiveDocument } from './types.js';

/** An element from markup. The HTML parser makes names, such as `@click`, that a DOM's factories refuse. */
function parseTag(markup: string, document: Document): Element {
  const { body } = document.implementation.createHTMLDocument('');
  body.innerHTML = markup;
  return document.adoptNode(
    body.firstElementChild ?? fail('InvalidCharacterError', `This DOM can't make ${markup}`),
  );
}

const xmlDocumentOf = (document: Document): Document => document.implementation.createDocument(null, '');

/** Whether a name is like HTML's `o:p`, with a colon but no prefix. `createElementNS` would split it. */
const isUnsplit = (name: Name): boolean => name.prefix === null && name.localName.includes(':');

export function createAttribute(record: AttributeNode, document: Document): Attr {
  const { namespaceURI, nodeName } = record;
  let attribute: Attr;
  try {
    const isPlain = isUnsplit(record) || (namespaceURI === null && nodeName === 'xmlns');
    attribute = isPlain
      ? document.adoptNode(xmlDocumentOf(document).createAttribute(nodeName))
      : document.createAttributeNS(namespaceURI, nodeName);
  } catch {
    attribute = parseTag(`<p ${nodeName}>`, document).attributes[0].cloneNode() as Attr;
  }
  attribute.value = record.value;
  return attribute;
}

export function createElement(name: Name, document: Document): Element {
  const { namespaceURI, nodeName } = name;
  try {
    if (isUnsplit(name) && namespaceURI === null) {
      return document.adoptNode(xmlDocumentOf(document).createElement(nodeName));
    }
    if (!isUnsplit(name)) return document.createElementNS(namespaceURI, nodeName);
  } catch {
    // The parser takes more names than the factory does.
  }
  if (namespaceURI === HTML_NAMESPACE) return parseTag(`<${nodeName}>`, document);
  const root = parseTag(`<${namespaceURI?.endsWith('MathML') ? 'math' : 'svg'}><${nodeName}>`, document);
  return root.removeChild(root.firstChild as Element);
}

/**
 * Gives an element the state that it would have if it were parsed. The parser sets all attributes at once, and we
 * set one after another. So a `muted` attribute would not mute, and a range's `value` would be clamped before its
 * `max` is known.
 */
function initializeState(element: Element, record: ElementNode): void {
  if (record.namespaceURI !== HTML_NAMESPACE) return;
  if (/^(?:video|audio)$/.test(record.localName) && element.hasAttribute('muted'))
    (element as HTMLMediaElement).muted = true;
  if (record.localName !== 'input' || !/^range$/i.test(element.getAttribute('type') ?? '')) return;
  const value = element.getAttribute('value');
  element.setAttribute('value', value ?? '');
  if (value === null) element.removeAttribute('value');
}

function createNode(node: TreeNode, document: Document): Node {
  switch (node.nodeType) {
    case ELEMENT_NODE: {
      const element = createElement(node, document);
      for (const attribute of node.attributes) {
        element.setAttributeNodeNS(createAttribute(attribute, document));
      }
      initializeState(element, node);
      return element;
    }
    case ATTRIBUTE_NODE:
      return createAttribute(node, document);
    case TEXT_NODE:
      return document.createTextNode(node.data);
    case CDATA_SECTION_NODE:
      return Object.assign(document.adoptNode(xmlDocumentOf(document).createCDATASection('')), {
        data: node.data,
      });
    case PROCESSING_INSTRUCTION_NODE:
      return Object.assign(document.createProcessingInstruction(node.target, ''), { data: node.data });
    case COMMENT_NODE:
      return document.createComment(node.data);
    case DOCUMENT_NODE: {
      const blank =
        node.contentType === 'text/html'
          ? document.implementation.createHTMLDocument('')
          : xmlDocumentOf(document);
      while (blank.lastChild) blank.removeChild(blank.lastChild);
      return blank;
    }
    case DOCUMENT_TYPE_NODE:
      return document.implementation.createDocumentType(node.nodeName, node.publicId, node.systemId);
    case ENTITY_REFERENCE_NODE:
    case DOCUMENT_FRAGMENT_NODE:
      return document.createDocumentFragment();
    default:
      return fail('NotSupportedError', `A browser's DOM has nothing like ${describeNode(node)}`);
  }
}

/** What goes into a node's live node. A template's content comes as a fragment, the only one that is ever a child. */
function partsToBuild(node: TreeNode): readonly TreeNode[] {
  if (node.nodeType === ATTRIBUTE_NODE) return [];
  const { content } = node as ElementNode;
  return content ? [content, ...childrenOf(node)] : childrenOf(node);
}

/**
 * Live nodes for a tree. Each is appended only when it is complete, since a DOM's insertion costs the parent's
 * depth.
 */
export function build(root: TreeNode, document: Document): Node {
  /** The live nodes from the root down to the one that is being filled. */
  const open: Node[] = [];
  const enter = (node: TreeNode): readonly TreeNode[] => {
    const parent = open.at(-1);
    if (!parent) open.push(createNode(node, document));
    else if (node.nodeType === DOCUMENT_FRAGMENT_NODE)
      open.push((parent as HTMLTemplateElement).content ?? parent);
    else open.push(createNode(node, documentOf(parent)));
    return partsToBuild(node);
  };
  const leave = (node: TreeNode): void => {
    if (open.length === 1) return;
    const live = open.pop() as Node;
    if (node.nodeType !== DOCUMENT_FRAGMENT_NODE) membersOf(open[open.length - 1]).appendChild(live);
  };
  enterAndLeave([root], enter, leave);
  return open[0];
}

/**
 * Builds live nodes of `document` for a tree. An entity reference gives its content. Nothing is
 * sanitized: a script or event handler in the tree will run once it is in a page.
 */
export function toDom<Live>(node: TreeNode, document: LiveDocument<Live>): Live {
  if (membersOf(expectLive(document, 'the document')).nodeType !== DOCUMENT_NODE) {
    wrongType('the document', 'a live document', document);
  }
  return build(own(node), documentOf(document as unknown as Document)) as Live;
}
