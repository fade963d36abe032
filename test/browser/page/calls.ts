import { createDraft, parseHtml, parseXml } from 'persistent-dom';
import { nodesIn, perform, randomCall, SOURCES } from '../../support/dom-calls.js';
import { randomness } from '../../support/random.js';

const shapeOf = (root) =>
  nodesIn(root).map((node) => [
    node.nodeName,
    node.namespaceURI ?? null,
    node.nodeValue,
    node.nodeType === 2 || node.childNodes.length,
  ]);

/** Makes the same calls on the browser's DOM and on a draft, and gives the first difference of each sequence. */
export function run(type: DOMParserSupportedType, sequences: number, length: number) {
  const differences: unknown[] = [];
  let thrown = 0;
  for (let seed = 0; seed < sequences; seed++) {
    const random = randomness(seed);
    const theirs = nodesIn(new DOMParser().parseFromString(SOURCES[type], type));
    const ours = nodesIn(createDraft((type === 'text/html' ? parseHtml : parseXml)(SOURCES[type])));
    for (let step = 0; step < length; step++) {
      const call = randomCall(theirs, random);
      const on = [theirs[call.target], ...call.args.map((value) => theirs[value?.node])].map(
        (node) => node?.nodeName,
      );
      const results = [theirs, ours].map((nodes) => {
        const value = perform(nodes, call);
        // Which of two separate trees comes first is up to the implementation.
        const comparable = call.path === 'compareDocumentPosition' && value & 1 ? value | 6 : value;
        return JSON.stringify([comparable, nodes.filter((node) => !node.parentNode).map(shapeOf)]);
      });
      if (results[0].startsWith('["throws')) thrown++;
      if (results[0] === results[1]) continue;
      const at = Math.max(
        0,
        [...results[0]].findIndex((character, index) => character !== results[1][index]) - 60,
      );
      differences.push({
        seed,
        call,
        on,
        theirs: results[0].slice(at, at + 150),
        ours: results[1].slice(at, at + 150),
      });
      break;
    }
  }
  return { differences, thrown };
}
