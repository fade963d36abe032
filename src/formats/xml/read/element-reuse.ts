/** Reading content while taking over the elements of an earlier parse. `incremental.ts` has the overview. */

import { pinHiddenClasses } from '../../../core/node/hidden-classes.js';
import { readNameFilter } from '../../../core/node/seal.js';
import type { ContentNode, ElementNode, Spelling } from '../../../core/node/types.js';
import type { Run } from '../../../core/util/diff-sequences.js';
import { Budget } from '../../shared/limits.js';
import { ContentParser, type OpenElement } from './content-parser.js';
import { ParseContext } from './context.js';
import { Scanner } from './scanner.js';
import type { NodeBuffer } from './text-parser.js';

/** What an element's record doesn't say of how it was read. It holds wherever the element's text moves. */
export interface Extent {
  /** The length of its text. */
  readonly length: number;
  /** The signature of the namespaces around it, or `null` if there were too many to compare. */
  readonly namespaces: string | null;
  /** What it took of the limits. */
  readonly nodes: number;
  readonly expansion: number;
  readonly height: number;
  /** The name filter of it and all in it. */
  readonly names: number;
  /** Its child elements, but for those that came from an entity. */
  readonly inner: readonly Placed[];
}

/** An element in its parent: how far from the parent's `<` it begins, and which child it is. */
export interface Placed {
  readonly offset: number;
  readonly index: number;
  readonly extent: Extent;
  /** Whether what lies between it and the element before is only its nodes: no entity's content, and no silent reference. */
  readonly followsPlainly: boolean;
}

/** A parent in the old tree, at the offset `start` of the old text. `next` is the first of `inner` not passed yet. */
interface Level {
  readonly start: number;
  readonly children: readonly ContentNode[];
  readonly inner: readonly Placed[];
  next: number;
}

/** The elements of the old tree whose text is unchanged, by their offsets in the new text. Those must only grow. */
export class UnchangedElements {
  private readonly levels: Level[];
  private nextRun = 0;

  constructor(
    root: ElementNode,
    placed: Placed,
    private readonly runs: readonly Run[],
  ) {
    this.levels = [{ start: 0, children: [root], inner: [placed], next: 0 }];
  }

  /**
   * Finds the element that begins at an offset. It is `next` in the level that is given. `end` is the offset in that
   * parent up to which the text is unchanged.
   */
  find(offset: number): { level: Level; end: number } | null {
    const { runs, levels } = this;
    let run = runs[this.nextRun];
    while (run && run.to + run.length <= offset) run = runs[++this.nextRun];
    if (!run || run.to > offset) return null;
    const oldOffset = offset - run.to + run.from;
    while (levels.length > 0) {
      const level = levels[levels.length - 1];
      if (level.next === level.inner.length) {
        levels.pop();
        continue;
      }
      const { offset: inParent, index, extent } = level.inner[level.next];
      const start = level.start + inParent;
      if (start > oldOffset) return null;
      if (start === oldOffset) return { level, end: run.from + run.length - level.start };
      level.next++;
      if (oldOffset < start + extent.length) {
        const record = level.children[index] as ElementNode;
        levels.push({ start, children: (record.content ?? record).childNodes, inner: extent.inner, next: 0 });
      }
    }
    return null;
  }
}

/** An element that is being read, with the parser's counts from before it. */
interface Started {
  readonly start: number;
  readonly index: number;
  readonly followsPlainly: boolean;
  readonly namespaces: string | null;
  readonly nodes: number;
  readonly expansion: number;
  readonly deepest: number;
  readonly inner: Placed[];
}

const NO_ELEMENTS: readonly Placed[] = [];

/** Reads a root element. It skips each element that `unchanged` has, and notes the extents for the next time. */
export class ReusingParser extends ContentParser {
  /** Gets the root's place. */
  readonly top: Placed[] = [];
  private readonly started: Started[] = [];
  private expansionAtLastEnd = 0;

  constructor(
    context: ParseContext,
    private readonly unchanged: UnchangedElements | null,
  ) {
    super(context);
  }

