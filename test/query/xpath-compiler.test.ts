import * as P from 'persistent-dom';
import { evaluate } from 'persistent-dom/xpath';
import { expect, it } from 'vitest';
import { evaluateWith } from '../../src/query/xpath.js';
import { AXES } from '../../src/query/xpath-axes.js';
import { runCompiled } from '../../src/query/xpath-compiler.js';
import { cases, LARGE } from '../support/cases.js';
import { randomness } from '../support/random.js';

type Random = ReturnType<typeof randomness>;
const some = ({ below }: Random, most: number, make: () => string) =>
  Array.from({ length: below(most + 1) }, make).join('');

function randomTree(random: Random): P.TreeNode {
  const { below, pick } = random;
  const isHtml = below(4) === 0;
  const value = () => pick(['1', '2', '2', '3', '1.5', ' 2 ', '-1', 'x', '', '1e1']);
  const attributes = () =>
    ['n', 'k', 'p:k', 'xml:lang'].map((name) => (below(3) ? '' : ` ${name}="${value()}"`)).join('') +
    (below(12) ? '' : ' xmlns="urn:p"');
  const leaf = () =>
    pick(['1', '2', 'x', ' x\u00a0 y', '😀', '<![CDATA[2]]>', '<!--1-->', '<?t 2?>', '&e;', '&f;', '&none;']);
  const element = (depth: number): string => {
    const name = pick(['a', 'a', 'b', 'b', 'p:a', isHtml ? pick(['svg', 'template', 'p']) : 'A']);
    return `<${name}${attributes()}>${content(depth - 1)}</${name}>`;
  };
  const content = (depth: number) => some(random, 3, () => (depth > 0 && below(3) ? element(depth) : leaf()));
  const body = `<a xmlns:p="urn:p">${element(3)}${content(2)}</a>`;
  if (isHtml) return P.parseHtml(`<!DOCTYPE html>${body}`);
  const dtd = `<!DOCTYPE a [<!ENTITY e "1<b k='2'>x</b>"><!ENTITY f "&e;<a/>&none;"><!ENTITY none "">]>`;
  const doc = P.updateAt(P.parseXml(`<!--0-->${dtd}${body}`), [2], (root: P.ElementNode) => {
    // One record twice, and Text nodes side by side.
    const shared = root.childNodes[0];
    return below(2) ? root : P.appendChild(root, P.element('b', {}, '1', '2', shared, shared));
  });
  return below(12) ? doc : P.nodeAt(doc, [2]);
}

function randomExpression(random: Random): string {
  const { below, pick } = random;
  const test = () =>
    pick([
      'a',
      'a',
      'b',
      'b',
      '*',
      '*',
      '*',
      'node()',
      'node()',
      'text()',
      pick([
        'A',
        'p:a',
        'p:*',
        '*:a',
        'Q{urn:p}a',
        'comment()',
        'processing-instruction()',
        'processing-instruction(t)',
      ]),
    ]);
  const attribute = () =>
    `@${pick(['k', 'k', 'n', 'n', '*', pick(['p:k', '*:k', 'xml:lang', 'K', 'node()'])])}`;
  const predicates = (depth: number) =>
    depth > 0 && below(2) ? some(random, 2, () => `[${pick([truth, truth, count, path])(depth - 1)}]`) : '';
  const step = (depth: number): string => {
    const kind = below(16);
    if (kind === 0 && depth > 0) return `(${path(depth - 1)} | ${path(depth - 1)})${predicates(depth)}`;
    if (kind < 3) return pick(['.', '..']) + predicates(depth);
    const axis = kind < 9 ? `${pick(Object.keys(AXES))}::` : '';
    return (kind === 15 ? attribute() : axis + test()) + predicates(depth);
  };
  const path = (depth: number): string =>
    step(depth) +
    some(random, depth, () => pick(['/', '/', '//']) + step(depth)) +
    (below(8) ? '' : pick(['/', '//']) + attribute());
  const whole = (depth: number) => pick(['', '/', '//', '//', '//', './/']) + path(depth);
  const operand = (depth: number) =>
    pick([attribute, attribute, () => '.', () => path(depth), () => `(${whole(depth)})[1]`])();
  const text = (depth: number): string =>
    pick([
      () => pick(['"x"', '"2"', '""', '"a"', '$s']),
      () => operand(depth),
      () => `${pick(['string', 'name', 'local-name', 'normalize-space'])}(${below(2) ? '' : operand(depth)})`,
      () => `concat(${operand(depth)}, ${count(0)})`,
    ])();
  const count = (depth: number): string =>
    pick([
      () => pick(['1', '1', '2', '0', '1.5', '-1', '$n']),
      () => pick(['1', '2', 'last()', 'position()', 'last() - 1']),
      () => `${pick(['count', 'count', 'sum', 'number', 'string-length'])}(${operand(depth)})`,
      () =>
        `${pick(['position()', 'count(*)', '3', '@n'])} ${pick(['+', '-', '*', 'mod', 'div'])} ${pick(['2', '2', '1.5', 'count(a)'])}`,
    ])();
  const truth = (depth: number): string =>
    pick([
      () => `${text(depth)} ${pick(['=', '!='])} ${text(depth)}`,
      () =>
        `${below(4) ? count(depth) : operand(depth)} ${pick(['=', '!=', '<', '<=', '>', '>='])} ${count(depth)}`,
      () => `${pick(['contains', 'starts-with', 'ends-with'])}(${text(depth)}, ${text(0)})`,
      () =>
        `${pick(['not', 'boolean', 'exists', 'empty'])}(${below(4) ? path(depth) : pick([text, count])(depth)})`,
      () =>
        `${pick([truth, path])(0)} ${pick(['and', 'or'])} ${pick([path, () => pick(['true()', 'false()', '$t'])])(depth)}`,
    ])();
  return pick([
    () => whole(2),
    () => whole(2),
    () => whole(1),
    () => `${whole(1)} | ${whole(1)}`,
    () => `(${whole(1)})${predicates(1)}`,
    () => `count(${whole(2)})`,
    () => `//*[${truth(1)}]`,
    () => pick([text, count, truth])(1),
  ])();
}

