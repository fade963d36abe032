import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { copiesOf, sanitized, smuggledIn } from '../support/html-pages.js';
import { randomness } from '../support/random.js';
import { inCorpora, pageFiles, withData } from './corpora.js';

const h = P.inNamespace(P.HTML_NAMESPACE);
const standard = (page) => P.serializeHtml(page, { spelling: false, doctypeIds: true });

withData(['pages'], () => {
  describe.each(pageFiles())('%s', (name) => {
    const bytes = readFileSync(inCorpora('pages', name));
    const source = bytes.toString();
    const page = P.parseHtml(bytes, { spelling: true });
    const cursors: any[] = [...P.walk(page)];

    it('comes back byte for byte, also after storage', () => {
      for (const copy of copiesOf(page)) expect(Buffer.from(P.encodeHtml(copy)).toString()).toBe(source);
      expect(P.checkSpelling(page)).toEqual([]);
    });

    /** Expects an edit at some of the nodes to add `added` to the source, and to change nothing else. */
    function expectOnly(added: string | RegExp, nodes: any[], change: (node) => any) {
      const { pick } = randomness(1);
      for (let count = Math.min(cases(4), 2 * nodes.length); count > 0; count--) {
        const path = P.pathOf(pick(nodes));
        const edited = P.updateAt(page, path, change);
        const saved = P.serializeHtml(edited);
        expect(saved.replace(added, ''), `at ${path}`).toBe(source);
        expect(standard(P.parseHtml(saved)), `at ${path}`).toBe(standard(edited));
      }
    }

    it('differs only at a changed attribute', () => {
      const firstValued = (node) => node.attributes?.find(({ value }) => value !== '');
      expectOnly(
        'EDIT',
        cursors.filter(({ node }) => firstValued(node)),
        (node) => P.setAttribute(node, firstValued(node).nodeName, `${firstValued(node).value}EDIT`),
      );
    });

    it('differs only at a changed text', () => {
      const texts = cursors.filter(({ node }) => P.isText(node) && /\w/.test(node.data));
      expectOnly('EDIT', texts, (node) => P.setNodeValue(node, node.data.replace(/\w/, 'EDIT$&')));
    });

    it('differs only at an added element', () => {
      // A lone `</p>` gives an element too, which needs a start tag once it holds something.
      const parents = cursors.filter(
        ({ node }) =>
          /^(?:div|p|td|li|a|span|h\d|section)$/.test(node.localName) && node.spelling?.startTag !== '',
      );
      expectOnly('<q>EDIT</q>', parents, (node) => P.insertBefore(node, h('q', {}, 'EDIT'), 0));
    });

    it('reads back as what DOMPurify left of it', () => {
      const clean = sanitized(page);
      expect(smuggledIn(clean)).toEqual([]);
      expect([standard(clean), standard(P.parseHtml(standard(clean)))]).toContain(
        standard(P.parseHtml(P.serializeHtml(clean))),
      );
    });
  });
});
