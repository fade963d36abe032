import * as P from 'persistent-dom';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { expectError } from '../../support/helpers.js';

const bytesOf = (text) => Buffer.from(text, 'latin1');
const xml = (label, content) => bytesOf(`<?xml version="1.0" encoding="${label}"?><p>${content}</p>`);
const textIn = (doc) => P.textContent((P.selectOne(doc, 'p') as P.Cursor).node);

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

it.each([
  ['EUC-KR', '\x8C\x63', '똠'],
  ['GBK', '\xA2\xE3', '€'],
  ['Big5-HKSCS', '\x9D\xEF', '\u5605'],
  ['latin-1', '\xE9', 'é'],
  ['ISO8859_1', '\xE9', 'é'],
  ['ISO8859_15', '\xA4', '€'],
  ['CP932', '\x82\xA0', 'あ'],
  ['ISO-8859-16', '\xAA', 'Ș'],
  ['windows-1255', '\xCA', '\u05BA'],
])('reads %s', (label, content, expected) => {
  expect(textIn(P.parseXml(xml(label, content)))).toBe(expected);
  expect(textIn(P.parseHtml(bytesOf(`<meta charset=${label}><p>${content}`)))).toBe(expected);
});

it.each([
  ['utf-16', 'utf-8', '\xC3\xA9', 'UTF-8'],
  ['UTF-8', 'windows-1252', '\xE9', 'windows-1252'],
  ['bogus', 'utf-8', '\xC3\xA9', 'UTF-8'],
])('saves a file that declares %s in the %s that it was read in', (label, encoding, content, saved) => {
  expect(Buffer.from(P.encodeXml(P.parseXml(xml(label, content), { encoding })))).toEqual(
    xml(saved, content),
  );
});

it.each([
  [Buffer.from('\uFEFF<p>é</p>'), 'koi8-r'],
  [Buffer.from('\uFEFF<p>é</p>', 'utf16le').swap16(), 'utf-16'],
])('lets a byte-order mark win over the option: %#', (bytes, encoding) => {
  expect([P.parseHtml, P.parseXml].map((parse) => textIn(parse(bytes, { encoding })))).toEqual(['é', 'é']);
});

it.each([
  ['<script>"<meta charset=koi8-r>"</script><meta charset=utf-8>', 'UTF-8'],
  ['<?xml version="1.0" encoding="koi8-r"?>', 'koi8-r'],
  ['<?xml version="1.0" encoding="koi8-r"?><meta charset=utf-8>', 'UTF-8'],
])('reads the page %s as %s', (source, encoding) =>
  expect(P.parseHtml(bytesOf(source)).inputEncoding).toBe(encoding),
);

it('names a trailing NUL', () => expectError(() => P.parseXml('<r>x</r>\0'), 'ParseError', 'ends in NUL'));

describe('outside Node', () => {
  // Later files would get the modules that these tests load.
  afterAll(() => void vi.resetModules());

  async function bundled() {
    vi.resetModules();
    vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
    return import('persistent-dom');
  }

  it('says that there is no TextDecoder', async () => {
    const { encodeXml, parseXml } = await bundled();
    vi.stubGlobal('TextDecoder', undefined);
    expectError(() => encodeXml(parseXml(xml('UTF-8', '').toString())), 'NotSupportedError', 'TextDecoder');
  });

  it('refuses what the platform misreads, until the tables are imported', async () => {
    const { parseXml } = await bundled();
    expect(textIn(parseXml(xml('EUC-KR', '\xB0\xA1')))).toBe('가');
    expectError(() => parseXml(xml('EUC-KR', '\x8C\x63')), 'NotSupportedError', 'persistent-dom/encodings');
    await import('persistent-dom/encodings');
    expect(textIn(parseXml(xml('EUC-KR', '\x8C\x63')))).toBe('똠');
  });
});

describe('the option encoding of encodeXml', () => {
  const file = (label, bytes) =>
    Buffer.from(`<?xml version="1.0" encoding="${label}"?><r>${bytes}</r>`, 'latin1');

  it.each([
    ['Shift_JIS', '\x93\xFA\xB1\\\xED\x40'],
    ['gbk', '\xD6\xD0\xA2\xE3'],
    ['GB18030', '\x81\x30\x81\x30'],
    ['Big5', '\xA4\xA4\x9D\xEF'],
    ['EUC-KR', '\x8C\x63'],
    ['EUC-JP', '\xC6\xFC'],
  ])('saves %s as it came, and without the option as UTF-8', (label, bytes) => {
    const doc = P.parseXml(file(label, bytes));
    expect(Buffer.from(P.encodeXml(doc, { encoding: doc.inputEncoding }))).toEqual(file(label, bytes));
    expect(Buffer.from(P.encodeXml(doc)).toString()).toContain('encoding="UTF-8"');
  });

  it('declares it, and writes references for what it lacks or would change', () => {
    const doc = P.parseXml('\uFEFF<r>日¥😀</r>');
    expect(Buffer.from(P.encodeXml(doc, { encoding: 'Shift_JIS' }))).toEqual(
      file('Shift_JIS', '\x93\xFA&#165;&#128512;'),
    );
    expect(P.parseXml(P.encodeXml(doc, { encoding: 'utf-16be' })).inputEncoding).toBe('UTF-16BE');
    expectError(
      () => P.encodeXml(P.parseXml('<é/>'), { encoding: 'Shift_JIS' }),
      'InvalidStateError',
      'U+00E9',
    );
    expectError(() => P.encodeXml(doc, { encoding: 'nope' }), 'TypeError');
  });
});
