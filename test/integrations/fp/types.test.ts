import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import { type ElementNode, element, type TextNode, text, updateAt } from 'persistent-dom';
import * as F from 'persistent-dom/fp';
import { expect, it } from 'vitest';

it('narrows a failure by its name', () => {
  const lineOf = (error: F.Failure): number => (error.name === 'ParseError' ? error.line : 0);
  expect(pipe(F.parseXml('\n<'), E.mapLeft(lineOf))).toEqual(E.left(2));
});

it('gives one Either for an edit inside an edit', () => {
  const root = element('r', {}, element('p'));
  const result: E.Either<F.Failure, ElementNode> = pipe(root, F.updateAll('p', F.setAttribute('k', 'v')));
  expect(result).toEqual(E.right(element('r', {}, element('p', { k: 'v' }))));
  expect(pipe(root, F.updateAt<ElementNode>([0], F.setAttribute('1', 'v')))).toMatchObject({
    left: { name: 'InvalidCharacterError' },
  });
  expect(
    pipe(
      root,
      F.transform(() => E.left('no')),
    ),
  ).toEqual(E.left('no'));
});

it('types a replaced root as what replaced it', () => {
  const replaced: TextNode = updateAt(element('a'), [], () => text('x'));
  const same: ElementNode = updateAt(element('a'), [], (node) => node);
  expect([replaced.data, same.nodeName]).toEqual(['x', 'a']);
});
