import * as P from 'persistent-dom';

const WORDS = ['a', 'word ', '', '\n', '<&>', 'é', '😀', ']]'];

/** A random writable place, found without walking the whole tree. */
export function randomPlace(root, { below, pick }) {
  let cursor: any = P.cursorAt(root);
  for (;;) {
    const { node } = cursor;
    if (node.content && below(2)) cursor = P.cursorAt(root, [...P.pathOf(cursor), 'content']);
    const children = cursor.node.nodeType === P.ENTITY_REFERENCE_NODE ? [] : P.childNodes(cursor.node);
    if (children.length === 0 || (cursor.node.nodeType === P.ELEMENT_NODE && below(6) === 0)) return cursor;
    const index =
      cursor.node.nodeType === P.DOCUMENT_NODE ? children.findIndex(P.isElement) : pick([...children.keys()]);
    cursor = Object.freeze({ node: children[index], parent: cursor, index });
  }
}

/** One random pure edit that leaves a tree writable as XML. */
export function randomEdit(root, random) {
  const { below, pick } = random;
  const cursor = randomPlace(root, random);
  const isTop = !cursor.parent || cursor.parent.node.nodeType === P.DOCUMENT_NODE;
  return P.updateAt(root, P.pathOf(cursor), (node: any) => {
    if (P.isText(node)) {
      const boundary = () => [...node.data].slice(0, below(node.data.length + 1)).join('').length;
      const [start, end] = [boundary(), boundary()].sort((a, b) => a - b);
      return pick([
        () => P.replaceData(node, start, end - start, pick(WORDS)),
        () => P.splitText(node, start),
        () => null,
      ])();
    }
    if (!P.isElement(node)) {
      return P.isFragment(node) ? P.appendChild(node, 'more') : pick([null, [node, node]]);
    }
    const count = node.childNodes.length;
    const changes = [
      () => P.setAttribute(node, pick(['a', 'edited']), pick(WORDS)),
      () =>
        P.removeAttribute(
          node,
          node.attributes.find((one) => !one.nodeName.startsWith('xmlns'))?.nodeName ?? 'a',
        ),
      () => P.setUserData(node, 'seen', below(3)),
      () => P.normalize(node),
      () => (isTop || count > 20 ? node : null),
    ];
    const ofChildren = [
      () =>
        P.insertBefore(
          node,
          pick([pick(WORDS), P.element('new', { n: 1 }, 'text'), P.comment('c')]),
          below(count + 1),
        ),
      () => P.renameNode(node, node.namespaceURI, node.prefix ? `${node.prefix}:renamed` : 'renamed'),
      () => {
        const index = below(count);
        return count === 0
          ? node
          : P.insertBefore(P.removeChild(node, index), node.childNodes[index], below(count));
      },
    ];
    return pick(node.content ? changes : [...changes, ...ofChildren])();
  });
}
