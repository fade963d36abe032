import { expect, it } from 'vitest';
import { ChunkedList } from '../../src/core/util/chunked-list.js';
import { cases } from '../support/cases.js';
import { randomness } from '../support/random.js';

it('does what an array does, while it grows by several levels, is emptied and grows again', () => {
  for (let seed = 0; seed < cases(4); seed++) {
    const { below, pick } = randomness(seed);
    const array = Array.from({ length: [0, 1, 64, 3000][seed % 4] }, (_, index) => -1 - index);
    const chunks = new Map();
    const list = new ChunkedList([...array], (item, chunk) => chunks.set(item, chunk));
    let [last, count] = [0, 0];
    const indexBelow = (limit) =>
      (last = Math.min(pick([0, last, last + 1, below(limit), limit]), limit - 1));
    for (const goal of [5000, 0, 300]) {
      while (array.length !== goal) {
        if (array.length === 0 || below(5) > 0 === array.length < goal) {
          const index = indexBelow(array.length + 1);
          array.splice(index, 0, ++count);
          list.insert(index, count);
        } else {
          const index = indexBelow(array.length);
          array.splice(index, 1);
          list.remove(index);
        }
        if (array.length === 0) continue;
        const [set, got, sought] = [0, 1, 2].map(() => indexBelow(array.length));
        array[set] = ++count;
        list.set(set, count);
        if (list.get(got) !== array[got] || list.indexOf(array[sought], chunks.get(array[sought])) !== sought)
          expect.fail(`Seed ${seed}: the list and the array differ at ${got} or ${sought}`);
      }
      expect([list.length, list.map((item) => item)]).toEqual([goal, array]);
    }
  }
});
