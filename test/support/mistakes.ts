import * as P from 'persistent-dom';

/**
 * An edit such as an author makes, which may or may not break the schema. Names, values and inserted elements are
 * taken from elsewhere in the document, so that many are near misses.
 */
export function randomAuthorEdit<Root extends P.TreeNode>(root: Root, { below, pick }): Root {
  const all = P.select(root, '*');
  // By name first, or most edits would be of the commonest element.
  const any = () => {
    const { localName } = pick(all).node;
    const name = below(2) ? localName : pick([...new Set(all.map(({ node }) => node.localName))]);
    return pick(all.filter(({ node }) => node.localName === name));
  };
  const [place, other] = [any(), any().node as P.ElementNode];
  const isOwn = ({ nodeName, specified }) => !nodeName.startsWith('xmlns') && specified !== false;
  const [own, foreign] = [place.node.attributes, other.attributes].map((attributes) =>
    pick(attributes.filter(isOwn)),
  );
  const inserted = (node: P.ElementNode, child) => ({
    ...node,
    childNodes: node.childNodes.toSpliced(below(node.childNodes.length + 1), 0, child),
  });
  const edits: ((node: P.ElementNode) => P.Replacement)[] = [
    (node) => inserted(node, P.text(pick(['words', ' ', '7']))),
    (node) => inserted(node, P.select(other, '*').length < 20 ? other : P.cloneNode(other, false)),
    (node) => ({ ...node, childNodes: [] }),
    (node) => ({ ...node, childNodes: node.childNodes.toReversed() }),
    (node) => (own ? P.removeAttribute(node, own.nodeName) : P.setAttribute(node, 'bogus', '1')),
    (node) =>
      own
        ? P.setAttribute(
            node,
            own.nodeName,
            pick(['', 'two words', '-1', '1.5', 'true', ` ${own.value} `, foreign?.value ?? 'x']),
          )
        : node,
    (node) =>
      foreign ? P.setAttributeNS(node, foreign.namespaceURI, foreign.nodeName, foreign.value) : node,
    () => null,
    (node) => [node, node],
    (node) => node.childNodes,
    (node) => P.renameNode(node, other.namespaceURI, below(4) ? other.nodeName : `${other.nodeName}x`),
  ];
  const isTop = !P.isElement(place.parent?.node);
  return P.updateAt(root, P.pathOf(place), pick(isTop ? edits.slice(0, 7) : edits));
}
