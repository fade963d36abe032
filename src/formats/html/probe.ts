/**
 * Asks the parser how it will read text that is written unescaped.
 *
 * Whether `<style>` begins raw text depends on all that came before it. Take a `style` with the text `a<b`, built
 * inside an `svg`. The parser reads `<svg><style>` as an SVG element with ordinary content, where `<b` would open a
 * tag: the attack known as mutation XSS. So the markup is first written with a marker for each such text, as in
 * `<svg><style>probe0x0&lt;</style></svg>`, and parsed. If the marker comes back with `&lt;` in it, that place is raw
 * text. Here it comes back with `<`, so the text has to be escaped.
 */

import { defaultTreeAdapter, html, parse, parseFragment, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { DOCUMENT_NODE } from '../../core/node/constants.js';
import type { TreeNode } from '../../core/node/types.js';
import { preorder } from '../../core/util/walk.js';
import type { Collectors } from '../shared/writer.js';
import { parsedChildrenOf } from './tree-adapter.js';

/** Text that would be written unescaped and has special characters, at a place that may be read in several ways. */
export interface AmbiguousText {
  readonly text: string;
  /** Whether it is a comment's or an instruction's, and not a raw-text element's. */
  readonly isComment: boolean;
}

/** How to write an ambiguous text: as it is, escaped, or not at all. */
export type Treatment = 'raw' | 'escape' | 'refuse';

/** What a writer needs for one pass over a tree. */
export interface Pass extends Collectors {
  /** Called for each ambiguous text, in document order. It says how to write it, or what to write in its place. */
  readonly treat: (ambiguous: AmbiguousText) => Treatment | { readonly marker: string };
}

/** A `<` that may open a tag or a comment. At the end of a text, that depends on what follows. */
export const MARKUP = /<(?:[A-Za-z/!?]|$)/;

/** Markup in which no ambiguous text turns into tags. `writePass` writes `root` anew each time that it is called. */
export function writeWithProbe(
  root: TreeNode,
  scripting: boolean,
  collectors: Collectors,
  writePass: (pass: Pass) => string,
): string {
  // The first pass finds the ambiguous texts. Most trees have none.
  const texts: AmbiguousText[] = [];
  const markup = writePass({
    ...collectors,
    treat(ambiguous) {
      texts.push(ambiguous);
      return 'raw';
    },
  });
  if (texts.length === 0) return markup;

  const nonce = nonceFor(markup);
  let markers = 0;
  // The list of problems is thrown away: it only keeps this pass from throwing or reporting them again.
  const withMarkers = writePass({ problems: [], treat: () => ({ marker: `${nonce}${markers++}&lt;` }) });
  const readings = Array.from(readingsOf(withMarkers, root, scripting), (reading) =>
    treatmentsIn(reading, texts, nonce),
  );
  const treatments = texts.map(({ text }, index) =>
    safeTreatment(
      text,
      readings.map((reading) => reading[index]),
    ),
  );
  if (treatments.every((treatment) => treatment === 'raw')) return markup;

  // The last pass finds the problems of the first again, in order with its own.
  collectors.problems?.splice(0);
  let next = 0;
  return writePass({ ...collectors, treat: () => treatments[next++] });
}

/** A word that is nowhere in some markup, so that a user's text can't pose as a marker. */
function nonceFor(markup: string): string {
  let count = 0;
  const taken = new Set(markup.match(/probe\d+x/g));
  while (taken.has(`probe${count}x`)) count++;
  return `probe${count}x`;
}

/**
 * The trees that the markup may be read as, the most likely first. We don't know where it will be used: as a page or
 * as `innerHTML`, with scripts or without.
 */
function* readingsOf(markup: string, root: TreeNode, scripting: boolean): Generator<Tree.ParentNode> {
  const isPage = root.nodeType === DOCUMENT_NODE || /^<(?:html|head|body|frameset)[ >]/i.test(markup);
  // Today's browsers read the content of a select as that of any element, and parse5 as older ones do.
  const sources = new Set([markup, markup.replace(/(<\/?)select(?=[ >])/gi, '$1object')]);
  const div = defaultTreeAdapter.createElement('div', html.NS.HTML, []);
  for (const scriptingEnabled of new Set([scripting, scripting || /<noscript/i.test(markup)])) {
    for (const source of sources) {
      if (isPage) yield parse(source, { scriptingEnabled });
      if (root.nodeType === DOCUMENT_NODE) continue;
      yield parseFragment(source, { scriptingEnabled });
      yield parseFragment(div, source, { scriptingEnabled });
      if (!isPage) yield parse(source, { scriptingEnabled });
    }
  }
}

function textsIn(root: Tree.ParentNode): Tree.TextNode[] {
  const nodes = preorder<Tree.Node>([root], (node) => ('childNodes' in node ? parsedChildrenOf(node) : []));
  return nodes.filter((node) => 'value' in node);
}

/** The treatment that each ambiguous text needs in one reading of the markup with markers. */
function treatmentsIn(reading: Tree.ParentNode, texts: readonly AmbiguousText[], nonce: string): Treatment[] {
  // These hold unless the marker is found unescaped in a Text node.
  const treatments = texts.map(({ isComment }): Treatment => (isComment ? 'raw' : 'escape'));
  const markers = new RegExp(`${nonce}(\\d+)(&lt;|<)`, 'g');
  for (const { value, parentNode } of textsIn(reading)) {
    const unescaped: number[] = [];
    // What the parent would hold with the real texts. Escaped ones can't end it, and are left out.
    const content = value.replace(markers, (_, digits: string, end: string) => {
      const { text, isComment } = texts[Number(digits)];
      if (end === '<' && !isComment) return '';
      unescaped.push(Number(digits));
      return text;
    });
    const isRefused = unescaped.length > 0 && endsWrongly((parentNode as Tree.Element).tagName, content);
    for (const index of unescaped) treatments[index] = isRefused ? 'refuse' : 'raw';
  }
  return treatments;
}

/** One treatment for all readings. Where they disagree, only text without markup is safe in each of them. */
function safeTreatment(text: string, byReading: readonly Treatment[]): Treatment {
  const [likeliest] = byReading;
  const disagree = byReading.some((treatment) => treatment !== likeliest);
  return byReading.includes('refuse') || (disagree && MARKUP.test(text)) ? 'refuse' : likeliest;
}

/** Whether the parser would end a raw-text element inside its content, or a script not at its end tag. */
export function endsWrongly(name: string, content: string): boolean {
  if (name === 'plaintext') return false;
  if (name !== 'script') return new RegExp(`</${name}[\\t\\n\\f\\r />]`, 'i').test(content);
  // The tokenizer's states for script data: after `<!--` and then `<script>`, a `</script>` doesn't end the element.
  let state: 'plain' | 'escaped' | 'double escaped' = 'plain';
  for (const [token] of content.matchAll(/<!(?=--)|-->|<\/?script[\t\n\f\r />]/gi)) {
    if (token === '-->') {
      state = 'plain';
    } else if (token === '<!') {
      if (state === 'plain') state = 'escaped';
    } else if (token.startsWith('</')) {
      if (state !== 'double escaped') return true;
      state = 'escaped';
    } else if (state === 'escaped') {
      state = 'double escaped';
    }
  }
  return state === 'double escaped';
}
