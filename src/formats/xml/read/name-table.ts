import { nameBits } from '../../../core/node/name-filter.js';
import { declaredPrefix, isNcName, prefixOf, unsplitName } from '../../../core/node/names.js';
import type { Scanner } from './scanner.js';

export interface QualifiedName {
  readonly nodeName: string;
  readonly prefix: string | null;
  readonly localName: string;
  /** As an attribute, the prefix that it declares. */
  readonly declares: string | null;
  /** Its bits in a name filter (core/node/name-filter.ts). */
  readonly bits: number;
  /** The number of the last start tag that had it as an attribute. If that is the current tag, it is a duplicate. */
  lastTag: number;
}

/** 1 for the ASCII characters that may continue a name, and 2 for those that may also start one. */
const ASCII = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[A-Za-z_:]/.test(character) ? 2 : /[\d.-]/.test(character) ? 1 : 0;
});

const SLOTS = 512;

/** Interns the names of one document: each is split and checked once, and shared by all the nodes that have it. */
export class NameTable {
  private readonly names = new Map<string, QualifiedName>();
  /**
   * A direct-mapped cache by the hash of a name's characters, which finds it without cutting a string out of the
   * source.
   */
  private readonly recent: (QualifiedName | undefined)[] = new Array(SLOTS);

  /** Reads the name at the scanner's position, or gives `null` if none begins there. */
  read(scanner: Scanner): QualifiedName | null {
    const { source, position: start } = scanner;
    let end = start;
    let hash = 0;
    let code = 0;
    for (; end < source.length; end++) {
      code = source.charCodeAt(end);
      if (code > 127 || ASCII[code] === 0) break;
      hash = (hash * 31 + code) & 0xffffff;
    }
    const slot = hash & (SLOTS - 1);
    const guess = this.recent[slot];
    if (code < 128 && guess?.nodeName.length === end - start && source.startsWith(guess.nodeName, start)) {
      scanner.position = end;
      return guess;
    }
    const nodeName = scanner.tryName();
    if (nodeName === null) return null;
    this.recent[slot] = this.get(nodeName, scanner, start);
    return this.recent[slot];
  }

  get(nodeName: string, scanner: Scanner, offset: number): QualifiedName {
    let name = this.names.get(nodeName);
    if (!name) {
      const prefix = prefixOf(nodeName);
      const localName = prefix === null ? nodeName : nodeName.slice(prefix.length + 1);
      if (prefix === '' || !isNcName(localName)) {
        scanner.fail(
          `${nodeName} is not a legal name: a colon may only stand once, between a prefix and a name`,
          offset,
        );
      }
      name = {
        nodeName,
        prefix,
        localName,
        declares: declaredPrefix(unsplitName(nodeName)),
        bits: nameBits(localName),
        lastTag: 0,
      };
      this.names.set(nodeName, name);
    }
    return name;
  }
}
