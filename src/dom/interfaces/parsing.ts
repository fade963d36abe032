/** DOMParser and XMLSerializer. */

import { expectOneOf } from '../../core/node/arguments.js';
import { elementNS, xmlDocument } from '../../core/node/builders.js';
import { ParseError } from '../../core/node/errors.js';
import { revise } from '../../core/node/records.js';
import type { DocumentNode } from '../../core/node/types.js';
import { parseHtml } from '../../formats/html/parse.js';
import type { Limits } from '../../formats/shared/limits.js';
import { parseXml } from '../../formats/xml/read/parse.js';
import { toHandle, toText } from '../algorithms/conversions.js';
import { Handle } from '../algorithms/handle.js';
import { browserXml } from '../algorithms/markup.js';
import type { DraftDocument } from './document.js';
import type { DraftNode } from './node.js';
import { startSession } from './session.js';
import { checkConstruction, defineInterface } from './web-idl.js';

const TYPES = ['text/html', 'text/xml', 'application/xml', 'application/xhtml+xml', 'image/svg+xml'] as const;

const PARSER_ERROR_NAMESPACE = 'http://www.mozilla.org/newlayout/xml/parsererror.xml';

function parseOrReport(text: string, limits: Limits): DocumentNode {
  try {
    return parseXml(text, limits);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return xmlDocument(elementNS(PARSER_ERROR_NAMESPACE, 'parsererror', {}, error.message));
  }
}

/**
 * A further document of a window. It gets a session of its own, so that it can be collected while the window lives.
 */
export function openInWindow({ session }: Handle, document: DocumentNode): DraftDocument {
  const handle = startSession(document, session.options, { window: session.window });
  handle.isPlainDocument = true;
  return handle.draftNode as DraftDocument;
}

/** The DOM's DOMParser. */
export class DraftParser {
  readonly #document: Handle;

  constructor(document: Handle) {
    checkConstruction(new.target, document instanceof Handle);
    this.#document = document;
  }

  /** XML that is not well-formed gives a document whose root is `parsererror`. */
  parseFromString(markup: string, type: (typeof TYPES)[number]): DraftDocument {
    const { session, record } = this.#document;
    const text = toText(markup);
    const contentType = expectOneOf(toText(type), TYPES, 'the type');
    const parsed = (contentType === 'text/html' ? parseHtml : parseOrReport)(text, session.options);
    const { documentURI } = record as DocumentNode;
    return openInWindow(this.#document, revise(parsed, { contentType, documentURI }));
  }
}
defineInterface(DraftParser, 'DOMParser');

/** The DOM's XMLSerializer. */
export class DraftSerializer {
  /** The node as a browser writes it: without the source's spelling, and unchecked. */
  serializeToString(root: DraftNode): string {
    return browserXml(toHandle(root).working.snapshot());
  }
}
defineInterface(DraftSerializer, 'XMLSerializer');
