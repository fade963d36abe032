import { quote } from '../../../core/node/errors.js';
import { NAME, NAME_CHARACTER } from '../../../core/node/names.js';
import { errorAt } from '../../shared/source-position.js';
import { findIllegal, illegalCharacter, lineEnds } from '../characters.js';
import type { Repair, Repairs } from './repairs.js';

const CONFLICT =
  'This line marks a merge conflict that is not resolved. Keep the lines that you want, and remove the markers';

/** Whether an offset is in a line like `<<<<<<< HEAD`, or in one of the other markers that a merge leaves. */
function isInConflictMarker(source: string, offset: number): boolean {
  const marker = /\uFEFF?([<|=>])\1{6,}(?:\s|$)/y;
  marker.lastIndex = source.slice(0, offset).lastIndexOf('\n') + 1;
  return marker.test(source);
}

const NAME_HERE = new RegExp(NAME, 'uy');
const LINE_END = /[\r\n]/g;
const TOKEN_HERE = new RegExp(`${NAME_CHARACTER}+`, 'uy');

/** Where the reference to an entity stands. `label` is how errors call the entity, such as `&e;`. */
export interface ReferenceSite {
  readonly scanner: Scanner;
  readonly offset: number;
  readonly label: string;
}

/** A position in one text: the document, the external subset or an entity. It knows tokens, not grammar. */
export class Scanner {
  readonly source: string;
  /**
   * The reference that led to this text, or `null` for the document itself. Only the document's line ends are still
   * as in the file: an entity's were normalized when it was declared or fetched.
   */
  readonly origin: ReferenceSite | null;
  position = 0;
  /** Whether XML 1.1's further line ends count. It is switched on after the declaration, in which they don't. */
  isXml11 = false;
  /** Switched on where content begins. A DTD or an entity is never repaired, since it is saved as it was written. */
  repairs: Repairs | null = null;
  /**
   * Where `plainTextEnd` last found the next `&`, and the next unusual line end. Each is valid until it is passed.
   */
  private nextAmpersand = -1;
  private nextLineEnd = -1;

  constructor(source: string, origin: ReferenceSite | null = null) {
    this.source = source;
    this.origin = origin;
  }

  get isAtEnd(): boolean {
    return this.position >= this.source.length;
  }

  /** Throws a `ParseError`. A fault in an entity is shown at the reference in the document that led to it. */
  fail(reason: string, offset = this.position): never {
    let { origin } = this;
    if (!origin)
      throw errorAt(this.source, offset, isInConflictMarker(this.source, offset) ? CONFLICT : reason);
    const { line, excerpt } = errorAt(this.source, offset, reason);
    const inside = `${reason}, in line ${line} of ${origin.label}: ${excerpt.split('\n')[0]}`;
    while (origin.scanner.origin) origin = origin.scanner.origin;
    throw errorAt(origin.scanner.source, origin.offset, inside);
  }

  /**
   * For a fault that `recover` can mend. Throws, or else reports the repair and returns, for the caller to make it.
   */
  failOrRepair(kind: Repair['kind'], reason: string, offset: number): void {
    if (this.repairs) this.repairs.note(kind, reason, this.source, offset);
    else this.fail(reason, offset);
  }

  failExpected(what: string): never {
    const next = this.source.codePointAt(this.position);
    return this.fail(
      `Expected ${what}, but ${next === undefined ? 'the input ends' : `found ${quote(String.fromCodePoint(next))}`}`,
    );
  }

  checkCharacters({ isXml11 }: { readonly isXml11: boolean }): void {
    const offset = findIllegal(this.source, isXml11);
    if (offset < 0) return;
    const code = this.source.charCodeAt(offset);
    this.fail(
      illegalCharacter(code, isXml11) + (code === 0 ? '. Was a UTF-16 file read as UTF-8?' : ''),
      offset,
    );
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.position);
  }

  take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.position += text.length;
    return true;
  }

  expect(text: string, purpose: string): void {
    if (!this.take(text)) this.failExpected(`"${text}" ${purpose}`);
  }

  /** Takes what a sticky pattern matches here. */
  match(pattern: RegExp): string | null {
    const start = this.position;
    pattern.lastIndex = start;
    if (!pattern.test(this.source)) return null;
    this.position = pattern.lastIndex;
    return this.source.slice(start, this.position);
  }

  /**
   * The offset of the next `<`, if the text up to it can be taken as it is. -1 if it has `&`, `>` or an unusual
   * line end.
   */
  plainTextEnd(usualLineEnd: string): number {
    const { source, position } = this;
    // indexOf is many times faster than a loop, and these are rare enough to be found once and kept.
    if (this.nextAmpersand < position) this.nextAmpersand = this.find('&');
    if (this.nextLineEnd < position) {
      this.nextLineEnd = usualLineEnd === '\n' ? this.find('\r') : this.findLineEnd();
    }
    const end = source.indexOf('<', position);
    return end < this.nextAmpersand && end < this.nextLineEnd && end < source.indexOf('>', position)
      ? end
      : -1;
  }

  private find(text: string): number {
    const found = this.source.indexOf(text, this.position);
    return found < 0 ? this.source.length : found;
  }

  private findLineEnd(): number {
    LINE_END.lastIndex = this.position;
    return LINE_END.test(this.source) ? LINE_END.lastIndex - 1 : this.source.length;
  }

  /** Takes any white space. */
  space(): string {
    const { source, position: start } = this;
    let end = start;
    for (; end < source.length; end++) {
      const code = source.charCodeAt(end);
      const isSpace = code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
      if (!isSpace && !(this.isXml11 && (code === 0x85 || code === 0x2028))) break;
    }
    this.position = end;
    return end === start ? '' : source.slice(start, end);
  }

  tryName(): string | null {
    return this.match(NAME_HERE);
  }

  name(what: string): string {
    return this.tryName() ?? this.failExpected(what);
  }

  /** A name that the namespaces standard allows no colon in. */
  plainName(what: string): string {
    const name = this.name(what);
    return name.includes(':')
      ? this.fail(`${name} can't be ${what}: it has a colon`, this.position - name.length)
      : name;
  }

  token(what: string): string {
    return this.match(TOKEN_HERE) ?? this.failExpected(what);
  }

  /** Takes the text up to `end`, and `end` too. `opened` is where the construct began. */
  until(end: string, what: string, opened: number): string {
    const start = this.position;
    const found = this.source.indexOf(end, start);
    if (found < 0) this.fail(`This ${what} is never closed with ${end}`, opened);
    this.position = found + end.length;
    return this.source.slice(start, found);
  }

  /** Takes an opening quote. */
  quote(what: string): string {
    const mark = this.source[this.position];
    if (mark !== '"' && mark !== "'") this.failExpected(`${what} in quotes`);
    this.position++;
    return mark;
  }

  literal(what: string): string {
    return this.until(this.quote(what), 'literal', this.position - 1);
  }

  /** A piece of this source with its line ends as XML reports them. */
  normalized(text: string): string {
    return this.origin ? text : text.replace(lineEnds(this.isXml11), '\n');
  }
}
