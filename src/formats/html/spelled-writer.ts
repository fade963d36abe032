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
import type { Collectors } from '../shared/writer.js';
import { isHtmlSpace, isIgnorable, type Mode, modeOfTextIn, spellingIn, TEXT_HOLDERS } from './lexical.js';
import { followerOf, mayOmitEndTag, mayOmitStartTag } from './optional-tags.js';
import { parseHtml } from './parse.js';
import { MARKUP } from './probe.js';
import { attributeName, type HtmlFrame, type HtmlSettings, HtmlWriter } from './writer.js';

/**
 * HTML as its hints spell it.
 *
 * A hint for one value is checked on the spot. Whether a tag can be left out, or ignored markup be kept, depends on
 * all that came before. Those are gambles: each has a number, and `lossless.ts` finds out which ones to call off.
 */

/** In a value, this would end an element that some parser takes for raw text. */
const ENDS_RAW_TEXT = new RegExp(`</(?:${TEXT_HOLDERS})`, 'i');
const ATTRIBUTE_SPACE = /^[\t\n\f\r /]*$/;

const inOwnCase = (hint: string | undefined, name: string): string =>
  hint && asciiLowerCase(hint) === asciiLowerCase(name) ? hint : name;
const isForeign = ({ namespaceURI }: ElementNode): boolean =>
  namespaceURI === SVG_NAMESPACE || namespaceURI === MATHML_NAMESPACE;

function nextIn({ children, index }: HtmlFrame): TreeNode | undefined {
  let next = index + 1;
  while ((children[next] as TextNode | undefined)?.data === '' && isTextual(children[next])) next++;
  return children[next];
}

export class SpelledWriter extends HtmlWriter {
  /** For each gamble, how many elements had begun before it. */
  gambles: number[] = [];
  private elements = 0;
  private lineEnd = '\n';
  private context: ElementNode | null = null;
  /** Whether the space that belongs after `</body>` had to stay in the body. */
  private keepsMovedSpace = false;
  private selfClosed: ElementNode | null = null;

  constructor(
    settings: HtmlSettings,
    private readonly isCalledOff: (gamble: number) => boolean,
    collectors: Collectors,
  ) {
    super(settings, collectors);
  }

  protected override pass(root: TreeNode): string {
    const { lineEnd } = root.spelling as Spelling;
    Object.assign(this, { gambles: [], elements: 0, keepsMovedSpace: false, context: contextOf(root) });
    this.lineEnd = lineEnd === '\r\n' || lineEnd === '\r' ? lineEnd : '\n';
    return super.pass(root);
  }

  protected override enter(node: TreeNode, parent: HtmlFrame | undefined): HtmlFrame | null {
    if (!parent && node.spelling?.bom === '\uFEFF') this.output += '\uFEFF';
    return super.enter(node, parent);
  }

  /** A gamble is counted whether or not it can be made, so that its number doesn't depend on earlier ones. */
  private gamble(): boolean {
    return !this.isCalledOff(this.gambles.push(this.elements) - 1);
  }

  private writeIgnored(hint: string | undefined): void {
    if (!hint || !this.gamble() || !isIgnorable(hint) || !this.canEncode(hint)) return;
    if (!(this.keepsMovedSpace && isHtmlSpace(hint))) this.output += hint;
  }

  private withLineEnds(text: string): string {
    return this.lineEnd === '\n' ? text : text.replaceAll('\n', this.lineEnd);
  }

  /** A value as its marks spell it, if that is read as the value. */
  private marked(node: TreeNode, value: string, mode: Mode, spell: (text: string) => string): string | null {
    const marks = marksOf(node);
    const source = marks.length > 0 ? spellMarked(value, marks, spell) : null;
    if (source === null || !this.canEncode(source)) return null;
    const read = spellingIn(source, value, mode, this.lineEnd);
    return read &&
      (read.length === source.length || (mode === 'text' && isIgnorable(source.slice(read.length))))
      ? source
      : null;
  }

