/** Runs the DTD parser on a document's type, or on a DTD's own text. */

import { ParseError } from '../../core/node/errors.js';
import type { DocumentNode, DocumentTypeNode } from '../../core/node/types.js';
import type { Budget } from '../../formats/shared/limits.js';
import { declareEntity } from '../../formats/xml/dtd.js';
import { usualDoctype } from '../../formats/xml/prolog.js';
import type { EntityResolver } from '../../formats/xml/read/context.js';
import { DeclarationReader, type Declarations } from './declarations.js';
import { FileScanner, ValidatingContext, ValidatingInput } from './input.js';

export interface ReadSettings {
  readonly budget: Budget;
  readonly documentURI: string | null;
  readonly resolveEntity: EntityResolver | undefined;
}

export interface ReadDtd {
  readonly declarations: Declarations;
  /** The messages of the errors in the DTD itself. */
  readonly faults: readonly string[];
  /** Whether a part of it is missing. The faults then say only that. */
  readonly isIncomplete: boolean;
}

function read(
  context: ValidatingContext,
  input: ValidatingInput,
  start: (reader: DeclarationReader) => void,
): ReadDtd {
  const reader = new DeclarationReader(context, input);
  const { faults, gaps } = context;
  try {
    start(reader);
    reader.finish();
  } catch (error) {
    // What follows a gap may only look malformed, for want of an entity.
    if (!(error instanceof ParseError) || gaps.size === 0) throw error;
  }
  const { dtd, elements, attributes } = reader;
  const isIncomplete = gaps.size > 0;
  return {
    declarations: { dtd, elements, attributes },
    faults: [...(isIncomplete ? gaps : faults)],
    isIncomplete,
  };
}

const lineEndsIn = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/[^\n]+/g, '');

/** A document type's declaration, with line ends added so that it and its subset are on the lines that they have in the file. */
function textOf(document: DocumentNode, doctype: DocumentTypeNode): string {
  const index = document.childNodes.indexOf(doctype);
  const { source = '', gaps = [] } = document.spelling ?? {};
  const siblings = document.childNodes
    .slice(0, index)
    .map((node) => `${node.spelling?.before ?? ''} ${'data' in node ? node.data : ''}`);
  const before = lineEndsIn([source, ...gaps.slice(0, index + 1), ...siblings].join(' '));
  const inside = lineEndsIn(doctype.spelling?.source?.split('[', 1)[0] ?? '');
  return before + usualDoctype(doctype, '\n').replace(' ', ` ${inside}`);
}

export function readDocumentType(
  document: DocumentNode,
  doctype: DocumentTypeNode,
  settings: ReadSettings,
): ReadDtd {
  const { budget, documentURI } = settings;
  const context = new ValidatingContext({ ...settings, isXml11: document.xmlVersion === '1.1' });
  const scanner = new FileScanner(textOf(document, doctype), null, documentURI ?? 'the document');
  budget.addInput(scanner.source.length);
  scanner.space();
  return read(context, new ValidatingInput(context, scanner, documentURI), (reader) => reader.readDoctype());
}

export function readExternalSubset(text: string, settings: ReadSettings): ReadDtd {
  const { budget, documentURI } = settings;
  const isXml11 = /^\uFEFF?<\?xml\s+version\s*=\s*["']1\.1["']/.test(text);
  const context = new ValidatingContext({ ...settings, isXml11 });
  const file = documentURI ?? 'the DTD';
  const scanner = new FileScanner(text, null, file);
  const subset = declareEntity('', { systemId: file, isDeclaredOutside: true });
  budget.addInput(text.length);
  context.setText(subset, text, { scanner, offset: 0, label: file });
  return read(context, new ValidatingInput(context, scanner, documentURI), (reader) =>
    reader.readSubset(subset),
  );
}
