/** The text that is searched differs from the text in the tree. Each step from one to the other keeps the way back. */

import { type Hunk, partitionPoint } from '../../core/util/sequences.js';

/** The code units from `from` to `fromEnd` became those from `to` to `toEnd`, which are more or fewer. */
type Change = Hunk;

interface Step {
  readonly pattern: RegExp;
  replace(found: string): string;
}

const DROP_INVISIBLE: Step = { pattern: /\p{Default_Ignorable_Code_Point}/gu, replace: () => '' };
const COLLAPSE: Step = { pattern: /[ \t\n\f\r]{2,}|[\t\n\f\r]/g, replace: () => ' ' };
const TRIM: Step = { pattern: /^ | $/g, replace: () => '' };

/** Unicode's full case folding, which makes `ß` `ss`. Unlike there `İ` is `i`, so that "istanbul" finds the city. */
const FOLD_CASE: Step = {
  pattern: /[iI]\u0307|[A-Z]|[^\0-\x7f]/gu,
  replace(letter) {
    if (letter === 'İ' || letter[1] === '\u0307') return 'i';
    return letter === 'ı' ? letter : letter.toLowerCase().toUpperCase().toLowerCase();
  },
};

/** Which differences a search doesn't see. */
export interface Leniency {
  readonly dropsInvisible: boolean;
  readonly collapses: boolean;
  readonly trims: boolean;
  readonly foldsCase: boolean;
}

export class SearchText {
  text: string;
  /** The changes of each step, the last step first. */
  private readonly steps: Change[][] = [];

  constructor(source: string, { dropsInvisible, collapses, trims, foldsCase }: Leniency) {
    this.text = source;
    if (dropsInvisible) this.take(DROP_INVISIBLE);
    if (collapses) this.take(COLLAPSE);
    if (trims) this.take(TRIM);
    if (foldsCase) this.take(FOLD_CASE);
  }

  private take({ pattern, replace }: Step): void {
    const changes: Change[] = [];
    let shift = 0;
    this.text = this.text.replace(pattern, (found: string, from: number) => {
      const result = replace(found);
      const to = from + shift;
      if (result.length !== found.length) {
        changes.push({ from, fromEnd: from + found.length, to, toEnd: to + result.length });
      }
      shift += result.length - found.length;
      return result;
    });
    this.steps.unshift(changes);
  }

  /**
   * Where a match starts or ends in the source. What was dropped at that place stays outside the match.
   * It is `null` in the middle of a letter, such as between the `ss` of a `ß`.
   */
  sourceOffset(offset: number, side: 'start' | 'end'): number | null {
    let at = offset;
    for (const changes of this.steps) {
      const count = partitionPoint(changes, ({ to, toEnd }) => to < at || (side === 'start' && toEnd === at));
      if (count === 0) continue;
      const { fromEnd, toEnd } = changes[count - 1];
      if (at < toEnd) return null;
      at += fromEnd - toEnd;
    }
    return at;
  }
}
