import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { deleteAcross, deletionFault } from '../../support/deletions.js';
import { randomness } from '../../support/random.js';

const times = (count, make) => Array.from({ length: count }, make);
const WORDS = 'the the a of and low high tide moon sea comes goes out again never. twice, end.'.split(' ');

/** Pages whose words and inline elements repeat, so that much is alike by chance. */
function pageFor({ below, pick }, isNested: boolean) {
  const words = (least) => times(least + below(3), () => pick(WORDS)).join(' ');
  const phrase = () =>
    pick([
      () => `<b>${words(1)}</b>`,
      () => `<i>${words(1)} <b>${words(1)}</b></i>`,
      () => '<br/>',
      () => words(1),
    ])();
  const indent = pick(['', '\n  ']);
  const hasIds = below(3) === 0;
  let count = 0;
  const paragraph = () =>
    `${indent}<p${hasIds ? ` id="p${count++}"` : ''}>${[words(2), ...times(below(3), phrase), words(1)].join(' ')}</p>`;
  const list = () =>
    `${indent}<ul>${times(1 + below(2), () => `${indent}<li>${paragraph()}${indent}</li>`).join('')}${indent}</ul>`;
  return `<page>${times(2 + below(4), () => (isNested && below(2) ? list() : paragraph())).join('')}${indent}</page>`;
}

const ALIKE = 'What is left of one paragraph is also like a part of another, and is paired with that';
const APART =
  'The two paragraphs are not siblings, and likeness has paired a list or an inline element first';

describe.each([
  ['paragraphs', false, { 276: ALIKE }],
  ['paragraphs and lists', true, { 82: APART, 292: APART, 298: APART }],
])('in %s', (_, isNested, knownMisses) => {
  it('diff keeps all that a deletion across them keeps, and so does the diff of its undoing', () => {
    for (let seed = 0; seed < 300; seed++) {
      const random = randomness(seed);
      const source = pageFor(random, isNested);
      const doc = P.parseXml(source);
      const paragraphs = P.select(doc, 'p');
      const first = random.below(paragraphs.length - 1);
      const last = first + 1 + random.below(paragraphs.length - first - 1);
      const [start, end] = [first, last].map((index) => {
        const text = random.pick([...P.walk(paragraphs[index])].filter(({ node }) => P.isText(node)));
        return { path: P.pathOf(text), offset: random.below(P.textContent(text.node).length + 1) };
      });
      const { root } = deleteAcross(doc, start, end, 'p');
      const result = P.serializeXml(root);
      const fault = deletionFault(doc, random.below(2) ? root : P.parseXml(result));
      expect(fault, `Seed ${seed}`).not.toBe('A diff leads elsewhere');
      expect(fault !== false, `Seed ${seed}, from ${source} to ${result}: ${fault}`).toBe(
        seed in knownMisses,
      );
    }
  });
});

const page = (text) => P.parseXml(`<page><p>${text.replaceAll('|', '</p><p>')}</p></page>`);
const typesOf = (before, after) =>
  P.diff(page(before), page(after))
    .map(({ type }) => type)
    .join(' ');

it('joins what is left of the last paragraph to the first', () => {
  const [before, after] = [page('The first one is long.|Second is the end.'), page('The first end.')];
  const operations = P.diff(before, after);
  expect(P.mapPath([0, 0], operations)).toEqual([0, 0]);
  expect(P.mapPoint({ path: [0, 1, 0], offset: 15 }, operations, { followMoves: true })).toEqual({
    path: [0, 0, 0],
    offset: 11,
  });
  expect(P.mapPoint({ path: [0, 0, 0], offset: 11 }, P.diff(after, before), { followMoves: true })).toEqual({
    path: [0, 1, 0],
    offset: 15,
  });
});

it("keeps another's typing in what is left", () => {
  const base = page('The first one is long.|A middle one.|Second is the end.');
  const deletion = P.diff(base, page('The first end.'));
  const typing = P.diff(base, page('The first one is long.|A middle one.|Second is the end. Or not.'));
  expect(P.apply(base, [...deletion, ...P.rebase(base, typing, deletion)])).toEqual(
    page('The first end. Or not.'),
  );
});

it.each([
  [
    'typing in its place',
    'The first one is long.|Second is the end.',
    'The first X end.',
    [0, 1, 0],
    15,
    [0, 0, 0],
    13,
  ],
  [
    'edits on both sides of it',
    'Before it all.|The first one is long.|Second is the end.|And after it.',
    'Before it all!|The first end.|And after that.',
    [0, 2, 0],
    15,
    [0, 1, 0],
    11,
  ],
  [
    'no spaces',
    '海は月に引かれて満ちる。|そしてまた引いていく。',
    '海は月にいく。',
    [0, 1, 0],
    9,
    [0, 0, 0],
    5,
  ],
  [
    'the deleted words pasted elsewhere',
    'One stays, but all of these words go elsewhere|and the end.|Last.',
    'One stays, end.|Last. but all of these words go elsewhere',
    [0, 0, 0],
    20,
    [0, 1, 0],
    15,
  ],
])(
  'keeps a caret through a deletion across paragraphs with %s',
  (_, before, after, path, offset, newPath, newOffset) =>
    expect(P.mapPoint({ path, offset }, P.diff(page(before), page(after)), { followMoves: true })).toEqual({
      path: newPath,
      offset: newOffset,
    }),
);

it.each([
  ['values', 'src/a.cs|lib/b.cs', 'src/b.cs'],
  ['records', '<t>A b</t><k>11</k>|<t>C d</t><k>22</k>', '<t>A b</t><k>12</k>'],
  ['a paragraph that was only shortened', 'The first one is long.|Second is the end.', 'The first one.'],
])('sees no join in %s', (_, before, after) => expect(typesOf(before, after)).not.toMatch(/\bmove/));

it('copies nothing where a list of many equal children is split or joined', () => {
  for (let seed = 0; seed < cases(40); seed++) {
    const { below, pick } = randomness(seed);
    const children = times(2 + below(80), () =>
      pick(['<br/>', '<br/>', '<br/>\n', '<v>1</v>', '<v>2</v>, ']),
    );
    const at = 1 + below(children.length - 1);
    const [whole, halves] = [children, children.toSpliced(at, 0, '|')].map((parts) => parts.join(''));
    expect(typesOf(whole, halves), halves).toMatch(/^(split )?insert( move)+$/);
    expect(typesOf(halves, whole), halves).toMatch(/^(move )+remove( merge)?$/);
  }
});
