import { ELEMENT_NODE } from '../../core/node/constants.js';
import { hasEndTagInHtml, VOID } from '../../core/node/html-elements.js';
import { isEqualJson } from '../../core/node/json.js';
import { expandedName } from '../../core/node/names.js';
import { revise, withAttributes } from '../../core/node/records.js';
import { carriedMarks, marksOf, respell, withMarks } from '../../core/node/spelling.js';
import { textOf } from '../../core/node/text.js';
import type { AttributeNode, DataNode, ElementNode, Spelling, TreeNode } from '../../core/node/types.js';
import { type Shift, shifted } from '../../core/tree/lines.js';
import { type Habit, isHtmlElement } from './inferred-style.js';

/** Spelling a changed or new node as the file would. Only hints change here. */

function withSpelling<N extends TreeNode>(node: N, spelling: Spelling | undefined): N {
  return isEqualJson(node.spelling ?? null, spelling ?? null)
    ? node
    : (revise<TreeNode>(node, { spelling }) as N);
}

/** Hints with the lines in a tag moved to another depth. */
function shiftedHints(spelling: Spelling | undefined, shift: Shift | null): Spelling | undefined {
  if (!spelling || !shift) return spelling;
  const move = (space: string | undefined): string | undefined => space && shifted(space, shift);
  return respell(spelling, {
    before: move(spelling.before),
    start: move(spelling.start),
    empty: move(spelling.empty),
  });
}

/** A value takes the hints of its old self, which another library will have lost. */
function hintsFor(fresh: DataNode | AttributeNode, old: DataNode | AttributeNode): Spelling | undefined {
  const [before, after] = [textOf(old) as string, textOf(fresh) as string];
  if (before === after) return old.spelling;
  return withMarks(old.spelling, fresh.spelling?.marks ?? carriedMarks(marksOf(old), before, after));
}

const beginsLine = ({ spelling }: AttributeNode): boolean => spelling?.before?.includes('\n') ?? false;

function spellAttributes(
  fresh: ElementNode,
  old: ElementNode | undefined,
  habit: Habit,
  shift: Shift | null,
): ElementNode {
  const written = old?.attributes.filter(({ specified }) => specified !== false) ?? [];
  const byName = new Map(written.map((attribute) => [expandedName(attribute), attribute]));
  const last = written.at(-1);
  const hasLines = last !== undefined && beginsLine(last) && written.slice(1).every(beginsLine);
  const first = fresh.attributes.find(({ specified }) => specified !== false);
  let neighbour: AttributeNode | undefined = written[0];
  const attributes = fresh.attributes.map((attribute) => {
    const former = byName.get(expandedName(attribute));
    let spelling = former ? hintsFor(attribute, former) : attribute.spelling;
    if (!former && attribute.specified !== false && (old || !spelling)) {
      const quote =
        neighbour && neighbour.spelling?.equals !== ''
          ? neighbour.spelling?.quote
          : (habit('quote') ?? undefined);
      spelling = respell(spelling, {
        quote: quote === '"' ? undefined : quote,
        equals: neighbour?.spelling?.equals || undefined,
      });
    }
    neighbour = former ?? neighbour;
    if (hasLines && (attribute === first) !== (former === written[0])) {
      // The first may stand on the line of the tag's name, whichever attribute it is.
      spelling = respell(spelling, { before: (attribute === first ? written[0] : last).spelling?.before });
    } else if (hasLines && !former) {
      spelling = respell(spelling, { before: last.spelling?.before });
    }
    return withSpelling(attribute, shiftedHints(spelling, shift));
  });
  return attributes.every((attribute, i) => attribute === fresh.attributes[i])
    ? fresh
    : withAttributes(fresh, attributes);
}

function spellElement(
  fresh: ElementNode,
  old: ElementNode | undefined,
  habit: Habit,
  shift: Shift | null,
): ElementNode {
  let spelling = old?.spelling ?? fresh.spelling;
  const isEmpty = fresh.childNodes.length === 0 && !fresh.content;
  if (isHtmlElement(fresh)) {
    if (!old && !spelling && VOID.has(fresh.localName))
      spelling = respell(spelling, { start: habit('voidEnd') || undefined });
  } else if (
    isEmpty &&
    (old ? old.childNodes.length > 0 : !fresh.spelling) &&
    !hasEndTagInHtml(fresh) &&
    spelling?.end === undefined
  ) {
    const closer = habit('closer') || undefined;
    spelling = respell(spelling, closer === '>' ? { end: '' } : { empty: closer });
  } else if (isEmpty && old && old.childNodes.length === 0) {
    spelling = old.spelling;
  }
  const element = withSpelling(fresh, shiftedHints(spelling, shift));
  return fresh.attributes === old?.attributes && !shift
    ? element
    : spellAttributes(element, old, habit, shift);
}

/** A node with the spelling of `old`, its former self, or if it has none with the file's habits. Its children stay as they are. */
export function spellLike(
  fresh: TreeNode,
  old: TreeNode | undefined,
  habit: Habit,
  shift: Shift | null,
): TreeNode {
  if (fresh.nodeType === ELEMENT_NODE)
    return spellElement(fresh, old as ElementNode | undefined, habit, shift);
  if (!old || old === fresh) return fresh;
  if ('data' in fresh) return withSpelling(fresh, hintsFor(fresh, old as DataNode));
  return withSpelling(
    fresh,
    old.spelling ? respell(old.spelling, { overridden: fresh.spelling?.overridden }) : fresh.spelling,
  );
}
