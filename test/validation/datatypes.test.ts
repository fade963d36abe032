import { describe, expect, it } from 'vitest';
import { compile } from 'xspattern';
import {
  DatatypeError,
  DTD_LIBRARY,
  datatypeFor,
  XSD_LIBRARY,
} from '../../src/validation/datatypes/libraries.js';
import { cases } from '../support/cases.js';
import { randomness } from '../support/random.js';

const context = {
  namespaceOf: (prefix) => ({ '': 'urn:a', a: 'urn:a', b: 'urn:b' })[prefix] ?? null,
  isUnparsedEntity: (name) => name === 'logo',
};
const xsd = (name, facets = {}) =>
  datatypeFor(
    XSD_LIBRARY,
    name,
    Object.entries<string>(facets).map(([name, value]) => ({ name, value })),
  );
const allows = (type, text) => type.keyOf(text, context) !== null;

it.each([
  ['integer', {}, ['-0', ' +007\n', '9'.repeat(400)], ['', '1.0', '1e3', '\u00A01', '٣']],
  ['unsignedLong', {}, ['18446744073709551615'], ['18446744073709551616', '-1']],
  ['decimal', { maxExclusive: '0.1' }, [`0.0${'9'.repeat(40)}`, '-5'], ['.10', '.']],
  [
    'decimal',
    { totalDigits: '3', fractionDigits: '2' },
    ['012.300', '-0.01', '999'],
    ['1000', '0.001', '12.34'],
  ],
  [
    'double',
    { minInclusive: '0' },
    ['-0', 'INF', '1e999999999999'],
    ['NaN', '-1e-9', '+INF', 'Infinity', '0x1'],
  ],
  [
    'date',
    {},
    ['2000-02-29', '-0001-02-29', '12345-01-01+14:00'],
    ['1900-02-29', '0000-01-01', '01234-01-01', '2001-01-01+14:01'],
  ],
  ['time', {}, ['24:00:00.0', '23:59:60'], ['24:00:00.01', '24:01:00', '12:00']],
  [
    'dateTime',
    { minInclusive: '2001-01-01T00:00:00Z' },
    ['2000-12-31T23:00:00-01:00', '2001-01-01T14:00:00.1'],
    ['2001-01-01T14:00:00'],
  ],
  [
    'duration',
    { maxInclusive: 'P1M' },
    ['P27DT23H', '-P1Y', 'P0Y1M'],
    ['P28D', 'P31D', 'P1MT0.1S', 'P', 'P1DT'],
  ],
  ['duration', { minExclusive: '-PT1.5S' }, ['-PT1.25S', '-P0D'], ['-PT1.75S', '-PT1.50S']],
  ['string', { length: '2' }, ['😀😀', ' a'], ['😀', ' ab']],
  ['token', { pattern: 'a b' }, [' a\n b '], ['ab']],
  ['hexBinary', { length: '2' }, ['0fB7'], ['0f', '0fB']],
  ['base64Binary', { maxLength: '2' }, ['QU I=', ''], ['QUJD', 'QUJ=']],
  ['NMTOKENS', { minLength: '2' }, [' 1\t-a '], ['abc', 'a ,', '']],
  ['QName', {}, ['x', 'b:x', 'xml:lang'], ['c:x', ':x', 'a:b:x']],
  ['ENTITIES', {}, ['logo logo'], ['logo other', '']],
  ['language', {}, ['de-CH-1996'], ['', 'en_GB', 'en-']],
  [
    'anyURI',
    {},
    ['', 'a b/é', 'file:///a', 'http://[::1]:80/?a[]', '#p[1]', 'urn:[x]'],
    ['100%', 'a#b#c', '1:a', 'http://', 'mailto:', 'a[1]', 'http://[x]/'],
  ],
])('%s with %j allows only its values', (name, facets, valid, invalid) => {
  expect([...valid, ...invalid].filter((text) => allows(xsd(name, facets), text))).toEqual(valid);
});

it.each([
  ['decimal', '+01.50', '1.5', '15'],
  ['float', '0.1', '0.10000000001', '0.1000001'],
  ['boolean', '1', 'true', '0'],
  ['QName', 'x', 'a:x', 'b:x'],
  ['duration', 'P1DT1M', 'PT24H60S', '-P1DT1M'],
  ['dateTime', '2000-12-31T24:00:00Z', '2001-01-01T01:00:00.0+01:00', '2001-01-01T00:00:00'],
  ['normalizedString', 'a\tb', 'a b', 'a  b'],
])('as a %s, %j is %j and not %j', (name, ...texts) => {
  const [key, same, other] = texts.map((text) => xsd(name).keyOf(text, context));
  expect([key === same, key === other, other === null]).toEqual([true, false, false]);
});

it('orders decimals as numbers, and moments as Date does', () => {
  const { below, pick } = randomness(1);
  const decimal = () =>
    `${pick(['', '+', '-'])}${pick(['', '0'])}${below(pick([2, 120]))}${pick(['', '.', '.0', `.${below(120)}`])}`;
  const moment = (time) =>
    new Date(time).toISOString().replace('Z', pick(['Z', '+14:00', '-00:30', '+05:45']));
  for (let count = cases(500); count > 0; count--) {
    const [a, b] = [decimal(), decimal()];
    expect(allows(xsd('decimal', { minExclusive: a }), b), `${a} ${b}`).toBe(Number(a) < Number(b));
    const time = Date.UTC(100 * (1 + below(90)) + below(5), below(12));
    const [c, d] = [moment(time - below(5e7)), moment(time + below(5e7))];
    expect(allows(xsd('dateTime', { minExclusive: c }), d), `${c} ${d}`).toBe(Date.parse(c) < Date.parse(d));
  }
});

