import {
  COMMENT_NODE,
  ELEMENT_NODE,
  HTML_NAMESPACE,
  MATHML_NAMESPACE,
  SVG_NAMESPACE,
} from '../../core/node/constants.js';
import { isEqual } from '../../core/node/equality.js';
import { describeNode } from '../../core/node/errors.js';
import { asciiLowerCase, unsplitName } from '../../core/node/names.js';
import { makeElement } from '../../core/node/records.js';
import { marksOf, placeIn, shiftMark } from '../../core/node/spelling.js';
import { isTextual } from '../../core/node/text.js';
import type {
  AttributeNode,
  CdataNode,
  CommentNode,
  DocumentTypeNode,
  ElementNode,
  Mark,
  Spelling,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { ANY_SIZE } from '../shared/limits.js';
import { spellMarked } from '../shared/marked-text.js';
import type { Problem } from '../shared/writer.js';
import {
  alignSource,
  isHtmlSpace,
  isIgnorable,
  modeOfTextIn,
  TEXT_HOLDERS,
  type TextMode,
} from './lexical.js';
import { hiddenFrom } from './noscript.js';
import { followerOf, mayOmitEndTag, mayOmitStartTag } from './optional-tags.js';
import { parseHtml } from './parse.js';
import { MARKUP, type Pass } from './probe.js';
import { moveSpans, parsePlace, type Run, reorder } from './source-order.js';
import { type HtmlFrame, type HtmlSettings, HtmlWriter, isEmptyText, serializedName } from './writer.js';

/** The speculations of one pass, which are numbered in the order in which the writer comes to them. */
export interface Speculations {
  /** Those that are not to be made. */
  readonly cancelled: ReadonlySet<number>;
  /** Gets the position of each: how many start tags, written or left out, came before it. */
  readonly positions: number[];
  /** Gets those that were made, and that a browser with scripts would read wrongly. */
  readonly hiding: number[];
  /** Gets each part of the source that is not kept, for a caller who asks. */
  readonly losses: Problem[] | undefined;
}

/** A `noscript` whose end tag was left out, with the offset of its content and the number of that speculation. */
interface OpenNoscript {
  readonly element: ElementNode;
  readonly offset: number;
  readonly speculation: number;
}

const NO_HINTS: Spelling = {};

// Why a hint was not used.
const MISREAD = 'the page would not read back as its tree';
const UNSAFE = 'it could be read as other markup';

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

function hasHints({ spelling, attributes }: ElementNode): boolean {
  for (let index = 0; index < attributes.length; index++) if (attributes[index].spelling) return true;
  return spelling !== undefined;
}

/** The sibling after the child that is being written, past any empty texts. */
function nextSiblingIn({ children, index }: HtmlFrame): TreeNode | undefined {
  let next = index + 1;
  while (next < children.length && isEmptyText(children[next])) next++;
  return children[next];
}

/** A piece of a start tag. */
interface TagPiece {
  readonly written: string;
  /** How much of it stands before an attribute's name. */
  readonly lead: number;
  /** Whether it ends with a name, a value in quotes, or one without. */
  readonly ending: 'name' | 'quoted' | 'unquoted';
}

/** Whether the next piece of a start tag would be read as a part of the previous one. */
function runsInto({ ending }: TagPiece, next: string): boolean {
  // A slash ends a name, as in `<br/>`, but would be part of an unquoted value.
  return /^[^\t\n\f\r >]/.test(next) && (ending === 'unquoted' || (ending === 'name' && next[0] !== '/'));
}

/** A part of a text, with its own marks. */
interface Piece {
  readonly place: string | undefined;
  data: string;
  readonly marks: Mark[];
}

/** A text, cut at each mark that holds a place. */
function piecesOf(node: TextNode | CdataNode): Piece[] {
  const pieces: Piece[] = [{ place: undefined, data: node.data, marks: [] }];
  let start = 0;
  for (const mark of marksOf(node)) {
    const [piece, place] = [pieces[pieces.length - 1], placeIn(mark)];
    if (place === undefined) {
      piece.marks.push(shiftMark(mark, -start));
    } else if (mark.offset >= start) {
      pieces.push({ place, data: piece.data.slice(mark.offset - start), marks: [] });
      piece.data = piece.data.slice(0, mark.offset - start);
      start = mark.offset;
    }
  }
  return pieces;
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
  /** The element of the last hinted start tag, if that closed it, as `<path/>` does in SVG. */
  private selfClosed: ElementNode | null = null;
  /** The groups of runs to sort, and the one that was met last. That has no runs if it is cancelled. */
  private readonly groups: Run[][] = [];
  private group: { readonly number: number; readonly runs: Run[] | null } | null = null;
  /** Where the last `<html>` or `<body>` with a place ends. */
  private placedTagEnd = -1;
  /** The elements whose start tag was written though the source had none. */
  private readonly revealed = new Set<ElementNode>();
  /** Where the content of each open `noscript` begins. */
  private readonly noscriptOffsets: number[] = [];
  private readonly openNoscripts: OpenNoscript[] = [];

  constructor(
    root: TreeNode,
    settings: HtmlSettings,
    pass: Pass,
    private readonly speculations: Speculations,
  ) {
    super(settings, pass);
    const { lineEnd } = root.spelling as Spelling;
    this.lineEnd = lineEnd === '\r\n' || lineEnd === '\r' ? lineEnd : '\n';
    this.context = contextOf(root);
  }

  override write(root: TreeNode): string {
    const { text, offsetOf } = reorder(super.write(root), this.groups);
    if (this.spans && this.groups.length > 0) moveSpans(this.spans.children[0], offsetOf);
    for (const { element, offset, speculation } of this.openNoscripts) {
      const hidden = hiddenFrom(text, offsetOf(offset - 1) + 1);
      const recorded = element.spelling?.hidden;
      // Earlier releases recorded no outline, and lost a `</noscript>` that came before a late tag with attributes.
      const isHarmless =
        recorded === undefined
          ? hidden.endsWith('/') ||
            ![...this.revealed].some(({ localName }) => /^(?:html|body)$/.test(localName))
          : hidden === recorded;
      if (!isHarmless) this.speculations.hiding.push(speculation);
    }
    return text;
  }

  protected override enter(node: TreeNode, parent: HtmlFrame | undefined): HtmlFrame | null {
    if (!parent && node.spelling?.bom === '\uFEFF') this.output += '\uFEFF';
    if (this.speculations.losses) {
      for (const what of node.spelling?.lost?.split('\n') ?? [])
        this.noteLoss(what, 'the tree does not show it');
    }
    return super.enter(node, parent);
  }

  private noteLoss(what: string, why: string): void {
    this.speculations.losses?.push(
      Object.freeze({ path: this.path(), reason: `Can't keep ${what}: ${why}` }),
    );
  }

  /** Whether to make the next speculation, which is to keep `what`. */
  private speculate(what: string): boolean {
    const { positions, cancelled } = this.speculations;
    const isMade = !cancelled.has(positions.length);
    positions.push(this.elementsBegun);
    if (!isMade) this.noteLoss(what, MISREAD);
    return isMade;
  }

  /** Notes that the output from `start` to `end` stood at a place in the source. Each group is one speculation. */
  private notePlace(hint: string | undefined, start: number, end = this.offset): void {
    const place = parsePlace(hint);
    if (!place) return;
    if (place.group !== this.group?.number) {
      const runs = this.speculate('the place of what the parser moved') ? [] : null;
      this.group = { number: place.group, runs };
      if (runs) this.groups.push(runs);
      // A tag such as `<noscript>` may now come before raw text that the tree has before it.
      this.isAmbiguous ||= runs !== null;
    }
    const { runs } = this.group;
    const previous = runs?.at(-1);
    if (previous?.rank === place.rank) {
      previous.end = end;
      return;
    }
    // What has no place, as a new node, goes with the run before it. A new first child can't follow a late `<body>`.
    const isAfterLateTag = previous && previous.rank > place.rank && previous.end === this.placedTagEnd;
    if (previous && !isAfterLateTag) previous.end = start;
    runs?.push({ start: previous?.end ?? start, end, ...place });
  }

  /** Writes source that the parser ignored and that no node stands for, such as a stray `</span>`. */
  private writeIgnored(hint: string | undefined): void {
    if (!hint || !this.speculate('what the parser ignored')) return;
    if (!isIgnorable(hint) || !this.canEncode(hint)) return;
    if (this.keepsMovedSpace && isHtmlSpace(hint)) return;
    this.output += hint;
  }

  private withLineEnds(text: string): string {
    return this.lineEnd === '\n' ? text : text.replaceAll('\n', this.lineEnd);
  }

  /**
   * A value as its marks spell it, with `spell` for the rest. `null` if it has no marks, or if the result would
   * not be read as the value.
   */
  private spellWithMarks(
    marks: readonly Mark[],
    value: string,
    mode: TextMode,
    spell: (text: string) => string,
  ): string | null {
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
    const isPlain = !node.spelling?.marks && !this.context;
    if (!parent || isPlain) return this.withLineEnds(this.escape(node, node.data));
    const spell = (text: string): string => this.withLineEnds(this.escape(node, text));
    const container = this.containerOf(parent);
    const mode = modeOfTextIn(
      container?.localName ?? '',
      container?.namespaceURI ?? null,
      this.settings.scripting,
    );
    // A fragment that was parsed as the content of a `script`, say.
    if (mode === 'raw' && container === this.context && this.canEncode(node.data))
      return this.spellRaw([node], node.data);

    if (!node.spelling?.marks) return spell(node.data);
    const pieces = piecesOf(node);
    const next = nextSiblingIn(parent);
    let written = '';
    for (const { place, data, marks } of pieces) {
      let source = this.spellWithMarks(marks, data, mode, spell);
      if (
        source !== null &&
        pieces.length === 1 &&
        next &&
        isTextual(next) &&
        UNFINISHED.test(source.slice(-40))
      )
        source = null;
      if (source === null && marks.length > 0) this.noteLoss('the spelling of a text', UNSAFE);
      // A mark of no length is source that the parser ignored, which it may not do in new surroundings.
      const isSafeAnywhere =
        source === null ||
        (pieces.length === 1 && !MARKUP.test(source) && marks.every(({ length }) => length > 0));
      if (!isSafeAnywhere && !this.speculate('the spelling of a text')) source = null;
      const start = this.offset + written.length;
      written += source ?? spell(data);
      this.notePlace(place, start, this.offset + written.length);
    }
    return written;
  }

  private spellAttribute(node: AttributeNode): TagPiece {
    const { before = ' ', name, equals = '=', quote = '"' } = node.spelling ?? {};
    const space = this.spaceInTag(before, ' ');
    const start = space + inHintedCase(name, serializedName(node));
    const ended = (ending: TagPiece['ending'], written: string): TagPiece => ({
      written,
      lead: space.length,
      ending,
    });
    if (equals === '' && node.value === '') return ended('name', start);
    const sign = EQUALS_SIGN.test(equals) ? equals : '=';
    if (quote === '') {
      const unquoted = this.attributeValue(node, '');
      // A quote inside an unquoted value is a parse error, though a harmless one. We add none to a plain value.
      const addsQuote = !node.spelling?.marks && /["'`]/.test(unquoted);
      if (UNQUOTED_VALUE.test(unquoted) && !addsQuote) return ended('unquoted', start + sign + unquoted);
    }
    const delimiter = quote === "'" ? quote : '"';
    if (quote === '' && node.value === '') this.noteLoss('an empty value without quotes', UNSAFE);
    return ended('quoted', start + sign + delimiter + this.attributeValue(node, delimiter) + delimiter);
  }

  /** A value as it is written between two of `quote`, which may be `''`. */
  private attributeValue(node: AttributeNode, quote: string): string {
    const spell = (text: string): string => this.withLineEnds(this.escape(node, text, quote));
    const source = this.spellWithMarks(marksOf(node), node.value, 'value', spell);
    if (source === null) return spell(node.value);
    const endsEarly = (quote !== '' && source.includes(quote)) || ENDS_RAW_TEXT.test(source);
    if (endsEarly) this.noteLoss(`the spelling of ${describeNode(node)}`, UNSAFE);
    return endsEarly ? spell(node.value) : source;
  }

  /**
   * What stands before an attribute or the `>`. Besides space, a hint may hold a duplicate attribute that was
   * ignored.
   */
  private spaceInTag(hint: string, standard: string): string {
    if (SPACE_IN_TAG.test(hint)) return hint;
    if (!/[<>]/.test(hint) && this.canEncode(hint))
      return this.speculate('a repeated attribute') ? hint : standard;
    this.noteLoss('a repeated attribute', UNSAFE);
    return standard;
  }

  protected override attribute(node: AttributeNode): string {
    return this.withLineEnds(super.attribute(node));
  }

  protected override writeStartTag(element: ElementNode, tag: string): void {
    if (hasHints(element)) this.writeHintedStartTag(element, tag);
    else super.writeStartTag(element, tag);
    if (tag === 'noscript') this.noscriptOffsets.push(this.offset);
    this.elementsBegun++;
  }

  private writeHintedStartTag(element: ElementNode, tag: string): void {
    const hints = element.spelling ?? NO_HINTS;
    const start = this.offset;
    this.writeIgnored(hints.before);
    this.startSpan();
    const isOmitted =
      hints.startTag === '' && this.speculate('a start tag left out') && mayOmitStartTag(element);
    // A tag that is left out is spelled all the same, since its attributes may have speculations.
    const pieces = this.spellStartTag(element, tag);
    if (!isOmitted) {
      for (const [index, { written, lead }] of pieces.entries()) {
        const isAttribute = index > 0 && index < pieces.length - 1;
        if (isAttribute && this.span) this.noteAttribute(index - 1, this.offset + lead, written.slice(lead));
        this.output += written;
      }
    }
    // One record may stand in several places, and have its tag in only some.
    if (isOmitted) this.revealed.delete(element);
    else if (hints.startTag === '') this.revealed.add(element);
    this.notePlace(hints.place, start);
    if (hints.place && /^(?:html|body)$/.test(tag)) this.placedTagEnd = this.offset;
  }

  /** The pieces of a start tag: its name, each attribute, and its end. */
  private spellStartTag(element: ElementNode, tag: string): TagPiece[] {
    const hints = element.spelling ?? NO_HINTS;
    // The parser reads `<image>` as `<img>`.
    const isImage = tag === 'img' && /^image$/i.test(hints.name ?? '') && this.speculate('the name <image>');
    const name = `<${isImage ? hints.name : inHintedCase(hints.name, tag)}`;
    const pieces: TagPiece[] = [{ written: name, lead: 0, ending: 'name' }];
    const add = ({ written, lead, ending }: TagPiece): void => {
      const space = runsInto(pieces[pieces.length - 1], written) ? ' ' : '';
      pieces.push({ written: space + written, lead: space.length + lead, ending });
    };
    for (const node of element.attributes) add(this.spellAttribute(node));
    let end = this.spaceInTag(hints.start ?? '', '');
    // In SVG and MathML `/>` closes the element, so one that has gained children loses the slash.
    if (isForeign(element) && element.childNodes.length > 0) end = end.replace(/\s*\/$/, '');
    this.selfClosed = isForeign(element) && end.endsWith('/') ? element : null;
    add({ written: `${end}>`, lead: 0, ending: 'name' });
    return pieces;
  }

  protected override leadingNewline(element: ElementNode, startsWithLineEnd: boolean): string {
    const lead = this.spellLead(element, startsWithLineEnd);
    this.notePlace(element.spelling?.place, this.offset, this.offset + lead.length);
    return lead;
  }

  private spellLead({ spelling }: ElementNode, startsWithLineEnd: boolean): string {
    const hint = spelling?.lead ?? '';
    if (/^(?:\r?\n|&#0*10;|&#x0*a;)$/i.test(hint)) return hint;
    if (startsWithLineEnd)
      return spelling?.lead === '' && this.speculate('the first line') ? '' : this.lineEnd;
    // Only here, since before a line feed it would be read as one line end with that.
    return hint === '\r' ? hint : '';
  }

  /** Raw text with its line ends as they were. */
  private spellRaw(children: readonly TreeNode[], text: string): string {
    const spell = (part: string): string => this.withLineEnds(part);
    const marked =
      children.length === 1 ? this.spellWithMarks(marksOf(children[0]), text, 'raw', spell) : null;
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
    const { before, source, place } = node.spelling ?? {};
    const start = this.offset;
    this.writeIgnored(before);
    this.startSpan();
    // Whether it fits differs in the probe's pass, so that must not decide whether there is a speculation.
    const isAllowed =
      source === undefined || WELL_CLOSED.test(source) || this.speculate('the spelling of a comment');
    const fits = source !== undefined && this.canEncode(source) && readsAsLeaf(source, node, standard);
    this.output += fits && isAllowed ? source : this.withLineEnds(standard);
    this.notePlace(place, start);
  }

  protected override leave({ node, tag }: HtmlFrame): void {
    const hints = node.spelling ?? NO_HINTS;
    if (hints.moved) this.takeBackMovedSpace(hints.moved);
    const start = this.offset;
    this.writeIgnored(hints.last);
    if (tag !== null) this.writeEndTag(node as ElementNode, tag);
    this.notePlace(hints.endPlace, start);
  }

  private omitsEndTag(element: ElementNode, tag: string): boolean {
    const hints = element.spelling ?? NO_HINTS;
    if (hints.endTag !== '' || !this.speculate('an end tag left out')) return false;
    // A `tbody` whose first row went needs its start tag, to hold the space after that row. Nobody writes that alone.
    if (tag === 'tbody' && element.attributes.length === 0 && this.revealed.has(element)) return false;
    const parent = this.frames[this.frames.length - 1];
    const next = nextSiblingIn(parent);
    const follower = followerOf(next && nodeNameOf(next), nodeNameOf(parent.node));
    // Either the source did without the tag before just such a node, or the standard allows it.
    return follower === hints.follower || mayOmitEndTag(tag, follower);
  }

  private writeEndTag(element: ElementNode, tag: string): void {
    const hints = element.spelling ?? NO_HINTS;
    const offset = tag === 'noscript' ? this.noscriptOffsets.pop() : undefined;
    if (element === this.selfClosed) return;
    const speculation = this.speculations.positions.length;
    if (this.omitsEndTag(element, tag)) {
      if (offset !== undefined) this.openNoscripts.push({ element, offset, speculation });
      return;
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
    const canTakeBack =
      this.speculate('the space after </body>') &&
      isHtmlSpace(moved) &&
      this.output.endsWith(moved) &&
      (this.groups.at(-1)?.at(-1)?.end ?? 0) <= this.offset - moved.length;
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
