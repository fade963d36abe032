/** Infers what is usual by a vote: in a subtree for the spelling of tags, and among near siblings for gaps. */

import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { hasEndTagInHtml, VOID } from '../../core/node/html-elements.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { gapBefore, hasBlankLine, indentAfter, stepIn } from '../../core/tree/lines.js';

/** How the elements in a subtree are usually written. Each field is `null` where there is nothing to go by. */
export interface InferredStyle {
  readonly indentUnit: string | null;
  /** The quote around attribute values. */
  readonly quote: string | null;
  /** For XML's elements without children: the space before their `/>`, or `'>'` if they are written `<a></a>`. */
  readonly emptyEnd: string | null;
  /** What stands before the `>` of HTML's void elements, such as the ` /` of `<br />`. */
  readonly voidEnd: string | null;
}

/** Gives a field of the style at some node. It is a function so that no style is inferred until one is needed. */
export type StyleLookup = (key: keyof InferredStyle) => string | null;

/** How many elements of a subtree are looked at, and how many siblings on each side of an index. */
const SAMPLE_SIZE = 500;
const NEIGHBOURS = 4;
/**
 * The share of the sample that a spelling needs. With less the file is mixed, and the standard spelling fits as
 * well.
 */
const PREVAILING_SHARE = 0.8;

/** The value that stands most often, and of those the first. */
function mostCommon<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function prevailing(values: readonly string[], standard: string): string | null {
  const value = mostCommon(values);
  if (value === undefined) return null;
  const count = values.filter((other) => other === value).length;
  return count >= PREVAILING_SHARE * values.length ? value : standard;
}

/** Whether an element is from an HTML document. XHTML's are not. */
export const isHtmlElement = (element: ElementNode): boolean =>
  element.namespaceURI === HTML_NAMESPACE && !element.caseSensitive;

export const isEmptyElement = (element: ElementNode): boolean =>
  element.childNodes.length === 0 && !element.content;

/** The first elements of a subtree, breadth first, so that they come from all parts of it. */
function sampleOf(root: TreeNode): ElementNode[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const child of childrenOf(node))
      if (nodes.length < SAMPLE_SIZE && isElement(child)) nodes.push(child);
  }
  return nodes.filter(isElement);
}

const emptyEndOf = ({ spelling }: ElementNode): string =>
  spelling?.end !== undefined ? '>' : (spelling?.empty ?? '').replace(/^\s+$/, ' ');

const styles = new WeakMap<TreeNode, InferredStyle>();

export function inferStyle(root: TreeNode): InferredStyle {
  const known = styles.get(root);
  if (known) return known;
  const elements = sampleOf(root);
  const quotes = elements.flatMap(({ attributes }) =>
    attributes.map(({ spelling }) => spelling?.quote ?? '"'),
  );
  const empty = elements.filter(isEmptyElement);
  // An XHTML element such as `script` has its end tag for the sake of HTML parsers, which says nothing of style.
  const emptyInXml = empty.filter((element) => !hasEndTagInHtml(element) && !isHtmlElement(element));
  const voids = empty.filter((element) => isHtmlElement(element) && VOID.has(element.localName));
  const voidEnds = voids.map(({ spelling }) => spelling?.start ?? '');
  const style = {
    indentUnit: mostCommon(elements.flatMap((element) => stepIn(element) ?? [])) ?? null,
    quote: prevailing(quotes, '"'),
    emptyEnd: prevailing(emptyInXml.map(emptyEndOf), ''),
    voidEnd: prevailing(voidEnds, ''),
  };
  styles.set(root, style);
  return style;
}

/** The indexes of the elements nearest to an index: those before it, nearest first, and then those from it on. */
function elementsNear(children: readonly TreeNode[], index: number): number[] {
  const look = (from: number, step: 1 | -1): number[] => {
    const found: number[] = [];
    for (let at = from; children[at] && found.length < NEIGHBOURS; at += step) {
      if (isElement(children[at])) found.push(at);
    }
    return found;
  };
  return [...look(index - 1, -1), ...look(index, 1)];
}

/** The indent unit inside the elements near an index, if any of them has lines. */
export function inferIndentUnit(children: readonly TreeNode[], index: number): string | undefined {
  return mostCommon(elementsNear(children, index).flatMap((at) => stepIn(children[at]) ?? []));
}

/** How the items near an index are parted: their indent, if any begins a line, and whether blank lines are the rule. */
export function inferSeparator(
  children: readonly TreeNode[],
  index: number,
): { indent: string | null; hasBlankLines: boolean } {
  const firstItem = children.findIndex((child) => !isBlank(child));
  const elements = elementsNear(children, index);
  const neighbours = elements.length > 0 ? elements : [firstItem];
  const beginningLines = neighbours.filter((at) => gapBefore(children, at).includes('\n'));
  // The gap before the first item follows the parent's tag, and so parts no two items.
  const separators = beginningLines.filter((at) => at !== firstItem).map((at) => gapBefore(children, at));
  return {
    indent: mostCommon(beginningLines.map((at) => indentAfter(gapBefore(children, at)))) ?? null,
    hasBlankLines: separators.length > 0 && separators.every(hasBlankLine),
  };
}
