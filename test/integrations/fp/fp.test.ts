import fc from 'fast-check';
import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as O from 'fp-ts/lib/Option.js';
import * as RA from 'fp-ts/lib/ReadonlyArray.js';
import * as TE from 'fp-ts/lib/TaskEither.js';
import * as P from 'persistent-dom';
import * as C from 'persistent-dom/commands';
import * as F from 'persistent-dom/fp';
import { describe, expect, it } from 'vitest';
import { check, documents, richElements } from '../../support/arbitraries.js';
import { viaJson } from '../../support/helpers.js';

const doc = P.parseXml('<r><i>1<i>2</i></i><i>3</i></r>');
const nameOfLeft = (result) => result.left?.name;

describe('persistent-dom/fp', () => {
  it('has every pure function under its own name', () => {
    const notPure =
      /^(is(?!Equal|Normalized|Default)|[A-Z])|Dom$|Draft$|^snapshot$|^(to|from)Range$|^(node|path)In$/;
    expect(Object.keys({ ...P, ...C }).filter((name) => !notPure.test(name) && !(name in F))).toEqual([]);
  });

  it("gives a command's operations, or its refusal", () => {
    expect(F.joinAt([0, 1])(doc)).toEqual(E.right(C.joinAt(doc, [0, 1])));
    expect(nameOfLeft(F.splitAt({ path: [0, 1], offset: 0 }, 'p')(doc))).toBe('NotFoundError');
  });

  it('pipes with Either', () => {
    const result = pipe(
      F.parseXml('<r>a</r>'),
      E.flatMap(F.updateAt([0], (r) => P.appendChild(r, 'b'))),
      E.map(F.normalize),
      E.flatMap(F.serializeXml),
    );
    expect(result).toEqual(E.right('<r>ab</r>'));
    const failures = [
      F.parseXml('<r>'),
      F.parseXmlWith({ maxDepth: 0 })('<r/>'),
      F.removeChild(5)(doc),
      F.apply([null as any])(doc),
      F.select('>')(doc),
    ];
    expect(failures.map(nameOfLeft)).toEqual([
      'ParseError',
      'LimitError',
      'NotFoundError',
      'TypeError',
      'SyntaxError',
    ]);
  });

  it('gives Option for what may be absent', () => {
    const e = P.element('e', { k: 'v' });
    expect([F.getAttribute('k')(e), F.getAttribute('x')(e), F.nodeAt([0])(e), F.textContent(doc)]).toEqual([
      O.some('v'),
      O.none,
      O.none,
      O.none,
    ]);
    expect(F.selectOne('none')(doc)).toEqual(E.right(O.none));
  });

  it('has a lawful Eq', () => {
    check(richElements, richElements, (a, b) => {
      const [twin, other] = [viaJson(a), P.setUserData(a, 'k', 1)];
      expect([
        F.Eq.equals(a, a),
        F.Eq.equals(a, twin),
        F.Eq.equals(twin, other),
        F.Eq.equals(a, other),
      ]).toEqual([true, true, true, true]);
      expect(F.Eq.equals(a, b)).toBe(F.Eq.equals(b, a));
      expect(F.Eq.equals(a, P.setAttribute(a, 'new', ''))).toBe(false);
    });
  });

  it('has an Ord that is the total order of a walk', () => {
    check(documents, fc.nat(), fc.nat(), (tree, m, n) => {
      const cursors = [...P.walk(tree)];
      const [i, j] = [m % cursors.length, n % cursors.length];
      expect(F.Ord.compare(cursors[i], P.cursorAt(tree, P.pathOf(cursors[j])))).toBe(Math.sign(i - j));
    });
  });

  it('has a lawful Monoid', () => {
    const fragments = richElements.map((node) => P.fragment(node.childNodes));
    const { concat, empty } = F.Monoid;
    check(fragments, fragments, fragments, (a, b, c) => {
      expect(concat(concat(a, b), c)).toEqual(concat(a, concat(b, c)));
      expect([concat(empty, a), concat(a, empty)]).toEqual([a, a]);
    });
  });

  it('folds in document order', () => {
    expect(
      pipe(
        doc,
        F.foldMap(RA.getMonoid<string>())((node) => (P.isText(node) ? [node.data] : [])),
      ),
    ).toEqual(['1', '2', '3']);
  });

  it('traverses with the identity as a law asks, and with any applicative', () => {
    check(documents, (tree) => {
      expect((F.traverse(O.Applicative)('*', (node) => O.some(node))(tree) as any).value.right).toBe(tree);
    });
    expect(F.traverse(O.Applicative)('i', () => O.none)(doc)).toEqual(O.none);
  });

  it('rewrites matches with TaskEither, in order and up to the first failure', async () => {
    const seen: string[] = [];
    const rewrite = (bad) =>
      F.traverseTaskEither('i', (node) => async () => {
        seen.push(P.textContent(node));
        return P.textContent(node) === bad ? E.left('bad') : E.right(node.childNodes.length > 1 ? node : 'x');
      })(doc)();
    expect(pipe(await rewrite(''), E.flatMap(F.serializeXml))).toEqual(E.right('<r><i>1x</i>x</r>'));
    expect([await rewrite('2'), seen]).toEqual([E.left('bad'), ['12', '2', '3', '12', '2']]);
    const wide = P.element('r', {}, Array(50_000).fill(P.element('i')));
    expect(await F.traverseTaskEither('i', () => TE.right(null))(wide)()).toEqual(E.right(P.element('r')));
  });
});
