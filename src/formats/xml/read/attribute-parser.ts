import { ATTRIBUTE_NODE, TEXT_NODE, XMLNS_NAMESPACE } from '../../../core/node/constants.js';
import { findDuplicate } from '../../../core/node/hierarchy.js';
import { type Changes, changed, EMPTY, finish, list } from '../../../core/node/records.js';
import { makeMark, withMarks } from '../../../core/node/spelling.js';
import { textIn } from '../../../core/node/text.js';
import type { AttributeNode, List, Spelling } from '../../../core/node/types.js';
import { NODE_WEIGHT } from '../../shared/limits.js';
import { type AttributeList, normalizeValue } from '../dtd.js';
import { bindingFault, type NamespaceScope } from '../namespace-scope.js';
import type { ParseContext } from './context.js';
import type { NameTable, QualifiedName } from './name-table.js';
import { namespaceForUndeclared } from './repairs.js';
import type { Scanner } from './scanner.js';
import type { TextParser } from './text-parser.js';

/** An attribute that was read but has no namespace yet. The objects are reused from tag to tag. */
interface PendingAttribute {
  name: QualifiedName;
  offset: number;
  value: string;
  spelling: Spelling | undefined;
  /** The fields that few attributes have. */
  extraFields: Changes<AttributeNode> | null;
  /** Set if the DTD supplied it. */
  dtdDefault: DefaultAttribute | null;
}

/**
 * A default from the DTD. All elements share its record, so millions of defaults reach their limit in little
 * memory.
 */
interface DefaultAttribute {
  readonly name: QualifiedName;
  readonly value: string;
  readonly extraFields: Changes<AttributeNode>;
  record: AttributeNode | null;
}

/**
 * Reads the attributes of a start tag, in two passes. The first reads names and values, and adds the DTD's
 * defaults. The second, `resolve`, gives them namespaces: in `<a p:k="" xmlns:p="u">` a prefix is declared after
 * its use.
 */
export class AttributeParser {
  /**
   * A second result of `read`: the space before the tag's end. It is a field so that no tag costs a result object.
   */
  trailingSpace = '';
  private readonly pending: PendingAttribute[] = [];
  /** How many of `pending` belong to the current tag. */
  private count = 0;
  private tagNumber = 0;
  private readonly layouts = new Map<string, Spelling>();
  private readonly defaultAttributes = new Map<AttributeList, DefaultAttribute[]>();

  constructor(
    private readonly context: ParseContext,
    private readonly names: NameTable,
    private readonly scope: NamespaceScope,
    private readonly text: TextParser,
  ) {}

  /** Reads up to the `>` or `/>` of a start tag, and binds the namespaces that it declares. */
  read(scanner: Scanner, element: string): List<AttributeNode> {
    const { attributeLists } = this.context.dtd;
    const declared = attributeLists.size > 0 ? attributeLists.get(element) : undefined;
    this.count = 0;
    this.tagNumber++;
    for (;;) {
      const space = scanner.space();
      const next = scanner.source.charCodeAt(scanner.position);
      if (next === 0x3e || next === 0x2f) {
        this.trailingSpace = space;
        break;
      }
      const offset = scanner.position;
      const name =
        this.names.read(scanner) ?? scanner.failExpected(`an attribute or the end of the tag <${element}>`);
      if (space === '') scanner.fail(`Expected a space before the attribute ${name.nodeName}`, offset);
      if (name.lastTag === this.tagNumber) {
        scanner.fail(`<${element}> has the attribute ${name.nodeName} twice`, offset);
      }
      name.lastTag = this.tagNumber;
      this.readValue(scanner, this.add(name, offset), space, declared);
    }
    if (declared) this.addDefaults(scanner, declared);
    return this.count === 0 ? EMPTY : this.resolve(scanner);
  }

  private add(name: QualifiedName, offset: number): PendingAttribute {
    this.pending[this.count] ??= {
      name,
      offset,
      value: '',
      spelling: undefined,
      extraFields: null,
      dtdDefault: null,
    };
    const attribute = this.pending[this.count++];
    attribute.name = name;
    attribute.offset = offset;
    attribute.spelling = undefined;
    attribute.extraFields = null;
    attribute.dtdDefault = null;
    return attribute;
  }

