import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { peerOf, seeded } from '../../support/peers.js';
import { yrsServer } from '../../support/yrs.js';

const CLIENTS = [1, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];

it.each(CLIENTS)('passes an element that client %i inserts through Yrs whole', (client) => {
  const server = yrsServer(seeded(P.parseXml('<r><p>one</p></r>')));
  const [writer, reader] = [server.join(client), server.join(7)];
  const inserted = P.element('q', { k: 'v' }, 'two 🌊 ', P.element('b', {}, 'three'));
  writer.edit((doc) => doc.documentElement.append(inserted));
  server.sync(writer, reader);
  for (const peer of [writer, reader, server.join(8)])
    expect(peer.xml()).toBe('<r><p>one</p><q k="v">two 🌊 <b>three</b></q></r>');
});

it.each(CLIENTS)('writes only under ids of 32 bits, from the seed to the undo of client %i', (client) => {
  // The id of a seed depends on its tree.
  for (let count = 0; count < 20; count++) {
    const seed = seeded(P.parseXml(`<r n="${count}">${client}</r>`));
    const writer = peerOf(seed, client);
    writer.edit((doc) => doc.documentElement.append(P.element('p', {}, 'one'), P.element('q')));
    writer.edit((doc) => doc.querySelector('q').setAttribute('n', `${count}`));
    writer.edit((doc) => doc.querySelector('q').append(doc.querySelector('p')));
    writer.edit((doc) => doc.querySelector('p').remove());
    writer.binding.undo();
    const ids = [seed, ...writer.outbox].flatMap((update) =>
      Y.decodeUpdate(update).structs.map(({ id }) => id.client),
    );
    expect(writer.outbox).toHaveLength(5);
    expect(ids.filter((id) => !(id >= 0 && id < 2 ** 32))).toEqual([]);
  }
});
