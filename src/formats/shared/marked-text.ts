import type { Mark } from '../../core/node/types.js';

/** Writing a value with the spellings that its marks give. */

/** Keeps the line end at the start of `text` from fusing with a carriage return before it. */
export function afterReturn(before: string, text: string): string {
  return before.endsWith('\r') && text.startsWith('\n') ? `\r${text}` : text;
}

export function spellMarked(value: string, marks: readonly Mark[], spell: (text: string) => string): string {
  const pieces: string[] = [];
  let done = 0;
  for (const { offset, length, source } of marks) {
    pieces.push(spell(value.slice(done, offset)), source);
    done = offset + length;
  }
  return joinPieces([...pieces, spell(value.slice(done))]);
}

export function joinPieces(pieces: readonly string[]): string {
  const filled = pieces.filter((piece) => piece !== '');
  return filled.map((piece, index) => afterReturn(filled[index - 1] ?? '', piece)).join('');
}
