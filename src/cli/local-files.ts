/** Files by URI. Only those on this machine's disk are read: nothing is ever fetched. */

import { readFileSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The URI for an argument, which is a path unless it begins as a URL does. */
export const uriOf = (argument: string): string =>
  /^(?:file:\/|urn:|[a-z]{2,}:\/\/)/i.test(argument) ? argument : pathToFileURL(argument).href;

function pathOfUri(uri: string): string | null {
  try {
    // People write `#`, `?` and `%` in a file's name as they are.
    const url = new URL(uri.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent));
    const path = fileURLToPath(url);
    // On Windows these would name another machine's share.
    return url.host === '' && !path.startsWith('\\\\') ? path : null;
  } catch {
    return null;
  }
}

/** What messages call a file. */
export function nameOf(uri: string): string {
  const path = pathOfUri(uri);
  if (path === null) return uri;
  const near = relative('.', path);
  return near.startsWith('..') ? path : near;
}

/** A message about a schema, with names in place of the URIs of files. */
export const withFileNames = (message: string): string => message.replace(/file:\/\/[^\s"]+/g, nameOf);

/** The bytes of a regular file, or `null` if there is none. A device or a pipe might never end. */
export function readLocal(uri: string): Uint8Array | null {
  const path = pathOfUri(uri);
  try {
    return path !== null && statSync(path).isFile() ? readFileSync(path) : null;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return null;
    throw error;
  }
}
