/** From a tree's verdict to its errors and IDs, with their paths. */

import { LimitError, quote } from '../core/node/errors.js';
import type { PathStep } from '../core/node/types.js';
import { enterAndLeave } from '../core/util/walk.js';
import type { Finding } from './grammar.js';
import { IdIndex } from './ids.js';
import { errorsIn, type IdUse, type Item, MAX_ERRORS, type Part, type Verdict } from './verdict.js';

/** A record may stand in many places, so a few can be a tree with any number of errors and IDs. */
const [MAX_IDS, MAX_STEPS] = [10_000_000, 15_000_000];

function failTooMany(what: string): never {
  throw new LimitError(`The tree has too many ${what} to list`, 'maxNodes', 'Validate a part of it');
}

/** Visits the errors and IDs in the parts that `enters` picks. `locate` gives the whole path of one. */
function visitItems(
  root: Verdict,
  enters: (part: Part) => boolean,
  visit: (item: Finding | IdUse, locate: () => PathStep[]) => void,
): void {
  if (root.errors > MAX_ERRORS || root.ids > MAX_IDS)
    failTooMany(root.errors > MAX_ERRORS ? 'errors' : 'IDs');
  const path: PathStep[] = [];
  let [count, steps] = [0, 0];
  const locate = (): PathStep[] => {
    steps += path.length;
    return ++count > MAX_ERRORS || steps > MAX_STEPS ? failTooMany('errors') : [...path];
  };
  const itemsIn = ({ items }: Verdict, isMisplaced: boolean): Item[] =>
    items.filter((item) => ('verdict' in item ? enters(item) : !(isMisplaced && 'message' in item)));
  enterAndLeave(
    itemsIn(root, false),
    (item) => {
      path.push(...item.path);
      if ('verdict' in item) return itemsIn(item.verdict, item.isMisplaced);
      visit(item, locate);
      return [];
    },
    (item) => {
      path.length -= item.path.length;
    },
  );
}

/** All errors. In a part of a document, a reference may be to an ID outside it. */
export function errorsOf(root: Verdict, { isPartial }: { readonly isPartial: boolean }): Finding[] {
  if (root.ids > MAX_IDS) failTooMany('IDs');
  const index = IdIndex.of(root);
  const findings: Finding[] = [];
  /** For each doubled ID, the first element that has it. */
  const owners = new Map<string, string>();
  const faultOf = ({ id, isReference, owner }: IdUse): string | null => {
    const count = index.count(id);
    if (isReference) {
      if (count > 0 || isPartial) return null;
      return `<${owner}> refers to the ID ${quote(id)}, which no element has. Correct it, or give an element that ID`;
    }
    const first = owners.get(id);
    if (first)
      return `The ID ${quote(id)} is not unique: an earlier <${first}> has it too. Give this <${owner}> another`;
    if (count > 1) owners.set(id, owner);
    return null;
  };
  visitItems(
    root,
    (part) => errorsIn(part) > 0 || index.hasFaultIn(part.verdict),
    (item, locate) => {
      const message = 'message' in item ? item.message : faultOf(item);
      if (message !== null) findings.push({ path: locate(), message });
    },
  );
  return findings;
}

/** Each ID, with the path of its attribute. */
export function idsOf(root: Verdict): { id: string; path: PathStep[] }[] {
  const ids: { id: string; path: PathStep[] }[] = [];
  visitItems(
    root,
    ({ verdict }) => verdict.ids > 0,
    (item, locate) => {
      if ('id' in item && !item.isReference) ids.push({ id: item.id, path: locate() });
    },
  );
  return ids;
}
