import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { it } from 'vitest';

const { CORPORA } = process.env;

export const inCorpora = (...parts: string[]) => resolve(CORPORA || '../shared/corpora', ...parts);

/**
 * Declares the tests that read some folders of the public test data. If one is absent, they are skipped, and say so.
 * Where CORPORA names the data, as in CI, that is an error.
 */
export function withData(folders: string[], declareTests: () => void) {
  const absent = folders.map((folder) => inCorpora(folder)).find((path) => !existsSync(path));
  if (!absent) return declareTests();
  if (CORPORA) throw new Error(`There is no test data in ${absent}, though CORPORA is ${CORPORA}`);
  it(`needs ${folders.join(' and ')}`, ({ skip }) => {
    process.stdout.write(`Skipped: there is no test data in ${absent}. Name its parent folder in CORPORA\n`);
    skip();
  });
}

/** The names of some files in and below a folder. There must be one, or a loop over them would check nothing. */
export function filesIn(folder: string, pattern: RegExp) {
  const names = readdirSync(inCorpora(folder), { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => pattern.test(name))
    .sort();
  if (names.length === 0) throw new Error(`No file in ${inCorpora(folder)} matches ${pattern}`);
  return names;
}

export const realXmlFiles = () => filesIn('real', /^[^/]+\.(?!html$|tsv$)\w+$/);
export const realHtmlFiles = () => filesIn('real', /^[^/]+\.html$/);
export const pageFiles = () => filesIn('pages', /^[^/]+\.(?:html|hbs)$/);
