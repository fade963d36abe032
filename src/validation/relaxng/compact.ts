/** Reads RELAX NG's compact syntax by recursive descent. */

import { AnnotationReader } from './compact-annotations.js';
import { type Declarations, localNameOf, lookUp, readDeclarations } from './compact-declarations.js';
import { CompactScanner, type Token } from './compact-scanner.js';
import {
  type Component,
  checkNesting,
  type DataSyntax,
  type Definition,
  type Link,
  type NameSyntax,
  type PatternSyntax,
  type Place,
  schemaError,
} from './syntax.js';

const OPERATORS = new Map(Object.entries({ ',': 'group', '&': 'interleave', '|': 'choice' } as const));
const REPEATS = new Map(Object.entries({ '?': 'optional', '*': 'zeroOrMore', '+': 'oneOrMore' } as const));
const ASSIGNMENTS = new Map(Object.entries({ '=': null, '|=': 'choice', '&=': 'interleave' } as const));

const EXCEPT_NEEDS_PARENTHESES = 'An exception with "-" needs parentheses around it here, as in (a - b)';

const placeOf = ({ file, at }: Place): Place => ({ file, at });

class CompactReader {
  private readonly declarations: Declarations;
  private readonly annotations: AnnotationReader;
  /** The patterns whose annotations would be their siblings in the XML syntax, so that they can't be the root. */
  private readonly withSiblings = new Set<PatternSyntax>();

  constructor(private readonly scanner: CompactScanner) {
    this.declarations = readDeclarations(scanner);
    this.annotations = new AnnotationReader(scanner, this.declarations);
  }

  file(): PatternSyntax {
    const { scanner } = this;
    const place = placeOf(scanner.peek());
    const root: PatternSyntax = this.startsGrammar()
      ? { ...place, type: 'grammar', components: this.components(0, false) }
      : this.pattern(0);
    if (scanner.peek().type !== 'end') scanner.unexpected('the end of the file');
    if (this.withSiblings.has(root))
      throw schemaError(root, "A file's outermost pattern can't have this annotation");
    return root;
  }

  private startsGrammar(): boolean {
    const { scanner } = this;
    const start = scanner.index;
    this.annotations.leading();
    const isGrammar =
      scanner.peek().type === 'end' ||
      ['start', 'div', 'include'].includes(scanner.word()) ||
      ASSIGNMENTS.has(scanner.word(1)) ||
      this.startsAnnotationElement();
    scanner.index = start;
    return isGrammar;
  }

  private startsAnnotationElement(): boolean {
    return ['identifier', 'prefixed'].includes(this.scanner.peek().type) && this.scanner.word(1) === '[';
  }

  private braced<T>(read: () => T): T {
    this.scanner.expect('{');
    const result = read();
    this.scanner.expect('}');
    return result;
  }

  private components(depth: number, isInInclude: boolean, components: Component[] = []): Component[] {
    const { scanner } = this;
    checkNesting(depth, scanner.peek().file);
    while (scanner.peek().type !== 'end' && scanner.word() !== '}') {
      if (this.startsAnnotationElement()) {
        this.annotations.element(0);
        continue;
      }
      this.annotations.leading();
      const first = scanner.peek();
      if (scanner.accept('div')) this.braced(() => this.components(depth + 1, isInInclude, components));
      else if (scanner.accept('include')) {
        if (isInInclude) throw schemaError(first, "An include can't stand inside another");
        const link = this.link(first);
        const overrides = scanner.word() === '{' ? this.braced(() => this.components(depth + 1, true)) : [];
        components.push({ ...link, type: 'include', overrides: overrides as Definition[] });
      } else components.push(this.definition(depth));
    }
    return components;
  }

  private definition(depth: number): Definition {
    const { scanner } = this;
    const first = scanner.peek();
    const name = scanner.accept('start') ? null : this.identifier('a definition');
    const combine = ASSIGNMENTS.get(scanner.word());
    if (combine === undefined) return scanner.unexpected(`"=" after ${first.text}, or an operator before it`);
    scanner.next();
    return { ...placeOf(first), type: 'define', name, combine, content: this.pattern(depth + 1) };
  }

  private identifier(expected: string): string {
    const { type, text } = this.scanner.peek();
    const cure = type === 'keyword' ? ` (as a name, this keyword is written \\${text})` : '';
    return this.scanner.take(expected + cure, 'identifier').text;
  }

  private link(keyword: Token): Link {
    const { scanner, declarations } = this;
    const href = scanner.literal();
    let namespace = declarations.defaultNamespace;
    if (scanner.accept('inherit')) {
      scanner.expect('=');
      namespace = lookUp(declarations.namespaces, scanner.take('a prefix', 'identifier', 'keyword'));
    }
    return { ...placeOf(keyword), href, baseURI: keyword.file.uri, namespace };
  }

  /** The operators have no precedence, so one pattern has only one kind of them. */
  private pattern(depth: number): PatternSyntax {
    const { scanner } = this;
    const parts = [this.particle(depth, true)];
    const operator = scanner.word();
    const type = OPERATORS.get(operator);
    if (!type) return parts[0];
    while (scanner.accept(operator)) parts.push(this.particle(depth, false));
    if (OPERATORS.has(scanner.word()))
      throw schemaError(scanner.peek(), `Mixing "${operator}" and "${scanner.word()}" needs parentheses`);
    return { ...placeOf(parts[0]), type, parts };
  }