  private readEquals(scanner: Scanner, name: string): string {
    const start = scanner.position;
    scanner.space();
    scanner.expect('=', `and a value after the attribute ${name}`);
    scanner.space();
    return scanner.source.slice(start, scanner.position);
  }

  private readValue(
    scanner: Scanner,
    attribute: PendingAttribute,
    before: string,
    declared: AttributeList | undefined,
  ): void {
    const { source } = scanner;
    const isSpelled = this.context.keepsSpelling && !scanner.origin;
    let equals = '=';
    let quote = '"';
    if (source.charCodeAt(scanner.position) === 0x3d && source.charCodeAt(scanner.position + 1) === 0x22) {
      scanner.position += 2;
    } else {
      equals = this.readEquals(scanner, attribute.name.nodeName);
      quote = scanner.quote(`the value of ${attribute.name.nodeName}`);
    }
    if (isSpelled && (before !== ' ' || equals !== '=' || quote !== '"')) {
      attribute.spelling = this.layout(before, equals, quote);
    }

    const start = scanner.position;
    const end = scanner.isXml11 ? -1 : plainValueEnd(source, start, quote.charCodeAt(0));
    if (end >= 0) {
      attribute.value = source.slice(start, end);
      scanner.position = end + 1;
    } else {
      this.readEscapedValue(scanner, attribute, quote);
    }

    const declaration = declared?.byName.get(attribute.name.nodeName);
    if (!declaration) return;
    const value = normalizeValue(attribute.value, declaration.type);
    if (value !== attribute.value) {
      const marks = isSpelled ? [makeMark(0, value.length, source.slice(start, scanner.position - 1))] : [];
      attribute.value = value;
      attribute.spelling = withMarks(attribute.spelling, marks);
      // Any children that were kept for its references would spell the value as it was before normalizing.
      attribute.extraFields = null;
    }
    const defaultValue = declaration.defaultValue ?? undefined;
    attribute.extraFields = {
      ...attribute.extraFields,
      defaultValue,
      isId: declaration.type === 'ID' || undefined,
    };
  }

  /** The slow path, for a value with references or white space that has to be normalized. */
  private readEscapedValue(scanner: Scanner, attribute: PendingAttribute, quote: string): void {
    const start = scanner.position;
    const buffer = this.text.readValue(scanner, quote);
    const nodes = buffer.take(0);
    attribute.value = textIn(nodes);
    const hasReferences = nodes.some((node) => node.nodeType !== TEXT_NODE);
    if (hasReferences) attribute.extraFields = { childNodes: nodes as AttributeNode['childNodes'] };
    // A silent reference has no text to carry its mark, so then one mark spells the whole value.
    const whole =
      buffer.silent.length > 0 &&
      makeMark(0, attribute.value.length, scanner.source.slice(start, scanner.position - 1));
    const marks = whole ? [whole] : hasReferences ? [] : (nodes[0]?.spelling?.marks ?? []);
    attribute.spelling = withMarks(attribute.spelling, marks);
  }

  /** The hint for the layout of an attribute, shared by all that have the same. */
  private layout(before: string, equals: string, quote: string): Spelling {
    const key = before + quote + equals;
    let spelling = this.layouts.get(key);
    if (!spelling) {
      const unless = (value: string, usual: string): string | undefined =>
        value === usual ? undefined : value;
      const hints = { before: unless(before, ' '), equals: unless(equals, '='), quote: unless(quote, '"') };
      spelling = Object.freeze(changed<Spelling>({}, hints));
      this.layouts.set(key, spelling);
    }
    return spelling;
  }

  private defaultsOf(scanner: Scanner, declared: AttributeList): DefaultAttribute[] {
    const known = this.defaultAttributes.get(declared);
    if (known) return known;
    const defaultAttributes = declared.defaults.map(({ name, type, defaultValue }): DefaultAttribute => {
      const value = defaultValue as string;
      const extraFields = {
        specified: false,
        defaultValue: value,
        isId: type === 'ID' || undefined,
      } as const;
      return { name: this.names.get(name, scanner, scanner.position), value, extraFields, record: null };
    });
    this.defaultAttributes.set(declared, defaultAttributes);
    return defaultAttributes;
  }

