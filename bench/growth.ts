// Each job at one size and at ten times it, along four axes.
import * as P from 'persistent-dom';
import { CHANGE_JOBS } from './changes.js';
import { splitInThree } from './documents.js';
import { type Change, ON_RECORDS, wide } from './edits.js';
import { registry, repeat } from './inputs.js';
import { type Job, memory, time } from './measure.js';

const UNLIMITED = { maxDepth: Infinity };

export const AXES: Record<string, (scale: number) => string> = {
  size: (scale) => registry(20 * scale),
  depth: (scale) => `${'<e>text'.repeat(30_000 * scale)}${'</e>'.repeat(30_000 * scale)}`,
  width: (scale) => `<r>${repeat(30_000 * scale, (n) => `<e>${n}</e>`)}</r>`,
  attributes: (scale) => `<r${repeat(30_000 * scale, (n) => ` a${n}="${n}"`)}>text</r>`,
};

const flat = (text: string): string => Buffer.from(text).toString();
const equals =
  (doc: P.TreeNode) =>
  (result: P.TreeNode): boolean =>
    P.isEqualNode(result, doc);

type AnyJob = Job<unknown, unknown>;
type JobOn = (doc: P.DocumentNode, text: string) => AnyJob;

/** Five edits of the last element, which is as deep and as far along as any. */
const editing =
  (change: Change): JobOn =>
  (doc) => {
    const root = P.documentElement(doc) as P.ElementNode;
    const path = P.pathOf(P.select(root, '*').at(-1) ?? P.cursorAt(root));
    return {
      run: () => Array(5).fill(path).reduce(change, root),
      check: (result: P.TreeNode) => P.textContent(P.nodeAt(result, path))?.endsWith('xxxxx') ?? false,
    };
  };

export const JOBS: Record<string, JobOn> = {
  'updateAt and normalize': editing(ON_RECORDS['updateAt and normalize']),
  edit: editing(ON_RECORDS.edit),
  parseXml: (doc, text) => ({ run: () => P.parseXml(text, UNLIMITED), check: equals(doc) }),
  serializeXml: (_, text) => ({
    prepare: () => P.parseXml(text, UNLIMITED),
    run: (doc: P.TreeNode) => flat(P.serializeXml(doc)),
    check: (output) => output === text,
  }),
  parseHtml: (doc, text) => ({
    run: () => P.parseHtml(text, UNLIMITED),
    check: (result: P.DocumentNode) =>
      P.textContent(result.childNodes[0]) === P.textContent(doc.childNodes[0]),
  }),
  normalize: (doc) => ({
    prepare: () => splitInThree(doc),
    run: (tree: P.TreeNode) => P.normalize(tree),
    check: equals(doc),
  }),
  select: (doc) => ({
    run: () => P.select(doc, ':root *:last-child, :root'),
    check: (found: P.Cursor[]) => found.length > 0,
  }),
  'diff of unshared trees': (doc, text) => {
    const other = P.parseXml(text, UNLIMITED);
    return { run: () => P.diff(doc, other), check: (operations: P.Operation[]) => operations.length === 0 };
  },
  'pack and unpack': (doc) => ({ run: () => P.unpack(P.pack(doc)), check: equals(doc) }),
};

/**
 * Times a job of a tenth of the size by doing it ten times and keeping the results. Done once, it would
 * fit in V8's young generation and be spared the collector, and the ratio would measure that instead.
 */
export function timeAt(scale: number, { prepare = () => {}, run, check }: AnyJob): number {
  const per = 10 / scale;
  return time({
    prepare: () => Array.from({ length: per }, prepare),
    run: (inputs) => inputs.map(run),
    check: (results) => results.every(check),
    per,
  });
}

export function growth(job: string, axis: string, scale: string): number {
  const text = flat(AXES[axis](Number(scale)));
  const doc = P.parseXml(text, UNLIMITED);
  if (job === 'heap') return memory(JOBS.parseXml(doc, text));
  return timeAt(
    Number(scale),
    JOBS[job]?.(doc, text) ?? CHANGE_JOBS[job](P.documentElement(doc) as P.ElementNode, text),
  );
}

function indexLoop(list: ArrayLike<P.DraftNode>): number {
  let count = 0;
  for (let index = 0; index < list.length; index++) if (list[index].nodeName === 'i') count++;
  return count;
}

/** Loops in one draft of an element with `size` children. Each gives the number of steps that it took. */
export const LOOPS: Record<string, (root: P.DraftElement, size: number) => number> = {
  appends(root, size) {
    for (let count = 0; count < size; count++)
      root.appendChild((root.ownerDocument as P.DraftDocument).createElement('i'));
    return root.childNodes.length - size;
  },
  'removals from the front'(root) {
    let count = 0;
    for (; root.firstChild; count++) root.removeChild(root.firstChild);
    return count;
  },
  '`nextSibling` steps'(root) {
    let count = 0;
    for (let child = root.firstChild; child; child = child.nextSibling) count++;
    return count;
  },
  'steps of an index loop over a live list': (root) => indexLoop(root.getElementsByTagName('i')),
};

export function loop(name: string, scale: string): number {
  const size = 10_000 * Number(scale);
  const root = wide(size);
  const run = () => {
    const draft = P.createDraft(root);
    const steps = LOOPS[name](draft, size);
    return { draft, steps, result: P.finishDraft(draft) };
  };
  return timeAt(Number(scale), { run, check: ({ steps }: { steps: number }) => steps === size });
}
