import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { validateFiles } from '../../src/cli/validate-files.js';
import { cases } from '../support/cases.js';

const top = mkdtempSync(join(tmpdir(), 'persistent-dom-'));
afterAll(() => rmSync(top, { recursive: true }));

/** Writes some files, and checks those whose names end in `doc.xml`. The output has names relative to their folder. */
function check(files: Record<string, string | Buffer>, options: any = {}) {
  const folder = mkdtempSync(join(top, 'a #1 50% é-'));
  const inFolder = (name: string) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(inFolder(name)), { recursive: true });
    writeFileSync(inFolder(name), content);
  }
  const { schema, catalog, listed = [], partial = false } = options;
  const { documents = Object.keys(files).filter((name) => name.endsWith('doc.xml')) } = options;
  const [errors, notes]: string[][] = [[], []];
  const short = (line: string) =>
    line.replaceAll(`${relative('.', folder)}/`, '').replaceAll(`${folder}/`, '');
  const status = validateFiles(
    documents.map(inFolder),
    {
      schemas: schema ? [inFolder(schema)] : [],
      catalogs: catalog ? [inFolder(catalog)] : [],
      catalogFiles: listed.map((name) => pathToFileURL(inFolder(name))).join(' '),
      partial,
    },
    { error: (line) => errors.push(short(line)), note: (line) => notes.push(short(line)) },
  );
  return { status, errors, places: errors.map((line) => line.split(': ')[0]), notes: notes.join('\n') };
}

const DTD = '<!ELEMENT r (a*)><!ELEMENT a (#PCDATA|a)*><!ATTLIST a k (yes|no) #IMPLIED>';
const RNC = 'start = element r { a* }\na = element a { attribute k { "yes" | "no" }?, mixed { a* } }';
const rng = (content: string) => `<grammar xmlns="http://relaxng.org/ns/structure/1.0">${content}</grammar>`;
const RNG = rng(`<start><element name="r"><zeroOrMore><ref name="a"/></zeroOrMore></element></start>
  <define name="a"><element name="a"><text/></element></define>`);
const SCHEMAS = { 's.dtd': DTD, 's.rnc': RNC, 's.rng': RNG };
const [GOOD, BAD] = ['<r><a/></r>', '\n<r><a/><b/></r>'];
const VALID = { status: 0, errors: [], notes: '' };
const INVALID = { status: 1, places: ['doc.xml:2:8'], notes: '' };
const unchecked = (note: string | RegExp) => ({ status: 2, errors: [], notes: expect.stringMatching(note) });

