import { HTML_NAMESPACE, TEXT_NODE } from '../../../core/node/constants.js';
import { VOID } from '../../../core/node/html-elements.js';
import { KNOWN } from '../../../core/node/name-filter.js';
import {
  changed,
  EMPTY,
  isIndent,
  list,
  makeElement,
  plainElement,
  spelledElement,
} from '../../../core/node/records.js';
import { NORMAL, seal, writeNameFilter } from '../../../core/node/seal.js';
import { shiftMark } from '../../../core/node/spelling.js';
import type {
  AttributeNode,
  ContentNode,
  ElementNode,
  List,
  Spelling,
  TextNode,
} from '../../../core/node/types.js';
import { NODE_WEIGHT } from '../../shared/limits.js';
import { LineIndex } from '../../shared/source-position.js';
import { NamespaceScope } from '../namespace-scope.js';
import { AttributeParser, withDeclaredPrefix } from './attribute-parser.js';
import type { ParseContext } from './context.js';
import { readCdata, readComment, readInstruction } from './markup.js';
import { NameTable, type QualifiedName } from './name-table.js';
import type { Scanner } from './scanner.js';
import { type ContentReader, NodeBuffer, TextParser } from './text-parser.js';

/** An element whose end tag has not come yet. */
export interface OpenElement {
  readonly name: QualifiedName;
  readonly namespaceURI: string | null;
  readonly attributes: List<AttributeNode>;
  /** The white space at the end of its start tag. */
  readonly space: string;
  readonly offset: number;
  /** What restores the namespace scope at its end. */
  readonly scopeMark: number;
  /** Its parent's name filter so far, with its own name. */
  readonly parentNameFilter: number;
  /** Where its children begin in the buffer's `nodes`, and its silent references in the buffer's `silent`. */
  readonly firstChild: number;
  readonly firstSilent: number;
}

/**
 * Reads elements and what they hold.
 *
 * The children of all open elements are in one `NodeBuffer`. An end tag takes its element's children off the end of
 * it, and puts the finished record there instead. So depth costs no call stack, and each record is made once,
 * complete.
 */
export class ContentParser implements ContentReader {
  readonly text: TextParser;
  depth = 0;
  deepest = 0;
  private readonly names = new NameTable();
  /**
   * The name filter of the innermost open element so far. It costs little here, and spares the first search a walk.
   */
  protected nameFilter = 0;
  private readonly attributes: AttributeParser;
  /** Shared records: one Text node for each indentation, and one hint for each way to space a tag. */
  private readonly indents = new Map<string, TextNode>();
  private readonly layouts = new Map<string, Spelling>();

  constructor(
    protected readonly context: ParseContext,
    protected readonly scope = new NamespaceScope(),
  ) {
    this.text = new TextParser(context);
    this.attributes = new AttributeParser(context, this.names, scope, this.text);
  }

  get scopeIdentity(): object {
    return this.scope.identity;
  }

  /** Reads the element whose `<` is at the scanner's position. */
  readElement(scanner: Scanner): ElementNode {
    return this.read(scanner, 'element')[0] as ElementNode;
  }

  /** Reads a whole text as content. */
  readContent(scanner: Scanner): readonly ContentNode[] {
    return this.read(scanner, 'all');
  }

  private read(scanner: Scanner, extent: 'element' | 'all'): readonly ContentNode[] {
    const { source } = scanner;
    const buffer = new NodeBuffer();
    const open: OpenElement[] = [];
    while (scanner.position < source.length) {
      if (source.charCodeAt(scanner.position) !== 0x3c) {
        this.readText(scanner, buffer);
        continue;
      }
      const next = source.charCodeAt(scanner.position + 1);
      if (next === 0x2f) this.readEndTag(scanner, buffer, open.pop());
      else if (next === 0x21 || next === 0x3f) buffer.push(this.readOther(scanner));
      else this.readStartTag(scanner, buffer, open);
      if (open.length === 0 && extent === 'element') break;
    }
    const unclosed = open.pop();
    if (unclosed) {
      scanner.fail(
        `The input ends inside ${this.describe(scanner, unclosed)}. Close it with </${unclosed.name.nodeName}>`,
      );
    }
    return buffer.take(0);
  }

  private describe(scanner: Scanner, { name, offset }: OpenElement): string {
    const { line, column } = new LineIndex(scanner.source).positionOf(offset);
    return `<${name.nodeName}>, which was opened at line ${line}, column ${column}`;
  }

  protected readText(scanner: Scanner, buffer: NodeBuffer): void {
    const { source, position: start } = scanner;
    const end = scanner.isXml11 ? -1 : scanner.plainTextEnd(this.context.lineEnd);
    if (end < 0) {
      this.text.readText(scanner, buffer, this);
      return;
    }
    scanner.position = end;
    const data = source.slice(start, end);
    const isShared = isIndent(data);
    let node = isShared ? this.indents.get(data) : undefined;
    if (!node) {
      node = Object.freeze({ nodeType: TEXT_NODE, data });
      if (isShared) this.indents.set(data, node);
    }
    buffer.push(node);
  }

  private readOther(scanner: Scanner): ContentNode {
    if (scanner.sees('<?')) return readInstruction(scanner, this.context);
    if (scanner.sees('<!--')) return readComment(scanner, this.context);
    if (scanner.sees('<![CDATA[')) return readCdata(scanner, this.context);
    return scanner.fail(
      'Inside an element, "<!" can only begin a comment, <!--, or a CDATA section, <![CDATA[',
    );
  }

