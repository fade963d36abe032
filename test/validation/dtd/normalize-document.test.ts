import * as P from 'persistent-dom';
import { compileDtd } from 'persistent-dom/validate';
import { describe, expect, it } from 'vitest';
import { expectError } from '../../support/helpers.js';

const schema = compileDtd(
  '<!ELEMENT r (a*)><!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ATTLIST a key ID #IMPLIED n NMTOKEN #IMPLIED>',
);

function heard(doc, parameters, answer = true) {
  const errors: P.NormalizeError[] = [];
  P.normalizeDocument(doc, { ...parameters, 'error-handler': (error) => errors.push(error) && answer });
  return errors;
}

describe('normalizeDocument with a schema', () => {
  const invalid = P.parseXml('<r><!--c--><b/><a><!--c--></a><a n="@"/></r>');

  it.each(['validate', 'validate-if-schema'])('validates the result for %s', (flag) => {
    const errors = heard(invalid, { [flag]: true, schema, comments: false });
    expect(
      errors.map(({ type, severity, path, relatedData }) => [type, severity, path, P.nodeName(relatedData)]),
    ).toEqual([
      ['validation-error', 2, [0, 0], 'b'],
      ['validation-error', 2, [0, 2, '@0'], 'n'],
    ]);
    expect(heard(invalid, { [flag]: true, schema }, false)).toHaveLength(1);
    expect(heard(invalid, { [flag]: false, schema })).toEqual([]);
  });

  it('says what to pass where a schema is needed and missing', () => {
    const missing = [expect.objectContaining({ path: [], message: expect.stringContaining('compileDtd') })];
    expect(heard(invalid, { validate: true })).toEqual(missing);
    expect(heard(P.parseXml('<!DOCTYPE r SYSTEM "r.dtd"><r/>'), { 'validate-if-schema': true })).toEqual(
      missing,
    );
    expect(heard(invalid, { 'validate-if-schema': true })).toEqual([]);
    expectError(() => P.normalizeDocument(invalid, { validate: true }), 'NotSupportedError', 'compileDtd');
    expectError(() => heard(invalid, { schema: 'r.dtd' }), 'TypeMismatchError', 'compileDtd');
  });

  const marked = P.updateAt(P.parseXml('<r><a key="k" n="m"/></r>'), [0, 0], (a: P.ElementNode) =>
    P.setIdAttribute(a, 'n'),
  );
  const idsOf = (doc) => (P.nodeAt(doc, [0, 0]) as P.ElementNode).attributes.map(({ isId }) => isId);

  it('decides the IDs again, and shares a tree whose IDs are right', () => {
    const result = P.normalizeDocument(marked, { validate: true, schema });
    expect(idsOf(result)).toEqual([true, undefined]);
    expect(P.normalizeDocument(result, { validate: true, schema })).toBe(result);
    expect(P.normalizeDocument(marked, { schema })).toBe(marked);
  });

  it('leaves the IDs alone if the DTD was not read', () => {
    const unread = compileDtd(P.parseXml('<!DOCTYPE r SYSTEM "r.dtd"><r/>'));
    expect(P.normalizeDocument(marked, { validate: true, schema: unread })).toBe(marked);
  });

  it('leaves the read-only content of an entity as it is', () => {
    const doc = P.parseXml(`<!DOCTYPE r [<!ENTITY e "<a key='k'/>">]><r>&e;</r>`, {
      entityReferences: 'keep',
    });
    expect(P.normalizeDocument(doc, { validate: true, schema })).toBe(doc);
  });

  it('records the IDs as operations in a draft, and shows the types', () => {
    const { operations } = P.editWithOperations(
      marked,
      (draft) => {
        const typeOf = (name) => draft.querySelector('a')?.getAttributeNode(name)?.schemaTypeInfo.typeName;
        draft.domConfig.setParameter('schema', schema);
        draft.domConfig.setParameter('validate', true);
        expect([typeOf('key'), draft.domConfig.getParameter('schema')]).toEqual([null, schema]);
        draft.normalizeDocument();
        expect([typeOf('key'), typeOf('n')]).toEqual(['ID', 'NMTOKEN']);
        expect([draft.getElementById('k')?.nodeName, draft.getElementById('m')]).toEqual(['a', null]);
      },
      { standard: 'level3' },
    );
    expect(idsOf(P.apply(marked, operations))).toEqual([true, undefined]);
  });

  it('lets each of the two flags switch the other off', () => {
    const { domConfig } = P.createDraft(marked);
    const after = (name) => {
      domConfig.setParameter(name, true);
      return [domConfig.getParameter('validate'), domConfig.getParameter('validate-if-schema')];
    };
    expect(['validate-if-schema', 'validate', 'validate-if-schema', 'infoset'].map(after)).toEqual([
      [false, true],
      [true, false],
      [false, true],
      [false, false],
    ]);
  });
});
