import { readFileSync } from 'node:fs';

/** A file of `test/samples`, as JSON. */
export const sample = (name: string) =>
  JSON.parse(readFileSync(new URL(`../samples/${name}.json`, import.meta.url), 'utf8'));
