import { ELEMENT_NODE } from '../../core/node/constants.js';
import { FORMATTING } from '../../core/node/html-elements.js';
import type { ElementNode } from '../../core/node/types.js';

/** Where HTML lets a tag be left out. The parser has the last word: these rules only spare most of the asking. */

const CLOSES_P =
  'address article aside blockquote details dialog div dl fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr main menu nav ol p pre search section table ul';

/** The elements that end another by beginning. */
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

export function mayOmitEndTag(name: string, follower: string): boolean {
  const enders = ENDED_BY.get(name);
  if (!enders || !follower.startsWith('/')) return enders?.includes(follower) ?? false;
  return name !== 'p' || !/^\/(?:a|audio|del|ins|map|noscript|video|\w+-.*)$/.test(follower);
}

/** For an element that was parsed without one. A formatting element comes back by itself after misnested markup. */
export function mayOmitStartTag({ localName, attributes, childNodes: [first] }: ElementNode): boolean {
  if (FORMATTING.has(localName)) return true;
  if (attributes.length > 0) return false;
  if (/^(?:tbody|tr|colgroup)$/.test(localName)) return first?.nodeType === ELEMENT_NODE;
  return !first || /^(?:html|head|body)$/.test(localName);
}
