/**
 * Finds the spelling hints for a tree that parse5 built with source locations. `Spelling` says what each hint is.
 *
 * It goes through the nodes in document order, and keeps an offset in the source. Tags, comments and the document type
 * have exact locations. A text's is not reliable, so a text is looked for at the offset. What lies between the offset
 * and the next location is source that the parser ignored. A wrong hint does no harm, since the writer checks each.
 */

import type { Token, DefaultTreeAdapterTypes as Tree } from 'parse5';
import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { DROPS_NEWLINE, VOID } from '../../core/node/html-elements.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { EMPTY, list } from '../../core/node/records.js';
import { respell } from '../../core/node/spelling.js';
import type { List, Mark, Spelling } from '../../core/node/types.js';
import { enterAndLeave } from '../../core/util/walk.js';
import { commonLineEnd } from '../shared/source-position.js';
import { alignSource, isHtmlSpace, isIgnorable, modeOfTextIn, type TextMode } from './lexical.js';
import { followerOf, mayOmitEndTag } from './optional-tags.js';
import { parsedChildrenOf } from './tree-adapter.js';

/** A node or attribute of parse5's, with its hints. */
export interface Spelled {
  spelling?: Spelling | undefined;
}

type Hints = { -readonly [Key in keyof Spelling]?: Spelling[Key] | undefined };

/** A node with its neighbours. parse5's own `parentNode` doesn't lead from a template's content to the template. */
interface PlacedNode {
  readonly node: Tree.ChildNode & Spelled;
  readonly parent: Tree.ParentNode;
  readonly nextSibling: Tree.ChildNode | undefined;
}

/** An element whose start tag has been read, with its hints so far. */
interface OpenElement {
  readonly element: Tree.Element & Spelled;
  readonly hints: Hints;
}

/**
 * An attribute in a start tag: the space before it, its name, the `=` with its space, and the value with its
 * quotes.
 */
