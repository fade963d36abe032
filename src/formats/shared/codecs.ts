/**
 * Where decoders come from. Node's own depart from the Encoding Standard in most legacy encodings, so there
 * a library is loaded at the first need. Its tables are large, and a bundle gets them only on request.
 */

import { fail } from '../../core/node/errors.js';

/** `Uint8Array<ArrayBuffer>`, as `Blob` and `fetch` ask for, in words that TypeScript before 5.7 can read too. */
export type Bytes = ReturnType<typeof Uint8Array.of>;

/** The part of `@exodus/bytes` that we use. */
export interface Codecs {
  readonly TextDecoder: typeof TextDecoder;
  readonly TextEncoder: typeof TextEncoder;
  createMultibyteEncoder(id: string): (text: string) => Uint8Array;
}

interface NodeProcess {
  getBuiltinModule?(name: 'module'): { createRequire(from: string): (name: string) => object };
}

/** `undefined` until it has been looked for, and `null` if there is none. */
let library: Codecs | null | undefined;

let loadBundled: (() => void) | undefined;

export function provideCodecs(codecs: Codecs): void {
  library = codecs;
}

/** For a build that has the library inside it, and runs it only when `load` is called. */
export function provideCodecsLater(load: () => void): void {
  loadBundled = load;
}

function loadInNode(): Codecs | null {
  try {
    const load = (globalThis as { process?: NodeProcess }).process
      ?.getBuiltinModule?.('module')
      .createRequire(import.meta.url);
    return load
      ? ({ ...load('@exodus/bytes/encoding.js'), ...load('@exodus/bytes/multi-byte.js') } as Codecs)
      : null;
  } catch {
    // A bundle has left the library behind.
    return null;
  }
}

export function codecLibrary(): Codecs | null {
  loadBundled?.();
  if (library === undefined) library = loadInNode();
  return library;
}

export const IMPORT_CODECS = "Import 'persistent-dom/encodings' once, anywhere in your program";

export function platformDecoder(): typeof TextDecoder {
  if (typeof TextDecoder === 'function') return TextDecoder;
  loadBundled?.();
  return (
    library?.TextDecoder ??
    fail('NotSupportedError', `Encodings need a TextDecoder, and there is none here. ${IMPORT_CODECS}`)
  );
}

export function createDecoder(id: string, { fatal = false } = {}): TextDecoder {
  const isCommon = id.startsWith('utf-') || id === 'windows-1252';
  const Decoder = (!isCommon && codecLibrary()?.TextDecoder) || platformDecoder();
  try {
    return new Decoder(id, { fatal, ignoreBOM: true });
  } catch {
    return fail('NotSupportedError', `This platform can't read ${id}. ${IMPORT_CODECS}`);
  }
}

/**
 * Without the library, Node decodes some characters of these encodings as controls or private-use characters. This
 * refuses a text that has such characters, unless the platform gets a known hard case right, as browsers do.
 */
export function checkDecoded(text: string, id: string): string {
  if (!/^(?:euc-kr|gbk|big5)$/.test(id) || codecLibrary() || !/[\x80-\x9F\uE000-\uF8FF]/.test(text))
    return text;
  if (createDecoder('euc-kr').decode(Uint8Array.of(0x8c, 0x63)) === '똠') return text;
  return fail('NotSupportedError', `This platform misreads some characters of ${id}. ${IMPORT_CODECS}`);
}

export function encodeUtf8(text: string): Bytes {
  const Encoder =
    globalThis.TextEncoder ??
    codecLibrary()?.TextEncoder ??
    fail('NotSupportedError', `There is no TextEncoder here. ${IMPORT_CODECS}`);
  return new Encoder().encode(text);
}
