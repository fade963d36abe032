/** Builds parse5's default tree, but counts against our limits, and replaces the methods that take quadratic time. */
import {
  type DefaultTreeAdapterMap,
  defaultTreeAdapter,
  type html,
  type Token,
  type DefaultTreeAdapterTypes as Tree,
  type TreeAdapter,
} from 'parse5';
import { SVG_NAMESPACE } from '../../core/node/constants.js';
import { FORMATTING } from '../../core/node/html-elements.js';
import { flattened } from '../../core/node/text.js';
import type { Encoding } from '../shared/encodings.js';
import type { Budget } from '../shared/limits.js';
import { declaredBy } from './declared-encoding.js';

export interface BudgetedAdapter extends TreeAdapter<DefaultTreeAdapterMap> {
  /** What the first `<meta>` with a known encoding declared. */
  declared: Encoding | null;
}

/** What stands between the tags of one of parse5's nodes. For a template that is its content. */
export const parsedChildrenOf = (parent: Tree.ParentNode): Tree.ChildNode[] =>
  ('content' in parent ? parent.content : parent).childNodes;

// Nodes have the fields for their locations from the start. Adding them would give each kind several hidden classes.

const createText = (value: string): LocatedText => ({
  nodeName: '#text',
  value,
  parentNode: null,
  pieces: undefined,
});

const createElement = (
  tagName: string,
  namespaceURI: html.NS,
  attrs: Token.Attribute[],
): Tree.Element & Located => ({
  nodeName: tagName,
  tagName,
  attrs,
  namespaceURI,
  childNodes: [],
  parentNode: null,
  startTag: undefined,
  endTag: undefined,
  isStandard: false,
});

/** `depth` is where the count of open elements starts: -1 for a fragment, around which the parser opens an `html`. */
export function createAdapter(budget: Budget, depth: number): BudgetedAdapter {
  let open = depth;
  const formattingTags = new Set<object>();
  /** The names of the attributes of `html` and `body`, to which each repeated start tag adds its own. */
  const adopted = new Map<Tree.Element, Set<string>>();

  // What the parser moves, as out of a table, is near the end of its list, so these methods search from there.
  function insertBefore(parent: Tree.ParentNode, node: Tree.ChildNode, reference: Tree.ChildNode): void {
    parent.childNodes.splice(parent.childNodes.lastIndexOf(reference), 0, node);
    node.parentNode = parent;
  }

  const adapter: BudgetedAdapter = {
    ...defaultTreeAdapter,
    declared: null,
    insertBefore,
    insertText(parent, text) {
      const last = parent.childNodes[parent.childNodes.length - 1];
      if (last && defaultTreeAdapter.isTextNode(last)) last.value += flattened(text);
      else defaultTreeAdapter.appendChild(parent, createText(flattened(text)));
    },
    insertTextBefore(parent, text, reference) {
      const previous = parent.childNodes[parent.childNodes.lastIndexOf(reference) - 1];
      if (previous && defaultTreeAdapter.isTextNode(previous)) previous.value += text;
      else insertBefore(parent, createText(text), reference);
    },
    detachNode(node) {
      const siblings = node.parentNode?.childNodes;
      if (siblings?.[0] === node) siblings.shift();
      else siblings?.splice(siblings.lastIndexOf(node), 1);
      node.parentNode = null;
    },
    adoptAttributes(element, attributes) {
      const names = adopted.get(element) ?? new Set(element.attrs.map(({ name }) => name));
      adopted.set(element, names);
      for (const attribute of attributes) {
        if (!names.has(attribute.name)) element.attrs.push(attribute);
        names.add(attribute.name);
      }
    },
    createElement(tagName, namespaceURI, attrs) {
      budget.addNodes(1 + attrs.length);
      // parse5 builds each text and value character by character.
      for (const attribute of attrs) attribute.value = flattened(attribute.value);
      if (tagName === 'meta') adapter.declared ??= declaredBy(attrs);
      // A formatting element is opened again after each block, from the very same list of attributes.
      if (FORMATTING.has(tagName)) {
        if (formattingTags.has(attrs)) budget.rebuild(1 + attrs.length);
        else formattingTags.add(attrs);
      }
      // The one SVG name whose case parse5 doesn't restore.
      const name = tagName === 'fedropshadow' && namespaceURI === SVG_NAMESPACE ? 'feDropShadow' : tagName;
      return createElement(name, namespaceURI, attrs);
    },
    onItemPush: () => budget.checkDepth(++open),
    onItemPop() {
      open--;
    },
  };
  return adapter;
}

/** A stretch of the source. */
export interface Location {
  readonly startOffset: number;
  readonly endOffset: number;
}

/** Where an element's tags stood, or all of a comment or document type, which counts as its start tag. */
export interface Located {
  startTag?: Location | undefined;
  endTag?: Location | undefined;
  /** Whether the element and all in it need no hints. What is in it then has no locations. */
  isStandard?: boolean;
}

/** A stretch of the source that the parser added to a text, whose data then had the length `dataEnd`. */
export interface TextPiece {
  readonly startOffset: number;
  endOffset: number;
  dataEnd: number;
}

export interface LocatedText extends Tree.TextNode {
  pieces?: TextPiece[] | undefined;
}
