import fc from 'fast-check';
import * as P from 'persistent-dom';
import {
  createDraft,
  edit,
  element,
  finishDraft,
  parseHtml,
  parseXml,
  serializeXml,
  view,
} from 'persistent-dom';
import { describe, expect, it, vi } from 'vitest';
import { check, documents } from '../support/arbitraries.js';
import { LARGE } from '../support/cases.js';
import { nodesIn, perform, randomCall, SOURCES } from '../support/dom-calls.js';
import { expectError, isDeepFrozen, newNodes, viaJson } from '../support/helpers.js';
import { randomness } from '../support/random.js';

const source = "<r><a  k='1'>x&#65;</a><b/></r>";
const doc = parseXml(source);
const level3 = { standard: 'level3' } as const;
const after = (recipe, root = doc, options?) => serializeXml(edit(root, recipe, options));

describe('edit', () => {
  it('gives a frozen tree that shares all it did not touch, spelled as before', () => {
    const result = edit(doc, (d) => d.querySelector('a')?.append('!'));
    expect(serializeXml(result)).toBe(source.replace('</a>', '!</a>'));
    expect(newNodes(doc, result).map(P.nodeName)).toEqual(['#document', 'r', 'a', '#text']);
    expect(isDeepFrozen(result)).toBe(true);
    expect(after((d) => Object.assign(d.querySelector('a'), { textContent: 'yA' }))).toBe(
      source.replace('x', 'y'),
    );
  });

  it('gives the same root if nothing changed in the end', () => {
    const recipe = (d) => {
      const a = d.querySelector('a');
      a.setAttribute('k', '2');
      a.setAttribute('k', '1');
      a.parentNode.prepend(a);
      d.createElement('loose').append('x');
    };
    expect(edit(doc, recipe)).toBe(doc);
  });

  it('ends its draft, also when the recipe throws or is async', () => {
    let leaked: any;
    const failing = (d) => {
      leaked = d;
      throw new RangeError('stop');
    };
    expectError(() => edit(doc, failing), 'RangeError');
    expectError(() => leaked.documentElement.remove(), 'InvalidStateError', 'finished');
    expectError(() => edit(doc, async () => {}), 'TypeError', 'createDraft and finishDraft');
  });

  it('can wait between createDraft and finishDraft', async () => {
    const draft = createDraft(doc);
    draft.querySelector('b')?.append(await Promise.resolve('late'));
    expect(P.snapshot(draft.querySelector('b') as P.DraftElement)).toEqual(element('b', {}, 'late'));
    expect(P.textContent(finishDraft(draft).childNodes[0])).toBe('xAlate');
    expectError(() => finishDraft(draft), 'InvalidStateError', 'twice');
  });

  it('takes a lone element or a fragment, and frozen children without copying them', () => {
    const child = element('c', {}, 'text');
    expect(edit(element('r'), (r) => r.append(child, child)).childNodes[1]).toBe(child);
    expect(edit(P.fragment(), (f: any) => f.append(f.ownerDocument.createElement('c')))).toEqual(
      P.fragment(element('c')),
    );
    expectError(
      () => edit(child, (c: any) => c.ownerDocument.createElement('w').append(c)),
      'HierarchyRequestError',
      'root of its draft',
    );
  });

  it('makes two nodes of one value that stands twice, and keeps the identity of each', () => {
    const twin = element('t');
    const recipe = (r) => {
      expect(r.firstChild).not.toBe(r.lastChild);
      expect(r.firstChild.nextSibling).toBe(r.childNodes[1]);
      r.lastChild.id = 'second';
    };
    expect(after(recipe, element('r', {}, twin, twin) as any)).toBe('<r><t/><t id="second"/></r>');
  });

  it('moves a node from one draft to another', () => {
    const [from, to]: any[] = [createDraft(doc), createDraft(parseXml('<s/>'))];
    to.documentElement.append(from.querySelector('a'));
    to.querySelector('a').firstChild.appendData('!');
    expect([from, to].map((draft) => serializeXml(finishDraft(draft)))).toEqual([
      '<r><b/></r>',
      "<s><a  k='1'>x&#65;!</a></s>",
    ]);
  });

  it('has a read-only view', () => {
    expect(view(doc).querySelector('a')?.getAttribute('k')).toBe('1');
    expectError(
      () => view(doc).querySelector('a')?.setAttribute('k', '2'),
      'NoModificationAllowedError',
      'view',
    );
  });

  it('gives operations that lead to the new root, and back', () => {
    const starts = fc.oneof(
      documents,
      fc.constantFrom(doc, parseXml(SOURCES['application/xml']), parseHtml(SOURCES['text/html'])),
    );
    check(starts, fc.nat(), fc.constantFrom('browser', 'level3'), (start, seed, standard) => {
      const random = randomness(seed);
      const recipe = (draft) => {
        const nodes = nodesIn(draft);
        for (let step = 0; step < 40; step++) perform(nodes, randomCall(nodes, random));
        if (random.below(2)) draft.normalizeDocument();
      };
      const { root, operations } = P.editWithOperations(start, recipe, { standard });
      expect(P.fromJSON(viaJson(root))).toStrictEqual(root);
      expect(P.apply(start, viaJson(operations))).toStrictEqual(root);
      expect(P.apply(root, P.invert(operations))).toStrictEqual(start);
    });
  });
});

