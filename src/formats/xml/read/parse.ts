/**
 * The XML parser: a non-validating processor of XML 1.0 and 1.1 with namespaces. It descends through the standard's
 * productions in one pass and builds frozen records directly, with no stream of tokens or events between.
 *
 * Invariants:
 * - Only entities recurse, and `maxEntityDepth` bounds them. Open elements are on a stack of the parser's own.
 * - Each text has its own `Scanner`: the document, the external subset, and an entity's replacement text. So markup
 *   can't begin in one entity and end in another, and `scanner.origin` says whether we are in the document itself.
 * - Hints are only recorded in the document itself, and only where the serializer would write something else.
 * - Each node and each expansion is charged to one `Budget`, which throws when a limit is passed.
 * - What comes out is valid and normal, so it is sealed without a second check.
 *
 * For example, in `<!DOCTYPE a [<!ENTITY e "hi">]><a k='v'>&e; &#65;</a>` the DTD parser declares `e`. The
 * attribute `k` gets the hint `quote: "'"`. For `&e;` the text parser has "hi" read from a scanner of its own, and
 * adds it to the open text. The result is one Text node, "hi A", with two marks that say that "hi" was `&e;` and
 * "A" was `&#65;`.
 *
 *   this file, fragment.ts              The productions `document` and `content`; options.ts has their options
 *   declaration.ts                      The XML declaration, and decoding bytes
 *   dtd-parser.ts, dtd-input.ts         The DTD's declarations; its parameter entities
 *   content-parser.ts                   Tags and the stack of open elements
 *   attribute-parser.ts                 Attributes, their defaults and their namespaces
 *   text-parser.ts                      Text, references, and the expansion of entities
 *   markup.ts                           Comments, instructions and CDATA sections
 *   scanner.ts, name-table.ts           Tokens; names
 *   context.ts                          What all of them share
 *   repairs.ts, reference-repairs.ts    The option `recover`
 *   incremental.ts, element-reuse.ts    Parsing an edited text with the help of the parse before
 */

import { expectFunction, expectOptions, expectStringOrNull } from '../../../core/node/arguments.js';
import { LimitError, ParseError } from '../../../core/node/errors.js';
import { pinHiddenClasses } from '../../../core/node/hidden-classes.js';
import {
  list,
  makeDocument,
  makeDocumentType,
  makeEntity,
  withAttributes,
} from '../../../core/node/records.js';
import { NORMAL } from '../../../core/node/seal.js';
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
import { Budget } from '../../shared/limits.js';
import { commonLineEnd } from '../../shared/source-position.js';
import { illegalCharacter } from '../characters.js';
import { namespaceDeclaration } from '../namespace-scope.js';
import { type DoctypeFields, labelsOf, usualDeclaration, usualDoctype } from '../prolog.js';
import { ContentParser } from './content-parser.js';
import { type EntityResolver, ParseContext, type ParseSettings } from './context.js';
import { decodeXml, overriddenLabel, readDeclaration } from './declaration.js';
import { readDoctype } from './dtd-parser.js';
import { LATE_DECLARATION, readComment, readInstruction } from './markup.js';
import { OPAQUE_IN_XML, type ParseXmlFragmentOptions, repairsFor, settingsFor } from './options.js';
import { namespaceForUndeclared, type Repairs } from './repairs.js';
import { Scanner } from './scanner.js';
import { NodeBuffer } from './text-parser.js';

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
 * The declared entities as nodes. One that the document doesn't use may be malformed or huge, and that must not
 * fail the parse. So they are read in a separate context, which has its own budget and fetches nothing, and a
 * failure only leaves an entity without children.
 */
function entityNodes(context: ParseContext): EntityNode[] {
  const { dtd, isXml11, budget } = context;
  const separate = new ParseContext({
    dtd,
    isXml11,
    budget: new Budget(budget.limits),
    keepsReferences: true,
  });
  let parser = new ContentParser(separate);
  let isOverBudget = false;
  return [...context.dtd.entities.values()].map((entity) => {
    const { isDeclaredOutside: _, nodeName, ...fields } = entity;
    let children: readonly ContentNode[] | null = null;
    try {
      if (!isOverBudget) children = parser.text.expand(entity, new Scanner(''), 0, parser);
    } catch (error) {
      if (!(error instanceof ParseError || error instanceof LimitError)) throw error;
      isOverBudget = error instanceof LimitError;
      separate.openEntities.clear();
      parser = new ContentParser(separate);
    }
    return makeEntity(nodeName, { ...fields, childNodes: list(children ?? []) });
  });
}

