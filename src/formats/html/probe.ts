/**
 * Asks the parser how it will read text that is written unescaped.
 *
 * Whether `<style>` begins raw text depends on all that came before it, in ways that only the parser
 * knows. So the markup is parsed with a harmless marker in the place of each such text.
 */

import { defaultTreeAdapter, html, parse, parseFragment, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { DOCUMENT_NODE } from '../../core/node/constants.js';
import type { TreeNode } from '../../core/node/types.js';

/** Text with characters that mean something in markup: a raw-text element's, or a comment's or instruction's. */
export interface Payload {
  readonly text: string;
  readonly isComment: boolean;
}

export type Verdict = 'raw' | 'escape' | 'refuse';

export const MARKUP = /<(?:[A-Za-z/!?]|$)/;

/** Its reference shows whether the parser took it as raw text. */
export const markerFor = (nonce: string, index: number): string => `${nonce}${index}&lt;`;

/** A word that is nowhere in some markup. */
export function nonceFor(markup: string): string {
  let count = 0;
  const taken = new Set(markup.match(/probe\d+x/g));
  while (taken.has(`probe${count}x`)) count++;
  return `probe${count}x`;
}

/** Each way in which the markup may be read, the most likely first. */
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

function* textsIn(root: Tree.ParentNode): Generator<Tree.TextNode> {
  const parents = [root];
  for (const parent of parents) {
    for (const child of ('content' in parent ? parent.content : parent).childNodes) {
      if ('value' in child) yield child;
      else if ('childNodes' in child) parents.push(child);
    }
  }
}

/** What one reading makes of each payload. */
function verdictsIn(reading: Tree.ParentNode, payloads: readonly Payload[], nonce: string): Verdict[] {
  const verdicts = payloads.map(({ isComment }): Verdict => (isComment ? 'raw' : 'escape'));
  const markers = new RegExp(`${nonce}(\\d+)(&lt;|<)`, 'g');
  for (const { value, parentNode } of textsIn(reading)) {
    const unescaped: number[] = [];
    const content = value.replace(markers, (_, digits: string, end: string) => {
      const { text, isComment } = payloads[Number(digits)];
      if (end === '<' && !isComment) return '';
      unescaped.push(Number(digits));
      return text;
    });
    const isRefused = unescaped.length > 0 && endsWrongly((parentNode as Tree.Element).tagName, content);
    for (const index of unescaped) verdicts[index] = isRefused ? 'refuse' : 'raw';
  }
  return verdicts;
}

/** How each payload has to be written, given markup with a marker for each. */
export function probe(
  markup: string,
  payloads: readonly Payload[],
  { root, nonce, scripting }: { root: TreeNode; nonce: string; scripting: boolean },
): Verdict[] {
  const readings = Array.from(readingsOf(markup, root, scripting), (reading) =>
    verdictsIn(reading, payloads, nonce),
  );
  return payloads.map(({ text }, index) => {
    const verdicts = new Set(readings.map((verdictsOfOne) => verdictsOfOne[index]));
    // Where the readings disagree, only text without markup is safe in all of them.
    return verdicts.has('refuse') || (verdicts.size > 1 && MARKUP.test(text)) ? 'refuse' : readings[0][index];
  });
}

/** Whether the parser would end an element inside its content, or a script not at its end tag. */
export function endsWrongly(name: string, content: string): boolean {
  if (name !== 'script') {
    return name !== 'plaintext' && new RegExp(`</${name}[\\t\\n\\f\\r />]`, 'i').test(content);
  }
  let state: 'plain' | 'comment' | 'nested' = 'plain';
  for (const [token] of content.matchAll(/<!(?=--)|-->|<\/?script[\t\n\f\r />]/gi)) {
    if (token === '-->') state = 'plain';
    else if (token === '<!') state = state === 'plain' ? 'comment' : state;
    else if (token[1] !== '/') state = state === 'comment' ? 'nested' : state;
    else if (state === 'nested') state = 'comment';
    else return true;
  }
  return state === 'nested';
}
