/** Reads XML Schema's regular expressions (Part 2, appendix F). xspattern says what is in a character class. */

// @ts-expect-error: its `exports` leave out its types.
import { compile as untypedCompile } from 'xspattern';
import { quote } from '../../core/node/errors.js';
import { DatatypeError } from './value-space.js';

export type CharacterClass = (character: string) => boolean;

export type Regex =
  | { readonly type: 'class'; readonly has: CharacterClass }
  | { readonly type: 'sequence' | 'choice'; readonly items: readonly Regex[] }
  | { readonly type: 'repeat'; readonly item: Regex; readonly min: number; readonly max: number };

const compile: (source: string) => CharacterClass = untypedCompile;

const MAX_DEPTH = 100;
const MAX_SIZE = 200_000;
const QUANTIFIERS = new Map([
  ['?', [0, 1]],
  ['*', [0, Infinity]],
  ['+', [1, Infinity]],
]);

/** The size of an expression once its repeats are written out. */
function sizeOf(regex: Regex): number {
  if (regex.type === 'class') return 1;
  if (regex.type !== 'repeat')
    return Math.max(
      1,
      regex.items.reduce((sum, item) => sum + sizeOf(item), 0),
    );
  return sizeOf(regex.item) * Math.max(1, regex.max === Infinity ? regex.min + 1 : regex.max);
}

/** xspattern takes an unknown block to have every character. */
const isBlock = (name: string): boolean =>
  !name.endsWith('Surrogates') && !['a', '\u0100'].every(compile(`\\p{${name}}`));

class RegexReader {
  private at = 0;
  private readonly classes = new Map<string, CharacterClass>();

  constructor(private readonly source: string) {}

  read(): Regex {
    if (this.source.length > MAX_SIZE) this.fail(`is longer than ${MAX_SIZE} characters`);
    const regex = this.choice(0);
    if (this.at < this.source.length) this.fail('has a ")" that closes nothing');
    if (sizeOf(regex) > MAX_SIZE)
      this.fail(`is too large: its repeats come to more than ${MAX_SIZE} characters`);
    return regex;
  }

  private fail(reason: string): never {
    throw new DatatypeError(`The pattern ${quote(this.source)} ${reason}`);
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const match = token.exec(this.source);
    if (match) this.at = token.lastIndex;
    return match;
  }

  private checkDepth(depth: number): void {
    if (depth > MAX_DEPTH) this.fail(`is nested more than ${MAX_DEPTH} deep`);
  }

  private choice(depth: number): Regex {
    this.checkDepth(depth);
    const branches: Regex[] = [];
    do {
      const items: Regex[] = [];
      while (!this.take(/(?=[|)]|$)/y)) items.push(this.quantified(this.atom(depth)));
      branches.push({ type: 'sequence', items });
    } while (this.take(/\|/y));
    return branches.length === 1 ? branches[0] : { type: 'choice', items: branches };
  }

  private quantified(item: Regex): Regex {
    const match = this.take(/[?*+]|\{(\d+)(?:,(\d*))?\}/y);
    if (!match) return item;
    const [quantifier, from, to = from] = match;
    const [min, max] = QUANTIFIERS.get(quantifier) ?? [Number(from), to ? Number(to) : Infinity];
    if (min > max) this.fail(`has ${quantifier}, where the greater count must come second`);
    return { type: 'repeat', item, min, max };
  }

  private atom(depth: number): Regex {
    if (this.take(/\(/y)) {
      const group = this.choice(depth + 1);
      return this.take(/\)/y) ? group : this.fail('has a "(" that is not closed');
    }
    const literal = this.take(/[^.\\?*+{}[\]]/uy)?.[0];
    if (literal) return { type: 'class', has: (character) => character === literal };
    const source = this.take(/\.|\\[pP]\{[^}]*\}|\\.?/suy)?.[0] ?? this.brackets();
    if (!this.classes.has(source)) this.classes.set(source, this.compileClass(source));
    return { type: 'class', has: this.classes.get(source) as CharacterClass };
  }

  private brackets(): string {
    const start = this.at;
    const first = this.source[start];
    if (first !== '[') this.fail(`has a "${first}" out of place. For the character itself, write \\${first}`);
    let depth = 0;
    do {
      const token = this.take(/\\.|./sy)?.[0] ?? this.fail('has a "[" that is not closed');
      if (token === '[') this.checkDepth(++depth);
      if (token === ']') depth--;
    } while (depth > 0);
    return this.source.slice(start, this.at);
  }

  private compileClass(source: string): CharacterClass {
    let has: CharacterClass;
    try {
      has = compile(source);
    } catch {
      this.fail(`has ${source.slice(0, 60)}, which is no character class or escape of XML Schema`);
    }
    for (const [, name] of source.matchAll(/\\[pP]\{(Is[^}]*)\}|\\./g))
      if (name && !isBlock(name)) this.fail(`has ${name}, which is no block of Unicode characters`);
    // Many states of an automaton may ask about one character in turn.
    let [last, answer] = ['', false];
    return (character) => {
      if (character !== last) [last, answer] = [character, has(character)];
      return answer;
    };
  }
}

export const readRegex = (source: string): Regex => new RegexReader(source).read();
