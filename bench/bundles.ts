/** Prints what each entry point and each typical job adds to a browser's bundle, as Markdown tables. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const manifest: { name: string; exports: object; peerDependencies: object } = JSON.parse(
  readFileSync('package.json', 'utf8'),
);

/** A module that keeps the given exports of an entry point. */
const using = (names: string, entry = ''): string => `export { ${names} } from '${manifest.name}${entry}';`;

const XML = using('parseXml, serializeXml');

/** Each is measured on top of parsing and saving XML. */
const JOBS: Record<string, string> = {
  'Nothing more': '',
  '`select`, `updateAll`, `setAttribute`': using('select, updateAll, setAttribute'),
  '`createHistory`, `commit`, `undo`, `redo`, `diff`': using('createHistory, commit, undo, redo, diff'),
  '`toDom`, `patchDom`': using('toDom, patchDom'),
  '`pack`, `unpack`': using('pack, unpack'),
  '`keepLayout`': using('keepLayout'),
  '`merge`, `rebase`': using('merge, rebase'),
  '`validate`, `compileDtd`': using('validate, compileDtd', '/validate'),
  '`validate`, `compileRelaxNg`': using('validate, compileRelaxNg', '/validate'),
  '`parseHtml`, `serializeHtml`': using('parseHtml, serializeHtml'),
  '`locate`': using('locate'),
  '`sourceEdits`': using('sourceEdits'),
  '`reparse`': using('reparse'),
  '`edit`': using('edit'),
};

interface Size {
  bytes: number;
  hasParse5: boolean;
}

async function sizeOf(contents: string, external: string[] = []): Promise<Size> {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: 'esm',
    // Without the project's aliases to the source, the name leads to the built package.
    tsconfigRaw: {},
    define: { 'process.env.NODE_ENV': '"production"' },
    external: [...Object.keys(manifest.peerDependencies), ...external],
    metafile: true,
    write: false,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return {
    bytes: gzipSync(outputFiles[0].contents).length,
    hasParse5: inputs.some(([file, { bytesInOutput }]) => file.includes('/parse5/') && bytesInOutput > 0),
  };
}

const kB = (bytes: number): string => `${Math.round(bytes / 1000)} kB`;
const printRow = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

function printHead(...cells: string[]): void {
  console.log();
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}

const base = await sizeOf(XML);

async function printSize(title: string, code: string): Promise<void> {
  const { bytes, hasParse5 } = await sizeOf(XML + code);
  const parse5 = hasParse5 ? kB(bytes - (await sizeOf(XML + code, ['parse5'])).bytes) : 'none';
  printRow(title, kB(bytes - base.bytes), kB(bytes), parse5);
}

printHead('`parseXml`, `serializeXml` and', 'Adds', 'In all', 'Of that, parse5');
for (const [title, code] of Object.entries(JOBS)) await printSize(title, code);

printHead('`parseXml`, `serializeXml` and all of', 'Adds', 'In all', 'Of that, parse5');
for (const subpath of Object.keys(manifest.exports).filter((key) => !key.endsWith('.json'))) {
  const entry = manifest.name + subpath.slice(1);
  await printSize(`\`${entry}\``, `export * as all from '${entry}';`);
}

const entities = base.bytes - (await sizeOf(XML, ['entities'])).bytes;
console.log(`\nHTML's named characters, in the XML parser: ${kB(entities)}`);
const { bytes } = await sizeOf(using('element, appendChild, normalize'));
console.log(`element, appendChild and normalize, with no parser: ${kB(bytes)}`);
