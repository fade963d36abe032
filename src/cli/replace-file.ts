import { randomUUID } from 'node:crypto';
import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Gives a file new content and keeps its mode. An interruption leaves the old content or the new, never a part. */
export function replaceFile(file: string, bytes: Uint8Array): void {
  const target = realpathSync(file);
  const { mode } = statSync(target);
  const temporary = join(dirname(target), `.persistent-dom-${randomUUID()}`);
  try {
    writeFileSync(temporary, bytes, { flag: 'wx', mode, flush: true });
    // The umask has taken bits away.
    chmodSync(temporary, mode);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
