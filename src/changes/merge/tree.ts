/** One pass down the tree. Each list of children is settled before its children are merged, so a conflict knows its final path. */

import { cdata } from '../../core/node/builders.js';
import { DOCUMENT_NODE } from '../../core/node/constants.js';
import { isIdentical } from '../../core/node/equality.js';
import { isCdata, isElement, isText } from '../../core/node/guards.js';
import { checkChildren } from '../../core/node/hierarchy.js';
import { childrenOf, EMPTY, makeText, revise, withChildren } from '../../core/node/records.js';
import type { Rope } from '../../core/node/rope.js';
import { makeRope } from '../../core/node/rope.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { isBlank, isTextual, ropeOf, setData, textOf, withRope } from '../../core/node/text.js';
import type {
  DataNode,
  ElementNode,
  FragmentNode,
  PathStep,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { setChildren } from '../../core/tree/children.js';
import { holdsOnlyMarkup } from '../../core/tree/indentation.js';
import type { Shift } from '../../core/tree/lines.js';
import { shifted } from '../../core/tree/lines.js';
import { transform } from '../../core/tree/update.js';
import { isSameList } from '../../core/util/sequences.js';
import { ancestry } from '../../core/util/walk.js';
import { hasSameTag } from '../diff/wrappers.js';
import { bySide, otherSide, SIDES } from '../three-way/sides.js';
import type { Three } from '../three-way/values.js';
import { merge3 } from '../three-way/values.js';
import type { BaseNode } from './base-node.js';
import type { Unit } from './child-diff.js';
import { baseOf } from './child-diff.js';
import type { Context, MergedChild } from './children.js';
import { checkMove, isSureMove, mergeChildren } from './children.js';
import type { Conflict, Versions } from './conflicts.js';
import { mergeOwnFields } from './fields.js';
import { joinAll } from './ropes.js';
import { hasSameOwnSubstance } from './substance.js';
import { mergeText, textFor } from './text.js';

/** A node that is yet to be merged, and where its result goes. */
interface Task {
  readonly unit: Omit<Unit, 'gap'>;
  readonly parent: Task | null;
  readonly step: PathStep;
  readonly put: (node: TreeNode) => void;
}

const pathOf = (task: Task): PathStep[] =>
  ancestry(task)
    .slice(1)
    .map(({ step }) => step);

const ropeIn = (node: TreeNode): Rope => joinAll((childrenOf(node) as readonly TextNode[]).map(ropeOf));

const reindented = (node: TreeNode, shift: Shift): TreeNode =>
  transform(node, (inner, { parent }) =>
    isBlank(inner) && parent && holdsOnlyMarkup(parent.node)
      ? setData(inner, shifted(inner.data, shift))
      : inner,
  );

/** Roots are paired whatever they are. If one side wrapped or unwrapped the root, the other's attributes were not meant for it. */
function isRootInDoubt(base: BaseNode): boolean {
  const { node, parent } = base;
  const holdsLike = (outer: TreeNode, inner: TreeNode): boolean =>
    childrenOf(outer).some((child) => hasSameTag(child, inner));
  if (!isElement(node) || (parent && parent.node.nodeType !== DOCUMENT_NODE)) return false;
  return SIDES.some((side) => {
    const [version, other] = [side, otherSide(side)].map((one) => base.version(one) as TreeNode);
    const isRegrouped =
      holdsLike(version, node) !== holdsLike(node, node) ||
      (!hasSameTag(node, version) && holdsLike(node, version));
    return isRegrouped && !hasSameOwnSubstance(node, other);
  });
}

/** The state of one pass. */
class TreeMerger {
  private readonly tasks: Task[] = [];
  /** Each makes a node from its merged children. They are run from the last to the first. */
  private readonly assemblies: (() => void)[] = [];

  constructor(private readonly context: Context) {}

  merge(): TreeNode {
    const { root: base } = this.context;
    let root = base.node;
    const put = (node: TreeNode): void => {
      root = node;
    };
    this.tasks.push({
      unit: { side: 'ours', node: root, after: undefined, base },
      parent: null,
      step: 0,
      put,
    });
    for (const task of this.tasks) {
      if (task.unit.base) this.mergeOld(task, task.unit.base);
      else this.mergeNew(task);
    }
    for (const assemble of this.assemblies.reverse()) assemble();
    return root;
  }

  /** A new node is taken as it is, unless nodes of the base were moved into it. */
  private mergeNew(task: Task): void {
    const { context } = this;
    const { side, node, after } = task.unit;
    if (!after?.changed || context.moves.at(after).every(({ text }) => text !== null)) {
      task.put(node);
      return;
    }
    const children = childrenOf(node).map((child, index): MergedChild => {
      const place = after.changed?.[index - after.start];
      const base = place && !isText(child) ? baseOf(context.root, place) : undefined;
      const move = base && context.moves.of(base, side);
      if (move) checkMove(context, move, isSureMove(context, move));
      return { node: child, unit: { side, gap: EMPTY, node: child, after: place, base } };
    });
    this.assemble(task, node, children);
  }

  private mergeOld(task: Task, base: BaseNode): void {
    const {
      moves,
      resolver,
      heuristics: { equality },
    } = this.context;
    // One side has removed what the other moved here. That move is contested by now, so there will be another pass.
    if (SIDES.some((side) => base.isRemoved(side))) return;
    const versions = base.versions as Three<TreeNode>;
    const [, ours, theirs] = versions;
    // Whether something was moved into it or out of it.
    const isCrossed = moves.around(base).some(({ before, side }) => before !== base.before[side]);
    // Where a matching went in, it has found a difference already.
    const isOld = bySide(
      (side) => !base.after(side)?.changed && equality.isSame(base.node, base.version(side) as TreeNode),
    );
    const isAgreed = isOld.ours === isOld.theirs && (isOld.ours || equality.isSame(ours, theirs));
    if (isAgreed || (!isCrossed && (isOld.ours || isOld.theirs))) {
      task.put(isAgreed || isOld.theirs ? ours : theirs);
      return;
    }
    const decide = (kind: Conflict['kind'], sides: Versions): TreeNode | null =>
      resolver.decide({ kind, versions: sides }, pathOf(task));
    if (isRootInDoubt(base)) {
      task.put(decide('name', versions) ?? ours);
      return;
    }
    const merged = mergeOwnFields(versions, decide);
    if ('data' in merged) {
      const text = this.mergeTextOf(
        task,
        versions,
        versions.map((node) => ropeOf(node as DataNode)) as never,
      );
      task.put(
        withRope(
          merged,
          'source' in text
            ? text
            : joinAll(
                text.map((node) => ('data' in node ? ropeOf(node) : makeRope(textOf(node) ?? '', EMPTY))),
              ),
        ),
      );
    } else if (
      !isCrossed &&
      !('content' in merged) &&
      versions.every((node) => childrenOf(node).every(isTextual))
    ) {
      task.put(setChildren(merged, this.mergeValue(task, versions)));
    } else if (SIDES.some((side) => !isOld[side] && !base.after(side)?.changed)) {
      // The matching gave up at this depth.
      task.put(decide('text', versions) ?? ours);
    } else {
      this.assemble(
        task,
        merged,
        mergeChildren(this.context, base, () => pathOf(task)),
      );
    }
  }

  /** One text for three, or the nodes that the caller has instead. */
  private mergeTextOf(task: Task, versions: Three<TreeNode>, texts: Three<Rope>): Rope | readonly TreeNode[] {
    const { node, preservesSpace } = task.unit.base as BaseNode;
    const isVerbatim = preservesSpace || isCdata(node) || childrenOf(node).some(isCdata);
    const merged = mergeText(texts, { isVerbatim });
    if (merged) return merged;
    const choice = this.context.resolver.choose({ kind: 'text', versions }, pathOf(task));
    if (typeof choice === 'string') return choice === 'base' ? texts[0] : textFor(choice, texts);
    return choice === null ? EMPTY : 'data' in choice ? [choice] : childrenOf(choice);
  }

  /** An element that holds only text, in however many nodes, has that as one value. */
  private mergeValue(task: Task, versions: Three<TreeNode>): readonly TreeNode[] {
    const lists = versions.map(childrenOf) as unknown as Three<readonly TreeNode[]>;
    const whole = merge3(...lists, (a, b) => isSameList(a, b, isIdentical));
    if (whole) return whole.value;
    // A script keeps its CDATA section, and the white space around that.
    const isAlike = lists.every((list) => isSameList(list, lists[0], (a, b) => a.nodeType === b.nodeType));
    const index = lists[0].findIndex((node) => !isBlank(node));
    const isOne =
      isAlike && lists.every((list) => list.every((node, i) => i === index || isBlank(node))) && index >= 0;
    const texts = (isOne
      ? lists.map((list) => ropeOf(list[index] as DataNode))
      : versions.map(ropeIn)) as unknown as Three<Rope>;
    const text = this.mergeTextOf(task, versions, texts);
    if (!('source' in text)) return text;
    if (isOne) return lists[1].with(index, withRope(lists[1][index] as DataNode, text));
    const same = texts.findLastIndex((one, i) => i > 0 && one.data === text.data);
    if (same > 0) return lists[texts[1].data === text.data ? 1 : same];
    const hasCdata = merge3(
      ...(lists.map((list) => list.some(isCdata)) as [boolean, boolean, boolean]),
    )?.value;
    return text.data === '' ? EMPTY : [withRope(hasCdata ? cdata('') : makeText(''), text)];
  }

  private assemble(task: Task, merged: TreeNode, children: readonly MergedChild[]): void {
    const nodes = children.map(({ node }) => node);
    children.forEach(({ unit, shift }, index) => {
      const put = (node: TreeNode): void => {
        nodes[index] = shift ? reindented(node, shift) : node;
      };
      if (unit) this.tasks.push({ unit, parent: task, step: index, put });
    });
    let { content } = merged as ElementNode;
    if (content) {
      const { side, base, after } = task.unit;
      const put = (node: TreeNode): void => {
        content = node as FragmentNode;
      };
      this.tasks.push({
        unit: { side, node: content, base: base?.part(-1), after: after?.content ?? undefined },
        parent: task,
        step: 'content',
        put,
      });
    }
    this.assemblies.push(() => {
      const parent = content ? revise(merged as ElementNode, { content }) : merged;
      task.put(withChildren(parent, this.allowedIn(parent, nodes), UNKNOWN));
    });
  }

  /** Each side may have given a document its own type or root. Then ours stands. */
  private allowedIn(parent: TreeNode, nodes: TreeNode[]): TreeNode[] {
    try {
      checkChildren(parent, nodes);
      return nodes;
    } catch (error) {
      if (parent.nodeType !== DOCUMENT_NODE) throw error;
      this.context.resolver.insist({ kind: 'insertion', versions: this.context.root.versions }, []);
      const root = nodes.find(isElement);
      return parent.childNodes.map((child) => (isElement(child) && root) || child);
    }
  }
}

export const mergeTree = (context: Context): TreeNode => new TreeMerger(context).merge();
