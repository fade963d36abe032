/**
 * Merges prose word by word, as a flat sequence of words, spaces and tags. A split, a join or bold is then only a change
 * of tags, so no word is lost, doubled or put out of order. If the merged tags don't nest, that is a conflict.
 *
 *   Base    <p> one two </p> <p> three </p>
 *   Ours    <p> one </p> <p> two </p> <p> three </p>      splits the first
 *   Theirs  <p> one two three </p>                        joins the second to it
 *   Merged  <p> one </p> <p> two three </p>
 */

import { isIdentical } from '../../core/node/equality.js';
import { isElement, isText } from '../../core/node/guards.js';
import { isEqualJson } from '../../core/node/json.js';
import { childrenOf, EMPTY, makeText, withChildren } from '../../core/node/records.js';
import type { Rope } from '../../core/node/rope.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { isSpace, ropeOf, withRope } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { preservesSpace } from '../../core/tree/indentation.js';
import { groupAdjacent, isSameList } from '../../core/util/sequences.js';
import { enterAndLeave } from '../../core/util/walk.js';
import { splitAtSpaces } from '../../core/util/words.js';
import type { Chunk, SequenceHunk } from './diff3.js';
import { diff3 } from './diff3.js';
import { hasSameSpelling, joinAll, splitRope } from './ropes.js';

type Token = { readonly key: string } & (
  | { readonly type: 'word' | 'space'; readonly text: Rope }
  | { readonly type: 'start' | 'end' | 'leaf'; readonly node: TreeNode }
);

/** All spaces count as the same, unless they are to be preserved. */
function wordTokens(rope: Rope, isPreserved: boolean): Token[] {
  // What one entity reference stands for is one word, or the reference would be lost.
  return splitRope(rope, splitAtSpaces(rope.data), { keepsMarks: true }).map((text) =>
    isSpace(text.data)
      ? { type: 'space', key: isPreserved ? text.data : ' ', text }
      : { type: 'word', key: `"${text.data}`, text },
  );
}

/** Whether an element's tags and content are tokens of their own. */
const isOpened = (node: TreeNode): node is ElementNode => isElement(node) && node.childNodes.length > 0;

const tagOf = ({ nodeName, namespaceURI, attributes, userData }: ElementNode): string =>
  JSON.stringify([
    nodeName,
    namespaceURI,
    attributes.map((one) => [one.nodeName, one.value]).sort(),
    userData,
  ]);

const leafKey = (node: TreeNode): string =>
  isElement(node) && !node.content ? tagOf(node) : JSON.stringify(node);

function tokensOf(nodes: readonly TreeNode[], isPreserved: boolean): Token[] {
  let preservers = Number(isPreserved);
  const tokens: Token[] = [];
  enterAndLeave(
    nodes,
    (node) => {
      if (preservesSpace(node)) preservers++;
      if (isOpened(node)) tokens.push({ type: 'start', key: `<${tagOf(node)}`, node });
      else if (!isText(node) || node.userData) tokens.push({ type: 'leaf', key: `.${leafKey(node)}`, node });
      else for (const token of wordTokens(ropeOf(node), preservers > 0)) tokens.push(token);
      return isOpened(node) ? node.childNodes : EMPTY;
    },
    (node) => {
      if (preservesSpace(node)) preservers--;
      if (isOpened(node)) tokens.push({ type: 'end', key: `>${tagOf(node)}`, node });
    },
  );
  return tokens;
}

