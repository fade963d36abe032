// Jobs on a whole document: parsing, serializing and normalizing, and the heap that a tree holds.
import * as P from 'persistent-dom';
import { load } from './inputs.js';
import { memory, time } from './measure.js';

function countBy<N>(
  root: N,
  childrenOf: (node: N) => ArrayLike<N> | undefined | null,
  counts: (node: N) => unknown,
): number {
  const nodes = [root];
  for (const node of nodes) for (const child of Array.from(childrenOf(node) ?? [])) nodes.push(child);
  return nodes.filter(counts).length;
}

/** What any of the libraries' nodes may have. */
interface AnyNode {
  readonly nodeType?: number;
  readonly type?: string;
  readonly tagName?: string;
  readonly namespaceURI?: string;
  readonly childNodes?: ArrayLike<AnyNode>;
  readonly children?: AnyNode[];
}

interface Library {
  parse(text: string): unknown;
  serialize?(document: never): string;
  count?(document: never): number;
}

const inDom =
  (nodeType: number) =>
  (root: unknown): number =>
    countBy(
      root as AnyNode,
      (node) => node.childNodes,
      (node) => node.nodeType === nodeType,
    );

export const rootOf = (text: string): P.ElementNode => P.documentElement(P.parseXml(text)) as P.ElementNode;

export const LIBRARIES: Record<string, () => Promise<Library>> = {
  ours: async () => ({ parse: P.parseXml, serialize: P.serializeXml }),
  slimdom: async () => {
    const { parseXmlDocument, XMLSerializer } = await import('slimdom');
    return { parse: parseXmlDocument, serialize: (doc) => new XMLSerializer().serializeToString(doc) };
  },
  'libxml2-wasm': async () => {
    const { XmlDocument } = await import('libxml2-wasm');
    type Document = InstanceType<typeof XmlDocument>;
    // Its memory is not collected, so each document is freed once it was checked.
    const freeing = <T>(doc: Document, result: T): T => {
      doc.dispose();
      return result;
    };
    let written: Document | undefined;
    return {
      parse: (text) => {
        written?.dispose();
        return XmlDocument.fromString(text);
      },
      count: (doc: Document) => freeing(doc, doc.eval('count(//*)') as number),
      serialize: (doc: Document) => {
        written = doc;
        return doc.toString({ format: false });
      },
    };
  },
  linkedom: async () => {
    const { DOMParser } = await import('linkedom');
    return { parse: (text) => new DOMParser().parseFromString(text, 'text/xml') };
  },
  '@rgrove/parse-xml': async () => ({
    parse: (await import('@rgrove/parse-xml')).parseXml,
    count: (root: AnyNode) =>
      countBy(
        root,
        (node) => node.children,
        (node) => node.type === 'element',
      ),
  }),
  txml: async () => {
    const { parse } = (await import('txml')) as unknown as {
      parse(text: string, options: object): AnyNode[];
    };
    return {
      parse: (text) =>
        parse(text, { keepWhitespace: true, keepComments: true, selfClosingTags: [], noChildNodes: [] }),
      count: (children: AnyNode[]) =>
        countBy<AnyNode>(
          { children },
          (node) => node.children,
          (node) => /^\w/.test(node.tagName ?? ''),
        ),
    };
  },
};

/** Counted without any parser, so that our code isn't warmed in a peer's process. */
const elementsIn = (text: string): number =>
  text.replace(/<!--.*?-->|<!\[CDATA\[.*?\]\]>/gs, '').match(/<[^/!?]/g)?.length ?? 0;

export async function parse(subject: string, input: string): Promise<number> {
  const [text, { parse, count = inDom(1) }] = [load(input), await LIBRARIES[subject]()];
  const expected = elementsIn(text);
  return time({ run: () => parse(text), check: (doc) => count(doc as never) === expected });
}

export async function heap(subject: string, input: string): Promise<number> {
  const { parse } = await LIBRARIES[subject]();
  const expected = elementsIn(load(input));
  // The source is loaded inside, so that it counts if the tree keeps it alive.
  return memory({ run: () => parse(load(input)), check: (doc) => inDom(1)(doc) === expected });
}

export async function serialize(subject: string, input: string): Promise<number> {
  const [text, { parse, serialize }] = [load(input), await LIBRARIES[subject]()];
  const expected = elementsIn(text);
  const run = (doc: unknown) => {
    const output = serialize?.(doc as never) ?? '';
    // Counting the bytes makes V8 join the pieces of the string, which is part of the job.
    return Buffer.byteLength(output) > 0 ? output : '';
  };
  // Each tree is new, since ours would reuse what it wrote for an old one.
  return time({
    prepare: () => parse(text),
    run,
    check: (output) => (subject === 'ours' ? output === text : elementsIn(output) === expected),
  });
}

const thirds = (data: string): string[] =>
  [0, 1, 2].map((n) =>
    data.slice(Math.floor((n * data.length) / 3), Math.floor(((n + 1) * data.length) / 3)),
  );

export const splitInThree = <N extends P.TreeNode>(doc: N): N =>
  P.transform(doc, (node) => (P.isText(node) ? thirds(node.data) : node));

/** Builds a peer's tree by appending alone, which every one of them does quickly. */
function build(node: P.ContentNode, owner: Document): Node {
  if (P.isText(node)) return owner.createTextNode(node.data);
  if (!P.isElement(node)) return owner.createComment(P.nodeValue(node) ?? '');
  const element = owner.createElementNS(node.namespaceURI, node.nodeName);
  for (const { nodeName, value } of node.attributes) element.setAttribute(nodeName, value);
  for (const child of node.childNodes) element.appendChild(build(child, owner));
  return element;
}

export async function normalize(subject: string, input: string): Promise<number> {
  const root = rootOf(load(input));
  const check = (result: unknown): boolean => inDom(3)(result) === inDom(3)(root);
  if (subject === 'ours') {
    return time({ prepare: () => splitInThree(root), run: (tree) => P.normalize(tree), check });
  }
  const owner = (await LIBRARIES[subject]()).parse('<r/>') as Document;
  return time({
    prepare: () => build(splitInThree(root), owner),
    run: (tree) => {
      tree.normalize();
      return tree;
    },
    check,
  });
}

export async function parseHtml(subject: string, input: string): Promise<number> {
  const text = load(input);
  const parse5 = await import('parse5');
  const theirs = () => parse5.parse(text, { scriptingEnabled: false });
  const count = (root: unknown): number =>
    countBy(
      root as AnyNode,
      (node) => node.childNodes,
      (node) => node.namespaceURI,
    );
  const expected = count(theirs());
  return time<unknown>({
    run: subject === 'ours' ? () => P.parseHtml(text) : theirs,
    check: (doc) => count(doc) === expected,
  });
}
