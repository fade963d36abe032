import { ParseError } from '../node/errors.js';

const REACH = 40;

/** The line and column of an offset, and the offset at which its line starts. */
export function locate(source: string, offset: number): { line: number; column: number; lineStart: number } {
  let line = 1;
  let lineStart = source.startsWith('\uFEFF') ? Math.min(1, offset) : 0;
  let column = 1;
  for (let at = lineStart; at < offset; at++) {
    const code = source.charCodeAt(at);
    if (code === 0x0a || (code === 0x0d && source.charCodeAt(at + 1) !== 0x0a)) {
      line++;
      lineStart = at + 1;
      column = 1;
    } else if ((code & 0xfc00) !== 0xdc00) {
      column++;
    }
  }
  return { line, column, lineStart };
}

/** An error that points at an offset in a source. */
export function errorAt(source: string, offset: number, reason: string): ParseError {
  const { line, column, lineStart } = locate(source, offset);
  const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}]/gu, ' ');
  const before = printable(source.slice(Math.max(lineStart, offset - REACH), offset));
  const after = printable(source.slice(offset, offset + REACH).split(/[\r\n]/)[0]);
  return new ParseError(reason, line, column, `${before}${after}\n${' '.repeat([...before].length)}^`);
}
