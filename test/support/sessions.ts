// Random sessions of several people, for any way of bringing their changes together.

import * as P from 'persistent-dom';
import { expect } from 'vitest';
import { actOn, GENRES, type Genre, namesFor } from './authors.js';
import { randomness } from './random.js';
import { judgeRace, Witness } from './witness.js';

export const VARIANTS = (Object.keys(GENRES) as Genre[]).flatMap((genre) =>
  [false, true].map((hasMoves) => ({
    genre,
    hasMoves,
    title: `${genre} ${hasMoves ? 'with' : 'without'} moves`,
  })),
);
type Variant = (typeof VARIANTS)[number];

/** People who work apart, and now and then exchange their changes with a server. */
export interface Team {
  present(who: number): P.TreeNode;
  commit(who: number, operations: readonly P.Operation[]): void;
  sync(who: number): void;
}

/** One person with undo, and another whose changes come in at once. */
export interface Pair {
  present(): P.TreeNode;
  commit(operations: readonly P.Operation[], isMine: boolean): void;
  undo(): void;
  redo(): void;
}

function begin(seed, { genre, hasMoves }: Variant) {
  const [random, names] = [randomness(seed), namesFor()];
  const start = GENRES[genre].start(names);
  const witness = new Witness(genre, start);
  const expectNo = (faults) => expect(faults, `seed ${seed}\n${witness.story.join('\n')}\n`).toEqual([]);
  return { random, start, witness, expectNo, act: (tree) => actOn(tree, genre, random, names, { hasMoves }) };
}

export function writeTogether(seed, variant: Variant, teamFor: (start, random) => Team, actions = 12) {
  const { random, start, witness, expectNo, act } = begin(seed, variant);
  const team = teamFor(start, random);
  const sync = (who) => {
    team.sync(who);
    witness.see(`${who} syncs`, team.present(who));
  };
  for (let i = 0; i < actions; i++) {
    const who = random.below(3);
    const before = team.present(who);
    const { root, operations, intent } = act(before);
    team.commit(who, operations);
    witness.note(who, before, root, intent);
    expectNo(P.isEqualNode(team.present(who), root) ? [] : ['wrong commit']);
    if (random.below(3) === 0) sync(random.below(3));
  }
  for (const who of [0, 1, 2, 0, 1]) sync(who);
  expectNo(witness.judge(team.present(0)));
  expectNo([1, 2].filter((who) => !P.isEqualNode(team.present(who), team.present(0))));
}

export function race(seed, variant: Variant, teamFor: (start, random) => Team) {
  const { random, start, witness, expectNo, act } = begin(seed, variant);
  const team = teamFor(start, random);
  const sides = [act(start), act(start)] as const;
  sides.forEach(({ root, operations, intent }, who) => {
    team.commit(who, operations);
    witness.note(who, start, root, intent);
  });
  for (const who of [0, 1, 0]) team.sync(who);
  expectNo([...witness.judge(team.present(0)), ...judgeRace(start, [...sides], team.present(0))]);
}

/** Both take turns. Then I undo all of mine, which leaves just the other's, and redo it. */
export function undoMine(seed, variant: Variant, pairFor: (start, random) => Pair, actions = 10) {
  const { random, start, witness, expectNo, act } = begin(seed, variant);
  const pair = pairFor(start, random);
  for (let i = 0; i < actions; i++) {
    const [before, isMine] = [pair.present(), random.below(2) === 0];
    const { root, operations, intent } = act(before);
    pair.commit(operations, isMine);
    witness.note(isMine ? 'I' : 'other', before, root, intent, { lasts: !isMine });
  }
  const last = pair.present();
  for (let i = 0; i < actions; i++) {
    const before = pair.present();
    pair.undo();
    if (pair.present() !== before) witness.see('undo', pair.present());
  }
  expectNo(witness.judge(pair.present()));
  for (let i = 0; i < actions; i++) pair.redo();
  witness.see('redone', pair.present());
  expectNo(P.isEqualNode(P.normalize(pair.present()), P.normalize(last)) ? [] : ['redo']);
}

/** A server keeps a log, and each client rebases what it has not sent yet. */
export function rebasingTeam(start): Team {
  const log: P.Operation[] = [];
  const clients = [0, 1, 2].map(() => ({ base: start, version: 0, pending: [] as P.Operation[] }));
  return {
    present: (who) => P.apply(clients[who].base, clients[who].pending),
    commit: (who, operations) => clients[who].pending.push(...operations),
    sync(who) {
      const { base, version, pending } = clients[who];
      log.push(...P.rebase(base, pending, log.slice(version)));
      clients[who] = { base: P.apply(base, log.slice(version)), version: log.length, pending: [] };
    },
  };
}

export function historyPair(start): Pair {
  let history = P.createHistory(start);
  return {
    present: () => history.present,
    commit: (operations, undoable) => (history = P.commit(history, operations, { undoable })),
    undo: () => (history = P.undo(history)),
    redo: () => (history = P.redo(history)),
  };
}
