/**
 * OASIS XML Catalogs 1.1, which say where on disk the file for an identifier is. A catalog is read when a search first
 * reaches it.
 *
 * Each catalog is asked in turn, by system identifier and then by public one, and after it those that it names as
 * next. The first answer counts. An entry that delegates ends the search: only the catalogs that it names are asked.
 */

import { reasonOf } from '../core/node/errors.js';
import { isElement } from '../core/node/guards.js';
import type { ElementNode } from '../core/node/types.js';
import { getAttribute } from '../core/tree/attributes.js';
import { resolveUri } from '../core/tree/base-uri.js';
import { documentElement } from '../core/tree/read.js';
import { getOrCreate } from '../core/util/sequences.js';
import { parseXml } from '../formats/xml/read/parse.js';
import { nameOf, readLocal } from './local-files.js';

const NAMESPACE = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

type Kind = 'system' | 'public' | 'uri';
type Action = 'exact' | 'rewrite' | 'suffix' | 'delegate';

/** For each element: the kind of identifier, what is done with it, and the attributes with the key and the target. */
const ENTRY_TYPES = new Map<string, readonly [Kind, Action, key: string, target: string]>([
  ['system', ['system', 'exact', 'systemId', 'uri']],
  ['rewriteSystem', ['system', 'rewrite', 'systemIdStartString', 'rewritePrefix']],
  ['systemSuffix', ['system', 'suffix', 'systemIdSuffix', 'uri']],
  ['delegateSystem', ['system', 'delegate', 'systemIdStartString', 'catalog']],
  ['public', ['public', 'exact', 'publicId', 'uri']],
  ['delegatePublic', ['public', 'delegate', 'publicIdStartString', 'catalog']],
  ['uri', ['uri', 'exact', 'name', 'uri']],
  ['rewriteURI', ['uri', 'rewrite', 'uriStartString', 'rewritePrefix']],
  ['uriSuffix', ['uri', 'suffix', 'uriSuffix', 'uri']],
  ['delegateURI', ['uri', 'delegate', 'uriStartString', 'catalog']],
]);

interface Entry {
  readonly kind: Kind;
  readonly action: Action;
  readonly key: string;
  readonly target: string;
  /** Under `prefer="system"`, an entry for a public identifier is void where there is a system identifier too. */
  readonly prefersSystem: boolean;
}

interface Catalog {
  /** The longest key first, since that is the best match. */
  readonly entries: Entry[];
  readonly next: string[];
}

/** The identifiers of one file, in the order in which they count. */
type Query = readonly (readonly [Kind, string])[];

const normalized = (kind: Kind, id: string): string =>
  kind === 'public'
    ? id.replace(/[ \t\r\n]+/g, ' ').trim()
    : id
        .replace(/[^!-~]|["<>\\^`{|}]/gu, encodeURIComponent)
        .replace(/%[\da-f]{2}/g, (hex) => hex.toUpperCase());

function collect(element: ElementNode, outerBase: string, outerPrefer: string, catalog: Catalog): void {
  if (element.namespaceURI !== NAMESPACE) return;
  const base = resolveUri(getAttribute(element, 'xml:base') ?? '', outerBase);
  const prefer = getAttribute(element, 'prefer') ?? outerPrefer;
  const type = ENTRY_TYPES.get(element.localName ?? '');
  if (type) {
    const [kind, action, ...names] = type;
    const [key, target] = names.map((name) => getAttribute(element, name));
    if (key === null || target === null) return;
    catalog.entries.push({
      kind,
      action,
      key: normalized(kind, key),
      target: resolveUri(target, base),
      prefersSystem: kind === 'public' && prefer === 'system',
    });
  } else if (element.localName === 'nextCatalog') {
    const next = getAttribute(element, 'catalog');
    if (next !== null) catalog.next.push(resolveUri(next, base));
  } else {
    for (const child of element.childNodes) if (isElement(child)) collect(child, base, prefer, catalog);
  }
}

function readCatalog(uri: string): Catalog {
  const bytes = readLocal(uri);
  if (!bytes) throw new Error('It is not on disk');
  const root = documentElement(parseXml(bytes, { spelling: false })) as ElementNode;
  if (root.namespaceURI !== NAMESPACE) throw new Error(`Its root is not in the namespace ${NAMESPACE}`);
  const catalog: Catalog = { entries: [], next: [] };
  collect(root, uri, 'public', catalog);
  catalog.entries.sort((a, b) => b.key.length - a.key.length);
  return catalog;
}

const matches = ({ action, key }: Entry, id: string): boolean =>
  action === 'exact' ? id === key : action === 'suffix' ? id.endsWith(key) : id.startsWith(key);

export class Catalogs {
  private readonly read = new Map<string, Catalog>();

  /** A catalog that can't be read counts as empty, as the standard says, and `onFailure` hears of it once. */
  constructor(
    private readonly uris: readonly string[],
    private readonly onFailure: (message: string) => void,
  ) {}

  /** The URI for a file. `addresses` are the spellings of its system identifier or URI. */
  resolve(publicId: string | null, addresses: readonly string[]): string | null {
    const as = (kind: Kind, ids: readonly string[]): Query => ids.map((id) => [kind, normalized(kind, id)]);
    const external = [...as('system', addresses), ...as('public', publicId === null ? [] : [publicId])];
    return (
      this.search(this.uris, external, new Set()) ??
      this.search(this.uris, as('uri', addresses), new Set()) ??
      null
    );
  }

  /** Reads the catalogs that were given, and not yet those that they name. */
  load(): void {
    for (const uri of this.uris) this.catalogAt(uri);
  }

  private catalogAt(uri: string): Catalog {
    return getOrCreate(this.read, uri, () => {
      try {
        return readCatalog(uri);
      } catch (error) {
        this.onFailure(`${nameOf(uri)}: This catalog can't be read. ${reasonOf(error as Error)}`);
        return { entries: [], next: [] };
      }
    });
  }

  /** `undefined` if the search may go on, and `null` if a delegation has ended it. `asked` breaks cycles. */
  private search(uris: readonly string[], query: Query, asked: Set<string>): string | null | undefined {
    const hasSystemId = query.some(([kind]) => kind === 'system');
    for (const uri of uris) {
      const question = JSON.stringify([uri, query]);
      if (asked.has(question)) continue;
      asked.add(question);
      const { entries, next } = this.catalogAt(uri);
      for (const [kind, id] of query) {
        const found = entries.filter(
          (entry) => entry.kind === kind && matches(entry, id) && !(entry.prefersSystem && hasSystemId),
        );
        for (const action of ['exact', 'rewrite', 'suffix']) {
          const best = found.find((entry) => entry.action === action);
          if (best) return action === 'rewrite' ? best.target + id.slice(best.key.length) : best.target;
        }
        const delegates = found.map(({ target }) => target);
        if (delegates.length > 0) return this.search(delegates, [[kind, id]], asked) ?? null;
      }
      const answer = this.search(next, query, asked);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }
}
