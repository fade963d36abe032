/** The HTML standard's serialization, which on its own would let some text turn into markup. */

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
} from '../../core/node/constants.js';
import { describeCharacter } from '../../core/node/errors.js';
import { DROPS_NEWLINE, ESCAPABLE_TEXT, RAW_TEXT, VOID } from '../../core/node/html-elements.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { childrenOf } from '../../core/node/records.js';
import { isKnownEmpty } from '../../core/node/spelling.js';
import { isTextual, textIn } from '../../core/node/text.js';
import type {
  AttributeNode,
  CdataNode,
  CommentNode,
  DocumentTypeNode,
  ElementNode,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { spanOf } from '../shared/spans.js';
import type { Collectors } from '../shared/writer.js';
import { Writer, type WriterFrame } from '../shared/writer.js';
import { htmlReference, SPECIAL } from './lexical.js';
import { endsWrongly, MARKUP, markerFor, nonceFor, type Payload, probe } from './probe.js';

export interface HtmlFrame extends WriterFrame {
  /** The name in the tags, or `null` if there are none. */
  readonly tag: string | null;
  readonly isRaw: boolean;
}

/** Before the first of these tags, a parser has only one way to read a raw-text element or a comment. */
const UNSETTLING = /^(?:svg|math|select|frameset|col|noscript)$/;

function holdsOnlyText(nodes: readonly TreeNode[]): boolean {
  const pending = [...nodes];
  for (const node of pending) {
    if (node.nodeType === ENTITY_REFERENCE_NODE) for (const child of node.childNodes) pending.push(child);
    else if (!isTextual(node)) return false;
  }
  return true;
}

export interface HtmlSettings {
  readonly scripting: boolean;
  readonly doctypeIds: boolean;
  /** Writes just what a browser's `innerHTML` gives, and so refuses and mends nothing. */
  readonly asBrowser: boolean;
  /** Leaves out the root's own tags. */
  readonly isInner: boolean;
  /** The source of a pattern for a character that the encoding lacks, if there are any. */
  readonly lacking?: string | null;
}

export function attributeName({ namespaceURI, localName, nodeName }: AttributeNode): string {
  return namespaceURI === XML_NAMESPACE
    ? `xml:${localName}`
    : namespaceURI === XLINK_NAMESPACE
      ? `xlink:${localName}`
      : nodeName;
}

/** What to write for a doubted text, or `null` to refuse it. */
type Respelling = (text: string, index: number) => string | null;

const ENDS_WRONGLY = 'its text would end an element in the wrong place, or be read as markup';

export class HtmlWriter extends Writer<HtmlFrame> {
  protected readonly format = 'HTML';
  private isUnsettled = false;
  /** What was written unescaped from then on. */
  private doubted: Payload[] = [];
  private spell: Respelling = (text) => text;

  private readonly special: Readonly<Record<string, RegExp>>;
  private readonly lacking: RegExp | null;

  constructor(
    protected readonly settings: HtmlSettings,
    collectors: Collectors = {},
  ) {
    super(collectors);
    const { lacking } = settings;
    const pattern = (quote: string): RegExp =>
      lacking ? new RegExp(`[${SPECIAL}${quote}]|${lacking}`, 'gu') : new RegExp(`[${SPECIAL}${quote}]`, 'g');
    this.special = { '': pattern(''), '"': pattern('"'), "'": pattern("'") };
    this.lacking = lacking ? new RegExp(lacking, 'u') : null;
  }

  /** Text, or with `quote` a value. A reference to a C1 control or half a pair would be read as another character. */
  protected escape(node: TreeNode, text: string, quote = ''): string {
    if (this.lacking) this.encodable(node, text.replace(/[^\x80-\x9F\p{Cs}]/gu, ''));
    return text.replace(this.special[quote], htmlReference);
  }

  protected canEncode(source: string): boolean {
    return !this.lacking?.test(source);
  }

  /** A source in which no reference can stand. */
  private encodable(node: TreeNode, source: string): string {
    const lacked = this.lacking?.exec(source)?.[0];
    if (lacked) this.refuse(node, `its encoding lacks ${describeCharacter(lacked.codePointAt(0) as number)}`);
    return source;
  }

  /** One pass over the tree. */
  protected pass(root: TreeNode): string {
    this.output = '';
    return super.write(root);
  }

  override write(root: TreeNode): string {
    const markup = this.pass(root);
    const { doubted, settings, problems } = this;
    if (doubted.length === 0) return markup;
    const again = (spell: Respelling): string => {
      Object.assign(this, { doubted: [], isUnsettled: false, spell });
      problems?.splice(0);
      return this.pass(root);
    };
    const nonce = nonceFor(markup);
    const probed = again((_, index) => markerFor(nonce, index));
    const verdicts = probe(probed, doubted, { root, nonce, scripting: settings.scripting });
    if (!this.spans && verdicts.every((verdict) => verdict === 'raw')) return markup;
    return again((text, index) =>
      verdicts[index] === 'refuse' ? null : verdicts[index] === 'raw' ? text : this.escape(root, text),
    );
  }

  /** Text that is written unescaped, unless the parser has been asked and would not read it so. */
  protected unescaped(node: TreeNode, text: string): string {
    const isComment = node.nodeType !== ELEMENT_NODE;
    this.encodable(node, text);
    if (this.settings.asBrowser || !(isComment ? /</ : /[&<>\xA0]/).test(text)) return text;
    let written: string | null = text;
    if (this.isUnsettled) written = this.spell(text, this.doubted.push({ text, isComment }) - 1);
    else if (!isComment && endsWrongly(asciiLowerCase(node.localName), text)) written = null;
    this.check(written !== null, node, ENDS_WRONGLY);
    return written ?? '';
  }

  private check(isFine: boolean, node: TreeNode, reason: string): void {
    if (!isFine && !this.settings.asBrowser) this.refuse(node, reason);
  }

  protected enter(node: TreeNode, parent: HtmlFrame | undefined): HtmlFrame | null {
    if (node.nodeType === ELEMENT_NODE) return this.enterElement(node, parent);
    if (isTextual(node)) {
      this.check(!parent?.isRaw || !MARKUP.test(node.data), node, ENDS_WRONGLY);
      this.output += parent?.isRaw ? this.encodable(node, node.data) : this.text(node, parent);
    } else if (node.nodeType === ATTRIBUTE_NODE) {
      this.output += this.attribute(node).slice(1);
    } else if (node.nodeType === DOCUMENT_TYPE_NODE) {
      this.writeLeaf(node, this.encodable(node, this.doctype(node)));
    } else if (node.nodeType === COMMENT_NODE) {
      const endsEarly = /^-?>|--!?>/.test(node.data);
      this.check(!endsEarly, node, 'its text would end the comment, and the rest would be read as markup');
      this.writeLeaf(node, `<!--${this.unescaped(node, node.data)}-->`);
    } else if (node.nodeType === PROCESSING_INSTRUCTION_NODE) {
      this.check(!node.data.includes('>'), node, 'in HTML its data would end at ">"');
      this.output += `<?${node.target} ${this.unescaped(node, node.data)}${this.settings.asBrowser ? '?' : ''}>`;
    } else if (node.nodeType === ENTITY_REFERENCE_NODE && node.childNodes.length === 0) {
      if (!isKnownEmpty(node)) this.output += `&${node.nodeName};`;
    } else {
      return {
        tag: null,
        isRaw: parent?.isRaw ?? false,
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

    const isKnown =
      namespaceURI === HTML_NAMESPACE || namespaceURI === SVG_NAMESPACE || namespaceURI === MATHML_NAMESPACE;
    const tag = isKnown ? element.localName : element.nodeName;
    const name = asBrowser ? tag : asciiLowerCase(tag);
    const isHtml = namespaceURI === HTML_NAMESPACE || (namespaceURI === null && !asBrowser);
    this.isUnsettled ||= UNSETTLING.test(name);
    const hasTags = parent !== undefined || !isInner;
    this.check(/^[A-Za-z]/.test(tag), element, 'the name of a tag has to begin with an ASCII letter');
    this.check(
      !element.attributes.some(({ nodeName }) => nodeName.includes('=', 1)),
      element,
      'the name of an attribute has "="',
    );
    if (this.lacking) this.encodable(element, tag + element.attributes.map(attributeName).join(''));
    if (hasTags) this.writeStartTag(element, tag);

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
      this.output += this.lead(
        element,
        first !== undefined && isTextual(first) && /^[\r\n]/.test(first.data),
      );
    }
    const isRawName = RAW_TEXT.has(name) || (scripting && name === 'noscript');
    const isRaw = isHtml && isRawName;
    const isText = (isRawName || ESCAPABLE_TEXT.has(name)) && holdsOnlyText(children);
    const frame = { node: element, children, index: -1, tag: hasTags ? tag : null, isRaw };
    if (isRaw && isText) {
      this.writeRaw(children, this.unescaped(element, textIn(children)));
      return { ...frame, children: [] };
    }
    this.isUnsettled ||= !isText && (isRawName || ESCAPABLE_TEXT.has(name));
    return frame;
  }

  protected leave({ tag }: HtmlFrame): void {
    if (tag !== null) this.output += `</${tag}>`;
  }

  // The pieces that a spelling can change.

  protected text(node: TextNode | CdataNode, _parent: HtmlFrame | undefined): string {
    return this.escape(node, node.data);
  }

  /** With the space before it. */
  protected attribute(node: AttributeNode): string {
    return ` ${attributeName(node)}="${this.escape(node, node.value, '"')}"`;
  }

  protected writeStartTag(element: ElementNode, name: string): void {
    this.output += `<${name}`;
    element.attributes.forEach((node, index) => void this.writeAttribute(index, this.attribute(node)));
    this.output += '>';
  }

  protected writeAttribute(index: number, written: string): void {
    this.noteAttribute(index, this.offset, written);
    this.output += written;
  }

  /** What comes first in an element whose first line end the parser drops. */
  protected lead(_element: ElementNode, startsWithLineEnd: boolean): string {
    return startsWithLineEnd ? '\n' : '';
  }

  protected writeRaw(children: readonly TreeNode[], text: string): void {
    if (this.span && children.length === 1)
      this.span.children[0] = spanOf(this.offset, this.offset + text.length);
    this.output += text;
  }

  protected writeLeaf(_node: CommentNode | DocumentTypeNode, usual: string): void {
    this.output += usual;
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
