/** Bytes to text and back. Bytes that don't fit their encoding are an error that says where they are. */
import { wrongType } from '../../core/node/arguments.js';
import { quote } from '../../core/node/errors.js';
import { isEqualJson } from '../../core/node/json.js';
import { checkDecoded, createDecoder } from './codecs.js';
import { idOf } from './labels.js';
import { errorAt } from './source-position.js';

/** Text, or the bytes of a file. */
export type Source = string | ArrayBufferView | ArrayBuffer;

export function toTextOrBytes(source: unknown, what: string): string | Uint8Array {
  if (typeof source === 'string') return source;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (Object.prototype.toString.call(source) === '[object ArrayBuffer]') {
    return new Uint8Array(source as ArrayBuffer);
  }
  return wrongType(what, 'a string or bytes', source);
}

export interface Encoding {
  /** The name under which a document reports it. */
  readonly name: string;
  /** What `TextDecoder` calls it. */
  readonly id: string;
  /** For a single-byte encoding, the code unit of each byte, and U+FFFD where there is none. */
  readonly table: readonly number[] | null;
}

export const UNMAPPED = 0xfffd;
const SINGLE_BYTE = /^(?:windows-|iso-8859-|koi8-|ibm866|macintosh|x-mac-)/;

/** Whose rules hold. Browsers read ISO-8859-1 and ASCII as windows-1252, and XML takes them at their word. */
export type Format = 'xml' | 'html';

function tableOf(id: string, label: string, format: Format): number[] {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  // Without `stream`, Node 20 reads windows-1252 as if it were ISO-8859-1.
  const table = [...createDecoder(id).decode(bytes, { stream: true })].map((character) =>
    character.charCodeAt(0),
  );
  if (format === 'html' || !id.startsWith('windows-') || /125\d|874/.test(label)) return table;
  // `TextDecoder` has taken ASCII or an ISO encoding for its Windows superset. For XML, take the additions out again.
  if (/ascii|ansi_x3/i.test(label)) return table.map((code, byte) => (byte < 0x80 ? code : UNMAPPED));
  return table.map((code, byte) => (byte < 0xa0 ? byte : code));
}

/** The encoding with a label, or `null`. */
export function encodingFor(label: string, format: Format): Encoding | null {
  const id = idOf(label);
  if (id === null) return null;
  const legacyName = format === 'xml' ? label : id;
  const name = id.startsWith('utf-') ? id.toUpperCase() : legacyName;
  return { name, id, table: SINGLE_BYTE.test(id) ? tableOf(id, label, format) : null };
}

export const UTF_8: Encoding = { name: 'UTF-8', id: 'utf-8', table: null };
const UTF_16LE: Encoding = { name: 'UTF-16LE', id: 'utf-16le', table: null };
const UTF_16BE: Encoding = { name: 'UTF-16BE', id: 'utf-16be', table: null };

export function isUtf16(encoding: Encoding): boolean {
  return encoding.id.startsWith('utf-16');
}

export function isSameEncoding(a: Encoding, b: Encoding): boolean {
  return (a.id === b.id && isEqualJson(a.table, b.table)) || (isUtf16(a) && isUtf16(b));
}

/** The encoding that the option `encoding` asks for. */
export function chosenEncoding(label: unknown, format: Format): Encoding {
  const encoding = typeof label === 'string' ? encodingFor(label, format) : null;
  return encoding ?? wrongType('the option encoding', 'the name of an encoding', label);
}

/** The encoding of bytes under the option `encoding`. A byte-order mark overrides the option. */
export function overriddenEncoding(bytes: Uint8Array, label: string, format: Format): Encoding {
  const chosen = chosenEncoding(label, format);
  const isOrderOpen = isUtf16(chosen) && !/[lb]e$/i.test(label);
  return encodingByBom(bytes) ?? (isOrderOpen ? encodingByZeros(bytes) : null) ?? chosen;
}

export function startsWithBytes(bytes: Uint8Array, ...start: number[]): boolean {
  return start.every((byte, index) => bytes[index] === byte);
}

