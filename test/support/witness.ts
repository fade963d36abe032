// The oracle for laws 9 to 11. It is shown every version that somebody saw, and judges the one that they end with.

import * as P from 'persistent-dom';
import { GENRES, type Genre, type Intent } from './authors.js';

const attribute = (node, name) => (P.isElement(node) ? P.getAttribute(node, name) : null);

/** The characters and shapes of a tree in order, each with the families of the elements around it, its own too. */
function leavesOf(root): [leaf: string, families: string[]][] {
  const visit = (node, outer) => {
    if (P.isText(node)) return [...node.data].map((character) => [character, outer]);
    const families = [...outer, attribute(node, 'family')];
    if (node.nodeName === 'rect') return [[attribute(node, 'id'), families]];
    return node.childNodes.flatMap((child) => visit(child, families));
  };
  return visit(root, []);
}

const namesOfLeaves = (root) => leavesOf(root).map(([leaf]) => leaf);
const placesOf = (root) =>
  new Map(
    [...P.walk(root)].flatMap((place) =>
      attribute(place.node, 'id') ? [[attribute(place.node, 'id'), place]] : [],
    ),
  );

const show = (root) => P.serializeXml(root).replace(/ family="\w+"/g, '');

export class Witness {
  readonly story: string[] = [];
  private readonly seen: P.TreeNode[] = [];
  /** What has to be there in the end. */
  private readonly due: Set<string>;
  private readonly moved = new Set<string>();
  private readonly reshaped = new Set<string>();

  constructor(
    private readonly genre: Genre,
    start,
  ) {
    this.due = new Set(namesOfLeaves(start));
    this.see('start', start);
  }

  see(what: string, root) {
    this.seen.push(root);
    this.story.push(`${what}: ${show(root)}`);
  }

  /** An action that will be undone doesn't last. */
  note(who, before, after, intent: Intent, { lasts = true } = {}) {
    const [old, now] = [before, after].map((root) => new Set(namesOfLeaves(root)));
    if (lasts) {
      for (const leaf of now) if (!old.has(leaf)) this.due.add(leaf);
      for (const leaf of old) if (!now.has(leaf)) this.due.delete(leaf);
    }
    for (const family of intent.moved ?? []) this.moved.add(family);
    for (const family of intent.reshaped ?? []) this.reshaped.add(family);
    this.see(`${who} ${JSON.stringify(intent)}`, after);
  }

  /** The leaves that law 10 lets go of, since they were in something that somebody moved. */
  private movedLeaves() {
    const versions = this.seen.map(leavesOf);
    const inAny = (test) =>
      new Set(versions.flat().flatMap(([leaf, families]) => (families.some(test) ? leaf : [])));
    const moved = inAny((family) => this.moved.has(family));
    // Whoever unwrapped or joined such an element no longer sees it, and may put something in beside what it holds.
    const hidden = inAny((family) => this.moved.has(family) && this.reshaped.has(family));
    const old = new Set(namesOfLeaves(this.seen[0]));
    for (const leaves of versions.flatMap((version) => [version, version.toReversed()])) {
      for (const [i, [leaf]] of leaves.entries())
        if (!old.has(leaf) && hidden.has(leaves[i - 1]?.[0])) hidden.add(leaf);
    }
    return new Set([...moved, ...hidden]);
  }

  private keepsOrder(end) {
    const moved = this.movedLeaves();
    const places = new Map(namesOfLeaves(end).map((leaf, index) => [leaf, index]));
    return this.seen.every((root) => {
      const staying = namesOfLeaves(root).filter((leaf) => places.has(leaf) && !moved.has(leaf));
      return staying.every(
        (leaf, i) => i === 0 || (places.get(staying[i - 1]) as number) < (places.get(leaf) as number),
      );
    });
  }

  /** The names of the promises that are broken. */
  judge(end): string[] {
    this.see('end', end);
    const leaves = namesOfLeaves(end);
    const places = [...P.walk(end)];
    const ids = places.flatMap(({ node }) => attribute(node, 'id') ?? []);
    const fits = ({ node, parent }) =>
      !parent || GENRES[this.genre].holds[parent.node.nodeName].split(' ').includes(P.nodeName(node));
    const faults = {
      lost: [...this.due].some((leaf) => !leaves.includes(leaf)),
      'left over': leaves.some((leaf) => !this.due.has(leaf)),
      doubled: new Set(leaves).size < leaves.length || new Set(ids).size < ids.length,
      order: !this.keepsOrder(end),
      shape: !places.every(fits),
    };
    return Object.keys(faults).filter((fault) => faults[fault]);
  }
}

interface Side {
  root: P.TreeNode;
  intent: Intent;
}

/** What two single actions on one version promise about elements: law 9 for wrappers, and law 11. */
export function judgeRace(base, sides: [Side, Side], end): string[] {
  const [start, result] = [placesOf(base), placesOf(end)];
  const idOf = (place) => attribute(place?.node, 'id');
  return sides.flatMap(({ root, intent }, index) => {
    const other = sides[1 - index];
    const [own, others] = [placesOf(root), placesOf(other.root)];
    const isTouched = ({ node }) => other.intent.reshaped?.includes(attribute(node, 'family') as string);
    const faults: string[] = [];
    if (intent.unwrapped && result.has(intent.unwrapped)) faults.push('still wrapped');
    const wrapper = own.get(intent.wrapper);
    const holds =
      wrapper && namesOfLeaves(wrapper.node).some((leaf) => namesOfLeaves(other.root).includes(leaf));
    if (holds && !result.has(intent.wrapper)) faults.push('wrapper lost');
    for (const id of intent.put ?? []) {
      const place = own.get(id) as P.Cursor;
      const parent = place.parent as P.Cursor;
      // Two moves may be of one node or make a cycle, and a node that the other split, joined or removed is not itself.
      if (start.has(id) && (other.intent.moved || isTouched(place) || !others.has(id))) continue;
      if (isTouched(parent) || P.select(parent.node, 'b, i').length > 0 || parent.node.nodeName === 'p')
        continue;
      const theirWrapper = other.intent.wrapper;
      const isWrapped = (sibling) =>
        theirWrapper !== undefined && idOf(others.get(idOf(sibling))?.parent) === theirWrapper;
      if (isWrapped(place)) continue;
      const isBetween = isWrapped(P.previousSibling(place)) && isWrapped(P.nextSibling(place));
      const expected = isBetween ? theirWrapper : idOf(parent);
      if (expected && idOf(result.get(id)?.parent) !== expected) faults.push(`${id} is not in ${expected}`);
    }
    return faults;
  });
}
