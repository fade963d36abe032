import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { randomness } from '../../support/random.js';

const parse = (children) => P.parseXml(`<r>${children}</r>`);
const typesOf = (before, after, options?) =>
  P.diff(parse(before), parse(after), options)
    .map(({ type }) => type)
    .join(' ');

it.each([
  ['other content', '<s name="a">Alpha</s>', '<s name="b">Beta</s>'],
  ['like content', '<s name="a">Save file</s>', '<s name="b">Save files</s>'],
  ['like content further down', '<s id="a"><v>10</v></s>', '<s id="b"><v>10</v><w/></s>'],
  [
    'most attributes in common',
    '<s id="a" t="1" u="2" v="3" w="4" x="5" y="6"/>',
    '<s id="b" t="1" u="2" v="3" w="4" x="5" y="7"/>',
  ],
  ['nothing but a key', '<s name="a"/>', '<s name="b"/>'],
])('removes one keyed element and adds another that has %s', (_, before, after) =>
  expect(typesOf(before, after)).toBe('remove insert'),
);

it.each([
  ['<s name="a">Alpha</s>', '<s name="b">Alpha</s>', 'attribute'],
  ['<s id="a" x="1"/><t/>', '<s id="b" x="1"/><t k=""/>', 'attribute attribute'],
  ['<s name="a">Alpha</s>', '<s name="a" id="b">Alphas</s>', 'attribute splice'],
  ['<s name="a">Alpha</s>', '<t name="a">Alpha</t>', 'rename'],
  ['<s name="a">on</s><t/>', '<s name="b">on</s><t><s name="a">on</s></t>', 'insert move'],
  ['<s name="a">on</s><t/>', '<t/><s name="b">on</s>', 'remove insert'],
  ['<g id="a"><s id="c"/></g>', '<g id="b"><s id="c"/><t/></g>', 'insert move insert remove'],
])('from %s to %s', (before, after, types) => expect(typesOf(before, after)).toBe(types));

it('follows a large element whose key was edited to another place', () => {
  const text = 'This file is there already. Are you sure that you want to send it once more?';
  expect(typesOf(`<s name="a">${text}</s><t/><u/>`, `<t/><u/><s name="z">${text}</s>`)).toBe(
    'move attribute',
  );
});

it.each([
  ['an edit of the key alone', '<s name="b">Alpha</s>', '<s name="a">Beta</s>', 'removal'],
  ['one edit of the key on both sides', '<s name="b">Alpha</s>', '<s name="b">Beta</s>', 'insertion'],
  ['another element in its place', '<s name="b">Beta</s>', '<s name="a" x="1">Alpha</s>', 'removal'],
])(
  'has a conflict in a merge for %s, since a small element with another key may be another thing',
  (_, ours, theirs, expected) => {
    const { root, conflicts } = P.merge(parse('<s name="a">Alpha</s>'), parse(ours), parse(theirs));
    expect(conflicts[0]?.kind ?? P.serializeXml(P.nodeAt(root, [0, 0]))).toBe(expected);
  },
);

it("never edits a caller's own key", () => {
  const key = (element) => P.getAttribute(element, 'sku');
  expect(typesOf('<i sku="1">pen</i>', '<i sku="2">pen</i>', { key })).toBe('remove insert');
});

it('finds each row whose key stays, and turns a row into one with another key only if all else is the same', () => {
  for (let seed = 0; seed < cases(200); seed++) {
    const { below, pick } = randomness(seed);
    let count = 0;
    const content = () => pick(['', 'on', 'off', '<v>1</v>', `a value of several words, number ${below(3)}`]);
    const row = (name = `k${count++}`) => `<s name="${name}"${pick(['', ' x="1"'])}>${content()}</s>`;
    const rows = Array.from({ length: 1 + below(5) }, () => row());
    const changed = rows.flatMap((old, index) =>
      pick([[old], [], [row()], [row(`k${index}`)], [row(), old]]),
    );
    const [before, after] = [rows, changed].map((list) => parse(list.join('')));
    const operations = P.diff(before, after);
    rows.forEach((old, index) => {
      const path = P.mapPath([0, index], operations);
      const same = changed.findIndex((other) => other.includes(`"k${index}"`));
      const about = `${old} from ${rows} to ${changed}`;
      if (same >= 0) expect(path, about).toEqual([0, same]);
      else if (path) expect(changed[Number(path[1])].replace(/k\d+/, `k${index}`), about).toBe(old);
    });
  }
});
