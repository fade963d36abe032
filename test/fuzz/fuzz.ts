import assert from 'node:assert';
import {
  documentElement,
  encodeXml,
  isEqualNode,
  LimitError,
  ParseError,
  parseXml,
  serializeXml,
  textContent,
} from 'persistent-dom';
import { randomness } from '../support/random.js';

const SAMPLES = [
  '<?xml version="1.0" encoding="UTF-8"?>\r\n<!-- c\r\n-->\r\n<r  a=\'1\' b = "x&#10;y\tz">a &amp; b > c\r\n<t /><![CDATA[<\n]]><?p  d?><e></e ></r>\r\n',
  '\uFEFF<r xmlns="u" xmlns:p="v" p:a="1" xml:lang="en"><p:c xmlns=""><d/>&#x1F600;&quot;</p:c></r>',
  '<!DOCTYPE r [\n<!ENTITY e "v"><!ENTITY z ""><!ENTITY m "<b k=\'&e;\'>&e;</b>">\n<!ENTITY % p "<!ENTITY q \'w\'>">%p;\n<!NOTATION n PUBLIC "p">' +
    '<!ELEMENT r (a|(b,c+)*)><!ATTLIST r i ID #IMPLIED t NMTOKENS "x y" k (a|b) #FIXED "a">]>\n<r i=" a " c="&z;&e;">&e;&z;<a>&z;</a>&m;&q;</r>',
  '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" \'x.dtd\'><html xmlns="http://www.w3.org/1999/xhtml" a="&u;"><template>&nbsp;&u;</template></html>',
  '<?xml version="1.1" standalone="yes" ?>\x85<r a="&#1;\u2028">\r\x85&#x85;\r<!--\x85--></r>',
];
const PIECES = [
  ...'<>&;"\'=/ \t\r\n:#%[]-?!x0é\x85\0\uD800',
  ...[
    '\r\n',
    ']]>',
    '--',
    '&e;',
    '&z;',
    '&m;',
    '&u;',
    '&#13;',
    '&#32;',
    '&lt;',
    '%p;',
    '<a>',
    '</a>',
    '<a/>',
    ' xmlns:p="u"',
    ' xmlns=""',
    '<!--c-->',
    '<?p?>',
    '&nbsp;',
    '&#xD83D;&#xDE00;',
    '&#xD83D;',
    ' q:k=""',
    '<q:a/>',
  ],
];

function mutate(source: string, { below, pick }: ReturnType<typeof randomness>): string {
  const at = below(source.length + 1);
  const from = below(source.length);
  const inserted = pick(['', pick(PIECES), pick(PIECES), source.slice(from, from + below(30))]);
  return source.slice(0, at) + inserted + source.slice(at + pick([0, 0, 1, below(10)]));
}

function parseOrRefuse(source, options, about) {
  try {
    return parseXml(source, options);
  } catch (error) {
    assert(error instanceof ParseError || error instanceof LimitError, `${about} threw ${error}`);
    return null;
  }
}

/** Parses one mutated sample. Says what came of it, and throws if it then doesn't save as it should. */
export function fuzzOnce(seed: number): 'accepted' | 'recovered' | 'refused' {
  const random = randomness(seed);
  let source = random.pick(SAMPLES);
  for (let count = random.below(3); count >= 0; count--) source = mutate(source, random);
  const about = `seed ${seed}: ${JSON.stringify(source)}`;
  const kept = parseOrRefuse(source, { entityReferences: 'keep' }, about);
  const input = kept
    ? source
    : random.pick([
        source,
        source,
        Buffer.from(source),
        Buffer.from(source, 'latin1'),
        Buffer.from(source, 'utf16le'),
      ]);
  let repairs = 0;
  const expanded = parseOrRefuse(input, { recover: true, onRepair: () => repairs++ }, about);
  if (kept) {
    assert(expanded && repairs === 0, about);
    assert.equal(serializeXml(kept), source, about);
    if (!source.includes('<!ENTITY')) assert.equal(serializeXml(expanded), source, about);
    assert(isEqualNode(parseXml(serializeXml(expanded)), expanded), about);
  } else if (expanded) {
    const saved = parseOrRefuse(encodeXml(expanded), {}, about);
    assert.equal(
      saved && textContent(documentElement(saved) as any),
      textContent(documentElement(expanded) as any),
      about,
    );
  }
  return kept ? 'accepted' : expanded ? 'recovered' : 'refused';
}
