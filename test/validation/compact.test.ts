import { expect, it } from 'vitest';
import { readCompact } from '../../src/validation/relaxng/compact.js';
import { plainSyntax } from '../support/schema-syntax.js';

const read = (text) => plainSyntax(readCompact(text, 'a.rnc'));

it.each([
  ['\uFEFF\\x{65}mpty # note\r\n', 'empty'],
  ['\\\\x{61}', 'a'],
  [`'a"' ~ """b\r\n'#""" ~ ""`, `'''a"b\\x{A}'#'''`],
  ['## One\n## Two\n[ xml:lang = "en" note [ a = "1" "text" b [] ] ] a = b >> c [] * >> d []', 'a = b*'],
  ['div { a = b note [] div { c |= d } } div {}', 'a = b c |= d'],
  ['datatypes d = "http://www.w3.org/2001/" ~ "XMLSchema-datatypes" d:int', 'xsd:int {}'],
  [
    'default namespace = "u" element a { attribute b { text } }',
    'namespace p = "u" element p:a { attribute b { text } }',
  ],
  ['element element { ((\\text)) }', 'element \\element { \\text }'],
  ['"a"', 'token "a"'],
])('reads %j as %j', (text, plain) => {
  expect(read(text)).toEqual(read(plain));
});

it('reads operators, exceptions and parameters', () => {
  expect(read('(a, parent b?) | list { xsd:int { pattern = "1" pattern = "2" } - "3" }')).toMatchObject({
    type: 'choice',
    parts: [
      {
        type: 'group',
        parts: [
          { type: 'ref', name: 'a' },
          { type: 'optional', content: { type: 'parentRef', name: 'b' } },
        ],
      },
      {
        type: 'list',
        content: { name: 'int', params: [{ value: '1' }, { value: '2' }], except: { text: '3' } },
      },
    ],
  });
  expect(read('namespace p = inherit attribute * - (p:* | a) { text }').names.except.items).toEqual([
    { type: 'nsName', namespace: null, except: null },
    { type: 'name', namespace: '', localName: 'a' },
  ]);
});

it('hands namespaces on to other files', () => {
  const text = 'default namespace = "d" namespace p = "p" include "b" inherit = p { start &= external "c" }';
  expect(read(text).components).toMatchObject([
    {
      href: 'b',
      baseURI: 'a.rnc',
      namespace: 'p',
      overrides: [
        { name: null, combine: 'interleave', content: { type: 'externalRef', href: 'c', namespace: 'd' } },
      ],
    },
  ]);
});

it.each([
  ['a = b,\r\n  \\x{63} | d', 'Mixing "," and "|" needs parentheses', 2, 10],
  ['a = b\nc d', 'Expected "=" after c', 2, 3],
  ['a = b\ntext = c', 'this keyword is written \\text', 2, 1],
  ['element a { b c }', 'Expected an operator or "}", but found "c"', 1, 15],
  ['element a {', 'Expected a pattern, but found the end of the file', 1, 12],
  ['element p:a { empty }', 'The prefix p is not declared', 1, 9],
  ['a = "b\nc"', 'This literal is not closed', 1, 5],
  ['a = "\\x{0}"', 'stands for no character', 1, 6],
  ['a = b;', 'Unexpected ";"', 1, 6],
  ['a = string - "b" | c', 'needs parentheses', 1, 12],
  ['a = (b ## why\n| c)', 'documentation (##)', 1, 8],
  ['include "a" { include "b" }', "can't stand inside another", 1, 15],
])('places the mistake in %j', (text, reason, line, column) => {
  expect(() => read(text)).toThrow(reason);
  expect(() => read(text)).toThrow(
    expect.objectContaining({ line, column, message: expect.stringMatching(/^In a\.rnc: /) }),
  );
});

it.each([
  ['', '('],
  ['', 'element a {'],
  ['', 'div {'],
  ['', 'a = grammar {'],
  ['', 'a ['],
  ['', 'string - ('],
  ['element ', '* - ('],
])('refuses %j and then %j without end', (start, opening) => {
  expect(() => read(start + opening.repeat(10_000))).toThrow('nested more than');
});
