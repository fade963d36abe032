/** Small random schemas, with a matcher that tries every way and shares nothing with the validator. */

import * as P from 'persistent-dom';

const NAMES = ['a', 'b', 'c', 'd'];
const ATTRIBUTES = ['j', 'k'];
export const VALUES = ['x', 'y', 'z'];
export { ATTRIBUTES, NAMES };

/** Several definitions have one name, and content models may be ambiguous. */
export function randomGrammar({ below, pick }) {
  const definitions = Array.from({ length: 4 + below(4) }, (_, i): any => ({
    id: `d${i}`,
    name: NAMES[i] ?? pick(NAMES),
  }));
  const ref = (definition) => ({ type: 'ref', definition });
  const model = (depth: number, from: number) => {
    const kind = depth === 0 ? 0 : below(8);
    const later = definitions.slice(from);
    const parts = () => Array.from({ length: 2 + below(2) }, () => model(depth - 1, from));
    if (kind < 2) return later.length > 0 ? ref(pick(later)) : { type: 'empty' };
    if (kind === 2) return { type: '|', parts: parts() };
    if (kind === 3) return { type: ',', parts: parts() };
    // Only what is optional may recurse, so each definition has an instance.
    if (kind < 6) return { type: pick(['?', '*']), part: model(depth - 1, 0) };
    if (kind === 6) return { type: '+', part: model(depth - 1, from) };
    const names = new Map(later.filter(() => below(2)).map((one) => [one.name, one]));
    const each = [...names.values()].map((one) =>
      below(2) ? ref(one) : { type: pick(['?', '*']), part: ref(one) },
    );
    return each.length > 1 ? { type: '&', parts: each } : { type: 'text' };
  };
  definitions.forEach((definition, i) => {
    definition.content = model(i === 0 ? 3 : below(3), i + 1);
    definition.attributes = ATTRIBUTES.filter(() => below(3) === 0).map((name) => ({
      name,
      isOptional: below(2) === 0,
      values: VALUES.filter((_, index) => index === 0 || below(2)).map((value) =>
        below(3) ? value : pick(VALUES),
      ),
    }));
  });
  return definitions;
}

export function compactSyntax(definitions) {
  const write = (model) => {
    if (model.parts) return `(${model.parts.map(write).join(` ${model.type} `)})`;
    return model.part ? `(${write(model.part)})${model.type}` : (model.definition?.id ?? model.type);
  };
  const attribute = ({ name, values, isOptional }) =>
    `attribute ${name} { ${values.map((value) => `"${value}"`).join(' | ')} }${isOptional ? '?' : ''}, `;
  const lines = definitions.map(
    ({ id, name, attributes, content }) =>
      `${id} = element ${name} { ${attributes.map(attribute).join('')}${write(content)} }`,
  );
  return ['start = d0', ...lines].join('\n');
}

export function randomInstance(definition, random, depth = 0): P.ElementNode {
  const { below, pick } = random;
  const some = (model, least, most) =>
    Array.from({ length: depth > 2 ? least : least + below(most - least + 1) }, () => expand(model)).flat();
  const expand = (model) => {
    if (model.type === 'ref') return [randomInstance(model.definition, random, depth + 1)];
    if (model.type === '|') return expand(pick(model.parts));
    if (model.type === ',') return model.parts.flatMap(expand);
    if (model.type === '&')
      return model.parts
        .flatMap(expand)
        .reduce((all, one) => all.toSpliced(below(all.length + 1), 0, one), []);
    if (model.part) return some(model.part, Number(model.type === '+'), model.type === '?' ? 1 : 2);
    return model.type === 'text' && below(2) ? [P.text('words')] : [];
  };
  const attributes = definition.attributes.filter(({ isOptional }) => !isOptional || below(2));
  return P.element(
    definition.name,
    Object.fromEntries(attributes.map(({ name, values }) => [name, pick(values)])),
    expand(definition.content),
  );
}

/** An element with this user data matches every definition of its name. */
export const placeholder = (name: string) => P.setUserData(P.element(name), 'any', true);

/** Whether an element is valid under a definition. One with the user data `isDraft` may lack attributes. */
export function isInstance(element: P.ElementNode, definition, known = new Map()): boolean {
  if (element.nodeName !== definition.name) return false;
  if (element.userData?.any) return true;
  const results = known.get(element) ?? known.set(element, new Map()).get(element);
  if (results.has(definition)) return results.get(definition);
  const nodes = element.childNodes.filter(
    (node) => P.isElement(node) || (P.isText(node) && node.data.trim() !== ''),
  );
  /** The indexes in `items` at which a match that begins at one of `starts` can end. */
  const ends = (model, items, starts: number[]): number[] => {
    const { type, parts, part } = model;
    const all = (lists) => [...new Set<number>(lists.flat())];
    if (type === 'empty' || starts.length === 0) return starts;
    if (type === 'ref')
      return starts
        .filter((at) => P.isElement(items[at]) && isInstance(items[at], model.definition, known))
        .map((at) => at + 1);
    if (type === '|') return all(parts.map((one) => ends(one, items, starts)));
    if (type === ',') return parts.reduce((from, one) => ends(one, items, from), starts);
    if (type === '?') return all([starts, ends(part, items, starts)]);
    if (type === '&') {
      const nameOf = (one) => (one.part ?? one).definition.name;
      const matches = (run) =>
        run.every((item) => parts.some((one) => nameOf(one) === item.nodeName)) &&
        parts.every((one) => {
          const own = run.filter((item) => item.nodeName === nameOf(one));
          return ends(one, own, [0]).includes(own.length);
        });
      return all(
        starts.map((at) =>
          [...Array(items.length + 1).keys()].filter((end) => end >= at && matches(items.slice(at, end))),
        ),
      );
    }
    const step = (from) =>
      type === 'text'
        ? from.filter((at) => P.isText(items[at])).map((at) => at + 1)
        : ends(part, items, from);
    const reached = new Set<number>(type === '+' ? step(starts) : starts);
    for (const at of reached) for (const end of step([at])) reached.add(end);
    return [...reached];
  };
  const isValid =
    element.attributes.every(({ nodeName, value }) =>
      definition.attributes.some(({ name, values }) => name === nodeName && values.includes(value.trim())),
    ) &&
    definition.attributes.every(
      ({ name, isOptional }) => isOptional || element.userData?.isDraft || P.hasAttribute(element, name),
    ) &&
    ends(definition.content, nodes, [0]).includes(nodes.length);
  results.set(definition, isValid);
  return isValid;
}
