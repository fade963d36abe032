/**
 * Finds the spelling hints for a tree that parse5 built with source locations. `Spelling` says what each hint is.
 *
 * It lists the tags, comments and pieces of text of the tree as *steps*, sorts them into the source's order, and reads
 * them with an offset in the source. What lies between the offset and the next step is source that the parser ignored.
 * Where the two orders differ, the steps get places (`source-order.ts`). A wrong hint does no harm, since the writer
 * checks each.
 */

import type { Token, DefaultTreeAdapterTypes as Tree } from 'parse5';
import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { DROPS_NEWLINE, VOID } from '../../core/node/html-elements.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { EMPTY, list } from '../../core/node/records.js';
import { makeMark, makePlaceMark, respell, shiftMark } from '../../core/node/spelling.js';
import type { List, Mark, Spelling } from '../../core/node/types.js';
import { enterAndLeave } from '../../core/util/walk.js';
import { commonLineEnd, LineIndex } from '../shared/source-position.js';
import { alignSource, ignorablePart, isHtmlSpace, modeOfTextIn } from './lexical.js';
import { hiddenEnd, hiddenFrom } from './noscript.js';
import { followerOf, mayOmitEndTag } from './optional-tags.js';
import { placesFor } from './source-order.js';
import { hasStandardStartTag } from './standard-form.js';
import { type Located, type LocatedText, type Location, parsedChildrenOf } from './tree-adapter.js';

/** A node or attribute of parse5's, with its hints. */
export interface Spelled {
  spelling?: Spelling | undefined;
}

type Hints = { -readonly [Key in keyof Spelling]?: Spelling[Key] | undefined };

/** A node with its neighbours, and its hints so far. parse5's own `parentNode` doesn't lead out of a template. */
interface Entry {
  readonly node: Tree.ChildNode & Spelled & Located;
  readonly parent: Entry | null;
  readonly follower: string;
  readonly hints: Hints;
  marks: Mark[] | undefined;
  /** The indexes of its first and last step. */
  first: number;
  last: number;
}

