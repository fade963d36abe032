/** parse5's own tree, built within our limits and without its quadratic corners. */
import {
  type DefaultTreeAdapterMap,
  defaultTreeAdapter,
  type DefaultTreeAdapterTypes as Tree,
  type TreeAdapter,
} from 'parse5';
import { SVG_NAMESPACE } from '../../core/node/constants.js';
import { FORMATTING } from '../../core/node/html-elements.js';
import type { Encoding } from '../shared/encodings.js';
import type { Budget } from '../shared/limits.js';
import { declaredBy } from './declared-encoding.js';

export interface Adapter extends TreeAdapter<DefaultTreeAdapterMap> {
  /** What the first `<meta>` with a known encoding declared. */
  declared: Encoding | null;
}

/** `depth` is that of the first element that the parser opens, less one. */
export function createAdapter(budget: Budget, depth: number): Adapter {
  let open = depth;
  const opened = new Set<object>();
  const adopted = new Map<Tree.Element, Set<string>>();

  // What is moved or fostered is near the end of its list, so these search from there.
  function insertBefore(parent: Tree.ParentNode, node: Tree.ChildNode, reference: Tree.ChildNode): void {
    parent.childNodes.splice(parent.childNodes.lastIndexOf(reference), 0, node);
    node.parentNode = parent;
  }

  const adapter: Adapter = {
    ...defaultTreeAdapter,
    declared: null,
    insertBefore,
    insertTextBefore(parent, text, reference) {
      const previous = parent.childNodes[parent.childNodes.lastIndexOf(reference) - 1];
      if (previous && defaultTreeAdapter.isTextNode(previous)) previous.value += text;
      else insertBefore(parent, defaultTreeAdapter.createTextNode(text), reference);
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
        if (names.size < names.add(attribute.name).size) element.attrs.push(attribute);
      }
    },
    createElement(tagName, namespaceURI, attrs) {
      budget.addNodes(1 + attrs.length);
      if (tagName === 'meta') adapter.declared ??= declaredBy(attrs);
      // A formatting element is opened again after each block, from the very same list of attributes.
      if (FORMATTING.has(tagName) && opened.size === opened.add(attrs).size) budget.rebuild(1 + attrs.length);
      // The one SVG name whose case parse5 doesn't restore.
      const name = tagName === 'fedropshadow' && namespaceURI === SVG_NAMESPACE ? 'feDropShadow' : tagName;
      return defaultTreeAdapter.createElement(name, namespaceURI, attrs);
    },
    onItemPush: () => budget.checkDepth(++open),
    onItemPop() {
      open--;
    },
  };
  return adapter;
}
