import * as P from 'persistent-dom';
import { element, parseXml, serializeXml } from 'persistent-dom';
import { describe, expect, it, vi } from 'vitest';
import { fuzzOnce } from '../../fuzz/fuzz.js';
import { cases } from '../../support/cases.js';
import { errorOf, expectError } from '../../support/helpers.js';

const root = (source, options?) => P.documentElement(parseXml(source, options)) as P.ElementNode;
const keep = { entityReferences: 'keep' } as const;
const utf16 = (text, isBigEndian = false) =>
  isBigEndian ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, 'utf16le');
const declared = (encoding, body) => `<?xml version="1.0" encoding="${encoding}"?>${body}`;

describe('parseXml', () => {
  it('reads past a byte-order mark', () => {
    expect([root('\uFEFF<r/>'), root(Buffer.from('\uFEFF<r/>'))]).toEqual([element('r'), element('r')]);
  });

  it('normalizes line ends and the space in attributes', () => {
    expect(P.isEqualNode(root('<r a="1\r\n2">x\r\ny\rz</r>'), element('r', { a: '1 2' }, 'x\ny\nz'))).toBe(
      true,
    );
  });

  it('takes the names of Object.prototype as ordinary ones', () => {
    expect(root('<__proto__ constructor="1"/>')).toEqual(element('__proto__', { constructor: '1' }));
    expectError(() => parseXml('<r>&constructor;</r>'), 'ParseError', 'not declared');
  });

  it('follows XML 1.1 where a document declares it', () => {
    expect(P.textContent(root('<?xml version="1.1"?><r>&#1;\x85</r>'))).toBe('\x01\n');
    expectError(() => parseXml('<r>&#1;</r>'), 'ParseError', 'U+0001');
  });

  it.each([
    ['<r>\n  AT&T</r>', 2, 5, '&amp;'],
    ['<r>\n<a>\n</r>', 3, 1, '<a>, which was opened at line 2, column 1'],
    ['<r><a>', 1, 7, 'Close it with </a>'],
    ['<r></R>', 1, 4, 'Letter case'],
    ['\n<?xml version="1.0"?><r/>', 2, 1, 'blank line'],
    ['<r>😀 < 2</r>', 1, 6, '&lt;'],
    ['<r a=1/>', 1, 6, 'in quotes'],
    ['<r a="1" a="2"/>', 1, 10, 'twice'],
    ['<p:r/>', 1, 1, 'xmlns:p'],
    ['<r/>\r\n<r/>', 2, 1, 'one root'],
    ['', 1, 1, 'empty'],
    ['<!DOCTYPE r [<!ENTITY e "<b>">]>\n<r>&e;</r>', 2, 4, 'of &e;'],
    ['<!DOCTYPE r [<!ENTITY e "&e;">]>\n<r>&e;</r>', 2, 4, 'refers to itself'],
  ])('says where and why %j is not well-formed', (source, line, column, cure) => {
    const error = errorOf(() => parseXml(source));
    expect(error).toBeInstanceOf(P.ParseError);
    expect(error).toMatchObject({
      line,
      column,
      message: expect.stringContaining(cure),
      excerpt: expect.stringContaining('^'),
    });
  });

  it('refuses mutated samples, saves them back unchanged, or with recover saves them well-formed', () => {
    const outcomes = Array.from({ length: cases(2000) }, (_, seed) => fuzzOnce(seed));
    for (const kind of ['accepted', 'recovered'])
      expect(outcomes.filter((one) => one === kind).length).toBeGreaterThan(outcomes.length / 50);
  });
});

