/** Spells a changed or new node as the file would. `Spelling` says what each hint is. */

import { ELEMENT_NODE } from '../../core/node/constants.js';
import { isComment, isText } from '../../core/node/guards.js';
import { hasEndTagInHtml, VOID } from '../../core/node/html-elements.js';
import { isEqualJson } from '../../core/node/json.js';
import { byExpandedName, expandedName } from '../../core/node/names.js';
import { revise, withAttributes } from '../../core/node/records.js';
import { carriedMarks, marksOf, respell, withData, withMarks } from '../../core/node/spelling.js';
import { textOf } from '../../core/node/text.js';
import type { AttributeNode, DataNode, ElementNode, Spelling, TreeNode } from '../../core/node/types.js';
import { type Shift, shifted } from '../../core/tree/lines.js';
import { isSameList } from '../../core/util/sequences.js';
import { isEmptyElement, isHtmlElement, type StyleLookup } from './inferred-style.js';

/**
 * A node with the hints that it had `before` the edit, or if it is new with those that `style` gives. Its children stay
 * as they are.
 */
export function spellLike(
  after: TreeNode,
  before: TreeNode | undefined,
  style: StyleLookup,
  shift: Shift | null,
): TreeNode {
  if (after.nodeType === ELEMENT_NODE)
    return spellElement(after, before as ElementNode | undefined, style, shift);
  if (shift && before && (isText(after) || isComment(after)) && after.data === (before as DataNode).data)
    return shiftedLines(withSpelling(after, carriedHints(after, before as DataNode)), shift);
  if (!before || before === after) return after;
  if ('data' in after) return withSpelling(after, carriedHints(after, before as DataNode));
  if (!before.spelling) return after;
  // `overridden` says how a document's bytes were decoded, and so belongs to the document that we return.
  return withSpelling(after, respell(before.spelling, { overridden: after.spelling?.overridden }));
}

function withSpelling<N extends TreeNode>(node: N, spelling: Spelling | undefined): N {
  return isEqualJson(node.spelling ?? null, spelling ?? null)
    ? node
    : (revise<TreeNode>(node, { spelling }) as N);
}

/** A comment or text with its lines moved to another depth. If one stands further out, they all stay as they are. */
function shiftedLines(node: DataNode, shift: Shift): DataNode {
  // The indent of each line but the first and the blank ones. The last line goes on with the markup that follows.
  const indents = /\n[ \t]*(?![ \t\n])/g;
  if (!node.data.match(indents)?.every((indent) => indent.startsWith(`\n${shift.from}`))) return node;
  const data = node.data.replace(indents, (indent) => shifted(indent, shift));
  return withData(node, data, withMarks(node.spelling, carriedMarks(marksOf(node), node.data, data)));
}

/** Hints with the lines inside a tag moved to another depth. */
function shiftedHints(spelling: Spelling | undefined, shift: Shift | null): Spelling | undefined {
  if (!spelling || !shift) return spelling;
  const move = (space: string | undefined): string | undefined => space && shifted(space, shift);
  return respell(spelling, {
    before: move(spelling.before),
    start: move(spelling.start),
    empty: move(spelling.empty),
  });
}

/** Whether the new version of a tag or attribute comes with a spelling of its own, which then is meant. */
function isRespelled(after: ElementNode | AttributeNode, before: TreeNode | undefined): boolean {
  if (!before || after.spelling === before.spelling) return false;
  const [hints, oldHints] = [after, before].map(({ spelling }) => withMarks(spelling, []));
  return hints !== undefined && !isEqualJson(hints, oldHints ?? null);
}

/**
 * The hints that a text or attribute had before, which it has lost if another library made the edit. Marks, the hints
 * for single references such as `&#169;`, are kept in the parts of the value that stayed.
 */
function carriedHints(
  after: DataNode | AttributeNode,
  before: DataNode | AttributeNode,
): Spelling | undefined {
  const [textBefore, textAfter] = [textOf(before) as string, textOf(after) as string];
  if (textBefore === textAfter && !after.spelling?.marks) return before.spelling;
  return withMarks(
    before.spelling,
    after.spelling?.marks ?? carriedMarks(marksOf(before), textBefore, textAfter),
  );
}

