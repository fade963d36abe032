import { merge, parseXml, serializeXml } from 'persistent-dom';
import { describe, expect, it } from 'vitest';

/** An edit of a file's text: what to find, and what to put there. */
type Edit = [string, string];

function run(base: string, edits: Edit[], options?) {
  const [old, ours, theirs] = [base, ...edits.map((edit) => base.replace(...edit))].map((content) =>
    parseXml(`<r>${content}</r>`),
  );
  const { root, conflicts } = merge(old, ours, theirs, options);
  return { text: serializeXml(root).replace(/^<r>|<\/r>$/g, ''), kinds: conflicts.map(({ kind }) => kind) };
}

/** There is a conflict whoever made which edit, and to choose a side gives that side's file. */
function expectConflict(base: string, first: Edit, second: Edit) {
  for (const edits of [
    [first, second],
    [second, first],
  ]) {
    expect(run(base, edits).kinds).not.toEqual([]);
    expect(run(base, edits, { resolve: 'ours' }).text).toBe(base.replace(...edits[0]));
    expect(run(base, edits, { resolve: 'theirs' }).text).toBe(base.replace(...edits[1]));
  }
}

type Case = [name: string, base: string, Edit, Edit];
const conflicts = (cases: Case[]) =>
  it.each(cases)('has a conflict for %s', (_, ...rest) => expectConflict(...rest));

describe('white space that says something', () => {
  const script = '<![CDATA[\nif a:\n  x()\ny()\n]]>';
  conflicts([
    ['a space at the end of a value', '<v>Name:</v>', [':', ': '], ['Name', 'Title']],
    ['a no-break space', '<v>Nom</v>', ['Nom', 'Nom\u00a0'], ['Nom', 'Titre']],
    ['the indentation of a changed line of code', script, ['\ny', '\n  y'], ['y()', 'z()']],
    ['the indentation of removed code', `<s>${script}</s><t/>`, ['\ny', '\n  y'], [`<s>${script}</s>`, '']],
    ['preserved space', '<s xml:space="preserve"><v>a b</v></s>', ['a b', 'a  b'], ['a b', 'c']],
    [
      'lines of code that are joined and commented out',
      '<![CDATA[\nlet sum = a + b;\nshow(sum, c, d);\n]]>',
      [';\ns', '; s'],
      ['let', '// let'],
    ],
  ]);

  it('is not the wrapping of a text', () =>
    expect(
      run('<v>a b</v>', [
        ['a b', '\n  a\n  b\n'],
        ['a b', 'c'],
      ]),
    ).toEqual({ text: '<v>c</v>', kinds: [] }));
});

describe('one key from both sides', () => {
  const groups = '<g id="a"><s id="s"/><k/></g><g id="b"><t/></g>';
  const entry = (source: string, target: string) => `<m><from>${source}</from><to>${target}</to></m>`;
  const row = (...cells: string[]) => `<tr><td>${cells.join('</td><td>')}</td></tr>`;
  const added = (base: string, a: string, b: string): [string, Edit, Edit] => [
    `${base}<z/>`,
    ['<z/>', `${a}<z/>`],
    ['<z/>', `${b}<z/>`],
  ];
  conflicts([
    ['an ID in two groups', groups, ['<k/>', '<k/><p id="n" d="1"/>'], ['<t/>', '<t/><p id="n" d="2"/>']],
    [
      'a renamed and an added entry',
      '<s name="a">Hello there my good friend</s><s name="b"/>',
      ['"a"', '"c"'],
      ['"b"/>', '"b"/><s name="c">y</s>'],
    ],
    [
      'a moved and an added entry',
      groups.replace('id="s"', 'name="s"'),
      ['<s name="s"/><k/></g><g id="b">', '<k/></g><g id="b"><s name="s"/>'],
      ['<t/>', '<t/><s name="s" v="1"/>'],
    ],
    [
      'attributes in another order',
      ...added('<R In="A" V="1"/><R In="B" V="1"/>', '<R In="N" V="1"/>', '<R V="2" In="N"/>'),
    ],
    [
      'two translations',
      ...added(
        entry('Open', 'Auf') + entry('Quit now', 'Ende'),
        entry('Save', 'Sichern'),
        entry('Save', 'Speichern'),
      ),
    ],
    ['rows with one first cell', ...added(row('a', '1') + row('b', '2'), row('n', '3'), row('n', '4'))],
  ]);

  it('has the replaced entry as the base of the conflict', () => {
    const base = '<R In="A" V="x" W="1"/><R In="B" V="y" W="1"/>';
    expect(
      run(
        base,
        [
          ['"y"', '"p"'],
          ['"y"', '"q"'],
        ],
        { resolve: () => 'base' },
      ).text,
    ).toBe(base);
  });
});

describe('an insertion beside a change', () => {
  const sections = '<h>A</h><p>one</p><h>B</h><p>two</p>';
  const more: Edit = ['two</p>', 'two</p><p>more</p>'];
  conflicts([
    ['more of a removed group', sections, ['<h>B</h><p>two</p>', ''], more],
    ['more of a group, where a new one begins', sections, ['two</p>', 'two</p><h>C</h><p>three</p>'], more],
    [
      'an item that is among those of the other side',
      '<s>x</s><s>y</s>',
      ['y</s>', 'y</s><s>m</s><s>n</s>'],
      ['y</s>', 'y</s><s>n</s>'],
    ],
  ]);

  it('does not double what the other side has in place of the neighbour', () =>
    expectConflict('<s>x</s><t/>', ['<t/>', '<s>n</s>'], ['<t/>', '<t/><s>n</s>']));
});

it('knows a cell by its column, though it now holds what its neighbour held', () => {
  const row = (cells: string) => `<tr><td>${[...cells].join('</td><td>')}</td></tr>`;
  const outcome = (theirs: string) =>
    run(row('rabc') + row('sdef'), [
      [row('rabc'), row('rbxc')],
      [row('rabc'), row(theirs)],
    ]);
  expect(outcome('rayc').kinds).toEqual(['text']);
  expect(outcome('rabz')).toEqual({ text: row('rbxz') + row('sdef'), kinds: [] });
});

describe('an entry that was replaced by a like one', () =>
  conflicts([
    [
      'a row',
      '<tr><td>a</td><td>1</td><td>2</td></tr><tr><td>b</td><td>3</td><td>4</td></tr>',
      ['>a<', '>n<'],
      ['>1<', '>5<'],
    ],
    [
      'a term in markup',
      '<dt><c>a</c></dt><dd k="1">x</dd><dt><c>b</c></dt><dd>y</dd>',
      ['>a<', '>n<'],
      ['>x<', '>z<'],
    ],
  ]));
