/** Which characters XML allows, and how the serializer spells them when it has no hint. */

import { COMMENT_NODE, PROCESSING_INSTRUCTION_NODE } from '../../core/node/constants.js';
import { describeCharacter } from '../../core/node/errors.js';
import type { TreeNode } from '../../core/node/types.js';

/** The sources of patterns for the characters that can't stand in a document as they are. */
export const NOT_LITERAL_10 = '\\0-\\x08\\x0B\\x0C\\x0E-\\x1F\\uD800-\\uDFFF\\uFFFE\\uFFFF';
export const NOT_LITERAL_11 = `${NOT_LITERAL_10}\\x7F-\\x84\\x86-\\x9F`;

// Without the flag u, which would make them several times slower. Surrogate pairs are passed by hand.
const SUSPECT_10 = new RegExp(`[${NOT_LITERAL_10}]`, 'g');
const SUSPECT_11 = new RegExp(`[${NOT_LITERAL_11}]`, 'g');

/** The offset of the first character that can't stand in a document as it is, or -1. */
export function findIllegal(text: string, isXml11: boolean): number {
  const suspect = isXml11 ? SUSPECT_11 : SUSPECT_10;
  for (suspect.lastIndex = 0; suspect.test(text); suspect.lastIndex++) {
    if ((text.codePointAt(suspect.lastIndex - 1) as number) <= 0xffff) return suspect.lastIndex - 1;
  }
  return -1;
}

/** XML's `Char`: whether a character may appear at all, if only as a reference. */
export function isCharacter(code: number, isXml11: boolean): boolean {
  if (code < 0x20) return isXml11 ? code > 0 : code === 0x09 || code === 0x0a || code === 0x0d;
  return code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

export function illegalCharacter(code: number, isXml11: boolean): string {
  return `${describeCharacter(code)} is not allowed here in XML ${isXml11 ? '1.1' : '1.0'}`;
}

export const PREDEFINED: ReadonlyMap<string, string> = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

const REFERENCES: ReadonlyMap<string, string> = new Map(
  [...PREDEFINED].map(([name, value]) => [value, `&${name};`]),
);

export function referenceTo(character: string): string {
  return REFERENCES.get(character) ?? `&#${character.codePointAt(0)};`;
}

/** How the serializer spells a character in text, or with `quote` in an attribute's value. */
export function usualSpelling(character: string, quote: string, lineEnd: string): string {
  if (character === '\n' && quote === '') return lineEnd;
  const isEscaped = '&<>\r'.includes(character) || (quote !== '' && `${quote}\t\n`.includes(character));
  return isEscaped ? referenceTo(character) : character;
}

/** A pattern for every line end. */
export function lineEnds(isXml11: boolean): RegExp {
  return isXml11 ? /\r[\n\x85]?|[\n\x85\u2028]/g : /\r\n?|\n/g;
}

/** Why a comment's or instruction's data would end it early, or `null`. */
export function delimiterFault(node: TreeNode): string | null {
  if (node.nodeType === COMMENT_NODE && /--|-$/.test(node.data)) {
    return 'a comment can\'t contain "--" or end in "-"';
  }
  return node.nodeType === PROCESSING_INSTRUCTION_NODE && node.data.includes('?>')
    ? 'its data can\'t contain "?>"'
    : null;
}
