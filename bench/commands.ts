// The commands on text, with many ranges in one call.

import * as P from 'persistent-dom';
import { findText, replaceRanges, unwrapRanges, wrapRanges } from 'persistent-dom/commands';
import { timeAt } from './growth.js';
import { load, repeat } from './inputs.js';
import { parse } from './loop.js';
import { time } from './measure.js';

const hi = P.element('hi', { rend: 'found' });

/** Every `the` is found and wrapped. The operations are then applied too, or not. */
export function wrapEvery(step: 'command' | 'apply', subject: string, input: string): number {
  if (subject !== 'ours') return parse(input);
  const doc = P.parseXml(load(input));
  const count = (P.textContent(P.documentElement(doc) as P.ElementNode) ?? '').split('the').length - 1;
  const command = () => wrapRanges(doc, findText(doc, 'the'), hi);
  const isWrapped = (result: P.TreeNode): boolean => P.select(result, 'hi[rend=found]').length >= count;
  return step === 'apply'
    ? time({ run: () => P.apply(doc, command()), check: isWrapped })
    : time({ run: command, check: (operations) => isWrapped(P.apply(doc, operations)) });
}

export const SHAPES: Record<string, (count: number) => string> = {
  'in one text': (count) => `<r><p><b>${'over the hill '.repeat(count)}</b></p></r>`,
  'among siblings': (count) => `<r><p><b>${repeat(count, (n) => `<i>${n} t</i>he `)}</b></p></r>`,
  'in as many paragraphs': (count) => `<r>${repeat(count, (n) => `\n<p><b>over the ${n}</b></p>`)}\n</r>`,
};

export const COMMANDS: Record<
  string,
  (root: P.TreeNode, ranges: readonly P.PointRange[]) => readonly P.Operation[]
> = {
  replaceRanges: (root, ranges) => replaceRanges(root, ranges, 'a'),
  wrapRanges: (root, ranges) => wrapRanges(root, ranges, hi),
  unwrapRanges: (root, ranges) => unwrapRanges(root, ranges, 'b'),
};

/** `findText` and a command, on 2,000 matches or ten times as many. */
export function manyRanges(command: string, shape: string, scale: string): number {
  const count = 2000 * Number(scale);
  const doc = P.parseXml(SHAPES[shape](count));
  return timeAt(Number(scale), {
    run: () => COMMANDS[command](doc, findText(doc, 'the')),
    check: (operations: P.Operation[]) => operations.length >= count,
  });
}
