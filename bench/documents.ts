// Jobs on a whole document: parsing, serializing and normalizing, and the heap that a tree holds.
import * as P from 'persistent-dom';
import { load } from './inputs.js';
import { memory, time } from './measure.js';

function countBy(root, childrenOf, counts) {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node) ?? []) nodes.push(child);
  return nodes.filter(counts).length;
}

const inDom = (nodeType) => (root) =>
  countBy(
    root,
    (node) => node.childNodes && Array.from(node.childNodes),
    (node) => node.nodeType === nodeType,
  );

const LIBRARIES = {
  ours: async () => ({ parse: P.parseXml, serialize: P.serializeXml }),
  slimdom: async () => {
    const { parseXmlDocument, XMLSerializer } = await import('slimdom');
    return { parse: parseXmlDocument, serialize: (doc) => new XMLSerializer().serializeToString(doc) };
  },
  xmldom: async () => {
    const { DOMParser, XMLSerializer } = await import('@xmldom/xmldom');
    return {
      parse: (text) => new DOMParser().parseFromString(text, 'text/xml'),
      serialize: (doc) => new XMLSerializer().serializeToString(doc),
    };
  },
  linkedom: async () => {
    const { DOMParser } = await import('linkedom');
    return { parse: (text) => new DOMParser().parseFromString(text, 'text/xml') };
  },
  '@rgrove/parse-xml': async () => ({
    parse: (await import('@rgrove/parse-xml')).parseXml,
    count: (root) =>
      countBy(
        root,
        (node) => node.children,
        (node) => node.type === 'element',
      ),
  }),
  txml: async () => {
    const { parse } = await import('txml');
    return {
      parse: (text) =>
        parse(text, { keepWhitespace: true, keepComments: true, selfClosingTags: [], noChildNodes: [] }),
      count: (children) =>
        countBy(
          { children },
          (node) => node.children,
          (node) => /^\w/.test(node.tagName ?? ''),
        ),
    };
  },
};

/** Counted without any parser, so that our code isn't warmed in a peer's process. */
const elementsIn = (text) => text.replace(/<!--.*?-->|<!\[CDATA\[.*?\]\]>/gs, '').match(/<[^/!?]/g).length;

export async function parse(subject, input) {
  const [text, { parse, count = inDom(1) }] = [load(input), await LIBRARIES[subject]()];
  const expected = elementsIn(text);
  return time({ run: () => parse(text), check: (doc) => count(doc) === expected });
}

export async function heap(subject, input) {
  const { parse } = await LIBRARIES[subject]();
  const expected = elementsIn(load(input));
  // The source is loaded inside, so that it counts if the tree keeps it alive.
  return memory({ run: () => parse(load(input)), check: (doc) => inDom(1)(doc) === expected });
}

export async function serialize(subject, input) {
  const [text, { parse, serialize }] = [load(input), await LIBRARIES[subject]()];
  const [doc, expected] = [parse(text), elementsIn(text)];
  const run = () => {
    const output = serialize(doc);
    // Reading a character makes V8 join the pieces of the string, which is part of the job.
    return output.charCodeAt(output.length >> 1) > 0 && output;
  };
  return time({
    run,
    check: (output) => (subject === 'ours' ? output === text : elementsIn(output) === expected),
  });
}

const thirds = (data) =>
  [0, 1, 2].map((n) =>
    data.slice(Math.floor((n * data.length) / 3), Math.floor(((n + 1) * data.length) / 3)),
  );

export const splitInThree = (doc) => P.transform(doc, (node) => (P.isText(node) ? thirds(node.data) : node));

/** Builds a peer's tree by appending alone, which every one of them does quickly. */
function build(node, owner) {
  if (P.isText(node)) return owner.createTextNode(node.data);
  if (!P.isElement(node)) return owner.createComment(node.data);
  const element = owner.createElementNS(node.namespaceURI, node.nodeName);
  for (const { nodeName, value } of node.attributes) element.setAttribute(nodeName, value);
  for (const child of node.childNodes) element.appendChild(build(child, owner));
  return element;
}

export async function normalize(subject, input) {
  const root = P.documentElement(P.parseXml(load(input)));
  const check = (result) => inDom(3)(result) === inDom(3)(root);
  if (subject === 'ours') {
    return time({ prepare: () => splitInThree(root), run: (tree) => P.normalize(tree), check });
  }
  const owner = (await LIBRARIES[subject]()).parse('<r/>');
  return time({
    prepare: () => build(splitInThree(root), owner),
    run: (tree) => tree.normalize() ?? tree,
    check,
  });
}

export async function parseHtml(subject, input) {
  const text = load(input);
  const parse5 = await import('parse5');
  const theirs = () => parse5.parse(text, { scriptingEnabled: false });
  const count = (root) =>
    countBy(
      root,
      (node) => node.childNodes,
      (node) => node.namespaceURI,
    );
  const expected = count(theirs());
  return time({
    run: subject === 'ours' ? () => P.parseHtml(text) : theirs,
    check: (doc) => count(doc) === expected,
  });
}
