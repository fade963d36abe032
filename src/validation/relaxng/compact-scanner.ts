/** The tokens of RELAX NG's compact syntax. */

import { describeCharacter, quote } from '../../core/node/errors.js';
import { NC_NAME } from '../../core/node/names.js';
import { NOT_LITERAL_10 } from '../../formats/xml/characters.js';
import { type Place, type SchemaFile, schemaError, textFile } from './syntax.js';

export interface Token extends Place {
  /** An `identifier` is no keyword, or has a backslash before it. `prefixed` is `a:b`, and `wildcard` is `a:*`. */
  readonly type:
    | 'keyword'
    | 'identifier'
    | 'prefixed'
    | 'wildcard'
    | 'literal'
    | 'symbol'
    | 'documentation'
    | 'end';
  /** Without a backslash or quotes. */
  readonly text: string;
}

const KEYWORDS = new Set(
  (
    'attribute default datatypes div element empty external grammar include inherit list mixed namespace ' +
    'notAllowed parent start string text token'
  ).split(' '),
);

/** Stands for a line end, which a literal in single quotes can't have, though it can have `\x{A}`. */
const LINE_END = '\0';
const REPLACED = /\\x+\{([\da-fA-F]*)(\}?)|\r\n?|\n/g;
const NOT_XML = new RegExp(`[${NOT_LITERAL_10}]`, 'u');

/** Replaces escapes and line ends. The file maps an offset in the result back to the source. */
function unescapeSource(source: string, uri: string | null): { text: string; file: SchemaFile } {
  const fail = (at: number, reason: string): never => {
    throw schemaError({ file: textFile(source, uri), at }, reason);
  };
  const illegal = NOT_XML.exec(source);
  if (illegal)
    fail(illegal.index, `The character ${describeCharacter(illegal[0].charCodeAt(0))} is not allowed`);
  /** From each offset of the result on, the source is longer by so much. */
  const shifts = [{ from: 0, by: 0 }];
  const text = source.replace(REPLACED, (match, digits: string | undefined, brace: string, at: number) => {
    let character = LINE_END;
    if (digits !== undefined) {
      if (!digits || !brace) fail(at, 'An escape needs hexadecimal digits in braces, such as \\x{A0}');
      const code = Number.parseInt(digits, 16);
      character = code > 0x10ffff ? '\0' : String.fromCodePoint(code);
      if (NOT_XML.test(character)) fail(at, 'This escape stands for no character of XML');
    }
    if (match.length > 1) {
      const by = shifts[shifts.length - 1].by + match.length - character.length;
      shifts.push({ from: at + match.length - by, by });
    }
    return character;
  });
  const locate = (at: number) => ({
    text: source,
    offset: at + (shifts.filter(({ from }) => from <= at).at(-1)?.by ?? 0),
  });
  return { text, file: { uri, locate } };
}

const TOKEN = new RegExp(
  [
    '(?<documentation>##[^\\0\\n]*)',
    '(?<space>[ \\t\\n\\0]+|#[^\\0\\n]*)',
    `(?<literal>"""[^]*?"""|'''[^]*?'''|"(?!"")[^"\\0]*"|'(?!'')[^'\\0]*')`,
    '(?<symbol>[|&]=|>>|[=(){}[\\],|&?*+~-])',
    `(?<wildcard>${NC_NAME}:\\*)`,
    `(?<prefixed>${NC_NAME}:${NC_NAME})`,
    `\\\\?${NC_NAME}`,
  ].join('|'),
  'uy',
);
const GROUPS = ['documentation', 'literal', 'symbol', 'wildcard', 'prefixed'] as const;

function contentOf(type: Token['type'], written: string): string {
  if (type !== 'literal') return written[0] === '\\' ? written.slice(1) : written;
  const quotes = /^(?:"""|''')/.test(written) ? 3 : 1;
  return written.slice(quotes, -quotes).replaceAll(LINE_END, '\n');
}

function describeToken({ type, text }: Token): string {
  if (type === 'end') return 'the end of the file';
  if (type === 'documentation')
    return 'documentation (##), which must stand before a definition, a pattern or a name';
  return type === 'literal' ? `the literal ${quote(text)}` : quote(text);
}

export class CompactScanner {
  /** The index of the next token. */
  index = 0;
  private readonly tokens: Token[] = [];

  constructor(source: string, uri: string | null) {
    const { text, file } = unescapeSource(source.replace(/^\uFEFF/, ''), uri);
    for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(text);
      if (!match) {
        const [character] = text.slice(at, at + 2);
        const reason = `"'`.includes(character)
          ? 'This literal is not closed'
          : `Unexpected ${quote(character)}`;
        throw schemaError({ file, at }, reason);
      }
      const { 0: written, groups = {} } = match;
      if (groups.space) continue;
      const type = GROUPS.find((name) => groups[name]) ?? (KEYWORDS.has(written) ? 'keyword' : 'identifier');
      this.tokens.push({ type, text: contentOf(type, written), file, at });
    }
    this.tokens.push({ type: 'end', text: '', file, at: text.length });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** The keyword or symbol that comes next, or `''`. */
  word(ahead = 0): string {
    const { type, text } = this.peek(ahead);
    return type === 'keyword' || type === 'symbol' ? text : '';
  }

  /** Passes a keyword or symbol, if it comes next. */
  accept(word: string): boolean {
    if (this.word() !== word) return false;
    this.index++;
    return true;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.unexpected(quote(word));
  }

  /** Takes a token of one of some types. */
  take(expected: string, ...types: Token['type'][]): Token {
    return types.includes(this.peek().type) ? this.next() : this.unexpected(expected);
  }

  /** Takes a literal, and those that `~` joins to it. */
  literal(): string {
    let text = '';
    do text += this.take('a literal in quotes', 'literal').text;
    while (this.accept('~'));
    return text;
  }

  unexpected(expected: string): never {
    throw schemaError(this.peek(), `Expected ${expected}, but found ${describeToken(this.peek())}`);
  }
}
