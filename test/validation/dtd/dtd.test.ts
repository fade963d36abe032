import { createDraft } from 'immer';
import * as P from 'persistent-dom';
import { compileDtd, validate } from 'persistent-dom/validate';
import { describe, expect, it } from 'vitest';
import { expectError } from '../../support/helpers.js';

const filesOf = (files) => ({ resolveEntity: ({ systemId }) => files[systemId], documentURI: 'doc.xml' });
const pathsOf = (errors) => errors.map(({ path }) => path.join('/'));
const throughJson = (doc) => P.fromJSON(JSON.parse(JSON.stringify(doc)));

/** The errors of a text, which have to be the same however it was parsed. */
function errorsOf(source, files = {}) {
  const options = filesOf(files);
  const trees = [
    P.parseXml(source, options),
    P.parseXml(source, { ...options, entityReferences: 'keep' }),
    P.parseXml(source, { documentURI: 'doc.xml' }),
  ];
  const [first, ...others] = [...trees, throughJson(trees[0])].map((doc: any) =>
    validate(doc, compileDtd(doc, { resolveEntity: options.resolveEntity })),
  );
  for (const errors of others) expect(pathsOf(errors)).toEqual(pathsOf(first));
  return first;
}

function expectOne(errors, path, words) {
  expect(errors.map((error) => [error.path.join('/'), error.message])).toEqual([
    [path, expect.stringContaining(words)],
  ]);
}

describe('content', () => {
  const dtd = `<!DOCTYPE r [<!ELEMENT r (a, (b | c)*, a?)> <!ELEMENT a EMPTY> <!ELEMENT b (#PCDATA | a | x)*>
    <!ELEMENT c ANY> <!ENTITY none ""> <!ENTITY space "&#32;"> <!ENTITY ref "&#38;#32;"> <!ENTITY via "&ref;">]>`;

  it.each(['<a/>', ' <a></a><!--c--><?p?>&space;&none;<b>t<a/>&#32;<![CDATA[]]></b><c>t<r><a/></r></c><a/>'])(
    'accepts %s',
    (content) => expect(errorsOf(`${dtd}<r>${content}</r>`)).toEqual([]),
  );

  it.each([
    ['', '1', '<a>'],
    ['<a/><b><c/></b>', '1/1/0', '<c>'],
    ['<a/><b><x/></b>', '1/1/0', 'declared'],
    ['<a/>text', '1/1', 'ext'],
    ['<a>text</a>', '1/0/0', 'ext'],
    ['<a> </a>', '1/0/0', 'EMPTY'],
    ['<a><!--c--></a>', '1/0/0', 'a comment'],
    ['<a><?p?></a>', '1/0/0', 'EMPTY'],
    ['<a/><![CDATA[]]>', '1/1', 'CDATA'],
    ['<a/>&#32;', '1/1', 'character reference'],
    ['<a/>&#13;', '1/1', 'character reference'],
    ['<a/>&via;', '1/1', 'character reference'],
  ])('finds one error in "%s"', (content, path, words) =>
    expectOne(errorsOf(`${dtd}<r>${content}</r>`), path, words),
  );

  it.each(['expand', 'keep'] as const)(
    'finds an empty entity in an EMPTY element, with %s',
    (entityReferences) => {
      const doc = P.parseXml(`${dtd}<r><a>&none;</a></r>`, { entityReferences });
      expect(validate(doc, compileDtd(doc)).map(({ message }) => message)).toEqual([
        expect.stringContaining('&none;'),
      ]);
    },
  );

  it('holds the root to the name in the document type', () => {
    expectOne(errorsOf(`${dtd}<a/>`), '1', '<r>');
    const schema = compileDtd(P.parseXml(`${dtd}<a/>`));
    expectOne(validate(P.parseXml('<!DOCTYPE a><r><a/></r>'), schema), '0', 'names <a>');
  });

  it('gives one error for a model that needs an undeclared element', () => {
    expectOne(errorsOf('<!DOCTYPE r [<!ELEMENT r (x)>]><r><x/></r>'), '1/0', 'declared');
    expectOne(errorsOf('<!DOCTYPE r [<!ELEMENT r (x)>]><r/>'), '1', '<x>');
  });

  it('gives one error if the root that is named is not declared', () => {
    expectOne(errorsOf('<!DOCTYPE r [<!ELEMENT a ANY>]><r><a/></r>'), '1', 'not declared');
    expectOne(errorsOf('<!DOCTYPE r [<!ELEMENT a ANY>]><a/>'), '0', 'names <r>');
    expectOne(errorsOf('<!DOCTYPE r [<!ENTITY e "e">]><r><a/></r>'), '0', 'declares no elements');
  });

  it('says that a document has no DTD', () => expectOne(errorsOf('<r><a/></r>'), '', 'no document type'));
});

