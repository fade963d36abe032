/**
 * Incremental parsing by node reuse, as in Wagner and Graham's algorithm and in Lezer. The ordinary parser runs over
 * the whole new text, and jumps over each element that the parse before has read from the same characters.
 *
 * Invariants:
 * - An element is only reused under the same settings, DTD and namespaces, on which alone its meaning depends. It is
 *   charged to the budget as if it were read. So the tree, or the error, is that of a whole parse.
 * - Any earlier `Reading` will do, even that of another document. A nearer one only saves more.
 *
 * For example, from `<a><b>1</b><c>2</c></a>` to `<a><b>1</b><c>23</c></a>` the unchanged runs are `<a><b>1</b><c>2`
 * and `</c></a>`. Only `b` lies inside one. So the parser reads `<a>`, takes the old `b`, and reads the rest.
 */

import { isElement } from '../../../core/node/guards.js';
import type { DocumentNode, DocumentTypeNode, ElementNode } from '../../../core/node/types.js';
import { commonBlocks } from '../../../core/util/common-blocks.js';
import type { Run } from '../../../core/util/diff-sequences.js';
import { isSameList } from '../../../core/util/sequences.js';
import { type Source, toTextOrBytes } from '../../shared/encodings.js';
import { countLineEnds, type LineEndCounts, mostUsed, noLineEnds } from '../../shared/source-position.js';
import { findIllegal } from '../characters.js';
import type { Dtd } from '../dtd.js';
import type { EntityRequest, ParseContext, ParseSettings } from './context.js';
import { type Placed, ReusingParser, UnchangedElements } from './element-reuse.js';
import { DocumentParser, type ParseXmlOptions } from './parse.js';
import type { Scanner } from './scanner.js';

/** A request to `resolveEntity`, and a copy of the answer. */
type Fetch = readonly [request: EntityRequest, answer: string | Uint8Array | null];

/** A document type declaration that was read, with all that it took and gave. */
interface DoctypeReading {
  readonly source: string;
  readonly fetches: readonly Fetch[];
  readonly inputSize: number;
  readonly expansion: number;
  readonly dtd: Dtd;
  record: DocumentTypeNode | null;
}

/** A parse of a text, with what the next one needs of it. */
export interface Reading {
  readonly text: string;
  /** The tree, or one with the same nodes that differs only in what no text says. */
  readonly document: DocumentNode;
  readonly lineEnds: LineEndCounts;
  readonly isXml11: boolean;
  /** All options and facts of the prolog that decide what an element is read as, but for the DTD. */
  readonly settings: string;
  readonly doctype: DoctypeReading | null;
  /** `null` if no element may be reused. */
  readonly root: Placed | null;
}

/** What two texts share, in runs from a `<` to a `>`. So none parts a line end or a surrogate pair. */
function unchangedRuns(before: string, after: string): Run[] {
  return commonBlocks(before, after).flatMap(({ from, to, length }) => {
    const text = after.slice(to, to + length);
    const [start, end] = [text.indexOf('<'), text.lastIndexOf('>') + 1];
    return start >= 0 && start < end ? { from: from + start, to: to + start, length: end - start } : [];
  });
}

/** The parts of one of the two texts that are in no run. */
function changedParts(text: string, runs: readonly Run[], side: 'from' | 'to'): string[] {
  const starts = [0, ...runs.map((run) => run[side] + run.length)];
  return starts.map((start, index) => text.slice(start, runs[index]?.[side]));
}

function copyOf(answer: Source | null | undefined): Fetch[1] {
  if (answer === null || answer === undefined) return null;
  const source = toTextOrBytes(answer, 'what resolveEntity gives');
  return typeof source === 'string' ? source : source.slice();
}

const isSameAnswer = (a: Fetch[1], b: Fetch[1]): boolean =>
  a instanceof Uint8Array && b instanceof Uint8Array ? isSameList(a, b) : a === b;

class IncrementalParser extends DocumentParser {
  private readonly runs: readonly Run[];
  private readonly added: readonly string[];
  private readonly lineEnds: LineEndCounts;
  private readonly fetches: Fetch[] = [];
  private settingsKey = '';
  private doctype: DoctypeReading | null = null;
  private root: Placed | null = null;

