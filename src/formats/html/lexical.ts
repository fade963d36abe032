/**
 * Lining up a piece of HTML with what the parser made of it. The parser uses this to find a spelling, and the writer
 * to check one.
 */

import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import { MATHML_NAMESPACE, SVG_NAMESPACE } from '../../core/node/constants.js';
import { ESCAPABLE_TEXT, RAW_TEXT } from '../../core/node/html-elements.js';
import { makeMark } from '../../core/node/spelling.js';
import type { Mark } from '../../core/node/types.js';

/** What means something besides line ends: references and markup, only references, or nothing. */
export type Mode = 'text' | 'foreign' | 'escapable' | 'value' | 'raw';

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
export const SPECIAL = '&<>\xA0';

/** The elements whose content some parser takes as text. */
export const TEXT_HOLDERS = [...RAW_TEXT, ...ESCAPABLE_TEXT, 'noscript'].join('|');

/**
 * The markup that a parser may ignore, and that is harmless wherever it isn't ignored. A browser may take a tag with
 * attributes that parse5 drops, as in a `select`, and no sanitizer would ever have seen it in the tree.
 */
const IGNORABLE = `</[^<>"']*>|<!doctype[^<>]*>|<(?!(?:${TEXT_HOLDERS})\\b)[a-z][a-z\\d]*\\s*/?>`;
const IGNORED_HERE = new RegExp(IGNORABLE, 'iy');
const IGNORED = new RegExp(`[\\t\\n\\f\\r \\0]+|${IGNORABLE}`, 'gi');

export const isIgnorable = (source: string): boolean => source.replace(IGNORED, '') === '';
export const isHtmlSpace = (source: string): boolean => !/[^\t\n\f\r ]/.test(source);

const REFERENCE = /&(?:#\d+;?|#[xX][\da-fA-F]+;?|[A-Za-z\d]+[;=]?)/y;
const PLAIN = /[^&<>\xA0\r\n\0\]]+/y;
const MARKUP_HERE = /<[A-Za-z/!?]/y;

function matchAt(pattern: RegExp, source: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(source)?.[0];
}

/** The marks that spell `data` as the start of a source, and how much of that it takes. `null` if it doesn't say `data`. */
export function spellingIn(
  source: string,
  data: string,
  mode: Mode,
  lineEnd: string,
): { marks: Mark[]; length: number } | null {
  const marks: Mark[] = [];
  const hasMarkup = mode === 'text' || mode === 'foreign';
  let [at, done, isInCdata] = [0, 0, false];

  /** The next piece of the source, and what it stands for. */
  const next = (): [string, string] | null => {
    const character = source[at];
    if (character === '\r') return [source[at + 1] === '\n' ? '\r\n' : '\r', '\n'];
    if (character === '\0') return [character, data[done] === '\uFFFD' ? '\uFFFD' : ''];
    const bracket = isInCdata ? ']]>' : '<![CDATA[';
    if (mode === 'foreign' && source.startsWith(bracket, at)) {
      isInCdata = !isInCdata;
      return [bracket, ''];
    }
    if (mode === 'raw' || isInCdata) return [character, character];
    if (hasMarkup && matchAt(MARKUP_HERE, source, at)) {
      const ignored = matchAt(IGNORED_HERE, source, at);
      return ignored ? [ignored, ''] : null;
    }
    const reference = matchAt(REFERENCE, source, at);
    const text = reference && (mode === 'value' ? decodeHTMLAttribute : decodeHTML)(reference);
    return reference && text !== reference ? [reference, text as string] : [character, character];
  };

  const isUnfinished = (): boolean =>
    done < data.length || (mode === 'foreign' && source.startsWith(isInCdata ? ']]>' : '<![CDATA[]]>', at));
  while (isUnfinished()) {
    const plain = matchAt(PLAIN, source, at)?.slice(0, data.length - done);
    if (plain && data.startsWith(plain, done)) {
      [at, done] = [at + plain.length, done + plain.length];
      continue;
    }
    const piece = at < source.length && next();
    if (!piece) return null;
    const [written, meant] = piece;
    const text = data.startsWith(meant, done) ? meant : hasMarkup && isHtmlSpace(written) ? '' : null;
    if (text === null) return null;
    const usual =
      text === '\n'
        ? lineEnd
        : mode !== 'raw' && text.length === 1 && SPECIAL.includes(text)
          ? htmlReference(text)
          : text;
    if (written !== usual) marks.push(makeMark(done, text.length, written));
    [at, done] = [at + written.length, done + text.length];
  }
  return isInCdata ? null : { marks, length: at };
}

export function modeOfTextIn(name: string, namespace: string | null, scripting: boolean): Mode {
  if (namespace === SVG_NAMESPACE || namespace === MATHML_NAMESPACE) return 'foreign';
  if (RAW_TEXT.has(name) || (scripting && name === 'noscript')) return 'raw';
  return ESCAPABLE_TEXT.has(name) ? 'escapable' : 'text';
}
