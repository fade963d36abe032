import {
  COMMENT_NODE,
  ELEMENT_NODE,
  HTML_NAMESPACE,
  MATHML_NAMESPACE,
  SVG_NAMESPACE,
} from '../../core/node/constants.js';
import { isEqual } from '../../core/node/equality.js';
import { asciiLowerCase, unsplitName } from '../../core/node/names.js';
import { makeElement } from '../../core/node/records.js';
import { marksOf } from '../../core/node/spelling.js';
import { isTextual } from '../../core/node/text.js';
import type {
  AttributeNode,
  CdataNode,
  CommentNode,
  DocumentTypeNode,
  ElementNode,
  Spelling,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { ANY_SIZE } from '../shared/limits.js';
import { spellMarked } from '../shared/marked-text.js';
import {
  alignSource,
  isHtmlSpace,
  isIgnorable,
  modeOfTextIn,
  TEXT_HOLDERS,
  type TextMode,
} from './lexical.js';
import { followerOf, mayOmitEndTag, mayOmitStartTag } from './optional-tags.js';
import { parseHtml } from './parse.js';
import { MARKUP, type Pass } from './probe.js';
import { type HtmlFrame, type HtmlSettings, HtmlWriter, isEmptyText, serializedName } from './writer.js';

/**
 * Says whether to make the next speculation. `elementsBefore` is its position: how many start tags, written or left
 * out, came before it.
 */
export type Speculate = (elementsBefore: number) => boolean;

/** In a value, this would end an element that some parser takes for raw text. */
const ENDS_RAW_TEXT = new RegExp(`</(?:${TEXT_HOLDERS})`, 'i');
const SPACE_IN_TAG = /^[\t\n\f\r /]*$/;
const EQUALS_SIGN = /^[\t\n\f\r ]*=[\t\n\f\r ]*$/;
const UNQUOTED_VALUE = /^[^\t\n\f\r >"'][^\t\n\f\r >]*$/;
/** The start of a reference, a tag or a CRLF at the end of a text, which the next text could finish. */
const UNFINISHED = /[&<][#\w/]*$|\r$/;
/** A document type or an ordinary comment, unlike `<?php ?>` or a comment that the end of the file cut off. */
const WELL_CLOSED = /^<!(?:doctype|--.*--).*>$/is;

/** A name in the case of its hint, unless the node has been renamed. */
const inHintedCase = (hint: string | undefined, name: string): string =>
  hint && asciiLowerCase(hint) === asciiLowerCase(name) ? hint : name;

const isForeign = ({ namespaceURI }: ElementNode): boolean =>
  namespaceURI === SVG_NAMESPACE || namespaceURI === MATHML_NAMESPACE;

/** The sibling after the child that is being written, past any empty texts. */
function nextSiblingIn({ children, index }: HtmlFrame): TreeNode | undefined {
  let next = index + 1;
  while (next < children.length && isEmptyText(children[next])) next++;
  return children[next];
}

/** The next piece of a start tag, with a space before it if it would otherwise run into the previous one. */
function separated(previous: string, next: string): string {
  if (!/^[^\t\n\f\r ]/.test(next)) return next;
  const followsQuote = /=\s*(?:"[^"]*"|'[^']*')$/.test(previous);
  // A slash ends a name, as in `<br/>`, but would be part of an unquoted value.
  const isSlashAfterName = next[0] === '/' && !previous.includes('=');
  return followsQuote || isSlashAfterName ? next : ` ${next}`;
}

/**
 * Writes a tree once, as its hints spell it. `serialize.ts` has the overview, and `Spelling` says what each hint is.
 *
 * A hint that can be judged from its node alone, such as a quote, is checked here, and dropped if it doesn't fit.
 * One whose effect depends on the parser's state, such as an omitted tag, is used only if `speculate` agrees.
 *
 * Speculations are known by their order. So whether `speculate` is called must never depend on its earlier answers:
 * call it before any test of what has been written.
 */
export class SpelledWriter extends HtmlWriter {
  private readonly lineEnd: string;
  /** The element that the root, if it is a fragment, was parsed in. */
  private readonly context: ElementNode | null;
  private elementsBegun = 0;
  /** Whether the space that belongs after `</body>` had to stay in the body, and so must not be written again. */
  private keepsMovedSpace = false;
  /** The element of the last start tag, if that closed it, as `<path/>` does in SVG. */
  private selfClosed: ElementNode | null = null;

  constructor(
    root: TreeNode,
    settings: HtmlSettings,
    pass: Pass,
    private readonly speculateAt: Speculate,
  ) {
    super(settings, pass);
    const { lineEnd } = root.spelling as Spelling;
    this.lineEnd = lineEnd === '\r\n' || lineEnd === '\r' ? lineEnd : '\n';
    this.context = contextOf(root);
  }

  protected override enter(node: TreeNode, parent: HtmlFrame | undefined): HtmlFrame | null {
    if (!parent && node.spelling?.bom === '\uFEFF') this.output += '\uFEFF';
    return super.enter(node, parent);
  }

  private speculate(): boolean {
    return this.speculateAt(this.elementsBegun);
  }

  /** Writes source that the parser ignored and that no node stands for, such as a stray `</span>`. */
  private writeIgnored(hint: string | undefined): void {
    if (!hint || !this.speculate() || !isIgnorable(hint) || !this.canEncode(hint)) return;
    if (this.keepsMovedSpace && isHtmlSpace(hint)) return;
    this.output += hint;
  }

  private withLineEnds(text: string): string {
    return this.lineEnd === '\n' ? text : text.replaceAll('\n', this.lineEnd);
  }

  /**
   * A value as the node's marks spell it, with `spell` for the rest. `null` if it has no marks, or if the result would
   * not be read as the value.
   */
  private spellWithMarks(
    node: TreeNode,
    value: string,
    mode: TextMode,
    spell: (text: string) => string,
  ): string | null {
    const marks = marksOf(node);
    if (marks.length === 0) return null;
    const source = spellMarked(value, marks, spell);
    const aligned = this.canEncode(source) ? alignSource(source, value, mode, this.lineEnd) : null;
    if (!aligned) return null;
    const rest = source.slice(aligned.length);
    return rest === '' || (mode === 'text' && isIgnorable(rest)) ? source : null;
  }

  /** The element in which the parser will read the children of a frame, if it is known. */
  private containerOf({ node }: HtmlFrame): ElementNode | null {
    if (node.nodeType === ELEMENT_NODE) return node;
    return this.frames.length === 1 ? this.context : null;
  }

  protected override text(node: TextNode | CdataNode, parent: HtmlFrame | undefined): string {
    const spell = (text: string): string => this.withLineEnds(this.escape(node, text));
    if (!parent) return spell(node.data);
    const container = this.containerOf(parent);
    const mode = modeOfTextIn(
      container?.localName ?? '',
      container?.namespaceURI ?? null,
      this.settings.scripting,
    );
    // A fragment that was parsed as the content of a `script`, say.
    if (mode === 'raw' && container === this.context && this.canEncode(node.data))
      return this.spellRaw([node], node.data);

    const source = this.spellWithMarks(node, node.data, mode, spell);
    if (source === null) return spell(node.data);
    const next = nextSiblingIn(parent);
    if (next && isTextual(next) && UNFINISHED.test(source.slice(-40))) return spell(node.data);
    // A mark of no length is source that the parser ignored, which it may not do in new surroundings.
    const isSafeAnywhere = !MARKUP.test(source) && marksOf(node).every(({ length }) => length > 0);
    return isSafeAnywhere || this.speculate() ? source : spell(node.data);
  }

  protected override attribute(node: AttributeNode): string {
    const { before = ' ', name, equals = '=', quote = '"' } = node.spelling ?? {};
    const start = this.spaceInTag(before, ' ') + inHintedCase(name, serializedName(node));
    if (equals === '' && node.value === '') return start;
    const sign = EQUALS_SIGN.test(equals) ? equals : '=';
    if (quote === '') {
      const unquoted = this.attributeValue(node, '');
      // A quote inside an unquoted value is a parse error, though a harmless one. We add none to a plain value.
      const addsQuote = !node.spelling?.marks && /["'`]/.test(unquoted);
      if (UNQUOTED_VALUE.test(unquoted) && !addsQuote) return start + sign + unquoted;
    }
    const delimiter = quote === "'" ? quote : '"';
    return start + sign + delimiter + this.attributeValue(node, delimiter) + delimiter;
  }

  /** A value as it is written between two of `quote`, which may be `''`. */
  private attributeValue(node: AttributeNode, quote: string): string {
    const spell = (text: string): string => this.withLineEnds(this.escape(node, text, quote));
    const source = this.spellWithMarks(node, node.value, 'value', spell);
    if (source === null) return spell(node.value);
    const endsEarly = (quote !== '' && source.includes(quote)) || ENDS_RAW_TEXT.test(source);
    return endsEarly ? spell(node.value) : source;
  }

  /**
   * What stands before an attribute or the `>`. Besides space, a hint may hold a duplicate attribute that was
   * ignored.
   */
  private spaceInTag(hint: string, standard: string): string {
    if (SPACE_IN_TAG.test(hint)) return hint;
    return this.speculate() && !/[<>]/.test(hint) && this.canEncode(hint) ? hint : standard;
  }

  protected override writeStartTag(element: ElementNode, tag: string): void {
    const hints = element.spelling ?? {};
    this.writeIgnored(hints.before);
    this.startSpan();
    const isOmitted = hints.startTag === '' && this.speculate() && mayOmitStartTag(element);
    this.elementsBegun++;
    if (isOmitted) return;

    let previous = `<${inHintedCase(hints.name, tag)}`;
    this.output += previous;
    element.attributes.forEach((node, index) => {
      previous = separated(previous, this.attribute(node));
      this.writeAttribute(index, previous);
    });
    let end = this.spaceInTag(hints.start ?? '', '');
    // In SVG and MathML `/>` closes the element, so one that has gained children loses the slash.
    if (isForeign(element) && element.childNodes.length > 0) end = end.replace(/\s*\/$/, '');
    this.selfClosed = isForeign(element) && end.endsWith('/') ? element : null;
    this.output += `${separated(previous, end)}>`;
  }

  protected override leadingNewline({ spelling }: ElementNode, startsWithLineEnd: boolean): string {
    const hint = spelling?.lead ?? '';
    if (/^(?:\r?\n|&#0*10;|&#x0*a;)$/i.test(hint)) return hint;
    if (startsWithLineEnd) return this.lineEnd;
    // Only here, since before a line feed it would be read as one line end with that.
    return hint === '\r' ? hint : '';
  }

  /** Raw text with its line ends as they were. */
  private spellRaw(children: readonly TreeNode[], text: string): string {
    const spell = (part: string): string => this.withLineEnds(part);
    const marked = children.length === 1 ? this.spellWithMarks(children[0], text, 'raw', spell) : null;
    return marked ?? spell(text);
  }

  protected override writeRaw(children: readonly TreeNode[], text: string): void {
    super.writeRaw(children, this.spellRaw(children, text));
  }

  /**
   * A comment that still is what its source was is not probed: it is the page's own, and no user's text. Otherwise a
   * page with `<noscript><!-- </noscript> -->` could not be saved as it came.
   */
  protected override rawTextOrComment(node: TreeNode, text: string): string {
    const isAsWritten =
      node.nodeType === COMMENT_NODE && node.spelling?.source === this.withLineEnds(`<!--${text}-->`);
    return isAsWritten && this.canEncode(text) ? text : super.rawTextOrComment(node, text);
  }

  protected override writeLeaf(node: CommentNode | DocumentTypeNode, standard: string): void {
    const { before, source } = node.spelling ?? {};
    this.writeIgnored(before);
    this.startSpan();
    const fits = source !== undefined && this.canEncode(source) && readsAsLeaf(source, node, standard);
    const isKept = fits && (WELL_CLOSED.test(source) || this.speculate());
    this.output += isKept ? source : this.withLineEnds(standard);
  }

  protected override leave({ node, tag }: HtmlFrame): void {
    const hints = node.spelling ?? {};
    if (hints.moved) this.takeBackMovedSpace(hints.moved);
    this.writeIgnored(hints.last);
    if (tag === null || node === this.selfClosed) return;
    if (hints.endTag === '' && this.speculate()) {
      const parent = this.frames[this.frames.length - 1];
      const next = nextSiblingIn(parent);
      const follower = followerOf(next && nodeNameOf(next), nodeNameOf(parent.node));
      // Either the source did without the tag before just such a node, or the standard allows it.
      if (follower === hints.follower || mayOmitEndTag(tag, follower)) return;
    }
    const standard = `</${inHintedCase(hints.name, tag)}>`;
    const hinted = hints.endTag ?? '';
    const isSameTag =
      hinted !== '' && asciiLowerCase(hinted).replace(/[\t\n\f\r /]+>$/, '>') === asciiLowerCase(standard);
    this.output += isSameTag ? hinted : standard;
  }

  /**
   * The parser moves the line ends of `</body>\n</html>\n` into the body's last text. This cuts them from the output
   * again, and `writeIgnored` then writes them where they stood.
   */
  private takeBackMovedSpace(moved: string): void {
    const canTakeBack = this.speculate() && isHtmlSpace(moved) && this.output.endsWith(moved);
    this.keepsMovedSpace = !canTakeBack;
    if (!canTakeBack) return;
    this.output = this.output.slice(0, -moved.length);
    for (let span = this.span?.children.at(-1); span && span.end > this.offset; span = span.children.at(-1))
      span.end = this.offset;
  }
}

/**
 * Whether a source is read as this comment or document type, and as nothing more. A comment is compared with
 * `standard` and not with the node, so that no hint takes the place of the probe's marker.
 */
function readsAsLeaf(source: string, node: CommentNode | DocumentTypeNode, standard: string): boolean {
  const goesOnAfterEnd = /-->./s.test(source) || (!source.startsWith('<!--') && />./s.test(source));
  if (!/^<[!?/]/.test(source) || goesOnAfterEnd) return false;
  // The parser adds an `html` element, which has to come right after the one node.
  const [read, next] = parseHtml(source, ANY_SIZE).childNodes;
  if (next?.nodeType !== ELEMENT_NODE) return false;
  return read.nodeType === COMMENT_NODE
    ? `<!--${read.data}-->` === standard
    : isEqual(read, node, { level3: false, content: false });
}

/** The element that a fragment was parsed in. */
export function contextOf({ spelling }: TreeNode): ElementNode | null {
  const name = spelling?.context;
  return name ? makeElement(unsplitName(name, spelling.contextNamespace ?? HTML_NAMESPACE), [], []) : null;
}
