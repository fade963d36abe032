/** The input of the DTD parser, extended to know the file and line of each place, and what it could not read. */

import { quote } from '../../core/node/errors.js';
import { resolveUri } from '../../core/tree/base-uri.js';
import { errorAt, LineIndex } from '../../formats/shared/source-position.js';
import type { Entity } from '../../formats/xml/dtd.js';
import { ParseContext, undeclaredEntity } from '../../formats/xml/read/context.js';
import { DtdInput, type InputFrame } from '../../formats/xml/read/dtd-input.js';
import { type ReferenceSite, Scanner } from '../../formats/xml/read/scanner.js';

export interface Site {
  readonly scanner: Scanner;
  readonly offset: number;
}

/** A scanner whose errors point into the file that has the fault, and not at the document's reference to that. */
export class FileScanner extends Scanner {
  private lines: LineIndex | undefined;

  /** `file` is `null` for the text of an internal entity. */
  constructor(
    source: string,
    origin: ReferenceSite | null,
    readonly file: string | null,
  ) {
    super(source, origin);
  }

  override fail(reason: string, offset = this.position): never {
    const { origin, file } = this;
    if (file === null && origin) return origin.scanner.fail(`${reason}, in ${origin.label}`, origin.offset);
    throw errorAt(this.source, offset, `${reason}, in ${file}`);
  }

  describe(offset: number): string {
    const { origin, file } = this;
    if (file === null && origin) return describeSite(origin);
    this.lines ??= new LineIndex(this.source);
    return `line ${this.lines.positionOf(offset).line} of ${file}`;
  }
}

const describeSite = ({ scanner, offset }: Site): string => (scanner as FileScanner).describe(offset);

const fileOf = ({ systemId, baseURI }: Entity): string | null =>
  systemId === null ? null : resolveUri(systemId, baseURI);

/** Collects the messages of what is wrong with a DTD. */
export class ValidatingContext extends ParseContext {
  /** The validity constraints that it breaks. */
  readonly faults = new Set<string>();
  /** The parts of it that are missing. With any, nothing else can be judged. */
  readonly gaps = new Set<string>();
  /** The text declaration that each file began with. It is put back before the text, so that lines count right. */
  private readonly textDeclarations = new Map<Entity, string>();

  fault(site: Site, reason: string): void {
    this.faults.add(`${reason} (${describeSite(site)})`);
  }

  override entity(name: string, scanner: Scanner, offset: number): Entity | undefined {
    const entity = super.entity(name, scanner, offset);
    if (!entity) this.fault({ scanner, offset }, undeclaredEntity(name));
    return entity;
  }

  override setText(entity: Entity, text: string, origin: ReferenceSite): void {
    super.setText(entity, text, origin);
    this.textDeclarations.set(entity, /^\uFEFF?<\?xml\s[^>]*>/.exec(text)?.[0] ?? '');
  }

  override enterEntity(entity: Entity, origin: ReferenceSite): Scanner | null {
    const scanner = super.enterEntity(entity, origin);
    if (!scanner) {
      this.noteUnread(entity, origin);
      return null;
    }
    const declaration = this.textDeclarations.get(entity) ?? '';
    const inFile = new FileScanner(declaration + scanner.source, origin, fileOf(entity));
    inFile.position = declaration.length;
    return inFile;
  }

  private noteUnread(entity: Entity, origin: ReferenceSite): void {
    const cure = this.resolveEntity
      ? `Pass compileDtd a resolveEntity that gives ${fileOf(entity)}`
      : 'Pass compileDtd the option resolveEntity, to read it';
    const what = `${entity.nodeName ? "The DTD's module" : 'The DTD'} ${JSON.stringify(entity.systemId)}`;
    const publicId = entity.publicId ? `, with the public identifier ${quote(entity.publicId)},` : '';
    this.gaps.add(
      `${what}${publicId} was not read, so nothing was checked. ${cure} (${describeSite(origin)})`,
    );
  }
}

/** Notes a reference to a parameter entity that is not declared. */
export class ValidatingInput extends DtdInput {
  constructor(
    private readonly report: ValidatingContext,
    scanner: FileScanner,
    baseURI: string | null,
  ) {
    super(report, scanner, baseURI);
  }

  override readReference(options: Pick<InputFrame, 'isBetweenDeclarations'>): boolean {
    const { scanner } = this;
    const offset = scanner.position;
    if (super.readReference(options)) return true;
    // After a gap, this is either that gap itself or an entity that may be declared in it.
    if (this.report.gaps.size === 0) {
      const reference = scanner.source.slice(offset, scanner.position);
      this.report.gaps.add(
        `The entity ${reference} is not declared before its use, so nothing was checked (${describeSite({ scanner, offset })})`,
      );
    }
    return false;
  }
}
