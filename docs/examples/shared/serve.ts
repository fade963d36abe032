// npm run shared: the editor, with a Hocuspocus server that keeps its document in a file.

import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Server } from '@hocuspocus/server';
import { parseHtmlFragment } from 'persistent-dom';
import { seedYDoc } from 'persistent-dom/yjs';
import * as Y from 'yjs';
import { serve } from '../serve.js';

const WELCOME =
  '<h2>One document, many hands</h2><p>Open this page in a second window, and type in <b>both</b>.</p><p>Undo takes back only your own changes.</p>';

const folder = process.env.DATA ?? '.shared';
const file = join(folder, 'page.yjs');
mkdirSync(folder, { recursive: true });

/** By a rename, so that a crash leaves the old file whole. */
function save(document: Y.Doc): void {
  writeFileSync(`${file}.new`, Y.encodeStateAsUpdate(document));
  renameSync(`${file}.new`, file);
}

const server = new Server({
  quiet: true,
  debounce: 200,
  // There is one document, so every other name is refused.
  onConnect: async ({ documentName }) => (documentName === 'page' ? undefined : Promise.reject()),
  async onLoadDocument({ document }) {
    if (existsSync(file)) Y.applyUpdate(document, readFileSync(file));
    else seedYDoc(document, parseHtmlFragment(WELCOME));
  },
  onStoreDocument: async ({ document }) => save(document),
});

// Its own `listen` takes no host, and would be open to the network.
await once(server.httpServer.listen(Number(process.env.SYNC_PORT ?? 1234), '127.0.0.1'), 'listening');
const { port } = server.httpServer.address() as AddressInfo;
await serve(new URL('main.ts', import.meta.url), { SYNC_URL: JSON.stringify(`ws://127.0.0.1:${port}`) });
