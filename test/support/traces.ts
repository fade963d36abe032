import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import * as P from 'persistent-dom';
import { bindYDoc, seedYDoc } from 'persistent-dom/yjs';
import * as Y from 'yjs';

export const readTrace = (file: string) => JSON.parse(gunzipSync(readFileSync(file)).toString());

/** Replays a trace of several writers on one text. Each sees just the transactions that the trace says it had. */
export function replayTogether({ numAgents, txns }): string[] {
  const writers = Array.from({ length: numAgents }, (_, index) => {
    const ydoc = Object.assign(new Y.Doc(), { clientID: index + 1 });
    seedYDoc(ydoc, P.element('p', {}, P.text('')));
    return { ydoc, binding: bindYDoc(ydoc), seen: new Set<number>() };
  });
  const updates: Uint8Array[] = [];
  const catchUp = ({ ydoc, seen }, heads: number[]) => {
    const missing = new Set(heads.filter((head) => !seen.has(head)));
    for (const index of missing)
      for (const parent of txns[index].parents) if (!seen.has(parent)) missing.add(parent);
    for (const index of [...missing].sort((a, b) => a - b)) Y.applyUpdate(ydoc, updates[index]);
    for (const index of missing) seen.add(index);
  };
  txns.forEach(({ agent, parents, patches }, index) => {
    const { ydoc, binding, seen } = writers[agent];
    catchUp(writers[agent], parents);
    ydoc.once('update', (update) => updates.push(update));
    const { operations } = P.editWithOperations(binding.present, (p: any) => {
      for (const [offset, count, inserted] of patches) p.firstChild.replaceData(offset, count, inserted);
    });
    binding.commit(operations);
    seen.add(index);
  });
  for (const writer of writers) catchUp(writer, [...txns.keys()]);
  return writers.map(({ binding }) => P.textContent(binding.present) as string);
}
