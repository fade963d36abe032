import fc from 'fast-check';
import * as P from 'persistent-dom';
import { cases } from './cases.js';

/** Checks a property on `cases(count)` seeded values. */
export const checker =
  (count: number) =>
  (...args: [...fc.Arbitrary<any>[], (...values: any[]) => void]) =>
    fc.assert((fc.property as any)(...args), { seed: 20261221, numRuns: cases(count) });
export const check = checker(60);

const stringOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 5 });
const data = stringOf('a', 'b', ' ', '\n', '\r', '\t', '<', '&', '>', ']]', '"', "'", 'é', '😀');
const tame = stringOf('a', 'b', '<', '&', '\n').map((text) => text.trimStart());
const names = fc.constantFrom(
  [null, 'a'],
  [null, 'b'],
  ['urn:1', 'a'],
  ['urn:1', 'p:c'],
  ['urn:2', 'p:d'],
  ['urn:2', 'q:a'],
);

const withUserData = (nodes) =>
  fc
    .tuple(nodes, fc.nat(9))
    .map(([node, roll]) => (roll === 0 ? P.setUserData(node as any, 'note', { roll }) : node));

const attributesOf = (value) =>
  fc
    .uniqueArray(fc.tuple(names, value), {
      maxLength: 3,
      selector: ([[namespace, name]]) => namespace + name.slice(-1),
    })
    .map((pairs) => pairs.map(([[namespace, name], parts]) => P.attributeNS(namespace, name, parts as any)));

const leaves = [
  { weight: 6, arbitrary: data.map(P.text) },
  { weight: 1, arbitrary: tame.map(P.cdata) },
  { weight: 1, arbitrary: tame.map(P.comment) },
  { weight: 1, arbitrary: tame.map((text) => P.processingInstruction('pi', text)) },
];

function elements(extraLeaves, value, templates: boolean): fc.Arbitrary<P.ElementNode> {
  const name = templates
    ? fc.oneof({ weight: 8, arbitrary: names }, fc.constant([P.HTML_NAMESPACE, 'template']))
    : names;
  return fc.letrec((tie) => ({
    node: withUserData(
      fc.oneof({ maxDepth: 4 }, ...leaves, ...extraLeaves, { weight: 6, arbitrary: tie('element') }),
    ),
    element: fc
      .tuple(name, attributesOf(value), fc.array(tie('node'), { maxLength: 5 }))
      .map(([[namespace, local], attributes, children]) =>
        P.elementNS(namespace, local as string, attributes, children as any),
      ),
  })).element;
}

/** Elements with what every DOM has. */
export const plainElements = elements([], data, false);

const reference = fc.constant(P.entityReference('e', 'value'));
/** Elements with templates, entity references and attribute children too. */
export const richElements = elements(
  [{ weight: 1, arbitrary: reference }],
  fc.array(fc.oneof(data, data, reference), { maxLength: 3 }),
  true,
);

const doctype = P.doctype(P.parseXml('<!DOCTYPE a [<!ENTITY e "value"><!NOTATION n SYSTEM "n">]><a/>'));

/** Documents with every type of node. */
export const documents = fc
  .tuple(richElements, fc.boolean(), fc.boolean())
  .map(([root, hasComment, hasInstruction]) =>
    P.xmlDocument(
      hasComment && P.comment('c'),
      doctype,
      root,
      hasInstruction && P.processingInstruction('end'),
    ),
  );

const SPELLED = [
  'a',
  'b ',
  'word ',
  '&quot;',
  '&#98;',
  '&#x1F600;',
  '&long;',
  '&none;',
  '\r\n',
  '\n',
  '日本',
];

/** Parsed elements whose one text is long, and has many marks of every length. */
export const markedElements = fc
  .array(fc.constantFrom(...SPELLED), { minLength: 1, maxLength: 200, size: 'max' })
  .map((pieces) =>
    P.parseXml(`<!DOCTYPE p [<!ENTITY long "long text"><!ENTITY none "">]><p>x${pieces.join('')}</p>`),
  );

const declarations = fc.dictionary(
  fc.constantFrom('xmlns', 'xmlns:p', 'xmlns:q'),
  fc.constantFrom('urn:1', 'urn:2', 'urn:3'),
);

/** Elements with namespace declarations that may contradict their names. */
export const declaringElements = fc
  .tuple(plainElements, fc.array(declarations, { minLength: 1 }))
  .map(([root, all]) => {
    let count = 0;
    const declare = (element) =>
      Object.entries(all[count++ % all.length]).reduce(
        (node, [name, value]) => P.setAttribute(node, name, value),
        element,
      );
    return P.transform(root, (node) => (P.isElement(node) ? declare(node) : node));
  });
