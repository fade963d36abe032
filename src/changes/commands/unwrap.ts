/**
 * Unwrapping a part of an element. Its pieces are read in order, and it is split wherever a covered one meets one that
 * isn't. Then each half has only one kind, and the halves with covered pieces give way to their children.
 *
 * To unbold the `c` in `<b>a<i>cd</i></b>`, first make `<b>a</b><b><i>c</i></b><b><i>d</i></b>`.
 */

import { isDocument, isElement } from '../../core/node/guards.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { idsOf } from '../../core/tree/read.js';
import { append } from '../../core/util/sequences.js';
import { ancestry, preorder } from '../../core/util/walk.js';
import { Working } from '../../core/working/working.js';
import { queryAt } from '../../query/select.js';
import type { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { runCommand } from './command.js';
import { removeNode, splitElement } from './halves.js';
import { disjointPieces, inherited, type Piece, type TextRange, TextReader, totalLength } from './pieces.js';
import { isIsolated, isProperties } from './vocabulary.js';

/** The start of a run of pieces that are all covered, or all not. */
interface Edge {
  /** The node of the piece before. */
  readonly previous: Working;
  readonly node: Working;
  readonly offset: number;
}

/** What is known of an outermost element to unwrap, before the tree is changed. */
interface Plan {
  readonly top: Working;
  readonly edges: readonly Edge[];
  /** Whether its first run is covered. The runs alternate. */
  readonly startsCovered: boolean;
}

function planFor(top: Working, all: readonly Piece[], coveredIn: (node: Working) => readonly Piece[]): Plan {
  const parts: { node: Working; offset: number; isCovered: boolean }[] = [];
  for (const { node, to: length } of all) {
    let done = 0;
    for (const { from, to } of coveredIn(node)) {
      if (from > done) parts.push({ node, offset: done, isCovered: false });
      parts.push({ node, offset: from, isCovered: true });
      done = to;
    }
    if (done < length) parts.push({ node, offset: done, isCovered: false });
  }
  const edges = parts.flatMap(({ node, offset, isCovered }, index) =>
    index > 0 && isCovered !== parts[index - 1].isCovered
      ? { previous: parts[index - 1].node, node, offset }
      : [],
  );
  return { top, edges, startsCovered: parts[0]?.isCovered ?? true };
}

/** The node that an edge comes before: a new second half of its text, or the highest node that starts there. */
function nodeAfter(editor: Editor, { previous, node, offset }: Edge): Working {
  if (offset > 0) return editor.split(node, offset);
  const above = new Set(ancestry(previous));
  let at = node;
  while (!above.has(at.parent as Working)) at = at.parent as Working;
  return at;
}

/** Its properties, such as Word's `w:sdtPr`, go with the element. */
function unwrap(editor: Editor, element: Working): void {
  const parent = element.parent as Working;
  const content = element.children.all().filter(({ record }) => !isProperties(record));
  for (const child of content) editor.moveBefore(child, parent, element);
  removeNode(editor, element);
}

/** `matches` has the elements around covered pieces that the selector names, and gains their halves. */
function carryOut(editor: Editor, { top, edges, startsCovered }: Plan, matches: Set<Working>): void {
  const outside = top.parent as Working;
  const runs: Working[] = [];
  /** For each element that was split, its halves but the first, the last one first. */
  const halves = new Map<Working, Working[]>();
  for (const edge of edges.toReversed()) {
    let at = nodeAfter(editor, edge);
    while (at.parent !== outside) {
      const parent = at.parent as Working;
      at = splitElement(editor, parent, at.index);
      append(halves, parent, at);
      if (matches.has(parent)) matches.add(at);
    }
    runs.push(at);
  }
  const coveredRuns = [top, ...runs.reverse()].filter((_, index) => (index % 2 === 0) === startsCovered);
  const going = new Set(
    preorder(coveredRuns, (node) => node.children.all()).filter((node) => matches.has(node)),
  );
  for (const element of going) {
    // The IDs are on the first half, and must not go with it.
    const heir = halves.get(element)?.findLast((half) => !going.has(half));
    if (heir) for (const id of idsOf(element.record)) editor.addAttribute(heir, new Working(id));
    unwrap(editor, element);
  }
}

/**
 * The operations that take the text in ranges out of all elements that match a selector. An element that also has
 * other text is split, and stays around that. The root element always stays.
 *
 * @example
 * apply(doc, unwrapRanges(doc, [selection], 'b, strong'));
 */
export function unwrapRanges(
  root: TreeNode,
  ranges: readonly TextRange[],
  selector: string,
): List<Operation> {
  return runCommand(root, (editor) => {
    const { test } = queryAt(editor.root, selector);
    const reader = new TextReader();
    const covered = new Map<Working, Piece[]>();
    for (const piece of disjointPieces(reader.spansOf(editor.root, ranges)).flat())
      append(covered, piece.node, piece);
    const isCovered = ({ node, to }: Piece): boolean => totalLength(covered.get(node) ?? []) === to;
    const matches = new Set<Working>();
    const topOf = inherited<Working | null>(null, (node, outer) => {
      if (!node.isChild || isDocument(node.parent?.record)) return null;
      // A table or a footnote is never cut in two for the sake of an element around it.
      const above = outer && isIsolated(node) && !reader.piecesIn(node).every(isCovered) ? null : outer;
      if (!isElement(node.record) || !test(node)) return above;
      matches.add(node);
      return above ?? node;
    });
    const tops = [...new Set([...covered.keys()].flatMap((node) => topOf(node.parent) ?? []))];
    const plans = tops.map((top) =>
      planFor(top, reader.piecesIn(top), (node) => (topOf(node.parent) === top && covered.get(node)) || []),
    );
    for (const plan of plans) carryOut(editor, plan, matches);
  });
}