/** The encoding that a byte-order mark names. */
export function encodingByBom(bytes: Uint8Array): Encoding | null {
  if (startsWithBytes(bytes, 0xff, 0xfe, 0, 0) || startsWithBytes(bytes, 0, 0, 0xfe, 0xff)) {
    failEncoding('UTF-32');
  }
  if (startsWithBytes(bytes, 0xef, 0xbb, 0xbf)) return UTF_8;
  if (startsWithBytes(bytes, 0xff, 0xfe)) return UTF_16LE;
  return startsWithBytes(bytes, 0xfe, 0xff) ? UTF_16BE : null;
}

/** UTF-16 without a byte-order mark, known by the zero bytes of its first characters. */
export function encodingByZeros(bytes: Uint8Array): Encoding | null {
  if (startsWithBytes(bytes, 0x3c, 0, 0, 0) || startsWithBytes(bytes, 0, 0, 0, 0x3c)) failEncoding('UTF-32');
  if (bytes[0] > 0 && bytes[1] === 0 && bytes[3] === 0) return UTF_16LE;
  return bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0 ? UTF_16BE : null;
}

export function failEncoding(label: string, source = '', offset = 0): never {
  const cure = 'Convert the file, or name its true encoding in the option encoding';
  throw errorAt(source, offset, `The encoding ${quote(label)} is not supported. ${cure}`);
}

/** One character for each byte, which is enough to read an ASCII declaration. */
export function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(at, at + 8192));
  }
  return text;
}

function failBytes(decoded: string, offset: number, encoding: Encoding, why: string): never {
  const reason = `The bytes at offset ${offset} are not valid ${encoding.name}, ${why}`;
  const cure =
    "If the file is in another encoding, name it in the option encoding, as in { encoding: 'windows-1252' }";
  throw errorAt(decoded, decoded.length, `${reason}. ${cure}`);
}

const CHUNK_SIZE = 16384;

/** Decodes as far as it can: in chunks up to the offset `bytewiseFrom`, and from there byte by byte. */
function decodeUntilError(
  bytes: Uint8Array,
  id: string,
  bytewiseFrom: number,
): { text: string; offset: number } {
  const decoder = createDecoder(id, { fatal: true });
  let text = '';
  let offset = 0;
  try {
    for (let step = 0; offset < bytes.length; offset += step) {
      step = offset < bytewiseFrom ? CHUNK_SIZE : 1;
      text += decoder.decode(bytes.subarray(offset, offset + step), { stream: true });
    }
  } catch {
    // The caller knows that there is a fault, and only wants its place.
  }
  return { text, offset };
}

/** The text of some bytes, or `null` if they don't fit the encoding. A byte-order mark stays in it. */
export function tryDecode(bytes: Uint8Array, { id }: Encoding): string | null {
  const decoder = createDecoder(id, { fatal: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return null;
  }
}

/** The text of some bytes, with U+FFFD for those that don't fit. */
export function decodeLoosely(bytes: Uint8Array, { id }: Encoding): string {
  const decoder = createDecoder(id);
  return checkDecoded(decoder.decode(bytes, { stream: true }) + decoder.decode(), id);
}

/** The text of some bytes. `why` tells the reader of an error where the encoding came from. */
export function decode(bytes: Uint8Array, encoding: Encoding, why: string): string {
  const { table, id } = encoding;
  if (table) {
    const units = new Uint16Array(bytes.length);
    for (let at = 0; at < bytes.length; at++) units[at] = table[bytes[at]];
    const fault = units.indexOf(UNMAPPED);
    return fault < 0
      ? fromCodeUnits(units)
      : failBytes(fromCodeUnits(units.subarray(0, fault)), fault, encoding, why);
  }
  const whole = tryDecode(bytes, encoding);
  if (whole !== null) return checkDecoded(whole, id);
  // A decoder doesn't say where it failed. One run finds the chunk, and a second the byte.
  const chunkStart = Math.min(
    decodeUntilError(bytes, id, Infinity).offset,
    bytes.length - (bytes.length % CHUNK_SIZE),
  );
  const { text, offset } = decodeUntilError(bytes, id, chunkStart);
  return failBytes(text, offset, encoding, why);
}
