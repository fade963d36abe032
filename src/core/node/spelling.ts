/** Keeping a node's spelling in step with its value. */

import { commonText } from '../util/common-text.js';
import { isObject } from './arguments.js';
import { TEXT_NODE } from './constants.js';
import { hasEndTagInHtml } from './html-elements.js';
import { ownJson } from './json.js';
import { type Changes, changed, list, makeText, revise } from './records.js';
import type { DataNode, ElementNode, EntityReferenceNode, Mark, Spelling, TreeNode } from './types.js';

/** A spelling with some hints changed, or `undefined` if none is left. */
export function respell(spelling: Spelling | undefined, changes: Changes<Spelling>): Spelling | undefined {
  const result = changed(spelling ?? {}, changes);
  return Object.keys(result).length > 0 ? Object.freeze(result) : undefined;
}

export function withMarks(spelling: Spelling | undefined, marks: readonly Mark[]): Spelling | undefined {
  if (spelling === undefined && marks.length === 0) return undefined;
  return respell(spelling, { marks: marks.length > 0 ? list(marks) : undefined });
}

const END_TAG: Spelling = /* @__PURE__ */ Object.freeze({ end: '' });

/** An element's hints, with the one that keeps an XHTML element from being written `<a/>` when it is empty. */
export function spellingWithEndTag(element: ElementNode): Spelling | undefined {
  const { spelling, caseSensitive } = element;
  if (!caseSensitive || !hasEndTagInHtml(element) || spelling?.end !== undefined) return spelling;
  return spelling ? respell(spelling, END_TAG) : END_TAG;
}

/** An HTML element as an XML document has it. */
export function asXhtml(element: ElementNode): ElementNode {
  const caseSensitive = true;
  return revise(element, { caseSensitive, spelling: spellingWithEndTag({ ...element, caseSensitive }) });
}

export function marksOf(node: TreeNode): readonly Mark[] {
  return node.spelling?.marks ?? [];
}

/** Whether a reference has no children because its entity is empty, and not because that was never read. */
export function isKnownEmpty(reference: EntityReferenceNode): boolean {
  return reference.childNodes.length === 0 && reference.spelling?.empty !== undefined;
}

export function makeMark(offset: number, length: number, source: string): Mark {
  return Object.freeze({ offset, length, source });
}

/** A mark that says where the rest of an HTML text stood, up to the next such mark, before the parser moved it. `''` is where it is. */
export const makePlaceMark = (offset: number, place: string): Mark => makeMark(offset, 0, `<@${place}>`);

export const placeIn = ({ length, source }: Mark): string | undefined =>
  length === 0 && source.startsWith('<@') ? source.slice(2, -1) : undefined;

export function shiftMark(mark: Mark, by: number): Mark {
  return by === 0 ? mark : makeMark(mark.offset + by, mark.length, mark.source);
}

export function marksNotIn(marks: readonly Mark[], others: readonly Mark[]): Mark[] {
  const keyOf = ({ offset, length, source }: Mark): string => `${offset} ${length} ${source}`;
  const keys = new Set(others.map(keyOf));
  return marks.filter((mark) => !keys.has(keyOf(mark)));
}

/** The marks that are in order and within a text of some length. One that was copied with other data may not be. */
export function fittingMarks(marks: readonly Mark[], length: number): Mark[] {
  let done = 0;
  return marks.filter((mark) => {
    const fits = mark.offset >= done && mark.offset + mark.length <= length;
    if (fits) done = mark.offset + mark.length;
    return fits;
  });
}

/** The marks that lie in what a text has in common with its replacement, at their places in that. */
export function carriedMarks(marks: readonly Mark[], before: string, after: string): Mark[] {
  if (marks.length === 0) return [];
  const runs = commonText(before, after);
  let next = 0;
  return marks.flatMap((mark) => {
    const end = mark.offset + mark.length;
    while (next < runs.length && runs[next].from + runs[next].length < end) next++;
    const run = runs.at(next);
    const isInRun = run !== undefined && run.from <= mark.offset;
    if (placeIn(mark) !== undefined) {
      // A place holds for all the text after it, so it outlives a change. It goes to where that begins.
      const previous = runs[next - 1] ?? { to: 0, length: 0 };
      const isInside = isInRun && mark.offset > 0;
      return makeMark(
        isInside ? mark.offset + run.to - run.from : previous.to + previous.length,
        0,
        mark.source,
      );
    }
    if (!isInRun) return [];
    const touchesChange =
      (mark.offset === run.from && run.from + run.to > 0) ||
      (end === run.from + run.length && (end < before.length || run.to + run.length < after.length));
    return mark.length === 0 && touchesChange ? [] : shiftMark(mark, run.to - run.from);
  });
}

/** A copy of a node with new data and the spelling that goes with it. */
export function withData<N extends DataNode>(node: N, data: string, spelling: Spelling | undefined): N {
  if (node.nodeType === TEXT_NODE && !spelling && !node.userData) return makeText(data) as N;
  if (spelling === node.spelling) return Object.freeze<DataNode>({ ...node, data }) as N;
  return revise<DataNode>(node, { data, spelling }) as N;
}

const isString = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const isMark = (value: unknown): boolean =>
  isObject(value) && isCount(value.offset) && isCount(value.length) && isString(value.source);

function isHint([key, value]: [string, unknown]): boolean {
  if (key === 'marks' || key === 'silent') return Array.isArray(value) && value.every(isMark);
  if (key === 'gaps' || key === 'labels') return Array.isArray(value) && value.every(isString);
  return isString(value);
}

/** A frozen spelling from anywhere. A malformed hint is dropped, since the node is whole without it. */
export function ownSpelling(value: unknown): Spelling | undefined {
  if (!isObject(value)) return undefined;
  const entries = Object.entries(value);
  const hints = entries.filter(isHint);
  if (hints.length === 0) return undefined;
  return ownJson(
    hints.length === entries.length ? value : Object.fromEntries(hints),
    'a spelling',
  ) as Spelling;
}