  protected override readText(scanner: Scanner, buffer: NodeBuffer): void {
    // The quick way looks far ahead for `&`, through all that is going to be skipped.
    if (this.unchanged) this.text.readText(scanner, buffer, this);
    else super.readText(scanner, buffer);
  }

  protected override readStartTag(scanner: Scanner, buffer: NodeBuffer, open: OpenElement[]): void {
    if (!scanner.origin) {
      buffer.flush();
      const { nodes, expansion } = this.context.budget;
      const element = {
        start: scanner.position,
        index: buffer.size - (open.at(-1)?.firstChild ?? 0),
        followsPlainly:
          expansion === this.expansionAtLastEnd && buffer.silent.length === (open.at(-1)?.firstSilent ?? 0),
        namespaces: this.scope.signature,
        nodes,
        expansion,
        deepest: this.deepest,
        inner: [],
      };
      if (this.reuse(scanner, buffer, element)) return;
      this.started.push(element);
      this.deepest = this.depth;
    }
    super.readStartTag(scanner, buffer, open);
  }

  /** Takes over the element at the scanner's position and as many of its siblings as may be, if it is unchanged. */
  private reuse(scanner: Scanner, buffer: NodeBuffer, element: Started): boolean {
    const found = this.unchanged?.find(element.start);
    if (!found || element.namespaces === null) return false;
    const { level, end } = found;
    const first = level.inner[level.next];
    const fits = ({ offset, extent }: Placed): boolean => offset + extent.length <= end;
    if (!fits(first) || first.extent.namespaces !== element.namespaces) return false;

    let last = first;
    for (let old = first; old && fits(old); old = level.inner[level.next]) {
      // A document has only one root.
      if (old !== first && !(old.followsPlainly && this.started.length > 0)) break;
      const followsPlainly = old !== first || element.followsPlainly;
      this.account(old.extent);
      this.place(
        element.start + old.offset - first.offset,
        element.index + old.index - first.index,
        followsPlainly,
        old.extent,
      );
      last = old;
      level.next++;
    }
    for (let index = first.index; index <= last.index; index++) buffer.push(level.children[index]);
    scanner.position += last.offset + last.extent.length - first.offset;
    return true;
  }

  protected override close(
    scanner: Scanner,
    element: OpenElement,
    children: readonly ContentNode[],
    hints: Spelling | undefined,
  ): ElementNode {
    const record = super.close(scanner, element, children, hints);
    if (scanner.origin) return record;
    const { start, index, followsPlainly, namespaces, nodes, expansion, deepest, inner } =
      this.started.pop() as Started;
    const { budget } = this.context;
    this.place(start, index, followsPlainly, {
      length: scanner.position - start,
      namespaces,
      nodes: budget.nodes - nodes,
      expansion: budget.expansion - expansion,
      height: this.deepest - this.depth,
      names: element.name.bits | readNameFilter(record),
      inner: inner.length > 0 ? inner : NO_ELEMENTS,
    });
    this.deepest = Math.max(this.deepest, deepest);
    return record;
  }

  /** Leaves the parser's counts as they would be after reading an element. */
  private account({ nodes, expansion, height, names }: Extent): void {
    const { budget } = this.context;
    this.deepest = Math.max(this.deepest, this.depth + height);
    budget.checkDepth(this.deepest);
    budget.addNodes(nodes);
    budget.expand(expansion);
    this.nameFilter |= names;
  }

  /** Notes an element that has ended. */
  private place(start: number, index: number, followsPlainly: boolean, extent: Extent): void {
    const parent = this.started.at(-1);
    (parent?.inner ?? this.top).push({ offset: start - (parent?.start ?? 0), index, extent, followsPlainly });
    this.expansionAtLastEnd = this.context.budget.expansion;
  }
}

const sample = new ReusingParser(new ParseContext({ budget: new Budget({}) }), null);
const sampleRoot = sample.readElement(new Scanner('<a><b/></a>'));
pinHiddenClasses(sample, new UnchangedElements(sampleRoot, sample.top[0], []));
