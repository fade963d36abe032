import { wrongType } from '../../core/node/arguments.js';
import { MATHML_NAMESPACE, SVG_NAMESPACE } from '../../core/node/constants.js';
import { fail } from '../../core/node/errors.js';
import { isElement } from '../../core/node/guards.js';
import { own } from '../../core/node/own.js';
import { isTextual } from '../../core/node/text.js';
import type { ElementNode, List, TreeNode } from '../../core/node/types.js';
import { findAttribute } from '../../core/tree/attributes.js';
import { isHtmlTree } from '../../core/tree/read.js';
import { groupAdjacent } from '../../core/util/sequences.js';
import { Working } from '../../core/working/working.js';
import type { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { copyWithoutIds, runCommand } from './command.js';
import { disjointPieces, holdsNoTags, inherited, type Piece, type TextRange, TextReader } from './pieces.js';
import { lengthOf } from './places.js';
import { isHtml } from './vocabulary.js';

/** Whether an element has the name and the attributes of another. One without a namespace is saved as HTML's. */
function isLike(element: ElementNode, wrapper: ElementNode): boolean {
  return (
    element.localName === wrapper.localName &&
    (element.namespaceURI === wrapper.namespaceURI || (isHtml(element) && wrapper.namespaceURI === null)) &&
    element.attributes.length === wrapper.attributes.length &&
    wrapper.attributes.every(({ nodeName, value }) => findAttribute(element, nodeName)?.value === value)
  );
}

/** Whether HTML's parser ends an element where the wrapper starts, as it does for a link in a link. */
const isEndedBy = (element: ElementNode, { localName }: ElementNode): boolean =>
  isHtml(element) && element.localName === localName && /^(?:a|button|nobr)$/.test(localName);

/** Whether HTML's parser would take the wrapper, as a child of this node, for an element of SVG or MathML. */
function isForeignTo(parent: TreeNode, wrapper: ElementNode): boolean {
  const { namespaceURI, localName } = parent as ElementNode;
  if (namespaceURI === wrapper.namespaceURI) return false;
  if (namespaceURI === SVG_NAMESPACE) return localName !== 'foreignObject';
  return namespaceURI === MATHML_NAMESPACE && !/^m(?:[ions]|text)$/.test(localName);
}

/** Splits a piece off its text, and gives its node. The first part of a text stays the same node, so go backwards. */
function isolate(editor: Editor, { node, from, to }: Piece): Working {
  if (!isTextual(node.record)) return node;
  if (to < lengthOf(node)) editor.split(node, to);
  return from > 0 ? editor.split(node, from) : node;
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
      if (above || !isElement(record)) return above;
      areIdsTaken ||= isLike(record, first);
      return isLike(record, first) || holdsNoTags(record) || isEndedBy(record, first);
    });
    const takesWrapper = ({ node: { parent } }: Piece): boolean => {
      if (!parent) fail('HierarchyRequestError', "Can't wrap a text that has no parent");
      return !isClosed(parent) && !(isPage && isForeignTo(parent.record, first));
    };
    const runs = disjointPieces(new TextReader().spansOf(editor.root, ranges)).flatMap((pieces) =>
      groupAdjacent(pieces.filter(takesWrapper), areAdjacent),
    );
    for (let index = runs.length - 1; index >= 0; index--) {
      const nodes = runs[index].map((piece) => isolate(editor, piece));
      const element = new Working(index === 0 && !areIdsTaken ? first : copy);
      editor.insert(nodes[0].parent as Working, nodes[0].index, [element]);
      for (const node of nodes) editor.moveBefore(node, element, null);
    }
  });
}
