/** Deciding which old child each new child is a version of. Cheap evidence is tried before dear. */

import { commonText } from '../node/common-text.js';
import { ELEMENT_NODE, TEXT_NODE } from '../node/constants.js';
import { isIdentical, partOf } from '../node/equality.js';
import { hasOwnChildren } from '../node/hierarchy.js';
import { isSameName } from '../node/names.js';
import { childrenOf, isTemplate } from '../node/records.js';
import { longestRun, noPartners, type Partners, pairUnique } from '../node/sequences.js';
import { isSpace } from '../node/text.js';
import type { ElementNode, TreeNode } from '../node/types.js';
import { actsAsId, nodeNameOf } from '../tree/read.js';
import { align } from './align.js';

/** Whether operations can turn one node into the other in its place. */
export function canBecome(a: TreeNode, b: TreeNode): boolean {
  if (a.nodeType !== b.nodeType) return false;
  if (a.nodeType === ELEMENT_NODE) return isTemplate(a) === isTemplate(b as ElementNode);
  if ('data' in a) return nodeNameOf(a) === nodeNameOf(b);
  return hasOwnChildren(a) || isIdentical(a, b);
}

const mix = (hash: number, value: number): number => {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
};

function hashText(seed: number, text: string): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return mix(hash, text.length);
}

const partsOf = (node: TreeNode): TreeNode[] => [
  ...partOf(node, 'attributes'),
  ...partOf(node, 'content'),
  ...partOf(node, 'childNodes'),
];
const isBlank = (node: TreeNode): boolean => node.nodeType === TEXT_NODE && isSpace(node.data);

export interface Matching {
  readonly partners: Partners;
  /** The new children whose partners keep their order. The partners of the others have to move. */
  readonly staying: ReadonlySet<number>;
}

export class Matcher {
  private readonly hashes = new Map<TreeNode, number>();

  /** Equal subtrees have equal hashes. A collision only costs a larger diff. */
  private hash(root: TreeNode): number {
    const { hashes } = this;
    const missing = hashes.has(root) ? [] : [root];
    for (const node of missing) for (const part of partsOf(node)) if (!hashes.has(part)) missing.push(part);
    for (const node of missing.reverse()) {
      const own = hashText(
        hashText(node.nodeType, nodeNameOf(node)),
        'data' in node ? node.data : 'value' in node ? node.value : '',
      );
      hashes.set(
        node,
        partsOf(node).reduce((hash, part) => mix(hash, hashes.get(part) as number), own),
      );
    }
    return hashes.get(root) as number;
  }

  /** 0 if two nodes should not be paired, and more the more they have in common. */
  private similarity(a: TreeNode, b: TreeNode): number {
    if (!canBecome(a, b)) return 0;
    if (this.hash(a) === this.hash(b)) return isBlank(a) ? 4 : 16;
    if ('data' in a) {
      const head = (node: TreeNode): string => (node as typeof a).data.slice(0, 200);
      return (
        1 +
        2 * (commonText(head(a), head(b)).reduce((sum, run) => sum + run.length, 0) / (head(a).length || 1))
      );
    }
    const sample = (node: TreeNode): TreeNode[] => {
      const children = childrenOf(node);
      return [children[0], children[1], children[children.length - 1], partOf(node, 'attributes')[0]];
    };
    const theirs = sample(b);
    const alike = sample(a).map((part, i) => {
      if (!part || !theirs[i]) return 0;
      return this.hash(part) === this.hash(theirs[i])
        ? 1
        : 'data' in part
          ? Math.max(0, this.similarity(part, theirs[i]) - 1) / 2
          : 0;
    });
    const common = alike.reduce((sum, value) => sum + value, 0);
    return isSameName(a as ElementNode, b as ElementNode) ? 3 + common : Math.floor(common / 2);
  }