it('reads a million digits, and refuses a year or a duration with that many', () => {
  const digits = `1${'0'.repeat(1e6)}1`;
  expect(allows(xsd('decimal', { minInclusive: '1' }), `${digits}.${digits}`)).toBe(true);
  expect([allows(xsd('gYear'), digits), allows(xsd('duration'), `P${digits}D`)]).toEqual([false, false]);
});

it.each([
  ['integer', { minInclusive: '1', maxInclusive: '5' }, 'an integer from 1 to 5'],
  ['unsignedByte', { maxExclusive: '10' }, 'an integer of at least 0 and less than 10'],
  ['date', {}, 'a date such as 2001-12-31'],
  ['token', { maxLength: '1', pattern: '[a-z]' }, 'text with at most 1 character matching the pattern [a-z]'],
])('says what to write for %s with %j', (name, facets, description) => {
  expect(xsd(name, facets).description).toBe(description);
});

it('gives one object for equal requests, and knows the types of IDs', () => {
  expect(xsd('int', { minInclusive: '1' })).toBe(xsd('int', { minInclusive: '1' }));
  const types = [datatypeFor(DTD_LIBRARY, 'IDREFS', []), xsd('ID', { length: '2' }), xsd('NCName')];
  expect(types.map(({ idType }) => idType)).toEqual(['IDREFS', 'ID', null]);
});

it.each([
  ['library "urn:x" is unknown', () => datatypeFor('urn:x', 'int', [])],
  ['built-in library has no datatype "int"', () => datatypeFor('', 'int', [])],
  ['takes no parameters', () => datatypeFor('', 'token', [{ name: 'length', value: '1' }])],
  ['no datatype "constructor"', () => xsd('constructor')],
  ['no parameter "length". It has minInclusive', () => xsd('int', { length: '1' })],
  ['Write a choice of values', () => xsd('int', { enumeration: '1' })],
  ['is "300", but must be an integer from -128 to 127', () => xsd('byte', { maxInclusive: '300' })],
  ['bound 5 is above', () => xsd('int', { minInclusive: '5', maxInclusive: '3' })],
  ['least length, 5', () => xsd('string', { minLength: '5', maxLength: '3' })],
  ['"(" that is not closed', () => xsd('string', { pattern: '(a' })],
  ['has \\b, which is no', () => xsd('string', { pattern: '\\b' })],
  ['IsKlingon, which is no block', () => xsd('string', { pattern: '[\\p{IsKlingon}]' })],
  ['is too large', () => xsd('string', { pattern: '(a{1000}){1000}' })],
  ['is too large', () => xsd('string', { pattern: `(){${'9'.repeat(400)}}` })],
  ['is nested more than', () => xsd('string', { pattern: '('.repeat(1e5) })],
])('refuses a schema with: %s', (message, request) => {
  expect(request).toThrow(DatatypeError);
  expect(request).toThrow(message);
});

describe('patterns', () => {
  it('match what xspattern matches', () => {
    const { below, pick } = randomness(2);
    const several = (most, make) => Array.from({ length: below(most + 1) }, make).join('');
    const atom = (depth) =>
      depth > 0 && below(3) === 0
        ? `(${branch(depth - 1)}${several(2, () => `|${branch(depth - 1)}`)})`
        : pick(['a', 'b', '😀', '^', '.', '\\d', '[^a]', '[a-c-[b]]', '[\\]|]']);
    const branch = (depth) =>
      several(3, () => atom(depth) + pick(['', '', '?', '*', '+', '{2}', '{0,2}', '{2,}', '{0}']));
    for (let count = cases(200); count > 0; count--) {
      const pattern = branch(2);
      const texts = Array.from({ length: 30 }, () => several(5, () => pick([...'aaabb1😀^]\n'])));
      const type = xsd('string', { pattern });
      expect(
        texts.filter((text) => allows(type, text)),
        pattern,
      ).toEqual(texts.filter(compile(pattern)));
    }
  });

  it('must all match', () => {
    const type = datatypeFor(
      XSD_LIBRARY,
      'string',
      ['a.*', '.*z'].map((value) => ({ name: 'pattern', value })),
    );
    expect(['az', 'a', 'z'].filter((text) => allows(type, text))).toEqual(['az']);
  });

  it('never backtrack, and count far', () => {
    expect(allows(xsd('string', { pattern: '([A-Z]+[a-z]*)+' }), `${'A'.repeat(1e5)}!`)).toBe(false);
    const type = xsd('string', { pattern: '.{1,65535}' });
    expect([65535, 65536, 1].map((length) => allows(type, 'a'.repeat(length)))).toEqual([true, false, true]);
  });

  it('stay right when they have more states than are kept', () => {
    const { pick } = randomness(3);
    const type = xsd('string', { pattern: '[ab]*a[ab]{15}' });
    for (let count = 0; count < 100; count++) {
      const text = Array.from({ length: 100 }, () => pick(['a', 'b'])).join('');
      expect(allows(type, text)).toBe(text.at(-16) === 'a');
    }
  });

  it('refuse a text that they can match in too many ways', () => {
    const type = xsd('string', { pattern: '(a{0,400}){0,400}' });
    expect(() => allows(type, 'a'.repeat(1e4))).toThrow('in too many ways');
  });
});
