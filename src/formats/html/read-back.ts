/** The last version of each spelled page that is known to be what the parser reads, for `abridge.ts` to build on. */

import type { DocumentNode, Spelling } from '../../core/node/types.js';

/** What decides, besides the page, how it is written and read. */
interface ReadBackSettings {
  readonly scripting: boolean;
  /** The pattern of the characters that it was written without. */
  readonly lacking?: string | null | undefined;
  /** For a page that was parsed and not written: the text that it was read from. */
  readonly source?: string;
}

interface ReadBack extends ReadBackSettings {
  readonly page: DocumentNode;
}

/** All versions of a page share its root's spelling, so an entry lives as long as any of them. */
const lastByPage = new WeakMap<Spelling, ReadBack>();

export function noteReadBack(page: DocumentNode, settings: ReadBackSettings): void {
  if (page.spelling) lastByPage.set(page.spelling, { ...settings, page });
}

export const lastReadBack = ({ spelling }: DocumentNode): ReadBack | undefined =>
  spelling && lastByPage.get(spelling);
