/** A tree as XML text, and a document as the bytes of a file. */

import { type Encoding, encode, encodingFor, isUtf16, lackedBy, UTF_8 } from '../../markup/encodings.js';
import { expectBoolean, expectOptions, wrongType } from '../../node/arguments.js';
import { DOCUMENT_NODE } from '../../node/constants.js';
import { own } from '../../node/own.js';
import { makeText, revise } from '../../node/records.js';
import { keepSpecimens } from '../../node/specimens.js';
import { respell } from '../../node/spelling.js';
import type { DocumentNode, TreeNode } from '../../node/types.js';
import { DECLARED_ENCODING } from '../prolog.js';
import { type WriterSettings, XmlWriter } from './writer.js';

/** Options of `serializeXml` and `encodeXml`. */
export interface SerializeXmlOptions {
  /** Puts nested markup on lines of its own, indented by this string or number of spaces. */
  readonly indent?: string | number;
  /** `false` ignores spelling hints. */
  readonly spelling?: boolean;
}

function settingsFor(options: SerializeXmlOptions | undefined, lacking: string | null): WriterSettings {
  const { indent, spelling = true } = expectOptions(options);
  const unit = Number.isInteger(indent) && (indent as number) >= 0 ? ' '.repeat(indent as number) : indent;
  if (unit !== undefined && (typeof unit !== 'string' || /[^ \t]/.test(unit))) {
    wrongType('indent', 'a number, or a string of spaces and tabs', indent);
  }
  return { usesHints: expectBoolean(spelling, 'spelling'), indent: unit ?? null, lacking };
}

/**
 * A node as XML text, spelled as its source was wherever it is unchanged. Missing namespace declarations
 * are added, and what can't be written is an `InvalidStateError`. To save a file, use `encodeXml`.
 */
export function serializeXml(node: TreeNode, options?: SerializeXmlOptions): string {
  const root = own(node);
  return new XmlWriter(root, settingsFor(options, null)).write(root);
}

/** The encoding to save a document in, or `null` if it declares one that we can only read. */
function encodingOf({ xmlEncoding, inputEncoding }: DocumentNode): Encoding | null {
  const read = inputEncoding === null ? null : encodingFor(inputEncoding, 'xml');
  if (read && isUtf16(read) && /^(?:utf-?16|unicode|ucs-2|iso-10646-ucs-2)?$/i.test(xmlEncoding ?? '')) {
    return read;
  }
  const declared = xmlEncoding === null ? UTF_8 : encodingFor(xmlEncoding, 'xml');
  return declared && (declared.table || declared.id.startsWith('utf-')) ? declared : null;
}

function declaring(document: DocumentNode, xmlEncoding: string): DocumentNode {
  const source = document.spelling?.source?.replace(DECLARED_ENCODING, `$1${xmlEncoding}`);
  return revise(document, {
    xmlEncoding,
    spelling: respell(document.spelling, { source, overridden: undefined }),
  });
}

/**
 * The bytes of a file, in the encoding that the document declares: UTF-8, UTF-16 or a single-byte one.
 * For any other they are UTF-8, and the declaration says so.
 */
export function encodeXml(document: TreeNode, options?: SerializeXmlOptions): Uint8Array {
  const root = own(document);
  if (root.nodeType !== DOCUMENT_NODE) return encode(serializeXml(root, options), UTF_8);
  const { inputEncoding, xmlEncoding, spelling } = root;
  if (inputEncoding !== null && xmlEncoding === spelling?.overridden) {
    return encodeXml(declaring(root, inputEncoding.replace(/^(UTF-16).E$/, '$1')), options);
  }
  const encoding = encodingOf(root);
  if (!encoding) return encodeXml(declaring(root, 'UTF-8'), options);
  const text = new XmlWriter(root, settingsFor(options, encoding.table && lackedBy(encoding.table))).write(
    root,
  );
  const bare = text.replace(/^\uFEFF/, '');
  if (encoding.table) return encode(bare, encoding);
  // UTF-16 needs its mark, unless the file did without.
  const cameBare = root.spelling?.bom === '' && options?.spelling !== false && text.startsWith('<');
  return encode(isUtf16(encoding) && !cameBare ? `\uFEFF${bare}` : text, encoding);
}

keepSpecimens(new XmlWriter(makeText(''), settingsFor({}, null)));
