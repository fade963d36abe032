// The jobs around an edit: load, find, save, store and type.

import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import * as P from 'persistent-dom';
import { evaluate } from 'persistent-dom/xpath';
import { readTrace } from '../test/support/traces.js';
import { LIBRARIES, rootOf } from './documents.js';
import { append } from './edits.js';
import { corpora, load } from './inputs.js';
import { median, memory, sample, time } from './measure.js';

const STRUCT_MEMBERS = 'type[category="struct"] member';
const RARE = 'platform';

/** Gives a new version of a root each time, one edit away from it. */
function editor(root: P.ElementNode): () => P.ElementNode {
  const paths = sample(P.select(root, '*'), 1000).map(P.pathOf);
  let next = 0;
  return () => append(root, paths[next++ % paths.length]);
}

const tenOf =
  <T>(make: () => T) =>
  (): T[] =>
    Array.from({ length: 10 }, make);

/** With `'cold'` each tree is fresh from the parser. With `'edited'` it is one edit away from one that was searched. */
export async function select(state: 'cold' | 'edited', subject: string, input: string): Promise<number> {
  const [text, selector] = [load(input), state === 'cold' ? STRUCT_MEMBERS : RARE];
  const linkedom = await LIBRARIES.linkedom();
  const isOurs = subject === 'ours';
  const read = (): unknown => (isOurs ? rootOf(text) : linkedom.parse(text));
  const run = (roots: unknown[]): number[] =>
    roots.map(
      (root) =>
        (isOurs ? P.select(root as P.TreeNode, selector) : (root as Document).querySelectorAll(selector))
          .length,
    );
  const expected = (linkedom.parse(text) as Document).querySelectorAll(selector).length;
  const check = (counts: number[]): boolean => counts.every((count) => count === expected);
  const searched = read();
  // The code is warm in both states.
  run(Array(20).fill(searched));
  // linkedom is at its best on a tree that it has searched before, so that is all it gets.
  if (isOurs && state === 'cold') return time({ prepare: () => [read()], run, check });
  return time({
    prepare: tenOf(isOurs ? editor(searched as P.ElementNode) : () => searched),
    run,
    check,
    per: 10,
  });
}

export async function xpath(subject: string, input: string): Promise<number> {
  const expression = 'count(//type[@category="struct"]/member)';
  const text = load(input);
  const expected = P.select(P.parseXml(text), 'type[category="struct"] > member').length;
  const check = (count: unknown): boolean => count === expected;
  if (subject === 'ours')
    return time({ prepare: () => P.parseXml(text), run: (doc) => evaluate(doc, expression)[0], check });
  const [{ default: fontoxpath }, doc] = [
    await import('fontoxpath'),
    (await LIBRARIES.slimdom()).parse(text),
  ];
  return time({ run: () => fontoxpath.evaluateXPathToNumber(expression, doc), check });
}

export function saveAgain(subject: string, input: string): number {
  const root = rootOf(load(input));
  const text = P.serializeXml(root);
  const size = Buffer.byteLength(text);
  const check = (sizes: number[]): boolean => sizes.every((one) => one > size && one < size + 100);
  const middle = text.length >> 1;
  const copy = (): number => Buffer.byteLength(`${text.slice(0, middle)}x${text.slice(middle)}`);
  if (subject !== 'ours') return time({ run: tenOf(copy), check, per: 10 });
  return time({
    prepare: tenOf(editor(root)),
    run: (roots) => roots.map((one) => Buffer.byteLength(P.serializeXml(one))),
    check,
    per: 10,
  });
}

export function normalizeAgain(subject: string, input: string): number {
  if (subject !== 'ours') return parse(input);
  const root = P.normalizeDocument(rootOf(load(input)));
  return time({
    prepare: tenOf(editor(root)),
    run: (roots) => roots.map((one) => P.normalizeDocument(one)),
    check: (results) => results.every((one) => one !== root && P.isNormalized(one)),
    per: 10,
  });
}

export function parse(input: string): number {
  const text = load(input);
  return time({ run: () => P.parseXml(text), check: P.isDocument });
}

/** Jobs that are measured in parses. */
export function inParses(job: 'diff' | 'unpack' | 'fromJSON', subject: string, input: string): number {
  if (subject !== 'ours') return parse(input);
  const doc = P.parseXml(load(input));
  const check = (result: P.Packable): boolean => P.isEqualNode(result as P.TreeNode, doc);
  if (job === 'diff') {
    const paths = sample(P.select(doc, '*'), 10).map(P.pathOf);
    const edited = paths.reduce(
      (root, path) =>
        P.updateAt(root, path, (element: P.ElementNode) => P.setAttribute(element, 'added', '')),
      doc,
    );
    const other = P.parseXml(P.serializeXml(edited));
    return time({ run: () => P.diff(doc, other), check: ({ length }) => length === paths.length });
  }
  const json = JSON.stringify(job === 'unpack' ? P.pack(doc, { compact: true }) : doc);
  const read: (value: never) => unknown = job === 'unpack' ? P.unpack : P.fromJSON;
  return time({ prepare: () => JSON.parse(json), run: (value) => read(value as never) as P.Packable, check });
}

