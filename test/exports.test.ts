import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { programOf } from './support/typescript.js';

/** Whatever is in this file is promised for good: a name may be added, and never removed. */
const PROMISED = JSON.parse(readFileSync('test/samples/exports.json', 'utf8'));

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.values<any>(exports).flatMap(
  (entry) => entry.default?.default.match(/\w+(?=\.js$)/) ?? [],
);
const program = programOf(entryPoints.map((name) => `src/${name}.ts`));
const checker = program.getTypeChecker();
const reference = readFileSync('docs/api.md', 'utf8');

it('has the promised entry points', () => {
  expect(entryPoints).toEqual(Object.keys(PROMISED));
});

describe.each(entryPoints)('src/%s.ts', (name) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(`src/${name}.ts`) as ts.Node);
  const symbols = checker.getExportsOfModule(module as ts.Symbol);
  const names = symbols.map((symbol) => symbol.name).sort();

  it('exports what is promised', () => {
    expect(names).toEqual(PROMISED[name]);
  });

  it('has a doc comment on each export', () => {
    const isBare = (symbol) =>
      (symbol.flags & ts.SymbolFlags.Alias
        ? checker.getAliasedSymbol(symbol)
        : symbol
      ).getDocumentationComment(checker).length === 0;
    expect(symbols.filter(isBare).map((symbol) => symbol.name)).toEqual([]);
  });

  it('has each export in the reference', () => {
    expect(names.filter((one) => !new RegExp(`\`${one}[\`(]`).test(reference))).toEqual([]);
  });
});
