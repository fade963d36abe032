/** Checks files against their schemas, and says what it finds. */

import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Schema } from '../changes/normalize/schema.js';
import { ParseError, reasonOf } from '../core/node/errors.js';
import { isDocumentType, isEntityReference } from '../core/node/guards.js';
import type { DocumentNode, ElementNode } from '../core/node/types.js';
import { resolveUri } from '../core/tree/base-uri.js';
import { nodeAt, walk } from '../core/tree/cursor.js';
import { doctypeIn, documentElement } from '../core/tree/read.js';
import { decodeXml } from '../formats/xml/read/declaration.js';
import { parseXml } from '../formats/xml/read/parse.js';
import { validate } from '../validation/schema.js';
import { Catalogs } from './catalog.js';
import { EXIT } from './command.js';
import { ErrorPlaces } from './error-places.js';
import { type CatalogOrder, FileResolver } from './file-resolver.js';
import { uriOf, withFileNames } from './local-files.js';
import { modelsOf, referenceTo, SchemaFiles, type SchemaReference } from './schema-files.js';

export interface ValidateOptions {
  /** If there are none, each file is checked against those that it names. */
  readonly schemas: readonly string[];
  readonly catalogs: readonly string[];
  /** The value of `XML_CATALOG_FILES`. */
  readonly catalogFiles: string | undefined;
  readonly partial: boolean;
}

export interface Output {
  /** A place where a file is invalid or ill-formed. */
  error(line: string): void;
  /** What was not checked, and why. */
  note(line: string): void;
}

const SYSTEM_CATALOG = '/etc/xml/catalog';

/** The command has no options for limits, so it leaves out the advice to raise one. */
const explain = (error: unknown): string =>
  reasonOf(error as Error).replace(/\. If you trust the input.*/s, '');

/** Whether a reference stands for content that may be in a file that is missing. */
function hasUnreadEntity(doc: DocumentNode, { missing }: FileResolver): boolean {
  for (const { node } of walk(doc)) {
    if (!isEntityReference(node) || node.childNodes.length > 0) continue;
    const entity = doctypeIn(doc)?.entities.find(({ nodeName }) => nodeName === node.nodeName);
    if (
      !entity ||
      (entity.systemId && missing.has(resolveUri(entity.systemId, entity.baseURI ?? doc.documentURI)))
    )
      return true;
  }
  return false;
}

/** A document type that is only there for its entities is no schema. One that is not all on disk may be one. */
function hasDtd(doc: DocumentNode, { found, missing }: FileResolver): boolean {
  const declaresElements = (text: string): boolean => /<!ELEMENT[\s%]/.test(text);
  return (
    missing.size > 0 ||
    declaresElements(doctypeIn(doc)?.internalSubset ?? '') ||
    [...found.values()].some(({ bytes }) => declaresElements(decodeXml(bytes, undefined).text))
  );
}

function whyNoSchema(doc: DocumentNode): string {
  const { attributes } = documentElement(doc) as ElementNode;
  if (attributes.some(({ nodeName }) => /:(?:s|noNamespaceS)chemaLocation$/.test(nodeName)))
    return 'It names only an XML Schema, which is not supported. Pass a RELAX NG schema or a DTD with --schema';
  return `${doctypeIn(doc) ? 'Its document type declares no elements' : 'It names no DTD or RELAX NG schema'}. Pass one with --schema`;
}

/** One run of the command. */
class Checker {
  status: number = EXIT.success;
  private readonly catalogs: CatalogOrder;
  private readonly schemaFiles: SchemaFiles;
  private readonly given: readonly SchemaReference[];

  constructor(
    private readonly options: ValidateOptions,
    private readonly output: Output,
  ) {
    const { catalogs, catalogFiles, schemas } = options;
    const [named, listed] = [catalogs.map(uriOf), (catalogFiles?.match(/\S+/g) ?? []).map(uriOf)];
    const usesSystem = catalogFiles === undefined && named.length === 0 && existsSync(SYSTEM_CATALOG);
    const note = (message: string): void => output.note(message);
    new Catalogs(named, (message) => this.giveUp(message)).load();
    this.catalogs = {
      before: new Catalogs([...named, ...listed], note),
      after: new Catalogs(usesSystem ? [uriOf(SYSTEM_CATALOG)] : [], note),
    };
    this.schemaFiles = new SchemaFiles(this.catalogs);
    this.given = schemas.map((schema) => referenceTo(uriOf(schema), null));
  }

