import * as P from 'persistent-dom';
import { attribute, comment, element, fragment, parseXml, serializeXml, text } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { expectError, newNodes } from '../support/helpers.js';

const root = (source, options?) => P.documentElement(parseXml(source, options)) as P.ElementNode;
const list = element('l', {}, element('a'), element('b'));

describe('children', () => {
  it.each([
    [() => P.appendChild(list, fragment('x', comment('y'))), '<l><a/><b/>x<!--y--></l>'],
    [() => P.insertBefore(list, 'x', 1), '<l><a/>x<b/></l>'],
    [() => P.insertBefore(list, 'x', 2), '<l><a/><b/>x</l>'],
    [() => P.replaceChild(list, ['x', element('y')], 0), '<l>x<y/><b/></l>'],
    [() => P.removeChild(list, 1), '<l><a/></l>'],
    [() => P.setTextContent(list, 'x'), '<l>x</l>'],
    [() => P.setTextContent(list, ''), '<l/>'],
    [() => P.cloneNode(P.setAttribute(list, 'k', 'v')), '<l k="v"/>'],
    [() => P.appendChild(attribute('a', 'x'), 'y'), 'a="xy"'],
  ])('%s', (change, expected) => expect(serializeXml(change())).toBe(expected));

  it.each([
    [() => P.appendChild(text('a'), 'b'), 'HierarchyRequestError', 'no children'],
    [() => P.appendChild(P.xmlDocument(list), list), 'HierarchyRequestError', 'second root'],
    [() => P.removeChild(list, 2), 'NotFoundError', 'no child 2 in <l>'],
    [() => P.insertBefore(list, 'x', -1), 'NotFoundError', 'no child -1'],
    [() => P.appendChild(P.entityReference('e'), 'x'), 'NoModificationAllowedError', '&e;'],
    [() => P.appendChild(list, null as any), 'TypeError', 'the child'],
    [() => P.removeChild(list, '0' as any), 'TypeError', 'the index'],
  ])('refuse %s', (change, name, message) => expectError(change, name, message));

  it('throws the exception of the platform, with its code', () => {
    expect(() => P.removeChild(list, 9)).toThrow(
      expect.objectContaining({ constructor: DOMException, code: 8 }),
    );
  });
});

describe('attributes', () => {
  const e = root('<e xmlns:p="u" a="1" p:b="2"/>');

  it('are read by name, namespace and index', () => {
    expect([P.getAttribute(e, 'p:b'), P.getAttribute(e, 'b'), P.getAttribute(e, 'A')]).toEqual([
      '2',
      null,
      null,
    ]);
    expect([
      P.getAttributeNS(e, 'u', 'b'),
      P.getAttributeNS(e, '', 'a'),
      P.hasAttributeNS(e, null, 'b'),
    ]).toEqual(['2', '1', false]);
    expect([P.attributeAt(e, 1), P.attributeAt(e, 3)]).toEqual([attribute('a', '1'), null]);
  });

  it.each([
    [() => P.setAttribute(e, 'a', 'x'), 'a="x" p:b="2"'],
    [() => P.setAttributeNS(e, 'u', 'q:b', 'x'), 'a="1" p:b="x"'],
    [() => P.setAttributeNode(e, P.attributeNS('u', 'p:c', '3')), 'a="1" p:b="2" p:c="3"'],
    [() => P.removeAttribute(e, 'a'), 'p:b="2"'],
    [() => P.removeAttributeNS(e, 'u', 'b'), 'a="1"'],
    [() => P.removeAttributeNode(e, e.attributes[1]), 'p:b="2"'],
    [() => P.updateAt(e, ['@1'], (a: P.AttributeNode) => P.renameNode(a, null, 'z')), 'z="1" p:b="2"'],
    [() => P.updateAt(e, ['@1', 0], (t: P.TextNode) => P.appendData(t, '0')), 'a="10" p:b="2"'],
  ])('%s', (change, expected) => expect(serializeXml(change())).toBe(`<e xmlns:p="u" ${expected}/>`));

  it('can be marked as IDs', () => {
    const marked = P.setIdAttribute(e, 'a');
    expect(P.getElementById(fragment(e, marked), '1')).toBe(marked);
    expect(P.setIdAttributeNS(marked, null, 'a', false)).toStrictEqual(e);
    expectError(() => P.setIdAttribute(e, 'none'), 'NotFoundError', '<e> has no attribute none');
  });
});

