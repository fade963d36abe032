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
import { Dtd, dtdOf } from '../dtd.js';
import { NamespaceScope } from '../namespace-scope.js';
import { ContentParser } from './content-parser.js';
import { ParseContext } from './context.js';
import { readDeclaration } from './declaration.js';
import { OPAQUE_IN_XML, type ParseXmlFragmentOptions, repairsFor, settingsFor } from './options.js';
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
  return readContent(new Scanner(text), new ParseContext({ budget }), scope);
}

/** The namespaces that are in scope at a place. */
export function scopeAt(place: Cursor | null, { isLikeBrowser = false } = {}): NamespaceScope {
  const scope = new NamespaceScope({ isLikeBrowser });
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
  const given = expectOptions(options);
  const settings = settingsFor(given);
  const place = context === undefined || context === null ? null : scopeOf(toCursor(context));
  const root = place && rootOf(place).node;
  const document = root?.nodeType === DOCUMENT_NODE ? root : null;
  const doctype = document?.childNodes.find(isDocumentType);
  const parseContext = new ParseContext({
    ...settings,
    dtd: doctype ? dtdOf(doctype) : new Dtd(),
    isXml11: document?.xmlVersion === '1.1',
    isStandalone: document?.xmlStandalone ?? false,
    lineEnd: commonLineEnd(text),
  });
  scanner.take('\uFEFF');
  readDeclaration(scanner);
  scanner.repairs = repairsFor(given);
  scanner.isXml11 = parseContext.isXml11;
  return makeFragment(readContent(scanner, parseContext, scopeAt(place)), NORMAL);
}
