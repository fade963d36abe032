/**
 * Text to bytes. Only a serializer knows where a reference can stand for a character that the encoding lacks. So these
 * functions are not given a text, but a function that writes it without certain characters.
 */

import { fail } from '../../core/node/errors.js';
import type { TreeNode } from '../../core/node/types.js';
import { type Bytes, codecLibrary, encodeUtf8, IMPORT_CODECS } from './codecs.js';
import { type Encoding, isUtf16, tryDecode, UNMAPPED } from './encodings.js';

/** Writes a text. `lacking` is the source of a pattern for the characters that can't stand in it, if there are any. */
export type WriteText = (lacking: string | null) => string;

/** Code points as the inside of a character class. */
const patternOf = (codes: readonly number[]): string =>
  codes.map((code) => `\\u{${code.toString(16)}}`).join('');

function encodeSingleByte(write: WriteText, table: readonly number[]): Bytes {
  const text = write(`[^${patternOf(table.filter((code) => code !== UNMAPPED))}]`);
  const byteOf = new Uint8Array(0x10000);
  table.forEach((code, byte) => {
    byteOf[code] = byte;
  });
  return new Uint8Array(text.length).map((_, at) => byteOf[text.charCodeAt(at)]);
}

function encodeUtf16(text: string, { id }: Encoding): Bytes {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), id === 'utf-16le');
  return new Uint8Array(view.buffer);
}

/** The bytes of one character, or `null` if the encoder has none or gives a look-alike, as a backslash for ¥. */
function bytesFor(
  character: string,
  encoding: Encoding,
  encodeText: (text: string) => Uint8Array,
): Uint8Array | null {
  try {
    const bytes = encodeText(character);
    return tryDecode(bytes, encoding) === character ? bytes : null;
  } catch {
    return null;
  }
}

/**
 * The hint `pairs`: the two-byte sequences in a file that the Encoding Standard decodes but would not encode so. They
 * are Hong Kong's characters in Big5, and characters that an encoding has twice. With it, the file is saved as it came.
 */
export function unusualBytePairs(bytes: Uint8Array, text: string, encoding: Encoding): string | undefined {
  const encodeText =
    !encoding.table && !isUnicode(encoding) && codecLibrary()?.createMultibyteEncoder(encoding.id);
  if (!encodeText) return undefined;
  const usual = new Map<string, Uint8Array | null>();
  const pairs = new Set<string>();
  let at = 0;
  for (const character of text) {
    if (!usual.has(character)) usual.set(character, bytesFor(character, encoding, encodeText));
    const expected = usual.get(character);
    if (expected?.every((byte, i) => bytes[at + i] === byte)) {
      at += expected.length;
    } else if (tryDecode(bytes.subarray(at, at + 2), encoding) === character) {
      pairs.add((256 * bytes[at] + bytes[at + 1]).toString(16));
      at += 2;
    } else {
      // We no longer know which bytes belong to which character.
      break;
    }
  }
  return [...pairs].join(' ') || undefined;
}

/** For each character that the hint `pairs` has a valid sequence for, those bytes. */
function pairsIn(hint: string, encoding: Encoding): Map<string, Uint8Array> {
  const pairs = (hint.match(/\b[89a-f][\da-f]{3}\b/g) ?? [])
    .map((hex) => Number.parseInt(hex, 16))
    .map((pair) => Uint8Array.of(pair >> 8, pair));
  return new Map(
    pairs.flatMap((bytes) =>
      (tryDecode(bytes, encoding)?.match(/^.$/u) ?? []).map((character) => [character, bytes]),
    ),
  );
}

function encodeMultiByte(write: WriteText, encoding: Encoding, hint: string): Bytes {
  const library =
    codecLibrary() ??
    fail('NotSupportedError', `This platform can't write ${encoding.name}. ${IMPORT_CODECS}`);
  const encodeText = library.createMultibyteEncoder(encoding.id);
  const pairs = pairsIn(hint, encoding);
  // There is no table of what such an encoding has. So write once, try each character, and write again if any fails.
  const first = write(null);
  const missing = [...new Set(first.match(/[^\t-\r -\x7E]/gu))].filter(
    (character) => !pairs.has(character) && !bytesFor(character, encoding, encodeText),
  );
  const classOf = (characters: Iterable<string>): string =>
    `[${patternOf(Array.from(characters, (one) => one.codePointAt(0) as number))}]`;
  const text = missing.length > 0 ? write(classOf(missing)) : first;
  const parts = text
    .split(new RegExp(`(${classOf(pairs.keys())})`, 'u'))
    .map((part) => pairs.get(part) ?? encodeText(part));
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

export const isUnicode = ({ id }: Encoding): boolean => id.startsWith('utf-');

/** The bytes of what `write` gives for a root. Only Unicode's encodings have a byte-order mark. */
export function encode(write: WriteText, encoding: Encoding, { spelling }: TreeNode): Bytes {
  if (isUnicode(encoding))
    return isUtf16(encoding) ? encodeUtf16(write(null), encoding) : encodeUtf8(write(null));
  const withoutBom: WriteText = (lacking) => write(lacking).replace(/^\uFEFF/, '');
  return encoding.table
    ? encodeSingleByte(withoutBom, encoding.table)
    : encodeMultiByte(withoutBom, encoding, spelling?.pairs ?? '');
}

export const withBom = (text: string): string => (text.startsWith('\uFEFF') ? text : `\uFEFF${text}`);
