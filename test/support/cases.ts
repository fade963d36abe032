const scale = Number(process.env.CASES || 1);
if (!(scale >= 1 && scale < Infinity))
  throw new Error(
    `CASES multiplies the number of random cases, and must be at least 1, not ${process.env.CASES}`,
  );

/**
 * How many random cases to try: `count`, times the environment variable CASES. Seed them so that a longer run
 * begins with the cases of a shorter one.
 */
export const cases = (count: number) => Math.ceil(count * scale);

/**
 * The size of a tree that is very deep or very wide. At 20,000 levels recursion overflows the stack. At 100,000,
 * which CI reaches, a quadratic job also runs out of time.
 */
export const LARGE = Math.min(cases(20_000), 100_000);
