/**
 * Finds the speculations that have to be cancelled for a page to read back rightly. `serialize.ts` has the overview.
 *
 * The first attempt makes them all, and mostly succeeds. Otherwise the search is a simple form of delta debugging:
 *
 * 1. Cancel the speculation nearest to the first difference between the tree and what was read back, and try again.
 *    While the difference gets no further on, cancel twice as many each time.
 * 2. Once the page reads back, restore the cancelled ones one by one, since some were near the cause but harmless.
 *
 * For example, in `<div>a</span>b</div>` the parser ignores `</span>`, which is kept as a mark in the text `ab`. An
 * edit renames the `div` to `span`. The first attempt, `<span>a</span>b</span>`, reads back with `b` outside the
 * element. The mark's speculation is the nearest, and without it `<span>ab</span>` reads back.
 */

import { DOCUMENT_NODE, ELEMENT_NODE } from '../../core/node/constants.js';
import { pinHiddenClasses } from '../../core/node/hidden-classes.js';
import { childrenOf, EMPTY, makeDocument } from '../../core/node/records.js';
import { isTextual, textOf } from '../../core/node/text.js';
import type { DocumentNode, TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { enterAndLeave } from '../../core/util/walk.js';
import { ANY_SIZE } from '../shared/limits.js';
import type { NodeSpan } from '../shared/spans.js';
import type { Collectors, Problem } from '../shared/writer.js';
import { abridge, isOrderly } from './abridge.js';
import { parseHtml, parseHtmlFragment } from './parse.js';
import { writeWithProbe } from './probe.js';
import { lastReadBack, noteReadBack } from './read-back.js';
import { contextOf, type Speculations, SpelledWriter } from './spelled-writer.js';
import { type HtmlSettings, writeWithoutHints } from './writer.js';

/** Each attempt costs a parse. Any page may have this many to find the wrong speculations, and to restore others. */
const MIN_SEARCH_ATTEMPTS = 40;
const MIN_RESTORE_ATTEMPTS = 8;
/** A short page may have more: as many as fit in this many characters, up to a limit. */
const CHARACTER_BUDGET = 2_000_000;
const MAX_ATTEMPTS = 1000;

/** One try at writing the tree, and how well it read back. */
interface Attempt {
  readonly text: string;
  /** For each speculation, cancelled or not, how many elements began before it. Its index here is its number. */
  readonly positions: readonly number[];
  /** How many tokens read back rightly before the first difference, or `Infinity` if there is none. */
  readonly agreed: number;
  /** Whether it read back as the tree itself, and not just as the markup without hints does. */
  readonly isExact: boolean;
  /** How many elements begin in those tokens, which is the position of the difference. */
  readonly agreedElements: number;
}

/** The numbers of the speculations that are not to be made. */
type Cancelled = ReadonlySet<number>;

const NONE: Cancelled = /* @__PURE__ */ new Set();

const readsBack = ({ agreed }: Attempt): boolean => agreed === Infinity;

/** A page or fragment as HTML, with as many of its hints as leave its meaning alone. */
export function writeWithHints(root: TreeNode, settings: HtmlSettings, spans: NodeSpan | undefined): string {
  if (readsBackAbridged(root, settings)) return uncheckedWriter(root, settings, { spans }).write(root);
  const found = search(attemptsAt(root, settings));
  if (!found) return writeWithoutHints(root, settings, { spans });
  if (found.isExact && found.cancelled.size === 0 && root.nodeType === DOCUMENT_NODE && isOrderly(root))
    noteReadBack(root, settings);
  return spans ? writeSpeculatively(root, settings, found.cancelled, { spans }).text : found.text;
}

/** Whether a page is shown to read back with all its speculations by parsing only what is new in it. */
function readsBackAbridged(root: TreeNode, settings: HtmlSettings): boolean {
  if (root.nodeType !== DOCUMENT_NODE) return false;
  const earlier = isOrderly(root) && earlierVersion(root, settings);
  if (!earlier) return false;
  const abridged = abridge(root, earlier);
  const { read } = writeAndRead(abridged, settings, NONE);
  if (agreement(tokensOf(abridged), read) < Infinity) return false;
  noteReadBack(root, settings);
  return true;
}

/** An orderly version of a page that is known to read back with all its speculations, if there is one. */
function earlierVersion(page: DocumentNode, settings: HtmlSettings): DocumentNode | null {
  const last = lastReadBack(page);
  if (last?.scripting !== settings.scripting) return null;
  if (last.source === undefined) return last.lacking === settings.lacking ? last.page : null;
  // The parser made that version of its source, so it reads back if it is written as that.
  const problems: Problem[] = [];
  const isProven =
    isOrderly(last.page) &&
    uncheckedWriter(last.page, settings, { problems }).write(last.page) === last.source &&
    problems.length === 0;
  return isProven ? last.page : null;
}

/** One pass with all speculations and no probe. Where a page reads back as itself, the probe would change nothing. */
function uncheckedWriter(root: TreeNode, settings: HtmlSettings, collectors: Collectors): SpelledWriter {
  const speculations = { cancelled: NONE, positions: [], hiding: [], losses: undefined };
  return new SpelledWriter(root, settings, { ...collectors, treat: () => 'raw' }, speculations);
}

/** The parts of its source that `writeWithHints` would not keep. */
export function lossesOf(root: TreeNode, settings: HtmlSettings): Problem[] {
  const found = search(attemptsAt(root, settings));
  if (found) return writeSpeculatively(root, settings, found.cancelled, {}, true).losses as Problem[];
  const reason = "Can't keep the spelling: the page would not read back as its tree";
  return [Object.freeze({ path: EMPTY, reason })];
}

function writeSpeculatively(
  root: TreeNode,
  settings: HtmlSettings,
  cancelled: Cancelled,
  collectors: Collectors = {},
  listsLosses = false,
): Speculations & { text: string } {
  const passes: Speculations[] = [];
  const text = writeWithProbe(root, settings.scripting, collectors, (pass) => {
    const speculations = { cancelled, positions: [], hiding: [], losses: listsLosses ? [] : undefined };
    passes.push(speculations);
    return new SpelledWriter(root, settings, pass, speculations).write(root);
  });
  // The first pass has the real texts, where the second has the probe's markers.
  const [first] = passes;
  if (first.hiding.length === 0) return { ...first, text };
  return writeSpeculatively(
    root,
    settings,
    new Set([...cancelled, ...first.hiding]),
    collectors,
    listsLosses,
  );
}

/** The tokens that a text is read as, where it is meant to be `root`. */
function tokensIn(text: string, root: TreeNode, { scripting }: HtmlSettings): string[] {
  const options = { ...ANY_SIZE, scripting };
  return tokensOf(
    root.nodeType === DOCUMENT_NODE
      ? parseHtml(text, options)
      : parseHtmlFragment(text, contextOf(root), options),
  );
}

function writeAndRead(
  root: TreeNode,
  settings: HtmlSettings,
  cancelled: Cancelled,
): Pick<Attempt, 'text' | 'positions'> & { read: string[] } {
  const problems: Problem[] = [];
  const { text, positions } = writeSpeculatively(root, settings, cancelled, { problems });
  const read = tokensIn(text, root, settings);
  // A hint may make a text unsafe to write. If it is so without hints too, writing it without them throws.
  if (problems.length > 0) read.push('!refused');
  return { text, positions, read };
}

/** A function that writes `root` without some speculations, parses the result, and compares. */
function attemptsAt(root: TreeNode, settings: HtmlSettings): (cancelled: Cancelled) => Attempt {
  const wanted = tokensOf(root);
  // No markup gives a `div` in a `p`. For such a tree it is enough to be read as the markup without hints is.
  let attainable: readonly string[] | undefined;

  return (cancelled) => {
    const { text, positions, read } = writeAndRead(root, settings, cancelled);
    let agreed = agreement(wanted, read);
    const isExact = agreed === Infinity;
    if (!isExact) {
      attainable ??= tokensIn(writeWithoutHints(root, settings), root, settings);
      agreed = Math.max(agreed, agreement(attainable, read));
    }
    const agreedElements = read.slice(0, agreed).filter((token) => token[0] === '<').length;
    return { text, positions, agreed, isExact, agreedElements };
  };
}

/** The speculations to cancel and the text that gives, or `null` if it doesn't read back even without any. */
function search(
  attemptWithout: (cancelled: Cancelled) => Attempt,
): (Attempt & { cancelled: Cancelled }) | null {
  const cancelled = new Set<number>();
  let attempt = attemptWithout(cancelled);
  const affordable = Math.min(MAX_ATTEMPTS, CHARACTER_BUDGET / attempt.text.length);

  let [bestAgreed, batchSize] = [-1, 1];
  for (let attempts = 1; !readsBack(attempt); attempts++) {
    const suspects = nearestFirst(attempt).filter((number) => !cancelled.has(number));
    if (suspects.length === 0) return null;
    batchSize = attempt.agreed > bestAgreed ? 1 : 2 * batchSize;
    bestAgreed = Math.max(bestAgreed, attempt.agreed);
    const isOutOfAttempts = attempts > Math.max(MIN_SEARCH_ATTEMPTS, affordable);
    for (const number of isOutOfAttempts ? suspects : suspects.slice(0, batchSize)) cancelled.add(number);
    attempt = attemptWithout(cancelled);
  }

  // If only one was cancelled, it is known to be the cause.
  const doubtful =
    cancelled.size > 1 ? [...cancelled].slice(0, Math.max(MIN_RESTORE_ATTEMPTS, affordable)) : [];
  for (const number of doubtful) {
    cancelled.delete(number);
    const retry = attemptWithout(cancelled);
    if (readsBack(retry)) attempt = retry;
    else cancelled.add(number);
  }
  return { ...attempt, cancelled };
}

/** The numbers of an attempt's speculations, by their distance from its first difference. */
function nearestFirst({ positions, agreedElements }: Attempt): number[] {
  // The quarter puts one that is an element after the difference ahead of one that is an element before it.
  const distance = (number: number): number => Math.abs(positions[number] - agreedElements - 0.25);
  return [...positions.keys()].sort((a, b) => distance(a) - distance(b) || a - b);
}

/**
 * A tree as a flat list, so that two can be compared up to their first difference. A token begins with `<` for the
 * start of an element, `/` for its end, `"` for a run of text, and `!` for any other node.
 */
function tokensOf(root: TreeNode): string[] {
  const tokens: string[] = [];
  const enter = (node: TreeNode): readonly TreeNode[] => {
    if (node.nodeType === ELEMENT_NODE) {
      const attributes = node.attributes.map(({ nodeName, value }) => `\0${nodeName}\0${value}`);
      tokens.push(`<${node.nodeName} ${node.namespaceURI}${attributes.join('')}`);
      return (node.content ?? node).childNodes;
    }
    if (!isTextual(node)) {
      const content = 'publicId' in node ? `${node.publicId} ${node.systemId}` : textOf(node);
      tokens.push(`!${nodeNameOf(node)} ${content}`);
    } else if (tokens.at(-1)?.[0] === '"') {
      tokens[tokens.length - 1] += node.data;
    } else if (node.data !== '') {
      tokens.push(`"${node.data}`);
    }
    return EMPTY;
  };
  enterAndLeave(childrenOf(root), enter, (node) => {
    if (node.nodeType === ELEMENT_NODE) tokens.push('/');
  });
  return tokens;
}

/** How many tokens are the same from the start, or `Infinity` if all are. */
function agreement(expected: readonly string[], actual: readonly string[]): number {
  const index = expected.findIndex((token, i) => token !== actual[i]);
  if (index >= 0) return index;
  return expected.length === actual.length ? Infinity : expected.length;
}

const sample = makeDocument({ spelling: { syntax: 'html' } });
const sampleWriter = uncheckedWriter(
  sample,
  { scripting: false, doctypeIds: true, asBrowser: false, isInner: false, lacking: null },
  {},
);
sampleWriter.write(sample);
pinHiddenClasses(sampleWriter);
