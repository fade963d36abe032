/** The encoding of an HTML file, as its `<meta>` declares it. */
import type { Token } from 'parse5';
import { type Encoding, encodingFor, isUtf16, UTF_8 } from '../shared/encodings.js';

/** The encoding's label in `content="text/html; charset=utf-8"`. */
export const CHARSET_IN_CONTENT =
  /charset[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r ;"'][^\t\n\f\r ;]*))/i;

/** The encoding that the attributes of a `<meta>` declare, if it is one that we know. */
export function declaredBy(attributes: readonly Token.Attribute[]): Encoding | null {
  const get = (name: string): string | undefined =>
    attributes.find((attribute) => attribute.name === name)?.value;
  const isPragma = get('http-equiv')?.toLowerCase() === 'content-type';
  const inContent = isPragma ? CHARSET_IN_CONTENT.exec(get('content') ?? '') : null;
  const label = get('charset') ?? inContent?.slice(1).join('');
  return label === undefined ? null : declaredAs(label);
}

function declaredAs(label: string): Encoding | null {
  const encoding = encodingFor(/x-user-defined/i.test(label) ? 'windows-1252' : label, 'html');
  // The declaration itself was read as ASCII, so the file can't be in UTF-16.
  return encoding && isUtf16(encoding) ? UTF_8 : encoding;
}

/** The encoding in the XML declaration at the start of a page, which counts where no `<meta>` has one. */
export function declaredAsXml(start: string): Encoding | null {
  const label = /^<\?xml[^>]*?encoding\s*=\s*["']([^\s"'>]+)["']/.exec(start)?.[1];
  return label === undefined ? null : declaredAs(label);
}
