import * as P from 'persistent-dom';
import {
  allowedAttributes,
  allowedElements,
  allowedValues,
  compileDtd,
  compileRelaxNg,
  validate,
} from 'persistent-dom/validate';
import { describe, expect, it } from 'vitest';
import { LARGE } from '../support/cases.js';
import { expectError, isDeepFrozen } from '../support/helpers.js';

const compile = (source: string) => compileRelaxNg(source, { compact: true });
const rows = (count: number, row: (i: number) => string) => Array.from({ length: count }, (_, i) => row(i));

const book = compile(`
  start = element book { title, element year { xsd:gYear }?, chapter+ }
  title = element title { text }
  chapter = element chapter { attribute id { xsd:ID }, attribute state { "draft" | "final" }?, title, (p | items)+, section* }
  section = element section { title, p+ }
  p = element p { mixed { element ref { attribute to { xsd:IDREF } }* } }
  items = element list { element item { p }+ }`);
const BOOK =
  '<book><title>T</title><year>1853</year><chapter id="a"><title>A</title><p>1</p><p>2 <ref to="b"/></p></chapter>' +
  '<chapter id="b"><title>B</title><p>3</p><list><item><p>4</p></item></list><section><title>S</title><p>5</p></section></chapter></book>';
const errorsIn = (text: string, schema = book, options?) =>
  validate(P.parseXml(text, options), schema).map(({ path, message }) => [path.join('/'), message]);

describe('one mistake gives one error, at its place', () => {
  it.each([
    ['<title>A</title>', '', '0/2/0', '<p> is not allowed yet in <chapter>. Expected <title> before it'],
    [
      '<title>A</title>',
      '<titel>A</titel>',
      '0/2/0',
      "<titel> is not declared in the schema, and can't stand here in <chapter>. Did you mean <title>? Expected <title>",
    ],
    ['<title>A</title>', 'A', '0/2/0', 'The text "A" is not allowed here in <chapter>. Expected <title>'],
    [
      '<title>A</title><p>1</p>',
      '<p>1</p><title>A</title>',
      '0/2/0',
      '<p> is not allowed here in <chapter>. Expected <title>',
    ],
    [
      '<p>1</p>',
      '<p>1</p><item/>',
      '0/2/2',
      '<item> is not allowed here in <chapter>. Expected <list>, <p> or <section>, or the end of <chapter>',
    ],
    [
      '<p>1</p>',
      '<p>1</p><section/><p/>',
      '0/2/2',
      "<section> is not allowed here in <chapter>: <p> can't follow it. Move it to after that, or remove it",
    ],
    ['<p>5</p>', '', '0/3/3', '<section> is incomplete. Expected <p> before its end'],
    ['1853', 'soon', '0/1/0', /^"soon" is not a valid value for <year>. Expected .*year/],
    ['1853', '', '0/1', /^<year> is empty. Expected /],
    ['id="a"', '', '0/2', '<chapter> lacks the attribute id'],
    [
      'id="a"',
      'ID="a"',
      '0/2/@0',
      'The attribute ID is not allowed on <chapter>. Did you mean id? It may have id or state',
    ],
    [
      'id="a"',
      'id="a" state="done"',
      '0/2/@1',
      '"done" is not a valid value for the attribute state of <chapter>. Expected "draft" or "final"',
    ],
    [
      'id="a"',
      'id="b"',
      '0/3/@0',
      'The ID "b" is not unique: an earlier <chapter> has it too. Give this <chapter> another',
    ],
    [
      'to="b"',
      'to="c"',
      '0/2/2/1/@0',
      '<ref> refers to the ID "c", which no element has. Correct it, or give an element that ID',
    ],
    [/chapter( id="b".*)chapter/, 'part$1part', '0/3', /^<part> is not declared/],
    [
      '<book>',
      '<book xmlns="urn:other">',
      '0',
      /It is in the namespace "urn:other", and should be in no namespace/,
    ],
  ])('%s becomes %s', (from, to, path, message) => {
    expect(errorsIn(BOOK)).toEqual([]);
    expect(errorsIn(BOOK.replace(from, to))).toEqual([
      [path, typeof message === 'string' ? message : expect.stringMatching(message)],
    ]);
  });

  it('and checking goes on after it, also inside an element that has no place', () => {
    const text = BOOK.replace('<title>T</title>', '')
      .replace('<p>1</p>', '<box><list/></box>')
      .replace('<p>5</p>', '<p x="1"/>');
    expect(errorsIn(text).map(([path]) => path)).toEqual(['0/0', '0/1/1', '0/1/1/0', '0/2/3/1/@0']);
  });

  it('however many mistakes a list has', () => {
    const text = BOOK.replace('<p>1</p>', rows(3000, (i) => `<p/><${i % 2 ? 'title' : `x${i}`}/>`).join(''));
    expect(errorsIn(text)).toHaveLength(3000);
  });
});

