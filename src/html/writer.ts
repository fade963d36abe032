/** The HTML standard's serialization, which on its own would let some text turn into markup. */

import { type Frame, Writer } from '../markup/writer.js';
import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  HTML_NAMESPACE,
  MATHML_NAMESPACE,
  PROCESSING_INSTRUCTION_NODE,
  SVG_NAMESPACE,
  XLINK_NAMESPACE,
  XML_NAMESPACE,
} from '../node/constants.js';
import { asciiLowerCase } from '../node/names.js';
import { childrenOf } from '../node/records.js';
import { isTextual } from '../node/text.js';
import type { AttributeNode, DocumentTypeNode, ElementNode, TreeNode } from '../node/types.js';
import { findAttribute } from '../tree/attributes.js';
import { DROPS_NEWLINE, ESCAPABLE_TEXT, RAW_TEXT, VOID } from './elements.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\xA0': '&nbsp;',
};

const escaped = (text: string, special: RegExp): string =>
  text.replace(special, (character) => ESCAPES[character]);

/** How the parser will read a start tag. It goes by the names around it, whatever namespaces the tree has. */
type Mode = 'html' | 'svg' | 'math' | 'mathText';

function modeInside(element: ElementNode, name: string, outside: Mode): Mode {
  if (outside === 'svg') return /^(?:foreignobject|desc|title)$/.test(name) ? 'html' : 'svg';
  if (outside === 'html' || (outside === 'mathText' && !/^(?:mglyph|malignmark)$/.test(name))) {
    return name === 'svg' || name === 'math' ? name : 'html';
  }
  if (name === 'svg' && element.namespaceURI === SVG_NAMESPACE) return 'svg';
  if (/^m(?:[ions]|text)$/.test(name)) return 'mathText';
  const encoding = name === 'annotation-xml' ? findAttribute(element, 'encoding')?.value : undefined;
  return /^(?:text\/html|application\/xhtml\+xml)$/i.test(encoding ?? '') ? 'html' : 'math';
}

/** Whether the parser would end an element inside its content, or a script not at its end tag. */
function endsWrongly(name: string, content: string): boolean {
  if (name !== 'script') {
    return name !== 'plaintext' && new RegExp(`</${name}[\\t\\n\\f\\r />]`, 'i').test(content);
  }
  let state: 'plain' | 'comment' | 'nested' = 'plain';
  for (const [token] of content.matchAll(/<!(?=--)|-->|<\/?script[\t\n\f\r />]/gi)) {
    if (token === '-->') state = 'plain';
    else if (token === '<!') state = state === 'plain' ? 'comment' : state;
    else if (token[1] !== '/') state = state === 'comment' ? 'nested' : state;
    else if (state === 'nested') state = 'comment';
    else return true;
  }
  return state === 'nested';
}

interface HtmlFrame extends Frame {
  /** The name in the tags, or `null` if there are none. */
  readonly tag: string | null;
  readonly mode: Mode;
  readonly isRaw: boolean;
  /** For an element whose content is read as text, the output before that content. */
  readonly heldOutput: string | null;
  /** The nearest `select` or `frameset`, in which the parser skips most start tags. */
  readonly skipper: string | null;
  readonly isInNoscript: boolean;
}

export interface HtmlSettings {
  readonly scripting: boolean;
  readonly doctypeIds: boolean;
  /** Writes just what a browser's `innerHTML` gives, and so refuses and mends nothing. */
  readonly asBrowser: boolean;
  /** Leaves out the root's own tags. */
  readonly isInner: boolean;
}

const OUTSIDE = {
  tag: null,
  mode: 'html',
  isRaw: false,
  heldOutput: null,
  skipper: null,
  isInNoscript: false,
} as const;

function attributeName({ namespaceURI, localName, nodeName }: AttributeNode): string {
  return namespaceURI === XML_NAMESPACE
    ? `xml:${localName}`
    : namespaceURI === XLINK_NAMESPACE
      ? `xlink:${localName}`
      : nodeName;
}

function attribute(node: AttributeNode): string {
  return `${attributeName(node)}="${escaped(node.value, /[&<>"\xA0]/g)}"`;
}

export class HtmlWriter extends Writer<HtmlFrame> {
  protected readonly format = 'HTML';

  constructor(private readonly settings: HtmlSettings) {
    super();
  }

  private check(isFine: boolean, node: TreeNode, reason: string): void {
    if (!isFine && !this.settings.asBrowser) this.refuse(node, reason);
  }

