// Validating whole documents and single edits, and compiling a schema.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as P from 'persistent-dom';
import { compileRelaxNg, type Schema, validate } from 'persistent-dom/validate';
import { append } from './edits.js';
import { timeAt } from './growth.js';
import { corpora, load, repeat } from './inputs.js';
import { parse } from './loop.js';
import { sample, time } from './measure.js';

/** Each input's schema, and how many errors the input has under it. */
const SCHEMAS: Record<string, [file: string, errors: number]> = {
  Vulkan: ['vulkan/schema/registry.rnc', 0],
  TEI: ['tei-all/schema/tei_all.rng', 5],
};

const fileOf = (input: string): string => resolve(corpora, 'schemas', SCHEMAS[input][0]);

export const hasSchemas = Object.keys(SCHEMAS).every((input) => existsSync(fileOf(input)));
export const hasJing = (): boolean => !spawnSync('jing').error;

const compile = (input: string): Schema => compileRelaxNg(readFileSync(fileOf(input)));

/** A document that the schema has not seen, though it has seen another. */
export function whole(subject: string, input: string): number {
  if (subject !== 'ours') return parse(input);
  const [schema, text] = [compile(input), load(input)];
  return time({
    prepare: () => P.parseXml(text),
    run: (doc) => validate(doc, schema),
    check: (errors) => errors.length <= SCHEMAS[input][1] && errors.length > 0 === SCHEMAS[input][1] > 0,
  });
}

const EDITS_IN_A_ROUND = 20;

/** The mean time after each of a series of keystrokes in the elements that hold text. */
function timeAfterEdits(start: P.DocumentNode, selector: string, schema: Schema): number {
  let doc = start;
  const before = validate(doc, schema).length;
  const paths = sample(P.select(doc, selector), 1000).map(P.pathOf);
  let count = 0;
  const step = (): P.DocumentNode => {
    const path = paths[count++ % paths.length];
    doc = P.updateAt(doc, path.slice(0, 1), (root: P.ElementNode) => append(root, path.slice(1)));
    return doc;
  };
  return time({
    prepare: () => Array.from({ length: EDITS_IN_A_ROUND }, step),
    run: (versions) => versions.map((version) => validate(version, schema)),
    check: (results) => results.every((errors) => errors.length === before),
    per: EDITS_IN_A_ROUND,
  });
}

export const afterEdit = (subject: string, input: string): number =>
  subject === 'ours'
    ? timeAfterEdits(
        P.parseXml(load(input)),
        input === 'TEI' ? 'body p' : 'member, param, comment',
        compile(input),
      )
    : parse(input);

/** Our first compilation in a process, or the whole run of jing on the schema alone. */
export function compiling(subject: string, input: string): number {
  const start = performance.now();
  if (subject === 'ours') compile(input);
  else if (spawnSync('jing', [fileOf(input)]).status !== 0) throw new Error('jing has failed');
  return performance.now() - start;
}

const GROWN: Record<string, (count: number) => string> = {
  size: (count) =>
    `<e>${repeat(count / 100, (n) => `<e>${repeat(100, (m) => `<e id="i${n}.${m}" to="i${n}.0"/>`)}</e>`)}</e>`,
  width: (count) => `<e>${repeat(count, (n) => `<e id="i${n}" to="i0"/>`)}</e>`,
  depth: (count) => `${repeat(count, (n) => `<e id="i${n}">`)}${'</e>'.repeat(count)}`,
  errors: (count) => `<e>${repeat(count, (n) => `<x${n % 50}/><e/>`)}</e>`,
};

export const GROWN_AXES = Object.keys(GROWN);

export function growth(axis: string, scale: string): number {
  const count = 10_000 * Number(scale);
  const schema = compileRelaxNg(
    'start = e\ne = element e { attribute id { xsd:ID }?, attribute to { xsd:IDREF }?, e* }',
  );
  const text = GROWN[axis](count);
  return timeAt(Number(scale), {
    prepare: () => P.parseXml(text, { maxDepth: Infinity }),
    run: (doc: P.TreeNode) => validate(doc, schema),
    check: (errors: unknown[]) => errors.length === (axis === 'errors' ? count : 0),
  });
}
