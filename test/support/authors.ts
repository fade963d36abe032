// People who edit documents of several kinds, through the DOM code that people write. No character or ID is used twice.
// An element has an `id`, and a `family` that the halves of a split share, so that a witness can tell what it came from.

import * as P from 'persistent-dom';

/** What a person meant by an action, as far as the laws need to know. Elements are named by their family. */
export interface Intent {
  /** Really moved, so that law 10 lets go of it. */
  moved?: string[];
  /** Split, joined or unwrapped: "another's change to that parent" in law 11. */
  reshaped?: string[];
  /** The IDs of the elements that were put somewhere, by an insertion or a move. */
  put?: string[];
  /** The ID of a new element around old ones. */
  wrapper?: string;
  /** The ID of an element that was unwrapped. */
  unwrapped?: string;
}

export function namesFor() {
  let [characters, ids] = [0x4e00, 0];
  const make = (name, ...children) => {
    const id = `${name}${ids++}`;
    return P.element(name, { id, family: id }, children);
  };
  const words = (length) => Array.from({ length }, () => String.fromCharCode(characters++)).join('');
  return { make, words, id: () => `half${ids++}` };
}

const familyOf = (node) => node.getAttribute('family');
const all = (root, selector) => [...root.querySelectorAll(selector)];
const textsIn = (node) => (node.nodeType === 3 ? [node] : [...node.childNodes].flatMap(textsIn));

/** The ways to act on a draft. Each of the four changes of boundaries has several spellings. */
function gestures(root, { below, pick }, names) {
  const document = root.ownerDocument;
  const create = (name) => document.importNode(P.view(names.make(name)), true);
  const inFragment = (nodes) => {
    const fragment = document.createDocumentFragment();
    fragment.append(...nodes);
    return fragment;
  };
  const fill = (parent, nodes, next = null) =>
    pick([
      () => parent.insertBefore(inFragment(nodes), next),
      () => nodes.map((node) => parent.insertBefore(node, next)),
      () => nodes.reduceRight((later, node) => parent.insertBefore(node, later), next),
    ])();
  const some = (parent) => {
    const start = below(parent.childNodes.length);
    return [...parent.childNodes].slice(start, start + 1 + below(3));
  };
  const put = (parent, node) =>
    parent.insertBefore(node, parent.childNodes[below(parent.childNodes.length + 1)] ?? null);

  /** Gives the second half. */
  function split(parent, index) {
    const [half, children] = [parent.cloneNode(), [...parent.childNodes]];
    half.id = names.id();
    const isForward = below(3) > 0;
    const steps = [
      () => (isForward ? parent.after(half) : parent.before(half)),
      () => fill(half, isForward ? children.slice(index) : children.slice(0, index)),
    ];
    for (const step of below(2) ? steps : steps.reverse()) step();
    return isForward ? half : parent;
  }

  /** Splits all below `top` at a place in a text, and gives the child of `top` after it. */
  function cut(top, text, offset) {
    let node = text.splitText(offset);
    while (node.parentNode !== top)
      node = split(node.parentNode, [...node.parentNode.childNodes].indexOf(node));
    return node;
  }

  return {
    create,
    cut,
    some,
    insert(parent, record): Intent {
      if (!parent) return {};
      return { put: [put(parent, document.importNode(P.view(record), true)).id] };
    },
    remove(node): Intent {
      node?.remove();
      return {};
    },
    move(node, parent): Intent {
      if (!node || !parent || node.contains(parent)) return {};
      if (below(2)) node.remove();
      put(parent, node);
      return { moved: [familyOf(node)], put: [node.id] };
    },
    split(parent): Intent {
      if (!parent) return {};
      split(parent, below(parent.childNodes.length + 1));
      return { reshaped: [familyOf(parent)] };
    },
    join(first): Intent {
      const second = first?.nextSibling;
      if (!first || second?.nodeName !== first.nodeName) return {};
      const isForward = below(3) > 0;
      if (isForward) fill(first, [...second.childNodes]);
      else fill(second, [...first.childNodes], second.firstChild);
      (isForward ? second : first).remove();
      return { reshaped: [first, second].map(familyOf) };
    },
    wrap(nodes, name): Intent {
      if (nodes.length === 0) return {};
      const [wrapper, first, last] = [create(name), nodes[0], nodes.at(-1)];
      pick([
        () => [first.before(wrapper), fill(wrapper, nodes)],
        () => [last.after(wrapper), fill(wrapper, nodes)],
        () => [first.replaceWith(wrapper), fill(wrapper, nodes)],
        () => {
          const range = document.createRange();
          range.setStartBefore(first);
          range.setEndAfter(last);
          range.surroundContents(wrapper);
        },
      ])();
      return { wrapper: wrapper.id };
    },
    unwrap(node): Intent {
      if (!node) return {};
      if (below(2)) node.replaceWith(...node.childNodes);
      else fill(node.parentNode, [...node.childNodes], pick([node, node.nextSibling]));
      node.remove();
      return { reshaped: [familyOf(node)], unwrapped: node.id };
    },
    paint(node): Intent {
      node?.setAttribute(pick(['fill', 'x']), `${below(9)}`);
      return {};
    },
    type(holder): Intent {
      const text = holder && pick(textsIn(holder));
      if (text) text.insertData(below(text.length + 1), names.words(1 + below(2)));
      else holder?.append(names.words(2));
      return {};
    },
    erase(holder): Intent {
      const text = holder && pick(textsIn(holder));
      text?.deleteData(below(text.length + 1), 1 + below(3));
      return {};
    },
  };
}