describe('the DTD', () => {
  const entities =
    '<!DOCTYPE r [<!ENTITY e "v"><!ENTITY m "<b>&e;</b>"><!NOTATION n SYSTEM "s">]><r a="x&e;">&e;&m;</r>';

  it('expands entities, or keeps them as read-only nodes', () => {
    expect(P.isEqualNode(root(entities), element('r', { a: 'xv' }, 'v', element('b', {}, 'v')))).toBe(true);
    const reference = P.entityReference('e', 'v');
    expect(root(entities, keep)).toEqual(
      element(
        'r',
        [P.attribute('a', 'x', reference)],
        reference,
        P.entityReference('m', element('b', {}, reference)),
      ),
    );
    expect(P.doctype(parseXml(entities))).toMatchObject({
      entities: [{ nodeName: 'e', childNodes: [P.text('v')] }, { nodeName: 'm' }],
      notations: [P.notation('n', { systemId: 's' })],
    });
  });

  it("reads an entity's markup in the namespaces of each place where it is used", () => {
    const doc = parseXml(
      '<!DOCTYPE r [<!ENTITY b "<b/>"><!ENTITY u "two">]><r xmlns="one">&b;<s xmlns="&u;">&b;</s>&b;</r>',
    );
    expect(P.getElementsByTagName(doc, 'b').map((b) => b.namespaceURI)).toEqual(['one', 'two', 'one']);
  });

  it('supplies defaults, which are not written and come back', () => {
    const subset = '<!DOCTYPE r [<!ATTLIST r d CDATA "1" i ID #IMPLIED>]>';
    const doc = parseXml(`${subset}<r d="2" i=" x "/>`);
    const removed = P.updateAll(doc, 'r', (r) => P.removeAttribute(r, 'd'));
    expect(P.getElementById(removed, 'x')?.attributes[0]).toMatchObject({ value: '1', specified: false });
    expect(serializeXml(removed)).toBe(`${subset}<r i=" x "/>`);
    expect(serializeXml(P.documentElement(removed) as P.ElementNode)).toBe('<r d="1" i="x"/>');
  });

  it('keeps what it can not read', () => {
    const source = '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY e "]>">]><r a="&u;">&u;</r>';
    expect(P.doctype(parseXml(source))).toMatchObject({
      systemId: 'r.dtd',
      internalSubset: '<!ENTITY e "]>">',
    });
    expect(root(source).childNodes).toEqual([P.entityReference('u')]);
    expect(serializeXml(parseXml(source))).toBe(source);
  });

  it('reads other files through resolveEntity alone, and only those that are used', () => {
    const files = {
      'dtd/r.dtd':
        '<!ENTITY % on "INCLUDE"><![%on;[<!ENTITY c SYSTEM "c.xml"><!ENTITY unused SYSTEM "u.xml">]]><![IGNORE[ junk ]]>',
      'c.xml': utf16('\uFEFF<?xml encoding="UTF-16"?>é'),
    };
    const resolveEntity = vi.fn(({ systemId }) => files[systemId]);
    const source = '<!DOCTYPE r SYSTEM "dtd/r.dtd"><r>&c;</r>';
    const doc = parseXml(source, { resolveEntity, documentURI: 'file:///books/r.xml' });
    expect(P.textContent(P.nodeAt(doc, [1]))).toBe('é');
    expect(resolveEntity.mock.calls.map(([{ baseURI }]: any) => baseURI)).toEqual([
      'file:///books/r.xml',
      'file:///books/dtd/r.dtd',
    ]);
    expect(serializeXml(doc)).toBe(source);
  });

  it("knows HTML's named characters under the XHTML identifiers", () => {
    expect(P.textContent(root('<!DOCTYPE p PUBLIC "-//W3C//DTD XHTML 1.1//EN" "x"><p>&nbsp;&LT;</p>'))).toBe(
      '\xA0<',
    );
  });
});

describe('bytes', () => {
  it.each([
    ['UTF-8 with a mark', Buffer.from('\uFEFF<r>é€</r>'), 'é€'],
    ['UTF-16LE', utf16('\uFEFF<r>é😀</r>'), 'é😀'],
    ['UTF-16BE', utf16(`\uFEFF${declared('UTF-16', '<r>é</r>')}`, true), 'é'],
    ['UTF-16 without a mark', utf16(declared('UTF-16', '<r>é</r>')), 'é'],
    ['ISO-8859-1', Buffer.from(declared('ISO-8859-1', '<r>é\x80</r>'), 'latin1'), 'é\x80'],
    ['windows-1252', Buffer.from(declared('windows-1252', '<r>é\x80</r>'), 'latin1'), 'é€'],
    ['KOI8-R', Buffer.from(declared('koi8-r', '<r>\xD1</r>'), 'latin1'), 'я'],
  ])('are read and saved again in %s', (_, bytes, expected) => {
    expect(P.textContent(root(bytes))).toBe(expected);
    expect(Buffer.from(P.encodeXml(parseXml(bytes)))).toEqual(bytes);
  });

  it('get references for what the encoding lacks, where a reference can stand', () => {
    const doc = parseXml(Buffer.from(declared('US-ASCII', '<r/>')));
    const save = (...children) =>
      Buffer.from(P.encodeXml(P.updateAt(doc, [0], () => element('r', { a: 'é' }, children)))).toString();
    expect(save('😀', P.cdata('é<'))).toBe(
      declared('US-ASCII', '<r a="&#233;">&#128512;&#233;<![CDATA[<]]></r>'),
    );
    expectError(() => save(P.comment('é')), 'InvalidStateError', 'lacks U+00E9');
  });

  it('are saved as UTF-8, and say so, if their encoding can only be read', () => {
    const doc = parseXml(Buffer.from("<?xml version='1.0' encoding='Shift_JIS'?><r>\x82\xA0</r>", 'latin1'));
    expect(Buffer.from(P.encodeXml(doc)).toString()).toBe("<?xml version='1.0' encoding='UTF-8'?><r>あ</r>");
  });

  it("are an error with its cure if they don't fit", () => {
    const bytes = Buffer.from('<r>\ncafé au lait</r>', 'latin1');
    expect(errorOf(() => parseXml(bytes))).toMatchObject({
      line: 2,
      column: 4,
      message: expect.stringMatching(/not valid UTF-8.*option encoding/),
    });
    expect(P.textContent(root(bytes, { encoding: 'latin1' }))).toBe('\ncafé au lait');
    expectError(
      () => parseXml(Buffer.from(declared('UTF-16', '<r/>'))),
      'ParseError',
      'declares the encoding UTF-16',
    );
    expectError(
      () => parseXml(Buffer.from(declared('x-none', '<r/>'))),
      'ParseError',
      '"x-none" is not supported',
    );
  });
});