describe('character data', () => {
  it('is cut and spliced by code units', () => {
    expect(P.substringData(text('hello'), 3, 99)).toBe('lo');
    expect(P.insertData(comment('ac'), 1, 'b')).toEqual(comment('abc'));
    expect(P.deleteData(text('abc'), 1, 99)).toEqual(text('a'));
    expect(P.replaceData(text('abc'), 1, 1, 'xx')).toEqual(text('axxc'));
    expect(P.splitText(P.cdata('abc'), 1)).toEqual([P.cdata('a'), P.cdata('bc')]);
    expect(P.setNodeValue(P.processingInstruction('p'), 'd').data).toBe('d');
    expectError(() => P.insertData(text('a'), 2, ''), 'IndexSizeError', 'Offset 2');
    expectError(() => P.splitText(comment('a') as any, 0), 'TypeError', 'a comment');
  });
});

describe('names and user data', () => {
  it('changes a name or prefix', () => {
    expect(P.setPrefix(P.elementNS('u', 'a'), 'p')).toEqual(P.elementNS('u', 'p:a'));
    expect(P.renameNode(list, 'u', 'm').childNodes).toBe(list.childNodes);
    expectError(() => P.setPrefix(list, 'p'), 'NamespaceError');
    expectError(() => P.renameNode(text('a') as any, null, 'b'), 'NotSupportedError');
  });

  it('keeps a frozen copy through edits, and neither writes nor compares it', () => {
    const value = { tags: ['x'] };
    const noted = P.setUserData(element('p'), '__proto__', value);
    const edited = P.normalize(P.setAttribute(P.appendChild(noted, ['a', 'b']), 'k', 'v'));
    expect(P.getUserData(edited, '__proto__')).toEqual(value);
    expect(P.getUserData(edited, 'constructor')).toBe(null);
    expect(Object.isFrozen(value)).toBe(false);
    expect(serializeXml(noted)).toBe('<p/>');
    expect(P.isEqualNode(noted, element('p'))).toBe(true);
    expect(P.setUserData(noted, '__proto__', null)).toStrictEqual(element('p'));
    expectError(() => P.setUserData(noted, 'k', new Date()), 'TypeError', 'JSON');
  });
});

describe('updateAt and transform', () => {
  const doc = parseXml('<r><a>1</a><b>2</b></r>');

  it('take one node, several or none', () => {
    expect(serializeXml(P.updateAt(doc, [0, 0], (a) => [a, 'x', a]))).toBe(
      '<r><a>1</a>x<a>1</a><b>2</b></r>',
    );
    expect(serializeXml(P.updateAt(doc, [0, 0], () => null))).toBe('<r><b>2</b></r>');
  });

  it('change one of two places that hold the same value', () => {
    const twin = element('t', {}, 'x');
    expect(serializeXml(P.updateAt(element('r', {}, twin, twin), [1, 0], () => 'y'))).toBe(
      '<r><t>x</t><t>y</t></r>',
    );
  });

  it('visit children before parents, and copy only what changed', () => {
    const seen: string[] = [];
    const result = P.transform(doc, (node) => {
      seen.push(P.nodeValue(node) ?? P.nodeName(node));
      return P.nodeValue(node) === '2' ? 'two' : node;
    });
    expect(seen).toEqual(['1', 'a', '2', 'b', 'r', '#document']);
    expect(newNodes(doc, result).map(P.nodeName)).toEqual(['#document', 'r', 'b', '#text']);
  });

  it('say what went wrong and where', () => {
    expectError(
      () => P.updateAt(doc, [0, 5], (node) => node),
      'NotFoundError',
      '[0, 5]: <r> at [0] has no child 5',
    );
    expectError(() => P.updateAt(doc, [0], (r) => [r, r]), 'HierarchyRequestError', 'at [0]');
    expectError(() => P.updateAt(doc, [], () => null), 'HierarchyRequestError', 'the root');
    expectError(() => P.transform(doc, (() => {}) as any), 'TypeError', '[0, 0, 0]');
    const kept = element('r', {}, P.entityReference('e', element('b', {}, 'x')));
    expectError(() => P.updateAt(kept, [0, 0, 0], () => 'y'), 'NoModificationAllowedError', '&e;');
  });
});

