import assert from 'node:assert';

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export interface Job<Result, Input = undefined> {
  prepare?(): Input;
  run(input: Input): Result;
  check(result: Result): boolean;
  /** How many times `run` does the job. */
  readonly per?: number;
  /** About how long to go on, warming up included. */
  readonly seconds?: number;
}

function collect(): void {
  assert(globalThis.gc, 'run with --expose-gc');
  globalThis.gc();
}

/** After a collection V8 goes on sweeping in other threads, and whatever allocates would wait for them. */
function awaitQuiet(): void {
  for (let naps = 0; naps < 30; naps++) {
    const before = process.cpuUsage();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    const { user, system } = process.cpuUsage(before);
    if (user + system < 2000) return;
  }
}

/**
 * The median time of `run` in milliseconds, after warming up. `prepare` and `check` are not timed.
 * A subject that takes seconds gets fewer rounds.
 */
export function time<Result, Input = undefined>({
  prepare,
  run,
  check,
  per = 1,
  seconds = 2.5,
}: Job<Result, Input>): number {
  const round = (): number => {
    const input = prepare?.() as Input;
    collect();
    awaitQuiet();
    const start = performance.now();
    const result = run(input);
    const elapsed = performance.now() - start;
    assert(check(result), 'the result is wrong');
    return elapsed / per;
  };
  const rounds = (least: number, most: number, milliseconds: number): number[] => {
    const end = performance.now() + milliseconds;
    const times = [];
    while (times.length < least || (times.length < most && performance.now() < end)) times.push(round());
    return times;
  };
  rounds(1, 8, 400 * seconds);
  return median(rounds(3, 21, 600 * seconds));
}

function used(): number {
  // The last subject of a regular expression stays alive.
  /./.test('.');
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The megabytes that the result of `run` keeps alive. One run before it compiles the code. */
export function memory<Result>({ run, check }: Pick<Job<Result>, 'run' | 'check'>): number {
  const held: Result[] = [];
  const round = (): number => {
    const before = used();
    held.push(run(undefined));
    const size = used() - before;
    assert(check(held.pop() as Result), 'the result is wrong');
    return size / 1e6;
  };
  round();
  return round();
}

/** The same places, for every subject: `count` of the items, by a seeded choice. */
export function sample<T>(items: readonly T[], count: number): T[] {
  let state = 1;
  return Array.from({ length: count }, () => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  });
}
