// Wraps elements at random, and checks that `diff` sees each wrap, and each unwrap on the way back.

import * as P from 'persistent-dom';

export const WRAPPER_NAMES = ['a new name', 'its own name', "its parent's name"] as const;

export interface Wrapping {
  name: (typeof WRAPPER_NAMES)[number];
  /** How many adjacent elements go into each wrapper, if there are so many. */
  width: number;
  /** Whether the wrapper and all in it are indented anew. */
  indents: boolean;
  isParsedApart: boolean;
}

export const randomWrapping = ({ below, pick }): Wrapping => ({
  name: pick(WRAPPER_NAMES),
  width: pick([1, 1, 2, 3]),
  indents: below(2) === 0,
  isParsedApart: below(2) === 0,
});

/** The paths of all elements but the root element. */
export const innerElements = (doc): P.Path[] => P.select(doc, '* *').map(P.pathOf);

const indented = (node) =>
  P.transform(node, (inner) =>
    P.isText(inner) && inner.data.trim() === '' ? inner.data.replaceAll('\n', '\n  ') : inner,
  );

/** Wraps the element at a path. Gives the tree, and a function from the old paths to the new. */
function wrap(doc, path, { name, width, indents }: Wrapping) {
  const [parentPath, start] = [path.slice(0, -1), path.at(-1)];
  const parent: any = P.nodeAt(doc, parentPath);
  const siblings = parent.childNodes;
  const elements = [...siblings.keys()].filter((index) => index >= start && P.isElement(siblings[index]));
  const end = elements.slice(0, width).at(-1) + 1;
  const model = name === 'its own name' ? siblings[start] : parent;
  const inside = siblings.slice(start, end);
  const wrapper = P.elementNS(
    name === 'a new name' ? parent.namespaceURI : model.namespaceURI,
    name === 'a new name' ? parent.nodeName.replace(/[^:]+$/, 'wrapper') : model.nodeName,
    {},
    indents ? ['\n    ', inside.map(indented), '\n  '] : inside,
  );
  const childNodes = siblings.toSpliced(start, inside.length, wrapper);
  const follow = (old) => {
    const [depth, index] = [parentPath.length, old[parentPath.length]];
    if (!(index >= start && parentPath.every((step, i) => step === old[i]))) return old;
    return index < end
      ? old.toSpliced(depth, 1, start, index - start + Number(indents))
      : old.with(depth, index - inside.length + 1);
  };
  return { root: P.updateAt(doc, parentPath, () => ({ ...parent, childNodes })), follow };
}

/** The outermost of the equal tags around an element that have nothing between them, as in `<g><g>`. */
function outermostTwin(doc, path) {
  const bare = (node) => ({ ...node, childNodes: [] });
  for (let at = path; ; at = at.slice(0, -1)) {
    const [node, parent]: any[] = [P.nodeAt(doc, at), P.nodeAt(doc, at.slice(0, -1))];
    if (parent.childNodes.filter(P.isElement).length > 1 || !P.isElement(parent)) return at;
    if (!P.isEqualNode(bare(node), bare(parent))) return at;
  }
}

const elementsIn = (operations, type) =>
  operations
    .flatMap((operation) => (operation.type === type ? operation.nodes : []))
    .flatMap((node) => [...P.walk(node)].filter((cursor) => P.isElement(cursor.node))).length;

const copiesWords = (operation) =>
  /\S/.test(
    operation.type === 'splice'
      ? operation.remove + operation.insert
      : (operation.nodes ?? []).map(P.textContent).join(''),
  );

/**
 * Wraps the elements at some paths, and says what is wrong with the diffs there and back, if anything is. Each must
 * find every wrapped element, add or remove only the wrappers, and copy no word.
 */
export function wrapFault(doc, paths: readonly P.Path[], wrapping: Wrapping): string | false {
  let [wrapped, places] = [doc, paths];
  for (const index of paths.keys()) {
    const { root, follow } = wrap(wrapped, places[index], wrapping);
    [wrapped, places] = [root, places.map(follow)];
  }
  if (wrapping.isParsedApart) wrapped = P.parseXml(P.serializeXml(wrapped));
  for (const [verb, before, after, from, to, added, removed] of [
    ['wrap', doc, wrapped, paths, places, paths.length, 0],
    ['unwrap', wrapped, doc, places, paths, 0, paths.length],
  ] as const) {
    const operations = P.diff(before, after);
    const wraps = verb === 'wrap' ? operations : P.invert(operations);
    const isFound = (index) => {
      if (`${P.mapPath(from[index], operations)}` === `${to[index]}`) return true;
      // Where two wraps meet as `<g><g><g>`, the versions don't show which `g` is the old one.
      const other = paths.length > 1 && P.mapPath(paths[index], wraps);
      return other && `${outermostTwin(wrapped, other)}` === `${outermostTwin(wrapped, places[index])}`;
    };
    const lost = from.find((_, index) => !isFound(index));
    const fault =
      (!P.isEqualNode(P.apply(before, operations), after) && 'leads elsewhere') ||
      (lost && `loses the element at ${lost}`) ||
      (operations.some(({ type }) => type === 'rename') && 'renames an element') ||
      (elementsIn(operations, 'insert') !== added && 'inserts other elements than the wrappers') ||
      (elementsIn(operations, 'remove') !== removed && 'removes other elements than the wrappers') ||
      (operations.some(copiesWords) && 'copies words');
    if (fault) return `The diff that should ${verb} ${fault}: ${JSON.stringify(wrapping)}`;
  }
  return false;
}

/** So many of some items, or all, in a random order. */
export function sample<T>(items: readonly T[], count: number, { below }): T[] {
  const rest = [...items];
  return Array.from({ length: Math.min(count, rest.length) }, () => rest.splice(below(rest.length), 1)[0]);
}
