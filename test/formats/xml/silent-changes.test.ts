import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { checker, declaringElements } from '../../support/arbitraries.js';
import { cases } from '../../support/cases.js';
import { expectError, viaJson } from '../../support/helpers.js';

const rootOf = (source, options?) => P.documentElement(P.parseXml(source, options)) as P.ElementNode;
const xhtml = (content) => `<div xmlns="${P.HTML_NAMESPACE}">${content}</div>`;

it('reports a declaration that would be saved with another value', () => {
  const root = rootOf('<project xmlns="urn:v1" xmlns:x="urn:x"><a/></project>');
  expect(P.checkRoundTrip(P.setAttribute(root, 'xmlns', 'urn:v2'))).toEqual([
    { path: ['@0'], reason: expect.stringContaining('would be saved as "urn:v1"') },
  ]);
  expect(P.checkRoundTrip(P.setAttribute(root, 'xmlns:x', 'urn:unused'))).toEqual([]);
});

it('saves each declaration as it stands, or reports it', () => {
  const declarationsIn = (root) =>
    P.select(P.fragment(root), '*').map(({ node }) =>
      node.attributes.filter((one) => one.nodeName.startsWith('xmlns')),
    );
  let saved = 0;
  // Most of these trees have a declaration that is reported.
  checker(200)(declaringElements, (root) => {
    if (P.checkRoundTrip(root).length > 0) return;
    saved++;
    expect(declarationsIn(rootOf(P.serializeXml(root)))).toEqual(
      declarationsIn(root).map((all) => expect.arrayContaining(all)),
    );
  });
  expect(saved).toBeGreaterThan(cases(20));
});

it('leaves the defaults of a DTD with the element that they are for', () => {
  const item = rootOf('<!DOCTYPE i [<!ATTLIST i k CDATA "v">]><i k="z"/>');
  for (const other of [
    P.renameNode(item, null, 'j'),
    P.setAttributeNode(P.element('j'), item.attributes[0]),
  ]) {
    expect(P.serializeXml(P.removeAttribute(other, 'k'))).toBe('<j/>');
  }
});

it('keeps a reference to an empty entity empty under another DTD', () => {
  const keep = { entityReferences: 'keep' } as const;
  const kept = rootOf('<!DOCTYPE r [<!ENTITY e "">]><r k="a&e;b">a&e;b</r>', keep);
  const under = (value) =>
    P.serializeXml(P.replaceChild(P.parseXml(`<!DOCTYPE r [<!ENTITY e "${value}">]><r/>`), kept, 1));
  expect(under('other')).toContain('<r k="ab">ab</r>');
  expect(under('')).toContain('<r k="a&e;b">a&e;b</r>');
  expect([P.serializeXml(kept), P.serializeHtml(kept)]).toEqual(Array(2).fill('<r k="ab">ab</r>'));
});

it("leaves HTML's inline content alone when it indents or strips", () => {
  const strip = (content) => P.serializeXml(P.stripIndentation(rootOf(xhtml(content))));
  expect(strip('\n<p><b>two</b>\n<i>words</i></p>\n')).toBe(xhtml('<p><b>two</b>\n<i>words</i></p>'));
  expect(P.serializeXml(rootOf(xhtml('<p><b>un</b><i>real</i></p>')), { indent: 1 })).toBe(
    xhtml('\n <p><b>un</b><i>real</i></p>\n'),
  );
});

it('writes a surrogate pair that two Text nodes share', () => {
  const halves = ['a\ud83d', '', '\ude00\ud83d', '\ude01'];
  expect(P.serializeXml(P.element('r', [P.attribute('k', halves)], halves))).toBe('<r k="a😀😁">a😀😁</r>');
  expectError(
    () => P.serializeXml(P.element('r', {}, '\ud83d', P.comment(''), '\ude00')),
    'InvalidStateError',
  );
});

describe('an empty XHTML element', () => {
  const doc = P.parseXml(xhtml('<script>x</script>'));
  const hintless = P.parseXml(xhtml('<script>x</script>'), { spelling: false });
  const h = P.inNamespace(P.HTML_NAMESPACE);

  it.each([
    P.produceNode(doc, (draft: any) => draft.childNodes[0].childNodes[0].childNodes.pop()),
    P.updateAll(hintless, 'script', (script) => P.setTextContent(script, '')),
    P.edit(hintless, (draft) => draft.querySelector('script')?.replaceChildren()),
    P.edit(doc, (draft) =>
      draft.documentElement?.replaceChildren(draft.createElementNS(P.HTML_NAMESPACE, 'script')),
    ),
    h('div', {}, h('script')),
  ])('has an end tag if it is new or emptied: %#', (tree) =>
    expect(P.serializeXml(tree)).toBe(xhtml('<script></script>')),
  );

  it('stays as it was parsed, and has none if it is void', () => {
    expect(P.serializeXml(P.fromJSON(viaJson(P.parseXml(xhtml('<script/>')))))).toBe(xhtml('<script/>'));
    expect(P.serializeXml(h('div', {}, h('br')))).toBe(xhtml('<br/>'));
  });
});
