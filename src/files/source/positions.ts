/**
 * Between paths and positions in the text that a tree is saved as. Records hold no positions, which each edit would
 * outdate. Instead the tree is serialized, and the writer notes the span of each node.
 */

import { expectInteger } from '../../core/node/arguments.js';
import { own } from '../../core/node/own.js';
import { childrenOf, list } from '../../core/node/records.js';
import type { ElementNode, Path, PathStep, TreeNode } from '../../core/node/types.js';
import { expectPath, indexOfStep, nodeAt } from '../../core/tree/cursor.js';
import { partitionPoint } from '../../core/util/sequences.js';
import { writeHtml } from '../../formats/html/serialize.js';
import { LineIndex, type SourcePosition } from '../../formats/shared/source-position.js';
import { type NodeSpan, spanOf } from '../../formats/shared/spans.js';
import { xmlWriter } from '../../formats/xml/write/serialize.js';
import { countsLineEndsAsOne, isSavedAsHtml, type SourceOptions } from './options.js';

/** Where a node begins, and where it has ended. */
export interface SourceRange {
  readonly start: SourcePosition;
  readonly end: SourcePosition;
}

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
  const isHtml = isSavedAsHtml(root, options);
  const settings = JSON.stringify([isHtml, options?.indent, options?.spelling, options?.scripting]);
  if (known?.settings === settings) return known;
  const spans = spanOf(0);
  const text = isHtml ? writeHtml(root, options, { spans }) : xmlWriter(root, options, { spans }).write(root);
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

/**
 * Where a node or attribute stands in the text that the tree is serialized to. One that is not written by itself,
 * such as a default attribute, has the place of what holds it.
 */
export function locate(root: TreeNode, path: readonly PathStep[], options?: SourceOptions): SourceRange {
  const tree = own(root, 'the root');
  // Throws if the path leads nowhere.
  nodeAt(tree, path);
  let { span, lines, crlfs } = textIndexOf(tree, options);
  for (const step of expectPath(path)) {
    const inner = spanAt(span, step);
    if (!inner) break;
    span = inner;
  }
  const skipped = countsLineEndsAsOne(options) ? crlfs : [];
  const positionOf = (offset: number): SourcePosition =>
    Object.freeze({
      ...lines.positionOf(offset),
      offset: offset - partitionPoint(skipped, (at) => at + 1 < offset),
    });
  return Object.freeze({ start: positionOf(span.start), end: positionOf(span.end) });
}

/** The path of the innermost node or attribute that has the character at an offset, or `null` if there is none. */
export function pathAtOffset(root: TreeNode, offset: number, options?: SourceOptions): Path | null {
  let node = own(root, 'the root');
  let { span, crlfs } = textIndexOf(node, options);
  expectInteger(offset, 'the offset');
  if (countsLineEndsAsOne(options)) offset += partitionPoint(crlfs, (at, index) => at - index < offset);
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
  return list(attribute < 0 ? path : [...path, `@${attribute}` as const]);
}
