import { documentType, htmlDocument, inNamespace } from '../../core/node/builders.js';
import { DOCUMENT_TYPE_NODE, HTML_NAMESPACE, SVG_NAMESPACE } from '../../core/node/constants.js';
import { describeNode, fail, quote } from '../../core/node/errors.js';
import { checkName, prefixOf, validateAndExtract } from '../../core/node/names.js';
import { makeDocument, makeDocumentType } from '../../core/node/records.js';
import type { DocumentTypeNode } from '../../core/node/types.js';
import { toData, toNewNode, toNullable, toText } from '../algorithms/conversions.js';
import { Handle } from '../algorithms/handle.js';
import { hasFeature, isOurFeature } from '../algorithms/standards.js';
import type { DraftDocument } from './document.js';
import type { DraftDocumentType } from './document-type.js';
import { checkConstruction, defineInterface } from './web-idl.js';

const CONTENT_TYPES = /* @__PURE__ */ new Map<string | null, string>([
  [HTML_NAMESPACE, 'application/xhtml+xml'],
  [SVG_NAMESPACE, 'image/svg+xml'],
]);

/** The DOM's DOMImplementation. The documents that it makes last as long as the draft. */
export class DraftImplementation {
  readonly #document: Handle;

  constructor(document: Handle) {
    checkConstruction(new.target, document instanceof Handle);
    this.#document = document;
  }

  /** Always true by default. With `standard: 'level3'`, true only for Core, XML and XMLVersion. */
  hasFeature(feature = '', version: string | null = null): boolean {
    return hasFeature(this.#document.standard, feature, version);
  }

  /** This object for the features Core, XML and XMLVersion, and `null` for any other. */
  getFeature(feature: string, version: string | null = null): this | null {
    return isOurFeature(feature, version) ? this : null;
  }

  /** A new `<!DOCTYPE>` that declares nothing. No DTD is loaded. */
  createDocumentType(
    qualifiedName: string,
    publicId: string | null,
    systemId: string | null,
  ): DraftDocumentType {
    const name = toText(qualifiedName);
    const { ownsDoctypes, absentIdentifier } = this.#document.standard;
    if (!ownsDoctypes) validateAndExtract(prefixOf(checkName(name)) || null, name);
    else if (/[\t\n\f\r \0>]/.test(name)) fail('InvalidCharacterError', `${quote(name)} is not a legal name`);
    const toId = absentIdentifier === null ? toData : toText;
    const doctype = this.#document.create(
      makeDocumentType(name, { publicId: toId(publicId), systemId: toId(systemId) }),
    );
    if (!ownsDoctypes) doctype.owner = null;
    return doctype.draftNode as DraftDocumentType;
  }

  /** A new XML document, with a root element if a name is given. */
  createDocument(
    namespace: string | null,
    qualifiedName: string | null,
    doctype: DraftDocumentType | DocumentTypeNode | null = null,
  ): DraftDocument {
    const { standard } = this.#document;
    const handle = this.#document.create(
      makeDocument({ contentType: CONTENT_TYPES.get(namespace) ?? 'application/xml' }),
    );
    const document = handle.draftNode as DraftDocument;
    const type = doctype === null ? null : toNewNode(handle, doctype);
    if (type && type.record.nodeType !== DOCUMENT_TYPE_NODE) {
      throw new TypeError(`Expected a document type, but got ${describeNode(type.record)}`);
    }
    if (qualifiedName === null && toNullable(namespace) !== null && !standard.adopts) {
      fail('NamespaceError', "A document without a root element can't have a namespace");
    }
    const hasRoot = standard.adopts ? toData(qualifiedName) !== '' : qualifiedName !== null;
    const root = hasRoot ? document.createElementNS(namespace, qualifiedName as string) : null;
    if (type) document.appendChild(type.draftNode as DraftDocumentType);
    if (root) document.appendChild(root);
    return document;
  }

  /** A new page with a document type, `html`, `head` and `body`, and a `title` if one is given. */
  createHTMLDocument(title: string | undefined = undefined): DraftDocument {
    const html = inNamespace(HTML_NAMESPACE);
    const head = html('head', {}, title !== undefined && html('title', {}, toText(title)));
    return this.#document.create(htmlDocument(documentType('html'), html('html', {}, head, html('body'))))
      .draftNode as DraftDocument;
  }
}

defineInterface(DraftImplementation, 'DOMImplementation');