/** A tag, a comment, a document type or a piece of a text. */
interface Step {
  readonly kind: 'start' | 'end' | 'leaf' | 'text';
  readonly entry: Entry;
  /** `null` for a tag that the source doesn't have. */
  readonly location: Location | null;
  /** The range of a piece in its text's data. */
  readonly from: number;
  readonly to: number;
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

function isEmpty(hints: Hints): boolean {
  for (const key in hints) if (hints[key as keyof Hints] !== undefined) return false;
  return true;
}

/** Sets `spelling` on each node and attribute below `root`, and gives that of the root. A fragment has a `context`. */
export function recordHints(
  source: string,
  root: Tree.ParentNode,
  context: Tree.Element | null | undefined,
  scripting: boolean,
): Spelling {
  const steps = stepsOf(root, source);
  const recorder = new HintRecorder(source, context, scripting);
  const afterBody = takeSpaceAfterBody(steps, source);
  const order = sourceOrder(steps);
  const places = order ? placesOf(steps, order) : [];
  for (let position = 0; position < steps.length; position++) {
    const index = order ? order[position] : position;
    recorder.read(steps[index], places[index]);
  }
  for (const step of afterBody) recorder.readSpaceAfterBody(step);
  for (const { kind, entry } of steps.concat(afterBody)) {
    const spelling = kind === 'start' || entry.node.spelling ? undefined : recorder.spellingOf(entry);
    if (spelling) entry.node.spelling = spelling;
  }
  return { syntax: 'html', ...recorder.end() };
}

/** The steps of a tree, in its order. */
function stepsOf(root: Tree.ParentNode, source: string): Step[] {
  const steps: Step[] = [];
  // parse5 gives one tag to all the elements that it opens or closes. The first has it.
  const taken = new Uint8Array(source.length);
  const add = (kind: Step['kind'], entry: Entry, given: Location | null | undefined): void => {
    const location = given && !taken[given.startOffset] ? given : null;
    if (location) taken[location.startOffset] = 1;
    steps.push({ kind, entry, location, from: 0, to: 0 });
  };
  const entriesIn = (holder: Tree.ParentNode, parent: Entry | null): Entry[] =>
    parsedChildrenOf(holder).map((node, index, siblings) => {
      const follower = followerOf(siblings[index + 1]?.nodeName, holder.nodeName);
      return { node, parent, follower, hints: {}, marks: undefined, first: 0, last: 0 };
    });
  const enter = (entry: Entry): readonly Entry[] => {
    const { node } = entry;
    if ('tagName' in node) {
      add('start', entry, node.startTag);
      return node.isStandard ? EMPTY : entriesIn(node, entry);
    }
    if (!('value' in node)) add('leaf', entry, node.startTag);
    let from = 0;
    for (const location of (node as LocatedText).pieces ?? EMPTY) {
      steps.push({ kind: 'text', entry, location, from, to: location.dataEnd });
      from = location.dataEnd;
    }
    return EMPTY;
  };
  enterAndLeave(entriesIn(root, null), enter, (entry) => {
    if ('tagName' in entry.node) add('end', entry, entry.node.endTag);
  });
  return steps;
}

/**
 * The parser adds the line ends of `</body>\n</html>\n` to the body's last text. Nearly each page has that, so it has
 * a hint of its own, `moved`. This takes those pieces out of the steps, unless more than space follows the body.
 */
function takeSpaceAfterBody(steps: Step[], source: string): Step[] {
  let end = steps.length - 1;
  while (end >= 0 && !(steps[end].entry.node.nodeName === 'body' && !steps[end].entry.parent?.parent)) end--;
  const bodyEnd = steps[end]?.location?.startOffset;
  if (bodyEnd === undefined) return [];
  const isLate = ({ location }: Step): boolean => location !== null && location.startOffset > bodyEnd;
  const first = steps.findIndex(isLate);
  const late = first < 0 ? [] : steps.slice(first, end).filter(({ location }) => location);
  const isSpace = (step: Step): boolean =>
    step.entry === late[0].entry &&
    step.kind === 'text' &&
    isLate(step) &&
    isHtmlSpace(sourceOf(step, source));
  if (late.length === 0 || !late.every(isSpace)) return [];
  // The writer cuts the space from the end of its output, where no run may lie that has to be sorted.
  let [previous, furthest] = [0, 0];
  for (let index = 0; index < first; index++) {
    previous = steps[index].location?.startOffset ?? previous;
    furthest = Math.max(furthest, previous);
  }
  if (previous < furthest) return [];
  steps[end].entry.hints.moved = late.map((step) => sourceOf(step, source)).join('');
  return steps.splice(first, late.length);
}

const sourceOf = ({ location }: Step, source: string): string =>
  location ? source.slice(location.startOffset, location.endOffset) : '';

/** The indexes of the steps in the source's order, or `null` if that is the tree's. */
function sourceOrder(steps: readonly Step[]): number[] | null {
  // A start tag that was left out goes before all that follows it, and an end tag right after the step before it.
  const offsets = new Array<number>(steps.length);
  let [least, isSorted] = [Number.MAX_SAFE_INTEGER, true];
  for (let index = steps.length - 1; index >= 0; index--) {
    offsets[index] = steps[index].location?.startOffset ?? least;
    if (offsets[index] > least) isSorted = false;
    else least = offsets[index];
  }
  if (isSorted) return null;
  steps.forEach(({ kind, location }, index) => {
    if (kind === 'end' && !location) offsets[index] = offsets[index - 1];
  });
  return [...steps.keys()].sort((a, b) => offsets[a] - offsets[b]);
}

/** The place of each step that needs one. What is inside an element that lies in one run goes with that element. */
function placesOf(steps: readonly Step[], order: readonly number[]): (string | undefined)[] {
  const places = placesFor(order);
  steps.forEach(({ kind, entry }, index) => {
    entry[kind === 'start' ? 'first' : 'last'] = index;
  });
  const isInOneRun = ({ first, last }: Entry): boolean =>
    places[first] !== undefined && places[first] === places[last];
  return steps.map(({ entry: { parent } }, index) =>
    parent && isInOneRun(parent) ? undefined : places[index],
  );
}

/** Reads the source from start to end, as it is told of each step in turn, and works out the hints. */
class HintRecorder {
  private readonly lineEnd: string;
  /** How far the source has been read. */
  private offset = 0;
  /** Where a browser with scripts ends the last `noscript` that was read. */
  private noscriptEnd = 0;
  private readonly rootHints: Hints = {};
  private readonly interned = new Map<string, Spelling | undefined>();
  private lines: LineIndex | undefined;

