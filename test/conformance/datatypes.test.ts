import { expect, it } from 'vitest';
import { DatatypeError, datatypeFor, XSD_LIBRARY } from '../../src/validation/datatypes/libraries.js';
import { attempt, byReason, type Outcome, score } from '../support/misses.js';
import { childrenOf, readSuite, textOf } from '../support/suites.js';
import { inCorpora, withData } from './corpora.js';

const attributeOf = (node, name) => node.attributes.find(({ nodeName }) => nodeName === name)?.value;
const suite = (name) => readSuite(inCorpora('relaxng', name));

function checkDatatype(name: string, test) {
  const context = {
    namespaceOf: (prefix) => attributeOf(test, `xmlns:${prefix}`) ?? null,
    isUnparsedEntity: (entity) => (attributeOf(test, 'internalSubset') ?? '').includes(`<!ENTITY ${entity} `),
  };
  const keyOf = (node, ...params) => datatypeFor(XSD_LIBRARY, name, params).keyOf(textOf(node), context);
  const isLess = (a, b) => [
    keyOf(a, { name: 'maxExclusive', value: textOf(b) }) !== null,
    keyOf(b, { name: 'minExclusive', value: textOf(a) }) !== null,
  ];
  const [a, b] = childrenOf(test);
  if (test.nodeName === 'equiv') {
    const classes = childrenOf(test).map((values) => [
      ...new Set(childrenOf(values).map((value) => keyOf(value))),
    ]);
    expect(classes).toEqual(classes.map(() => [expect.any(String)]));
    expect(new Set(classes.flat()).size).toBe(classes.length);
  } else if (test.nodeName === 'length') {
    const length = Number(attributeOf(test, 'value'));
    const fits = (count) => keyOf(test, { name: 'length', value: String(count) }) !== null;
    expect([fits(length), fits(length + 1)]).toEqual([true, false]);
  } else if (a) {
    const isOrdered = test.nodeName === 'lessThan';
    expect([...isLess(a, b), ...isLess(b, a)]).toEqual([isOrdered, isOrdered, false, false]);
  } else expect(keyOf(test) !== null, textOf(test)).toBe(test.nodeName === 'valid');
}

function checkRegex(testCase, index: number): Outcome[] {
  const tests = childrenOf(testCase);
  const compile = () => datatypeFor(XSD_LIBRARY, 'string', [{ name: 'pattern', value: textOf(tests[0]) }]);
  return tests.map((test, place) =>
    attempt(`${index + 1}.${place}`, () => {
      if (test.nodeName === 'incorrect') expect(compile).toThrow(DatatypeError);
      else if (test.nodeName === 'correct') compile();
      else expect(compile().keyOf(textOf(test), null as never) !== null).toBe(test.nodeName === 'valid');
    }),
  );
}

withData(['relaxng'], () => {
  it("passes jing's tests of XML Schema's datatypes", () => {
    const outcomes = suite('xsdtest.xml').flatMap((datatype) => {
      const name = attributeOf(datatype, 'name');
      return childrenOf(datatype).map((test, index) =>
        attempt(`${name}.${index + 1}`, () => checkDatatype(name, test)),
      );
    });
    score('Datatypes', outcomes);
  });

  it("passes jing's tests of regular expressions", () => {
    const misses = byReason({ "It expects the names of XML's fourth edition": '2.4 2.5 2.6' });
    score('Regular expressions', suite('regextest.xml').flatMap(checkRegex), misses);
  });
});
