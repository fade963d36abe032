import { resolveUri } from '../../../core/tree/base-uri.js';
import type { Entity } from '../dtd.js';
import type { ParseContext } from './context.js';
import { readCharacterReference, readEntityName } from './markup.js';
import type { Scanner } from './scanner.js';

/** One text that is being read: the document, the external subset or a parameter entity. */
export interface InputFrame {
  readonly scanner: Scanner;
  readonly entity: Entity | null;
  readonly baseURI: string | null;
  /** Whether it is, or is in, another file. Only there may a reference stand inside a declaration. */
  readonly isExternal: boolean;
  /** Whether its reference stood between declarations. It then has to hold only whole ones. */
  readonly isBetweenDeclarations: boolean;
}

/**
 * The text of a DTD as one stream, like a preprocessor's stack of included files. At `%name;` it goes on in that
 * entity's text, and at the end of that text it returns. So `scanner` may be another after each call of `space`.
 */
export class DtdInput {
  frame: InputFrame;
  /**
   * Whether a parameter entity went unread. XML then has later entity and attribute declarations ignored, since the
   * unread text might have declared the same names first.
   */
  ignoresDeclarations = false;
  /** How many references went unread. */
  unread = 0;
  private readonly outer: InputFrame[] = [];

  constructor(
    private readonly context: ParseContext,
    scanner: Scanner,
    baseURI: string | null,
  ) {
    this.frame = { scanner, entity: null, baseURI, isExternal: false, isBetweenDeclarations: true };
  }

  get scanner(): Scanner {
    return this.frame.scanner;
  }

  /** Goes on in an entity's text. False if that can't be read. */
  enter(
    entity: Entity,
    label: string,
    offset: number,
    { isBetweenDeclarations }: Pick<InputFrame, 'isBetweenDeclarations'>,
  ): boolean {
    const { frame } = this;
    const scanner = this.context.enterEntity(entity, { scanner: frame.scanner, offset, label });
    if (!scanner) return false;
    const baseURI = entity.systemId === null ? frame.baseURI : resolveUri(entity.systemId, entity.baseURI);
    this.outer.push(frame);
    this.frame = {
      scanner,
      entity,
      baseURI,
      isExternal: frame.isExternal || entity.systemId !== null,
      isBetweenDeclarations,
    };
    return true;
  }

  leave(): void {
    this.context.leaveEntity(this.frame.entity as Entity);
    this.frame = this.outer.pop() as InputFrame;
  }

  /** XML's `PEReference`, from its `%` on. Says whether the input is now in the entity. */
  readReference({ isBetweenDeclarations }: Pick<InputFrame, 'isBetweenDeclarations'>): boolean {
    const { scanner, context } = this;
    const offset = scanner.position++;
    const name = scanner.name('the name of a parameter entity');
    scanner.expect(';', `to end %${name};`);
    if (!isBetweenDeclarations && !this.frame.isExternal) {
      scanner.fail(`In the internal subset, %${name}; may only stand between declarations`, offset);
    }
    context.dtd.mayBeIncomplete = true;
    const entity = context.dtd.parameterEntities.get(name);
    if (!entity && context.isStandalone && !scanner.origin) {
      scanner.fail(`The entity %${name}; is not declared`, offset);
    }
    if (entity && this.enter(entity, `%${name};`, offset, { isBetweenDeclarations })) return true;
    this.ignoresDeclarations ||= !context.isStandalone;
    this.unread++;
    return false;
  }

  /** Skips white space inside a declaration. A reference and the end of its text count as some. */
  space(): boolean {
    for (let isFound = false; ; isFound = true) {
      const { scanner, isBetweenDeclarations } = this.frame;
      if (scanner.space()) continue;
      if (scanner.isAtEnd && !isBetweenDeclarations) {
        this.leave();
      } else if (scanner.sees('%') && /^[^ \t\r\n%]/.test(scanner.source[scanner.position + 1] ?? '')) {
        this.readReference({ isBetweenDeclarations: false });
      } else {
        return isFound;
      }
    }
  }

  requireSpace(): void {
    if (!this.space()) this.scanner.failExpected('a space');
  }

  /** XML's `EntityValue`. Gives the replacement text, in which general references are still as written. */
  readEntityValue(): string {
    const startFrame = this.frame;
    const quote = startFrame.scanner.quote("the entity's value");
    const start = startFrame.scanner.position - 1;
    let text = '';
    for (;;) {
      const { scanner } = this;
      text += scanner.normalized(scanner.match(/[^%&"']*/y) as string);
      if (this.frame === startFrame && scanner.take(quote)) return text;
      if (scanner.isAtEnd && this.frame === startFrame) {
        scanner.fail(`This value is never closed with ${quote}`, start);
      }
      if (scanner.isAtEnd) this.leave();
      else if (scanner.sees('%')) this.readReference({ isBetweenDeclarations: false });
      else if (scanner.sees('&#')) text += readCharacterReference(scanner, this.context.isXml11);
      else if (scanner.sees('&')) text += `&${readEntityName(scanner)};`;
      else text += scanner.source[scanner.position++];
    }
  }
}
