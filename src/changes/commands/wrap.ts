import { wrongType } from '../../core/node/arguments.js';
import { MATHML_NAMESPACE, SVG_NAMESPACE } from '../../core/node/constants.js';
import { fail } from '../../core/node/errors.js';
import { isElement, isFragment } from '../../core/node/guards.js';
import { own } from '../../core/node/own.js';
import { childrenOf, list } from '../../core/node/records.js';
import { isTextual } from '../../core/node/text.js';
import type { ElementNode, List, Path, TreeNode } from '../../core/node/types.js';
import { findAttribute } from '../../core/tree/attributes.js';
import { isHtmlTree } from '../../core/tree/read.js';
import { groupAdjacent } from '../../core/util/sequences.js';
import type { Working } from '../../core/working/working.js';
import type { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { copyWithoutIds, runCommand } from './command.js';
import { disjointPieces, inherited, type Piece, type TextRange, TextReader } from './pieces.js';
import { lengthOf } from './places.js';
import { holdsNoTags, isEndedBy, isHtml } from './vocabulary.js';

/** Adjacent pieces, which go into one wrapper. */
type Run = readonly Piece[];

/** Whether an element has the name and the attributes of another. One without a namespace is saved as HTML's. */
function isLike(element: ElementNode, wrapper: ElementNode): boolean {
  return (
    element.localName === wrapper.localName &&
    (element.namespaceURI === wrapper.namespaceURI || (isHtml(element) && wrapper.namespaceURI === null)) &&
    element.attributes.length === wrapper.attributes.length &&
    wrapper.attributes.every(({ nodeName, value }) => findAttribute(element, nodeName)?.value === value)
  );
}

/** Whether HTML's parser would take the wrapper, as a child of this node, for an element of SVG or MathML. */
function isForeignTo(parent: TreeNode, wrapper: ElementNode): boolean {
  const { namespaceURI, localName } = parent as ElementNode;
  if (namespaceURI === wrapper.namespaceURI) return false;
  if (namespaceURI === SVG_NAMESPACE) return localName !== 'foreignObject';
  return namespaceURI === MATHML_NAMESPACE && !/^m(?:[ions]|text)$/.test(localName);
}

/**
 * Writes the operations that wrap runs of adjacent pieces, the last run first. So each finds the tree before it as it
 * was, and its paths can be read from there: to change a working tree would take several times as long.
 */
function writeWraps(editor: Editor, runs: readonly Run[], first: ElementNode, copy: ElementNode): void {
  const log = editor.log as Operation[];
  const copies = list([copy]);
  /** The node that the last run began in, and the length that this left it. */
  let cut = null as { node: Working; path: Path; length: number } | null;
  /** The insertion and the moves of the last run. All runs in the middle of one text have the same. */
  let moves: Operation[] = [];
  const split = (node: Working, path: Path, offset: number): void => {
    // The editor knows what a split does to a spelling, and writes to the same log.
    if (node.record.spelling?.marks) editor.split(node, offset);
    else log.push(Object.freeze({ type: 'split', path, offset }));
  };
  for (let index = runs.length - 1; index >= 0; index--) {
    const run = runs[index];
    const { node, from } = run[0];
    const { node: last, to } = run[run.length - 1];
    const path: Path = cut?.node === node ? cut.path : node.path;
    const length = cut?.node === last ? cut.length : lengthOf(last);
    if (isTextual(last.record) && to < length) split(last, last === node ? path : last.path, to);
    if (from > 0) split(node, path, from);
    const isLikeLast = cut?.node === node && from > 0 && run.length === 1 && moves.length === 2 && index > 0;
    if (!isLikeLast) moves = wrapping(path, Number(from > 0), run.length, index > 0 ? copies : list([first]));
    for (const operation of moves) log.push(operation);
    cut = { node, path, length: from };
  }
}

/** The operations that insert a wrapper `shift` places after the child at a path, and move `count` siblings into it. */
function wrapping(path: Path, shift: number, count: number, nodes: List<TreeNode>): Operation[] {
  const parent = [...path];
  const index = Number(parent.pop()) + shift;
  const from = list([...parent, index + 1]);
  const operations: Operation[] = [Object.freeze({ type: 'insert', path: list(parent), index, nodes })];
  for (let child = 0; child < count; child++) {
    operations.push(
      Object.freeze({
        type: 'move',
        from,
        to: list([...parent, index, childrenOf(nodes[0]).length + child]),
      }),
    );
  }
  return operations;
}

const areAdjacent = ({ node: first }: Piece, { node: second }: Piece): boolean =>
  first.parent === second.parent && first.index + 1 === second.index;

/**
 * The operations that put the text in ranges into copies of an element, one for each run of text with no tag in it.
 * Text that is in such an element already, and white space between blocks, stay as they are. Only the first copy has IDs.
 *
 * @example
 * apply(page, wrapRanges(page, findText(page, 'tide'), element('mark')));
 */
export function wrapRanges(
  root: TreeNode,
  ranges: readonly TextRange[],
  wrapper: ElementNode,
): List<Operation> {
  const first = own(wrapper, 'the wrapper');
  if (!isElement(first)) wrongType('the wrapper', 'an element', wrapper);
  const copy = copyWithoutIds(first);
  return runCommand(root, (editor) => {
    const isPage = isHtmlTree(editor.root.record);
    let areIdsTaken = false;
    const isClosed = inherited(false, ({ record }, above) => {
      // A template's content starts afresh.
      if (isFragment(record)) return false;
      if (above || !isElement(record)) return above;
      areIdsTaken ||= isLike(record, first);
      return isLike(record, first) || holdsNoTags(record) || isEndedBy(record, first);
    });
    const takesWrapper = ({ node: { parent } }: Piece): boolean => {
      if (!parent) fail('HierarchyRequestError', "Can't wrap a text that has no parent");
      return !isClosed(parent) && !(isPage && isForeignTo(parent.record, first));
    };
    const runs: Run[] = [];
    for (const pieces of disjointPieces(new TextReader().spansOf(editor.root, ranges))) {
      if (pieces.length === 1 && takesWrapper(pieces[0])) runs.push(pieces);
      else for (const run of groupAdjacent(pieces.filter(takesWrapper), areAdjacent)) runs.push(run);
    }
    writeWraps(editor, runs, areIdsTaken ? copy : first, copy);
  });
}
