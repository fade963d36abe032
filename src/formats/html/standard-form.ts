/**
 * Finds the elements that are written just as the serializer would write them, with all that is in them. Most of a
 * page is, and the hint recorder passes them by. Each is judged as the parser closes it, so that the locations inside
 * it are let go at once.
 */

import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { HTML_NAMESPACE } from '../../core/node/constants.js';
import { DROPS_NEWLINE, VOID } from '../../core/node/html-elements.js';
import { alignSource, modeOfTextIn } from './lexical.js';
import type { Located, LocatedText } from './tree-adapter.js';

type Element = Tree.Element & Located;

/** A start tag whose names are in lower case and whose values have nothing to escape. */
const STANDARD_START_TAG = /<[a-z\d-]+(?: [a-z\d-]+="[^"&<>\xA0\r\n\0]*")*>/y;
/** The parser may add to the first three after their end tag, and the others have hints or content of their own. */
const NEVER_PASSED = /* @__PURE__ */ new Set([
  'html',
  'head',
  'body',
  'noscript',
  'template',
  ...DROPS_NEWLINE,
]);

/** Whether an element's start tag needs no hint, which is far quicker to tell than to look for them. */
export function hasStandardStartTag(
  { tagName, namespaceURI, attrs, startTag }: Element,
  source: string,
): boolean {
  // The parser changes names in SVG and MathML, reads `image` as `img`, and drops an attribute that stands twice.
  if (!startTag || namespaceURI !== HTML_NAMESPACE) return false;
  let length = tagName.length + '<>'.length;
  for (const { name, value } of attrs) length += name.length + value.length + ' =""'.length;
  STANDARD_START_TAG.lastIndex = startTag.startOffset;
  return (
    startTag.endOffset - startTag.startOffset === length &&
    STANDARD_START_TAG.test(source) &&
    STANDARD_START_TAG.lastIndex === startTag.endOffset
  );
}

/** Where a child ends, if it begins at `offset` and is in the standard form, or else -1. */
function standardEnd(
  child: Tree.ChildNode,
  parent: Element,
  offset: number,
  source: string,
  lineEnd: string,
): number {
  if ('tagName' in child) {
    const { startTag, endTag, isStandard } = child as Element;
    if (startTag?.startOffset !== offset) return -1;
    if (isStandard && endTag) return endTag.endOffset;
    return VOID.has(child.tagName) && hasStandardStartTag(child, source) ? startTag.endOffset : -1;
  }
  const { pieces, value } = child as LocatedText;
  if (pieces?.length !== 1 || pieces[0].startOffset !== offset) return -1;
  const mode = modeOfTextIn(parent.tagName, parent.namespaceURI, false);
  const aligned = alignSource(source.slice(offset), value, mode, lineEnd);
  return aligned?.marks.length === 0 ? offset + aligned.length : -1;
}

/** Sets `isStandard` on an element that has just got its end tag, if it is. */
export function noteIfStandard(element: Element, source: string, lineEnd: string): void {
  const { tagName, startTag, endTag, childNodes } = element;
  if (!startTag || !endTag || NEVER_PASSED.has(tagName) || !hasStandardStartTag(element, source)) return;
  let offset = startTag.endOffset;
  for (const child of childNodes) {
    offset = standardEnd(child, element, offset, source, lineEnd);
    if (offset < 0) return;
  }
  const hasStandardEndTag =
    endTag.endOffset - offset === tagName.length + '</>'.length && source.startsWith(tagName, offset + 2);
  if (endTag.startOffset !== offset || !hasStandardEndTag) return;
  element.isStandard = true;
  for (const child of childNodes as (Element | LocatedText)[]) {
    if ('tagName' in child) child.startTag = child.endTag = undefined;
    else child.pieces = undefined;
  }
}
