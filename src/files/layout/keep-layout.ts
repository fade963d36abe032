/**
 * `keepLayout`: format-preserving printing, as refactoring tools do it for source code. Start here: this comment covers
 * the folder.
 *
 * An edit adds and removes nodes with no thought for the white space around them. So we diff the tree *before* the
 * edit with the tree *after* it, and format only what changed, in a style that is inferred from the tree before.
 *
 * Words
 *
 * - An *item* is a child that is not just white space. A *gap* is all the white space between two items, or between
 *   an item and its parent's tag. So n items have n + 1 gaps, and a gap may be empty. A comment is an item too,
 *   but one that ends an element's line goes with that element.
 * - An *indent* is what follows the last line break of a gap. The *indent unit* is what one level of nesting adds,
 *   which `stepIn` measures in one element.
 * - A *shift* is the change of indent for a subtree that has moved to another depth. It applies to each line in it.
 * - White space is *layout* where only markup stands around it. Between words it is text, and in `pre` it is preserved.
 *   This is decided for all the gaps of a node at once. Only a gap between two inline HTML elements is looked at again.
 * - A *hint* is a field of a node's `spelling`, which says how to write its tags: which quotes, `<a/>` or `<a></a>`.
 * - The *matching* comes from `changes/diff`. A `MatchNode` is a node's place in one of the trees, and its `partner` is
 *   its place in the other. Its `changed` has its children from `start` on that may differ, and the rest are the same.
 *
 * Invariants
 *
 * 1. Only layout and hints change, and text that replaced a CDATA section becomes one. A shift also moves the lines of
 *    comments, and of HTML's text, where no indent shows. Where it is not clear that white space is layout, it stays.
 * 2. What is away from a change is not visited, and is the very same record in the result. A subtree that is new or
 *    shifted is visited whole.
 * 3. Style comes from the nearest evidence in the tree before: the node itself, its siblings, what is in its parent,
 *    the whole file, and only then a default.
 *
 * Example
 *
 * An edit appends a new `c` to the list, and moves `b` into it.
 *
 *     before            after                          result
 *
 *     <list>            <list>                         <list>
 *       <a id='1'/>       <a id='1'/>                    <a id='1'/>
 *       <b/>                                             <c id='2'>
 *     </list>           <c id="2"><b/></c></list>          <b/>
 *                                                        </c>
 *                                                      </list>
 *
 * In `list` only `a` stayed, and after it `c` stands where `b` did. So `c` gets the two gaps that were around `b`.
 * Since `c` is new, it takes the file's single quotes, and its items get lines of their own, one indent unit further
 * in. Had `b` had lines inside it, they would be shifted from two spaces to four.
 *
 * Files
 *
 * - `keep-layout.ts`: the walk, down the changed nodes and up again. `task.ts` is what it knows of each node.
 * - `space-role.ts`: whether the white space in a node is layout, and so may be changed at all.
 * - `child-formatter.ts`: one list of children. It finds what stayed, and hands each child its indent and shift.
 * - `gaps.ts`: the rules for the gaps where items were inserted, removed or replaced, blank lines among them.
 * - `line-comments.ts`: keeps a comment on its element's line. `inline.ts`: keeps the spaces that a browser shows.
 * - `hints.ts`: the spelling of one node's tags, attributes and text.
 * - `inferred-style.ts`: what is usual in a file, or among some siblings.
 *
 * The small functions on gaps and indents are in `core/tree/lines.ts`, since `merge` uses them too. The tests for
 * text and inline content are in `core/tree/indentation.ts`.
 */

import { heuristicsFor, match } from '../../changes/diff/matching.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { own } from '../../core/node/own.js';
import { childrenOf, revise, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import type { ElementNode, FragmentNode, TreeNode } from '../../core/node/types.js';
import { isSameList } from '../../core/util/sequences.js';
import { foldTree } from '../../core/util/walk.js';
import { ChildFormatter, indentOf } from './child-formatter.js';
import { spellLike } from './hints.js';
import { inferStyle, type StyleLookup } from './inferred-style.js';
import type { LayoutTask, Subtask } from './task.js';

/** One task, done but for what lies below its node. */
interface PartialResult {
  /** The task's node with its new hints, and still with the children that it came with. */
  readonly node: TreeNode;
  /** Its children with their new gaps, or `null` if they need no look. */
  readonly children: TreeNode[] | null;
  readonly subtasks: readonly Subtask[];
}

/** The way down: spells the task's node, and lays out its list of children. */
function begin(task: LayoutTask, beforeRoot: TreeNode): PartialResult {
  const { after, before, match, shift } = task;
  const style: StyleLookup = (key) => inferStyle(task.styleSource)[key] ?? inferStyle(beforeRoot)[key];
  const node = spellLike(after, before, style, shift);
  const hasWork = hasOwnChildren(after) && (!before || shift || match?.changed);
  const { children, subtasks } = hasWork
    ? new ChildFormatter(task).format()
    : { children: null, subtasks: [] as Subtask[] };
  const { content } = after as ElementNode;
  if (content) {
    // A template's content stands where its children would, at the same indent.
    const inContent = {
      after: content,
      before: (before as ElementNode | undefined)?.content,
      match: match?.content ?? undefined,
    };
    subtasks.push({ slot: 'content', task: { ...task, ...inContent } });
  }
  return { node, children, subtasks };
}

/** The way up: puts the results of the subtasks into their slots. A node in which nothing changed stays itself. */
function finish({ node, children, subtasks }: PartialResult, results: readonly TreeNode[]): TreeNode {
  let result = node;
  subtasks.forEach(({ slot, task }, index) => {
    if (results[index] === task.after) return;
    if (slot === 'content') result = revise(node as ElementNode, { content: results[index] as FragmentNode });
    else (children as TreeNode[])[slot] = results[index];
  });
  return !children || isSameList(children, childrenOf(node))
    ? result
    : withChildren(result, children, UNKNOWN);
}

/**
 * `after`, laid out as `before` is: what was added gets its own indented line, what was removed takes its line along,
 * and new tags are spelled as the file's are. Mixed content gets no new lines, and all that is away from a change stays.
 */
export function keepLayout<Root extends TreeNode>(before: TreeNode, after: Root): Root {
  const [beforeRoot, afterRoot] = [own(before, 'before'), own(after, 'after')];
  const heuristics = heuristicsFor(undefined);
  if (beforeRoot === afterRoot || !heuristics.equality.canBecome(beforeRoot, afterRoot)) return afterRoot;
  const [beforeMatch, afterMatch] = match(beforeRoot, afterRoot, heuristics);
  const rootTask: LayoutTask = {
    after: afterRoot,
    before: beforeRoot,
    match: afterMatch,
    indent: indentOf(beforeMatch),
    indentUnit: () => inferStyle(beforeRoot).indentUnit ?? '  ',
    styleSource: beforeRoot,
    shift: null,
    outerSpace: 'layout',
  };
  const below = ({ subtasks }: PartialResult): PartialResult[] =>
    subtasks.map(({ task }) => begin(task, beforeRoot));
  return foldTree(begin(rootTask, beforeRoot), below, finish) as Root;
}
