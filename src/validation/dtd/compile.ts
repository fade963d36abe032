/**
 * Compiles a DTD. A record keeps no content models, so the DTD is read again, by the XML parser's own DTD parser.
 *
 * Each of XML's validity constraints is checked in one place:
 *
 *   declarations.ts, input.ts               Those on the DTD itself, once, as it is read
 *   content-model.ts, attribute-types.ts    Content models and attributes, as patterns
 *   element-checks.ts                       What patterns can't see, such as a comment in an EMPTY element
 *   standalone.ts                           The standalone declaration
 *   this file                               The root's name
 */

import type { Schema } from '../../changes/normalize/schema.js';
import { expectFunction, expectOptions, expectStringOrNull, isObject } from '../../core/node/arguments.js';
import { DOCUMENT_NODE } from '../../core/node/constants.js';
import { isDocumentType, isElement } from '../../core/node/guards.js';
import { ownTyped } from '../../core/node/own.js';
import type { DocumentNode, TreeNode } from '../../core/node/types.js';
import { doctypeIn } from '../../core/tree/read.js';
import { type Source, toTextOrBytes } from '../../formats/shared/encodings.js';
import { Budget, type Limits } from '../../formats/shared/limits.js';
import type { EntityResolver } from '../../formats/xml/read/context.js';
import { decodeXml } from '../../formats/xml/read/declaration.js';
import type { Finding, Grammar } from '../grammar.js';
import { NOT_ALLOWED, Patterns } from '../patterns.js';
import { createSchema } from '../schema.js';
import { DtdPatterns } from './content-model.js';
import { checkElement, checkUnsatisfiable } from './element-checks.js';
import { type ReadDtd, readDocumentType, readExternalSubset } from './read.js';
import { StandaloneCheck } from './standalone.js';

/** Options of `compileDtd`. The limits are those of `parseXml`. */
export interface CompileDtdOptions extends Limits {
  /** The URI of the document or the DTD, which is the base of its relative ones. By default the document's own. */
  readonly documentURI?: string | null;
  /** Reads the external subset and its modules. Without it nothing outside the first argument is read. */
  readonly resolveEntity?: EntityResolver;
}

const NO_DOCTYPE =
  'The document has no document type, so there is no DTD to check it against. Add one, or pass compileDtd the text of a DTD';

const NO_ELEMENTS = 'The DTD declares no elements, so no document is valid under it';

const unusable = (messages: readonly string[]): Grammar => ({
  patterns: new Patterns(),
  start: NOT_ALLOWED,
  ignoresNamespaces: true,
  checkRoot: (root) => ({ findings: atDoctype(root, messages), isFatal: true }),
});

function atDoctype(root: TreeNode, messages: readonly string[]): Finding[] {
  const index = root.nodeType === DOCUMENT_NODE ? root.childNodes.findIndex(isDocumentType) : -1;
  return messages.map((message) => ({ path: index < 0 ? [] : [index], message }));
}

/** `enforced` is the name that the patterns hold the root to, if any. They report a root that has another. */
function checkRootName(document: DocumentNode, rootName: string, enforced: string | null): Finding[] {
  const name = doctypeIn(document)?.nodeName ?? rootName;
  const actual = document.childNodes.find(isElement)?.nodeName ?? name;
  if (actual === name || actual !== (enforced ?? actual)) return [];
  return atDoctype(document, [`The document type names <${name}>, but the root is <${actual}>`]);
}

/** `rootName` is `null` for a DTD that is no document's own. It then has no say on the root, or on `standalone`. */
function grammarOf({ declarations, faults, isIncomplete }: ReadDtd, rootName: string | null): Grammar {
  if (declarations.elements.size === 0 && !isIncomplete) return unusable([...faults, NO_ELEMENTS]);
  const compiled = new DtdPatterns(declarations);
  const { patterns, elements, unsatisfiable } = compiled;
  const enforced = rootName !== null && elements.has(rootName) ? rootName : null;
  const standalone = new StandaloneCheck(declarations);
  const checkDocument = (root: TreeNode): Finding[] =>
    isIncomplete || rootName === null || root.nodeType !== DOCUMENT_NODE
      ? []
      : [...checkRootName(root, rootName, enforced), ...(root.xmlStandalone ? standalone.check(root) : [])];
  return {
    patterns,
    start: enforced === null ? patterns.choice([...elements.values()]) : compiled.element(enforced),
    ignoresNamespaces: true,
    attributeTypes: (element, name) => declarations.dtd.attribute(element, name)?.type,
    checkElement: (element) =>
      (unsatisfiable.has(element.nodeName) ? checkUnsatisfiable : checkElement)(element, declarations),
    checkRoot: (root) => ({
      findings: [...atDoctype(root, faults), ...checkDocument(root)],
      isFatal: isIncomplete,
    }),
  };
}

/**
 * Compiles a document's DTD, or the text or bytes of a `.dtd` file, for `validate`. Throws a `ParseError` if the DTD
 * is not well-formed. Its other mistakes, and a module that was not read, are errors that `validate` gives.
 *
 * @example validate(doc, compileDtd(doc, { resolveEntity }))
 */
export function compileDtd(source: DocumentNode | Source, options?: CompileDtdOptions): Schema {
  const given = expectOptions(options);
  const { resolveEntity } = given;
  if (resolveEntity !== undefined) expectFunction(resolveEntity, 'resolveEntity');
  const documentURI = expectStringOrNull(given.documentURI, 'documentURI');
  const settings = { budget: new Budget(given), resolveEntity, documentURI };
  if (!isObject(source) || !('nodeType' in source)) {
    const input = toTextOrBytes(source, 'a DTD that is not given as its document');
    const text = typeof input === 'string' ? input : decodeXml(input, undefined).text;
    return createSchema(grammarOf(readExternalSubset(text, settings), null));
  }
  const document = ownTyped(source as DocumentNode, [DOCUMENT_NODE], 'a document, or the text of a DTD');
  const doctype = doctypeIn(document);
  if (!doctype) return createSchema(unusable([NO_DOCTYPE]));
  const dtd = readDocumentType(document, doctype, {
    ...settings,
    documentURI: documentURI ?? document.documentURI,
  });
  return createSchema(grammarOf(dtd, doctype.nodeName));
}
