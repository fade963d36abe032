/**
 * One pass of the HTML standard's serialization. On its own that algorithm lets some text turn into markup, so this
 * adds the checks that refuse such a node. `serialize.ts` has the overview.
 */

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
import {
  CHANGES_TOKENIZING,
  DROPS_NEWLINE,
  ESCAPABLE_TEXT,
  RAW_TEXT,
  VOID,
} from '../../core/node/html-elements.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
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
import { preorder } from '../../core/util/walk.js';
import { spanOf } from '../shared/spans.js';
import { type Collectors, Writer, type WriterFrame } from '../shared/writer.js';
import { ESCAPED_IN_TEXT, htmlReference } from './lexical.js';
import { endsWrongly, MARKUP, type Pass, writeWithProbe } from './probe.js';

export interface HtmlSettings {
  /** Whether `noscript` holds raw text, as it does in a page that runs scripts. */
  readonly scripting: boolean;
  /** Whether to write the document type's identifiers. */
  readonly doctypeIds: boolean;
  /** Writes just what a browser's `innerHTML` gives, and so refuses and mends nothing. */
  readonly asBrowser: boolean;
  /** Leaves out the root's own tags. */
  readonly isInner: boolean;
  /** The source of a pattern for a character that the encoding lacks, if there are any. */
  readonly lacking?: string | null;
}

export interface HtmlFrame extends WriterFrame {
  /** The name in the tags, or `null` if there are none. */
  readonly tag: string | null;
  /** Whether the text among its children is raw text. */
  readonly isRaw: boolean;
}

/** How the parser treats an HTML element, which its name decides. */
interface TagKind {
  readonly isVoid: boolean;
  readonly dropsNewline: boolean;
  readonly hasRawText: boolean;
  readonly isReadAsText: boolean;
  readonly changesTokenizing: boolean;
  readonly beginsWithLetter: boolean;
}

function tagKindOf(tag: string, { asBrowser, scripting }: HtmlSettings): TagKind {
  // A browser goes by what the element is. We go by what the parser will take it for: `<STYLE>` is a `style`.
  const name = asBrowser ? tag : asciiLowerCase(tag);
  const hasRawText = RAW_TEXT.has(name) || (scripting && name === 'noscript');
  return {
    isVoid: VOID.has(name),
    dropsNewline: DROPS_NEWLINE.has(name),
    hasRawText,
    isReadAsText: hasRawText || ESCAPABLE_TEXT.has(name),
    changesTokenizing: CHANGES_TOKENIZING.has(name),
    beginsWithLetter: /^[A-Za-z]/.test(tag),
  };
}

const ENDS_WRONGLY = 'its text would end an element in the wrong place, or be read as markup';

/** A tree as HTML in the standard form. */
export function writeWithoutHints(
  root: TreeNode,
  settings: HtmlSettings,
  collectors: Collectors = {},
): string {
  return writeWithProbe(root, settings.scripting, collectors, (pass) =>
    new HtmlWriter(settings, pass).write(root),
  );
}

/** The standard's "serialized name" of an attribute. */
export function serializedName({ namespaceURI, localName, nodeName }: AttributeNode): string {
  if (namespaceURI === XML_NAMESPACE) return `xml:${localName}`;
  return namespaceURI === XLINK_NAMESPACE ? `xlink:${localName}` : nodeName;
}

function tagNameOf({ namespaceURI, localName, nodeName }: ElementNode): string {
  const isKnown =
    namespaceURI === HTML_NAMESPACE || namespaceURI === SVG_NAMESPACE || namespaceURI === MATHML_NAMESPACE;
  return isKnown ? localName : nodeName;
}

export const isEmptyText = (node: TreeNode): boolean => isTextual(node) && node.data === '';

function holdsOnlyText(nodes: readonly TreeNode[]): boolean {
  const isReference = (node: TreeNode): boolean => node.nodeType === ENTITY_REFERENCE_NODE;
  const expanded = preorder(nodes, (node) => (isReference(node) ? childrenOf(node) : EMPTY));
  return expanded.every((node) => isTextual(node) || isReference(node));
}

/**
 * Writes a tree once, without hints. It decides what can be written, and the methods at its end decide how each piece
 * looks, for `SpelledWriter` to override. Run it through `writeWithProbe`, which makes ambiguous text safe.
 */
export class HtmlWriter extends Writer<HtmlFrame> {
  protected readonly format = 'HTML';
  /** Whether something was written after which only the parser knows where raw text begins. It stays set. */
  protected isAmbiguous = false;
  /** The characters to escape, by the quote around them, which is `''` for text. */
  private readonly escaped: Readonly<Record<string, RegExp>>;
  private readonly lacking: RegExp | null;
  /** A page has few names and many tags. */
  private readonly kinds = new Map<string, TagKind>();

