/**
 * How the ancestors that a node had line up with those that it has.
 *
 * A layer is one level of that. From `<p>a<b>c</b></p>` to `<p>a</p><p>c</p>`, the layers around `c` are the old `p` with
 * the second new one, and below that `b` with nothing: `c` was split off, and unwrapped.
 */

import { DOCUMENT_FRAGMENT_NODE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { isSameName } from '../../core/node/names.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isSpace, isTextual } from '../../core/node/text.js';
import type { ElementNode } from '../../core/node/types.js';
import { align } from '../../core/util/align.js';
import { getOrCreate } from '../../core/util/sequences.js';
import type { Matching, MatchNode } from '../diff/match-node.js';

/** An element that was around something, and the one that stands for it now. Without the first it is a wrapper. */
export interface Layer {
  readonly before: MatchNode | null;
  readonly after: MatchNode | null;
  readonly parent: Layer | null;
  readonly depth: number;
}

/** The ancestors that differ for a node: below a matched pair, those that it left and those that it came into. */
export interface Crossing {
  readonly common: MatchNode;
  /** Both are in order from the outside in. */
  readonly left: readonly MatchNode[];
  readonly entered: readonly MatchNode[];
}

/** The crossing from an old parent to a new one. The matched pair is the lowest that is above both, within `top`. */
export function crossingOf(from: MatchNode, to: MatchNode, top: MatchNode): Crossing {
  if (from.partner === to) return { common: from, left: EMPTY, entered: EMPTY };
  const entered: MatchNode[] = [];
  for (let at: MatchNode | null = to; at && at.depth >= (top.partner as MatchNode).depth; at = at.parent)
    entered.push(at);
  const left: MatchNode[] = [];
  let common = from;
  for (
    ;
    entered[to.depth - (common.partner?.depth ?? Infinity)] !== common.partner;
    common = common.parent as MatchNode
  )
    left.push(common);
  return {
    common,
    left: left.reverse(),
    entered: entered.slice(0, to.depth - (common.partner as MatchNode).depth).reverse(),
  };
}

const holdsProse = ({ node }: MatchNode): boolean =>
  childrenOf(node).some((child) => isTextual(child) && !isSpace(child.data));

const isTemplatePart = ({ node }: MatchNode): boolean =>
  'content' in node || node.nodeType === DOCUMENT_FRAGMENT_NODE;

function sharesAttribute(a: ElementNode, b: ElementNode): boolean {
  const values = new Map(a.attributes.map(({ nodeName, value }) => [nodeName, value]));
  return b.attributes.some(({ nodeName, value }) => values.get(nodeName) === value);
}

/** The layers inside one matched pair. Each is made once, so two nodes are in the same layers if they have the same object. */
export class Layers {
  readonly top: Layer;
  private readonly inner = new Map<Layer, Map<MatchNode | null, Map<MatchNode | null, Layer>>>();
  private readonly known = new Map<MatchNode, Map<MatchNode, Layer>>();
  /** New elements around something that left no element for them. These are not taken for the half of a split. */
  private readonly wrappers = new Set<MatchNode>();
  private readonly prose = new Map<MatchNode, boolean>();

  /** `staying` are the nodes in it that kept their order. */
  constructor(
    private readonly root: MatchNode,
    staying: readonly Matching[],
  ) {
    this.top = { before: root, after: root.partner, parent: null, depth: 0 };
    this.known.set(root, new Map([[root.partner as MatchNode, this.top]]));
    for (const { before, after } of staying) {
      const { left, entered } = crossingOf(before.parent as MatchNode, after.parent as MatchNode, root);
      if (left.every(({ isUnwrapped }) => isUnwrapped))
        for (const element of entered) if (!element.partner) this.wrappers.add(element);
    }
  }

  below(parent: Layer, before: MatchNode | null, after: MatchNode | null): Layer {
    const byAfter = getOrCreate(
      getOrCreate(this.inner, parent, () => new Map()),
      before,
      () => new Map(),
    );
    return getOrCreate(byAfter, after, () => ({ before, after, parent, depth: parent.depth + 1 }));
  }

  /** How likely it is that an element which a node came into stands for one that it left. 0 says that it doesn't. */
  private likelihood(left: MatchNode, entered: MatchNode): number {
    const [a, b] = [left.node, entered.node];
    const isWrapper = this.wrappers.has(entered);
    if (!isElement(a) || !isElement(b) || left.isUnwrapped || (left.partner && isWrapper)) return 0;
    // The same name counts most, then a shared attribute, then looking like a split or a join: a split keeps the old
    // element and makes a new one, and a join does the opposite.
    const isSplitOrJoin = !isWrapper && (left.partner === null) !== (entered.partner === null);
    return 1 + 8 * Number(isSameName(a, b)) + 2 * Number(sharesAttribute(a, b)) + Number(isSplitOrJoin);
  }

  /** Which element that was left became which that was entered. Of equally likely ones, the outermost did. */
  private align({ left, entered }: Crossing): [MatchNode | null, MatchNode | null][] {
    const score = (row: number, column: number): number => {
      const likelihood = this.likelihood(left[row], entered[column]);
      return likelihood && likelihood + 1 / (2 + row + column);
    };
    const pairs: [MatchNode | null, MatchNode | null][] = [];
    let [row, column] = [0, 0];
    for (const [nextRow, nextColumn] of [
      ...align(left.length, entered.length, score),
      [left.length, entered.length],
    ]) {
      while (row < nextRow) pairs.push([left[row++], null]);
      while (column < nextColumn) pairs.push([null, entered[column++]]);
      if (row < left.length) pairs.push([left[row++], entered[column++]]);
    }
    return pairs;
  }

  /** The innermost layer around a node with this old and this new parent. */
  between(from: MatchNode, to: MatchNode): Layer {
    const missing: [MatchNode, MatchNode, [MatchNode | null, MatchNode | null][]][] = [];
    let [before, after] = [from, to];
    while (!this.known.get(before)?.has(after)) {
      const crossing = crossingOf(before, after, this.root);
      const isPair = before.partner === after;
      missing.push([before, after, isPair ? [[before, after]] : this.align(crossing)]);
      [before, after] = (
        isPair ? [before.parent, after.parent] : [crossing.common, crossing.common.partner]
      ) as MatchNode[];
    }
    let layer = this.known.get(before)?.get(after) as Layer;
    for (const [oldParent, newParent, pairs] of missing.reverse()) {
      for (const pair of pairs) layer = this.below(layer, ...pair);
      getOrCreate(this.known, oldParent, () => new Map()).set(newParent, layer);
    }
    return layer;
  }

  /**
   * Whether a node that kept its order was moved all the same, as the last row of a table is that becomes the first of
   * the next. That is so if it went straight into an old element, or out of one that stays, with no split or join to
   * explain it. In prose the order matters more than the parent, so there it never is.
   */
  isMove(before: MatchNode, after: MatchNode): boolean {
    const [from, to] = [before.parent, after.parent] as MatchNode[];
    if (from.partner === to) return false;
    const crossing = crossingOf(from, to, this.root);
    const way = [...crossing.left, ...crossing.entered];
    if (way.some(isTemplatePart)) return true;
    // An item that goes into the one before it is not prose for the text that it finds there.
    const parents = crossing.left.length > 0 ? [from, to] : [from];
    if (parents.some((parent) => getOrCreate(this.prose, parent, () => holdsProse(parent)))) return false;
    if (after.hadStopover || way.some(({ partner, hadStopover }) => hadStopover && !partner)) return false;
    return this.align(crossing).some(([left, entered]) => {
      if (!left) return entered?.partner;
      // To be taken out of an element that is then removed with the rest in it is not to be unwrapped.
      return entered ? left.partner && entered.partner : left.partner || left.heldMore;
    });
  }
}
