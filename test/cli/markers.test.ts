import { expect, it } from 'vitest';
import { findRegions } from '../../src/cli/regions.js';
import { cases } from '../support/cases.js';
import { expectMarkerLaw, mergeAsFiles, sidesIn } from '../support/markers.js';
import { randomness } from '../support/random.js';

const LAYOUTS = [
  ({ name, id, level, value }) => `  <${name} id="${id}" level="${level}">${value}</${name}>\n`,
  ({ name, id, level, value }) =>
    `  <${name}>\n    <id>${id}</id>\n    <level>${level}</level>\n    <value>${value}</value>\n  </${name}>\n`,
  ({ name, id, level, value }) =>
    `  <${name} id="${id}"\n    level="${level}">\n    ${value}\n  </${name}>\n`,
  ({ name, id, level, value }) => `<${name} id="${id}" level="${level}">${value}</${name}>`,
];

/** A list of entries, and what two people made of it. They often meet at the same or neighbouring entries. */
function editedLists(seed: number) {
  const { below, pick } = randomness(seed);
  const size = seed % 25 === 0 ? 40 : 2 + below(6);
  const entry = (id) => ({ name: 'entry', id, level: below(2), value: pick(['on', 'off', 'né']) });
  const base = Array.from({ length: size }, (_, index) => entry(`e${index}`));
  const edited = (who) => {
    const entries = structuredClone(base);
    for (let count = 1 + below(2 * size); count > 0 && entries.length > 0; count--) {
      const at = below(entries.length);
      const changeValue = () => Object.assign(entries[at], { value: `${who}${count}` });
      pick<() => unknown>([
        changeValue,
        changeValue,
        changeValue,
        () => Object.assign(entries[at], { level: who }),
        () => Object.assign(entries[at], { name: who }),
        () => entries.splice(at, 1),
        () => entries.splice(at, 0, entry(`new${count}`)),
        () => entries.splice(below(entries.length), 0, ...entries.splice(at, 1)),
      ])();
    }
    return entries;
  };
  const [layout, lineEnd, end] = [pick(LAYOUTS), pick(['\n', '\r\n']), pick(['\n', ''])];
  return [base, edited('ann'), edited('bob')].map((entries) =>
    `<list>\n${entries.map(layout).join('')}</list>${end}`.replaceAll('\n', lineEnd),
  );
}

/** Paragraphs whose lines repeat, in which two people change words, press Enter, join, embolden and delete. */
function editedProse(seed: number) {
  const { below, pick } = randomness(seed);
  const line = () => pick(['the tide is low', 'and moss grows here', `on day ${below(99)} it rained`]);
  const paragraph = () => `<p>\n${Array.from({ length: 1 + below(3) }, line).join('\n')}\n</p>\n`;
  const size = seed % 25 === 0 ? 30 : 2 + below(4);
  const base = `<doc>\n${Array.from({ length: size }, paragraph).join('')}</doc>\n`;
  const edited = (who) => {
    let text = base;
    for (let count = 1 + below(3 * size); count > 0; count--) {
      const [pattern, replacement] = pick<[RegExp, (found: string) => string]>([
        [/(?<= )\w+/g, () => who],
        [/(?<= )\w+/g, (word) => `${word}\n${who}`],
        [/(?<= )\w+/g, (word) => `<b>${word}</b>`],
        [/(?<=\w)\n(?=\w)/g, () => '\n</p>\n<p>\n'],
        [/<\/p>\n<p>\n/g, () => ''],
        [/^[\w ]+\n/gm, () => ''],
        [/<p>.*?<\/p>\n/gs, () => ''],
      ]);
      const found = pick([...text.matchAll(pattern)]);
      if (found)
        text = text.slice(0, found.index) + replacement(found[0]) + text.slice(found.index + found[0].length);
    }
    return text;
  };
  return [base, edited('ann'), edited('bob')];
}

it.each([
  ['lists', editedLists],
  ['prose', editedProse],
])('gives what `resolve` gives, for any choice of sides at the markers in %s', (_, versionsFor) => {
  const counts = Array.from({ length: cases(60) }, (_, seed) => {
    try {
      return expectMarkerLaw(versionsFor(seed));
    } catch (error) {
      (error as Error).message += ` (seed ${seed})`;
      throw error;
    }
  });
  expect(counts.filter((count) => count > 1).length).toBeGreaterThan(2);
});

it('marks only the lines of each conflict, among hundreds', () => {
  const row = (index, value) => `  <s name="s${index}" a="${value}" b="${value}"/>\n`;
  const rows = Array.from({ length: 150 }, (_, index) => index);
  const table = (value) => `<r>\n${rows.map((index) => row(index, index % 5 ? value : 0)).join('')}</r>\n`;
  expect(sidesIn(mergeAsFiles([0, 1, 2].map(table)).text)).toEqual(
    rows.filter((index) => index % 5).map((index) => [row(index, 1), row(index, 2)]),
  );
});

it('needs about a hundred merges at most, for two thousand conflicts', () => {
  const ours = Array.from({ length: 4000 }, (_, index) => `${index}\n`);
  let merges = 0;
  const render = (asTheirs) => {
    merges++;
    const lines = [...ours];
    for (const conflict of asTheirs) lines[2 * conflict] = `their ${conflict}\n`;
    return lines;
  };
  const regions = findRegions(ours, 2000, render, () => 0);
  expect(regions.map(({ from, to }) => [from, to])).toEqual(regions.map((_, at) => [2 * at, 2 * at + 1]));
  expect(regions.length).toBe(2000);
  expect(merges).toBeLessThan(100);
});

it('marks a conflict whose two sides are the same text', () => {
  const ours = ['a\n', 'b\n', 'c\n'];
  const regions = findRegions(
    ours,
    1,
    () => ours,
    () => 1,
  );
  expect(regions).toEqual([{ from: 1, to: 2, conflicts: [0], theirs: ['b\n'] }]);
});

it('joins two conflicts that change a line only together', () => {
  const render = (chosen) => [
    chosen.includes(0) ? 'A' : 'a',
    chosen.length > 1 ? 'X' : 'x',
    chosen.includes(1) ? 'B' : 'b',
    'end',
  ];
  expect(findRegions(render([]), 2, render, () => 0)).toEqual([
    { from: 0, to: 3, conflicts: [0, 1], theirs: ['A', 'X', 'B'] },
  ]);
});

it('marks a removed element from its start tag, though its neighbours begin and end alike', () => {
  const entry = (id, level) => `  <entry>\n    <id>${id}</id>\n    <level>${level}</level>\n  </entry>\n`;
  const list = (middle) => `<list>\n${entry('a', 1)}${middle}${entry('c', 3)}</list>\n`;
  const { text } = mergeAsFiles([entry('b', 2), entry('b', 5), ''].map(list));
  expect(sidesIn(text)).toEqual([[entry('b', 5), '']]);
});
