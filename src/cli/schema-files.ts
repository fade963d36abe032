/** Which schemas a document names, and compiling each only once. */

import type { Schema, ValidationError } from '../changes/normalize/schema.js';
import { isDocumentType, isElement, isProcessingInstruction } from '../core/node/guards.js';
import type { DocumentNode, DocumentTypeNode, ElementNode } from '../core/node/types.js';
import { getAttribute } from '../core/tree/attributes.js';
import { resolveUri } from '../core/tree/base-uri.js';
import { nodeAt } from '../core/tree/cursor.js';
import { documentElement } from '../core/tree/read.js';
import { getOrCreate } from '../core/util/sequences.js';
import { parseXml } from '../formats/xml/read/parse.js';
import { compileDtd } from '../validation/dtd/compile.js';
import { compileRelaxNg } from '../validation/relaxng/compile.js';
import { validate } from '../validation/schema.js';
import { type CatalogOrder, FileResolver, type LocalFile } from './file-resolver.js';
import { nameOf, withFileNames } from './local-files.js';

/** How each language is known: by an `xml-model`'s `schematypens` or `type`, or else by the end of a file's name. */
const LANGUAGES = [
  { name: 'Schematron', extension: '.sch', declared: /schematron/ },
  { name: 'RELAX NG compact', extension: '.rnc', declared: /relax-ng-compact-syntax/ },
  { name: 'RELAX NG', extension: '.rng', declared: /relaxng\.org\/ns\/structure/ },
  { name: 'DTD', extension: '.dtd', declared: /xml-dtd/ },
  { name: 'XML Schema', extension: '.xsd', declared: /XMLSchema/ },
  { name: 'NVDL', extension: '.nvdl', declared: /nvdl/ },
] as const;

export interface SchemaReference {
  readonly href: string;
  readonly baseURI: string | null;
  readonly language: (typeof LANGUAGES)[number]['name'] | undefined;
}

export function referenceTo(href: string, baseURI: string | null, declaration = ''): SchemaReference {
  const byName = LANGUAGES.find(({ extension }) => href.toLowerCase().endsWith(extension))?.name;
  const declared = LANGUAGES.find(({ declared }) => declared.test(declaration))?.name;
  // Both syntaxes of RELAX NG have one namespace.
  const isCompact = declared === 'RELAX NG' && byName === 'RELAX NG compact';
  return { href, baseURI, language: isCompact ? byName : (declared ?? byName) };
}

function pseudoAttributes(data: string): ElementNode {
  try {
    return documentElement(parseXml(`<xml-model ${data}/>`)) as ElementNode;
  } catch {
    throw new Error(`<?xml-model ${data}?> is not made of name="value" pairs`);
  }
}

/** The `xml-model` instructions before the root. One in a named group only counts on request, so it is left out. */
export function modelsOf({ childNodes, documentURI }: DocumentNode): SchemaReference[] {
  return childNodes.slice(0, childNodes.findIndex(isElement)).flatMap((node) => {
    if (!isProcessingInstruction(node) || node.target !== 'xml-model') return [];
    const model = pseudoAttributes(node.data);
    const [href, type, namespace, group] = ['href', 'type', 'schematypens', 'group'].map((name) =>
      getAttribute(model, name),
    );
    if (!href) throw new Error(`<?xml-model ${node.data}?> has no href`);
    return group ? [] : referenceTo(href, documentURI, `${type} ${namespace}`);
  });
}

/** Documents may each have a DTD of their own, so only the latest are kept. */
const KEPT_DOCTYPES = 16;

export class SchemaFiles {
  /** A schema that can't be compiled is not tried again. */
  private readonly files = new Map<string, Schema | Error>();
  private readonly doctypes = new Map<string, Schema>();

  constructor(private readonly catalogs: CatalogOrder) {}

  /** Throws an error that is no `ParseError`, since the fault is not the document's. */
  compile({ href, baseURI, language }: SchemaReference): Schema {
    const name = nameOf(resolveUri(href, baseURI));
    if (!language)
      throw new Error(`The language of ${name} is unknown. Its name must end in .rng, .rnc or .dtd`);
    if (language !== 'DTD' && !language.startsWith('RELAX NG'))
      throw new Error(`${name} is in ${language}, which is not supported. RELAX NG and DTDs are`);
    const resolver = new FileResolver(this.catalogs);
    const { uri, bytes } = resolver.completely(() =>
      resolver.find({ publicId: null, systemId: href, baseURI }),
    ) as LocalFile;
    const schema = getOrCreate(this.files, `${language} ${uri}`, () => {
      const options = { documentURI: uri, resolveEntity: resolver.resolveEntity };
      try {
        // RELAX NG fails by itself for a file that it needs, and it needs no DTD that its own files name.
        return language === 'DTD'
          ? resolver.completely(() => compileDtd(bytes, options))
          : resolver.blamingMissing(() =>
              compileRelaxNg(bytes, { ...options, compact: language === 'RELAX NG compact' }),
            );
      } catch (error) {
        const reason = withFileNames((error as Error).message.split('\n')[0]);
        return new Error(`The schema ${name} can't be used: ${reason}`);
      }
    });
    if (schema instanceof Error) throw schema;
    return schema;
  }

  /** The document's own DTD. */
  compileDoctype(
    doc: DocumentNode,
    { nodeName, publicId, systemId, internalSubset }: DocumentTypeNode,
  ): Schema {
    const { documentURI, xmlStandalone, xmlVersion } = doc;
    const files = [
      systemId && resolveUri(systemId, documentURI),
      internalSubset && resolveUri('.', documentURI),
    ];
    const key = JSON.stringify([nodeName, publicId, internalSubset, files, xmlStandalone, xmlVersion]);
    const resolver = new FileResolver(this.catalogs);
    const schema = getOrCreate(this.doctypes, key, () =>
      resolver.completely(() => compileDtd(doc, { documentURI, resolveEntity: resolver.resolveEntity })),
    );
    // An error in an internal subset names the file and the line, which are not those of the next document.
    const isAtDoctype = ({ path }: ValidationError): boolean => isDocumentType(nodeAt(doc, path));
    if (internalSubset && validate(doc, schema).some(isAtDoctype)) this.doctypes.delete(key);
    if (this.doctypes.size > KEPT_DOCTYPES) this.doctypes.delete([...this.doctypes.keys()][0]);
    return schema;
  }
}