describe('limits', () => {
  const laughs = (leaf) =>
    `<!DOCTYPE r [<!ENTITY e0 "${leaf}">${Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join('')}]>`;
  const defaults = Array.from({ length: 1000 }, (_, n) => `a${n} CDATA ""`).join(' ');
  const chain = Array.from({ length: 5000 }, (_, n) => `<!ENTITY e${n} "&e${n + 1};">`).join('');

  it.each([
    ['maxInputSize', () => parseXml('<r/>', { maxInputSize: 3 })],
    ['maxNodes', () => parseXml('<r a="1"><b/></r>', { maxNodes: 2 })],
    ['maxDepth', () => parseXml('<a>'.repeat(5001))],
    ['maxEntityExpansion', () => parseXml(`${laughs('ha')}<r>&e12;</r>`)],
    ['maxEntityExpansion', () => parseXml(`${laughs('')}<r a="&e12;"/>`)],
    ['maxEntityExpansion', () => parseXml(`${laughs('<a/>')}<r>&e12;</r>`, keep)],
    [
      'maxEntityExpansion',
      () => parseXml(`<!DOCTYPE r [<!ATTLIST a ${defaults}>]><r>${'<a/>'.repeat(1000)}</r>`),
    ],
    ['maxEntityDepth', () => parseXml(`<!DOCTYPE r [${chain}]><r>&e0;</r>`)],
    ['maxInputSize', () => P.parseHtml('<p>text', { maxInputSize: 3 })],
    ['maxNodes', () => P.parseHtml('<p>'.repeat(10), { maxNodes: 10 })],
    ['maxDepth', () => P.parseHtml('<div>'.repeat(5001))],
  ])('name the option %s', (option, parse) => {
    const error = errorOf(parse);
    expect(error).toBeInstanceOf(P.LimitError);
    expect(error).toMatchObject({ option, message: expect.stringContaining(option) });
  });

  it('let through what is just within them, or only declared', () => {
    expect(root('<r a="1"><b/></r>', { maxNodes: 3, maxDepth: 2 }).childNodes).toHaveLength(1);
    expect(
      P.textContent(
        root(`<r>${'&amp;'.repeat(5000)}</r>`, { maxEntityExpansion: 0, maxEntityExpansionRatio: 0 }),
      ),
    ).toHaveLength(5000);
    expect(P.textContent(root(`${laughs('ha')}<r>&e1;</r>`))).toHaveLength(20);
  });
});

describe('records that a DTD repeats', () => {
  it('shares a default, but not across namespaces', () => {
    const doc = P.parseXml(
      '<!DOCTYPE r [<!ATTLIST a p:k CDATA "v">]><r xmlns:p="1"><a/><a/><a xmlns:p="2"/></r>',
    );
    const defaults = P.getElementsByTagName(doc, 'a').map((a) => P.getAttributeNode(a, 'p:k'));
    expect(defaults.map((one) => one?.namespaceURI)).toEqual(['1', '1', '2']);
    expect(defaults[1]).toBe(defaults[0]);
  });

  it('shares a reference, but not across namespaces', () => {
    const source = '<!DOCTYPE r [<!ENTITY e "<b/>">]><r>&e;&e;<a xmlns="u">&e;</a></r>';
    const doc = P.parseXml(source, { entityReferences: 'keep' });
    expect(P.getElementsByTagName(doc, 'b').map((b) => b.namespaceURI)).toEqual([null, null, 'u']);
    expect(P.nodeAt(doc, [1, 1])).toBe(P.nodeAt(doc, [1, 0]));
  });
});

describe('a merge conflict that was left in a file', () => {
  const lines = [
    '<?xml version="1.0"?>',
    '<!DOCTYPE r [',
    '<!ENTITY e "x">',
    ']>',
    '<r',
    ' a="1',
    '2">',
    '<b/>',
    '</r>',
  ];

  it.each(['\n', '\r\n'])('is named, in whichever line it is (%j)', (lineEnd) => {
    for (let at = 0; at <= lines.length; at++) {
      const line = lines[at] ?? '';
      const source = lines
        .toSpliced(at, 1, '<<<<<<< HEAD', line, '=======', line, '>>>>>>> topic')
        .join(lineEnd);
      expect(errorOf(() => parseXml(source, { recover: true }))).toMatchObject({
        message: expect.stringContaining('merge conflict'),
        line: at + 1,
      });
    }
  });

  it('is not seen in text that only looks like it', () => {
    expectError(() => parseXml('<r>\n<< 2</r>'), 'ParseError', '&lt;');
    expect(P.textContent(root('<r><![CDATA[\n<<<<<<< HEAD]]>\n=======\n</r>'))).toContain('HEAD');
  });
});
