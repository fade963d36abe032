// The commands on text, against a model: a string, and for each of its code units the names of the elements around it.

import * as P from 'persistent-dom';
import { findText, replaceRanges, unwrapRanges, wrapRanges } from 'persistent-dom/commands';
import { expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { charactersOf, checkCommand, plainText } from '../../support/commands.js';
import { peersOf, sync } from '../../support/peers.js';
import { randomness } from '../../support/random.js';

type Random = ReturnType<typeof randomness>;
const times = (count, make) => Array.from({ length: count }, make) as any[];

function randomDocument({ below, pick }: Random) {
  let ids = 0;
  const text = () => times(1 + below(4), () => pick(['a', 'b', 'ab', 'A', ' ', '😀'])).join('');
  const inline = (depth) =>
    times(1 + below(3), () => {
      const kind = below(depth > 2 ? 6 : 10);
      if (kind < 5) return text();
      if (kind === 5) return pick([P.cdata(text()), P.comment('ab'), P.element('pb'), P.text('')]);
      return P.element(
        pick(['b', 'b', 'i', 'span']),
        { id: below(3) === 0 && `k${ids++}` },
        inline(depth + 1),
      );
    });
  return P.element(
    'r',
    {},
    times(1 + below(3), () => P.element('p', {}, inline(0))),
  );
}

const namesAround = (root) =>
  charactersOf(root).map(({ path }) =>
    path.slice(1).map((_, depth) => (P.nodeAt(root, path.slice(0, depth + 1)) as any).nodeName),
  );

/** For each offset in the whole text, all the points that stand for it. */
function pointsOf(root) {
  const points: any[][] = times(plainText(root).length + 1, () => []);
  let at = 0;
  const visit = (node, path) => {
    if (P.isText(node) || P.isCdata(node)) {
      for (let offset = 0; offset <= node.data.length; offset++) points[at + offset].push({ path, offset });
      at += node.data.length;
    } else if (node.childNodes) {
      for (let offset = 0; offset <= node.childNodes.length; offset++) {
        if (path.length > 0) points[at].push({ path, offset });
        if (offset < node.childNodes.length) visit(node.childNodes[offset], [...path, offset]);
      }
    }
  };
  visit(root, []);
  return points;
}

/** A document and ranges of every kind in it. `spans` are their offsets in the text, grown to whole surrogate pairs. */
function randomCase(seed, { mayOverlap }) {
  const random = randomness(seed);
  const { below, pick } = random;
  const root = randomDocument(random);
  const [text, points] = [plainText(root), pointsOf(root)];
  const isInPair = (offset) => Number(/[\udc00-\udfff]/.test(text[offset] ?? ''));
  const offsets = times(2 + 2 * below(3), () => below(text.length + 1));
  if (!mayOverlap) offsets.sort((a, b) => a - b);
  const [spans, ranges]: any[][] = [[], []];
  for (let index = 0; index < offsets.length; index += 2) {
    const [from, to] = offsets.slice(index, index + 2).sort((a, b) => a - b);
    const span = [from - isInPair(from), to + isInPair(to)];
    if (from === to || (!mayOverlap && span[0] < spans.at(-1)?.[1])) continue;
    const [start, end] = (below(4) ? [from, to] : [to, from]).map((offset) => pick(points[offset]));
    spans.push(span);
    ranges.splice(below(ranges.length + 1), 0, { start, end });
  }
  return {
    random,
    root,
    text,
    spans,
    ranges,
    isCovered: (at) => spans.some(([from, to]) => from <= at && at < to),
  };
}

const idsIn = (root) => P.select(root, '[id]').map(({ node }) => P.getAttribute(node, 'id'));
const forSeeds = (count, check) => {
  for (let seed = 0; seed < cases(count); seed++) check(seed);
};

it('finds what a search in the string of each paragraph finds', () => {
  forSeeds(150, (seed) => {
    const random = randomness(seed);
    const root = randomDocument(random);
    const pattern = random.pick<string | RegExp>(['ab', 'a', 'b a', '😀a', /^./u, /[ab]+$/, /a*b?/, /\S+/]);
    const ignoreCase = random.below(2) === 0;
    const expression = new RegExp((pattern as RegExp).source ?? pattern, ignoreCase ? 'giu' : 'gu');
    let before = 0;
    const expected = root.childNodes.flatMap((paragraph) => {
      const [text, at] = [plainText(paragraph), before];
      before += text.length;
      return [...text.matchAll(expression)].flatMap(({ 0: found, index }) =>
        found ? [[at + index, at + index + found.length]] : [],
      );
    });
    const points = pointsOf(root).map((same) => same.map((point) => JSON.stringify(point)));
    const offsetOf = (point) => points.findIndex((same) => same.includes(JSON.stringify(point)));
    const found = findText(root, pattern, { blocks: 'p', ignoreCase });
    expect(
      found.map(({ start, end }) => [offsetOf(start), offsetOf(end)]),
      `seed ${seed}`,
    ).toEqual(expected);
  });
});

it("replaces as in a string, in the first character's formatting, and keeps all elements", () => {
  forSeeds(120, (seed) => {
    const { random, root, text, spans, ranges, isCovered } = randomCase(seed, { mayOverlap: false });
    const kind = random.pick(['nothing', 'text', 'node']);
    const textFor = (found) => (kind === 'nothing' ? '' : `(${found})`);
    const operations = replaceRanges(root, ranges, (found) =>
      kind === 'node' ? P.element('n', {}, textFor(found)) : textFor(found),
    );
    const units = namesAround(root).flatMap((names, at) => {
      const span = spans.find(([from]) => from === at);
      const own = span ? textFor(text.slice(...span)) : isCovered(at) ? '' : text[at];
      return own
        .split('')
        .map((unit) => ({ unit, names: span && kind === 'node' ? [...names, 'n'] : names }));
    });
    const kept = text
      .split('')
      .filter((_, at) => !isCovered(at))
      .join('');
    const result = checkCommand(root, operations, { kept, text: units.map(({ unit }) => unit).join('') });
    expect(namesAround(result), `seed ${seed}`).toEqual(units.map(({ names }) => names));
    expect(P.select(result, ':not(n)').length).toBe(P.select(root, '*').length);
  });
});

it('wraps exactly the covered characters, once', () => {
  forSeeds(120, (seed) => {
    const { random, root, ranges, isCovered } = randomCase(seed, { mayOverlap: true });
    const wrapper = P.element('m', { id: random.below(2) === 0 && 'new' });
    const result = checkCommand(root, wrapRanges(root, ranges, wrapper));
    expect(namesAround(result), `seed ${seed}`).toEqual(
      namesAround(root).map((names, at) => (isCovered(at) ? [...names, 'm'] : names)),
    );
    expect(idsIn(result)).toEqual([...new Set(idsIn(result))]);
    expect(P.select(result, 'm:empty')).toEqual([]);
  });
});

it('unwraps exactly the covered characters, and leaves no empty half', () => {
  forSeeds(120, (seed) => {
    const { root, ranges, isCovered } = randomCase(seed, { mayOverlap: true });
    const result = checkCommand(root, unwrapRanges(root, ranges, 'b'));
    expect(namesAround(result), `seed ${seed}`).toEqual(
      namesAround(root).map((names, at) => names.filter((name) => name !== 'b' || !isCovered(at))),
    );
    expect(idsIn(result)).toEqual([...new Set(idsIn(result))]);
    const textless = (tree) => P.select(tree, '*').filter(({ node }) => plainText(node) === '').length;
    expect(textless(result)).toBe(textless(root));
  });
});

it("goes through a history, rebase and Yjs with another's typing in its place", () => {
  forSeeds(60, (seed) => {
    const { random, root, text, ranges, isCovered } = randomCase(seed, { mayOverlap: true });
    const isWrap = seed % 2 === 0;
    const operations = isWrap ? wrapRanges(root, ranges, P.element('m')) : unwrapRanges(root, ranges, 'b');
    const history = P.commit(P.createHistory(root), operations);
    expect(P.undo(history).present).toEqual(root);

    const characters = charactersOf(root);
    const at = random.pick(
      [...characters.keys()].filter(
        (index) => characters[index].offset > 0 && !/[\udc00-\udfff]/.test(text[index]),
      ),
    );
    if (at === undefined) return;
    const { path, offset } = characters[at];
    const typing: P.Operation[] = [{ type: 'splice', path, offset, remove: '', insert: 'X' }];
    const peers = peersOf(root);
    peers[0].binding.commit(operations);
    peers[1].binding.commit(typing);
    sync(peers);
    const results = [
      P.apply(history.present, P.rebase(root, typing, operations)),
      P.apply(P.apply(root, typing), P.rebase(root, operations, typing)),
      ...peers.map(({ binding }) => binding.present),
    ];
    const alone = namesAround(history.present);
    for (const result of results) {
      expect(plainText(result), `seed ${seed}`).toBe(`${text.slice(0, at)}X${text.slice(at)}`);
      const names = namesAround(result);
      expect(names.toSpliced(at, 1), `seed ${seed}`).toEqual(alone);
      if (isCovered(at - 1) === isCovered(at)) expect(names[at], `seed ${seed}`).toEqual(alone[at]);
    }
  });
});
