// The tree view is a document too: built with the builders, and shown with patchDom.
import {
  childNodes,
  type ElementNode,
  HTML_NAMESPACE,
  inNamespace,
  isText,
  nodeName,
  type TreeNode,
  walk,
} from 'persistent-dom';

const h = inNamespace(HTML_NAMESPACE);

/** A node was shared by the last step if the very same record is in the tree before it. */
export function treeView(tree: TreeNode, previous: TreeNode): ElementNode {
  const old = new Set([...walk(previous)].map(({ node }) => node));
  const item = (node: TreeNode): ElementNode =>
    h(
      'li',
      { class: isText(node) ? 'text' : 'element' },
      h(
        'span',
        { class: old.has(node) ? 'shared' : 'made' },
        isText(node) ? JSON.stringify(node.data) : nodeName(node),
      ),
      !isText(node) && h('ul', {}, childNodes(node).map(item)),
    );
  const nodes = [...walk(tree)];
  const shared = nodes.filter(({ node }) => old.has(node)).length;
  return h(
    'div',
    {},
    h(
      'p',
      { class: 'legend' },
      h('span', { class: 'made' }, `${nodes.length - shared} made`),
      h('span', { class: 'shared' }, `${shared} shared`),
    ),
    h('ul', {}, item(tree)),
  );
}
