import { describe, expect, it } from 'vitest';
import { appendChild, type ElementNode, LimitError, ParseError, parseXml } from '../../src/index.js';
import { compileRelaxNg, validate } from '../../src/validate.js';
import { cases } from '../support/cases.js';
import { randomness } from '../support/random.js';

const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';
const XSD = 'datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"';

const grammar = (body: string, attributes = '') => `<grammar ${RNG} ${attributes}>${body}</grammar>`;
const root = (body: string) => `<element ${RNG} ${XSD} name="r">${body}</element>`;
const leaf = (name: string) => `<element name="${name}"><empty/></element>`;
const define = (name: string, body: string, combine?: string) =>
  `<define name="${name}"${combine ? ` combine="${combine}"` : ''}>${body}</define>`;
const ref = (name: string) => `<ref name="${name}"/>`;
const start = (body: string) => `<start><element name="r">${body}</element></start>`;
const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join('');

const withFiles = (source: string, files: Record<string, string>) =>
  compileRelaxNg(source, { documentURI: 'main.rng', resolveEntity: ({ systemId }) => files[systemId] });

/** Those of some documents that are valid. */
const accepted = (schema, ...documents: string[]) =>
  documents.filter((text) => validate(parseXml(text), schema).length === 0);

function errorOf(compile: () => unknown): ParseError {
  try {
    compile();
  } catch (error) {
    expect(error).toBeInstanceOf(ParseError);
    return error;
  }
  throw new Error('The schema was accepted');
}

describe('the source', () => {
  const text = root(leaf('é'));

  it.each([
    ['a string', text],
    ['UTF-8', Buffer.from(text)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['Latin-1', Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, 'latin1')],
    ['a document', parseXml(text)],
    ['compact text', '# <a>\nelement r { element é { empty } }'],
    ['compact bytes', Buffer.from('\uFEFFelement r { element é { empty } }')],
  ])('can be %s', (_, source) => {
    expect(accepted(compileRelaxNg(source), '<r><é/></r>', '<r/>')).toEqual(['<r><é/></r>']);
  });

  it('is read in the syntax that the option names', () => {
    expect(() => compileRelaxNg(text, { compact: true })).toThrow(ParseError);
    expect(() => compileRelaxNg('element r { empty }', { compact: false })).toThrow('Is this XML?');
    expect(() => compileRelaxNg(parseXml(text), { compact: true })).toThrow(TypeError);
  });

  it('may use entities, and has to be given those that are external', () => {
    const internal = `<!DOCTYPE element [<!ENTITY a '<ref ${RNG} name="&n;"/>'><!ENTITY n "a">]>${grammar(start('&a;') + define('a', leaf('a')))}`;
    for (const source of [internal, parseXml(internal, { entityReferences: 'keep' })]) {
      expect(accepted(compileRelaxNg(source), '<r><a/></r>', '<r/>')).toEqual(['<r><a/></r>']);
    }
    const external = `<!DOCTYPE element SYSTEM "e.dtd">${root('<value>&v;</value>')}`;
    const schema = withFiles(external, { 'e.dtd': '<!ENTITY v "x">' });
    expect(accepted(schema, '<r>x</r>', '<r/>')).toEqual(['<r>x</r>']);
    expect(() => compileRelaxNg(external)).toThrow('The entity &v; was not read');
  });

  it('may have annotations, and IDs that a DTD could not declare', () => {
    const rule = '<s:rule xmlns:s="urn:s" context="r"><s:assert test="false()"/><ref name="none"/></s:rule>';
    const id = (type: string) => `<attribute name="id" xml:lang="en"><data type="${type}"/></attribute>`;
    const schema = compileRelaxNg(root(`${rule}<choice>${id('ID')}${id('integer')}</choice>`));
    expect(accepted(schema, '<r id="a"/>', '<r id="1"/>', '<r id="+"/>')).toEqual([
      '<r id="a"/>',
      '<r id="1"/>',
    ]);
  });
});