describe('cursors', () => {
  const doc = parseXml(
    '<r xmlns="d" xmlns:p="u" xml:base="x/"><a xmlns:p="v" k="1" xml:base="y/z"/>t<b/></r>',
    { documentURI: 'http://example.org/doc' },
  );
  const at = (...path) => P.cursorAt(doc, path);

  it('know their relatives', () => {
    expect(P.nextSibling(at(0, 0))).toEqual(at(0, 1));
    expect(P.previousSibling(at(0, 0))).toBe(null);
    expect([P.firstChild(at(0)), P.lastChild(at(0))]).toEqual([at(0, 0), at(0, 2)]);
    expect(P.childCursors(at(0)).map(P.pathOf)).toEqual([
      [0, 0],
      [0, 1],
      [0, 2],
    ]);
    expect([P.parentNode(at(0, 0)), P.parentNode(at(0, '@0'))]).toEqual([at(0), null]);
    expect([P.ownerDocument(at(0, 1)), P.ownerDocument(at())]).toEqual([doc, null]);
    expect([...P.walk(at(0))].map(P.pathOf)).toEqual([[0], [0, 0], [0, 1], [0, 2]]);
  });

  it('look up namespaces and the base URI', () => {
    expect([
      P.lookupNamespaceURI(at(0, 0), 'p'),
      P.lookupNamespaceURI(at(), 'p'),
      P.lookupNamespaceURI(at(0, 1), null),
    ]).toEqual(['v', 'u', 'd']);
    expect([P.lookupPrefix(at(0, 2), 'u'), P.lookupPrefix(at(0, 0), 'u')]).toEqual(['p', null]);
    expect(P.isDefaultNamespace(at(0, 0, '@1'), 'd')).toBe(true);
    expect(P.baseURI(at(0, 0))).toBe('http://example.org/x/y/z');
  });

  it('have a document order', () => {
    const position = (a, b) => P.compareDocumentPosition(at(...a), at(...b));
    expect([
      position([0], [0]),
      position([0], [0, 1]),
      position([0, 1], [0]),
      position([0, 0], [0, 2]),
    ]).toEqual([0, 20, 10, 4]);
    expect([position([0, '@0'], [0, '@1']), position([0, 0], [0, '@1'])]).toEqual([36, 2]);
  });

  it('give separate roots 35 one way and 37 the other, every time', () => {
    const [a, b] = [element('a'), element('a')];
    const both = () => [
      P.compareDocumentPosition(P.cursorAt(a), P.cursorAt(b)),
      P.compareDocumentPosition(P.cursorAt(b), P.cursorAt(a)),
    ];
    expect(both().sort()).toEqual([35, 37]);
    expect(both()).toEqual(both());
  });

  it('are not needed to find elements', () => {
    expect(P.getElementsByTagName(doc, '*').map(P.nodeName)).toEqual(['r', 'a', 'b']);
    expect(P.getElementsByTagNameNS(doc, 'd', 'b')).toEqual([at(0, 2).node]);
  });
});

describe('isEqualNode', () => {
  it.each([
    ['<e a="1" b="2"/>', "<e b='2' a='&#49;'></e>", true],
    ['<e a="1"/>', '<e a="2"/>', false],
    ['<e>a</e>', '<e><![CDATA[a]]></e>', false],
    ['<p:e xmlns:p="u" xmlns:q="u"/>', '<q:e xmlns:p="u" xmlns:q="u"/>', false],
  ])('%s and %s: %s', (a, b, expected) => expect(P.isEqualNode(parseXml(a), parseXml(b))).toBe(expected));

  it("counts a document type's entities and notations, in any order", () => {
    const [a, b] = [P.entity('a', {}, '1'), P.entity('b', {}, '2')];
    const doctype = (entities, notations = []) => P.documentType('r', { entities, notations });
    expect(P.isEqualNode(doctype([a, b]), doctype([b, a]))).toBe(true);
    expect(P.isEqualNode(doctype([a]), doctype([P.entity('a', {}, '3')]))).toBe(false);
    expect(P.isEqualNode(doctype([a]), doctype([a], [P.notation('n')] as any))).toBe(false);
  });
});
