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
import { joinName } from '../../core/node/names.js';
import { own } from '../../core/node/own.js';
import {
  finish,
  isTemplate,
  list,
  makeAttribute,
  makeDocument,
  makeDocumentType,
  makeElement,
  makeEntityReference,
  makeFragment,
} from '../../core/node/records.js';
import { asXhtml } from '../../core/node/spelling.js';
import type { ContentNode, DataNode, DocumentNode, Name, TreeNode } from '../../core/node/types.js';
import { foldTree } from '../../core/util/walk.js';
import { expectLive, membersOf } from './members.js';
import type { LiveNode } from './types.js';

function nameOfLive({ namespaceURI, prefix, localName, nodeName }: Element | Attr): Name {
  return joinName(namespaceURI || null, prefix || null, localName ?? nodeName);
}

const captureAttribute = (attribute: Attr) => makeAttribute(nameOfLive(attribute), attribute.value);

function captureElement(element: Element, children: ContentNode[]): TreeNode {
  const record = makeElement(nameOfLive(element), Array.from(element.attributes, captureAttribute), children);
  const isXhtml =
    record.namespaceURI === HTML_NAMESPACE && membersOf(element.ownerDocument).contentType !== 'text/html';
  return isXhtml ? asXhtml(record) : record;
}

function capture(node: Node, children: ContentNode[]): TreeNode {
  switch (node.nodeType) {
    case ELEMENT_NODE:
      return captureElement(node as Element, children);
    case ATTRIBUTE_NODE:
      return captureAttribute(node as Attr);
    case TEXT_NODE:
    case CDATA_SECTION_NODE:
    case COMMENT_NODE:
      return finish({ nodeType: node.nodeType, data: (node as CharacterData).data } as DataNode);
    case ENTITY_REFERENCE_NODE:
      return makeEntityReference(node.nodeName, children);
    case PROCESSING_INSTRUCTION_NODE:
      return finish({
        nodeType: PROCESSING_INSTRUCTION_NODE,
        target: node.nodeName,
        data: (node as CharacterData).data,
      });
    case DOCUMENT_NODE: {
      const { contentType = 'application/xml', documentURI = 'about:blank' } = node as Document;
      const childNodes = list(children) as DocumentNode['childNodes'];
      return own({
        ...makeDocument({ contentType, documentURI: documentURI === 'about:blank' ? null : documentURI }),
        childNodes,
      });
    }
    case DOCUMENT_TYPE_NODE: {
      const { name, publicId, systemId } = node as DocumentType;
      return makeDocumentType(name, { publicId: publicId ?? '', systemId: systemId ?? '' });
    }
    case DOCUMENT_FRAGMENT_NODE:
      return makeFragment(children);
    default:
      return wrongType('the node', 'one of a type that browsers have', node.nodeName);
  }
}

/** What stands between a node's tags. For a template that is its content's children. */
function liveChildren(live: Node): Node[] {
  const node = membersOf(live);
  if (node.nodeType === ATTRIBUTE_NODE) return [];
  const hasContent = node.nodeType === ELEMENT_NODE && isTemplate(nameOfLive(node as Element));
  const { firstChild } = (hasContent && (node as HTMLTemplateElement).content) || node;
  const children: Node[] = [];
  for (let child = firstChild; child; child = membersOf(child).nextSibling) children.push(child);
  return children;
}

/** Captures a browser's (or jsdom's) node and all in it as frozen records. */
export function fromDom<N extends TreeNode = TreeNode>(node: LiveNode): N {
  return foldTree<Node, TreeNode>(expectLive(node, 'the node'), liveChildren, (live, children) =>
    capture(membersOf(live), children as ContentNode[]),
  ) as N;
}
