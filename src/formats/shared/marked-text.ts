/** Writes a value with its marks: the hints that say how a range of it was spelled, such as `&#169;` for ©. */

import type { Mark } from '../../core/node/types.js';

/** `text` as it can follow `before`. A CR and then an LF would be read as one line end, so the LF becomes a CRLF. */
export function afterReturn(before: string, text: string): string {
  return before.endsWith('\r') && text.startsWith('\n') ? `\r${text}` : text;
}

/** A value with each mark's source in its range, and with `spell` applied to the text between them. */
export function spellMarked(value: string, marks: readonly Mark[], spell: (text: string) => string): string {
  const pieces: string[] = [];
  let done = 0;
  for (const { offset, length, source } of marks) {
    pieces.push(spell(value.slice(done, offset)), source);
    done = offset + length;
  }
  return joinPieces([...pieces, spell(value.slice(done))]);
}

/** Joins pieces of source, and keeps the line ends of adjacent ones apart. */
export function joinPieces(pieces: readonly string[]): string {
  const filled = pieces.filter((piece) => piece !== '');
  return filled.map((piece, index) => afterReturn(filled[index - 1] ?? '', piece)).join('');
}
