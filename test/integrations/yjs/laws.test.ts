import { describe, expect, it } from 'vitest';
import { actOn, GENRES, namesFor } from '../../support/authors.js';
import { cases } from '../../support/cases.js';
import { yjsPair, yjsTeam } from '../../support/peers.js';
import { randomness } from '../../support/random.js';
import { race, undoMine, VARIANTS, writeTogether } from '../../support/sessions.js';
import { Witness } from '../../support/witness.js';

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

it.each(VARIANTS)(
  'order and shape hold, and nothing is doubled, where three people undo and redo while apart, in $title',
  (variant) => {
    for (let seed = 0; seed < cases(8); seed++) {
      const [random, names] = [randomness(seed), namesFor()];
      const start = GENRES[variant.genre].start(names);
      const [team, witness] = [yjsTeam(start, random), new Witness(variant.genre, start)];
      for (let step = 0; step < 14; step++) {
        const who = random.below(3);
        const before = team.present(who);
        if (random.below(3) === 0) {
          team.peers[who].binding[random.pick(['undo', 'undo', 'redo'])]();
          witness.see(`${who} travels`, team.present(who));
        } else {
          const { root, operations, intent } = actOn(before, variant.genre, random, names, variant);
          team.commit(who, operations);
          witness.note(who, before, root, intent);
        }
        if (random.below(3) === 0) team.sync(random.below(3));
      }
      for (const who of [0, 1, 2, 0, 1]) team.sync(who);
      // Which of what was deleted is due is not judged: whoever undoes a deletion brings it back.
      const faults = witness
        .judge(team.present(0))
        .filter((fault) => fault !== 'lost' && fault !== 'left over');
      expect(faults, `seed ${seed}\n${witness.story.join('\n')}\n`).toEqual([]);
      expect([team.present(1), team.present(2)]).toEqual([team.present(0), team.present(0)]);
    }
  },
);
