/** XML's `document` production, and the options of a parse. */

import { expectFunction, expectOptions, expectStringOrNull } from '../../../core/node/arguments.js';
import { LimitError, ParseError } from '../../../core/node/errors.js';
import {
  list,
  makeDocument,
  makeDocumentType,
  makeEntity,
  withAttributes,
} from '../../../core/node/records.js';
import { NORMAL } from '../../../core/node/seal.js';
import { keepSpecimens } from '../../../core/node/specimens.js';
import { respell } from '../../../core/node/spelling.js';
import type {
  ContentNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  EntityNode,
} from '../../../core/node/types.js';
import { findAttribute } from '../../../core/tree/attributes.js';
import { unusualBytePairs } from '../../shared/encode.js';
import { isUtf16, type Source, toTextOrBytes } from '../../shared/encodings.js';
import { commonLineEnd } from '../../shared/source-position.js';
import { illegalCharacter } from '../characters.js';
import { namespaceDeclaration } from '../namespace-scope.js';
import { type DoctypeHead, labelsOf, usualDeclaration, usualDoctype } from '../prolog.js';
import { ContentParser } from './content-parser.js';
import { type EntityResolver, Reading } from './context.js';
import { decodeXml, overriddenLabel, readDeclaration } from './declaration.js';
import { readDoctype } from './dtd-parser.js';
import { LATE_DECLARATION, readComment, readInstruction } from './markup.js';
import { OPAQUE_IN_XML, type ParseXmlFragmentOptions, repairsFor, startReading } from './options.js';
import { namespaceForUndeclared, type Repairs } from './repairs.js';
import { Scanner } from './scanner.js';
import { NodeRun } from './text-parser.js';

/** Options of `parseXml`. */
export interface ParseXmlOptions extends ParseXmlFragmentOptions {
  /** The document's URI, which is the base of its relative ones. */
  readonly documentURI?: string | null;
  /** Reads an external subset or entity. Without it nothing outside the source is read. */
  readonly resolveEntity?: EntityResolver;
  /** The encoding of bytes, in place of what they declare. */
  readonly encoding?: string;
}

type Child = DocumentNode['childNodes'][number];

/**
 * The entities as nodes. One that the document doesn't use needn't be well-formed, may be huge and
 * isn't fetched, so they are read on a budget of their own, and a failure only leaves one empty.
 */
function entityNodes(reading: Reading): EntityNode[] {
  const own = new Reading(reading.budget.limits);
  Object.assign(own, { dtd: reading.dtd, isXml11: reading.isXml11, keepsReferences: true });
  let parser = new ContentParser(own);
  let isSpent = false;
  return [...reading.dtd.entities.values()].map((entity) => {
    const { isDeclaredOutside: _, nodeName, ...fields } = entity;
    let children: readonly ContentNode[] | null = null;
    try {
      if (!isSpent) children = parser.text.expand(entity, new Scanner(''), 0, parser);
    } catch (error) {
      if (!(error instanceof ParseError || error instanceof LimitError)) throw error;
      isSpent = error instanceof LimitError;
      own.open.clear();
      parser = new ContentParser(own);
    }
    return makeEntity(nodeName, { ...fields, childNodes: list(children ?? []) });
  });
}

function doctypeNode(head: DoctypeHead, source: string, reading: Reading): DocumentTypeNode {
  const { notations, attributeLists, elementContent } = reading.dtd;
  const isSpelled = reading.keepsSpelling && source !== usualDoctype(head, reading.lineEnd);
  return makeDocumentType(head.nodeName, {
    ...head,
    entities: list(entityNodes(reading)),
    notations: list([...notations.values()]),
    attributeDeclarations: list([...attributeLists.values()].flatMap(({ byName }) => [...byName.values()])),
    elementContent: list([...elementContent]),
    spelling: isSpelled ? Object.freeze({ source }) : undefined,
  });
}

function failOutsideRoot(scanner: Scanner, root: ElementNode | undefined): never {
  if (scanner.match(/(?=<!doctype)/iy) !== null) {
    scanner.fail('A document has one document type, before its root, and in XML it is spelled <!DOCTYPE');
  }
  if (!root) return scanner.fail('Expected the root element, but found text. Is this XML?');
  if (scanner.sees('</')) return scanner.fail('This end tag has no start tag');
  return scanner.fail(
    `Only comments and instructions may follow the root element <${root.nodeName}>. A document has one root`,
  );
}

function readRoot(scanner: Scanner, reading: Reading, repairs: Repairs): ElementNode {
  scanner.repairs = repairs;
  const root = new ContentParser(reading).readElement(scanner);
  const missing = [...repairs.prefixes].filter((prefix) => !findAttribute(root, `xmlns:${prefix}`));
  const declarations = missing.map((prefix) => namespaceDeclaration(prefix, namespaceForUndeclared(prefix)));
  return missing.length > 0 ? withAttributes(root, [...root.attributes, ...declarations]) : root;
}

