import { makeNotation } from '../../../core/node/records.js';
import { textIn } from '../../../core/node/text.js';
import type { AttributeDeclaration, ExternalId } from '../../../core/node/types.js';
import { declareEntity, normalizeValue } from '../dtd.js';
import type { DoctypeFields } from '../prolog.js';
import type { ParseContext } from './context.js';
import { DtdInput } from './dtd-input.js';
import { readComment, readInstruction } from './markup.js';
import type { Scanner } from './scanner.js';
import { TextParser } from './text-parser.js';

/** Reads `<!DOCTYPE ...>`, and its external subset if that can be had, into `context.dtd`. */
export function readDoctype(scanner: Scanner, context: ParseContext, baseURI: string | null): DoctypeFields {
  return new DtdParser(context, new DtdInput(context, scanner, baseURI)).readDoctype();
}

/**
 * Reads the document type declaration and the markup declarations in it, with a method for each production. It keeps
 * only what parsing needs. Validation needs more, and gets that by overriding the protected methods.
 */
export class DtdParser {
  constructor(
    protected readonly context: ParseContext,
    protected readonly input: DtdInput,
  ) {}

  protected get scanner(): Scanner {
    return this.input.scanner;
  }

  /** Is told of a name, bracket or operator that was just read and is not kept. `null` is an absent optional one. */
  protected note<T extends string | null>(token: T): T {
    return token;
  }

  readDoctype(): DoctypeFields {
    const { scanner, input } = this;
    const { dtd } = this.context;
    const start = scanner.position;
    scanner.position += '<!DOCTYPE'.length;
    input.requireSpace();
    const nodeName = scanner.name("the root element's name");
    const hasId = input.space() && !scanner.sees('[') && !scanner.sees('>');
    const { publicId, systemId } = hasId ? this.readExternalId() : { publicId: null, systemId: null };
    dtd.publicId = publicId ?? '';
    dtd.mayBeIncomplete = hasId;
    scanner.space();
    let internalSubset: string | null = null;
    if (scanner.take('[')) {
      const subsetStart = scanner.position;
      this.readDeclarations();
      internalSubset = scanner.normalized(scanner.source.slice(subsetStart, scanner.position));
      scanner.expect(']', 'to end the internal subset');
      scanner.space();
    }
    scanner.expect('>', 'to end the document type declaration');
    const subset = declareEntity('', {
      publicId,
      systemId,
      baseURI: input.frame.baseURI,
      isDeclaredOutside: true,
    });
    if (hasId && input.enter(subset, systemId as string, start, { isBetweenDeclarations: true })) {
      this.readDeclarations();
      input.leave();
    }
    return { nodeName, publicId: publicId ?? '', systemId: systemId ?? '', internalSubset };
  }

  /** Reads to the end of the subset that the input is in. */
  protected readDeclarations(): void {
    const { input } = this;
    const startFrame = input.frame;
    /** For each open INCLUDE section, the level on which it has to close. */
    const sections: unknown[] = [];
    for (;;) {
      const { scanner, frame } = input;
      scanner.space();
      if (scanner.isAtEnd && frame.isBetweenDeclarations && sections.at(-1) === frame) {
        scanner.failExpected('"]]>" to end a section');
      }
      if (frame === startFrame && (scanner.isAtEnd || (!frame.isExternal && scanner.sees(']')))) {
        if (sections.length > 0) scanner.failExpected('"]]>" to end a section');
        return;
      }
      if (scanner.isAtEnd) {
        input.leave();
      } else if (scanner.sees('%')) {
        input.readReference({ isBetweenDeclarations: true });
      } else if (scanner.sees('<!--')) {
        readComment(scanner, this.context);
      } else if (scanner.sees('<?')) {
        readInstruction(scanner, this.context);
      } else if (
        sections.length > 0 &&
        (sections.at(-1) === frame || !frame.isBetweenDeclarations) &&
        scanner.take(']]>')
      ) {
        this.note(']]>');
        sections.pop();
      } else if (frame.isExternal && scanner.take('<![')) {
        if (this.readSectionStart()) sections.push(frame);
      } else {
        this.readDeclaration();
      }
    }
  }

