/** Reads RELAX NG's XML syntax, as section 3 of its specification has it. */

import {
  CDATA_SECTION_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  TEXT_NODE,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from '../../core/node/constants.js';
import { quote } from '../../core/node/errors.js';
import { declaredPrefix, isNcName } from '../../core/node/names.js';
import type { ContentNode, ElementNode } from '../../core/node/types.js';
import { resolveUri } from '../../core/tree/base-uri.js';
import { doctypeIn } from '../../core/tree/read.js';
import { preorder } from '../../core/util/walk.js';
import { NamespaceScope } from '../../formats/xml/namespace-scope.js';
import type { Effort } from './effort.js';
import {
  type Component,
  checkNesting,
  type DataSyntax,
  type Definition,
  type Link,
  type NameSyntax,
  type PatternSyntax,
  type Place,
  RELAX_NG,
  schemaError,
  type ValueSyntax,
} from './syntax.js';
import type { XmlFile } from './xml-file.js';

/** The elements of RELAX NG, with the attributes that each may have besides `ns` and `datatypeLibrary`. */
const OWN_ATTRIBUTES = new Map<string, string[]>([
  ...'group interleave choice optional zeroOrMore oneOrMore list mixed empty text notAllowed grammar div except name anyName nsName'
    .split(' ')
    .map((type): [string, string[]] => [type, []]),
  ['element', ['name']],
  ['attribute', ['name']],
  ['ref', ['name']],
  ['parentRef', ['name']],
  ['param', ['name']],
  ['define', ['name', 'combine']],
  ['start', ['combine']],
  ['data', ['type']],
  ['value', ['type']],
  ['include', ['href']],
  ['externalRef', ['href']],
]);

/** The elements that hold text, and no elements, not even annotations. */
const HOLDS_TEXT = new Set(['name', 'value', 'param']);

const NOT_SPACE = /[^ \t\r\n]/;
const trim = (text: string): string => /[^ \t\r\n](?:.*[^ \t\r\n])?/s.exec(text)?.[0] ?? '';

/** RELAX NG has the names of XML's second edition, which unlike today's can't begin with a combining mark. */
const isName = (name: string): boolean => isNcName(name) && !/^\p{M}/u.test(name);

const isAbsoluteUri = (uri: string): boolean =>
  /^[a-z][a-z\d+.-]*:[^#]+$/i.test(uri) && !/%(?![\da-f]{2})/i.test(uri);

/** What an element takes over from its parent. */
interface Inherited {
  readonly namespace: string | null;
  readonly library: string;
  readonly baseURI: string | null;
  readonly depth: number;
}

/** An element of RELAX NG without its annotations. */
interface Tag extends Inherited, Place {
  readonly type: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly ElementNode[];
  readonly text: string;
}

function fail(tag: Place, reason: string): never {
  throw schemaError(tag, reason);
}

const required = (tag: Tag, name: string): string =>
  tag.attributes[name] ?? fail(tag, `<${tag.type}> needs the attribute "${name}"`);

function nameIn(tag: Tag, attribute: string): string {
  const name = trim(required(tag, attribute));
  return isName(name)
    ? name
    : fail(tag, `The ${attribute} ${quote(name)} is not an XML name without a colon`);
}

function linkOf(tag: Tag): Link {
  const { file, at, baseURI, namespace } = tag;
  return { file, at, href: required(tag, 'href'), baseURI, namespace };
}

function combineOf(tag: Tag): Definition['combine'] {
  if (tag.attributes.combine === undefined) return null;
  const combine = trim(tag.attributes.combine);
  if (combine === 'choice' || combine === 'interleave') return combine;
  return fail(tag, `Expected "choice" or "interleave" as "combine", but found ${quote(combine)}`);
}

class XmlReader {
  private readonly scope = new NamespaceScope();

  constructor(
    private readonly file: XmlFile,
    private readonly effort: Effort,
  ) {}

  readRoot(): PatternSyntax {
    const { document, uri } = this.file;
    const root = document.childNodes.find((node) => node.nodeType === ELEMENT_NODE);
    if (!root) throw new TypeError('The document of the schema has no root element');
    if (root.namespaceURI !== RELAX_NG) {
      const reason = `This is no RELAX NG schema: its root <${root.nodeName}> is not in the namespace ${RELAX_NG}`;
      fail(this.file.placeOf(root), reason);
    }
    return this.each({ namespace: null, library: '', baseURI: uri, depth: 0 }, [root], this.pattern)[0];
  }

  /** Reads some children of `parent`, each with its prefixes in scope. */
  private each<T>(
    parent: Inherited,
    elements: readonly ElementNode[],
    read: (this: this, tag: Tag, index: number) => T,
  ): T[] {
    checkNesting(parent.depth, this.file);
    const results: T[] = [];
    for (const element of elements) {
      const { mark } = this.scope;
      results.push(read.call(this, this.enter(element, parent), results.length));
      this.scope.restore(mark);
    }
    return results;
  }

  private enter(element: ElementNode, parent: Inherited): Tag {
    // A small document may have one record in a great many places.
    this.effort.spend(1 + element.attributes.length + element.childNodes.length / 4);
    const place = this.file.placeOf(element);
    const type = element.localName;
    const own = OWN_ATTRIBUTES.get(type) ?? fail(place, `RELAX NG has no element <${type}>`);
    const attributes: Record<string, string | undefined> = {};
    let { baseURI } = parent;
    for (const attribute of element.attributes) {
      const { namespaceURI, localName, nodeName, value } = attribute;
      if (attribute.childNodes) this.expand(attribute.childNodes, place);
      if (namespaceURI === XMLNS_NAMESPACE) this.scope.bind(declaredPrefix(attribute) ?? '', value || null);
      else if (namespaceURI === XML_NAMESPACE && localName === 'base') baseURI = resolveUri(value, baseURI);
      else if (namespaceURI === null || namespaceURI === RELAX_NG) {
        const isAllowed = nodeName === 'ns' || nodeName === 'datatypeLibrary' || own.includes(nodeName);
        if (!isAllowed) fail(place, `<${type}> can't have the attribute "${nodeName}"`);
        attributes[nodeName] = value;
      }
    }
    const { ns: namespace = parent.namespace, datatypeLibrary } = attributes;
    if (datatypeLibrary && !isAbsoluteUri(datatypeLibrary)) {
      fail(place, `The datatype library ${quote(datatypeLibrary)} is not an absolute URI without a fragment`);
    }
    const library = datatypeLibrary ?? parent.library;
    const { children, text } = this.contentOf(element, place);
    const { file, at } = place;
    return {
      file,
      at,
      type,
      attributes,
      children,
      text,
      namespace,
      library,
      baseURI,
      depth: parent.depth + 1,
    };
  }

  private contentOf(element: ElementNode, place: Place): Pick<Tag, 'children' | 'text'> {
    const holdsText = HOLDS_TEXT.has(element.localName);
    const children: ElementNode[] = [];
    let text = '';
    for (const node of this.expand(element.childNodes, place)) {
      if (node.nodeType === ELEMENT_NODE) {
        if (holdsText) fail(this.file.placeOf(node), `<${element.localName}> can hold only text`);
        if (node.namespaceURI === RELAX_NG) children.push(node);
      } else if (node.nodeType === TEXT_NODE || node.nodeType === CDATA_SECTION_NODE) {
        if (holdsText) text += node.data;
        else if (NOT_SPACE.test(node.data)) {
          fail(place, `<${element.localName}> can't hold the text ${quote(trim(node.data))}`);
        }
      }
    }
    return { children, text };
  }

  /** Some nodes, each entity reference followed by its content. */
  private expand(nodes: readonly ContentNode[], place: Place): readonly ContentNode[] {
    if (!nodes.some(({ nodeType }) => nodeType === ENTITY_REFERENCE_NODE)) return nodes;
    return preorder(nodes, (node) => {
      if (node.nodeType !== ENTITY_REFERENCE_NODE) return [];
      if (node.childNodes.length > 0) return node.childNodes;
      const entity = doctypeIn(this.file.document)?.entities.find((one) => one.nodeName === node.nodeName);
      if (typeof entity?.replacementText === 'string') return [];
      return fail(place, `The entity &${node.nodeName}; was not read. Give its file through resolveEntity`);
    });
  }

  private patterns(tag: Tag, elements = tag.children): PatternSyntax[] {
    if (elements.length === 0) fail(tag, `<${tag.type}> needs a pattern inside it`);
    return this.each(tag, elements, this.pattern);
  }

  private joined(tag: Tag, type: 'group' | 'choice' = 'group', elements = tag.children): PatternSyntax {
    const parts = this.patterns(tag, elements);
    return parts.length === 1 ? parts[0] : { type, file: tag.file, at: tag.at, parts };
  }

  private expectAtMost(count: 0 | 1, tag: Tag, elements = tag.children): void {
    if (elements.length <= count) return;
    const reason = count === 0 ? 'has to be empty' : 'can hold only one pattern. Use <group> or <choice>';
    fail(this.file.placeOf(elements[count]), `<${tag.type}> ${reason}`);
  }

  private pattern(tag: Tag): PatternSyntax {
    const { type, file, at } = tag;
    switch (type) {
      case 'element':
      case 'attribute':
        return this.named(tag, type);
      case 'group':
      case 'interleave':
      case 'choice':
        return { type, file, at, parts: this.patterns(tag) };
      case 'optional':
      case 'zeroOrMore':
      case 'oneOrMore':
      case 'list':
      case 'mixed':
        return { type, file, at, content: this.joined(tag) };
      case 'ref':
      case 'parentRef':
        this.expectAtMost(0, tag);
        return { type, file, at, name: nameIn(tag, 'name') };
      case 'empty':
      case 'text':
      case 'notAllowed':
        this.expectAtMost(0, tag);
        return { type, file, at };
      case 'externalRef':
        this.expectAtMost(0, tag);
        return { type, ...linkOf(tag) };
      case 'value':
        return this.value(tag);
      case 'data':
        return this.data(tag);
      case 'grammar':
        return { type, file, at, components: this.components(tag, false) };
      default:
        return fail(tag, `Expected a pattern, such as <element> or <ref>, but found <${type}>`);
    }
  }

  private named(tag: Tag, type: 'element' | 'attribute'): PatternSyntax {
    const { file, at, attributes, children } = tag;
    const { name, ns = '' } = attributes;
    if (name === undefined && children.length === 0) fail(tag, `<${type}> needs a name`);
    const names =
      name === undefined
        ? this.each(tag, children.slice(0, 1), this.nameClass)[0]
        : this.qualifiedName(tag, name, type === 'element' ? tag.namespace : ns);
    const rest = name === undefined ? children.slice(1) : children;
    if (type === 'attribute') this.expectAtMost(1, tag, rest);
    const isText = type === 'attribute' && rest.length === 0;
    const content: PatternSyntax = isText ? { type: 'text', file, at } : this.joined(tag, 'group', rest);
    return { type, file, at, names, content };
  }

  private value(tag: Tag): ValueSyntax {
    const { file, at, text, namespace } = tag;
    const [library, name] =
      tag.attributes.type === undefined ? ['', 'token'] : [tag.library, nameIn(tag, 'type')];
    // A QName needs no prefix but its own.
    const [prefix] = trim(text).split(':', 1);
    const bound = this.scope.lookup(prefix);
    const prefixes = new Map(prefix === '' || bound === null ? [] : [[prefix, bound]]);
    return { type: 'value', file, at, library, name, text, namespace, prefixes };
  }

  private data(tag: Tag): DataSyntax {
    const { file, at, library, children } = tag;
    const name = nameIn(tag, 'type');
    const params: { name: string; value: string }[] = [];
    let except: PatternSyntax | null = null;
    this.each(tag, children, (child, index) => {
      if (child.type === 'param') params.push({ name: nameIn(child, 'name'), value: child.text });
      else if (child.type === 'except' && index === children.length - 1)
        except = this.joined(child, 'choice');
      else
        fail(child, `<data> can hold <param> elements and then one <except>, but not this <${child.type}>`);
    });
    return { type: 'data', file, at, library, name, params, except };
  }

  private components(parent: Tag, isInInclude: boolean, found: Component[] = []): Component[] {
    this.each(parent, parent.children, (tag) => {
      const { type, file, at } = tag;
      if (type === 'div') {
        this.components(tag, isInInclude, found);
      } else if (type === 'include' && !isInInclude) {
        found.push({ type, ...linkOf(tag), overrides: this.components(tag, true) as Definition[] });
      } else if (type === 'define' || type === 'start') {
        if (type === 'start') this.expectAtMost(1, tag);
        const name = type === 'start' ? null : nameIn(tag, 'name');
        found.push({ type: 'define', file, at, name, combine: combineOf(tag), content: this.joined(tag) });
      } else {
        fail(
          tag,
          `Expected <start>, <define>${isInInclude ? '' : ', <include>'} or <div>, but found <${type}>`,
        );
      }
    });
    return found;
  }

  private qualifiedName(tag: Tag, written: string, defaultNamespace: string | null): NameSyntax {
    const parts = trim(written).split(':');
    if (parts.length > 2 || !parts.every(isName)) fail(tag, `${quote(written)} is not an XML name`);
    const namespace =
      parts.length === 1
        ? defaultNamespace
        : (this.scope.lookup(parts[0]) ?? fail(tag, `The prefix "${parts[0]}" is not declared`));
    return { type: 'name', file: tag.file, at: tag.at, namespace, localName: parts[parts.length - 1] };
  }

  private nameClass(tag: Tag): NameSyntax {
    const { type, file, at, namespace } = tag;
    if (type === 'name') return this.qualifiedName(tag, tag.text, namespace);
    if (type === 'choice') return this.nameChoice(tag);
    if (type !== 'anyName' && type !== 'nsName') {
      fail(tag, `Expected <name>, <anyName>, <nsName> or a <choice> of names, but found <${type}>`);
    }
    const [except = null] = this.each(tag, tag.children, (child, index) =>
      child.type === 'except' && index === 0
        ? this.nameChoice(child)
        : fail(child, `<${type}> can hold only one <except>`),
    );
    return type === 'anyName' ? { type, file, at, except } : { type, file, at, namespace, except };
  }

  private nameChoice(tag: Tag): NameSyntax {
    const items = this.each(tag, tag.children, this.nameClass);
    if (items.length === 0) fail(tag, `<${tag.type}> needs a name inside it`);
    return items.length === 1 ? items[0] : { type: 'choice', file: tag.file, at: tag.at, items };
  }
}

export const readXml = (file: XmlFile, effort: Effort): PatternSyntax =>
  new XmlReader(file, effort).readRoot();
