import * as P from 'persistent-dom';
import { attribute, comment, element, elementNS, fragment, text } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { expectError, isDeepFrozen, viaJson } from '../support/helpers.js';

describe('builders', () => {
  it('make plain records', () => {
    expect(element('p', { id: 'x' }, 'a')).toStrictEqual({
      nodeType: 1,
      nodeName: 'p',
      namespaceURI: null,
      prefix: null,
      localName: 'p',
      attributes: [
        { nodeType: 2, nodeName: 'id', namespaceURI: null, prefix: null, localName: 'id', value: 'x' },
      ],
      childNodes: [{ nodeType: 3, data: 'a' }],
    });
  });

  it('make all twelve types, frozen and fit for JSON', () => {
    const nodes = [
      element('a'),
      attribute('a', 'v'),
      text('t'),
      P.cdata('c'),
      P.entityReference('e', 'v'),
      P.entity('e', { systemId: 's' }, 'v'),
      P.processingInstruction('p', 'd'),
      comment('c'),
      P.xmlDocument(element('a')),
      P.documentType('a', { systemId: 's' }),
      fragment('f'),
      P.notation('n', { publicId: 'p' }),
    ];
    const guards = [
      P.isElement,
      P.isAttribute,
      P.isText,
      P.isCdata,
      P.isEntityReference,
      P.isEntity,
      P.isProcessingInstruction,
      P.isComment,
      P.isDocument,
      P.isDocumentType,
      P.isFragment,
      P.isNotation,
    ];
    expect(nodes.map(P.nodeName)).toEqual([
      'a',
      'a',
      '#text',
      '#cdata-section',
      'e',
      'e',
      'p',
      '#comment',
      '#document',
      'a',
      '#document-fragment',
      'n',
    ]);
    expect(nodes.map(P.nodeValue)).toEqual([
      null,
      'v',
      't',
      'c',
      null,
      null,
      'd',
      'c',
      null,
      null,
      null,
      null,
    ]);
    expect(nodes.map((node) => P.textContent(node))).toEqual([
      '',
      'v',
      't',
      'c',
      'v',
      'v',
      'd',
      'c',
      null,
      null,
      'f',
      null,
    ]);
    nodes.forEach((node, index) => {
      expect(node.nodeType).toBe(index + 1);
      expect(guards.filter((guard) => guard(node))).toEqual([guards[index]]);
      expect(isDeepFrozen(node)).toBe(true);
      expect(P.fromJSON(viaJson(node))).toStrictEqual(node);
      expect(structuredClone(node)).toStrictEqual(node);
    });
  });

  it('flatten arrays and fragments, skip null and false, and merge nothing', () => {
    const built = element(
      'p',
      { a: null, b: false, n: 1 },
      'a',
      [null, ['b', false]],
      fragment('', comment('c')),
      undefined,
    );
    expect(built.childNodes).toEqual([text('a'), text('b'), text(''), comment('c')]);
    expect(built.attributes).toEqual([attribute('n', '1')]);
  });

  it('build a subtree in one namespace', () => {
    const svg = P.inNamespace(P.SVG_NAMESPACE);
    expect(P.serializeXml(svg('svg', {}, svg('g')))).toBe(`<svg xmlns="${P.SVG_NAMESPACE}"><g/></svg>`);
  });

  it('take namespaces from declarations on the same element', () => {
    const built = element('p:r', { 'xmlns:p': 'u', 'p:a': '1', 'xml:lang': 'en' });
    expect(built).toEqual(P.documentElement(P.parseXml('<p:r xmlns:p="u" p:a="1" xml:lang="en"/>')));
  });

  it("put a template's children in its content", () => {
    expect(elementNS(P.HTML_NAMESPACE, 'template', {}, 'x')).toMatchObject({
      childNodes: [],
      content: fragment('x'),
    });
  });

  it.each([
    [() => element('1a'), 'InvalidCharacterError', '"1a"'],
    [() => element('a', { 'b c': '' }), 'InvalidCharacterError', '"b c"'],
    [() => element('a:b:c'), 'NamespaceError', 'a:b:c'],
    [() => elementNS(null, 'p:a'), 'NamespaceError', 'needs a namespace'],
    [() => elementNS('u', 'xml:a'), 'NamespaceError', 'must be in'],
    [() => P.attributeNS('u', 'xmlns', ''), 'NamespaceError', 'must be in'],
    [() => P.processingInstruction('p', '?>'), 'InvalidCharacterError', '?>'],
    [() => element('a', {}, attribute('b')), 'HierarchyRequestError', 'the attribute b'],
    [() => element('a', [attribute('b'), attribute('b')]), 'InUseAttributeError', 'twice'],
    [
      () => P.xmlDocument(element('a'), element('b')),
      'HierarchyRequestError',
      '<b> at [1]: the document already has <a>',
    ],
    [() => P.xmlDocument(element('a'), P.documentType('a')), 'HierarchyRequestError', 'late document type'],
    [() => P.xmlDocument('text'), 'HierarchyRequestError', 'the text'],
    [() => element('a', text('b') as any), 'TypeError', 'children come third'],
    [() => element('a', {}, 5 as any), 'TypeError', 'a node'],
    [() => text(undefined as any), 'TypeError', 'a string'],
  ])('refuse %s', (build, name, message) => expectError(build, name, message));
});

describe('records from elsewhere', () => {
  const broken = (change) => {
    const copy = viaJson(element('r', {}, 'a', element('b', { c: '1' })));
    change(copy.childNodes[1], copy);
    return () => P.fromJSON(copy);
  };

  it.each([
    [
      (b) => {
        b.attributes[0].value = 1;
      },
      'TypeError',
      '[1, @0]',
    ],
    [
      (b) => {
        b.nodeName = 'x';
      },
      'NamespaceError',
      '[1]',
    ],
    [(b) => b.childNodes.push(null), 'TypeError', '[1, 0]'],
    [
      (b) => {
        b.colour = 'red';
      },
      'TypeError',
      'userData',
    ],
    [(b, root) => b.childNodes.push(root), 'TypeError', 'contains itself'],
    [(b) => b.childNodes.push(P.xmlDocument()), 'HierarchyRequestError', '[1]'],
    [
      (b) => {
        b.attributes[0].childNodes = [text('2')];
      },
      'TypeError',
      'not the text of its children',
    ],
  ])('are refused with their path after %s', (change, name, message) =>
    expectError(broken(change), name, message),
  );

  it('lose a malformed hint and nothing else', () => {
    expect(P.fromJSON({ ...text('a'), spelling: { marks: 'x' } })).toStrictEqual(text('a'));
  });
});