  /** Says whether the section is included. One that is not is skipped whole. */
  protected readSectionStart(): boolean {
    const { unread } = this.input;
    this.input.space();
    const isIncluded = this.scanner.take('INCLUDE');
    if (!isIncluded && this.input.unread === unread) this.scanner.expect('IGNORE', 'or "INCLUDE"');
    this.input.space();
    this.scanner.expect('[', 'to begin the section');
    this.note('[');
    for (let depth = isIncluded ? 0 : 1; depth > 0; ) {
      const passed = this.scanner.match(/.*?(?:<!\[|\]\]>)/sy);
      if (passed !== null) depth += passed.endsWith('>') ? -1 : 1;
      else if (this.input.frame.isBetweenDeclarations)
        this.scanner.fail('This section is never closed with ]]>');
      else this.input.leave();
    }
    return isIncluded;
  }

  protected readDeclaration(): void {
    const { input } = this;
    const { frame, unread } = input;
    const keyword =
      this.scanner.match(/<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)/y) ??
      this.scanner.failExpected('a declaration');
    try {
      input.requireSpace();
      if (keyword === '<!ELEMENT') this.readElement();
      else if (keyword === '<!ATTLIST') this.readAttributeList();
      else if (keyword === '<!ENTITY') this.readEntity(frame.baseURI, frame.entity !== null);
      else this.readNotation();
      input.space();
      this.scanner.expect('>', `to end ${keyword}`);
    } catch (error) {
      // If `%model;` went unread, `<!ELEMENT a %model;>` looks malformed and may not be. Skip to its `>`.
      if (
        input.unread === unread ||
        input.frame !== frame ||
        !this.scanner.match(/(?:[^>"']|"[^"]*"|'[^']*')*>/y)
      ) {
        throw error;
      }
    }
  }

  protected readElement(): void {
    const name = this.note(this.scanner.name("an element's name"));
    this.input.requireSpace();
    if (this.note(this.scanner.match(/EMPTY|ANY/y))) return;
    this.scanner.expect('(', 'or EMPTY or ANY');
    this.note('(');
    this.input.space();
    if (this.note(this.scanner.match(/#PCDATA/y))) {
      this.readMixed();
    } else {
      this.readChildren();
      this.context.dtd.elementContent.add(name);
    }
  }

  /** Reads the rest of a list such as `(a | b)`, and says whether there was a rest. */
  private readAlternatives(readItem: () => string): boolean {
    for (let isFound = false; ; isFound = true) {
      this.input.space();
      if (this.scanner.take(')')) return isFound;
      this.scanner.expect('|', 'or ")"');
      this.input.space();
      this.note(readItem());
    }
  }

  private readMixed(): void {
    const hasNames = this.readAlternatives(() => this.scanner.name("an element's name"));
    this.note(')');
    if (!this.scanner.take('*') && hasNames) this.scanner.failExpected('"*" after mixed content');
  }

  /** Checks the syntax of a content model such as `(a, (b | c)*)`, from after its first bracket. It is not kept. */
  private readChildren(): void {
    /** For each open group, its separator once that is known. */
    const groups = [''];
    while (groups.length > 0) {
      this.input.space();
      if (this.note(this.scanner.match(/\(/y))) {
        groups.push('');
        continue;
      }
      this.note(this.scanner.name('an element\'s name or "("'));
      for (;;) {
        this.note(this.scanner.match(/[?*+]/y));
        if (groups.length === 0) return;
        this.input.space();
        if (!this.note(this.scanner.match(/\)/y))) break;
        groups.pop();
      }
      const known = groups.pop();
      if (known) this.scanner.expect(known, 'or ")"');
      const separator =
        known || (this.scanner.match(/[|,]/y) ?? this.scanner.failExpected('"|", "," or ")"'));
      groups.push(this.note(separator));
    }
  }

  private readAttributeList(): void {
    const { input } = this;
    const element = this.scanner.name("an element's name");
    while (input.space() && !this.scanner.sees('>')) {
      const name = this.scanner.name("an attribute's name");
      input.requireSpace();
      const type = this.readAttributeType();
      input.requireSpace();
      const defaultValue = this.readDefault(type);
      if (!input.ignoresDeclarations) this.declareAttribute({ element, name, type, defaultValue });
    }
  }

  protected declareAttribute(declaration: AttributeDeclaration): void {
    this.context.dtd.declareAttribute(declaration);
  }

  protected readAttributeType(): string {
    const type = this.scanner.match(/CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION/y) ?? 'ENUMERATION';
    if (type === 'NOTATION') this.input.requireSpace();
    else if (type !== 'ENUMERATION') return type;
    const readItem = (): string =>
      type === 'NOTATION' ? this.scanner.name("a notation's name") : this.scanner.token('a name token');
    this.scanner.expect('(', "or an attribute's type");
    this.input.space();
    this.note(readItem());
    this.readAlternatives(readItem);
    return type;
  }

  protected readDefault(type: string): string | null {
    if (this.scanner.match(/#REQUIRED|#IMPLIED/y)) return null;
    if (this.scanner.take('#FIXED')) this.input.requireSpace();
    const buffer = new TextParser(this.context).readValue(
      this.scanner,
      this.scanner.quote('#REQUIRED, #IMPLIED or a default'),
    );
    return normalizeValue(textIn(buffer.take(0)), type);
  }

  protected readEntity(baseURI: string | null, isDeclaredOutside: boolean): void {
    const { input } = this;
    const isParameter = this.scanner.take('%');
    if (isParameter) input.requireSpace();
    const entity = declareEntity(this.scanner.plainName("an entity's name"), { isDeclaredOutside });
    input.requireSpace();
    if (this.scanner.sees('"') || this.scanner.sees("'")) {
      entity.replacementText = input.readEntityValue();
    } else {
      Object.assign(entity, this.readExternalId(), { baseURI });
      if (input.space() && !isParameter && this.scanner.take('NDATA')) {
        input.requireSpace();
        entity.notationName = this.note(this.scanner.name("a notation's name"));
      }
    }
    const { parameterEntities, entities } = this.context.dtd;
    const declared = isParameter ? parameterEntities : entities;
    if (!input.ignoresDeclarations && !declared.has(entity.nodeName)) declared.set(entity.nodeName, entity);
  }

  protected readNotation(): void {
    const name = this.note(this.scanner.plainName("a notation's name"));
    this.input.requireSpace();
    const { publicId, systemId } = this.readExternalId({ isSystemOptional: true });
    const { notations } = this.context.dtd;
    if (!notations.has(name)) notations.set(name, makeNotation(name, publicId, systemId));
  }

  private readExternalId({ isSystemOptional = false } = {}): ExternalId {
    const keyword = this.scanner.match(/SYSTEM|PUBLIC/y) ?? this.scanner.failExpected('SYSTEM or PUBLIC');
    this.input.requireSpace();
    let publicId: string | null = null;
    if (keyword === 'PUBLIC') {
      const { scanner } = this;
      const start = scanner.position;
      publicId = scanner.normalized(scanner.literal('a public identifier'));
      if (/[^-\w \r\n'()+,./:=?;!*#@$%]/.test(publicId)) {
        scanner.fail('This public identifier has an illegal character', start);
      }
      publicId = normalizeValue(publicId.replace(/[\r\n]/g, ' '), 'NMTOKENS');
      const hasSpace = this.input.space();
      if (isSystemOptional && this.scanner.sees('>')) return { publicId, systemId: null };
      if (!hasSpace) this.scanner.failExpected('a space and a system identifier');
    }
    return { publicId, systemId: this.scanner.normalized(this.scanner.literal('a system identifier')) };
  }
}
