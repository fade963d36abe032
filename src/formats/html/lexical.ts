/**
 * HTML's syntax for text and values: references, line ends, and markup that the parser ignores. `alignSource` lines a
 * source up with the data that it was read as. The hint recorder uses it to find marks, and the writer to check them.
 */

import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import { MATHML_NAMESPACE, SVG_NAMESPACE } from '../../core/node/constants.js';
import { ESCAPABLE_TEXT, RAW_TEXT } from '../../core/node/html-elements.js';
import { makeMark } from '../../core/node/spelling.js';
import type { Mark } from '../../core/node/types.js';

/**
 * How the parser reads characters at some place. It normalizes line ends in all modes, and also reads
 *
 * - in `text`: references and tags
 * - in `foreign`, which is SVG and MathML: those, and CDATA sections
 * - in `escapable`, as in `title`, and in an attribute's `value`: references
 * - in `raw`, as in `script`: nothing more.
 */
export type TextMode = 'text' | 'foreign' | 'escapable' | 'value' | 'raw';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
  '\xA0': '&nbsp;',
};

export const htmlReference = (character: string): string =>
  ESCAPES[character] ?? `&#${character.codePointAt(0)};`;

/** What the standard escapes in text. In a value, it is the quote too. */
export const ESCAPED_IN_TEXT = '&<>\xA0';

/** A pattern for the names of the elements whose content some parser takes as text. */
export const TEXT_HOLDERS = [...RAW_TEXT, ...ESCAPABLE_TEXT, 'noscript'].join('|');

/**
 * The ignored markup that a hint may keep: end tags, document types, and start tags without attributes. These are
 * harmless even if a parser doesn't ignore them. A tag with attributes is not: parse5 drops `<img onerror=…>` in a
 * `select`, so no sanitizer sees it in the tree, but a browser may run it.
 */
const IGNORABLE = `</[^<>"']*>|<!doctype[^<>]*>|<!\\[CDATA\\[\\]\\]>|<(?!(?:${TEXT_HOLDERS})\\b)[a-z][a-z\\d]*\\s*/?>`;
const IGNORED_HERE = new RegExp(IGNORABLE, 'iy');
const IGNORED = new RegExp(`[\\t\\n\\f\\r \\0]+|${IGNORABLE}`, 'gi');

export const isIgnorable = (source: string): boolean => source.replace(IGNORED, '') === '';

/** What follows the name of a tag, up to its `>` or the end of the input. */
export const REST_OF_TAG = `(?:=\\s*"[^"]*"|=\\s*'[^']*'|[^>])*>?`;
const SKIPPED = new RegExp(
  `([\\t\\n\\f\\r \\0]+|${IGNORABLE})|(</?[a-z][^\\s/>]*)${REST_OF_TAG}|[^][^<]*`,
  'gi',
);

/** Ignored source without what no hint may keep. `onLoss` gets the offset of each such part, and `<name>` or `text`. */
export function ignorablePart(source: string, onLoss: (offset: number, what: string) => void): string {
  return source.replace(SKIPPED, (_, kept: string | undefined, tag: string | undefined, offset: number) => {
    if (kept === undefined) onLoss(offset, tag ? `${tag}>` : 'text');
    return kept ?? '';
  });
}

export const isHtmlSpace = (source: string): boolean => !/[^\t\n\f\r ]/.test(source);

const REFERENCE = /&(?:#\d+;?|#[xX][\da-fA-F]+;?|[A-Za-z\d]+[;=]?)/y;
/** Characters that stand for themselves in every mode. */
const PLAIN = /[^&<>\xA0\r\n\0\]]+/y;
const SPECIAL = /[&<>\xA0\r\0]/;
const SPECIAL_OR_LINE_FEED = /[&<>\xA0\r\n\0]/;
const MARKUP_HERE = /<[A-Za-z/!?]/y;

function matchAt(pattern: RegExp, source: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(source)?.[0];
}

/** The standard way to write a piece of data, which needs no mark. */
function standardSpelling(text: string, mode: TextMode, lineEnd: string): string {
  if (text === '\n') return lineEnd;
  const isEscaped = mode !== 'raw' && text.length === 1 && ESCAPED_IN_TEXT.includes(text);
  return isEscaped ? htmlReference(text) : text;
}

