import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = resolve(process.env.CORPORA ?? '../shared/corpora');
if (!existsSync(folder)) throw new Error(`There is no test data in ${folder}. Name its folder in CORPORA`);

export const inCorpora = (...parts: string[]) => resolve(folder, ...parts);

const realFiles = (pattern: RegExp) =>
  readdirSync(inCorpora('real')).flatMap((name) => (pattern.test(name) ? inCorpora('real', name) : []));
export const realXmlFiles = () => realFiles(/\.(?!html$|tsv$)\w+$/);
export const realHtmlFiles = () => realFiles(/\.html$/);

/** Runs cases that throw to fail, prints the score with each miss and its reason, and gives the misses. */
export function score(
  title: string,
  cases: { id: string; run: () => void }[],
  reasons: Record<string, string> = {},
) {
  const misses: Record<string, string> = {};
  for (const { id, run } of cases) {
    try {
      run();
    } catch (error) {
      misses[id] =
        reasons[id] ??
        String((error as Error).message)
          .split('\n')[0]
          .slice(0, 200);
    }
  }
  const passed = cases.length - Object.keys(misses).length;
  const lines = Object.entries(misses).map(([id, reason]) => `\n  miss ${id}: ${reason}`);
  process.stdout.write(`${title}: ${passed} of ${cases.length}${lines.join('')}\n`);
  return Object.keys(misses);
}
