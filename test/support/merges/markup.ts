/** A plain model of a file, and its text. Nothing here uses the library that it helps to judge. */

import type { randomness } from '../random.js';

export type Random = ReturnType<typeof randomness>;

/** An element, a comment (`#comment`), a text (`#text`), or siblings that belong together (an empty name). */
export interface Item {
  /** Which item this is in every version. It is not written. */
  id: string;
  name: string;
  attributes: Record<string, string>;
  text: string;
  children: Item[];
  /** It is one thing to a person, such as a dependency, and edits to its parts are edits to it. */
  isEntry?: boolean;
  /** Nothing in the file shows that it may stand only once. */
  mayRepeat?: boolean;
}

/** Two people's versions, and the judge of their merge. */
export interface Scenario {
  base: string;
  ours: string;
  theirs: string;
  /** What they meant, for a person to read. */
  meant: string;
  conflict: 'required' | 'allowed' | 'forbidden';
  /** What is wrong with this result of a merge without conflicts, if anything. */
  faultOf(merged: string): string | undefined;
  /** The same for a result whose conflicts were resolved. */
  faultOfResolved?(merged: string): string | undefined;
}

export function item(id: string, name: string, content: string | Item[] = [], attributes = {}): Item {
  const isText = typeof content === 'string';
  return { id, name, attributes, text: isText ? content : '', children: isText ? [] : content };
}

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

/** The value that a three-way merge gives, where the sides don't disagree. */
export const merge3 = <T>(base: T, ours: T, theirs: T) => (ours === base ? theirs : ours);

export const descendants = (node: Item): Item[] => [node, ...node.children.flatMap(descendants)];

/** The nodes that stand for these items in the file. */
export const nodesOf = (items: Item[]): Item[] => items.flatMap((one) => (one.name ? [one] : one.children));

/** `margin` is the line end and indentation before the node, or empty for a file on one line. */
export function write(node: Item, margin: string): string {
  if (node.name === '#comment') return `<!--${node.text}-->`;
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${value}"`);
  const inner = margin && `${margin}  `;
  const children = nodesOf(node.children).map((child) => inner + write(child, inner));
  const content = children.length > 0 ? children.join('') + margin : node.text;
  return `<${node.name}${attributes.join('')}${content ? `>${content}</${node.name}>` : '/>'}`;
}

/** Reads the small part of XML that `write` writes. All text is in `#text` children. */
export function read(source: string): Item {
  const open = [item('', '')];
  const tokens = /<!--(.*?)-->|<(\/?)([^\s/>]+)([^>]*?)(\/?)>|([^<]+)/gs;
  for (const [, comment, end, name, rest, empty, text] of source.matchAll(tokens)) {
    const { children } = open[open.length - 1];
    if (end) open.pop();
    else if (!name) children.push(item('', text ? '#text' : '#comment', text ?? comment));
    else {
      const pairs = [...rest.matchAll(/(\S+)="(.*?)"/g)].map(([, key, value]) => [key, value]);
      const element = item('', name, [], Object.fromEntries(pairs));
      children.push(element);
      if (!empty) open.push(element);
    }
  }
  return open[0].children[0];
}

/** An index below `limit`, mostly at or beside `focus`, a fraction that both people share. */
export function near({ below }: Random, focus: number, limit: number) {
  if (below(4) === 0) return below(limit);
  return Math.max(0, Math.min(limit - 1, Math.floor(focus * limit) + below(3) - 1));
}

/** Gives words that look like a language's, each only once. */
export function vocabulary({ pick }: Random) {
  const used = new Set<string>();
  return () => {
    for (;;) {
      const word = times(pick([2, 2, 3]), () => pick([...'bcdfghklmnprstvz']) + pick([...'aeiou'])).join('');
      if (!used.has(word) && used.add(word)) return word;
    }
  };
}
