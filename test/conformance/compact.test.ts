import { readFileSync } from 'node:fs';
import { pack, parseXml, unpack } from 'persistent-dom';
import { expect, it } from 'vitest';
import { inCorpora, realXmlFiles, withData } from './corpora.js';

withData(['real'], () => {
  it('packs each real file over 20 KB into at most 1.5 times its size', () => {
    const ratios = realXmlFiles().flatMap((name) => {
      const bytes = readFileSync(inCorpora('real', name));
      const doc = parseXml(bytes);
      const text = JSON.stringify(pack(doc, { compact: true }));
      expect(unpack(text)).toEqual(doc);
      return bytes.length > 20_000 ? Buffer.byteLength(text) / bytes.length : [];
    });
    process.stdout.write(
      `Compact packs: ${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)} times the file\n`,
    );
    expect(ratios.length).toBeGreaterThan(0);
    expect(Math.max(...ratios)).toBeLessThanOrEqual(1.5);
  });
});
