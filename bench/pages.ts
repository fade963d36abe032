// A page that is parsed with its spelling, against parse5, which keeps none.

import * as parse5 from 'parse5';
import * as P from 'persistent-dom';
import { load } from './inputs.js';
import { sample, time } from './measure.js';

const theirs = (text: string) => parse5.parse(text, { scriptingEnabled: false });
const ours = (text: string): P.DocumentNode => P.parseHtml(text, { spelling: true });

export function parse(subject: string, input: string): number {
  const text = load(input);
  return time<{ readonly childNodes: readonly unknown[] }>({
    run: () => (subject === 'ours' ? ours : theirs)(text),
    check: ({ childNodes }) => childNodes.length > 0,
  });
}

export function saveAgain(subject: string, input: string): number {
  const text = load(input);
  const check = (size: number): boolean => size > text.length / 2;
  if (subject !== 'ours') {
    const page = theirs(text);
    return time({ run: () => Buffer.byteLength(parse5.serialize(page)), check });
  }
  const page = ours(text);
  P.serializeHtml(page);
  const paths = sample(P.select(page, 'p'), 100).map(P.pathOf);
  let count = 0;
  return time({
    prepare: () =>
      P.updateAt(page, paths[count++ % paths.length], (p: P.ElementNode) => P.appendChild(p, P.text('x'))),
    run: (edited) => Buffer.byteLength(P.serializeHtml(edited)),
    check: (size) => size === Buffer.byteLength(text) + 1,
  });
}
