/**
 * Finding text across nodes. The tree is read as *stretches*: texts that follow each other with no block's edge
 * between them. Each stretch is searched as one string, and the offsets of a match lead back to its texts.
 */

import { expectBoolean, expectOptions, expectString, wrongType } from '../../core/node/arguments.js';
import { SVG_NAMESPACE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { pinHiddenClasses } from '../../core/node/hidden-classes.js';
import { EMPTY, list } from '../../core/node/records.js';
import { isBlank, isHigh, isLow, isTextual } from '../../core/node/text.js';
import type { ElementNode, List, Path, TextNode, TreeNode } from '../../core/node/types.js';
import { type Cursor, toCursor } from '../../core/tree/cursor.js';
import { partitionPoint } from '../../core/util/sequences.js';
import { enterAndLeave } from '../../core/util/walk.js';
import { workingAt } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { queryAt } from '../../query/select.js';
import type { Point, PointRange } from '../operations/points.js';
import { type TextRange, TextReader } from './pieces.js';
import { beside } from './places.js';
import { SearchText } from './search-text.js';
import { isBlock, isFiller, isHidden, isHtml } from './vocabulary.js';

/** Options of `findText`. */
export interface FindOptions {
  /** A selector for the elements that no match runs into or out of, such as `'w|p'`. HTML's blocks and `br` always are. */
  readonly blocks?: string;
  /** A selector for the elements whose text is left out, such as `'w|delText'`. Scripts and styles always are. */
  readonly skip?: string;
  /** `true` takes upper and lower case for the same. */
  readonly ignoreCase?: boolean;
  /** `true` looks past soft hyphens, zero-width spaces and other characters that show nothing. */
  readonly ignoreInvisible?: boolean;
  /** Whether a run of white space counts as one space. By default it does in HTML, outside `pre` and `textarea`. */
  readonly collapseSpace?: boolean;
}

/** A text in a stretch. */
interface Part {
  readonly node: Working;
  /** Its offset in the stretch. */
  readonly at: number;
  /** The elements that `skip` left out since the part before. */
  readonly skipped: readonly Working[];
}

const dataOf = (node: Working): string => (node.record as TextNode).data;

function endsStretchByDefault(element: Working): boolean {
  const { namespaceURI, localName } = element.record as ElementNode;
  if (namespaceURI === SVG_NAMESPACE) return /^(?:text|title|desc)$/.test(localName);
  return isHtml(element.record) && (isBlock(element) || /^(?:br|textarea|select|plaintext)$/.test(localName));
}

function stretchesIn(
  scope: Working,
  reader: TextReader,
  { blocks, skip }: FindOptions,
  mayMatchSpace: boolean,
): Part[][] {
  const matcher = (selector: string | undefined, what: string): ((element: Working) => boolean) =>
    selector === undefined ? () => false : queryAt(scope, expectString(selector, what)).test;
  const [isChosenBlock, isSkipped] = [matcher(blocks, 'blocks'), matcher(skip, 'skip')];
  const stretches: Part[][] = [];
  const openBlocks: Working[] = [];
  let parts: Part[] = [];
  let skipped: Working[] = [];
  const endStretch = (): void => {
    if (parts.length === 0) return;
    stretches.push(parts);
    parts = [];
  };
  const addText = (node: Working): void => {
    const last = parts.at(-1);
    parts.push({
      node,
      at: last ? last.at + dataOf(last.node).length : 0,
      skipped: skipped.length > 0 ? skipped : EMPTY,
    });
    if (skipped.length > 0) skipped = [];
  };
  const enter = (node: Working): readonly Working[] => {
    const { record } = node;
    if (isTextual(record)) {
      if (mayMatchSpace ? !reader.isLayout(node) : !isBlank(record)) addText(node);
      else if (record.data !== '' && !isFiller(record, node.parent?.record ?? record)) endStretch();
    } else if (isElement(record) && node !== scope) {
      if (isHidden(record)) return EMPTY;
      if (endsStretchByDefault(node) || isChosenBlock(node)) {
        endStretch();
        openBlocks.push(node);
      }
      if (isSkipped(node)) {
        skipped.push(node);
        return EMPTY;
      }
    }
    return 'data' in record ? EMPTY : node.children.all();
  };
  enterAndLeave([scope], enter, (node) => {
    if (node !== openBlocks.at(-1)) return;
    openBlocks.pop();
    endStretch();
  });
  endStretch();
  return stretches;
}

const partsPair = (text: string, offset: number): boolean =>
  isLow(text.charCodeAt(offset)) && isHigh(text.charCodeAt(offset - 1));

/** Takes the offsets of a match, and says whether it counts. */
type MatchVisitor = (from: number, to: number) => boolean;

function findString(text: string, wanted: string, visit: MatchVisitor): void {
  for (let from = wanted === '' ? -1 : text.indexOf(wanted); from >= 0; ) {
    const to = from + wanted.length;
    const counts = !partsPair(text, from) && !partsPair(text, to) && visit(from, to);
    from = text.indexOf(wanted, counts ? to : from + 1);
  }
}

/** Without the flag `u` an expression may match half a surrogate pair. Such a match grows to hold the pair. */
function findExpression(text: string, expression: RegExp, visit: MatchVisitor): void {
  expression.lastIndex = 0;
  for (let match = expression.exec(text); match; match = expression.exec(text)) {
    const { index, 0: found } = match;
    const end = index + Math.max(found.length, 1);
    expression.lastIndex = end + Number(partsPair(text, end));
    if (found !== '') visit(index - Number(partsPair(text, index)), expression.lastIndex);
  }
}

const pointOf = (path: Path, offset: number): Point => Object.freeze({ path, offset });

function rangeAround(element: Working): PointRange {
  const [start, end] = [beside(element, -1), beside(element, 1)].map(({ node, offset }) =>
    pointOf(node.path, offset),
  );
  return Object.freeze({ start, end });
}

/** The range from one offset in a stretch to another. Both of its points are in texts that it has characters of. */
function rangeIn(parts: readonly Part[], from: number, to: number, paths: Path[]): TextRange {
  const first = partitionPoint(parts, ({ at }) => at <= from) - 1;
  let last = first;
  while (last + 1 < parts.length && parts[last + 1].at < to) last++;
  paths[first] ??= parts[first].node.path;
  paths[last] ??= parts[last].node.path;
  const start = pointOf(paths[first], from - parts[first].at);
  const end = pointOf(paths[last], to - parts[last].at);
  const skipped = first === last ? EMPTY : parts.slice(first + 1, last + 1).flatMap((part) => part.skipped);
  return Object.freeze(
    skipped.length > 0 ? { start, end, skipped: list(skipped.map(rangeAround)) } : { start, end },
  );
}

/**
 * Finds a string or a regular expression in the text as a reader sees it, across Text nodes and elements. It gives all
 * matches that aren't empty, in document order. From a cursor it searches that node, and gives paths from the root.
 *
 * @example
 * findText(doc, /\{\{\w+\}\}/, { blocks: 'w|p', skip: 'w|delText' });
 */
export function findText(
  place: TreeNode | Cursor,
  pattern: string | RegExp,
  options?: FindOptions,
): List<TextRange> {
  const scope = workingAt(toCursor(place));
  const isString = typeof pattern === 'string';
  if (!isString && Object.prototype.toString.call(pattern) !== '[object RegExp]') {
    wrongType('the pattern', 'a string or a regular expression', pattern);
  }
  const settings = expectOptions(options);
  const ignoresCase = expectBoolean(settings.ignoreCase ?? false, 'ignoreCase');
  const dropsInvisible = expectBoolean(settings.ignoreInvisible ?? false, 'ignoreInvisible');
  const collapseSpace =
    settings.collapseSpace === undefined ? null : expectBoolean(settings.collapseSpace, 'collapseSpace');
  const foldsCase = ignoresCase && isString;

  const finderFor = (collapses: boolean): ((text: string, visit: MatchVisitor) => void) => {
    if (isString) {
      const wanted = new SearchText(pattern, { dropsInvisible, collapses, trims: false, foldsCase }).text;
      return (text, visit) => findString(text, wanted, visit);
    }
    const flags = new Set(`${pattern.flags.replace('y', '')}g${ignoresCase ? 'i' : ''}`);
    const expression = new RegExp(pattern.source, [...flags].join(''));
    return (text, visit) => findExpression(text, expression, visit);
  };
  const [findAsWritten, findCollapsed] = [finderFor(false), finderFor(true)];

  // To a single word all white space is alike, which saves finding out what is indentation.
  const mayMatchSpace = !isString || /\s/.test(pattern);
  const reader = new TextReader();
  const ranges: TextRange[] = [];
  for (const parts of stretchesIn(scope, reader, settings, mayMatchSpace)) {
    const collapses =
      mayMatchSpace &&
      collapseSpace !== false &&
      parts.every(({ node }) =>
        collapseSpace ? !reader.isPreformatted(node.parent) : reader.isCollapsed(node.parent),
      );
    const source =
      parts.length === 1 ? dataOf(parts[0].node) : parts.map(({ node }) => dataOf(node)).join('');
    const searched = new SearchText(source, { dropsInvisible, collapses, trims: collapses, foldsCase });
    const paths: Path[] = [];
    (collapses ? findCollapsed : findAsWritten)(searched.text, (start, end) => {
      const from = searched.sourceOffset(start, 'start');
      const to = searched.sourceOffset(end, 'end');
      if (from === null || to === null) return false;
      ranges.push(rangeIn(parts, from, to, paths));
      return true;
    });
  }
  return list(ranges);
}

pinHiddenClasses(
  new TextReader(),
  new SearchText('', { dropsInvisible: false, collapses: false, trims: false, foldsCase: false }),
);