  protected override text(node: TextNode | CdataNode, parent: HtmlFrame | undefined): string {
    const spell = (text: string): string => this.withLineEnds(this.escape(node, text));
    if (!parent) return spell(node.data);
    const holder =
      parent.node.nodeType === ELEMENT_NODE ? parent.node : this.frames.length === 1 ? this.context : null;
    const mode = modeOfTextIn(holder?.localName ?? '', holder?.namespaceURI ?? null, this.settings.scripting);
    if (mode === 'raw' && holder === this.context && this.canEncode(node.data))
      return this.raw([node], node.data);
    const source = this.marked(node, node.data, mode, spell);
    const next = nextIn(parent);
    // It must not begin a reference or a tag that the next text finishes.
    if (source === null || (next && isTextual(next) && /[&<][#\w/]*$|\r$/.test(source.slice(-40))))
      return spell(node.data);
    const isPlain = !MARKUP.test(source) && marksOf(node).every(({ length }) => length > 0);
    return isPlain || this.gamble() ? source : spell(node.data);
  }

  protected override attribute(node: AttributeNode): string {
    const { before = ' ', name, equals = '=', quote = '"' } = node.spelling ?? {};
    const start = this.spaceInTag(before, ' ') + inOwnCase(name, attributeName(node));
    if (equals === '' && node.value === '') return start;
    const spelled = (mark: string): string => {
      const spell = (text: string): string => this.withLineEnds(this.escape(node, text, mark));
      const source = this.marked(node, node.value, 'value', spell);
      return source === null || (mark && source.includes(mark)) || ENDS_RAW_TEXT.test(source)
        ? spell(node.value)
        : source;
    };
    const sign = /^[\t\n\f\r ]*=[\t\n\f\r ]*$/.test(equals) ? equals : '=';
    const bare = quote === '' ? spelled('') : '';
    if (/^[^\t\n\f\r >"'][^\t\n\f\r >]*$/.test(bare) && (node.spelling?.marks || !/["'`]/.test(bare)))
      return start + sign + bare;
    const mark = quote === "'" ? quote : '"';
    return start + sign + mark + spelled(mark) + mark;
  }

  /** Space in a tag may hold an attribute that is ignored, since an earlier one has its name. */
  private spaceInTag(hint: string, usual: string): string {
    return ATTRIBUTE_SPACE.test(hint) || (this.gamble() && !/[<>]/.test(hint) && this.canEncode(hint))
      ? hint
      : usual;
  }

  protected override writeStartTag(element: ElementNode, tag: string): void {
    const hints = element.spelling ?? {};
    this.writeIgnored(hints.before);
    this.startSpan();
    const isOmitted = hints.startTag === '' && this.gamble() && mayOmitStartTag(element);
    this.elements++;
    if (isOmitted) return;
    let last = `<${inOwnCase(hints.name, tag)}`;
    this.output += last;
    /** Only a quote ends a value or a name without space, and a slash would be part of an unquoted value. */
    const apart = (next: string): string => {
      const touches =
        /^[^\t\n\f\r ]/.test(next) &&
        !/=\s*(?:"[^"]*"|'[^']*')$/.test(last) &&
        (next[0] !== '/' || last.includes('='));
      return touches ? ` ${next}` : next;
    };
    element.attributes.forEach((node, index) => {
      last = apart(this.attribute(node));
      this.writeAttribute(index, last);
    });
    let end = this.spaceInTag(hints.start ?? '', '');
    if (isForeign(element) && element.childNodes.length > 0) end = end.replace(/\s*\/$/, '');
    this.selfClosed = isForeign(element) && end.endsWith('/') ? element : null;
    this.output += `${apart(end)}>`;
  }

  protected override lead({ spelling }: ElementNode, startsWithLineEnd: boolean): string {
    const lead = spelling?.lead ?? '';
    if (/^(?:\r?\n|&#0*10;|&#x0*a;)$/i.test(lead) || (lead === '\r' && !startsWithLineEnd)) return lead;
    return startsWithLineEnd ? this.lineEnd : '';
  }

  private raw(children: readonly TreeNode[], text: string): string {
    const spell = (part: string): string => this.withLineEnds(part);
    return (children.length === 1 ? this.marked(children[0], text, 'raw', spell) : null) ?? spell(text);
  }

  protected override writeRaw(children: readonly TreeNode[], text: string): void {
    super.writeRaw(children, this.raw(children, text));
  }

  /** A comment that is as its author wrote it is no user's text, whatever a page with scripts makes of it. */
  protected override unescaped(node: TreeNode, text: string): string {
    const isAsWritten =
      node.nodeType === COMMENT_NODE && node.spelling?.source === this.withLineEnds(`<!--${text}-->`);
    return isAsWritten && this.canEncode(text) ? text : super.unescaped(node, text);
  }

  protected override writeLeaf(node: CommentNode | DocumentTypeNode, usual: string): void {
    const { before, source } = node.spelling ?? {};
    this.writeIgnored(before);
    this.startSpan();
    const isKept =
      source !== undefined &&
      this.canEncode(source) &&
      saysOnly(source, node, usual) &&
      (/^<!(?:doctype|--.*--).*>$/is.test(source) || this.gamble());
    this.output += isKept ? source : this.withLineEnds(usual);
  }

  protected override leave({ node, tag }: HtmlFrame): void {
    const hints = node.spelling ?? {};
    if (hints.moved) this.takeBack(hints.moved);
    this.writeIgnored(hints.last);
    if (tag === null || node === this.selfClosed) return;
    const parent = this.frames[this.frames.length - 1];
    if (hints.endTag === '' && this.gamble()) {
      const next = nextIn(parent);
      const follower = followerOf(next && nodeNameOf(next), nodeNameOf(parent.node));
      if (follower === hints.follower || mayOmitEndTag(tag, follower)) return;
    }
    const usual = `</${inOwnCase(hints.name, tag)}>`;
    const isOwn =
      hints.endTag && asciiLowerCase(hints.endTag).replace(/[\t\n\f\r /]+>$/, '>') === asciiLowerCase(usual);
    this.output += isOwn ? hints.endTag : usual;
  }

  /** Takes the space that was read after `</body>` from the end of the body, to be written in its places. */
  private takeBack(moved: string): void {
    this.keepsMovedSpace = !(this.gamble() && isHtmlSpace(moved) && this.output.endsWith(moved));
    if (this.keepsMovedSpace) return;
    this.output = this.output.slice(0, -moved.length);
    for (let span = this.span?.children.at(-1); span && span.end > this.offset; span = span.children.at(-1))
      span.end = this.offset;
  }
}

/** Whether a source is just this comment or document type. A comment that the probe has changed is not. */
function saysOnly(source: string, node: CommentNode | DocumentTypeNode, usual: string): boolean {
  const [read, next] = parseHtml(source, ANY_SIZE).childNodes;
  if (
    next?.nodeType !== ELEMENT_NODE ||
    !/^<[!?/]/.test(source) ||
    /-->./s.test(source) ||
    (!source.startsWith('<!--') && />./s.test(source))
  )
    return false;
  return read.nodeType === COMMENT_NODE
    ? `<!--${read.data}-->` === usual
    : isEqual(read, node, { level3: false, content: false });
}

/** The element that a fragment was parsed in. */
export function contextOf({ spelling }: TreeNode): ElementNode | null {
  const name = spelling?.context;
  return name ? makeElement(unsplitName(name, spelling.contextNamespace ?? HTML_NAMESPACE), [], []) : null;
}