/** The heap of some versions, each of which was searched and saved. */
export function usedVersions(subject: string, input: string): number {
  const count = subject === 'ours' ? 100 : 1;
  const paths = sample(P.select(rootOf(load(input)), '*'), count).map(P.pathOf);
  const run = (): P.ElementNode[] => {
    let root = rootOf(load(input));
    return paths.map((path) => {
      root = append(root, path);
      P.select(root, STRUCT_MEMBERS);
      Buffer.byteLength(P.serializeXml(root));
      return root;
    });
  };
  return memory({ run, check: ({ length }) => length === count });
}

export function importing(subject: string): number {
  const script = `const start = performance.now(); await import('${subject === 'ours' ? 'persistent-dom' : subject}'); console.log(performance.now() - start)`;
  return median(
    Array.from({ length: 7 }, () =>
      Number(execFileSync(process.execPath, ['--input-type=module', '-e', script])),
    ),
  );
}

/** A keystroke at a line and column: it removes up to another, and inserts some lines. */
type Keystroke = {
  from: [number, number];
  to: [number, number];
  lines: string[];
  positions: [number, number];
};

function keystrokesOf(name: string): { keystrokes: Keystroke[]; expected: string } {
  const { txns, endContent } = readTrace(resolve(corpora, 'traces', `${name}.json.gz`));
  let text = '';
  const placeOf = (offset: number): [number, number] => {
    const lines = text.slice(0, offset).split('\n');
    return [lines.length - 1, lines[lines.length - 1].length];
  };
  const keystrokes = txns.flatMap(({ patches }: { patches: [number, number, string][] }) =>
    patches.map(([offset, count, inserted]) => {
      const [from, to] = [placeOf(offset), placeOf(offset + count)];
      text = text.slice(0, offset) + inserted + text.slice(offset + count);
      return {
        from,
        to,
        lines: inserted.split('\n'),
        positions: [offset + from[0] + 1, offset + count + to[0] + 1],
      };
    }),
  );
  return { keystrokes, expected: endContent };
}

function typeInto(page: P.DraftElement, { from, to, lines }: Keystroke): void {
  const paragraph = page.childNodes[from[0]];
  const text = paragraph.firstChild as P.DraftText;
  if (from[0] === to[0] && lines.length === 1) {
    text.replaceData(from[1], to[1] - from[1], lines[0]);
    return;
  }
  const rest = (page.childNodes[to[0]].firstChild as P.DraftText).data.slice(to[1]);
  for (let line = from[0]; line < to[0]; line++) paragraph.nextSibling?.remove();
  const [first, ...others] = lines.with(-1, lines[lines.length - 1] + rest);
  text.replaceData(from[1], text.length, first);
  paragraph.after(...others.map((line) => P.element('p', {}, P.text(line))));
}

/** No editor only types. Code that has seen parsed records and other callers is slower than code that has seen one. */
function useAsAnEditorDoes(): void {
  const root = rootOf(load('Vulkan'));
  const edit = editor(root);
  for (let count = 0; count < 20; count++) {
    const edited = edit();
    P.select(edited, STRUCT_MEMBERS);
    P.apply(root, P.diff(root, edited));
  }
}

/**
 * A recorded session, with each line a paragraph and each keystroke a step. As in an editor, the history outlives the
 * collection between rounds. If it died, V8 would drop the code for its classes, and we would time the compiler.
 */
export async function typing(subject: string, trace: string): Promise<number> {
  const { keystrokes, expected } = keystrokesOf(trace);
  const job = { check: (text: string) => text === expected, per: keystrokes.length };
  if (subject === 'ours') {
    useAsAnEditorDoes();
    let history: P.TreeHistory<P.ElementNode>;
    const run = (): string => {
      history = P.createHistory(P.element('page', {}, P.element('p', {}, P.text(''))));
      for (const keystroke of keystrokes)
        history = P.commit(
          history,
          P.editWithOperations(history.present, (page) => typeInto(page, keystroke)).operations,
        );
      return history.present.childNodes.map((paragraph) => P.textContent(paragraph)).join('\n');
    };
    return time({ ...job, run });
  }
  const [{ EditorState }, { history, closeHistory }, { schema }, { Fragment, Slice }] = await Promise.all([
    import('prosemirror-state'),
    import('prosemirror-history'),
    import('prosemirror-schema-basic'),
    import('prosemirror-model'),
  ]);
  const paragraphs = (lines: string[]): InstanceType<typeof Fragment> =>
    Fragment.from(lines.map((line) => schema.node('paragraph', null, line ? schema.text(line) : [])));
  let state: InstanceType<typeof EditorState>;
  const run = (): string => {
    state = EditorState.create({ schema, plugins: [history({ depth: 1000 })] });
    for (const {
      positions: [from, to],
      lines,
    } of keystrokes) {
      const change =
        lines.length === 1
          ? state.tr.insertText(lines[0], from, to)
          : state.tr.replace(from, to, new Slice(paragraphs(lines), 1, 1));
      state = state.apply(closeHistory(change));
    }
    return state.doc.content.content.map((paragraph) => paragraph.textContent).join('\n');
  };
  return time({ ...job, run });
}
