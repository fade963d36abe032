/** Writing a tree as XML that reads back as the same tree, or refusing to. */

import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from '../../../core/node/constants.js';
import { hasEndTagInHtml } from '../../../core/node/html-elements.js';
import { declaredPrefix, expandedName, isNcName, unsplitName } from '../../../core/node/names.js';
import { isKnownEmpty } from '../../../core/node/spelling.js';
import { withWholePairs } from '../../../core/node/text.js';
import type {
  AttributeNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  EntityReferenceNode,
  Mark,
  ProcessingInstructionNode,
  Spelling,
  TreeNode,
} from '../../../core/node/types.js';
import { holdsOnlyMarkup } from '../../../core/tree/indentation.js';
import type { Collectors } from '../../shared/writer.js';
import { Writer, type WriterFrame } from '../../shared/writer.js';
import { delimiterFault } from '../characters.js';
import type { AttributeList } from '../dtd.js';
import { fixNamespaces, NamespaceScope } from '../namespace-scope.js';
import { gapsOf, usualDeclaration, usualDoctype } from '../prolog.js';
import { Memo } from './memo.js';
import { Speller, type XmlStyle } from './speller.js';
import { Verifier } from './verifier.js';

export interface XmlFrame extends WriterFrame {
  readonly scopeMark: number;
  readonly endTag: string;
  /** What starts a line at this node's own depth, if its children are indented. */
  readonly newLine: string | null;
  /** What goes before each child and after the last: a document's space, or silent references. */
  readonly gaps: readonly (string | undefined)[] | null;
  /** For an element whose text is to be kept: what was written before it, and how many prefixes were made up. */
  memoStart: { readonly text: string; readonly generated: number } | null;
}

interface NameMarkup {
  readonly open: string;
  readonly startTag: string;
  readonly end: string;
  readonly attributeStart: string;
}

export interface WriterSettings {
  readonly usesHints: boolean;
  readonly indent: string | null;
  readonly lacking: string | null;
}

const FLUSH_LENGTH = 16_384;

/** An element's text is kept if it has this many children, or siblings near the root, or siblings further down. */
const [MANY_CHILDREN, MANY_AT_TOP, MANY_SIBLINGS] = [32, 8, 512];

/** Under more namespace declarations, comparing the scope would cost more than writing. */
const MOST_BINDINGS = 256;

export class XmlWriter extends Writer<XmlFrame> {
  protected readonly format = 'XML';
  readonly scope = new NamespaceScope();
  private readonly style: XmlStyle;
  private readonly indent: string | null;
  private readonly verifier: Verifier;
  private readonly speller: Speller;
  /** The pieces of markup for each name that was found legal. Fewer pieces make a string that is quicker to join. */
  private readonly markup = new Map<string, NameMarkup>();
  /** The text that was written last, if no markup has followed it. */
  private lastText = '';
  /** What was written before `output`. */
  private flushed = '';
  private memo: Memo | null = null;
  /** The element whose start tag is being written. */
  private element: ElementNode | null = null;

  constructor(root: TreeNode, { usesHints, indent, lacking }: WriterSettings, collectors: Collectors = {}) {
    super(collectors);
    const document = root.nodeType === DOCUMENT_NODE ? root : null;
    const hint = usesHints ? document?.spelling?.lineEnd : undefined;
    const lineEnd = hint === '\r\n' || hint === '\r' ? hint : '\n';
    this.style = { isXml11: document?.xmlVersion === '1.1', lineEnd, usesHints, lacking };
    this.indent = indent;
    this.verifier = new Verifier(this.scope, document);
    this.speller = new Speller(this.style, this.verifier, (node, reason) => this.check(node, reason));
  }

  protected override get offset(): number {
    return this.flushed.length + this.output.length;
  }

  override write(root: TreeNode): string {
    const isPlain = this.indent === null && !this.problems && !this.spans;
    this.memo = isPlain ? new Memo(root, this.style, this.scope) : null;
    const rest = super.write(root);
    return this.flushed + rest;
  }

