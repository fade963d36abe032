/** An HTML page as the bytes of a file, which match what it declares. */

import { expectOptions } from '../../core/node/arguments.js';
import { elementNS } from '../../core/node/builders.js';
import { ELEMENT_NODE, HTML_NAMESPACE } from '../../core/node/constants.js';
import { describeCharacter, fail } from '../../core/node/errors.js';
import { own } from '../../core/node/own.js';
import type { DocumentNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { getAttribute, hasAttribute, setAttribute } from '../../core/tree/attributes.js';
import { insertBefore } from '../../core/tree/children.js';
import { type Cursor, cursorAt, cursorsFrom, pathTo } from '../../core/tree/cursor.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { updateAt } from '../../core/tree/update.js';
import type { Bytes } from '../shared/codecs.js';
import { encode, isUnicode, type WriteText, withBom } from '../shared/encode.js';
import { chosenEncoding, type Encoding, encodingFor, isUtf16, UTF_8 } from '../shared/encodings.js';
import { CHARSET_IN_CONTENT, declaredBy } from './declared-encoding.js';
import { htmlSettings, type SerializeHtmlOptions, writeHtml } from './serialize.js';

/** Options of `encodeHtml`. */
export interface EncodeHtmlOptions extends SerializeHtmlOptions {
  /** The encoding to save in, which the page's `<meta>` then declares. */
  readonly encoding?: string | null;
}

const encodingIn = (node: TreeNode): Encoding | null =>
  node.nodeType === ELEMENT_NODE && node.localName === 'meta'
    ? declaredBy(node.attributes.map(({ nodeName, value }) => ({ name: nodeName, value })))
    : null;

function find(root: TreeNode, test: (node: TreeNode) => unknown): Cursor | undefined {
  for (const cursor of cursorsFrom(cursorAt(root))) if (test(cursor.node)) return cursor;
  return undefined;
}

function redeclared(meta: ElementNode, label: string): ElementNode {
  if (hasAttribute(meta, 'charset')) return setAttribute(meta, 'charset', label);
  const content = getAttribute(meta, 'content') as string;
  return setAttribute(meta, 'content', content.replace(CHARSET_IN_CONTENT, `charset=${label}`));
}

/** A page whose first `<meta>` names an encoding. UTF-16 can't be declared, and has its byte-order mark instead. */
function declaring(root: TreeNode, meta: Cursor | undefined, encoding: Encoding): TreeNode {
  if (isUtf16(encoding) || (meta && encodingIn(meta.node)?.id === encoding.id)) return root;
  if (meta) return updateAt(root, pathTo(meta), (node: ElementNode) => redeclared(node, encoding.id));
  const head = find(root, (node) => nodeNameOf(node) === 'head');
  const added = elementNS(HTML_NAMESPACE, 'meta', { charset: encoding.id });
  return head ? updateAt(root, pathTo(head), (node) => insertBefore(node, added, 0)) : root;
}

/**
 * The bytes of an HTML file. Without the option `encoding` they are in the encoding that its byte-order mark or
 * `<meta>` declares, or else in the one that it was read in, or UTF-8.
 */
export function encodeHtml(document: TreeNode, options?: EncodeHtmlOptions): Bytes {
  const root = own(document);
  const label = expectOptions(options).encoding ?? null;
  const meta = find(root, encodingIn);
  const input = encodingFor((root as DocumentNode).inputEncoding ?? 'utf-8', 'html') ?? UTF_8;
  const keepsBom =
    htmlSettings(root, options).usesHints && root.spelling?.bom === '\uFEFF' && isUnicode(input);

  let encoding: Encoding;
  /** Whether a reader will find the encoding with the page as it is. */
  let isEvident: boolean;
  if (label === null) {
    encoding = meta && !keepsBom ? (encodingIn(meta.node) as Encoding) : input;
    // A page that says nothing is read as UTF-8 or windows-1252, so one in another encoding has to say so.
    isEvident = meta !== undefined || isUnicode(input) || input.id === 'windows-1252';
  } else {
    encoding = chosenEncoding(label, 'html');
    isEvident = keepsBom && encoding.id === input.id;
  }
  const page = isEvident ? root : declaring(root, meta, encoding);

  const write: WriteText = (lacking) => {
    // Without its identifiers, a document type could put the saved page into quirks mode, or out of it.
    const text = writeHtml(page, { doctypeIds: true, ...expectOptions(options) }, { lacking });
    if (isUnicode(encoding)) refuseLoneSurrogate(text, encoding);
    return isUtf16(encoding) ? withBom(text) : text;
  };
  return encode(write, encoding, root);
}

function refuseLoneSurrogate(text: string, { name }: Encoding): void {
  const half = /\p{Cs}/u.exec(text)?.[0];
  if (!half) return;
  fail(
    'InvalidStateError',
    `Can't write ${describeCharacter(half.charCodeAt(0))}, which is half a character, in ${name}`,
  );
}
