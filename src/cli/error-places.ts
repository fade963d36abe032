/** Where in the files on disk the node at a path stands. */

import { isEntityReference, isText } from '../core/node/guards.js';
import type { DocumentNode, Path } from '../core/node/types.js';
import { resolveUri } from '../core/tree/base-uri.js';
import { cursorAt, nodeAt } from '../core/tree/cursor.js';
import { doctypeIn } from '../core/tree/read.js';
import { updateAt } from '../core/tree/update.js';
import { getOrCreate } from '../core/util/sequences.js';
import { locate } from '../files/source/positions.js';
import { LineIndex } from '../formats/shared/source-position.js';
import { decodeXml } from '../formats/xml/read/declaration.js';
import { parseXmlFragment } from '../formats/xml/read/fragment.js';
import type { LocalFile } from './file-resolver.js';
import { nameOf } from './local-files.js';

const offsetOf = (doc: DocumentNode, path: Path): number =>
  locate(doc, path, { lineEnds: 'one' }).start.offset;

/** With one character for each line end, as `offsetOf` counts. */
const textOf = (bytes: Uint8Array): string => decodeXml(bytes, undefined).text.replace(/\r\n?/g, '\n');

/**
 * A file, and a document whose saved text has that file's text in it. For an external entity this is the document
 * with the entity's content, as the file spells it, in place of the reference.
 */
export class ErrorPlaces {
  private readonly lines: LineIndex;
  private readonly entities = new Map<string, ErrorPlaces>();

  private constructor(
    private readonly name: string,
    private readonly text: string,
    private readonly doc: DocumentNode,
    /** What to add to an offset in the document's text, for that in the file. */
    private readonly shift: number,
    private readonly files: ReadonlyMap<string, LocalFile>,
  ) {
    this.lines = new LineIndex(text);
  }

  /** For a document that was parsed from `bytes` and `files`, with its references kept. */
  static of(
    name: string,
    bytes: Uint8Array,
    doc: DocumentNode,
    files: ReadonlyMap<string, LocalFile>,
  ): ErrorPlaces {
    return new ErrorPlaces(name, textOf(bytes), doc, 0, files);
  }

  /** `file:line:column: message`. What is in an internal entity is shown at the reference. */
  describe(path: Path, message: string): string {
    for (let length = 1; length < path.length; length++) {
      const outer = path.slice(0, length);
      const node = nodeAt(this.doc, outer);
      if (!isEntityReference(node)) continue;
      const file = typeof path[length - 1] === 'number' && this.fileOf(node.nodeName);
      if (!file) return this.describe(outer, `${message} (in &${node.nodeName};)`);
      const index = (path[length - 1] as number) + (path[length] as number);
      const inside = getOrCreate(this.entities, outer.join(), () => this.enter(outer, file));
      return inside.describe([...outer.slice(0, -1), index, ...path.slice(length + 1)], message);
    }
    let offset = offsetOf(this.doc, path) + this.shift;
    // A text is shown at its first word, and not at the end of the line before.
    const node = nodeAt(this.doc, path);
    if (isText(node) && node.data.trim() !== '') while (/[ \t\n]/.test(this.text[offset] ?? '')) offset++;
    const { line, column } = this.lines.positionOf(offset);
    return `${this.name}:${line}:${column}: ${message}`;
  }

  private fileOf(name: string): LocalFile | undefined {
    const entity = doctypeIn(this.doc)?.entities.find(({ nodeName }) => nodeName === name);
    if (!entity?.systemId) return undefined;
    return this.files.get(resolveUri(entity.systemId, entity.baseURI ?? this.doc.documentURI));
  }

  private enter(reference: Path, { uri, bytes }: LocalFile): ErrorPlaces {
    const text = textOf(bytes);
    const start = /^\uFEFF?(?:<\?xml\s.*?\?>)?/s.exec(text)?.[0].length ?? 0;
    const parent = cursorAt(this.doc, reference.slice(0, -1));
    const content = parseXmlFragment(text.slice(start), parent, { entityReferences: 'keep' });
    const doc = updateAt(this.doc, reference, () => content.childNodes);
    return new ErrorPlaces(nameOf(uri), text, doc, start - offsetOf(this.doc, reference), this.files);
  }
}
