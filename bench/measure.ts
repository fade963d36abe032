import assert from 'node:assert';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median time of `run` in milliseconds, after warming up. `prepare` and `check` are not timed.
 * A subject that takes seconds gets fewer rounds.
 */
export function time({ prepare = () => {}, run, check, per = 1 }) {
  const round = () => {
    const input = prepare();
    globalThis.gc();
    const start = performance.now();
    const result = run(input);
    const elapsed = performance.now() - start;
    assert(check(result), 'the result is wrong');
    return elapsed / per;
  };
  const rounds = (least, most, milliseconds) => {
    const end = performance.now() + milliseconds;
    const times = [];
    while (times.length < least || (times.length < most && performance.now() < end)) times.push(round());
    return times;
  };
  rounds(1, 8, 1000);
  return median(rounds(3, 21, 1500));
}

function used() {
  // The last subject of a regular expression stays alive.
  /./.test('.');
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The megabytes that the result of `run` keeps alive. One run before it compiles the code. */
export function memory({ run, check }) {
  const held = [];
  const round = () => {
    const before = used();
    held.push(run());
    const size = used() - before;
    assert(check(held.pop()), 'the result is wrong');
    return size / 1e6;
  };
  round();
  return round();
}

/** The same places, for every subject: `count` of the items, by a seeded choice. */
export function sample(items, count) {
  let state = 1;
  return Array.from({ length: count }, () => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  });
}
