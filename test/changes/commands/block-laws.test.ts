import * as P from 'persistent-dom';
import { deleteRange, joinAt, splitAt } from 'persistent-dom/commands';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { charactersOf, checkCommand, plainText } from '../../support/commands.js';
import { peersOf, sync } from '../../support/peers.js';
import { randomness } from '../../support/random.js';

const HTML = {
  make: P.inNamespace(P.HTML_NAMESPACE),
  p: 'p',
  b: 'b',
  ul: 'ul',
  li: 'li',
  tr: 'tr',
  td: 'td',
};
const DOCBOOK = {
  make: P.element,
  p: 'para',
  b: 'code',
  ul: 'itemizedlist',
  li: 'listitem',
  tr: 'row',
  td: 'entry',
};

/** Paragraphs with nested inline elements, in lists and tables. */
function randomTree({ below, pick }, { make, p, b, ul, li, tr, td }) {
  let ids = 0;
  const some = (build, least = 1) => Array.from({ length: least + below(3) }, build);
  const el = (name, children) => make(name, below(3) ? {} : { id: `i${ids++}` }, children);
  const word = () => some(() => pick(['a', 'b', 'c', ' ', '😀'])).join('');
  const inline = (depth) =>
    depth < 2 && below(3) === 0
      ? el(
          b,
          some(() => inline(depth + 1)),
        )
      : word();
  const paragraph = () =>
    el(
      p,
      some(() => inline(0), 0),
    );
  const block = (depth) => {
    const kind = depth < 2 ? below(8) : 7;
    if (kind < 2)
      return el(
        ul,
        some(() =>
          el(
            li,
            some(() => block(depth + 1)),
          ),
        ),
      );
    return kind === 2
      ? el(
          'table',
          some(() =>
            el(
              tr,
              [0, 1].map(() => el(td, paragraph())),
            ),
          ),
        )
      : paragraph();
  };
  return make(
    'main',
    {},
    some(() => block(0), 2),
  );
}

/** The model: the text, with a `¶` at the start of each paragraph. And each point in a paragraph, with its index in that. */
function modelOf(root, { p }) {
  let text = '';
  const points: any[] = [];
  const visit = (node, path, isInLine, cell) => {
    if (node.localName === p) text += '¶';
    const isIn = isInLine || node.localName === p;
    const parts = node.childNodes ?? node.data.split('');
    for (let offset = 0; offset <= parts.length; offset++) {
      if (isIn) points.push({ path, offset, index: text.length, cell });
      const part = parts[offset];
      if (typeof part === 'string') text += part;
      else if (part)
        visit(part, [...path, offset], isIn, /td|entry/.test(part.localName) ? `${path} ${offset}` : cell);
    }
  };
  visit(root, [], false, null);
  return { text, points };
}

const partsPair = (text, index) => /[\udc00-\udfff]/.test(text[index] ?? '');
const plain = (text) => text.replaceAll('¶', '');

function expectSound(root, { p, b, ul, li, tr }) {
  const ids = P.select(root, '[id]').map(({ node }) => P.getAttribute(node, 'id'));
  expect(ids).toEqual([...new Set(ids)]);
  const broken = `${b}:empty, ${ul}:empty, ${li}:empty, entry:empty, ${p} ${p}, ${ul} > :not(${li}), :not(${p}, ${b}) > ${b}`;
  expect(P.select(root, broken).map(P.pathOf)).toEqual([]);
  expect(P.select(root, tr).filter(({ node }) => node.childNodes.length !== 2)).toEqual([]);
}

