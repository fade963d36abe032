import { expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { useChromium } from './chromium.js';

const chromium = useChromium();

it('maps points as live ranges move, over edits and normalizations', async () => {
  const { differences, compared } = await chromium.run('points', cases(1200));
  expect(differences).toEqual([]);
  expect(compared).toBeGreaterThan(cases(20_000));
});

it.concurrent.each(['application/xml', 'text/html'])(
  'answers sequences of 30 DOM calls on %s as Chromium does',
  async (type) => {
    const { differences, thrown } = await chromium.run('calls', type, cases(400), 30);
    expect(differences.slice(0, 5)).toEqual([]);
    expect(thrown).toBeGreaterThan(cases(400));
  },
);

it('patches a live node into what toDom builds, and keeps the focus', async () => {
  expect(await chromium.run('patches', cases(80))).toEqual({
    failures: [],
    keepsFocus: true,
    isFaithful: true,
  });
});

it("gives Chromium's matches for random selectors, in HTML, quirks mode and XML", async () => {
  const { differences, matching } = await chromium.run('selectors', cases(1000));
  expect(differences.slice(0, 20)).toEqual([]);
  expect(matching).toBeGreaterThan(cases(1000));
});

it('keeps live state through attribute changes, and builds what the parser would', async () => {
  expect(await chromium.run('live-state')).toEqual({
    states: ['', 'a', 'a'].map((className) => [className, true, 'typed', 255]),
    seesThroughNames: true,
    asParsed: ['400', '250', true],
    svgName: 'feDropShadow',
  });
});

it.concurrent.each(['application/xml', 'text/html'])(
  'answers sequences of 40 range, traversal and other calls on %s as Chromium does',
  async (type) => {
    const { differences, thrown } = await chromium.run('calls', type, cases(1000), 40, true);
    expect(differences.slice(0, 5)).toEqual([]);
    expect(thrown).toBeGreaterThan(cases(1000));
  },
);