  private particle(depth: number, isFirst: boolean): PatternSyntax {
    const { scanner } = this;
    const primary = this.primary(depth);
    if (primary.type === 'data' && scanner.word() === '-' && scanner.word(-1) !== ')')
      return this.dataExcept(primary, depth, isFirst);
    this.following(primary);
    const type = REPEATS.get(scanner.word());
    if (!type) return primary;
    scanner.next();
    return this.following({ ...placeOf(primary), type, content: primary });
  }

  private dataExcept(data: DataSyntax, depth: number, isFirst: boolean): PatternSyntax {
    const { scanner } = this;
    const minus = scanner.next();
    const pattern = this.following({ ...data, except: this.primary(depth + 1) });
    if (!isFirst || OPERATORS.has(scanner.word()) || REPEATS.has(scanner.word()))
      throw schemaError(minus, EXCEPT_NEEDS_PARENTHESES);
    return pattern;
  }

  private following(pattern: PatternSyntax): PatternSyntax {
    if (this.annotations.following()) this.withSiblings.add(pattern);
    return pattern;
  }

  private primary(depth: number): PatternSyntax {
    checkNesting(depth, this.scanner.peek().file);
    const hasElements = this.annotations.leading();
    const pattern = this.unannotatedPrimary(depth + 1);
    if (hasElements && pattern.type === 'value') this.withSiblings.add(pattern);
    return pattern;
  }

  private unannotatedPrimary(depth: number): PatternSyntax {
    const { scanner } = this;
    const first = scanner.peek();
    const place = placeOf(first);
    const word = scanner.word();
    if (first.type === 'literal') return this.value(place, '', 'token');
    if (first.type === 'identifier') return { ...place, type: 'ref', name: scanner.next().text };
    scanner.next();
    if (first.type === 'prefixed')
      return this.data(place, lookUp(this.declarations.libraries, first, 'datatypes'), localNameOf(first));
    switch (word) {
      case 'element':
      case 'attribute': {
        const names = this.nameClass(depth, word === 'element' ? this.declarations.defaultNamespace : '');
        return { ...place, type: word, names, content: this.enclosed(depth, '{', '}') };
      }
      case 'list':
      case 'mixed':
        return { ...place, type: word, content: this.enclosed(depth, '{', '}') };
      case 'empty':
      case 'text':
      case 'notAllowed':
        return { ...place, type: word };
      case 'string':
      case 'token':
        return this.data(place, '', word);
      case 'parent':
        return { ...place, type: 'parentRef', name: this.identifier('the name of a definition') };
      case 'external':
        return { ...this.link(first), type: 'externalRef' };
      case 'grammar':
        return { ...place, type: 'grammar', components: this.braced(() => this.components(depth, false)) };
    }
    scanner.index--;
    if (word === '(') return this.enclosed(depth, '(', ')');
    return { ...place, type: 'ref', name: this.identifier('a pattern') };
  }

  private enclosed(depth: number, open: string, close: string): PatternSyntax {
    this.scanner.expect(open);
    const pattern = this.pattern(depth);
    if (!this.scanner.accept(close)) this.scanner.unexpected(`an operator or "${close}"`);
    return pattern;
  }

  private value(place: Place, library: string, name: string): PatternSyntax {
    const { defaultNamespace: namespace, namespaces: prefixes } = this.declarations;
    return { ...place, type: 'value', library, name, text: this.scanner.literal(), namespace, prefixes };
  }

  private data(place: Place, library: string, name: string): PatternSyntax {
    const { scanner } = this;
    if (scanner.peek().type === 'literal') return this.value(place, library, name);
    const params = [];
    if (scanner.accept('{'))
      while (!scanner.accept('}')) {
        this.annotations.leading();
        const param = scanner.take('the name of a parameter', 'identifier', 'keyword');
        scanner.expect('=');
        params.push({ name: param.text, value: scanner.literal() });
      }
    return { ...place, type: 'data', library, name, params, except: null };
  }

  /** `unprefixed` is the namespace of a name without a prefix. */
  private nameClass(depth: number, unprefixed: string | null): NameSyntax {
    const { scanner } = this;
    const items: NameSyntax[] = [];
    do {
      let item = this.simpleNameClass(depth, unprefixed);
      if (
        (item.type === 'anyName' || item.type === 'nsName') &&
        scanner.word() === '-' &&
        scanner.word(-1) !== ')'
      ) {
        const minus = scanner.next();
        item = { ...item, except: this.simpleNameClass(depth + 1, unprefixed) };
        if (items.length > 0 || scanner.word() === '|') throw schemaError(minus, EXCEPT_NEEDS_PARENTHESES);
      }
      this.annotations.following();
      items.push(item);
    } while (scanner.accept('|'));
    return items.length === 1 ? items[0] : { ...placeOf(items[0]), type: 'choice', items };
  }

  private simpleNameClass(depth: number, unprefixed: string | null): NameSyntax {
    const { scanner } = this;
    checkNesting(depth, scanner.peek().file);
    this.annotations.leading();
    const place = placeOf(scanner.peek());
    if (scanner.accept('*')) return { ...place, type: 'anyName', except: null };
    if (scanner.accept('(')) {
      const names = this.nameClass(depth + 1, unprefixed);
      scanner.expect(')');
      return names;
    }
    const token = scanner.take('a name', 'identifier', 'keyword', 'prefixed', 'wildcard');
    const namespace = token.text.includes(':') ? lookUp(this.declarations.namespaces, token) : unprefixed;
    if (token.type === 'wildcard') return { ...place, type: 'nsName', namespace, except: null };
    return { ...place, type: 'name', namespace, localName: localNameOf(token) };
  }
}

/** Reads one file. A mistake in its syntax is a `ParseError`. */
export const readCompact = (text: string, uri: string | null): PatternSyntax =>
  new CompactReader(new CompactScanner(text, uri)).file();
