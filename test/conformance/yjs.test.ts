import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { peerOf, seeded } from '../support/peers.js';
import { readTrace, replayTogether } from '../support/traces.js';
import { inCorpora, realXmlFiles, withData } from './corpora.js';

withData(['real'], () => {
  it.each(realXmlFiles())('%s comes back byte for byte from a second peer', (name) => {
    const bytes = readFileSync(inCorpora('real', name));
    const { present } = peerOf(seeded(P.parseXml(bytes)), 1).binding;
    expect(bytes.equals(P.encodeXml(present, { encoding: present.inputEncoding }))).toBe(true);
  });
});

withData(['traces'], () => {
  it('ends the trace of two writers on its recorded text', () => {
    const trace = readTrace(inCorpora('traces/friendsforever.json.gz'));
    expect(replayTogether(trace)).toEqual([trace.endContent, trace.endContent]);
  });
});
