// Changes that meet, and what follows them.

import * as P from 'persistent-dom';
import { rootOf } from './documents.js';
import { load } from './inputs.js';
import { sample, time } from './measure.js';

/** Two small edits at random places: an element is added, and an attribute is set. */
export function merge(subject: string, input: string): number {
  const text = load(input);
  if (subject === 'a parse') return time({ run: () => P.parseXml(text), check: P.isDocument });
  const base = rootOf(text);
  const paths = sample(P.select(base, '*'), 100).map(P.pathOf);
  const pairs = paths
    .slice(50)
    .map((path, index) => [
      P.updateAt(base, paths[index], (element) => P.appendChild(element, P.element('added'))),
      P.updateAt(base, path, (element: P.ElementNode) => P.setAttribute(element, 'added', '')),
    ]);
  return time({
    run: () => pairs.map(([ours, theirs]) => P.merge(base, ours, theirs)),
    check: (results) =>
      results.every(({ root, conflicts }) => conflicts.length === 0 && P.diff(base, root).length === 2),
    per: pairs.length,
  });
}
