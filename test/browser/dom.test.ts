import { expect, it } from 'vitest';
import { useChromium } from './chromium.js';

const chromium = useChromium();

it('maps points as live ranges move, over 6,000 edits and normalizations', async () => {
  const { differences, compared } = await chromium.run('points', 6000);
  expect(differences).toEqual([]);
  expect(compared).toBeGreaterThan(100_000);
});

it.each(['application/xml', 'text/html'])(
  'answers 2,000 sequences of 30 DOM calls on %s as Chromium does',
  async (type) => {
    const { differences, thrown } = await chromium.run('calls', type, 2000, 30);
    expect(differences.slice(0, 5)).toEqual([]);
    expect(thrown).toBeGreaterThan(2000);
  },
);

it('patches a live node into what toDom builds, and keeps the focus', async () => {
  expect(await chromium.run('patches', 400)).toEqual({ failures: [], keepsFocus: true, isFaithful: true });
});

it("gives Chromium's matches for 5,000 selectors, in HTML, quirks mode and XML", async () => {
  const { differences, matching } = await chromium.run('selectors', 5000);
  expect(differences.slice(0, 20)).toEqual([]);
  expect(matching).toBeGreaterThan(5000);
});

it('keeps live state through attribute changes, and builds what the parser would', async () => {
  expect(await chromium.run('live-state')).toEqual({
    states: ['', 'a', 'a'].map((className) => [className, true, 'typed', 255]),
    seesThroughNames: true,
    asParsed: ['400', '250', true],
    svgName: 'feDropShadow',
  });
});

it.each(['application/xml', 'text/html'])(
  'answers 5,000 sequences of 40 range, traversal and other calls on %s as Chromium does',
  async (type) => {
    const { differences, thrown } = await chromium.run('calls', type, 5000, 40, true);
    expect(differences.slice(0, 5)).toEqual([]);
    expect(thrown).toBeGreaterThan(5000);
  },
);