describe('attributes that depend on each other', () => {
  const address = compile(`element address {
    (attribute type { "pci" }, attribute bus { xsd:int }?, attribute slot { text }?, attribute fn { text }?, element rom { empty }?)
    | (attribute type { "usb" }, attribute bus { "a" }?, attribute port { text }?) }`);
  const change = 'Change or remove one of them';

  it.each([
    [
      '<address type="usb" slot="1" fn="2"><rom/></address>',
      `slot="1" is not allowed on <address> together with type="usb". ${change}`,
    ],
    [
      '<address slot="1" type="usb" port="2"/>',
      'type="usb" is not allowed on <address> together with slot="1". Change slot, or make type "pci"',
    ],
    [
      '<address type="usb" bus="1"/>',
      'bus="1" is not allowed on <address> together with type="usb". Change type, or make bus "a"',
    ],
  ])('give one error that names both: %s', (text, message) => {
    expect(errorsIn(text, address)).toEqual([['0/@1', message]]);
  });

  it('are still missed and offered beside an unknown one', () => {
    const pair = compile('element r { attribute a { "1" }, attribute b { text } }');
    expect(errorsIn('<r c="1"/>', pair)[0]).toEqual(['0', '<r> lacks the attributes a and b']);
    const doc = P.parseXml('<r b="" c="1"/>');
    expect(validate(doc, pair)).toHaveLength(1);
    expect(allowedAttributes(doc, [0], pair)).toMatchObject([{ nodeName: 'a', required: true }]);
    expect(allowedValues(doc, [0], 'a', pair).values).toEqual(['1']);
  });
});

describe('a message', () => {
  const schema = compile(`namespace t = "urn:t" namespace f = "urn:f"
    element t:r {
      attribute t:size { "s"? }?, attribute f:a { text }?, attribute f:b { text }?,
      element t:year { xsd:int }?, element * - t:* { empty }?
    }`);
  const others = 'any element (but not one in the namespace "urn:t")';

  it.each([
    ['t:sise="s">', 'Did you mean t:size? It may have t:size or a or b in the namespace "urn:f"'],
    ['t:size="x">', 'Expected "s" or an empty value'],
    ['><t:yaer/>', `Did you mean <t:year>? Expected <t:year> or ${others}, or the end of <t:r>`],
    ['>\u00a0', 'The text "&#xA0;" is not allowed'],
    ['><t:year> 1\u00a0</t:year>', '" 1&#xA0;" is not a valid value'],
  ])('says what to write, and shows what is there: %s', (rest, part) => {
    expect(errorsIn(`<t:r xmlns:t="urn:t" ${rest}</t:r>`, schema)[0][1]).toContain(part);
  });

  it('says that an attribute came from the DTD, and takes it for no misspelling', () => {
    const text = '<!DOCTYPE r [<!ATTLIST r b CDATA "1">]><r/>';
    expect(errorsIn(text, compile('element r { attribute a { text } }'))).toEqual([
      ['1', '<r> lacks the attribute a'],
      ['1/@0', 'The attribute b (a default from the DTD) is not allowed on <r>. It may have a'],
    ]);
  });
});

