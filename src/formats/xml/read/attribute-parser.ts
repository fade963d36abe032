/** The attributes of a start tag: their syntax, what the DTD adds to them, and their namespaces. */

import { ATTRIBUTE_NODE, TEXT_NODE, XMLNS_NAMESPACE } from '../../../core/node/constants.js';
import { findDuplicate } from '../../../core/node/hierarchy.js';
import { type Changes, changed, EMPTY, finish, list } from '../../../core/node/records.js';
import { makeMark, withMarks } from '../../../core/node/spelling.js';
import { textIn } from '../../../core/node/text.js';
import type { AttributeNode, List, Spelling } from '../../../core/node/types.js';
import { NODE_WEIGHT } from '../../shared/limits.js';
import { type AttributeList, normalizeValue } from '../dtd.js';
import { bindingFault, type NamespaceScope } from '../namespace-scope.js';
import type { Reading } from './context.js';
import type { NameTable, QualifiedName } from './name-table.js';
import { namespaceForUndeclared } from './repairs.js';
import type { Scanner } from './scanner.js';
import type { TextParser } from './text-parser.js';

/** An attribute whose namespace has to wait for the end of the tag. Reused from tag to tag. */
interface Pending {
  name: QualifiedName;
  offset: number;
  value: string;
  spelling: Spelling | undefined;
  /** The fields that few attributes have. */
  rare: Changes<AttributeNode> | null;
  /** Set if the DTD supplied it. */
  fallback: Fallback | null;
}

/** A default from the DTD. Its record is shared, so that a flood of them reaches its limit in little memory. */
interface Fallback {
  readonly name: QualifiedName;
  readonly value: string;
  readonly rare: Changes<AttributeNode>;
  record: AttributeNode | null;
}

export class AttributeParser {
  /** The white space between the last attribute and the end of the tag. */
  trailingSpace = '';
  private readonly pending: Pending[] = [];
  private count = 0;
  private tag = 0;
  private readonly layouts = new Map<string, Spelling>();
  private readonly fallbacks = new Map<AttributeList, Fallback[]>();

  constructor(
    private readonly reading: Reading,
    private readonly names: NameTable,
    private readonly scope: NamespaceScope,
    private readonly text: TextParser,
  ) {}

