// What is remembered about a record must never show: each answer is that of a copy which nothing has seen.

import fc from 'fast-check';
import * as P from 'persistent-dom';
import { compileDtd, compileRelaxNg } from 'persistent-dom/validate';
import { evaluate } from 'persistent-dom/xpath';
import { describe, expect, it } from 'vitest';
import { checker, declaringElements, plainElements, richElements } from './support/arbitraries.js';
import { randomEdit, randomPlace } from './support/edits.js';
import { viaJson } from './support/helpers.js';
import { randomness } from './support/random.js';

const check = checker(12);
const unseen = (root) => P.fromJSON(viaJson(root));

/** What a serializer gives, or why it refuses the tree. */
function outcome(action) {
  try {
    return action();
  } catch (error: any) {
    if (error.name !== 'InvalidStateError') throw error;
    return `${error}`;
  }
}

/** Wide enough for the writer to keep the text of each child. */
const wide = (parts) =>
  P.element(
    'list',
    {},
    Array.from({ length: 33 }, (_, i) => P.element('item', {}, parts[i % parts.length])),
  );
const subtrees = fc
  .array(fc.oneof(richElements, declaringElements), { minLength: 1, maxLength: 3 })
  .map(wide);

const SETTINGS = [
  '<!DOCTYPE r [<!ENTITY e "value">]><r/>',
  '<r/>',
  '<r xmlns:p="urn:1" xmlns:q="urn:2"/>',
  '<r xmlns:p="urn:2" xmlns:NS1="urn:1"/>',
  '<r xmlns="urn:1"/>',
  '<!DOCTYPE r [<!ENTITY e "other">]><r/>',
  '<!DOCTYPE r [<!ATTLIST a xmlns:p CDATA "urn:3" b NMTOKENS "a">]><r/>',
  '<?xml version="1.1"?><r/>',
  '<?xml version="1.0" encoding="US-ASCII"?><r/>',
  '<?xml version="1.0" encoding="ISO-8859-1"?><r/>',
  '<?xml version="1.0" encoding="UTF-16"?><r/>',
  '<?xml version="1.0"?>\r\n<r/>',
].map((source) => P.parseXml(source));

const placedIn = (setting, subtree) =>
  P.updateAt(setting, [setting.childNodes.length - 1], (root: P.ElementNode) => P.appendChild(root, subtree));

describe('a subtree that was saved before', () => {
  const WAYS = [
    (root) => P.serializeXml(root),
    (root) => Buffer.from(P.encodeXml(root)).toString('latin1'),
    (root) => P.serializeXml(root, { spelling: false }),
    (root) => P.serializeXml(root, { indent: 1 }),
    (root) => P.serializeHtml(root),
    (root) => JSON.stringify(P.locate(root, [])),
    (root) => JSON.stringify(P.locate(root, [], { indent: 1 })),
  ];

  it('is written as a new one is, under other namespaces, another DTD or another encoding', () => {
    check(
      subtrees,
      fc.shuffledSubarray(SETTINGS, { minLength: 4, maxLength: 4 }),
      fc.constantFrom(...WAYS),
      fc.constantFrom(...WAYS),
      (subtree, settings, one, other) => {
        for (const root of settings.map((setting) => placedIn(setting, subtree)))
          for (const save of [one, other])
            expect(outcome(() => save(root))).toBe(outcome(() => save(unseen(root))));
      },
    );
  });

  it('is written as a new one is after each of some edits', () => {
    check(subtrees, fc.nat(), (subtree, seed) => {
      const random = randomness(seed);
      let root = placedIn(SETTINGS[0], subtree);
      for (let step = 0; step < 3; step++, root = randomEdit(root, random))
        expect(outcome(() => P.serializeXml(root))).toBe(outcome(() => P.serializeXml(unseen(root))));
    });
  });
});

describe('a subtree that was searched before', () => {
  const SELECTORS = ['a', 'p|d', 'b > a', 'c, new', 'item a[b]', ':not(a) + *', 'A', 'item:has(d)'];
  const found = (root) => [
    SELECTORS.map((selector) => P.select(root, selector).map(P.pathOf)),
    P.view(root).getElementsByTagName('p:c').length,
    evaluate(root, 'count(.//b/*)'),
  ];

  it('gives what a new one gives, wherever it stands and after each of some edits', () => {
    check(subtrees, fc.constantFrom(...SETTINGS), fc.nat(), (subtree, setting, seed) => {
      found(subtree);
      const root = randomEdit(placedIn(setting, subtree), randomness(seed));
      expect(found(root)).toEqual(found(unseen(root)));
    });
  });

  it('gives the elements that match, whether built, parsed or in the middle of an edit', () => {
    check(plainElements, fc.constantFrom(...SELECTORS), fc.nat(), (built, selector, seed) => {
      for (const root of [built, P.parseXml(P.serializeXml(built))]) {
        const matching = [...P.walk(root)].slice(1).filter((cursor) => P.matches(cursor, selector));
        expect(P.select(root, selector).map(P.pathOf)).toEqual(matching.map(P.pathOf));
        P.edit(root, (draft) => {
          const all = [...draft.querySelectorAll('*')];
          const added = all[seed % all.length]?.appendChild(all[0].ownerDocument.createElement('new'));
          expect(draft.querySelector('new') ?? undefined).toBe(added);
        });
      }
    });
  });

  it('shows nothing of it', () => {
    const root = wide([P.element('a', {}, 'text')]);
    const keys = () => [...P.walk(root)].map(({ node }) => Reflect.ownKeys(node));
    const before = keys();
    found(root);
    P.serializeXml(root);
    P.locate(root, []);
    expect(keys()).toEqual(before);
  });
});