interface Alignment {
  readonly marks: Mark[];
  readonly length: number;
}

/**
 * Reads `data` from the start of `source`. It gives a mark for each piece that is not spelled in the standard way, and
 * the length of source that was used, or `null` if the source says something else.
 *
 * For the source `a&copy;</i>b<p>` and the data `a©b`, the length is 12, with a mark `&copy;` of length 1 at offset 1,
 * and a mark `</i>` of length 0 at offset 2.
 */
export function alignSource(source: string, data: string, mode: TextMode, lineEnd: string): Alignment | null {
  // Most data stands for itself. In SVG and MathML, an empty CDATA section after it would still belong to it.
  const special = lineEnd === '\n' ? SPECIAL : SPECIAL_OR_LINE_FEED;
  const isPlain = mode !== 'foreign' && !special.test(data) && source.startsWith(data);
  return isPlain ? { marks: [], length: data.length } : alignByPieces(source, data, mode, lineEnd);
}

function alignByPieces(source: string, data: string, mode: TextMode, lineEnd: string): Alignment | null {
  const marks: Mark[] = [];
  const hasMarkup = mode === 'text' || mode === 'foreign';
  let [sourceOffset, dataOffset, isInCdata] = [0, 0, false];

  /** The next piece of the source and the data that it stands for, or `null` at a tag that can't be ignored. */
  const nextPiece = (): [written: string, meant: string] | null => {
    const character = source[sourceOffset];
    if (character === '\r') return [source[sourceOffset + 1] === '\n' ? '\r\n' : '\r', '\n'];
    // The parser replaces U+0000 in some places, and drops it in others.
    if (character === '\0') return [character, data[dataOffset] === '\uFFFD' ? '\uFFFD' : ''];
    const bracket = isInCdata ? ']]>' : '<![CDATA[';
    if (mode === 'foreign' && source.startsWith(bracket, sourceOffset)) {
      isInCdata = !isInCdata;
      return [bracket, ''];
    }
    if (mode === 'raw' || isInCdata) return [character, character];
    if (hasMarkup && matchAt(MARKUP_HERE, source, sourceOffset)) {
      const ignored = matchAt(IGNORED_HERE, source, sourceOffset);
      return ignored ? [ignored, ''] : null;
    }
    const reference = matchAt(REFERENCE, source, sourceOffset);
    if (!reference) return [character, character];
    const decoded = mode === 'value' ? decodeHTMLAttribute(reference) : decodeHTML(reference);
    return decoded === reference ? [character, character] : [reference, decoded];
  };

  /** After the last character of the data, the end of its CDATA section or an empty one still belongs to it. */
  const isAtCdataEnd = (): boolean =>
    mode === 'foreign' && source.startsWith(isInCdata ? ']]>' : '<![CDATA[]]>', sourceOffset);

  while (dataOffset < data.length || isAtCdataEnd()) {
    const plain = matchAt(PLAIN, source, sourceOffset)?.slice(0, data.length - dataOffset);
    if (plain && data.startsWith(plain, dataOffset)) {
      sourceOffset += plain.length;
      dataOffset += plain.length;
      continue;
    }
    const piece = sourceOffset < source.length && nextPiece();
    if (!piece) return null;
    const [written, meant] = piece;
    const isInData = data.startsWith(meant, dataOffset);
    // The parser drops white space in some places, as before `<head>`.
    if (!isInData && !(hasMarkup && isHtmlSpace(written))) return null;
    const text = isInData ? meant : '';
    if (written !== standardSpelling(text, mode, lineEnd))
      marks.push(makeMark(dataOffset, text.length, written));
    sourceOffset += written.length;
    dataOffset += text.length;
  }
  return isInCdata ? null : { marks, length: sourceOffset };
}

/** The mode in which the parser reads the text in an element. */
export function modeOfTextIn(name: string, namespace: string | null, scripting: boolean): TextMode {
  if (namespace === SVG_NAMESPACE || namespace === MATHML_NAMESPACE) return 'foreign';
  if (RAW_TEXT.has(name) || (scripting && name === 'noscript')) return 'raw';
  return ESCAPABLE_TEXT.has(name) ? 'escapable' : 'text';
}
