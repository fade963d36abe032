/** Where words end, in scripts with spaces and without. */

/** The scripts that put no space between words. Each of their characters has to count as a word of its own. */
const UNSPACED =
  // The script extensions take in the punctuation that Chinese and Japanese share.
  '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}' +
  '\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}\\p{sc=Tibetan}\\p{sc=Yi}\\p{sc=Bopomofo}';

/** A pattern that is compiled at its first use, since looking up scripts would slow down every start. */
function lazily(source: () => string, flags: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source(), flags));
}

const unspaced = /* @__PURE__ */ lazily(() => `[${UNSPACED}]`, 'u');
const word = /* @__PURE__ */ lazily(() => `(?:[A-Za-z]+|(?![${UNSPACED}])[\\p{L}\\p{M}])+|\\d+|[^]`, 'gu');
const spacedWord = /* @__PURE__ */ lazily(() => `\\s+|[^\\s${UNSPACED}]+|[^]`, 'gu');

/** Whether a text has a character of a script without spaces. */
export const hasUnspacedScript = (text: string): boolean => /[^\0-\x7F]/.test(text) && unspaced().test(text);

/** Whether a text is more than one word. In a script without spaces it is taken to be. */
export const hasSeveralWords = (text: string): boolean => /\S\s+\S/.test(text) || hasUnspacedScript(text);

/** A text cut into words, numbers and single other characters. */
export const wordsIn = (text: string): string[] => text.match(word()) ?? [];

/** A text cut into its white space and the words between. These keep their punctuation, so `1.2.0` is one. */
export const splitAtSpaces = (text: string): string[] => text.match(spacedWord()) ?? [];

/** What HTML's white space separates. Unlike XML's, that includes the form feed. */
export const htmlTokens = (text: string): string[] => text.match(/[^ \t\n\f\r]+/g) ?? [];
