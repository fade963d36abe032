// A git merge driver for XML: merge-driver %O %A %B %P
// It leaves its result in the file for ours, and exits with 1 if a person has to look.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { encodeXml, locate, merge, parseXml, serializeXml } from 'persistent-dom';

const [baseFile, ourFile, theirFile, name = ourFile] = process.argv.slice(2);

try {
  const [base, ours, theirs] = [baseFile, ourFile, theirFile].map((file) =>
    parseXml(readFileSync(file), { entityReferences: 'keep' }),
  );
  const { root, conflicts } = merge(base, ours, theirs);
  for (const { kind, path, theirs } of conflicts) {
    const wanted = theirs ? serializeXml(theirs).slice(0, 200) : 'nothing';
    console.error(
      `${name}:${locate(root, path).start.line}: ${kind} conflict. Ours is kept, and theirs has ${wanted}`,
    );
  }
  writeFileSync(ourFile, encodeXml(root, { encoding: root.xmlEncoding ?? root.inputEncoding }));
  process.exitCode = conflicts.length > 0 ? 1 : 0;
} catch (error) {
  console.error(`${name} is merged by lines: ${(error as Error).message}`);
  const { status } = spawnSync('git', [
    'merge-file',
    '-L',
    'ours',
    '-L',
    'base',
    '-L',
    'theirs',
    ourFile,
    baseFile,
    theirFile,
  ]);
  process.exitCode = status === 0 ? 0 : 1;
}
