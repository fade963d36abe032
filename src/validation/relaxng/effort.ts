import { LimitError } from '../../core/node/errors.js';

/** A step takes about the time and memory of one entry in a table. All of TEI takes less than a tenth of these. */
const MAX_STEPS = 5_000_000;

/** What a file, and one use of a piece of syntax, count for in steps. */
export const [FILE_STEPS, NODE_STEPS] = [500, 10];

/** Counts the work of one compilation, so that a schema that is made to explode is refused early. */
export class Effort {
  private steps = 0;

  spendOnText(length: number): void {
    this.spend(length / 16);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= MAX_STEPS) return;
    throw new LimitError(
      'The schema grows too large once its files and definitions are put in place',
      'schema',
      'Look for files or definitions that repeat each other many times over',
    );
  }
}