  /** V8 keeps each piece of a string apart until a character is read. Joined early, the pieces die young. */
  private flush(least = FLUSH_LENGTH): void {
    // The character is never U+0000: reading it is the point.
    if (this.output.length < least || this.output.charCodeAt(0) === 0) return;
    this.flushed += this.output;
    this.output = '';
  }

  /** The root's own text is the result, which the caller may flatten: that would keep a copy for each version. */
  private isWorthMemoizing(element: ElementNode, parent: XmlFrame | undefined): boolean {
    if (!parent || parent.node.nodeType !== ELEMENT_NODE || element.childNodes.length === 0) return false;
    if (this.scope.mark > MOST_BINDINGS) return false;
    return (
      parent.children.length >= (this.frames.length > 3 ? MANY_SIBLINGS : MANY_AT_TOP) ||
      element.childNodes.length >= MANY_CHILDREN
    );
  }

  private enterMemoized(element: ElementNode, parent: XmlFrame | undefined, memo: Memo): XmlFrame | null {
    const text = memo.textOf(element);
    this.flush(1);
    if (text !== undefined) {
      this.flushed += text;
      return null;
    }
    const memoStart = { text: this.flushed, generated: this.scope.generated };
    this.flushed = '';
    return Object.assign(this.enterElement(element, parent) as XmlFrame, { memoStart });
  }

  private leaveMemoized(element: ElementNode, memoStart: NonNullable<XmlFrame['memoStart']>): void {
    this.flush(1);
    if (memoStart.generated === this.scope.generated) this.memo?.keep(element, this.flushed);
    this.flushed = memoStart.text + this.flushed;
  }

  protected enter(node: TreeNode, parent: XmlFrame | undefined): XmlFrame | null {
    this.flush();
    if (parent && parent.newLine !== null) {
      if (node.nodeType === TEXT_NODE) return null;
      if (parent.node.nodeType === ELEMENT_NODE) this.output += parent.newLine + this.indent;
      else if (this.flushed.length + this.output.length > 1) this.output += parent.newLine;
    } else if (parent?.gaps) {
      this.output += parent.gaps[parent.index] ?? '';
    }
    this.startSpan();

    if (node.nodeType === TEXT_NODE) {
      const text = this.speller.text(parent ? withWholePairs(node, parent.children, parent.index) : node);
      this.output += this.lastText === '' ? text : this.speller.afterText(this.lastText, text);
      this.lastText = text.length < 2 ? this.lastText.slice(-1) + text : text;

      return null;
    }
    if (node.nodeType === ENTITY_REFERENCE_NODE) return this.enterReference(node);
    this.lastText = '';
    if (node.nodeType === ELEMENT_NODE) {
      return this.memo && !node.content && this.isWorthMemoizing(node, parent)
        ? this.enterMemoized(node, parent, this.memo)
        : this.enterElement(node, parent);
    }
    if (node.nodeType === DOCUMENT_NODE) return this.enterDocument(node);
    if (node.nodeType === DOCUMENT_FRAGMENT_NODE) {
      return this.frame(node, node.childNodes, this.newLineIn(node, parent), null);
    }
    this.output += this.leaf(node);

    return null;
  }

  protected leave({ node, children, scopeMark, endTag, newLine, gaps, memoStart }: XmlFrame): void {
    if (gaps) this.output += gaps[children.length] ?? '';
    if (endTag === '') return;
    if (newLine !== null) this.output += newLine;
    this.output += endTag;
    this.lastText = '';
    this.scope.restore(scopeMark);
    if (memoStart) this.leaveMemoized(node as ElementNode, memoStart);
  }

  private frame(
    node: TreeNode,
    children: readonly TreeNode[],
    newLine: string | null,
    gaps: XmlFrame['gaps'],
    scopeMark = 0,
    endTag = '',
  ): XmlFrame {
    return { node, children, index: -1, scopeMark, endTag, newLine, gaps, memoStart: null };
  }

  private newLineIn(node: TreeNode, parent: XmlFrame | undefined): string | null {
    if (this.indent === null || parent?.newLine === null || !holdsOnlyMarkup(node)) return null;
    return parent?.node.nodeType === ELEMENT_NODE ? parent.newLine + this.indent : this.style.lineEnd;
  }