  constructor(
    private readonly source: string,
    private readonly context: Tree.Element | null | undefined,
    private readonly scripting: boolean,
  ) {
    this.lineEnd = commonLineEnd(source);
  }

  read(step: Step, place: string | undefined): void {
    const { kind, entry } = step;
    if (kind === 'text') this.text(step, place);
    else if (kind === 'start') this.startTag(step);
    else if (kind === 'end') this.endTag(step);
    else this.leaf(step);
    if (place) entry.hints[kind === 'end' ? 'endPlace' : 'place'] = place;
  }

  /** Gives its marks to a piece that `takeSpaceAfterBody` took. Its source has been read as ignored space. */
  readSpaceAfterBody(step: Step): void {
    const data = (step.entry.node as Tree.TextNode).value.slice(step.from, step.to);
    addMarks(step, alignSource(sourceOf(step, this.source), data, 'text', this.lineEnd)?.marks ?? EMPTY);
  }

  spellingOf({ hints, marks }: Entry): Spelling | undefined {
    return this.toSpelling(marks ? { marks: list(marks) } : hints);
  }

  /** The root's hints, once all steps have been read. */
  end(): Spelling | undefined {
    const last = this.skipTo(this.source.length, null);
    return this.toSpelling({ last, lineEnd: unless(this.lineEnd, '\n'), ...this.rootHints });
  }

  /** Many nodes have the same hints, and share one frozen object for them. */
  private toSpelling(hints: Hints): Spelling | undefined {
    if (hints.marks) return respell(undefined, hints);
    if (isEmpty(hints)) return undefined;
    const key = JSON.stringify(hints);
    if (!this.interned.has(key)) this.interned.set(key, respell(undefined, hints));
    return this.interned.get(key);
  }

  /** Notes on an element, or else on the root, that something in the source won't be saved. */
  private noteLoss(holder: Entry | null, offset: number, what: string): void {
    this.lines ??= new LineIndex(this.source);
    const { line, column } = this.lines.positionOf(offset);
    const hints = holder?.hints ?? this.rootHints;
    hints.lost = `${hints.lost ? `${hints.lost}\n` : ''}${what} at line ${line}, column ${column}`;
  }

  /** Reads ignored source up to `end`, and gives what a hint may keep of it. */
  private skipTo(end: number, holder: Entry | null): string | undefined {
    const start = this.offset;
    if (end <= start) return undefined;
    this.offset = end;
    const onLoss = (offset: number, what: string): void => this.noteLoss(holder, start + offset, what);
    return unless(ignorablePart(this.source.slice(start, end), onLoss), '');
  }

  /** Reads the source up to the end of a tag or comment, and gives what was ignored before that. */
  private take({ startOffset, endOffset }: Location, holder: Entry | null): string | undefined {
    const ignored = this.skipTo(startOffset, holder);
    this.offset = Math.min(endOffset, this.source.length);
    return ignored;
  }

  private startTag(step: Step): void {
    const { location, entry } = step;
    const { hints } = entry;
    const element = entry.node as Tree.Element & Located;
    if (location) hints.before = this.take(location, entry.parent);
    else hints.startTag = '';
    if (element.isStandard) this.offset = (element.endTag as Location).startOffset;
    if (!location || element.isStandard) return;
    if (element.tagName === 'noscript' && this.offset > this.noscriptEnd)
      this.noscriptEnd = hiddenEnd(this.source, this.offset) ?? this.source.length;
    if (!hasStandardStartTag(element, this.source)) {
      const written = sourceOf(step, this.source);
      const name = /^<([^\t\n\f\r />]+)/.exec(written)?.[1] ?? '';
      hints.name = unless(name, element.tagName);
      hints.start = unless(this.attributes(written, 1 + name.length, element.attrs), '');
    }
    if (DROPS_NEWLINE.has(element.tagName) && element.namespaceURI === HTML_NAMESPACE) {
      hints.lead = LINE_END.exec(this.source.slice(this.offset, this.offset + 12))?.[0];
      // An ignored tag may stand before a line end, which the parser then keeps.
      if (
        this.source[this.offset] === '<' &&
        (element.childNodes[0] as Tree.TextNode | undefined)?.value?.[0] === '\n'
      )
        hints.lead = '';
      this.offset += hints.lead?.length ?? 0;
    }
  }