function spellElement(
  after: ElementNode,
  before: ElementNode | undefined,
  style: StyleLookup,
  shift: Shift | null,
): ElementNode {
  if (before && hasRespelledAttributes(after, before)) return after;
  const hints = isRespelled(after, before)
    ? after.spelling
    : shiftedHints(tagHints(after, before, style), shift);
  const element = withSpelling(after, hints);
  const hasSameAttributes = after.attributes === before?.attributes;
  return hasSameAttributes && !shift ? element : spellAttributes(element, before, style, shift);
}

/** Whether the new version spells the attributes in its own way, as when it breaks them over lines. */
function hasRespelledAttributes(after: ElementNode, before: ElementNode): boolean {
  if (after.attributes === before.attributes) return false;
  const byName = byExpandedName(before.attributes);
  return after.attributes.some((attribute) => isRespelled(attribute, byName.get(expandedName(attribute))));
}

/** The hints for an element's own tags. The file's style only has a say in how an element without children ends. */
function tagHints(
  after: ElementNode,
  before: ElementNode | undefined,
  style: StyleLookup,
): Spelling | undefined {
  const spelling = before?.spelling ?? after.spelling;
  const isNewWithoutHints = !before && !spelling;
  if (isHtmlElement(after)) {
    const isNewVoid = isNewWithoutHints && VOID.has(after.localName);
    return isNewVoid ? respell(undefined, { start: style('voidEnd') || undefined }) : spelling;
  }
  if (!isEmptyElement(after)) return spelling;
  if (before?.childNodes.length === 0) return before.spelling;

  const keepsEndTag = hasEndTagInHtml(after) || spelling?.end !== undefined;
  const wasEmptied = before !== undefined;
  if (keepsEndTag || !(wasEmptied || isNewWithoutHints)) return spelling;
  const emptyEnd = style('emptyEnd') || undefined;
  return respell(spelling, emptyEnd === '>' ? { end: '' } : { empty: emptyEnd });
}

/** An attribute that only the DTD gives is not in the tag. */
const isWritten = ({ specified }: AttributeNode): boolean => specified !== false;
const beginsLine = ({ spelling }: AttributeNode): boolean => spelling?.before?.includes('\n') ?? false;

/** An old attribute keeps its hints, and a new one follows its neighbour. If they had a line each, they still do. */
function spellAttributes(
  after: ElementNode,
  before: ElementNode | undefined,
  style: StyleLookup,
  shift: Shift | null,
): ElementNode {
  const written = before?.attributes.filter(isWritten) ?? [];
  const byName = byExpandedName(written);
  const [firstBefore, lastBefore] = [written.at(0), written.at(-1)];
  const hasLineEach =
    lastBefore !== undefined && beginsLine(lastBefore) && written.slice(1).every(beginsLine);
  const firstAfter = after.attributes.find(isWritten);

  /** The nearest old attribute to the left, or else the first. */
  let neighbour = firstBefore;
  const attributes = after.attributes.map((attribute) => {
    const counterpart = byName.get(expandedName(attribute));
    let { spelling } = attribute;
    // On a new element, such as a copy, an attribute that came with hints keeps them.
    const needsStyle = isWritten(attribute) && (before !== undefined || !spelling);
    if (counterpart) spelling = carriedHints(attribute, counterpart);
    else if (needsStyle) spelling = quotedLike(neighbour, spelling, style);
    neighbour = counterpart ?? neighbour;

    // The first may stand on the line of the tag's name, so that space goes with the position and not the attribute.
    const [isFirst, wasFirst] = [attribute === firstAfter, counterpart === firstBefore];
    if (hasLineEach && (!counterpart || isFirst !== wasFirst)) {
      spelling = respell(spelling, { before: (isFirst ? firstBefore : lastBefore)?.spelling?.before });
    }
    return withSpelling(attribute, shiftedHints(spelling, shift));
  });
  return isSameList(attributes, after.attributes) ? after : withAttributes(after, attributes);
}

/**
 * A new attribute's hints, with the quote and `=` of its neighbour. One without a value, as `hidden`, has no quote
 * to give.
 */
function quotedLike(
  neighbour: AttributeNode | undefined,
  spelling: Spelling | undefined,
  style: StyleLookup,
): Spelling | undefined {
  const hasValue = neighbour !== undefined && neighbour.spelling?.equals !== '';
  const quote = hasValue ? neighbour.spelling?.quote : (style('quote') ?? undefined);
  return respell(spelling, {
    quote: quote === '"' ? undefined : quote,
    equals: neighbour?.spelling?.equals || undefined,
  });
}
