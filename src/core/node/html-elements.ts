/** The sets of elements that HTML's syntax treats alike. */

import { HTML_NAMESPACE } from './constants.js';
import type { Name } from './types.js';

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export const FORMATTING = /* @__PURE__ */ names('a b big code em font i nobr s small strike strong tt u');

export const VOID = /* @__PURE__ */ names(
  'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr',
);

export const RAW_TEXT = /* @__PURE__ */ names('script style xmp iframe noembed noframes plaintext');

export const ESCAPABLE_TEXT = /* @__PURE__ */ names('textarea title');

/** Before the first of these tags, a parser has only one way to read a raw-text element or a comment. */
export const CHANGES_TOKENIZING = /* @__PURE__ */ names('svg math select frameset col noscript');

export const DROPS_NEWLINE = /* @__PURE__ */ names('pre textarea listing');

/** Those beside which white space is not shown. */
export const BLOCK = /* @__PURE__ */ names(
  'address article aside base blockquote body caption center col colgroup dd details dialog dir div dl dt fieldset ' +
    'figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li link listing ' +
    'main menu meta nav noscript ol optgroup option p param pre script search section source style summary table tbody ' +
    'td template tfoot th thead title tr track ul xmp',
);

/** Whether an HTML parser would take `<a/>` for this element's start tag alone. */
export function hasEndTagInHtml({ namespaceURI, localName }: Name): boolean {
  return namespaceURI === HTML_NAMESPACE && !VOID.has(localName);
}
