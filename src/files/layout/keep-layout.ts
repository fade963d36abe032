import type { MatchNode } from '../../changes/diff/match-node.js';
import { heuristicsFor, match } from '../../changes/diff/matching.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { own } from '../../core/node/own.js';
import { childrenOf, revise, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import type { ElementNode, FragmentNode, TreeNode } from '../../core/node/types.js';
import { Family, indentOf, type Visit } from './child-formatter.js';
import { spellLike } from './hints.js';
import { habitsOf } from './inferred-style.js';

class Mender {
  private readonly visits: Visit[] = [];
  private readonly assemblies: (() => void)[] = [];

  constructor(private readonly before: TreeNode) {}

  run(spot: MatchNode): TreeNode {
    let root = spot.node;
    const put = (result: TreeNode): void => {
      root = result;
    };
    const unit = (): string => habitsOf(this.before).unit ?? '  ';
    this.visits.push({
      node: root,
      old: this.before,
      spot,
      indent: indentOf(spot.partner as MatchNode),
      unit,
      home: this.before,
      shift: null,
      zone: 'markup',
      put,
    });
    for (const visit of this.visits) this.visit(visit);
    for (const assemble of this.assemblies.reverse()) assemble();
    return root;
  }

  private visit(visit: Visit): void {
    const { node, old, spot, shift, put } = visit;
    let head = spellLike(
      node,
      old,
      (name) => habitsOf(visit.home)[name] ?? habitsOf(this.before)[name],
      shift,
    );
    const family = hasOwnChildren(node) && (!old || shift || spot?.changed) ? new Family(visit) : null;
    const children = family?.mend((child) => this.visits.push(child));
    const { content } = node as ElementNode;
    if (content) {
      const putContent = (result: TreeNode): void => {
        if (result !== content) head = revise(head as ElementNode, { content: result as FragmentNode });
      };
      this.visits.push({
        ...visit,
        node: content,
        old: (old as ElementNode | undefined)?.content,
        spot: spot?.content ?? undefined,
        put: putContent,
      });
    }
    this.assemblies.push(() => {
      const before = childrenOf(node);
      const isSame =
        !children || (children.length === before.length && children.every((child, i) => child === before[i]));
      put(isSame ? head : withChildren(head, children, UNKNOWN));
    });
  }
}

/**
 * `after`, laid out as `before` is: what was added gets its own indented line, what was removed takes its line along,
 * and new tags are spelled as the file's are. Mixed content, and all that is away from a change, stay as they are.
 */
export function keepLayout<Root extends TreeNode>(before: TreeNode, after: Root): Root {
  const [old, fresh] = [own(before, 'before'), own(after, 'after')];
  const evidence = heuristicsFor(undefined);
  if (old === fresh || !evidence.equality.canBecome(old, fresh)) return fresh;
  return new Mender(old).run(match(old, fresh, evidence)[1]) as Root;
}
