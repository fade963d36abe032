/** Notes on parse5's nodes where in the source they stood, for the hint recorder. */

import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { commonLineEnd } from '../shared/source-position.js';
import { REST_OF_TAG } from './lexical.js';
import { noteIfStandard } from './standard-form.js';
import type { BudgetedAdapter, Located, LocatedText, Location } from './tree-adapter.js';

/** A copy that lets the rest of parse5's location go: its lines, columns and attributes. */
const offsetsOf = ({ startOffset, endOffset }: Location): Location => ({ startOffset, endOffset });

/**
 * Makes an adapter note locations, also two kinds that parse5 doesn't: the pieces of a text, which may lie far apart, and
 * the `<html>` or `<body>` that comes after the parser has opened that element by itself.
 */
export function addLocations(adapter: BudgetedAdapter, source: string): void {
  const { adoptAttributes } = adapter;
  const lineEnd = commonLineEnd(source);
  const late = new Set<Tree.Element>();
  /** The end of the last token that made a node. */
  let reached = 0;

  // The parser asks only whether a node has a location, and whether the body has an end tag.
  adapter.getNodeSourceCodeLocation = (node) => ((node as Located).startTag ? (node as never) : null);
  // Since a text never gets a location, parse5 calls this for each of its tokens.
  adapter.setNodeSourceCodeLocation = (node, location) => {
    if (!location) return;
    reached = Math.max(reached, location.endOffset);
    if (!('value' in node)) {
      (node as Located).startTag = offsetsOf(location);
      return;
    }
    const { startOffset, endOffset } = location;
    const text: LocatedText = node;
    const last = text.pieces?.at(-1);
    const dataEnd = text.value.length;
    if (last?.endOffset === startOffset) {
      last.endOffset = endOffset;
      last.dataEnd = dataEnd;
    } else {
      const piece = { startOffset, endOffset, dataEnd };
      // An array that is pushed to gets room for 17, and most texts have one piece.
      if (text.pieces) text.pieces.push(piece);
      else text.pieces = [piece];
    }
  };
  adapter.updateNodeSourceCodeLocation = (node, { endTag }) => {
    if (!endTag) return;
    (node as Located).endTag = offsetsOf(endTag);
    noteIfStandard(node as Tree.Element, source, lineEnd);
  };
  adapter.adoptAttributes = (element: Tree.Element & Located, attributes) => {
    const isFirstWithAttributes = late.has(element) && element.attrs.length === 0 && attributes.length > 0;
    if (!element.startTag || isFirstWithAttributes) {
      const next = attributes.length > 0 ? '[\\s/]+[^\\s/>]' : '[\\s/>]';
      const tag = new RegExp(`<${element.tagName}(?=${next})${REST_OF_TAG}`, 'gi');
      tag.lastIndex = reached;
      const found = tag.exec(source);
      if (found) {
        reached = tag.lastIndex;
        element.startTag = { startOffset: found.index, endOffset: reached };
        late.add(element);
      }
    }
    adoptAttributes(element, attributes);
  };
}
