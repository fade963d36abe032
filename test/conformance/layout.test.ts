import { readdirSync, readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { randomness } from '../support/random.js';
import { inCorpora, realXmlFiles } from './corpora.js';

const TRIALS_PER_FILE = 12;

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

it('removes the lines of a regularly indented element, and puts them back', () => {
  const merges = readdirSync(inCorpora('merges'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.xml'),
  );
  const files = [...realXmlFiles(), ...merges.map((name) => inCorpora('merges', name))];
  const misses = { removal: [] as string[], insertion: [] as string[] };
  let trials = 0;
  for (const [seed, file] of files.entries()) {
    const doc = P.parseXml(readFileSync(file));
    const text = P.serializeXml(doc);
    const cursors = [...P.walk(doc)].slice(1);
    const { pick } = randomness(seed);
    const chosen = [...new Set(Array.from({ length: 20 * TRIALS_PER_FILE }, () => pick(cursors)))];
    for (const cursor of chosen.filter(isRegular).slice(0, TRIALS_PER_FILE)) {
      trials++;
      const path = P.pathOf(cursor);
      const { start, end } = P.locate(doc, path);
      const shorter =
        text.slice(0, text.lastIndexOf('\n', start.offset)) + text.slice(text.indexOf('\n', end.offset));
      const removed = P.keepLayout(
        doc,
        P.updateAt(doc, path, () => null),
      );
      if (P.serializeXml(removed) !== shorter) misses.removal.push(`${file}:${start.line}`);
      const without = P.parseXml(shorter);
      const added = P.updateAt(without, path.slice(0, -1), (parent) =>
        P.insertBefore(parent, P.stripIndentation(cursor.node), cursor.index),
      );

      if (P.serializeXml(P.keepLayout(without, added)) !== text)
        misses.insertion.push(`${file}:${start.line}`);
    }
  }
  for (const [kind, { length }] of Object.entries(misses))
    process.stdout.write(`keepLayout, ${kind}: ${trials - length} of ${trials}\n`);
  if (process.env.MISSES) console.log(misses);
  expect(trials).toBeGreaterThan(3000);
  expect(Math.max(misses.removal.length, misses.insertion.length)).toBeLessThan(trials / 100);
});
