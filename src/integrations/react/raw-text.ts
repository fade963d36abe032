/** The text of elements in which HTML reads no character references. React escapes it there all the same, or in SVG fails to. */

import { HTML_NAMESPACE } from '../../core/node/constants.js';
import type { ElementNode } from '../../core/node/types.js';
import type { Props } from './props.js';
import type { Scope } from './tags.js';

const asHtml = (html: string): Props => ({ dangerouslySetInnerHTML: { __html: html } });

/** The props that put `text` into an element, so that a server's HTML reads back as that text and never as markup. */
export function rawTextProps(element: ElementNode, tag: string, scope: Scope, text: string): Props {
  if (!/[&<>"']/.test(text)) return { children: text || undefined };
  if (scope !== 'html') return asHtml(text.replaceAll('&', '&amp;').replaceAll('<', '&lt;'));
  // What could end this element or a `noscript` around it. An element in no namespace may even stand in an app's SVG.
  const tags = element.namespaceURI === HTML_NAMESPACE ? `/(?:${tag}|noscript)|script` : '[a-z/!?]';
  const markup = new RegExp(`<(?=${tags})`, 'gi');
  if (tag === 'style') return asHtml(text.replace(markup, '\\3c '));
  if (tag === 'script') return asHtml(text.replace(markup, '\\u003c'));
  return markup.test(text) ? { children: text, suppressHydrationWarning: true } : asHtml(text);
}
