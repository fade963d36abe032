import { partitionPoint } from '../../core/util/sequences.js';
import type { Id } from './format.js';
import { charactersOf, writeCharacters } from './format.js';
import { type ItemWriter, TYPING } from './item-writer.js';
import type { PlacedRun, View } from './pieces.js';
import { afterRun } from './places.js';
import { clipped, spanOf } from './restorations.js';

/** The characters of a text by offset, for one change. */
export class TextIndex {
  /** Its runs that have characters, each with the offset of its first. */
  private readonly runs: { readonly run: PlacedRun; readonly offset: number }[] = [];

  constructor(
    private readonly writer: ItemWriter,
    view: View,
  ) {
    let offset = 0;
    for (const run of view.runs) {
      const { length } = charactersOf(run.content);
      if (length > 0) this.runs.push({ run, offset });
      offset += length;
    }
  }

  private indexOf(offset: number): number {
    return partitionPoint(this.runs, (entry) => entry.offset <= offset) - 1;
  }

  /** The character at an offset, as a run of its own. */
  at(offset: number): PlacedRun | undefined {
    const entry = this.runs[this.indexOf(offset)];
    const clock = entry && entry.run.clock + offset - entry.offset;
    return entry && clipped(entry.run, clock, clock + 1)[0];
  }

  /** Makes it safe to cut at an offset. Yjs would turn both halves of a pair that it cuts into U+FFFD. */
  prepareCut(offset: number): void {
    const index = this.indexOf(offset);
    const { run, offset: start } = this.runs[index] ?? {};
    const inner = offset - start;
    if (
      typeof run?.content !== 'string' ||
      inner === 0 ||
      (run.content.codePointAt(inner - 1) as number) <= 0xffff
    )
      return;
    const [pair] = clipped(run, run.clock + inner - 1, run.clock + inner + 1);
    const halves = [0, 1].flatMap((half) => writeCharacters((pair.content as string)[half]));
    this.writer.delete(spanOf(pair));
    const { client, clock } = this.writer.insert(afterRun(pair).after, halves, TYPING) as Id;
    this.runs.splice(
      index,
      1,
      ...clipped(run, 0, pair.clock).map((part) => ({ run: part, offset: start })),
      ...halves.map((content, half) => ({
        run: { ...run, client, clock: clock - 1 + half, content },
        offset: offset - 1 + half,
      })),
      ...clipped(run, pair.clock + 2, Infinity).map((part) => ({ run: part, offset: offset + 1 })),
    );
  }

  delete(start: number, end: number): void {
    for (
      let index = Math.max(0, this.indexOf(start));
      start < end && this.runs[index]?.offset < end;
      index++
    ) {
      const { run, offset } = this.runs[index];
      for (const part of clipped(run, run.clock + start - offset, run.clock + end - offset))
        this.writer.delete(spanOf(part));
    }
  }
}