describe('attributes', () => {
  const files = {
    'r.dtd': `<!ELEMENT r ANY> <!NOTATION n SYSTEM "n"> <!ENTITY pic SYSTEM "p" NDATA n> <!ENTITY t "t">
      <!ATTLIST r id ID #IMPLIED to IDREFS #IMPLIED e ENTITIES #IMPLIED k (x | y) "x" v CDATA #FIXED "1"
        t NMTOKEN #IMPLIED n NOTATION (n) #IMPLIED>
      <!ELEMENT q EMPTY> <!ATTLIST q must CDATA #REQUIRED> <!ELEMENT d EMPTY> <!ATTLIST d e ENTITY "t">`,
  };
  const check = (root) => errorsOf(`<!DOCTYPE r SYSTEM "r.dtd">${root}`, files);

  it('accepts values with the spaces that their types trim', () => {
    expect(check('<r id=" a " to=" a  a " e="pic pic" k=" y " v="1" t="1:" n="n"><q must=""/></r>')).toEqual(
      [],
    );
  });

  it.each([
    'id="1"',
    'id="a:b"',
    'to="gone"',
    'to=""',
    'e="t"',
    'k="z"',
    'v=" 1"',
    't="a b"',
    'n="m"',
    'xmlns="u"',
  ])('refuses %s', (attribute) => expect(pathsOf(check(`<r ${attribute}/>`))).toEqual(['1/@0']));

  it('finds a missing attribute and a repeated ID', () => {
    expectOne(check('<r><q/></r>'), '1/0', 'must');
    expectOne(check('<r id="a"><r id=" a"/></r>'), '1/0/@0', '"a"');
  });

  it.each([{}, filesOf(files)])('checks a default, whether the parser supplied it or not', (options) => {
    const doc = P.parseXml('<!DOCTYPE r SYSTEM "r.dtd"><r><d/></r>', options);
    expect(validate(doc, compileDtd(doc, filesOf(files)))).toHaveLength(1);
  });

  it('finds an undeclared entity in a value', () =>
    expectOne(check('<r><q must="&gone;"/></r>'), '1/0/@0', 'gone'));
});

