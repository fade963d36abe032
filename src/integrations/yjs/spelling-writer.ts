/** Keeps the spelling tokens of a text in step with its marks, such as the `&amp;` that an ampersand was written as. */

import type { Segment } from '../../changes/diff/match-node.js';
import { isEqualJson } from '../../core/node/json.js';
import { fittingMarks, marksOf } from '../../core/node/spelling.js';
import type { DataNode } from '../../core/node/types.js';
import { append, partitionPoint } from '../../core/util/sequences.js';
import type { Payload } from './format.js';
import { charactersOf, SPELLING, spellingToken } from './format.js';
import type { Writing } from './gap-writer.js';
import { NODES } from './item-writer.js';
import type { PlacedRun, View } from './pieces.js';
import { afterRun, beforeRun, startOfData } from './places.js';
import { isToken, spanOf } from './restorations.js';
import type { TextIndex } from './text-index.js';

/** The tokens that the new texts want among the old characters, by the old offset. */
function wantedTokens(segments: readonly Segment[]): Map<number, Payload[]> {
  const wanted = new Map<number, Payload[]>();
  for (const { after, runs } of segments) {
    for (const mark of fittingMarks(marksOf(after.node), (after.node as DataNode).data.length)) {
      const inEmptyText = runs.length === 0 && mark.length === 0 ? { from: 0, to: 0 } : undefined;
      const run =
        runs[partitionPoint(runs, ({ to, length }) => to + length < mark.offset + mark.length)] ??
        inEmptyText;
      if (run && run.to <= mark.offset) append(wanted, run.from + mark.offset - run.to, spellingToken(mark));
    }
  }
  return wanted;
}

/** Deletes the tokens that no longer stand. New ones are written by a correction, once the characters around them are there. */
export function writeSpelling(
  { reader: { store }, writer }: Writing,
  view: View,
  index: TextIndex,
  segments: readonly Segment[],
): void {
  const wanted = wantedTokens(segments);
  const present = new Map<number, PlacedRun[]>();
  let length = 0;
  for (const run of view.runs) {
    if (isToken(run, SPELLING)) append(present, length, run);
    length += charactersOf(run.content).length;
  }
  for (const [offset, runs] of present) {
    if (
      isEqualJson(
        wanted.get(offset),
        runs.map(({ content }) => content),
      )
    )
      wanted.delete(offset);
    else for (const run of runs) writer.delete(spanOf(run));
  }
  if (segments.length > 1 || (segments[0].after.node as DataNode).data !== (view.record as DataNode).data)
    return;
  for (const [offset, tokens] of wanted) {
    index.prepareCut(offset);
    const [previous, next] = [offset > 0 && index.at(offset - 1), index.at(offset)];
    const { after } = next
      ? beforeRun(store, next)
      : previous
        ? afterRun(previous)
        : startOfData(store, view);
    writer.insert(after, tokens, NODES);
  }
}
