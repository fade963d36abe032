import { merge, parseXml, serializeXml } from 'persistent-dom';
import { describe, expect, it } from 'vitest';

const CONFLICT = 'a conflict';

function run(sources: string[], options?) {
  const [base, ours, theirs] = sources.map((source) => parseXml(source));
  return merge(base, ours, theirs, options);
}

function outcome(...sources: string[]) {
  const { root, conflicts } = run(sources);
  return conflicts.length > 0 ? CONFLICT : serializeXml(root);
}

/** The merged content of three contents. */
const merged = (...contents: string[]) =>
  outcome(...contents.map((content) => `<r>${content}</r>`)).replace(/^<r>|<\/r>$/g, '');

describe('a property list', () => {
  const [A, B, C, Z] = [...'ABCZ'].map((key) => `<key>${key}</key><true/>`);

  it('keeps two added pairs that have one value', () => expect(merged(A, A + B, A + C)).toBe(A + B + C));

  it('has a conflict for one key added with two values', () =>
    expect(merged(A, `${A}<key>N</key><string>x</string>`, `${A}<key>N</key><string>y</string>`)).toBe(
      CONFLICT,
    ));

  it.each(['', Z])('has a conflict for a pair that is removed and changed, before "%s"', (rest) =>
    expect(merged(A + rest, rest, `<key>A</key><false/>${rest}`)).toBe(CONFLICT),
  );
});

describe('a project file', () => {
  const dependency = (name: string, version: number) =>
    `<dependency><groupId>${name}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`;

  it.each(['', dependency('guava', 30)])(
    'has a conflict for a dependency replaced and raised, after "%s"',
    (rest) =>
      expect(
        merged(rest + dependency('junit', 4), rest + dependency('testng', 4), rest + dependency('junit', 5)),
      ).toBe(CONFLICT),
  );

  it.each([
    ['<name>n</name>', '<version>1</version>', '<version>2</version>'],
    ['<name>n</name>', '<packaging>jar</packaging>', '<packaging>war</packaging>'],
    ['<Ref Include="A" Version="1"/>', '<Ref Include="N" Version="1"/>', '<Ref Include="N" Version="2"/>'],
    [dependency('guava', 30), dependency('junit', 4), dependency('junit', 5)],
  ])('has a conflict where %s gets %s and %s', (base, ours, theirs) => {
    expect(merged(base, base + ours, base + theirs)).toBe(CONFLICT);
    expect(merged(base, ours + base, base + theirs)).toBe(CONFLICT);
  });

  it('keeps the same row added first and last', () => {
    const [row, rows] = ['<Row Height="Auto"/>', '<Row Height="*"/><Row Height="20"/>'];
    expect(merged(rows, row + rows, rows + row)).toBe(row + rows + row);
  });
});

describe('what the text means when it is read again', () => {
  it('puts an added element in the changed namespace, or has a conflict', () =>
    expect([CONFLICT, '<r xmlns="urn:new"><x/><y/></r>']).toContain(
      outcome(
        '<r xmlns="urn:old"><x/></r>',
        '<r xmlns="urn:new"><x/></r>',
        '<r xmlns="urn:old"><x/><y/></r>',
      ),
    ));

  it('gives a new use of an entity its changed value, or has a conflict', () => {
    const file = (value: string, rest = '') => `<!DOCTYPE r [<!ENTITY e "${value}">]><r><x/>${rest}</r>`;
    const result = outcome(file('old'), file('new'), file('old', '<y>&e;</y>'));
    expect([CONFLICT, serializeXml(parseXml(file('new', '<y>&e;</y>')))]).toContain(result);
  });
});

