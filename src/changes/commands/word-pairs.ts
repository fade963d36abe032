/** Word marks a bookmark, a comment's range and a field by a start and an end. One without the other is an error. */

import { elementNS } from '../../core/node/builders.js';
import { childrenOf } from '../../core/node/records.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { ancestry, preorder } from '../../core/util/walk.js';
import type { Direction } from '../../core/working/navigation.js';
import { Working } from '../../core/working/working.js';
import type { Editor } from '../operations/editor.js';
import { beside, type Place } from './places.js';
import { isWordElement } from './vocabulary.js';

const RANGE_END = /^(bookmark|commentRange|moveFromRange|moveToRange|perm)(?:Start|End)$/;

const wordName = (node: TreeNode): string => (isWordElement(node) ? (node as ElementNode).localName : '');

const attributeOf = (element: ElementNode, name: string): string | undefined =>
  element.attributes.find(({ localName }) => localName === name)?.value;

/** The starts and ends among some nodes whose partners are elsewhere, with the code of each such field, in order. */
export function unpairedIn(nodes: readonly TreeNode[]): ElementNode[] {
  const unpaired = new Set<ElementNode>();
  const ranges = new Map<string, ElementNode>();
  /** The parts so far of each field that has begun and not ended. */
  const fields: ElementNode[][] = [];
  for (const node of preorder(nodes, childrenOf) as ElementNode[]) {
    const name = wordName(node);
    const kind = RANGE_END.exec(name)?.[1];
    if (kind) {
      const key = `${kind} ${attributeOf(node, 'id')}`;
      const partner = ranges.get(key);
      ranges.set(key, node);
      if (partner) unpaired.delete(partner);
      else unpaired.add(node);
    } else if (name === 'fldChar' || (name === 'instrText' && fields.length > 0)) {
      const type = attributeOf(node, 'fldCharType');
      if (type === 'begin') fields.push([]);
      unpaired.add(node);
      fields.at(-1)?.push(node);
      if (type === 'end') for (const part of fields.pop() ?? []) unpaired.delete(part);
    }
  }
  return [...unpaired];
}

function wordElement(name: string, children: readonly ElementNode[]): ElementNode {
  const { namespaceURI, prefix } = children[0];
  return elementNS(namespaceURI, prefix ? `${prefix}:${name}` : name, {}, children);
}

/** Where runs may stand, nearest to a place in a paragraph. */
function besideRun(place: Place, direction: Direction): Place | null {
  const around = ancestry(place.node);
  const depth = around.findLastIndex(({ record }) => /^[rp]$/.test(wordName(record)));
  if (depth < 0) return null;
  const inline = around[wordName(around[depth].record) === 'r' ? depth : depth + 1];
  if (!inline) return place;
  return inline.isChild ? beside(inline, direction) : null;
}

/** Puts back what `unpairedIn` gave, between the two places that a deletion has left side by side. */
export function restoreUnpaired(
  editor: Editor,
  marks: readonly ElementNode[],
  start: Place,
  end: Place,
): void {
  if (marks.length === 0) return;
  const inParagraph = besideRun(start, 1) ?? besideRun(end, -1);
  const nodes = marks.map((mark) => (RANGE_END.test(mark.localName) ? mark : wordElement('r', [mark])));
  const { node, offset } = inParagraph ?? ('data' in start.node.record ? beside(start.node, 1) : start);
  // A field's parts are in runs, and a run needs a paragraph.
  const needsParagraph = !inParagraph && nodes.some((item) => wordName(item) === 'r');
  const content = needsParagraph ? [wordElement('p', nodes)] : nodes;
  editor.insert(
    node,
    offset,
    content.map((item) => new Working(item)),
  );
}
