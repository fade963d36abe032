import fc from 'fast-check';
import * as P from 'persistent-dom';
import { attributeNS, comment, element, elementNS, parseXml, serializeXml } from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { check } from '../../support/arbitraries.js';
import { expectError, viaJson } from '../../support/helpers.js';

const edited = (source, path, change, options?) =>
  serializeXml(P.updateAt(parseXml(source, options), path, change));

describe('serializeXml', () => {
  it.each([
    [element('r', { a: '\t\n\r"<' }, '\r&'), '<r a="&#9;&#10;&#13;&quot;&lt;">&#13;&amp;</r>'],
    [P.text('a]]>b'), 'a]]&gt;b'],
    [P.cdata('a]]>b'), '<![CDATA[a]]]]><![CDATA[>b]]>'],
    [P.nodeAt(parseXml('<r xmlns:p="u"><p:c/></r>'), [0, 0]), '<p:c xmlns:p="u"/>'],
    [elementNS('u', 'r', {}, element('c')), '<r xmlns="u"><c xmlns=""/></r>'],
    [
      element('r', [attributeNS('u1', 'p:a', '1'), attributeNS('u2', 'p:b', '2')]),
      '<r xmlns:p="u1" p:a="1" xmlns:ns1="u2" ns1:b="2"/>',
    ],
    [
      element('r', { 'xmlns:p': 'u' }, element('c', [attributeNS('u', 'a', '1')])),
      '<r xmlns:p="u"><c p:a="1"/></r>',
    ],
    [P.renameNode(element('r', { xmlns: 'old' }), 'new', 'r'), '<r xmlns="new"/>'],
  ])('writes case %#', (node, expected) => expect(serializeXml(node)).toBe(expected));

  it.each([
    comment('a-->b'),
    comment('a-'),
    comment('\r'),
    P.setNodeValue(P.processingInstruction('p'), 'a?>b'),
    P.processingInstruction('XML'),
    P.text('\u0001'),
    P.text('\uD800'),
    P.cdata('\u0001'),
    element('p:undeclared'),
    P.entityReference('unknown'),
    elementNS(P.HTML_NAMESPACE, 'a<b'),
  ])('refuses %j with its path', (node) => {
    expectError(
      () => serializeXml(element('r', {}, 'a', element('s', {}, node))),
      'InvalidStateError',
      'at [1, 0]',
    );
  });

  it('refuses a bad attribute, document or document type', () => {
    expectError(() => serializeXml(element('r', { a: '', b: '\u0001' })), 'InvalidStateError', 'at [@1]');
    expectError(() => serializeXml(P.xmlDocument()), 'InvalidStateError', 'no root');
    expectError(
      () => serializeXml(P.documentType('r', { internalSubset: ']><r/><!--' })),
      'InvalidStateError',
    );
  });

  it('indents markup, and leaves mixed content and preserved space', () => {
    const [kept, mixed] = ['<t xml:space="preserve"> <s/> </t>', '<p>a<b/>c</p>'];
    const indented = serializeXml(parseXml(`<r><v>1</v>${kept}${mixed}</r>`), { indent: 2 });
    expect(indented).toBe(`<r>\n  <v>1</v>\n  ${kept}\n  ${mixed}\n</r>`);
    expect(serializeXml(parseXml(indented), { indent: '  ' })).toBe(indented);
    expect(serializeXml(parseXml('<!--c-->\r\n<r><a><b/></a></r>'), { indent: '\t' })).toBe(
      '<!--c-->\r\n<r>\r\n\t<a>\r\n\t\t<b/>\r\n\t</a>\r\n</r>',
    );
  });
});

describe('a long document', () => {
  it('is indented alike wherever its output is joined', () => {
    for (let length = 16_370; length < 16_390; length++) {
      const root = `<r>${'a'.repeat(length)}</r>`;
      expect(serializeXml(parseXml(`${root}<!--c-->`), { indent: 2 })).toBe(`${root}\n<!--c-->`);
    }
  });
});

