/** Finds the files that a document or a schema refers to. */

import { resolveUri } from '../core/tree/base-uri.js';
import type { EntityRequest } from '../formats/xml/read/context.js';
import type { Catalogs } from './catalog.js';
import { nameOf, readLocal } from './local-files.js';

export interface LocalFile {
  readonly uri: string;
  readonly bytes: Uint8Array;
}

/** The user's catalogs count before a file at the address itself, and the system's after it. */
export type CatalogOrder = Readonly<Record<'before' | 'after', Catalogs>>;

/** Serves the reading of one document or schema, and remembers what it found and what it didn't. */
export class FileResolver {
  /**
   * By the address that the parser knows. It takes that address for the base of the file's own references, and not
   * the place that a catalog led to.
   */
  readonly found = new Map<string, LocalFile>();
  /** A message for each file that is not on disk, by the same address. */
  readonly missing = new Map<string, string>();

  private readonly redirects = new Map<string, string>();

  constructor(private readonly catalogs: CatalogOrder) {}

  redirect(address: string, uri: string): void {
    this.redirects.set(address, uri);
  }

  find({ publicId, systemId, baseURI }: EntityRequest): LocalFile | null {
    const address = resolveUri(systemId, baseURI);
    const direct =
      this.redirects.get(address) ?? resolveUri(systemId, this.found.get(baseURI ?? '')?.uri ?? baseURI);
    const lookUp = (catalogs: Catalogs): string | null =>
      catalogs.resolve(publicId, [...new Set([systemId, direct, address])]);
    let wanted = direct;
    for (const candidate of [
      () => lookUp(this.catalogs.before),
      () => direct,
      () => lookUp(this.catalogs.after),
    ]) {
      const uri = candidate();
      if (uri === null) continue;
      const bytes = readLocal(uri);
      if (bytes) {
        this.found.set(address, { uri, bytes });
        return { uri, bytes };
      }
      if (uri !== direct) wanted = uri;
    }
    const name = `${nameOf(direct)}${publicId === null ? '' : ` ("${publicId}")`}`;
    const cure = direct.startsWith('file:')
      ? ''
      : '. Nothing is fetched: save a copy, and name it in a catalog';
    this.missing.set(
      address,
      wanted === direct
        ? `${name} is not on disk${cure}`
        : `${name} is not on disk: a catalog gives ${nameOf(wanted)}, which is not there`,
    );
    return null;
  }

  readonly resolveEntity = (request: EntityRequest): Uint8Array | undefined => this.find(request)?.bytes;

  /** Does a job that needs all its files. One that is missing is the cause of whatever else goes wrong. */
  completely<T>(job: () => T): T {
    const result = this.blamingMissing(job);
    this.throwIfMissing();
    return result;
  }

  /** Does a job that may succeed without some of its files. */
  blamingMissing<T>(job: () => T): T {
    try {
      return job();
    } catch (error) {
      this.throwIfMissing();
      throw error;
    }
  }

  throwIfMissing(): void {
    const [first, ...others] = this.missing.values();
    if (first)
      throw new Error(first + (others.length > 0 ? `. Files missing besides: ${others.length}` : ''));
  }
}
