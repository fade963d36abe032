import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { score } from '../support/misses.js';
import { randomness } from '../support/random.js';
import { inCorpora, realHtmlFiles, realXmlFiles, withData } from './corpora.js';

const TRIALS_PER_FILE = cases(20);

const isBlank = (node) => P.isText(node) && /^[ \t\n]*$/.test(node.data);
const indentIn = (node) => (node && isBlank(node) ? /\n([ \t]*)$/.exec(node.data)?.[1] : undefined);
const holdsWords = ({ childNodes }) =>
  childNodes.some(
    (child) => (P.isText(child) && !isBlank(child)) || P.isCdata(child) || P.isEntityReference(child),
  );

/** Whether an element has lines of its own, in a parent that is indented markup. */
function standsAlone({ node, parent, index }) {
  if (!P.isElement(node) || !P.isElement(parent.node) || holdsWords(parent.node)) return false;
  const siblings = parent.node.childNodes;
  if (
    ![siblings[0], siblings[index - 1], siblings[index + 1], siblings.at(-1)].every(
      (gap) => indentIn(gap) !== undefined,
    )
  )
    return false;
  return !P.closest(parent, '[*|space=preserve], pre, svg text');
}

/** The steps of indentation that a file has. */
function stepsIn(cursors): Set<string> {
  const steps = cursors.flatMap(({ node }) => {
    const [inner, outer] = [0, -1].map((at) => indentIn(node.childNodes?.at(at)));
    return node.childNodes?.length > 1 && outer !== undefined && inner?.startsWith(outer)
      ? inner.slice(outer.length)
      : [];
  });
  return new Set(steps);
}

/** The indents of the tags in an element that begin a line, as far down as it has only markup. */
const indentsIn = (node): string[] =>
  !P.isElement(node) || holdsWords(node) || P.matches(node, '[*|space=preserve], pre, script, style, text')
    ? []
    : node.childNodes.flatMap((child) => indentIn(child) ?? indentsIn(child));

function trialsOf(file: string, seed: number) {
  const isPage = file.endsWith('.html');
  const bytes = readFileSync(inCorpora(`real/${file}`));
  const doc = isPage ? P.parseHtml(bytes, { spelling: true }) : P.parseXml(bytes);
  const serialize = isPage ? P.serializeHtml : P.serializeXml;
  const text = serialize(doc);
  const cursors = [...P.walk(doc)].slice(1);
  const steps = stepsIn(cursors);
  const { pick } = randomness(seed);
  const chosen = [...new Set(Array.from({ length: 20 * TRIALS_PER_FILE }, () => pick(cursors)))];

  function faultOf({ node, parent, index }: any, path) {
    const wrapper = P.inNamespace(parent.node.namespaceURI)(isPage ? 'div' : 'group', {}, node);
    const wrapped = P.keepLayout(
      doc,
      P.updateAt(doc, path, () => wrapper),
    );
    const [open, inner, close] = (P.nodeAt(wrapped, path) as any).childNodes;
    const indent = indentIn(parent.node.childNodes[index - 1]);
    const step = indentIn(open)?.slice(indent.length);
    if (!steps.has(step) || open.data !== `\n${indent}${step}` || close?.data !== `\n${indent}`)
      return 'the wrapper is not indented as the file is';
    const deeper = (old) => (old.startsWith(indent) ? indent + step + old.slice(indent.length) : old);
    if (indentsIn(inner).join() !== indentsIn(node).map(deeper).join())
      return 'the element is not indented whole';
    const isRestored = [inner, [open, inner, close]].every((content) => {
      const unwrapped = P.keepLayout(
        wrapped,
        P.updateAt(wrapped, path, () => content),
      );
      // A diff sees spelling too, and is much quicker than writing a large page.
      return P.diff(doc, unwrapped).length === 0 || serialize(unwrapped) === text;
    });
    return !isRestored && 'unwrapping gives other bytes';
  }
  return chosen
    .filter(standsAlone)
    .slice(0, TRIALS_PER_FILE)
    .map((cursor) => {
      const path = P.pathOf(cursor);
      return { id: `${file}:${P.locate(doc, path).start.line}`, fault: faultOf(cursor, path) };
    });
}

withData(['real'], () => {
  it('indents a wrapped element as its file is, and gives the first bytes when it is unwrapped', () => {
    const trials = [...realXmlFiles(), ...realHtmlFiles()].flatMap(trialsOf);
    score('keepLayout, wrapping and unwrapping', trials);
    expect(trials.length).toBeGreaterThan(cases(200));
  });
});