describe('positions', () => {
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const encodings = [(text) => text, (text) => `\uFEFF${text}`, utf16, (text) => utf16(text).swap16()];
  const [ELEMENT, ATTRIBUTE] = ['<b/>', 'k="maybe"'];
  const pieces = ['\n', '\r\n', '\r', '\t', '\u{1F30A}é', '&#10;', '&amp;', '&text;', '&markup;', '&empty;'];
  pieces.push('<!--\r\n-->', '<![CDATA[\n]]>', "<a\r\n k = 'no' ></a >", ELEMENT, `<a\n ${ATTRIBUTE}/>`);
  const file = fc.record({
    before: fc.array(fc.constantFrom(...pieces)).map((list) => list.join('')),
    after: fc.array(fc.constantFrom(...pieces)).map((list) => list.join('')),
    encode: fc.constantFrom(...encodings),
  });

  function faultsIn(name: string, text: string) {
    return text
      .split(/\r\n?|\n/)
      .flatMap((line, index) =>
        [...line.matchAll(new RegExp(`${ELEMENT}|${ATTRIBUTE}`, 'g'))].map(
          (found) => `${name}:${index + 1}:${[...line.slice(0, found.index)].length + 1}`,
        ),
      );
  }

  it('are true to the files on disk, in the document and in external entities', () => {
    const doctype = `<!DOCTYPE r SYSTEM "dtd/s.dtd" [<!ENTITY text "a\nb"><!ENTITY markup "<a>\n</a>">]>`;
    const dtd = `${DTD}<!ENTITY empty ""><!ENTITY one SYSTEM "../1.ent"><!ENTITY two SYSTEM "2.ent">`;
    fc.assert(
      fc.property(file, file, file, (doc, one, two) => {
        const texts: [string, string, (text: string) => any][] = [
          ['doc.xml', `${doctype}<r><a>${doc.before}&one;${doc.after}</a></r>`, doc.encode],
          ['1.ent', `${one.before}&two;${one.after}`, one.encode],
          ['dtd/2.ent', two.before + two.after, two.encode],
        ];
        const files = Object.fromEntries(texts.map(([name, text, encode]) => [name, encode(text)]));
        const expected = texts.flatMap(([name, text]) => faultsIn(name, text));
        expect(check({ ...files, 'dtd/s.dtd': dtd }).places.sort()).toEqual(expected.sort());
      }),
      { seed: 1, numRuns: cases(60) },
    );
  });

  it("count an entity's declaration, and the namespaces around it", () => {
    const files = {
      'doc.xml': '<!DOCTYPE r [<!ENTITY e SYSTEM "e.ent">]><r xmlns="urn:d" xmlns:p="urn:p">&e;</r>',
      'e.ent': '<?xml encoding="UTF-8"?><a/><p:b/>',
      's.rnc': `default namespace = "urn:d"\n${RNC}`,
    };
    expect(check(files, { schema: 's.rnc' }).places).toEqual(['e.ent:1:29']);
  });

  it('are at the reference for an internal entity, and at the first word of a text', () => {
    const { errors, places } = check({
      'doc.xml': `<!DOCTYPE r [${DTD}<!ENTITY e "<b/>">]>\n<r>&e;<a/>\n  word</r>`,
    });
    expect(places).toEqual(['doc.xml:2:4', 'doc.xml:3:3']);
    expect(errors[0]).toContain('(in &e;)');
  });
});

describe('--schema', () => {
  it.each(Object.keys(SCHEMAS))('checks against %s', (schema) => {
    expect(check({ ...SCHEMAS, 'doc.xml': GOOD }, { schema })).toMatchObject(VALID);
    expect(check({ ...SCHEMAS, 'doc.xml': BAD }, { schema })).toMatchObject(INVALID);
    expect(check({ ...SCHEMAS, 'doc.xml': '<a/>' }, { schema, partial: true })).toMatchObject(VALID);
  });

  it.each([
    ['s.xsd', '', /XML Schema, which is not supported/],
    ['s.txt', '', /must end in \.rng/],
    ['s.rnc', '\nstart = (', /s\.rnc.*line 2/],
    ['s.dtd', '\n<!ELEMENT r (>', /s\.dtd.*line 2/],
    ['s.rng', rng('<include href="m.rng"/>'), /m\.rng is not on disk/],
    ['s.dtd', '<!ENTITY % m SYSTEM "m.mod">%m;', /m\.mod is not on disk/],
  ])('says once that %s is of no use: %s', (schema, content, note) => {
    const result = check({ [schema]: content, 'doc.xml': GOOD, '2doc.xml': BAD }, { schema });
    expect(result).toMatchObject(unchecked(note));
    expect(result.notes).not.toContain('\n');
  });

  it('does without a DTD that is not on disk, unless the document needs its entities', () => {
    const files = (content) => ({
      ...SCHEMAS,
      's.dtd': `${DTD}<!ENTITY e "<a/>">`,
      'doc.xml': `<!DOCTYPE r SYSTEM "absent.dtd"><r>${content}</r>`,
    });
    expect(check(files('<a/>'), { schema: 's.rnc' })).toMatchObject({
      status: 0,
      notes: expect.stringContaining('absent.dtd'),
    });
    expect(check(files('&e;'), { schema: 's.rnc' })).toMatchObject(unchecked('absent.dtd is not on disk'));
    expect(check(files('&e;'), { schema: 's.dtd' })).toMatchObject(VALID);
  });
});

