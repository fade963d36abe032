/**
 * What undo has brought back.
 *
 * Yjs forgets what a deleted item held, but not its id or its place. To restore it, we write a copy into a list of its
 * own, after a header that names the original. The copy is shown at the original's place, so it keeps its order among
 * what others typed there meanwhile, and carets in it come back. However many copies there are, it is shown once. To
 * delete it again is to delete the copies.
 */

import { EMPTY } from '../../core/node/records.js';
import { getOrCreate, groupAdjacent, partitionPoint } from '../../core/util/sequences.js';
import type { Content, Id, Span } from './format.js';
import { lengthOf, readRestoration, restorationToken, writeContent } from './format.js';
import type { Item, ListName } from './internals.js';
import { contentOf, type ItemStore } from './internals.js';

/** Some characters with consecutive ids, or one token, under the id that they were first written with. */
export interface Run extends Id {
  readonly content: Content;
}

/** A header. The copy has the ids that follow its own. */
interface Restoration {
  readonly original: Span;
  readonly header: Id;
}

/** Restorations are found by the id of the original, in buckets of so many clocks. */
const BUCKET = 256;

export const spanOf = ({ client, clock, content }: Run): Span => ({
  client,
  clock,
  length: lengthOf(content),
});

export const isNextRun = (a: Run, b: Run): boolean =>
  a.client === b.client && a.clock + lengthOf(a.content) === b.clock;

export const isToken = ({ content }: Run, kind: string): boolean =>
  typeof content !== 'string' && content[0] === kind;

/** What a run has of the clocks from `start` up to `end`. */
export function clipped<R extends Run>(run: R, start: number, end: number): R[] {
  const { clock, content } = run;
  const [from, to] = [Math.max(start, clock), Math.min(end, clock + lengthOf(content))];
  if (from >= to) return [];
  return [
    typeof content === 'string'
      ? { ...run, clock: from, content: content.slice(from - clock, to - clock) }
      : run,
  ];
}

/** The parts of some runs that are in none of some spans. The spans may overlap. */
export function runsOutside(runs: readonly Run[], spans: readonly Span[]): Run[] {
  const byClient = new Map<number, { start: number; end: number }[]>();
  for (const { client, clock, length } of spans.toSorted((a, b) => a.clock - b.clock)) {
    const merged = getOrCreate(byClient, client, () => []);
    const last = merged.at(-1);
    if (last && clock <= last.end) last.end = Math.max(last.end, clock + length);
    else merged.push({ start: clock, end: clock + length });
  }
  return runs.flatMap((run) => {
    const merged = byClient.get(run.client) ?? [];
    const parts: Run[] = [];
    let done = run.clock;
    let index = partitionPoint(merged, ({ end }) => end <= run.clock);
    for (; merged[index]?.start < run.clock + lengthOf(run.content); index++) {
      parts.push(...clipped(run, done, merged[index].start));
      done = merged[index].end;
    }
    return [...parts, ...clipped(run, done, Infinity)];
  });
}

/** The copies in one document, by their originals. */
export class Restorations {
  private readonly buckets = new Map<number, Map<number, Set<Restoration>>>();
  /** By the client of the header, in the order of their clocks. */
  private readonly headers = new Map<number, Restoration[]>();

  constructor(private readonly store: ItemStore) {}

  private bucketsOf({ client, clock, length }: Span, create: boolean): Set<Restoration>[] {
    const buckets = create ? getOrCreate(this.buckets, client, () => new Map()) : this.buckets.get(client);
    const found: Set<Restoration>[] = [];
    for (let key = Math.floor(clock / BUCKET); buckets && key * BUCKET < clock + length; key++) {
      const bucket = create ? getOrCreate(buckets, key, () => new Set()) : buckets.get(key);
      if (bucket) found.push(bucket);
    }
    return found;
  }