  protected enter(node: TreeNode, parent: HtmlFrame | undefined): HtmlFrame | null {
    if (node.nodeType === ELEMENT_NODE) return this.enterElement(node, parent);
    if (isTextual(node)) {
      this.output += parent?.isRaw ? node.data : escaped(node.data, /[&<>\xA0]/g);
    } else if (node.nodeType === ATTRIBUTE_NODE) {
      this.output += attribute(node);
    } else if (node.nodeType === DOCUMENT_TYPE_NODE) {
      this.output += this.doctype(node);
    } else if (node.nodeType === COMMENT_NODE) {
      const endsEarly =
        /^-?>|--!?>/.test(node.data) || (parent?.isInNoscript && endsWrongly('noscript', node.data));
      this.check(!endsEarly, node, 'its text would end the comment, and the rest would be read as markup');
      this.output += `<!--${node.data}-->`;
    } else if (node.nodeType === PROCESSING_INSTRUCTION_NODE) {
      this.check(!node.data.includes('>'), node, 'in HTML its data would end at ">"');
      this.output += `<?${node.target} ${node.data}${this.settings.asBrowser ? '?' : ''}>`;
    } else if (node.nodeType === ENTITY_REFERENCE_NODE && node.childNodes.length === 0) {
      this.output += `&${node.nodeName};`;
    } else {
      return {
        ...(parent ?? OUTSIDE),
        tag: null,
        heldOutput: null,
        node,
        children: childrenOf(node),
        index: -1,
      };
    }
    return null;
  }

  private enterElement(element: ElementNode, parent: HtmlFrame | undefined): HtmlFrame | null {
    const { asBrowser, scripting, isInner } = this.settings;
    const { namespaceURI } = element;
    const outside = parent ?? OUTSIDE;
    const isKnown =
      namespaceURI === HTML_NAMESPACE || namespaceURI === SVG_NAMESPACE || namespaceURI === MATHML_NAMESPACE;
    const tag = isKnown ? element.localName : element.nodeName;
    const name = asBrowser ? tag : asciiLowerCase(tag);
    const mode = modeInside(element, name, outside.mode);
    const isReadAsHtml = outside.mode === 'html' || (outside.mode === 'mathText' && mode === 'html');
    const isHtml = asBrowser
      ? namespaceURI === HTML_NAMESPACE
      : isReadAsHtml && (namespaceURI ?? HTML_NAMESPACE) === HTML_NAMESPACE;
    const hasTags = parent !== undefined || !isInner;
    this.check(/^[A-Za-z]/.test(tag), element, 'the name of a tag has to begin with an ASCII letter');
    if (hasTags) this.output += `<${tag}${element.attributes.map((node) => ` ${attribute(node)}`).join('')}>`;

    const children = asBrowser ? (element.content ?? element).childNodes : this.contentOf(element);
    if (isHtml && VOID.has(name)) {
      this.check(
        children.every((child) => isTextual(child) && child.data === ''),
        element,
        'a void element has no children',
      );
      return null;
    }
    if (isHtml && !asBrowser && DROPS_NEWLINE.has(name)) {
      const first = children.find((child) => !isTextual(child) || child.data !== '');
      if (first && isTextual(first) && /^[\r\n]/.test(first.data)) this.output += '\n';
    }
    const isRawName = RAW_TEXT.has(name) || (scripting && name === 'noscript');
    const heldOutput =
      !asBrowser && isReadAsHtml && (isRawName || ESCAPABLE_TEXT.has(name)) ? this.output : null;
    if (heldOutput !== null) this.output = '';
    return {
      node: element,
      children,
      index: -1,
      tag: hasTags ? tag : null,
      mode,
      isRaw: isHtml && isRawName,
      heldOutput,
      skipper: name === 'select' || name === 'frameset' ? name : name === 'template' ? null : outside.skipper,
      isInNoscript: outside.isInNoscript || name === 'noscript',
    };
  }

  protected leave({ node, tag, heldOutput, isRaw, skipper, isInNoscript }: HtmlFrame): void {
    if (heldOutput !== null) {
      const name = asciiLowerCase(tag as string);
      const content = this.output;
      const isSkipped = skipper !== null && name !== (skipper === 'select' ? 'script' : 'noframes');
      const leaks =
        isRaw &&
        ((isSkipped && /<[A-Za-z/!?]/.test(content)) || (isInNoscript && endsWrongly('noscript', content)));
      this.check(
        !leaks && !endsWrongly(name, content),
        node,
        'its text would end it in the wrong place, or be read as markup',
      );
      this.output = heldOutput + content;
    }
    if (tag !== null) this.output += `</${tag}>`;
  }

  private doctype(node: DocumentTypeNode): string {
    const { nodeName, publicId, systemId } = node;
    const quoted = (id: string): string => (id.includes('"') ? ` '${id}'` : ` "${id}"`);
    const keyword = publicId ? ` PUBLIC${quoted(publicId)}` : systemId && ' SYSTEM';
    const identifiers = this.settings.doctypeIds ? keyword + (systemId && quoted(systemId)) : '';
    this.check(!(nodeName + identifiers).includes('>'), node, 'it would end at its ">"');
    return `<!DOCTYPE ${nodeName}${identifiers}>`;
  }
}
