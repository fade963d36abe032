/** The validity constraints on an element that no pattern can say, since they are about how its content is written. */

import {
  CDATA_SECTION_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  TEXT_NODE,
} from '../../core/node/constants.js';
import { describeNode, quote } from '../../core/node/errors.js';
import { fittingMarks, marksOf } from '../../core/node/spelling.js';
import { isSpace, isTextual, textIn } from '../../core/node/text.js';
import type { ContentNode, ElementNode, PathStep, TextNode, TreeNode } from '../../core/node/types.js';
import type { Dtd } from '../../formats/xml/dtd.js';
import { contentOf } from '../content.js';
import type { Finding } from '../grammar.js';
import { isUnparsedIn } from './attribute-types.js';
import type { Declarations } from './declarations.js';

/** Whether a reference is to a character, or to an entity of plain text that has such a reference in it. */
function leadsToCharacterReference(reference: string, dtd: Dtd): boolean {
  const references = new Set([reference]);
  for (const one of references) {
    if (one.startsWith('&#')) return true;
    const text = dtd.entities.get(one.slice(1, -1))?.replacementText ?? '';
    if (!text.includes('<')) for (const [inner] of text.matchAll(/&[^&;]+;/g)) references.add(inner);
  }
  return false;
}

function hasCharacterReference(text: TextNode, dtd: Dtd): boolean {
  const marks = fittingMarks(marksOf(text), text.data.length);
  // A carriage return can only be written as a reference, so it needs no mark to be one.
  if (marks.length === 0) return text.data.includes('\r');
  return marks.some(({ source }) => leadsToCharacterReference(source, dtd));
}

function isSpaceByReference(node: ContentNode, dtd: Dtd): boolean {
  if (node.nodeType === TEXT_NODE) return isSpace(node.data) && hasCharacterReference(node, dtd);
  if (node.nodeType !== ENTITY_REFERENCE_NODE || node.childNodes.length === 0) return false;
  return leadsToCharacterReference(`&${node.nodeName};`, dtd) && isSpace(textIn([node]));
}

/** Between elements, only plain white space may stand. Other text is left to the patterns. */
function checkElementContent(element: ElementNode, dtd: Dtd): Finding[] {
  const findings: Finding[] = [];
  const report = (what: string, path: readonly PathStep[]): void => {
    const message = `${what} is not allowed in <${element.nodeName}>, which holds only elements. Expected plain white space between them`;
    findings.push({ path, message });
  };
  const { nodes, paths } = contentOf(element);
  nodes.forEach((node, index) => {
    if (node.nodeType === CDATA_SECTION_NODE && isSpace(node.data))
      report('A CDATA section', paths?.[index] ?? [index]);
  });
  element.childNodes.forEach((child, index) => {
    if (isSpaceByReference(child, dtd)) report('A character reference', [index]);
  });
  return findings;
}

const isSeenByPatterns = (node: TreeNode): boolean =>
  isTextual(node)
    ? !isSpace(node.data)
    : node.nodeType === ELEMENT_NODE || node.nodeType === ENTITY_REFERENCE_NODE;

/** Finds what the patterns can't see in an element that is declared EMPTY, unless they find something themselves. */
function checkEmpty(element: ElementNode): Finding[] {
  const { childNodes, nodeName, spelling } = element;
  const index = childNodes.findIndex((node) => node.nodeType !== TEXT_NODE || node.data !== '');
  const silent = spelling?.silent?.[0]?.source;
  if ((index < 0 && !silent) || contentOf(element).nodes.some(isSeenByPatterns)) return [];
  const child = childNodes[index];
  const what = !child
    ? `the reference ${silent}`
    : child.nodeType === TEXT_NODE
      ? 'white space'
      : describeNode(child);
  const message = `<${nodeName}> is declared EMPTY, so it can't hold even ${what}`;
  return [{ path: child ? [index] : [], message }];
}

/** A document that was parsed without its DTD lacks the defaults, and so the patterns don't see what those name. */
function checkAbsentDefaults(element: ElementNode, { dtd }: Declarations): Finding[] {
  const findings: Finding[] = [];
  let present: Set<string> | undefined;
  for (const { name, type, defaultValue } of dtd.attributeLists.get(element.nodeName)?.defaults ?? []) {
    if (!type.startsWith('ENTIT')) continue;
    present ??= new Set(element.attributes.map(({ nodeName }) => nodeName));
    if (present.has(name)) continue;
    const unknown = defaultValue?.split(' ').find((entity) => !isUnparsedIn(dtd, entity));
    if (unknown === undefined) continue;
    const message = `The attribute ${name} of <${element.nodeName}> defaults to ${quote(unknown)}, which is no unparsed entity`;
    findings.push({ path: [], message });
  }
  return findings;
}

export function checkElement(element: ElementNode, declarations: Declarations): Finding[] {
  const content = declarations.elements.get(element.nodeName)?.content;
  const findings = checkAbsentDefaults(element, declarations);
  if (content === 'EMPTY') return findings.concat(checkEmpty(element));
  return content === 'children' ? findings.concat(checkElementContent(element, declarations.dtd)) : findings;
}

/** For an element whose model can't be met. A child that is not declared is the better place to say so, if it has one. */
export function checkUnsatisfiable(element: ElementNode, { elements }: Declarations): Finding[] {
  const isReported = contentOf(element).nodes.some(
    (node) => node.nodeType === ELEMENT_NODE && !elements.has(node.nodeName),
  );
  const missing = elements
    .get(element.nodeName)
    ?.model.find((token) => !/^[(),|?*+]$/.test(token) && !elements.has(token));
  const message = `No content is valid in <${element.nodeName}>: its model needs an element that the DTD doesn't declare, such as <${missing}>`;
  return isReported ? [] : [{ path: [], message }];
}
