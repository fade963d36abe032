import * as P from 'persistent-dom';
import { element, normalizeDocument, parseXml, serializeXml } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { expectError } from '../../support/helpers.js';

describe('normalizeDocument', () => {
  const subset = '<!DOCTYPE r SYSTEM "r" [<!ELEMENT r (p)><!ENTITY e "v<!--n-->">]>';
  const doc = parseXml(`${subset}<r> <p>a<!--c-->e<![CDATA[\u0301]]>&e;&u;</p> </r>`, {
    entityReferences: 'keep',
  });
  const findings = (node, parameters = {}, answer?) => {
    const found: string[] = [];
    normalizeDocument(node, {
      ...parameters,
      'error-handler': ({ type, path }) => found.push(`${type} ${path}`) && answer,
    });
    return found;
  };

  it('changes nothing by default', () => expect(normalizeDocument(doc)).toBe(doc));

  it.each([
    [{ comments: false }, '<r> <p>ae<![CDATA[\u0301]]>&e;&u;</p> </r>'],
    [{ 'cdata-sections': false, 'normalize-characters': true }, '<r> <p>a<!--c-->é&e;&u;</p> </r>'],
    [{ entities: false, comments: false }, '<r> <p>ae<![CDATA[\u0301]]>v&u;</p> </r>'],
    [{ 'element-content-whitespace': false }, '<r><p>a<!--c-->e<![CDATA[\u0301]]>&e;&u;</p></r>'],
    [{ infoset: true }, '<r> <p>a<!--c-->e\u0301v<!--n-->&u;</p> </r>'],
  ])('follows %j', (parameters, expected) => {
    const result = normalizeDocument(doc, parameters);
    expect(serializeXml(result)).toBe(subset + expected);
    expect(P.isNormalized(result)).toBe(true);
  });

  it('adds or drops namespace declarations, and shares the rest', () => {
    const plain = element('plain');
    const fixed = normalizeDocument(P.elementNS('u', 'p:r', {}, plain));
    expect(fixed).toEqual(element('p:r', { 'xmlns:p': 'u' }, plain));
    expect(fixed.childNodes[0]).toBe(plain);
    expect(normalizeDocument(fixed, { 'namespace-declarations': false }).attributes).toEqual([]);
    expect(normalizeDocument(P.elementNS('u', 'r'), { namespaces: false }).attributes).toEqual([]);
  });

  it('tells the handler what it finds, until that says stop', () => {
    const tree = element('r', {}, P.cdata('a]]>b'), P.comment('--'), 'e\u0301');
    expect(normalizeDocument(tree).childNodes.slice(0, 2)).toEqual([P.cdata('a]]'), P.cdata('>b')]);
    expect(findings(tree)).toEqual(['cdata-sections-splitted 0', 'wf-invalid-character 2']);
    expect(findings(tree, {}, false)).toHaveLength(1);
    expect(
      findings(tree, {
        'split-cdata-sections': false,
        'well-formed': false,
        'check-character-normalization': true,
      }),
    ).toEqual(['invalid-data-in-cdata-section 0', 'check-character-normalization-failure 2']);
  });

  it('refuses canonical form and unknown parameters', () => {
    expectError(
      () => normalizeDocument(doc, { 'canonical-form': true }),
      'NotSupportedError',
      'canonical-form',
    );
    expectError(() => normalizeDocument(doc, { coments: false } as any), 'NotFoundError', 'coments');
  });
});
