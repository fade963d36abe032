// npm run bench [pattern]: prints one table. Without a pattern it has the headline jobs. With one, the rows of any
// group whose job or group matches it: `more`, `growth` and `limits` are the other groups, and `.` is all.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { CHANGE_JOBS } from './changes.js';
import { COMMANDS, SHAPES } from './commands.js';
import { SIZES, STEPS, TIMES } from './costs.js';
import { AXES, JOBS, LOOPS } from './growth.js';
import { hasTraces, isGenerated } from './inputs.js';
import { REFUSALS } from './limits.js';
import { median } from './measure.js';
import { SHARED_JOBS } from './shared.js';
import { SOURCE_JOBS } from './source.js';
import { GROWN_AXES, hasJing, hasSchemas } from './validation.js';
import { PATHS } from './xpath.js';

const pattern = new RegExp(process.argv[2] ?? 'headline', 'i');
let group = 'headline';
const isWanted = (title: string): boolean => pattern.test(title) || pattern.test(group);
const script = fileURLToPath(new URL('subject.ts', import.meta.url));

/** A module, a job in it, and the job's arguments. */
type Subject = string[];
type Unit = (value: number) => string;

/** The figures that a subject prints. */
function measureAll(args: Subject, heap = 12_000): number[] {
  const command = [
    ...process.execArgv,
    '--expose-gc',
    '--no-warnings',
    `--max-old-space-size=${heap}`,
    script,
    ...args,
  ];
  const output = execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
  return `${output}`.split(' ').map(Number);
}

const measure = (args: Subject, heap?: number): number => measureAll(args, heap)[0];

/** The figures of some subjects. Quick ones take turns three times, so that a slow spell of the machine hits all alike. */
function compare(...subjects: Subject[]): number[] {
  const turn = () => subjects.map((args) => measure(args));
  const start = performance.now();
  const first = turn();
  if (performance.now() - start > 7000) return first;
  const turns = [first, turn(), turn()];
  return subjects.map((_, index) => median(turns.map((figures) => figures[index])));
}

const round: Unit = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
const ms: Unit = (value) => (value < 1 ? `${round(1000 * value)} µs` : `${round(value)} ms`);
const mb: Unit = (value) => (value < 0.1 ? `${round(1000 * value)} KB` : `${round(value)} MB`);
const print = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
const verdict = (target: string, isMet: boolean): string => (isMet ? target : `${target}: **missed**`);
const label = (input: string): string => (isGenerated(input) ? `like ${input}` : input);

/** A row for each input and peer. `peers` has the least ratio of theirs to ours, or `null` where there is no target. */
function against(
  title: string,
  job: Subject,
  ours: string,
  peers: Record<string, number | null>,
  { inputs = ['Vulkan', 'TEI'], unit = ms } = {},
): void {
  if (!isWanted(title)) return;
  for (const input of inputs) {
    const [mine, ...others] = compare(...[ours, ...Object.keys(peers)].map((name) => [...job, name, input]));
    for (const [peer, least] of Object.entries(peers)) {
      const theirs = others.shift() as number;
      const target = least === null ? '' : verdict(`≥ ${round(least)}×`, theirs / mine >= least);
      print(title, label(input), unit(mine), `${peer}: ${unit(theirs)}`, `${round(theirs / mine)}×`, target);
    }
  }
}

function alone(title: string, input: string, args: Subject, unit: Unit, most?: number, heap?: number): void {
  if (!isWanted(title)) return;
  const value = measure(args, heap);
  print(title, input, unit(value), '', '', most ? verdict(`≤ ${unit(most)}`, value <= most) : '');
}

/** A row for the second of two subjects, which may take `most` times as much as the first. */
function grows(
  title: string,
  input: string,
  subjects: Subject[],
  first: string,
  most: number,
  unit = ms,
): void {
  if (!isWanted(title)) return;
  const [before, after] = compare(...subjects);
  const target = verdict(`≤ ${most}-fold`, after / before <= most);
  print(title, input, unit(after), `${first}: ${unit(before)}`, `${round(after / before)}-fold`, target);
}

