import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { expectMisses } from '../support/misses.js';
import { inCorpora, withData } from './corpora.js';
import { CONFLICTS, OTHER_BYTES, OTHER_TREES } from './merges-misses.js';

/** A tree without its white space. `isEqualNode` ignores the order of attributes. */
const bare = (root) =>
  P.normalize(
    P.transform(P.normalize(root), (node) => (P.isText(node) ? node.data.trim().replace(/\s+/g, ' ') : node)),
  );

function outcomeOf(id: string) {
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

withData(['merges'], () => {
  const rows = readFileSync(inCorpora('merges/index.tsv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const idsWhereGitIs = (git) => rows.filter((row) => row.at(-1)?.trim() === git).map(([id]) => id);

  it('gives the committed bytes where git merges cleanly', () => {
    expect(idsWhereGitIs('clean').map(outcomeOf)).toEqual(Array(44).fill('the committed bytes'));
  });

  it('gives them where git has a conflict, but for the known misses', () => {
    const results = idsWhereGitIs('conflict').map((id) => ({ id, outcome: outcomeOf(id) }));
    for (const [kind, known] of Object.entries({
      'the committed tree': OTHER_BYTES,
      conflict: CONFLICTS,
      'another tree': OTHER_TREES,
    })) {
      process.stdout.write(
        `Merges where git has a conflict, ${kind}: ${Object.keys(known).length} of ${results.length}\n`,
      );
      expectMisses(
        results.map(({ id, outcome }) => ({ id, fault: outcome === kind && kind })),
        known,
      );
    }
    expect(results.length).toBe(79);
  });
});