  /** Reads up to the `>` or `/>` of a start tag, and binds the namespaces that it declares. */
  read(scanner: Scanner, element: string): List<AttributeNode> {
    const { attributeLists } = this.reading.dtd;
    const declared = attributeLists.size > 0 ? attributeLists.get(element) : undefined;
    this.count = 0;
    this.tag++;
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
      if (name.lastTag === this.tag) {
        scanner.fail(`<${element}> has the attribute ${name.nodeName} twice`, offset);
      }
      name.lastTag = this.tag;
      this.readValue(scanner, this.add(name, offset), space, declared);
    }
    if (declared) this.addDefaults(scanner, declared);
    return this.count === 0 ? EMPTY : this.resolve(scanner);
  }

  private add(name: QualifiedName, offset: number): Pending {
    this.pending[this.count] ??= { name, offset, value: '', spelling: undefined, rare: null, fallback: null };
    const attribute = this.pending[this.count++];
    attribute.name = name;
    attribute.offset = offset;
    attribute.spelling = undefined;
    attribute.rare = null;
    attribute.fallback = null;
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
    attribute: Pending,
    before: string,
    declared: AttributeList | undefined,
  ): void {
    const { source } = scanner;
    const isSpelled = this.reading.keepsSpelling && !scanner.origin;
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
      this.readRichValue(scanner, attribute, quote);
    }

    const declaration = declared?.byName.get(attribute.name.nodeName);
    if (!declaration) return;
    const value = normalizeValue(attribute.value, declaration.type);
    if (value !== attribute.value) {
      const marks = isSpelled ? [makeMark(0, value.length, source.slice(start, scanner.position - 1))] : [];
      Object.assign(attribute, { value, spelling: withMarks(attribute.spelling, marks), rare: null });
    }
    const defaultValue = declaration.defaultValue ?? undefined;
    attribute.rare = { ...attribute.rare, defaultValue, isId: declaration.type === 'ID' || undefined };
  }

  private readRichValue(scanner: Scanner, attribute: Pending, quote: string): void {
    const start = scanner.position;
    const run = this.text.readValue(scanner, quote);
    const nodes = run.take(0);
    attribute.value = textIn(nodes);
    const hasReferences = nodes.some((node) => node.nodeType !== TEXT_NODE);
    if (hasReferences) attribute.rare = { childNodes: nodes as AttributeNode['childNodes'] };
    // A reference that expands to nothing has no text to be marked on.
    const whole =
      run.silent.length > 0 &&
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

  private fallbacksOf(scanner: Scanner, declared: AttributeList): Fallback[] {
    const known = this.fallbacks.get(declared);
    if (known) return known;
    const fallbacks = declared.defaults.map(({ name, type, defaultValue }): Fallback => {
      const value = defaultValue as string;
      const rare = { specified: false, defaultValue: value, isId: type === 'ID' || undefined } as const;
      return { name: this.names.get(name, scanner, scanner.position), value, rare, record: null };
    });
    this.fallbacks.set(declared, fallbacks);
    return fallbacks;
  }

  private addDefaults(scanner: Scanner, declared: AttributeList): void {
    for (const fallback of this.fallbacksOf(scanner, declared)) {
      const { name, value, rare } = fallback;
      if (name.lastTag === this.tag) continue;
      const attribute = this.add(name, scanner.position);
      attribute.value = value;
      attribute.rare = rare;
      attribute.fallback = fallback;
      this.reading.budget.expand(NODE_WEIGHT + name.nodeName.length + value.length);
    }
  }

  private resolve(scanner: Scanner): List<AttributeNode> {
    const { pending, count, scope } = this;
    for (let i = 0; i < count; i++) {
      const { name, value, offset } = pending[i];
      if (name.declares === null) continue;
      const fault = bindingFault(name.declares, value, this.reading.isXml11);
      if (fault) scanner.fail(`Can't declare ${name.nodeName}: ${fault}`, offset);
      scope.bind(name.declares, value || null);
    }
    const attributes = new Array<AttributeNode>(count);
    let prefixed = 0;
    for (let i = 0; i < count; i++) {
      const { value, offset, spelling, rare, fallback } = pending[i];
      const written = pending[i].name;
      const name = written.declares === null ? inScope(written, scope, scanner, offset) : written;
      const { nodeName, prefix, localName } = name;
      let namespaceURI: string | null = null;
      if (name.declares !== null) {
        namespaceURI = XMLNS_NAMESPACE;
      } else if (prefix !== null) {
        namespaceURI = scope.lookup(prefix);
        prefixed++;
      }
      if (fallback?.record?.namespaceURI === namespaceURI) {
        attributes[i] = fallback.record;
        continue;
      }
      const record: AttributeNode = spelling
        ? { nodeType: ATTRIBUTE_NODE, nodeName, namespaceURI, prefix, localName, value, spelling }
        : { nodeType: ATTRIBUTE_NODE, nodeName, namespaceURI, prefix, localName, value };
      attributes[i] = rare ? finish(changed(record, rare)) : Object.freeze(record);
      if (fallback) fallback.record = attributes[i];
    }
    const twin = prefixed > 1 && findDuplicate(attributes);
    if (twin) {
      const reason = `The attribute ${twin.nodeName} has the namespace and local name of an earlier one`;
      scanner.fail(reason, pending[attributes.indexOf(twin)].offset);
    }
    return list(attributes);
  }
}

/** A name whose prefix, if it has one, is declared. */
export function inScope(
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
  scanner.nearMiss('undeclared-prefix', reason, offset);
  scanner.repairs?.prefixes.add(prefix);
  scope.bind(prefix, namespaceForUndeclared(prefix));
  return name;
}

/** The offset of the closing quote, or -1 if the value has something that needs a closer look. */
function plainValueEnd(source: string, start: number, quote: number): number {
  for (let at = start; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code > 0x3e) continue;
    if (code === quote) return at;
    if (code < 0x20 || code === 0x26 || code === 0x3c || code === 0x3e) break;
  }
  return -1;
}