const tenfold = (title: string, input: string, at: (scale: string) => Subject, unit = ms): void =>
  grows(title, input, [at('1'), at('10')], 'at a tenth', 12, unit);

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}\n`);
print('Job', 'Input', 'Ours', 'Against', 'Ratio', 'Target');
print(...Array(6).fill('---'));

const vulkan = { inputs: ['Vulkan'] };
against('Import the package', ['loop', 'importing'], 'ours', { linkedom: 2 }, { inputs: [''] });
against('Parse XML', ['documents', 'parse'], 'ours', {
  '@rgrove/parse-xml': 1,
  'libxml2-wasm': null,
  txml: null,
});
against('Parse HTML', ['documents', 'parseHtml'], 'ours', { parse5: 1 / 1.3 }, { inputs: ['HTML'] });
const page = { inputs: ['HTML'] };
against('Parse a page with `spelling`', ['pages', 'parse'], 'ours', { parse5: 1 / 2 }, page);
against('Save that page after an edit', ['pages', 'saveAgain'], 'ours', { parse5: 1 / 2 }, page);
against(
  'Heap of a parsed document',
  ['documents', 'heap'],
  'ours',
  { slimdom: 2, linkedom: null },
  { unit: mb },
);
against('`select`, never queried', ['loop', 'select', 'cold'], 'ours', { linkedom: 0.7 }, vulkan);
against(
  '`select` of a rare name, after an edit',
  ['loop', 'select', 'edited'],
  'ours',
  { linkedom: 3 },
  vulkan,
);
against('XPath', ['loop', 'xpath'], 'ours', { 'fontoxpath on slimdom': 1 }, vulkan);
against('XPath of a rare name, after an edit', ['xpath', 'afterEdit'], 'ours', { 'libxml2-wasm': 3 });
if (isWanted('XPath, everyday paths')) {
  const ratios = Object.entries(PATHS).flatMap(([input, paths]) => {
    const [mine, theirs] = ['ours', 'libxml2-wasm'].map((name) =>
      measureAll(['xpath', 'everyday', name, input]),
    );
    return paths.map((path, index) => {
      const [title, ratio] = [`XPath \`${path.replace('|', '\\|')}\``, theirs[index] / mine[index]];
      print(
        title,
        label(input),
        ms(mine[index]),
        `libxml2-wasm: ${ms(theirs[index])}`,
        `${round(ratio)}×`,
        '',
      );
      return ratio;
    });
  });
  for (const [which, ratio, least] of [
    ['the median', median(ratios), 0.5],
    ['the worst', Math.min(...ratios), 0.15],
  ] as const)
    print(
      'XPath, everyday paths',
      which,
      '',
      'libxml2-wasm',
      `${round(ratio)}×`,
      verdict(`≥ ${least}×`, ratio >= least),
    );
}
against('Insert text and normalize', ['edits', 'edit'], 'updateAt and normalize', { ProseMirror: 3 });
if (hasTraces)
  against(
    'A recorded keystroke, with undo',
    ['loop', 'typing'],
    'ours',
    { ProseMirror: 2 },
    { inputs: ['friendsforever_flat', 'sveltecomponent'] },
  );
against('First `serializeXml`', ['documents', 'serialize'], 'ours', { slimdom: 1.5, 'libxml2-wasm': null });
against(
  '`serializeXml` after an edit',
  ['loop', 'saveAgain'],
  'ours',
  { 'a copy of the text': 1 / 2 },
  vulkan,
);
against('`normalizeDocument` after an edit', ['loop', 'normalizeAgain'], 'ours', { 'a parse': 20 });
for (const job of SOURCE_JOBS)
  against(`\`${job}\` after an edit`, ['source', 'afterEdit', job], 'ours', {
    'a parse': job === 'reparse' ? 10 : 20,
  });
against('`diff` of versions parsed apart', ['loop', 'inParses', 'diff'], 'ours', { 'a parse': 1 }, vulkan);
against('`unpack` of a compact pack', ['loop', 'inParses', 'unpack'], 'ours', { 'a parse': 1 / 1.5 }, vulkan);
against('`fromJSON`', ['loop', 'inParses', 'fromJSON'], 'ours', { 'a parse': 1 / 2 }, vulkan);
against(
  'Heap of 100 versions, each searched and saved',
  ['loop', 'usedVersions'],
  'ours',
  { one: 1 / 2 },
  { ...vulkan, unit: mb },
);
against(
  'Heap that 100 versions add',
  ['edits', 'versionsHeap'],
  'updateAt',
  { immer: null },
  { ...vulkan, unit: mb },
);
against('`merge` of two small edits', ['changes', 'merge'], 'ours', { 'a parse': 50 }, vulkan);
against(
  '`rebase` of a keystroke over one elsewhere',
  ['changes', 'rebaseKeystroke', 'apart'],
  'ours',
  { 'a parse': 1000 },
  vulkan,
);
against(
  '`rebase` of a keystroke over one at its place',
  ['changes', 'rebaseKeystroke', 'same'],
  'ours',
  { 'a parse': 1000 },
  vulkan,
);
alone("Undo after 10,000 others' commits", label('Vulkan'), ['changes', 'pastOthers', 'undo', 'Vulkan'], ms);
alone("One of those others' commits", label('Vulkan'), ['changes', 'pastOthers', 'commit', 'Vulkan'], ms);
against('Yjs: a remote keystroke', ['shared', 'keystroke'], 'ours', { 'a parse': 100 }, vulkan);
alone('Yjs: 50 peers converge on 500 keystrokes', 'generated', ['shared', 'crowd'], ms);
const fragment = { 'Y.XmlFragment': 1 / 1.5 };
against('Yjs: load and bind', ['shared', 'opening', 'time'], 'ours', fragment);
against('Yjs: heap, without the tree', ['shared', 'opening', 'heap'], 'ours', fragment, { unit: mb });
against('Yjs: encoded size', ['shared', 'opening', 'size'], 'ours', fragment, { unit: mb });
for (const [where, input] of Object.entries({ same: 'at one place', spread: 'all over a paragraph' })) {
  const pairs = (figure: string, count: number): Subject => [
    'shared',
    'enterAndBackspace',
    figure,
    where,
    `${count}`,
  ];
  alone('Yjs: what Enter and Backspace add', input, pairs('size', 100), mb, 300e-6);
  grows(
    'Yjs: the thousandth Enter and Backspace',
    input,
    [pairs('time', 5), pairs('time', 995)],
    'the tenth',
    3,
  );
}
const tei = { inputs: ['TEI'] };
against('Find and wrap every `the`', ['commands', 'wrapEvery', 'command'], 'ours', { 'a parse': 1 / 3 }, tei);
against(
  'Find and wrap every `the`, and `apply`',
  ['commands', 'wrapEvery', 'apply'],
  'ours',
  { 'a parse': null },
  tei,
);
if (hasSchemas) {
  against('`validate` after an edit', ['validation', 'afterEdit'], 'ours', { 'a parse': 20 });
  against('`validate` of a new document', ['validation', 'whole'], 'ours', { 'a parse': 1 / 3 });
  const compiling = 'First `compileRelaxNg` in a process';
  if (isWanted(compiling) && hasJing())
    against(compiling, ['validation', 'compiling'], 'ours', { "jing's whole run": 1 }, tei);
}

