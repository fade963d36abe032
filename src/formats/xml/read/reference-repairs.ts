/** Mending what feeds and exporters write where XML wants a reference: `a & b`, `&nbsp;` and `&#xD83D;&#xDE00;`. */

import { decodeHTMLStrict } from 'entities/decode';
import { PREDEFINED, referenceTo } from '../characters.js';
import { type ParseContext, undeclaredEntity } from './context.js';
import { BARE_AMPERSAND, CHARACTER_REFERENCE, codeOf, MALFORMED_REFERENCE } from './markup.js';
import type { Scanner } from './scanner.js';

function repairNumeric(scanner: Scanner): string | null {
  const start = scanner.position;
  const first = scanner.match(CHARACTER_REFERENCE);
  if (first === null) {
    scanner.failOrRepair('bare-ampersand', MALFORMED_REFERENCE, scanner.position++);
    return '&';
  }
  const second = codeOf(first) >> 10 === 0xd800 >> 10 && scanner.match(CHARACTER_REFERENCE);
  if (!second || codeOf(second) >> 10 !== 0xdc00 >> 10) return null;
  const character = String.fromCharCode(codeOf(first), codeOf(second));
  scanner.failOrRepair(
    'surrogate-pair',
    `${first + second} are halves of one character. Write it as ${referenceTo(character)}`,
    start,
  );
  return character;
}

function repairNamed(scanner: Scanner, context: ParseContext): string | null {
  const start = scanner.position++;
  const name = scanner.tryName();
  const isReference = name !== null && !name.includes(':') && scanner.take(';');
  if (isReference && (PREDEFINED.has(name) || !context.isUndeclared(name))) return null;
  const text = isReference ? decodeHTMLStrict(`&${name};`) : '&';
  const isHtml = isReference && text !== `&${name};`;
  scanner.failOrRepair(
    isHtml ? 'html-entity' : 'bare-ampersand',
    isReference ? undeclaredEntity(name) : BARE_AMPERSAND,
    start,
  );
  if (isHtml) return text;
  scanner.position = start + 1;
  return '&';
}

/**
 * The text that a faulty reference at an `&` was meant as. If there is nothing to mend, `null`, and nothing is
 * read.
 */
export function repairReference(scanner: Scanner, context: ParseContext): string | null {
  const start = scanner.position;
  const text = scanner.sees('&#') ? repairNumeric(scanner) : repairNamed(scanner, context);
  if (text === null) scanner.position = start;
  return text;
}
