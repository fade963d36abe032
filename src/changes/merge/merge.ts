import { expectOptions } from '../../core/node/arguments.js';
import { cdata } from '../../core/node/builders.js';
import { DOCUMENT_NODE } from '../../core/node/constants.js';
import { isIdentical } from '../../core/node/equality.js';
import { isCdata, isElement, isText } from '../../core/node/guards.js';
import { checkChildren } from '../../core/node/hierarchy.js';
import { own } from '../../core/node/own.js';
import {
  childrenOf,
  EMPTY,
  list,
  makeFragment,
  makeText,
  revise,
  withChildren,
} from '../../core/node/records.js';
import { joinRopes, makeRope, type Rope } from '../../core/node/rope.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { marksOf } from '../../core/node/spelling.js';
import { isBlank, isTextual, ropeOf, setData, textOf, withRope } from '../../core/node/text.js';
import type {
  DataNode,
  ElementNode,
  FragmentNode,
  List,
  Mark,
  PathStep,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { setChildren } from '../../core/tree/children.js';
import { holdsOnlyMarkup } from '../../core/tree/indentation.js';
import { type Shift, shifted } from '../../core/tree/lines.js';
import { transform } from '../../core/tree/update.js';
import type { Heuristics } from '../diff/heuristics.js';
import { heuristicsFor, matchEach } from '../diff/matching.js';
import { merge3 } from '../three-way/values.js';
import { ChildList, type Context, MergedList } from './children.js';
import { type Conflict, type MergeOptions, Referee, type Versions } from './conflicts.js';
import { Fates } from './fates.js';
import { mergeHead, mergeText } from './fields.js';
import { carryEdits } from './flows.js';
import { originOf, type Unit } from './listing.js';
import { Origin, SIDES, type Side } from './origins.js';

/**
 * A three-way merge. It goes down the base beside its matchings with both versions, and only where both changed
 * something. Each list of children is settled before its children are merged, so a conflict knows its final path.
 */

/** What `merge` gives. */
export interface Merged<Root extends TreeNode = TreeNode> {
  readonly root: Root;
  readonly conflicts: List<Conflict>;
}

interface Task {
  readonly unit: Pick<Unit, 'side' | 'node' | 'spot' | 'origin'>;
  readonly parent: Task | null;
  readonly step: PathStep;
  readonly put: (node: TreeNode) => void;
}

function pathOf(task: Task): PathStep[] {
  const steps: PathStep[] = [];
  for (let at = task; at.parent; at = at.parent) steps.push(at.step);
  return steps.reverse();
}

const ropeIn = (node: TreeNode): Rope =>
  (childrenOf(node) as readonly TextNode[]).map(ropeOf).reduce(joinRopes, makeRope('', []));

const reindented = (node: TreeNode, shift: Shift): TreeNode =>
  transform(node, (inner, { parent }) =>
    isBlank(inner) && parent && holdsOnlyMarkup(parent.node)
      ? setData(inner, shifted(inner.data, shift))
      : inner,
  );

class Merger {
  private readonly tasks: Task[] = [];
  private readonly assemblies: (() => void)[] = [];
  /** The nodes that both sides made the same of. */
  private readonly agreed = new Set<Origin>();

  constructor(private readonly context: Context) {}

  run(): TreeNode {
    const { root: origin } = this.context;
    let root = origin.node;
    const put = (node: TreeNode): void => {
      root = node;
    };
    this.tasks.push({ unit: { side: 0, node: root, spot: undefined, origin }, parent: null, step: 0, put });
    for (const task of this.tasks) {
      if (task.unit.origin) this.mergeOld(task, task.unit.origin);
      else this.mergeNew(task);
    }
    for (const assemble of this.assemblies.reverse()) assemble();
    this.reportTangles();
    return root;
  }

  /** Tangled text in an element that is gone has no place in the tree, but is a conflict all the same. */
  private reportTangles(): void {
    const { fates, referee } = this.context;
    for (const origin of fates.tangled) {
      let at: Origin | null = origin;
      while (at && !this.agreed.has(at) && !fates.isDisputed(at)) at = at.parent;
      if (!at) referee.insist('text', [], [origin.node, origin.version(0), origin.version(1)]);
    }
  }

  /** A new node is taken as it is, unless nodes of the base were moved into it. */
  private mergeNew(task: Task): void {
    const { side, node, spot } = task.unit;
    if (!spot?.changed || !this.context.fates.isCrossed(spot)) {
      task.put(node as TreeNode);
      return;
    }
    const children = new ChildList(this.context, () => pathOf(task));
    for (const child of spot.changed) {
      const origin = isText(child.node) ? undefined : originOf(this.context.root, child);
      children.addArrival({ side, gap: EMPTY, node: child.node, spot: child, origin });
    }
    this.assemble(task, node as TreeNode, children);
  }

  private mergeOld(task: Task, origin: Origin): void {
    const { fates, referee, evidence } = this.context;
    const versions = [origin.node, origin.version(0), origin.version(1)] as [TreeNode, TreeNode, TreeNode];
    const [base, ours, theirs] = versions;
    const isCrossed = SIDES.some(
      (side) => fates.isCrossed(origin.spots[side]) || fates.isCrossed(origin.fresh(side)),
    );
    const isSame = (a: TreeNode, b: TreeNode): boolean => evidence.equality.isSame(a, b);
    // Where a matching went in, it has found a difference already.
    const [isOursOld, isTheirsOld] = SIDES.map(
      (side) => !origin.fresh(side)?.changed && isSame(base, versions[1 + side]),
    );
    const isAgreed = isOursOld === isTheirsOld && (isOursOld || isSame(ours, theirs));
    const whole = isAgreed || (!isCrossed && isTheirsOld) ? ours : !isCrossed && isOursOld && theirs;
    if (whole) {
      if (isAgreed) this.agreed.add(origin);
      task.put(whole);
      return;
    }
    const decide = (kind: Conflict['kind'], sides: Versions): TreeNode | null =>
      referee.decide(kind, pathOf(task), sides);
    const head = mergeHead(versions, decide);
    if ('data' in head) {
      const text = mergeText(versions.map((node) => ropeOf(node as DataNode)) as never, {
        isWords: isTextual(head),
        keepsBoth: referee.keepsBoth,
      });
      task.put(withRope(head, text ?? makeRope(...spelled(decide('text', versions)))));
    } else if (fates.tangled.delete(origin)) {
      task.put(setChildren(head, childrenOf(decide('text', versions) ?? makeFragment([]))));
    } else if (
      !isCrossed &&
      versions.every((node) => childrenOf(node).every(isTextual)) &&
      !(base as ElementNode).content
    ) {
      task.put(this.withValue(head, versions, decide));
    } else if (
      [isOursOld, isTheirsOld].some((isOld, side) => !isOld && !origin.fresh(side as Side)?.changed)
    ) {
      // The matching gave up at this depth.
      task.put(decide('text', versions) ?? ours);
    } else {
      this.assemble(task, head, new MergedList(this.context, () => pathOf(task), origin));
    }
  }

  /** An element that holds only text, in however many nodes, has that as one value. */
  private withValue(
    head: TreeNode,
    versions: [TreeNode, TreeNode, TreeNode],
    decide: (kind: 'text', sides: Versions) => TreeNode | null,
  ): TreeNode {
    const isSame = (a: TreeNode, b: TreeNode): boolean =>
      isIdentical(makeFragment([...childrenOf(a)] as never), makeFragment([...childrenOf(b)] as never));
    const whole = merge3(...versions, isSame)?.value;
    const text =
      !whole &&
      mergeText(versions.map(ropeIn) as never, { isWords: false, keepsBoth: this.context.referee.keepsBoth });
    if (!text) {
      const chosen = whole ?? decide('text', versions);
      return setChildren(head, chosen && isTextual(chosen) ? [chosen] : chosen ? childrenOf(chosen) : EMPTY);
    }
    const hasCdata = merge3(
      ...(versions.map((node) => childrenOf(node).some(isCdata)) as [boolean, boolean, boolean]),
    )?.value;
    return setChildren(
      head,
      text.data === '' ? EMPTY : [withRope(hasCdata ? cdata('') : makeText(''), text)],
    );
  }

  private assemble(task: Task, head: TreeNode, { nodes, open, shifts }: ChildList): void {
    for (const [index, unit] of open) {
      const shift = shifts.get(index);
      const put = (node: TreeNode): void => {
        nodes[index] = shift ? reindented(node, shift) : node;
      };
      this.tasks.push({ unit, parent: task, step: index, put });
    }
    let { content } = head as ElementNode;
    if (content) {
      const { side, origin, spot } = task.unit;
      const put = (node: TreeNode): void => {
        content = node as FragmentNode;
      };
      this.tasks.push({
        unit: { side, node: content, origin: origin?.part(-1), spot: spot?.content ?? undefined },
        parent: task,
        step: 'content',
        put,
      });
    }
    this.assemblies.push(() => {
      const parent = content ? revise(head as ElementNode, { content }) : head;
      try {
        checkChildren(parent, nodes);
        task.put(withChildren(parent, nodes, UNKNOWN));
      } catch (error) {
        // Two document types, or what a resolution gave.
        const { origin } = task.unit;
        if (!origin || parent.nodeType !== DOCUMENT_NODE) throw error;
        this.context.referee.insist('insertion', [], [origin.node, origin.version(0), origin.version(1)]);
        const root = nodes.find(isElement);
        task.put(
          withChildren(
            parent,
            parent.childNodes.map((child) => (isElement(child) && root) || child),
            UNKNOWN,
          ),
        );
      }
    });
  }
}

const spelled = (node: TreeNode | null): [string, readonly Mark[]] => [
  (node && textOf(node)) ?? '',
  node ? marksOf(node) : EMPTY,
];

function originFor([base, ...versions]: readonly TreeNode[], evidence: Heuristics): Origin {
  return new Origin(base, null, -1, matchEach(base, versions, evidence));
}

/**
 * Both sides' changes to a base in one tree. Where they are in conflict it holds ours, and the conflict is listed.
 * The versions may share subtrees, which are skipped, or have been parsed apart.
 */
export function merge<Root extends TreeNode>(
  base: Root,
  ours: Root,
  theirs: Root,
  options?: MergeOptions,
): Merged<Root> {
  const settings = expectOptions(options);
  const versions: [TreeNode, TreeNode, TreeNode] = [
    own(base, 'the base'),
    own(ours, 'ours'),
    own(theirs, 'theirs'),
  ];
  const referee = new Referee(settings);
  const evidence = heuristicsFor({ key: settings.key });
  const { equality } = evidence;
  const done = (root: TreeNode): Merged<Root> =>
    Object.freeze({ root: root as Root, conflicts: list(referee.conflicts) });

  const whole = merge3(...versions, (a, b) => equality.isSame(a, b));
  if (whole) return done(whole.value);
  if (!versions.every((version) => equality.canBecome(versions[0], version)))
    return done(referee.decide('name', [], versions) ?? versions[1]);
  let root = originFor(versions, evidence);
  for (const side of SIDES) {
    const carried = carryEdits(root, side, equality);
    if (!carried) continue;
    [versions[0], versions[1 + side]] = carried;
    root = originFor(versions, evidence);
  }
  return done(new Merger({ root, fates: new Fates(root), referee, evidence }).run());
}
