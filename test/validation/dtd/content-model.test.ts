import * as P from 'persistent-dom';
import { compileDtd, validate } from 'persistent-dom/validate';
import { expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { randomness } from '../../support/random.js';

/** `d` is never declared. */
const NAMES = [...'aabbccd'];

function randomGroup({ below, pick }, depth = 0): string {
  const suffix = () => pick(['', '', '?', '*', '+']);
  const part = () =>
    depth < 2 && below(3) === 0 ? randomGroup({ below, pick }, depth + 1) : pick(NAMES) + suffix();
  return `(${Array.from({ length: 1 + below(3) }, part).join(pick([',', '|']))})${suffix()}`;
}

it('accepts just the children that a content model matches as a regular expression, through any edits', () => {
  let accepted = 0;
  for (let seed = 0; seed < cases(200); seed++) {
    const random = randomness(seed);
    const { below, pick } = random;
    const model = randomGroup(random);
    const oracle = new RegExp(`^${model.replaceAll(',', '')}$`);
    let doc = P.parseXml(
      `<!DOCTYPE r [<!ELEMENT r ${model}><!ELEMENT a EMPTY><!ELEMENT b ANY><!ELEMENT c (#PCDATA)>]><r/>`,
    );
    const schema = compileDtd(doc);
    for (let step = 0; step < 15; step++) {
      doc = P.updateAt(doc, [1], (r: P.ElementNode) => {
        const { length } = r.childNodes;
        if (below(5) < length) return P.removeChild(r, below(length));
        const child = below(5) > 0 ? P.element(pick(NAMES)) : pick([P.text('\n'), P.comment('')]);
        return P.insertBefore(r, child, below(length + 1));
      });
      const names = P.childNodes(P.nodeAt(doc, [1]))
        .filter(P.isElement)
        .map(P.nodeName)
        .join('');
      const isValid = oracle.test(names) && !names.includes('d');
      expect(validate(doc, schema).length === 0, `"${names}" in ${model}`).toBe(isValid);
      if (isValid) accepted++;
    }
  }
  expect(accepted).toBeGreaterThan(cases(300));
});
