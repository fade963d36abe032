import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { alphabet, charactersIn, randomChanges, randomTree } from '../../support/changes.js';
import { viaJson } from '../../support/helpers.js';
import { randomness } from '../../support/random.js';

/** The merged content of three contents, and the kinds of its conflicts. Lines are parted by `|`. */
function merged(sources: string[], options?) {
  const [base, ours, theirs] = sources.map((source) => P.parseXml(`<r>${source.replaceAll('|', '\n')}</r>`));
  const { root, conflicts } = P.merge(base, ours, theirs, options);
  for (const { path } of conflicts) P.nodeAt(root, path);
  return [
    P.serializeXml(root)
      .replace(/^<r\/?>|<\/r>$/g, '')
      .replaceAll('\n', '|'),
    ...conflicts.map(({ kind }) => kind),
  ];
}

const FOX = 'The quick brown fox jumps over the lazy dog.';
const p = (from = '', to = '') => `<p>${FOX.replace(from, to)}</p>`;
const dependency = (name, version) => `<d><group>g</group><name>${name}</name><v>${version}</v></d>`;
const TWO = dependency('a', 1) + dependency('b', 1);

describe.each<[string, [string, string, string, string, ...string[]][]]>([
  [
    'merges',
    [
      [
        'attributes by name',
        '<a j="1" k="1"/>',
        '<a j="2" k="1" l=""/>',
        '<a j="1" m=""/>',
        '<a j="2" l="" m=""/>',
      ],
      ['a name and a value', '<a k="1">t</a>', '<b k="1">t</b>', '<a k="2">t</a>', '<b k="2">t</b>'],
      ['prose by words', p(), p('quick', 'slow'), p('brown', 'r&#101;d'), p('quick brown', 'slow r&#101;d')],
      [
        'the same word once',
        p(),
        p('quick', 'slow'),
        p('quick brown fox', 'slow brown cat'),
        p('quick brown fox', 'slow brown cat'),
      ],
      ['words and a new line break', p(), p(' fox', '|fox'), p('brown fox', 'cat'), p('brown fox', 'cat')],
      [
        'a word that is edited into bold',
        p(),
        p('brown fox', '<b>brown fox</b>'),
        p('fox', 'cat'),
        p('brown fox', '<b>brown cat</b>'),
      ],
      [
        'bold in two places',
        p(),
        p('quick', '<b>quick</b>'),
        p('fox', '<i>fox</i>'),
        p('quick brown fox', '<b>quick</b> brown <i>fox</i>'),
      ],
      [
        'an edit into a paragraph that was split off',
        p(),
        p('dog', 'cat'),
        p('jumps', '</p><p>jumps'),
        p('jumps over the lazy dog', '</p><p>jumps over the lazy cat'),
      ],
      [
        'insertions at one place, ours first',
        '| <a/>|',
        '| <a/>| <o/>|',
        '| <a/>| <t/>|',
        '| <a/>| <o/>| <t/>|',
      ],
      [
        'the same wrapping once',
        '<a>some value</a><x/>',
        '<a><b>some value</b></a><x/>',
        '<a><b>some value</b></a>',
        '<a><b>some value</b></a>',
      ],
      ['the same insertion once', '<a/>', '<a/><x/><o/>', '<a/><t/><x/>', '<a/><t/><x/><o/>'],
      [
        'the same row at two places twice, as git does',
        '<a/>',
        '<x k="1"/><a/>',
        '<a/><x k="1"/>',
        '<x k="1"/><a/><x k="1"/>',
      ],
      ['removals of neighbours', '| <a/>| <b/>| <c/>|', '| <b/>| <c/>|', '| <a/>| <c/>|', '| <c/>|'],
      [
        'an edit and a reordering',
        '<a id="1"/><a id="2"/><c/>',
        '<a id="2"/><c/><a id="1"/>',
        '<a id="1" k=""/><a id="2"/><c/>',
        '<a id="2"/><c/><a id="1" k=""/>',
      ],
      [
        'an edit and a move',
        '<x><a id="1"/></x><y/>',
        '<x/><y><a id="1"/></y>',
        '<x><a id="1">t</a></x><y/>',
        '<x/><y><a id="1">t</a></y>',
      ],
      [
        'an edit and an unwrapping',
        '<w><a id="1"/><b/></w>',
        '<w><a id="1">t</a><b/></w>',
        '<a id="1"/><b/>',
        '<a id="1">t</a><b/>',
      ],
      ['spelling and a value', '<a k="1"/>', "<a k='1' />", '<a k="2"/>', "<a k='2' />"],
      [
        'indentation and an insertion',
        '| <a/>|',
        '|   <a/>|',
        '| <a/>| <b>|  <c/>| </b>|',
        '|   <a/>|   <b>|    <c/>|   </b>|',
      ],
      ['two layouts, as ours', '| <a/>|', '|  <a />|', '|\t<a></a>|', '|  <a></a>|'],
      ['a removal and a change of layout', '<a>|<b/></a><c/>', '<a>| <b /></a><c/>', '<c/>', '<c/>'],
    ],
  ],
  [
    'keeps ours in a conflict over',
    [
      ['a version', '<v>1.2.0</v>', '<v>1.3.0</v>', '<v>1.2.1</v>', '<v>1.3.0</v>', 'text'],
      [
        'a short text',
        '<v>Save file</v>',
        '<v>Store file</v>',
        '<v>Save all</v>',
        '<v>Store file</v>',
        'text',
      ],
      [
        'a version in prose',
        p('dog', '1.2.0'),
        p('dog', '1.3.0'),
        p('dog', '1.2.1'),
        p('dog', '1.3.0'),
        'text',
      ],
      ['an empty element', '<v/>', '<v>1</v>', '<v>2</v>', '<v>1</v>', 'text'],
      ['a comment', '<!--a-->', '<!--b-->', '<!--c-->', '<!--b-->', 'text'],
      [
        'an attribute',
        '<a k="1.2.0" j=""/>',
        '<a k="1.3.0" j=""/>',
        '<a k="1.2.1" j="t"/>',
        '<a k="1.3.0" j="t"/>',
        'attribute',
      ],
      ['a name', '<a k="1">t</a>', '<b k="1">t</b>', '<c k="1">t</c>', '<b k="1">t</b>', 'name'],
      ['a key', '<x/>', '<a id="1">o</a><x/>', '<x/><a id="1">t</a>', '<a id="1">o</a><x/>', 'key'],
      [
        "the file's own key",
        TWO,
        TWO + dependency('c', 1),
        TWO + dependency('c', 2),
        TWO + dependency('c', 1),
        'key',
      ],
      [
        'what they removed',
        '<a><b>1</b></a><c/>',
        '<a><b>2</b></a><c/>',
        '<c/>',
        '<a><b>2</b></a><c/>',
        'removal',
      ],
      ['what we removed', '<a><b>1</b></a><c/>', '<c/>', '<a><b>2</b></a><c/>', '<c/>', 'removal'],
      ['two replacements', '<k/><true/>', '<k/><false/>', '<k/><null/>', '<k/><false/>', 'insertion'],
      [
        'two moves',
        '<a id="1"/><x/><y/>',
        '<x><a id="1"/></x><y/>',
        '<x/><y><a id="1"/></y>',
        '<x><a id="1"/></x><y/>',
        'move',
      ],
      [
        'a cycle',
        '<a id="1"/><b id="2"/>',
        '<a id="1"><b id="2"/></a>',
        '<b id="2"><a id="1"/></b>',
        '<a id="1"><b id="2"/></a>',
        'move',
      ],
    ],
  ],
])('merge %s', (_, rows) => {
  it.each(rows)('%s', (_, base, ours, theirs, ...expected) =>
    expect(merged([base, ours, theirs])).toEqual(expected),
  );
});

