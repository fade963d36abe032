/** A schema's file in the XML syntax, and the way from its elements back to their places in its text. */

import { ELEMENT_NODE } from '../../core/node/constants.js';
import type { ContentNode, DocumentNode, ElementNode, Spelling, TreeNode } from '../../core/node/types.js';
import { preorder } from '../../core/util/walk.js';
import { ContentParser, type OpenElement } from '../../formats/xml/read/content-parser.js';
import type { ParseContext } from '../../formats/xml/read/context.js';
import { DocumentParser, type ParseXmlOptions } from '../../formats/xml/read/parse.js';
import type { Scanner } from '../../formats/xml/read/scanner.js';
import type { Place, SchemaFile } from './syntax.js';

/** Notes where each element begins. One that comes from an entity is at the first reference to that. */
class LocatingContentParser extends ContentParser {
  offsets = new Map<TreeNode, number>();

  protected override close(
    scanner: Scanner,
    element: OpenElement,
    children: readonly ContentNode[],
    hints: Spelling | undefined,
  ): ElementNode {
    const record = super.close(scanner, element, children, hints);
    let { offset } = element;
    for (let site = scanner.origin; site; site = site.scanner.origin) offset = site.offset;
    this.offsets.set(record, offset);
    return record;
  }
}

class LocatingParser extends DocumentParser {
  readonly offsets = new Map<TreeNode, number>();

  protected override readElement(scanner: Scanner, context: ParseContext): ElementNode {
    const parser = new LocatingContentParser(context);
    parser.offsets = this.offsets;
    return parser.readElement(scanner);
  }
}

const elementsOf = (document: DocumentNode): TreeNode[] =>
  preorder<TreeNode>(document.childNodes, (node) => ('childNodes' in node && node.childNodes) || []).filter(
    ({ nodeType }) => nodeType === ELEMENT_NODE,
  );

/** Records have no offsets. So the text is parsed a second time, but only once there is an error to report. */
export class XmlFile implements SchemaFile {
  readonly uri: string | null;
  /** The elements that were given a place. A place's `at` is an index in here. */
  private readonly placed: ElementNode[] = [];

  constructor(
    readonly document: DocumentNode,
    private readonly getText: () => string,
    private readonly options: ParseXmlOptions,
  ) {
    this.uri = options.documentURI ?? null;
  }

  placeOf(element: ElementNode): Place {
    return { file: this, at: this.placed.push(element) - 1 };
  }

  locate(at: number): { text: string; offset: number } {
    const text = this.getText();
    const parser = new LocatingParser(this.options);
    const twin = elementsOf(parser.parse(text))[elementsOf(this.document).indexOf(this.placed[at])];
    return { text, offset: parser.offsets.get(twin) ?? 0 };
  }
}
