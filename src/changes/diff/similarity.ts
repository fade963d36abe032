/** How much two nodes have in common, judged from a bounded look at each. */

import { ELEMENT_NODE } from '../../core/node/constants.js';
import { partOf } from '../../core/node/equality.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isSpace, isTextual } from '../../core/node/text.js';
import type { AttributeNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { wordsIn } from '../../core/util/common-text.js';
import { append } from '../../core/util/sequences.js';

const mix = (hash: number, value: number): number => {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
};

export function hashText(seed: number, text: string): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  // Small enough for an engine to keep without a box.
  return mix(hash, text.length) >> 2;
}

const hashAttribute = ({ localName, value }: AttributeNode): number =>
  hashText(hashText(2, localName), value);

/** A hash of a node without its children. The order of attributes doesn't count. */
export function shallowHash(node: TreeNode): number {
  if ('data' in node) return hashText(node.nodeType, node.data);
  let hash = hashText(node.nodeType, nodeNameOf(node));
  if (node.nodeType === ELEMENT_NODE)
    for (const attribute of node.attributes) hash ^= hashAttribute(attribute);
  return hash;
}

const contentOf = (node: TreeNode): readonly TreeNode[] => childrenOf((node as ElementNode).content ?? node);

/** The first characters of the values and text in a subtree, from no more than its first few nodes. */
export function leadingText(root: TreeNode, length: number): string {
  let text = '';
  const pending = [root];
  for (
    let node = pending.pop(), visits = 0;
    node && visits < 32 && text.length < length;
    node = pending.pop(), visits++
  ) {
    if ('data' in node) text += isSpace(node.data) ? '' : `${node.data.slice(0, length)} `;
    if (node.nodeType === ELEMENT_NODE)
      for (const { value } of node.attributes.slice(0, 8)) text += `${value.slice(0, length)} `;
    const children = contentOf(node);
    for (let i = Math.min(children.length, 16) - 1; i >= 0; i--) pending.push(children[i]);
  }
  return text.slice(0, length);
}

/** What a node is known by, each with a weight. */
type Features = Map<number, number>;

/** An attribute or a child element weighs 1 whatever its size, so that a parent isn't taken for its largest child. */
const WORD_WEIGHT = 0.25;
const OWN_TEXT_LENGTH = 1000;
const CHILD_TEXT_LENGTH = 80;
/** Beyond this many, a child only counts by its hash. */
const READ_CHILDREN = 32;

function wordHashes(text: string): number[] {
  const words = wordsIn(text).filter((word) => word.length > 1 || word > '/');
  // One character of a script without spaces says little, so it counts with the one before it.
  return words.map((word, i) =>
    hashText(3, word.length === 1 && word > '\u0E00' ? (words[i - 1] ?? '') + word : word),
  );
}

/** Two nodes by their indexes, and how alike they are. */
export type Candidate = [old: number, fresh: number, likeness: number];

/** A feature that more nodes have than this doesn't point to any one of them. */
const RARE = 8;
const TRIES = 4;

export class Similarity {
  private readonly hashes = new Map<TreeNode, number>();
  private readonly features = new Map<TreeNode, Features>();

  /** Equal subtrees have equal hashes. A collision only costs a larger diff. */
  hash(root: TreeNode): number {
    const { hashes } = this;
    if (!('childNodes' in root)) return shallowHash(root);
    const pending: TreeNode[] = hashes.has(root) ? [] : [root];
    for (let node = pending.at(-1); node; node = pending.at(-1)) {
      const children = hashes.has(node) ? EMPTY : contentOf(node);
      const waiting = pending.length;
      for (const child of children) if ('childNodes' in child && !hashes.has(child)) pending.push(child);
      if (pending.length > waiting) continue;
      pending.pop();
      if (hashes.has(node)) continue;
      let hash = shallowHash(node);
      for (const child of children) hash = mix(hash, hashes.get(child) ?? shallowHash(child));
      hashes.set(node, hash >> 2);
    }
    return hashes.get(root) as number;
  }

  private featuresOf(node: TreeNode): Features {
    const known = this.features.get(node);
    if (known) return known;
    const features: Features = new Map();
    const add = (feature: number, weight: number): unknown =>
      features.set(feature, (features.get(feature) ?? 0) + weight);
    const addPart = (hash: number, text: string): void => {
      const words = wordHashes(text);
      add(hash, words.length > 0 ? 0.4 : 1);
      for (const word of words) add(word, 0.6 / words.length);
    };
    let text = 'data' in node ? node.data : '';
    for (const attribute of partOf(node, 'attributes') as AttributeNode[])
      addPart(hashAttribute(attribute), attribute.value.slice(0, CHILD_TEXT_LENGTH));
    contentOf(node).forEach((child, index) => {
      if (!isTextual(child))
        addPart(this.hash(child), index < READ_CHILDREN ? leadingText(child, CHILD_TEXT_LENGTH) : '');
      else if (text.length < OWN_TEXT_LENGTH) text += child.data;
    });
    for (const word of wordHashes(text.slice(0, OWN_TEXT_LENGTH))) add(word, WORD_WEIGHT);
    this.features.set(node, features);
    return features;
  }

  /** From 0 for nothing in common to 1 for everything. Names don't count. */
  between(a: TreeNode, b: TreeNode): number {
    const [ours, theirs] = [this.featuresOf(a), this.featuresOf(b)];
    let [common, total] = [0, 0];
    for (const [feature, weight] of ours) {
      common += Math.min(weight, theirs.get(feature) ?? 0);
      total += weight;
    }
    if (common === 0) return 0;
    for (const weight of theirs.values()) total += weight;
    return (2 * common) / total;
  }

  /** The likely pairs among two lists, the most alike first. Only nodes that share something rare are compared. */
  candidates(old: readonly TreeNode[], fresh: readonly TreeNode[]): Candidate[] {
    if (old.length === 0 || fresh.length === 0) return [];
    const owners = new Map<number, number[]>();
    old.forEach((node, index) => {
      for (const feature of this.featuresOf(node).keys()) append(owners, feature, index);
    });
    const candidates = fresh.flatMap((node, index) => {
      const votes = new Map<number, number>();
      for (const [feature, weight] of this.featuresOf(node)) {
        const indexes = owners.get(feature) ?? [];
        if (indexes.length <= RARE)
          for (const owner of indexes) votes.set(owner, (votes.get(owner) ?? 0) + weight / indexes.length);
      }
      const best = [...votes].sort((a, b) => b[1] - a[1]).slice(0, TRIES);
      return best.map(([owner]): Candidate => [owner, index, this.between(old[owner], node)]);
    });
    return candidates.sort((a, b) => b[2] - a[2] || Math.abs(a[0] - a[1]) - Math.abs(b[0] - b[1]));
  }
}
