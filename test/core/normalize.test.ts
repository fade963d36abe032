import { produce } from 'immer';
import * as P from 'persistent-dom';
import { attribute, cdata, comment, element, normalize, text } from 'persistent-dom';
import * as slimdom from 'slimdom';
import { describe, expect, it } from 'vitest';
import { check, plainElements } from '../support/arbitraries.js';
import { isDeepFrozen, viaJson } from '../support/helpers.js';

describe('normalize', () => {
  it('merges a run and drops empty text', () => {
    expect(normalize(element('foo', {}, '', 'Hello ', 'wor', 'ld'))).toEqual(
      element('foo', {}, 'Hello world'),
    );
    expect(normalize(element('r', {}, '', element('e', {}, ''), 'a', '', 'b'))).toEqual(
      element('r', {}, element('e'), 'ab'),
    );
  });

  it.each([
    element('r', {}, 'a', cdata(''), cdata('b'), comment(''), comment(''), 'c'),
    element('r', {}, 'a', P.entityReference('e', 'x', 'y'), 'b', P.processingInstruction('p'), 'c'),
    P.parseXml('<p> a\n </p>'),
    text(''),
  ])('returns what is normal as it is', (node) => {
    expect(normalize(node)).toBe(node);
    expect(P.isNormalized(node)).toBe(true);
  });

  it('reuses the siblings of a merged run, and a text that only had empty neighbours', () => {
    const [note, word] = [element('note', {}, 'kept'), text('c')];
    const result = normalize(element('p', {}, 'a', '', 'b', note, '', word, ''));
    expect(result).toEqual(element('p', {}, 'ab', note, 'c'));
    expect(result.childNodes[1]).toBe(note);
    expect(result.childNodes[2]).toBe(word);
  });

  it("reaches an attribute's children and a template's content", () => {
    const split = attribute('when', 'Yes', 'terday', '');
    expect(P.childNodes(split)).toHaveLength(3);
    expect(P.childNodes(normalize(element('e', [split])).attributes[0])).toEqual([text('Yesterday')]);
    expect(normalize(P.elementNS(P.HTML_NAMESPACE, 'template', {}, 'a', 'b')).content).toEqual(
      P.fragment('ab'),
    );
  });

  it('merges first and then composes characters', () => {
    const split = normalize(element('p', { a: 'e\u0301' }, 'e', '\u0301'));
    expect(P.isNormalized(split, { characters: true })).toBe(false);
    expect(normalize(split, { characters: true })).toEqual(element('p', { a: '\u00e9' }, '\u00e9'));
  });

  it('is right on a copy of a normal record', () => {
    const normal = normalize(element('r', {}, element('p', {}, 'a')));
    const expected = element('r', {}, element('p', {}, 'ab'));
    const paragraph = normal.childNodes[0] as P.ElementNode;
    expect(
      normalize({ ...normal, childNodes: [{ ...paragraph, childNodes: [text('a'), text('b')] }] }),
    ).toEqual(expected);
    expect(
      normalize(produce(normal, (draft: any) => void draft.childNodes[0].childNodes.push(text('b')))),
    ).toEqual(expected);
  });

  it("doesn't trust a record that is only frozen on the outside", () => {
    const children = [text('a')];
    const shell = Object.freeze({ ...element('p'), childNodes: children });
    expect(isDeepFrozen(normalize(shell))).toBe(true);
    children.push(text('b'));
    expect(normalize(shell)).toEqual(element('p', {}, 'ab'));
  });

  it('finds every one of several edits', () => {
    let doc = P.parseXml('<r><a>1</a><b>2</b><c>3</c></r>');
    for (const index of [0, 2, 0]) doc = P.updateAt(doc, [0, index], (node) => P.appendChild(node, 'x'));
    expect(normalize(doc)).toEqual(P.parseXml('<r><a>1xx</a><b>2</b><c>3x</c></r>'));
  });

  it('agrees with slimdom on random trees', () => {
    const shape = (node) => [node.nodeType, node.data, ...[...(node.childNodes ?? [])].map(shape)];
    const owner = new slimdom.Document();
    const build = (node) => {
      if (node.nodeType === 7) return owner.createProcessingInstruction(node.target, node.data);
      if (node.nodeType !== 1) {
        return owner[{ 3: 'createTextNode', 4: 'createCDATASection', 8: 'createComment' }[node.nodeType]](
          node.data,
        );
      }
      const built = owner.createElementNS(node.namespaceURI, node.nodeName);
      built.append(...node.childNodes.map(build));
      return built;
    };
    check(plainElements, (tree) => {
      const theirs = build(tree);
      theirs.normalize();
      expect(shape(normalize(tree))).toEqual(shape(theirs));
      expect(shape(normalize(viaJson(tree)))).toEqual(shape(theirs));
    });
  });
});

describe('stripIndentation', () => {
  it('leaves text, mixed content and preserved space', () => {
    const kept = '<p><b>a</b> <i>b</i></p><v>\n</v><t xml:space="preserve">\n<s/>\n</t><m>x<n>\n<o/></n></m>';
    expect(
      P.serializeXml(P.stripIndentation(P.parseXml(`<r>\n  <a>\n    <b/>\n  </a>\n${kept}\n</r>`))),
    ).toBe(`<r><a><b/></a>${kept}</r>`);
  });
});
