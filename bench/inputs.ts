import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const corpora = resolve(process.env.CORPORA ?? '../shared/corpora');
const folder = resolve(corpora, 'real');

export const repeat = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join('');

const entries = (count: number): string =>
  repeat(
    count,
    (n) =>
      `\n    <entry id="e${n}" kind="k${n % 7}"><name>name${n}</name> is <type>t${n % 50}</type></entry>`,
  );
export const registry = (sections: number): string =>
  `<registry>${repeat(sections, () => `\n  <section>${entries(1000)}\n  </section>`)}\n</registry>`;
const prose = (chapters: number): string =>
  repeat(
    chapters,
    (n) =>
      `\n<div>${repeat(100, () => `\n<p>${'Some words — and more. '.repeat(12)}<i>${n}</i>.</p>`)}</div>`,
  );

const INPUTS: Record<string, [file: string, generate: () => string]> = {
  Vulkan: ['large-vulkan-registry.xml', () => registry(40)],
  TEI: ['large-tei-bleak-house.xml', () => `<text>${prose(70)}</text>`],
  HTML: ['large-html-mathml-core.html', () => `<!DOCTYPE html>${prose(25)}`],
};

export const isGenerated = (name: string): boolean =>
  name in INPUTS && !existsSync(resolve(folder, INPUTS[name][0]));

export const hasTraces = existsSync(resolve(corpora, 'traces'));

/** A real file, or where it is absent a generated one of about its size and shape. */
export function load(name: string): string {
  const [file, generate] = INPUTS[name];
  return (isGenerated(name) ? Buffer.from(generate()) : readFileSync(resolve(folder, file))).toString();
}