  checkAll(files: readonly string[]): void {
    for (const schema of this.given) this.attempt('persistent-dom', () => this.schemaFiles.compile(schema));
    if (this.status !== EXIT.success) return;
    for (const file of files) this.attempt(file, () => this.check(file));
  }

  private giveUp(line: string): void {
    this.output.note(line);
    this.status = EXIT.unchecked;
  }

  private report(line: string): void {
    this.output.error(line.replace(/\s*[\r\n]\s*/g, ' '));
    this.status = Math.max(this.status, EXIT.invalid);
  }

  private attempt(file: string, job: () => void): void {
    try {
      job();
    } catch (error) {
      if (error instanceof ParseError)
        this.report(`${file}:${error.line}:${error.column}: ${reasonOf(error)}`);
      else this.giveUp(`${file}: Not checked. ${explain(error)}`);
    }
  }

  /** A DTD that was given stands in for an external subset that is not on disk, so that its entities are known. */
  private parse(file: string, bytes: Uint8Array): [DocumentNode, FileResolver] {
    const documentURI = pathToFileURL(file).href;
    const read = (subset?: { systemId: string; standIn: string }): [DocumentNode, FileResolver] => {
      const resolver = new FileResolver(this.catalogs);
      if (subset) resolver.redirect(resolveUri(subset.systemId, documentURI), subset.standIn);
      const { resolveEntity } = resolver;
      const options = { documentURI, resolveEntity, entityReferences: 'keep' } as const;
      return [resolver.blamingMissing(() => parseXml(bytes, options)), resolver];
    };
    const [doc, resolver] = read();
    const systemId = doctypeIn(doc)?.systemId;
    const standIn = this.given.find(({ language }) => language === 'DTD')?.href;
    const isAbsent = systemId && resolver.missing.has(resolveUri(systemId, documentURI));
    return isAbsent && standIn ? read({ systemId, standIn }) : [doc, resolver];
  }

  /** Each schema is compiled when its turn comes, so that one which fails leaves the others to be checked. */
  private schemasFor(file: string, doc: DocumentNode, resolver: FileResolver): (() => Schema)[] {
    const compile = (schema: SchemaReference) => () => this.schemaFiles.compile(schema);
    if (this.given.length > 0) {
      for (const message of resolver.missing.values())
        this.output.note(
          `${file}: Read without a part of its DTD, which may have default attributes. ${message}`,
        );
      return this.given.map(compile);
    }
    const doctype = doctypeIn(doc);
    const schemas =
      doctype && hasDtd(doc, resolver) ? [() => this.schemaFiles.compileDoctype(doc, doctype)] : [];
    for (const model of modelsOf(doc)) {
      if (model.language !== 'Schematron') schemas.push(compile(model));
      else this.output.note(`${file}: The Schematron rules in ${model.href} are skipped`);
    }
    if (schemas.length === 0) throw new Error(whyNoSchema(doc));
    return schemas;
  }

  private check(file: string): void {
    const bytes = readFileSync(file);
    const [doc, resolver] = this.parse(file, bytes);
    if (resolver.missing.size > 0 && hasUnreadEntity(doc, resolver)) resolver.throwIfMissing();
    let places: ErrorPlaces | undefined;
    for (const schema of this.schemasFor(file, doc, resolver)) {
      this.attempt(file, () => {
        for (const { path, message } of validate(doc, schema(), { partial: this.options.partial })) {
          places ??= ErrorPlaces.of(file, bytes, doc, resolver.found);
          const isInDtd = path.length === 0 || isDocumentType(nodeAt(doc, path));
          this.report(places.describe(path, isInDtd ? withFileNames(message) : message));
        }
      });
    }
  }
}

/** Gives the exit status. */
export function validateFiles(files: readonly string[], options: ValidateOptions, output: Output): number {
  const checker = new Checker(options, output);
  checker.checkAll(files);
  return checker.status;
}
