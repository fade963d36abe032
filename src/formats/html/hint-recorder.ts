/**
 * Finds the spelling hints for a tree that parse5 built with source locations.
 *
 * It goes through the nodes in order with a cursor in the source. Tags, comments and the document type have exact
 * places. A text is looked for at the cursor, and what is passed over between two places is what the parser ignored.
 */

import type { Token, DefaultTreeAdapterTypes as Tree } from 'parse5';
import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { DROPS_NEWLINE, VOID } from '../../core/node/html-elements.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { list } from '../../core/node/records.js';
import { respell } from '../../core/node/spelling.js';
import type { List, Mark, Spelling } from '../../core/node/types.js';
import { commonLineEnd } from '../shared/source-position.js';
import { isHtmlSpace, isIgnorable, modeOfTextIn, spellingIn } from './lexical.js';
import { followerOf, mayOmitEndTag } from './optional-tags.js';

/** A node or attribute of parse5's, with its hints. */
export interface Spelled {
  spelling?: Spelling | undefined;
}

type Hints = { -readonly [Key in keyof Spelling]?: Spelling[Key] | undefined };
type Place = Token.Location;

const ATTRIBUTE =
  /([\t\n\f\r /]*)([^\t\n\f\r />][^\t\n\f\r />=]*)(?:([\t\n\f\r ]*=[\t\n\f\r ]*)("[^"]*"|'[^']*'|[^\t\n\f\r >]*))?/y;

const unless = (value: string, usual: string): string | undefined => (value === usual ? undefined : value);
const marksOrNone = (marks: readonly Mark[] | undefined): List<Mark> | undefined =>
  marks?.length ? list(marks) : undefined;
const childrenIn = (parent: Tree.ParentNode): Tree.ChildNode[] =>
  ('content' in parent ? parent.content : parent).childNodes;

interface Open {
  readonly parent: Tree.ParentNode;
  readonly hints: Hints;
  index: number;
}

export class Transcriber {
  private readonly lineEnd: string;
  private cursor = 0;
  /** parse5 gives a reopened element the place of the first, and one end tag to all that it closes. */
  private readonly used = new Set<number>();
  private readonly shared = new Map<string, Spelling | undefined>();
  private body: Open | null = null;

  constructor(
    private readonly source: string,
    private readonly scripting: boolean,
  ) {
    this.lineEnd = commonLineEnd(source);
  }

  /** Gives each node its hints, and returns those of the root. */
  run(root: Tree.ParentNode, context: Tree.Element | null | undefined): Spelling {
    const open: Open[] = [{ parent: root, hints: {}, index: 0 }];
    for (let at = open.at(-1); at; at = open.at(-1)) {
      const node: (Tree.ChildNode & Spelled) | undefined = childrenIn(at.parent)[at.index++];
      if (!node) {
        open.pop();
        if (open.length > 0) this.leave(at, open[open.length - 1]);
      } else if ('tagName' in node) {
        open.push({ parent: node, hints: this.enter(node), index: 0 });
        if (node.tagName === 'body' && open.length === 3) this.body = open[2];
      } else {
        const holder = 'tagName' in at.parent ? at.parent : context;
        node.spelling = this.finish('value' in node ? this.text(node, holder) : this.leaf(node));
      }
    }
    return {
      syntax: 'html',
      ...this.finish({ last: this.ignoredUpTo(this.source.length), lineEnd: unless(this.lineEnd, '\n') }),
    };
  }

  /** Most hints are those of many nodes. */
  private finish(hints: Hints): Spelling | undefined {
    if (hints.marks) return respell(undefined, hints);
    const key = JSON.stringify(hints);
    if (!this.shared.has(key)) this.shared.set(key, respell(undefined, hints));
    return this.shared.get(key);
  }

  private ignoredUpTo(offset: number): string | undefined {
    const passed = this.source.slice(this.cursor, offset);
    return passed !== '' && isIgnorable(passed) ? passed : undefined;
  }

  /** The source at a place and what was ignored before it, unless another node has had that place. */
  private take(place: Place | null | undefined): [written: string, before: string | undefined] | null {
    if (!place || this.used.size === this.used.add(place.startOffset).size) return null;
    const before = this.ignoredUpTo(place.startOffset);
    this.cursor = Math.min(place.endOffset, this.source.length);
    return [this.source.slice(place.startOffset, place.endOffset), before];
  }

  private enter(element: Tree.Element): Hints {
    const taken = this.take(element.sourceCodeLocation?.startTag);
    if (!taken) return { startTag: '' };
    const [tag, before] = taken;
    const name = /^<([^\t\n\f\r />]+)/.exec(tag)?.[1] ?? '';
    const start = this.attributes(tag, 1 + name.length, element.attrs);
    const dropsNewline = DROPS_NEWLINE.has(element.tagName) && element.namespaceURI === HTML_NAMESPACE;
    const lead = dropsNewline
      ? /^(?:\r\n?|\n|&#0*10;|&#x0*a;)/i.exec(this.source.slice(this.cursor, this.cursor + 12))?.[0]
      : undefined;
    this.cursor += lead?.length ?? 0;
    return { before, name: unless(name, element.tagName), start: unless(start, ''), lead };
  }

  /** Spells the attributes in a tag from an offset on, and gives what is left before its `>`. */
  private attributes(
    tag: string,
    offset: number,
    attributes: readonly (Token.Attribute & Spelled)[],
  ): string {
    let [done, index] = [offset, 0];
    ATTRIBUTE.lastIndex = offset;
    for (let found = ATTRIBUTE.exec(tag); found && index < attributes.length; found = ATTRIBUTE.exec(tag)) {
      const [, space, name, equals = '', quoted = ''] = found;
      const attribute = attributes[index];
      const nodeName = attribute.prefix ? `${attribute.prefix}:${attribute.name}` : attribute.name;
      // A second attribute of one name is ignored, and counts as space.
      if (asciiLowerCase(name) !== asciiLowerCase(nodeName)) continue;
      const quote = /^["']/.exec(quoted)?.[0] ?? '';
      attribute.spelling = this.finish({
        before: unless(tag.slice(done, found.index) + space, ' '),
        name: unless(name, nodeName),
        equals: unless(equals, '='),
        quote: equals === '' ? undefined : unless(quote, '"'),
        marks: marksOrNone(
          spellingIn(quote ? quoted.slice(1, -1) : quoted, attribute.value, 'value', this.lineEnd)?.marks,
        ),
      });
      [done, index] = [ATTRIBUTE.lastIndex, index + 1];
    }
    return index < attributes.length && tag.length - done > 1 ? '' : tag.slice(done, -1);
  }

  private leave({ parent, hints }: Open, outer: Open): void {
    const element = parent as Tree.Element & Spelled;
    const { tagName, namespaceURI } = element;
    const taken = this.take(element.sourceCodeLocation?.endTag);
    const isSelfClosed = namespaceURI === HTML_NAMESPACE ? VOID.has(tagName) : hints.start?.endsWith('/');
    if (taken) {
      Object.assign(hints, { endTag: unless(taken[0], `</${hints.name ?? tagName}>`), last: taken[1] });
    } else if (!isSelfClosed) {
      const follower = followerOf(childrenIn(outer.parent)[outer.index]?.nodeName, outer.parent.nodeName);
      Object.assign(hints, { endTag: '', follower: mayOmitEndTag(tagName, follower) ? undefined : follower });
    }
    element.spelling = this.finish(hints);
  }

  private leaf(node: Tree.CommentNode | Tree.DocumentType): Hints {
    const [source, before] = this.take(node.sourceCodeLocation) ?? [];
    const isUsual =
      'data' in node &&
      !/<\/noscript/i.test(node.data) &&
      source === `<!--${node.data.replaceAll('\n', this.lineEnd)}-->`;
    return { before, source: isUsual ? undefined : source };
  }

  private text({ value, sourceCodeLocation }: Tree.TextNode, parent: Tree.Element | null | undefined): Hints {
    const mode = modeOfTextIn(parent?.tagName ?? '', parent?.namespaceURI ?? null, this.scripting);
    const bodyEnd = (this.body?.parent as Tree.Element | undefined)?.sourceCodeLocation?.endTag;
    const read = (source: string) => spellingIn(source, value, mode, this.lineEnd);
    if (
      bodyEnd &&
      this.cursor <= bodyEnd.startOffset &&
      (sourceCodeLocation?.endOffset ?? 0) > bodyEnd.endOffset
    ) {
      const moved = this.source.slice(bodyEnd.endOffset).replace(/<!--.*?-->|<\/html\s*>/gis, '');
      const found = isHtmlSpace(moved) && read(this.source.slice(this.cursor, bodyEnd.startOffset) + moved);
      if (found) {
        (this.body as Open).hints.moved = moved;
        this.cursor = bodyEnd.startOffset;
        return { marks: marksOrNone(found.marks) };
      }
    }
    const found = read(this.source.slice(this.cursor));
    this.cursor += found?.length ?? 0;
    return { marks: marksOrNone(found?.marks) };
  }
}
