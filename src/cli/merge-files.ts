/** Three files merged into one: as trees where that is safe, and otherwise by git's merge of lines. */

import type { Conflict } from '../changes/merge/conflicts.js';
import { merge } from '../changes/merge/merge.js';
import { isAttribute, isElement } from '../core/node/guards.js';
import type { DocumentNode } from '../core/node/types.js';
import { locate } from '../files/source/positions.js';
import type { FileFormat } from './file-formats.js';
import { mergeLines, type Versions } from './git.js';
import { codeUnitsOf, readUnits, splitLines } from './lines.js';
import { hasMarkers, type MarkerStyle, writeMarkers } from './markers.js';
import { findRegions, trimRegion } from './regions.js';

export interface MergedFile {
  readonly bytes: Uint8Array;
  readonly isClean: boolean;
  /** What to tell the user. A conflict has the line of its first marker, and its number in the merge. */
  readonly notes: readonly { readonly message: string; readonly line?: number; readonly conflict?: number }[];
}

const EXPLANATIONS: Record<Conflict['kind'], string> = {
  attribute: 'both sides changed the same attribute',
  text: 'both sides changed the same text',
  name: 'both sides gave an element another name',
  field: 'both sides changed the same declaration',
  removal: 'one side removed what the other changed',
  insertion: 'the sides put different things in one place',
  key: 'both sides added the same entry, with different content',
  move: "the sides moved things in ways that don't go together",
};

function describe({ kind, base, ours, theirs }: Conflict): string {
  const node = ours ?? theirs ?? base;
  const name = isAttribute(node) ? ` (${node.nodeName})` : isElement(node) ? ` (<${node.nodeName}>)` : '';
  return `${kind} conflict: ${EXPLANATIONS[kind]}${name}`;
}

/** Reads one version, and throws if a merge of trees could harm it. */
function readVersion(bytes: Uint8Array, name: keyof Versions, format: FileFormat): DocumentNode {
  if (bytes.length === 0) throw new Error(`${name} is empty`);
  if (name === 'base' && hasMarkers(readUnits(bytes))) throw new Error('base has conflict markers');
  try {
    const document = format.read(bytes);
    if (name === 'base' || Buffer.compare(format.save(document, document), bytes) === 0) return document;
  } catch (error) {
    throw new Error(`${name} can't be read: ${(error as Error).message}`);
  }
  throw new Error(`${name} would not be saved as it is written`);
}

/** The side whose encoding the result is saved in: ours, unless the result has a change of it from theirs. */
function modelFor(root: DocumentNode, { base, ours, theirs }: Versions<DocumentNode>): DocumentNode {
  const sides = ours.inputEncoding === base.inputEncoding ? [theirs, ours] : [ours, theirs];
  return sides.find(({ xmlEncoding }) => xmlEncoding === root.xmlEncoding) ?? ours;
}

function saveChecked(root: DocumentNode, trees: Versions<DocumentNode>, format: FileFormat): Uint8Array {
  const bytes = format.save(root, modelFor(root, trees));
  if (!format.readsBack(bytes, root)) throw new Error('the result would not be read as it was merged');
  return bytes;
}

/** The merge in which the conflicts with these numbers are theirs, and all others ours. */
function resolveAsTheirs(trees: Versions<DocumentNode>, numbers: readonly number[]): DocumentNode {
  const chosen = new Set(numbers);
  let number = 0;
  const resolve = (): 'ours' | 'theirs' => (chosen.has(number++) ? 'theirs' : 'ours');
  return merge(trees.base, trees.ours, trees.theirs, { resolve }).root;
}

function markConflicts(
  trees: Versions<DocumentNode>,
  { root, conflicts }: { root: DocumentNode; conflicts: readonly Conflict[] },
  format: FileFormat,
  style: MarkerStyle,
): MergedFile {
  const saved = saveChecked(resolveAsTheirs(trees, []), trees, format);
  const units = codeUnitsOf(saved);
  if (codeUnitsOf(saveChecked(resolveAsTheirs(trees, [...conflicts.keys()]), trees, format)).id !== units.id)
    throw new Error('the sides are in encodings that no one file can hold');
  const ours = splitLines(readUnits(saved));
  const regions = findRegions(
    ours,
    conflicts.length,
    (asTheirs) => {
      const resolved = resolveAsTheirs(trees, asTheirs);
      return splitLines(readUnits(format.save(resolved, modelFor(resolved, trees))));
    },
    (conflict) => locate(root, conflicts[conflict].path).start.line - 1,
  );
  const { bytes, starts } = writeMarkers(ours, regions, style, units);
  const notes = regions.flatMap((region, index) =>
    region.conflicts.map((conflict) => ({
      message: describe(conflicts[conflict]),
      line: starts[index],
      conflict,
    })),
  );
  return { bytes, isClean: false, notes };
}

/** One set of markers around all in which the two sides differ. */
function markWhole(files: Versions, style: MarkerStyle): Uint8Array {
  const [ours, theirs] = [files.ours, files.theirs].map((bytes) => splitLines(readUnits(bytes)));
  const region = trimRegion(ours, { from: 0, to: ours.length, conflicts: [], theirs });
  return writeMarkers(ours, [region], style, codeUnitsOf(files.ours)).bytes;
}

function mergeByLines(
  files: Versions,
  style: MarkerStyle,
  reason: string,
  mustConflict: boolean,
): MergedFile {
  const notes = [{ message: `merged by lines, since ${reason}` }];
  const merged = mergeLines(files, style);
  if (!merged) {
    const message = `not merged, since ${reason}. Git takes it for binary, so ours is left, with no markers`;
    return { bytes: files.ours, isClean: false, notes: [{ message }] };
  }
  // Lines that merge cleanly don't make a conflict in the tree go away.
  if (merged.isClean && mustConflict) return { bytes: markWhole(files, style), isClean: false, notes };
  return { ...merged, notes };
}

/** The merged file, with markers around each conflict. */
export function mergeFiles(files: Versions, format: FileFormat, style: MarkerStyle): MergedFile {
  let hasConflicts = false;
  try {
    const [base, ours, theirs] = (['base', 'ours', 'theirs'] as const).map((name) =>
      readVersion(files[name], name, format),
    );
    const trees = { base, ours, theirs };
    const merged = merge(base, ours, theirs);
    hasConflicts = merged.conflicts.length > 0;
    if (hasConflicts) return markConflicts(trees, merged, format, style);
    return { bytes: saveChecked(merged.root, trees, format), isClean: true, notes: [] };
  } catch (error) {
    return mergeByLines(files, style, (error as Error).message, hasConflicts);
  }
}
