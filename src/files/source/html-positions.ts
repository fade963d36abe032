/**
 * Positions in HTML. How a tag is written there depends on all that came before it, so each version is written whole,
 * and the writer notes the span of each node.
 */

import { childrenOf } from '../../core/node/records.js';
import type { ElementNode, PathStep, TreeNode } from '../../core/node/types.js';
import { indexOfStep } from '../../core/tree/cursor.js';
import { partitionPoint } from '../../core/util/sequences.js';
import { htmlSettings, writeHtml } from '../../formats/html/serialize.js';
import { LineIndex, type SourcePosition } from '../../formats/shared/source-position.js';
import { type NodeSpan, spanOf } from '../../formats/shared/spans.js';
import { countsLineEndsAsOne, type SourceOptions } from './options.js';

/** The spans of a tree's nodes in its text, from the root down, and the lines of that text. */
interface TextIndex {
  readonly span: NodeSpan;
  readonly lines: LineIndex;
  /** The offset of each CRLF. */
  readonly crlfs: readonly number[];
  readonly settings: string;
}

/** A tree is written once, however many of its nodes are located. */
const indexes = new WeakMap<TreeNode, TextIndex>();

function textIndexOf(root: TreeNode, options: SourceOptions | undefined): TextIndex {
  const known = indexes.get(root);
  const settings = JSON.stringify(htmlSettings(root, options));
  if (known?.settings === settings) return known;
  const spans = spanOf(0);
  const text = writeHtml(root, options, { spans });
  const crlfs = Array.from(text.matchAll(/\r\n/g), ({ index }) => index);
  const index = { span: spans.children[0], lines: new LineIndex(text), crlfs, settings };
  indexes.set(root, index);
  return index;
}

/** A template's content has no span of its own: its children's stand in the template's. */
function spanAt(span: NodeSpan, step: PathStep): NodeSpan | undefined {
  if (step !== 'content')
    return (typeof step === 'number' ? span.children : span.attributes)[indexOfStep(step)];
  const { children } = span;
  return children.length > 0
    ? { ...span, start: children[0].start, end: children[children.length - 1].end }
    : undefined;
}

export function locateInHtml(
  root: TreeNode,
  path: readonly PathStep[],
  options: SourceOptions | undefined,
): SourcePosition[] {
  let { span, lines, crlfs } = textIndexOf(root, options);
  for (const step of path) {
    const inner = spanAt(span, step);
    if (!inner) break;
    span = inner;
  }
  const uncounted = countsLineEndsAsOne(options) ? crlfs : [];
  return [span.start, span.end].map((offset) => ({
    ...lines.positionOf(offset),
    offset: offset - partitionPoint(uncounted, (at) => at + 1 < offset),
  }));
}

export function pathInHtml(
  root: TreeNode,
  counted: number,
  options: SourceOptions | undefined,
): PathStep[] | null {
  let node = root;
  let { span, crlfs } = textIndexOf(root, options);
  const uncounted = countsLineEndsAsOne(options) ? crlfs : [];
  const offset = counted + partitionPoint(uncounted, (at, index) => at - index < counted);
  const holds = (inner: NodeSpan | undefined): boolean =>
    inner !== undefined && inner.start <= offset && offset < inner.end;
  if (offset < 0 || offset >= span.end) return null;
  const path: PathStep[] = [];
  for (;;) {
    let index = partitionPoint(span.children, ({ start }) => start <= offset) - 1;
    // What HTML's parser moved is written out of the tree's order.
    if (!holds(span.children[index])) index = span.children.findIndex(holds);
    if (index < 0 || span.attributes.some(holds)) break;
    const { content } = node as ElementNode;
    path.push(...(content ? (['content', index] as const) : [index]));
    [node, span] = [childrenOf(content ?? node)[index], span.children[index]];
  }
  const attribute = span.attributes.findIndex(holds);
  return attribute < 0 ? path : [...path, `@${attribute}`];
}
