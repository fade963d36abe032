/** Which tag React is given for an element. */

import { HTML_NAMESPACE, MATHML_NAMESPACE, SVG_NAMESPACE } from '../../core/node/constants.js';
import { ESCAPABLE_TEXT, RAW_TEXT, VOID } from '../../core/node/html-elements.js';
import { asciiLowerCase } from '../../core/node/names.js';
import type { ElementNode } from '../../core/node/types.js';

/** The namespace in which React makes an element. React knows it only from the tags above. */
export type Scope = 'html' | 'svg' | 'math';

const SCOPES: ReadonlyMap<string | null, Scope> = /* @__PURE__ */ new Map([
  [HTML_NAMESPACE, 'html'],
  [SVG_NAMESPACE, 'svg'],
  [MATHML_NAMESPACE, 'math'],
]);

/** The names that React takes as tags. */
const REACT_TAG = /^[a-z][\w:.-]*$/i;
/** The elements that a page has once, and that would stand for those of the page around. */
const OF_THE_PAGE = /^(?:html|head|body|frameset|frame|base)$/;
/** The names of the `meta` elements that a browser acts on, wherever they stand. */
const PAGE_SETTING = /^(?:viewport|referrer|color-scheme|theme-color)$/i;
/** Besides the void ones, the elements that React treats as HTML's in any namespace. In SVG a script would run. */
const ONLY_HTML = /^(?:select|option|textarea|menuitem|script|noscript|plaintext)$/;
/** The other elements that HTML draws, acts on or hides. One of another vocabulary, such as TEI, must not be taken for them. */
const ACTIVE =
  /^(?:a|audio|button|canvas|datalist|details|dialog|form|meter|noscript|object|optgroup|option|progress|select|template|video)$/;
/** React refuses children in `menuitem` and, up to 18, in `constructor`. `plaintext` would never end on a server. */
const STAND_INS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ['menuitem', 'menuItem'],
  ['constructor', 'Constructor'],
  ['plaintext', 'pre'],
]);

/** The scope of an element that stands in `outer`, or at the root. */
export function scopeOf({ namespaceURI, localName }: ElementNode, outer: Scope | undefined): Scope {
  const around = outer ?? SCOPES.get(namespaceURI) ?? 'html';
  const name = asciiLowerCase(localName);
  return around === 'html' && (name === 'svg' || name === 'math') ? name : around;
}

/** The scope around the children of an element. */
export function scopeInside({ localName }: ElementNode, scope: Scope): Scope {
  return scope === 'svg' && localName === 'foreignObject' ? 'html' : scope;
}

/** The name by which a browser knows an element. In HTML, case doesn't count. */
export function nameIn({ localName }: ElementNode, scope: Scope): string {
  const name = asciiLowerCase(localName);
  return scope === 'html' || name === scope ? name : localName;
}

function isPageSetting(meta: ElementNode): boolean {
  return meta.attributes.some(
    ({ nodeName, value }) =>
      (/^http-equiv$/i.test(nodeName) && !/^(?:content-type|x-ua-compatible)$/i.test(value)) ||
      (/^name$/i.test(nodeName) && PAGE_SETTING.test(value)),
  );
}

/** The tag for an element, or `null` if it is left out. An element in no namespace counts as one of its scope. */
export function tagOf(element: ElementNode, scope: Scope): string | null {
  const name = nameIn(element, scope);
  const lower = asciiLowerCase(name);
  const isForeign = element.namespaceURI !== null && !SCOPES.has(element.namespaceURI);
  if (
    isForeign &&
    (scope !== 'html' ||
      [VOID, RAW_TEXT, ESCAPABLE_TEXT].some((names) => names.has(name)) ||
      ACTIVE.test(name))
  )
    return null;
  if (!REACT_TAG.test(name) || OF_THE_PAGE.test(lower)) return null;
  if (scope === 'html')
    return name === 'meta' && isPageSetting(element) ? null : (STAND_INS.get(name) ?? name);
  // Outside HTML a colon would start a local name: `x:rect` would be drawn.
  return name.includes(':') || name in {} || VOID.has(lower) || ONLY_HTML.test(lower) ? null : name;
}
