/**
 * An expression's tree, from fontoxpath's parser and back to it. Its names are those of XQueryX, where `//a[1]` is
 * `pathExpr(rootExpr, stepExpr(xpathAxis, anyKindTest), stepExpr(xpathAxis, nameTest, predicates(…)))`.
 */

import fontoxpath, {
  type EvaluableExpression,
  type IDocumentWriter,
  type ISimpleNodesFactory,
} from 'fontoxpath';
import { ELEMENT_NODE, TEXT_NODE } from '../core/node/constants.js';

export interface Syntax {
  readonly kind: string;
  readonly parts: Syntax[];
  readonly attributes: Record<string, string | undefined>;
  text: string;
}

const MAX_CACHED = 500;
const cache = new Map<string, Syntax | null>();

export const makeSyntax = (kind: string, ...parts: Syntax[]): Syntax => ({
  kind,
  parts,
  attributes: {},
  text: '',
});
const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

const FACTORY = {
  createElementNS: (_: string, name: string) => makeSyntax(withoutPrefix(name)),
  createTextNode: (text: unknown) => `${text}`,
  createComment: () => '',
} as unknown as ISimpleNodesFactory;

const WRITER = {
  insertBefore(parent: Syntax, part: Syntax | string): void {
    if (typeof part === 'string') parent.text += part;
    else parent.parts.push(part);
  },
  setAttributeNS(owner: Syntax, _: string, name: string, value: string): void {
    owner.attributes[withoutPrefix(name)] = value;
  },
} as unknown as IDocumentWriter;

function parse(source: string): Syntax | null {
  try {
    const module = fontoxpath.parseScript(
      source,
      { annotateAst: false },
      FACTORY,
      WRITER,
    ) as unknown as Syntax;
    const [body] = module.parts[0].parts;
    return body.kind === 'queryBody' ? body.parts[0] : null;
  } catch {
    return null;
  }
}

/** `null` for a wrong expression, whose error comes when fontoxpath runs it. */
export function syntaxOf(source: string): Syntax | null {
  if (!cache.has(source)) {
    if (cache.size === MAX_CACHED) cache.delete(cache.keys().next().value as string);
    cache.set(source, parse(source));
  }
  return cache.get(source) ?? null;
}

const toElement = ({ kind, parts, attributes, text }: Syntax): object => ({
  nodeType: ELEMENT_NODE,
  namespaceURI: 'http://www.w3.org/2005/XQueryX',
  localName: kind,
  attributes: Object.entries(attributes).map(([localName, value]) => ({ localName, value })),
  childNodes: text ? [{ nodeType: TEXT_NODE, data: text }] : parts.map(toElement),
});

/** The XQueryX element that fontoxpath takes in place of an expression's text. */
export const toXQueryX = (body: Syntax): EvaluableExpression =>
  toElement(
    makeSyntax('module', makeSyntax('mainModule', makeSyntax('queryBody', body))),
  ) as EvaluableExpression;

export const axisOf = (step: Syntax | undefined): string | undefined =>
  step?.parts[0]?.kind === 'xpathAxis' ? step.parts[0].text : undefined;

/** `//` is short for this step, `descendant-or-self::node()`, between two slashes. */
export const isDoubleSlash = (step: Syntax | undefined): boolean =>
  axisOf(step) === 'descendant-or-self' && step?.parts.length === 2 && step.parts[1].kind === 'anyKindTest';

/** Whether an expression may call `position` or `last`. Calls in a predicate within it are about other nodes. */
export const readsPosition = ({ kind, parts, text }: Syntax): boolean =>
  kind === 'functionName' || kind === 'EQName'
    ? text === 'position' || text === 'last' || text === 'function-lookup'
    : kind !== 'predicates' && parts.some(readsPosition);

const UNSUPPORTED = Symbol('unsupported');

/** Gives up compiling or running an expression, which is then left to fontoxpath. */
export function unsupported(): never {
  throw UNSUPPORTED;
}

/** What `run` gives, or `null` if it calls `unsupported`. */
export function ifSupported<T>(run: () => T): T | null {
  try {
    return run();
  } catch (error) {
    if (error === UNSUPPORTED) return null;
    throw error;
  }
}