describe('the status', () => {
  it('is 1 for an ill-formed file, and 2 wins, with all other files checked', () => {
    const files = { ...SCHEMAS, 'broken.xml': '<r>\r\n<a></r>', 'doc.xml': BAD };
    const run = (...documents) => check(files, { schema: 's.rnc', documents });
    expect(run('broken.xml')).toMatchObject({ status: 1, places: ['broken.xml:2:4'] });
    expect(run('absent.xml', 'broken.xml', 'doc.xml')).toMatchObject({
      status: 2,
      places: ['broken.xml:2:4', 'doc.xml:2:8'],
      notes: expect.stringMatching(/^absent.xml: Not checked/),
    });
  });

  it.each([
    ['<r/>', 'names no DTD'],
    ['<!DOCTYPE r [<!ENTITY e "">]><r/>', 'declares no elements'],
    ['<r xmlns:i="urn:i" i:schemaLocation="a b"/>', 'only an XML Schema'],
    ['<!DOCTYPE r SYSTEM "absent.dtd"><r/>', 'absent.dtd is not on disk'],
    ['<!DOCTYPE r SYSTEM "."><r/>', 'is not on disk'],
    ['<!DOCTYPE r PUBLIC "-//P" "urn:example:r"><r/>', /urn:example:r \("-\/\/P"\).*Nothing is fetched/],
    ['<!DOCTYPE r SYSTEM "s.dtd" [<!ENTITY % m SYSTEM "m.mod">%m;]><r/>', 'm.mod is not on disk'],
    ['<!DOCTYPE r SYSTEM "s.dtd" [<!ENTITY e SYSTEM "e.ent">]><r>&e;</r>', 'e.ent is not on disk'],
    ['<?xml-model href="absent.rng"?><r/>', 'absent.rng is not on disk'],
    ['<?xml-model href=s.rng?><r/>', 'name="value"'],
    ['<?xml-model href="s.sch"?><r/>', /Schematron.*skipped\n.*names no DTD/],
    ['<?xml-model href="s" schematypens="http://www.w3.org/2001/XMLSchema"?><r/>', 'XML Schema'],
  ])('is 2 for %s', (doc, note) => {
    expect(check({ ...SCHEMAS, 'doc.xml': doc })).toMatchObject(unchecked(note));
  });
});

