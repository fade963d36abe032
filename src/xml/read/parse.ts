/** XML's `document` production, and the options of a parse. */

import { isUtf16, type Source, toTextOrBytes } from '../../markup/encodings.js';
import type { Budget, Limits, Opaque } from '../../markup/limits.js';
import {
  expectBoolean,
  expectFunction,
  expectOneOf,
  expectOptions,
  expectStringOrNull,
} from '../../node/arguments.js';
import { LimitError, ParseError } from '../../node/errors.js';
import { list, makeDocument, makeDocumentType, makeEntity } from '../../node/records.js';
import { NORMAL } from '../../node/seal.js';
import { keepSpecimens } from '../../node/specimens.js';
import { respell } from '../../node/spelling.js';
import type {
  ContentNode,
  DocumentNode,
  DocumentTypeNode,
  ElementNode,
  EntityNode,
} from '../../node/types.js';
import { commonLineEnd } from '../characters.js';
import type { NamespaceScope } from '../namespace-scope.js';
import { type DoctypeHead, labelsOf, usualDeclaration, usualDoctype } from '../prolog.js';
import { ContentParser } from './content-parser.js';
import { decodeXml, overriddenLabel, readDeclaration } from './declaration.js';
import { readDoctype } from './dtd-parser.js';
import { readComment, readInstruction } from './markup.js';
import { type EntityResolver, Reading } from './reading.js';
import { Scanner } from './scanner.js';
import { NodeRun } from './text-parser.js';

/** Options of `parseXml`. */
export interface ParseXmlOptions extends Limits {
  /** `'expand'`, the default, puts an entity's content in its place. `'keep'` gives EntityReference nodes. */
  readonly entityReferences?: 'expand' | 'keep';
  /** The document's URI, which is the base of its relative ones. */
  readonly documentURI?: string | null;
  /** Reads an external subset or entity. Without it nothing outside the source is read. */
  readonly resolveEntity?: EntityResolver;
  /** The encoding of bytes, in place of what they declare. */
  readonly encoding?: string;
  /** `false` records no spelling hints. */
  readonly spelling?: boolean;
}

type Child = DocumentNode['childNodes'][number];

const OPAQUE: readonly Opaque[] = [
  ['<!--', '-->'],
  ['<!\\[CDATA\\[', '\\]\\]>'],
  ['<\\?', '\\?>'],
];

function startReading(options: ParseXmlOptions): Reading {
  const reading = new Reading(options);
  reading.keepsReferences =
    expectOneOf(options.entityReferences ?? 'expand', ['expand', 'keep'], 'entityReferences') === 'keep';
  reading.keepsSpelling = expectBoolean(options.spelling ?? true, 'spelling');
  if (options.resolveEntity !== undefined) expectFunction(options.resolveEntity, 'resolveEntity');
  reading.resolveEntity = options.resolveEntity;
  return reading;
}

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

function readChildren(
  scanner: Scanner,
  reading: Reading,
  documentURI: string | null,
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
      root = new ContentParser(reading).readElement(scanner);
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
  reading.budget.addInput(input.length);
  const { text, encoding } =
    typeof input === 'string' ? { text: input, encoding: null } : decodeXml(input, settings.encoding);
  reading.budget.foresee(text, OPAQUE);

  const scanner = new Scanner(text);
  const bom = scanner.match(/\uFEFF/y) ?? undefined;
  const declaration = readDeclaration(scanner);
  const declared = text.slice(bom?.length, scanner.position);
  reading.isXml11 = scanner.isXml11 = declaration.xmlVersion === '1.1';
  reading.isStandalone = declaration.xmlStandalone;
  reading.lineEnd = commonLineEnd(text);
  scanner.checkCharacters(reading);
  const { children, gaps } = readChildren(scanner, reading, documentURI);

  const hasGaps = gaps.some((gap) => gap !== '');
  const spelling = respell(undefined, {
    bom: bom ?? (encoding && isUtf16(encoding) ? '' : undefined),
    source: declared === usualDeclaration(declaration) ? undefined : declared,
    lineEnd: reading.lineEnd === '\n' ? undefined : reading.lineEnd,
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

/** Parses content as it would be read inside an element with some namespaces in scope. */
export function parseXmlContent(text: string, scope: NamespaceScope, budget: Budget): readonly ContentNode[] {
  budget.addInput(text.length);
  budget.foresee(text, OPAQUE);
  const scanner = new Scanner(text);
  scanner.checkCharacters({ isXml11: false });
  const nodes = new ContentParser(Object.assign(new Reading({}), { budget }), scope).readEntity(scanner);
  budget.addNodes(nodes.length);
  return nodes;
}

keepSpecimens(
  new ContentParser(new Reading({})),
  new Scanner(''),
  new NodeRun(),
  parseXml(`<a b="" c=''>d&#101;<f /><!----></a>`),
);