  /** Refuses a node if it has a fault: the one that is being entered, or one of its attributes. */
  private check(node: TreeNode, fault: string | null): void {
    if (fault === null) return;
    // A declaration that the fix-up added is not among them, and has no path of its own.
    const index =
      node.nodeType === ATTRIBUTE_NODE
        ? (this.element?.attributes.findIndex((other) => expandedName(other) === expandedName(node)) ?? -1)
        : -1;
    this.refuse(node, fault, ...(index < 0 ? [] : [`@${index}` as const]));
  }

  private markupFor(node: ElementNode | AttributeNode): NameMarkup {
    const { nodeName } = node;
    const known = this.markup.get(nodeName);
    if (known) return known;
    const join = (...pieces: string[]): string => pieces.join('');
    const markup = {
      open: join('<', nodeName),
      startTag: join('<', nodeName, '>'),
      end: join('</', nodeName, '>'),
      attributeStart: join(' ', nodeName, '="'),
    };
    const parts = nodeName.split(':');
    const fault =
      parts.length <= 2 && parts.every(isNcName)
        ? this.speller.encodingFault(nodeName)
        : 'its name is not an XML name';
    this.check(node, fault);
    if (!fault && this.markup.size < 4096) this.markup.set(nodeName, markup);
    return markup;
  }

  private readonly refuseNamespace = (reason: string, attribute: number): void => {
    const element = this.element as ElementNode;
    this.check(element.attributes[attribute] ?? element, reason);
  };

  private enterElement(element: ElementNode, parent: XmlFrame | undefined): XmlFrame | null {
    const { scope, speller } = this;
    const scopeMark = scope.mark;
    const { attributeLists } = this.verifier.dtd;
    const declared = attributeLists.size > 0 ? attributeLists.get(element.nodeName) : undefined;
    this.element = element;
    const markup = this.markupFor(element);
    if (declared) this.bindDefaults(declared);
    const attributes = fixNamespaces(element, scope, this.style.isXml11, this.refuseNamespace);
    let tag = markup.open;
    const order = attributes.length > element.attributes.length ? writingOrder(element, attributes) : null;
    for (let position = 0; position < attributes.length; position++) {
      const index = order ? order[position] : position;
      const attribute = attributes[index];
      const declaration = declared?.byName.get(attribute.nodeName);
      if (attribute.specified === false && declaration?.defaultValue === attribute.value) continue;

      const written = speller.attribute(
        attribute,
        this.markupFor(attribute).attributeStart,
        declaration?.type ?? 'CDATA',
      );
      if (index < element.attributes.length) this.noteAttribute(index, this.offset + tag.length, written);
      tag += written;
    }

    const children = this.contentOf(element);
    const hints = this.layoutOf(element);
    if (children.length === 0 && hints?.end === undefined && !this.needsEndTag(element)) {
      this.output += `${tag}${speller.space(hints?.empty) ?? ''}/>`;
      scope.restore(scopeMark);
      return null;
    }
    this.output +=
      tag === markup.open && !hints ? markup.startTag : `${tag}${speller.space(hints?.start) ?? ''}>`;
    const newLine = this.newLineIn(element, parent);
    const gaps = hints?.silent && newLine === null ? this.silentReferences(hints.silent) : null;
    const space = speller.space(hints?.end);
    return this.frame(
      element,
      children,
      newLine,
      gaps,
      scopeMark,
      space ? `</${element.nodeName}${space}>` : markup.end,
    );
  }

  /** An element from an XML source has a hint if it had an end tag, so without one it was written `<script/>`. */
  private needsEndTag(element: ElementNode): boolean {
    return hasEndTagInHtml(element) && !(element.caseSensitive && this.style.usesHints);
  }

  protected layoutOf(node: ElementNode | ProcessingInstructionNode): Spelling | undefined {
    return this.speller.hintsOf(node);
  }

  /** A namespace that the DTD declares by default will be in scope when the element is read. */
  private bindDefaults({ defaults }: AttributeList): void {
    for (const { name, defaultValue } of defaults) {
      const prefix = declaredPrefix(unsplitName(name));
      if (prefix !== null) this.scope.bind(prefix, defaultValue || null);
    }
  }