describe('live lists', () => {
  it('always hold what a new search finds', () => {
    check(fc.nat(), (seed) => {
      const random = randomness(seed);
      const draft: any = createDraft(parseHtml(SOURCES['text/html']));
      const { body } = draft;
      const searches = [
        () => draft.getElementsByTagName('*'),
        () => body.getElementsByClassName('x'),
        () => body.getElementsByTagName('b'),
      ];
      const lists = searches.map((search) => search());
      const nodes = nodesIn(draft);
      const indexes = (list) =>
        [...list].map((node) => (nodes.includes(node) ? nodes.indexOf(node) : nodes.push(node) - 1));
      for (let step = 0; step < 40; step++) {
        perform(nodes, randomCall(nodes, random));
        if (random.below(3) === 0) continue;
        expect(lists.map(indexes)).toEqual(searches.map((search) => indexes(search())));
        expect(indexes(body.children)).toEqual(
          indexes([...body.childNodes].filter((node) => node.nodeType === 1)),
        );
      }
    });
  });

  it('work as arrays do', () => {
    const { childNodes, firstChild }: any = view(doc).documentElement;
    expect(Array.prototype.map.call(childNodes, (node) => node.nodeName)).toEqual(['a', 'b']);
    expect([
      Object.keys(childNodes),
      childNodes[2],
      childNodes.item(2),
      firstChild.attributes.k.value,
    ]).toEqual([['0', '1'], undefined, null, '1']);
  });

  it('stay right through many changes at both ends and in between', () => {
    const result = edit(element('r'), (r: any) => {
      const items = r.getElementsByTagName('i');
      for (let n = 0; items.length < LARGE; n++) r.appendChild(r.ownerDocument.createElement('i')).id = n;
      for (let n = 0; n < items.length; n++) items[n].append(element('child'));
      for (let n = 0; n < LARGE; n++) r.setAttribute(`a${n}`, '');
      for (let item = r.firstChild; item; item = item.nextSibling.nextSibling) item.after('text');
      while (items.length > 1) items[0].remove();
      r.normalize();
    });
    expect(result.attributes.length).toBe(LARGE);
    expect(result.childNodes.map(P.nodeName)).toEqual(['#text', 'i', '#text']);
    expect(P.getAttribute(result.childNodes[1] as P.ElementNode, 'id')).toBe(`${LARGE - 1}`);
  });

  it('build, clone and normalize a very deep tree', () => {
    const result = edit(element('r'), (r: any) => {
      let leaf = r;
      for (let depth = 0; depth < LARGE; depth++) {
        leaf = leaf.appendChild(r.ownerDocument.createElement('e'));
      }
      leaf.append('a', 'b');
      r.normalize();
      r.append(r.firstChild.cloneNode(true));
    });
    expect([P.textContent(result), P.isNormalized(result)]).toEqual(['abab', true]);
  });
});

describe('the two standards', () => {
  it.each([
    [(d) => d.documentElement.getAttribute('none'), null, ''],
    [(d) => d.createElement('e').localName, 'e', null],
    [
      (d) => d.documentElement.appendChild(createDraft(doc).createElement('e')).nodeName,
      'e',
      'WrongDocumentError',
    ],
    [(d) => d.createTextNode('ab').substringData(0, -1), 'ab', 'IndexSizeError'],
    [(d) => d.createElementNS('u', 'a:').nodeName, 'InvalidCharacterError', 'NamespaceError'],
  ])('differ in case %#', (probe, browser, old) => {
    const outcome = (options) => {
      try {
        return probe(createDraft(doc, options));
      } catch (error) {
        return (error as Error).name;
      }
    };
    expect([outcome({}), outcome(level3)]).toEqual([browser, old]);
  });
});