describe('prose', () => {
  const [A, B, C] = ['alpha one two three four', 'beta five six seven eight', 'gamma nine ten eleven twelve'];
  const body = (text: string) => `<r><p>${text.replaceAll('|', '</p><p>')}</p></r>`;
  const words = (texts: string[], resolve: string) =>
    serializeXml(run(texts.map(body), { resolve }).root)
      .replace(/<.*?>/g, ' ')
      .trim()
      .replace(/ +/g, ' ');

  it('gives a class to the paragraph, not to its new wrapper', () =>
    expect(merged('<p>text here</p>', '<div><p>text here</p></div>', '<p class="c">text here</p>')).toBe(
      '<div><p class="c">text here</p></div>',
    ));

  it('does so for a root too, or has a conflict', () =>
    expect([CONFLICT, '<div><p class="c">text here</p></div>']).toContain(
      outcome('<p>text here</p>', '<div><p>text here</p></div>', '<p class="c">text here</p>'),
    ));

  it('has a conflict for insertions that begin alike', () => {
    const sentence = (typed: string) => `<p>At present we do ${typed}support files of this kind.</p>`;
    expect(merged(sentence(''), sentence('not '), sentence('not yet '))).toBe(CONFLICT);
  });

  describe.each(['ours', 'theirs'])('resolved as %s', (resolve) => {
    it.each([
      [A, B, C],
      ['A', 'B', 'C'],
    ])('keeps every word when "%s", "%s" and "%s" are joined in two ways', (a, b, c) =>
      expect(words([`${a}|${b}|${c}`, `${a} ${b}|${c}`, `${a}|${b} ${c}`], resolve)).toBe(`${a} ${b} ${c}`),
    );

    it('keeps the order when a paragraph is split, and joined to the next', () => {
      const [base, split, joined] = [`${A} ${B}|${C}`, `${A}|${B}|${C}`, `${A} ${B} ${C}`];
      expect(words([base, split, joined], resolve)).toBe(joined);
      expect(words([base, joined, split], resolve)).toBe(joined);
    });
  });
});

describe('text in lines', () => {
  it.each<[string, (first: number, last: number) => string]>([
    ['a script in CDATA', (first, last) => `<r><![CDATA[\na=${first};\nb=0;\nc=0;\nd=${last};\n]]></r>`],
    [
      'a DTD',
      (first, last) =>
        `<!DOCTYPE r [\n<!ENTITY a "${first}">\n<!ENTITY b "0">\n<!ENTITY c "0">\n<!ENTITY d "${last}">\n]><r/>`,
    ],
  ])('merges edits to separate lines of %s', (_, file) =>
    expect(outcome(file(0, 0), file(1, 0), file(0, 2))).toBe(serializeXml(parseXml(file(1, 2)))),
  );
});

describe('a changed DTD', () => {
  const file = (subset: string, content: string) => `<!DOCTYPE r [\n${subset}\n]><r>${content}</r>`;

  it.each([
    ['an entity in an attribute', '<!ENTITY e "old">', '<!ENTITY e "new">', '<y k="a &e;">&e; b</y>'],
    [
      'an entity in an entity',
      '<!ENTITY e "old"><!ENTITY f "(&e;)">',
      '<!ENTITY e "new"><!ENTITY f "(&e;)">',
      '<y>&f;</y>',
    ],
    ['a new default', '<!ENTITY e "">', '<!ATTLIST y k CDATA "v">', '<y/>'],
    ['another default', '<!ATTLIST y k CDATA "old">', '<!ATTLIST y k CDATA "new">', '<y/><y k="old"/>'],
    ['a default that is gone', '<!ATTLIST y k CDATA "v">', '<!ATTLIST y k CDATA #IMPLIED>', '<y/>'],
  ])("holds for the other side's additions: %s", (_, before, after, added) => {
    const { root, conflicts } = run([
      file(before, '<x/>'),
      file(after, '<x/>'),
      file(before, `<x/>${added}`),
    ]);
    expect([root, conflicts]).toEqual([parseXml(file(after, `<x/>${added}`)), []]);
  });

  it('is in conflict with a new use of an entity that it dropped', () =>
    expect(
      outcome(file('<!ENTITY e "v">', '<x/>'), file('', '<x/>'), file('<!ENTITY e "v">', '<x/>&e;')),
    ).toBe(CONFLICT));
});

it('resolves a move as either side, with the edits around it merged', () => {
  const texts = ['<a id="1"/><x/><k/><y/>', '<x><a id="1"/></x><k/><y/>', '<x/><k v="t"/><y><a id="1"/></y>'];
  const results = ['ours', 'theirs'].map((resolve) =>
    serializeXml(
      run(
        texts.map((text) => `<r>${text}</r>`),
        { resolve },
      ).root,
    ),
  );
  expect(results).toEqual(['<r><x><a id="1"/></x><k v="t"/><y/></r>', `<r>${texts[2]}</r>`]);
});

it('merges the other lines of a text in which one line is in conflict', () => {
  const script = (first: number, last: number) => `<r><![CDATA[\na=${first};\nb=0;\nc=${last};\n]]></r>`;
  const { root, conflicts } = run([script(0, 0), script(1, 0), script(2, 3)]);
  expect([serializeXml(root), conflicts.length]).toEqual([script(1, 3), 1]);
});
