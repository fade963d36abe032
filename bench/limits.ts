// How soon each limit refuses, and what the largest accepted document holds.
import * as P from 'persistent-dom';
import { repeat } from './inputs.js';
import { memory, time } from './measure.js';

const laughs = (leaf) =>
  `<!DOCTYPE r [<!ENTITY e0 "${leaf}">${repeat(12, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}]><r>&e12;</r>`;

export const REFUSALS = {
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
  'HTML with 11 million elements': () => [P.parseHtml, '<br>'.repeat(11e6)],
  'HTML a million deep': () => [P.parseHtml, '<div>'.repeat(1e6)],
};

export function refusal(name) {
  const [parse, input] = REFUSALS[name]();
  const run = () => {
    try {
      return parse(input);
    } catch (error) {
      return error;
    }
  };
  return time({ run, check: (error) => error instanceof P.LimitError });
}

export function largest() {
  // Just under both 10 million nodes and 256 MiB.
  const count = 3_333_000;
  const run = () =>
    P.parseXml(Buffer.from(`<r>${repeat(count, (n) => `<e a="${n}">${String(n).padEnd(60, '.')}</e>`)}</r>`));
  return memory({ run, check: (doc) => doc.childNodes[0].childNodes.length === count });
}