  private addDefaults(scanner: Scanner, declared: AttributeList): void {
    for (const dtdDefault of this.defaultsOf(scanner, declared)) {
      const { name, value, extraFields } = dtdDefault;
      if (name.lastTag === this.tagNumber) continue;
      const attribute = this.add(name, scanner.position);
      attribute.value = value;
      attribute.extraFields = extraFields;
      attribute.dtdDefault = dtdDefault;
      this.context.budget.expand(NODE_WEIGHT + name.nodeName.length + value.length);
    }
  }

  /** Binds the namespaces that the tag declares, and then makes the attributes' records. */
  private resolve(scanner: Scanner): List<AttributeNode> {
    const { pending, count, scope } = this;
    for (let i = 0; i < count; i++) {
      const { name, value, offset } = pending[i];
      if (name.declares === null) continue;
      const fault = bindingFault(name.declares, value, this.context.isXml11);
      if (fault) scanner.fail(`Can't declare ${name.nodeName}: ${fault}`, offset);
      scope.bind(name.declares, value || null);
    }
    const attributes = new Array<AttributeNode>(count);
    let prefixed = 0;
    for (let i = 0; i < count; i++) {
      const { value, offset, spelling, extraFields, dtdDefault } = pending[i];
      const written = pending[i].name;
      const name = written.declares === null ? withDeclaredPrefix(written, scope, scanner, offset) : written;
      const { nodeName, prefix, localName } = name;
      let namespaceURI: string | null = null;
      if (name.declares !== null) {
        namespaceURI = XMLNS_NAMESPACE;
      } else if (prefix !== null) {
        namespaceURI = scope.lookup(prefix);
        prefixed++;
      }
      if (dtdDefault?.record?.namespaceURI === namespaceURI) {
        attributes[i] = dtdDefault.record;
        continue;
      }
      const record: AttributeNode = spelling
        ? { nodeType: ATTRIBUTE_NODE, nodeName, namespaceURI, prefix, localName, value, spelling }
        : { nodeType: ATTRIBUTE_NODE, nodeName, namespaceURI, prefix, localName, value };
      attributes[i] = extraFields ? finish(changed(record, extraFields)) : Object.freeze(record);
      if (dtdDefault) dtdDefault.record = attributes[i];
    }
    const duplicate = prefixed > 1 && findDuplicate(attributes);
    if (duplicate) {
      const reason = `The attribute ${duplicate.nodeName} has the namespace and local name of an earlier one`;
      scanner.fail(reason, pending[attributes.indexOf(duplicate)].offset);
    }
    return list(attributes);
  }
}

/**
 * Checks that a name's prefix is declared. If not, `innerHTML` takes it for part of the name, and `recover`
 * declares it.
 */
export function withDeclaredPrefix(
  name: QualifiedName,
  scope: NamespaceScope,
  scanner: Scanner,
  offset: number,
): QualifiedName {
  const { prefix } = name;
  if (prefix === null || scope.lookup(prefix) !== null) return name;
  if (scope.isLikeBrowser) return { ...name, prefix: null, localName: name.nodeName };
  const reason = `The prefix ${prefix} is not declared. Add xmlns:${prefix}="..." here or on an ancestor`;
  if (prefix === 'xmlns') scanner.fail(reason, offset);
  scanner.failOrRepair('undeclared-prefix', reason, offset);
  scanner.repairs?.prefixes.add(prefix);
  scope.bind(prefix, namespaceForUndeclared(prefix));
  return name;
}

/**
 * The offset of the closing quote, if the value can be taken as it is. -1 if it has `&`, `<`, `>`, a tab or a line
 * end.
 */
function plainValueEnd(source: string, start: number, quote: number): number {
  for (let at = start; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code > 0x3e) continue;
    if (code === quote) return at;
    if (code < 0x20 || code === 0x26 || code === 0x3c || code === 0x3e) break;
  }
  return -1;
}
