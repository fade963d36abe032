import { apply, diff, editWithOperations, invert, parseHtml, parseXml } from 'persistent-dom';
import { nodesIn, perform, randomCall, randomToolCall, SOURCES } from '../../support/dom-calls.js';
import { randomness } from '../../support/random.js';

const shapeOf = (root) =>
  nodesIn(root).map((node) => [
    node.nodeName,
    node.namespaceURI ?? null,
    node.nodeValue,
    node.nodeType === 2 || node.childNodes.length,
  ]);

const PLACES = [
  'startContainer',
  'startOffset',
  'endContainer',
  'endOffset',
  'currentNode',
  'referenceNode',
  'pointerBeforeReferenceNode',
];

/** Where each range, walker and iterator stands. The nodes that they stand in are added to `objects`. */
function placesIn(objects) {
  const placesOf = (target) =>
    PLACES.filter((path) => path in objects[target]).map((path) =>
      perform(objects, { target, path, form: '', args: [] }),
    );
  return [...objects.keys()].flatMap((index) => (objects[index].nodeType ? [] : [placesOf(index)]));
}

/** Those places, and every tree. */
const stateOf = (objects) => [
  placesIn(objects),
  objects.filter((node) => node.nodeType && !node.parentNode).map(shapeOf),
];

/** The corners that the manual lists, where Chromium departs from the DOM Standard and we don't. */
function isCorner(objects, { target, path, args }) {
  const object = objects[target];
  const other = objects[args[0]?.node];
  const documentOf = (node) => node.ownerDocument ?? node;
  if (/^set(Start|End)$/.test(path) && documentOf(other) !== documentOf(object.startContainer)) {
    return other.nodeType === 10 || args[1] >>> 0 > (other.length ?? other.childNodes.length);
  }
  if (path === 'normalize')
    return nodesIn(object).some((node) => node.data === '' && node.previousSibling?.nodeType === 3);
  return path === 'replaceWith' && object.parentNode?.nodeType === 9 && object.nodeType === 1;
}

/** Chromium can leave an iterator on a node that was removed, where the standard has it stay under its root. */
const isAstray = ({ root, referenceNode }) => referenceNode && !root.contains(referenceNode);

/** Makes the same calls on the browser's DOM and on a draft, and gives the first difference of each sequence. */
export function run(type: DOMParserSupportedType, sequences: number, length: number, hasTools = false) {
  const differences: unknown[] = [];
  let thrown = 0;
  const before = (type === 'text/html' ? parseHtml : parseXml)(SOURCES[type]);

  function compare(draft, seed) {
    const random = randomness(seed);
    const theirs = nodesIn(new DOMParser().parseFromString(SOURCES[type], type));
    const ours = nodesIn(draft);
    for (let step = 0; step < length; step++) {
      const call = (hasTools && random.below(4) > 0 ? randomToolCall : randomCall)(theirs, random);
      if (hasTools && isCorner(theirs, call)) continue;
      const on = [theirs[call.target], ...call.args.map((value) => theirs[value?.node])].map(
        (node) => node?.nodeName,
      );
      const was = JSON.stringify(placesIn(theirs));
      placesIn(ours);
      const results = [theirs, ours].map((nodes) => {
        const value = perform(nodes, call);
        // Which of two separate trees comes first is up to the implementation.
        const comparable = call.path === 'compareDocumentPosition' && value & 1 ? value | 6 : value;
        return JSON.stringify([comparable, stateOf(nodes)]);
      });
      if (results[0].startsWith('["throws')) thrown++;
      if (results[0] === results[1]) continue;
      if (theirs.some(isAstray)) return;
      const at = Math.max(
        0,
        [...results[0]].findIndex((character, index) => character !== results[1][index]) - 60,
      );
      const [expected, found] = results.map((result) => result.slice(at, at + 150));
      differences.push({ seed, call, on, was, expected, found });
      return;
    }
  }

  for (let seed = 0; seed < sequences; seed++) {
    const { root, operations } = editWithOperations(before, (draft) => compare(draft, seed));
    const ends = [apply(before, operations), apply(root, invert(operations))];
    if (diff(ends[0], root).length + diff(ends[1], before).length > 0) differences.push({ seed, operations });
  }
  return { differences, thrown };
}