  constructor(
    protected readonly settings: HtmlSettings,
    private readonly pass: Pass,
  ) {
    super(pass);
    const { lacking } = settings;
    const pattern = (quote: string): RegExp =>
      lacking
        ? new RegExp(`[${ESCAPED_IN_TEXT}${quote}]|${lacking}`, 'gu')
        : new RegExp(`[${ESCAPED_IN_TEXT}${quote}]`, 'g');
    this.escaped = { '': pattern(''), '"': pattern('"'), "'": pattern("'") };
    this.lacking = lacking ? new RegExp(lacking, 'u') : null;
  }

  /** Text, or with `quote` a value, with references for special characters and for those that the encoding lacks. */
  protected escape(node: TreeNode, text: string, quote = ''): string {
    // No reference can stand for a C1 control or a lone surrogate: it would be read as another character.
    if (this.lacking) this.expectEncodable(node, text.replace(/[^\x80-\x9F\p{Cs}]/gu, ''));
    const escaped = this.escaped[quote];
    // Most texts have nothing to escape, and a replacement by a function is slow to find that out.
    return text.search(escaped) < 0 ? text : text.replace(escaped, htmlReference);
  }

  protected canEncode(source: string): boolean {
    return !this.lacking?.test(source);
  }

  /**
   * Gives `source` back, and refuses the node if the encoding lacks a character of it. For where no reference can
   * stand.
   */
  private expectEncodable(node: TreeNode, source: string): string {
    const lacked = this.lacking?.exec(source)?.[0];
    if (lacked) this.refuse(node, `its encoding lacks ${describeCharacter(lacked.codePointAt(0) as number)}`);
    return source;
  }

  /**
   * What to write for the content of a raw-text element, a comment or an instruction. Mostly that is `text` itself, but
   * the probe may have it escaped, refused or replaced by a marker.
   */
  protected rawTextOrComment(node: TreeNode, text: string): string {
    const isComment = node.nodeType !== ELEMENT_NODE;
    this.expectEncodable(node, text);
    const special = isComment ? /</ : /[&<>\xA0]/;
    if (this.settings.asBrowser || !special.test(text)) return text;

    let treatment: ReturnType<Pass['treat']> = 'raw';
    if (this.isAmbiguous) treatment = this.pass.treat({ text, isComment });
    else if (!isComment && endsWrongly(asciiLowerCase(node.localName), text)) treatment = 'refuse';
    switch (treatment) {
      case 'raw':
        return text;
      case 'escape':
        return this.escape(node, text);
      case 'refuse':
        this.refuse(node, ENDS_WRONGLY);
        return '';
      default:
        return treatment.marker;
    }
  }

  /** Refuses a node unless it is fine, or we write as a browser does. */
  private check(isFine: boolean, node: TreeNode, reason: string): void {
    if (!isFine && !this.settings.asBrowser) this.refuse(node, reason);
  }

  protected enter(node: TreeNode, parent: HtmlFrame | undefined): HtmlFrame | null {
    if (node.nodeType === ELEMENT_NODE) return this.enterElement(node, parent);
    if (isTextual(node) && parent?.isRaw) {
      // This raw-text element holds other nodes too, so its text is not probed, and may have no markup at all.
      this.check(!MARKUP.test(node.data), node, ENDS_WRONGLY);
      this.output += this.expectEncodable(node, node.data);
    } else if (isTextual(node)) {
      this.output += this.text(node, parent);
    } else if (node.nodeType === ATTRIBUTE_NODE) {
      this.output += this.attribute(node).slice(1);
    } else if (node.nodeType === DOCUMENT_TYPE_NODE) {
      this.writeLeaf(node, this.expectEncodable(node, this.doctype(node)));
    } else if (node.nodeType === COMMENT_NODE) {
      const endsEarly = /^-?>|--!?>/.test(node.data);
      this.check(!endsEarly, node, 'its text would end the comment, and the rest would be read as markup');
      this.writeLeaf(node, `<!--${this.rawTextOrComment(node, node.data)}-->`);
    } else if (node.nodeType === PROCESSING_INSTRUCTION_NODE) {
      this.check(!node.data.includes('>'), node, 'in HTML its data would end at ">"');
      this.output += `<?${node.target} ${this.rawTextOrComment(node, node.data)}${this.settings.asBrowser ? '?' : ''}>`;
    } else if (node.nodeType === ENTITY_REFERENCE_NODE && node.childNodes.length === 0) {
      if (!isKnownEmpty(node)) this.output += `&${node.nodeName};`;
    } else {
      // A document, a fragment or a reference is written as its children.
      return { tag: null, isRaw: parent?.isRaw ?? false, node, children: childrenOf(node), index: -1 };
    }
    return null;
  }

