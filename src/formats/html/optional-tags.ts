/**
 * The standard's "optional tags": where a start or end tag may be left out. These rules need not be exact, since each
 * omission is a speculation that the parser checks. They only spare `speculation.ts` most of its attempts.
 */

import { ELEMENT_NODE } from '../../core/node/constants.js';
import { FORMATTING } from '../../core/node/html-elements.js';
import type { ElementNode } from '../../core/node/types.js';

const CLOSES_P =
  'address article aside blockquote details dialog div dl fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr main menu nav ol p pre search section table ul';

/** For each element whose end tag is optional, the start tags that end it. */
const ENDED_BY: ReadonlyMap<string, readonly string[]> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries({
    li: 'li',
    'dt dd': 'dt dd',
    p: CLOSES_P,
    'rt rp': 'rt rp',
    optgroup: 'optgroup hr',
    option: 'option optgroup hr',
    'caption colgroup thead tbody tfoot': 'colgroup thead tbody tfoot',
    tr: 'tr',
    'td th': 'td th',
    head: 'body frameset',
    'html body': '',
  }).flatMap(([names, enders]) => names.split(' ').map((name) => [name, enders.split(' ')] as const)),
);

/** What follows an element: a name, or `/` and its parent's name if it is the last child. */
export const followerOf = (next: string | undefined, parent: string): string => next ?? `/${parent}`;

/** Whether an element is ended by what follows it, which `followerOf` gives. */
export function mayOmitEndTag(name: string, follower: string): boolean {
  const enders = ENDED_BY.get(name);
  if (!enders) return false;
  if (!follower.startsWith('/')) return enders.includes(follower);
  // The parent's end tag ends it, except for a `p` in one of these or in a custom element.
  return name !== 'p' || !/^\/(?:a|audio|del|ins|map|noscript|video|\w+-.*)$/.test(follower);
}

const SUPPLIED_IN_TABLE = /^(?:tbody|tr|colgroup)$/;
const SUPPLIED_IN_PAGE = /^(?:html|head|body)$/;

/** Whether the parser supplies an element where it is needed, and not as a repair. */
export const hasOptionalStartTag = (name: string): boolean =>
  SUPPLIED_IN_TABLE.test(name) || SUPPLIED_IN_PAGE.test(name);

/** Whether the parser is still likely to supply the start tag of an element that was parsed without one. */
export function mayOmitStartTag({ localName, attributes, childNodes: [first] }: ElementNode): boolean {
  // In `<p><b>x<p>y` the parser opens `b` again in the second paragraph, with its attributes.
  if (FORMATTING.has(localName)) return true;
  if (attributes.length > 0) return false;
  if (SUPPLIED_IN_TABLE.test(localName)) return first?.nodeType === ELEMENT_NODE;
  // A lone `</p>` gives an empty element.
  return !first || SUPPLIED_IN_PAGE.test(localName);
}