const ATTRIBUTE =
  /([\t\n\f\r /]*)([^\t\n\f\r />][^\t\n\f\r />=]*)(?:([\t\n\f\r ]*=[\t\n\f\r ]*)("[^"]*"|'[^']*'|[^\t\n\f\r >]*))?/y;
const LINE_END = /^(?:\r\n?|\n|&#0*10;|&#x0*a;)/i;

/** What the writer would write anyway needs no hint. */
const unless = (value: string, standard: string): string | undefined =>
  value === standard ? undefined : value;
const marksOrNone = (marks: readonly Mark[] | undefined): List<Mark> | undefined =>
  marks?.length ? list(marks) : undefined;

const placedChildrenOf = (parent: Tree.ParentNode): PlacedNode[] =>
  parsedChildrenOf(parent).map((node, index, siblings) => ({
    node,
    parent,
    nextSibling: siblings[index + 1],
  }));

/** Sets `spelling` on each node and attribute below `root`, and gives that of the root. A fragment has a `context`. */
export function recordHints(
  source: string,
  root: Tree.ParentNode,
  context: Tree.Element | null | undefined,
  scripting: boolean,
): Spelling {
  const recorder = new HintRecorder(source, scripting);
  const enter = ({ node, parent }: PlacedNode): readonly PlacedNode[] => {
    if ('tagName' in node) {
      recorder.enterElement(node);
      return placedChildrenOf(node);
    }
    if ('value' in node) node.spelling = recorder.text(node, 'tagName' in parent ? parent : context);
    else node.spelling = recorder.leaf(node);
    return EMPTY;
  };
  enterAndLeave(placedChildrenOf(root), enter, ({ node, parent, nextSibling }) => {
    if ('tagName' in node) recorder.leaveElement(followerOf(nextSibling?.nodeName, parent.nodeName));
  });
  return { syntax: 'html', ...recorder.end() };
}

/** Reads the source from start to end, as it is told of each node in turn, and works out that node's hints. */
class HintRecorder {
  private readonly lineEnd: string;
  /** How far the source has been read. */
  private offset = 0;
  private readonly open: OpenElement[] = [];
  private body: OpenElement | null = null;
  /** Where the tags begin that have been read. parse5 gives one tag to all the elements that it opens or closes. */
  private readonly taken = new Set<number>();
  private readonly interned = new Map<string, Spelling | undefined>();

  constructor(
    private readonly source: string,
    private readonly scripting: boolean,
  ) {
    this.lineEnd = commonLineEnd(source);
  }

  enterElement(element: Tree.Element): void {
    const opened = { element, hints: this.startTag(element) };
    if (element.tagName === 'body' && this.open.length === 1) this.body = opened;
    this.open.push(opened);
  }

  /** Reads the end tag of the innermost open element, and gives that element its spelling. */
  leaveElement(follower: string): void {
    const { element, hints } = this.open.pop() as OpenElement;
    const { tagName, namespaceURI } = element;
    const endTag = this.take(element.sourceCodeLocation?.endTag);
    const isSelfClosed = namespaceURI === HTML_NAMESPACE ? VOID.has(tagName) : hints.start?.endsWith('/');
    if (endTag) {
      hints.endTag = unless(endTag.written, `</${hints.name ?? tagName}>`);
      hints.last = endTag.ignoredBefore;
    } else if (!isSelfClosed) {
      hints.endTag = '';
      hints.follower = mayOmitEndTag(tagName, follower) ? undefined : follower;
    }
    element.spelling = this.toSpelling(hints);
  }

  leaf(node: Tree.CommentNode | Tree.DocumentType): Spelling | undefined {
    const { written, ignoredBefore } = this.take(node.sourceCodeLocation) ?? {};
    // A comment with `</noscript` keeps its source in any case, which tells the writer that it is the page's own.
    const needsNoHint =
      'data' in node &&
      !/<\/noscript/i.test(node.data) &&
      written === `<!--${node.data.replaceAll('\n', this.lineEnd)}-->`;
    return this.toSpelling({ before: ignoredBefore, source: needsNoHint ? undefined : written });
  }

  text(node: Tree.TextNode, parent: Tree.Element | null | undefined): Spelling | undefined {
    const mode = modeOfTextIn(parent?.tagName ?? '', parent?.namespaceURI ?? null, this.scripting);
    const marks = this.textAcrossBodyEnd(node, mode) ?? this.textAtOffset(node, mode);
    return this.toSpelling({ marks: marksOrNone(marks) });
  }

  /** The root's hints, once all nodes have been read. */
  end(): Spelling | undefined {
    return this.toSpelling({
      last: this.ignoredUpTo(this.source.length),
      lineEnd: unless(this.lineEnd, '\n'),
    });
  }

  /** Many nodes have the same hints, and share one frozen object for them. */
  private toSpelling(hints: Hints): Spelling | undefined {
    if (hints.marks) return respell(undefined, hints);
    const key = JSON.stringify(hints);
    if (!this.interned.has(key)) this.interned.set(key, respell(undefined, hints));
    return this.interned.get(key);
  }

  /**
   * The source from the offset to `end`, if a hint may keep all of it. In `</noscript><body class=a>` the second tag
   * can't be kept, so the first is lost with it.
   */
  private ignoredUpTo(end: number): string | undefined {
    const skipped = this.source.slice(this.offset, end);
    return skipped !== '' && isIgnorable(skipped) ? skipped : undefined;
  }

  /** Reads the source up to the end of a location. `null` if there is none, or another node has had it. */
  private take(
    location: Token.Location | null | undefined,
  ): { written: string; ignoredBefore: string | undefined } | null {
    if (!location || this.taken.has(location.startOffset)) return null;
    const { startOffset, endOffset } = location;
    this.taken.add(startOffset);
    const ignoredBefore = this.ignoredUpTo(startOffset);
    this.offset = Math.min(endOffset, this.source.length);
    return { written: this.source.slice(startOffset, endOffset), ignoredBefore };
  }

  private startTag(element: Tree.Element): Hints {
    const tag = this.take(element.sourceCodeLocation?.startTag);
    if (!tag) return { startTag: '' };
    const name = /^<([^\t\n\f\r />]+)/.exec(tag.written)?.[1] ?? '';
    const start = this.attributes(tag.written, 1 + name.length, element.attrs);
    const dropsNewline = DROPS_NEWLINE.has(element.tagName) && element.namespaceURI === HTML_NAMESPACE;
    const lead = dropsNewline
      ? LINE_END.exec(this.source.slice(this.offset, this.offset + 12))?.[0]
      : undefined;
    this.offset += lead?.length ?? 0;
    return { before: tag.ignoredBefore, name: unless(name, element.tagName), start: unless(start, ''), lead };
  }

  /** Gives their spellings to the attributes in a tag, from `nameEnd` on, and returns what is left before its `>`. */
  private attributes(
    tag: string,
    nameEnd: number,
    attributes: readonly (Token.Attribute & Spelled)[],
  ): string {
    let [done, index] = [nameEnd, 0];
    ATTRIBUTE.lastIndex = nameEnd;
    for (let found = ATTRIBUTE.exec(tag); found && index < attributes.length; found = ATTRIBUTE.exec(tag)) {
      const [, space, name, equals = '', quoted = ''] = found;
      const attribute = attributes[index];
      const nodeName = attribute.prefix ? `${attribute.prefix}:${attribute.name}` : attribute.name;
      // The parser ignores a second attribute of one name, so it becomes part of the space before the next.
      if (asciiLowerCase(name) !== asciiLowerCase(nodeName)) continue;
      const quote = /^["']/.exec(quoted)?.[0] ?? '';
      const value = quote ? quoted.slice(1, -1) : quoted;
      attribute.spelling = this.toSpelling({
        before: unless(tag.slice(done, found.index) + space, ' '),
        name: unless(name, nodeName),
        equals: unless(equals, '='),
        quote: equals === '' ? undefined : unless(quote, '"'),
        marks: marksOrNone(alignSource(value, attribute.value, 'value', this.lineEnd)?.marks),
      });
      [done, index] = [ATTRIBUTE.lastIndex, index + 1];
    }
    // Attributes are left over if a second `<body>` added them. Then the rest of this tag is not kept.
    return index < attributes.length ? '' : tag.slice(done, -1);
  }

  private textAtOffset({ value }: Tree.TextNode, mode: TextMode): Mark[] | undefined {
    const aligned = alignSource(this.source.slice(this.offset), value, mode, this.lineEnd);
    this.offset += aligned?.length ?? 0;
    return aligned?.marks;
  }

  /**
   * The parser adds the line ends of `</body>\n</html>\n` to the body's last text. For that text, this gives the marks,
   * and notes the moved space in the body's hints. For any other it gives `undefined`.
   */
  private textAcrossBodyEnd(
    { value, sourceCodeLocation }: Tree.TextNode,
    mode: TextMode,
  ): Mark[] | undefined {
    const { body, source, offset } = this;
    const endTag = body?.element.sourceCodeLocation?.endTag;
    if (!body || !endTag) return undefined;
    const spansEndTag =
      offset <= endTag.startOffset && (sourceCodeLocation?.endOffset ?? 0) > endTag.endOffset;
    if (!spansEndTag) return undefined;
    const moved = source.slice(endTag.endOffset).replace(/<!--.*?-->|<\/html\s*>/gis, '');
    const aligned =
      isHtmlSpace(moved) &&
      alignSource(source.slice(offset, endTag.startOffset) + moved, value, mode, this.lineEnd);
    if (!aligned) return undefined;
    body.hints.moved = moved;
    this.offset = endTag.startOffset;
    return aligned.marks;
  }
}
