import { describe, it } from 'vitest';
import { cases } from '../../support/cases.js';
import {
  historyPair,
  race,
  rebasingTeam,
  undoMine,
  VARIANTS,
  writeTogether,
} from '../../support/sessions.js';

describe.each(VARIANTS)('laws 9 to 11 for $title', (variant) => {
  it('hold where two actions meet', () => {
    for (let seed = 0; seed < cases(150); seed++) race(seed, variant, rebasingTeam);
  });

  it('hold where three people rebase several actions at a time', () => {
    for (let seed = 0; seed < cases(25); seed++) writeTogether(seed, variant, rebasingTeam);
  });

  it("hold for undo past another's changes", () => {
    for (let seed = 0; seed < cases(25); seed++) undoMine(seed, variant, historyPair);
  });
});