  private endTag(step: Step): void {
    const { location, entry } = step;
    const { hints, follower } = entry;
    const { tagName, namespaceURI, startTag } = entry.node as Tree.Element & Located;
    const isSelfClosed = namespaceURI === HTML_NAMESPACE ? VOID.has(tagName) : hints.start?.endsWith('/');
    if (location) {
      hints.last = this.take(location, entry);
      const written = sourceOf(step, this.source);
      hints.endTag = unless(written, `</${hints.name ?? tagName}>`);
      if (hints.endTag && !/^<\/[^\t\n\f\r />]+[\t\n\f\r /]*>$/.test(written))
        this.noteLoss(entry, location.startOffset, `the attributes of </${tagName}>`);
    } else if (!isSelfClosed) {
      hints.endTag = '';
      hints.follower = mayOmitEndTag(tagName, follower) ? undefined : follower;
      if (tagName === 'noscript' && startTag) hints.hidden = hiddenFrom(this.source, startTag.endOffset);
    }
  }

  private leaf(step: Step): void {
    const { node, hints, parent } = step.entry;
    if (!step.location) return;
    hints.before = this.take(step.location, parent);
    const written = sourceOf(step, this.source);
    // A comment that ends a `noscript` keeps its source in any case, which tells the writer that the page was so.
    const endsNoscript = step.location.startOffset < this.noscriptEnd && /<\/noscript/i.test(written);
    const needsNoHint =
      'data' in node && !endsNoscript && written === `<!--${node.data.replaceAll('\n', this.lineEnd)}-->`;
    hints.source = needsNoHint ? undefined : written;
  }

  /** A piece's location is exact only beside a tag, so its data is first looked for at the offset. */
  private text(step: Step, place: string | undefined): void {
    const { node, parent } = step.entry;
    const { startOffset, endOffset } = step.location as Location;
    const container = (parent?.node as Tree.Element | undefined) ?? this.context;
    const mode = modeOfTextIn(container?.tagName ?? '', container?.namespaceURI ?? null, this.scripting);
    const data = (node as Tree.TextNode).value.slice(step.from, step.to);
    const align = () => alignSource(this.source.slice(this.offset), data, mode, this.lineEnd);
    if (place || step.entry.hints.place) addMarks(step, [makePlaceMark(0, place ?? '')]);
    let aligned = align();
    if (!aligned) {
      const ignored = this.skipTo(startOffset, parent);
      if (ignored) addMarks(step, [makeMark(0, 0, ignored)]);
      aligned = align();
    }
    if (aligned) addMarks(step, aligned.marks);
    else this.noteLoss(parent, startOffset, 'the spelling of the text');
    this.offset = aligned ? this.offset + aligned.length : Math.max(this.offset, endOffset);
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
      const marks = alignSource(value, attribute.value, 'value', this.lineEnd)?.marks;
      // Only a value with marks is written bare with a quote in it.
      const inner = quote || marks?.length ? -1 : attribute.value.search(/["'`]/);
      if (inner >= 0) marks?.push(makeMark(inner, 1, attribute.value[inner]));
      attribute.spelling = this.toSpelling({
        before: unless(tag.slice(done, found.index) + space, ' '),
        name: unless(name, nodeName),
        equals: unless(equals, '='),
        quote: equals === '' ? undefined : unless(quote, '"'),
        marks: marksOrNone(marks),
      });
      [done, index] = [ATTRIBUTE.lastIndex, index + 1];
    }
    // Attributes are left over if a second `<body>` added them. Then the rest of this tag is not kept.
    return index < attributes.length ? '' : tag.slice(done, -1);
  }
}

/** Adds the marks of a piece to those of its text. */
function addMarks({ entry, from }: Step, marks: readonly Mark[]): void {
  for (const mark of marks) {
    entry.marks ??= [];
    entry.marks.push(shiftMark(mark, from));
  }
}
