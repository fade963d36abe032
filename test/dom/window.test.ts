import {
  createDraft,
  element,
  finishDraft,
  parseHtml,
  parseXml,
  serializeHtml,
  snapshot,
} from 'persistent-dom';
import { createWindow } from 'persistent-dom/window';
import { describe, expect, it } from 'vitest';
import { expectError } from '../support/helpers.js';

const open = (
  html = '<!DOCTYPE html><p id="a" class="x">one</p><a name="b"></a><template></template>',
  options = {},
): any => createWindow(parseHtml(html, { documentURI: 'https://example.org/' }), options);

function chainOf(object) {
  const prototype = Object.getPrototypeOf(object);
  return prototype === Object.prototype ? [] : [prototype[Symbol.toStringTag], ...chainOf(prototype)];
}

describe('interfaces', () => {
  const window = open();
  const { document } = window;
  const xml = document.implementation.createDocument(null, 'r');

  it.each([
    ['Document Node', document],
    ['XMLDocument Document Node', xml],
    ['Document Node', new window.Document()],
    ['DocumentType Node', document.doctype],
    ['DocumentFragment Node', new window.DocumentFragment()],
    ['HTMLTemplateElement HTMLElement Element Node', document.querySelector('template')],
    ['Element Node', document.renameNode(document.createElement('a'), null, 'b')],
    ['CDATASection Text CharacterData Node', xml.createCDATASection('')],
    ['Text CharacterData Node', new window.Text()],
    ['Comment CharacterData Node', new window.Comment('c')],
    ['Attr Node', document.createAttribute('k')],
    ['Range AbstractRange', new window.Range()],
    ['HTMLCollection', document.children],
    ['NodeList', document.childNodes],
    ['NamedNodeMap', document.body.attributes],
    ['DOMTokenList', document.body.classList],
    ['TreeWalker', document.createTreeWalker(document)],
  ])('has the chain %s', (chain, object) => {
    const names = chain.split(' ');
    expect(chainOf(object)).toEqual(names);
    expect(names.filter((name) => !(object instanceof window[name]))).toEqual([]);
    expect(object.constructor === window[names[0]]).toBe(true);
  });

  it.each([
    'Node',
    'Element',
    'HTMLElement',
    'Attr',
    'CDATASection',
    'NodeList',
    'AbstractRange',
    'TreeWalker',
    'NodeFilter',
  ])('has no constructor for %s', (name) => expectError(() => new window[name](), 'TypeError'));

  it('fits the nodes of any draft, with the getters of Node', () => {
    const get = (name, node) => Object.getOwnPropertyDescriptor(window.Node.prototype, name)?.get?.call(node);
    const other = createDraft(element('a', { k: 'v' }, 'text'));
    expect(other instanceof window.Element).toBe(true);
    expect([
      get('nodeName', document.body),
      get('nodeValue', other.firstChild),
      get('nodeValue', other.attributes[0]),
    ]).toEqual(['BODY', 'text', 'v']);
  });

  it('has fixed constants, and counts arguments', () => {
    expect([
      window.Node.TEXT_NODE,
      document.TEXT_NODE,
      window.Range.END_TO_END,
      window.NodeFilter.SHOW_TEXT,
    ]).toEqual([3, 3, 2, 4]);
    expect(Reflect.set(window.Node, 'TEXT_NODE', 0)).toBe(false);
    expectError(
      () => document.body.setAttribute('k'),
      'TypeError',
      'Element.setAttribute needs 2 arguments, but got 1',
    );
    expectError(() => document.childNodes.item(), 'TypeError');
    expect([document.body.cloneNode.length, document.body.toggleAttribute('k')]).toEqual([0, true]);
  });

  it('has a static range that stays', () => {
    const text = new window.Text('one');
    const range = new window.StaticRange({
      startContainer: text,
      startOffset: 1,
      endContainer: text,
      endOffset: 9,
    });
    text.data = '';
    expect([range.startOffset, range.endOffset, range.collapsed]).toEqual([1, 9, false]);
    expectError(() => new window.StaticRange({ startContainer: text }), 'TypeError', 'startOffset');
  });
});

it('gives collections their indexed and named properties', () => {
  const { children } = open().document.body;
  expect(Reflect.ownKeys(children)).toEqual(['0', '1', '2', 'a', 'b']);
  expect(Object.keys(children)).toEqual(['0', '1', '2']);
  expect(['a' in children, 2 in children, 3 in children, children.b === children[1]]).toEqual([
    true,
    true,
    false,
    true,
  ]);
  const changes = ['0', '9', 'a', 'mine'].map((key) =>
    [Reflect.set(children, key, 1), Reflect.deleteProperty(children, key)].join(),
  );
  expect(changes).toEqual(['false,false', 'false,true', 'false,false', 'true,true']);
  expect(children[Symbol.iterator]).toBe(Array.prototype.values);
  expect(Object.getOwnPropertyNames(children.a.attributes)).toEqual(['0', '1', 'id', 'class']);
  expectError(() => Object.create(children).length, 'TypeError');
});

it('says how a document was read', () => {
  const { document } = open('<p>');
  document.prepend(document.implementation.createDocumentType('html', '', ''));
  expect([document.compatMode, open().document.compatMode, document.charset, document.readyState]).toEqual([
    'BackCompat',
    'CSS1Compat',
    'UTF-8',
    'complete',
  ]);
});

it('is a draft, and sets no global', () => {
  const globals = Object.keys(globalThis);
  const window = open('<p>');
  window.document.body.firstChild.append(new window.Text('new'));
  expect(window.document.defaultView === window).toBe(true);
  expect(serializeHtml(finishDraft(window.document))).toContain('<p>new</p>');
  expect(Object.keys(globalThis)).toEqual(globals);
  expectError(() => createWindow(element('a') as any), 'TypeError', 'needs a document');
});

describe('DOMParser and XMLSerializer', () => {
  const { DOMParser, XMLSerializer, document } = open();
  const parse = (text, type) => new DOMParser().parseFromString(text, type);

  it('reads HTML and XML', () => {
    const page = parse('<p>one<br>', 'text/html');
    expect([page.compatMode, page.URL, page.defaultView, page.location]).toEqual([
      'BackCompat',
      document.URL,
      null,
      null,
    ]);
    expect(new XMLSerializer().serializeToString(page.body)).toBe(
      '<body xmlns="http://www.w3.org/1999/xhtml"><p>one<br /></p></body>',
    );
    const image = parse('<!DOCTYPE svg><svg/>', 'image/svg+xml');
    expect([image.contentType, new XMLSerializer().serializeToString(image)]).toEqual([
      'image/svg+xml',
      '<!DOCTYPE svg><svg/>',
    ]);
    expect(snapshot(image.documentElement)).toEqual(parseXml('<svg/>').childNodes[0]);
  });

  it('reports ill-formed XML in a document, and a wrong type or too much input as errors', () => {
    const { localName, textContent } = parse('<a>\n<b></a>', 'text/xml').documentElement;
    expect([localName, textContent]).toEqual(['parsererror', expect.stringContaining('line 2')]);
    expectError(() => parse('', 'text/plain'), 'TypeError');
    expectError(
      () => new (open('', { maxNodes: 2 }).DOMParser)().parseFromString('<a><b/><c/></a>', 'text/xml'),
      'LimitError',
    );
  });
});
