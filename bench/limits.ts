// How soon each limit refuses, and what the largest accepted document holds.
import * as P from 'persistent-dom';
import { compileDtd, compileRelaxNg, validate } from 'persistent-dom/validate';
import { repeat } from './inputs.js';
import { memory, time } from './measure.js';

const laughs = (leaf: string): string =>
  `<!DOCTYPE r [<!ENTITY e0 "${leaf}">${repeat(12, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}]><r>&e12;</r>`;

const validating = (schema: string) => (source: P.Source) =>
  validate(P.parseXml(source), compileRelaxNg(schema));

export const REFUSALS: Record<string, () => [parse: (source: P.Source) => unknown, source: P.Source]> = {
  'XML of 257 MiB': () => [P.parseXml, Buffer.alloc(257 * 2 ** 20, ' ')],
  'XML with 11 million elements': () => [P.parseXml, `<r>${'<a/>'.repeat(11e6)}</r>`],
  'XML with 11 million attributes': () => [
    P.parseXml,
    `<r>${`<a${repeat(10, (n) => ` a${n}=""`)}/>`.repeat(11e5)}</r>`,
  ],
  'XML a million deep': () => [P.parseXml, '<a>'.repeat(1e6)],
  'Exponential entities of text': () => [P.parseXml, laughs('ha')],
  'Exponential entities of elements': () => [P.parseXml, laughs('<a/>')],
  'A 1 MB entity of elements, used 10,000 times': () => [
    P.parseXml,
    `<!DOCTYPE r [<!ENTITY e "${'<a/>'.repeat(25e4)}">]><r>${'&e;'.repeat(1e4)}</r>`,
  ],
  '1,000 defaults on 250,000 elements': () => [
    P.parseXml,
    `<!DOCTYPE r [<!ATTLIST a${repeat(1000, (n) => ` a${n} CDATA ""`)}>]><r>${'<a/>'.repeat(25e4)}</r>`,
  ],
  'An entity of elements under ever new namespaces': () => [
    P.parseXml,
    `<!DOCTYPE r [<!ENTITY e "${'<a/>'.repeat(5e4)}">]><r>${repeat(3e4, (n) => `<s xmlns="u${n}">&e;</s>`)}</r>`,
  ],
  '1 MB of HTML that reopens 2,000 elements': () => [
    P.parseHtml,
    `<p>${repeat(2000, (n) => `<b id=${n}>`)}${'<p>x'.repeat(25e4)}`,
  ],
  '`select` on an unpacked element doubled 22 times': () => [
    (packed) => P.select(P.unpack<P.TreeNode>(packed), 'e'),
    JSON.stringify(
      P.pack(
        Array.from({ length: 22 }).reduce<P.ElementNode>((e) => P.element('e', {}, e, e), P.element('e')),
      ),
    ),
  ],
  'A schema with 2^40 optional elements in a row': () => [
    validating(
      `start = element r { d40 }\nd0 = element a { empty }?${repeat(40, (n) => `\nd${n + 1} = d${n}, d${n}`)}`,
    ),
    `<r>${'<a/>'.repeat(1e4)}</r>`,
  ],
  'A schema with 1,000 definitions of one name': () => [
    validating(
      `start = e\ne = notAllowed${repeat(1000, (n) => ` | element e { attribute k { "${n}" }, e* }`)}`,
    ),
    `<e k="0">${repeat(5000, (n) => `<e k="${n % 1000}"/>`)}</e>`,
  ],
  'A DTD whose content model doubles 40 times': () => [
    (source) => compileDtd(source as string),
    `<!ENTITY % m0 "a?">${repeat(40, (n) => `<!ENTITY % m${n + 1} "%m${n};,%m${n};">`)}<!ELEMENT r (%m40;)>`,
  ],
  'A document with a million errors': () => [
    validating('element r { empty }'),
    `<r>${'<x/>'.repeat(1e6)}</r>`,
  ],
  'HTML with 11 million elements': () => [P.parseHtml, '<br>'.repeat(11e6)],
  'HTML a million deep': () => [P.parseHtml, '<div>'.repeat(1e6)],
};

export function refusal(name: string): number {
  const [parse, input] = REFUSALS[name]();
  const run = (): unknown => {
    try {
      return parse(input);
    } catch (error) {
      return error;
    }
  };
  return time({ run, check: (error) => error instanceof P.LimitError });
}

export function largest(): number {
  // Just under both 10 million nodes and 256 MiB.
  const count = 3_333_000;
  const run = () =>
    P.parseXml(Buffer.from(`<r>${repeat(count, (n) => `<e a="${n}">${String(n).padEnd(60, '.')}</e>`)}</r>`));
  return memory({ run, check: (doc) => P.childNodes(doc.childNodes[0]).length === count });
}
