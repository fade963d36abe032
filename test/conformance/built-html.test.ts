import { expect, it } from 'vitest';
import { forgeries } from '../support/html-trees.js';

it('never turns text into markup, in 100,000 built trees', () => {
  const { failures, written } = forgeries(100_000);
  process.stdout.write(`Built trees that are written, and not refused: ${written} of 100000\n`);
  expect(failures).toEqual([]);
  expect(written).toBeGreaterThan(50_000);
});