describe('the options of merge', () => {
  const sources = ['<a k="1">1</a><b>1</b>', '<a k="2">2</a>', '<a k="3">3</a><b>3</b>'];

  it('describes each conflict as JSON', () => {
    const [base, ours, theirs] = sources.map((source) => P.parseXml(`<r>${source}</r>`));
    const { conflicts } = P.merge(base, ours, theirs);
    expect(viaJson(conflicts)).toEqual(conflicts);
    expect(conflicts).toMatchObject([
      { kind: 'removal', path: [0], base: { nodeName: 'b' }, ours: null },
      { kind: 'attribute', path: [0, 0], base: { value: '1' }, ours: { value: '2' }, theirs: { value: '3' } },
      { kind: 'text', path: [0, 0] },
    ]);
  });

  it('resolves them', () => {
    expect(merged(sources, { resolve: 'theirs' })).toEqual([sources[2]]);
    expect(merged(sources, { resolve: 'ours' })).toEqual([sources[1]]);
    const resolve = ({ kind }) => ({ text: P.text('both'), attribute: 'base' })[kind];
    expect(merged(sources, { resolve })).toEqual(['<a k="1">both</a>', 'removal']);
  });

  it('takes a key, and can refuse insertions at one place', () => {
    const lists = ['', '<a n="1" v="o"/>', '<a n="1" v="t"/>'].map((added) => `<a n="0"/>${added}`);
    expect(merged(lists)).toEqual(['<a n="0"/><a n="1" v="o"/><a n="1" v="t"/>']);
    expect(merged(lists, { key: (element) => P.getAttribute(element, 'n') })).toEqual([lists[1], 'key']);
    expect(merged(lists, { insertions: 'conflict' })).toEqual([lists[1], 'insertion']);
  });
});

describe('for any versions', () => {
  const triples = Array.from({ length: cases(400) }, (_, seed) => {
    const random = randomness(seed);
    // The matching follows characters through Text nodes only.
    const base = P.xmlDocument(
      P.transform(randomTree(random, alphabet(0)), (node) => (P.isCdata(node) ? node.data : node)),
    );
    const [ours, theirs] = [1, 2].map((number) => randomChanges(base, random, alphabet(number)).root);
    return [base, ours, theirs].map((root): any => (seed % 2 ? root : P.parseXml(P.serializeXml(root))));
  });

  it('gives the one that changed', () => {
    for (const [b, x] of triples) {
      const results = [P.merge(b, x, b), P.merge(b, b, x), P.merge(b, x, P.fromJSON(viaJson(x)))];
      expect(results.map(({ root, conflicts }) => [P.serializeXml(root), ...conflicts])).toEqual(
        Array(3).fill([P.serializeXml(x)]),
      );
    }
  });

  it('gives a valid tree, in which no character is lost or doubled without a conflict', () => {
    let clean = 0;
    for (const [seed, versions] of triples.entries()) {
      const { root, conflicts } = P.merge(versions[0], versions[1], versions[2]);
      const about = `seed ${seed}: ${[...versions, root].map((one) => P.serializeXml(one)).join('\n')}`;
      expect(P.fromJSON(viaJson(root)), about).toEqual(root);
      for (const { path } of conflicts) P.nodeAt(root, path);
      if (conflicts.length > 0) continue;
      clean++;
      const [old, ours, theirs] = versions.map(charactersIn);
      const kept = [...ours, ...theirs].filter(
        (one) => !old.includes(one) || (ours.includes(one) && theirs.includes(one)),
      );
      const all = charactersIn(root);
      expect([kept.filter((one) => !all.includes(one)), all.length], about).toEqual([[], new Set(all).size]);
    }
    expect(clean).toBeGreaterThan(triples.length / 3);
  });
});