describe('other files', () => {
  it.each([
    ['https://example.org/s/main.rng', 'https://example.org/s/lib/', 'https://example.org/s/mod/a.rng'],
    ['s/main.rng', 's/lib/', 's/mod/a.rng'],
    [null, 'lib/', 'mod/a.rng'],
  ])('are asked for once, as written and with their base, from %s', (documentURI, first, second) => {
    const files = {
      '../mod/a.rng': grammar(start('<externalRef href="b.rnc"/><externalRef href="./b.rnc"/>')),
      'b.rnc': 'element b { empty }',
    };
    const requests = [];
    const schema = compileRelaxNg(grammar('<div xml:base="lib/"><include href="../mod/a.rng"/></div>'), {
      documentURI,
      resolveEntity: (request) => requests.push(request) && files[request.systemId],
    });
    expect(requests).toEqual([
      { publicId: null, systemId: '../mod/a.rng', baseURI: first },
      { publicId: null, systemId: 'b.rnc', baseURI: second },
    ]);
    expect(accepted(schema, '<r><b/><b/></r>', '<r><b/></r>')).toEqual(['<r><b/><b/></r>']);
  });

  it('inherit the namespace of each place that refers to them', () => {
    const schema = withFiles(root('<externalRef href="a" ns="urn:1"/><externalRef href="a" ns="urn:2"/>'), {
      a: `<element ${RNG} name="a"><attribute name="b"/></element>`,
    });
    const document = (ns: string) => `<r><a xmlns="urn:1" b=""/><a xmlns="${ns}" b=""/></r>`;
    expect(accepted(schema, document('urn:1'), document('urn:2'))).toEqual([document('urn:2')]);
  });

  it('have definitions that can be overridden and combined', () => {
    const schema = withFiles(
      grammar(
        `<include href="a">${define('x', leaf('new'))}</include>${define('y', leaf('z'), 'interleave')}`,
      ),
      { a: grammar(start(ref('x') + ref('y')) + define('x', ref('undefined')) + define('y', leaf('y'))) },
    );
    expect(accepted(schema, '<r><new/><z/><y/></r>', '<r><new/><y/></r>')).toEqual(['<r><new/><z/><y/></r>']);
  });

  it('are named when they are not given', () => {
    const source = grammar('<include href="a.rng"/>');
    expect(() => compileRelaxNg(source)).toThrow('The file "a.rng" is needed here, so pass resolveEntity');
    expect(() => withFiles(source, {})).toThrow('The file "a.rng" is needed here, but resolveEntity did not');
  });

  it("can't form a circle, by whichever way it is entered", () => {
    const to = (...hrefs: string[]) => root(hrefs.map((href) => `<externalRef href="${href}"/>`).join(''));
    expect(() => withFiles(to('b', 'c'), { b: to('c'), c: to('x/../b') })).toThrow(
      'includes itself: b > c > b',
    );
  });
});

describe('a mistake', () => {
  const attribute = (name: string) => `<attribute name="${name}"/>`;
  const any = (except = '') => `<oneOrMore><attribute><anyName>${except}</anyName></attribute></oneOrMore>`;

  // The mistake is in the element that follows the line break.
  it.each([
    [root('\n<elment name="a"/>'), 'RELAX NG has no element <elment>'],
    [root('\n<define name="a"/>'), 'Expected a pattern'],
    [root('\n<text name="a"/>'), `can't have the attribute "name"`],
    [root('\n<group>oops<text/></group>'), `can't hold the text "oops"`],
    [root('\n<optional/>'), 'needs a pattern'],
    [root(`\n${leaf('p:a')}`), 'The prefix "p" is not declared'],
    [root(`\n${attribute('xmlns')}`), 'A namespace declaration is no attribute'],
    [root('\n<data type="intger"/>'), 'intger'],
    [root('\n<value type="integer">x</value>'), 'but found "x"'],
    [root(any('<except>\n<anyName/></except>')), "can't be excepted"],
    [root('\n<grammar/>'), 'has no start'],
    [grammar(start('<empty/>') + define('unused', `\n${ref('a')}`)), 'no definition of "a"'],
    [grammar(`${start('<empty/>')}\n${start('<text/>')}`), 'a definition of start already'],
    [grammar(start(ref('a')) + define('a', `<optional>\n${ref('a')}</optional>`)), '"a" refers to itself'],
    [grammar('\n<start><text/></start>'), "The start can't contain text"],
    [root(`\n<attribute name="a">${leaf('b')}</attribute>`), "An attribute can't contain an element"],
    [root('\n<list><text/></list>'), "A list can't contain text"],
    [root('\n<data type="token"><except><empty/></except></data>'), "can't contain an empty"],
    [root(`\n<oneOrMore>${attribute('a')}${leaf('b')}</oneOrMore>`), "can't be repeated"],
    [root(`${leaf('a')}\n<group><data type="token"/>${leaf('b')}</group>`), 'beside other content'],
    [root(`${leaf('a')}\n<attribute><anyName/></attribute>`), 'has to be repeated'],
    [
      root(`\n<group>${attribute('a')}${attribute('b')}${attribute('a')}</group>`),
      'both allow the attribute "a"',
    ],
    [root(`\n<group>${any()}${attribute('a')}</group>`), 'both allow the attribute "a"'],
    [root(`\n<group>${any()}${any('<except><nsName/></except>')}</group>`), 'an attribute of the same name'],
    [root(`\n<interleave>${leaf('a')}${leaf('a')}</interleave>`), 'both allow the element "a"'],
    [root('\n<mixed><text/></mixed>'), 'both allow text'],
  ])('is told with its file and place: %#', (marked, reason) => {
    const text = marked.replace('\n', '\r\n\r\n  ');
    for (const error of [
      errorOf(() => compileRelaxNg(text, { documentURI: 'a.rng' })),
      errorOf(() => compileRelaxNg(parseXml(text, { documentURI: 'a.rng' }))),
      errorOf(() => withFiles(`<externalRef ${RNG} href="a.rng"/>`, { 'a.rng': text })),
    ]) {
      expect(error.message).toContain(reason);
      expect([error.message.split(':')[0], error.line, error.column]).toEqual(['In a.rng', 3, 3]);
    }
  });

  it('in the XML of an included file is told with that file', () => {
    const error = errorOf(() => withFiles(grammar('<include href="a.rng"/>'), { 'a.rng': '<a>\n</b>' }));
    expect([error.message.split(':')[0], error.line, error.column]).toEqual(['In a.rng', 2, 1]);
  });

  it('in an entity is told at the reference', () => {
    const error = errorOf(() =>
      compileRelaxNg(`<!DOCTYPE element [<!ENTITY e "<oops/>">]>${root('\n &e;')}`),
    );
    expect([error.line, error.column]).toEqual([2, 2]);
  });

  it('against a restriction does not count where no document can get', () => {
    const bad = '<element name="bad"><list><text/></list></element>';
    const body = start(`<optional><notAllowed/>${bad}</optional>`) + define('unused', bad + ref('unused'));
    expect(accepted(compileRelaxNg(grammar(body)), '<r/>', '<bad/>')).toEqual(['<r/>']);
  });
});