describe("a document's own schemas", () => {
  it.each([
    '<!DOCTYPE r SYSTEM "s.dtd">',
    '<!DOCTYPE r SYSTEM "my schemas/s#2.dtd">',
    '<!DOCTYPE r SYSTEM "my%20schemas/s%232.dtd">',
    `<!DOCTYPE r [${DTD}]>`,
    '<?xml-model href="s.rng"?>',
    '<?xml-model href="s.dtd" type="application/xml-dtd"?>',
    "<?xml-model href='compact' type='application/relax-ng-compact-syntax'?>",
    '<?xml-model href="s.rnc" schematypens="http://relaxng.org/ns/structure/1.0"?>',
    '<?xml-model href="s.rng"?><!DOCTYPE r [<!ENTITY e "">]><?xml-model href="absent.rng" group="strict"?>',
  ])('follows %s', (prolog) => {
    const files = { ...SCHEMAS, compact: RNC, 'my schemas/s#2.dtd': '<!ENTITY % m SYSTEM "../s.dtd">%m;' };
    expect(check({ ...files, 'doc.xml': prolog + GOOD })).toMatchObject(VALID);
    expect(check({ ...files, 'doc.xml': prolog + BAD })).toMatchObject(INVALID);
  });

  it('says that it skips Schematron, and checks the rest', () => {
    const rules = '<?xml-model href="s.rng" schematypens="http://purl.oclc.org/dsdl/schematron"?>';
    expect(check({ ...SCHEMAS, 'doc.xml': `<?xml-model href="s.rng"?>${rules}${GOOD}` })).toMatchObject({
      status: 0,
      notes: 'doc.xml: The Schematron rules in s.rng are skipped',
    });
  });

  it('names each file for a mistake in its own internal subset', () => {
    const doc = `<!DOCTYPE r [${DTD}<!ELEMENT a ANY>]>${GOOD}`;
    const { errors } = check({ '1doc.xml': doc, '2doc.xml': doc });
    expect(errors.map((line) => [...new Set(line.match(/[^\s(]*doc\.xml/g))])).toEqual([
      ['1doc.xml'],
      ['2doc.xml'],
    ]);
  });

  it('keeps apart DTDs that are named alike', () => {
    const doc = `<!DOCTYPE r SYSTEM "s.dtd">${BAD}`;
    const wider = '<!ELEMENT r ANY><!ELEMENT a ANY><!ELEMENT b ANY>';
    expect(check({ 'x/doc.xml': doc, 'x/s.dtd': wider, 'doc.xml': doc, 's.dtd': DTD })).toMatchObject(
      INVALID,
    );
  });
});

describe('catalogs', () => {
  const catalog = (entries: string) =>
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
  const byPublic = (uri = 'lib/r.dtd') => `<public publicId="-//T//DTD  R//EN" uri="${uri}"/>`;
  const bySystem = (uri = 'lib/r.dtd') => `<system systemId="x-test://dtd/1/r.dtd" uri="${uri}"/>`;
  const files = (entries: string) => ({
    'doc.xml': `<!DOCTYPE r PUBLIC "-//T//DTD R//EN" "x-test://dtd/1/r.dtd">${BAD}`,
    'lib/r.dtd': '<!ENTITY % m SYSTEM "mod/m.mod">%m;',
    'lib/mod/m.mod': '<!ENTITY % n SYSTEM "n.mod">%n;',
    'lib/mod/n.mod': DTD,
    'lib/next.xml': catalog(byPublic('r.dtd') + bySystem('r.dtd')),
    'loop.xml': catalog('<nextCatalog catalog="c.xml"/><nextCatalog catalog="loop.xml"/>'),
    'c.xml': catalog(entries),
  });
  const rewrite = (start, prefix) =>
    `<rewriteSystem systemIdStartString="${start}" rewritePrefix="${prefix}"/>`;

  it.each([
    byPublic(),
    byPublic('wrong') + bySystem(),
    '<uri name="x-test://dtd/1/r.dtd" uri="lib/r.dtd"/>',
    '<rewriteURI uriStartString="x-test://dtd/1/" rewritePrefix="lib/"/>',
    rewrite('x-test://', 'wrong/') + rewrite('x-test://dtd/1/', 'lib/'),
    '<systemSuffix systemIdSuffix="/r.dtd" uri="lib/r.dtd"/>',
    '<delegatePublic publicIdStartString="-//T" catalog="lib/next.xml"/>',
    '<delegateSystem systemIdStartString="x-test:" catalog="lib/next.xml"/>',
    '<nextCatalog catalog="loop.xml"/><nextCatalog catalog="lib/next.xml"/>',
    `<group xml:base="lib/mod/"><group xml:base="../">${byPublic('r.dtd')}</group></group>`,
  ])('finds a DTD and its modules by %s', (entries) => {
    expect(check(files(entries), { catalog: 'c.xml' })).toMatchObject(INVALID);
    expect(check(files(entries), { listed: ['loop.xml'] }).status).toBe(1);
  });

  it.each([
    `<group prefer="system">${byPublic()}</group>`,
    `<other xmlns="urn:other">${byPublic()}</other>`,
    '<delegateSystem systemIdStartString="x-test:" catalog="c.xml"/><nextCatalog catalog="lib/next.xml"/>',
    byPublic('absent.dtd'),
  ])('finds none by %s', (entries) => {
    expect(check(files(entries), { catalog: 'c.xml' })).toMatchObject(unchecked('is not on disk'));
  });

  it("finds an instruction's schema, and what that includes", () => {
    const own = {
      'doc.xml': `<?xml-model href="x-test://s.rng"?>${BAD}`,
      'c.xml': catalog('<uri name="x-test://s.rng" uri="lib/s.rng"/>'),
      'lib/s.rng': rng('<include href="m.rng"/>'),
      'lib/m.rng': RNG,
    };
    expect(check(own, { catalog: 'c.xml' })).toMatchObject(INVALID);
  });

  it('stops for a broken catalog that was passed, and passes over another', () => {
    expect(check(files('<'), { catalog: 'c.xml' })).toMatchObject(
      unchecked("c.xml: This catalog can't be read"),
    );
    expect(check(files('<'), { listed: ['c.xml', 'lib/next.xml'] }).places).toEqual(INVALID.places);
  });
});
