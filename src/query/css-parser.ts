/** The grammar of Selectors Level 4. What a pseudo-class means is not known here. */

import { asciiLowerCase } from '../core/node/names.js';
import { type CssScanner, CssSyntaxError, unescaped } from './css-scanner.js';

export type Combinator = ' ' | '>' | '+' | '~';

/** A `prefix` is `null` where none was written, and `''` for no namespace. */
export interface NameSelector {
  readonly prefix: string | null;
  readonly name: string;
}

export interface AttributeSelector extends NameSelector {
  readonly type: 'attribute';
  readonly operator: string | null;
  readonly value: string;
  readonly flag: string | null;
}

/** `:nth-child(An+B)` and its kin, where `step` is A and `first` is B. */
export interface NthSelector {
  readonly type: 'nth';
  readonly step: number;
  readonly first: number;
  readonly isFromEnd: boolean;
  /** Which siblings count. */
  readonly among: 'all' | 'type' | SelectorList;
}

export type SimpleSelector =
  | (NameSelector & { readonly type: 'name' })
  | AttributeSelector
  | NthSelector
  | { readonly type: 'id' | 'class' | 'state'; readonly name: string }
  | { readonly type: 'is' | 'not' | 'has'; readonly list: SelectorList }
  | { readonly type: 'contains' | 'icontains' | 'lang'; readonly values: readonly string[] }
  | { readonly type: 'pseudo-element' };

export interface CompoundSelector {
  /** What joins it to the compound before it, or in `:has()` to the element that is tested. */
  readonly combinator: Combinator;
  readonly simples: readonly SimpleSelector[];
}

export type SelectorList = readonly (readonly CompoundSelector[])[];

const LEGACY_PSEUDO_ELEMENTS = /^(?:before|after|first-line|first-letter)$/;
const PSEUDO_ELEMENTS =
  /^(?:selection|placeholder|marker|backdrop|cue|file-selector-button|details-content|target-text|-webkit-.*)$/;
const FORMULA = /odd|even|[-+]?\d*n(?:[ \t\n]*[-+][ \t\n]*\d+)?|[-+]?\d+/iy;

/**
 * A recursive descent parser, with a method for each production. `isState` knows the pseudo-classes without
 * arguments.
 */
export class CssParser {
  /** How many pseudo-classes' brackets are open. */
  private depth = 0;

  constructor(
    private readonly scanner: CssScanner,
    private readonly isState: (name: string) => boolean,
  ) {}

  /** Parses the whole source. */
  all(): SelectorList {
    const list = this.list(() => this.complex());
    return this.scanner.take(/$/y) ? list : this.scanner.fail('a combinator or ","');
  }

  private list<T>(item: () => T): T[] {
    const items: T[] = [];
    do {
      this.scanner.space();
      items.push(item());
      this.scanner.space();
    } while (this.scanner.take(/,/y));
    return items;
  }

