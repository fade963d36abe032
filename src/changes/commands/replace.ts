import { wrongType } from '../../core/node/arguments.js';
import { type Children, flatten } from '../../core/node/builders.js';
import { describePath, fail, quote } from '../../core/node/errors.js';
import { isElement, isEntityReference, isText } from '../../core/node/guards.js';
import { childrenOf } from '../../core/node/records.js';
import { textBetween } from '../../core/node/rope.js';
import { isTextual, textIn } from '../../core/node/text.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { preorder } from '../../core/util/walk.js';
import { Working } from '../../core/working/working.js';
import { checkInsertion } from '../operations/apply.js';
import type { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { copyWithoutIds, runCommand } from './command.js';
import { keepSpaces, removeNode } from './halves.js';
import { failReadOnly, type Piece, type Span, type TextRange, TextReader } from './pieces.js';
import { beside, comparePlaces, lengthOf, outsideEntities, type Place } from './places.js';
import { holdsNoTags } from './vocabulary.js';

/** What takes the place of a range: text, nodes, or what a function makes of the range's text. `null` is nothing. */
export type TextReplacement =
  | Exclude<Children, undefined | false>
  | ((text: string, range: TextRange) => Exclude<Children, undefined | false>);

function refuseOverlaps(spans: readonly Span[]): void {
  spans.forEach(({ start }, index) => {
    if (index === 0 || comparePlaces(spans[index - 1].end, start) <= 0) return;
    // The end of a text and the place after it differ, but have nothing between them.
    const before = spans[index - 1].pieces.at(-1);
    const shared = spans[index].pieces[0] ?? { node: start.node, from: start.offset };
    if (
      !before ||
      comparePlaces({ node: before.node, offset: before.to }, { node: shared.node, offset: shared.from }) <= 0
    )
      return;
    const where = `offset ${start.offset} of ${describePath(start.node.path)}`;
    fail('InvalidStateError', `Can't replace ranges that overlap: one starts inside another, at ${where}`);
  });
}

/** The pieces that go. An image stays, and so would the markup in an entity, if that weren't read-only. */
function textPieces({ pieces }: Span): Piece[] {
  for (const { node } of pieces) {
    const holdsMarkup = isEntityReference(node.record) && preorder([node.record], childrenOf).some(isElement);
    if (holdsMarkup) failReadOnly(node, 'the text among the markup of');
  }
  return pieces.filter(({ node }) => !isElement(node.record));
}

/** Where the new content goes: at the first character, or if there is none, at the start. */
function targetOf([first]: readonly Piece[], start: Place): Place {
  if (first)
    return isTextual(first.node.record) ? { node: first.node, offset: first.from } : beside(first.node, -1);
  const place = outsideEntities(start);
  return 'data' in place.node.record && !isTextual(place.node.record) ? beside(place.node, 1) : place;
}

/** Changes nothing before the target, so the places of earlier ranges stay right. */
function replace(
  editor: Editor,
  pieces: readonly Piece[],
  { node, offset }: Place,
  content: readonly TreeNode[],
): void {
  const isInText = isTextual(node.record);
  const parent = isInText ? node.parent : node;
  const isPlain =
    content.every((item) => isText(item) && !item.userData) || (parent && holdsNoTags(parent.record));
  const text = isPlain ? textIn(content) : '';
  for (const { node: other, from, to } of pieces.toReversed()) {
    if (!isTextual(other.record)) removeNode(editor, other);
    else if (other !== node) editor.splice(other, { offset: from, count: to - from, inserted: '' });
  }
  if (isInText) {
    const count = pieces.length > 0 ? pieces[0].to - offset : 0;
    const isSame = count === text.length && textBetween(node.text, offset, offset + count) === text;
    if (!isSame) editor.splice(node, { offset, count, inserted: text });
    if (isPlain) return;
    if (!parent) fail('HierarchyRequestError', "Can't put nodes into a text that has no parent");
    if (offset < lengthOf(node)) editor.split(node, offset);
  }
  const nodes = isPlain ? flatten(text || null) : content;
  const index = isInText ? node.index + 1 : offset;
  checkInsertion(parent as Working, index, nodes);
  editor.insert(
    parent as Working,
    index,
    nodes.map((item) => new Working(item)),
  );
}

/**
 * The operations that replace the text in ranges. The new content takes the place, and so the formatting, of each
 * range's first character. All markup stays. Ranges may come in any order, but must not overlap.
 *
 * @example
 * apply(doc, replaceRanges(doc, findText(doc, /\d+/), (digits) => element('num', {}, digits)));
 */
export function replaceRanges(
  root: TreeNode,
  ranges: readonly TextRange[],
  replacement: TextReplacement,
): List<Operation> {
  const nodesOf = (content: Children, what: string): TreeNode[] =>
    content === undefined ? wrongType(what, 'a string, nodes or null', content) : flatten(content);
  return runCommand(root, (editor) => {
    const reader = new TextReader();
    const spans = reader.spansOf(editor.root, ranges);
    refuseOverlaps(spans);
    const fixed = typeof replacement === 'function' ? [] : nodesOf(replacement, 'the replacement');
    const copies = fixed.map(copyWithoutIds);
    const placed = new Set<TreeNode>();
    const withIdsOnce = (node: TreeNode): TreeNode => {
      if (placed.has(node)) return copyWithoutIds(node);
      placed.add(node);
      return node;
    };
    const edits = spans.map((span, index) => {
      const pieces = textPieces(span);
      const target = targetOf(pieces, span.start);
      if (typeof replacement !== 'function') return { pieces, target, content: index === 0 ? fixed : copies };
      const text = reader.textOf(pieces);
      return {
        pieces,
        target,
        content: nodesOf(replacement(text, span.range), `the replacement of ${quote(text)}`).map(withIdsOnce),
      };
    });
    // A range's first character may lie beyond the start of an empty range that comes after it.
    edits.sort(
      (a, b) => comparePlaces(a.target, b.target) || Math.sign(a.pieces.length) - Math.sign(b.pieces.length),
    );
    const touched = new Set(
      edits.flatMap(({ pieces, target }) => [target, ...pieces].map(({ node }) => node)),
    );
    const parents = new Set([...touched].map((node) => (isElement(node.record) ? node : node.parent)));
    for (const { pieces, target, content } of edits.reverse()) replace(editor, pieces, target, content);
    for (const node of touched) {
      if (isTextual(node.record) && node.isTouched && node.parent && lengthOf(node) === 0)
        removeNode(editor, node);
    }
    for (const parent of parents) keepSpaces(editor, parent);
  });
}
