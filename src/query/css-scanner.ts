/** The tokens of CSS Syntax that a selector is made of. */

import { quote } from '../core/node/errors.js';

const ESCAPE = '\\\\(?:[\\da-fA-F]{1,6}[ \\t\\n]?|[^\\n]|$)';
const NAME_PART = `(?:[-\\w\\x80-\\uFFFF]|${ESCAPE})`;
const IDENTIFIER = new RegExp(`(?:--|-?(?:[A-Za-z_\\x80-\\uFFFF]|${ESCAPE}))${NAME_PART}*`, 'y');
const STRING =
  /"(?:\\[\da-f]{1,6}\s?|\\[\s\S]?|[^"\\\n])*(?:"|$)|'(?:\\[\da-f]{1,6}\s?|\\[\s\S]?|[^'\\\n])*(?:'|$)/iy;
const COMMENTS = /(?:\/\*[\s\S]*?(?:\*\/|$))*/y;

/** Why a selector is not valid. */
export class CssSyntaxError extends Error {}

export function unescaped(text: string): string {
  return text.replace(
    /\\(?:([\da-f]{1,6})[ \t\n]?|([\s\S])|$)/gi,
    (_, digits?: string, character?: string) => {
      if (character !== undefined) return character === '\n' ? '' : character;
      const code = Number.parseInt(digits ?? '0', 16);
      return code === 0 || code > 0x10ffff || code >> 11 === 0x1b ? '\uFFFD' : String.fromCodePoint(code);
    },
  );
}

/** A position in a selector's text. The parser asks it for the token that it expects, and comments are skipped. */
export class CssScanner {
  position = 0;
  readonly source: string;

  /** With `closesAtEnd`, the end of the text closes all brackets, as it does in a browser. */
  constructor(
    source: string,
    private readonly closesAtEnd: boolean,
  ) {
    this.source = source.replace(/\r\n?|\f/g, '\n').replace(/[\0\p{Cs}]/gu, '\uFFFD');
  }

  fail(expected: string): never {
    const rest = this.source.slice(this.position);
    throw new CssSyntaxError(`expected ${expected}, but ${rest === '' ? 'it ends' : `found ${quote(rest)}`}`);
  }

  /** Takes what a sticky pattern matches after any comments. */
  match(pattern: RegExp): string | null {
    COMMENTS.lastIndex = this.position;
    COMMENTS.test(this.source);
    pattern.lastIndex = COMMENTS.lastIndex;
    const found = pattern.exec(this.source);
    if (found) this.position = pattern.lastIndex;
    return found?.[0] ?? null;
  }

  take(pattern: RegExp): boolean {
    return this.match(pattern) !== null;
  }

  /** Takes any white space, and says whether there was some. */
  space(): boolean {
    const start = this.position;
    while (this.take(/[ \t\n]+/y));
    return this.position > start;
  }

  identifier(): string | null {
    const name = this.match(IDENTIFIER);
    return name && unescaped(name);
  }

  string(): string | null {
    const literal = this.match(STRING);
    if (literal === null) return null;
    const isClosed = literal.length > 1 && literal.replace(/\\[\s\S]/g, '_').endsWith(literal[0]);
    return unescaped(
      isClosed
        ? literal.slice(1, -1)
        : literal.slice(1).replace(/\\[\s\S]|\\$/g, (pair) => (pair[1] ? pair : '')),
    );
  }

  close(bracket: ']' | ')'): void {
    this.space();
    if (!this.take(bracket === ']' ? /]/y : /\)/y) && !(this.closesAtEnd && this.take(/$/y)))
      this.fail(`"${bracket}"`);
  }

  /** Takes all up to the next of some characters that is in no bracket or string. */
  until(ends: string): string {
    const start = this.position;
    for (let depth = 0; this.position < this.source.length; ) {
      if (this.string() !== null) continue;
      const next = this.source[this.position];
      if (depth === 0 && ends.includes(next)) break;
      depth += '(['.includes(next) ? 1 : depth > 0 && ')]'.includes(next) ? -1 : 0;
      this.position += next === '\\' ? 2 : 1;
    }
    return this.source.slice(start, this.position);
  }
}
