// Random edits of a parsed page, of the kinds that make an omitted tag or a kept spelling wrong.

import { edit, HTML_NAMESPACE, inNamespace, parseHtml, serializeHtml } from 'persistent-dom';
import { nodesIn } from './dom-calls.js';
import { randomness } from './random.js';

const h = inNamespace(HTML_NAMESPACE);
const TEXTS = ['', ' ', '\n', 'a b', ';', 'amp;', '<', '/p>', '"', "'", '&', ']]>', 'é\xA0', '\nx'];
const NAMES = ['p', 'li', 'td', 'tr', 'b', 'div', 'span', 'option', 'meta', 'tbody', 'pre'];

export function editPage(root, seed) {
  const { pick, below } = randomness(seed);
  return edit(root, (draft) => {
    const nodes = nodesIn(draft).slice(1);
    for (let count = below(3); count >= 0 && nodes.length > 0; count--) {
      const node = pick(nodes);
      const other = pick([
        pick(TEXTS),
        h(pick(NAMES), {}, pick(TEXTS)),
        pick(nodes),
        node.ownerDocument.createComment('c'),
      ]);
      const change = pick([
        () => (node.ownerElement ? node.ownerElement.removeAttributeNode(node) : node.remove()),
        () => (node.nodeValue = pick(TEXTS)),
        () => node.insertData(below(node.length + 1), pick(TEXTS)),
        () => node.setAttribute('k', pick(TEXTS)),
        () => node[pick(['before', 'after', 'append', 'prepend'])](other),
        () => node.replaceWith(...node.childNodes),
        () => node.ownerDocument.renameNode(node, HTML_NAMESPACE, pick(NAMES)),
      ]);
      try {
        change();
      } catch {
        // Not every change fits every node.
      }
    }
  });
}

/** What hinted and unhinted output read back as, or `null` if the tree can't be written. */
export function bothReadings(root) {
  const plain = { spelling: false, doctypeIds: true };
  let unhinted: string;
  try {
    unhinted = serializeHtml(root, plain);
  } catch (error: any) {
    if (error.name !== 'InvalidStateError') throw error;
    return null;
  }
  return [serializeHtml(root), unhinted].map((text) => JSON.stringify(parseHtml(text)));
}
