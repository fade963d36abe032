// Opening and saving, in the file's own encoding.

import { type DocumentNode, encodeXml, parseXml, type Repair, reparse, serializeXml } from 'persistent-dom';
import 'persistent-dom/encodings';
import { READING } from './source.js';

/** What is known of a file from when it was opened. */
export interface FileInfo {
  id: string;
  name: string;
  lineEnd: string;
  declaredEncoding: string | null;
  note: string;
}

function describeRepairs(repairs: Repair[]): string {
  if (repairs.length === 0) return '';
  const lines = [...new Set(repairs.map(({ line }) => line))];
  const shown = `${lines.slice(0, 10).join(', ')}${lines.length > 10 ? ' and more' : ''}`;
  return `This file is not quite XML, in line ${shown}. It was mended, and will be saved so.`;
}

export function read(name: string, content: string | ArrayBuffer): { doc: DocumentNode; file: FileInfo } {
  const repairs: Repair[] = [];
  const doc = parseXml(content, { ...READING, recover: true, onRepair: (repair) => repairs.push(repair) });
  // The first call for a document reads all of it, which is better done now than at the first keystroke.
  reparse(doc, serializeXml(doc), READING);
  const file = {
    id: crypto.randomUUID(),
    name,
    lineEnd: doc.spelling?.lineEnd ?? '\n',
    declaredEncoding: doc.xmlEncoding,
    note: describeRepairs(repairs),
  };
  return { doc, file };
}

export function save(doc: DocumentNode, file: FileInfo): void {
  // Whoever types another encoding into the declaration means that one.
  const encoding = doc.xmlEncoding === file.declaredEncoding ? doc.inputEncoding : doc.xmlEncoding;
  const href = URL.createObjectURL(new Blob([encodeXml(doc, { encoding })]));
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  URL.revokeObjectURL(href);
}
