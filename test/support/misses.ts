import { expect } from 'vitest';

/** The cases that we are known to get wrong: the reason for each id. */
export type KnownMisses = Record<string, string>;

/** Known misses from the ids that have each reason, with white space between them. */
export const byReason = (groups: Record<string, string>): KnownMisses =>
  Object.fromEntries(
    Object.entries(groups).flatMap(([reason, ids]) =>
      ids
        .trim()
        .split(/\s+/)
        .map((id) => [id, reason]),
    ),
  );

/** The known misses that a run met, where CASES decides how many of the cases are tried. */
export function among(known: KnownMisses, outcomes: Outcome[]): KnownMisses {
  const tried = new Set(outcomes.map(({ id }) => id));
  return Object.fromEntries(Object.entries(known).filter(([id]) => tried.has(id)));
}

/** What came of a case. It passed unless it has a fault. */
export interface Outcome {
  id: string;
  fault?: string | false;
}

/** The outcome of a check that throws to fail. */
export function attempt(id: string, check: () => void): Outcome {
  try {
    check();
    return { id };
  } catch (error) {
    return { id, fault: String(error).split('\n')[0].slice(0, 200) };
  }
}

/** Expects just the known misses. So a new one fails, and so does one that was mended and is still listed. */
export function expectMisses(outcomes: Outcome[], known: KnownMisses = {}) {
  expect(outcomes.length, 'the number of cases').toBeGreaterThan(0);
  const misses = outcomes.flatMap(({ id, fault }) => (fault ? [[id, known[id] ?? fault]] : []));
  expect(Object.fromEntries(misses)).toEqual(known);
}

/** Prints a score, with the known misses under their reasons, and expects just those. */
export function score(title: string, outcomes: Outcome[], known: KnownMisses = {}) {
  const passed = outcomes.filter(({ fault }) => !fault).length;
  const lines = [...new Set(Object.values(known))].map(
    (reason) =>
      `  ${reason}:\n    ${Object.keys(known)
        .filter((id) => known[id] === reason)
        .join(' ')}\n`,
  );
  process.stdout.write(`${title}: ${passed} of ${outcomes.length}\n${lines.join('')}`);
  expectMisses(outcomes, known);
}