group = 'more';
against('Insert text by `updateAt`', ['edits', 'edit'], 'updateAt', { immer: 2, 'slimdom in place': null });
against('Insert text by `edit`', ['edits', 'edit'], 'edit', { immer: 1 });
against('Normalize split text', ['documents', 'normalize'], 'ours', { slimdom: 3, linkedom: 1 });
against('Parse XML into a DOM', ['documents', 'parse'], 'ours', { slimdom: 3, linkedom: null });
against('`diff` after one edit', ['edits', 'compare'], 'ours', { '`isEqualNode` on a copy': 100 }, vulkan);
against(
  'Draft nodes made by one edit',
  ['edits', 'draftNodes'],
  'ours',
  { 'on its way': 1 },
  { ...vulkan, unit: round },
);
against('First `locate`', ['source', 'first'], 'ours', { 'a parse': null });
alone('Insert text among 100,000 siblings', 'generated', ['edits', 'wideEdit'], ms);

group = 'growth';
for (const name of Object.keys(LOOPS))
  tenfold(`Draft: 100,000 ${name}`, 'generated', (scale) => ['growth', 'loop', name, scale]);
tenfold('Yjs: a commit that removes a quarter of 20,000 rows', 'generated', (scale) => [
  'shared',
  'removeRows',
  scale,
]);
for (const job of Object.keys(SHARED_JOBS))
  tenfold(`Tenfold: Yjs, ${job}`, '20,000 paragraphs', (scale) => ['shared', 'growth', job, scale]);
tenfold('`merge` where both add the same 40,000 rows', 'generated', (scale) => [
  'changes',
  'sameRows',
  scale,
]);
for (const command of Object.keys(COMMANDS))
  for (const shape of Object.keys(SHAPES))
    tenfold(`\`findText\` and \`${command}\``, `20,000 matches ${shape}`, (scale) => [
      'commands',
      'manyRanges',
      command,
      shape,
      scale,
    ]);
for (const job of SOURCE_JOBS)
  for (const axis of ['size', 'width'])
    tenfold(`Tenfold: \`${job}\` after an edit`, `10× the ${axis}`, (scale) => [
      'source',
      'growth',
      job,
      axis,
      scale,
    ]);
for (const axis of GROWN_AXES)
  tenfold('Tenfold: `validate`', `10× the ${axis}`, (scale) => ['validation', 'growth', axis, scale]);
const grown = (job: string, axis: string): void =>
  tenfold(
    `Tenfold: ${job}`,
    `10× the ${axis}`,
    (scale) => ['growth', 'growth', job, axis, scale],
    job === 'heap' ? mb : ms,
  );
for (const job of [...Object.keys(JOBS), 'heap']) for (const axis of Object.keys(AXES)) grown(job, axis);
for (const job of Object.keys(CHANGE_JOBS)) for (const axis of ['size', 'width']) grown(job, axis);

group = 'limits';
for (const kind of Object.keys(STEPS))
  alone(`Cost: a history of 10,000 ${kind}`, label('Vulkan'), ['costs', 'history', kind], mb, 10);
for (const name of Object.keys(SIZES))
  alone('Cost in a 512 MB heap', name, ['costs', 'cost', name], mb, 5, 512);
for (const name of Object.keys(TIMES))
  alone('Cost in a 512 MB heap', name, ['costs', 'cost', name], ms, 1000, 512);
for (const name of Object.keys(REFUSALS))
  alone('Refusal in a 512 MB heap', name, ['limits', 'refusal', name], ms, 2000, 512);
alone('Heap of the largest accepted document', '10 million nodes, 250 MiB', ['limits', 'largest'], mb);
