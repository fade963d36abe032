/** Gets the files of a schema, each once, and reads each in the syntax that it has. */

import { LimitError, ParseError, quote, reasonOf } from '../../core/node/errors.js';
import type { DocumentNode } from '../../core/node/types.js';
import { resolveUri } from '../../core/tree/base-uri.js';
import { getOrCreate } from '../../core/util/sequences.js';
import { toTextOrBytes } from '../../formats/shared/encodings.js';
import type { Budget } from '../../formats/shared/limits.js';
import type { EntityResolver, ParseContext, ParseSettings } from '../../formats/xml/read/context.js';
import { decodeXml } from '../../formats/xml/read/declaration.js';
import { DocumentParser, type ParseXmlOptions } from '../../formats/xml/read/parse.js';
import { serializeXml } from '../../formats/xml/write/serialize.js';
import { readCompact } from './compact.js';
import { type Effort, FILE_STEPS } from './effort.js';
import { inFile, type Link, type PatternSyntax, schemaError } from './syntax.js';
import { readXml } from './xml.js';
import { XmlFile } from './xml-file.js';

const MAX_FILE_DEPTH = 200;

/** A URI without its `.` and `..` steps, also a relative one, so that a file has one name. */
function withoutDots(uri: string): string {
  const steps: string[] = [];
  for (const step of uri.split('/')) {
    const last = steps.at(-1);
    if (step === '..' && last && last !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/** Runs a parser that knows no file names, and names the file in its errors. */
function namingFile<T>(uri: string | null, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new ParseError(inFile(uri, reasonOf(error)), error.line, error.column, error.excerpt);
  }
}

/** Shows how far entities expanded. The parser's limits are for one file, and a schema may have thousands. */
class MeasuringParser extends DocumentParser {
  budget: Budget | undefined;

  protected override contextFor(settings: ParseSettings): ParseContext {
    this.budget = settings.budget;
    return super.contextFor(settings);
  }
}

/** A file that was read. `trail` has the URIs of the files that led to it, and then its own. */
export interface OpenFile {
  readonly syntax: PatternSyntax;
  readonly trail: readonly (string | null)[];
}

export class SchemaFiles {
  private readonly byUri = new Map<string, PatternSyntax>();

  constructor(
    private readonly resolveEntity: EntityResolver | undefined,
    private readonly effort: Effort,
  ) {}

  private optionsFor(documentURI: string | null): ParseXmlOptions {
    const { resolveEntity } = this;
    return { documentURI, spelling: false, ...(resolveEntity && { resolveEntity }) };
  }

  readDocument(document: DocumentNode, uri: string | null): PatternSyntax {
    return readXml(new XmlFile(document, () => serializeXml(document), this.optionsFor(uri)), this.effort);
  }

  /** No schema in the compact syntax begins with `<`. */
  readSource(input: string | Uint8Array, uri: string | null, isCompact?: boolean): PatternSyntax {
    this.effort.spend(FILE_STEPS);
    this.effort.spendOnText(input.length);
    const text = typeof input === 'string' ? input : namingFile(uri, () => decodeXml(input, undefined).text);
    if (isCompact ?? !/^\s*</.test(text)) return readCompact(text, uri);
    const options = this.optionsFor(uri);
    const parser = new MeasuringParser(options);
    const document = namingFile(uri, () => parser.parse(text));
    this.effort.spendOnText(parser.budget?.expansion ?? 0);
    return readXml(new XmlFile(document, () => text, options), this.effort);
  }

  /** The file that a link leads to. `trail` is that of the file which has the link. */
  follow(link: Link, trail: OpenFile['trail']): OpenFile {
    const { href, baseURI } = link;
    if (href.includes('#')) throw schemaError(link, `The reference ${quote(href)} can't have a fragment`);
    const uri = withoutDots(resolveUri(href, baseURI));
    if (trail.includes(uri)) {
      throw schemaError(
        link,
        `A file includes itself: ${[...trail.slice(trail.indexOf(uri)), uri].join(' > ')}`,
      );
    }
    if (trail.length > MAX_FILE_DEPTH) {
      const reason = inFile(link.file.uri, `Files include each other more than ${MAX_FILE_DEPTH} deep`);
      throw new LimitError(reason, 'schema', 'Include them side by side');
    }
    this.effort.spend(trail.length);
    this.effort.spendOnText(uri.length);
    const syntax = getOrCreate(this.byUri, uri, () => this.readSource(this.fetch(link), uri));
    return { syntax, trail: [...trail, uri] };
  }

  private fetch(link: Link): string | Uint8Array {
    const { href: systemId, baseURI } = link;
    const answer = this.resolveEntity?.(Object.freeze({ publicId: null, systemId, baseURI }));
    if (answer !== null && answer !== undefined) {
      return toTextOrBytes(answer, `what resolveEntity gives for ${systemId}`);
    }
    const cure = this.resolveEntity
      ? 'but resolveEntity did not give it'
      : 'so pass resolveEntity to read it';
    throw schemaError(link, `The file "${systemId}" is needed here, ${cure}`);
  }
}