function doctypeNode(fields: DoctypeFields, source: string, context: ParseContext): DocumentTypeNode {
  const { notations, attributeLists, elementContent } = context.dtd;
  const isSpelled = context.keepsSpelling && source !== usualDoctype(fields, context.lineEnd);
  return makeDocumentType(fields.nodeName, {
    ...fields,
    entities: list(entityNodes(context)),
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

/**
 * A text without the NUL characters that some programs pad a file with. To have them is a fault that `recover`
 * mends.
 */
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

/** Reads one document. Its protected methods are the steps that `IncrementalParser` can often spare. */
export class DocumentParser {
  protected readonly documentURI: string | null;
  protected readonly repairs: Repairs;
  private readonly settings: ParseSettings;

  constructor(private readonly options: ParseXmlOptions) {
    const { documentURI, resolveEntity } = options;
    this.documentURI = expectStringOrNull(documentURI, 'documentURI');
    this.settings = { ...settingsFor(options), resolveEntity };
    this.repairs = repairsFor(options);
    if (resolveEntity !== undefined) expectFunction(resolveEntity, 'resolveEntity');
  }

  parse(input: string | Uint8Array): DocumentNode {
    const { documentURI, repairs, settings } = this;
    settings.budget.addInput(input.length);
    const { text: padded, encoding } =
      typeof input === 'string'
        ? { text: input, encoding: null }
        : decodeXml(input, this.options.encoding, repairs);
    const text = this.isKnownLegal({ isXml11: false }) ? padded : withoutPadding(padded, repairs);
    settings.budget.precheckNodeCount(text, OPAQUE_IN_XML);

    const scanner = new Scanner(text);
    const bom = scanner.match(/\uFEFF/y) ?? undefined;
    if (scanner.match(/[ \t\r\n\uFEFF]+(?=<\?xml\s)/y))
      repairs.note('leading-space', LATE_DECLARATION, text, scanner.position);
    const start = scanner.position;
    const declaration = readDeclaration(scanner);
    const declared = text.slice(start, scanner.position);
    const context = this.contextFor({
      ...settings,
      isXml11: declaration.xmlVersion === '1.1',
      isStandalone: declaration.xmlStandalone,
      lineEnd: this.commonLineEnd(text),
    });
    scanner.isXml11 = context.isXml11;
    if (!this.isKnownLegal(context)) scanner.checkCharacters(context);
    const { children, gaps } = this.readChildren(scanner, context);

    const hasGaps = gaps.some((gap) => gap !== '');
    const spelling = respell(undefined, {
      bom: bom ?? (encoding && isUtf16(encoding) ? '' : undefined),
      source: declared === usualDeclaration(declaration) ? undefined : declared,
      lineEnd: context.lineEnd === '\n' ? undefined : context.lineEnd,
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
        spelling: respell(context.keepsSpelling ? spelling : undefined, {
          overridden: overriddenLabel(declaration, encoding),
        }),
      },
      NORMAL,
    );
  }

  /** Whether all characters are known to be legal in a version of XML, so that the text needs no search for others. */
  protected isKnownLegal(_version: { readonly isXml11: boolean }): boolean {
    return false;
  }

  protected commonLineEnd(text: string): string {
    return commonLineEnd(text);
  }

  protected contextFor(settings: ParseSettings): ParseContext {
    return new ParseContext(settings);
  }

  /**
   * Reads the DTD into `context`. The result makes its record, and is called after the root: only then is it known
   * which external entities were read.
   */
  protected readDoctype(scanner: Scanner, context: ParseContext): () => DocumentTypeNode {
    const start = scanner.position;
    const fields = readDoctype(scanner, context, this.documentURI);
    const source = scanner.source.slice(start, scanner.position);
    return () => doctypeNode(fields, source, context);
  }

  protected readElement(scanner: Scanner, context: ParseContext): ElementNode {
    return new ContentParser(context).readElement(scanner);
  }

  /** Reads the root element, and declares on it the prefixes that `recover` found undeclared. */
  private readRoot(scanner: Scanner, context: ParseContext): ElementNode {
    scanner.repairs = this.repairs;
    const root = this.readElement(scanner, context);
    const declarations = [...this.repairs.prefixes]
      .filter((prefix) => !findAttribute(root, `xmlns:${prefix}`))
      .map((prefix) => namespaceDeclaration(prefix, namespaceForUndeclared(prefix)));
    return declarations.length > 0 ? withAttributes(root, [...root.attributes, ...declarations]) : root;
  }

  /** Reads all that follows the XML declaration. `gaps` is the white space before each child and after the last. */
  private readChildren(scanner: Scanner, context: ParseContext): { children: Child[]; gaps: string[] } {
    const children: Child[] = [];
    const gaps: string[] = [];
    let doctype: { makeRecord: () => DocumentTypeNode; index: number } | undefined;
    let root: ElementNode | undefined;
    for (gaps.push(scanner.space()); !scanner.isAtEnd; gaps.push(scanner.space())) {
      if (scanner.sees('<!--')) {
        children.push(readComment(scanner, context));
      } else if (scanner.sees('<?')) {
        children.push(readInstruction(scanner, context));
      } else if (scanner.sees('<!DOCTYPE') && !doctype && !root) {
        doctype = { makeRecord: this.readDoctype(scanner, context), index: children.length };
      } else if (!root && scanner.sees('<') && !scanner.sees('<!') && !scanner.sees('</')) {
        root = this.readRoot(scanner, context);
        children.push(root);
      } else {
        failOutsideRoot(scanner, root);
      }
    }
    if (!root)
      scanner.fail(scanner.source === '' ? 'The input is empty' : 'The document has no root element');
    if (doctype) children.splice(doctype.index, 0, doctype.makeRecord());
    context.budget.addNodes(children.length);
    return { children, gaps };
  }
}

/** Parses an XML document. Throws a `ParseError` if it is not well-formed, and a `LimitError` if it is too large. */
export function parseXml(source: Source, options?: ParseXmlOptions): DocumentNode {
  const input = toTextOrBytes(source, 'the source');
  return new DocumentParser(expectOptions(options)).parse(input);
}

pinHiddenClasses(
  new ContentParser(new ParseContext({ budget: new Budget({}) })),
  new Scanner(''),
  new NodeBuffer(),
  parseXml(`<a b="" c=''>d&#101;<f /><!----></a>`),
);
