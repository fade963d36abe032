import * as P from 'persistent-dom';
import {
  allowedAttributes,
  allowedElements,
  allowedValues,
  compileRelaxNg,
  validate,
} from 'persistent-dom/validate';
import { expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import {
  ATTRIBUTES,
  compactSyntax,
  isInstance,
  NAMES,
  placeholder,
  randomGrammar,
  randomInstance,
  VALUES,
} from '../support/grammars.js';
import { viaJson } from '../support/helpers.js';
import { randomAuthorEdit } from '../support/mistakes.js';
import { randomness } from '../support/random.js';

function forEachGrammar(count: number, check) {
  for (let seed = 0; seed < cases(count); seed++) {
    const random = randomness(seed);
    const definitions = randomGrammar(random);
    const source = compactSyntax(definitions);
    const doc = P.xmlDocument(randomInstance(definitions[0], random));
    if (P.select(doc, '*').length > 80) continue;
    const compile = () => compileRelaxNg(source, { compact: true });
    const isValid = (tree) => isInstance(P.documentElement(tree), definitions[0]);
    const about = (tree) => `seed ${seed}\n${source}\n${P.serializeXml(tree)}`;
    check({ random, doc, definitions, compile, isValid, about });
  }
}

it('finds errors in just the invalid trees, at paths that exist and in their order, and the same whatever it has seen before', () => {
  const counts = { true: 0, false: 0 };
  forEachGrammar(120, ({ random, doc, compile, isValid, about }) => {
    const schema = compile();
    for (let [step, tree] = [0, doc]; step < 6; step++) {
      const errors = validate(tree, schema);
      expect(errors.length === 0, about(tree)).toBe(isValid(tree));
      const order = [...P.walk(tree)].flatMap((place) => [
        `${P.pathOf(place)}`,
        ...((place.node as any).attributes ?? []).map((_, i) => `${P.pathOf(place)},@${i}`),
      ]);
      const positions = errors.map(({ path }) => order.indexOf(`${path}`));
      expect(positions, about(tree)).toEqual(positions.filter((at) => at >= 0).sort((a, b) => a - b));
      expect(errors, about(tree)).toEqual(validate(viaJson(tree), compile()));
      counts[`${errors.length === 0}`]++;
      tree = randomAuthorEdit(random.below(2) ? tree : doc, random);
    }
  });
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(cases(120));
});

it('offers each element that is accepted at a place, and no other', () => {
  let offers = 0;
  forEachGrammar(150, ({ random, doc, compile, isValid, about }) => {
    const schema = compile();
    for (let step = 0; step < 5; step++) {
      const place = random.pick(P.select(doc, '*'));
      const [path, offset] = [P.pathOf(place), random.below(place.node.childNodes.length + 1)];
      const inserting = (name) =>
        P.updateAt(doc, path, (node: P.ElementNode) => ({
          ...node,
          childNodes: node.childNodes.toSpliced(offset, 0, placeholder(name)),
        }));
      const offered = allowedElements(doc, { path, offset }, schema).map(({ nodeName }) => nodeName);
      expect(offered, `${about(doc)}\nat ${path}: ${offset}`).toEqual(
        NAMES.filter((name) => isValid(inserting(name))),
      );
      offers += offered.length;
    }
  });
  expect(offers).toBeGreaterThan(cases(150));
});

it('offers the same elements while attributes are wrong', () => {
  let offers = 0;
  forEachGrammar(300, ({ random, doc, definitions, compile, about }) => {
    // Where a name has several definitions, a mistake leaves open which was meant.
    if (definitions.length > NAMES.length) return;
    const schema = compile();
    const wrong = P.updateAll(doc, '*', (node) =>
      random.below(2) ? P.setAttribute(node, 'j', 'typo') : node,
    );
    for (let step = 0; step < 5; step++) {
      const place = random.pick(P.select(doc, '*'));
      const point = { path: P.pathOf(place), offset: random.below(place.node.childNodes.length + 1) };
      const offered = allowedElements(wrong, point, schema);
      expect(offered, `${about(wrong)}\nat ${JSON.stringify(point)}`).toEqual(
        allowedElements(doc, point, schema),
      );
      offers += offered.length;
    }
  });
  expect(offers).toBeGreaterThan(cases(50));
});

it('offers each attribute and value that is accepted, and no other', () => {
  let offers = 0;
  forEachGrammar(150, ({ random, doc, compile, isValid, about }) => {
    const schema = compile();
    for (let step = 0; step < 3; step++) {
      const place = random.pick(P.select(doc, '*'));
      const path = P.pathOf(place);
      const accepted = (name) =>
        VALUES.filter((value) =>
          isValid(
            P.updateAt(doc, path, (node: P.ElementNode) =>
              P.setUserData(P.setAttribute(node, name, value), 'isDraft', true),
            ),
          ),
        );
      const absent = ATTRIBUTES.filter(
        (name) => !P.hasAttribute(place.node, name) && accepted(name).length > 0,
      );
      const context = `${about(doc)}\nat ${path}`;
      expect(
        allowedAttributes(doc, path, schema).map(({ nodeName }) => nodeName),
        context,
      ).toEqual(absent);
      for (const name of ATTRIBUTES) {
        const { values, others } = allowedValues(doc, path, name, schema);
        expect([values.toSorted(), others], `${context}: ${name}`).toEqual([accepted(name), false]);
        offers += values.length;
      }
    }
  });
  expect(offers).toBeGreaterThan(cases(150));
});

it('finds the doubled and absent IDs of each version, in whatever order the versions come', () => {
  const schema = compileRelaxNg(
    'start = e\ne = element e { attribute id { xsd:ID }?, attribute to { xsd:IDREFS }?, e* }',
    { compact: true },
  );
  for (let seed = 0; seed < cases(30); seed++) {
    const { below, pick } = randomness(seed);
    const id = () => `i${below(8)}`;
    const versions = [P.xmlDocument(P.element('e'))];
    for (let step = 0; step < 30; step++) {
      const base = pick([versions.at(-1), pick(versions)]);
      const place = pick(P.select(base, '*'));
      const edits = [
        (node) => P.appendChild(node, P.element('e', { id: id() })),
        (node) => P.setAttribute(node, 'to', `${id()} ${id()}`),
        (node) => P.removeAttribute(node, 'id'),
        (node) => (place.parent.parent ? pick([null, [node, node]]) : node),
      ];
      const tree = P.updateAt(base, P.pathOf(place), pick(edits));
      versions.push(tree);
      const ids = new Set(P.select(tree, '[id]').map(({ node }) => P.getAttribute(node, 'id')));
      const seen = new Set();
      const expected = P.select(tree, '*').flatMap((cursor) =>
        cursor.node.attributes.flatMap(({ nodeName, value }, index) => {
          const faults =
            nodeName === 'id'
              ? Number(seen.size === seen.add(value).size)
              : [...new Set(value.split(' '))].filter((one) => !ids.has(one)).length;
          return Array(faults).fill([...P.pathOf(cursor), `@${index}`]);
        }),
      );
      expect(
        validate(tree, schema).map(({ path }) => path),
        `seed ${seed}`,
      ).toEqual(expected);
    }
  }
});
