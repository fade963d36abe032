import { readFileSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { getAttribute, nodeAt, ParseError, parseXml, serializeXml } from '../../src/index.js';
import { compileRelaxNg, type Schema, validate } from '../../src/validate.js';
import { attempt, type Outcome, score } from '../support/misses.js';
import { inCorpora, withData } from './corpora.js';

const elementsIn = (node, name?: string) =>
  node.childNodes.filter((child) => child.nodeType === 1 && (!name || child.nodeName === name));

const textIn = (holder) => serializeXml(elementsIn(holder)[0]);

const casesIn = (suite) =>
  elementsIn(suite).flatMap((child) =>
    child.nodeName === 'testCase' ? [child] : child.nodeName === 'testSuite' ? casesIn(child) : [],
  );

const resourcesIn = (folder, path: string): [string, string][] => [
  ...elementsIn(folder, 'resource').map((file) => [`${path}${getAttribute(file, 'name')}`, textIn(file)]),
  ...elementsIn(folder, 'dir').flatMap((inner) =>
    resourcesIn(inner, `${path}${getAttribute(inner, 'name')}/`),
  ),
];

withData(['relaxng'], () => {
  it.each(['file:///suite/schema.rng', 'suite/schema.rng', null])(
    "gives the verdicts of James Clark's suite at %s",
    (documentURI) => {
      const folder = documentURI ? 'suite/' : '';
      const schemas: Outcome[] = [];
      const documents: Outcome[] = [];
      casesIn(parseXml(readFileSync(inCorpora('relaxng/spectest.xml')))).forEach((testCase, index) => {
        const files = new Map(resourcesIn(testCase, folder));
        const resolveEntity = ({ systemId, baseURI }) =>
          files.get(posix.join((baseURI ?? '').replace(/^file:\/+|[^/]*$/g, ''), systemId));
        const compile = (holder) => compileRelaxNg(textIn(holder), { documentURI, resolveEntity });
        const id = String(index + 1);
        for (const holder of elementsIn(testCase, 'incorrect')) {
          schemas.push(attempt(id, () => expect(() => compile(holder)).toThrow(ParseError)));
        }
        for (const holder of elementsIn(testCase, 'correct')) {
          let schema: Schema;
          schemas.push(
            attempt(id, () => {
              schema = compile(holder);
            }),
          );
          for (const verdict of ['valid', 'invalid']) {
            elementsIn(testCase, verdict).forEach((document, number) => {
              const check = () => {
                const errors = validate(parseXml(textIn(document)), schema);
                expect(errors.length > 0 ? 'invalid' : 'valid', errors[0]?.message).toBe(verdict);
              };
              documents.push(attempt(`${id}-${verdict}-${number + 1}`, check));
            });
          }
        }
      });
      score(`RELAX NG, ${schemas.length} schemas and ${documents.length} documents`, [
        ...schemas,
        ...documents,
      ]);
    },
  );
});

withData(['schemas', 'real'], () => {
  const compile = (path: string) =>
    compileRelaxNg(readFileSync(inCorpora('schemas', path)), {
      documentURI: inCorpora('schemas', path),
      resolveEntity: ({ systemId, baseURI }) => readFileSync(resolve(dirname(baseURI), systemId)),
    });
  const read = (path: string) => parseXml(readFileSync(inCorpora(path)));

  it('finds a novel invalid by TEI only in its textDesc', () => {
    const novel = read('real/large-tei-bleak-house.xml');
    const errors = validate(novel, compile('tei-all/schema/tei_all.rng'));
    const isInTextDesc = ({ path }) =>
      path.some((_, index) => nodeAt(novel, path.slice(0, index + 1)).localName === 'textDesc');
    expect(errors.filter((error) => !isInTextDesc(error))).toEqual([]);
    expect(errors).toHaveLength(5);
  });

  it('tells a valid DocBook 5 document from an invalid one', () => {
    const schema = compile('docbook5/schema/docbookxi.rng');
    expect(validate(read('schemas/docbook5/book.001.xml'), schema)).toEqual([]);
    expect(validate(read('real/docbook5-guide.xml'), schema)).not.toEqual([]);
  });

  it("finds Vulkan's registries valid", () => {
    const schema = compile('vulkan/schema/registry.rnc');
    expect(validate(read('schemas/vulkan/video.xml'), schema)).toEqual([]);
    expect(validate(read('real/large-vulkan-registry.xml'), schema)).toEqual([]);
  });
});