  private enterElement(element: ElementNode, parent: HtmlFrame | undefined): HtmlFrame | null {
    const { asBrowser, isInner } = this.settings;
    const tag = tagNameOf(element);
    const kind = this.kindOf(tag);
    const isHtml = element.namespaceURI === HTML_NAMESPACE || (element.namespaceURI === null && !asBrowser);
    const hasTags = parent !== undefined || !isInner;
    this.isAmbiguous ||= kind.changesTokenizing;
    this.check(kind.beginsWithLetter, element, 'the name of a tag has to begin with an ASCII letter');
    this.checkNames(element, tag);
    if (hasTags) this.writeStartTag(element, tag);

    const children = asBrowser ? (element.content ?? element).childNodes : this.contentOf(element);
    if (isHtml && kind.isVoid) {
      this.check(children.every(isEmptyText), element, 'a void element has no children');
      return null;
    }
    if (isHtml && !asBrowser && kind.dropsNewline) {
      const first = children.find((child) => !isEmptyText(child));
      const startsWithLineEnd = first !== undefined && isTextual(first) && /^[\r\n]/.test(first.data);
      this.output += this.leadingNewline(element, startsWithLineEnd);
    }

    const isRaw = isHtml && kind.hasRawText;
    const frame = { node: element, children, index: -1, tag: hasTags ? tag : null, isRaw };
    if (kind.isReadAsText && !holdsOnlyText(children)) {
      // The tags of its children will be read as text, and one of them may end it early.
      this.isAmbiguous = true;
    } else if (isRaw) {
      // As one piece, since `</script>` may be spread over several Text nodes.
      this.writeRaw(children, this.rawTextOrComment(element, textIn(children)));
      return { ...frame, children: [] };
    }
    return frame;
  }

  private kindOf(tag: string): TagKind {
    const known = this.kinds.get(tag);
    if (known) return known;
    const kind = tagKindOf(tag, this.settings);
    this.kinds.set(tag, kind);
    return kind;
  }

  private checkNames(element: ElementNode, tag: string): void {
    const { attributes } = element;
    for (let index = 0; index < attributes.length; index++)
      this.check(!attributes[index].nodeName.includes('=', 1), element, 'the name of an attribute has "="');
    if (this.lacking) this.expectEncodable(element, tag + attributes.map(serializedName).join(''));
  }

  private doctype(node: DocumentTypeNode): string {
    const { nodeName, publicId, systemId } = node;
    const quoted = (id: string): string => (id.includes('"') ? ` '${id}'` : ` "${id}"`);
    let identifiers = '';
    if (this.settings.doctypeIds) {
      if (publicId) identifiers = ` PUBLIC${quoted(publicId)}`;
      else if (systemId) identifiers = ' SYSTEM';
      if (systemId) identifiers += quoted(systemId);
    }
    this.check(!(nodeName + identifiers).includes('>'), node, 'it would end at its ">"');
    return `<!DOCTYPE ${nodeName}${identifiers}>`;
  }

  private writeAttribute(index: number, written: string): void {
    this.noteAttribute(index, this.offset, written);
    this.output += written;
  }

  // The pieces that hints can change. A method named `write…` appends to the output, and the others give a string.

  /** Writes the end tag. */
  protected leave({ tag }: HtmlFrame): void {
    if (tag !== null) this.output += `</${tag}>`;
  }

  protected text(node: TextNode | CdataNode, _parent: HtmlFrame | undefined): string {
    return this.escape(node, node.data);
  }

  /** An attribute with the space before it. */
  protected attribute(node: AttributeNode): string {
    return ` ${serializedName(node)}="${this.escape(node, node.value, '"')}"`;
  }

  protected writeStartTag(element: ElementNode, name: string): void {
    this.output += `<${name}`;
    const { attributes } = element;
    for (let index = 0; index < attributes.length; index++)
      this.writeAttribute(index, this.attribute(attributes[index]));
    this.output += '>';
  }

  /** The parser drops a line end right after `<pre>`, so text that begins with one needs another before it. */
  protected leadingNewline(_element: ElementNode, startsWithLineEnd: boolean): string {
    return startsWithLineEnd ? '\n' : '';
  }

  /** Writes the whole content of a raw-text element. */
  protected writeRaw(children: readonly TreeNode[], text: string): void {
    if (this.span && children.length === 1)
      this.span.children[0] = spanOf(this.offset, this.offset + text.length);
    this.output += text;
  }

  /** Writes a comment or document type, whose standard form is `standard`. */
  protected writeLeaf(_node: CommentNode | DocumentTypeNode, standard: string): void {
    this.output += standard;
  }
}