describe('spelling', () => {
  const source =
    "\uFEFF<?xml version='1.0' ?>\r\n<!DOCTYPE  r [<!ENTITY e 'v'><!ENTITY z ''>]>\r\n\r\n<r\r\n  a = '1\r\n&e;\"'>x\r\ny\rz>&#160;&e;<a></a >&z;<b /><?p   d?></r >\r\n";

  it('survives JSON and structuredClone', () => {
    const doc = parseXml(source);
    expect([doc, viaJson(doc), structuredClone(doc)].map((copy) => serializeXml(copy))).toEqual([
      source,
      source,
      source,
    ]);
  });

  it('keeps the space in each place of a tag apart from that in the others', () => {
    const space = fc.constantFrom('', ' ', '\n');
    const tags = fc
      .tuple(space, space, space, space, space)
      .map(([a, b, c, d, e]) => `<e ${a}k${b}=${c}""${d}></e${e}><e${d}/>`);
    check(fc.array(tags), (elements) => {
      const file = `<r>${elements.join('')}</r>`;
      expect(serializeXml(parseXml(file))).toBe(file);
    });
  });

  it('can be left out on either side', () => {
    const plain = '<r a="1"><b/>\xA0</r>';
    expect(serializeXml(parseXml("<r a='1'><b></b>&#160;</r>\n", { spelling: false }))).toBe(plain);
    expect(serializeXml(parseXml("<r a='1'><b></b>&#160;</r>\n"), { spelling: false })).toBe(plain);
  });

  it('changes only where the edit was', () => {
    const file = "<r>\r\n <!--k--><s  n='1'>a</s><t /></r>";
    expect(edited(file, [0, 2], (s) => P.setTextContent(s, 'b'))).toBe(file.replace('>a<', '>b<'));
    expect(edited(file, [0, 2], (s) => P.setAttribute(s, 'n', "'"))).toBe(file.replace('1', '&apos;'));
    expect(edited(file, [0, 2, 0], () => 'a\nb')).toBe(file.replace('>a<', '>a\r\nb<'));
    expect(edited('<r>&#65;b&#67;</r>', [0], (r) => P.setTextContent(r, 'AxyC'))).toBe('<r>&#65;xy&#67;</r>');
    expect(edited('<r>&#65;b&#67;</r>', [0], (r) => P.normalize(P.insertBefore(r, 'x', 0)))).toBe(
      '<r>x&#65;b&#67;</r>',
    );
    expect(edited('<?p?>\n\n<r/>\n', [], (doc) => P.insertBefore(doc, comment('c'), 1))).toBe(
      '<?p?>\n<!--c-->\n\n<r/>\n',
    );
  });

  it('is not used for a record that was copied with another value', () => {
    expect(edited('<r>&#65;</r>', [0, 0], (text) => ({ ...text, data: 'B' }))).toBe('<r>B</r>');
    expect(edited('<r a="&#65;"/>', [0, '@0'], (a) => ({ ...a, value: 'B' }))).toBe('<r a="B"/>');
    expect(edited("<?xml version='1.0'?><r/>", [], (doc) => ({ ...doc, xmlVersion: '1.1' }))).toBe(
      '<?xml version="1.1"?><r/>',
    );
    expect(edited("<!DOCTYPE r SYSTEM 'a'><r/>", [0], (type) => ({ ...type, systemId: 'b' }))).toBe(
      '<!DOCTYPE r SYSTEM "b"><r/>',
    );
  });

  it.each(['expand', 'keep'] as const)(
    'is not used in a document where it means something else (%s)',
    (entityReferences) => {
      const moved = P.nodeAt(
        parseXml('<!DOCTYPE r [<!ENTITY e "one">]><m a="&e;">&e;</m>', { entityReferences }),
        [1],
      );
      const subset = '<!DOCTYPE r [<!ENTITY e "two">]>';
      expect(edited(`${subset}<r/>`, [1], () => moved)).toBe(`${subset}<m a="one">one</m>`);
    },
  );

  it('never lets neighbours form "]]>" or one line end', () => {
    expect(edited('<r>></r>', [0], (r) => P.insertBefore(r, [']', ']'], 0))).toBe('<r>]]&gt;</r>');
    const joined = edited('<r>\n\na\r</r>', [0], (r) => P.appendChild(r, '\nb'));
    expect(P.textContent(P.nodeAt(parseXml(joined), [0]))).toBe('\n\na\n\nb');
  });

  it('lets no forged hint become markup', () => {
    const hint = '"><evil/>';
    const spelling = {
      marks: [{ offset: 0, length: 1, source: hint }],
      silent: [{ offset: 0, length: 0, source: hint }],
    };
    const keys = ['before', 'equals', 'quote', 'start', 'empty', 'end', 'source', 'bom', 'lineEnd'];
    const forged = {
      ...spelling,
      ...Object.fromEntries(keys.map((key) => [key, hint])),
      gaps: [hint, hint],
      labels: ['1'],
    };
    const clean = '<r a="v">t\n<!--c--><?p d?><![CDATA[x]]></r>';
    const tree = JSON.parse(JSON.stringify(parseXml(clean)), (_, value) =>
      value?.nodeType ? { ...value, spelling: forged } : value,
    );
    expect(serializeXml(tree)).toBe(clean);
  });
});