describe('text', () => {
  it('is read across nodes, comments and entities', () => {
    const text = `<!DOCTYPE book [<!ENTITY e "5"><!ENTITY p "<p x='1'/>">]>${BOOK.replace('1853', '1<!---->8&e;<![CDATA[3]]>')}`;
    const options = { entityReferences: 'keep' };
    expect(errorsIn(text, book, options)).toEqual([]);
    expect(errorsIn(text.replace('<p>1</p>', '&p;'), book, options).map(([path]) => path)).toEqual([
      '1/2/1/0/@0',
    ]);
  });

  it('is not called valid where an entity was not read', () => {
    const errors = errorsIn(`<!DOCTYPE book SYSTEM "book.dtd">${BOOK.replace('<title>A</title>', '&far;')}`);
    expect(errors).toEqual([['1/2/0', expect.stringMatching(/&far; was not read/)]]);
  });

  it('of a QName has the namespaces of each place where its record stands', () => {
    const schema = compile(
      'namespace n = "urn:n"\nelement r { element s { element w { element q { xsd:QName "n:v" } } }* }',
    );
    const shared = P.element('w', {}, P.element('q', {}, 'p:v'));
    const under = (namespace) =>
      P.appendChild(P.documentElement(P.parseXml(`<s xmlns:p="${namespace}"/>`)), shared);
    const doc = P.xmlDocument(P.element('r', {}, ['urn:n', 'urn:o', 'urn:n'].map(under)));
    expect(validate(doc, schema).map(({ path }) => path)).toEqual([[0, 1, 0, 0, 0]]);
    expect([0, 1].map((index) => validate(P.cursorAt(doc, [0, index, 0]), schema).length)).toEqual([0, 1]);
  });
});

describe('a part', () => {
  const doc = P.parseXml(BOOK);
  const chapter = P.selectOne(doc, 'chapter');

  it('may be any element, and may refer to IDs outside it', () => {
    expect(validate(chapter.node, book)).toEqual([]);
    expect(validate(P.xmlDocument(chapter.node), book, { partial: true })).toEqual([]);
    expect(validate(P.fragment(chapter.node, P.element('p')), book)).toEqual([]);
    expect(validate(chapter.node, book, { partial: false })[0].message).toBe(
      '<chapter> is not allowed as the root. Expected <book>',
    );
    expect(validate(P.element('nothing'), book)).toHaveLength(1);
  });

  it('has paths from its own root, and a cursor from that of its tree', () => {
    const broken = P.updateAll(doc, 'ref', (ref) => P.removeAttribute(ref, 'to'));
    const place = P.selectOne(broken, 'chapter');
    expect([place.node, place].map((root) => validate(root, book)[0].path)).toEqual([
      [2, 1],
      [0, 2, 2, 1],
    ]);
    expect(isDeepFrozen(validate(place, book))).toBe(true);
  });
});