function outcome(run: () => readonly unknown[]): string {
  try {
    return run()
      .map((item: any) =>
        typeof item === 'object'
          ? `/${P.pathOf(item).join('/')}`
          : `${typeof item} ${Object.is(item, -0) ? '-0' : item}`,
      )
      .join();
  } catch (error) {
    return `${error}`;
  }
}

/** The seeds at which fontoxpath fails with an "Implementation error" of its own: `//*[@k <= last()]`. */
const ORACLE_FAULTS = [8511];

it('gives what fontoxpath alone gives, and mostly without it', { timeout: 300_000 }, () => {
  const total = cases(4000);
  const misses: string[] = [];
  let [compiled, tree] = [0, P.element('a') as P.TreeNode];
  const counting: typeof runCompiled = (source, scope) => {
    const result = runCompiled(source, scope);
    if (result) compiled++;
    return result;
  };
  for (let seed = 0; seed < total; seed++) {
    const random = randomness(seed);
    if (seed % 10 === 0) tree = randomTree(random);
    const place = random.below(2) ? P.cursorAt(tree) : random.pick([...P.walk(tree)]);
    const expression = randomExpression(random);
    const options = {
      namespaces: { p: 'urn:p', ...(random.below(10) ? {} : { '': 'urn:p' }) },
      variables: { n: 2, s: 'x', t: true },
    };
    const [ours, theirs] = [counting, () => null].map((engine) =>
      outcome(() => evaluateWith(engine, place, expression, options)),
    );
    if (ORACLE_FAULTS.includes(seed)) expect(theirs).toContain('Implementation error');
    else if (ours !== theirs)
      misses.push(
        `${seed}: ${expression} at [${P.pathOf(place)}] gives ${ours.slice(0, 90)} for ${theirs.slice(0, 90)}`,
      );
  }
  expect(
    misses
      .sort((a, b) => a.length - b.length)
      .slice(0, 25)
      .join('\n'),
    `${misses.length} differ`,
  ).toBe('');
  expect(compiled / total).toBeGreaterThan(0.7);
});

it('walks a very deep and a very wide tree', () => {
  const deep = P.parseXml('<a>'.repeat(LARGE) + '</a>'.repeat(LARGE), { maxDepth: Infinity });
  for (const path of ['//a//a', '//a/a', '//a/ancestor::a', '//a[a]'])
    expect(evaluate(deep, `count(${path})`)).toEqual([LARGE - 1]);
  const wide = P.parseXml(`<r>${'<a/>'.repeat(LARGE)}</r>`);
  for (const path of [
    '//a/following-sibling::a',
    '//a/preceding-sibling::a[1]',
    '//a/preceding::a',
    '//a/following::a',
  ])
    expect(evaluate(wide, `count(${path})`)).toEqual([LARGE - 1]);
});
