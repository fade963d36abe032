import { ELEMENT_NODE } from '../../core/node/constants.js';
import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { isEqualJson } from '../../core/node/json.js';
import { childrenOf, list } from '../../core/node/records.js';
import type { Path, PathStep, TreeNode } from '../../core/node/types.js';
import { type Span, spanOf } from './spans.js';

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
  /** If set, each node's span is noted, and the root's becomes its only child. */
  spans: Span | null = null;
  /** That of the node that is being entered. */
  protected span: Span | null = null;
  protected output = '';
  protected readonly frames: F[] = [];
  protected abstract readonly format: string;

  /** Writes a node up to its children, and gives a frame if it has to be left later. */
  protected abstract enter(node: TreeNode, parent: F | undefined): F | null;
  protected abstract leave(frame: F): void;

  /** How much has been written. */
  protected get offset(): number {
    return this.output.length;
  }

  /** Says that what was written so far is not part of the node that is being entered. */
  protected startSpan(): void {
    if (this.span) this.span.start = this.offset;
  }

  write(root: TreeNode): string {
    const { frames, spans } = this;
    const open = spans ? [spans] : null;
    let frame: F | undefined;
    for (let node = root; ; node = frame.children[frame.index]) {
      if (open) {
        this.span = spanOf(this.offset);
        open[open.length - 1].children[frame?.index ?? 0] = this.span;
        open.push(this.span);
      }
      const entered = this.enter(node, frame);
      if (entered) frames.push(entered);
      else if (open) (open.pop() as Span).end = this.offset;
      for (;;) {
        if (frames.length === 0) return this.output;
        frame = frames[frames.length - 1];
        if (++frame.index < frame.children.length) break;
        frames.pop();
        if (open) this.span = open[open.length - 1];
        this.leave(frame);
        if (open) (open.pop() as Span).end = this.offset;
      }
    }
  }

  /** Notes an attribute that is about to be written at `offset`, with the space before it. */
  protected noteAttribute(index: number, offset: number, written: string): void {
    if (this.span)
      this.span.attributes[index] = spanOf(offset + written.search(/[^\s/\x85]/), offset + written.length);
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
