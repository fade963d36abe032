/** `persistent-dom merge`, a merge driver for git. */

import { readFileSync } from 'node:fs';
import { type Command, EXIT, parseArguments, UsageError } from './command.js';
import { formatFor } from './file-formats.js';
import { isConvertedByGit } from './git.js';
import { mergeFiles } from './merge-files.js';
import { replaceFile } from './replace-file.js';

const help = `persistent-dom merge [OPTIONS] BASE OURS THEIRS [PATH]

  Merges the changes from BASE to THEIRS into OURS, with git's markers around conflicts.
  PATH is the file's real name. If it ends in .html or .htm, the file is HTML, and otherwise XML.
  The status is 0 for a clean merge, and 1 if there are conflicts.

  --marker-size=N       The length of a marker, by default 7
  --ours-label=TEXT     What the markers call each version
  --theirs-label=TEXT
  --base-label=TEXT`;

/** Git before 2.44 passes `%S`, `%X` and `%Y` on as they are. */
const labelOr = (name: string, label: string | undefined): string =>
  !label || /^%[SXY]$/.test(label) ? name : label.replace(/[\r\n]+/g, ' ');

function run(args: string[]): number {
  const { values, positionals } = parseArguments({
    args,
    allowPositionals: true,
    options: {
      'marker-size': { type: 'string' },
      'base-label': { type: 'string' },
      'ours-label': { type: 'string' },
      'theirs-label': { type: 'string' },
    },
  });
  if (positionals.length < 3 || positionals.length > 4)
    throw new UsageError(`merge takes three files and an optional path, and got ${positionals.length}`);
  const size = values['marker-size'] ?? '7';
  if (!/^[1-9]\d{0,3}$/.test(size))
    throw new UsageError(`--marker-size must be a number from 1 to 9999, not "${size}"`);
  const labels = {
    base: labelOr('base', values['base-label']),
    ours: labelOr('ours', values['ours-label']),
    theirs: labelOr('theirs', values['theirs-label']),
  };

  const [baseFile, ourFile, theirFile, path = ourFile] = positionals;
  const [base, ours, theirs] = [baseFile, ourFile, theirFile].map((file) => readFileSync(file));
  const format = formatFor(path, path !== ourFile && isConvertedByGit(path));
  const { bytes, isClean, notes } = mergeFiles({ base, ours, theirs }, format, {
    size: Number(size),
    labels,
  });
  replaceFile(ourFile, bytes);
  for (const { line, message } of notes) console.error(`${path}${line ? `:${line}` : ''}: ${message}`);
  return isClean ? EXIT.success : EXIT.conflict;
}

export const mergeCommand: Command = { help, run };