const times = (count, make) => Array.from({ length: count }, make);

/** A kind of document: how one begins, which names each element may hold, and what people do to it. */
export const GENRES = {
  prose: {
    start: ({ make, words }) =>
      make('page', ...times(3, () => make('p', words(3), make('b', words(3)), words(2)))),
    holds: { page: 'p quote', quote: 'p quote', p: '#text b i', b: '#text b i', i: '#text b i' },
    actions(root, act, { pick, below }) {
      const any = (selector) => pick(all(root, selector));
      const [paragraph, text] = [any('p'), pick(textsIn(root))];
      const inText = (action) => () => (text ? action(below(text.length + 1)) : {});
      return [
        () => act.type(paragraph),
        () => act.type(paragraph),
        () => act.erase(paragraph),
        inText((offset) => {
          const reshaped = all(root, 'p, b, i').flatMap((one) => (one.contains(text) ? familyOf(one) : []));
          act.cut(text.parentElement.closest('p').parentNode, text, offset);
          return { reshaped };
        }),
        inText((offset) => {
          const word = text.splitText(offset);
          word.splitText(below(word.length + 1));
          return act.wrap([word], pick(['b', 'i']));
        }),
        () => act.join(paragraph),
        () => act.split(any('b, i, quote')),
        () => act.unwrap(any('b, i, quote')),
        () => (paragraph ? act.wrap(act.some(paragraph.parentNode), 'quote') : {}),
        () => (paragraph ? act.wrap(act.some(paragraph), 'i') : {}),
        () => act.remove(any('p, b')),
        () => root.normalize() ?? {},
      ];
    },
    moves: (root, act, { pick }) => [
      () => act.move(pick(all(root, 'p')), pick([root, ...all(root, 'quote')])),
      () => act.move(pick(all(root, 'b')), pick(all(root, 'p'))),
    ],
  },
  drawing: {
    start: ({ make }) =>
      make('svg', make('rect'), ...times(2, () => make('g', ...times(3, () => make('rect')))), make('rect')),
    holds: { svg: 'g rect', g: 'g rect', rect: '' },
    actions(root, act, { pick }, names) {
      const any = (selector) => pick(all(root, selector));
      const layer = pick([root, ...all(root, 'g')]);
      return [
        () => act.insert(layer, names.make('rect')),
        () => act.insert(layer, names.make('rect')),
        () => act.wrap(act.some(layer), 'g'),
        () => act.unwrap(any('g')),
        () => act.remove(any('*')),
        () => act.paint(any('*')),
        () => act.split(any('g')),
        () => act.join(any('g')),
      ];
    },
    moves: (root, act, { pick }) => {
      const node = pick(all(root, '*'));
      return [() => act.move(node, node?.parentNode), () => act.move(node, pick([root, ...all(root, 'g')]))];
    },
  },
  list: {
    start({ make, words }) {
      const item = (...rest) => make('li', make('p', words(3)), ...rest);
      return make('page', make('ul', item(), item(make('ul', item(), item())), item()), make('ul', item()));
    },
    holds: { page: 'ul', ul: 'li', li: 'p ul', p: '#text' },
    actions(root, act, { pick }, { make, words }) {
      const any = (selector) => pick(all(root, selector));
      return [
        () => act.type(any('p')),
        () => act.erase(any('p')),
        () => act.insert(any('ul'), make('li', make('p', words(2)))),
        () => act.insert(any('li'), make('ul', make('li', make('p', words(2))))),
        () => act.split(any('*')),
        () => act.join(any('*')),
        () => act.remove(any('li, ul')),
      ];
    },
    moves: (root, act, { pick }) => [
      () => act.move(pick(all(root, 'li')), pick(all(root, 'ul'))),
      () => {
        const item = pick(all(root, 'li + li'));
        item?.previousSibling.appendChild(act.create('ul')).append(item);
        return item ? { moved: [familyOf(item)], put: [item.id] } : {};
      },
    ],
  },
  table: {
    start: ({ make, words }) =>
      make(
        'page',
        ...times(2, () =>
          make('table', ...times(2, () => make('tr', ...times(2, () => make('td', words(2)))))),
        ),
      ),
    holds: { page: 'table', table: 'tr', tr: 'td', td: '#text' },
    actions(root, act, { pick }, { make, words }) {
      const any = (selector) => pick(all(root, selector));
      return [
        () => act.type(any('td')),
        () => act.erase(any('td')),
        () => act.insert(any('table'), make('tr', make('td', words(2)))),
        () => act.insert(any('tr'), make('td', words(2))),
        () => act.split(any('table, td')),
        () => act.join(any('table, td')),
        () => act.remove(any('tr, td')),
        () => act.paint(any('*')),
      ];
    },
    moves: (root, act, { pick }) => [
      () => act.move(pick(all(root, 'tr')), pick(all(root, 'table'))),
      () => act.move(pick(all(root, 'td')), pick(all(root, 'tr'))),
    ],
  },
};

export type Genre = keyof typeof GENRES;

/** One action on a tree: its operations, the tree that they lead to, and what was meant. */
export function actOn(tree, genre: Genre, random, names, { hasMoves }) {
  let intent: Intent = {};
  const { root, operations } = P.editWithOperations(tree, (draft) => {
    const act = gestures(draft, random, names);
    const { actions, moves } = GENRES[genre];
    const choices =
      hasMoves && random.below(4) === 0 ? moves(draft, act, random) : actions(draft, act, random, names);
    intent = random.pick(choices)();
  });
  return { root, operations, intent };
}
