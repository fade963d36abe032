/** A tree as XML text, and a document as the bytes of a file. */

import { expectBoolean, expectOptions, wrongType } from '../../../core/node/arguments.js';
import { DOCUMENT_NODE, ELEMENT_NODE } from '../../../core/node/constants.js';
import { pinHiddenClasses } from '../../../core/node/hidden-classes.js';
import { own } from '../../../core/node/own.js';
import { makeText, revise } from '../../../core/node/records.js';
import { respell } from '../../../core/node/spelling.js';
import type { DocumentNode, ElementNode, TreeNode } from '../../../core/node/types.js';
import { type Cursor, isCursor, toCursor } from '../../../core/tree/cursor.js';
import type { Bytes } from '../../shared/codecs.js';
import { encode, isUnicode, withBom } from '../../shared/encode.js';
import {
  chosenEncoding,
  type Encoding,
  encodingFor,
  isSameEncoding,
  isUtf16,
  UTF_8,
} from '../../shared/encodings.js';
import { withNamespacesInScope } from '../namespace-scope.js';
import { DECLARED_ENCODING } from '../prolog.js';
import { type WriterSettings, type XmlCollectors, XmlWriter } from './writer.js';

/** Options of `serializeXml` and `encodeXml`. */
export interface SerializeXmlOptions {
  /** Puts nested markup on lines of its own, indented by this string or number of spaces. */
  readonly indent?: string | number;
  /** `false` ignores spelling hints. */
  readonly spelling?: boolean;
}

/** Options of `encodeXml`. */
export interface EncodeXmlOptions extends SerializeXmlOptions {
  /** The encoding to save in, which is then declared. A document's `inputEncoding` saves it as it came. */
  readonly encoding?: string | null;
}

/** A user's options, checked and with their defaults. */
export function xmlSettings(options: SerializeXmlOptions | undefined): WriterSettings {
  const { indent, spelling = true } = expectOptions(options);
  const unit = Number.isInteger(indent) && (indent as number) >= 0 ? ' '.repeat(indent as number) : indent;
  if (unit !== undefined && (typeof unit !== 'string' || /[^ \t]/.test(unit))) {
    wrongType('indent', 'a number, or a string of spaces and tabs', indent);
  }
  return { usesHints: expectBoolean(spelling, 'spelling'), indent: unit ?? null, lacking: null };
}

export function xmlWriter(
  root: TreeNode,
  options?: SerializeXmlOptions,
  { lacking = null, ...collectors }: XmlCollectors & { readonly lacking?: string | null } = {},
): XmlWriter {
  return new XmlWriter(root, { ...xmlSettings(options), lacking }, collectors);
}

function rootToWrite(place: TreeNode | Cursor): TreeNode {
  if (!isCursor(place)) return own(place);
  const cursor = toCursor(place);
  return cursor.node.nodeType === ELEMENT_NODE
    ? withNamespacesInScope(cursor as Cursor<ElementNode>)
    : cursor.node;
}

/**
 * A node as XML text, spelled as its source was wherever it is unchanged. Missing namespace declarations
 * are added, and what can't be written is an `InvalidStateError`. To save a file, use `encodeXml`.
 * Given a cursor, the element also declares all namespaces that are in scope there.
 */
export function serializeXml(node: TreeNode | Cursor, options?: SerializeXmlOptions): string {
  const root = rootToWrite(node);
  return xmlWriter(root, options).write(root);
}

/** The encoding to save a document in, or `null` if it declares one that we can only read. */
function encodingOf({ xmlEncoding, inputEncoding }: DocumentNode): Encoding | null {
  const read = inputEncoding === null ? null : encodingFor(inputEncoding, 'xml');
  if (read && isUtf16(read) && /^(?:utf-?16|unicode|ucs-2|iso-10646-ucs-2)?$/i.test(xmlEncoding ?? '')) {
    return read;
  }
  const declared = xmlEncoding === null ? UTF_8 : encodingFor(xmlEncoding, 'xml');
  return declared && (declared.table || isUnicode(declared)) ? declared : null;
}

/** A document whose XML declaration names an encoding, and is otherwise spelled as it was. */
function withXmlEncoding(document: DocumentNode, xmlEncoding: string): DocumentNode {
  const source = document.spelling?.source?.replace(DECLARED_ENCODING, `$1${xmlEncoding}`);
  return revise(document, {
    xmlEncoding,
    spelling: respell(document.spelling, { source, overridden: undefined }),
  });
}

/** A document to be saved in an encoding. That is declared, unless it is already or a reader can tell without. */
function withEncodingDeclared(document: DocumentNode, encoding: Encoding): DocumentNode {
  const { xmlEncoding, inputEncoding } = document;
  const [declared, read] = [xmlEncoding, inputEncoding].map((label) =>
    label === null ? null : encodingFor(label, 'xml'),
  );
  const namesOtherByteOrder =
    declared && /[lb]e$/i.test(xmlEncoding as string) && declared.id !== encoding.id;
  const isDeclared =
    xmlEncoding === null
      ? isUnicode(encoding)
      : declared && isSameEncoding(declared, encoding) && !namesOtherByteOrder;
  const result = isDeclared
    ? document
    : withXmlEncoding(document, isUtf16(encoding) ? 'UTF-16' : encoding.name);
  // A byte-order mark belonged to the old encoding: a UTF-16 file that is saved as UTF-8 shouldn't keep it.
  return read && read.id !== encoding.id
    ? revise(result, { spelling: respell(result.spelling, { bom: undefined }) })
    : result;
}

function bytesOf(root: TreeNode, encoding: Encoding, options: SerializeXmlOptions | undefined): Bytes {
  return encode(
    (lacking) => {
      const text = xmlWriter(root, options, { lacking }).write(root);
      // UTF-16 gets a byte-order mark, unless the file was read without one.
      const cameWithoutBom = root.spelling?.bom === '' && options?.spelling !== false && text.startsWith('<');
      return isUtf16(encoding) && !cameWithoutBom ? withBom(text) : text;
    },
    encoding,
    root,
  );
}

/**
 * The bytes of a file. Without the option `encoding` they are in the encoding that the document declares, if that is
 * UTF-8, UTF-16 or a single-byte one. For any other they are UTF-8, and the declaration says so.
 */
export function encodeXml(document: TreeNode | Cursor, options?: EncodeXmlOptions): Bytes {
  const root = rootToWrite(document);
  const label = expectOptions(options).encoding ?? null;
  const chosen = label === null ? null : chosenEncoding(label, 'xml');
  if (root.nodeType !== DOCUMENT_NODE) return bytesOf(root, chosen ?? UTF_8, options);
  if (chosen) return bytesOf(withEncodingDeclared(root, chosen), chosen, options);
  const { inputEncoding, xmlEncoding, spelling } = root;
  if (inputEncoding !== null && xmlEncoding === spelling?.overridden) {
    return encodeXml(withXmlEncoding(root, inputEncoding.replace(/^(UTF-16).E$/, '$1')), options);
  }
  const encoding = encodingOf(root);
  return encoding ? bytesOf(root, encoding, options) : encodeXml(withXmlEncoding(root, 'UTF-8'), options);
}

const sample = xmlWriter(makeText(''));
sample.write(makeText(''));
pinHiddenClasses(sample);