describe('what browsers dropped', () => {
  const subset = '<!DOCTYPE r [<!ENTITY e "v"><!ATTLIST c d CDATA "1" i ID #IMPLIED>]>';
  const declared = parseXml(`${subset}<r>a&e;b<c d="2"/></r>`, { entityReferences: 'keep' });

  it('has defaults that appear and reappear', () => {
    const draft: any = createDraft(declared);
    const c = draft.querySelector('c');
    c.removeAttribute('d');
    c.setAttribute('i', 'x');
    expect([
      c.getAttribute('d'),
      c.attributes.d.specified,
      draft.createElement('c').getAttribute('d'),
    ]).toEqual(['1', false, '1']);
    expect([draft.getElementById('x') === c, c.attributes.i.schemaTypeInfo.typeName]).toEqual([true, 'ID']);
    expect(serializeXml(finishDraft(draft))).toBe(`${subset}<r>a&e;b<c i="x"/></r>`);
  });

  it('has read-only entities, and text that reaches through them', () => {
    const recipe = (d) => {
      const [text, reference] = d.documentElement.childNodes;
      expectError(() => reference.firstChild.appendData('x'), 'NoModificationAllowedError', 'read-only');
      expect([text.wholeText, d.doctype.entities.getNamedItem('e').textContent]).toEqual(['avb', 'v']);
      text.replaceWholeText('new');
      d.querySelector('c').attributes.d.appendChild(d.createEntityReference('e'));
    };
    expect(after(recipe, declared)).toBe(`${subset}<r>new<c d="2&e;"/></r>`);
  });

  it('has user data with handlers, beside what the record stores', () => {
    const draft = createDraft(P.setUserData(element('r'), 'stored', 1));
    const handler = vi.fn();
    draft.setUserData('live', handler, handler);
    const copy = draft.cloneNode();
    expect(handler.mock.calls[0].map((value) => value === copy || value === draft || value)).toEqual([
      1,
      'live',
      handler,
      true,
      true,
    ]);
    expect([draft.getUserData('stored'), copy.getUserData('live'), finishDraft(draft).userData]).toEqual([
      1,
      null,
      { stored: 1 },
    ]);
  });
});

describe('HTML', () => {
  it('has a base, styles and links', () => {
    const page: any = createDraft(
      parseHtml('<base href="/docs/"><a href="x" style="color:red; content: \';\'">', {
        documentURI: 'http://example.org/',
      }),
    );
    const link = page.body.firstChild;
    link.style.fontSize = '2em';
    link.style.color = 'blue; top: 0';
    expect([link.baseURI, link.href]).toEqual(['http://example.org/docs/', 'http://example.org/docs/x']);
    expect(link.getAttribute('style')).toBe("color: red; content: ';'; font-size: 2em;");
  });
});

it('keeps identity and sharing when most of a long list is reached', () => {
  const root = P.element(
    'r',
    {},
    Array.from({ length: 1000 }, () => P.element('i')),
  );
  expect(P.edit(root, (r) => [...r.childNodes])).toBe(root);
  const edited = P.edit(root, (r) => {
    const early = r.children[3];
    early.id = 'early';
    expect([...r.childNodes][3]).toBe(early);
    expect(early.nextSibling).toBe(r.childNodes[4]);
    r.children[900].id = 'late';
  });
  const changed = edited.childNodes.flatMap((child, index) =>
    child === root.childNodes[index] ? [] : index,
  );
  expect(changed).toEqual([3, 900]);
});

describe('what libraries expect', () => {
  it('lets a view be normalized if it is normal, and its copies be changed', () => {
    const viewed = P.view(P.element('p', {}, P.element('b', {}, 'x')));
    viewed.normalize();
    const copy = viewed.cloneNode(true);
    copy.firstElementChild?.append('y');
    expect([viewed.textContent, copy.textContent]).toEqual(['x', 'xy']);
    expectError(() => copy.append(viewed.children[0]), 'NoModificationAllowedError');
    expectError(() => P.view(P.element('p', {}, 'a', 'b')).normalize(), 'NoModificationAllowedError');
  });

  it('counts and lists the declarations of a style', () => {
    const { style } = P.view(P.element('p', { style: 'font-weight: bold; color: red' }));
    expect([style.length, style.item(0), style[1], style.item(2)]).toEqual([2, 'font-weight', 'color', '']);
  });

  it('gives a document a declaration when its version is set', () => {
    const doc = P.edit(P.xmlDocument(P.element('r')), (draft) => {
      draft.xmlVersion = '1.0';
    });
    expect(P.serializeXml(doc)).toBe('<?xml version="1.0"?><r/>');
  });

  it('leaves an xmlns that contradicts its element out of outerHTML', () => {
    const draft = P.createDraft(
      P.elementNS('urn:a', 'r', {}, P.setAttribute(P.element('c'), 'xmlns', 'urn:b')),
    );
    expect([draft.children[0].outerHTML, draft.outerHTML]).toEqual([
      '<c/>',
      '<r xmlns="urn:a"><c xmlns=""/></r>',
    ]);
  });
});
