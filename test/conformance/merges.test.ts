import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { inCorpora } from './corpora.js';

const cases = readFileSync(inCorpora('merges/index.tsv'), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split('\t'));

/** A tree without its white space. `isEqualNode` ignores the order of attributes. */
const bare = (root) =>
  P.normalize(
    P.transform(P.normalize(root), (node) => (P.isText(node) ? node.data.trim().replace(/\s+/g, ' ') : node)),
  );

function outcomeOf([id]: string[]) {
  const bytes = ['base', 'ours', 'theirs', 'result'].map((name) =>
    readFileSync(inCorpora('merges', id, `${name}.xml`)),
  );
  const [base, ours, theirs, committed] = bytes.map((file) => P.parseXml(file));
  const { root, conflicts } = P.merge(base, ours, theirs);
  for (const { path } of conflicts) P.nodeAt(root, path);
  if (conflicts.length > 0) return 'conflict';
  return bytes[3].equals(P.encodeXml(root))
    ? 'the committed bytes'
    : P.isEqualNode(bare(root), bare(committed))
      ? 'the committed tree'
      : 'another tree';
}

function run(git) {
  const outcomes: Record<string, string[]> = {
    'the committed bytes': [],
    'the committed tree': [],
    conflict: [],
    'another tree': [],
  };
  for (const row of cases.filter((one) => one.at(-1)?.trim() === git)) outcomes[outcomeOf(row)].push(row[0]);
  for (const [outcome, ids] of Object.entries(outcomes))
    process.stdout.write(`Merges where git is ${git}, ${outcome}: ${ids.length}\n`);
  for (const id of outcomes['another tree']) process.stdout.write(`  differs: ${id}\n`);
  return outcomes;
}

it('gives the committed bytes where git merges cleanly', () => {
  expect(run('clean')['the committed bytes']).toHaveLength(44);
});

it('gives the committed tree for most of the rest that needs no person', () => {
  const outcomes = run('conflict');
  expect(
    outcomes['the committed bytes'].length + outcomes['the committed tree'].length,
  ).toBeGreaterThanOrEqual(38);
});
