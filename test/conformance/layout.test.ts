import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { among, score } from '../support/misses.js';
import { randomness } from '../support/random.js';
import { filesIn, inCorpora, realXmlFiles, withData } from './corpora.js';
import { INSERTION_MISSES } from './layout-misses.js';

const TRIALS_PER_FILE = cases(12 / 5);

const isBlank = (node) => P.isText(node) && node.data.trim() === '';

/** The indentation of a parent's children, if each has a line of its own and there is no blank line. */
function indentationIn({ childNodes }) {
  const gaps = childNodes.filter((_, index) => index % 2 === 0);
  const isRegular =
    childNodes.length % 2 === 1 &&
    childNodes.length > 1 &&
    gaps.every(
      (gap, index) =>
        isBlank(gap) &&
        /^\n[ \t]*$/.test(gap.data) &&
        (gap.data === gaps[0].data || index === gaps.length - 1),
    );
  return isRegular ? gaps[0].data.slice(1) : null;
}

/** Whether an element stands alone on its lines like its siblings, and each level in it goes one step further. */
function isRegular({ node, parent }) {
  if (P.isElement(node) && P.closest(parent, '[*|space=preserve]')) return false;
  const indent = P.isElement(node) && P.isElement(parent.node) ? indentationIn(parent.node) : null;
  if (indent === null || P.stripIndentation(parent.node).childNodes.some(isBlank)) return false;
  const unit = indent.slice(parent.node.childNodes.at(-1).data.length - 1);
  const fits = (element, own) =>
    (!element.childNodes.some(P.isElement) && !element.childNodes.some(P.isComment)) ||
    element.childNodes.some((child) => (P.isText(child) && !isBlank(child)) || P.isCdata(child)) ||
    (indentationIn(element) === own + unit &&
      element.childNodes.at(-1).data === `\n${own}` &&
      element.childNodes.filter(P.isElement).every((child) => fits(child, own + unit)));
  return fits(node, indent);
}

/** Removes some elements of a file, and puts each back without its indentation. */
function trialsOf(file: string, seed: number) {
  const doc = P.parseXml(readFileSync(inCorpora(file)));
  const text = P.serializeXml(doc);
  const cursors = [...P.walk(doc)].slice(1);
  const { pick } = randomness(seed);
  const chosen = [...new Set(Array.from({ length: 20 * TRIALS_PER_FILE }, () => pick(cursors)))];
  return chosen
    .filter(isRegular)
    .slice(0, TRIALS_PER_FILE)
    .map((cursor) => {
      const path = P.pathOf(cursor);
      const { start, end } = P.locate(doc, path);
      const outcome = (before, after, expected) => ({
        id: `${file}:${start.line}`,
        fault: P.serializeXml(P.keepLayout(before, after)) !== expected && 'the text differs',
      });
      const shorter =
        text.slice(0, text.lastIndexOf('\n', start.offset)) + text.slice(text.indexOf('\n', end.offset));
      const removed = P.updateAt(doc, path, () => null);
      const without = P.parseXml(shorter);
      const added = P.updateAt(without, path.slice(0, -1), (parent) =>
        P.insertBefore(parent, P.stripIndentation(cursor.node), cursor.index),
      );
      return { removal: outcome(doc, removed, shorter), insertion: outcome(without, added, text) };
    });
}

withData(['real', 'merges'], () => {
  it('removes the lines of a regularly indented element, and puts them back', () => {
    const files = [
      ...realXmlFiles().map((name) => `real/${name}`),
      ...filesIn('merges', /\.xml$/).map((name) => `merges/${name}`),
    ];
    const trials = files.flatMap(trialsOf);
    const [removals, insertions] = ['removal', 'insertion'].map((kind) => trials.map((trial) => trial[kind]));
    score('keepLayout, removal', removals);
    score('keepLayout, insertion', insertions, among(INSERTION_MISSES, insertions));
    expect(trials.length).toBeGreaterThan(cases(600));
  });
});