  /** Takes in items of the list of copies that were added or deleted. Gives the originals that this may show or hide. */
  update(items: readonly Item[]): Span[] {
    const affected = new Set<Restoration>();
    for (const item of items.toSorted((a, b) => a.id.clock - b.id.clock)) {
      const { client, clock } = item.id;
      const headers = getOrCreate(this.headers, client, () => []);
      const original = readRestoration(contentOf(item));
      if (original && !(clock <= (headers.at(-1)?.header.clock ?? -1))) {
        const restoration = { original, header: item.id };
        headers.push(restoration);
        for (const bucket of this.bucketsOf(original, true)) bucket.add(restoration);
      }
      let index = partitionPoint(headers, ({ header, original }) => header.clock + original.length < clock);
      for (; headers[index]?.header.clock < clock + item.length; index++) {
        const restoration = headers[index];
        affected.add(restoration);
        if (item.deleted && restoration.header.clock >= clock)
          for (const bucket of this.bucketsOf(restoration.original, false)) bucket.delete(restoration);
      }
    }
    return [...affected].map(({ original }) => original);
  }

  /** For each restoration of some of a span, the ids of that part of the copy, and the clock of its original. */
  private copiesOf(span: Span): { copy: Span; clock: number; restoration: Restoration }[] {
    const found = new Set(this.bucketsOf(span, false).flatMap((bucket) => [...bucket]));
    return [...found].flatMap((restoration) => {
      const { original, header } = restoration;
      const clock = Math.max(span.clock, original.clock);
      const length = Math.min(span.clock + span.length, original.clock + original.length) - clock;
      const copy = { client: header.client, clock: header.clock + 1 + clock - original.clock, length };
      return length > 0 ? { copy, clock, restoration } : [];
    });
  }

  private liveRuns({ client, clock, length }: Span, list?: ListName): Run[] {
    return this.store.itemsIn({ client, clock, length }).flatMap((item) => {
      const content = !list || this.store.listOf(item) === list ? contentOf(item) : null;
      return content === null
        ? []
        : clipped({ client, clock: item.id.clock, content }, clock, clock + length);
    });
  }

  /** What is shown of an item: its content, or if it is deleted, what was restored of it. */
  runsOf(item: Item): readonly Run[] {
    const { client, clock } = item.id;
    if (!item.deleted) {
      const content = contentOf(item);
      return content === null ? EMPTY : [{ client, clock, content }];
    }
    if (!this.buckets.has(client)) return EMPTY;
    const copies = this.copiesOf({ client, clock, length: item.length }).flatMap(({ copy, clock: start }) =>
      this.liveRuns(copy, 'restored').map((run) => ({
        client,
        clock: start + run.clock - copy.clock,
        content: run.content,
      })),
    );
    let done = clock;
    return copies
      .sort((a, b) => a.clock - b.clock)
      .flatMap((run) => {
        const rest = clipped(run, done, Infinity);
        done = Math.max(done, run.clock + lengthOf(run.content));
        return rest;
      });
  }

  runsIn(span: Span): Run[] {
    const runs = this.store.itemsIn(span).flatMap((item) => this.runsOf(item));
    return runs.flatMap((run) => clipped(run, span.clock, span.clock + span.length));
  }

  /** Deletes a span and all its copies. A header goes with the last of its copy. */
  delete(span: Span): void {
    this.store.delete(span);
    for (const { copy, restoration } of this.copiesOf(span)) {
      const { header, original } = restoration;
      this.store.delete(copy);
      const whole = { client: header.client, clock: header.clock + 1, length: original.length };
      if (this.store.itemsIn(whole).every(({ deleted }) => deleted))
        this.store.delete({ ...header, length: 1 });
    }
  }

  restore(runs: readonly Run[], client: number): void {
    for (const group of groupAdjacent(runs, isNextRun)) {
      const length = group.reduce((sum, { content }) => sum + lengthOf(content), 0);
      const contents = [
        restorationToken({ ...group[0], length }),
        ...group.map(({ content }) => writeContent(content)),
      ];
      this.store.insert('restored', null, contents, client);
    }
  }
}