describe('the operations of an edit', () => {
  it('are committed as a copy of them is, also to another tree', () => {
    const typed = (root) =>
      P.editWithOperations(root, (p: any) => p.firstChild.insertData(1, 'x')).operations;
    const [one, other] = ['ab', 'cd'].map((text) => P.createHistory(P.element('p', {}, text)));
    const operations = typed(one.present);
    for (const history of [other, one])
      expect(P.commit(history, operations)).toEqual(P.commit(history, viaJson(operations)));
    expect(P.textContent(P.commit(other, operations).present)).toBe('cxd');
  });
});

describe('a subtree that normalizeDocument has seen before', () => {
  const PARAMETERS = [
    {},
    { comments: false },
    { entities: false, 'cdata-sections': false },
    { namespaces: false },
    { 'namespace-declarations': false },
    { 'check-character-normalization': true, 'split-cdata-sections': false },
    { 'element-content-whitespace': false, 'normalize-characters': true },
  ];
  const withId = (name) =>
    compileDtd(
      `<!ELEMENT r ANY><!ELEMENT list (item*)><!ELEMENT item ANY><!ATTLIST item ${name} ID #IMPLIED>`,
    );
  /** They differ in which attribute is an ID. The third was not read, so it can't tell. */
  const SCHEMAS = [
    withId('a'),
    withId('edited'),
    compileDtd(P.parseXml('<!DOCTYPE r SYSTEM "r.dtd"><r/>')),
    compileRelaxNg('element r { element list { element item { attribute a { xsd:ID }? }* } }'),
    null,
  ];
  const validating = fc
    .tuple(fc.constantFrom('validate', 'validate-if-schema'), fc.constantFrom(...PARAMETERS))
    .map(([flag, others]) => ({ ...others, [flag]: true }));

  /** Gives some element an attribute, which the user marks as an ID or doesn't. */
  function withIdEdit(root, random) {
    const [name, value] = [random.pick(['a', 'edited']), random.pick(['k', 'l', '1'])];
    return P.updateAt(root, P.pathOf(randomPlace(root, random)).slice(0, 1 + random.below(2)), (node) =>
      P.isElement(node)
        ? P.setIdAttribute(P.setAttribute(node, name, value), name, random.below(3) > 0)
        : node,
    );
  }

  function normalized(root, parameters) {
    const errors = [];
    const tree = P.normalizeDocument(root, { ...parameters, 'error-handler': (error) => errors.push(error) });
    return { tree, errors };
  }

  it('gives the tree and the errors that a new one does, after edits and under other parameters, namespaces or DTDs', () => {
    const ways = fc.array(fc.tuple(fc.constantFrom(...SETTINGS), fc.constantFrom(...PARAMETERS)), {
      minLength: 4,
      maxLength: 4,
    });
    check(subtrees, ways, fc.nat(), (first, steps, seed) => {
      const random = randomness(seed);
      let subtree = first;
      for (const [setting, parameters] of [...steps, ...steps.toReversed()]) {
        const root = placedIn(setting, subtree);
        const warm = normalized(root, parameters);
        expect(warm).toEqual(normalized(unseen(root), parameters));
        const result = P.documentElement(warm.tree).childNodes[0];
        subtree = random.pick([() => subtree, () => result, () => randomEdit(result, random)])();
      }
    });
  });

  it('gives the IDs and the errors that a new one does when it validates, after edits and under other schemas', () => {
    check(
      subtrees,
      fc.constantFrom(...SETTINGS),
      validating,
      fc.nat(),
      (first, setting, parameters, seed) => {
        const random = randomness(seed);
        let subtree = withIdEdit(withIdEdit(first, random), random);
        for (let step = 0; step < 6; step++) {
          const root = placedIn(setting, subtree);
          const now = step % 3 === 2 ? {} : { ...parameters, schema: random.pick(SCHEMAS) };
          const warm = normalized(root, now);
          expect(warm).toEqual(normalized(unseen(root), now));
          const result = P.documentElement(warm.tree).childNodes[0];
          subtree = random.pick([(same) => same, () => subtree, randomEdit, withIdEdit])(result, random);
        }
      },
    );
  });
});
