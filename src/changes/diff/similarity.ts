/**
 * How alike two nodes are: the Dice coefficient of their features. A feature is the hash of an attribute, of a child
 * element, or of a word in the node's text or near the start of a part. Only a bounded part of a node is read.
 */

import { ELEMENT_NODE } from '../../core/node/constants.js';
import { partOf } from '../../core/node/equality.js';
import { contentOf } from '../../core/node/records.js';
import { isSpace, isTextual } from '../../core/node/text.js';
import type { AttributeNode, TreeNode } from '../../core/node/types.js';
import { isLineBreak } from '../../core/tree/lines.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { append } from '../../core/util/sequences.js';
import { computeBottomUp, visitPreorder } from '../../core/util/walk.js';
import { hasUnspacedScript, wordsIn } from '../../core/util/words.js';

const mix = (hash: number, value: number): number => {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
};

export function hashText(seed: number, text: string): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  // 30 bits, which an engine stores without allocating a number.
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

/** The first characters of the values and text in a subtree, from no more than its first few nodes. */
export function leadingText(root: TreeNode, length: number): string {
  let text = '';
  let visits = 0;
  visitPreorder([root], (node) => {
    if (visits++ >= 32 || text.length >= length) return null;
    if ('data' in node) text += isSpace(node.data) ? '' : `${node.data.slice(0, length)} `;
    if (node.nodeType === ELEMENT_NODE)
      for (const { value } of node.attributes.slice(0, 8)) text += `${value.slice(0, length)} `;
    const children = contentOf(node);
    return children.length > 16 ? children.slice(0, 16) : children;
  });
  return text.slice(0, length);
}

/** The weight of each feature of a node. */
type Features = Map<number, number>;

/** An attribute or a child element weighs 1 whatever its size, so that a parent isn't taken for its largest child. */
const WORD_WEIGHT = 0.25;
const OWN_TEXT_LENGTH = 1000;
const CHILD_TEXT_LENGTH = 80;
/** Of later children, only the hash counts, and not the words. */
const READ_CHILDREN = 32;

function wordHashes(text: string): number[] {
  // Leaves out white space and the commonest punctuation, which come before the digits in ASCII.
  const words = wordsIn(text).filter((word) => word.length > 1 || word > '/');
  // One character of a script without spaces says little, so it counts with the one before it.
  return words.map((word, i) => hashText(3, hasUnspacedScript(word) ? (words[i - 1] ?? '') + word : word));
}

/** What stays of a subtree when things in it are wrapped, unwrapped or indented: its characters and empty elements. */
export interface Leaves {
  /** A polynomial hash of them, so that the hash of a whole follows from those of its parts, wherever it is cut. */
  hash: number;
  /** `BASE` to the power of their number. */
  scale: number;
  /** How many elements the subtree has, which doesn't stay. */
  elements: number;
}

const BASE = 0x01000193;

function addLeaves(leaves: Leaves, hash: number, scale = BASE): void {
  leaves.hash = (Math.imul(leaves.hash, scale) + hash) | 0;
  leaves.scale = Math.imul(leaves.scale, scale);
}

/** Two nodes by their indexes, and how alike they are. */
export type Candidate = [before: number, after: number, similarity: number];

/** A feature that more nodes have than this doesn't point to any one of them. */
const RARE = 8;
/** How many candidates each new node is compared with. */
const TRIES = 4;

/** Hashes and features of records, each worked out once in a diff. */
export class Similarity {
  private readonly hashes = new Map<TreeNode, number>();
  private readonly features = new Map<TreeNode, Features>();
  private readonly leaves = new Map<TreeNode, Leaves>();

  /** Subtrees that are equal but for indentation have equal hashes. A collision only costs a larger diff. */
  hash(root: TreeNode): number {
    const { hashes } = this;
    if (!('childNodes' in root)) return shallowHash(root);
    const isKnown = (node: TreeNode): boolean => !('childNodes' in node) || hashes.has(node);
    computeBottomUp(root, contentOf, isKnown, (node) => {
      let hash = shallowHash(node);
      for (const child of contentOf(node))
        if (!isLineBreak(child)) hash = mix(hash, hashes.get(child) ?? shallowHash(child));
      hashes.set(node, hash >> 2);
    });
    return hashes.get(root) as number;
  }

  leavesOf(root: TreeNode): Leaves {
    const known = this.leaves;
    computeBottomUp(
      root,
      contentOf,
      (node) => known.has(node),
      (node) => {
        const leaves = { hash: 0, scale: 1, elements: Number(node.nodeType === ELEMENT_NODE) };
        const data = 'data' in node ? node.data : '';
        for (let i = 0; i < data.length; i++) if (data[i] > ' ') addLeaves(leaves, data.charCodeAt(i));
        for (const child of contentOf(node)) {
          const { hash, scale, elements } = known.get(child) as Leaves;
          addLeaves(leaves, hash, scale);
          leaves.elements += elements;
        }
        if (leaves.scale === 1 && !isTextual(node)) addLeaves(leaves, shallowHash(node));
        known.set(node, leaves);
      },
    );
    return known.get(root) as Leaves;
  }

  private featuresOf(node: TreeNode): Features {
    const known = this.features.get(node);
    if (known) return known;
    const features: Features = new Map();
    const add = (feature: number, weight: number): unknown =>
      features.set(feature, (features.get(feature) ?? 0) + weight);
    // A part weighs 1 in all. Its words carry some of that, so an edited part still counts for something.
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
    const [left, right] = [this.featuresOf(a), this.featuresOf(b)];
    let [common, total] = [0, 0];
    for (const [feature, weight] of left) {
      common += Math.min(weight, right.get(feature) ?? 0);
      total += weight;
    }
    if (common === 0) return 0;
    for (const weight of right.values()) total += weight;
    return (2 * common) / total;
  }

  /** The likely pairs of two lists, the most alike first. An inverted index finds the nodes that share rare features. */
  candidates(before: readonly TreeNode[], after: readonly TreeNode[]): Candidate[] {
    if (before.length === 0 || after.length === 0) return [];
    const owners = new Map<number, number[]>();
    before.forEach((node, index) => {
      for (const feature of this.featuresOf(node).keys()) append(owners, feature, index);
    });
    const candidates = after.flatMap((node, index) => {
      const votes = new Map<number, number>();
      for (const [feature, weight] of this.featuresOf(node)) {
        const indexes = owners.get(feature) ?? [];
        if (indexes.length <= RARE)
          for (const owner of indexes) votes.set(owner, (votes.get(owner) ?? 0) + weight / indexes.length);
      }
      // Of equal nodes the nearest are tried, or some would have to move.
      const distance = ([owner]: [number, number]): number => Math.abs(owner - index);
      const best = [...votes].sort((a, b) => b[1] - a[1] || distance(a) - distance(b)).slice(0, TRIES);
      return best.map(([owner]): Candidate => [owner, index, this.between(before[owner], node)]);
    });
    return candidates.sort((a, b) => b[2] - a[2] || Math.abs(a[0] - a[1]) - Math.abs(b[0] - b[1]));
  }
}

/** A node with fewer characters, such as `<size>1</size>`, may well have an equal one elsewhere by chance. */
const DISTINCTIVE_SIZE = 64;

export const isDistinctive = ({ node }: { readonly node: TreeNode }): boolean =>
  leadingText(node, DISTINCTIVE_SIZE).length === DISTINCTIVE_SIZE;
