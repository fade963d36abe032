/** What the command asks of git. */

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type CodeUnits, codeUnitsOf, readUnits, writeUnits } from './lines.js';
import type { MarkerStyle } from './markers.js';

export type Versions<T = Uint8Array> = Readonly<Record<'base' | 'ours' | 'theirs', T>>;

/** Whether a path has a `working-tree-encoding`. Git then keeps it in UTF-8, and that is what a driver gets. */
export function isConvertedByGit(path: string): boolean {
  const { status, stdout } = spawnSync('git', ['check-attr', '-z', 'working-tree-encoding', '--', path], {
    encoding: 'utf8',
  });
  return status === 0 && !/^(?:unspecified|unset|set|)$/.test(stdout.split('\0')[2]);
}

/** The code units of files that are all in UTF-16 or empty, and can be converted to UTF-8 and back. */
function sharedUtf16(files: readonly Uint8Array[]): CodeUnits | null {
  const filled = files.filter(({ length }) => length > 0);
  try {
    const fits = filled.every(
      (bytes) => codeUnitsOf(bytes).id !== 'bytes' && !/\p{Cs}/u.test(readUnits(bytes)),
    );
    return fits && filled.length > 0 ? codeUnitsOf(filled[0]) : null;
  } catch {
    // They are in UTF-32.
    return null;
  }
}

/** `git merge-file`, or `null` for binary files. Git takes UTF-16 for binary, so it gets that as UTF-8. */
export function mergeLines(
  files: Versions,
  { size, labels }: MarkerStyle,
): { bytes: Uint8Array; isClean: boolean } | null {
  const order = ['ours', 'base', 'theirs'] as const;
  const utf16 = sharedUtf16(order.map((name) => files[name]));
  const contents = order.map((name) => (utf16 ? Buffer.from(readUnits(files[name])) : files[name]));
  const folder = mkdtempSync(join(tmpdir(), 'persistent-dom-'));
  try {
    const copies = order.map((name) => join(folder, name));
    for (const [index, copy] of copies.entries()) writeFileSync(copy, contents[index]);
    const options = [`--marker-size=${size}`, ...order.flatMap((name) => ['-L', labels[name]])];
    const { status, error, stderr } = spawnSync('git', ['merge-file', ...options, ...copies]);
    // The status is the number of conflicts, up to 127.
    if (status === null || status > 127) {
      if (!error && contents.some((bytes) => bytes.includes(0))) return null;
      throw new Error(`git merge-file failed: ${error?.message ?? stderr}`);
    }
    const merged = readFileSync(copies[0]);
    return { bytes: utf16 ? writeUnits(merged.toString(), utf16) : merged, isClean: status === 0 };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
