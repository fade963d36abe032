/** How the files of a merge are read and saved. */

import { isEqualNode } from '../core/node/equality.js';
import type { DocumentNode } from '../core/node/types.js';
import { normalize } from '../core/tree/normalize.js';
import { encodeHtml } from '../formats/html/encode.js';
import { parseHtml } from '../formats/html/parse.js';
import { serializeHtml } from '../formats/html/serialize.js';
import { decode, UTF_8 } from '../formats/shared/encodings.js';
import { parseXml } from '../formats/xml/read/parse.js';
import { encodeXml, serializeXml } from '../formats/xml/write/serialize.js';

export interface FileFormat {
  read(bytes: Uint8Array): DocumentNode;
  /** Saves a document in the encoding that `model` was read in. */
  save(document: DocumentNode, model: DocumentNode): Uint8Array;
  /** Whether saved bytes are read as the document again. It throws if they can't be read at all. */
  readsBack(bytes: Uint8Array, document: DocumentNode): boolean;
}

const decodeUtf8 = (bytes: Uint8Array): string => decode(bytes, UTF_8, 'in which git keeps this file');

/** A declaration of UTF-16 that can be read as ASCII: the file has been converted. */
const declaresUtf16InAscii = (bytes: Uint8Array): boolean =>
  /^\uFEFF?<\?xml[^>]*encoding\s*=\s*["']utf-?16/i.test(Buffer.from(bytes.subarray(0, 200)).toString());

function xmlFormat(isConverted: boolean): FileFormat {
  const read = (bytes: Uint8Array): DocumentNode =>
    parseXml(isConverted || declaresUtf16InAscii(bytes) ? decodeUtf8(bytes) : bytes, {
      entityReferences: 'keep',
    });
  return {
    read,
    save: (document, { inputEncoding: encoding }) =>
      encoding === null ? Buffer.from(serializeXml(document)) : encodeXml(document, { encoding }),
    // The serializer refuses what would be read as another tree.
    readsBack: (bytes) => Boolean(read(bytes)),
  };
}

function htmlFormat(isConverted: boolean): FileFormat {
  const read = (bytes: Uint8Array): DocumentNode =>
    parseHtml(isConverted ? decodeUtf8(bytes) : bytes, { spelling: true });
  return {
    read,
    save: (document) =>
      isConverted ? Buffer.from(serializeHtml(document, { doctypeIds: true })) : encodeHtml(document),
    readsBack: (bytes, document) => isEqualNode(read(bytes), normalize(document)),
  };
}

/** The format for a file's name. `isConverted` says that git hands it over in UTF-8, whatever it declares. */
export const formatFor = (path: string, isConverted: boolean): FileFormat =>
  /\.html?$/i.test(path) ? htmlFormat(isConverted) : xmlFormat(isConverted);
