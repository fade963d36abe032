import { ELEMENT_NODE } from '../node/constants.js';
import { describeNode, describePath, fail } from '../node/errors.js';
import { isEqualJson } from '../node/json.js';
import { childrenOf, list } from '../node/records.js';
import type { Path, PathStep, TreeNode } from '../node/types.js';

/** Something about a node that would not survive being saved and loaded. */
export interface Problem {
  readonly path: Path;
  readonly reason: string;
}

/** A node whose children are being written. */
export interface Frame {
  readonly node: TreeNode;
  readonly children: readonly TreeNode[];
  /** The index of the child that is being written. */
  index: number;
}

/** The walk that the XML and HTML serializers share. */
export abstract class Writer<F extends Frame> {
  /** If set, collects what can't be written instead of throwing at the first. */
  problems: Problem[] | null = null;
  protected output = '';
  protected readonly frames: F[] = [];
  protected abstract readonly format: string;

  /** Writes a node up to its children, and gives a frame if it has to be left later. */
  protected abstract enter(node: TreeNode, parent: F | undefined): F | null;
  protected abstract leave(frame: F): void;

  write(root: TreeNode): string {
    const { frames } = this;
    let frame: F | undefined;
    for (let node = root; ; node = frame.children[frame.index]) {
      const entered = this.enter(node, frame);
      if (entered) frames.push(entered);
      for (;;) {
        if (frames.length === 0) return this.output;
        frame = frames[frames.length - 1];
        if (++frame.index < frame.children.length) break;
        frames.pop();
        this.leave(frame);
      }
    }
  }

  /** Refuses the node that is being entered or left, or the part of it that `steps` lead to. */
  protected refuse(node: TreeNode, reason: string, ...steps: PathStep[]): void {
    const above = this.frames.flatMap(({ node, index }): PathStep[] =>
      'content' in node ? ['content', index] : [index],
    );
    const path = list([...above, ...steps]);
    if (this.problems) {
      // One reason is enough for a node.
      if (isEqualJson(this.problems.at(-1)?.path, path)) return;
      this.problems.push(Object.freeze({ path, reason: `Can't write ${describeNode(node)}: ${reason}` }));
    } else {
      fail(
        'InvalidStateError',
        `Can't write ${describeNode(node)} at ${describePath(path)} as ${this.format}: ${reason}`,
      );
    }
  }

  /** What stands between a node's tags. For a template that is its content. */
  protected contentOf(node: TreeNode): readonly TreeNode[] {
    if (node.nodeType !== ELEMENT_NODE || !node.content) return childrenOf(node);
    if (node.childNodes.length > 0) {
      this.refuse(node, "a template's nodes belong in its content, not its childNodes");
    }
    return node.content.childNodes;
  }
}
