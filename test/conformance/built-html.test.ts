import { expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { forgeries } from '../support/html-trees.js';

it('never turns text into markup, in many built trees', () => {
  const count = cases(20_000);
  const { failures, written } = forgeries(count);
  process.stdout.write(`Built trees that are written, and not refused: ${written} of ${count}\n`);
  expect(failures).toEqual([]);
  expect(written).toBeGreaterThan(count / 2);
});