describe('the DTD itself', () => {
  it.each([
    ['<!ELEMENT r EMPTY>', 'declared twice'],
    ['<!ELEMENT a (#PCDATA | r | r)*>', '<r> twice'],
    ['<!ATTLIST r k (a | a) #IMPLIED>', '"a" twice'],
    ['<!ATTLIST r a ID #IMPLIED b ID #IMPLIED>', 'one attribute of type ID'],
    ['<!ATTLIST x a ID "a">', "can't have a default"],
    ['<!ATTLIST x a (b) "c">', 'the default "c"'],
    ['<!ATTLIST x a NMTOKEN "@">', 'the default "@"'],
    ['<!ATTLIST x a CDATA "&gone;">', '&gone; is not declared'],
    ['<!ATTLIST x a NOTATION (n) #IMPLIED>', 'notation n is not declared'],
    ['<!ATTLIST x a NOTATION (n) #IMPLIED><!ELEMENT x EMPTY><!NOTATION n SYSTEM "">', 'declared EMPTY'],
    ['<!ENTITY e SYSTEM "e" NDATA n>', 'notation n is not declared'],
    ['<!NOTATION n SYSTEM ""><!NOTATION n SYSTEM "">', 'n is declared twice'],
    ['<!ENTITY % p "(r"><!ELEMENT a %p;)>', 'A group'],
    ['<!ENTITY % p "ANY>"><!ELEMENT a %p;', 'A declaration'],
    ['<!ENTITY % p "INCLUDE["><![%p; ]]>', 'A conditional section'],
    ['<!ENTITY % p "IGNORE["><![%p; ]]>', 'A conditional section'],
    ['%gone;', '%gone; is not declared'],
  ])('reports %s with its file and line', (declarations, words) => {
    const files = {
      'dtd/r.dtd': '<!ELEMENT r ANY><!ENTITY % m SYSTEM "m.mod">%m;',
      'm.mod': `<?xml\r\nencoding="UTF-8"?>\n${declarations}`,
    };
    const errors = errorsOf('<!--c--><!DOCTYPE r SYSTEM "dtd/r.dtd"><r/>', files);
    expectOne(errors, '1', words);
    expect(errors[0].message).toContain('(line 3 of dtd/m.mod)');
  });

  it('counts the lines of an internal subset as the file has them', () => {
    const source =
      '<?xml version="1.0"?>\r\n<!--\n-->\n<!DOCTYPE r\n[<!ELEMENT r ANY>\n<!ELEMENT r ANY>]><r/>';
    expectOne(errorsOf(source), '1', 'line 6 of doc.xml');
  });

  it('throws for one that is not well-formed, at the place in its own file', () => {
    const doc = P.parseXml('<!DOCTYPE r SYSTEM "r.dtd"><r/>');
    const compile = (text) => () => compileDtd(doc, filesOf({ 'r.dtd': text }));
    expectError(compile('\n<!ELEMENT r (a,|b)>'), 'ParseError', 'in r.dtd (line 2, column 16)');
    expectError(
      compile('<!ENTITY % m "(a,|b)">\n\n<!ELEMENT r %m;>'),
      'ParseError',
      'in %m;, in r.dtd (line 3',
    );
  });

  it('gives one error for a module that was not read', () => {
    const source = '<!DOCTYPE r SYSTEM "r.dtd"><r><a/><b/></r>';
    const files = { 'r.dtd': '<!ENTITY % m SYSTEM "m.mod">%m;%m;%inner;<!ELEMENT r (%model;)>' };
    expectOne(errorsOf(source, files), '0', '"m.mod" was not read');
    const doc = P.parseXml(source);
    expectOne(validate(doc, compileDtd(doc)), '0', 'the option resolveEntity');
  });

  it('takes the text or bytes of a DTD, in which any element may be the root', () => {
    const text = '<?xml encoding="UTF-8"?><!ENTITY % m SYSTEM "m.mod">%m;<![INCLUDE[<!ELEMENT r (a)>]]>';
    for (const source of [text, new TextEncoder().encode(text)]) {
      const resolveEntity = ({ baseURI }) => (baseURI === 'dtd/r.dtd' ? '<!ELEMENT a EMPTY>' : null);
      const schema = compileDtd(source, { documentURI: 'dtd/r.dtd', resolveEntity });
      const counts = ['<r><a/></r>', '<a/>', '<r/>', '<x/>'].map(
        (root) => validate(P.parseXml(root), schema).length,
      );
      expect(counts).toEqual([0, 0, 1, 1]);
    }
  });

  it('refuses one that is deep or explodes', () => {
    expectError(
      () => compileDtd(`<!ELEMENT r ${'(r|'.repeat(5000)}r${')'.repeat(5000)}>`),
      'LimitError',
      'deep',
    );
    const doubling = Array.from({ length: 40 }, (_, n) => `<!ENTITY % e${n + 1} "%e${n};,%e${n};">`).join('');
    expectError(() => compileDtd(`<!ENTITY % e0 "r">${doubling}`), 'LimitError', 'maxEntityExpansion');
  });

  it('refuses a huge content model that the limits on entities let through', () => {
    const model = `<!ELEMENT r (${'r?,'.repeat(700_000)}r)>`;
    expectError(() => compileDtd(model), 'LimitError', 'names and operators');
  });

  it('takes an immer draft', () => {
    const doc = P.parseXml('<!DOCTYPE r [<!ELEMENT r EMPTY>]><r>text</r>');
    expect(pathsOf(validate(doc, compileDtd(createDraft(doc))))).toEqual(['1/0']);
  });

  it('refuses other arguments', () => {
    expectError(() => compileDtd(P.element('r') as any), 'TypeError', 'a document');
    expectError(() => compileDtd(1 as any), 'TypeError', 'DTD');
  });
});

describe('standalone', () => {
  const dtd =
    '<!ELEMENT r (a | b)*><!ELEMENT a ANY><!ELEMENT b ANY><!ATTLIST a t NMTOKEN #IMPLIED><!ATTLIST b d CDATA "1">';
  const head = (answer) => `<?xml version="1.0" standalone="${answer}"?>`;

  it.each([
    ['<a/><b/><b/>', '1/1', 'default'],
    ['<a t=" x"/>', '1/0/@0', 'trims'],
    ['<a/> <a/> ', '1/1', 'white space'],
  ])('gives one error for %s, if the declarations are outside', (content, path, words) => {
    const external = `<!DOCTYPE r SYSTEM "r.dtd"><r>${content}</r>`;
    expectOne(errorsOf(head('yes') + external, { 'r.dtd': dtd }), path, words);
    expect(errorsOf(head('no') + external, { 'r.dtd': dtd })).toEqual([]);
    expect(errorsOf(`${head('yes')}<!DOCTYPE r [${dtd}]><r>${content}</r>`)).toEqual([]);
  });

  it('follows edits', () => {
    const doc = P.parseXml(`${head('yes')}<!DOCTYPE r SYSTEM "r.dtd"><r><a t="x"/><b d="1"/></r>`);
    const schema = compileDtd(doc, filesOf({ 'r.dtd': dtd }));
    const edited = P.updateAt(doc, [1, 1], (b: P.ElementNode) => P.removeAttribute(b, 'd'));
    const versions = [doc, edited, { ...edited, xmlStandalone: false }, doc];
    expect(versions.map((version) => pathsOf(validate(version, schema)))).toEqual([[], ['1/1'], [], []]);
  });
});