  constructor(
    private readonly text: string,
    options: ParseXmlOptions,
    private readonly last: Reading | null,
  ) {
    super(options);
    this.runs = last ? unchangedRuns(last.text, text) : [];
    this.added = changedParts(text, this.runs, 'to');
    this.lineEnds = { ...(last?.lineEnds ?? noLineEnds()) };
    for (const part of changedParts(last?.text ?? '', this.runs, 'from'))
      countLineEnds(part, this.lineEnds, -1);
    for (const part of this.added) countLineEnds(part, this.lineEnds);
  }

  read(): Reading | { readonly document: DocumentNode } {
    const { text, lineEnds } = this;
    const document = this.parse(text);
    // What `recover` mends has to be met again, to be reported again.
    if (this.repairs.hasMended) return { document };
    const isXml11 = document.xmlVersion === '1.1';
    const { settingsKey: settings, doctype, root } = this;
    return { text, document, lineEnds, isXml11, settings, doctype, root };
  }

  protected override isKnownLegal({ isXml11 }: { readonly isXml11: boolean }): boolean {
    // XML 1.1 allows fewer characters to stand as they are.
    if (!this.last || (isXml11 && !this.last.isXml11)) return false;
    return this.added.every((part) => findIllegal(part, isXml11) < 0);
  }

  protected override commonLineEnd(): string {
    return mostUsed(this.lineEnds);
  }

  protected override contextFor({ budget, resolveEntity, ...settings }: ParseSettings): ParseContext {
    this.settingsKey = JSON.stringify([settings, budget.limits, this.documentURI, !resolveEntity]);
    const notingAnswers = (request: EntityRequest): Fetch[1] => {
      const answer = copyOf(resolveEntity?.(request));
      this.fetches.push([request, answer]);
      return answer;
    };
    return super.contextFor({ ...settings, budget, resolveEntity: resolveEntity && notingAnswers });
  }

  /** The last reading, if it was made under the same settings and left something to reuse. */
  private get reusable(): Reading | null {
    return this.last?.root && this.last.settings === this.settingsKey ? this.last : null;
  }

  protected override readDoctype(scanner: Scanner, context: ParseContext): () => DocumentTypeNode {
    const { budget, resolveEntity } = context;
    const old = this.reusable?.doctype;
    if (
      old &&
      scanner.sees(old.source) &&
      old.fetches.every(([request, answer]) => isSameAnswer(copyOf(resolveEntity?.(request)), answer))
    ) {
      scanner.position += old.source.length;
      budget.addInput(old.inputSize);
      budget.expand(old.expansion);
      context.dtd = old.dtd;
      this.doctype = old;
      return () => old.record as DocumentTypeNode;
    }
    const [start, inputBefore] = [scanner.position, budget.inputSize];
    this.fetches.length = 0;
    const makeRecord = super.readDoctype(scanner, context);
    const doctype: DoctypeReading = {
      source: scanner.source.slice(start, scanner.position),
      fetches: [...this.fetches],
      inputSize: budget.inputSize - inputBefore,
      expansion: budget.expansion,
      dtd: context.dtd,
      record: null,
    };
    this.doctype = doctype;
    return () => (doctype.record = makeRecord());
  }

  protected override readElement(scanner: Scanner, context: ParseContext): ElementNode {
    const old = this.reusable;
    const unchanged =
      old && old.doctype === this.doctype
        ? new UnchangedElements(
            old.document.childNodes.find(isElement) as ElementNode,
            old.root as Placed,
            this.runs,
          )
        : null;
    const parser = new ReusingParser(context, unchanged);
    const root = parser.readElement(scanner);
    // An external entity is fetched where it is used, and the document type's record says whether it was.
    const mayFetch =
      context.resolveEntity &&
      [...context.dtd.entities.values()].some(
        ({ systemId, notationName }) => systemId !== null && !notationName,
      );
    this.root = mayFetch ? null : parser.top[0];
    return root;
  }
}

/** Parses a text as `parseXml` does. The result is a whole `Reading` if a later call can gain from it. */
export const parseIncrementally = (
  text: string,
  options: ParseXmlOptions,
  last: Reading | null,
): Reading | { readonly document: DocumentNode } => new IncrementalParser(text, options, last).read();
