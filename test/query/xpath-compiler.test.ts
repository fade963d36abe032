import * as P from 'persistent-dom';
import { evaluate } from 'persistent-dom/xpath';
import { describe, expect, it } from 'vitest';
import { evaluateWith, type Shortcut } from '../../src/query/xpath.js';
import { AXES } from '../../src/query/xpath-axes.js';
import { runCompiled } from '../../src/query/xpath-compiler.js';
import { runMixed } from '../../src/query/xpath-mixed.js';
import { cases, LARGE } from '../support/cases.js';
import { expectError } from '../support/helpers.js';
import { randomness } from '../support/random.js';

type Random = ReturnType<typeof randomness>;
const some = ({ below }: Random, most: number, make: () => string) =>
  Array.from({ length: below(most + 1) }, make).join('');

function randomTree(random: Random): P.TreeNode {
  const { below, pick } = random;
  const isHtml = below(4) === 0;
  const value = () =>
    pick([
      '1',
      '2',
      '2',
      '3',
      '1.5',
      ' 2 ',
      '-1',
      'x',
      '',
      pick(['1e1', '+2', '.5', '2.', '-0', '1E-1', 'INF', 'NaN', '0x1']),
    ]);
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

/** With `isMixed`, it also has what only fontoxpath runs. */
function randomExpression(random: Random, isMixed: boolean): string {
  const { below, pick } = random;
  const foreign = (depth: number): string =>
    pick([
      () => `matches(${operand(depth)}, "[x2]")`,
      () => `${text(depth)} ${pick(['eq', '<', 'ge'])} ${text(0)}`,
      () => `${attribute()} = ${pick(['("1", "2")', '(1 to 2)', '$list?*'])}`,
      () => `some $s in ${whole(depth)} satisfies ${truth(0)}`,
      () => `position() = (1, ${pick(['3', 'last()'])})`,
      () => `${pick(['round', 'abs'])}(${count(depth)})`,
      () => `${pick(['reverse', 'head', 'data'])}(${whole(depth)})`,
      () => `(${path(depth)}, ${pick([path, text])(0)})`,
      () =>
        pick([
          '. is $node',
          '$node',
          'self::element()',
          'root()',
          'position()',
          'last()',
          'string()',
          '@n + 1',
        ]),
    ])();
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
        pick(['math:a', 'math:*']),
        '*:a',
        'Q{urn:p}a',
        'comment()',
        'processing-instruction()',
        'processing-instruction(t)',
      ]),
    ]);
  const attribute = () =>
    `@${pick(['k', 'k', 'n', 'n', '*', pick(['p:k', 'math:k', 'Q{urn:p}k', 'Q{urn:p}*', '*:k', 'xml:lang', 'K', 'node()'])])}`;
  const predicates = (depth: number) =>
    depth > 0 && below(2)
      ? some(random, 2, () => `[${pick([truth, truth, count, path, isMixed ? foreign : path])(depth - 1)}]`)
      : '';
  const step = (depth: number): string => {
    if (isMixed && depth > 0 && !below(12)) return `(${foreign(depth - 1)})`;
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
  const deep = (depth: number) =>
    pick(['//', '//', '//', './/', '$node//', '$list?*[0]//', '($other, .)//', '$other//']) + path(depth);
  if (isMixed)
    return pick([
      () => deep(2),
      () => `//${test()}${predicates(1)}[${foreign(1)}]${pick(['', `/${path(1)}`])}`,
      () => `${deep(1)}/(${pick([foreign, text, count, truth])(1)})`,
      () =>
        `${pick(['distinct-values', 'reverse', 'string-join', 'head', 'exists', 'max', 'data'])}(${deep(1)})`,
      () => `(${deep(1)})[${pick([foreign, count])(0)}] ! ${pick(['.', 'name()', `count(${deep(0)})`])}`,
      () =>
        `${deep(1)} ${pick([',', 'except', 'intersect', '=', '||', '+', 'is', 'and'])} ${pick([deep, count])(1)}`,
      () => `${deep(0)}/(${pick([text, count])(0)}) ${pick(['=', '+', 'eq', '<'])} ${pick([text, count])(0)}`,
      () =>
        `for $${pick(['s', 'n', 'node'])} in ${pick([deep(0), '(1, 2)'])} return ${pick([deep, truth])(1)}`,
      () => `let $n := 1 return if (${deep(1)}) then ${deep(1)} else ${text(1)}`,
    ])();
  return pick([
    () => whole(2),
    () => whole(2),
    () => whole(1),
    () => `${whole(1)} | ${whole(1)}`,
    () => `(${whole(1)})${predicates(1)}`,
    () => `count(${whole(2)})`,
    () => pick([`(${whole(1)})[${1 + below(3)}]`, `head(${whole(1)})`]),
    () => `${whole(1)}/(${pick([text, count, truth])(1)})`,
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

/** Compares `evaluate` with fontoxpath alone. Gives the share of cases that `shortcut` answered. */
function compareAll(shortcut: Shortcut, total: number): number {
  const misses: string[] = [];
  const other = P.parseXml('<a k="2"><b>1</b></a>');
  let answered = 0;
  let places: P.Cursor[] = [];
  const shortcuts = [runCompiled, runMixed].map(
    (each): Shortcut =>
      (...args) => {
        const result = each(...args);
        if (result && each === shortcut) answered++;
        return result;
      },
  );
  for (let seed = 0; seed < total; seed++) {
    const random = randomness(seed);
    if (seed % 10 === 0) {
      const tree = randomTree(random);
      places = [...P.walk(tree), ...(evaluate(tree, './/@k') as P.Cursor[])];
    }
    const place = random.below(2) ? places[0] : random.pick(places);
    const expression = randomExpression(random, shortcut === runMixed);
    const options = {
      namespaces: { p: 'urn:p', math: 'urn:p', ...(random.below(10) ? {} : { '': 'urn:p' }) },
      variables: { n: 2, s: 'x', t: true, list: ['1', 'x'], node: random.pick(places), other },
    };
    const [ours, theirs] = [shortcuts, []].map((each) =>
      outcome(() => evaluateWith(each, place, expression, options)),
    );
    if (ours !== theirs)
      misses.push(
        `${seed}: ${expression} at [${P.pathOf(place)}] gives ${ours.slice(0, 90)} for ${theirs.replace(/Can't.*?": /, '').slice(0, 90)}`,
      );
  }
  const shortest = misses.sort((a, b) => a.length - b.length).slice(0, 25);
  expect(shortest.join('\n'), `${misses.length} differ`).toBe('');
  return answered / total;
}

it('gives what fontoxpath alone gives, and mostly without it', { timeout: 300_000 }, () => {
  expect(compareAll(runCompiled, cases(4000))).toBeGreaterThan(0.7);
});

it('gives the same where fontoxpath runs a part of the expression', { timeout: 300_000 }, () => {
  expect(compareAll(runMixed, cases(600))).toBeGreaterThan(0.5);
});

it('raises the error of a path whose result is never read', () => {
  expect(() => evaluate(P.parseXml('<r>x</r>'), '//absent is //r/(. + 1)')).toThrow('FORG0001');
});

it('answers where fontoxpath fails with an internal error', () => {
  const tree = P.parseXml('<r><a/><a/><a/><a/><a k="1"/></r>');
  const expression = 'count(//a[@k and position() = last()])';
  expect(() => evaluateWith([], tree, expression)).toThrow('Implementation error');
  expect(evaluate(tree, expression)).toEqual([1]);
  expect(() => evaluate(tree, '//a[@k eq "1" and position() = last()]')).toThrow('Call it first');
  expect(evaluate(tree, '//a[position() = last() and @k eq "1"]')).toHaveLength(1);
});

it.each(['//absent/name() + 1', 'let $name := //absent/name() return $name + 1'])(
  'refuses %s for its types, as fontoxpath does',
  (expression) => {
    for (const shortcuts of [[], [runCompiled, runMixed]])
      expect(() => evaluateWith(shortcuts, P.parseXml('<r/>'), expression)).toThrow('XPTY0004');
  },
);

describe('a tree of records that each stand twice', () => {
  const doubled = (times: number): P.ElementNode => {
    let tree = P.element('e', {}, 'x');
    for (let level = 0; level < times; level++) tree = P.element('e', {}, tree, tree);
    return tree;
  };

  it('counts each place, and is entered only as far as needed', () => {
    expect(evaluate(doubled(10), 'count(.//e), string-length()')).toEqual([2046, 1024]);
    expect(evaluate(doubled(60), 'count(.//absent), count(e/e/e), count(descendant::e[50])')).toEqual([
      0, 8, 1,
    ]);
  });

  it.each(['(.//e)[3]', 'head(.//e)', 'self::*[.//e]', '(.//e)[1]/upper-case(name())'])(
    'ends the walk of %s early',
    (expression) => {
      expect(evaluate(doubled(60), expression)).toHaveLength(1);
    },
  );

  it.each(['. = "x"', 'reverse(.//e)'])(
    'is refused by %s before it fills the heap',
    { timeout: 60_000 },
    (expression) => expectError(() => evaluate(doubled(60), expression), 'LimitError', 'unfold'),
  );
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
