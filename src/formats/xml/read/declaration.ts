/** The XML declaration, and the encoding that it or the first bytes give a file. */

import { ParseError, quote, reasonOf } from '../../../core/node/errors.js';
import {
  decode,
  type Encoding,
  encodingByBom,
  encodingByZeros,
  encodingFor,
  failEncoding,
  fromCodeUnits,
  isSameEncoding,
  isUtf16,
  overriddenEncoding,
  startsWithBytes,
  tryDecode,
  UTF_8,
} from '../../shared/encodings.js';
import { LineIndex } from '../../shared/source-position.js';
import { DECLARED_ENCODING, type Declaration } from '../prolog.js';
import type { Repairs } from './repairs.js';
import { Scanner } from './scanner.js';

function pseudoAttribute(scanner: Scanner, name: string, form: RegExp, example: string): string | null {
  const start = scanner.position;
  if (!scanner.space() || !scanner.take(name)) {
    scanner.position = start;
    return null;
  }
  scanner.space();
  scanner.expect('=', `after ${name}`);
  scanner.space();
  const offset = scanner.position;
  const value = scanner.literal(`the ${name}`);
  return form.test(value)
    ? value
    : scanner.fail(`${quote(value)} is no legal ${name}: try ${example}`, offset);
}

/** XML's `XMLDecl`, or at the start of an external entity its `TextDecl`. */
export function readDeclaration(scanner: Scanner): Declaration {
  if (scanner.match(/<\?xml(?=[ \t\r\n?])/y) === null) {
    return { xmlVersion: null, xmlEncoding: null, xmlStandalone: false };
  }
  const isEntity = scanner.origin !== null;
  const xmlVersion = pseudoAttribute(scanner, 'version', /^1\.\d+$/, '"1.0"');
  if (xmlVersion === null && !isEntity) scanner.fail('The XML declaration must begin with version="1.0"');
  const xmlEncoding = pseudoAttribute(scanner, 'encoding', /^[A-Za-z][\w.-]*$/, '"UTF-8"');
  if (xmlEncoding === null && isEntity) {
    scanner.fail("An external entity's declaration must name its encoding");
  }
  const standalone = isEntity
    ? null
    : pseudoAttribute(scanner, 'standalone', /^(?:yes|no)$/, '"yes" or "no"');
  scanner.space();
  scanner.expect(
    '?>',
    'to end the XML declaration, which has version, encoding and standalone in this order',
  );
  return { xmlVersion, xmlEncoding, xmlStandalone: standalone === 'yes' };
}

/** The encoding that a file declares, if it was read in another. */
export function overriddenLabel({ xmlEncoding }: Declaration, actual: Encoding | null): string | undefined {
  if (xmlEncoding === null || actual === null || xmlEncoding === actual.name) return undefined;
  const declared = encodingFor(xmlEncoding, 'xml');
  return declared && isSameEncoding(declared, actual) ? undefined : xmlEncoding;
}

/**
 * The encoding that bytes are evidently in: UTF-8 if they are valid as that, or else windows-1252. `null` if they
 * look like neither: with a run of high bytes, a piece of UTF-8, or a byte that windows-1252 doesn't use.
 */
function guessEncoding(bytes: Uint8Array): Encoding | null {
  if (tryDecode(bytes, UTF_8) !== null) return UTF_8;
  const isOther =
    /[\x80-\xFF]{4}|[\xC2-\xDF][\x80-\xBF]|[\xE0-\xF4][\x80-\xBF]{2}|[\x81\x8D\x8F\x90\x9D]/.test(
      fromCodeUnits(bytes),
    );
  return isOther ? null : encodingFor('windows-1252', 'xml');
}

/**
 * For bytes that don't fit their declared encoding: reads them in a guessed one as a repair, or throws `error` on.
 */
function decodeByGuess(bytes: Uint8Array, error: unknown, repairs: Repairs | null): Decoded {
  const encoding = repairs && error instanceof ParseError && guessEncoding(bytes);
  if (!encoding) throw error;
  const text = decode(bytes, encoding, 'as which it can be read');
  const offset = new LineIndex(text).startOf(error.line) + error.column - 1;
  repairs.note('encoding', reasonOf(error), text, Math.min(offset || 0, text.length));
  return { text, encoding };
}

function conflictIn(text: string, actual: string): [reason: string, offset: number] {
  const [, before, label] = DECLARED_ENCODING.exec(text) as RegExpExecArray;
  const cure = 'Correct the declaration, or name the true encoding in the option encoding';
  return [
    `The file declares the encoding ${label}, but its first bytes are ${actual}. ${cure}`,
    before.length,
  ];
}

interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

/** The text of an XML file, by the option `encoding`, its first bytes or its declaration. */
export function decodeXml(
  bytes: Uint8Array,
  override: string | undefined,
  repairs: Repairs | null = null,
): Decoded {
  if (override !== undefined) {
    const encoding = overriddenEncoding(bytes, override, 'xml');
    return { text: decode(bytes, encoding, 'which the option encoding asks for'), encoding };
  }
  if (startsWithBytes(bytes, 0x4c, 0x6f, 0xa7, 0x94)) failEncoding('EBCDIC');
  const evident = encodingByBom(bytes) ?? encodingByZeros(bytes);
  // UTF-16 that was padded with an odd number of zero bytes gets one more, so that it decodes.
  const whole =
    evident && isUtf16(evident) && bytes.length % 2 === 1 && bytes.at(-1) === 0
      ? Uint8Array.from([...bytes, 0])
      : bytes;
  const start = evident
    ? decode(whole, evident, 'as which the file begins')
    : fromCodeUnits(bytes.subarray(0, 1024));
  const [, before, label] = DECLARED_ENCODING.exec(start) ?? [];
  const declared =
    label === undefined ? null : (encodingFor(label, 'xml') ?? failEncoding(label, start, before.length));
  if (evident) {
    if (declared && !isSameEncoding(declared, evident)) {
      const [reason, offset] = conflictIn(start, evident.name);
      if (repairs) repairs.note('encoding', reason, start, offset);
      else new Scanner(start).fail(reason, offset);
    }
    return { text: start, encoding: evident };
  }
  try {
    if (declared && isUtf16(declared)) new Scanner(start).fail(...conflictIn(start, 'not UTF-16'));
    const encoding = declared ?? UTF_8;
    const why = declared ? 'which the file declares' : 'which a file without a declared encoding has to be';
    return { text: decode(bytes, encoding, why), encoding };
  } catch (error) {
    return decodeByGuess(bytes, error, repairs);
  }
}
