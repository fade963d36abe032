/**
 * Parses HTML with parse5, and turns its tree into the same records as XML's. `serialize.ts` has the folder's
 * overview.
 */

import { type html, parse, parseFragment, type Token, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import {
  expectBoolean,
  expectOneOf,
  expectOptions,
  expectString,
  expectStringOrNull,
} from '../../core/node/arguments.js';
import { elementNS } from '../../core/node/builders.js';
import { ATTRIBUTE_NODE, COMMENT_NODE, HTML_NAMESPACE, TEXT_NODE } from '../../core/node/constants.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { ownElementShallow } from '../../core/node/own.js';
import {
  EMPTY,
  list,
  makeDocument,
  makeDocumentType,
  makeElement,
  makeFragment,
  revise,
} from '../../core/node/records.js';
import { NORMAL } from '../../core/node/seal.js';
import { respell } from '../../core/node/spelling.js';
import type {
  AttributeNode,
  ContentNode,
  DocumentNode,
  ElementNode,
  FragmentNode,
  Spelling,
  TreeNode,
} from '../../core/node/types.js';
import { isUnicode, unusualBytePairs } from '../shared/encode.js';
import {
  chosenEncoding,
  decode,
  decodeLoosely,
  type Encoding,
  encodingByBom,
  encodingByZeros,
  fromCodeUnits,
  overriddenEncoding,
  type Source,
  toTextOrBytes,
  tryDecode,
  UTF_8,
} from '../shared/encodings.js';
import { Budget, type Limits, type OpaqueSection } from '../shared/limits.js';
import { declaredAsXml } from './declared-encoding.js';
import { recordHints, type Spelled } from './hint-recorder.js';
import { addLocations } from './locations.js';
import { noteReadBack } from './read-back.js';
import { createAdapter } from './tree-adapter.js';

/** Options of `parseHtmlFragment`. */
export interface ParseHtmlFragmentOptions extends Limits {
  /** `true` reads what is in `noscript` as text, as a page that runs scripts does. */
  readonly scripting?: boolean;
  /** `true` records how the source is spelled, so that it is saved changed only where it is edited. */
  readonly spelling?: boolean;
}

/** Options of `parseHtml`. */
export interface ParseHtmlOptions extends ParseHtmlFragmentOptions {
  /** The document's URI, which is the base of its relative ones. */
  readonly documentURI?: string | null;
  /** The encoding of bytes, in place of what they declare. */
  readonly encoding?: string;
  /**
   * What becomes of bytes that don't fit the encoding. By default they are a `ParseError` in UTF-8 and
   * UTF-16, where they mean a wrong declaration, and U+FFFD in a legacy encoding, as in a browser.
   */
  readonly invalidBytes?: 'error' | 'replace';
}

const OPAQUE: readonly OpaqueSection[] = [
  ['<!--', '-->'],
  ...['script', 'style', 'textarea', 'xmp', 'plaintext'].map(
    (name): OpaqueSection => [`<${name}\\b`, `</${name}`],
  ),
];

function toAttribute({ name, value, namespace, prefix }: Token.Attribute): AttributeNode {
  const nodeName = prefix ? `${prefix}:${name}` : name;
  return Object.freeze({
    nodeType: ATTRIBUTE_NODE,
    nodeName,
    namespaceURI: namespace ?? null,
    prefix: prefix || null,
    localName: name,
    value,
  });
}

function toElement({ tagName, namespaceURI, attrs }: Tree.Element, children: TreeNode[]): ElementNode {
  const attributes = attrs.length > 0 ? attrs.map((one) => spelledAs(toAttribute(one), one)) : EMPTY;
  const name = { nodeName: tagName, namespaceURI, prefix: null, localName: tagName };
  return makeElement(name, attributes, children as ContentNode[], NORMAL);
}

function toLeaf(node: Tree.TextNode | Tree.CommentNode | Tree.DocumentType): TreeNode {
  if ('value' in node) return Object.freeze({ nodeType: TEXT_NODE, data: node.value });
  if ('data' in node) return Object.freeze({ nodeType: COMMENT_NODE, data: node.data });
  return makeDocumentType(node.name, { publicId: node.publicId, systemId: node.systemId });
}

/** A record with the spelling that was recorded on `source`, if any. */
function spelledAs<N extends TreeNode>(node: N, source: object): N {
  const { spelling } = source as Spelled;
  return spelling ? (revise<TreeNode>(node, { spelling }) as N) : node;
}

/**
 * The records for a node's children, made from the leaves up. This is a hot loop, so it has a walk of its own, and
 * each record overwrites parse5's node in parse5's array. `outer` and `indexes` are the stack: each ancestor's slot.
 */
function convertChildren(root: Tree.ParentNode, budget: Budget): TreeNode[] {
  type Slots = (Tree.ChildNode | TreeNode)[];
  const outer: Slots[] = [];
  const indexes: number[] = [];
  let slots: Slots = root.childNodes;
  for (let index = 0; ; index++) {
    while (index < slots.length && 'tagName' in slots[index]) {
      const element = slots[index] as Tree.Element | Tree.Template;
      outer.push(slots);
      indexes.push(index);
      slots = ('content' in element ? element.content : element).childNodes;
      index = 0;
    }
    if (index < slots.length) {
      budget.addNodes(1);
      slots[index] = spelledAs(toLeaf(slots[index] as Tree.TextNode), slots[index]);
      continue;
    }
    // A copy has no spare capacity, which the array that was pushed to does.
    const children = slots.slice() as TreeNode[];
    if (outer.length === 0) return children;
    slots = outer.pop() as Slots;
    index = indexes.pop() as number;
    slots[index] = spelledAs(toElement(slots[index] as Tree.Element, children), slots[index]);
  }
}

interface ParsedContent {
  readonly text: string;
  readonly children: TreeNode[];
  readonly spelling: Spelling | undefined;
}

/**
 * Parses a page if `context` is `undefined`, and otherwise a fragment. `size` is what the input counts for in the
 * limits.
 */
function parseText(
  text: string,
  size: number,
  options: ParseHtmlFragmentOptions,
  context?: Tree.Element | null,
  budget = new Budget(options),
): ParsedContent & { declared: Encoding | null } {
  budget.addInput(size);
  budget.precheckNodeCount(text, OPAQUE);
  const isPage = context === undefined;
  const treeAdapter = createAdapter(budget, isPage ? 0 : -1);
  const scriptingEnabled = expectBoolean(options.scripting ?? false, 'scripting');
  const isSpelled = expectBoolean(options.spelling ?? false, 'spelling');
  const settings = { treeAdapter, scriptingEnabled, sourceCodeLocationInfo: isSpelled };
  const source = isPage && text.startsWith('\uFEFF') ? text.slice(1) : text;
  if (isSpelled) addLocations(treeAdapter, source);
  const tree = isPage ? parse(source, settings) : parseFragment(context, source, settings);
  const spelling = isSpelled
    ? respell(recordHints(source, tree, context, scriptingEnabled), {
        bom: source === text ? undefined : '\uFEFF',
        context: context?.tagName,
        contextNamespace: context?.namespaceURI === HTML_NAMESPACE ? undefined : context?.namespaceURI,
      })
    : undefined;
  return { text, children: convertChildren(tree, budget), spelling, declared: treeAdapter.declared };
}

/**
 * The standard's encoding sniffing. Where it has to guess, a later `<meta>` makes it parse again, as a browser
 * does.
 */
function parseBytes(bytes: Uint8Array, options: ParseHtmlOptions): ParsedContent & { encoding: Encoding } {
  new Budget(options).addInput(bytes.length);
  const read = (encoding: Encoding, why: string) => {
    const usual = isUnicode(encoding) ? 'error' : 'replace';
    const isStrict =
      expectOneOf(options.invalidBytes ?? usual, ['error', 'replace'], 'invalidBytes') === 'error';
    const text = isStrict ? decode(bytes, encoding, why) : decodeLoosely(bytes, encoding);
    const parsed = parseText(text, bytes.length, options);
    const spelling =
      parsed.spelling && respell(parsed.spelling, { pairs: unusualBytePairs(bytes, text, encoding) });
    return { ...parsed, spelling, encoding };
  };
  if (options.encoding !== undefined) {
    return read(overriddenEncoding(bytes, options.encoding, 'html'), 'which the option encoding asks for');
  }
  const evident = encodingByBom(bytes) ?? encodingByZeros(bytes);
  if (evident) return read(evident, 'as which the file begins');
  // As in Chromium, and unlike in the standard's prescan, a <meta> in a script or title is only text.
  const start = fromCodeUnits(bytes.subarray(0, 1024));
  const early = parseText(start, start.length, {}).declared;
  if (early) return read(early, 'which its <meta> declares');
  const fallback =
    declaredAsXml(start) ??
    (tryDecode(bytes, UTF_8) === null ? chosenEncoding('windows-1252', 'html') : UTF_8);
  const guessed = read(fallback, 'which its XML declaration names');
  const late = guessed.declared ?? declaredInScript(bytes, start);
  return late && late.id !== guessed.encoding.id ? read(late, 'which its <meta> declares') : guessed;
}

/**
 * The standard's prescan also finds a `<meta>` in a script, as in `document.write('<meta charset=…>')`. We let that
 * count only in a page of plain ASCII, where it changes no character. `start` is the page's first kilobyte.
 */
function declaredInScript(bytes: Uint8Array, start: string): Encoding | null {
  // ESC is what switches ISO-2022-JP away from ASCII.
  if (bytes.some((byte) => byte > 0x7f || byte === 0x1b)) return null;
  return parseText(start.replace(/<(?=script|style|title)/gi, '<x-'), start.length, {}).declared;
}

/** Parses an HTML document as a browser does. Bytes go by their mark or `<meta>`, else UTF-8, else windows-1252. */
export function parseHtml(source: Source, options?: ParseHtmlOptions): DocumentNode {
  const input = toTextOrBytes(source, 'the source');
  const settings = expectOptions(options);
  const documentURI = expectStringOrNull(settings.documentURI, 'documentURI');
  const { text, children, spelling, encoding } =
    typeof input === 'string'
      ? { ...parseText(input, input.length, settings), encoding: null }
      : parseBytes(input, settings);
  const childNodes = list(children) as DocumentNode['childNodes'];
  const page = makeDocument(
    { contentType: 'text/html', documentURI, inputEncoding: encoding?.name ?? null, childNodes, spelling },
    NORMAL,
  );
  noteReadBack(page, { scripting: settings.scripting ?? false, source: text });
  return page;
}

function toContext(context: ElementNode | string): Tree.Element {
  const { localName, namespaceURI, attributes } =
    typeof context === 'string'
      ? elementNS(HTML_NAMESPACE, asciiLowerCase(context))
      : ownElementShallow(context);
  const attrs = attributes.map(({ nodeName, value }) => ({ name: nodeName, value }));
  const namespace = (namespaceURI ?? HTML_NAMESPACE) as html.NS;
  return {
    nodeName: localName,
    tagName: localName,
    namespaceURI: namespace,
    attrs,
    parentNode: null,
    childNodes: [],
  };
}

/** Parses HTML as the content of an element, or of a tag name. Without one, it is that of a `template`. */
export function parseHtmlFragment(
  text: string,
  context?: ElementNode | string | null,
  options?: ParseHtmlFragmentOptions,
): FragmentNode {
  const parent = context === undefined || context === null ? null : toContext(context);
  const parsed = parseText(expectString(text, 'the text'), text.length, expectOptions(options), parent);
  return spelledAs(makeFragment(parsed.children as ContentNode[], NORMAL), parsed);
}

/** The nodes of a fragment, counted against a budget that the caller has, as a draft does for `innerHTML`. */
export function parseHtmlContent(
  text: string,
  context: ElementNode | string,
  budget: Budget,
): readonly ContentNode[] {
  return parseText(text, text.length, {}, toContext(context), budget).children as ContentNode[];
}
