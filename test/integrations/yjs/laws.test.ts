import { describe, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { yjsPair, yjsTeam } from '../../support/peers.js';
import { race, undoMine, VARIANTS, writeTogether } from '../../support/sessions.js';

describe.each(VARIANTS)('laws 9 to 11 for $title', (variant) => {
  it('hold where two actions meet', () => {
    for (let seed = 0; seed < cases(40); seed++) race(seed, variant, yjsTeam);
  });

  it('hold where three people sync now and then', () => {
    for (let seed = 0; seed < cases(10); seed++) writeTogether(seed, variant, yjsTeam);
  });

  it("hold for undo past another's changes", () => {
    for (let seed = 0; seed < cases(15); seed++) undoMine(seed, variant, yjsPair);
  });
});