  private silentReferences(marks: readonly Mark[]): string[] {
    const gaps: string[] = [];
    for (const { offset, source } of marks) {
      if (this.verifier.isText(source, '') && !this.speller.encodingFault(source)) {
        gaps[offset] = (gaps[offset] ?? '') + source;
      }
    }
    return gaps;
  }

  /** Writes a reference that means the same in this document, and otherwise what it stands for. */
  private enterReference(node: EntityReferenceNode): XmlFrame | null {
    if (this.verifier.isReference(node) && !this.speller.encodingFault(node.nodeName)) {
      this.output += `&${node.nodeName};`;
      this.lastText = '';
      return null;
    }
    if (node.childNodes.length === 0 && !isKnownEmpty(node)) {
      this.refuse(node, 'no DTD that is written declares it, and its content is unknown');
    }
    return this.frame(node, node.childNodes, null, null);
  }

  private enterDocument(document: DocumentNode): XmlFrame {
    const { verifier, style } = this;
    const hints = this.speller.hintsOf(document);
    if (!document.childNodes.some((child) => child.nodeType === ELEMENT_NODE)) {
      this.refuse(document, 'it has no root element');
    }
    const isHinted = hints?.source !== undefined && !verifier.checkDeclaration(hints.source, document);
    const declaration = isHinted ? hints.source : usualDeclaration(document);
    this.check(document, verifier.checkDeclaration(declaration, document));
    this.output = (hints?.bom === '\uFEFF' ? hints.bom : '') + declaration;
    const gaps = hints ? gapsOf(document, style.lineEnd, (gap) => this.speller.space(gap) === gap) : null;
    return this.frame(document, document.childNodes, this.indent === null ? null : style.lineEnd, gaps);
  }

  private leaf(node: TreeNode): string {
    const { speller } = this;
    switch (node.nodeType) {
      case ATTRIBUTE_NODE:
        return speller.attribute(node, this.markupFor(node).attributeStart, 'CDATA').trimStart();
      case CDATA_SECTION_NODE:
        return speller.cdata(node);
      case PROCESSING_INSTRUCTION_NODE:
        return this.instruction(node);
      case COMMENT_NODE:
        this.check(node, delimiterFault(node) ?? speller.encodingFault(node.data));
        return `<!--${speller.literal(node)}-->`;
      case DOCUMENT_TYPE_NODE:
        return this.doctype(node);
      default:
        this.refuse(node, 'it is only written as a part of its document type');
        return '';
    }
  }

  private instruction(node: ProcessingInstructionNode): string {
    const { speller } = this;
    const { target, data } = node;
    if (!isNcName(target) || target.toLowerCase() === 'xml') {
      this.refuse(node, 'its target is reserved or has a colon');
    } else if (/^[ \t\n]/.test(data)) {
      this.refuse(node, 'the space at the start of its data would not be read back');
    } else {
      this.check(node, delimiterFault(node) ?? speller.encodingFault(target + data));
    }
    return `<?${target}${speller.space(this.layoutOf(node)?.before) || (data && ' ')}${speller.literal(node)}?>`;
  }

  private doctype(node: DocumentTypeNode): string {
    const { speller, verifier } = this;
    const hinted = speller.hintsOf(node)?.source;
    if (hinted !== undefined && !speller.encodingFault(hinted) && !verifier.checkDoctype(hinted, node)) {
      return hinted;
    }
    const source = usualDoctype(node, this.style.lineEnd);
    this.check(node, verifier.checkDoctype(source, node) ?? speller.encodingFault(source));
    return source;
  }
}

/** Indexes of attributes, with each added declaration moved from the end to just before its first use. */
function writingOrder(element: ElementNode, attributes: readonly AttributeNode[]): number[] {
  const count = element.attributes.length;
  const added = new Map(attributes.slice(count).map((node, i) => [declaredPrefix(node), count + i]));
  const take = (prefix: string | null): number[] => {
    const index = added.get(prefix);
    return added.delete(prefix) ? [index as number] : [];
  };
  const first = take(element.prefix ?? '');
  return first.concat(element.attributes.flatMap((_, index) => [...take(attributes[index].prefix), index]));
}