/** The nodes of some tokens, or `null` if their tags don't pair up. */
function nodesOf(tokens: readonly Token[]): TreeNode[] | null {
  const open: { start: Token; siblings: TreeNode[] }[] = [];
  let nodes: TreeNode[] = [];
  for (const group of groupAdjacent(tokens, (a, b) => 'text' in a && 'text' in b)) {
    const [token] = group;
    if ('text' in token) {
      nodes.push(withRope(makeText(''), textOfTokens(group)));
    } else if (token.type === 'leaf') {
      nodes.push(token.node);
    } else if (token.type === 'start') {
      open.push({ start: token, siblings: nodes });
      nodes = [];
    } else {
      const { start, siblings } = open.pop() ?? {};
      if (start?.type !== 'start' || !siblings || start.key.slice(1) !== token.key.slice(1)) return null;
      siblings.push(
        isSameList(childrenOf(start.node), nodes, isIdentical)
          ? start.node
          : withChildren(start.node, nodes, UNKNOWN),
      );
      nodes = siblings;
    }
  }
  return open.length === 0 ? nodes : null;
}

const textOfTokens = (tokens: readonly Token[]): Rope =>
  joinAll(tokens.flatMap((token) => ('text' in token ? token.text : [])));

const isTagOrSpace = ({ type }: Token): boolean => type !== 'word' && type !== 'leaf';
const changesOnlyTags = ({ removed, inserted }: SequenceHunk<Token>): boolean =>
  [...removed, ...inserted].every(isTagOrSpace);

/** Changes to words are in conflict if they touch. Tags may change right beside a change, since the order is then clear. */
function meet(a: SequenceHunk<Token>, b: SequenceHunk<Token>): boolean {
  const areInsertions = a.from === a.end && b.from === b.end;
  if (areInsertions || !(changesOnlyTags(a) || changesOnlyTags(b))) return true;
  return a.earliest < b.end && b.earliest < a.end;
}

const chunksOf = ([base, ours, theirs]: readonly Token[][]): Chunk<Token>[] =>
  diff3(base, { ours, theirs }, { keyOf: ({ key }) => key, isFiller: isTagOrSpace, meet });

/** Whether words that both sides took from one place stand at another. Then one moved what the other deleted or moved. */
function hasContestedMove(chunks: readonly Chunk<Token>[]): boolean {
  const wordKeys = (tokens: readonly Token[]): string[] =>
    tokens.flatMap(({ type, key }) => (type === 'word' ? key : []));
  const inserted = new Set(
    chunks.flatMap((chunk) =>
      chunk.type === 'ours' || chunk.type === 'theirs' ? wordKeys(chunk[chunk.type]) : [],
    ),
  );
  return chunks.some(({ type, base, ours }) => {
    const kept = new Set(type === 'agreed' ? wordKeys(ours) : EMPTY);
    const gone = type === 'agreed' ? wordKeys(base).filter((word) => !kept.has(word)) : EMPTY;
    return gone.length > 0 && gone.every((word) => inserted.has(word));
  });
}

const isSpelledAlike = (a: Token, b: Token): boolean =>
  'text' in a
    ? hasSameSpelling(a.text, (b as typeof a).text)
    : a.node === (b as typeof a).node || isEqualJson(a.node.spelling, (b as typeof a).node.spelling);

function mergeTokens(versions: readonly Token[][]): Token[] | null {
  const chunks = chunksOf(versions);
  if (chunks.some(({ type }) => type === 'conflict') || hasContestedMove(chunks)) return null;
  return chunks.flatMap(({ type, base, ours, theirs }) => {
    if (type === 'unchanged')
      return ours.map((token, i) => (isSpelledAlike(base[i], token) ? theirs[i] : token));
    return type === 'theirs' ? theirs : ours;
  });
}

/** Both sides' changes to a stretch of siblings, or `null` if they touch or tangle. */
export function mergeProse(
  versions: readonly (readonly TreeNode[])[],
  around: { preservesSpace: boolean },
): TreeNode[] | null {
  const merged = mergeTokens(versions.map((nodes) => tokensOf(nodes, around.preservesSpace)));
  return merged && nodesOf(merged);
}

/** The same for one text. */
export function mergeWords(texts: readonly Rope[]): Rope | null {
  const merged = mergeTokens(texts.map((text) => wordTokens(text, false)));
  return merged && textOfTokens(merged);
}
