import {
  appendChild,
  documentElement,
  encodeXml,
  getAttribute,
  isEqualNode,
  parseXml,
  parseXmlFragment,
  selectOne,
  serializeXml,
  textContent,
  updateAll,
} from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { errorOf, expectError } from '../../support/helpers.js';

const declaring = (label, content = 'é') => `<?xml version="1.0" encoding="${label}"?>\n<r>${content}</r>`;

describe('recover', () => {
  it.each([
    ['leading-space', 2, '\n <?xml version="1.0"?><r>a</r>', 'a'],
    ['leading-space', 2, Buffer.from(`\n${declaring('ISO-8859-1')}`, 'latin1'), 'é'],
    ['trailing-nul', 2, '<r>a</r>\n\0\0\n\0', 'a'],
    ['trailing-nul', 1, Buffer.concat([Buffer.from('\uFEFF<r>a</r>', 'utf16le'), Buffer.of(0)]), 'a'],
    ['html-entity', 2, '<r>\n&eacute;&amp;</r>', '\né&'],
    ['html-entity', 1, '<r>&LT;b></r>', '<b>'],
    ['bare-ampersand', 1, '<r>R & D</r>', 'R & D'],
    ['bare-ampersand', 1, '<r>?a=1&copy=2</r>', '?a=1&copy=2'],
    ['bare-ampersand', 1, '<r>R&D; too</r>', 'R&D; too'],
    ['bare-ampersand', 1, '<r>&#top</r>', '&#top'],
    ['surrogate-pair', 1, '<r>&#55357;&#xDE00;</r>', '😀'],
    ['undeclared-prefix', 2, '<r>\n<m:a m:k="">b</m:a></r>', '\nb'],
    ['encoding', 1, Buffer.from(declaring('utf-16')), 'é'],
    ['encoding', 1, Buffer.from(`\uFEFF${declaring('utf-8')}`, 'utf16le'), 'é'],
    ['encoding', 1, Buffer.from(`\uFEFF${declaring('ISO-8859-1')}`), 'é'],
    ['encoding', 2, Buffer.from(declaring('US-ASCII')), 'é'],
    ['encoding', 2, Buffer.from(declaring('UTF-8', 'caf\xE9 \x80'), 'latin1'), 'café €'],
  ])('mends a near miss of the kind %s (%#)', (kind, line, source, text) => {
    expectError(() => parseXml(source), 'ParseError', 'recover: true');
    const repairs: unknown[] = [];
    const doc = parseXml(source, { recover: true, onRepair: (repair) => repairs.push(repair) });
    expect(repairs).toMatchObject([{ kind, line }]);
    expect(textContent(documentElement(doc) as any)).toBe(text);
    expect(isEqualNode(parseXml(encodeXml(doc)).childNodes[0], doc.childNodes[0])).toBe(true);
  });

  it('mends attribute values, and changes only the faults', () => {
    const doc = parseXml("<r  a='?x&y&nbsp;&#160;'><m:b/><m:b/></r>", { recover: true });
    expect(getAttribute(documentElement(doc) as any, 'a')).toBe('?x&y\xA0\xA0');
    expect(serializeXml(doc)).toBe(
      `<r  a='?x&amp;y&#160;&#160;' xmlns:m="urn:undeclared:m"><m:b/><m:b/></r>`,
    );
  });

  it.each([
    '<r><a></r>',
    '<r>&#xD83D;</r>',
    '<r>\0</r>',
    '<r a=1/>',
    '<!DOCTYPE r [<!ATTLIST r a CDATA "&">]><r/>',
    Buffer.from(declaring('UTF-8', '\xCF\xF0\xE8\xE2\xE5\xF2'), 'latin1'),
  ])('leaves other faults errors, which never name it (%#)', (source) => {
    expectError(() => parseXml(source, { recover: true }), 'ParseError');
    expect(errorOf(() => parseXml(source)).message).not.toContain('recover');
  });
});

describe('parseXmlFragment', () => {
  const doc = parseXml(
    '<!DOCTYPE r [<!ENTITY v "1.2"><!ATTLIST b k CDATA "d">]><r xmlns="u"><a xmlns:p="w"/></r>',
  );

  it('reads with the namespaces, entities and defaults of its context', () => {
    const context = selectOne(doc, 'a') as any;
    const content = parseXmlFragment("t<b>&v;</b><p:c  k='1'/><!--c-->", context);
    expect(serializeXml(updateAll(doc, 'a', (a) => appendChild(a, content)))).toContain(
      "t<b>&v;</b><p:c  k='1'/><!--c--></a>",
    );
    expect(content.childNodes[1]).toMatchObject({
      namespaceURI: 'u',
      attributes: [{ value: 'd', specified: false }],
    });
    expect(parseXmlFragment('<b/>', doc).childNodes[0]).toMatchObject({ namespaceURI: 'u' });
  });

  it('takes nothing, a declaration, limits and recover', () => {
    expect(parseXmlFragment('').childNodes).toEqual([]);
    expect(serializeXml(parseXmlFragment('<?xml version="1.0"?><a/>&', null, { recover: true }))).toBe(
      '<a/>&amp;',
    );
    expectError(() => parseXmlFragment('<a><b/></a>', null, { maxDepth: 1 }), 'LimitError');
    expectError(() => parseXmlFragment('\n&v;'), 'ParseError', 'line 2');
  });
});
