import { isText } from '../../core/node/guards.js';
import { list } from '../../core/node/records.js';
import { isBlank, textOf } from '../../core/node/text.js';
import type { PathStep, TextNode, TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { preorder } from '../../core/util/walk.js';
import { hasUnspacedScript } from '../../core/util/words.js';
import { diff } from '../diff/diff.js';
import { operationsFor } from '../diff/edit-script.js';
import type { EqualityCache } from '../diff/equality-cache.js';
import { expandedChildren, type MatchNode } from '../diff/match-node.js';
import { apply } from '../operations/apply.js';
import type { Operation, SetOperation } from '../operations/operation.js';
import { rebase } from '../rebase/rebase.js';
import { counterpart, type Origin, otherSide, SIDES, type Side } from './origins.js';
import { hasSameHead } from './substance.js';

/**
 * Text that one side cut, joined or wrapped while the other edited it. No list of children shows that, so the edit is
 * rebased onto the version that cut, and made in the base too. After that only one side has changed the text.
 */

/** The spots of the base's texts that went into more than one node, or into another parent. */
function flowsIn(root: Origin, side: Side): Origin[] {
  const flows = preorder([root.spots[side] as MatchNode], expandedChildren).filter(
    (spot) => spot.segments && !isBlank(spot.node) && !counterpart(spot),
  );
  return flows.map((spot) => root.at(spot));
}

/** The stretches of a text that a side changed or cut at, widened to whole words. */
function changedWords(text: Origin, side: Side): [start: number, end: number, isCut: boolean][] {
  const { data } = text.node as TextNode;
  const spot = text.spots[side];
  if (!spot?.segments)
    return (text.version(side) as TextNode | null)?.data === data ? [] : [[0, data.length, false]];
  const cuts = spot.segments.filter(
    ({ from, after: fresh }) => from > 0 || fresh.parent?.partner !== spot.parent,
  );
  const stretches = cuts.map(({ from }): [number, number, boolean] => [from, from, true]);
  let done = 0;
  for (const { runs, after: fresh, to } of spot.segments) {
    let written = to;
    for (const run of runs) {
      if (run.from > done || run.to > written) stretches.push([done, run.from, false]);
      [done, written] = [run.from + run.length, run.to + run.length];
    }
    if (fresh.segments?.at(-1)?.runs === runs && written < (fresh.node as TextNode).data.length)
      stretches.push([done, done, false]);
  }
  if (done < data.length) stretches.push([done, data.length, false]);
  const isLetter = (offset: number): boolean =>
    /\S/.test(data[offset] ?? ' ') && !hasUnspacedScript(data[offset]);
  return stretches.map(([start, end, isCut]) => {
    while (!isCut && isLetter(start - 1) && isLetter(start)) start--;
    while (!isCut && isLetter(end - 1) && isLetter(end)) end++;
    return [start, end, isCut];
  });
}

function isOverlapping(text: Origin): boolean {
  const [ours, theirs] = SIDES.map((side) => changedWords(text, side));
  return ours.some(([start, end, isCut]) =>
    theirs.some(([from, to, alsoCut]) => (isCut === alsoCut && start === from) || (start < to && from < end)),
  );
}

/** Whether all that was in a node on one side is still in it, and nothing else has come in. */
function isSelfContained(origin: Origin, side: Side): boolean {
  const tops = [origin.spots[side], origin.fresh(side)];
  if (!tops[0] || !tops[1]) return false;
  const inside = new Set(preorder(tops as MatchNode[], expandedChildren));
  return [...inside].every(
    ({ partner, segments }) =>
      (!partner || inside.has(partner)) &&
      (segments ?? []).every(({ before: old, after: fresh }) => inside.has(old) && inside.has(fresh)),
  );
}

const below = (path: readonly PathStep[], operation: Operation): Operation =>
  'from' in operation
    ? { ...operation, from: list([...path, ...operation.from]), to: list([...path, ...operation.to]) }
    : ({ ...operation, path: list([...path, ...(operation as SetOperation).path]) } as Operation);

/** The base and the side that cut, with the other's edits to the paragraphs concerned. `null` if there are none. */
export function carryEdits(
  root: Origin,
  side: Side,
  sameness: EqualityCache,
): [base: TreeNode, version: TreeNode] | null {
  const editor = otherSide(side);
  const paragraphs = new Set(flowsIn(root, side).map(({ parent }) => parent as Origin));
  const isNested = ({ parent }: Origin): boolean => {
    for (let at = parent; at; at = at.parent) if (paragraphs.has(at)) return true;
    return false;
  };
  const edits = [...paragraphs].flatMap((origin) => {
    if (isNested(origin) || !origin.fresh(editor)?.changed || !isSelfContained(origin, editor)) return [];
    const texts = preorder([origin.spots[editor] as MatchNode], expandedChildren).filter(
      ({ node }) => isText(node) && !isBlank(node),
    );
    if (texts.some((text) => isOverlapping(root.at(text)))) return [];
    return [
      diff(origin.node, origin.version(editor) as TreeNode).map((operation) => below(origin.path, operation)),
    ];
  });
  if (edits.length === 0) return null;

  const over = operationsFor(root.spots[side] as MatchNode, root.fresh(side) as MatchNode, sameness);
  for (let carried = edits; carried.length > 0; ) {
    const owners = carried.flatMap((operations) => operations.map(() => operations));
    const failed = new Set<readonly Operation[]>();
    const rebased = rebase(root.node, carried.flat(), over, {
      onDrop: (_, index) => failed.add(owners[index]),
    });
    if (failed.size === 0)
      return [apply(root.node, carried.flat()), apply(root.version(side) as TreeNode, rebased)];
    carried = carried.filter((operations) => !failed.has(operations));
  }
  return null;
}

/** What a text became on one side: the texts, each with the parent that it is in. */
function outcomeOf(root: Origin, text: Origin, side: Side): string {
  const homeOf = ({ parent }: MatchNode): string =>
    parent?.partner ? `${root.at(parent.partner).path}` : nodeNameOf(parent?.node as TreeNode);
  return JSON.stringify(
    text.spots[side]?.segments?.map(({ after: fresh }) => [textOf(fresh.node), homeOf(fresh)]),
  );
}

/** The texts that one side cut or joined, and the other changed otherwise, where no edit could be carried over. */
export function tangledTexts(root: Origin): Set<Origin> {
  const isTangled = (text: Origin, side: Side): boolean => {
    const other = text.version(otherSide(side));
    return other ? !hasSameHead(text.node, other) : outcomeOf(root, text, 0) !== outcomeOf(root, text, 1);
  };
  return new Set(SIDES.flatMap((side) => flowsIn(root, side).filter((text) => isTangled(text, side))));
}