  /** Pairs elements that share their children, or one of them: an edit made one from the other. */
  private pairKin(before: readonly TreeNode[], after: readonly TreeNode[], partners: Partners): void {
    const taken = new Set(partners);
    const traits = (node: TreeNode): object[] => {
      const children = node.nodeType === ELEMENT_NODE ? node.childNodes : [];
      return children.length > 0
        ? [children, ...children.filter((child) => child.nodeType === ELEMENT_NODE)]
        : [];
    };
    const owners = new Map<object, number>();
    before.forEach((node, index) => {
      if (!taken.has(index)) for (const trait of traits(node)) owners.set(trait, index);
    });
    after.forEach((node, index) => {
      const trait =
        partners[index] < 0 && traits(node).find((candidate) => !taken.has(owners.get(candidate) ?? -1));
      if (!trait) return;
      partners[index] = owners.get(trait) as number;
      taken.add(partners[index]);
    });
  }

  match(before: readonly TreeNode[], after: readonly TreeNode[]): Matching {
    const partners = noPartners(after.length);
    if (before.length === 1 && after.length === 1 && nodeNameOf(before[0]) === nodeNameOf(after[0])) {
      partners[0] = 0;
    } else if (before.length > 0 && after.length > 0) {
      pairUnique(before, after, partners, (node) => (isBlank(node) ? undefined : node));
      this.pairKin(before, after, partners);
      this.pairNamesakes(before, after, partners);
      pairUnique(before, after, partners, (node) => (isBlank(node) ? undefined : this.hash(node)));
      pairUnique(before, after, partners, (node) => {
        const id = node.nodeType === ELEMENT_NODE ? node.attributes.find(actsAsId) : undefined;
        return id && `${nodeNameOf(node)} ${id.value}`;
      });
    }
    partners.forEach((partner, index) => {
      if (partner >= 0 && !canBecome(before[partner], after[index])) partners[index] = -1;
    });
    const anchors = longestRun(partners);
    const staying = new Set(anchors);
    const taken = new Set(partners);
    let previous = -1;
    for (const anchor of [...anchors, after.length]) {
      const old = freeIndexes(
        (partners[previous] ?? -1) + 1,
        partners[anchor] ?? before.length,
        (index) => !taken.has(index),
      );
      const fresh = freeIndexes(previous + 1, anchor, (index) => partners[index] < 0);
      for (const [row, column] of this.alignGap(
        old.map((index) => before[index]),
        fresh.map((index) => after[index]),
      )) {
        partners[fresh[column]] = old[row];
        staying.add(fresh[column]);
      }
      previous = anchor;
    }
    return { partners, staying };
  }

  /** Pairs elements that are alone with their name and kept their index, which spares hashing them. */
  private pairNamesakes(before: readonly TreeNode[], after: readonly TreeNode[], partners: Partners): void {
    const byName = partners.slice();
    pairUnique(before, after, byName, (node) => (node.nodeType === ELEMENT_NODE ? node.nodeName : undefined));
    byName.forEach((partner, index) => {
      if (partner === index) partners[index] = partner;
    });
  }

  private alignGap(before: readonly TreeNode[], after: readonly TreeNode[]): [number, number][] {
    const isSame = (a: TreeNode, b: TreeNode): boolean =>
      a === b || (this.hash(a) === this.hash(b) && canBecome(a, b));
    const shorter = Math.min(before.length, after.length);
    const pairs: [number, number][] = [];
    let head = 0;
    for (; head < shorter && isSame(before[head], after[head]); head++) pairs.push([head, head]);
    let tail = 0;
    for (
      ;
      tail < shorter - head && isSame(before[before.length - 1 - tail], after[after.length - 1 - tail]);
      tail++
    ) {
      pairs.push([before.length - 1 - tail, after.length - 1 - tail]);
    }
    if (head + tail === shorter) return pairs;
    const score = (row: number, column: number): number =>
      this.similarity(before[head + row], after[head + column]);
    for (const [row, column] of align(before.length - head - tail, after.length - head - tail, score)) {
      pairs.push([head + row, head + column]);
    }
    return pairs;
  }
}

function freeIndexes(start: number, end: number, isFree: (index: number) => boolean): number[] {
  const indexes: number[] = [];
  for (let index = start; index < end; index++) if (isFree(index)) indexes.push(index);
  return indexes;
}