describe.each([
  ['HTML', HTML],
  ['DocBook', DOCBOOK],
])('a session of commands in %s', (_, names) => {
  it('does to the text what it does to a string', () => {
    for (let seed = 0; seed < cases(60); seed++) {
      const random = randomness(seed);
      let root = randomTree(random, names);
      for (let step = 0; step < 5; step++) {
        const { text, points } = modelOf(root, names);
        const [start, end] = [random.pick(points), random.pick(points)];
        const [first, last] = [start.index, end.index].sort((a, b) => a - b);
        const from = first - Number(partsPair(text, first));
        const joinable = P.select(root, `${names.p} + ${names.p}`);
        const kind = random.below(3);
        let expected: string | null;
        if (kind === 0 && first < last) {
          const rest = text.slice(0, from) + text.slice(last + Number(partsPair(text, last)));
          root = checkCommand(root, deleteRange(root, { start, end }), { kept: plain(rest) });
          // Cells keep their paragraphs.
          expected = start.cell === end.cell ? rest : null;
        } else if (kind === 1 && joinable.length > 0) {
          const path = P.pathOf(random.pick(joinable));
          const { index } = points.find((point) => String(point.path) === String(path));
          root = checkCommand(root, joinAt(root, path));
          expected = text.slice(0, index - 1) + text.slice(index);
        } else {
          const index = start.index - Number(partsPair(text, start.index));
          root = checkCommand(root, splitAt(root, start, names.p));
          expected = `${text.slice(0, index)}¶${text.slice(index)}`;
        }
        if (expected !== null) expect(modelOf(root, names).text, `seed ${seed}`).toBe(expected);
        expectSound(root, names);
      }
    }
  });
});

describe("beside another's typing", () => {
  const viaRebase = (root, ours, theirs) => P.apply(P.apply(root, theirs), P.rebase(root, ours, theirs));
  function viaYjs(root, ours, theirs) {
    const peers = peersOf(root);
    peers[0].binding.commit(ours);
    peers[1].binding.commit(theirs);
    sync(peers);
    return peers[0].binding.present;
  }
  const root = P.parseHtmlFragment(
    '<p>ab<b>cd</b></p><p>ef</p><ul><li><p>gh</p></li><li><p>ij</p></li></ul>',
  );
  const before = (letter) => charactersOf(root).find(({ unit }) => unit === letter) as any;
  const commands = {
    'Enter in bold': [splitAt(root, before('d'), 'p'), 'abc¶d¶ef¶gh¶ij'],
    'Enter in a list': [splitAt(root, before('h'), 'li'), 'abcd¶ef¶g¶h¶ij'],
    Backspace: [joinAt(root, [1]), 'abcdef¶gh¶ij'],
    'a deletion across paragraphs': [
      deleteRange(root, { start: before('d'), end: before('f') }),
      'abcf¶gh¶ij',
    ],
    'a deletion into a list': [deleteRange(root, { start: before('f'), end: before('h') }), 'abcd¶eh¶ij'],
    'a deletion across items': [deleteRange(root, { start: before('h'), end: before('j') }), 'abcd¶ef¶gj'],
  } as const;

  describe.each([viaRebase, viaYjs])('$name', (meet) => {
    it.each(Object.entries(commands))('keeps the typing in place after %s', (_, [operations, text]) => {
      for (const letter of plain(text)) {
        const { path, offset } = before(letter);
        const typing = [{ type: 'splice', path, offset: offset + 1, remove: '', insert: 'X' }];
        for (const result of [meet(root, operations, typing), meet(root, typing, operations)]) {
          expect(plainText(result)).toBe(plain(text).replace(letter, `${letter}X`));
          expect(modelOf(result, HTML).text.replace('X', '')).toBe(`¶${text}`);
        }
      }
    });

    // Seen as moves, these would put the parts in another order.
    it.each([
      ['two splits', splitAt(root, before('d'), 'p'), splitAt(root, before('b'), 'p'), '¶a¶bc¶d¶ef¶gh¶ij'],
      ['a split and a join', splitAt(root, before('b'), 'p'), joinAt(root, [1]), '¶a¶bcdef¶gh¶ij'],
      [
        'a split and a deletion',
        splitAt(root, before('b'), 'p'),
        commands['a deletion across paragraphs'][0],
        '¶a¶bcf¶gh¶ij',
      ],
    ])('keeps the order through %s', (_, ours, theirs, text) => {
      expect(modelOf(meet(root, ours, theirs), HTML).text).toBe(text);
      expect(modelOf(meet(root, theirs, ours), HTML).text).toBe(text);
    });
  });
});
