// The jobs of a source view, each on a version that nothing has seen.

import * as P from 'persistent-dom';
import { append } from './edits.js';
import { AXES } from './growth.js';
import { load } from './inputs.js';
import { sample, time } from './measure.js';

/** Two versions, and the path of the element that was edited between them. */
interface Step {
  readonly before: P.DocumentNode;
  readonly after: P.DocumentNode;
  readonly path: P.Path;
}

/** Each does its job, and gives a check of the result that is not timed. */
const JOBS: Record<string, (step: Step) => () => boolean> = {
  sourceEdits({ before, after }) {
    const edits = P.sourceEdits(before, after);
    const apply = (text: string, { from, to, insert }: P.SourceEdit): string =>
      text.slice(0, from) + insert + text.slice(to);
    return () => edits.reduceRight(apply, P.serializeXml(before)) === P.serializeXml(after);
  },
  locate({ after, path }) {
    const { start } = P.locate(after, path);
    return () => P.serializeXml(after).startsWith(`<${P.nodeName(P.nodeAt(after, path))}`, start.offset);
  },
};

export const SOURCE_JOBS = ['reparse', ...Object.keys(JOBS)];

const EDITS_IN_A_ROUND = 20;

const parsing = (text: string): number =>
  time({ run: () => P.parseXml(text), check: (doc) => doc.childNodes.length > 0 });

/** The mean time of a job in a series of edits all over a document. */
function timeAfterEdits(job: string, text: string): number {
  let doc = P.parseXml(text);
  P.locate(doc, []);
  const paths = sample(P.select(doc, '*'), 1000).map(P.pathOf);
  let count = 0;
  const step = (): Step => {
    const [before, path] = [doc, paths[count++ % paths.length]];
    doc = P.updateAt(doc, path.slice(0, 1), (root: P.ElementNode) => append(root, path.slice(1)));
    return { before, after: doc, path };
  };
  return time({
    prepare: () => Array.from({ length: EDITS_IN_A_ROUND }, step),
    run: (steps) => steps.map(JOBS[job]),
    check: (checks) => checks[checks.length - 1](),
    per: EDITS_IN_A_ROUND,
  });
}

/** The mean time of `reparse` in a series of keystrokes all over a text. Making the new string is not timed. */
function timeOfKeystrokes(source: string): number {
  let text = source;
  let doc = P.reparse(P.parseXml(text), text);
  const places = sample([...text.matchAll(/<\/\w/g)].slice(0, -1), 1000).map(({ index }) => index);
  let count = 0;
  const type = (): string => {
    const at = text.indexOf('</', places[count++ % places.length]);
    // Unlike `+`, `join` makes the whole string at once, as an editor's `toString` does.
    text = [text.slice(0, at), 'x', text.slice(at)].join('');
    return text;
  };
  return time({
    prepare: () => Array.from({ length: EDITS_IN_A_ROUND }, type),
    run: (texts) => {
      for (const next of texts) doc = P.reparse(doc, next);
      return doc;
    },
    check: (result) => P.serializeXml(result) === text,
    per: EDITS_IN_A_ROUND,
  });
}

const timeOf = (job: string, text: string): number =>
  job === 'reparse' ? timeOfKeystrokes(text) : timeAfterEdits(job, text);

export const afterEdit = (job: string, subject: string, input: string): number =>
  subject === 'ours' ? timeOf(job, load(input)) : parsing(load(input));

export const growth = (job: string, axis: string, scale: string): number =>
  timeOf(job, AXES[axis](Number(scale)));

export function first(subject: string, input: string): number {
  const text = load(input);
  if (subject !== 'ours') return parsing(text);
  return time({
    prepare: () => P.parseXml(text),
    run: (doc) => P.locate(doc, []),
    check: ({ end }) => end.offset === text.length,
  });
}
