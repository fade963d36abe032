import { ELEMENT_NODE } from '../../core/node/constants.js';
import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { isEqualJson } from '../../core/node/json.js';
import { childrenOf, list } from '../../core/node/records.js';
import type { Path, PathStep, TreeNode } from '../../core/node/types.js';
import { type NodeSpan, spanOf } from './spans.js';

/** Something about a node that would not survive being saved and loaded. */
export interface Problem {
  /** The node at fault, from the root that was checked. */
  readonly path: Path;
  /** What would be lost or changed, for a person to read. */
  readonly reason: string;
}

/** A node whose children are being written. */
export interface WriterFrame {
  readonly node: TreeNode;
  readonly children: readonly TreeNode[];
  /** The index of the child that is being written. */
  index: number;
}

/** What a writer fills in besides its text, for a caller that passes it. */
export interface Collectors {
  /** Gets each node that can't be written. Without it, the first such node is an error. */
  readonly problems?: Problem[] | undefined;
  /** Gets the root's span as its only child, with those of all other nodes below that. */
  readonly spans?: NodeSpan | undefined;
}

/** The length of what parts an attribute, as it was written, from the name or attribute before it. */
export const spaceBeforeAttribute = (written: string): number => written.search(/[^\s/\x85]/);

/**
 * The base of the XML and HTML serializers. It walks the tree in document order, and calls `enter` and `leave` for
 * a subclass to append the markup to `output`. It also keeps track of paths, for errors, and of spans.
 *
 * A writer is made for one call of `write`. The walk is its own and not `enterAndLeave`, since it is the serializers'
 * hot loop and they read its stack.
 */
export abstract class Writer<F extends WriterFrame> {
  protected readonly problems: Problem[] | null;
  protected readonly spans: NodeSpan | null;
  /** The span of the node that is being entered or left, if spans are collected. */
  protected span: NodeSpan | null = null;
  protected output = '';
  /** The ancestors of the node that is being entered or left, the root first. */
  protected readonly frames: F[] = [];
  /** The format's name, for errors. */
  protected abstract readonly format: string;

  constructor({ problems, spans }: Collectors) {
    this.problems = problems ?? null;
    this.spans = spans ?? null;
  }

  /** Writes a node up to its children, and gives a frame if it has to be left later. */
  protected abstract enter(node: TreeNode, parent: F | undefined): F | null;
  /** Writes what follows a node's children. */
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
    const openSpans = spans ? [spans] : null;
    let frame: F | undefined;
    for (let node = root; ; node = frame.children[frame.index]) {
      if (openSpans) {
        this.span = spanOf(this.offset);
        openSpans[openSpans.length - 1].children[frame?.index ?? 0] = this.span;
        openSpans.push(this.span);
      }
      const entered = this.enter(node, frame);
      if (entered) frames.push(entered);
      else if (openSpans) (openSpans.pop() as NodeSpan).end = this.offset;
      for (;;) {
        if (frames.length === 0) return this.output;
        frame = frames[frames.length - 1];
        if (++frame.index < frame.children.length) break;
        frames.pop();
        if (openSpans) this.span = openSpans[openSpans.length - 1];
        this.leave(frame);
        if (openSpans) (openSpans.pop() as NodeSpan).end = this.offset;
      }
    }
  }

  /** Notes the span of an attribute. `written` begins at `offset` with the space before it, which is left out. */
  protected noteAttribute(index: number, offset: number, written: string): void {
    if (this.span)
      this.span.attributes[index] = spanOf(offset + spaceBeforeAttribute(written), offset + written.length);
  }

  /** The path of the node that is being entered or left, or of the part of it that `steps` lead to. */
  protected path(...steps: PathStep[]): Path {
    const above = this.frames.flatMap(({ node, index }): PathStep[] =>
      'content' in node ? ['content', index] : [index],
    );
    return list([...above, ...steps]);
  }

  /** Refuses the node at `this.path(...steps)`. */
  protected refuse(node: TreeNode, reason: string, ...steps: PathStep[]): void {
    const path = this.path(...steps);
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