it('refuses an interleave just if some element could be either of its parts', () => {
  const { below, pick } = randomness(1);
  const name = () => `<name ns="${pick(['', 'u'])}">${pick(['a', 'b'])}</name>`;
  const except = (make: () => string) => (below(4) ? `<except>${times(1 + below(3), make)}</except>` : '');
  const nsName = () => `<nsName ns="${pick(['', 'u'])}">${except(name)}</nsName>`;
  const anyName = () => `<anyName>${except(() => pick([name, nsName])())}</anyName>`;
  const element = () =>
    `<element><choice>${times(1 + below(2), () => pick([name, name, nsName, anyName])())}</choice><empty/></element>`;
  const documents = ['', 'u', 'other'].flatMap((ns) =>
    ['a', 'b', 'other'].map((tag) => `<r><${tag} xmlns="${ns}"/></r>`),
  );
  for (let count = cases(200); count > 0; count--) {
    const [a, b] = [element(), element()];
    const common = accepted(compileRelaxNg(root(a)), ...accepted(compileRelaxNg(root(b)), ...documents));
    const compile = () => compileRelaxNg(root(`<interleave>${a}${b}</interleave>`));
    if (common.length > 0) expect(compile, a + b).toThrow('both allow');
    else expect(compile, a + b).not.toThrow();
  }
});

describe('a schema that is made to explode', () => {
  const chain = (count: number, step: (next: string, index: number) => string, last = leaf('a')) =>
    grammar(
      start(ref('d0')) +
        times(count, (i) => define(`d${i}`, step(ref(`d${i + 1}`), i))) +
        define(`d${count}`, last),
    );
  const doubling = (count: number, step: (next: string) => string, last: string) =>
    withFiles(
      step('f0'),
      Object.fromEntries(
        Array.from({ length: count + 1 }, (_, i) => [`f${i}`, i < count ? step(`f${i + 1}`) : last]),
      ),
    );

  it('compiles if its parts can be shared', () => {
    const twice = (href: string) => `<choice ${RNG}>${`<externalRef href="${href}"/>`.repeat(2)}</choice>`;
    for (const schema of [
      compileRelaxNg(
        chain(60, (next) => `<choice>${leaf('a')}<group>${leaf('b')}${next}${next}</group></choice>`),
      ),
      compileRelaxNg(chain(20_000, (next) => next)),
      compileRelaxNg(
        root(
          `<interleave>${times(5000, (i) => `<optional>${leaf(i ? `e${i}` : 'a')}</optional>`)}</interleave>`,
        ),
      ),
      doubling(60, twice, root(leaf('a'))),
    ]) {
      expect(accepted(schema, '<r><a/></r>', '<r><c/></r>')).toEqual(['<r><a/></r>']);
    }
  });

  it.each([
    [
      'deep nesting',
      () => compileRelaxNg(root(`${'<group>'.repeat(4000)}<text/>${'</group>'.repeat(4000)}`)),
    ],
    [
      'a document that has one record in very many places',
      () => {
        const document = parseXml(root('<group><empty/></group>'));
        const [top] = document.childNodes as ElementNode[];
        let [group] = top.childNodes as ElementNode[];
        for (let i = 0; i < 60; i++) group = appendChild(group, group);
        return compileRelaxNg({ ...document, childNodes: [appendChild(top, group)] });
      },
    ],
    ['a long chain of groups', () => compileRelaxNg(chain(2000, (next) => leaf('a') + next))],
    ['a long chain of files', () => doubling(1000, (href) => grammar(`<include href="${href}"/>`), '')],
    [
      'includes that double',
      () =>
        doubling(
          60,
          (href) => grammar(`<include href="${href}"/>`.repeat(2)),
          grammar(define('a', '<empty/>', 'choice')),
        ),
    ],
  ])('is refused for %s', (_, compile) => {
    expect(compile).toThrow(LimitError);
  });
});