  /** In `:is()` and `:where()`, a selector that is not valid only matches nothing. */
  private forgiving(): CompoundSelector[][] {
    const { scanner, depth } = this;
    const start = scanner.position;
    try {
      const complex = this.complex();
      return scanner.take(/(?=[,)]|$)/y) ? [complex] : scanner.fail('")"');
    } catch (error) {
      if (!(error instanceof CssSyntaxError)) throw error;
      [scanner.position, this.depth] = [start, depth];
      scanner.until(',)');
      return [];
    }
  }

  private combinator(): Combinator | null {
    const hasSpace = this.scanner.space();
    const sign = this.scanner.match(/[>+~]/y) as Combinator | null;
    this.scanner.space();
    return sign ?? (hasSpace && !this.scanner.take(/(?=[,)]|$)/y) ? ' ' : null);
  }

  private complex(first: Combinator = ' '): CompoundSelector[] {
    const compounds: CompoundSelector[] = [];
    for (let combinator: Combinator | null = first; combinator; combinator = this.combinator()) {
      if (compounds.at(-1)?.simples.at(-1)?.type === 'pseudo-element')
        this.scanner.fail('nothing after a pseudo-element');
      compounds.push({ combinator, simples: this.compound() });
    }
    return compounds;
  }

  private compound(): SimpleSelector[] {
    const name = this.name();
    const simples: SimpleSelector[] = name ? [{ type: 'name', ...name }] : [];
    for (let next = this.simple(); next; next = next.type === 'pseudo-element' ? null : this.simple())
      simples.push(next);
    return simples.length > 0 ? simples : this.scanner.fail('a name, "*", ".", "#", "[" or ":"');
  }

  private name(): NameSelector | null {
    const part = (): string | null => this.scanner.match(/\*/y) ?? this.scanner.identifier();
    const first = part();
    if (!this.scanner.take(/\|(?!=)/y)) return first === null ? null : { prefix: null, name: first };
    return { prefix: first ?? '', name: part() ?? this.scanner.fail('a name') };
  }

  private identifier(): string {
    return this.scanner.identifier() ?? this.scanner.fail("a name, which can't begin with a digit");
  }

  private simple(): SimpleSelector | null {
    switch (this.scanner.match(/#(?!\/)|[.[:]/y)) {
      case '#':
        return { type: 'id', name: this.identifier() };
      case '.':
        return { type: 'class', name: this.identifier() };
      case '[':
        return this.attribute();
      case ':':
        return this.pseudo();
      default:
        return null;
    }
  }

  private attribute(): AttributeSelector {
    const scanner: CssScanner = this.scanner;
    scanner.space();
    const name = this.name();
    if (!name || name.name === '*') scanner.fail('the name of an attribute');
    scanner.space();
    const operator = scanner.match(/[~|^$*!]?=/y);
    scanner.space();
    // CSS wants quotes around a value that is no name. We take [n=1] too.
    const value =
      operator === null
        ? ''
        : (scanner.string() ??
          unescaped(scanner.match(/(?:\\[\da-f]{1,6}\s?|\\.|[^ \t\n\]"'])+/iy) ?? scanner.fail('a value')));
    scanner.space();
    const flag = operator && (scanner.match(/[is]/iy)?.toLowerCase() ?? null);
    scanner.close(']');
    return { type: 'attribute', ...name, operator, value, flag };
  }

  private pseudo(): SimpleSelector {
    const { scanner } = this;
    const isElement = scanner.take(/:/y);
    const name = asciiLowerCase(this.identifier());
    if (LEGACY_PSEUDO_ELEMENTS.test(name) || (isElement && PSEUDO_ELEMENTS.test(name))) {
      return this.depth === 0 ? { type: 'pseudo-element' } : scanner.fail('no pseudo-element in brackets');
    }
    if (scanner.source[scanner.position] !== '(') {
      if (!isElement && this.isState(name)) return { type: 'state', name };
      throw new CssSyntaxError(`there is no :${isElement ? ':' : ''}${name}`);
    }
    scanner.position++;
    this.depth++;
    scanner.space();
    const simple = this.withArguments(isElement ? `:${name}` : name);
    this.depth--;
    scanner.close(')');
    return simple;
  }

  private withArguments(name: string): SimpleSelector {
    const { scanner } = this;
    switch (name) {
      case 'is':
      case 'where':
      case 'matches':
        return { type: 'is', list: this.list(() => this.forgiving()).flat() };
      case 'not':
        return { type: name, list: this.list(() => this.complex()) };
      case 'has':
        return { type: name, list: this.list(() => this.complex(this.combinator() ?? ' ')) };
      case 'lang':
        return {
          type: name,
          values: this.list(() => scanner.string() ?? scanner.match(/\*[-\w]*/y) ?? this.identifier()),
        };
      case 'contains':
      case 'icontains':
        return { type: name, values: [scanner.string() ?? unescaped(scanner.until(')'))] };
      case ':slotted':
      case ':part':
        scanner.until(')');
        return { type: 'pseudo-element' };
      default:
        return this.nth(name);
    }
  }

  private nth(name: string): NthSelector {
    const { scanner } = this;
    if (!/^nth-(?:last-)?(?:child|of-type)$/.test(name)) throw new CssSyntaxError(`there is no :${name}()`);
    const written = scanner.match(FORMULA) ?? scanner.fail('a number, or a formula such as 2n+1');
    const formula = written.toLowerCase().replace(/\s/g, '').replace('odd', '2n+1').replace('even', '2n');
    const [factor, first] = formula.includes('n') ? formula.split('n') : ['0', formula];
    const step = /\d/.test(factor) ? Number(factor) : Number(`${factor}1`);
    const hasFilter = name.endsWith('child') && scanner.space() && scanner.take(/of(?![-\w])/iy);
    const among = hasFilter ? this.list(() => this.complex()) : name.endsWith('child') ? 'all' : 'type';
    return { type: 'nth', step, first: Number(first), isFromEnd: name.includes('last'), among };
  }
}
