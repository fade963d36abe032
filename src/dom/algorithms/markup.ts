/** `innerHTML` and its kin, which read and write what a browser's do. */

import { elementNS } from '../../core/node/builders.js';
import {
  ATTRIBUTE_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  HTML_NAMESPACE,
} from '../../core/node/constants.js';
import { describeNode, fail, ParseError, quote } from '../../core/node/errors.js';
import { VOID } from '../../core/node/html-elements.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { makeFragment, withAttributes } from '../../core/node/records.js';
import { isTextual } from '../../core/node/text.js';
import type { ElementNode, ProcessingInstructionNode, Spelling, TreeNode } from '../../core/node/types.js';
import { cursorAt } from '../../core/tree/cursor.js';
import { ancestry } from '../../core/util/walk.js';
import { cursorOf, elementOf, sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { parseHtmlContent } from '../../formats/html/parse.js';
import { writeWithoutHints } from '../../formats/html/writer.js';
import { Budget } from '../../formats/shared/limits.js';
import { usualDoctype } from '../../formats/xml/prolog.js';
import { parseXmlContent, scopeAt } from '../../formats/xml/read/fragment.js';
import { type XmlFrame, XmlWriter } from '../../formats/xml/write/writer.js';
import { toText } from './conversions.js';
import type { Handle } from './handle.js';
import { parentHandle, remove } from './mutation.js';

/**
 * Writes XML as a browser's XMLSerializer does. Empty XHTML elements are `<br />` and `<p></p>`, for HTML parsers.
 */
class BrowserXmlWriter extends XmlWriter {
  /** An `xmlns` attribute can't put its element in a namespace, so DOM Parsing leaves it out. */
  protected override enter(node: TreeNode, parent: XmlFrame | undefined): XmlFrame | null {
    if (node.nodeType !== ELEMENT_NODE || node.namespaceURI !== null) return super.enter(node, parent);
    return super.enter(
      withAttributes(
        node,
        node.attributes.filter(({ nodeName, value }) => nodeName !== 'xmlns' || value === ''),
      ),
      parent,
    );
  }

  protected override layoutOf(node: ElementNode | ProcessingInstructionNode): Spelling | undefined {
    if ('target' in node) return { before: ' ' };
    if (node.namespaceURI !== HTML_NAMESPACE) return undefined;
    return VOID.has(node.localName) ? { empty: ' ' } : { end: '' };
  }
}

/** What a browser's XMLSerializer gives. */
export function browserXml(root: TreeNode): string {
  if (root.nodeType === DOCUMENT_NODE) return root.childNodes.map(browserXml).join('');
  if (root.nodeType === ATTRIBUTE_NODE) return '';
  if (root.nodeType === DOCUMENT_TYPE_NODE) return usualDoctype({ ...root, internalSubset: null }, '\n');
  // A browser refuses nothing, so problems are collected and ignored.
  const writer = new BrowserXmlWriter(
    root,
    { usesHints: false, indent: null, lacking: null, isLikeBrowser: true },
    { problems: [] },
  );
  return writer.write(root);
}

export function markupOf(handle: Handle, extent: 'inner' | 'outer'): string {
  const isInner = extent === 'inner';
  const element = handle.working.snapshot() as ElementNode;
  if (handle.isInHtml)
    return writeWithoutHints(element, { scripting: false, doctypeIds: false, asBrowser: true, isInner });
  return browserXml(isInner ? (element.content ?? makeFragment(element.childNodes)) : element);
}

/** The fragment for some markup that is to go into `context`. With `avoidsRoot`, `html` is taken as `body`. */
export function parseMarkup(context: Handle, markup: string, { avoidsRoot = false } = {}): Handle {
  const element = context.record.nodeType === ELEMENT_NODE ? elementOf(context.working) : null;
  const depth = ancestry(context.working).filter(({ record }) => record.nodeType === ELEMENT_NODE).length;
  const budget = new Budget(context.session.options, depth);
  if (context.isInHtml) {
    const isRoot = avoidsRoot && element?.localName === 'html' && element.namespaceURI === HTML_NAMESPACE;
    return context.create(
      makeFragment(parseHtmlContent(markup, element && !isRoot ? element : 'body', budget)),
    );
  }
  const place = element ? cursorOf(context.working) : cursorAt(elementNS(HTML_NAMESPACE, 'body'));
  const scope = scopeAt(place, { isLikeBrowser: true });
  try {
    return context.create(makeFragment(parseXmlContent(markup, scope, budget)));
  } catch (error) {
    if (error instanceof ParseError) {
      fail('SyntaxError', `The markup is not well-formed XML: ${error.message}`);
    }
    throw error;
  }
}

/** The parent, if there is one, and the child before which an adjacent node goes. */
export function adjacentPlace(
  element: Handle,
  position: unknown,
): [parent: Handle | null, child: Working | null] {
  const { working } = element;
  switch (asciiLowerCase(toText(position))) {
    case 'beforebegin':
      return [parentHandle(element), working];
    case 'afterbegin':
      return [element, working.children.at(0)];
    case 'beforeend':
      return [element, null];
    case 'afterend':
      return [parentHandle(element), sibling(working, 1)];
    default:
      return fail(
        'SyntaxError',
        `${quote(toText(position))} is none of beforebegin, afterbegin, beforeend and afterend`,
      );
  }
}

/** The parent that `outerHTML` or `insertAdjacentHTML` parses into. Throws if there is none, or it is a document. */
export function parentForMarkup(element: Handle, parent: Handle | null): Handle {
  if (parent && parent.record.nodeType !== DOCUMENT_NODE) return parent;
  return fail(
    'NoModificationAllowedError',
    `Can't put markup in the place of or beside ${describeNode(element.record)}: it has no parent element`,
  );
}

/** Appends the data of the next sibling to a node and removes that sibling, if both are text. */
export function joinText(first: Handle): void {
  const next = sibling(first.working, 1);
  if (!next || !isTextual(first.record) || !isTextual(next.record)) return;
  first
    .edit()
    .splice(first.working, { offset: first.record.data.length, count: 0, inserted: next.record.data });
  remove(first.handleOf(next));
}
