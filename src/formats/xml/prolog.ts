/** How what stands around the root element is spelled: the declarations and the space between nodes. */

import { list } from '../../core/node/records.js';
import type { DocumentNode, DocumentTypeNode, List, TreeNode } from '../../core/node/types.js';

export function usualDoctype(
  { nodeName, publicId, systemId, internalSubset }: DoctypeFields,
  lineEnd: string,
): string {
  const system = systemId.includes('"') ? `'${systemId}'` : `"${systemId}"`;
  const identifiers = publicId ? ` PUBLIC "${publicId}" ${system}` : systemId && ` SYSTEM ${system}`;
  const subset = internalSubset === null ? '' : ` [${internalSubset}]`;
  return `<!DOCTYPE ${nodeName}${identifiers}${subset}>`.replaceAll('\n', lineEnd);
}

/** A short label for each child of a document. Kept with the gaps, they tell later which children are still there. */
export function labelsOf(children: readonly TreeNode[]): List<string> {
  return list(
    children.map((node) =>
      'data' in node ? `${node.nodeType} ${node.data.slice(0, 16)}` : `${node.nodeType}`,
    ),
  );
}

/**
 * The space before each child of a document and after the last. If children came or went, those at both ends whose
 * labels still match keep their space. The rest get a line end, if the document had any between its children.
 */
export function gapsOf(document: DocumentNode, lineEnd: string, isGap: (text: string) => boolean): string[] {
  const { gaps = [], labels: before = [] } = document.spelling ?? {};
  const after = labelsOf(document.childNodes);
  if (gaps.length !== before.length + 1 || !gaps.every(isGap)) return [...after, ''].map(() => '');
  if (after.length === before.length) return gaps;
  let sameAtStart = 0;
  while (sameAtStart < after.length && after[sameAtStart] === before[sameAtStart]) sameAtStart++;
  let sameAtEnd = 0;
  while (
    sameAtEnd < after.length - sameAtStart &&
    after[after.length - 1 - sameAtEnd] === before[before.length - 1 - sameAtEnd]
  )
    sameAtEnd++;
  const newGap = gaps.some((gap) => /[\r\n]/.test(gap)) ? lineEnd : '';
  const between = after.map((_, index) => {
    const indexBefore = index - after.length + before.length;
    if (index === 0 || index < sameAtStart) return gaps[index];
    return index >= after.length - sameAtEnd && indexBefore > 0 ? gaps[indexBefore] : newGap;
  });
  return [...between, gaps[before.length]];
}

export type Declaration = Pick<DocumentNode, 'xmlVersion' | 'xmlEncoding' | 'xmlStandalone'>;

export function usualDeclaration({ xmlVersion, xmlEncoding, xmlStandalone }: Declaration): string {
  if (xmlVersion === null && xmlEncoding === null && !xmlStandalone) return '';
  const encoding = xmlEncoding === null ? '' : ` encoding="${xmlEncoding}"`;
  return `<?xml version="${xmlVersion ?? '1.0'}"${encoding}${xmlStandalone ? ' standalone="yes"' : ''}?>`;
}

/** Matches a declaration up to the name of its encoding, and that name. */
export const DECLARED_ENCODING = /^(\s*<\?xml\s[^>]*?encoding\s*=\s*["'])([A-Za-z][\w.-]*)(?=["'])/;

/** The fields of a document type that are written in its declaration. */
export type DoctypeFields = Pick<DocumentTypeNode, 'nodeName' | 'publicId' | 'systemId' | 'internalSubset'>;
