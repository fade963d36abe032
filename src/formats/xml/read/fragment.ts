/** XML's `content` production on its own. */

import { expectOptions, expectString } from '../../../core/node/arguments.js';
import { DOCUMENT_NODE } from '../../../core/node/constants.js';
import { isDocumentType } from '../../../core/node/guards.js';
import { makeFragment } from '../../../core/node/records.js';
import { NORMAL } from '../../../core/node/seal.js';
import type { ContentNode, FragmentNode, TreeNode } from '../../../core/node/types.js';
import { type Cursor, toCursor } from '../../../core/tree/cursor.js';
import { bindingsAt, scopeOf } from '../../../core/tree/namespaces.js';
import { rootOf } from '../../../core/util/walk.js';
import type { Budget } from '../../shared/limits.js';
import { commonLineEnd } from '../../shared/source-position.js';
import { dtdOf } from '../dtd.js';
import { NamespaceScope } from '../namespace-scope.js';
import { ContentParser } from './content-parser.js';
import { ParseContext } from './context.js';
import { readDeclaration } from './declaration.js';
import { OPAQUE_IN_XML, type ParseXmlFragmentOptions, repairsFor, startReading } from './options.js';
import { Scanner } from './scanner.js';

function readContent(
  scanner: Scanner,
  parseContext: ParseContext,
  scope: NamespaceScope,
): readonly ContentNode[] {
  const { budget } = parseContext;
  budget.addInput(scanner.source.length);
  budget.precheckNodeCount(scanner.source, OPAQUE_IN_XML);
  scanner.checkCharacters(parseContext);
  const nodes = new ContentParser(parseContext, scope).readContent(scanner);
  budget.addNodes(nodes.length);
  return nodes;
}

/** Parses content as it would be read inside an element with some namespaces in scope. */
export function parseXmlContent(text: string, scope: NamespaceScope, budget: Budget): readonly ContentNode[] {
  return readContent(new Scanner(text), Object.assign(new ParseContext({}), { budget }), scope);
}

export function scopeAt(place: Cursor | null): NamespaceScope {
  const scope = new NamespaceScope();
  for (const [prefix, namespace] of place ? [...bindingsAt(place)].reverse() : [])
    scope.bind(prefix, namespace || null);
  return scope;
}

/** Parses text, elements and whatever else an element can hold, with the namespaces and entities of a place. */
export function parseXmlFragment(
  text: string,
  context?: Cursor | TreeNode | null,
  options?: ParseXmlFragmentOptions,
): FragmentNode {
  const scanner = new Scanner(expectString(text, 'the text'));
  const settings = expectOptions(options);
  const parseContext = startReading(settings);
  const place = context === undefined || context === null ? null : scopeOf(toCursor(context));
  const root = place && rootOf(place).node;
  scanner.take('\uFEFF');
  readDeclaration(scanner);
  scanner.repairs = repairsFor(settings);
  parseContext.lineEnd = commonLineEnd(text);
  if (root?.nodeType === DOCUMENT_NODE) {
    const doctype = root.childNodes.find(isDocumentType);
    if (doctype) parseContext.dtd = dtdOf(doctype);
    parseContext.isXml11 = scanner.isXml11 = root.xmlVersion === '1.1';
    parseContext.isStandalone = root.xmlStandalone;
  }
  return makeFragment(readContent(scanner, parseContext, scopeAt(place)), NORMAL);
}
