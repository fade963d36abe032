import * as P from 'persistent-dom';
import { randomness } from '../../support/random.js';

const SOURCE = '<r><a>one<b>two</b>three</a>four<c/><d>five<!--six--></d></r>';

const at = (root, path) => path.reduce((node, index) => node.childNodes[index], root);
const pathTo = (node) =>
  node.parentNode ? [...pathTo(node.parentNode), [...node.parentNode.childNodes].indexOf(node)] : [];
const sizeOf = (node) => node.data?.length ?? node.childNodes?.length ?? 0;

function randomEdit(tree, { below, pick }) {
  const cursors = [...P.walk(P.cursorAt(tree, [0]))];
  const path = (test) => P.pathOf(pick(cursors.filter(({ node }) => test(node))) ?? cursors[0]);
  const [parent, text, any] = [path(P.isElement), path(P.isText), path(() => true)];
  const [index, offset, count, word] = [
    below(4),
    below(sizeOf(at(tree, text)) + 1),
    below(3),
    pick(['', 'x', 'yz']),
  ];
  const insert = (doc, node) => at(doc, parent).insertBefore(node, at(doc, parent).childNodes[index] ?? null);
  const canMove = any.length > 1 && !any.every((step, depth) => step === parent[depth]);
  return pick([
    (doc) => insert(doc, doc.createTextNode(word)),
    (doc) => insert(doc, doc.createTextNode(word)),
    (doc) => insert(doc, doc.createElement('e')),
    (doc) => canMove && at(doc, any).remove(),
    (doc) => canMove && insert(doc, at(doc, any)),
    (doc) => at(doc, text).replaceData?.(offset, count, word),
    (doc) => at(doc, text).splitText?.(offset),
    (doc) => at(doc, parent).normalize(),
    'normalize',
  ]);
}

/** The standard merges an empty Text node into the one before it, and Chromium removes it. Both give the same caret. */
function asChromiumNormalizes(tree, operations) {
  let current = tree;
  return operations.map((operation) => {
    const [path, index] = [operation.path.slice(0, -1), operation.path.at(-1) + 1];
    const second = operation.type === 'merge' && at(current, [...path, index]);
    current = P.apply(current, [operation]);
    return second?.data === '' ? { type: 'remove', path, index, nodes: [second] } : operation;
  });
}

/** Puts a live range at every point of a tree, edits both, and compares where the points end up. */
export function run(edits: number) {
  const differences: unknown[] = [];
  let compared = 0;
  for (let seed = 0; seed < edits / 20; seed++) {
    const random = randomness(seed);
    const live = new DOMParser().parseFromString(SOURCE, 'application/xml');
    let tree = P.parseXml(SOURCE);
    for (let step = 0; step < 20; step++) {
      const points = [...P.walk(tree)].flatMap((cursor) =>
        Array.from({ length: sizeOf(cursor.node) + 1 }, (_, offset) => ({ path: P.pathOf(cursor), offset })),
      );
      const ranges = points.map(({ path, offset }) => {
        const range = live.createRange();
        range.setStart(at(live, path), offset);
        range.collapse(true);
        return range;
      });
      const edit = randomEdit(tree, random);
      const isNormalizing = edit === 'normalize' || `${edit}`.includes('normalize');
      const made =
        edit === 'normalize' ? P.normalizeOperations(tree) : P.editWithOperations(tree, edit).operations;
      const operations = isNormalizing ? asChromiumNormalizes(tree, made) : made;
      if (edit === 'normalize') live.normalize();
      else edit(live);
      points.forEach((point, index) => {
        const theirs = { path: pathTo(ranges[index].startContainer), offset: ranges[index].startOffset };
        const ours = P.mapPoint(point, operations);
        compared++;
        if (JSON.stringify(theirs) !== JSON.stringify(ours)) {
          differences.push({ seed, edit: `${edit}`, point, operations, theirs, ours });
        }
      });
      tree = P.apply(tree, operations);
      if (!P.isEqualNode(tree, P.fromDom(live))) throw new Error(`The trees differ with seed ${seed}`);
    }
  }
  return { differences: differences.slice(0, 5), count: differences.length, compared };
}
