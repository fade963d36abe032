/** How what stands around the root element is spelled: the declarations and the space between nodes. */

import { list } from '../../core/node/records.js';
import type { DocumentNode, DocumentTypeNode, List, TreeNode } from '../../core/node/types.js';

export function usualDoctype(
  { nodeName, publicId, systemId, internalSubset }: DoctypeHead,
  lineEnd: string,
): string {
  const system = systemId.includes('"') ? `'${systemId}'` : `"${systemId}"`;
  const identifiers = publicId ? ` PUBLIC "${publicId}" ${system}` : systemId && ` SYSTEM ${system}`;
  const subset = internalSubset === null ? '' : ` [${internalSubset}]`;
  return `<!DOCTYPE ${nodeName}${identifiers}${subset}>`.replaceAll('\n', lineEnd);
}

export function labelsOf(children: readonly TreeNode[]): List<string> {
  return list(
    children.map((node) =>
      'data' in node ? `${node.nodeType} ${node.data.slice(0, 16)}` : `${node.nodeType}`,
    ),
  );
}

/** The space before each child of a document and after the last. Children that were there keep theirs. */
export function gapsOf(document: DocumentNode, lineEnd: string, isGap: (text: string) => boolean): string[] {
  const { gaps = [], labels: before = [] } = document.spelling ?? {};
  const now = labelsOf(document.childNodes);
  if (gaps.length !== before.length + 1 || !gaps.every(isGap)) return [...now, ''].map(() => '');
  if (now.length === before.length) return gaps;
  let head = 0;
  while (head < now.length && now[head] === before[head]) head++;
  let tail = 0;
  while (tail < now.length - head && now[now.length - 1 - tail] === before[before.length - 1 - tail]) tail++;
  const fresh = gaps.some((gap) => /[\r\n]/.test(gap)) ? lineEnd : '';
  const between = now.map((_, index) => {
    const old = index - now.length + before.length;
    if (index === 0 || index < head) return gaps[index];
    return index >= now.length - tail && old > 0 ? gaps[old] : fresh;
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
export type DoctypeHead = Pick<DocumentTypeNode, 'nodeName' | 'publicId' | 'systemId' | 'internalSubset'>;
