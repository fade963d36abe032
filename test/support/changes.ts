// Random operations of every type. Each character that they insert is one that was never used before.

import * as P from 'persistent-dom';
import { nodesIn } from './dom-calls.js';

/** A source of characters that no other source with another number gives. */
export function alphabet(number: number) {
  let next = 0x4e00 + 2000 * number;
  return (length = 1) => Array.from({ length }, () => String.fromCharCode(next++)).join('');
}

export function randomTree({ below, pick }, fresh, depth = 0) {
  const child = () =>
    pick([
      () => fresh(1 + below(5)),
      () => fresh(1 + below(5)),
      () => P.text(''),
      () => pick([P.comment, P.cdata])(fresh(2)),
      ...Array(depth < 2 ? 4 : 0).fill(() => randomTree({ below, pick }, fresh, depth + 1)),
    ])();
  const attributes = Object.fromEntries(
    ['j', 'k'].filter(() => below(3) === 0).map((name) => [name, `${below(9)}`]),
  );
  return P.element(
    pick(['a', 'b', 'c']),
    attributes,
    Array.from({ length: below(4) + (depth ? 0 : 2) }, child),
  );
}

/** The characters in a tree's text and comments, in document order. */
export const charactersIn = (root) => [...P.walk(root)].flatMap(({ node }: any) => [...(node.data ?? '')]);

export const KINDS =
  'type type delete replace split normalize insert remove move wrap unwrap enter join attribute rename userData'.split(
    ' ',
  );

function change(kind, root, random, fresh) {
  const { below, pick } = random;
  const nodes = nodesIn(root).filter((node) => node.nodeType !== 2);
  const [data, texts, elements] = [[3, 4, 8], [3, 4], [1]].map((types) =>
    pick(nodes.filter((node) => types.includes(node.nodeType))),
  );
  const inner = pick(nodes.filter((node) => node.parentElement && node !== root));
  const offset = below((data?.length ?? 0) + 1);
  const document = root.ownerDocument ?? root;
  const range = document.createRange();
  const place = () => [elements.childNodes[below(elements.childNodes.length + 1)] ?? null];
  const changes = {
    type: () => data?.insertData(offset, fresh(1 + below(2))),
    delete: () => data?.deleteData(offset, 1 + below(3)),
    replace: () => data?.replaceData(offset, 1 + below(3), fresh(2)),
    split: () => texts?.splitText(below(texts.length + 1)),
    normalize: () => elements.normalize(),
    insert: () => elements.insertBefore(pick([P.text(fresh(2)), randomTree(random, fresh, 2)]), ...place()),
    remove: () => inner?.remove(),
    move: () => inner && !inner.contains(elements) && elements.insertBefore(inner, ...place()),
    wrap() {
      if (!texts) return;
      range.setEnd(texts, below(texts.length + 1));
      range.setStart(texts, below(range.endOffset + 1));
      range.surroundContents(P.element('w'));
    },
    unwrap() {
      if (inner?.nodeType !== 1) return;
      while (inner.firstChild) inner.before(inner.firstChild);
      inner.remove();
    },
    enter() {
      const parent = texts?.parentNode;
      if (!parent?.parentElement || parent === root) return;
      range.selectNodeContents(parent);
      range.setStart(texts, below(texts.length + 1));
      parent.insertAdjacentElement('afterend', P.element(parent.localName)).append(range.extractContents());
    },
    join() {
      const next = inner?.nodeType === 1 && inner.nextSibling?.nodeType === 1 && inner.nextSibling;
      while (next?.firstChild) inner.append(next.firstChild);
      if (next) next.remove();
    },
    attribute: () =>
      below(3)
        ? elements.setAttribute(pick(['j', 'k', 'l']), `${below(9)}`)
        : elements.removeAttribute(pick(['j', 'k'])),
    rename: () => document.renameNode(elements, null, pick(['a', 'd', 'e'])),
  };
  changes[kind]();
}

/** Some changes in a row, as operations, with the tree that they lead to. */
export function randomChanges(base, random, fresh, { count = 1 + random.below(4), kinds = KINDS } = {}) {
  let root = base;
  const operations: P.Operation[] = [];
  for (let step = 0; step < count; step++) {
    const kind = random.pick(kinds);
    const path = P.pathOf(random.pick([...P.walk(root)]));
    const made =
      kind === 'userData'
        ? P.diff(
            root,
            P.updateAt(root, path, (node) => P.setUserData(node, random.pick(['m', 'n']), random.below(3))),
          )
        : P.editWithOperations(root, (draft) => change(kind, draft, random, fresh)).operations;
    root = P.apply(root, made);
    operations.push(...made);
  }
  return { root, operations };
}