describe('guidance', () => {
  const doc = P.parseXml(BOOK);
  const namesAt = (tree, path, offset, schema = book) =>
    allowedElements(tree, { path, offset }, schema).map(({ nodeName }) => nodeName);

  it('offers only what leaves the later siblings valid, also inside a text', () => {
    expect([1, 2, 3].map((offset) => namesAt(doc, [0, 2], offset))).toEqual([
      ['list', 'p'],
      ['list', 'p'],
      ['list', 'p', 'section'],
    ]);
    expect([namesAt(doc, [0, 2, 2, 0], 1), namesAt(doc, [0, 1, 0], 2), namesAt(doc, [], 0)]).toEqual([
      ['ref'],
      [],
      [],
    ]);
  });

  it('gives the names of a DTD the namespaces that it fixes', () => {
    const dtd =
      compileDtd(`<!ELEMENT p (math | p)*> <!ELEMENT math EMPTY> <!ATTLIST math xmlns CDATA #FIXED "urn:m">
      <!ATTLIST p xmlns CDATA #IMPLIED xmlns:l CDATA #FIXED "urn:l" l:to CDATA #IMPLIED to CDATA #IMPLIED x:to (a) #IMPLIED>`);
    const doc = P.parseXml('<p xmlns="urn:p" to=""/>');
    const pairs = (names: readonly P.Name[]) => names.map((name) => [name.nodeName, name.namespaceURI]);
    expect(pairs(allowedElements(doc, { path: [0], offset: 0 }, dtd))).toEqual([
      ['math', 'urn:m'],
      ['p', 'urn:p'],
    ]);
    expect(pairs(allowedAttributes(doc, [0], dtd)).slice(0, 2)).toEqual([
      ['l:to', 'urn:l'],
      ['x:to', null],
    ]);
    expect(allowedValues(doc, [0], 'x:to', dtd).values).toEqual(['a']);
  });

  it('offers an empty value, and none for a prefix that is not declared', () => {
    const schema = compile('element r { attribute a { "1"? }? }');
    expect(allowedValues(P.parseXml('<r/>'), [0], 'a', schema)).toEqual({ values: ['1', ''], others: false });
    expect(allowedValues(P.parseXml('<r/>'), [0], 'x:a', schema).values).toEqual([]);
  });

  it('helps to fill what is still invalid', () => {
    expect(namesAt(P.xmlDocument(), [], 0)).toEqual(['book']);
    const empty = P.parseXml('<book><chapter/></book>');
    expect([namesAt(empty, [0], 0), namesAt(empty, [0, 0], 0)]).toEqual([['title'], ['title']]);
    expect(allowedAttributes(empty, [0, 0], book)).toMatchObject([
      { nodeName: 'id', required: true },
      { nodeName: 'state', required: false },
    ]);
  });

  it.each([
    ['a value is wrong', '<r><name/><age>old</age></r>', [[], [], []]],
    ['another is missing', '<r><name/></r>', [[], ['age']]],
    ['another is missing before a third', '<r><name/><note/></r>', [[], ['age'], []]],
  ])('offers no second of an element that may stand once, while %s', (_, text, expected) => {
    const last = text.includes('note') ? ', element note { text }' : '';
    const schema = compile(`element r { element name { text }, element age { xsd:integer }${last} }`);
    expect(expected.map((_, offset) => namesAt(P.parseXml(text), [0], offset, schema))).toEqual(expected);
  });

  it.each([
    ['"air" | "sea"', '<v>car</v>', ['air', 'sea'], false],
    ['("air" | "sea")?', '<v/>', ['air', 'sea', ''], false],
    ['"none" | xsd:integer', '<v>1</v>', ['none'], true],
    ['list { ("a" | "b")+ }', '<v/>', ['a', 'b'], true],
    ['text', '<v/>', [], true],
    ['element w { empty }*', '<v/>', [], false],
    ['text, element w { empty }', '<v/>', [], false],
    ['"a" | element w { empty }', '<v><w/></v>', ['a'], false],
    ['attribute k { "1" }, "a"', '<v k="wrong"/>', ['a'], false],
    ['(attribute k { "1" }, "a") | (attribute k { "2" }, "b")', '<v k="2">a</v>', ['b'], false],
  ])('gives the texts of an element that holds %s', (content, text, values, others) => {
    const schema = compile(`element v { ${content} }`);
    expect(allowedValues(P.parseXml(text), [0], null, schema)).toEqual({ values, others });
  });

  it("gives the texts that suit an element's siblings, and those of a DTD", () => {
    const schema = compile(
      'element r { (element v { "a" }, element x { empty }) | (element v { "b" }, element y { empty }) }',
    );
    expect(allowedValues(P.parseXml('<r><v/><y/></r>'), [0, 0], null, schema).values).toEqual(['b']);
    const dtd = compileDtd('<!ELEMENT r (v, e)> <!ELEMENT v (#PCDATA)> <!ELEMENT e EMPTY>');
    const tree = P.parseXml('<r><v/><e/></r>');
    expect([[0], [0, 0], [0, 1]].map((path) => allowedValues(tree, path, null, dtd).others)).toEqual([
      false,
      true,
      false,
    ]);
  });

  it('says what it was given in place of the path of an element', () => {
    expect(() => allowedValues(doc, [0, 0, 0], null, book)).toThrow(
      new TypeError('Expected an element at [0, 0, 0], but got the text "T"'),
    );
    expect(() => allowedAttributes(doc, P.selectOne(doc, 'title') as never, book)).toThrow(
      new TypeError('Expected the path to be an array, but got a cursor'),
    );
  });

  it('gives values, and the IDs for a reference', () => {
    expect(allowedValues(doc, [0, 2], 'state', book)).toEqual({ values: ['draft', 'final'], others: false });
    expect(allowedValues(doc, [0, 2, 2, 1], 'to', book)).toEqual({ values: ['a', 'b'], others: true });
  });

  it('gives names with the prefixes of the place, and wildcards as *', () => {
    const schema = compile(
      'default namespace = "urn:d"\nnamespace n = "urn:n"\nnamespace w = "urn:w"\nelement r { attribute xml:lang { text }?, attribute n:k { text }?, element a | n:b | w:* { empty }? }',
    );
    const tree = P.parseXml('<r xmlns="urn:d" xmlns:p="urn:n"/>');
    expect(
      allowedElements(tree, { path: [0], offset: 0 }, schema).map(
        ({ nodeName, namespaceURI }) => `${nodeName} ${namespaceURI}`,
      ),
    ).toEqual(['* urn:w', 'a urn:d', 'p:b urn:n']);
    expect(allowedAttributes(tree, [0], schema).map(({ nodeName }) => nodeName)).toEqual(['p:k', 'xml:lang']);
  });
});

