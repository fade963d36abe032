/** The text of a DTD as one stream, in which a parameter entity's text takes the place of its reference. */

import { resolveUri } from '../../../core/tree/base-uri.js';
import type { Entity } from '../dtd.js';
import type { Reading } from './context.js';
import { readCharacterReference, readEntityName } from './markup.js';
import type { Scanner } from './scanner.js';

interface Level {
  readonly scanner: Scanner;
  readonly entity: Entity | null;
  readonly baseURI: string | null;
  /** Whether it is, or is in, another file. Only there may a reference stand inside a declaration. */
  readonly isExternal: boolean;
  /** Whether it was referred to between declarations, and so has to hold whole ones. */
  readonly isWhole: boolean;
}

export class DtdInput {
  level: Level;
  /** Whether a parameter entity went unread. It might have overridden any later declaration. */
  hasGap = false;
  /** How many references went unread. */
  unread = 0;
  private readonly outer: Level[] = [];

  constructor(
    private readonly reading: Reading,
    scanner: Scanner,
    baseURI: string | null,
  ) {
    this.level = { scanner, entity: null, baseURI, isExternal: false, isWhole: true };
  }

  get scanner(): Scanner {
    return this.level.scanner;
  }

  /** Goes on in an entity's text. False if that can't be read. */
  enter(entity: Entity, label: string, offset: number, { isWhole }: Pick<Level, 'isWhole'>): boolean {
    const { level } = this;
    const scanner = this.reading.enter(entity, { scanner: level.scanner, offset, label });
    if (!scanner) return false;
    const baseURI = entity.systemId === null ? level.baseURI : resolveUri(entity.systemId, entity.baseURI);
    this.outer.push(level);
    this.level = {
      scanner,
      entity,
      baseURI,
      isExternal: level.isExternal || entity.systemId !== null,
      isWhole,
    };
    return true;
  }

  leave(): void {
    this.reading.leave(this.level.entity as Entity);
    this.level = this.outer.pop() as Level;
  }

  /** XML's `PEReference`, from its `%` on. Says whether the input is now in the entity. */
  readReference({ isWhole }: Pick<Level, 'isWhole'>): boolean {
    const { scanner, reading } = this;
    const offset = scanner.position++;
    const name = scanner.name('the name of a parameter entity');
    scanner.expect(';', `to end %${name};`);
    if (!isWhole && !this.level.isExternal) {
      scanner.fail(`In the internal subset, %${name}; may only stand between declarations`, offset);
    }
    reading.dtd.isOpen = true;
    const entity = reading.dtd.parameterEntities.get(name);
    if (!entity && reading.isStandalone && !scanner.origin) {
      scanner.fail(`The entity %${name}; is not declared`, offset);
    }
    if (entity && this.enter(entity, `%${name};`, offset, { isWhole })) return true;
    this.hasGap ||= !reading.isStandalone;
    this.unread++;
    return false;
  }

  /** Skips white space inside a declaration. A reference and the end of its text count as some. */
  space(): boolean {
    for (let isFound = false; ; isFound = true) {
      const { scanner, isWhole } = this.level;
      if (scanner.space()) continue;
      if (scanner.isAtEnd && !isWhole) {
        this.leave();
      } else if (scanner.sees('%') && /^[^ \t\r\n%]/.test(scanner.source[scanner.position + 1] ?? '')) {
        this.readReference({ isWhole: false });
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
    const home = this.level;
    const quote = home.scanner.quote("the entity's value");
    const start = home.scanner.position - 1;
    let text = '';
    for (;;) {
      const { scanner } = this;
      text += scanner.normalized(scanner.match(/[^%&"']*/y) as string);
      if (this.level === home && scanner.take(quote)) return text;
      if (scanner.isAtEnd && this.level === home) {
        scanner.fail(`This value is never closed with ${quote}`, start);
      }
      if (scanner.isAtEnd) this.leave();
      else if (scanner.sees('%')) this.readReference({ isWhole: false });
      else if (scanner.sees('&#')) text += readCharacterReference(scanner, this.reading.isXml11);
      else if (scanner.sees('&')) text += `&${readEntityName(scanner)};`;
      else text += scanner.source[scanner.position++];
    }
  }
}
