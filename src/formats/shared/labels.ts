/** The names of encodings: the Encoding Standard's, and those that Java, Python and Windows write. */

import { platformDecoder } from './codecs.js';

/** For a label without its punctuation, the standard one. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(?:iso)?8859(\d+)$/, 'iso-8859-$1'],
  [/^(?:iso)?latin([1-6])$/, 'latin$1'],
  [/^latin7$/, 'iso-8859-13'],
  [/^latin8$/, 'iso-8859-14'],
  [/^latin9$/, 'iso-8859-15'],
  [/^latin10$/, 'iso-8859-16'],
  [/^(?:cp|ms|win|windows)(125\d|874)$/, 'windows-$1'],
  [/^(?:(?:cp|ms|windows)932|windows31j|shiftjis)$/, 'shift_jis'],
  [/^(?:(?:cp|ms|windows)936|euccn)$/, 'gbk'],
  [/^(?:(?:cp|ms|windows)949|uhc)$/, 'euc-kr'],
  [/^(?:(?:cp|ms|windows)950|big5|big5hkscs)$/, 'big5'],
  [/^(euc|koi8)(jp|kr|r|u)$/, '$1-$2'],
  [/^iso2022jp$/, 'iso-2022-jp'],
  [/^utf(8|16|16le|16be)$/, 'utf-$1'],
  [/^(?:us)?ascii$/, 'ascii'],
  [/^(gb2312|gb18030)$/, '$1'],
  [/^macroman$/, 'macintosh'],
];

function standardId(label: string): string | null {
  // Node doesn't know this one.
  if (label === 'iso-8859-16') return label;
  const Decoder = platformDecoder();
  try {
    return new Decoder(label).encoding;
  } catch {
    return null;
  }
}

/** What the Encoding Standard calls the encoding with a label, or `null`. */
export function idOf(label: string): string | null {
  const bare = label.toLowerCase().replace(/[-_ ]/g, '');
  const alias = ALIASES.find(([pattern]) => pattern.test(bare));
  return standardId(label) ?? (alias ? standardId(bare.replace(...alias)) : null);
}
