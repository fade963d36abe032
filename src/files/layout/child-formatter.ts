import type { MatchNode } from '../../changes/diff/match-node.js';
import {
  CDATA_SECTION_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  HTML_NAMESPACE,
} from '../../core/node/constants.js';
import { isCdata, isElement, isText } from '../../core/node/guards.js';
import { BLOCK } from '../../core/node/html-elements.js';
import { childrenOf, EMPTY, makeText, revise } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { CdataNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { holdsOnlyMarkup, holdsText, preservesSpace } from '../../core/tree/indentation.js';
import {
  closingIndent,
  gapBefore,
  hasBlankLine,
  indentAfter,
  isOnLines,
  type Shift,
  shifted,
  stepIn,
  withIndent,
} from '../../core/tree/lines.js';
import { longestIncreasingSubsequence } from '../../core/util/sequences.js';
import { gapsFor, type Row, rowOf } from './gaps.js';
import { commonest } from './inferred-style.js';

/** Laying out the children of one node. */

/** Whether white space here is layout, stands somewhere inside text, or has to stay as it is. */
type Zone = 'markup' | 'text' | 'preserved';

/**
 * Mending the layout of a new version where it differs from the old one.
 *
 * It goes down the matching of the two. Each list of children gets its gaps from the old list, and a subtree that is
 * new or has moved is visited whole. The result is then put together from the bottom up.
 */

export interface Visit {
  readonly node: TreeNode;
  /** Its former self, unless it is new. */
  readonly old: TreeNode | undefined;
  readonly spot: MatchNode | undefined;
  /** What the line that it begins is indented by. */
  readonly indent: string | null;
  readonly unit: () => string;
  /** The nearest node above it that was there before, as it was. */
  readonly home: TreeNode;
  readonly shift: Shift | null;
  readonly zone: Zone;
  readonly put: (result: TreeNode) => void;
}

/** How many siblings on each side say what is usual. */
const NEIGHBOURS = 4;

/** The indexes of the elements nearest to an index, the earlier first. */
function elementsNear(children: readonly TreeNode[], index: number): number[] {
  const look = (direction: number): number[] => {
    const found: number[] = [];
    for (
      let at = direction < 0 ? index - 1 : index;
      children[at] && found.length < NEIGHBOURS;
      at += direction
    ) {
      if (isElement(children[at])) found.push(at);
    }
    return found;
  };
  return [...look(-1), ...look(1)];
}

export const indentOf = ({ parent, index, node }: MatchNode): string | null =>
  !parent || parent.node.nodeType === DOCUMENT_NODE
    ? (closingIndent(node) ?? '')
    : indentAfter(gapBefore(childrenOf(parent.node), index));

/** The former self of a text, unless it was cut or joined. */
function formerSelf({ partner, segments }: MatchNode): MatchNode | undefined {
  const only = segments?.length === 1 ? segments[0].before : undefined;
  return partner ?? (only?.segments?.length === 1 ? only : undefined);
}

/** Text that has taken the place of a CDATA section, as one. */
function keepingCdata(old: readonly TreeNode[], fresh: readonly TreeNode[]): readonly TreeNode[] {
  const wasCdata = old.some(isCdata) && old.every((node) => isCdata(node) || isBlank(node));
  if (!wasCdata || !fresh.every((node) => isText(node) && !node.data.includes('\r'))) return fresh;
  return fresh.map((node) =>
    isBlank(node) ? node : revise(node as CdataNode, { nodeType: CDATA_SECTION_NODE, spelling: undefined }),
  );
}

/** One node's children before the change and after it, from the first that differ to the last. */
export class Family {
  private readonly old: readonly TreeNode[];
  private readonly fresh: readonly TreeNode[];
  private readonly start: number;
  /** How many children follow. */
  private readonly rest: number;
  private readonly zone: Zone;
  private readonly isLayout: boolean;

  constructor(private readonly visit: Visit) {
    const { node, old, spot, shift } = visit;
    const fresh = childrenOf(node);
    const changed = old && !shift ? spot?.changed : null;
    let [start, end] = changed && spot ? [spot.start, spot.start + changed.length] : [0, fresh.length];
    while (isBlank(fresh[start - 1])) start--;
    while (isBlank(fresh[end])) end++;
    [this.old, this.fresh, this.start, this.rest] = [
      old ? childrenOf(old) : EMPTY,
      fresh,
      start,
      fresh.length - end,
    ];

    const isOnlyMarkup =
      !holdsText(node) &&
      (this.old.every(isBlank)
        ? fresh.every(isBlank) || holdsOnlyMarkup(node)
        : holdsOnlyMarkup(old as TreeNode));
    const { namespaceURI, localName } = node as ElementNode;
    const outer =
      visit.zone === 'text' && namespaceURI === HTML_NAMESPACE && BLOCK.has(localName)
        ? 'markup'
        : visit.zone;
    // What is new and already stands right was laid out by its maker.
    const isInPlace =
      !old && visit.indent !== null && closingIndent(node) === visit.indent && stepIn(node) !== null;
    this.zone =
      outer === 'preserved' || isInPlace || preservesSpace(node)
        ? 'preserved'
        : isOnlyMarkup
          ? outer
          : 'text';
    // Inside text, only an element that was laid out on lines is known to have no use for its white space.
    const isKnown =
      this.zone === 'markup' ||
      (this.zone === 'text' && isOnlyMarkup && old !== undefined && stepIn(old) !== null);
    this.isLayout = isKnown && node.nodeType !== DOCUMENT_NODE;
    if (isKnown) this.zone = 'markup';
  }

  private spotAt(index: number): MatchNode | undefined {
    const { spot } = this.visit;
    return spot?.changed?.[index - spot.start];
  }

  /** The index that a child had, if it was among the same siblings. */
  private formerIndex(index: number): number {
    const { spot, old } = this.visit;
    const own = this.spotAt(index);
    if (own) return own.partner && own.partner.parent === spot?.partner ? own.partner.index : -1;
    return !old ? -1 : index < (spot?.start ?? 0) ? index : index + this.old.length - this.fresh.length;
  }

  private unitAt(index: number): string {
    const steps = elementsNear(this.old, index).flatMap((at) => stepIn(this.old[at]) ?? []);
    return commonest(steps) ?? ((this.visit.old && stepIn(this.visit.old)) || this.visit.unit());
  }

  private separatorAt(index: number): string {
    const { old } = this;
    const first = old.findIndex((child) => !isBlank(child));
    const near = elementsNear(old, index);
    const lines = (near.length > 0 ? near : [first]).filter((at) => gapBefore(old, at).includes('\n'));
    const inner = lines.filter((at) => at !== first).map((at) => gapBefore(old, at));
    const isAiry = inner.length > 0 && inner.every(hasBlankLine);
    const fallback =
      this.visit.node.nodeType === ELEMENT_NODE
        ? (closingIndent(this.visit.old as TreeNode) ?? '') + this.visit.unit()
        : '';
    const indent = commonest(lines.map((at) => indentAfter(gapBefore(old, at)))) ?? fallback;
    return shifted(`${isAiry ? '\n' : ''}\n${indent}`, this.visit.shift);
  }

  /** The gaps of a list that was on lines. */
  private mendedGaps(row: Row): readonly string[] {
    const before = rowOf(this.old, this.start, this.old.length - this.rest);
    const places = new Map(before.items.map((index, place) => [index, place]));
    const partners = Int32Array.from(row.items, (index) => places.get(this.formerIndex(index)) ?? -1);
    let [from, to] = [0, 0];
    return [...longestIncreasingSubsequence(partners), row.items.length].flatMap((anchor) => {
      const end = partners[anchor] ?? before.items.length;
      const [old, fresh] = [before.gaps.slice(from, end + 1), row.gaps.slice(to, anchor + 1)];
      [from, to] = [end + 1, anchor + 1];
      return gapsFor({
        old: old.map(({ text }) => shifted(text, this.visit.shift)),
        fresh: fresh.map(({ text }) => text),
        isAtStart: old[0].start === 0,
        isAtEnd: old[old.length - 1].end === this.old.length,
        separator: () => this.separatorAt(old[0].end),
      });
    });
  }

  /** The gaps of a list that is new, or was empty. Lines that its maker gave it are kept. */
  private openedGaps({ gaps, items }: Row, indent: string): readonly string[] {
    const { node, unit } = this.visit;
    const hasLines = isOnLines(node);

    return gaps.map(({ text }, place) => {
      const isOuter = place === 0 || place === items.length;
      if (hasLines && !isOuter && !text.includes('\n')) return text;
      return withIndent(text.includes('\n') ? text : '\n', place === items.length ? indent : indent + unit());
    });
  }

  private gapsOf(row: Row): readonly string[] {
    const { node, old, spot } = this.visit;
    const closing = old ? closingIndent(old) : null;
    const isTop =
      spot?.parent === null ||
      (spot?.parent?.node.nodeType === DOCUMENT_NODE && !hasLinesAroundRoot(spot.parent.partner?.node));
    const indent = closing ?? (isTop ? null : this.visit.indent);
    if (this.isLayout && indent !== null && row.items.length > 0 && this.old.every(isBlank))
      return this.openedGaps(row, indent);
    const isLined =
      old &&
      (isOnLines(old) ||
        (node.nodeType === DOCUMENT_FRAGMENT_NODE &&
          this.old.some((child) => isBlank(child) && child.data.includes('\n'))));
    return this.isLayout && isLined ? this.mendedGaps(row) : row.gaps.map(({ text }) => text);
  }

  private visitFor(index: number, node: TreeNode, gap: string, put: Visit['put']): Visit {
    const { visit, zone } = this;
    const spot = this.spotAt(index);
    const former = spot && formerSelf(spot);
    const old = spot ? former?.node : visit.old && node;
    const indent = visit.node.nodeType === DOCUMENT_NODE ? '' : indentAfter(gap);
    const from = former ? indentOf(former) : old ? null : closingIndent(node);
    const hasMoved = !old || former?.parent !== visit.spot?.partner;
    const shift =
      !spot && old
        ? visit.shift
        : !hasMoved
          ? visit.shift
          : from !== null && indent !== null && from !== indent
            ? { from, to: indent }
            : null;
    const unit = (): string => this.unitAt(Math.min(index, this.old.length));
    return {
      node,
      old,
      spot,
      indent,
      unit,
      home: visit.old ?? visit.home,
      shift: zone === 'markup' ? shift : null,
      zone,
      put,
    };
  }

  /** The children with their gaps mended. Each that needs a closer look is handed on, and is put in place later. */
  mend(handOn: (visit: Visit) => void): TreeNode[] {
    const { start, rest } = this;
    const end = this.fresh.length - rest;
    const window = keepingCdata(this.old.slice(start, this.old.length - rest), this.fresh.slice(start, end));
    const row = rowOf(this.fresh, start, end);
    const children = [...this.fresh];
    children.length = start;
    const add = (index: number, gap: string): void => {
      const node = window[index - start];
      const place = children.push(node) - 1;
      const visit = this.visitFor(index, node, gap, (result) => {
        children[place] = result;
      });
      if (node === this.fresh[index] && (visit.old !== node || visit.shift)) handOn(visit);
    };
    this.gapsOf(row).forEach((text, place) => {
      const gap = row.gaps[place];
      if (text === gap.text) for (let index = gap.start; index < gap.end; index++) add(index, '');
      else if (text !== '') children.push(makeText(text));
      if (place < row.items.length) add(row.items[place], text);
    });
    for (let index = end; index < this.fresh.length; index++) children.push(this.fresh[index]);
    return children;
  }
}

/** A file whose root is empty is on several lines if its declaration, say, has one to itself. */
const hasLinesAroundRoot = (document: TreeNode | undefined): boolean =>
  document?.spelling?.gaps?.slice(0, -1).some((gap) => /[\r\n]/.test(gap)) ?? false;