describe('a cursor', () => {
  const doc = parseXml(
    '<r xmlns="urn:d" xmlns:xs="urn:xs" xmlns:p="urn:outer"><p:a xmlns:p="urn:p"><v type=\'xs:string\'/>' +
      '<p:w type="plain"/><n xmlns=""><m/><p:m/></n><xs:o xmlns:xs="urn:own">x</xs:o></p:a></r>',
  );

  it('is written with the namespaces in scope, which its values may use', () => {
    for (const cursor of P.select(doc, '*')) {
      for (const written of [serializeXml(cursor), P.encodeXml(cursor)]) {
        const alone = P.cursorAt(parseXml(written), [0]);
        for (const prefix of [null, 'xs', 'p'])
          expect(P.lookupNamespaceURI(alone, prefix)).toBe(P.lookupNamespaceURI(cursor, prefix));
      }
    }
    expect(serializeXml(P.cursorAt(doc, [0, 0, 0]))).toContain(" type='xs:string' ");
  });

  it('is written as its node where there is nothing to add', () => {
    for (const path of [[], [0], [0, 0, 3, 0]])
      expect(serializeXml(P.cursorAt(doc, path))).toBe(serializeXml(P.nodeAt(doc, path)));
    expect(serializeXml(P.cursorAt(elementNS('urn:d', 'r', {}, element('a')), [0]))).toBe('<a/>');
  });
});

describe('a prefix in the attributes given to a builder', () => {
  const svg = P.inNamespace(P.SVG_NAMESPACE);

  it.each([P.SVG_NAMESPACE, P.MATHML_NAMESPACE])('needs no declaration if it is xlink in %s', (namespace) => {
    const saved = parseXml(serializeXml(P.inNamespace(namespace)('use', { 'xlink:href': '#a' })));
    expect(P.getAttributeNS(P.nodeAt(saved, [0]), P.XLINK_NAMESPACE, 'href')).toBe('#a');
  });

  it('is declared once, and as the element itself says', () => {
    const use = svg('use', { 'xlink:href': '#a' });
    expect(serializeXml(svg('svg', { 'xmlns:xlink': P.XLINK_NAMESPACE }, use))).toContain(
      '<use xlink:href="#a"/>',
    );
    expect(svg('use', { 'xlink:href': '#a', 'xmlns:xlink': 'urn:x' }).attributes[0].namespaceURI).toBe(
      'urn:x',
    );
  });

  it('is otherwise refused on saving, with the cure', () => {
    expectError(
      () => serializeXml(svg('g', { 'ink:label': 'a' })),
      'InvalidStateError',
      'the attribute xmlns:ink',
    );
  });
});