describe('size', () => {
  const nested = compile(
    'start = e\ne = element e { attribute id { xsd:ID }?, e* } | element e { attribute k { text }?, e* }',
  );

  it('takes a very deep tree in which each element has two definitions', () => {
    let tree = P.element('e', { id: 'deep' });
    for (let depth = 0; depth < LARGE; depth++) tree = P.element('e', {}, tree);
    expect(validate(tree, nested)).toEqual([]);
  });

  it('checks a record once however often it stands, and refuses to list endless errors', () => {
    const doubled = (leaf) => rows(60, String).reduce((tree) => P.element('e', {}, tree, tree), leaf);
    expect(validate(doubled(P.element('e')), nested)).toEqual([]);
    for (const leaf of [P.element('x'), P.element('e', { id: 'a' })])
      expectError(() => validate(doubled(leaf), nested), 'LimitError', /too many/);
  });

  it('stays right when it has to forget its states', () => {
    const names = rows(30, (i) => `c${i}`);
    const schema = compile(
      `element r { element s { ${names.map((name) => `element ${name} { empty }?`).join(' & ')} }* }`,
    );
    const shuffled = (seed) =>
      names
        .map((name, i) => [Math.sin(seed * 31 + i * i), name] as const)
        .sort()
        .map(([, name]) => `<${name}/>`)
        .join('');
    const text = `<r>${rows(900, (i) => `<s>${shuffled(i)}${i % 300 === 7 ? '<c3/>' : ''}</s>`).join('')}</r>`;
    expect(errorsIn(text, schema).map(([path]) => path)).toEqual(['0/7/30', '0/307/30', '0/607/30']);
  });

  it('refuses a schema that has too many ways to match', () => {
    const doubling = compile(
      `start = element r { d40 }\nd0 = element a { empty }?\n${rows(40, (i) => `d${i + 1} = d${i}, d${i}`).join('\n')}`,
    );
    expectError(() => errorsIn(`<r>${'<a/>'.repeat(10_000)}</r>`, doubling), 'LimitError', /too many ways/);
    expect(errorsIn('<r><a/></r>', doubling)).toEqual([]);
  });

  it('takes an ambiguous schema without trying each way', () => {
    const schema = compile(
      `element r { (${rows(24, () => '(element a { empty }, element a { empty }?)').join(' | ')})* }`,
    );
    expect(errorsIn(`<r>${'<a/>'.repeat(100)}</r>`, schema)).toEqual([]);
    const attributes = compile(
      `element r { ${rows(40, (i) => `((attribute k${i} { text }, element a${i} { empty }) | (attribute k${i} { text }, element b${i} { empty }))`).join(', ')} }`,
    );
    expect(
      errorsIn(
        `<r ${rows(40, (i) => `k${i}=""`).join(' ')}>${rows(40, (i) => `<a${i}/>`).join('')}</r>`,
        attributes,
      ),
    ).toEqual([]);
  });
});

it('names a wrong argument', () => {
  expectError(
    () => validate(P.parseXml(BOOK), 'book.rnc' as any),
    'TypeError',
    /compileRelaxNg or compileDtd/,
  );
  expectError(() => validate(P.text('a'), book), 'TypeError', /a document, an element or a fragment/);
});
