import fc from 'fast-check';
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import { getAttribute, parseXml, pathOf, select } from 'persistent-dom';
import { afterAll, expect, it } from 'vitest';
import { validateXsd } from '../../docs/examples/xsd.js';
import { cases } from '../support/cases.js';

/** Anything may stand anywhere, but the attribute `t:n` must be a number. */
const source = XmlDocument.fromString(`
  <schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
    <attribute name="n" type="int"/>
    <attribute name="to" type="int"/>
    <element name="r">
      <keyref name="to" refer="t:id"><selector xpath="*"/><field xpath="@t:to"/></keyref>
      <key name="id"><selector xpath="k"/><field xpath="@t:n"/></key>
    </element>
  </schema>`);
const validator = XsdValidator.fromDoc(source);
afterAll(() => {
  validator.dispose();
  source.dispose();
});

const rooted = (content: string) => `<t:r xmlns:t="urn:t" xmlns:p="urn:p" xmlns:q="urn:p">${content}</t:r>`;
const pathsIn = (doc) => validateXsd(doc, validator).map(({ path }) => path);

it('gives the path of each faulty element, whatever its name and its siblings', () => {
  const { content } = fc.letrec<{ content: string; child: string }>((tie) => ({
    content: fc.array(tie('child'), { maxLength: 4 }).map((children) => children.join('')),
    child: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('x', '\n', '<!--a-->', '<?a?>', '<![CDATA[<a>]]>', '&e;', '<d/>'),
      {
        weight: 4,
        arbitrary: fc
          .tuple(
            fc.constantFrom('a', 'b', 'p:a', 'q:a', 'é', `p:${'long'.repeat(30)}`),
            fc.constantFrom('', '', ' xmlns=""', ' xmlns="urn:p"', ' xmlns:p="urn:other"'),
            fc.constantFrom('', ' t:n="1"', ' t:n="bad"'),
            tie('content'),
          )
          .map(([name, declaration, n, inside]) => `<${name}${declaration}${n}>${inside}</${name}>`),
      },
    ),
  }));
  const dtd = `<!DOCTYPE t:r [<!ENTITY e "<a/>x<a t:n='bad'/>"><!ATTLIST d t:n CDATA "bad">]>`;
  fc.assert(
    fc.property(content, fc.constantFrom('keep', 'expand'), (inside, entityReferences) => {
      const doc = parseXml(dtd + rooted(inside), { entityReferences });
      const faulty = select(doc, '*').filter(({ node }) => getAttribute(node, 't:n') === 'bad');
      expect(pathsIn(doc)).toEqual(faulty.map(pathOf));
    }),
    { seed: 1, numRuns: cases(200) },
  );
});

it('is right past line 65,535', () => {
  const doc = parseXml(rooted(`${'<a/>\n'.repeat(66_000)}<a t:n="bad"/>\n<a/>`));
  expect(pathsIn(doc)).toEqual([[0, 132_000]]);
});

it('places a repeated key, but gives the root for a reference to an absent one, of which libxml2 names no node', () => {
  expect(pathsIn(parseXml(rooted('<k t:n="1"/><k t:n="1"/><b/>')))).toEqual([[0, 1]]);
  expect(pathsIn(parseXml(rooted('<k t:n="1"/><a t:to="2"/><b/>')))).toEqual([[0]]);
});
