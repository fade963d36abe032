/** The encoding of an HTML file, as its `<meta>` declares it. */
import { type Token, Tokenizer } from 'parse5';
import { type Encoding, encodingFor, fromCodeUnits, isUtf16, UTF_8 } from '../markup/encodings.js';

const IN_CONTENT = /charset[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r ;"'][^\t\n\f\r ;]*))/i;

/** The encoding that the attributes of a `<meta>` declare, if it is one that we know. */
export function declaredBy(attributes: readonly Token.Attribute[]): Encoding | null {
  const get = (name: string): string | undefined =>
    attributes.find((attribute) => attribute.name === name)?.value;
  const isPragma = get('http-equiv')?.toLowerCase() === 'content-type';
  const inContent = isPragma ? IN_CONTENT.exec(get('content') ?? '') : null;
  const label = get('charset') ?? inContent?.slice(1).join('');
  if (label === undefined) return null;
  const encoding = encodingFor(/x-user-defined/i.test(label) ? 'windows-1252' : label, false);
  // Whatever could be read as ASCII is not UTF-16.
  return encoding && isUtf16(encoding) ? UTF_8 : encoding;
}

/** The standard's prescan: the first declaration in the first 1,024 bytes. */
export function prescan(bytes: Uint8Array): Encoding | null {
  let found: Encoding | null = null;
  const ignore = (): void => {};
  const tokenizer = new Tokenizer(
    {},
    {
      onStartTag: ({ tagName, attrs }) => {
        if (tagName === 'meta') found ??= declaredBy(attrs);
      },
      onEndTag: ignore,
      onComment: ignore,
      onDoctype: ignore,
      onEof: ignore,
      onCharacter: ignore,
      onNullCharacter: ignore,
      onWhitespaceCharacter: ignore,
    },
  );
  tokenizer.write(fromCodeUnits(bytes.subarray(0, 1024)), true);
  return found;
}