function withoutPadding(text: string, repairs: Repairs): string {
  const offset = text.indexOf('\0');
  if (offset < 0 || /[^\0 \t\r\n]/.test(text.slice(offset))) return text;
  repairs.note(
    'trailing-nul',
    `${illegalCharacter(0, false)}. The file ends in NUL characters: remove them`,
    text,
    offset,
  );
  return text.replaceAll('\0', '');
}

function readChildren(
  scanner: Scanner,
  reading: Reading,
  { documentURI, repairs }: { documentURI: string | null; repairs: Repairs },
): { children: Child[]; gaps: string[] } {
  const children: Child[] = [];
  const gaps: string[] = [];
  let doctype: { head: DoctypeHead; source: string; index: number } | undefined;
  let root: ElementNode | undefined;
  for (gaps.push(scanner.space()); !scanner.isAtEnd; gaps.push(scanner.space())) {
    const start = scanner.position;
    if (scanner.sees('<!--')) {
      children.push(readComment(scanner, reading));
    } else if (scanner.sees('<?')) {
      children.push(readInstruction(scanner, reading));
    } else if (scanner.sees('<!DOCTYPE') && !doctype && !root) {
      const head = readDoctype(scanner, reading, documentURI);
      doctype = { head, source: scanner.source.slice(start, scanner.position), index: children.length };
    } else if (!root && scanner.sees('<') && !scanner.sees('<!') && !scanner.sees('</')) {
      root = readRoot(scanner, reading, repairs);
      children.push(root);
    } else {
      failOutsideRoot(scanner, root);
    }
  }
  if (!root) scanner.fail(scanner.source === '' ? 'The input is empty' : 'The document has no root element');
  // Last, because only now is it known which external entities were read.
  if (doctype) children.splice(doctype.index, 0, doctypeNode(doctype.head, doctype.source, reading));
  reading.budget.addNodes(children.length);
  return { children, gaps };
}

/** Parses an XML document. Throws a `ParseError` if it is not well-formed, and a `LimitError` if it is too large. */
export function parseXml(source: Source, options?: ParseXmlOptions): DocumentNode {
  const input = toTextOrBytes(source, 'the source');
  const settings = expectOptions(options);
  const documentURI = expectStringOrNull(settings.documentURI, 'documentURI');
  const reading = startReading(settings);
  const repairs = repairsFor(settings);
  if (settings.resolveEntity !== undefined) expectFunction(settings.resolveEntity, 'resolveEntity');
  reading.resolveEntity = settings.resolveEntity;
  reading.budget.addInput(input.length);
  const { text: padded, encoding } =
    typeof input === 'string'
      ? { text: input, encoding: null }
      : decodeXml(input, settings.encoding, repairs);
  const text = withoutPadding(padded, repairs);
  reading.budget.precheckNodeCount(text, OPAQUE_IN_XML);

  const scanner = new Scanner(text);
  const bom = scanner.match(/\uFEFF/y) ?? undefined;
  if (scanner.match(/[ \t\r\n\uFEFF]+(?=<\?xml\s)/y))
    repairs.note('leading-space', LATE_DECLARATION, text, scanner.position);
  const start = scanner.position;
  const declaration = readDeclaration(scanner);
  const declared = text.slice(start, scanner.position);
  reading.isXml11 = scanner.isXml11 = declaration.xmlVersion === '1.1';
  reading.isStandalone = declaration.xmlStandalone;
  reading.lineEnd = commonLineEnd(text);
  scanner.checkCharacters(reading);
  const { children, gaps } = readChildren(scanner, reading, { documentURI, repairs });

  const hasGaps = gaps.some((gap) => gap !== '');
  const spelling = respell(undefined, {
    bom: bom ?? (encoding && isUtf16(encoding) ? '' : undefined),
    source: declared === usualDeclaration(declaration) ? undefined : declared,
    lineEnd: reading.lineEnd === '\n' ? undefined : reading.lineEnd,
    pairs: encoding ? unusualBytePairs(input as Uint8Array, text, encoding) : undefined,
    gaps: hasGaps ? list(gaps) : undefined,
    labels: hasGaps ? labelsOf(children) : undefined,
  });
  const inputEncoding = encoding?.name ?? null;
  return makeDocument(
    {
      ...declaration,
      documentURI,
      inputEncoding,
      childNodes: list(children),
      spelling: respell(reading.keepsSpelling ? spelling : undefined, {
        overridden: overriddenLabel(declaration, encoding),
      }),
    },
    NORMAL,
  );
}

keepSpecimens(
  new ContentParser(new Reading({})),
  new Scanner(''),
  new NodeRun(),
  parseXml(`<a b="" c=''>d&#101;<f /><!----></a>`),
);
