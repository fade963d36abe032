import { ParseError } from '../../../core/node/errors.js';
import { type Source, toTextOrBytes } from '../../shared/encodings.js';
import type { Budget } from '../../shared/limits.js';
import { lineEnds } from '../characters.js';
import { Dtd, type Entity } from '../dtd.js';
import { decodeXml, readDeclaration } from './declaration.js';
import { type ReferenceSite, Scanner } from './scanner.js';

/** What `resolveEntity` is asked for. `systemId` is as written, and relative to `baseURI`. */
export interface EntityRequest {
  /** The identifier after `PUBLIC`, to look up in a catalog, or `null`. */
  readonly publicId: string | null;
  /** The URI as the document wrote it. Check it before you read a file by it. */
  readonly systemId: string;
  /** The URI of the document or entity that has the declaration, if that is known. */
  readonly baseURI: string | null;
}

/** Gives an external entity's text or bytes, or nothing to leave it unread. */
export type EntityResolver = (request: EntityRequest) => Source | null | undefined;

export const undeclaredEntity = (name: string): string =>
  `The entity &${name}; is not declared. Declare it, or use a character reference such as &#160;`;

/** What a parse is to do. Only `budget` has no default. */
export type ParseSettings = Pick<ParseContext, 'budget'> &
  Partial<
    Pick<
      ParseContext,
      'dtd' | 'resolveEntity' | 'keepsReferences' | 'keepsSpelling' | 'isXml11' | 'isStandalone' | 'lineEnd'
    >
  >;

/** What all the parsers of one document share: its settings, its DTD, its budget, and the way into an entity's text. */
export class ParseContext {
  dtd: Dtd;
  budget: Budget;
  readonly resolveEntity: EntityResolver | undefined;
  readonly keepsReferences: boolean;
  readonly keepsSpelling: boolean;
  readonly isXml11: boolean;
  readonly isStandalone: boolean;
  /** The document's usual line end. Only the others need a hint. */
  readonly lineEnd: string;
  /** The entities whose text is being read. To meet one of them again is a cycle. */
  readonly openEntities = new Set<Entity>();
  /** The entities that `resolveEntity` was asked for. None is asked for twice. */
  private readonly requested = new Set<Entity>();

  constructor(settings: ParseSettings) {
    this.dtd = settings.dtd ?? new Dtd();
    this.budget = settings.budget;
    this.resolveEntity = settings.resolveEntity;
    this.keepsReferences = settings.keepsReferences ?? false;
    this.keepsSpelling = settings.keepsSpelling ?? false;
    this.isXml11 = settings.isXml11 ?? false;
    this.isStandalone = settings.isStandalone ?? false;
    this.lineEnd = settings.lineEnd ?? '\n';
  }

  /** Whether a general entity is surely not declared. */
  isUndeclared(name: string): boolean {
    return !this.dtd.entity(name) && (!this.dtd.mayBeIncomplete || this.isStandalone);
  }

  /** The general entity for a reference at `offset`, or `undefined` if an unread DTD may declare it. */
  entity(name: string, scanner: Scanner, offset: number): Entity | undefined {
    const entity = this.dtd.entity(name);
    if (this.isUndeclared(name)) scanner.fail(undeclaredEntity(name), offset);
    if (
      entity?.isDeclaredOutside &&
      this.isStandalone &&
      ![...this.openEntities].some((outer) => outer.isDeclaredOutside)
    ) {
      scanner.fail(`A standalone document can't use &${name};, which is declared outside it`, offset);
    }
    if (entity?.notationName) {
      scanner.fail(`The entity &${name}; is unparsed data, and can't be referred to`, offset);
    }
    return entity;
  }

  /**
   * A scanner on an entity's text, to be followed by `leaveEntity`. `null` for an external entity that stays
   * unread.
   */
  enterEntity(entity: Entity, origin: ReferenceSite): Scanner | null {
    if (this.openEntities.has(entity)) origin.scanner.fail(`${origin.label} refers to itself`, origin.offset);
    if (entity.replacementText === null) this.fetch(entity, origin);
    if (entity.replacementText === null) return null;
    this.openEntities.add(entity);
    this.budget.checkEntityDepth(this.openEntities.size);
    this.budget.expand(entity.replacementText.length);
    return new Scanner(entity.replacementText, origin);
  }

  leaveEntity(entity: Entity): void {
    this.openEntities.delete(entity);
  }

  /** Asks `resolveEntity` for an external entity's text, and stores that in the entity. */
  private fetch(entity: Entity, origin: ReferenceSite): void {
    const { publicId, systemId, baseURI } = entity;
    if (!this.resolveEntity || systemId === null || this.requested.has(entity)) return;
    this.requested.add(entity);
    const answer = this.resolveEntity(Object.freeze({ publicId, systemId, baseURI }));
    if (answer === null || answer === undefined) return;
    const input = toTextOrBytes(answer, `what resolveEntity gives for ${systemId}`);
    this.budget.addInput(input.length);
    const text = typeof input === 'string' ? input : this.decode(input, entity, origin);
    this.setText(entity, text, { ...origin, label: systemId });
  }

  /** Checks the text of an external entity's file, and stores it in the entity. */
  setText(entity: Entity, text: string, origin: ReferenceSite): void {
    const scanner = new Scanner(text, origin);
    scanner.take('\uFEFF');
    const { xmlVersion, xmlEncoding } = readDeclaration(scanner);
    if (xmlVersion === '1.1' && !this.isXml11) {
      scanner.fail("An XML 1.0 document can't use an XML 1.1 entity", 0);
    }
    scanner.checkCharacters(this);
    const replacementText = text.slice(scanner.position).replace(lineEnds(this.isXml11), '\n');
    Object.assign(entity, { xmlVersion, xmlEncoding, replacementText });
  }

  private decode(bytes: Uint8Array, entity: Entity, origin: ReferenceSite): string {
    try {
      const { text, encoding } = decodeXml(bytes, undefined);
      entity.inputEncoding = encoding.name;
      return text;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      return origin.scanner.fail(`In ${entity.systemId}: ${error.message.split('\n')[0]}`, origin.offset);
    }
  }
}