  protected readStartTag(scanner: Scanner, buffer: NodeBuffer, open: OpenElement[]): void {
    const offset = scanner.position++;
    const written =
      this.names.read(scanner) ??
      scanner.fail('This < begins no tag. Write a plain less-than sign as &lt;', offset);
    const scopeMark = this.scope.mark;
    const attributes = this.attributes.read(scanner, written.nodeName);
    const space = this.attributes.trailingSpace;
    const name = withDeclaredPrefix(written, this.scope, scanner, offset);
    const namespaceURI = name === written ? this.scope.lookup(name.prefix ?? '') : null;
    if (++this.depth > this.deepest) {
      this.deepest = this.depth;
      this.context.budget.checkDepth(this.depth);
    }
    buffer.flush();
    const element = {
      name,
      namespaceURI,
      attributes,
      space,
      offset,
      scopeMark,
      parentNameFilter: this.nameFilter | written.bits,
      firstChild: buffer.size,
      firstSilent: buffer.silent.length,
    };
    this.nameFilter = KNOWN;
    if (scanner.source.charCodeAt(scanner.position++) === 0x3e) {
      open.push(element);
    } else {
      scanner.expect('>', 'after the "/" of an empty element');
      buffer.push(
        this.close(scanner, element, EMPTY, space === '' ? undefined : this.layout({ empty: space })),
      );
    }
  }

  private readEndTag(scanner: Scanner, buffer: NodeBuffer, element: OpenElement | undefined): void {
    const { source, position: offset } = scanner;
    const expected = element?.name.nodeName ?? '';
    let space = '';
    if (
      element &&
      source.charCodeAt(offset + 2 + expected.length) === 0x3e &&
      source.startsWith(expected, offset + 2)
    ) {
      scanner.position += expected.length + 3;
    } else {
      scanner.position += 2;
      const found = scanner.name('the name of an element');
      if (!element) scanner.fail(`The end tag </${found}> has no start tag`, offset);
      if (found !== expected) {
        const cure =
          found.toLowerCase() === expected.toLowerCase()
            ? 'Letter case counts in XML'
            : `Close it first with </${expected}>`;
        scanner.fail(
          `The end tag </${found}> doesn't match ${this.describe(scanner, element)}. ${cure}`,
          offset,
        );
      }
      space = scanner.space();
      scanner.expect('>', `to end </${found}>`);
    }
    const children = buffer.take(element.firstChild);
    // The hint `end` keeps `<a></a>` from becoming `<a/>`. An XHTML element gets it in case it is emptied later.
    const hasEnd =
      space !== '' ||
      children.length === 0 ||
      (element.namespaceURI === HTML_NAMESPACE && !VOID.has(element.name.localName));
    let spelling =
      hasEnd || element.space !== ''
        ? this.layout({ start: element.space || undefined, end: hasEnd ? space : undefined })
        : undefined;
    if (buffer.silent.length > element.firstSilent) {
      const silent = buffer.silent
        .splice(element.firstSilent)
        .map((mark) => shiftMark(mark, -element.firstChild));
      spelling = Object.freeze({ ...spelling, silent: list(silent) });
    }
    buffer.push(this.close(scanner, element, children, spelling));
  }

  private layout(hints: { start?: string | undefined; empty?: string; end?: string | undefined }): Spelling {
    const key = hints.empty ?? `${hints.start}/${hints.end}`;
    let spelling = this.layouts.get(key);
    if (!spelling) {
      spelling = Object.freeze(changed<Spelling>({}, hints));
      this.layouts.set(key, spelling);
    }
    return spelling;
  }

  protected close(
    scanner: Scanner,
    element: OpenElement,
    children: readonly ContentNode[],
    hints: Spelling | undefined,
  ): ElementNode {
    const record = this.recordOf(scanner, element, children, hints);
    // The names in an entity are only seen at its first use, so with entities the filter is left to the first search.
    if (this.context.dtd.entities.size === 0) writeNameFilter(record, this.nameFilter);
    this.nameFilter |= element.parentNameFilter;
    return record;
  }

  private recordOf(
    scanner: Scanner,
    element: OpenElement,
    children: readonly ContentNode[],
    hints: Spelling | undefined,
  ): ElementNode {
    const { name, namespaceURI, attributes } = element;
    const { nodeName, prefix, localName } = name;
    const { budget, keepsSpelling } = this.context;
    const count = attributes.length + children.length;
    budget.addNodes(count);
    if (scanner.origin) budget.expand(NODE_WEIGHT * count);
    this.scope.restore(element.scopeMark);
    this.depth--;
    const spelling = keepsSpelling && !scanner.origin ? hints : undefined;
    if (namespaceURI === HTML_NAMESPACE) {
      const plain = makeElement({ nodeName, namespaceURI, prefix, localName }, attributes, children, NORMAL);
      return seal(changed(plain, { caseSensitive: true, spelling }), NORMAL);
    }
    return spelling
      ? spelledElement(name, namespaceURI, attributes, children, spelling, NORMAL)
      : plainElement(name, namespaceURI, attributes, children, NORMAL);
  }
}
