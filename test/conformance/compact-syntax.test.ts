import { ParseError, parseXml, serializeXml } from 'persistent-dom';
import { compileRelaxNg } from 'persistent-dom/validate';
import { expect, it } from 'vitest';
import { readCompact } from '../../src/validation/relaxng/compact.js';
import { Effort } from '../../src/validation/relaxng/effort.js';
import { readXml } from '../../src/validation/relaxng/xml.js';
import { XmlFile } from '../../src/validation/relaxng/xml-file.js';
import { attempt, score } from '../support/misses.js';
import { plainSyntax } from '../support/schema-syntax.js';
import { childrenOf, readSuite, textOf } from '../support/suites.js';
import { inCorpora, withData } from './corpora.js';

/** The mistakes that are found after reading, in the same way for both syntaxes. */
const LATER = /The wildcard|with a declared prefix/;

function checkIncorrect(text: string) {
  if (attempt('', () => readCompact(text, null)).fault)
    expect(() => readCompact(text, null)).toThrow(ParseError);
  else expect(() => compileRelaxNg(text, { compact: true })).toThrow(LATER);
}

function expectSameSyntax(compact, xml) {
  // Each form refers to files in its own syntax.
  const source = serializeXml(childrenOf(xml)[0]).replaceAll('.rng"', '.rnc"');
  const expected = readXml(new XmlFile(parseXml(source), () => source, {}), new Effort());
  expect(plainSyntax(readCompact(textOf(compact), null))).toEqual(plainSyntax(expected));
}

withData(['relaxng'], () => {
  it("reads jing's tests of the compact syntax as their XML forms, or refuses them", () => {
    const outcomes = readSuite(inCorpora('relaxng', 'compacttest.xml'), 'testCase').map((testCase, index) =>
      attempt(String(index + 1), () => {
        const [compact, xml] = ['compact', 'xml'].map((name) =>
          childrenOf(testCase, name).flatMap((one) => childrenOf(one)),
        );
        const main = compact.at(-1);
        if (main.nodeName === 'incorrect') return checkIncorrect(textOf(main));
        // The main file comes last. Not every file before it is given in XML too.
        for (let place = -Math.max(1, xml.length); place < 0; place++)
          expectSameSyntax(compact.at(place), xml.at(place));
      }),
    );
    score('Compact syntax', outcomes);
  });
});
