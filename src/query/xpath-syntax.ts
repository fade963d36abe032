/** An expression's tree, from fontoxpath's parser. Its names are those of XQueryX. */

import fontoxpath, { type IDocumentWriter, type ISimpleNodesFactory } from 'fontoxpath';

export interface Syntax {
  readonly kind: string;
  readonly parts: Syntax[];
  readonly attributes: Record<string, string | undefined>;
  text: string;
}

const MAX_CACHED = 500;
const cache = new Map<string, Syntax | null>();

const FACTORY = {
  createElementNS: (_: string, name: string): Syntax => ({
    kind: name.slice(name.indexOf(':') + 1),
    parts: [],
    attributes: {},
    text: '',
  }),
  createTextNode: (text: unknown) => `${text}`,
  createComment: () => '',
} as unknown as ISimpleNodesFactory;

const WRITER = {
  insertBefore(parent: Syntax, part: Syntax | string): void {
    if (typeof part === 'string') parent.text += part;
    else parent.parts.push(part);
  },
  setAttributeNS(owner: Syntax, _: string, name: string, value: string): void {
    owner.attributes[name.slice(name.indexOf(':') + 1)] = value;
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

/** Thrown to leave the whole expression to fontoxpath. */
export const UNSUPPORTED = Symbol('unsupported');

export function unsupported(): never {
  throw UNSUPPORTED;
}
