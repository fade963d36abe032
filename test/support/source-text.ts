// Files and edits for the laws of the source text.

import * as P from 'persistent-dom';
import { randomEdit, randomPlace } from './edits.js';

export const DTD =
  '<!DOCTYPE r [<!ENTITY e "value"><!ENTITY none ""><!ENTITY m "<i>in</i>"><!ATTLIST b d CDATA "v">]>';

const PROLOGS = ['', '\uFEFF', '<?xml version="1.0"?>\r\n', '<?xml version="1.1"?>\n<!-- c -->\r'];
const TEXTS = [
  'a',
  'two words ',
  '😀',
  '😁',
  '&amp;',
  '&#98;',
  '&e;',
  '&none;',
  ']]',
  'long text '.repeat(30),
];

/** A spelled file with mixed line ends, and at times with elements that have a few hundred children. */
export function randomFile({ below, pick }): string {
  const lineEnds = pick([['\n'], ['\r\n'], ['\r'], ['\n', '\r\n', '\r']]);
  const some = (most, make) => Array.from({ length: below(most + 1) }, make).join('');
  const line = () => pick(lineEnds);
  const attributes = () => pick(['', '', ` k="${below(99)}"`, `${line()} p:k = '😀${line()}' j="&e;"`]);
  const element = (depth) => {
    const name = pick(['a', 'b', 'p:c']);
    if (below(4) === 0) return `<${name}${attributes()}/>`;
    return `<${name}${attributes()}>${content(depth + 1)}</${name}${pick(['', line()])}>`;
  };
  const leaf = () =>
    pick([`<!--c${line()}-->`, `<![CDATA[<${line()}]]>`, '<?pi d?>', '&m;', ...TEXTS.slice(0, 7)]);
  const content = (depth) =>
    depth === 0 && below(3) > 0
      ? some(pick([90, 200]), () => pick([line(), line(), '']) + (below(8) ? element(2) : leaf()))
      : some(4, () => pick([line, leaf, () => pick(TEXTS), () => (depth < 3 ? element(depth) : '')])());
  return `${pick(PROLOGS)}${DTD}${line()}<r xmlns:p="urn:p">${content(0)}<s>${content(0)}</s></r>${line()}`;
}

const inRoot = (doc, change) => P.updateAt(doc, [doc.childNodes.findIndex(P.isElement)], change);

function inElement(doc, random, change) {
  const cursor = randomPlace(doc, random);
  const holder = P.isElement(cursor.node) ? cursor : cursor.parent;
  return P.isElement(holder.node) && !holder.node.content ? P.updateAt(doc, P.pathOf(holder), change) : doc;
}

/** Edits that change text far from where they are made, or that make a record stand twice. */
const FAR_EDITS = [
  (doc, { pick }) => inRoot(doc, (root) => P.setAttribute(root, 'xmlns:p', pick(['urn:p', 'urn:other']))),
  (doc) => inRoot(doc, (root) => P.removeAttribute(root, 'xmlns:p')),
  (doc, { pick }) => P.fromJSON({ ...doc, xmlVersion: pick(['1.0', '1.1']) }),
  (doc, { pick }) =>
    P.updateAt(doc, [doc.childNodes.findIndex(P.isDocumentType)], () =>
      P.doctype(
        P.parseXml(
          `${DTD.replace('"v"', pick(['"v"', '"w"'])).replace('<i>in', pick(['<i>in', '<i>out']))}<r/>`,
        ),
      ),
    ),
  (doc) => P.parseXml(P.serializeXml(doc)),
  (doc, random) =>
    inElement(doc, random, (node) => P.setAttributeNS(node, `urn:${random.below(3)}`, 'g', '')),
  (doc, random) => inElement(doc, random, (node) => P.element('wrapper', {}, node)),
  (doc, random) =>
    inElement(doc, random, (node) => {
      const { childNodes } = node;
      const [start, end] = [0, 1].map(() => random.below(childNodes.length + 1)).sort((a, b) => a - b);
      const middle = childNodes.slice(start, end);
      const changed = random.pick([
        [],
        [...middle, ...middle],
        middle.toReversed(),
        [']]', '>', '\uD83D', '\uDE00', ...middle],
      ]);
      const children = [...childNodes.slice(0, start), ...changed, ...childNodes.slice(end)];
      return P.elementNS(node.namespaceURI, node.nodeName, node.attributes, children);
    }),
];

/** The next version, one to three edits away. An edit after which it can't be saved is left out. */
export function nextVersion(doc, random) {
  let result = doc;
  for (let count = 1 + random.below(3); count > 0; count--) {
    try {
      const edited = (random.below(3) ? randomEdit : random.pick(FAR_EDITS))(result, random);
      P.serializeXml(edited);
      result = edited;
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
  }
  return result;
}

export const randomOptions = ({ pick }): P.SourceOptions => ({
  lineEnds: pick(['saved', 'one']),
  ...pick([{}, {}, {}, { indent: 1 }, { spelling: false }]),
});

export function savedText(root, options: P.SourceOptions = {}): string {
  const text =
    root.contentType === 'text/html' ? P.serializeHtml(root, options) : P.serializeXml(root, options);
  return options.lineEnds === 'one' ? text.replace(/\r\n?/g, '\n') : text;
}
